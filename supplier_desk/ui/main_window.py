"""The window: a sidebar, its pages, and the steps that lead from one to the next."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QMargins, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QListWidget, QMainWindow, QStackedWidget, QWidget

from supplier_desk import wording
from supplier_desk.analysis.headline import no_plan_reason
from supplier_desk.analysis.portfolio import Position
from supplier_desk.models.plan import Status
from supplier_desk.tables.names import similar_suppliers, with_suppliers_renamed
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.project import Place
from supplier_desk.tables.selection import left_out
from supplier_desk.ui.compare.page import ComparePage
from supplier_desk.ui.data.page import DataPage
from supplier_desk.ui.document import Document, Outcome
from supplier_desk.ui.files.commands import FileCommands
from supplier_desk.ui.files.exports import Exports
from supplier_desk.ui.importing.reader import ReadingStrip
from supplier_desk.ui.manual import Manual
from supplier_desk.ui.menus import Commands, Menus
from supplier_desk.ui.parts.icons import icon
from supplier_desk.ui.parts.theme import style_sheet
from supplier_desk.ui.parts.widgets import Banner, button, column, holder, row
from supplier_desk.ui.plan.awarding import Awarding
from supplier_desk.ui.plan.page import PlanPage
from supplier_desk.ui.plan.wizard import ModelWizard
from supplier_desk.ui.portfolio.page import PortfolioPage
from supplier_desk.ui.quotes.similar_names import MergeDialog
from supplier_desk.ui.quotes.steps import QuoteSteps
from supplier_desk.ui.report_page import ReportPage
from supplier_desk.ui.scenarios.page import ScenariosPage
from supplier_desk.ui.start_page import StartPage
from supplier_desk.ui.threads.solve_runner import SolveRunner

_MANUAL_PAGES = {
    "Start": "README.md",
    "Data": "editing.md",
    "Compare": "comparing.md",
    "Portfolio": "portfolio.md",
    "Plan": "models.md",
    "Scenarios": "scenarios.md",
    "Report": "reports.md",
}


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet(style_sheet())
        self.setAcceptDrops(True)
        self.document = Document(self)
        self.runner = SolveRunner(self)
        self.files = FileCommands(self, self.document)
        self.steps = QuoteSteps(self, self.document, self.files.background)
        self.data_page = DataPage(self.document)
        self.compare_page = ComparePage(self.document, self.runner)
        self.portfolio_page = PortfolioPage(self.document)
        self.scenarios_page = ScenariosPage(self.document)
        self.exports = Exports(self, self.document)
        self.awarding = Awarding(self, self.document, self.exports)
        self.plan_page = PlanPage(self.document, self.runner, self.awarding)
        self.report_page = ReportPage(self.document, self.exports, self.awarding)
        self._manual: Manual | None = None
        self.pages: dict[str, QWidget] = {
            "Start": StartPage(self.files, self.exports),
            "Data": self.data_page,
            "Compare": self.compare_page,
            "Portfolio": self.portfolio_page,
            "Plan": self.plan_page,
            "Scenarios": self.scenarios_page,
            "Report": self.report_page,
        }
        self.banner = Banner(button("Close", lambda: self.say("")))
        self.sidebar = QListWidget()
        self._lay_out()
        self.menus = Menus(self, self.document, self._commands())
        self._draw_icons()
        self._connect()
        self._show_state()
        geometry = QSettings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            usual, room = QSize(1366, 800), self.screen().availableSize().shrunkBy(QMargins(20, 40, 20, 20))
            self.resize(usual.boundedTo(room))
            if self.size() != usual:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _commands(self) -> Commands:
        return Commands(
            files=self.files,
            exports=self.exports,
            pages=list(self.pages),
            show_page=self.show_page,
            choose_model=self.choose_model,
            solve=self.solve,
            stop=self.runner.stop,
            find_in_table=self.find_in_table,
            match_lines=self.steps.match_lines,
            merge_suppliers=self.merge_suppliers,
            show_manual=self.show_manual,
            finish_editing=self.finish_editing,
            open_table=lambda: self.data_page.editor.view,
        )

    def _lay_out(self) -> None:
        stack = QStackedWidget()
        for name, page in self.pages.items():
            self.sidebar.addItem(name)
            stack.addWidget(page)
        self.sidebar.setObjectName("sidebar")
        self.sidebar.setAccessibleName("Pages")
        self.sidebar.setFixedWidth(self.fontMetrics().horizontalAdvance("M") * 6 + 66)
        self.sidebar.setIconSize(QSize(20, 20))
        self.sidebar.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sidebar.currentRowChanged.connect(stack.setCurrentIndex)
        self.sidebar.currentRowChanged.connect(lambda: self.say(""))
        self.sidebar.setCurrentRow(0)
        content = column(self.banner, ReadingStrip(self.files.importer.reader), stack, spacing=0)
        content.setStretchFactor(stack, 1)
        self.setCentralWidget(holder(row(self.sidebar, content, spacing=0)))

    def _connect(self) -> None:
        document = self.document
        for signal in (document.changed, document.undo_stack.cleanChanged, self.runner.busy_changed):
            signal.connect(self._show_state)
        for signal in (
            document.failed,
            self.runner.failed,
            self.scenarios_page.jobs.failed,
            self.report_page.jobs.failed,
        ):
            signal.connect(lambda text: self.say(text, Severity.ERROR))
        document.changed.connect(lambda: self.say(""))
        document.replaced.connect(self._begin)
        self.runner.solved.connect(self._take_outcome)
        self.files.said.connect(self.say)
        self.files.importer.imported.connect(self._show_import)
        self.files.importer.matching_wanted.connect(lambda: self.steps.match_lines(only_new=True))
        self.files.importer.reader.busy_changed.connect(self._prepare_to_solve)
        self.data_page.said.connect(lambda text: self.say(text, Severity.WARNING))
        self.data_page.import_wanted.connect(self.files.importer.import_text)
        self.data_page.matching_wanted.connect(self.steps.match_lines)
        self.plan_page.matching_wanted.connect(self.steps.match_lines)
        self.steps.said.connect(self.say)
        self.data_page.answers_wanted.connect(self.files.importer.answer_questions)
        self.files.importer.answerable.connect(self.data_page.answer.setVisible)
        self.data_page.files_wanted.connect(self.files.ask_import)
        self.compare_page.import_wanted.connect(self.files.ask_import)
        self.compare_page.solve_wanted.connect(self._solve_in_place)
        self.compare_page.export_wanted.connect(self.exports.comparison)
        self.compare_page.place_chosen.connect(self.reveal)
        self.compare_page.said.connect(lambda text: self.say(text, Severity.WARNING))
        self.portfolio_page.wizard_wanted.connect(self.choose_model)
        self.plan_page.solve_wanted.connect(self.solve)
        self.plan_page.wizard_wanted.connect(self.choose_model)
        self.plan_page.place_chosen.connect(self.reveal)
        self.report_page.solve_wanted.connect(self.solve)
        self.plan_page.study_wanted.connect(self._study)
        self.scenarios_page.solve_wanted.connect(self.solve)
        self.scenarios_page.jobs.busy_changed.connect(lambda is_busy: self.say("") if is_busy else None)
        self.exports.said.connect(self.say)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._restyle, Qt.ConnectionType.QueuedConnection)

    def say(self, text: str, severity: Severity = Severity.NOTICE) -> None:
        self.banner.say(text, severity)

    def show_page(self, name: str) -> None:
        self.sidebar.setCurrentRow(list(self.pages).index(name))

    def reveal(self, place: Place) -> None:
        self.show_page("Data")
        self.data_page.reveal(place)

    def finish_editing(self) -> None:
        self.data_page.editor.view.finish_editing()
        self.compare_page.scoring.criteria.finish_editing()

    def find_in_table(self) -> None:
        if self.compare_page.prices.isVisible():
            field = self.compare_page.prices.find_field
        else:
            self.show_page("Data")
            field = self.data_page.editor.find_field
        field.setFocus()
        field.selectAll()

    def merge_suppliers(self) -> None:
        if not (groups := similar_suppliers(self.document.project)):
            self.say("No two suppliers have nearly the same name.")
            return
        dialog = MergeDialog(self, groups)
        if dialog.exec():
            self.document.edit("Merge suppliers", with_suppliers_renamed(self.document.project, dialog.names.renamed()))
        dialog.deleteLater()

    def choose_model(self, selected: Sequence[Position] = ()) -> None:
        wizard = ModelWizard(self, self.document.project, selected)
        if wizard.exec():
            chosen = wizard.project(with_settings=not wizard.place)
            self.document.edit("Choose model", chosen)
            if wizard.place:
                self.reveal(wizard.place)
            elif wizard.readiness.is_ready:
                self.solve()
            else:
                self.show_page("Data")
        wizard.deleteLater()

    def solve(self) -> None:
        self.show_page("Plan")
        self._solve_in_place()

    def _solve_in_place(self) -> None:
        self.runner.abandon()  # a later award by hand overtakes the solve for an earlier one
        self.say("")
        if self.document.scenario_fault:
            self.say(self.document.scenario_fault, Severity.ERROR)
        else:
            self.runner.solve(self.document.planned, self.document.outcome)

    def _study(self, name: str) -> None:
        self.show_page("Scenarios")
        self.scenarios_page.start(name)

    def show_manual(self) -> None:
        self._manual = self._manual or Manual(self)
        self._manual.open_page(_MANUAL_PAGES[self.sidebar.currentItem().text()])

    def _take_outcome(self, outcome: Outcome) -> None:
        result = outcome.result
        if result.status is Status.BAD_INPUT and self.steps.ask_for_rates():
            self.solve()
        elif result.status is Status.BAD_INPUT:
            first = errors(result.problems)[0]
            self.reveal(first.place or Place("demand"))
            self.say(f"{no_plan_reason(result)} {first.message}", Severity.ERROR)
        elif result.status is Status.NO_PLAN and self.document.outcome:
            self.say(f"{no_plan_reason(result)} The earlier result is still shown.", Severity.WARNING)
        else:
            self.document.set_outcome(outcome)

    def _begin(self) -> None:
        self.runner.abandon()
        self.files.importer.reader.stop()
        self.show_page("Plan" if self.document.outcome else "Data")
        self.runner.warm_up()

    def _prepare_to_solve(self, is_reading: bool) -> None:
        """While the files are read. Afterwards, starting the solver would hold up their first drawing."""
        if is_reading:
            self.runner.warm_up()

    def _show_import(self, replaces_all: bool, has_quotes: bool) -> None:
        if replaces_all:
            for editor in self.data_page.editors.values():
                editor.grid.start_afresh()
        project = self.document.project
        self.show_page("Compare" if has_quotes and project["demand"].rows else "Data")
        if project["history"].rows and not project["demand"].rows:
            self.data_page.show_table("history")

    def _show_state(self) -> None:
        document, menus, is_busy = self.document, self.menus, self.runner.is_busy
        self.setWindowTitle(f"{document.title.replace('[*]', '[*][*]')}[*] – Supplier Desk")
        self.setWindowModified(document.is_modified)
        menus.solve.setEnabled(not is_busy and not document.project.is_empty)
        menus.choose.setEnabled(not is_busy)
        menus.stop.setEnabled(is_busy)
        out = len(left_out(document.project))
        notes = ([f"{wording.counted(out, 'item')} left out"] if out else []) + (
            ["Unsaved changes"] if document.is_modified else []
        )
        menus.model_name.setText("  ·  ".join([f"Model: {document.model.label}", *notes]))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() is QEvent.Type.ActivationChange and self.isActiveWindow() and self.files.watch.has_changed():
            self.say("The project's file has changed on disk. Open it again to see those changes.", Severity.WARNING)
        super().changeEvent(event)

    def _restyle(self) -> None:
        """After a change between light and dark, once the new colours are in place."""
        self.setStyleSheet(style_sheet())
        self._draw_icons()
        self.document.outcome_changed.emit()

    def _draw_icons(self) -> None:
        self.menus.draw_icons()
        for at, name in enumerate(self.pages):
            self.sidebar.item(at).setIcon(icon(name))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        content = event.mimeData()
        event.setAccepted(any(url.isLocalFile() for url in content.urls()) or "\n" in content.text().strip())

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]:
            self.files.open_paths(paths)
        else:
            self.files.importer.import_text(event.mimeData().text())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_editing()
        if not self.files.may_discard():
            event.ignore()
            return
        QSettings().setValue("geometry", self.saveGeometry())
        self.runner.close()
        self.plan_page.shut_down()
        self.scenarios_page.shut_down()
        self.compare_page.shut_down()
        self.report_page.jobs.close()
        self.exports.runner.wait()  # a report that is being written is finished
        self.exports.runner.close()
        self.files.close()
        self.awarding.background.close()
        for owner in (self.portfolio_page, self.data_page.history):
            owner.background.close()
        self.document.close()
        # The undo stack signals as it is destroyed, when the window can no longer listen.
        self.document.undo_stack.blockSignals(True)
