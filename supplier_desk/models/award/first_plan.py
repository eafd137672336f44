"""A quick plan and a plain bound, to stand in for a part until the solver has something better."""

from collections import defaultdict
from collections.abc import Iterable
from math import inf

from supplier_desk.models.award.lots import Lots
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.quotes import Quote, Slot
from supplier_desk.models.award.tender import COVER
from supplier_desk.tables.discounts import most_discount
from supplier_desk.tolerances import ROUNDING


def greedy_quantities(part: Part) -> dict[Quote, float]:
    """For each need, largest first, the orders that cost least for a useful unit. It heeds capacities only."""
    tender, lots = part
    room = {limit.supplier_period: limit.value for limit in tender.limits if limit.is_capacity}
    quotes = _by_slot(part)
    bought: dict[Quote, float] = {}
    for slot, need in sorted(tender.needs.items(), key=lambda entry: -entry[1].quantity):
        left = need.quantity
        while left > ROUNDING:
            best: tuple[float, Quote, float] | None = None
            for quote in quotes[slot]:
                if quote in bought:
                    continue
                free = quote.round_down(room.get((quote.supplier, quote.period), inf))
                for lot in lots[quote]:
                    if lot.least > free:
                        continue
                    quantity = min(lot.useful, free, max(lot.least, quote.round_up(left)))
                    each = quote.cost.of(lot.tier, quantity) / min(quantity, left)
                    if best is None or each < best[0]:
                        best = each, quote, quantity
            if best is None:
                break
            _, quote, bought[quote] = best
            left -= bought[quote]
            if (quote.supplier, quote.period) in room:
                room[quote.supplier, quote.period] -= bought[quote]
        if left < 0:
            _cut_back(bought, quotes[slot], lots, -left)
    return bought


def _cut_back(bought: dict[Quote, float], quotes: Iterable[Quote], lots: Lots, surplus: float) -> None:
    """A last order that had to be large may leave earlier ones with nothing to do."""
    for quote in quotes:
        if quote not in bought:
            continue
        least = max(lot.least for lot in lots[quote] if lot.least <= bought[quote] + ROUNDING)
        if bought[quote] <= surplus + ROUNDING:
            surplus -= bought.pop(quote)
        else:
            less = min(quote.round_down(surplus), bought[quote] - least)
            bought[quote], surplus = bought[quote] - less, surplus - less


def plain_bound(part: Part) -> float:
    """No plan is cheaper than all needs at their item's lowest unit price, with the largest discount."""
    tender, lots = part
    if COVER in tender.aims:
        return 0.0
    lowest: dict[str, float] = {}
    suppliers = {quote.supplier for quote in tender.quotes} & tender.terms.keys()
    given = {supplier: most_discount(tender.terms[supplier].discounts) for supplier in suppliers}
    for quote in tender.quotes:
        kept = quote.cost.goods - given.get(quote.supplier, 0.0)
        price = min(lot.tier.goods(size) / size for lot in lots[quote] for size in (lot.least, lot.most))
        lowest[quote.offer.item] = min(lowest.get(quote.offer.item, inf), price * kept + quote.cost.unit)
    return sum(need.quantity * lowest.get(item, 0.0) for (item, _), need in tender.needs.items())


def _by_slot(part: Part) -> dict[Slot, list[Quote]]:
    quotes = defaultdict(list)
    for quote in part.tender.quotes:
        quotes[quote.slot].append(quote)
    return quotes
