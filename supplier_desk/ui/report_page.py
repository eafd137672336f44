"""A preview of the report, and its export."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTextBrowser, QWidget

from supplier_desk.reports.description import describe
from supplier_desk.reports.html import summary_html
from supplier_desk.ui.document import Document
from supplier_desk.ui.widgets import Swap, button, column, empty_state, holder, label, row


class ReportPage(QWidget):
    solve_wanted = Signal()
    export_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.body = Swap()
        self.setLayout(column(self.body, margin=10))
        document.outcome_changed.connect(self._refresh)
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        outcome = self._document.outcome
        if not outcome or not outcome.views:
            self._show_empty("No report yet", "A report needs a plan. Solve first.")
        elif self._document.is_out_of_date:
            self._show_empty(
                "The plan is out of date", "The data has changed. Solve again, so that the report matches it."
            )
        else:
            preview = QTextBrowser()
            preview.setObjectName("paper")
            preview.setAccessibleName("Report preview")
            preview.document().setDocumentMargin(24)
            preview.setHtml(summary_html(describe(outcome.views)))
            hint = label(
                "This is the report's first sheet. The workbook adds charts, details and your inputs.", muted=True
            )
            commands = row(button("Export to Excel…", self.export_wanted.emit, primary=True), hint)
            commands.setStretch(1, 1)
            self.body.put(holder(column(commands, preview)))

    def _show_empty(self, title: str, text: str) -> None:
        self.body.put(empty_state(title, text, button("Solve", self.solve_wanted.emit, primary=True)))
