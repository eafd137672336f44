"""Saving a project in the form that its path asks for."""

from pathlib import Path

from supplier_desk.files import FileError, write_atomically
from supplier_desk.tables.csv_folder import write_csv_folder
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import SUFFIX, open_project, project_bytes


def save(project: Project, path: str | Path) -> None:
    """Write a .sdesk project, an .xlsx workbook, or, for a path with no ending, a folder of CSV files."""
    path = Path(path)
    if path.suffix.lower() == SUFFIX:
        _spare_unreadable(path)
        write_atomically(path, project_bytes(project))
    elif path.suffix.lower() == ".xlsx":
        from supplier_desk.tables.workbook import workbook_bytes

        write_atomically(path, workbook_bytes(project))
    elif path.is_dir() or not path.suffix:
        write_csv_folder(project, path)
    else:
        raise FileError(f"{path} could not be written: end its name in {SUFFIX} or .xlsx, or name a folder.")


def _spare_unreadable(path: Path) -> None:
    """A project that is damaged or from a newer version may still be of use to somebody."""
    try:
        if path.is_file() and path.stat().st_size:
            open_project(path)
    except (FileError, OSError) as error:
        raise FileError(f"{path} was not overwritten, as it cannot be opened. Save under another name.") from error
