"""Listings on sheets, with formulas that are live and also hold their values."""

import re
from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs, xl_rowcol_to_cell

from supplier_desk.exhibits import Field, Listing, Style, Styled, Value
from supplier_desk.tables.schema import table_called
from supplier_desk.tables.workbook import Book

GREY = "#595959"
_FORMATS = {
    Style.TEXT: "General",
    Style.ROUGH: "#,##0.0",
    Style.MONEY: "#,##0.00",
    Style.PRICE: "#,##0.00##",
    Style.PERCENT: "0.00%",
}
_WIDEST = 70
_LINE_HEIGHT, _TALLEST = 15, 409


def number_format(style: Style, values: Sequence[Any]) -> str:
    if style is not Style.NUMBER:
        return _FORMATS[style]
    return "#,##0" if all(value == int(value) for value in values if isinstance(value, float)) else "#,##0.00##"


def _currency_format(field: Field) -> str:
    return f' "{field.currency}"' if field.currency and field.currency.isalpha() else ""


def column_widths(listing: Listing) -> list[int]:
    rows = [*listing.rows[:1000], *filter(None, [listing.totals()])]
    return [
        min(
            _WIDEST,
            max(
                10,
                min(len(field.label), 18) + 5,
                *(len(field.show(row[at]) + (field.currency or "")) + 4 for row in rows),
            ),
        )
        for at, field in enumerate(listing.fields)
    ]


def _lines(text: str, width: int) -> int:
    return max(1, ceil(len(text) * 1.08 / width))


def fit_height(sheet: Any, line: int, row: Sequence[Value], widths: Sequence[int]) -> None:
    """Not every spreadsheet makes room for wrapped text by itself."""
    texts = ((value, width) for value, width in zip(row, widths, strict=False) if isinstance(value, str))
    if (lines := max((_lines(text, width) for text, width in texts), default=1)) > 1:
        sheet.set_row(line, min(_TALLEST, _LINE_HEIGHT * lines))


class _Placed(NamedTuple):
    sheet: Any
    first: int
    length: int
    columns: dict[str, int]


class Tables:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._placed: dict[str, _Placed] = {}
        self._formulas: list[tuple[_Placed, int, int, str, float, Any]] = []

    def paragraph(self, sheet: Any, line: int, text: str, widths: Sequence[int], is_note: bool = False) -> None:
        look = self._book.style(text_wrap=True, valign="top", italic=is_note, font_color=GREY if is_note else "black")
        if len(widths) > 1:
            sheet.merge_range(line, 0, line, len(widths) - 1, "", look)
        sheet.write_string(line, 0, text, look)
        sheet.set_row(line, _LINE_HEIGHT * _lines(text, sum(widths)) + 2)

    def add_sheet(self, listing: Listing, introduction: str = "") -> None:
        # A sheet must not pass for an input table when the report is imported.
        title = re.sub(r"[\[\]:*?/\\']", " ", listing.title)[:28] + (" list" if table_called(listing.title) else "")
        taken = {sheet.name.casefold() for sheet in self._book.excel.worksheets()}
        names = (title if n == 1 else f"{title} {n}" for n in range(1, len(taken) + 2))
        sheet = self._book.sheet(next(name for name in names if name.casefold() not in taken))
        widths, top = column_widths(listing), int(bool(introduction))
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        if introduction:
            self.paragraph(sheet, 0, introduction, widths)
        end = self.add(sheet, top, listing, widths)
        sheet.autofilter(top, 0, top + len(listing.rows), len(widths) - 1)
        sheet.freeze_panes(top + 1, 1)
        sheet.repeat_rows(top)
        sheet.set_header("&L&B" + listing.title.replace("&", "&&"))
        if listing.note:
            self.paragraph(sheet, end + 1, listing.note, widths, is_note=True)

    def add(self, sheet: Any, top: int, listing: Listing, widths: Sequence[int]) -> int:
        """Returns the first row below the table."""
        book, fields = self._book, listing.fields
        placed = _Placed(sheet, top + 1, len(listing.rows), {field.label: at for at, field in enumerate(fields)})
        self._placed.setdefault(listing.title, placed)
        # The currency stands in the number format, so that the headings stay as scripts know them.
        formats = [
            number_format(field.style, [row[at] for row in listing.rows]) + _currency_format(field)
            for at, field in enumerate(fields)
        ]
        for at, field in enumerate(fields):
            sheet.write_string(top, at, field.label, book.heading_style(field.style is not Style.TEXT, indent=at > 0))
        sheet.set_row(top, _LINE_HEIGHT * max(_lines(f.label, w - 3) for f, w in zip(fields, widths, strict=False)) + 3)
        for line, row in enumerate(listing.rows, top + 1):
            fit_height(sheet, line, row, widths)
            for at, (field, cell) in enumerate(zip(fields, row, strict=True)):
                value, style = field.styled(cell)
                if isinstance(value, str):
                    place = (
                        {"align": "left", "indent": int(at > 0)} if field.style is Style.TEXT else {"align": "right"}
                    )
                    sheet.write_string(
                        line, at, value, book.style(text_wrap=len(value) > widths[at] - 4, valign="top", **place)
                    )
                elif value is not None:
                    look = book.style(
                        num_format=formats[at]
                        if style is field.style and (cell is value or field.currency)
                        else number_format(style, [value]),
                        valign="top",
                    )
                    sheet.write_number(line, at, value, look)
                    if formula := (cell.formula if isinstance(cell, Styled) else "") or field.formula:
                        self._formulas.append((placed, line, at, formula, value, look))
        end, totals = top + 1 + len(listing.rows), listing.totals() or []
        for at, total in enumerate(totals):
            look = book.style(bold=True, top=1, num_format=formats[at])
            if isinstance(total, int | float):
                sheet.write_formula(end, at, f"=SUBTOTAL(9,{xl_range(top + 1, at, end - 1, at)})", look, total)
            else:
                sheet.write_string(end, at, total or "", look)
        return end + bool(totals)

    def write_formulas(self) -> None:
        """Once every listing has its place. A formula that needs one which was left out stays a number."""
        for placed, line, at, template, value, look in self._formulas:
            parts = re.split(r"\{(.*?)\}", template)
            parts[1::2] = [self._reference(placed, line, at, name) for name in parts[1::2]]
            if all(parts[1::2]):
                placed.sheet.write_formula(line, at, "=" + "".join(parts).replace("+0", ""), look, value)

    def _reference(self, placed: _Placed, line: int, at: int, name: str) -> str:
        if name.startswith("@"):
            return str(xl_rowcol_to_cell(placed.first + int(name[1:]), at))
        title, _, label = name.rpartition(":")
        if not title:
            return str(xl_rowcol_to_cell(line, placed.columns[label])) if label in placed.columns else "0"
        other = self._placed.get(title)
        if not other or not other.length or label not in other.columns:
            return ""
        cells = xl_range_abs(other.first, other.columns[label], other.first + other.length - 1, other.columns[label])
        return str(cells) if other.sheet is placed.sheet else f"{quote_sheetname(other.sheet.name)}!{cells}"
