"""Rows of a quote or a tabulation that look like lump sums, and only add up the lines next to them."""

from collections.abc import Mapping, Sequence

from supplier_desk.importing.extraction.rows import TOTAL
from supplier_desk.importing.extraction.values import Values
from supplier_desk.importing.layout import LINE_TOTAL
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.problems import Severity
from supplier_desk.tolerances import A_CENT

_MOST_LINES = 2000
_Amounts = Sequence[Sequence[float]]
"""By row, what each bidder asks for it."""


def blank_summing_lines(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout, prices = sheet.layout, sheet.layout.positions("price")
    suppliers = 1 if layout.is_one_quote else len(layout.bidders)
    is_a_bill = bool(prices) and len(prices) == suppliers
    if not is_a_bill or sheet.grid.printed or layout.is_standard or len(sheet.body.indexes) > _MOST_LINES:
        return
    needs = layout.positions("demand.quantity")[:1]
    counts = list(map(amount_of, values[needs[0]].cells)) if needs else [1.0] * len(sheet.body.indexes)
    rows = zip(counts, *(values[at].cells for at in prices), strict=True)
    amounts = [[count * amount_of(cell) for cell in cells] for count, *cells in rows]
    last = len(amounts) - 1
    below = _sums_of_lines_above(amounts, counts)
    above = {last - row for row in _sums_of_lines_above(amounts[::-1], counts[::-1])}
    if sums := next((own for own in (below, above) if own and _are_proven(sheet, amounts, own)), None):
        for position in (*needs, *prices, *layout.positions(LINE_TOTAL)):
            values[position].cells = ["" if row in sums else cell for row, cell in enumerate(values[position].cells)]
        sheet.summing_rows = [sheet.body.indexes[row] for row in sorted(sums)]
        message = f"Not bought, as it only adds up other lines: {sheet.lines(sheet.summing_rows)}."
        sheet.say(Severity.NOTICE, message, sheet.summing_rows[0])


def _sums_of_lines_above(amounts: _Amounts, counts: Sequence[float]) -> set[int]:
    """Of two or more, since the last such sum."""
    sums, lines, running = set(), 0, [0.0] * len(amounts[0] if amounts else ())
    for row, own in enumerate(amounts):
        if counts[row] == 1 and lines > 1 and all(abs(a - b) < A_CENT for a, b in zip(own, running, strict=True)):
            sums.add(row)
            lines, running = 0, [0.0] * len(own)
        elif any(own):
            lines, running = lines + 1, [a + b for a, b in zip(own, running, strict=True)]
    return sums


def _are_proven(sheet: Sheet, amounts: _Amounts, sums: set[int]) -> bool:
    """One amount may equal two others by chance. Several do not, nor does the sheet's total then leave it out."""
    if sum(bool(amount) for row in sums for amount in amounts[row]) > 1:
        return len({amount for row in sums for amount in amounts[row] if amount}) > 1
    counted = sum(own[0] for row, own in enumerate(amounts) if row not in sums)
    stated = (cell for index, why in sheet.body.skipped.items() if why == TOTAL for cell in sheet.grid.filled(index))
    return any(abs((figure(cell) or 0.0) - counted) < A_CENT for cell in stated)
