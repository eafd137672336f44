"""A tender in the solver's terms: quotes, needs and limits, in home money and with periods numbered from 0."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import repeat
from math import ceil, floor, hypot, inf
from typing import NamedTuple

from supplier_desk.tables.discounts import Discount
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tables.rules import Case

Slot = tuple[str, int]
"""An item in a period."""


class Tier(NamedTuple):
    """From `start` up to the next tier's, goods cost base + price · quantity."""

    start: float
    price: float
    base: float = 0.0

    def goods(self, quantity: float) -> float:
        return self.base + self.price * quantity


class Rates(NamedTuple):
    """What an order comes to, from its goods and its quantity."""

    goods: float = 1.0
    unit: float = 0.0
    order: float = 0.0

    def of(self, tier: Tier, quantity: float) -> float:
        return self.goods * tier.goods(quantity) + self.unit * quantity + self.order

    def each(self, tier: Tier) -> float:
        """For one more unit."""
        return self.goods * tier.price + self.unit


JUST_GOODS = Rates()


@dataclass(eq=False, slots=True)
class Quote:
    """An offer in one period. It is never changed, but a frozen class is slow to make by the hundred thousand."""

    offer: OfferKey
    period: int
    record: Record
    tiers: Sequence[Tier]
    cost: Rates
    """As the objective counts it, with what only steers."""
    spend: Rates
    holding: float
    """The cost of keeping a unit from this period to the end."""
    least: float
    capacity: float
    pack: float
    """Quantities are multiples of this; 0 for any amount."""
    useful: float
    """The most need that it can meet."""

    @property
    def slot(self) -> Slot:
        return self.offer.item, self.period

    @property
    def supplier(self) -> str:
        return self.offer.supplier

    def round_up(self, quantity: float) -> float:
        return ceil(quantity / self.pack - 1e-9) * self.pack if self.pack and quantity < inf else quantity

    def round_down(self, quantity: float) -> float:
        return floor(quantity / self.pack + 1e-9) * self.pack if self.pack and quantity < inf else quantity

    def amount(self, rates: Rates, quantity: float) -> float:
        tier = next(tier for tier in reversed(self.tiers) if tier.start <= quantity + 1e-9)
        return rates.of(tier, quantity) if quantity else 0.0


Quantities = Mapping[Quote, float]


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

    def rates(self, quote: Quote) -> Rates | None:
        """For a measure in money."""
        return quote.spend if self is Measure.SPEND else JUST_GOODS if self is Measure.GOODS_IF_USED else None

    def of(self, quote: Quote, quantity: float) -> float:
        if rates := self.rates(quote):
            return quote.amount(rates, quantity)
        return 1.0 if self in (Measure.USE, Measure.SUPPLIERS) else quantity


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
        if self.measure is Measure.SUPPLIERS:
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
        if self.measure is Measure.SUPPLIERS:
            left = sum({quote.supplier: self.terms[quote] for quote in bought}.values())
        else:
            left = sum(self.terms[q] * self.measure.of(q, x) for q, x in bought.items())
        return max(0.0, left - self.allowance)

    def holds(self, quantities: Quantities) -> bool:
        achieved = self.achieved(quantities)
        excess = 0 if achieved is None else (self.value - achieved) if self.is_minimum else (achieved - self.value)
        return excess <= 1e-8 * (1 + abs(self.value))


class OrderCost(NamedTuple):
    amount: float
    waived_from: float = inf


class Terms(NamedTuple):
    """What a supplier charges and gives back, beside its offers."""

    fixed_cost: float = 0.0
    order_costs: Sequence[OrderCost] = ()
    discounts: Sequence[Discount] = ()

    @property
    def order_cost(self) -> float:
        return sum(cost.amount for cost in self.order_costs)

    @property
    def has_thresholds(self) -> bool:
        return bool(self.discounts) or any(cost.waived_from < inf for cost in self.order_costs)


class Need(NamedTuple):
    quantity: float
    holding: float = 0.0
    """The cost of keeping a unit from this period to the end, which a unit that is used here saves."""


COST = "cost"
COVER = "cover"


def ranks_before(one: Iterable[float], other: Iterable[float], shares: Iterable[float] | None = None) -> bool:
    """For the values of ranked aims. A difference within an aim's share of its value decides nothing."""
    for first, second, share in zip(one, other, shares or repeat(1e-9), strict=False):
        if abs(first - second) > 1e-6 + share * abs(first):
            return first < second
    return False


@dataclass(frozen=True)
class Tender:
    quotes: Sequence[Quote]
    needs: Mapping[Slot, Need]
    """Only those that some offer is meant for."""
    limits: Sequence[Limit]
    terms: Mapping[str, Terms]
    aims: Sequence[str]
    """What is minimised, the most important first. With COVER among them, needs may be left short."""
    carry_stock: bool
    whole_units: bool
    fixed_cost: float = 0.0
    """What no plan can change: holding the opening stock."""
    no_surplus: bool = False
    """Exactly the need is bought, as in the yearly models."""

    @property
    def main_aim(self) -> str:
        """The aim that the gap applies to. The others are proven exactly."""
        return COST if COST in self.aims else self.aims[-1]

    @cached_property
    def diluting(self) -> set[Quote]:
        """The quotes whose surplus would help to meet a share, an average or a rate."""
        diluted = (limit for limit in self.limits if not (limit.calls_for_surplus or self.no_surplus))
        return {quote for limit in diluted for quote, term in limit.terms.items() if term < 0}

    def stock_of(self, slot: Slot) -> Slot:
        """The same for all slots whose needs the same orders can meet."""
        return (slot[0], 0) if self.carry_stock else slot
