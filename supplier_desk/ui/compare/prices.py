"""The grid of prices, what there is to say of its cell, and the commands that award by hand."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QComboBox, QLineEdit, QMenu, QPushButton, QWidget

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import LEGEND
from supplier_desk.analysis.comparing.sheet import awards_in
from supplier_desk.studies.base_case import BaseCase
from supplier_desk.studies.why_not import why_not
from supplier_desk.tables.hand_awards import given_to, split_among
from supplier_desk.tables.project import Project
from supplier_desk.ui.compare.grid import Grid
from supplier_desk.ui.compare.models import Showing
from supplier_desk.ui.compare.split_dialog import SplitDialog
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, action, button, column, label, literal, row, search_field
from supplier_desk.ui.threads.job_runner import JobRunner

_NO_CELL = "Click a price to see how it comes about, or to award the item by hand."
_NAME_WIDTH = 150


class PricesPanel(QWidget):
    awarded = Signal()
    place_chosen = Signal(object)
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.jobs = JobRunner(self)
        self.jobs.failed.connect(self._answer)
        self.grid = Grid()
        self.detail = label(_NO_CELL)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        layout = column(self._tools(), self.grid, self.detail, self._commands(), margin=8, spacing=6)
        layout.setStretchFactor(self.grid, 1)
        self.setLayout(layout)
        self.grid.table.selectionModel().currentChanged.connect(self._follow_cursor)
        self.grid.table.selectionModel().selectionChanged.connect(self._enable)
        self.grid.table.activated.connect(self._show_quote)
        self.grid.model.modelReset.connect(self._follow_model)
        self._enable()

    def _tools(self) -> QBoxLayout:
        self.showing = QComboBox()
        self.showing.setAccessibleName("Show")
        self.showing.addItems([showing.value for showing in Showing])
        self.showing.currentIndexChanged.connect(self.mark_awards)
        self.find_field, self.filter_field = search_field("Find"), search_field("Filter rows")
        self.find_field.returnPressed.connect(self._find)
        model = self.grid.model
        self.filter_field.textEdited.connect(lambda text: model.arrange(model.sorting, text, model.filters))
        self._unfilter = button("Show all rows", lambda: model.arrange(model.sorting, "", {}))
        self._unfilter.hide()
        self._legend = label(LEGEND, muted=True, wrap=False)
        self._legend.setMinimumWidth(1)
        return row(self.showing, self._legend, STRETCH, self._unfilter, self.find_field, self.filter_field)

    def _commands(self) -> QBoxLayout:
        self.reason = QLineEdit(placeholderText="Reason (optional)")
        self.reason.setAccessibleName("Reason for the award")
        self._award = button("Award", self._award_selection, primary=True)
        self.more = QPushButton("Award more")
        self.more.setMenu(QMenu(self))
        table, menu = self.grid.table, self.more.menu()
        self._actions = {
            "selection": action(table, "Award the selection", self._award_selection, "Ctrl+Return"),
            "category": action(table, "Award its category", self._award_category),
            "everything": action(table, "Award everything that it quotes", lambda: self._give([""], "everything")),
            "split": action(table, "Set a quantity or a split…", self._split),
            "why not": action(table, "Why not this supplier?", self._why_not),
            "quote": action(table, "Show the quote", self._show_quote),
        }
        self._actions["selection"].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        table.addActions(list(self._actions.values()))
        menu.addActions([self._actions[name] for name in ("category", "everything", "split")])
        self._why, self._quote = (
            button("Why not this supplier?", self._why_not),
            button("Show the quote", self._show_quote),
        )
        return row(self._award, self.more, self.reason, self._why, self._quote)

    def mark_awards(self) -> None:
        views = self._document.current_views
        self.grid.model.restyle(Showing(self.showing.currentText()), awards_in(views.plan if views else None))

    def _find(self) -> None:
        if not self.grid.find_next(self.find_field.text()):
            self.said.emit(f'"{self.find_field.text()}" was not found in the comparison.')

    def _follow_model(self) -> None:
        model = self.grid.model
        self._unfilter.setVisible(bool(model.filter_text or model.filters))
        if self.filter_field.text() != model.filter_text:
            self.filter_field.setText(model.filter_text)
        money = model.comparison.data.home_currency
        basis = f"Delivered prices in {money}" if money else "Delivered prices"
        self._legend.setText(f"{basis}.   {LEGEND}")
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        self.jobs.abandon()
        item, supplier = self.grid.current
        self.detail.setText(" ".join(self.grid.model.comparison.explanation(item, supplier)) if supplier else _NO_CELL)
        self._enable()

    def _awardable(self) -> list[str]:
        """The selected items that the cursor's supplier has a bid for."""
        comparison, (_, supplier) = self.grid.model.comparison, self.grid.current
        return (
            [item for item in self.grid.selected_items() if supplier in comparison.bids.of_item(item)]
            if supplier
            else []
        )

    def _enable(self) -> None:
        comparison, model, (item, supplier) = self.grid.model.comparison, self._document.model, self.grid.current
        is_award = model.buys_only and "rules" in model.reads
        may_win = is_award and bool(supplier) and supplier not in comparison.not_qualified
        count, quote = len(self._awardable()) if may_win else 0, comparison.quote(item, supplier) if item else None
        category = comparison.data.items[item].text("category") if item else ""
        states = {
            "selection": count > 0,
            "category": may_win and bool(category and quote and quote.bid),
            "everything": may_win,
            "split": is_award and bool(item and comparison.bids.of_item(item)),
            "why not": is_award and bool(supplier),
            "quote": bool(quote and quote.offer),
        }
        for name, is_on in states.items():
            self._actions[name].setEnabled(is_on)
        name = comparison.data.supplier_name(supplier) if supplier else "this supplier"
        whom = literal(self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _NAME_WIDTH))
        self._award.setText(f"Award {wording.counted(count, 'item') + ' ' if count > 1 else ''}to {whom}")
        self._actions["selection"].setText(self._award.text())
        self._actions["category"].setText(f"Award {literal(category) or 'its category'} to {whom}")
        self._actions["everything"].setText(f"Award {whom} everything that it quotes")
        self._award.setToolTip("" if is_award else f"{model.label} takes no awards by hand.")
        for widget, state in ((self._award, "selection"), (self._why, "why not"), (self._quote, "quote")):
            widget.setEnabled(states[state])
        self.more.setEnabled(states["everything"] or states["split"])

    def _award_selection(self) -> None:
        names = list(map(self.grid.model.comparison.data.item_name, self._awardable()))
        self._give(names, names[0] if len(names) == 1 else wording.counted(len(names), "item"))

    def _award_category(self) -> None:
        category = self.grid.model.comparison.data.items[self.grid.current[0]].text("category")
        self._give([f"category={category}"], category)

    def _give(self, scopes: list[str], what: str) -> None:
        supplier = self.grid.model.comparison.data.supplier_name(self.grid.current[1])
        self._decide(f"Award {what} to {supplier}", lambda project, why: given_to(project, supplier, scopes, why))

    def _split(self) -> None:
        comparison, (item, supplier) = self.grid.model.comparison, self.grid.current
        dialog, name = SplitDialog(self, comparison, item, supplier), comparison.data.item_name(item)
        if dialog.exec():
            self._decide(f"Split {name}", lambda project, why: split_among(project, name, dialog.amounts(), why))
        dialog.deleteLater()

    def _decide(self, text: str, change: Callable[[Project, str], Project]) -> None:
        self._document.edit(text, change(self._document.project, self.reason.text().strip()))
        self.reason.clear()
        self.grid.table.setFocus()
        self.awarded.emit()

    def _why_not(self) -> None:
        (item, supplier), project, views = self.grid.current, self._document.planned, self._document.current_views
        self.detail.setText("Working it out…")
        result = views.result if views else None
        self.jobs.begin(lambda jobs: why_not(BaseCase(project, jobs, result), item, supplier), self._answer)

    def _answer(self, text: str) -> None:
        self.detail.setText(text)

    def _show_quote(self) -> None:
        item, supplier = self.grid.current
        if item and (offer := self.grid.model.comparison.quote(item, supplier).offer):
            self.place_chosen.emit(offer.place("price"))
