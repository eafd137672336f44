"""A report as an Excel workbook."""

import io
from base64 import b64decode
from collections.abc import Sequence
from typing import Any

from supplier_desk.exhibits import Listing
from supplier_desk.reports.description import APPROVALS, TITLE, Report
from supplier_desk.reports.excel.charts import add_charts
from supplier_desk.reports.excel.tables import GREY, Tables, column_widths
from supplier_desk.tables.workbook import INK, Book, add_tables

_SUMMARY_WIDTHS = (28, 40, 20, 12)
_LOGO_HEIGHT = 44


def excel_bytes(report: Report) -> bytes:
    book = Book(report.options.paper)
    book.excel.set_properties({"title": TITLE, "company": report.options.company})
    tables = Tables(book)
    _summary(book, tables, report)
    graphs = [e for section in report.sections for e in section.exhibits if not isinstance(e, Listing)]
    charts = book.sheet("Charts") if graphs else None
    for section in report.sections:
        for listing in (exhibit for exhibit in section.exhibits if isinstance(exhibit, Listing)):
            tables.add_sheet(listing, f"{section.title}. {section.text}" if section.text else "")
    if charts:
        add_charts(book, charts, graphs)
    tables.write_formulas()
    add_tables(book, report.inputs)
    return book.finish()


def _summary(book: Book, tables: Tables, report: Report) -> None:
    sheet, options = book.sheet("Summary"), report.options
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
    sheet.hide_gridlines(2)
    widths = [max(_SUMMARY_WIDTHS[0], min(40, column_widths(report.summary[-1])[0])), *_SUMMARY_WIDTHS[1:]]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    sheet.write_string(0, 0, TITLE, book.style(bold=True, font_size=18, font_color=INK))
    sheet.write_string(1, 0, " · ".join(filter(None, (options.company, report.subtitle))), book.style(font_color=GREY))
    if options.logo:
        _logo(sheet, b64decode(options.logo))
    line = 3

    def heading(text: str) -> None:
        sheet.write_string(line, 0, text, book.style(bold=True, font_size=13, font_color=INK))

    def paragraphs(title: str, texts: Sequence[str]) -> int:
        if texts:
            heading(title)
        for at, text in enumerate(texts, line + 1):
            tables.paragraph(sheet, at, text, widths)
        return len(texts) + 2 * bool(texts)

    line += paragraphs("Recommendation", report.recommendation)
    line += paragraphs("Our reasons", options.reasons.splitlines())
    for listing in report.summary:
        heading(listing.title)
        line = tables.add(sheet, line + 1, listing, widths)
        if listing.note:
            tables.paragraph(sheet, line, listing.note, widths, is_note=True)
        line += 1 + bool(listing.note)
    line += paragraphs("Main risks", report.risks)
    heading("Approval")
    for at, role in enumerate(APPROVALS, line + 1):
        sheet.set_row(at, 32)
        sheet.write_string(at, 0, role)
        for column, text in enumerate(("Name and signature", "Date", ""), 1):
            sheet.write_string(at, column, text, book.style(bottom=1, font_size=8, font_color=GREY))


def _logo(sheet: Any, png: bytes) -> None:
    width, height = (int.from_bytes(png[start : start + 4]) for start in (16, 20))
    scale = min(_LOGO_HEIGHT / height, 150 / width)
    place = {"x_scale": scale, "y_scale": scale, "x_offset": round(230 - width * scale), "description": "Logo"}
    sheet.insert_image(0, 2, "logo.png", {"image_data": io.BytesIO(png), **place})
