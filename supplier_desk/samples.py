"""The files that ship with the program."""

import tomllib
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parent
# The wheel holds the checkout's resources folder inside the package.
RESOURCES = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent / "resources"


class Sample(NamedTuple):
    name: str
    title: str
    about: str

    @property
    def folder(self) -> Path:
        return RESOURCES / "samples" / self.name


def samples() -> dict[str, Sample]:
    index = tomllib.loads((RESOURCES / "samples" / "index.toml").read_text(encoding="utf-8"))
    return {name: Sample(name, entry["title"], entry["about"]) for name, entry in index.items()}
