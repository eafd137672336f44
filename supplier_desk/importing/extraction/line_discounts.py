"""Discounts that have no column, and are written in a line's text or just below it."""

from collections.abc import Mapping
from itertools import takewhile

from supplier_desk.importing.extraction.values import Values
from supplier_desk.importing.layout import LINE_TOTAL
from supplier_desk.importing.meanings.terms import PERCENTAGE, amount_of
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, unaccented
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.problems import Severity
from supplier_desk.tolerances import A_CENT

_OF_A_LINE = "a line's discount"
_MOST_LINES, _ROWS_BELOW = 3000, 3


def find_line_discounts(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """Only those that the line's total bears out."""
    layout, indexes = sheet.layout, sheet.body.indexes
    figures = [values[at].cells for name in ("demand.quantity", "price", LINE_TOTAL) for at in layout.positions(name)]
    has_discounts = layout.positions("discount") or sheet.line_discounts
    if not layout.is_one_quote or has_discounts or len(figures) != 3 or len(indexes) > _MOST_LINES:
        return
    rates: list[Raw] = [
        _rate_near(sheet, index, *map(amount_of, cells)) or "" for index, *cells in zip(indexes, *figures, strict=True)
    ]
    if found := [index for index, rate in zip(indexes, rates, strict=True) if rate]:
        sheet.line_discounts = rates
        sheet.say(Severity.NOTICE, f"A discount in the text gives the total of {sheet.lines(found)}.", found[0])


def _rate_near(sheet: Sheet, index: int, quantity: float, price: float, total: float) -> float:
    if not 0 < total < quantity * price - A_CENT:
        return 0.0
    below = takewhile(sheet.body.skipped.__contains__, range(index + 1, index + 1 + _ROWS_BELOW))
    for row in (index, *below):
        text = " ".join(sheet.grid.texts(row))
        if not finder("terms", "discount").search(unaccented(text)):
            continue
        for percent in PERCENTAGE.findall(text):
            rate = round(float(percent.replace(",", ".")) / 100, 12)
            if abs(quantity * price * (1 - rate) - total) <= A_CENT * max(1.0, quantity):
                if row != index:
                    sheet.body.skipped[row] = _OF_A_LINE
                return rate
    return 0.0
