"""What a plan saves against its baseline."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum

from supplier_desk.analysis.baselines import Basket
from supplier_desk.models.plan import Plan

_PRICES_ONLY = "Only what is paid for goods, freight and duty is compared, as a price says nothing of the other costs."


@dataclass(frozen=True)
class Baseline:
    """Its amounts are in whole cents, so that every page shows the same and they add up."""

    name: str
    """Fits the sentence "saves 5% against …"."""
    method: str
    by_item: Mapping[str, float]
    """For the quantities that the plan covers."""
    charges: Mapping[str, float]
    cost: float
    not_bought: float
    """The part of the cost that is for demand which the plan does not cover. It is no saving."""
    compared: float
    """The plan's side of the comparison."""
    basket: Basket

    @property
    def saving(self) -> float:
        return round(self.cost - self.not_bought - self.compared, 2) + 0.0

    @property
    def share_saved(self) -> float | None:
        return self.saving / (self.cost - self.not_bought) if self.cost != self.not_bought else None


def baseline_for(basket: Basket | None, plan: Plan, buys_only: bool) -> Baseline | None:
    if not basket or not plan.lines:
        return None
    by_item = {
        item: cost * plan.covered.get(item, 0.0) / basket.units[item]
        for item, cost in basket.by_item.items()
        if basket.units.get(item)
    }
    # What only the plan buys has nothing to be set against, and counts alike on both sides.
    only_in_plan = fsum(line.cost for line in plan.lines if line.item not in by_item and plan.covered.get(line.item))
    whole = fsum(basket.by_item.values())
    cost = whole + fsum(basket.charges.values())
    not_bought = cost * (1 - fsum(by_item.values()) / whole) if whole else 0.0
    method = basket.method if buys_only else _PRICES_ONLY
    if round(not_bought, 2) > 0:
        method += " Demand that the plan does not cover is not counted as saved."
    compared = plan.total_cost if buys_only else fsum(line.cost for line in plan.lines)
    return Baseline(
        basket.name,
        method,
        by_item,
        basket.charges,
        cost=round(cost, 2),
        not_bought=round(not_bought - only_in_plan, 2) + 0.0,
        compared=round(compared, 2),
        basket=basket,
    )
