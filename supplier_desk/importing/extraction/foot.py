"""Amounts in a quote's foot that are neither a sum, a tax nor a term that was read, such as "Packing 8.00"."""

from collections.abc import Container

from supplier_desk.importing.extraction.rows import TOTAL
from supplier_desk.importing.layout import LINE_TOTAL
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, unaccented
from supplier_desk.tables.numbers import possible_amounts
from supplier_desk.tolerances import A_CENT

_LEAST_SHARE = 0.01
"""Of the sum. Less is rounding or a stamp."""
_MOST_ROWS = 8


def doubt_the_foot(sheet: Sheet, rows_of_terms: Container[int]) -> None:
    """From the first sum below the lines to the last, or in the row after a lone one."""
    totals = sheet.layout.positions(LINE_TOTAL)
    if not (sheet.layout.is_one_quote and totals and sheet.body.indexes):
        return
    last_line = sheet.body.indexes[-1]
    below = [index for index in sorted(sheet.body.skipped) if index > last_line][:_MOST_ROWS]
    amounts = {index: min(possible_amounts(sheet.grid.texts(index)[totals[0]]), default=0.0) for index in below}
    sums = [index for index in below if sheet.body.skipped[index] == TOTAL and amounts[index]]
    if not sums:
        return
    if not sheet.grid.printed:  # a document's proof says so
        _doubt_a_multiple(sheet, sums[-1], amounts[sums[-1]])
    foot = [index for index in below if sums[0] < index <= max(sums[-1], sums[0] + 1)]
    open_ones = [
        index
        for index in foot
        if index not in rows_of_terms and _is_a_charge(sheet.grid.texts(index)[: totals[0]])
        if amounts[index] >= _LEAST_SHARE * amounts[sums[0]] and amounts[index] not in map(amounts.get, sums)
    ]
    if open_ones:
        texts = (" ".join(filter(None, sheet.grid.texts(index))) for index in open_ones)
        sheet.warn_of_unused(texts, open_ones[0], is_open=True)


def _doubt_a_multiple(sheet: Sheet, index: int, total: float) -> None:
    """ "Total for 3 rooms", below the lines for one."""
    lines = sum(figure(text) or 0.0 for text in sheet.texts(LINE_TOTAL))
    times = round(total / lines) if lines > 0 else 0
    if times > 1 and abs(times * lines - total) < A_CENT:
        message = f"The total is {times} times the lines' sum. Do you need {times} times their quantities?"
        sheet.warn(f"{message} If so, change Demand.", index, is_open=True)


def _is_a_charge(texts: list[str]) -> bool:
    """By the label next to the amount. One with a rate is more likely a local tax."""
    label = next((text for text in reversed(texts) if any(map(str.isalpha, text))), "")
    is_settled = finder("terms", "tax", "with_tax", "without_tax", "payment").search(unaccented(label))
    is_a_sum = is_a_total(label) or weigh(label).concepts & {"tax", "total", "net", "payment", "discount"}
    return bool(label) and not (is_settled or is_a_sum or "%" in "".join(texts))
