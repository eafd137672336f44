"""The grid: its keys, its selection, and the commands that work on cells and rows."""

from collections.abc import Iterator
from itertools import takewhile

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from supplier_desk import wording
from supplier_desk.importing.grid import Grid, transposed
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import Correction
from supplier_desk.importing.recognition import recognise
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.sense import missing_columns
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Place, Row
from supplier_desk.ui.data.cell_editor import CellDelegate, CellEditor
from supplier_desk.ui.data.clipboard import copy_block, pasted_block
from supplier_desk.ui.data.entry import editable
from supplier_desk.ui.data.headings import Headings
from supplier_desk.ui.data.table_model import TableModel
from supplier_desk.ui.parts.keyed_table import KeyedTable
from supplier_desk.ui.parts.widgets import action

_Key = QKeySequence.StandardKey
_KEYS = ("item", "supplier")


class TableView(KeyedTable):
    said = Signal(str)
    """Why a command did nothing."""
    import_wanted = Signal(str)
    """With pasted text that is a table in a layout of its own."""

    def __init__(self, grid: TableModel) -> None:
        super().__init__()
        self.grid = grid
        self.headings = Headings(self, grid)
        self.setHorizontalHeader(self.headings)
        self.setModel(grid)
        self.setItemDelegate(CellDelegate(self, grid))
        self.setAccessibleName(grid.schema.label)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, command, shortcut in (
            ("Cut", self.cut, _Key.Cut),
            ("Copy", self.copy, _Key.Copy),
            ("Paste", self.paste, _Key.Paste),
            ("Clear", self.clear_cells, "Del"),
            ("Fill down", self.fill_down, "Ctrl+D"),
            ("Pick from a list", self.pick, "Alt+Down"),
            ("Insert rows", self.insert_rows, "Ctrl++"),
            ("Delete rows", self.delete_rows, "Ctrl+-"),
            ("Filter this column…", lambda: self.headings.ask_filter(self.currentIndex().column()), "Ctrl+Shift+L"),
        ):
            entry = action(self, text, command, shortcut)
            entry.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.addAction(entry)
        self._cursor = (0, 0)
        self._tabbed_from: int | None = None
        """The column in which a run of Tabs began. Enter returns to it, as in Excel."""
        grid.columns_changed.connect(self._keep_keys_in_view)
        grid.modelAboutToBeReset.connect(self._remember_cursor)
        grid.modelReset.connect(self._restore_cursor)
        self.headings.fit()
        self._keep_keys_in_view()

    def _keep_keys_in_view(self) -> None:
        names = (column.name for column in self.grid.columns)
        self.key_columns = max(1, len(list(takewhile(_KEYS.__contains__, names))))

    def moveCursor(self, move: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        current, following = self.currentIndex(), super().moveCursor(move, modifiers)
        if move not in (self.CursorAction.MoveNext, self.CursorAction.MovePrevious) or following.row() != current.row():
            self._tabbed_from = None
        elif self._tabbed_from is None and move is self.CursorAction.MoveNext:
            self._tabbed_from = current.column()
        return following

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)

    def _remember_cursor(self) -> None:
        self._cursor = self.currentIndex().row(), self.currentIndex().column()

    def _restore_cursor(self) -> None:
        row, position = self._cursor
        if row >= 0:
            self.go_to(min(row, len(self.grid.order)), min(position, len(self.grid.columns) - 1))

    def go_to(self, row: int, position: int) -> None:
        index = self.grid.index(row, position)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def reveal(self, place: Place) -> None:
        grid = self.grid
        grid.reveal_column(place.column or "")
        if place.row is not None and place.row not in grid.order:
            grid.arrange(grid.sorting, "", {})
        self.go_to(grid.order.index(place.row) if place.row in grid.order else 0, grid.position_of(place.column) or 0)
        self.setFocus()

    def finish_editing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_idle = self.state() is not QTableView.State.EditingState
        if is_idle and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif is_idle and event.key() == Qt.Key.Key_Backspace:
            self.clear_cells()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        if hint is hints.SubmitModelCache:
            self._step(1)
        elif hint in (hints.EditNextItem, hints.EditPreviousItem):
            # As in Excel, Tab moves on without opening the next cell.
            move = self.CursorAction.MoveNext if hint is hints.EditNextItem else self.CursorAction.MovePrevious
            following = self.moveCursor(move, Qt.KeyboardModifier.NoModifier)
            self.go_to(following.row(), following.column())

    def _step(self, rows: int) -> None:
        current = self.currentIndex()
        position = current.column() if self._tabbed_from is None else self._tabbed_from
        self._tabbed_from = None
        self.go_to(max(0, min(current.row() + rows, len(self.grid.order))), max(0, position))

    def _blocks(self) -> Iterator[tuple[range, range]]:
        for block in self.selectionModel().selection().toList():
            yield range(block.top(), block.bottom() + 1), range(block.left(), block.right() + 1)

    def _selected(self) -> tuple[list[int], list[int]]:
        blocks = list(self._blocks())
        return sorted({r for rows, _ in blocks for r in rows}), sorted({c for _, columns in blocks for c in columns})

    def _selected_rows(self) -> list[int]:
        return [row for row in self._selected()[0] if row < len(self.grid.order)]

    def copy(self) -> None:
        positions = self._selected()[1]
        cells = [[self.grid.cell(row, position) for position in positions] for row in self._selected_rows()]
        if cells:
            copy_block(
                [[(editable(column, value), isinstance(value, float)) for column, value in row] for row in cells]
            )

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        changes: dict[int, dict[str, Cell | None]] = {}
        for rows, positions in self._blocks():
            for row in rows:
                changes.setdefault(row, {}).update(dict.fromkeys(self.grid.columns[at].name for at in positions))
        self.grid.change("Clear cells", changes)

    def paste(self) -> None:
        block, grid = pasted_block(), self.grid
        rows, positions = self._selected()
        top, left = (rows[0], positions[0]) if rows else (len(grid.order), 0)
        if not block:
            return
        if names := self._headings_in(block):
            block = block[1:]
        elif grid.schema.name == "offers" and _holds_quotes(block):
            self.import_wanted.emit(QApplication.clipboard().text())
            return
        else:
            if (
                rows
                and len(rows) % len(block) == len(positions) % len(block[0]) == 0
                and len(list(self._blocks())) == 1
            ):
                # A selection that holds the block several times is filled with it, but not the blank last row.
                times = max(1, len(self._selected_rows()) // len(block))
                block = [line * (len(positions) // len(block[0])) for line in block] * times
            names = [column.name for column in grid.columns[left : left + len(block[0])]]
        if len(names) < len(block[0]):
            self.said.emit(
                f"Nothing was pasted: the block has {len(block[0])} columns, and there is room for {len(names)}. "
                "Start further left, add columns, or copy the block with its headings."
            )
            return
        entries = {row: dict(zip(names, line, strict=True)) for row, line in enumerate(block, top)}
        grid.enter(f"Paste {wording.counted(len(block) * len(names), 'cell')}", entries)
        places = [grid.position_of(name) or 0 for name in names]
        last = grid.index(min(top + len(block) - 1, len(grid.order)), max(places))
        selection = QItemSelection(grid.index(top, min(places)), last)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _headings_in(self, block: list[list[str]]) -> list[str]:
        """The columns that a block's first row names, if it is a row of headings."""
        own = {name.casefold(): name for name in self.grid.table.own_columns}
        known = [self.grid.schema.recognise(text) for text in block[0]]
        names = [c.name if c else own.get(text.strip().casefold(), "") for c, text in zip(known, block[0], strict=True)]
        return names if len(block) > 1 and all(names) and len(set(names)) == len(names) else []

    def fill_down(self) -> None:
        """Each block's first row is copied to its others. A single row is filled from the one above."""
        changes: dict[int, dict[str, Cell | None]] = {}
        for rows, positions in self._blocks():
            source = self.grid.cells(rows[0] if len(rows) > 1 else max(0, rows[0] - 1))
            values = {name: source.get(name) for name in (self.grid.columns[at].name for at in positions)}
            for row in rows:
                if row < len(self.grid.order) or len(rows) == 1:
                    changes.setdefault(row, {}).update(values)
        self.grid.change("Fill down", changes)

    def pick(self) -> None:
        self.edit(self.currentIndex())
        if isinstance(editor := self.indexWidget(self.currentIndex()), CellEditor):
            editor.show_list()

    def add_row(self) -> None:
        self.go_to(len(self.grid.order), 0)
        self.setFocus()
        self.edit(self.currentIndex())

    def insert_rows(self) -> None:
        grid, rows = self.grid, self._selected_rows()
        if not rows or grid.sorting or grid.filter_text or grid.filters:
            self.add_row()  # a blank row would be sorted or filtered out of sight
        else:
            table = grid.table.with_rows([Row({})] * len(rows), at=rows[0])
            grid.replace_table(f"Insert {wording.counted(len(rows), 'row')}", table)

    def delete_rows(self) -> None:
        rows = [self.grid.order[row] for row in self._selected_rows()]
        self.grid.replace_table(f"Delete {wording.counted(len(rows), 'row')}", self.grid.table.without_rows(rows))

    def find_next(self, text: str) -> None:
        grid, current = self.grid, self.currentIndex()
        matching, count = grid.values_containing(text), len(grid.order)
        start = min(max(0, current.row()), count)
        for turn, row in enumerate([*range(start, count), *range(min(start + 1, count))]):
            cells = grid.cells(row)
            for position, column in enumerate(() if matching.isdisjoint(cells.items()) else grid.columns):
                is_ahead = turn or row != start or position > current.column()
                if is_ahead and (column.name, cells.get(column.name)) in matching:
                    self.go_to(row, position)
                    return
        self.said.emit(f'"{text}" was not found in {grid.schema.label}.')


def _holds_quotes(block: list[list[str]]) -> bool:
    """Whether it has headings of its own, as a bid matrix or a supplier's quote has."""
    if len(block) < 2 or len(block[0]) < 2 or any(map(is_number, block[0])):
        return False
    top = Grid("", "", transposed(block[:50]))
    layout = recognise(top, Correction("offers"), Known())
    return set(missing_columns(layout)) <= {"supplier"} and not any(map(is_number, block[layout.heading_row]))
