"""The independent check: a plan priced again from the tables, and held against every limit.

The user sees these figures, never the solver's. Nothing here may come from the solver's model.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.models.award.standings import Purchase, standings
from supplier_desk.models.award.targets import Treatment
from supplier_desk.models.plan import Line, Plan, Remainder
from supplier_desk.tables.dataset import Dataset, OfferKey, Record

Awards = Mapping[tuple[OfferKey, str], float]
"""The quantity for each offer and period."""

NO_OFFER = "Nobody quoted"
SHORT = "Not enough supply within the limits"
_SLACK = 1e-5


class Checked(NamedTuple):
    plan: Plan
    faults: list[str]
    """The limits that the plan breaks. With any, it is no result."""


def check(data: Dataset, treatment: Treatment, awards: Awards) -> Checked:
    order = {period: at for at, period in enumerate(data.periods)}
    purchases = [
        _purchase(data, key, period, quantity)
        for (key, period), quantity in sorted(awards.items(), key=lambda a: (a[0][0].item, order[a[0][1]], a[0][0]))
    ]
    stock = _Stock(data, purchases)
    charges = _supplier_charges(data, purchases)
    lines = [purchase.line for purchase in purchases]
    costs = {
        "goods": fsum(line.goods for line in lines),
        "freight": fsum(line.freight for line in lines),
        "offer_fixed_costs": fsum(line.fixed_cost for line in lines),
        **{name: fsum(own[name] for own in charges.values()) for name in ("supplier_fixed_costs", "order_costs")},
        "holding": stock.holding,
        "spend_discounts": fsum(own["spend_discounts"] for own in charges.values()),
    }
    found = standings(data, treatment, purchases)
    plan = Plan(
        lines=lines,
        costs={name: amount for name, amount in costs.items() if amount or name == "goods"},
        objective=fsum(costs.values()) + fsum(standing.miss * (standing.price or 0) for standing in found),
        covered=stock.covered,
        supplier_costs={data.supplier_name(supplier): fsum(own.values()) for supplier, own in charges.items()},
        uncovered=stock.uncovered,
        surplus=stock.surplus,
        standings=found,
    )
    faults = [fault for purchase in purchases for fault in _order_faults(data, purchase)]
    faults += [f"{standing.subject} is not met" for standing in found if standing.miss and standing.price is None]
    if not data.flag("allow_shortfall"):
        faults += [f"{short.item} is short" for short in stock.uncovered if short.reason == SHORT]
    return Checked(plan, faults)


def goods_cost(data: Dataset, key: OfferKey, offer: Record, quantity: float) -> float:
    steps = [(0.0, offer.number("price")), *(s for s in data.breaks.get(key, ()) if s[0] <= quantity + 1e-7)]
    if offer.text("break_type") == "incremental":
        ends = [start for start, _ in steps[1:]] + [quantity]
        total = sum(price * (end - start) for (start, price), end in zip(steps, ends, strict=True))
    else:
        total = steps[-1][1] * quantity
    return total / offer.number("price_per", 1) * data.rate(offer)


def _purchase(data: Dataset, key: OfferKey, period: str, quantity: float) -> Purchase:
    offer = data.offers(key.item, period)[key]
    line = Line(
        item=data.item_name(key.item),
        supplier=data.supplier_name(key.supplier),
        material=offer.text("material") or None,
        period=data.period_names[period] or None,
        quantity=quantity,
        goods=goods_cost(data, key, offer, quantity),
        freight=offer.number("freight") * quantity * data.rate(offer),
        fixed_cost=offer.number("fixed_cost") * data.rate(offer),
    )
    return Purchase(key, period, offer, line)


def _order_faults(data: Dataset, purchase: Purchase) -> Iterator[str]:
    offer, quantity, item = purchase.offer, purchase.line.quantity, purchase.key.item
    need = data.need(item, purchase.period)
    if not need and data.flag("carry_stock"):
        need = sum(data.need(item, later) for later in data.periods[data.periods.index(purchase.period) :])
    multiples = [offer.number("pack_size"), 1.0 * data.flag("whole_units")]
    for is_broken, what in (
        (quantity < max(offer.number("min_order"), min(1.0, need or 1.0)) - _SLACK, "is below the minimum order"),
        (quantity > offer.number("capacity", quantity) + _SLACK, "is above the capacity"),
        (any(size and abs(quantity - size * round(quantity / size)) > _SLACK for size in multiples), "is not whole"),
    ):
        if is_broken:
            yield f"{wording.number(quantity)} of {purchase.line.item} from {purchase.line.supplier} {what}"


def _supplier_charges(data: Dataset, purchases: Sequence[Purchase]) -> dict[str, dict[str, float]]:
    by_supplier = defaultdict(list)
    for purchase in purchases:
        by_supplier[purchase.key.supplier].append(purchase)
    charges = {}
    for supplier, own in by_supplier.items():
        goods = fsum(purchase.line.goods for purchase in own)
        reached = [rate for start, rate in data.discounts.get(supplier, ()) if goods >= start - _SLACK - 1e-10 * start]
        charges[supplier] = {
            "supplier_fixed_costs": data.suppliers[supplier].number("fixed_cost"),
            "order_costs": data.suppliers[supplier].number("order_cost") * len({p.period for p in own}),
            "spend_discounts": -goods * reached[-1] if reached else 0.0,
        }
    return charges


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
            if need - bought > _SLACK + 1e-10 * need:
                self.uncovered.append(
                    Remainder(name, shown, round(need - bought, 6), SHORT if was_quoted else NO_OFFER)
                )
            bought = max(0.0, bought - need)
            if carries:
                self.holding += (opening + bought) * (data.item_figure(item, period, "holding_cost") or 0.0)
            if not carries or period == data.periods[-1]:
                if bought > _SLACK + 1e-10 * need:
                    reason = "Left at the end" if carries else "Bought beyond the need"
                    self.surplus.append(Remainder(name, shown, round(bought, 6), reason))
                bought = 0.0
