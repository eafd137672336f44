"""The thread that supervises a solve in the worker process."""

import logging
from functools import partial

from PySide6.QtCore import QObject, QThread, Signal

from supplier_desk import engine
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.views import AfterEdit, Views
from supplier_desk.models.plan import Status
from supplier_desk.solving.monitor import Monitor
from supplier_desk.solving.worker import Ended, Worker
from supplier_desk.studies.edits import solve_edited
from supplier_desk.tables.project import Project
from supplier_desk.ui.document import Outcome

_log = logging.getLogger(__name__)


class SolveRunner(QThread):
    progressed = Signal(object)
    solved = Signal(object)
    failed = Signal(str)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(engine.warm_up)
        self.is_busy = False
        self._project = Project()
        self._outcome: Outcome | None = None
        self._before: Outcome | None = None
        self._failure = ""
        self.finished.connect(self._hand_over)

    def warm_up(self) -> None:
        if not self.is_busy:
            self.worker.start()

    def solve(self, project: Project, before: Outcome | None = None) -> None:
        """With `before`, an edit that concerns only a few items is solved for those alone."""
        if not self.is_busy:
            self._before = before
            self._project, self._outcome, self._failure, self.is_busy = project, None, "", True
            self.busy_changed.emit(True)
            self.start()

    def stop(self) -> None:
        """End the solve, and keep its best plan."""
        self.requestInterruption()

    def abandon(self) -> None:
        """End the solve, so that its result can never land."""
        if self.is_busy:
            self.stop()
            self.wait()
            self.is_busy = False
            self.busy_changed.emit(False)

    def close(self) -> None:
        self.abandon()
        self.worker.close()

    def run(self) -> None:
        best = Result(Status.NO_PLAN, str(self._project.setting("model")), was_stopped=True)
        after_edit = None

        def keep(result: Result) -> None:
            nonlocal best
            best = result

        try:
            try:
                before, stop = self._before, Monitor(self.isInterruptionRequested)
                quick = before and solve_edited(
                    before.project, before.result, self._project, partial(self.worker.run, engine.solve, monitor=stop)
                )
                if quick and before and before.views:
                    best, after_edit = quick.result, AfterEdit(before.views, quick.data, quick.part)
                else:
                    keep(
                        self.worker.run(engine.solve, self._project, Monitor(stop.stopped, self.progressed.emit, keep))
                    )
            except Ended:
                pass
            finally:
                self._outcome = Outcome(
                    self._project, best, Views(self._project, best, after_edit).prepared() if best.plan else None
                )
        except Exception as error:  # a crash of the solver must not take the window with it
            _log.error("The solve failed: %s", error)
            self._failure = f"The solver failed: {error}. Your data is unchanged, and you can solve again."

    def _hand_over(self) -> None:
        if not self.is_busy or self.isRunning():
            return
        self.is_busy = False
        self.busy_changed.emit(False)
        if self._outcome and (self._outcome.result.plan or not self._failure):
            self.solved.emit(self._outcome)
        if self._failure:
            self.failed.emit(self._failure)
        self.warm_up()
