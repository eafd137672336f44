"""A report as a PDF. Qt lays out the pages, so this must run on a process's main thread."""

import os
import sys
from base64 import b64decode
from collections.abc import Callable
from itertools import count

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl, qInstallMessageHandler
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)
from PySide6.QtWidgets import QApplication

from supplier_desk.drawing import picture
from supplier_desk.exhibits import Graph
from supplier_desk.reports.description import TITLE, Report
from supplier_desk.reports.html import report_html

_DPI = 96
_FOOTER = 26
_CHART_WIDTH = 760


def fill_document(
    document: QTextDocument, report: Report, width: float, draw: Callable[[Graph], QImage], most_rows: int | None = None
) -> None:
    numbers = count()

    def tag(image: QImage, room: QSizeF) -> str:
        name, size = f"picture-{next(numbers)}", QSizeF(image.size()).scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        return f'<img src="{name}" width="{size.width():.0f}" height="{size.height():.0f}">'

    logo = QImage.fromData(b64decode(report.options.logo))
    logo_tag = "" if logo.isNull() else tag(logo, QSizeF(170, 50))
    document.setHtml(
        report_html(report, lambda graph: tag(draw(graph), QSizeF(width * 0.92, width)), logo_tag, most_rows)
    )


def chart_picture(graph: Graph) -> QImage:
    return picture(graph, _CHART_WIDTH)


def pdf_bytes(report: Report) -> bytes:
    if not QApplication.instance():
        # Elsewhere, only the desktop's own platform knows the fonts.
        if sys.platform.startswith("linux"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        qInstallMessageHandler(lambda *_: None)  # the off-screen platform remarks on every chart
        QApplication(["supplier-desk"])
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(TITLE)
    writer.setCreator("Supplier Desk")
    writer.setResolution(_DPI)
    writer.setPageSize(
        QPageSize(QPageSize.PageSizeId.Letter if report.options.paper == "Letter" else QPageSize.PageSizeId.A4)
    )
    writer.setPageMargins(QMarginsF(16, 14, 14, 10), QPageLayout.Unit.Millimeter)
    page = QSizeF(writer.width(), writer.height() - _FOOTER)
    document, font = QTextDocument(), QFont(QApplication.font().family())
    font.setPointSizeF(8.5)
    font.setFeature(QFont.Tag("liga"), 0)  # a search for "finance" must find it
    document.documentLayout().setPaintDevice(writer)
    document.setDefaultFont(font)
    document.setDocumentMargin(0)
    document.setUseDesignMetrics(True)
    fill_document(document, report, page.width(), chart_picture)
    document.setPageSize(page)
    _keep_headings_with_content(document, page.height())
    painter = QPainter(writer)
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    for number in range(document.pageCount()):
        if number:
            writer.newPage()
        _draw_page(painter, document, number, " · ".join(filter(None, (report.options.company, report.subtitle))))
    painter.end()
    return bytes(content.data().data())


def _keep_headings_with_content(document: QTextDocument, height: float) -> None:
    """Qt has no "keep with next". A heading whose table or chart starts on the next page is moved there."""

    def top_of(block: QTextBlock) -> float:
        return document.documentLayout().blockBoundingRect(block).top() + block.layout().lineAt(0).y()

    block = document.begin()
    while block.isValid():
        if block.blockFormat().headingLevel():
            document.pageCount()  # lays everything out
            content = block.next()
            while content.isValid() and (content.blockFormat().headingLevel() or not content.text()):
                content = content.next()
            page = top_of(block) // height
            if content.isValid() and (top_of(content) + 70) // height > page and top_of(block) % height > height / 3:
                look = block.blockFormat()
                look.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(look)
        block = block.next()


def _draw_page(painter: QPainter, document: QTextDocument, number: int, footer: str) -> None:
    width, height = document.pageSize().width(), document.pageSize().height()
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = QRectF(0, number * height, width, height)
    context.palette = QPalette(QColor("white"), QColor("white"))
    painter.save()
    painter.translate(0, -number * height)
    painter.setClipRect(QRectF(0, number * height, width, height))
    document.documentLayout().draw(painter, context)
    painter.restore()
    painter.setFont(document.defaultFont())
    painter.setPen(QColor("#595959"))
    strip, bottom = QRectF(0, height, width, _FOOTER), Qt.AlignmentFlag.AlignBottom
    shortened = QFontMetricsF(painter.fontMetrics()).elidedText(footer, Qt.TextElideMode.ElideMiddle, width * 0.8)
    painter.drawText(strip, bottom | Qt.AlignmentFlag.AlignLeft, shortened)
    painter.drawText(strip, bottom | Qt.AlignmentFlag.AlignRight, f"Page {number + 1} of {document.pageCount()}")
