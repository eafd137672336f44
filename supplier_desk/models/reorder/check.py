"""The independent check: a policy's stock figures and yearly cost, straight from the manual's equations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import fsum, sqrt
from statistics import NormalDist
from typing import NamedTuple

from supplier_desk.exhibits import Style
from supplier_desk.models.award.limit_checks import Purchase
from supplier_desk.models.plan import LimitCheck, Plan
from supplier_desk.models.yearly.check import Checked, by_item, checked, purchase
from supplier_desk.models.yearly.data import Year
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import OfferKey
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK


class Order(NamedTuple):
    share: float
    size: float


def recheck(data: Dataset, plan: Plan) -> tuple[Plan, Sequence[str]]:
    orders = {line.key: Order(line.figure("share"), line.figure("order_quantity")) for line in plan.lines}
    again = check(Year(data.project), orders)
    return again.plan, again.faults


def check(year: Year, orders: Mapping[OfferKey, Order]) -> Checked:
    purchases = [
        purchase(year, key, order.share * year.need(key.item, ""), share=order.share, order_quantity=order.size)
        for key, order in sorted(orders.items())
    ]
    costs = dict.fromkeys(("purchase", "holding", "ordering", "shortage"), 0.0)
    finished, budgets, faults = [], [], []
    for item, own in by_item(purchases).items():
        item_costs, figures, budget = _policy(year, item, own, [orders[one.key] for one in own])
        costs = {name: amount + item_costs[name] for name, amount in costs.items()}
        main = max(own, key=lambda one: one.line.quantity)
        for one in own:
            details = {**one.line.details, **figures, "role": "Main" if one is main else "Backup"}
            finished.append(one._replace(line=replace(one.line, details=details)))
            size, pricing = orders[one.key].size, year.pricing(one.offer)
            packs = size / (pricing.pack or 1)
            if size < pricing.min_order - SOLVER_SLACK or round(packs) < 1 or abs(packs - round(packs)) > SOLVER_SLACK:
                faults.append(f"{size} is no valid order of {one.line.item} from {one.line.supplier}")
        budgets += budget
    faults += [f"{limit_check.subject} is not met" for limit_check in budgets if limit_check.miss]
    result = checked(year, finished, costs, faults, loose_order_limits=())
    return result._replace(plan=replace(result.plan, limit_checks=[*result.plan.limit_checks, *budgets]))


def _policy(
    year: Year, item: str, own: Sequence[Purchase], orders: Sequence[Order]
) -> tuple[dict[str, float], dict[str, float], list[LimitCheck]]:
    record, demand, normal = year.items[item], year.need(item, ""), NormalDist()
    holding, waiting = record.number("holding_cost"), record.number("backorder_share", 1)

    def figures(column: str) -> list[float]:
        return [year.offer_figure(one.offer, column) or 0.0 for one in own]

    def mean(values: Sequence[float]) -> float:
        return fsum(order.share * value for order, value in zip(orders, values, strict=True))

    good = [order.size * (1 - rate) for order, rate in zip(orders, figures("defect_rate"), strict=True)]
    unit_costs = [one.line.cost / one.line.quantity for one in own]
    count = demand * mean([1 / size for size in good])
    margin = max(0.0, record.number("sale_price") - mean(unit_costs))
    level = record.get("service_level") or min(0.9999, max(0.5, margin / (margin + holding / count)))
    k, lead_time = normal.inv_cdf(level), mean(figures("lead_time")) / 365
    spread = sqrt(
        record.number("demand_sd") ** 2 * lead_time + mean([(demand * s / 365) ** 2 for s in figures("lead_time_sd")])
    )
    short = spread * (normal.pdf(k) - k * (1 - level))
    costs = {
        "purchase": demand * mean(unit_costs),
        "holding": holding * (mean(good) / 2 + k * spread + (1 - waiting) * short),
        "ordering": demand * mean([year.order_cost(one.offer) / size for one, size in zip(own, good, strict=True)]),
        "shortage": count * (record.number("shortage_cost") + margin * (1 - waiting)) * short,
    }
    stock = {"reorder_point": demand * lead_time + k * spread, "safety_stock": k * spread, "service_level": level}
    if (budget := record.get("stock_budget")) is None:
        return costs, stock, []
    tied_up = max(
        cost * (size - demand * days / 365 - waiting * short + k * spread)
        for cost, size, days in zip(unit_costs, good, figures("payment_days"), strict=True)
    )
    miss = tied_up - budget if tied_up > budget + SOLVER_SLACK + ROUNDING * budget else 0.0
    subject, name = f"{year.item_in_period(item, '')}: stock budget", year.item_name(item)
    return (
        costs,
        stock,
        [LimitCheck(subject, record.place("stock_budget"), Style.MONEY, tied_up, None, budget, miss, item=name)],
    )
