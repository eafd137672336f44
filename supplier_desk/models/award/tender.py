"""A tender in the solver's terms: its quotes, needs, limits and the suppliers' terms."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from math import inf
from typing import NamedTuple

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote, Slot
from supplier_desk.tables.discounts import Discount
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK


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
    for first, second, share in zip(one, other, shares or repeat(ROUNDING), strict=False):
        if abs(first - second) > SOLVER_SLACK + share * abs(first):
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
