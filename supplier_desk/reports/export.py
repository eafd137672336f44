"""Writing a report to a file."""

from pathlib import Path

from supplier_desk.analysis.result import Result
from supplier_desk.files import FileError, write_atomically
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Project


def check_report_path(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise FileError(f"{path} could not be written: a report is an Excel workbook, so end its name in .xlsx.")


def report_bytes(project: Project, result: Result) -> bytes:
    # pandas and XlsxWriter are slow to load, and most commands need neither.
    from supplier_desk.analysis.views import Views
    from supplier_desk.reports.description import describe
    from supplier_desk.reports.excel import excel_bytes

    if not result.plan:
        raise ValueError("A report needs a result with a plan.")
    return excel_bytes(describe(Views(Dataset(project), result)))


def write_report(project: Project, result: Result, path: str | Path) -> None:
    """Write the Excel report of a project's result. Raises FileError, and then leaves an older file as it was."""
    check_report_path(Path(path))
    write_atomically(Path(path), report_bytes(project, result))
