"""The part of the award model that forbids buying surplus to dilute a share, an average or a rate.

An order that helps such a limit must be one that cannot be cut: not by a pack, and not altogether. What keeps it from
being cut is a floor that the plan only just clears: the need, a threshold of spend, or a minimum that the user set.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import ceil, log
from typing import Any, NamedTuple

from supplier_desk.models.award.orders import Order
from supplier_desk.models.award.quotes import Quote
from supplier_desk.solving.builder import Builder, Sum, times
from supplier_desk.tolerances import ROUNDING

HAIR = 1e-4
"""Stands in for "less than", well above the solver's tolerance."""
_MOST_EXACT = 20
"""A floor over more quotes than this tells the sizes of their cuts apart only by powers of four."""


@dataclass
class Floor:
    """`measured` ≥ `least`, where the plan gains by it or is bound to it."""

    measured: Sum
    least: float
    most: float
    """The most that `measured` can be."""
    loss: Callable[[Quote, float, float], float]
    """How much of it is lost with these units and goods of a quote."""
    grain: float = HAIR
    """Two values of `measured` differ by at least this."""
    gate: Any | None = None
    """The choice without which the floor does not count."""
    counts_orders: bool = False
    """Whether it loses nothing unless a whole order goes."""
    is_large: bool = False
    _close: dict[float, Any] = field(default_factory=dict)

    def would_break(self, model: Builder, loss: float) -> Any:
        """A choice that can be yes only if losing this much would fall through the floor."""
        if self.is_large and loss > 1:
            loss = 4.0 ** ceil(log(loss, 4))
        if loss not in self._close:
            close = self._close[loss] = model.choice()
            room = self.least + max(0.0, loss - self.grain)
            model.at_most([*self.measured, (max(0.0, self.most - room), close)], max(self.most, room))
            if self.gate is not None:
                model.at_most([(1, close), (-1, self.gate)], 0)
        return self._close[loss]


class Floors:
    def __init__(self, diluting: set[Quote]) -> None:
        self.diluting = diluting
        self._floors: dict[Quote, list[Floor]] = defaultdict(list)

    def concern(self, quotes: Iterable[Quote]) -> bool:
        return not self.diluting.isdisjoint(quotes)

    def add(self, floor: Floor, quotes: Iterable[Quote], may_be_rough: bool = True) -> None:
        own = [quote for quote in quotes if quote in self.diluting]
        floor.is_large = may_be_rough and len(own) > _MOST_EXACT
        for quote in own:
            self._floors[quote].append(floor)

    def hold(self, model: Builder, orders: Mapping[Quote, Order]) -> None:
        for quote, order in ((quote, order) for quote, order in orders.items() if quote in self.diluting):
            for present, units, goods, is_whole in _cuts(quote, order):
                floors = [floor for floor in self._floors[quote] if is_whole or not floor.counts_orders]
                losses = ((floor, floor.loss(quote, units, goods)) for floor in floors)
                excuses = [(floor, loss) for floor, loss in losses if loss > 0]
                if not any(floor.gate is None and floor.most - loss < floor.least for floor, loss in excuses):
                    model.at_most([*present, *((-1, floor.would_break(model, loss)) for floor, loss in excuses)], 0)


class _Cut(NamedTuple):
    present: Sum
    """Above 0 and up to 1 if the cut can be made."""
    units: float
    goods: float
    is_whole: bool = False


def _cuts(quote: Quote, order: Order) -> Iterator[_Cut]:
    step = quote.pack or HAIR
    for option in order.options:
        lot = option.lot
        if option.beyond:
            yield _Cut(times(1 / lot.most, option.beyond), step, step * lot.tier.price, option.chosen is None)
        if option.chosen is not None:
            goods = lot.tier.goods(lot.least)
            saved = goods - _goods_at(quote, lot.least - step) if option is not order.options[0] else -1.0
            if saved >= 0:
                yield _Cut([(1, option.chosen)], step, saved)
            else:  # an order that just reaches a price break stands for that break, as a smaller one would cost more
                yield _Cut([(1, option.chosen)], lot.least, goods, is_whole=True)


def _goods_at(quote: Quote, quantity: float) -> float:
    return [tier for tier in quote.tiers if tier.start <= max(0.0, quantity) + ROUNDING][-1].goods(quantity)
