"""What a plan saves, and against what."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from supplier_desk import wording
from supplier_desk.models.award.check import goods_cost
from supplier_desk.models.plan import Plan
from supplier_desk.tables.dataset import Dataset, OfferKey, Record


@dataclass(frozen=True)
class Baseline:
    name: str
    """Fits the sentence "saves 5% against …"."""
    method: str
    by_item: Mapping[str, float]
    cost: float
    saving: float

    @property
    def share_saved(self) -> float | None:
        return self.saving / self.cost if self.cost else None


def baseline_for(data: Dataset, plan: Plan) -> Baseline | None:
    """What the quantities that the plan covers would cost at current prices, or else at the average quote."""
    by_item, at_current = {}, 0
    for item in data.demanded_items:
        name, price = data.item_name(item), data.items[item].get("current_price")
        if covered := plan.covered.get(name):
            by_item[name] = covered * (_average_quote(data, item) if price is None else price)
            at_current += price is not None
    if not by_item:
        return None
    cost, at_average = fsum(by_item.values()), len(by_item) - at_current
    current = "Current prices count as all-in, so the plan's freight and fixed costs are set against them."
    average = "The average quote is the mean cost of an item's offers for the quantity needed, with breaks and freight."
    if not at_current:
        # No quote includes these, and they would arise with any supplier.
        cost += sum(plan.costs.get(name, 0.0) for name in ("supplier_fixed_costs", "order_costs"))
        name, method = (
            "the average quote",
            f"{average} Suppliers' fixed and order costs are the plan's own on both sides.",
        )
    elif at_average:
        name = f"current prices ({wording.counted(at_current, 'item')}) and the average quote ({at_average})"
        method = f"{current} {average}"
    else:
        name, method = "current prices", current
    return Baseline(name, method, by_item, cost, cost - plan.total_cost)


def _average_quote(data: Dataset, item: str) -> float:
    """For one unit, over the periods in which it is needed."""
    cost = units = 0.0
    offers: dict[OfferKey, Record] = {}
    for period in data.periods:
        offers, need = data.offers(item, period) or offers, data.need(item, period)
        if offers and need:
            units += need
            cost += fmean(
                goods_cost(data, key, offer, need)
                + (offer.number("freight") * need + offer.number("fixed_cost")) * data.rate(offer)
                for key, offer in offers.items()
            )
    return cost / units if units else 0.0
