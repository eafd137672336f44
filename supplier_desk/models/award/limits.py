"""Every kind of limit, and all that the searches need to know of each."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from math import hypot

from supplier_desk.models.award.quotes import JUST_GOODS, Quantities, Quote, Rates, Slot
from supplier_desk.tables.project import Place
from supplier_desk.tables.rules import Case
from supplier_desk.tolerances import PRODUCT_NOISE


class Measure(Enum):
    UNITS = "units"
    SPEND = "spend"
    USE = "1 for a quote that is used"
    SUPPLIERS = "1 for a supplier that is used"
    UNITS_IF_USED = "units, where no order at all is fine too"
    GOODS_IF_USED = "goods, where no order at all is fine too"

    @property
    def allows_no_order(self) -> bool:
        return self in (Measure.UNITS_IF_USED, Measure.GOODS_IF_USED)

    @property
    def counts_orders(self) -> bool:
        return self in (Measure.USE, Measure.SUPPLIERS)

    @property
    def fixed_rates(self) -> Rates | None:
        """What an order's goods, its units and its mere being add. None for spend, which differs by quote."""
        if self is Measure.SPEND:
            return None
        if self.counts_orders:
            return Rates(goods=0.0, order=1.0)
        return JUST_GOODS if self is Measure.GOODS_IF_USED else Rates(goods=0.0, unit=1.0)

    def rates(self, quote: Quote) -> Rates | None:
        """For a measure in money."""
        if self is Measure.SPEND:
            return quote.spend
        return JUST_GOODS if self is Measure.GOODS_IF_USED else None

    def of(self, quote: Quote, quantity: float) -> float:
        if rates := self.rates(quote):
            return quote.amount(rates, quantity)
        return 1.0 if self.counts_orders else quantity


@dataclass(frozen=True, eq=False)
class Limit:
    """(Σ weight · measure + √(Σ (spread · measure)²)) / (Σ divisor weight · measure + scale) against `value`."""

    place: Place
    measure: Measure
    weights: Mapping[Quote, float]
    value: float
    is_minimum: bool = False
    divisor: Mapping[Quote, float] = field(default_factory=dict)
    scale: float = 1.0
    spreads: Mapping[Quote, float] = field(default_factory=dict)
    miss: tuple[str, float] | None = None
    """The aim that a miss counts towards and the price of a unit of it. None if the limit must hold."""
    slot: Slot | None = None
    supplier_period: tuple[str, int] | None = None
    """Whose capacity or minimum order value this is."""
    case: Case | None = None
    only_with: Quote | None = None
    """The limit holds only if this quote is used."""

    @cached_property
    def terms(self) -> dict[Quote, float]:
        """The limit holds where Σ term · measure (plus the root) is at most `allowance`."""
        sign = -1 if self.is_minimum else 1
        if not self.divisor:
            return {quote: sign * weight for quote, weight in self.weights.items()}
        return {
            quote: sign * round(self.weights.get(quote, 0) - self.value * self.divisor.get(quote, 0), 12)
            for quote in {**self.weights, **self.divisor}
        }

    @property
    def divisor_key(self) -> Hashable:
        """The same for all limits with this divisor, which is then summed once."""
        return self.measure, tuple(self.divisor), tuple(self.divisor.values())

    @property
    def counts_suppliers(self) -> bool:
        return self.measure is Measure.SUPPLIERS

    @property
    def caps_suppliers(self) -> bool:
        return self.counts_suppliers and not self.is_minimum

    @property
    def asks_for_suppliers(self) -> bool:
        return self.counts_suppliers and self.is_minimum

    @property
    def adds_units(self) -> bool:
        return self.measure is Measure.UNITS

    @property
    def adds_rates(self) -> bool:
        """A target on the sum of the chosen offers' rates, whatever their quantities."""
        return self.measure is Measure.USE

    @property
    def is_least_order(self) -> bool:
        """At least so many units, or none at all."""
        return self.measure is Measure.UNITS_IF_USED

    @property
    def grows_with_volume(self) -> bool:
        return self.measure in (Measure.UNITS, Measure.SPEND)

    @property
    def needs_certain_use(self) -> bool:
        """Whether it must know for certain that a quote is used, and not only that it is not."""
        return self.adds_rates or (self.is_minimum and not self.grows_with_volume)

    @property
    def asks_for_goods(self) -> bool:
        """Whether it is a rule that can have an item ordered which is not needed."""
        return bool(self.case) and self.calls_for_surplus and not self.counts_suppliers

    @property
    def is_capacity(self) -> bool:
        return bool(self.supplier_period) and not self.is_minimum

    @property
    def calls_for_surplus(self) -> bool:
        """Whether more than the need may be bought to meet it. Shares, averages and rates may not be diluted."""
        if self.case:
            return self.is_minimum and self.case.kind in ("quantity", "spend", "total", "suppliers")
        return self.is_minimum

    @property
    def allowance(self) -> float:
        return (-1 if self.is_minimum else 1) * self.value * self.scale

    def achieved(self, quantities: Quantities) -> float | None:
        """The figure that `value` limits. None where nothing is bought that it could apply to."""
        if self.only_with and not quantities.get(self.only_with):
            return None
        bought = {quote: quantity for quote in self.terms if (quantity := quantities.get(quote, 0))}
        if self.counts_suppliers:
            return float(len({quote.supplier for quote in bought}))
        bought = {quote: self.measure.of(quote, quantity) for quote, quantity in bought.items()}
        above = sum(self.weights.get(quote, 0) * amount for quote, amount in bought.items())
        above += hypot(*(self.spreads.get(quote, 0) * amount for quote, amount in bought.items()))
        below = self.scale + sum(self.divisor.get(quote, 0) * amount for quote, amount in bought.items())
        return above / below if below and (bought or not self.measure.allows_no_order) else None

    def excess(self, quantities: Quantities) -> float:
        """By how much a limit with no spreads is missed, before any division."""
        bought = {quote: quantity for quote, quantity in quantities.items() if quote in self.terms}
        if self.only_with and not quantities.get(self.only_with):
            return 0.0
        if self.counts_suppliers:
            left = sum({quote.supplier: self.terms[quote] for quote in bought}.values())
        else:
            left = sum(self.terms[q] * self.measure.of(q, x) for q, x in bought.items())
        return max(0.0, left - self.allowance)

    def holds(self, quantities: Quantities) -> bool:
        achieved = self.achieved(quantities)
        if achieved is None:
            return True
        excess = self.value - achieved if self.is_minimum else achieved - self.value
        return excess <= PRODUCT_NOISE * (1 + abs(self.value))
