"""What the needs would cost from each supplier alone, and how the bidders rank. Nothing here solves."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from itertools import compress
from math import fsum
from typing import NamedTuple

from supplier_desk.tables.charges import charges_of
from supplier_desk.tables.criteria import Points, criteria_of, points_of, score_of, why_not_qualified
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import Record


class Order(NamedTuple):
    """The cheapest order on one offer that covers one period's need."""

    cost: float
    quantity: float
    goods: float
    period: str
    offer: Record


class Bid(NamedTuple):
    """An item's whole need from one supplier, apart from capacities and rules."""

    total: float
    quantity: float
    """What would be ordered. A pack, a least order or a price break can make it more than the need."""
    orders: Sequence[Order]

    @property
    def unit_price(self) -> float:
        return self.total / self.quantity


class Bidder(NamedTuple):
    supplier: str
    items_quoted: int
    is_complete: bool
    failure: str
    """Why it is not qualified."""
    lines: float
    charges: Mapping[str, float]
    """Its order costs, fixed costs and discounts, by their names in a plan's costs."""
    points: Points | None = None
    score: float | None = None
    rank: int | None = None
    """Among the complete and qualified ones. Equal bidders share it."""

    @property
    def total_cost(self) -> float:
        return self.lines + fsum(self.charges.values())

    @property
    def may_win(self) -> bool:
        return self.is_complete and not self.failure


class Bids:
    """Each item is worked out when it is first asked for, so that a large comparison opens at once."""

    def __init__(self, data: Dataset) -> None:
        self.data = data
        self.criteria = criteria_of(data)
        self._whole_units = data.flag("whole_units")
        self._by_item: dict[str, dict[str, Bid]] = {}

    @cached_property
    def needs(self) -> dict[str, float]:
        """Of the items that are needed, in the order of Demand."""
        data = self.data
        items = filter(None, dict.fromkeys(data.keys("demand", "item")))
        needs = {item: fsum(data.need(item, period) for period in data.periods) for item in items}
        return {item: need for item, need in needs.items() if need > 0}

    @cached_property
    def suppliers(self) -> list[str]:
        """Those with an offer for any of them, in the order of Offers."""
        suppliers, items = self.data.keys("offers", "supplier"), self.data.keys("offers", "item")
        return list(filter(None, dict.fromkeys(compress(suppliers, map(self.needs.__contains__, items)))))

    def of_item(self, item: str) -> dict[str, Bid]:
        """By supplier, for those that have an offer in every period in which anyone has."""
        if item not in self._by_item:
            periods = [self._orders(item, period) for period in self.data.periods if self.data.need(item, period) > 0]
            periods = [orders for orders in periods if orders]
            self._by_item[item] = {
                supplier: _bid([orders[supplier] for orders in periods])
                for supplier in (periods[0] if periods else ())
                if all(supplier in orders for orders in periods)
            }
        return self._by_item[item]

    def _orders(self, item: str, period: str) -> dict[str, Order]:
        data, need = self.data, self.data.need(item, period)
        cheapest: dict[str, Order] = {}
        for key, offer in data.offers(item, period).items():
            if key.supplier and offer.number("price", -1) >= 0 and data.is_comparable(offer):
                order = self.order_on(offer, need, period)
                if key.supplier not in cheapest or order.cost < cheapest[key.supplier].cost:
                    cheapest[key.supplier] = order
        return cheapest

    def order_on(self, offer: Record, need: float, period: str) -> Order:
        pricing = self.data.pricing(offer)
        sizes = pricing.orders_for(need, self._whole_units)
        quantity = (min(sizes, key=pricing.cost) if pricing.breaks else sizes[0]) or need
        return Order(pricing.cost(quantity), quantity, pricing.goods(quantity), period, offer)

    @cached_property
    def ranking(self) -> list[Bidder]:
        return _ranked(self, self._bidders(self.needs, None))

    def ranking_for(self, items: Collection[str]) -> list[Bidder]:
        """For a lot, as if it were all that is bought. Who is qualified follows from the whole bids."""
        failures = {bidder.supplier: bidder.failure for bidder in self.ranking}
        return _ranked(self, [bidder for bidder in self._bidders(items, failures) if bidder.items_quoted])

    def _bidders(self, items: Collection[str], failures: Mapping[str, str] | None) -> list[Bidder]:
        # An item that nobody can supply is held against nobody.
        quoted = {item: bids for item in items if item in self.needs and (bids := self.of_item(item))}
        own: dict[str, dict[str, Bid]] = defaultdict(dict)
        for item, bids in quoted.items():
            for supplier, bid in bids.items():
                own[supplier][item] = bid
        bidders = []
        for supplier in self.suppliers:
            bids = own[supplier]
            goods = {(item, order.period): order.goods for item, bid in bids.items() for order in bid.orders}
            elsewhere = (item for item in self.needs if item not in bids and self.of_item(item))
            charges = charges_of(self.data, supplier, goods, elsewhere) if goods else {}
            lines = fsum(bid.total for bid in bids.values())
            if failures is None:
                failure = why_not_qualified(self.data, self.criteria, supplier, lines + fsum(charges.values()))
            else:
                failure = failures[supplier]
            bidders.append(Bidder(supplier, len(bids), 0 < len(bids) == len(quoted), failure, lines, charges))
        return bidders


def _bid(orders: Sequence[Order]) -> Bid:
    return Bid(fsum([order.cost for order in orders]), fsum([order.quantity for order in orders]), orders)


def _ranked(bids: Bids, bidders: Sequence[Bidder]) -> list[Bidder]:
    """Complete and qualified bidders by score or cost, then the other complete ones, then the rest."""

    def merit(bidder: Bidder) -> tuple[float, float]:
        return -round(bidder.score or 0, 9), round(bidder.total_cost, 6)

    costs = {bidder.supplier: bidder.total_cost for bidder in bidders if bidder.may_win}
    points = points_of(bids.data, bids.criteria, costs)
    scored = [
        bidder._replace(points=points[bidder.supplier], score=score_of(bids.criteria, points[bidder.supplier]))
        for bidder in bidders
        if bidder.may_win
    ]
    scored.sort(key=lambda bidder: (merit(bidder), bidder.supplier))
    merits = list(map(merit, scored))
    others = sorted(
        (bidder for bidder in bidders if not bidder.may_win),
        key=lambda bidder: (not bidder.is_complete, not bidder.items_quoted, merit(bidder), bidder.supplier),
    )
    return [*(bidder._replace(rank=merits.index(merit(bidder)) + 1) for bidder in scored), *others]
