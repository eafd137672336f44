"""A report as a PDF, or as pictures of its pages. Qt draws them, so this must run on a process's main thread."""

from base64 import b64decode
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter

from supplier_desk.drawing import picture
from supplier_desk.exhibits import Graph, Listing
from supplier_desk.reports.description import APPROVALS, Report, Section
from supplier_desk.reports.page_picture import PagePicture
from supplier_desk.reports.pdf.application import quiet_application
from supplier_desk.reports.pdf.pages import DPI, MARGIN, Box, Page, Pages, Picture, Text, Type, letters_without_a_font
from supplier_desk.reports.pdf.tables import Table
from supplier_desk.tables.workbook import INK

_CHART_WIDTH = 760
_PREVIEW_ROWS = 15
_LOGO_ROOM = QSizeF(170, 50)
_BODY, _NOTE = Type(9), Type(7.5, colour="#595959")
_TITLE, _SECTION, _HEADING = (Type(size, is_bold=True, colour=INK) for size in (20, 13.5, 10.5))
_pictures: list[tuple[Graph, QImage]] = []
"""The latest charts, as a preview is drawn again with each change of its options."""


class Pdf(NamedTuple):
    content: bytes
    missing_letters: str


def as_pdf(report: Report) -> Pdf:
    with quiet_application():
        pages, content = _laid_out(report, None), QBuffer()
        content.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(content)
        writer.setTitle(report.tender or report.name)
        writer.setCreator("Supplier Desk")
        writer.setResolution(DPI)
        writer.setPageLayout(_layout_of(report, pages[0]))
        painter = QPainter(writer)
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for number, page in enumerate(pages):
            if number:
                writer.setPageLayout(_layout_of(report, page))
                writer.newPage()
            page.draw(painter)
        painter.end()
        return Pdf(bytes(content.data().data()), letters_without_a_font("".join(page.text for page in pages)))


def page_pictures(report: Report, width: float) -> list[PagePicture]:
    """An upright page is `width` pixels wide. Of each table they show the first rows."""
    pictures = []
    with quiet_application():
        for page in _laid_out(report, _PREVIEW_ROWS):
            scale = width / min(page.size.width(), page.size.height())
            image, content = QImage((page.size * scale).toSize(), QImage.Format.Format_RGB32), QBuffer()
            image.fill("white")
            painter = QPainter(image)
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            painter.scale(scale, scale)
            page.draw(painter)
            painter.end()
            image.save(content, "PNG", 80)  # type: ignore[call-overload]
            pictures.append(PagePicture(bytes(content.data().data()), (image.width(), image.height()), page.text))
    return pictures


def _paper(report: Report) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId.Letter if report.options.paper == "Letter" else QPageSize.PageSizeId.A4)


def _layout_of(report: Report, page: Page) -> QPageLayout:
    turn = QPageLayout.Orientation.Landscape if page.is_landscape else QPageLayout.Orientation.Portrait
    return QPageLayout(_paper(report), turn, QMarginsF())


def _laid_out(report: Report, most_rows: int | None) -> Sequence[Page]:
    pages = Pages(QSizeF(_paper(report).sizePixels(DPI)))
    _first_page(pages, report)
    for number, section in enumerate(report.sections):
        _section(pages, section, most_rows, starts_a_page=number == 0)
    return pages.finished(" · ".join(filter(None, (report.options.company, report.tender, report.subtitle))), _NOTE)


def _first_page(pages: Pages, report: Report) -> None:
    options, logo = report.options, QImage.fromData(b64decode(report.options.logo))
    beside_logo = 0.0
    if not logo.isNull():
        size = QSizeF(logo.size()).scaled(_LOGO_ROOM, Qt.AspectRatioMode.KeepAspectRatio)
        pages.put(Picture(QRectF(MARGIN + pages.width - size.width(), pages.y, size.width(), size.height()), logo))
        beside_logo = _LOGO_ROOM.width() + 10
    pages.write(report.kind, _TITLE, narrower_by=beside_logo)
    pages.write(report.tender, _SECTION._replace(colour="black"), narrower_by=beside_logo)
    pages.write(" · ".join(filter(None, (options.company, report.subtitle))), _BODY._replace(colour=_NOTE.colour))
    _paragraphs(pages, report.lead, report.recommendation)
    _paragraphs(pages, "Our reasons", options.reasons.splitlines())
    for listing in report.summary:
        Table(listing, None).place(pages, [(listing.title, _HEADING)])
        pages.write(listing.note, _NOTE)
    _paragraphs(pages, "Main risks", [f"• {risk}" for risk in report.risks])
    _signatures(pages)


def _paragraphs(pages: Pages, title: str, texts: Sequence[str]) -> None:
    if texts:
        pages.begin([(title, _HEADING)], 2 * _BODY.line_height)
    for text in texts:
        pages.write(text, _BODY)


def _signatures(pages: Pages) -> None:
    pages.begin([], 66)
    width = pages.width / len(APPROVALS)
    for number, role in enumerate(APPROVALS):
        left, top = MARGIN + number * width, pages.y + 46
        pages.put(Box(QRectF(left, top, width - 16, 0.7), _NOTE.colour))
        pages.put(Text(left, top + 3, f"{role}: name, date", _NOTE))
    pages.y += 66


def _section(pages: Pages, section: Section, most_rows: int | None, starts_a_page: bool) -> None:
    headings = [(section.title, _SECTION), (section.text, _BODY)]
    if starts_a_page:
        pages.end_page()
    if not section.exhibits:
        pages.begin(headings, 0)
    for exhibit in section.exhibits:
        if isinstance(exhibit, Listing):
            is_titled = exhibit.title.casefold() not in section.title.casefold() or not headings
            table = Table(exhibit, most_rows)
            table.place(pages, [*headings, (exhibit.title if is_titled else "", _HEADING)])
            pages.write(table.note, _NOTE)
        else:
            _chart(pages, exhibit, headings)
        headings = []


def _chart(pages: Pages, graph: Graph, headings: Sequence[tuple[str, Type]]) -> None:
    image = next((image for known, image in _pictures if known == graph), None) or picture(graph, _CHART_WIDTH)
    _pictures[:] = [*(entry for entry in _pictures[-12:] if entry[0] != graph), (graph, image)]
    room = pages.room(is_landscape=False)
    size = QSizeF(image.size()).scaled(room.width() * 0.94, room.width(), Qt.AspectRatioMode.KeepAspectRatio)
    pages.begin(headings, size.height() + 8, is_landscape=False)
    pages.put(Picture(QRectF(MARGIN, pages.y + 4, size.width(), size.height()), image))
    pages.y += size.height() + 8
