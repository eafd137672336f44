"""The files that ship with the program."""

import json
import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from supplier_desk.tables.project import Project

_PACKAGE = Path(__file__).parent
# The wheel holds the checkout's resources and docs inside the package.
RESOURCES = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent / "resources"
MANUAL = _PACKAGE / "manual" if (_PACKAGE / "manual").is_dir() else _PACKAGE.parent / "docs"


class Sample(NamedTuple):
    name: str
    title: str
    about: str
    is_imported: bool = False
    """Whether its files are in other people's layouts, so that the window leads through their import."""

    @property
    def folder(self) -> Path:
        return RESOURCES / "samples" / self.name

    def load(self) -> "Project":
        from supplier_desk.engine import load  # the list of samples alone is needed for --help

        scenarios = self.folder / "scenarios.json"
        return load(self.folder).with_notes(
            scenarios=json.loads(scenarios.read_bytes()) if scenarios.exists() else None
        )


def samples() -> dict[str, Sample]:
    index = tomllib.loads((RESOURCES / "samples" / "index.toml").read_text(encoding="utf-8"))
    return {
        name: Sample(name, entry["title"], entry["about"], entry.get("imported", False))
        for name, entry in index.items()
    }
