"""A report as an Excel workbook."""

import io
from base64 import b64decode
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from supplier_desk.analysis.comparing.sheet import COMPARISON
from supplier_desk.analysis.listings import ORDER_LINES
from supplier_desk.exhibits import Listing
from supplier_desk.reports.description import APPROVALS, Report, Section
from supplier_desk.reports.excel.charts import add_charts
from supplier_desk.reports.excel.comparison import add_comparison
from supplier_desk.reports.excel.tables import GREY, Tables, column_widths
from supplier_desk.reports.options import SECTIONS
from supplier_desk.studies.sweeps import POINTS
from supplier_desk.tables.workbook import INK, Book, add_tables

_SUMMARY_WIDTHS = (28, 40, 20, 12)
_LOGO_HEIGHT = 44
_WIDEST_SHARED = 26


def excel_bytes(report: Report) -> bytes:
    book = Book(report.options.paper)
    book.excel.set_properties({"title": report.tender or report.name, "company": report.options.company})
    tables, details = Tables(book), list[Section]()
    _summary(book, tables, report)
    listings = [e for section in report.sections for e in section.exhibits if isinstance(e, Listing)]
    graphs = [e for section in report.sections for e in section.exhibits if not isinstance(e, Listing)]
    if any(listing.title == COMPARISON for listing in listings):
        add_comparison(book, tables, report)
    charts = book.sheet("Charts") if graphs else None
    for section in report.sections:
        if section.title == SECTIONS["audit"]:
            continue
        own = [e for e in section.exhibits if isinstance(e, Listing) and e.title != COMPARISON]
        apart = [listing for listing in own if report.options.all_sheets or listing.title in (ORDER_LINES, POINTS)]
        for listing in apart:
            tables.add_sheet(listing, f"{section.title}. {section.text}" if section.text else "")
        if len(own) > len(apart):
            details.append(section._replace(exhibits=[listing for listing in own if listing not in apart]))
    if details:
        _stacked(book, tables, "Details", details)
    for section in report.sections:
        if section.title == SECTIONS["audit"]:
            _audit_trail(book, tables, section, report.options.all_sheets)
    if charts:
        add_charts(book, charts, graphs, book.sheet("Chart data") if report.options.all_sheets else charts)
    tables.write_formulas()
    add_tables(book, report.inputs)
    return book.finish()


def _audit_trail(book: Book, tables: Tables, section: Section, all_sheets: bool) -> None:
    if not all_sheets:
        _stacked(book, tables, section.title, [section])
        return
    for listing in section.exhibits:
        if isinstance(listing, Listing):
            tables.add_sheet(listing)


def _stacked(book: Book, tables: Tables, name: str, sections: Sequence[Section]) -> None:
    """One table below the other. They share their columns, so long texts wrap."""
    sheet, line = book.sheet(name), 0
    sheet.hide_gridlines(2)
    listings = [e for section in sections for e in section.exhibits if isinstance(e, Listing)]
    wanted = zip_longest(*map(column_widths, listings), fillvalue=0)
    most = _WIDEST_SHARED if len(listings) > 2 else _WIDEST_SHARED * 3
    widths = [min(most, max(column)) for column in wanted]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    for section in sections:
        for number, listing in enumerate(e for e in section.exhibits if isinstance(e, Listing)):
            sheet.write_string(line, 0, listing.title, book.style(bold=True, font_size=13, font_color=INK))
            if section.text and number == 0:
                line += 1
                tables.paragraph(sheet, line, section.text, widths)
            line = tables.add(sheet, line + 1, listing, widths)
            if listing.note:
                tables.paragraph(sheet, line, listing.note, widths, is_note=True)
                line += 1
            line += 1


def _summary(book: Book, tables: Tables, report: Report) -> None:
    sheet, options = book.sheet("Summary"), report.options
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
    sheet.hide_gridlines(2)
    names = (min(40, column_widths(listing)[0]) for listing in report.summary[-1:])
    widths = [max([_SUMMARY_WIDTHS[0], *names]), *_SUMMARY_WIDTHS[1:]]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    sheet.write_string(0, 0, report.name, book.style(bold=True, font_size=18, font_color=INK))
    sheet.write_string(1, 0, " · ".join(filter(None, (options.company, report.subtitle))), book.style(font_color=GREY))
    if options.logo:
        _logo(sheet, b64decode(options.logo))
    line = 3
    if report.tender:
        sheet.write_string(2, 0, report.tender, book.style(bold=True, font_size=13))
        line += 1

    def heading(text: str) -> None:
        sheet.write_string(line, 0, text, book.style(bold=True, font_size=13, font_color=INK))

    def paragraphs(title: str, texts: Sequence[str]) -> int:
        if texts:
            heading(title)
        for at, text in enumerate(texts, line + 1):
            tables.paragraph(sheet, at, text, widths)
        return len(texts) + (2 if texts else 0)

    line += paragraphs(report.lead, report.recommendation)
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
