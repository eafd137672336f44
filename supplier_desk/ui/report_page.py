"""The report's options, its preview, and the ways out."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QBuffer, QPoint, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QImage, QPainter, QPaintEvent, QPixmap, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QWidget,
)

from supplier_desk.analysis.views import Views
from supplier_desk.reports.export import preview_job
from supplier_desk.reports.options import PAPERS, SECTIONS, ReportOptions
from supplier_desk.reports.page_picture import PagePicture
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.document import Document
from supplier_desk.ui.files.exports import Exports
from supplier_desk.ui.parts.widgets import STRETCH, Swap, button, column, empty_state, holder, label, row, scrolling
from supplier_desk.ui.plan.awarding import Awarding
from supplier_desk.ui.threads.job_runner import JobRunner

_PAGE_WIDTH = 610
_LOGO_SIZE = QSize(680, 200)


class ReportPage(QWidget):
    solve_wanted = Signal()

    def __init__(self, document: Document, exports: Exports, awarding: Awarding) -> None:
        super().__init__()
        self._document, self._exports = document, exports
        self._desk: QScrollArea | None = None
        self._previewed: Views | None = None
        self.pages: Sequence[PagePicture] = ()
        self.jobs = JobRunner(self)
        self._redraw = QTimer(self, singleShot=True, interval=300)
        self._redraw.timeout.connect(self._show_preview)
        self.body = Swap()
        self._for_plan = [
            button("Export to PDF…", lambda: exports.report(".pdf"), primary=True),
            button("Export to Excel…", lambda: exports.report(".xlsx"), primary=True),
            button("Award sheets for suppliers…", exports.award_sheets),
            button("Order lines as CSV…", lambda: exports.report(".csv")),
        ]
        commands = row(
            *self._for_plan, awarding.mark_button(), STRETCH, button("Requests for quote…", exports.requests_for_quote)
        )
        options = scrolling(self._options_form())
        options.setFixedWidth(self.fontMetrics().horizontalAdvance(max(SECTIONS.values(), key=len)) + 64)
        self.setLayout(column(commands, awarding.strip(), row(options, self.body), margin=10))
        for signal in (document.outcome_changed, document.changed):
            signal.connect(self._refresh)

    def _options_form(self) -> Any:
        self.company = QLineEdit()
        self.company.textEdited.connect(lambda text: self._change("Edit company name", company=text))
        self.title, self.reference = QLineEdit(placeholderText="Title"), QLineEdit(placeholderText="Reference")
        self.title.textEdited.connect(lambda text: self._change("Edit the tender's title", title=text))
        self.reference.textEdited.connect(lambda text: self._change("Edit the tender's reference", reference=text))
        self.all_sheets = QCheckBox("In Excel, a sheet for each table")
        self.all_sheets.clicked.connect(lambda is_on: self._change("Choose sheets", all_sheets=is_on))
        self.reasons = QPlainTextEdit(placeholderText="Why you recommend this award. It stands on the first page.")
        self.reasons.setTabChangesFocus(True)
        self.reasons.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 10)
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
        names = {
            self.title: "Title",
            self.reference: "Reference",
            self.company: "Company",
            self.reasons: "Your reasons",
        }
        for widget, name in (*names.items(), (self._paper, "Paper")):
            widget.setAccessibleName(name)
        return column(
            label("Tender", bold=True),
            self.title,
            self.reference,
            label("Company", bold=True),
            self.company,
            row(button("Logo…", self._ask_logo), self._no_logo, self._paper),
            label("Your reasons", bold=True),
            self.reasons,
            label("Sections", bold=True),
            *self.sections.values(),
            self.all_sheets,
            STRETCH,
            spacing=4,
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
        for field, text in (
            (self.company, options.company),
            (self.title, options.title),
            (self.reference, options.reference),
        ):
            if field.text() != text:
                field.setText(text)
        if self.reasons.toPlainText() != options.reasons:
            self.reasons.setPlainText(options.reasons)
        self.all_sheets.setChecked(options.all_sheets)
        self._paper.setCurrentText(options.paper)
        self._no_logo.setEnabled(bool(options.logo))
        for key, box in self.sections.items():
            box.setChecked(key not in options.omitted)
        for widget in self._for_plan:
            widget.setEnabled(self._document.current_views is not None)
        self._redraw.start()

    def _show_preview(self) -> None:
        self._redraw.stop()
        document, views = self._document, self._document.current_views
        if not views:
            self._desk = self._previewed = None
            title = "The plan is out of date" if document.is_out_of_date else "No report yet"
            solve = button("Solve", self.solve_wanted.emit, primary=True)
            self.body.put(empty_state(title, "A report needs a plan that matches the data. Solve first.", solve))
            return
        if views is not self._previewed:
            self._desk, self._previewed = None, views
            self.body.put(empty_state("Preparing the preview", "You can export the report already."))
        if self.jobs.is_busy:
            self._redraw.start()
        else:
            order = document.decision, _PAGE_WIDTH * self.devicePixelRatio()
            self.jobs.begin(lambda jobs: jobs.map(preview_job, [order]), lambda done: self._show_pages(views, done[1]))

    def _show_pages(self, views: Views, pages: Sequence[PagePicture]) -> None:
        if views is not self._previewed:
            return
        self.pages = pages
        if not self._desk:
            self._desk = scrolling(column())
            self._desk.setAccessibleName("Report preview")
            hint = "What rules and awards by hand cost is added on export. Studies appear once they have been run."
            self.body.put(holder(column(self._desk, label(hint, muted=True), spacing=4)))
        position = self._desk.verticalScrollBar().value()
        self._desk.setWidget(holder(column(*map(_PageView, pages), margin=12, spacing=12), "desk"))
        self._desk.verticalScrollBar().setValue(position)


class _PageView(QWidget):
    """Unpacks its picture only once it is scrolled into view."""

    def __init__(self, page: PagePicture) -> None:
        super().__init__()
        self._page = page
        self._picture: QPixmap | None = None
        self.setAccessibleDescription(page.text)
        self._size = QSize(*page.size) / self.devicePixelRatio()
        self.setMinimumWidth(self._size.width())
        self.setFixedHeight(self._size.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None:
            self._picture = QPixmap.fromImage(QImage.fromData(self._page.png))
        place = QRect(QPoint((self.width() - self._size.width()) // 2, 0), self._size)
        QPainter(self).drawPixmap(place, self._picture)
