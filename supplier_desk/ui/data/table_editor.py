"""A grid with its buttons, Find and Filter."""

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from supplier_desk import wording
from supplier_desk.tables.project import Place
from supplier_desk.ui.data.table_model import TableModel
from supplier_desk.ui.data.table_view import TableView
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, button, column, label, row, search_field

_MOST_FOLLOWED = 3000


class TableEditor(QWidget):
    said = Signal(str)

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.grid = grid = TableModel(document, name)
        self.view = view = TableView(grid)
        view.said.connect(self.said)
        view.headings.said.connect(self.said)
        view.headings.column_added.connect(lambda position: view.reveal(Place(name, None, grid.columns[position].name)))

        self.all_columns = QCheckBox("All columns")
        self.all_columns.setToolTip("Also show the empty columns that the chosen model does not read")
        self.all_columns.toggled.connect(grid.show_all_columns)
        self.find_field = search_field("Find")
        self.find_field.returnPressed.connect(lambda: view.find_next(self.find_field.text()))
        self.filter_field = search_field("Filter rows")
        self.filter_field.textChanged.connect(self._filter)
        self._unfilter = button("Show all rows", lambda: grid.arrange(grid.sorting, "", {}))
        self._count = label(muted=True, wrap=False)
        commands = row(
            button("Add row", view.add_row),
            button("Delete rows", view.delete_rows),
            button("Fill down", view.fill_down),
            button("Add column…", view.headings.ask_new_column),
            self.all_columns,
            STRETCH,
            self._unfilter,
            self.find_field,
            self.filter_field,
        )
        self._hint = label(grid.schema.help, muted=True)
        view.clicked.connect(lambda index: self._show_derivation(index.row(), index.column()))
        view.selectionModel().currentChanged.connect(self._follow_cursor)
        footer = row(self._hint, self._count)
        footer.setStretch(0, 1)
        self.setLayout(column(commands, view, footer, margin=8, spacing=6))
        grid.modelReset.connect(self._describe)
        grid.rowsInserted.connect(self._describe)
        self._describe()

    def reveal(self, place: Place) -> None:
        self.view.reveal(place)

    def _follow_cursor(self, index: QModelIndex) -> None:
        """In a very large table, working it out after each edit would hold up the typing, so it takes a click."""
        is_small = len(self.grid.document.project["offers"].rows) <= _MOST_FOLLOWED
        self._show_derivation(index.row() if is_small else -1, max(0, index.column()))

    def _show_derivation(self, line: int, position: int) -> None:
        self._hint.setText(self.grid.derivation(line, position) or self.grid.schema.help)

    def _filter(self, text: str) -> None:
        if text != self.grid.filter_text:
            self.grid.arrange(self.grid.sorting, text, self.grid.filters)

    def _describe(self) -> None:
        grid = self.grid
        is_filtered = bool(grid.filter_text or grid.filters)
        if self.filter_field.text() != grid.filter_text:
            self.filter_field.setText(grid.filter_text)
        self._unfilter.setVisible(is_filtered)
        self._count.setText(
            (f"{wording.number(len(grid.order))} of " if is_filtered else "")
            + wording.counted(len(grid.table.rows), "row")
        )
