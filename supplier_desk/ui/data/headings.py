"""The grid's column headings: sorting, filtering, and columns of one's own."""

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QInputDialog, QMenu, QWidget

from supplier_desk.tables.cells import tidy
from supplier_desk.tables.fields import spelling
from supplier_desk.ui.data.filter_dialog import FilterDialog
from supplier_desk.ui.data.table_model import TableModel
from supplier_desk.ui.parts.widgets import action


class Headings(QHeaderView):
    said = Signal(str)
    column_added = Signal(int)

    def __init__(self, parent: QWidget, grid: TableModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._grid = grid
        self._is_fitted = False
        self.setSectionsClickable(True)
        self.setSortIndicatorShown(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.sectionClicked.connect(self._next_sorting)
        grid.columns_changed.connect(self.fit)
        grid.modelReset.connect(self._show_sorting)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_fitted:
            self.fit()
        super().showEvent(event)

    def fit(self) -> None:
        """Widths from the first rows, as measuring all of a large table would take seconds."""
        grid, metrics = self._grid, self.fontMetrics()
        self._is_fitted = self.isVisible()
        if self._is_fitted:
            for position in range(len(grid.columns)):
                texts = (grid.text(row, position) for row in range(min(60, len(grid.order))))
                content = max(map(metrics.horizontalAdvance, texts), default=0) + 18
                heading = metrics.horizontalAdvance(grid.headerData(position, Qt.Orientation.Horizontal))
                self.resizeSection(position, min(320, max(80, content, round(heading * 1.12) + 26)))
        self._show_sorting()

    def _show_sorting(self) -> None:
        name, downwards = self._grid.sorting or (None, False)
        position = self._grid.position_of(name)
        order = Qt.SortOrder.DescendingOrder if downwards else Qt.SortOrder.AscendingOrder
        self.setSortIndicator(-1 if position is None else position, order)

    def _sort(self, sorting: tuple[str, bool] | None) -> None:
        self._grid.arrange(sorting, self._grid.filter_text, self._grid.filters)

    def _next_sorting(self, position: int) -> None:
        """Upwards, downwards, then as entered."""
        name, sorting = self._grid.columns[position].name, self._grid.sorting
        upwards, downwards = (name, False), (name, True)
        if sorting == downwards:
            self._sort(None)
        else:
            self._sort(downwards if sorting == upwards else upwards)

    def _show_menu(self, point: QPoint) -> None:
        position, menu = self.logicalIndexAt(point), QMenu(self)
        if position >= 0:
            name = self._grid.columns[position].name
            menu.addAction(action(menu, "Sort upwards", lambda: self._sort((name, False))))
            menu.addAction(action(menu, "Sort downwards", lambda: self._sort((name, True))))
            menu.addAction(action(menu, "Filter…", lambda: self.ask_filter(position)))
            menu.addSeparator()
            if name in self._grid.table.own_columns:
                menu.addAction(action(menu, "Delete column", lambda: self.delete_column(name)))
        menu.addAction(action(menu, "Add column…", self.ask_new_column))
        menu.exec(self.mapToGlobal(point))
        menu.deleteLater()

    def ask_filter(self, position: int) -> None:
        grid = self._grid
        column = grid.columns[max(0, position)]
        values = {row.cells.get(column.name) for row in grid.table.rows}
        dialog = FilterDialog(self, column, values, grid.filters.get(column.name, values))
        if dialog.exec():
            filters = {**grid.filters, column.name: dialog.chosen()}
            if dialog.chosen() == values:
                del filters[column.name]
            grid.arrange(grid.sorting, grid.filter_text, filters)
            self.fit()
        dialog.deleteLater()

    def ask_new_column(self) -> None:
        name, is_confirmed = QInputDialog.getText(self, "Add column", "Name of the column, such as country or co2:")
        if is_confirmed and tidy(name):
            self.add_column(tidy(name))

    def add_column(self, name: str) -> None:
        grid = self._grid
        if known := grid.schema.recognise(name):
            name = known.name
            grid.reveal_column(name)
        elif same := [own for own in grid.table.own_columns if spelling(own) == spelling(name)]:
            name = same[0]
            self.said.emit(f'There is a column "{name}" already.')
        else:
            grid.replace_table(f"Add column {name}", grid.table.with_column(name))
        self.column_added.emit(grid.position_of(name) or 0)

    def delete_column(self, name: str) -> None:
        self._grid.replace_table(f"Delete column {name}", self._grid.table.without_column(name))
