"""The report's options, its preview, and the ways out."""

from base64 import b64encode
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QBuffer, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QImage, QShowEvent, QTextCursor
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QLineEdit, QPlainTextEdit, QTextBrowser, QWidget

from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Graph
from supplier_desk.reports.description import Report, describe
from supplier_desk.reports.options import PAPERS, SECTIONS, ReportOptions
from supplier_desk.reports.pdf import chart_picture, fill_document
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.background import Background
from supplier_desk.ui.document import Document
from supplier_desk.ui.exports import Exports
from supplier_desk.ui.widgets import STRETCH, Swap, button, column, empty_state, holder, label, row, scrolling

_PREVIEW_ROWS = 15
_LOGO_SIZE = QSize(680, 200)


class ReportPage(QWidget):
    solve_wanted = Signal()

    def __init__(self, document: Document, exports: Exports) -> None:
        super().__init__()
        self._document, self._exports = document, exports
        self._pictures: list[tuple[Graph, QImage]] = []
        self._preview: QTextBrowser | None = None
        self._previewed: Views | None = None
        self.background = Background(self)
        self._redraw = QTimer(self, singleShot=True, interval=300)
        self._redraw.timeout.connect(self._show_preview)
        self.body = Swap()
        self._for_plan = [
            button("Export to PDF…", lambda: exports.report(".pdf"), primary=True),
            button("Export to Excel…", lambda: exports.report(".xlsx"), primary=True),
            button("Award sheets for suppliers…", exports.award_sheets),
            button("Order lines as CSV…", lambda: exports.report(".csv")),
        ]
        commands = row(*self._for_plan, STRETCH, button("Requests for quote…", exports.requests_for_quote))
        options = scrolling(self._options_form())
        options.setFixedWidth(self.fontMetrics().horizontalAdvance(max(SECTIONS.values(), key=len)) + 64)
        self.setLayout(column(commands, row(options, self.body), margin=10))
        for signal in (document.outcome_changed, document.changed):
            signal.connect(self._refresh)

    def _options_form(self) -> Any:
        self.company = QLineEdit()
        self.company.textEdited.connect(lambda text: self._change("Edit company name", company=text))
        self.reasons = QPlainTextEdit(placeholderText="Why you recommend this award. It stands on the first page.")
        self.reasons.setTabChangesFocus(True)
        self.reasons.setMinimumHeight(90)
        self.reasons.textChanged.connect(lambda: self._change("Edit reasons", reasons=self.reasons.toPlainText()))
        self._paper = QComboBox()
        self._paper.addItems(PAPERS)
        self._paper.textActivated.connect(lambda text: self._change("Choose paper", paper=text))
        self.sections = {key: QCheckBox(title) for key, title in SECTIONS.items()}
        for box in self.sections.values():
            box.clicked.connect(
                lambda: self._change(
                    "Choose sections", omitted=[k for k, b in self.sections.items() if not b.isChecked()]
                )
            )
        self._no_logo = button("Remove", lambda: self._change("Remove logo", logo=""))
        for widget, name in ((self.company, "Company"), (self.reasons, "Your reasons"), (self._paper, "Paper")):
            widget.setAccessibleName(name)
        return column(
            label("Company", bold=True),
            self.company,
            row(button("Logo…", self._ask_logo), self._no_logo, self._paper),
            label("Your reasons", bold=True),
            self.reasons,
            label("Sections", bold=True),
            *self.sections.values(),
            STRETCH,
            spacing=5,
        )

    def _change(self, text: str, **values: Any) -> None:
        options = ReportOptions.of(self._document.project)
        if replace(options, **values) != options:
            self._document.edit(text, replace(options, **values).saved_in(self._document.project), merge=True)

    def _ask_logo(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, "Choose a logo", "", "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg)"
        )
        image, content = QImage(path), QBuffer()
        if path and image.isNull():
            self._exports.said.emit(
                "That file is not a picture that can be read. Choose a PNG or JPEG.", Severity.ERROR
            )
        elif path:
            small = image.scaled(
                _LOGO_SIZE, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            small.setDotsPerMeterX(3780)  # 96 to the inch, by which Excel sizes it
            small.setDotsPerMeterY(3780)
            small.save(content, "PNG")  # type: ignore[call-overload]
            self._change("Choose logo", logo=b64encode(content.data().data()).decode())

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._show_preview()

    def hideEvent(self, event: QHideEvent) -> None:
        self._redraw.stop()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        options = ReportOptions.of(self._document.project)
        for field, text in ((self.company, options.company), (self.reasons, options.reasons)):
            if (field.text() if isinstance(field, QLineEdit) else field.toPlainText()) != text:
                field.setText(text) if isinstance(field, QLineEdit) else field.setPlainText(text)
        self._paper.setCurrentText(options.paper)
        self._no_logo.setEnabled(bool(options.logo))
        for key, box in self.sections.items():
            box.setChecked(key not in options.omitted)
        for widget in self._for_plan:
            widget.setEnabled(self._document.current_views is not None)
        self._redraw.start()

    def _picture(self, graph: Graph) -> QImage:
        image = next((image for known, image in self._pictures if known == graph), None) or chart_picture(graph)
        self._pictures = [*(entry for entry in self._pictures[-40:] if entry[0] != graph), (graph, image)]
        return image

    def _show_preview(self) -> None:
        self._redraw.stop()
        document, views = self._document, self._document.current_views
        if not views:
            self._preview = self._previewed = None
            title = "The plan is out of date" if document.is_out_of_date else "No report yet"
            solve = button("Solve", self.solve_wanted.emit, primary=True)
            self.body.put(empty_state(title, "A report needs a plan that matches the data. Solve first.", solve))
            return
        if views is not self._previewed:
            self._preview, self._previewed = None, views
            self.body.put(empty_state("Preparing the preview", "You can export the report already."))
        if self.background.is_busy:
            self._redraw.start()
        else:
            work = partial(describe, document.project, views, document.current_findings)
            self.background.run(work, partial(self._fill_preview, views))

    def _fill_preview(self, views: Views, report: Report) -> None:
        if views is not self._previewed:
            return
        if not self._preview:
            self._preview = QTextBrowser()
            self._preview.setObjectName("paper")
            self._preview.setAccessibleName("Report preview")
            self._preview.document().setDocumentMargin(22)
            hint = label(
                "What each rule costs is added on export. Scenarios and studies appear once they have been run.",
                muted=True,
            )
            self.body.put(holder(column(self._preview, hint, spacing=4)))
        position = self._preview.verticalScrollBar().value()
        fill_document(self._preview.document(), report, 700, self._picture, _PREVIEW_ROWS)
        self._preview.moveCursor(QTextCursor.MoveOperation.Start)
        self._preview.verticalScrollBar().setValue(position)
