"""What a plan saves, and against what."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from supplier_desk import wording
from supplier_desk.models.award.check import goods_cost
from supplier_desk.models.plan import Plan
from supplier_desk.models.registry import chosen_model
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
    by_item, at_current, model = {}, 0, chosen_model(data.project)
    buys_only = not model or model.buys_only
    for item in data.demanded_items:
        name, price = data.item_name(item), data.items[item].get("current_price")
        if covered := plan.covered.get(name):
            by_item[name] = covered * (_average_quote(data, item, buys_only) if price is None else price)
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
    if not buys_only:
        method = "Only what is paid for goods and freight is compared, as a price says nothing of the other costs."
    compared = plan.total_cost if buys_only else fsum(line.spend for line in plan.lines)
    return Baseline(name, method, by_item, cost, cost - compared)


def _average_quote(data: Dataset, item: str, with_breaks: bool) -> float:
    """For one unit, over the periods in which it is needed."""
    cost = units = 0.0
    offers: dict[OfferKey, Record] = {}
    for period in data.periods:
        offers = data.offers(item, period) or offers
        need = data.need(item, period) if with_breaks else data.quantity(item, period)
        if offers and need:
            units += need
            cost += fmean(
                line_cost(data, key, offer, need) if with_breaks else need * (data.price(offer) + data.freight(offer))
                for key, offer in offers.items()
            )
    return cost / units if units else 0.0


def line_cost(data: Dataset, key: OfferKey, offer: Record, quantity: float) -> float:
    fixed_cost = offer.number("fixed_cost") * data.rate(offer)
    return goods_cost(data, key, offer, quantity) + data.freight(offer) * quantity + fixed_cost
