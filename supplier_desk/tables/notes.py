"""The notes in which a project keeps its plans."""

import json
from collections.abc import Iterator
from datetime import date
from typing import Any

from supplier_desk.tables.project import Project

PLAN, AWARDED = "plan", "awarded"
AWARDED_ON = "awarded_on"
"""Only in the copy of the data that an awarded plan holds."""


class JsonText(str):
    """A large note, held as text until it is needed. So it is quick to compare and to hand to a worker."""

    @classmethod
    def of(cls, content: Any) -> "JsonText":
        return cls(b"".join(json_pieces(content)).decode())


def json_pieces(value: Any) -> Iterator[bytes]:
    """JSON in pieces, as one long call would hold up the window's thread."""
    if isinstance(value, JsonText):
        yield value.encode()
    elif isinstance(value, dict) and value:
        for at, (key, inner) in enumerate(value.items()):
            yield b"%s%s:" % (b"," if at else b"{", json.dumps(key).encode())
            yield from json_pieces(inner)
        yield b"}"
    elif isinstance(value, list) and value:
        for at in range(0, len(value), 2000):
            piece = json.dumps(value[at : at + 2000], allow_nan=False, separators=(",", ":"))
            yield (b"," if at else b"[") + piece[1:-1].encode()
        yield b"]"
    else:
        yield json.dumps(value, allow_nan=False).encode()


def report_day(project: Project) -> str:
    return str(project.notebook.get(AWARDED_ON) or date.today().isoformat())
