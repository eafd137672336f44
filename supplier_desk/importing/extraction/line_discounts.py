"""Discounts that have no column, and are written in a line's text or just below it."""

from collections.abc import Mapping
from itertools import takewhile

from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.meanings.terms import amount_of, percentages_in
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, unaccented
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.numbers import possible_amounts
from supplier_desk.tables.problems import Severity
from supplier_desk.tolerances import A_CENT

_OF_A_LINE = "a line's discount"
_MOST_LINES, _ROWS_BELOW = 3000, 3


def find_line_discounts(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """Only those that the line's total bears out."""
    layout, indexes = sheet.layout, sheet.body.indexes
    positions = layout.product_positions()
    if not layout.is_one_quote or positions is None or layout.positions("discount") or sheet.line_discounts:
        return
    if len(indexes) > _MOST_LINES:
        return
    figures = [values[position].cells for position in positions]
    rates: list[Raw] = []
    totals = values[positions[2]].cells = list(figures[2])
    for row, (index, *cells) in enumerate(zip(indexes, *figures, strict=True)):
        quantity, price, total = map(amount_of, cells)
        if 0 < total < quantity * price - A_CENT:
            rates.append(_rate_near(sheet, index, quantity, price, total) or "")
        else:
            rates.append((rate := _rate_of_the_next_line(sheet, index, total)) or "")
            totals[row] = times(totals[row], 1 - rate)
    if found := [index for index, rate in zip(indexes, rates, strict=True) if rate]:
        sheet.line_discounts = rates
        sheet.say(Severity.NOTICE, f"A discount in the text gives the total of {sheet.lines(found)}.", found[0])


def _rate_near(sheet: Sheet, index: int, quantity: float, price: float, total: float) -> float:
    below = takewhile(sheet.body.skipped.__contains__, range(index + 1, index + 1 + _ROWS_BELOW))
    for row in (index, *below):
        text = " ".join(sheet.grid.texts(row))
        if not finder("terms", "discount").search(unaccented(text)):
            continue
        for rate in percentages_in(text):
            if abs(quantity * price * (1 - rate) - total) <= A_CENT * max(1.0, quantity):
                if row != index:
                    sheet.body.skipped[row] = _OF_A_LINE
                return rate
    return 0.0


def _rate_of_the_next_line(sheet: Sheet, index: int, total: float) -> float:
    """A line of its own that takes its percentage off this total, and not off the sum of several."""
    texts = sheet.grid.texts(index + 1)
    is_a_discount = finder("terms", "discount").search(unaccented(" ".join(texts)))
    if not is_a_discount or index + 1 not in sheet.body.skipped or len(sheet.body.indexes) < 2 or total <= 0:
        return 0.0
    amounts = [abs(amount) for text in texts if "%" not in text for amount in possible_amounts(text)]
    for rate in percentages_in(" ".join(texts)):
        if 0 < rate < 1 and any(abs(total * rate - amount) <= A_CENT for amount in amounts):
            sheet.body.skipped[index + 1] = _OF_A_LINE
            return rate
    return 0.0
