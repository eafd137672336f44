"""The comparison's grid with the sums below it: sorting, filtering, finding and copying."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QItemSelectionModel, QPoint, QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHeaderView, QMenu, QWidget

from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.sheet import Sum
from supplier_desk.exhibits import Styled, Value
from supplier_desk.tables.fields import own_column
from supplier_desk.tables.numbers import plain
from supplier_desk.ui.compare.models import CellPainter, GridModel, Heading, SumsModel
from supplier_desk.ui.data.clipboard import copy_block
from supplier_desk.ui.data.filter_dialog import FilterDialog
from supplier_desk.ui.parts.keyed_table import KeyedTable
from supplier_desk.ui.parts.widgets import action, column
from supplier_desk.wording import decimal_mark

_MEASURED_ROWS, _MOST_SUMS_IN_VIEW = 25, 6
_WIDEST_WORDS = 230
_ALWAYS, _NEVER = Qt.ScrollBarPolicy.ScrollBarAlwaysOn, Qt.ScrollBarPolicy.ScrollBarAlwaysOff


class _Header(QHeaderView):
    """Qt's own would measure each of hundreds of headings whenever the layout changes."""

    def __init__(self, model: GridModel) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._grid = model
        self.setSectionsClickable(True)

    def sizeHint(self) -> QSize:
        lines = 3 if self._grid.comparison.not_qualified else 2
        return QSize(0, lines * self.fontMetrics().lineSpacing() + 10)


