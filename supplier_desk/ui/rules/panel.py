"""The Rules tab: each rule as a sentence that can be switched on and off."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QInputDialog, QListWidget, QListWidgetItem, QStackedWidget, QWidget

from supplier_desk import wording
from supplier_desk.tables.problems import errors
from supplier_desk.tables.project import Place
from supplier_desk.tables.rule_wording import rule_sentence
from supplier_desk.tables.schema import RULES
from supplier_desk.ui.data.entry import pick_list
from supplier_desk.ui.data.table_editor import TableEditor
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.theme import tint
from supplier_desk.ui.parts.widgets import STRETCH, action, button, column, empty_state, holder, label, row, tooltip
from supplier_desk.ui.rules import presets
from supplier_desk.ui.rules.editor import RuleEditor

_NO_RULES, _SENTENCES, _TABLE = range(3)
"""The pages of the stack."""


class RulesPanel(QWidget):
    def __init__(self, document: Document, table: TableEditor) -> None:
        super().__init__()
        self._document, self._table = document, table
        self.list = QListWidget()
        self.list.setAccessibleName("Rules")
        self.list.setWordWrap(True)
        self.list.setSpacing(3)
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.itemChanged.connect(self._switch)
        self.list.itemDoubleClicked.connect(self.edit)
        delete = action(self.list, "Delete", self.delete, "Del")
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.addAction(delete)
        self._on_selection = [button("Edit…", self.edit), button("Delete", self.delete)]
        self.list.itemSelectionChanged.connect(self._enable)

        self._as_table = QCheckBox("Show as a table")
        self._as_table.toggled.connect(self._refresh)
        hint = "Rules keep the award within your policy, such as two sources for each part or a cap on one country."
        self._stack = QStackedWidget()
        for page in (empty_state("No rules yet", hint), holder(column(self.list, margin=8)), table):
            self._stack.addWidget(page)
        commands = row(button("Add rule…", self.add, primary=True), *self._on_selection, STRETCH, self._as_table)
        ready_made = row(
            label("Ready-made:", muted=True, wrap=False),
            button("At most N suppliers…", self._at_most_suppliers),
            button("Dual sourcing", lambda: self._add("dual sourcing", presets.dual_sourcing(document.data))),
            button("Keep current suppliers", lambda: self._add("current suppliers", presets.keep_current_suppliers())),
            button("Exclude a supplier…", self._exclude),
            button("Budget…", self._budget),
            STRETCH,
        )
        self.setLayout(column(column(commands, ready_made, margin=8), self._stack, spacing=0))
        document.changed.connect(self._refresh)
        document.problems_changed.connect(self._mark_problems)
        self._refresh()

    def reveal(self, place: Place) -> None:
        if self._as_table.isChecked():
            self._table.reveal(place)
        else:
            self.list.setCurrentRow(place.row or 0)
            self.list.setFocus()

    def _refresh(self) -> None:
        rows = self._document.project["rules"].rows
        self.list.blockSignals(True)
        # Items are reused, as this runs inside the click on an item's check box.
        while self.list.count() > len(rows):
            self.list.takeItem(len(rows))
        for at, rule in enumerate(rows):
            item = self.list.item(at) or QListWidgetItem(self.list)
            sentence = rule_sentence(self._document.data, rule.cells) if "rule" in rule.cells else "(unfinished)"
            item.setText(f"{at + 1}.  {sentence}")
            item.setCheckState(Qt.CheckState.Unchecked if rule.cells.get("active") is False else Qt.CheckState.Checked)
        self.list.blockSignals(False)
        as_sentences = _SENTENCES if rows else _NO_RULES
        self._stack.setCurrentIndex(_TABLE if self._as_table.isChecked() else as_sentences)
        self._enable()

    def _mark_problems(self) -> None:
        found = {p.place.row: p for p in errors(self._document.problems) if p.place and p.table == "rules"}
        self.list.blockSignals(True)
        for at in range(self.list.count()):
            problem = found.get(at)
            self.list.item(at).setData(Qt.ItemDataRole.BackgroundRole, problem and tint(problem.severity))
            self.list.item(at).setToolTip(tooltip(problem.message) if problem else "")
        self.list.blockSignals(False)

    def _enable(self) -> None:
        for widget in self._on_selection:
            widget.setEnabled(bool(self.list.selectedItems()) and not self._as_table.isChecked())

    def _switch(self, item: QListWidgetItem) -> None:
        is_on, place = item.checkState() is Qt.CheckState.Checked, Place("rules", self.list.row(item), "active")
        project = self._document.project.with_cell(place, None if is_on else False)
        self._document.edit(f"Switch rule {'on' if is_on else 'off'}", project)

    def _ask(self, at: int | None) -> None:
        document = self._document
        table = document.project["rules"]
        editor = RuleEditor(self, document.data, {} if at is None else table.rows[at].cells)
        if editor.exec() and (at is None or editor.rule() != table.rows[at].cells):
            cleared = dict.fromkeys(() if at is None else table.rows[at].cells)
            table = table.with_cells({len(table.rows) if at is None else at: {**cleared, **editor.rule()}})
            document.edit(editor.windowTitle(), document.project.with_table("rules", table))
        editor.deleteLater()

    def add(self) -> None:
        self._ask(None)

    def edit(self) -> None:
        if self.list.currentRow() >= 0:
            self._ask(self.list.currentRow())

    def delete(self) -> None:
        rows, project = [self.list.row(item) for item in self.list.selectedItems()], self._document.project
        table = project["rules"].without_rows(rows)
        self._document.edit(f"Delete {wording.counted(len(rows), 'rule')}", project.with_table("rules", table))

    def _add(self, what: str, rules: list[presets.Rule]) -> None:
        self._document.edit(f"Add rule for {what}", presets.with_rules(self._document.project, *rules))

    def _at_most_suppliers(self) -> None:
        count, is_confirmed = QInputDialog.getInt(self, "At most N suppliers", "The most suppliers to use:", 3, 1)
        if is_confirmed:
            self._add("the number of suppliers", presets.at_most_suppliers(count))

    def _exclude(self) -> None:
        names = pick_list(self._document.data, RULES.by_name["supplier"])
        name, is_confirmed = QInputDialog.getItem(self, "Exclude a supplier", "Give nothing to:", names, editable=False)
        if is_confirmed and name:
            self._add(name, presets.exclude_supplier(name))

    def _budget(self) -> None:
        outcome = self._document.outcome
        now = round(sum(line.spend for line in outcome.result.plan.lines), 2) if outcome and outcome.result.plan else 0
        question = "The most to spend on goods and freight in all:"
        amount, is_confirmed = QInputDialog.getDouble(self, "Budget", question, now, 0, 1e13, 2)
        if is_confirmed:
            self._add("the budget", presets.budget(amount))
