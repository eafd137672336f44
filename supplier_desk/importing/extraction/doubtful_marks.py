"""The decimal mark of amounts such as 1.250, where their column does not prove it or contradicts itself."""

import re
from math import log
from statistics import median

from supplier_desk.importing.meanings.measures import as_plain_money
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.numbers import is_ambiguous, read_number, split_currency

_ENOUGH_AMOUNTS = 30


def example_of_mixed_grouping(cells: set[Raw]) -> str:
    """Where 3,700,000 stands beside 1.899.920 and no figure has cents, neither mark is a decimal one."""
    marked = sorted(cell for cell in cells if isinstance(cell, str) and re.search(r"\d[.,]\d", cell))
    are_grouped = all(re.fullmatch(r"\D*[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*\D*", text) for text in marked)
    return marked[0] if marked and are_grouped else ""


def usual_size(cells: set[Raw]) -> float:
    """Of the amounts that can be read in one way only, if there are many."""
    plain_ones = [cell for cell in cells if not (isinstance(cell, str) and is_ambiguous(split_currency(cell)[0]))]
    sizes = [abs(size) for cell in plain_ones if (size := figure(cell) or figure(cell, ","))]
    return median(sizes) if len(sizes) >= _ENOUGH_AMOUNTS else 0.0


def mark_by_size(text: str, usual: float) -> str | None:
    """The decimal mark under which a doubtful amount is nearer the usual size."""
    if not usual or not is_ambiguous(amount := split_currency(text)[0]):
        return None
    return min(".,", key=lambda mark: abs(log(abs(read_number(amount, mark) or usual) / usual)))


def mark_of_round_sums(cells: set[Raw]) -> str | None:
    """$4,000, $2,500 and Rs. 1,396/- are thousands."""
    amounts = [split_currency(as_plain_money(cell)) for cell in cells if isinstance(cell, str)]
    open_ones = [(amount, currency) for amount, currency in amounts if is_ambiguous(amount)]
    groupings = {amount[-4] for amount, _ in open_ones}
    ending = "0" if len(open_ones) > 2 else "00"
    are_round = all(currency and amount.endswith(ending) for amount, currency in open_ones)
    if len(groupings) == 1 and (are_round or any(str(cell).endswith("/-") for cell in cells)):
        return "." if groupings == {","} else ","
    return None
