"""A plan: the answer first, then its charts and tables."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from supplier_desk import wording
from supplier_desk.analysis.views import ORDER_LINES, Views
from supplier_desk.exhibits import Figure, Listing
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.plan.chart_view import chart_grid
from supplier_desk.ui.plan.listing_view import ListingView
from supplier_desk.ui.problem_list import ProblemList
from supplier_desk.ui.widgets import STRETCH, Banner, Swap, action, button, card, column, holder, label, row

_NOTES = "Notes"


class PlanView(QWidget):
    place_chosen = Signal(object)
    lines_ruled = Signal(object, bool)
    """The order lines, and whether they are to be locked or else forbidden."""

    def __init__(self, views: Views, tab: str = "") -> None:
        super().__init__()
        self._views = views
        self.tabs = QTabWidget()
        self._makers: dict[str, Callable[[], QWidget]] = (
            {"Charts": partial(chart_grid, views.charts)} if views.charts else {}
        )
        self._makers |= {listing.title: partial(self._listing, listing) for listing in views.listings}
        self._makers |= {_NOTES: self._notes} if views.result.problems else {}
        for title in self._makers:
            self.tabs.addTab(Swap(), title)
        self.tabs.currentChanged.connect(self._fill_tab)
        self.show_tab(tab)
        self._fill_tab()

        warnings = [problem for problem in views.result.problems if problem.severity is Severity.WARNING]
        banner = Banner(button("Show notes", lambda: self.show_tab(_NOTES)))
        figures = row(*map(_figure_card, views.figures))
        remarks = [label(" ".join(views.remarks))] if views.remarks else []
        layout = column(figures, *remarks, banner, self.tabs)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        if warnings:
            more = f" (And {wording.counted(len(warnings) - 1, 'more warning')}.)" * (len(warnings) > 1)
            banner.say(warnings[0].message + more, Severity.WARNING)

    @property
    def tab(self) -> str:
        return list(self._makers)[self.tabs.currentIndex()]

    def show_tab(self, title: str) -> None:
        if title in self._makers:
            self.tabs.setCurrentIndex(list(self._makers).index(title))

    def _fill_tab(self) -> None:
        """Tabs are built when first opened, so that the answer appears at once."""
        page = self.tabs.currentWidget()
        if isinstance(page, Swap) and not page.content:
            page.put(self._makers[self.tab]())

    def _notes(self) -> QWidget:
        notes = ProblemList(self._views.result.problems)
        notes.chosen.connect(self.place_chosen)
        return holder(column(notes, notes.detail, margin=8))

    def _listing(self, listing: Listing) -> QWidget:
        view = ListingView(listing)
        if listing.title == ORDER_LINES and "rules" in MODELS[self._views.result.model].reads:
            self._add_line_commands(view)
        return view

    def _add_line_commands(self, view: ListingView) -> None:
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


def _figure_card(figure: Figure) -> QWidget:
    value = label(figure.value, size=1.6, bold=True, wrap=False)
    value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return card(label(figure.label, muted=True), value, label(figure.detail, muted=True), STRETCH, spacing=1)
