"""The tables as a folder of CSV files."""

import codecs
import csv
import io
import re
from pathlib import Path

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES

# A spreadsheet would run such text as a formula. An apostrophe prevents that, and is dropped again on reading.
_FORMULA = re.compile(r"'*[=+\-@]")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_paths(folder: Path) -> dict[str, Path]:
    return {name: folder / f"{name}.csv" for name in TABLES}


def csv_files(project: Project, folder: Path) -> dict[Path, bytes]:
    """Raises FileError if the folder has a file of somebody else's under a table's name."""
    paths = csv_paths(folder)
    if foreign := [path.name for name, path in paths.items() if path.is_file() and not _is_exported(path, name)]:
        raise FileError(
            f"Nothing was saved in {folder}, as it holds {wording.listed(foreign)}, "
            "which Supplier Desk did not write. Choose an empty folder."
        )
    # A file left from an earlier export is emptied, or its rows would come back with the next import.
    wanted = [name for name, table in project.tables.items() if table.rows or table.own_columns or paths[name].exists()]
    return {paths[name]: _csv_bytes(project, name) for name in wanted}


def _is_exported(path: Path, name: str) -> bool:
    """Ours start with a byte-order mark and the standard names, in an order that differs between releases."""
    try:
        with path.open("rb") as file:
            line = file.readline(10_000)
    except OSError:
        return False
    headings = line.decode("utf-8-sig", "replace").rstrip().split(",")
    has_our_names = all(column.name in headings for column in TABLES[name].required)
    return line.startswith(codecs.BOM_UTF8) and line.endswith(b"\r\n") and has_our_names


def _csv_bytes(project: Project, name: str) -> bytes:
    columns = project.columns(name)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(guarded, columns))
    writer.writerows([_field(row.cells.get(column, "")) for column in columns] for row in project[name].rows)
    return text.getvalue().encode("utf-8-sig")


def _field(value: Cell) -> str:
    return guarded(value) if isinstance(value, str) else as_text(value)
