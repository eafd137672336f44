"""Charts in one tab and each table in its own. A tab is built when first opened, so that the answer appears at once."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from supplier_desk.exhibits import Exhibit, Listing, described
from supplier_desk.tables.dataset import Dataset
from supplier_desk.ui.parts.widgets import Swap, literal
from supplier_desk.ui.plan.chart_view import chart_grid
from supplier_desk.ui.plan.listing_view import ListingView

Makers = Mapping[str, Callable[[], QWidget]]


def makers_for(
    exhibits: Sequence[Exhibit], data: Dataset, point_chosen: Callable[[float], None] | None = None
) -> Makers:
    exhibits, currency = [described(exhibit, data.descriptions) for exhibit in exhibits], data.home_currency
    graphs = [exhibit for exhibit in exhibits if not isinstance(exhibit, Listing)]
    charts = {"Charts": partial(chart_grid, graphs, point_chosen)} if graphs else {}
    return {**charts, **{e.title: partial(ListingView, e, currency) for e in exhibits if isinstance(e, Listing)}}


class ExhibitTabs(QTabWidget):
    def __init__(self, makers: Makers, first: str = "") -> None:
        super().__init__()
        self._makers = makers
        self.setTabBarAutoHide(True)
        for title in makers:
            self.addTab(Swap(), literal(title))
        self.chosen = first
        """The tab that the user last opened, for the tabs that replace these."""
        self.show_tab(first)
        self.currentChanged.connect(lambda: setattr(self, "chosen", self.tab))
        self.currentChanged.connect(self._fill)
        self._fill()

    @property
    def tab(self) -> str:
        return list(self._makers)[self.currentIndex()] if self._makers else ""

    def show_tab(self, title: str) -> None:
        if title in self._makers:
            self.setCurrentIndex(list(self._makers).index(title))

    def _fill(self) -> None:
        page = self.currentWidget()
        if isinstance(page, Swap) and not page.content:
            page.put(self._makers[self.tab]())
