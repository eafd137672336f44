"""A row of studies to start, and what the latest one has found so far."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QBoxLayout, QLineEdit, QWidget

from supplier_desk.exhibits import Style
from supplier_desk.studies import catalogue, sweeps
from supplier_desk.studies.base_case import BaseCase, Findings, Study
from supplier_desk.tables.fields import NUMERIC
from supplier_desk.tables.numbers import plain, read_number
from supplier_desk.tables.problems import BadInput, Severity
from supplier_desk.tables.rule_wording import rule_sentence
from supplier_desk.tables.rules import active_rules
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, Banner, Swap, button, column, empty_state, holder, label, row
from supplier_desk.ui.plan.exhibit_tabs import ExhibitTabs, makers_for
from supplier_desk.ui.scenarios.editor import choice_box, names_or_all, offer_columns, refill
from supplier_desk.ui.threads.job_runner import JobRunner
from supplier_desk.wording import decimal_mark

_HINTS = {
    catalogue.CURVES: "See how the cost and the suppliers change as one input does. A click on a point opens its plan.",
    catalogue.EXPLANATIONS: "Each answer is found by making the plan again with one thing changed.",
    catalogue.STRESS_TESTS: "See what the plan stands to lose.",
}


class StudyPanel(QWidget):
    plan_wanted = Signal(str, object)
    """A title, and the data of a curve's point."""
    progressed = Signal(int, int)

    def __init__(self, document: Document, jobs: JobRunner, group: str) -> None:
        super().__init__()
        self._document, self._jobs, self._group = document, jobs, group
        self.findings: Findings | None = None
        self._tabs: ExhibitTabs | None = None
        self._project = document.planned
        self._commands, self._body, self.notice = Swap(), Swap(), Banner()
        self.item = choice_box("Item to explain", {})
        self.item.setMinimumWidth(190)
        self.sweep = SweepForm(document, self.run)
        layout = column(row(self._commands, self.item, STRETCH), self.sweep, self.notice, self._body, margin=8)
        layout.setStretchFactor(self._body, 1)
        self.setLayout(layout)
        self.item.setVisible(group == catalogue.EXPLANATIONS)
        self.sweep.setVisible(group == catalogue.CURVES)
        # Results can arrive faster than charts are drawn.
        self._redraw = QTimer(self, singleShot=True, interval=400)
        self._redraw.timeout.connect(self._show)
        jobs.busy_changed.connect(lambda is_busy: self._show() if self._redraw.isActive() and not is_busy else None)
        document.replaced.connect(self._restore)
        self._forget()

    def _forget(self) -> None:
        self.findings = self._tabs = None
        self._redraw.stop()
        self._body.put(empty_state(self._group, _HINTS[self._group]))

    def _restore(self) -> None:
        """The latest study that was saved with the plan. It is drawn once the page is opened."""
        self._forget()
        self._project = self._document.planned
        self.findings = next((one for one in self._document.current_findings[::-1] if one.group == self._group), None)

    def refresh(self) -> None:
        if self.findings and not self._tabs:
            self._show()
        entries = [entry for entry in catalogue.studies_for(self._document.model) if entry.group == self._group]
        self._commands.put(holder(row(*(button(entry.label, partial(self.start, entry.label)) for entry in entries))))
        if self._group == catalogue.EXPLANATIONS:
            chosen = self.item.currentData()
            refill(self.item, {**names_or_all(self._document.data, "item"), "": "For the largest items"})
            self.item.setCurrentIndex(max(0, self.item.findData(chosen)))
            self.item.setVisible(self._document.model.buys_only)
        if self._group == catalogue.CURVES:
            self.sweep.refresh()
        is_old = self.findings and self._project.tables != self._document.planned.tables
        self.notice.say("Out of date: the data has changed since this was run." if is_old else "", Severity.WARNING)

    def start(self, name: str) -> None:
        items = [self.item.currentData()] if self.item.currentData() else []
        self.run(
            next(entry.study for entry in catalogue.studies_for(self._document.model, items) if entry.label == name)
        )

    def run(self, study: Study) -> None:
        document = self._document
        self._jobs.abandon()
        self._project = project = document.planned
        result = document.outcome.result if document.outcome and not document.is_out_of_date else None
        self._forget()
        self.notice.say("")
        self._jobs.begin(lambda jobs: study(BaseCase(project, jobs, result)), self._take)

    def _take(self, findings: Findings) -> None:
        self.findings = findings
        self._document.keep_findings(self._project, replace(findings, group=self._group))
        self.progressed.emit(findings.done, findings.total)
        if not self._redraw.isActive():
            self._redraw.start()

    def _show(self) -> None:
        self._redraw.stop()
        if found := self.findings:

            def open_point(value: float) -> None:
                self.plan_wanted.emit(f"{found.title}: {plain(value)}", found.points[value])

            self._tabs = ExhibitTabs(
                makers_for(found.exhibits, self._document.data, open_point if found.points else None),
                self._tabs.chosen if self._tabs else "",
            )
            so_far = f" ({found.done} of {found.total} solves)" if found.done < found.total else ""
            layout = column(
                label(found.title + so_far, size=1.15, bold=True), label(found.summary), self._tabs, spacing=4
            )
            layout.setStretchFactor(self._tabs, 1)
            self._body.put(holder(layout))