class Grid(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.model = GridModel(self)
        self.sums = SumsModel(self.model)
        self.table, self.footer = KeyedTable(), KeyedTable()
        self.table.setHorizontalHeader(_Header(self.model))
        self._row_height = self.fontMetrics().height() + 7
        for view, model, name in ((self.table, self.model, "Comparison"), (self.footer, self.sums, "Totals and ranks")):
            view.setModel(model)
            view.setAccessibleName(name)
            view.setWordWrap(False)
            view.setTabKeyNavigation(False)
            view.verticalHeader().hide()
            view.verticalHeader().setDefaultSectionSize(self._row_height)
            view.setVerticalScrollBarPolicy(_ALWAYS)  # so that both are equally wide
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            copy = action(view, "Copy", self.copy, QKeySequence.StandardKey.Copy)
            copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            view.addAction(copy)
        self.table.setItemDelegate(CellPainter(self.model))
        self.table.setHorizontalScrollBarPolicy(_NEVER)
        self.footer.horizontalHeader().hide()
        self.footer.setObjectName("sums")
        self.footer.horizontalScrollBar().valueChanged.connect(self.table.horizontalScrollBar().setValue)
        self.table.horizontalScrollBar().valueChanged.connect(self.footer.horizontalScrollBar().setValue)
        self.footer.horizontalScrollBar().rangeChanged.connect(self._fit_footer)
        header = self.table.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.sectionResized.connect(lambda at, _, width: self.footer.setColumnWidth(at, width))
        header.sectionClicked.connect(self._next_sorting)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._show_menu)
        self.model.modelReset.connect(self._show_sorting)
        layout = column(self.table, self.footer, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.model.take_colours()
        super().changeEvent(event)

    @property
    def current(self) -> tuple[str, str]:
        """The keys of the item and the supplier at the cursor; '' for none."""
        index = self.table.currentIndex()
        return (
            (self.model.items[index.row()], self.model.headings[index.column()].supplier)
            if index.isValid()
            else ("", "")
        )

    def selected_items(self) -> list[str]:
        return [self.model.items[row] for row in _selected(self.table)[0]]

    def show_comparison(self, comparison: Comparison) -> None:
        """The cursor and the view stay where they are, if the items and columns do."""
        index, labels = self.table.currentIndex(), [heading.label for heading in self.model.headings]
        place, bars = (index.row(), index.column()), (self.table.verticalScrollBar(), self.table.horizontalScrollBar())
        scrolled = [bar.value() for bar in bars]
        self.model.show(comparison)
        self.table.key_columns = self.footer.key_columns = self.model.key_columns
        if labels != [heading.label for heading in self.model.headings]:
            self.show_sums([Sum("Adding up…", {}, {})])
            self._fit_columns()
            return
        if self.model.hasIndex(*place):
            self.go_to(*place)
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)

    def show_sums(self, sums: Sequence[Sum]) -> None:
        self.sums.show(sums)
        self.footer.clearSpans()
        measure = self.fontMetrics().horizontalAdvance
        for row in range(len(sums)):
            self.footer.setSpan(row, 0, 1, self.model.key_columns)
        for at in range(1, len(self.model.headings)):
            figures = [self.sums.text(row, at) for row in range(len(sums))]
            self._set_width(
                at, max(self.table.columnWidth(at), round(max(map(measure, figures), default=0) * 1.15) + 22)
            )
        self._fit_footer()
        self.footer.scrollToBottom()

    def _fit_footer(self) -> None:
        bar = self.footer.horizontalScrollBar()
        rows = min(len(self.sums.sums), _MOST_SUMS_IN_VIEW)
        self.footer.setFixedHeight(rows * self._row_height + 3 + (bar.sizeHint().height() if bar.maximum() else 0))

    def _fit_columns(self) -> None:
        model, measure = self.model, self.fontMetrics().horizontalAdvance
        usual = measure("✓▼ 100,000.00") + 26
        for view in (self.table, self.footer):
            view.horizontalHeader().setDefaultSectionSize(usual)
        for at, heading in enumerate(model.headings):
            if heading.of_item:
                texts = [
                    heading.label,
                    *(model.index(row, at).data() for row in range(min(_MEASURED_ROWS, len(model.items)))),
                ]
                width = min(_WIDEST_WORDS, max(map(measure, texts)) + 24)
            else:
                lines = model.headerData(at, Qt.Orientation.Horizontal).splitlines()
                width = max(usual, max(map(measure, lines), default=0) + 26)
            self._set_width(at, width)

    def _set_width(self, position: int, width: int) -> None:
        for view in (self.table, self.footer):
            if view.columnWidth(position) != width:
                view.setColumnWidth(position, width)

    def go_to(self, row: int, position: int) -> None:
        index = self.model.index(row, position)
        self.table.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.table.scrollTo(index)

    def find_next(self, text: str) -> bool:
        """An item by its words, or else a bidder by its name."""
        model, current = self.model, self.table.currentIndex()
        start = current.row() + 1
        for row in (*range(start, len(model.items)), *range(start)):
            if model.mentions(model.items[row], text):
                self.go_to(row, max(0, current.column()))
                return True
        named = [at for at, heading in enumerate(model.headings) if text.casefold() in heading.label.casefold()]
        if named and model.items:
            self.go_to(max(0, current.row()), next((at for at in named if at > current.column()), named[0]))
        return bool(named)

    def _sort(self, sorting: tuple[Heading, bool] | None) -> None:
        self.model.arrange(sorting, self.model.filter_text, self.model.filters)

    def _next_sorting(self, position: int) -> None:
        """Upwards, downwards, then as entered."""
        heading, sorting = self.model.headings[position], self.model.sorting
        if not sorting or sorting[0] != heading:
            self._sort((heading, False))
        else:
            self._sort(None if sorting[1] else (heading, True))

    def _show_sorting(self) -> None:
        sorting = self.model.sorting
        order = Qt.SortOrder.DescendingOrder if sorting and sorting[1] else Qt.SortOrder.AscendingOrder
        self.table.horizontalHeader().setSortIndicator(self.model.headings.index(sorting[0]) if sorting else -1, order)

    def _show_menu(self, point: QPoint) -> None:
        header = self.table.horizontalHeader()
        if (position := header.logicalIndexAt(point)) < 0:
            return
        heading, menu = self.model.headings[position], QMenu(self)
        menu.addAction(action(menu, "Sort upwards", lambda: self._sort((heading, False))))
        menu.addAction(action(menu, "Sort downwards", lambda: self._sort((heading, True))))
        menu.addAction(action(menu, "Filter…", lambda: self.ask_filter(heading)))
        menu.exec(header.mapToGlobal(point))
        menu.deleteLater()

    def ask_filter(self, heading: Heading) -> None:
        model = self.model
        values = {model.plain(item, heading) for item in model.comparison.items}
        dialog = FilterDialog(
            self, own_column(heading.label), set(values), set(model.filters.get(heading.label, values))
        )
        if dialog.exec():
            filters = {label: own for label, own in model.filters.items() if label != heading.label}
            chosen = {} if dialog.chosen() == values else {heading.label: dialog.chosen()}
            model.arrange(model.sorting, model.filter_text, filters | chosen)
        dialog.deleteLater()

    def copy(self) -> None:
        """With the headings, and figures as numbers."""
        model, is_of_sums = self.model, self.footer.hasFocus()
        rows, positions = _selected(self.footer if is_of_sums else self.table)
        block: list[list[Value]] = [[model.headings[at].label for at in positions]]
        for row in rows:
            if is_of_sums:
                block.append([self.sums.value(row, at) for at in positions])
            else:
                block.append([model.value(model.items[row], model.headings[at]) for at in positions])
        copy_block([list(map(_for_the_clipboard, row)) for row in block])


def _selected(view: KeyedTable) -> tuple[list[int], list[int]]:
    blocks = view.selectionModel().selection().toList()
    rows = {row for block in blocks for row in range(block.top(), block.bottom() + 1)}
    return sorted(rows), sorted({at for block in blocks for at in range(block.left(), block.right() + 1)})


def _for_the_clipboard(value: Value) -> tuple[str, bool]:
    figure = value.value if isinstance(value, Styled) else value
    if figure is None or isinstance(figure, str):
        return figure or "", False
    return plain(round(float(figure), 9), decimal_mark()), True
