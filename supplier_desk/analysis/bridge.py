"""From the baseline to the plan's cost, in steps that add up to the cent."""

from collections import defaultdict
from math import fsum

from supplier_desk.analysis.savings import Baseline
from supplier_desk.exhibits import NEUTRAL, PALETTE, Chart, Exhibit, Field, Listing, Series, Style, Value
from supplier_desk.models.plan import Plan
from supplier_desk.tables.costs import GOODS, cost_label
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key

_PRICES = "Quoted prices"
_GOODS = (GOODS, "purchase", "production")


def bridge_steps(data: Dataset, plan: Plan, baseline: Baseline) -> dict[str, float]:
    quoted: dict[str, float] = defaultdict(float)
    units: dict[str, float] = defaultdict(float)
    for line in plan.lines:
        paid = line.quantity if line.paid_quantity is None else line.paid_quantity
        quoted[line.item] += paid * data.pricing(data.offer(line.key, period_key(line.period or ""))).price
        units[line.item] += paid
    goods, costs = fsum(line.goods for line in plan.lines), dict(plan.costs)
    beyond_goods = fsum(costs.pop(name, 0.0) for name in _GOODS) - goods
    for name, amount in baseline.charges.items():
        costs[name] = costs.get(name, 0.0) - amount
    steps = {
        "Demand that is not bought": -baseline.not_bought,
        _PRICES: 0.0,
        "Surplus": fsum(quoted[item] * (1 - plan.covered[item] / units[item]) for item in units if units[item]),
        "Price breaks" if GOODS in plan.costs else "Contract terms": goods - fsum(quoted.values()),
        "Production cost against price" if "production" in plan.costs else "Freight and duty": beyond_goods,
    }
    for name, amount in costs.items():
        steps[cost_label(name)] = steps.get(cost_label(name), 0.0) + amount
    rounded = {name: round(amount, 2) for name, amount in steps.items()}
    # The price step is what is left, so it also takes up the cents that rounding leaves.
    rounded[_PRICES] = round(round(plan.total_cost, 2) - round(baseline.cost, 2) - fsum(rounded.values()), 2)
    return {name: amount for name, amount in rounded.items() if amount or name == _PRICES}


def bridge(data: Dataset, plan: Plan, baseline: Baseline) -> list[Exhibit]:
    steps = bridge_steps(data, plan, baseline)
    rows: list[list[Value]] = [[f"At {baseline.name}", round(baseline.cost, 2)]]
    rows += [[name, amount] for name, amount in steps.items()]
    note = "Quoted prices: the awarded offers' net prices, before breaks, against the baseline for the same quantities."
    colours = [PALETTE[2] if amount < 0 else PALETTE[5] for amount in steps.values()]
    return [
        Listing("Bridge", [Field("Step"), Field("Amount", Style.MONEY, summed=True)], rows, note),
        Chart(
            "What lowers and what raises the cost",
            data.money_unit,
            list(steps),
            [Series("Change", list(steps.values()), NEUTRAL)],
            colours=colours,
        ),
    ]
