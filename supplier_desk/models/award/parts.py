"""Splitting a tender into parts that nothing ties together."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.lots import Lots, lots_for
from supplier_desk.models.award.quotes import Quote, Slot
from supplier_desk.models.award.tender import Need, Tender
from supplier_desk.tolerances import ROUNDING


class Part(NamedTuple):
    tender: Tender
    lots: Lots


def split(tender: Tender) -> list[Part]:
    """The parts, smallest first, without the quotes that cannot be used and the limits that cannot be broken."""
    lots = lots_for(tender)
    quotes = [quote for quote in tender.quotes if lots[quote]]
    limits = [limit for limit in tender.limits if _can_break(limit, lots)]

    groups = _Groups()
    stocks = {quote: tender.stock_of(quote.slot) for quote in quotes}
    charged: dict[Hashable, list[Slot]] = defaultdict(list)
    for quote, stock in stocks.items():
        terms = tender.terms.get(quote.supplier)
        if terms and (terms.fixed_cost or terms.discounts):
            charged[quote.supplier].append(stock)
        elif terms and terms.order_costs:
            charged["order", quote.supplier, quote.period].append(stock)
    for charge, own in charged.items():
        groups.join(charge, own)
    for supplier, terms in tender.terms.items():
        for bundle in terms.discounts:
            if bundle.bundle_steps:
                groups.join(supplier, (stock for stock in stocks.values() if stock[0] in bundle.items))
    for limit in limits:
        groups.join(limit, (stocks[quote] for quote in limit.terms if quote in stocks))

    members: dict[Hashable, tuple[list[Quote], dict[Slot, Need], list[Limit]]] = defaultdict(lambda: ([], {}, []))
    roots = {stock: groups.of(stock) for stock in set(stocks.values())}
    for quote, stock in stocks.items():
        members[roots[stock]][0].append(quote)
    for slot, need in tender.needs.items():
        members[groups.of(tender.stock_of(slot))][1][slot] = need
    for limit in limits:
        members[groups.of(limit)][2].append(limit)
    parts = [Part(replace(tender, quotes=q, needs=n, limits=m, fixed_cost=0), lots) for q, n, m in members.values()]
    return sorted(parts, key=lambda part: len(part.tender.quotes))


def _can_break(limit: Limit, lots: Lots) -> bool:
    if limit.only_with and not lots[limit.only_with]:
        return False
    usable = {quote: term for quote, term in limit.terms.items() if lots[quote]}
    if limit.is_least_order:
        return any(lots[quote][0].least < limit.value * limit.scale - ROUNDING for quote in usable)
    if limit.caps_suppliers:
        return len({quote.supplier for quote in usable}) > limit.value
    if limit.adds_units:
        worst = (max(0.0, term + limit.spreads.get(q, 0)) * lots[q][-1].most for q, term in usable.items())
        allowance = limit.allowance
        return any(total > allowance for total in accumulate(worst, initial=0.0))
    return True


class _Groups:
    """Union-find. SciPy has one, but takes longer to load than a wide tender takes to split."""

    def __init__(self) -> None:
        self._parents: dict[Hashable, Hashable] = {}

    def of(self, member: Hashable) -> Hashable:
        root = member
        while root in self._parents:
            root = self._parents[root]
        while member in self._parents:
            self._parents[member], member = root, self._parents[member]
        return root

    def join(self, one: Hashable, others: Iterable[Hashable]) -> None:
        first = self.of(one)
        for root in {self._parents.get(other, other) for other in others} - {first}:
            if (root := self.of(root)) != first:
                self._parents[root] = first
