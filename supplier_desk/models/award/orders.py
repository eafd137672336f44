"""What the award model knows of one quote's order."""

from typing import Any, NamedTuple

from supplier_desk.models.award.limits import Measure
from supplier_desk.models.award.lots import Lot
from supplier_desk.models.award.quotes import Quote, Rates
from supplier_desk.solving.builder import Sum, times


class Option(NamedTuple):
    """One lot of an order."""

    lot: Lot
    chosen: Any | None
    """None where the lot needs no yes-or-no choice."""
    beyond: Sum
    """The units beyond the lot's least, or all of them where there is no choice."""


class Order(NamedTuple):
    used: Sum
    quantity: Sum
    goods: Sum
    useful: Sum
    """The quantity, less what cannot serve any need."""
    options: list[Option]

    @property
    def most(self) -> float:
        return self.options[-1].lot.most

    @property
    def most_goods(self) -> float:
        return max(option.lot.tier.goods(option.lot.most) for option in self.options)

    def amount(self, rates: Rates) -> Sum:
        goods = self.goods if rates.goods == 1 else times(rates.goods, self.goods)
        return [*goods, *times(rates.unit, self.quantity), *times(rates.order, self.used)]

    def measured(self, measure: Measure, quote: Quote) -> Sum:
        if rates := measure.rates(quote):
            return self.amount(rates)
        return self.used if measure.counts_orders else self.quantity
