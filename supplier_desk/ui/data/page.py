"""A tab for each table in use, and the list of problems."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QSplitter, QTabWidget, QToolButton, QWidget

from supplier_desk import wording
from supplier_desk.tables.own_columns import adoptable, adopted
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.remarks import seen_count, with_none_seen, with_seen
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.validation.matches import MATCH_ADVICE
from supplier_desk.ui.data.history_panel import HistoryPanel
from supplier_desk.ui.data.table_editor import TableEditor
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.problem_list import ProblemList, tally
from supplier_desk.ui.parts.widgets import Banner, action, button, column, holder, label, row
from supplier_desk.ui.rules.panel import RulesPanel

_ALWAYS_SHOWN = ("demand", "offers", "items", "suppliers", "rules")
_INVITATION = "Type or paste what you need into Demand, and the quotes into Offers. Or drop their files on this window."


class DataPage(QWidget):
    said = Signal(str)
    import_wanted = Signal(str)
    files_wanted = Signal()
    matching_wanted = Signal()
    answers_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._opened: set[str] = set()
        self._seen = Project()
        self._lines = 0
        self.tabs = QTabWidget()
        self.editors = {name: TableEditor(document, name) for name in TABLES}
        self.rules = RulesPanel(document, self.editors["rules"])
        self.history = HistoryPanel(document, self.editors["history"])
        self.history.said.connect(self.said)
        self.history.built.connect(lambda: self.show_table("offers"))
        panels: dict[str, QWidget] = {"rules": self.rules, "history": self.history}
        for name, editor in self.editors.items():
            editor.said.connect(self.said)
            editor.view.import_wanted.connect(self.import_wanted)
            self.tabs.addTab(panels.get(name, editor), TABLES[name].label)
        self._more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup, autoRaise=True)
        self._more.setText("More tables  ")
        self._more.setMenu(QMenu(self))
        self.tabs.setCornerWidget(self._more)

        self.problems = ProblemList()
        self.problems.chosen.connect(self.reveal)
        self.verdict = label(bold=True)
        self._lower = holder(column(self.problems, self.problems.detail, spacing=4))
        self._splitter = splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.tabs)
        splitter.addWidget(self._lower)
        splitter.setStretchFactor(0, 1)
        self._own_columns = Banner(button("Use them", self._adopt))
        self._match = button("Match lines…", self.matching_wanted.emit)
        self.answer = button("Answer the import's questions…", self.answers_wanted.emit)
        self.answer.hide()
        self._see = button("Mark as seen", self._mark_seen)
        self._see.setToolTip("The selected warning goes, here and from the report. For a question, its reading stands")
        self._unsee = button(
            "Show seen warnings", lambda: document.edit("Show seen warnings", with_none_seen(document.project))
        )
        self.problems.selectionModel().currentChanged.connect(self._enable)
        footer = row(self.verdict, self.answer, self._match, self._see, self._unsee)
        footer.setStretch(0, 1)
        self._invitation = Banner(button("Import files…", self.files_wanted.emit, primary=True))
        layout = column(self._invitation, self._own_columns, splitter, footer, margin=10, spacing=6)
        layout.setStretchFactor(splitter, 1)
        self.setLayout(layout)

        document.changed.connect(self._follow)
        document.replaced.connect(self._start_afresh)
        document.problems_changed.connect(self._show_problems)
        self._start_afresh()

    @property
    def editor(self) -> TableEditor:
        return list(self.editors.values())[self.tabs.currentIndex()]

    def show_table(self, name: str) -> None:
        self._opened.add(name)
        self._show_tabs()
        self.tabs.setCurrentIndex(list(TABLES).index(name))

    def reveal(self, place: Place) -> None:
        self.show_table(place.table)
        if place.table == "history":
            self.history.tabs.setCurrentIndex(0)
        (self.rules if place.table == "rules" else self.editors[place.table]).reveal(place)

    def _start_afresh(self) -> None:
        self._opened = set(_ALWAYS_SHOWN)
        self.show_table("demand")
        self._show_problems()

    def _follow(self) -> None:
        """An undo in a table that is out of sight brings that table up."""
        project = self._document.project
        changed = [name for name in TABLES if project[name] is not self._seen[name]]
        self._seen = project
        if len(changed) == 1 and changed != ["settings"]:
            self.show_table(changed[0])
        else:
            self._show_tabs()

    def _show_tabs(self) -> None:
        menu = self._more.menu()
        menu.clear()
        failing = {problem.table for problem in errors(self._document.problems)}
        for at, (name, schema) in enumerate(TABLES.items()):
            count = len(self._document.project[name].rows)
            self.tabs.setTabText(
                at, schema.label + (f" ({wording.number(count)})" if count else "") + (" ⚠" if name in failing else "")
            )
            self.tabs.setTabVisible(at, bool(count) or name in self._opened)
            if not self.tabs.isTabVisible(at):
                menu.addAction(action(menu, schema.label, lambda name=name: self.show_table(name)))  # type: ignore[misc]
        self._more.setEnabled(not menu.isEmpty())

    def _adopt(self) -> None:
        project = self._document.project
        for place, standard in list(adoptable(project)):
            project = adopted(project, place, standard)
        self._document.edit("Use own columns", project)

    def _offer_own_columns(self) -> None:
        found = [
            f'"{place.column}" in {TABLES[place.table].label} as {own.label}'
            for place, own in adoptable(self._document.project)
        ]
        self._own_columns.say(
            f"Columns of your own can now count in the plan: {wording.listed(found)}." if found else ""
        )

    def _mark_seen(self) -> None:
        if problem := self.problems.selected:
            self._document.edit("Mark as seen", with_seen(self._document.project, [problem]))

    def _enable(self) -> None:
        problem, problems = self.problems.selected, self._document.problems
        self._see.setVisible(any(own.severity is Severity.WARNING for own in problems))
        self._see.setEnabled(problem is not None and problem.severity is Severity.WARNING)
        self._unsee.setVisible(seen_count(self._document.project) > 0)
        self._match.setVisible(any(MATCH_ADVICE in own.message for own in problems))

    def _show_problems(self) -> None:
        problems = self._document.problems
        self.problems.show_problems(problems)
        self._enable()
        self._offer_own_columns()
        project = self._document.project
        empty = [TABLES[name].label for name in ("demand", "offers") if not project[name].rows]
        self._invitation.say(_INVITATION if project.is_empty else "")
        self._lower.setVisible(bool(problems) and not project.is_empty)
        if (lines := min(len(problems), 4)) != self._lines:
            self._lines, height = lines, (lines + 3) * self.fontMetrics().lineSpacing() + 16
            self._splitter.setSizes([max(400, self._splitter.height() - height), height])
        if errors(problems):
            self.verdict.setText(
                f"{tally(problems)}. Mend the errors before solving; a click on one leads to its cell."
            )
        elif empty:
            self.verdict.setText(f"Next: fill in {wording.listed(empty)}.")
        elif any(problem.severity is Severity.WARNING for problem in problems):
            self.verdict.setText(f"{tally(problems)}. You can solve, but read the warnings first.")
        else:
            self.verdict.setText("No problems found. Choose a model, or press Solve.")
        self._show_tabs()
