"""One item in one period, solved exactly without a solver.

With a price λ on each unit of the need, every plan costs at least λ·need plus its lots' reduced costs. Sets of
lots are tried in the order of those, and the search ends where they alone exceed the best plan.
"""

from math import ceil, inf
from typing import NamedTuple

from supplier_desk.models.award.lots import Lot
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.award.tender import COST
from supplier_desk.tolerances import ROUNDING

_MOST_SETS = 3000


class Exact(NamedTuple):
    quantities: dict[Quote, float] | None
    """None if no plan exists."""
    cost: float


class _Option(NamedTuple):
    price: float
    start: float
    """The cost of the lot's least."""
    least: float
    room: float
    quote: Quote


class _TooMany(Exception):
    pass


def _supplier_counts(part: Part) -> tuple[float, float] | None:
    """The fewest and most suppliers, if those are all the limits of a part that this search can take."""
    tender = part.tender
    quotes = tender.quotes
    if (
        len(tender.needs) != 1
        or tender.aims != [COST]
        or tender.no_surplus
        or len({q.supplier for q in quotes}) < len(quotes)
    ):
        return None
    (slot,) = tender.needs
    if any(
        quote.pack > 1 or quote.holding or quote.slot != slot or quote.pack != tender.whole_units for quote in quotes
    ):
        return None
    if any(terms.has_thresholds for quote in quotes if (terms := tender.terms.get(quote.supplier))):
        return None
    fewest, most = 0.0, inf
    for limit in tender.limits:
        if not limit.counts_suppliers or limit.miss or not all(quote in limit.weights for quote in quotes):
            return None
        fewest, most = (max(fewest, limit.value), most) if limit.is_minimum else (fewest, min(most, limit.value))
    return fewest, most


def _option(quote: Quote, lot: Lot, fixed_cost: float) -> _Option:
    start = fixed_cost + quote.cost.of(lot.tier, lot.least)
    return _Option(quote.cost.each(lot.tier), start, lot.least, lot.useful - lot.least, quote)


def solve_small(part: Part) -> Exact | None:
    """None if the part is not of this kind, or has too many sets to try."""
    if (counts := _supplier_counts(part)) is None:
        return None
    tender, lots = part
    (need,) = (ceil(n.quantity - ROUNDING) if tender.whole_units else n.quantity for n in tender.needs.values())
    options = []
    for quote in tender.quotes:
        terms = tender.terms.get(quote.supplier)
        fixed_cost = terms.fixed_cost + terms.order_cost if terms else 0.0
        options += [_option(quote, lot, fixed_cost) for lot in lots[quote]]
    try:
        return _search(options, need, *counts)
    except _TooMany:
        return None


def _unit_value(options: list[_Option], need: float) -> float:
    """The mean price of the last lot that a greedy plan would take. Any λ is valid; this one is tight."""
    left, taken, value = need, set(), 0.0
    means = (((o.start + o.price * o.room) / min(need, o.least + o.room), at) for at, o in enumerate(options))
    for value, at in sorted(means):  # noqa: B007
        if options[at].quote not in taken:
            taken.add(options[at].quote)
            left -= options[at].least + options[at].room
            if left <= 0:
                break
    return value


def _search(options: list[_Option], need: float, fewest: float, most: float) -> Exact:
    value = _unit_value(options, need)
    reduced = [o.start - value * min(o.least, need) + min(0.0, (o.price - value) * o.room) for o in options]
    order = sorted(range(len(options)), key=reduced.__getitem__)
    gains = [0.0] * (len(order) + 1)
    """The most that the options from each place on could take off."""
    for place in reversed(range(len(order))):
        gains[place] = gains[place + 1] + min(0.0, reduced[order[place]])
    best_cost, best, tried = inf, list[_Option](), 0

    def extend(chosen: list[_Option], first: int, bound: float, reach: float) -> None:
        nonlocal best_cost, best, tried
        for place in range(first, len(order)):
            option, with_it = options[order[place]], bound + reduced[order[place]]
            if with_it + gains[place + 1] >= best_cost - ROUNDING:
                return
            if any(option.quote is other.quote for other in chosen):
                continue
            if (tried := tried + 1) > _MOST_SETS:
                raise _TooMany
            larger, covers = [*chosen, option], reach + option.least + option.room
            if (
                covers >= need - ROUNDING
                and len(larger) >= fewest
                and (cost := _filled(larger, need)[0]) < best_cost - ROUNDING
            ):
                best_cost, best = cost, larger
            if len(larger) < most:
                extend(larger, place + 1, with_it, covers)

    if most >= 1:
        extend([], 0, value * need, 0.0)
    return Exact(_filled(best, need)[1] if best else None, best_cost)


def _filled(chosen: list[_Option], need: float) -> tuple[float, dict[Quote, float]]:
    """Each gets its least, and the rest goes to the lowest prices."""
    left, cost, quantities = need - sum(option.least for option in chosen), 0.0, {}
    for option in sorted(chosen, key=lambda option: option.price):
        more = max(0.0, min(left, option.room))
        left, cost, quantities[option.quote] = (
            left - more,
            cost + option.start + option.price * more,
            option.least + more,
        )
    return cost, quantities
