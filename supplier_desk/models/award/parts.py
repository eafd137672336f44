"""Splitting a tender into parts that nothing ties together."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from scipy.sparse import coo_array, csgraph

from supplier_desk.models.award.lots import Lots, lots_for
from supplier_desk.models.award.tender import Limit, Measure, Need, Quote, Slot, Tender


class Part(NamedTuple):
    tender: Tender
    lots: Lots


def split(tender: Tender) -> list[Part]:
    """The parts, smallest first, without the quotes that cannot be used and the limits that cannot be broken."""
    lots = lots_for(tender)
    quotes = [quote for quote in tender.quotes if lots[quote]]
    limits = [limit for limit in tender.limits if _can_break(limit, lots)]

    def stock(slot: Slot) -> Hashable:
        return "stock", tender.stock_of(slot)

    ties: list[tuple[Hashable, Hashable]] = [(stock(slot), stock(slot)) for slot in tender.needs]
    for quote in quotes:
        terms, own = tender.terms.get(quote.supplier), stock(quote.slot)
        if terms and (terms.fixed_cost or terms.discounts):
            ties.append((own, ("supplier", quote.supplier)))
        else:
            ties.append((own, ("order", quote.supplier, quote.period) if terms and terms.order_cost else own))
    for limit in limits:
        ties += [(limit, limit), *((limit, stock(quote.slot)) for quote in limit.terms if lots[quote])]
    group = _connected(ties)

    members: dict[int, tuple[list[Quote], dict[Slot, Need], list[Limit]]] = defaultdict(lambda: ([], {}, []))
    for quote in quotes:
        members[group[stock(quote.slot)]][0].append(quote)
    for slot, need in tender.needs.items():
        members[group[stock(slot)]][1][slot] = need
    for limit in limits:
        members[group[limit]][2].append(limit)
    parts = [Part(replace(tender, quotes=q, needs=n, limits=m, fixed_cost=0), lots) for q, n, m in members.values()]
    return sorted(parts, key=lambda part: len(part.tender.quotes))


def _can_break(limit: Limit, lots: Lots) -> bool:
    if limit.only_with and not lots[limit.only_with]:
        return False
    usable = {quote: term for quote, term in limit.terms.items() if lots[quote]}
    if limit.measure is Measure.UNITS_IF_USED:
        return any(lots[quote][0].least < limit.value * limit.scale - 1e-9 for quote in usable)
    if limit.measure is Measure.SUPPLIERS and not limit.is_minimum:
        return len({quote.supplier for quote in usable}) > limit.value
    if limit.measure is Measure.UNITS:
        worst = (max(0.0, term + limit.spreads.get(q, 0)) * lots[q][-1].most for q, term in usable.items())
        return sum(worst) > limit.allowance
    return True


def _connected(ties: Iterable[tuple[Hashable, Hashable]]) -> dict[Hashable, int]:
    numbers: dict[Hashable, int] = {}
    pairs = [[numbers.setdefault(end, len(numbers)) for end in tie] for tie in ties]
    if not pairs:
        return {}
    graph = coo_array(([True] * len(pairs), tuple(zip(*pairs, strict=True))), shape=(len(numbers), len(numbers)))
    _, groups = csgraph.connected_components(graph, directed=False)
    return {end: int(groups[number]) for end, number in numbers.items()}
