"""The independent check: a plan priced again from the tables, and held against every limit.

The user sees these figures, never the solver's. Nothing here may come from the solver's model.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.models.award.charges import supplier_charges
from supplier_desk.models.award.limit_checks import Purchase, limit_checks
from supplier_desk.models.award.surplus import with_reasons
from supplier_desk.models.award.targets import Treatment, treatment_of
from supplier_desk.models.plan import AsQuoted, Line, Plan, Remainder, line_costs
from supplier_desk.tables.costs import DISCOUNTS, GOODS, HOLDING, SUPPLIER_COSTS
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.records import OfferKey
from supplier_desk.tolerances import SUM_NOISE

Awards = Mapping[tuple[OfferKey, str], float]
"""The quantity for each offer and period."""

NO_OFFER = "Nobody quoted"
SHORT = "Not enough supply within the limits"
_SLACK = 1e-5


class Checked(NamedTuple):
    plan: Plan
    faults: list[str]
    """The limits that the plan breaks. With any, it is no result."""


def awards_of(plan: Plan) -> dict[tuple[OfferKey, str], float]:
    return {(line.key, period_key(line.period or "")): line.quantity for line in plan.lines}


def recheck(data: Dataset, plan: Plan) -> Checked:
    return check(data, treatment_of(data), awards_of(plan))


def check(data: Dataset, treatment: Treatment, awards: Awards) -> Checked:
    order = {period: at for at, period in enumerate(data.periods)}
    purchases = [
        _purchase(data, key, period, quantity)
        for (key, period), quantity in sorted(awards.items(), key=lambda a: (a[0][0].item, order[a[0][1]], a[0][0]))
    ]
    stock = _Stock(data, purchases)
    charges = supplier_charges(data, purchases)
    lines = [purchase.line for purchase in purchases]
    costs = {
        GOODS: fsum(line.goods for line in lines),
        **line_costs(lines),
        **{cost.name: fsum(own[cost.name] for own in charges.values()) for cost in SUPPLIER_COSTS},
        HOLDING: stock.holding,
        DISCOUNTS: fsum(own[DISCOUNTS] for own in charges.values()),
    }
    steering = fsum(purchase.line.goods * data.pricing(purchase.offer).steering for purchase in purchases)
    found = limit_checks(data, treatment, purchases)
    plan = Plan(
        lines=lines,
        costs={name: amount for name, amount in costs.items() if amount or name == GOODS},
        objective=fsum(costs.values())
        + steering
        + fsum(limit_check.miss * (limit_check.price or 0) for limit_check in found),
        covered=stock.covered,
        supplier_costs={data.supplier_name(supplier): fsum(own.values()) for supplier, own in charges.items()},
        uncovered=stock.uncovered,
        surplus=with_reasons(data, stock.surplus, purchases, found),
        limit_checks=found,
        steering=steering,
    )
    faults = [fault for purchase in purchases for fault in _order_faults(data, purchase)]
    faults += [
        f"{limit_check.subject} is not met" for limit_check in found if limit_check.miss and limit_check.price is None
    ]
    if not data.flag("allow_shortfall"):
        faults += [f"{short.item} is short" for short in stock.uncovered if short.reason == SHORT]
    return Checked(plan, faults)


def _purchase(data: Dataset, key: OfferKey, period: str, quantity: float) -> Purchase:
    offer = data.offers(key.item, period)[key]
    pricing = data.pricing(offer)
    goods = pricing.goods(quantity)
    line = Line(
        item=data.item_name(key.item),
        supplier=data.supplier_name(key.supplier),
        material=offer.text("material") or None,
        period=data.period_names[period] or None,
        quantity=quantity,
        goods=goods,
        charges=pricing.charges(quantity, goods),
        as_quoted=AsQuoted.of(data, offer),
    )
    return Purchase(key, period, offer, line)


def _order_faults(data: Dataset, purchase: Purchase) -> Iterator[str]:
    pricing, quantity, item = data.pricing(purchase.offer), purchase.line.quantity, purchase.key.item
    need = data.need(item, purchase.period)
    if not need and data.flag("carry_stock"):
        need = sum(data.need(item, later) for later in data.periods[data.periods.index(purchase.period) :])
    step = pricing.pack or float(data.flag("whole_units"))
    for is_broken, what in (
        (quantity < max(pricing.min_order, min(1.0, need or 1.0)) - _SLACK, "is below the minimum order"),
        (quantity > pricing.capacity + _SLACK, "is above the capacity"),
        (step and abs(quantity - step * round(quantity / step)) > _SLACK, "is not whole"),
    ):
        if is_broken:
            yield f"{wording.number(quantity)} of {purchase.line.item} from {purchase.line.supplier} {what}"


class _Stock:
    """Each item's stock, followed from period to period."""

    def __init__(self, data: Dataset, purchases: Sequence[Purchase]) -> None:
        self.holding = 0.0
        self.covered: dict[str, float] = {}
        self.uncovered: list[Remainder] = []
        self.surplus: list[Remainder] = []
        self._bought: dict[tuple[str, str], float] = defaultdict(float)
        for purchase in purchases:
            self._bought[purchase.key.item, purchase.period] += purchase.line.quantity
        for item in data.demanded_items:
            self._follow(data, item, data.flag("carry_stock"))

    def _follow(self, data: Dataset, item: str, carries: bool) -> None:
        name, opening, bought, was_quoted = data.item_name(item), data.items[item].number("initial_stock"), 0.0, False
        self.covered[name] = 0.0
        for period in data.periods:
            demand, shown = data.quantity(item, period), data.period_names[period] or None
            was_quoted = bool(data.offers(item, period)) or (carries and was_quoted)
            need, opening = max(0.0, demand - opening), max(0.0, opening - demand)
            bought += self._bought.get((item, period), 0.0)
            self.covered[name] += min(need, bought)
            if need - bought > _SLACK + SUM_NOISE * need:
                self.uncovered.append(
                    Remainder(name, shown, round(need - bought, 6), SHORT if was_quoted else NO_OFFER)
                )
            bought = max(0.0, bought - need)
            if carries:
                self.holding += (opening + bought) * (data.item_figure(item, period, "holding_cost") or 0.0)
            if not carries or period == data.periods[-1]:
                if bought > _SLACK + SUM_NOISE * need:
                    reason = "Left at the end" if carries else "Bought beyond the need"
                    self.surplus.append(Remainder(name, shown, round(bought, 6), reason))
                bought = 0.0
