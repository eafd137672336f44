"""A quick plan and a plain bound, to stand in for a part until the solver has something better."""

from collections import defaultdict
from math import inf

from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.tender import COVER, Quote, Slot


def greedy_quantities(part: Part) -> dict[Quote, float]:
    """For each need, largest first, the orders that cost least for a useful unit. It heeds capacities only."""
    tender, lots = part
    room = {limit.supplier_period: limit.value for limit in tender.limits if limit.supplier_period}
    quotes = _by_slot(part)
    bought: dict[Quote, float] = {}
    for slot, need in sorted(tender.needs.items(), key=lambda entry: -entry[1].quantity):
        left = need.quantity
        while left > 1e-9:
            best: tuple[float, Quote, float] | None = None
            for quote in (quote for quote in quotes[slot] if quote not in bought):
                free = quote.round_down(room.get((quote.supplier, quote.period), inf))
                for lot in (lot for lot in lots[quote] if lot.least <= free):
                    quantity = min(lot.useful, free, max(lot.least, quote.round_up(left)))
                    each = (lot.tier.goods(quantity) + quote.freight * quantity + quote.fixed_cost) / min(
                        quantity, left
                    )
                    if best is None or each < best[0]:
                        best = each, quote, quantity
            if best is None:
                break
            _, quote, bought[quote] = best
            left -= bought[quote]
            if (quote.supplier, quote.period) in room:
                room[quote.supplier, quote.period] -= bought[quote]
    return bought


def plain_bound(part: Part) -> float:
    """No plan is cheaper than all needs at their item's lowest unit price, with the largest discount."""
    tender, lots = part
    if COVER in tender.aims:
        return 0.0
    lowest: dict[str, float] = {}
    for quote in tender.quotes:
        terms = tender.terms.get(quote.supplier)
        kept = 1 - max((discount for _, discount in terms.discounts), default=0.0) if terms else 1.0
        price = min(lot.tier.goods(size) / size for lot in lots[quote] for size in (lot.least, lot.most))
        lowest[quote.offer.item] = min(lowest.get(quote.offer.item, inf), price * kept + quote.freight)
    return sum(need.quantity * lowest.get(item, 0.0) for (item, _), need in tender.needs.items())


def _by_slot(part: Part) -> dict[Slot, list[Quote]]:
    quotes = defaultdict(list)
    for quote in part.tender.quotes:
        quotes[quote.slot].append(quote)
    return quotes
