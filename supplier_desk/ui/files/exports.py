"""Exporting reports, tables and the files for suppliers, in a worker process, so that the window never waits."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from supplier_desk import wording
from supplier_desk.decisions.kept import Decision
from supplier_desk.reports.export import (
    award_sheets_job,
    comparison_job,
    csv_folder_job,
    remark_on,
    report_job,
    requests_job,
    workbook_job,
)
from supplier_desk.reports.superseded import AWARD_SHEETS, superseded_note
from supplier_desk.solving.pool import Jobs
from supplier_desk.solving.worker import Job
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.saving import write_outputs
from supplier_desk.tables.schema import TABLES
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.questions import Questions
from supplier_desk.ui.threads.job_runner import JobRunner

_KINDS = {".xlsx": "Excel workbooks (*.xlsx)", ".pdf": "PDF documents (*.pdf)", ".csv": "CSV files (*.csv)"}


class Exports(QObject):
    said = Signal(str, object)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._document, self._questions = document, Questions(window)
        self.runner = JobRunner(self)
        self.runner.failed.connect(lambda text: self.said.emit(text, Severity.ERROR))

    def _is_free(self) -> bool:
        if self.runner.is_busy:
            self.said.emit("Another export is still being written. Try again in a moment.", Severity.WARNING)
        return not self.runner.is_busy

    def current(self) -> Decision | None:
        decision = self._document.decision
        if not decision:
            self.said.emit("A report needs a plan that is up to date. Solve first.", Severity.WARNING)
        return decision if decision and self._is_free() else None

    def _chosen(self, awarded: Decision | None) -> Decision | None:
        if not awarded:
            return self.current()
        return awarded if self._is_free() else None

    def report(self, suffix: str, awarded: Decision | None = None) -> None:
        kind = "award" if awarded else "report"
        if suffix == ".csv":
            kind = "order lines"
        name = f"{self._document.title} {kind}{suffix}"
        decision = self._chosen(awarded)
        if decision and (path := self._questions.target("Export", name, _KINDS[suffix])):
            self.write(report_job, decision, path)

    def comparison(self, suffix: str) -> None:
        name = f"{self._document.title} comparison{suffix}"
        if faults := errors(self._document.problems):
            self.said.emit(f"The data has problems to mend first. {faults[0].message}", Severity.WARNING)
        elif self._is_free() and (path := self._questions.target("Export the comparison", name, _KINDS[suffix])):
            self.write(comparison_job, self._document.planned, path)

    def award_sheets(self, awarded: Decision | None = None) -> None:
        decision = self._chosen(awarded)
        if decision and (folder := self._folder("Folder for the award sheets", AWARD_SHEETS)):
            self.write(award_sheets_job, decision, folder)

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
        project = self._document.project

        def work(jobs: Jobs) -> Iterator[tuple[str, Severity]]:
            for _, files in jobs.map(job, [(content, path)]):
                write_outputs(project, files)
                count = len(files) - 2 * list(files.values()).count(None)
                saved = f"Saved {path}." if path in files else f"Saved {wording.counted(count, 'file')} in {path}."
                remark = superseded_note(files) or remark_on(files.get(path))
                yield f"{saved} {remark}".strip(), Severity.WARNING if remark else Severity.NOTICE

        self.said.emit(f"Writing {path.name}…", Severity.NOTICE)
        self.runner.begin(work, lambda said: self.said.emit(*said))
