"""The independent check: the yearly costs of the lots, term by term."""

from collections.abc import Mapping, Sequence
from math import fsum, inf
from typing import NamedTuple

from supplier_desk.models.plan import Plan, line_costs
from supplier_desk.models.yearly.check import Checked, checked, purchase
from supplier_desk.models.yearly.data import Year
from supplier_desk.tables.costs import ON_THE_GOODS
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import OfferKey
from supplier_desk.tolerances import NO_CHANGE

BUYER = ("buyer_ordering", "buyer_holding", "deliveries")
SUPPLIER = ("production", "supplier_setup", "supplier_holding")


class Lot(NamedTuple):
    quantity: float
    size: float
    deliveries: int


def lot_costs(year: Year, key: OfferKey, lot: Lot) -> dict[str, float]:
    offer, item = year.offers(key.item, "")[key], year.items[key.item]
    (quantity, size, count), rate = lot, year.rate(offer)
    lots, load = quantity / size, quantity / offer.number("production_rate", inf)
    made_for = offer.number("production_cost") * rate if "production_cost" in offer.cells else year.pricing(offer).price
    supplier_stock = size / (2 * count) * (load * (2 - count) + count - 1)
    return {
        "production": made_for * quantity,
        "supplier_setup": offer.number("setup_cost") * rate * lots,
        "supplier_holding": offer.number("supplier_holding_cost") * rate * supplier_stock,
        "buyer_ordering": item.number("order_cost") * lots,
        "buyer_holding": item.number("holding_cost") * size / (2 * count),
        "deliveries": offer.number("delivery_cost") * rate * count * lots,
    }


def recheck(data: Dataset, plan: Plan) -> tuple[Plan, Sequence[str]]:
    orders = {
        line.key: Lot(line.quantity, line.figure("order_quantity"), int(line.figure("deliveries")))
        for line in plan.lines
    }
    again = check(Year(data.project), orders)
    return again.plan, again.faults


def check(year: Year, lots: Mapping[OfferKey, Lot]) -> Checked:
    purchases, faults = [], []
    for key, lot in sorted(lots.items()):
        # Where the supplier's own cost takes the price's place, nothing is charged on that price.
        costs = () if "production_cost" in year.offers(key.item, "")[key].cells else ON_THE_GOODS
        one = purchase(year, key, lot.quantity, costs, order_quantity=lot.size, deliveries=lot.deliveries)
        purchases.append(one)
        offer, quantity = one.offer, lot.quantity * (1 - NO_CHANGE)
        hours = quantity * offer.number("hours_per_unit")
        if quantity > offer.number("production_rate", inf) or hours > offer.number("capacity_hours", inf):
            faults.append(f"{one.line.supplier} cannot make that much of {one.line.item}")
        if lot.deliveries not in range(1, int(year.number("max_deliveries")) + 1):
            faults.append(f"{one.line.supplier} has {lot.deliveries} deliveries")
    each = [lot_costs(year, key, lot) for key, lot in lots.items()]
    totals = {name: fsum(c[name] for c in each) for name in (*SUPPLIER, *BUYER)}
    return checked(year, purchases, totals | line_costs([one.line for one in purchases]), faults)
