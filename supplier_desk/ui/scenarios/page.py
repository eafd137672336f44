"""Alternatives, curves, explanations and stress tests."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QTabWidget, QWidget

from supplier_desk.analysis.views import Views
from supplier_desk.solving.pool import Jobs
from supplier_desk.studies import catalogue
from supplier_desk.studies.base_case import BaseCase, why_no_plan
from supplier_desk.studies.changes import Change, changed
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.project import Project
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, button, column, holder, label, row
from supplier_desk.ui.plan.plan_view import show_in_a_dialog
from supplier_desk.ui.scenarios.compare import ComparePanel
from supplier_desk.ui.scenarios.study_panel import StudyPanel
from supplier_desk.ui.threads.job_runner import JobRunner


class ScenariosPage(QWidget):
    solve_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.jobs = JobRunner(self)
        self._viewer = JobRunner(self)
        """For opening one plan, which must not end the study that it belongs to."""
        self._viewer.failed.connect(self.jobs.failed)
        self.compare = ComparePanel(document, self.jobs)
        self.compare.solve_wanted.connect(self.solve_wanted)
        self.compare.plan_wanted.connect(lambda name, changes: self._open_plan(name, document.project, changes))
        groups = (catalogue.CURVES, catalogue.EXPLANATIONS, catalogue.STRESS_TESTS)
        self.panels = {group: StudyPanel(document, self.jobs, group) for group in groups}
        self.tabs = QTabWidget()
        self.tabs.addTab(self.compare, "Compare")
        for group, panel in self.panels.items():
            self.tabs.addTab(panel, group)
            panel.plan_wanted.connect(self._open_plan)
            panel.progressed.connect(self._show_progress)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedWidth(220)
        self._status = label(wrap=False)
        self._progress = holder(row(self._bar, self._status, STRETCH, button("Stop", self._stop), margin=6), "card")
        self.setLayout(column(self.tabs, self._progress, margin=10))
        self._progress.hide()
        for signal in (document.changed, self.tabs.currentChanged):
            signal.connect(self._refresh)
        for runner in (self.jobs, self._viewer):
            runner.busy_changed.connect(self._show_busy)
            document.replaced.connect(runner.abandon)

    @property
    def is_busy(self) -> bool:
        return self.jobs.is_busy or self._viewer.is_busy

    def shut_down(self) -> None:
        self.jobs.close()
        self._viewer.close()

    def start(self, name: str) -> None:
        group = next(entry.group for entry in catalogue.studies_for(self._document.model) if entry.label == name)
        self.tabs.setCurrentWidget(self.panels[group])
        self.panels[group].start(name)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        page = self.tabs.currentWidget()
        if self.isVisible() and isinstance(page, ComparePanel | StudyPanel):
            page.refresh()

    def _stop(self) -> None:
        self.jobs.stop()
        self._viewer.stop()

    def _show_busy(self) -> None:
        self._progress.setVisible(self.is_busy)
        self._bar.setRange(0, 0 if self.is_busy else 1)
        self._status.setText("Solving… Results appear as they arrive.")

    def _show_progress(self, done: int, total: int) -> None:
        self._bar.setRange(0, total)
        self._bar.setValue(done)
        self._status.setText(f"Solving… {done} of {total}")

    def _open_plan(self, title: str, base: Project, changes: Sequence[Change] = ()) -> None:
        def work(jobs: Jobs) -> Iterator[Views]:
            project = changed(base, changes)
            for _, result in BaseCase(project, jobs).solve([project], briefly=False):
                if not result.plan:
                    raise BadInput([error(f"There is no plan to show. {why_no_plan(result)}")])
                yield Views(project, result)

        self._viewer.begin(work, lambda views: show_in_a_dialog(self, title, views, self.size()))
