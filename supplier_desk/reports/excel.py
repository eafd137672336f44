"""A report as an Excel workbook."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from xlsxwriter.utility import xl_range

from supplier_desk.exhibits import Chart, Listing, Style, Value
from supplier_desk.reports.description import TITLE, Report
from supplier_desk.tables.workbook import INK, Book, add_tables

_FORMATS = {
    Style.TEXT: "General",
    Style.ROUGH: "#,##0.0",
    Style.MONEY: "#,##0.00",
    Style.PRICE: "#,##0.00##",
    Style.PERCENT: "0.00%",
}
_WIDEST = 70
_LINE_HEIGHT = 15
_CHART_ROWS = 19
_CHART_DATA = "Chart data"


def excel_bytes(report: Report) -> bytes:
    book = Book()
    book.excel.set_properties({"title": TITLE})
    _summary(book, report)
    charts = book.sheet("Charts") if report.charts else None
    for listing in report.details:
        _detail(book, listing)
    if charts:
        _charts(book, charts, report.charts)
    add_tables(book, report.inputs)
    return book.finish()


def _number_format(style: Style, values: Sequence[Any]) -> str:
    if style is not Style.NUMBER:
        return _FORMATS[style]
    return "#,##0" if all(value == int(value) for value in values if isinstance(value, float)) else "#,##0.00##"


def _widths(listing: Listing) -> list[int]:
    rows = [*listing.rows[:1000], *filter(None, [listing.totals()])]
    return [
        min(_WIDEST, max(10, min(len(field.label), 16) + 4, *(len(field.show(row[at])) + 3 for row in rows), 0))
        for at, field in enumerate(listing.fields)
    ]


def _lines(text: str, width: int) -> int:
    return max(1, ceil(len(text) * 1.08 / width))


def _paragraph(book: Book, sheet: Any, line: int, text: str, widths: Sequence[int], **style: Any) -> None:
    look = book.style(text_wrap=True, valign="top", **style)
    if len(widths) > 1:
        sheet.merge_range(line, 0, line, len(widths) - 1, "", look)
    sheet.write_string(line, 0, text, look)
    sheet.set_row(line, _LINE_HEIGHT * _lines(text, sum(widths)) + 2)


def _table(book: Book, sheet: Any, top: int, listing: Listing, widths: Sequence[int]) -> int:
    """Returns the first row below the table."""
    columns = [[row[at] for row in listing.rows] for at in range(len(listing.fields))]
    formats = [_number_format(field.style, column) for field, column in zip(listing.fields, columns, strict=True)]
    for at, field in enumerate(listing.fields):
        sheet.write_string(
            top, at, field.label, book.heading_style(numeric=field.style is not Style.TEXT, indent=at > 0)
        )
    sheet.set_row(
        top, _LINE_HEIGHT * max(_lines(f.label, w - 2) for f, w in zip(listing.fields, widths, strict=False)) + 3
    )
    for line, row in enumerate(listing.rows, top + 1):
        for at, (field, cell) in enumerate(zip(listing.fields, row, strict=True)):
            value, style = field.styled(cell)
            if isinstance(value, str):
                align = "left" if field.style is Style.TEXT else "right"
                look = book.style(text_wrap=len(value) > widths[at] - 3, valign="top", align=align, indent=int(at > 0))
                sheet.write_string(line, at, value, look)
            elif value is not None:
                shown_as = formats[at] if cell is value else _number_format(style, [value])
                sheet.write_number(line, at, value, book.style(num_format=shown_as, valign="top"))
    end = top + 1 + len(listing.rows)
    totals: list[Value] = listing.totals() or []
    for at, total in enumerate(totals):
        look = book.style(bold=True, top=1, num_format=formats[at])
        if isinstance(total, int | float):
            sheet.write_formula(end, at, f"=SUBTOTAL(9,{xl_range(top + 1, at, end - 1, at)})", look, total)
        else:
            sheet.write_string(end, at, total or "", look)
    return end + bool(totals)


def _summary(book: Book, report: Report) -> None:
    sheet = book.sheet("Summary")
    sheet.set_portrait()
    sheet.hide_gridlines(2)
    listings = [report.totals, *report.summary]
    each = [_widths(listing) for listing in listings]
    widths = [min(36, max([14, *(own[at] for own in each if at < len(own))])) for at in range(max(5, *map(len, each)))]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    sheet.write_string(0, 0, TITLE, book.style(bold=True, font_size=18, font_color=INK))
    sheet.write_string(1, 0, report.subtitle, book.style(font_color="#595959"))
    heading = book.style(bold=True, font_size=13, font_color=INK)
    sheet.write_string(3, 0, "Recommendation", heading)
    for line, sentence in enumerate(report.recommendation, 4):
        _paragraph(book, sheet, line, sentence, widths)
    line = 5 + len(report.recommendation)
    for listing in listings:
        sheet.write_string(line, 0, listing.title, heading)
        line = _table(book, sheet, line + 1, listing, widths)
        if listing.note:
            _paragraph(book, sheet, line, listing.note, widths, italic=True, font_color="#595959")
        line += 1 + bool(listing.note)


def _detail(book: Book, listing: Listing) -> None:
    sheet = book.sheet(listing.title)
    widths = _widths(listing)
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    end = _table(book, sheet, 0, listing, widths)
    sheet.autofilter(0, 0, len(listing.rows), len(widths) - 1)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    if listing.note:
        _paragraph(book, sheet, end + 1, listing.note, widths, italic=True, font_color="#595959")


def _charts(book: Book, sheet: Any, charts: Sequence[Chart]) -> None:
    sheet.set_portrait()
    sheet.hide_gridlines(2)
    sheet.set_h_pagebreaks(list(range(3 * _CHART_ROWS, len(charts) * _CHART_ROWS, 3 * _CHART_ROWS)))
    data = book.sheet(_CHART_DATA)
    data.set_column(0, 0, 34)
    data.set_column(1, max(len(chart.series) for chart in charts), 16)
    top = 0
    for number, chart in enumerate(charts):
        shown_as = book.style(num_format=_number_format(chart.style, [v for s in chart.series for v in s.values]))
        for at, text in enumerate([chart.title, *(series.name for series in chart.series)]):
            data.write_string(top, at, text, book.heading_style(numeric=at > 0))
        for line, category in enumerate(chart.categories):
            data.write_string(top + 1 + line, 0, category)
            for at, series in enumerate(chart.series, 1):
                data.write_number(top + 1 + line, at, series.values[line], shown_as)
        sheet.insert_chart(number * _CHART_ROWS, 0, _native_chart(book, chart, top), {"description": chart.title})
        top += len(chart.categories) + 2


def _native_chart(book: Book, chart: Chart, top: int) -> Any:
    kind = {"type": "bar" if chart.horizontal else "column"}
    native = book.excel.add_chart({**kind, "subtype": "stacked"} if chart.stacked and len(chart.series) > 1 else kind)
    last = top + len(chart.categories)
    for at, series in enumerate(chart.series, 1):
        native.add_series(
            {
                "name": [_CHART_DATA, top, at],
                "categories": [_CHART_DATA, top + 1, 0, last, 0],
                "values": [_CHART_DATA, top + 1, at, last, at],
                "fill": {"color": series.colour},
                "points": [{"fill": {"color": colour}} for colour in chart.colours],
                "gap": 50,
            }
        )
    categories = {"reverse": chart.horizontal, "label_position": "low", "text_axis": True}
    values = {
        "name": chart.unit,
        "name_font": {"bold": False},
        "num_format": "0.0%" if chart.style is Style.PERCENT else "#,##0",
        "major_gridlines": {"visible": True, "line": {"color": "#E3E3E3"}},
    }
    # A reversed axis would otherwise move the other one to the top.
    native.set_x_axis(values if chart.horizontal else categories)
    native.set_y_axis({**categories, "crossing": "max"} if chart.horizontal else values)
    native.set_title({"name": chart.title, "name_font": {"size": 12}})
    native.set_legend({"position": "bottom"} if chart.has_legend else {"none": True})
    native.set_size({"width": 760, "height": 20 * _CHART_ROWS - 15})
    return native
