"""The tables as a folder of CSV files."""

import csv
import io
import re
from pathlib import Path

from supplier_desk.files import FileError, write_together
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project

# A spreadsheet would run such text as a formula. An apostrophe prevents that, and is dropped again on reading.
_FORMULA = re.compile(r"'*[=+\-@]")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def write_csv_folder(project: Project, folder: Path) -> None:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise FileError(f"The folder {folder} could not be made: {error.strerror}. Choose another place.") from error
    write_together(csv_files(project, folder))


def csv_files(project: Project, folder: Path) -> dict[Path, bytes]:
    paths = {name: folder / f"{name}.csv" for name in project.tables}
    # A file left from an earlier export is emptied, or its rows would come back with the next import.
    wanted = [name for name, table in project.tables.items() if table.rows or table.own_columns or paths[name].exists()]
    return {paths[name]: _csv_bytes(project, name) for name in wanted}


def _csv_bytes(project: Project, name: str) -> bytes:
    columns = project.columns(name)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(guarded, columns))
    writer.writerows([_field(row.cells.get(column, "")) for column in columns] for row in project[name].rows)
    return text.getvalue().encode("utf-8-sig")


def _field(value: Cell) -> str:
    return guarded(value) if isinstance(value, str) else as_text(value)
