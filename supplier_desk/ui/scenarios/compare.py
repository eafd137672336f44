"""Named scenarios side by side."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from supplier_desk.exhibits import Listing
from supplier_desk.studies import scenarios
from supplier_desk.studies.base_case import BaseCase
from supplier_desk.studies.scenarios import Scenario
from supplier_desk.tables.project import Project
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, Swap, button, column, empty_state, holder, row
from supplier_desk.ui.plan.exhibit_tabs import ExhibitTabs, makers_for
from supplier_desk.ui.plan.listing_view import ListingView
from supplier_desk.ui.scenarios.editor import ScenarioEditor
from supplier_desk.ui.threads.job_runner import JobRunner


class ComparePanel(QWidget):
    solve_wanted = Signal()
    plan_wanted = Signal(str, object)
    """A scenario's name and its data."""

    def __init__(self, document: Document, jobs: JobRunner) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self.table: ListingView | None = None
        self._tabs: ExhibitTabs | None = None
        self._for_one = [
            button("Edit…", lambda: self._edit(self._chosen())),
            button("Delete", self._delete),
            button("Show its plan", self._show_plan),
            button("Recommend", self._recommend),
        ]
        self._usual = button("Add the usual set", self._add_usual)
        self._run = button("Run", self.run, primary=True)
        self._body = Swap()
        commands = row(self._run, self._usual, button("New…", lambda: self._edit(None)), STRETCH, *self._for_one)
        self.setLayout(column(commands, self._body, margin=8))

    @property
    def _all(self) -> list[Scenario]:
        return scenarios.scenarios_of(self._document.project)

    def refresh(self) -> None:
        chosen = self.table.selected() if self.table else []
        if len(self._all) == 1:
            self.table = self._tabs = None
            hint = "A scenario is a set of changes on top of your data: other prices, demand, rules or another model."
            self._body.put(empty_state("No scenarios yet", hint))
        else:
            side_by_side, *rest = scenarios.comparison(self._document.project)
            assert isinstance(side_by_side, Listing)
            self.table = ListingView(side_by_side, self._document.data.home_currency)
            self.table.setFixedHeight((min(7, len(self._all)) + 3) * (self.fontMetrics().height() + 9))
            self.table.table.selectRow(chosen[0] if chosen and chosen[0] < len(self._all) else -1)
            self.table.table.selectionModel().selectionChanged.connect(self._enable)
            self._tabs = ExhibitTabs(makers_for(rest, self._document.data), self._tabs.chosen if self._tabs else "")
            self._body.put(holder(column(self.table, self._tabs, spacing=0)))
        self._enable()

    def _chosen(self) -> int | None:
        return next(iter(self.table.selected()), None) if self.table else None

    def _enable(self) -> None:
        at, has_rules = self._chosen(), "rules" in self._document.model.reads
        for widget, needs_changes in zip(self._for_one, (True, True, False, False), strict=True):
            widget.setEnabled(bool(at) if needs_changes else at is not None)
        self._run.setEnabled(len(self._all) > 1)
        self._usual.setEnabled(has_rules)
        self._usual.setToolTip("" if has_rules else "The usual set is made of rules, which this model does not use.")

    def _store(self, text: str, found: list[Scenario], project: Project | None = None, merge: bool = False) -> None:
        self._document.edit(text, scenarios.with_scenarios(project or self._document.project, found), merge)

    def run(self) -> None:
        project, wanted = self._document.project, self._all
        self._jobs.begin(lambda jobs: scenarios.solve_scenarios(BaseCase(project, jobs), wanted), self._take)

    def _take(self, solved: Scenario) -> None:
        """The scenario may have been edited or deleted while it was solved."""
        found = [solved if (s.name, list(s.changes)) == (solved.name, list(solved.changes)) else s for s in self._all]
        self._store("Run scenarios", found, merge=True)

    def _add_usual(self) -> None:
        outcome, data = self._document.outcome, self._document.data
        used = len({line.supplier for line in outcome.result.plan.lines}) if outcome and outcome.result.plan else 4
        names = {scenario.name for scenario in self._all}
        usual = [s for s in scenarios.usual_scenarios(data, max(2, used - 1)) if s.name not in names]
        self._store("Add the usual scenarios", [*self._all, *usual])
        self.run()

    def _edit(self, at: int | None) -> None:
        found, project = self._all, self._document.project
        given = Scenario(f"Scenario {len(found)}") if at is None else found[at]
        editor = ScenarioEditor(self, self._document.data, given, [s.name for n, s in enumerate(found) if n != at])
        if editor.exec():
            scenario, found = editor.scenario(), self._all
            if project.notebook.get("recommended") == given.name and at is not None:
                project = project.with_notes(recommended=scenario.name)
            found[len(found) if at is None else at : None if at is None else at + 1] = [scenario]
            self._store("Edit scenario", found, replace(self._document.project, notebook=project.notebook))
            self.run()
        editor.deleteLater()

    def _delete(self) -> None:
        self._store("Delete scenario", [s for at, s in enumerate(self._all) if at != self._chosen()])

    def _show_plan(self) -> None:
        scenario = self._all[self._chosen() or 0]
        self.plan_wanted.emit(scenario.name, scenario.changes)

    def _recommend(self) -> None:
        at = self._chosen()
        self._document.edit(
            "Recommend scenario", self._document.project.with_notes(recommended=self._all[at].name if at else None)
        )
        self.solve_wanted.emit()
