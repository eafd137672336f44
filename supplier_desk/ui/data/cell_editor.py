"""Editing one cell: always as text, so that no digit is lost, with a pick-list where there is one."""

from PySide6.QtCore import QAbstractItemModel, QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from supplier_desk.ui.data.entry import pick_list
from supplier_desk.ui.data.table_model import TableModel
from supplier_desk.ui.parts.keyed_table import KeyedTable
from supplier_desk.ui.parts.problem_list import Index
from supplier_desk.ui.parts.widgets import action

_ENDING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class CellEditor(QLineEdit):
    def __init__(self, parent: QWidget, choices: list[str]) -> None:
        super().__init__(parent)
        self.setFrame(False)
        self.original: str | None = None
        self.picker = QCompleter(choices, self)
        if choices:
            self.picker.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            self.picker.setFilterMode(Qt.MatchFlag.MatchContains)
            self.setCompleter(self.picker)
            drop_down = action(self, "Show the list", self.show_list, "Alt+Down")
            drop_down.setIcon(self.style().standardIcon(QStyle.StandardPixmap.SP_ArrowDown))
            self.addAction(drop_down, QLineEdit.ActionPosition.TrailingPosition)

    def event(self, event: QEvent) -> bool:
        """An open list hands keys past the table. Enter and Tab must still end the edit at the first press."""
        if isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress and event.key() in _ENDING:
            popup = self.picker.popup()
            if popup and popup.isVisible():
                if popup.currentIndex().isValid():
                    self.setText(popup.currentIndex().data())
                popup.hide()
                QApplication.sendEvent(self, event)
                event.accept()
                return True
        return super().event(event)

    def show_list(self) -> None:
        if self.completer():
            self.picker.setCompletionPrefix("")
            self.picker.complete()


class CellDelegate(QStyledItemDelegate):
    def __init__(self, view: KeyedTable, model: TableModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._view.uncover(index)
        column, _ = self._model.cell(index.row(), index.column())
        editor = CellEditor(parent, pick_list(self._model.document.data, column))
        editor.setAccessibleName(column.label)
        editor.picker.activated.connect(lambda choice: self._take(editor, choice))
        return editor

    def _take(self, editor: CellEditor, choice: str) -> None:
        editor.setText(choice)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the table repaints, which must not wipe out what is being typed.
        if isinstance(editor, CellEditor) and editor.original is None:
            editor.original = index.data(Qt.ItemDataRole.EditRole)
            editor.setText(editor.original)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEditor) and (editor.text() != editor.original or editor.isModified()):
            editor.original = editor.text()
            editor.setModified(False)
            model.setData(index, editor.text())
