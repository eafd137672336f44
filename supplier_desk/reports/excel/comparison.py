"""The comparison as a sheet that calculates: change a price or a quantity, and the totals and the lowest follow."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from supplier_desk.analysis.comparing.comparison import LOWEST, NO_BID, REFERENCES, Quote
from supplier_desk.analysis.comparing.sheet import (
    COMPARISON,
    DISTANCE,
    LINES,
    TOTAL,
    Sum,
    comparison_note,
    reference_total,
    sums_of,
)
from supplier_desk.exhibits import Field, Style, Value
from supplier_desk.reports.description import Report
from supplier_desk.reports.excel.tables import GREY, Tables, fit_height, number_format
from supplier_desk.tables.workbook import Book

_WHAT = {"Item": 14, "Description": 30, "Category": 14, "Quantity": 11, "Unit": 8}
_CATEGORY, _QUANTITY = 2, 3
_FIRST_ROW = 2
_WIDTHS = (11, 15)
"""Of a unit price and its total."""
_PAIRS_ON_A_PAGE = 4
_RULE: dict[str, Any] = {"left": 1, "left_color": "#BFC7D2"}
_MOST_ARGUMENTS = 255
"""Of a function in Excel."""


def add_comparison(book: Book, tables: Tables, report: Report) -> None:
    _Sheet(book, report).write(tables)


class _Sheet:
    def __init__(self, book: Book, report: Report) -> None:
        self._book, self._comparison, self._awards = book, report.comparison, report.awards
        self._sheet = book.sheet(COMPARISON)
        self._sheet.set_header("&L&B" + (report.tender or COMPARISON).replace("&", "&&")[:200])
        references, ranking = report.comparison.references, report.comparison.bids.ranking
        prices = range(len(_WHAT), len(_WHAT) + 2 * (len(references) + len(ranking)), 2)
        self._references = dict(zip(references, prices, strict=False))
        self._suppliers = dict(zip((bidder.supplier for bidder in ranking), prices[len(references) :], strict=True))
        """The column of each one's unit prices. Its totals are in the next."""
        self._lowest = prices.stop
        self._rows = {item: line for line, item in enumerate(report.comparison.items, _FIRST_ROW)}
        self._end = _FIRST_ROW + len(self._rows)

    def write(self, tables: Tables) -> None:
        widths = self._headings()
        for item, line in self._rows.items():
            self._item(item, line)
        sums = sums_of(self._comparison)
        for line, one in enumerate(sums, self._end):
            self._sum(one, line, sums)
        note = comparison_note(self._comparison).replace("– no bid", "").replace("   .", ".")
        tables.paragraph(self._sheet, self._end + len(sums) + 1, note, widths[: len(_WHAT) + 4], is_note=True)
        self._mark_the_lowest()
        self._set_up_printing()

    def _headings(self) -> list[int]:
        sheet, data, book = self._sheet, self._comparison.data, self._book
        names = {at: REFERENCES[column] for column, at in self._references.items()}
        names |= {at: data.supplier_name(supplier) for supplier, at in self._suppliers.items()}
        labels = [*_WHAT, *["Unit price", "Total"] * len(names), "Lowest"]
        widths = [*_WHAT.values(), *_WIDTHS * len(names), _WIDTHS[1]]
        blank = {
            "Description": not data.descriptions,
            "Category": "category" not in data.project["items"].filled_columns(),
        }
        for at, (label, width) in enumerate(zip(labels, widths, strict=True)):
            sheet.set_column(at, at, width, None, {"hidden": blank.get(label, False)})
            sheet.write_blank(0, at, None, book.heading_style())
            sheet.write_string(1, at, label, book.heading_style(numeric=at == _QUANTITY or at >= len(_WHAT)))
        for at, name in names.items():
            sheet.merge_range(0, at, 0, at + 1, "", book.heading_style(numeric=True))
            sheet.write_string(0, at, name, book.heading_style(numeric=True))
        sheet.set_row(0, 15 * max((ceil(len(name) * 1.15 / sum(_WIDTHS)) for name in names.values()), default=1) + 2)
        sheet.freeze_panes(_FIRST_ROW, len(_WHAT))
        return [0 if blank.get(label) else width for label, width in zip(labels, widths, strict=True)]

    def _number(self, style: Style, mark: str = "", /, **look: Any) -> Any:
        shown = number_format(style, [])
        return self._book.style(num_format=f'"{mark} "{shown}' if mark else shown, valign="top", **look)

    def _item(self, item: str, line: int) -> None:
        comparison, sheet, data = self._comparison, self._sheet, self._comparison.data
        need, record, text = (
            comparison.bids.needs[item],
            data.items[item],
            self._book.style(text_wrap=True, valign="top"),
        )
        what = (record.text("item"), data.descriptions.get(item), record.text("category"), None, data.unit(item))
        fit_height(sheet, line, what, list(_WHAT.values()))
        for at, value in enumerate(what):
            if value:
                sheet.write_string(line, at, value, text)
        counted = self._book.style(num_format=number_format(Style.NUMBER, [need]), valign="top")
        sheet.write_number(line, _QUANTITY, need, counted)
        quantity = xl_rowcol_to_cell(line, _QUANTITY, col_abs=True)
        for column, at in self._references.items():
            if (total := reference_total(comparison, item, column)) is not None:
                self._pair(line, at, record.number(column), quantity, total, "")
        quotes = comparison.row(item)
        for supplier, at in self._suppliers.items():
            self._quote(line, at, quotes.get(supplier, Quote()), (item, supplier) in self._awards, need, quantity)
        rivals = {
            at: quotes[s].bid for s, at in self._suppliers.items() if s in quotes and s not in comparison.not_qualified
        }
        totals = {xl_rowcol_to_cell(line, at + 1): bid.total for at, bid in rivals.items() if bid}
        if totals:
            # Brackets make the cells one argument, of which a function takes only 255.
            cells = ",".join(totals) if len(totals) < _MOST_ARGUMENTS else f"({','.join(totals)})"
            sheet.write_formula(
                line, self._lowest, f"=MIN({cells})", self._number(Style.MONEY, **_RULE), min(totals.values())
            )

    def _quote(self, line: int, at: int, quote: Quote, is_awarded: bool, need: float, quantity: str) -> None:
        if not quote.bid:
            self._sheet.write_blank(line, at, None, self._book.style(**_RULE))
            look = self._book.style(align="right", valign="top", font_color=GREY, italic=quote.absence != NO_BID)
            self._sheet.write_string(line, at + 1, quote.absence, look)
            return
        ordered = quantity if quote.bid.quantity == need else f"MAX({quantity},{quote.bid.quantity!r})"
        mark = quote.marks(is_awarded).replace(LOWEST, "")
        self._pair(line, at, quote.bid.unit_price, ordered, quote.bid.total, mark)

    def _pair(self, line: int, at: int, price: float, quantity: str, total: float, mark: str) -> None:
        self._sheet.write_number(line, at, price, self._number(Style.PRICE, mark, **_RULE))
        formula = f"={quantity}*{xl_rowcol_to_cell(line, at)}"
        self._sheet.write_formula(line, at + 1, formula, self._number(Style.MONEY), total)

    def _sum(self, one: Sum, line: int, sums: Sequence[Sum]) -> None:
        look: dict[str, Any] = {
            "bold": one.label in (TOTAL, "Rank"),
            "bg_color": "#E1E7EF" if one.label == TOTAL else "#F2F5F9",
        }
        for at in range(self._lowest + 1):
            self._sheet.write_blank(line, at, None, self._book.style(**look))
        self._sheet.write_string(line, 0, one.label, self._book.style(**look))
        figures: dict[int, Value] = {at + 1: one.references.get(column) for column, at in self._references.items()}
        figures |= {at + 1: one.bidders.get(supplier) for supplier, at in self._suppliers.items()}
        for at, figure in figures.items():
            value, style = Field("", Style.MONEY).styled(figure)
            if isinstance(value, str):
                self._sheet.write_string(line, at, value, self._book.style(align="right", **look))
            elif value is not None and (formula := self._formula(one, line, at, sums)):
                self._sheet.write_formula(line, at, formula, self._number(style, **look), value)
            elif value is not None:
                self._sheet.write_number(line, at, value, self._number(style, **look))

    def _formula(self, one: Sum, line: int, at: int, sums: Sequence[Sum]) -> str:
        lines = {other.label: number for number, other in enumerate(sums, self._end)}
        totals = xl_range(_FIRST_ROW, at, self._end - 1, at)
        if len(one.items) == len(self._rows):
            return f"=SUM({totals})"
        if one.items:
            # SUMIF would read a name such as "<5" or "A*" as a condition.
            names = xl_range(_FIRST_ROW, _CATEGORY, self._end - 1, _CATEGORY)
            return f"=SUMPRODUCT(--(UPPER({names})=UPPER({xl_rowcol_to_cell(line, 0)})),{totals})"
        if one.label == TOTAL:
            return f"=SUM({xl_range(lines[LINES], at, line - 1, at)})"
        if one.label == DISTANCE:
            first = xl_rowcol_to_cell(lines[TOTAL], next(iter(self._suppliers.values())) + 1, col_abs=True)
            return f"={xl_rowcol_to_cell(lines[TOTAL], at)}/{first}-1"
        return ""

    def _mark_the_lowest(self) -> None:
        shown = f'"{LOWEST} "{number_format(Style.MONEY, [])}'
        look = self._book.excel.add_format({"bold": True, "bg_color": "#DDF0E4", "num_format": shown})
        lowest = xl_rowcol_to_cell(_FIRST_ROW, self._lowest, col_abs=True)
        for supplier, at in self._suppliers.items():
            total = xl_rowcol_to_cell(_FIRST_ROW, at + 1)
            rule = {"type": "formula", "criteria": f"=AND(ISNUMBER({total}),{total}={lowest})", "format": look}
            if supplier not in self._comparison.not_qualified:
                self._sheet.conditional_format(_FIRST_ROW, at + 1, self._end - 1, at + 1, rule)

    def _set_up_printing(self) -> None:
        """Four bidders to a page, each page with the items and the headings."""
        sheet, starts = self._sheet, [*self._references.values(), *self._suppliers.values()]
        sheet.repeat_rows(0, 1)
        sheet.repeat_columns(0, len(_WHAT) - 1)
        sheet.set_margins(0.4, 0.4, 0.7, 0.7)
        if len(starts) > _PAIRS_ON_A_PAGE:
            sheet.set_print_scale(60)
            sheet.set_v_pagebreaks(starts[_PAIRS_ON_A_PAGE::_PAIRS_ON_A_PAGE])
