"""What a supplier charges and gives back on its whole order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import fsum

from supplier_desk.tables.costs import DISCOUNTS, SUPPLIER_COSTS, Basis
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.discounts import discounts, reaches

Goods = Mapping[tuple[str, str], float]
"""One supplier's goods, by item and period."""


def charges_of(data: Dataset, supplier: str, goods: Goods, given_to_others: Iterable[str]) -> dict[str, float]:
    """By the cost's name. A discount is negative."""
    by_period: dict[str, float] = defaultdict(float)
    for (_, period), amount in goods.items():
        by_period[period] += amount
    charges = {}
    for cost in SUPPLIER_COSTS:
        waived_from = data.supplier_money(supplier, cost.waived_from)
        paid = [amount for amount in by_period.values() if waived_from is None or not reaches(amount, waived_from)]
        times = 1 if cost.basis is Basis.ONCE else len(paid)
        charges[cost.name] = times * (data.supplier_money(supplier, cost.column) or 0.0)
    own, charges[DISCOUNTS] = discounts(data).get(supplier, ()), 0.0
    elsewhere = set(given_to_others) if any(discount.bundle_steps for discount in own) else set()
    for discount in own:
        in_scope = fsum(amount for (item, _), amount in goods.items() if item in discount.items)
        charges[DISCOUNTS] -= in_scope * discount.rate(in_scope, gets_all=elsewhere.isdisjoint(discount.items))
    return charges
