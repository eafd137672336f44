"""Award sheets that an earlier export left in a folder, for suppliers who no longer win."""

import zipfile
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from supplier_desk import wording
from supplier_desk.files import is_same_file

AWARD_SHEETS, AWARDED_TO = "Award *.xlsx", "Awarded to"
"""How such a file is named, and how its title starts."""


def with_superseded_renamed(files: Mapping[Path, bytes], folder: Path) -> dict[Path, bytes | None]:
    """So that none is sent by mistake, and none is lost."""
    changes: dict[Path, bytes | None] = dict(files)
    for old in sorted(folder.glob(AWARD_SHEETS)):
        if not any(is_same_file(old, new) for new in files) and _is_an_award_sheet(old):
            names = (
                f"Superseded {number} {old.name}" if number > 1 else f"Superseded {old.name}" for number in count(1)
            )
            changes[next(folder / name for name in names if not (folder / name).exists())] = old.read_bytes()
            changes[old] = None
    return changes


def superseded_note(changes: Mapping[Path, bytes | None]) -> str:
    names = [path.name for path, content in changes.items() if content is None]
    return f'No longer part of the award, and renamed to "Superseded …": {wording.listed(names)}.' if names else ""


def _is_an_award_sheet(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as book, book.open("xl/sharedStrings.xml") as texts:
            return f">{AWARDED_TO} ".encode() in texts.read(1_000_000)
    except (OSError, KeyError, zipfile.BadZipFile):
        return False
