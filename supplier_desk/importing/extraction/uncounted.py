"""Lines of a quote that its own total leaves out: options, alternatives, and the parts of a kit."""

from collections.abc import Iterator, Mapping
from math import fsum

from supplier_desk import wording
from supplier_desk.importing.extraction.rows import TOTAL
from supplier_desk.importing.extraction.values import Values
from supplier_desk.importing.layout import LINE_NUMBER, LINE_TOTAL
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.meanings.vocabulary import hints_at, is_a_total, is_only_total, says
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, unaccented
from supplier_desk.tables.problems import Severity
from supplier_desk.tolerances import A_CENT

_MOST_LINES = 500


def blank_uncounted_lines(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """They stay as offers, and are not bought."""
    layout, indexes = sheet.layout, sheet.body.indexes
    totals, needs = layout.positions(LINE_TOTAL), layout.positions("demand.quantity")
    if not (layout.is_one_quote and totals and needs) or len(indexes) > _MOST_LINES:
        return
    amounts = [abs(amount_of(cell)) for cell in values[totals[0]].cells]
    sums = _stated_sums(sheet, totals[0])
    whole = fsum(amounts)
    _doubt_options(sheet, sums, whole)
    # Subtotals that add up to the whole, or any sum as large, leave nothing out.
    if not sums or max(sums.values()) > whole - A_CENT or abs(fsum(sums.values()) - whole) < A_CENT:
        return
    for rows in _ways_to_leave_out(sheet, sums):
        counted = whole - fsum(amounts[row] for row in rows)
        if counted < whole and abs(counted - max(sums.values())) < A_CENT:
            cells = values[needs[0]].cells
            values[needs[0]].cells = ["" if row in rows else cell for row, cell in enumerate(cells)]
            left_out = sheet.uncounted = [indexes[row] for row in sorted(rows)]
            message = (
                f"The total of {wording.number(counted)} leaves out {sheet.lines(left_out)}, so that is not bought. "
                "To buy such a line, add it to Demand."
            )
            sheet.say(Severity.WARNING, message, left_out[0], needs[0])
            return


def _doubt_options(sheet: Sheet, sums: Mapping[int, float], whole: float) -> None:
    """Several options, each with its own total and none over all, are likely a choice."""
    options = [index for index in sums if says(" ".join(sheet.grid.texts(index)), "alternative")]
    if len(options) > 1 and max(sums.values()) < whole - A_CENT:
        message = "Is only one of these options to be bought? All were counted. Take the others out of Demand."
        sheet.warn(message, min(options), is_open=True)


def _stated_sums(sheet: Sheet, position: int) -> dict[int, float]:
    """By row, without tax and what includes it."""
    rows = (index for index, reason in sheet.body.skipped.items() if reason == TOTAL)
    labels = {index: " ".join(sheet.grid.texts(index)[:position]).strip() for index in rows}
    mark = Header(sheet.grid, sheet.layout.heading_row).mark
    taxed = finder("terms", "tax", "with_tax", "gross")
    plain = [index for index, label in labels.items() if is_a_total(label) and not taxed.search(unaccented(label))]
    return {index: amount for index in plain if (amount := figure(sheet.grid.get(index, position), mark))}


def _ways_to_leave_out(sheet: Sheet, sums: Mapping[int, float]) -> Iterator[set[int]]:
    indexes = sheet.body.indexes
    yield {
        row
        for row, index in enumerate(indexes)
        if hints_at(" ".join(sheet.grid.texts(index)), "optional", "alternative")
    }
    numbers = sheet.texts(LINE_NUMBER, "item")
    parents = {number.rpartition(".")[0] for number in numbers} & set(numbers) - {""}
    yield {row for row, number in enumerate(numbers) if number.rpartition(".")[0] in parents}
    last = max(sums)
    if (
        len(sums) == 1
        and any(map(is_only_total, labels := sheet.grid.texts(last)))
        and "sub" not in "".join(labels).lower()
    ):
        yield {row for row, index in enumerate(indexes) if index > last}