class SweepForm(QWidget):
    """Any input, over any range."""

    def __init__(self, document: Document, run: Callable[[Study], None]) -> None:
        super().__init__()
        self._document, self._run = document, run
        self.what, self.supplier = choice_box("Input to vary", {}), choice_box("Supplier", {})
        self.what.setMinimumWidth(230)
        self.supplier.setMinimumWidth(150)
        self.fields = {name: QLineEdit() for name in ("from", "to", "in steps of")}
        self._unit, self._fault = label(wrap=False), Banner()
        line: QBoxLayout = row(label("Or vary", wrap=False), self.what, self.supplier)
        for name, field in self.fields.items():
            field.setAccessibleName(name)
            field.setFixedWidth(84)
            line.addLayout(row(label(name, wrap=False), field, spacing=4))
        line.addLayout(row(self._unit, button("Draw", self._draw, primary=True), STRETCH))
        self.setLayout(column(line, self._fault))
        self.what.activated.connect(self._suggest)

    def refresh(self) -> None:
        data, model = self._document.planned_data, self._document.model
        choices = {"demand": "Demand", **offer_columns(data)}
        choices |= {name: SETTINGS[name].heading for name in model.settings if SETTINGS[name].kind in NUMERIC}
        for rule in active_rules(data):
            for side in ("min", "max"):
                if rule.get(side) is not None:
                    choices[f"rule:{(rule.row or 0) + 1}:{side}"] = (
                        f"The {side}imum of: {rule_sentence(data, rule.cells)}"
                    )
        if list(choices.values()) != [self.what.itemText(at) for at in range(self.what.count())]:
            refill(self.what, choices)
            self._suggest()
        chosen = self.supplier.currentData()
        refill(self.supplier, names_or_all(data, "supplier"))
        self.supplier.setCurrentIndex(max(0, self.supplier.findData(chosen)))

    def _axis(self) -> sweeps.Axis:
        whose = f":{self.supplier.currentData()}" if self.supplier.isEnabled() and self.supplier.currentData() else ""
        return sweeps.axis_called(self._document.planned_data, self.what.currentData() + whose)

    def _suggest(self) -> None:
        name = self.what.currentData()
        is_factor = name not in SETTINGS and not name.startswith("rule:")
        self.supplier.setEnabled(is_factor and name != "demand")
        axis = self._axis()
        now, is_percent = axis.now or 0.0, axis.style is Style.PERCENT
        step = 0.05 if is_factor else float(f"{now / 10:.1g}") or (0.02 if is_percent else 100.0)
        step = max(1.0, step) if not is_percent and now == int(now) else step
        end = min(now + 4 * step, 1.0) if is_percent and not is_factor else now + 4 * step
        for field, value in zip(self.fields.values(), (max(0.0, now - 4 * step), end, step), strict=True):
            field.setText(plain(round(value, 9), decimal_mark(), 2 if is_percent else 0))
        sign = "%" if is_percent else ""
        self._unit.setText("% of today's" if is_factor else sign)

    def _draw(self) -> None:
        try:
            axis = self._axis()
            unit = "%" if axis.style is Style.PERCENT else ""
            numbers = (
                read_number(f.text().replace("%", "").strip() + unit, decimal_mark()) for f in self.fields.values()
            )
            values = sweeps.steps(*("" if number is None else number for number in numbers))
        except BadInput as bad:
            self._fault.say(bad.problems[0].message, Severity.ERROR)
        else:
            self._fault.say("")
            self._run(lambda base_case: sweeps.sweep(base_case, axis, values))
