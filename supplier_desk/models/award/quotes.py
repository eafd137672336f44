"""An offer in the solver's terms: in home money, and with periods numbered from 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, floor, inf
from typing import NamedTuple

from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tolerances import ROUNDING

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
        return ceil(quantity / self.pack - ROUNDING) * self.pack if self.pack and quantity < inf else quantity

    def round_down(self, quantity: float) -> float:
        return floor(quantity / self.pack + ROUNDING) * self.pack if self.pack and quantity < inf else quantity

    def amount(self, rates: Rates, quantity: float) -> float:
        tier = next(tier for tier in reversed(self.tiers) if tier.start <= quantity + ROUNDING)
        return rates.of(tier, quantity) if quantity else 0.0


Quantities = Mapping[Quote, float]
