"""The independent check: the cost of one cycle's orders over a year, and the grades in every phase."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from supplier_desk.models.award.limit_checks import Purchase, rule_check
from supplier_desk.models.plan import LimitCheck, Plan, line_costs
from supplier_desk.models.yearly.check import Checked, by_item, checked, purchase
from supplier_desk.models.yearly.data import Year
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tables.rules import Case


class Order(NamedTuple):
    quantity: float
    size: float
    """In one cycle."""


def comes_in_turn(year: Year, offer: Record) -> bool:
    pattern = year.text("blend_pattern")
    return pattern == "in_turn" or (pattern == "mixed" and offer.text("arrival") == "in_turn")


def recheck(data: Dataset, plan: Plan) -> tuple[Plan, Sequence[str]]:
    orders = {line.key: Order(line.quantity, line.figure("order_quantity")) for line in plan.lines}
    again = check(Year(data.project), orders)
    return again.plan, again.faults


def check(year: Year, orders: Mapping[OfferKey, Order]) -> Checked:
    purchases = [
        purchase(year, key, order.quantity, share=order.quantity / year.need(key.item, ""), order_quantity=order.size)
        for key, order in sorted(orders.items())
    ]
    costs = {
        "purchase": 0.0,
        **line_costs([one.line for one in purchases]),
        "moisture": 0.0,
        "holding": 0.0,
        "ordering": 0.0,
    }
    rules = []
    for item, own in by_item(purchases).items():
        in_turn = fsum(one.line.quantity for one in own if comes_in_turn(year, one.offer))
        for one in own:
            line, offer, size = one.line, one.offer, orders[one.key].size
            value = line.cost / line.quantity * (1 + offer.number("moisture"))
            # An in-turn delivery is in stock only for its own part of the cycle.
            time_held = line.quantity / in_turn if comes_in_turn(year, offer) else 1.0
            stock = size / 2 * (1 - offer.number("usage_ratio")) * time_held
            costs["purchase"] += line.goods
            costs["moisture"] += line.cost * offer.number("moisture")
            costs["holding"] += year.items[item].number("holding_rate") * value * stock
            costs["ordering"] += year.order_cost(offer) * line.quantity / size
        rules += [_limit_check(year, case, own, in_turn) for case in year.item_cases.get(item, ())]
    return checked(year, purchases, costs, rules=rules)


def _limit_check(year: Year, case: Case, own: Sequence[Purchase], in_turn: float) -> LimitCheck:
    """For a grade of a mixed blend: the phase that comes closest to a limit."""
    mixes = [own]
    if case.kind == "average" and year.text("blend_pattern") == "mixed" and in_turn:
        steady = [one for one in own if not comes_in_turn(year, one.offer)]
        turns = [one for one in own if comes_in_turn(year, one.offer)]
        mixes += [[*steady, one._replace(line=replace(one.line, quantity=in_turn))] for one in turns]
    found = [rule_check(year, case, {(own[0].key.item, ""): mix}) for mix in mixes]

    def room(limit_check: LimitCheck) -> float:
        limits = [limit for limit in (limit_check.least, limit_check.most) if limit is not None]
        return float("inf") if limit_check.achieved is None else min(abs(limit_check.achieved - at) for at in limits)

    # One phase may miss the floor and another the ceiling.
    is_low = [s.least is not None and s.achieved is not None and s.achieved < s.least for s in found]
    miss = sum(
        max((s.miss for s, low in zip(found, is_low, strict=True) if low is side), default=0) for side in (True, False)
    )
    return replace(min(found, key=lambda limit_check: (-limit_check.miss, room(limit_check))), miss=miss)
