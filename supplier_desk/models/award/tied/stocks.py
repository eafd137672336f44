"""One item's needs, quotes and limits, apart from all that ties it to others."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from supplier_desk.models.award.lean import HAIR
from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.lots import Lots
from supplier_desk.models.award.quotes import Quantities, Quote, Slot
from supplier_desk.models.award.tender import COST, COVER, Need, Tender
from supplier_desk.tolerances import ROUNDING


@dataclass(eq=False)
class Stock:
    """An item in one period, or in all of them if stock is carried."""

    lots: Lots
    quotes: list[Quote] = field(default_factory=list)
    needs: dict[Slot, Need] = field(default_factory=dict)
    limits: list[Limit] = field(default_factory=list)

    @property
    def has_targets(self) -> bool:
        """Whether more than its price can make a quote worth having."""
        return any(not limit.counts_suppliers or limit.miss for limit in self.limits)

    def aims(self, bought: Quantities) -> dict[str, float]:
        """What a purchase adds to each aim."""
        aims: dict[str, float] = defaultdict(float)
        aims[COST] = sum(quote.amount(quote.cost, units) + quote.holding * units for quote, units in bought.items())
        for need, served in self._served(bought):
            aims[COST] -= need.holding * served
            aims[COVER] += need.quantity - served
        for limit in self.limits:
            if limit.miss:
                aims[limit.miss[0]] += limit.miss[1] * limit.excess(bought)
        return aims

    def allows(self, bought: Quantities) -> bool:
        return all(limit.miss or limit.holds(bought) for limit in self.limits)

    def is_lean(self, bought: Quantities) -> bool:
        """Whether the item's own need and minimums keep every order from being cut."""
        minimums = [limit for limit in self.limits if limit.calls_for_surplus]
        served = sum(units for _, units in self._served(bought))
        for quote, units in bought.items():
            less = units - (quote.pack or HAIR)
            if less < self.lots[quote][0].least - ROUNDING or quote.amount(quote.cost, less) > quote.amount(
                quote.cost, units
            ):
                less = 0.0
            cut = {other: amount for other, amount in {**bought, quote: less}.items() if amount}
            is_needed = sum(units for _, units in self._served(cut)) < served - ROUNDING
            if not is_needed and all(limit.holds(cut) for limit in minimums):
                return False
        return True

    def _served(self, bought: Quantities) -> Iterator[tuple[Need, float]]:
        used = 0.0
        for (_, period), need in self.needs.items():
            served = min(need.quantity, sum(units for quote, units in bought.items() if quote.period <= period) - used)
            used += served
            yield need, served


def stocks_and_ties(tender: Tender, lots: Lots) -> tuple[Sequence[Stock], Sequence[Limit]]:
    """The stocks, each with the limits that concern it alone, and the other limits."""
    stocks: dict[Slot, Stock] = defaultdict(lambda: Stock(lots))
    for slot, need in tender.needs.items():
        stocks[tender.stock_of(slot)].needs[slot] = need
    owners = {quote: stocks[tender.stock_of(quote.slot)] for quote in tender.quotes}
    for quote, stock in owners.items():
        stock.quotes.append(quote)
    ties: list[Limit] = []
    for limit in tender.limits:
        concerned = (owners[quote] for quote in limit.terms if quote in owners)
        first = next(concerned, None)
        is_own = first and not limit.supplier_period and all(stock is first for stock in concerned)
        (first.limits if first and is_own else ties).append(limit)
    return list(stocks.values()), ties
