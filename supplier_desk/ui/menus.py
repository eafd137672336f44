"""The window's menus and toolbar."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from supplier_desk.samples import samples
from supplier_desk.tables.selection import categories_in_plan, with_category
from supplier_desk.ui.data.table_view import TableView
from supplier_desk.ui.document import Document
from supplier_desk.ui.files.commands import FileCommands
from supplier_desk.ui.files.exports import Exports
from supplier_desk.ui.parts.icons import icon
from supplier_desk.ui.parts.widgets import action, label, literal
from supplier_desk.version import __version__

_Key = QKeySequence.StandardKey
_MOST_SECTIONS = 60


class Commands(NamedTuple):
    """What the window offers to its menus."""

    files: FileCommands
    exports: Exports
    pages: Sequence[str]
    show_page: Callable[[str], None]
    choose_model: Callable[[], None]
    solve: Callable[[], None]
    stop: Callable[[], None]
    find_in_table: Callable[[], None]
    match_lines: Callable[[], object]
    merge_suppliers: Callable[[], None]
    show_manual: Callable[[], None]
    finish_editing: Callable[[], None]
    open_table: Callable[[], TableView]


class Menus:
    def __init__(self, window: QMainWindow, document: Document, commands: Commands) -> None:
        self._window, self._document, self._commands = window, document, commands
        self._file_menu()
        self._edit_menu()
        menu = window.menuBar().addMenu("&Plan")
        self.choose = self._add(menu, "Choose &model…", commands.choose_model, "Ctrl+M")
        self.solve = self._add(menu, "&Solve", commands.solve, "F5")
        self.stop = self._add(menu, "S&top", commands.stop, "Shift+F5")
        menu.addSeparator()
        self.sections = menu.addMenu("Se&ctions in the plan")
        self.sections.aboutToShow.connect(self._offer_sections)
        menu = window.menuBar().addMenu("&View")
        for number, name in enumerate(commands.pages, 1):
            self._add(menu, name, partial(commands.show_page, name), f"Ctrl+{number}")
        menu = window.menuBar().addMenu("&Help")
        self._add(menu, "&Manual", commands.show_manual, "F1")
        about = f"Supplier Desk {__version__}\nSolves with HiGHS and Pyomo. Your data never leaves this computer."
        self._add(menu, "&About Supplier Desk", lambda: QMessageBox.about(window, "About Supplier Desk", about))
        self._toolbar()

    def _add(self, menu: QMenu, text: str, command: Callable[[], object], shortcut: _Key | str = "") -> QAction:
        def run() -> None:
            self._commands.finish_editing()  # a cell that is still being typed belongs to what is saved or solved
            command()

        entry = action(self._window, text, run, shortcut)
        menu.addAction(entry)
        return entry

    def _file_menu(self) -> None:
        files, exports, menu = self._commands.files, self._commands.exports, self._window.menuBar().addMenu("&File")
        self._add(menu, "&New", files.new, _Key.New)
        self._add(menu, "&Open…", files.ask_open, _Key.Open)
        sample_menu = menu.addMenu("Open a sa&mple")
        for sample in samples().values():
            self._add(sample_menu, literal(sample.title), partial(files.open_sample, sample))
        menu.addSeparator()
        self.import_files = self._add(menu, "&Import…", files.ask_import, "Ctrl+I")
        self._add(menu, "Import a &folder…", files.ask_import_folder)
        self._add(menu, "Import co&pied text…", files.importer.import_clipboard, "Ctrl+Shift+V")
        menu.addSeparator()
        self.save = self._add(menu, "&Save", files.save, _Key.Save)
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "Export the &report to Excel…", partial(exports.report, ".xlsx"), "Ctrl+E")
        self._add(menu, "Export the report to P&DF…", partial(exports.report, ".pdf"), "Ctrl+P")
        self._add(menu, "Export the tables as a &workbook…", exports.tables_as_workbook)
        self._add(menu, "Export the tables as &CSV files…", exports.tables_as_folder)
        self._add(menu, "Save a blank &template…", exports.template)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _edit_menu(self) -> None:
        window = self._window
        menu, stack = window.menuBar().addMenu("&Edit"), self._document.undo_stack
        self.undo, self.redo = stack.createUndoAction(window), stack.createRedoAction(window)
        self.undo.setShortcut(QKeySequence(_Key.Undo))
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.undo.setIconText("Undo")
        self.redo.setIconText("Redo")
        menu.addActions([self.undo, self.redo])
        menu.addSeparator()
        self._add(menu, "&Find", self._commands.find_in_table, _Key.Find)
        self._add(menu, "Match &lines…", self._commands.match_lines, "Ctrl+L")
        self._add(menu, "&Merge similar suppliers…", self._commands.merge_suppliers)
        shown: list[QAction] = []

        def offer_table_commands() -> None:
            for entry in shown:
                menu.removeAction(entry)
            view = self._commands.open_table()
            shown[:] = view.actions() if view.isVisible() else []
            menu.addActions(shown)

        menu.aboutToShow.connect(offer_table_commands)

    def _offer_sections(self) -> None:
        """A tick for each category, so that an alternate or a lot is left out in one step."""
        self.sections.clear()
        found = categories_in_plan(self._document.project)
        for name, is_in in list(found.items())[:_MOST_SECTIONS]:
            entry = action(self.sections, literal(name), partial(self._plan_section, name, not is_in))
            entry.setCheckable(True)
            entry.setChecked(is_in)
            self.sections.addAction(entry)
        if not found:
            self.sections.addAction("No item has a category").setEnabled(False)

    def _plan_section(self, name: str, is_in: bool) -> None:
        document = self._document
        document.edit(f"{'Plan' if is_in else 'Leave out'} {name}", with_category(document.project, name, is_in))

    def _toolbar(self) -> None:
        toolbar = self._window.addToolBar("Main")
        toolbar.setMovable(False)
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.addActions([self.import_files, self.save, self.undo, self.redo])
        toolbar.addSeparator()
        toolbar.addActions([self.choose, self.solve, self.stop])
        toolbar.widgetForAction(self.solve).setObjectName("primary")
        self.model_name = label(muted=True, wrap=False)
        self.model_name.setIndent(10)
        toolbar.addWidget(self.model_name)

    def draw_icons(self) -> None:
        entries = (self.import_files, self.save, self.undo, self.redo, self.choose, self.solve, self.stop)
        for entry, name in zip(entries, ("Import", "Save", "Undo", "Redo", "Choose", "Solve", "Stop"), strict=True):
            entry.setIcon(icon(name, is_on_accent=entry is self.solve))
            entry.setIconVisibleInMenu(False)
