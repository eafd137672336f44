"""Value, cash, deliveries, suppliers and contracts."""

from collections import Counter, defaultdict
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.exhibits import NEUTRAL, Chart, Exhibit, Field, Figure, Listing, Series, Style, Value, coloured
from supplier_desk.models.contracts.check import COSTS, Books
from supplier_desk.models.plan import Breakdown, Plan
from supplier_desk.tables.costs import ON_THE_GOODS, cost_label
from supplier_desk.tables.dataset import Dataset

_MOST_BARS = 12
_ONLY_IF_PAID = {cost.name for cost in ON_THE_GOODS}


def _shares(amounts: dict[str, float]) -> dict[str, float]:
    total = sum(amounts.values())
    return {name: amount / total for name, amount in sorted(amounts.items(), key=lambda e: -e[1]) if total}


def _cash_flow(data: Dataset, books: Books, plan: Plan, periods: list[str]) -> tuple[Listing, Chart]:
    numbers, last = range(1, max(books.money) + 1), len(periods)
    names = [periods[n - 1] if n <= last else f"{n - last} after" for n in numbers]
    entries = ["sales", *(name for name in COSTS if name in plan.costs or name not in _ONLY_IF_PAID)]
    rows: list[list[Value]] = [
        [name, *(books.money[n][entry] for entry in entries), books.cash(n), books.present_value(n)]
        for name, n in zip(names, numbers, strict=True)
    ]
    labels = (*map(cost_label, entries), "Cash flow", "Present value")
    fields = [Field("Period"), *(Field(text, Style.MONEY, True) for text in labels)]
    note = "Purchases stand in the period in which they are paid. The present values add up to the net present value."
    cash = coloured(
        {"Cash flow": [books.cash(n) for n in numbers], "Present value": [books.present_value(n) for n in numbers]}
    )
    chart = Chart("Cash flow by period", data.money_unit, names, cash, horizontal=False, stacked=False)
    return Listing("Cash flow", fields, rows, note), chart


def present(data: Dataset, books: Books, plan: Plan) -> Plan:
    periods = [name or "1" for name in data.period_names.values()]
    numbers = range(1, min(max(books.money), len(periods)) + 1)
    ordered: dict[str, float] = defaultdict(float)
    received: dict[str, float] = defaultdict(float)
    for line in plan.lines:
        ordered[line.supplier] += line.quantity
        received[line.supplier] += line.paid_quantity or 0.0
    shares = dict(list(_shares(received).items())[:_MOST_BARS])
    contracts = _shares(dict(Counter(str(line.details["contract"] or "List price") for line in plan.lines)))
    units = {name: [books.units[n][name] for n in numbers] for name in ("demand", "ordered", "received", "sold")}
    lost = [demand - sold for demand, sold in zip(units["demand"], units["sold"], strict=True)]
    flows = {"Ordered": units["ordered"], "Received": units["received"], "Lost sales": lost}
    exhibits: list[Exhibit] = [
        *_cash_flow(data, books, plan, periods),
        Chart("Ordered, received and lost sales", "Units", periods, coloured(flows), Style.ROUGH, False, False),
    ]  # fmt: skip
    if shares:
        exhibits += [
            Chart("Suppliers' shares", "Share of the units received", list(shares),
                  [Series("Share", list(shares.values()), NEUTRAL)], Style.PERCENT, suppliers=list(shares)),
            Chart("The mix of contracts", "Share of the order lines", list(contracts),
                  [Series("Share", list(contracts.values()), NEUTRAL)], Style.PERCENT),
        ]  # fmt: skip
    totals = {name: sum(values) for name, values in flows.items()}
    level = wording.percent(data.number("delivery_level"))
    costs = {cost_label(name): amount for name, amount in plan.costs.items()}
    remark = (
        f"Of {wording.number(totals['Ordered'], 0)} units ordered, {wording.number(totals['Received'], 0)} arrive, "
        f"and {wording.number(totals['Lost sales'], 0)} units of demand are lost."
    )
    return replace(
        plan,
        exhibits=exhibits,
        remarks=[remark],
        figures=[
            Figure(
                "Net present value",
                wording.money(plan.objective, data.home_currency),
                f"at a delivery level of {level}",
            )
        ],
        breakdowns=[
            Breakdown("Units ordered, received and lost", "Units", Style.ROUGH, totals),
            Breakdown("Shares of the total cost", "Share", Style.PERCENT, _shares(costs)),
            Breakdown("Units ordered from each supplier", "Units", Style.ROUGH, ordered, by_supplier=True),
            Breakdown("Units received from each supplier", "Units", Style.ROUGH, received, by_supplier=True),
            Breakdown("The mix of contracts", "Share of the order lines", Style.PERCENT, contracts),
        ],
    )
