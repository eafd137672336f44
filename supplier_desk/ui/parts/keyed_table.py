"""A table whose key columns stay in view."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTableView

from supplier_desk.ui.parts.problem_list import Index

_ENSURE_VISIBLE = QAbstractItemView.ScrollHint.EnsureVisible
_MOST_OF_THE_WIDTH = 0.55


class _View(QTableView):
    def paintEvent(self, event: QPaintEvent) -> None:
        """Takes Python's lock once. Left to Qt, each of a model's thousand answers waits for a busy thread."""
        super().paintEvent(event)


class KeyedTable(_View):
    """While it is scrolled sideways, a second view of the same model and selection covers its left edge."""

    def __init__(self) -> None:
        super().__init__()
        self.key_columns = 1
        self.cover: QTableView | None = None
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    def _kept(self) -> list[int]:
        """The widths of as many key columns as leave room for the others."""
        widths = [self.columnWidth(at) for at in range(min(self.key_columns, self.horizontalHeader().count()))]
        while widths and sum(widths) > _MOST_OF_THE_WIDTH * self.viewport().width():
            widths.pop()
        return widths

    def scrollTo(self, index: Index, hint: QAbstractItemView.ScrollHint = _ENSURE_VISIBLE) -> None:
        bar, kept = self.horizontalScrollBar(), self._kept()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.column() < len(kept):
            bar.setValue(before)
        elif (covered := sum(kept) - self.columnViewportPosition(index.column())) > 0:
            bar.setValue(bar.value() - covered)

    def uncover(self, index: Index) -> None:
        """For a cell that is to be edited."""
        if index.column() < len(self._kept()):
            self.horizontalScrollBar().setValue(0)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self._place_cover()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._place_cover()

    def _place_cover(self) -> None:
        kept = self._kept() if self.horizontalScrollBar().value() else []
        if not kept:
            if self.cover:
                self.cover.hide()
            return
        cover = self.cover = self.cover or self._new_cover()
        header, view = self.horizontalHeader(), self.viewport().geometry()
        for at, width in enumerate(kept):
            cover.setColumnWidth(at, width)
        for at in range(len(kept), min(header.count(), self.key_columns)):
            cover.setColumnWidth(at, 1000)
        top = 0 if header.isHidden() else header.height()
        cover.horizontalHeader().setFixedHeight(top)
        cover.horizontalHeader().setSortIndicator(header.sortIndicatorSection(), header.sortIndicatorOrder())
        cover.clearSpans()
        if self.columnSpan(0, 0) > 1:
            for row in range(self.verticalHeader().count()):
                cover.setSpan(row, 0, 1, len(kept))
        cover.setWordWrap(self.wordWrap())
        if self.wordWrap():
            for row in range(self.verticalHeader().count()):
                cover.setRowHeight(row, self.rowHeight(row))
        cover.setGeometry(view.left(), view.top() - top, sum(kept), view.height() + top)
        cover.show()
        cover.verticalScrollBar().setValue(self.verticalScrollBar().value())

    def _new_cover(self) -> QTableView:
        cover, header = _View(self), self.horizontalHeader()
        cover.setObjectName(self.objectName())
        cover.setModel(self.model())
        cover.setSelectionModel(self.selectionModel())
        cover.setSelectionMode(self.selectionMode())
        cover.setSelectionBehavior(self.selectionBehavior())
        cover.setAlternatingRowColors(self.alternatingRowColors())
        cover.setFrameShape(QFrame.Shape.NoFrame)
        cover.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # as a focus proxy, this view would count as its own ancestor
        cover.pressed.connect(lambda: self.setFocus())
        cover.setAutoScroll(False)
        cover.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        cover.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        cover.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        cover.horizontalScrollBar().valueChanged.connect(lambda: cover.horizontalScrollBar().setValue(0))
        cover.verticalHeader().hide()
        cover.verticalHeader().setDefaultSectionSize(self.verticalHeader().defaultSectionSize())
        cover.setContextMenuPolicy(self.contextMenuPolicy())
        cover.addActions(self.actions())
        cover.clicked.connect(self.clicked)
        cover.doubleClicked.connect(self._open)
        own_header = cover.horizontalHeader()
        own_header.setHighlightSections(header.highlightSections())
        own_header.setSortIndicatorShown(header.isSortIndicatorShown())
        own_header.sectionClicked.connect(self._sort_by)
        own_header.setContextMenuPolicy(header.contextMenuPolicy())
        own_header.customContextMenuRequested.connect(self._show_heading_menu)
        self.verticalScrollBar().valueChanged.connect(cover.verticalScrollBar().setValue)
        cover.verticalScrollBar().actionTriggered.connect(self._follow_cover)
        cover.verticalScrollBar().rangeChanged.connect(self._lead_cover)
        return cover

    def _follow_cover(self) -> None:
        if self.cover:
            self.verticalScrollBar().setValue(self.cover.verticalScrollBar().sliderPosition())

    def _lead_cover(self) -> None:
        if self.cover:
            self.cover.verticalScrollBar().setValue(self.verticalScrollBar().value())

    def _open(self, index: Index) -> None:
        if self.model().flags(index) & Qt.ItemFlag.ItemIsEditable:
            self.edit(index)

    def _sort_by(self, position: int) -> None:
        if self.isSortingEnabled() and self.cover:
            self.sortByColumn(position, self.cover.horizontalHeader().sortIndicatorOrder())
        else:
            self.horizontalHeader().sectionClicked.emit(position)

    def _show_heading_menu(self, point: QPoint) -> None:
        self.horizontalScrollBar().setValue(0)
        self.horizontalHeader().customContextMenuRequested.emit(point)
