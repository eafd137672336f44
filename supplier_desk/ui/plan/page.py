"""Whatever the latest solve came to, and the progress of the one under way."""

import time

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from supplier_desk import wording
from supplier_desk.analysis.headline import no_plan_reason
from supplier_desk.analysis.token_orders import TokenOrders, without_token_orders
from supplier_desk.analysis.views import Views
from supplier_desk.models.plan import Line
from supplier_desk.solving.monitor import Progress, relative_gap
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import Banner, Swap, button, column, empty_state, holder, label, row
from supplier_desk.ui.plan.awarding import Awarding
from supplier_desk.ui.plan.conflict_view import ConflictView
from supplier_desk.ui.plan.plan_view import PlanView
from supplier_desk.ui.rules import presets
from supplier_desk.ui.threads.background import Background
from supplier_desk.ui.threads.solve_runner import SolveRunner


class PlanPage(QWidget):
    solve_wanted = Signal()
    wizard_wanted = Signal()
    matching_wanted = Signal()
    study_wanted = Signal(str)
    place_chosen = Signal(object)

    def __init__(self, document: Document, runner: SolveRunner, awarding: Awarding) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self._started = 0.0
        self.background = Background(self)
        self._unprepared: Views | None = None
        self._prepare_soon = QTimer(self, singleShot=True, interval=200)
        self._prepare_soon.timeout.connect(self._prepare)
        self.out_of_date = Banner(button("Solve again", self.solve_wanted.emit, primary=True))
        self.scenario = Banner(button("Back to the base data", self._back_to_base))
        self.status = label()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(220)
        self._bar.setAccessibleName("Progress")
        strip = row(self._bar, self.status, button("Stop and keep the best plan", runner.stop), margin=8)
        strip.setStretch(1, 1)
        self._progress = holder(strip, "card")
        self.body = Swap()
        layout = column(self._progress, awarding.strip(), self.out_of_date, self.scenario, self.body, margin=10)
        layout.setStretchFactor(self.body, 1)
        self.setLayout(layout)
        document.outcome_changed.connect(self._show_outcome)
        document.changed.connect(self._show_age)
        runner.busy_changed.connect(self._show_busy)
        runner.progressed.connect(self._show_progress)
        self._show_busy(False)

    def _back_to_base(self) -> None:
        self._document.edit("Recommend the base data", self._document.project.with_notes(recommended=None))
        self.solve_wanted.emit()

    def _choose_baseline(self, name: str) -> None:
        self._document.edit("Choose the baseline", self._document.project.with_settings({"baseline": name}))
        self.solve_wanted.emit()

    def _show_age(self) -> None:
        name = self._document.project.notebook.get("recommended")
        self.scenario.say(f"The recommended plan is the scenario “{name}”." if name else "")
        is_old = self._document.is_out_of_date and not self._runner.is_busy
        self.out_of_date.say(
            "Out of date: the data has changed since this was solved." if is_old else "", Severity.WARNING
        )

    def _show_busy(self, is_busy: bool) -> None:
        self._started = time.monotonic()
        self._progress.setVisible(is_busy)
        self.body.setEnabled(not (is_busy and self._document.outcome))
        self._show_progress(Progress("Checking the data"))
        self._show_age()
        if not self._document.outcome:
            self._show_outcome()

    def _show_progress(self, progress: Progress) -> None:
        parts = [f"{progress.activity}… {time.monotonic() - self._started:.0f} s"]
        if progress.objective is not None:
            parts.append(f"best so far {wording.money(progress.objective)}")
            if progress.bound is not None:
                gap = wording.percent(relative_gap(progress.objective, progress.bound))
                parts.append(f"gap {gap}: no plan can be better by more than that")
        self.status.setText("  ·  ".join(parts))
        self._bar.setRange(0, 0 if progress.fraction is None and self._runner.is_busy else 100)
        self._bar.setValue(round(100 * (progress.fraction or 0)))

    def _show_outcome(self) -> None:
        outcome, before = self._document.outcome, self.body.content
        view: QWidget
        if outcome and outcome.views:
            view = PlanView(outcome.views, before.tabs.chosen if isinstance(before, PlanView) else "")
            self._prepare_tables(outcome.views)
            view.study_wanted.connect(self.study_wanted)
            view.matching_wanted.connect(self.matching_wanted)
            view.baseline_chosen.connect(self._choose_baseline)
            view.tokens_refused.connect(self._refuse_tokens)
            view.lines_ruled.connect(self._rule_lines)
            view.place_chosen.connect(self.place_chosen)
        elif outcome and outcome.result.conflicts:
            view = ConflictView(self._document, outcome.result.conflicts)
            view.fixed.connect(self.solve_wanted)
            view.place_chosen.connect(self.place_chosen)
        elif self._runner.is_busy:
            view = empty_state("Looking for the best plan", "You can go on working while it runs.")
        else:
            reason = (
                no_plan_reason(outcome.result) if outcome else "Solve to see who should supply what, and what it saves."
            )
            buttons = (
                button("Choose model…", self.wizard_wanted.emit),
                button("Solve", self.solve_wanted.emit, primary=True),
            )
            view = empty_state("No plan yet", reason, *buttons)
        self.body.put(view)
        self._show_age()

    def _prepare_tables(self, views: Views) -> None:
        """Once the answer is on screen, and before the user opens their tabs."""
        self._unprepared = views
        self._prepare_soon.start()

    def _prepare(self) -> None:
        if views := self._unprepared:
            self.background.run(lambda: (views.order_lines, views.by_item), lambda _: None)

    def shut_down(self) -> None:
        self._prepare_soon.stop()
        self.background.close()

    def _refuse_tokens(self, tokens: TokenOrders) -> None:
        self._document.edit("Do without token orders", without_token_orders(self._document.project, tokens))
        self.solve_wanted.emit()

    def _rule_lines(self, lines: list[Line], is_locked: bool) -> None:
        project = presets.with_rules(self._document.project, *(presets.for_line(line, is_locked) for line in lines))
        self._document.edit(f"{'Lock' if is_locked else 'Forbid'} {wording.counted(len(lines), 'order line')}", project)
        self.solve_wanted.emit()
