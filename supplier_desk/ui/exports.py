"""Exporting reports, tables and the files for suppliers, in a worker process, so that the window never waits."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from supplier_desk import wording
from supplier_desk.files import write_together
from supplier_desk.reports.export import (
    Export,
    award_sheets_job,
    comparison_job,
    csv_folder_job,
    report_job,
    requests_job,
    workbook_job,
)
from supplier_desk.solving.pool import Lab
from supplier_desk.solving.worker import Job
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.schema import TABLES
from supplier_desk.ui.document import Document
from supplier_desk.ui.lab import LabRunner
from supplier_desk.ui.questions import Questions

_KINDS = {".xlsx": "Excel workbooks (*.xlsx)", ".pdf": "PDF documents (*.pdf)", ".csv": "CSV files (*.csv)"}


class Exports(QObject):
    said = Signal(str, object)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._document, self._questions = document, Questions(window)
        self.runner = LabRunner(self)
        self.runner.failed.connect(lambda text: self.said.emit(text, Severity.ERROR))

    def _is_free(self) -> bool:
        if self.runner.is_busy:
            self.said.emit("Another export is still being written. Try again in a moment.", Severity.WARNING)
        return not self.runner.is_busy

    def _current(self) -> Export | None:
        document, views = self._document, self._document.current_views
        if not views:
            self.said.emit("A report needs a plan that is up to date. Solve first.", Severity.WARNING)
        return Export(document.project, views.result, document.current_findings) if views and self._is_free() else None

    def report(self, suffix: str) -> None:
        name = f"{self._document.title} {'order lines' if suffix == '.csv' else 'report'}{suffix}"
        if (export := self._current()) and (path := self._questions.target("Export", name, _KINDS[suffix])):
            self.write(report_job, export, path)

    def comparison(self, suffix: str) -> None:
        name = f"{self._document.title} comparison{suffix}"
        if faults := errors(self._document.problems):
            self.said.emit(f"The data has problems to mend first. {faults[0].message}", Severity.WARNING)
        elif self._is_free() and (path := self._questions.target("Export the comparison", name, _KINDS[suffix])):
            self.write(comparison_job, self._document.planned, path)

    def award_sheets(self) -> None:
        if (export := self._current()) and (folder := self._folder("Folder for the award sheets", "Award *.xlsx")):
            self.write(award_sheets_job, export, folder)

    def requests_for_quote(self) -> None:
        data = self._document.data
        if not data.suppliers or not data.demanded_items:
            self.said.emit(
                "Requests for quote need rows in Demand, and names in Suppliers or Offers.", Severity.WARNING
            )
        elif self._is_free() and (folder := self._folder("Folder for the requests", "Request for quote *.xlsx")):
            self.write(requests_job, data.project, folder)

    def tables_as_workbook(self) -> None:
        name = f"{self._document.title} tables.xlsx"
        if self._is_free() and (path := self._questions.target("Export the tables", name, _KINDS[".xlsx"])):
            self.write(workbook_job, self._document.project, path)

    def tables_as_folder(self) -> None:
        if self._is_free() and (
            folder := self._folder("Export the tables as CSV files", *(f"{n}.csv" for n in TABLES))
        ):
            self.write(csv_folder_job, self._document.project, folder)

    def template(self) -> None:
        name = "Supplier Desk template.xlsx"
        if self._is_free() and (path := self._questions.target("Save a blank template", name, _KINDS[".xlsx"])):
            self.write(workbook_job, None, path)

    def _folder(self, title: str, *patterns: str) -> Path | None:
        """Files of the same name may hold a supplier's answer by now."""
        folder = self._questions.folder(title)
        present = sorted(path.name for pattern in patterns for path in folder.glob(pattern)) if folder else []
        return folder if not present or self._questions.confirm(f"Replace {wording.listed(present, 3)}?") else None

    def write(self, job: Job, content: Any, path: Path) -> None:
        def work(lab: Lab) -> Iterator[str]:
            for _, files in lab.map(job, [(content, path)]):
                write_together(files)
                yield (f"Saved {path}." if path in files else f"Saved {wording.counted(len(files), 'file')} in {path}.")

        self.said.emit(f"Writing {path.name}…", Severity.NOTICE)
        self.runner.begin(work, lambda text: self.said.emit(text, Severity.NOTICE))
