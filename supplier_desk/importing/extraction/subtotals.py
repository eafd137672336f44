"""Subtotals among order lines, under any label or none. They have no date, and add up the lines next to them."""

from collections.abc import Sequence
from itertools import accumulate

from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.sheets import Block, Sheet

_NEARLY_ALL = 0.9


def subtotals_in(sheet: Sheet, block: Block) -> set[int]:
    """A date may also be written once for several lines, so nearly all rows without one must add up."""
    dates = sheet.layout.positions("order_date", "delivery_date", "due_date")
    if not dates:
        return set()
    cells = sheet.grid.columns[dates[0]]
    words = {cell for cell in texts_in(cells) if not any(map(str.isdigit, cell))}
    undated = {row for row, line in enumerate(block.lines) if cells[line - sheet.grid.first_line] in words}
    if not undated or len(undated) == len(block.lines):
        return set()
    cents = [round(100 * amount_of(cell)) for cell in block.columns["value"]]
    undated = {row for row in undated if cents[row]}
    last = len(cents) - 1
    below = _sums_of_rows_above(cents, undated)
    above = {last - row: count for row, count in _sums_of_rows_above(cents[::-1], {last - r for r in undated}).items()}
    sums = max(below, above, key=len)
    if len(sums) < _NEARLY_ALL * len(undated):
        return set()
    # One line beside another of the same amount proves nothing, unless it is labelled as in "Acme (1)".
    labels = (sheet.grid.texts(block.lines[row] - sheet.grid.first_line)[0] for row in sums)
    is_proven = max(sums.values(), default=0) > 1 or all(label.endswith("(1)") for label in labels)
    return set(sums) if is_proven else set()


def _sums_of_rows_above(cents: Sequence[int], candidates: set[int]) -> dict[int, int]:
    """The candidates that add up the lines since an earlier one, or since the start, with the number of those lines."""
    running = list(accumulate(0 if row in candidates else amount for row, amount in enumerate(cents)))
    starts, found = {0: 0}, {}
    for number, row in enumerate(sorted(candidates)):
        lines_so_far = row - number
        if (start := starts.get(running[row] - cents[row])) is not None:
            found[row] = lines_so_far - start
        starts[running[row]] = lines_so_far
    return found
