"""Saving a project in the form that its path asks for."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from supplier_desk.files import FileError, is_same_file, write_atomically, write_together
from supplier_desk.tables.csv_folder import csv_files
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

        write_outputs(project, {path: workbook_bytes(project)})
    elif path.is_dir() or not path.suffix:
        write_outputs(project, csv_files(project, path), folder=path)
    else:
        raise FileError(f"{path} could not be written: end its name in {SUFFIX} or .xlsx, or name a folder.")


def write_outputs(project: Project, files: Mapping[Path, bytes | None], folder: Path | None = None) -> None:
    """All or none, and never over a file that the project was read from."""
    spare_inputs(project, files)
    try:
        if folder:
            folder.mkdir(exist_ok=True)
    except (OSError, UnicodeError) as error:
        reason = error.strerror if isinstance(error, OSError) else "this computer's locale cannot spell its name"
        raise FileError(f"The folder {folder} could not be made: {reason}. Choose another place.") from error
    write_together(files)


def spare_inputs(project: Project, paths: Iterable[Path]) -> None:
    """A saved project knows its inputs only by name and checksum."""
    present = [path for path in paths if path.is_file()]
    if not present:
        return
    located = {path.name for path in project.inputs}
    others = [(name, checksum) for name, checksum in project.checksummed_files() if name not in located]
    for path in present:
        is_alike = any(name == path.name and checksum == _checksum(path) for name, checksum in others)
        if is_alike or any(is_same_file(path, read) for read in project.inputs):
            raise FileError(f"{path} is one of the inputs, and would be overwritten. Choose another name.")


def _checksum(path: Path) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


def _spare_unreadable(path: Path) -> None:
    """A project that is damaged or from a newer version may still be of use to somebody."""
    try:
        if path.is_file() and path.stat().st_size:
            open_project(path)
    except (FileError, OSError) as error:
        raise FileError(f"{path} was not overwritten, as it cannot be opened. Save under another name.") from error
