"""The notes in which a project keeps its plans."""

import json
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
        return cls(json.dumps(content, allow_nan=False, separators=(",", ":")))


def report_day(project: Project) -> str:
    return str(project.notebook.get(AWARDED_ON) or date.today().isoformat())
