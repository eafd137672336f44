"""The import dialog. Nothing changes until it is accepted."""

from dataclasses import replace

from PySide6.QtCore import QMargins, QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QSplitter,
    QTabWidget,
    QWidget,
)

from supplier_desk import wording
from supplier_desk.importing.combining.merging import Way
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layout import Correction, Question
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.problems import Severity, column_number, errors
from supplier_desk.tables.project import Project
from supplier_desk.ui.importing.asking import Asking
from supplier_desk.ui.importing.preview import Choices, Preview, preview, what_was_read
from supplier_desk.ui.importing.reader import Reader
from supplier_desk.ui.importing.result import rows_from
from supplier_desk.ui.importing.sheet_panel import SheetPanel
from supplier_desk.ui.parts.problem_list import ProblemList, tally
from supplier_desk.ui.parts.widgets import STRETCH, Banner, column, holder, label, row, tooltip
from supplier_desk.ui.quotes.changes import Changes
from supplier_desk.ui.quotes.similar_names import SimilarNames
from supplier_desk.ui.threads.background import Background


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, present: Project, first: Preview) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.resize(QSize(1220, 760).boundedTo(self.screen().availableSize().shrunkBy(QMargins(20, 40, 20, 20))))
        self.preview, self._choices, self._present = first, first.choices, present
        self._remembered = dict(first.choices.corrections)
        self._background = Background(self)
        self._reader = Reader(self, self._background)
        self._summary, self.verdict = label(bold=True), Banner()
        self._background.failed.connect(lambda text: self.verdict.say(text, Severity.ERROR))

        self.sheets = QListWidget()
        self.sheets.setSpacing(3)
        self.sheets.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.sheets.setAccessibleName("Sheets")
        self.sheets.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 32)
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sheets.addItems([""] * len(first.found.sheets))
        self.panel = SheetPanel()
        self.panel.corrected.connect(self._correct)
        self.problems, self.similar, self.findings = ProblemList(), SimilarNames(), QTabWidget()
        self.problems.clicked.connect(lambda index: self._show_sheet_of(index.row()))
        self.similar.changed.connect(lambda: self._choose(replace(self._choices, renamed=self.similar.renamed())))
        self.findings.addTab(holder(column(self.problems, self.problems.detail, margin=4, spacing=4)), "Findings")
        self.findings.addTab(self.similar, "Similar suppliers")
        self.changes = Changes()
        self.changes.kept.connect(
            lambda kept: self._choose(replace(self._choices, keeping=kept, is_typed_decided=True))
        )
        self.findings.addTab(self.changes, "What changed")
        self.asking = Asking(lambda change: self._choose(change(self._choices)))
        self._asked: Question | None = None

        self.way = QComboBox()
        self.way.setAccessibleName("What happens to the present data")
        self.way.addItems([way.value for way in Way])
        self.way.activated.connect(lambda number: self._choose(replace(self._choices, way=list(Way)[number])))
        buttons = QDialogButtonBox()
        self._cancel = buttons.addButton(QDialogButtonBox.StandardButton.Cancel)
        self.take = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._lay_out(buttons)
        self._show(first)
        self.sheets.currentRowChanged.connect(self._show_sheet)
        troubled = (at for at, sheet in enumerate(first.found.sheets) if errors(sheet.problems))
        read = (at for at, sheet in enumerate(first.found.sheets) if sheet.blocks)
        self.sheets.setCurrentRow(next(troubled, next(read, 0)))
        self._show_question(first)
        if first.revisions:
            self.findings.setCurrentWidget(self.changes)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        upper, splitter = (
            holder(row(self.sheets, self.panel)),
            QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False),
        )
        splitter.addWidget(upper)
        splitter.addWidget(self.findings)
        splitter.setSizes([280, 320] if self.preview.revisions else [420, 180])
        upper.setVisible(bool(self.preview.found.sheets))
        way = holder(row(label("Your present data:", wrap=False), self.way))
        layout = column(self._summary, self.asking, splitter, self.verdict, row(way, STRETCH, buttons), margin=12)
        layout.setStretchFactor(splitter, 1)
        self.setLayout(layout)
        way.setVisible(not self._present.is_empty)

    def _correct(self, grid: Grid, correction: Correction) -> None:
        self._choose(replace(self._choices, corrections={**self._choices.corrections, grid: correction}))

    def _choose(self, choices: Choices) -> None:
        self._choices, loaded, present = choices, self.preview.loaded, self._present
        self.take.setEnabled(False)
        self.verdict.say("Checking…")
        self._reader.start(lambda watch: preview(loaded, present, choices, watch), self._show)

    def _show(self, shown: Preview) -> None:
        self.preview, problems = shown, shown.problems
        self._summary.setText(f"Read: {what_was_read(shown.found.project)}")
        for number, sheet in enumerate(shown.found.sheets):
            self._describe(self.sheets.item(number), sheet)
        self._show_sheet()
        self.asking.show_preview(shown)
        self._show_question(shown)
        self.changes.show_revisions(shown.revisions, shown.choices.keeping)
        self.findings.setTabVisible(2, bool(shown.revisions))
        self.problems.show_problems(problems)
        self.similar.show_groups(shown.similar)
        self.findings.setTabText(0, f"Findings ({wording.number(len(problems))})")
        self.findings.setTabText(1, f"Similar suppliers ({wording.number(len(shown.similar))})")
        self.findings.setTabVisible(1, bool(shown.similar))
        self.way.setCurrentText(shown.way.value)
        is_decided = shown.choices.is_typed_decided or not shown.typed
        self.take.setEnabled(is_decided and not shown.found.errors and not shown.found.project.is_empty)
        self.take.setText("Import and mend here" if errors(problems) and not shown.found.errors else "Import")
        for answer in (self._cancel, self.take):
            answer.setAutoDefault(False)  # Enter ends the typing in a field, and must not end the dialog too
        if shown.found.errors:
            advice = "Correct how the sheet is read, or mend" if shown.found.sheets else "Mend"
            self.verdict.say(
                f"{tally(problems)}. Your data is unchanged. {advice} the file and import again.", Severity.ERROR
            )
        elif shown.wanted_rates and not shown.choices.rates:
            self.verdict.say("Fill in the exchange rates above, or import now and do so later.", Severity.WARNING)
        elif errors(problems):
            advice = "Correct how the sheet is read, mend the file, or import it as it is and mend it here."
            self.verdict.say(f"{tally(problems)}. Your data is unchanged. {advice}", Severity.ERROR)
        else:
            self.verdict.say(f"Ready to import, with {tally(problems)}." if problems else "Ready to import.")

    def _show_question(self, shown: Preview) -> None:
        """Brings its cells into view, once."""
        if self.sheets.currentRow() < 0:
            return
        if shown.questions:
            sheet, question = shown.questions[0]
            if question != self._asked:
                self._asked = question
                self.sheets.setCurrentRow([id(own) for own in shown.found.sheets].index(id(sheet)))
                self.panel.show_column(question.position)

    def _describe(self, item: QListWidgetItem, sheet: Sheet) -> None:
        grid = sheet.grid
        title = grid.sheet if grid.siblings else ""
        start = f"page {grid.printed.page_of(grid.printed.heading_row)}" if grid.printed else f"row {grid.first_line}"
        name = (title or grid.file) + (f", from {start}" if grid.first_line > 1 else "")
        lines = [
            ("⚠ " if errors(sheet.problems) else "") + name,
            *([grid.file] if title else []),
            f"→ {sheet.layout.description}",
        ]
        if self._remembered.get(grid) is sheet.correction:
            lines.append("as you corrected it before")
        item.setText("\n".join(lines))
        item.setToolTip(tooltip("\n".join(lines)))

    def _show_sheet(self) -> None:
        if self.sheets.currentRow() >= 0:
            sheet = self.preview.found.sheets[self.sheets.currentRow()]
            self.panel.show_sheet(sheet, self._choices.corrections.get(sheet.grid, Correction()))
            self.panel.show_result(rows_from(sheet, self.preview.found.project))

    def _show_sheet_of(self, number: int) -> None:
        problem = self.preview.problems[number]
        line = int("".join(filter(str.isdigit, problem.cell or "")) or 0)
        for at, sheet in enumerate(self.preview.found.sheets):
            grid, index = sheet.grid, line - sheet.grid.first_line
            if grid.printed:  # the number is a page's
                index = next((row for row in sheet.body.indexes if grid.printed.page_of(row) == line), 0)
            elif grid.is_turned and problem.cell:
                index = column_number(problem.cell.rstrip("0123456789")) - 1
            if (grid.file, grid.sheet or None) == (problem.file, problem.sheet) and (
                not line or 0 <= index < grid.height
            ):
                self.sheets.setCurrentRow(at)
                if index > sheet.layout.heading_row:
                    self.panel.tabs.setCurrentIndex(0)
                    self.panel.rows.selectRow(index)
                return

    def done(self, result: int) -> None:
        self._reader.stop()
        self._background.close()
        self.panel.page.stop()
        super().done(result)
