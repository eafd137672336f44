"""A plan: the answer first, then its charts and tables."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from supplier_desk import wording
from supplier_desk.analysis.headline import SAVINGS
from supplier_desk.analysis.listings import ORDER_LINES
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Figure
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.ui.parts.problem_list import ProblemList
from supplier_desk.ui.parts.widgets import STRETCH, Banner, action, button, card, column, holder, label, row
from supplier_desk.ui.plan.exhibit_tabs import ExhibitTabs, makers_for
from supplier_desk.ui.plan.listing_view import ListingView

_NOTES = "Notes"
_BASELINES = {
    "current_prices": "current prices",
    "first_round": "the first round",
    "estimate": "the estimate or budget",
    "best_single_bidder": "the best single bidder",
    "average_quote": "the average quote",
}
_NEEDED = {"current_prices": {"current_price"}, "estimate": {"estimated_price", "budget"}}


class PlanView(QWidget):
    place_chosen = Signal(object)
    study_wanted = Signal(str)
    baseline_chosen = Signal(str)
    matching_wanted = Signal()
    tokens_refused = Signal(object)
    lines_ruled = Signal(object, bool)
    """The order lines, and whether they are to be locked or else forbidden."""

    def __init__(self, views: Views, tab: str = "", is_read_only: bool = False) -> None:
        super().__init__()
        self._views = views
        model = MODELS[views.result.model]
        has_commands = "rules" in model.reads and not is_read_only
        currency = views.data.home_currency
        makers = {
            **makers_for(views.ranking, views.data),
            **makers_for(views.charts, views.data),
            ORDER_LINES: self._order_lines if has_commands else lambda: ListingView(views.order_lines, currency),
            "By supplier": lambda: ListingView(views.by_supplier, currency),
            "By item": lambda: ListingView(views.by_item, currency),
            **makers_for([*views.remainders, *views.quotes, *views.models_own, *views.limits], views.data),
        }
        self.tabs = ExhibitTabs(makers | ({_NOTES: self._notes} if views.result.problems else {}), tab)
        if model.study and not is_read_only:
            self.tabs.setCornerWidget(button(model.study.label, partial(self.study_wanted.emit, model.study.label)))

        warnings = [problem for problem in views.result.problems if problem.severity is Severity.WARNING]
        banner = Banner(button("Show notes", lambda: self.tabs.show_tab(_NOTES)))
        self.baseline = self._baselines()
        has_choice = not is_read_only
        figures = row(
            *(_figure_card(f, self.baseline if has_choice and f.label in SAVINGS else None) for f in views.figures)
        )
        others = [remark for remark in views.remarks if remark not in views.result.provisional]
        is_unmatched = any(match["item"] is None and not match["confirmed"] for match in views.result.matches)
        provisional = Banner(
            *([button("Match lines…", self.matching_wanted.emit)] if is_unmatched and has_choice else [])
        )
        remarks = row(label(" ".join(others)))
        if views.token_orders and not is_read_only:
            remarks.addWidget(button("Do without token orders", partial(self.tokens_refused.emit, views.token_orders)))
            remarks.setStretch(0, 1)
        layout = column(figures, provisional, *([remarks] if others else []), banner, self.tabs)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        if reasons := views.result.provisional:
            provisional.say(f"Provisional. {' '.join(reasons[:3])}", Severity.WARNING)
        elif warnings:
            more = f" (And {wording.counted(len(warnings) - 1, 'more warning')}.)" if len(warnings) > 1 else ""
            banner.say(warnings[0].message + more, Severity.WARNING)

    def _baselines(self) -> QComboBox:
        box, choices = QComboBox(self), SETTINGS["baseline"].choices
        box.hide()
        box.setAccessibleName("Baseline")
        box.addItems([f"Against {_BASELINES[choice]}" for choice in choices])
        project, entries = self._views.project, box.model()
        filled = project["items"].filled_columns() | project["demand"].filled_columns()
        lacking = [choice for choice, columns in _NEEDED.items() if filled.isdisjoint(columns)]
        for choice in lacking:
            assert isinstance(entries, QStandardItemModel)
            entries.item(choices.index(choice)).setEnabled(False)
            box.setItemText(choices.index(choice), f"Against {_BASELINES[choice]} (none in Items)")
        chosen = self._views.data.text("baseline")
        box.setCurrentIndex(choices.index("average_quote" if chosen in lacking else chosen))
        box.activated.connect(lambda number: self.baseline_chosen.emit(choices[number]))
        return box

    def _notes(self) -> QWidget:
        notes = ProblemList(self._views.result.problems)
        notes.chosen.connect(self.place_chosen)
        return holder(column(notes, notes.detail, margin=8))

    def _order_lines(self) -> QWidget:
        view = ListingView(self._views.order_lines, self._views.data.home_currency)

        def rule(is_locked: bool) -> None:
            if view.selected():
                self.lines_ruled.emit([self._views.plan.lines[at] for at in view.selected()], is_locked)

        buttons = []
        for text, is_locked in (("Lock and solve again", True), ("Forbid and solve again", False)):
            buttons.append(button(text, partial(rule, is_locked)))
            view.table.addAction(action(view, text, partial(rule, is_locked)))

        def enable() -> None:
            for widget in buttons:
                widget.setEnabled(bool(view.selected()))

        view.table.selectionModel().selectionChanged.connect(enable)
        enable()
        hint = label("Select lines to keep or rule out. Each becomes a rule on the Data page.", muted=True, wrap=False)
        view.box.insertLayout(0, row(*buttons, hint, STRETCH))
        return view


def show_in_a_dialog(parent: QWidget, title: str, views: Views, size: QSize) -> None:
    dialog = QDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setLayout(column(PlanView(views, is_read_only=True), margin=10))
    dialog.resize(size)
    dialog.show()


def _figure_card(figure: Figure, choice: QWidget | None) -> QWidget:
    value = label(figure.value, size=1.6 if len(figure.value) < 16 else 1.3, bold=True, wrap=False)
    value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    parts = [label(figure.label, muted=True), value, label(figure.detail, muted=True), *([choice] if choice else [])]
    made = card(*parts, STRETCH, spacing=1)
    if choice:
        choice.show()
    return made
