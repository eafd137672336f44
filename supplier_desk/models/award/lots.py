"""The quantities worth considering for each quote.

Tight ranges are what makes the model quick to solve. Any plan can be cut back to these ranges without breaking a
limit or costing more, so the best plan within them is the best of all.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from supplier_desk.models.award.tender import Limit, Measure, Quote, Tender, Terms, Tier

MOST_DILUTION = 100
"""To dilute a rate or share, one line buys at most this many times what all quotes under that limit could use."""
_ROUNDS = 6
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
    allowances = {supplier: _spend_worth_adding(terms) for supplier, terms in tender.terms.items()}

    def lots_up_to(quote: Quote, reach: float) -> list[Lot]:
        return _lots(quote, *ranges[quote], reach, allowances.get(quote.supplier, 0.0))

    reach = {quote: quote.useful for quote in tender.quotes}
    lots = {quote: lots_up_to(quote, quote.useful) for quote in tender.quotes}
    if tender.no_surplus:
        return lots
    helped = [limit for limit in tender.limits if any(term < 0 for term in limit.terms.values())]
    ceilings = [MOST_DILUTION * sum(max(_most(lots[q]), q.least) for q in limit.terms) for limit in helped]
    # More of one quote can call for more of another. Once no reach grows, each can offset all the others.
    for round_number in range(_ROUNDS + 1):
        grown = set()
        for limit, ceiling in zip(helped, ceilings, strict=True):
            for quote, wanted in _reaches(limit, lots, ceiling, at_ceiling=round_number == _ROUNDS).items():
                if wanted > reach[quote] and (not lots[quote] or reach[quote] < ranges[quote][1]):
                    reach[quote] = wanted * (1.1 if round_number else 1)
                    grown.add(quote)
        if not grown:
            break
        lots.update({quote: lots_up_to(quote, reach[quote]) for quote in grown})
    return lots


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
        if limit.measure is Measure.UNITS_IF_USED and len(limit.weights) == 1:
            (quote,) = limit.weights
            least[quote] = max(least[quote], limit.value * limit.scale)
        if limit.measure is Measure.UNITS and not limit.is_minimum and set(limit.weights.values()) == {1}:
            most.update({quote: min(most.get(quote, inf), limit.allowance) for quote in limit.weights})
    return {q: (max(q.least, least.get(q, 0)), min(q.capacity, most.get(q, inf))) for q in tender.quotes}


def _spend_worth_adding(terms: Terms) -> float:
    """Beyond this, goods bought only to reach a spend discount cost more than it gives."""
    return max((start * discount / (1 - discount) for start, discount in terms.discounts), default=0.0)


def _lots(quote: Quote, least: float, capacity: float, reach: float, allowance: float) -> list[Lot]:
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
        if low > high + 1e-9 or (enough is not None and tier.goods(low) >= enough + allowance):
            continue
        useful, most = (min(high, max(low, quote.round_up(wanted))) for wanted in (quote.useful, reach))
        if most >= reach - 1e-9:
            enough = min(tier.goods(most), inf if enough is None else enough)
        if allowance and tier.price:
            most = min(high, quote.round_up(most + allowance / tier.price))
        lots.append(Lot(tier, low, max(low, useful), max(low, most)))
    return lots


def _reaches(limit: Limit, lots: Lots, ceiling: float, at_ceiling: bool) -> dict[Quote, float]:
    """For each quote that helps to meet a limit, a quantity at which it meets it whatever the others do."""
    helpers = {quote: -term for quote, term in limit.terms.items() if term < 0}
    if limit.measure is Measure.USE:
        return {}
    if limit.measure is Measure.SUPPLIERS:
        return {quote: quote.least for quote in helpers}
    if limit.measure is Measure.UNITS_IF_USED:
        return dict.fromkeys(helpers, limit.value * limit.scale)
    harm = 0.0
    for quote, term in limit.terms.items():
        if lots[quote] and (worst := term + limit.spreads.get(quote, 0)) > 0:
            spends = (lot.tier.goods(lot.most) + quote.freight * lot.most for lot in lots[quote])
            harm += worst * (max(spends) if limit.measure is Measure.SPEND else _most(lots[quote]))
    reaches = {}
    for quote, gain in helpers.items():
        gain -= limit.spreads.get(quote, 0)
        if limit.measure is Measure.SPEND:
            prices = [tier.price + quote.freight for tier in quote.tiers]
            gain *= min((price for price in prices if price), default=0.0)
        if gain > 0:
            required = max(0.0, -limit.allowance) / gain
            dilution = max(0.0, harm - max(0.0, limit.allowance)) / gain
            reaches[quote] = required + (ceiling if at_ceiling and dilution else min(ceiling, dilution))
        elif limit.spreads:
            reaches[quote] = ceiling  # too uncertain by itself, yet it can steady a mix
    return reaches
