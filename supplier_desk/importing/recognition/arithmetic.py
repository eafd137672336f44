"""Which columns multiply to which: line totals say what is the price, and what the discount means."""

from collections.abc import Callable, Iterable, Sequence
from itertools import permutations

from supplier_desk.importing.layout import FRACTION, OFF_EACH, OFF_THE_LINE, PERCENT
from supplier_desk.importing.recognition.header import Header

_LEAST_SHARE = 0.7
"""Of the rows. Real files have slips, lump sums and subtotals."""
_MOST_ROWS = 60
Formula = Callable[..., float]
DISCOUNTS: dict[str, Formula] = {
    FRACTION: lambda quantity, price, discount: quantity * price * (1 - discount),
    PERCENT: lambda quantity, price, discount: quantity * price * (1 - discount / 100),
    OFF_THE_LINE: lambda quantity, price, discount: quantity * price - abs(discount),
    OFF_EACH: lambda quantity, price, discount: quantity * (price - abs(discount)),
}


def is_close(worked_out: float, stated: float) -> bool:
    """A price may be shown with fewer decimals than its total was worked out with."""
    return abs(abs(worked_out) - abs(stated)) <= 0.004 * abs(stated) + 0.011


def gives(header: Header, total: int, formula: Formula, *factors: int) -> bool:
    """Whether the formula gives the total from these columns. Only rows in which its last factor matters count."""
    columns = [header.figures(at)[:_MOST_ROWS] for at in (total, *factors)]
    rows = [row for row in zip(*columns, strict=True) if all(row)]
    fitting = sum(is_close(formula(*row[1:]), row[0] or 0.0) for row in rows)
    return bool(rows) and fitting >= _LEAST_SHARE * len(rows)


def multiplies(header: Header, quantity: int, price: int, total: int) -> bool:
    """Quantities of 1 prove nothing."""
    rows = zip(*(header.figures(at)[:_MOST_ROWS] for at in (quantity, price, total)), strict=True)
    proving = [
        (count, each, whole) for count, each, whole in rows if count and each and whole and 1 not in (count, each)
    ]
    fitting = sum(is_close(count * each, whole) for count, each, whole in proving)
    return len({quantity, price, total}) == 3 and bool(proving) and fitting >= _LEAST_SHARE * len(proving)


def products(header: Header, factors: Sequence[int], totals: Iterable[int]) -> list[tuple[int, int, int]]:
    """Each quantity, price and total among columns of unknown meaning. The quantity has the fewer decimals."""
    return [
        (quantity, price, total)
        for total in totals
        for quantity, price in permutations(factors, 2)
        if (has_decimals(header, quantity), quantity) < (has_decimals(header, price), price)
        and multiplies(header, quantity, price, total)
    ]


def has_decimals(header: Header, position: int) -> bool:
    return any(value % 1 for value in header.figures(position) if value)


def are_equal(header: Header, one: int, other: int) -> bool:
    pairs = zip(header.figures(one), header.figures(other), strict=True)
    return all(first == second for first, second in pairs if first and second)


def discount_kind(header: Header, quantity: int, price: int, discount: int, totals: Iterable[int]) -> str:
    """How the discount leads from the price to one of the totals, or ''."""
    for total in totals:
        for kind, formula in DISCOUNTS.items():
            is_needed = not gives(header, total, lambda count, each, _: count * each, quantity, price, discount)
            if is_needed and gives(header, total, formula, quantity, price, discount):
                return kind
    return ""


def is_less_a_discount(header: Header, quantity: int, price: int, total: int) -> bool:
    """Whether every total is quantity times price, less one and the same share."""
    rows = zip(*map(header.figures, (quantity, price, total)), strict=True)
    shares = [whole / (count * each) for count, each, whole in rows if count and each and whole]
    return bool(shares) and 0.5 < min(shares) <= max(shares) < min(1.0, min(shares) + 0.005)


def ignores_the_discount(header: Header, quantity: int, price: int, discount: int, total: int) -> bool:
    """Whether lines with a discount come to quantity times price as those without do, though tax be added to both."""
    if gives(header, total, lambda count, each, _: count * each, quantity, price, discount):
        return True
    rows = zip(*map(header.figures, (quantity, price, total, discount)), strict=True)
    shares = [(whole / (count * each), bool(off)) for count, each, whole, off in rows if count and each and whole]
    return len({is_off for _, is_off in shares}) == 2 and is_close(100 * min(shares)[0], 100 * max(shares)[0])
