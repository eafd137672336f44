"""The quantities worth considering for each quote.

Tight ranges are what makes the model quick to solve. Any plan can be cut back to these ranges without breaking a
limit or costing more, so the best plan within them is the best of all.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote, Tier
from supplier_desk.models.award.tender import Tender
from supplier_desk.tables.discounts import most_discount
from supplier_desk.tolerances import ROUNDING

_BELOW_A_BREAK = 1e-5


class Lot(NamedTuple):
    """An order at one price tier: `least` units, up to `useful` to meet needs, and up to `most` for other reasons."""

    tier: Tier
    least: float
    useful: float
    most: float


Lots = Mapping[Quote, Sequence[Lot]]


def lots_for(tender: Tender) -> dict[Quote, list[Lot]]:
    ranges = _ranges(tender)
    allowances = _spend_worth_adding(tender)

    def lots_up_to(quote: Quote, reach: float) -> list[Lot]:
        return _lots(quote, *ranges[quote], reach, allowances.get(quote.supplier, 0.0))

    lots = {quote: lots_up_to(quote, quote.useful) for quote in tender.quotes}
    reach: dict[Quote, float] = {}
    if not tender.no_surplus:
        for limit in tender.limits:
            if limit.calls_for_surplus:
                for quote, wanted in _reaches(limit, lots).items():
                    reach[quote] = max(wanted, reach.get(quote, quote.useful))
    return lots | {quote: lots_up_to(quote, wanted) for quote, wanted in reach.items() if wanted > quote.useful}


def _most(lots: Sequence[Lot]) -> float:
    return lots[-1].most if lots else 0.0


def _ranges(tender: Tender) -> dict[Quote, tuple[float, float]]:
    """Each quote's least and most, narrowed by the limits that say something about it alone."""
    least: dict[Quote, float] = defaultdict(float)
    most: dict[Quote, float] = {}
    if tender.no_surplus:
        most = {quote: quote.useful for quote in tender.quotes}
    for limit in tender.limits:
        if limit.miss or limit.divisor:
            continue
        if limit.is_least_order and len(limit.weights) == 1:
            (quote,) = limit.weights
            least[quote] = max(least[quote], limit.value * limit.scale)
        if limit.adds_units and not limit.is_minimum and set(limit.weights.values()) == {1}:
            allowance = limit.allowance
            most.update({quote: allowance for quote in limit.weights if allowance < most.get(quote, inf)})
    return {q: (max(q.least, least.get(q, 0)), min(q.capacity, most.get(q, inf))) for q in tender.quotes}


def _spend_worth_adding(tender: Tender) -> dict[str, float]:
    """By supplier: beyond this, goods bought only to reach a discount or free freight cost more than that gives."""
    lightest: dict[str, float] = {}
    tempting = {supplier: terms for supplier, terms in tender.terms.items() if terms.has_thresholds}
    if tempting:
        for quote in tender.quotes:
            lightest[quote.supplier] = min(quote.cost.goods, lightest.get(quote.supplier, inf))
    allowances = {}
    for supplier in tempting.keys() & lightest.keys():
        terms = tempting[supplier]
        waived = [cost for cost in terms.order_costs if cost.waived_from < inf]
        gain = sum(max(start * rate for start, rate in discount.all_steps) for discount in terms.discounts)
        gain += sum(cost.amount for cost in waived)
        starts = [start for discount in terms.discounts for start, _ in discount.all_steps]
        highest = max([*starts, *(cost.waived_from for cost in waived)])
        allowances[supplier] = min(highest, gain / (lightest[supplier] - most_discount(terms.discounts)))
    return allowances


def _only_lot(quote: Quote, least: float, capacity: float, reach: float) -> list[Lot]:
    """The same as `_lots` gives for one price and no threshold in sight, in a third of the time."""
    low, high = quote.round_up(least), quote.round_down(capacity)
    useful = max(low, min(high, quote.round_up(reach)))
    return [Lot(quote.tiers[0], low, useful, useful)] if low <= high + ROUNDING else []


def _lots(quote: Quote, least: float, capacity: float, reach: float, allowance: float) -> list[Lot]:
    if len(quote.tiers) == 1 and not allowance and 0 < reach == quote.useful:
        return _only_lot(quote, least, capacity, reach)
    lots = []
    enough = 0.0 if not reach else None
    """The goods cost of the cheapest order so far that is as large as can be of use."""
    for tier, following in zip(quote.tiers, [*quote.tiers[1:], None], strict=True):
        low, high = quote.round_up(max(least, tier.start)), quote.round_down(capacity)
        if following:
            last = quote.round_up(following.start) - quote.pack
            # Any amount up to a break is allowed. At the break itself, the old price must not be the lower one.
            if not quote.pack and following.goods(last) != tier.goods(last):
                last -= _BELOW_A_BREAK
            high = min(high, last)
        if low > high + ROUNDING or (enough is not None and tier.goods(low) >= enough + allowance):
            continue
        useful, most = (min(high, max(low, quote.round_up(wanted))) for wanted in (quote.useful, reach))
        if most >= reach - ROUNDING:
            enough = min(tier.goods(most), inf if enough is None else enough)
        if allowance and tier.price:
            most = min(high, quote.round_up(most + allowance / tier.price))
        lots.append(Lot(tier, low, max(low, useful), max(low, most)))
    return lots


def _reaches(limit: Limit, lots: Lots) -> dict[Quote, float]:
    """For each quote that helps to reach a minimum, a quantity at which it does so whatever the others do."""
    helpers = {quote: -term for quote, term in limit.terms.items() if term < 0}
    if limit.counts_suppliers:
        return {}  # an item that is not needed is never ordered to count a supplier
    # Only a total can have quotes that count against it, by a negative figure.
    wanted = sum(term * _most(lots[quote]) for quote, term in limit.terms.items() if term > 0) - limit.allowance
    reaches = {}
    for quote, gain in helpers.items():
        if rates := limit.measure.rates(quote):
            gain *= min(filter(None, map(rates.each, quote.tiers)), default=0.0)
        if gain > 0 and wanted > 0:
            reaches[quote] = wanted / gain
    return reaches
