"""The tables that present any model's plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import fsum, inf

from supplier_desk.analysis.headline import cheapest_quotes
from supplier_desk.analysis.savings import Baseline, line_cost
from supplier_desk.exhibits import Field, Listing, Style, Styled, Value
from supplier_desk.models.interface import Model
from supplier_desk.models.plan import Line, Plan, Standing
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.rule_wording import limit_words

ORDER_LINES, COSTS = "Order lines", "Cost breakdown"


def cost_label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _sum_of_lines(key: str) -> str:
    # SUMIF would read a name such as "<5" or "A*" as a condition.
    return f"SUMPRODUCT(--EXACT({{{ORDER_LINES}:{key}}},{{{key}}}),{{{ORDER_LINES}:Line total}})"


def _quantity(model: Model) -> Field:
    return Field("Quantity", Style.NUMBER if model.buys_only else Style.ROUGH)


def _not_in_lines(plan: Plan) -> str:
    rest = plan.total_cost - fsum(line.cost for line in plan.lines)
    return f"The total cost differs by {Style.MONEY.show(rest)}: see the cost breakdown." * (abs(rest) >= 0.005)


def cost_breakdown(plan: Plan) -> Listing:
    rows: list[list[Value]] = []
    columns = {"goods": "Goods", "purchase": "Goods", "freight": "Freight", "offer_fixed_costs": "Fixed cost"}
    for name, amount in plan.costs.items():
        column = columns.get(name, "")
        is_in_lines = (
            column and abs(fsum(getattr(n, column.lower().replace(" ", "_")) for n in plan.lines) - amount) < 1e-4
        )
        rows.append(
            [
                cost_label(name),
                Styled(amount, Style.MONEY, f"SUM({{{ORDER_LINES}:{column}}})") if is_in_lines else amount,
            ]
        )
    return Listing(COSTS, [Field("Cost"), Field("Amount", Style.MONEY, summed=True)], rows)


def order_lines(data: Dataset, plan: Plan, model: Model) -> Listing:
    details = model.line_fields
    paid_for = "Received" if "received" in details else "Quantity"
    fields = [
        *map(Field, ("Item", "Description", "Supplier", "Material", "Period")),
        _quantity(model),
        Field("Unit"),
        *details.values(),
        Field("Unit price", Style.PRICE),
        Field("Goods", Style.MONEY, True, f"{{{paid_for}}}*{{Unit price}}"),
        *(Field(label, Style.MONEY, summed=True) for label in ("Freight", "Fixed cost")),
        Field("Line total", Style.MONEY, True, "{Goods}+{Freight}+{Fixed cost}"),
    ]
    rows: list[list[Value]] = []
    for line in plan.lines:
        item = data.items[line.key.item]
        what = [line.item, item.text("description"), line.supplier, line.material, line.period]
        amounts = [line.unit_price, line.goods, line.freight or None, line.fixed_cost or None, line.cost]
        rows.append([*what, line.quantity, item.text("unit"), *map(line.details.get, details), *amounts])
    note = f"Amounts are in {data.money_unit}, at the prices that apply to these orders. {_not_in_lines(plan)}"
    return Listing(ORDER_LINES, fields, rows, note.strip()).without_empty_fields()


def by_supplier(data: Dataset, plan: Plan, totals: Mapping[str, float]) -> Listing:
    items, everything, charges = defaultdict(set), fsum(totals.values()), plan.supplier_costs
    for line in plan.lines:
        items[line.supplier].add(line.item)
    has_charges, rows = any(charges.values()), list[list[Value]]()
    for name, total in totals.items():
        amounts = [total - charges.get(name, 0) if has_charges else None, charges.get(name) or None, total]
        share = total / everything if everything else None
        rows.append([name, data.suppliers[name.casefold()].text("name"), len(items[name]), *amounts, share])
    fields = [
        *map(Field, ("Supplier", "Name")),
        Field("Items", Style.NUMBER),
        Field("Lines", Style.MONEY, True, _sum_of_lines("Supplier")),
        Field("Fixed costs less discounts", Style.MONEY, True),
        Field(
            "Total",
            Style.MONEY,
            True,
            "{Lines}+{Fixed costs less discounts}" if has_charges else _sum_of_lines("Supplier"),
        ),
        Field("Share", Style.PERCENT, True, "{Total}/SUM({By supplier:Total})"),
    ]
    rest = plan.total_cost - everything
    note = f"The total cost differs by {Style.MONEY.show(rest)}: see the cost breakdown." * (abs(rest) >= 0.005)
    return Listing("By supplier", fields, rows, note).without_empty_fields()


def _runner_up(data: Dataset, lines: Sequence[Line], model: Model) -> tuple[str | None, float | None]:
    """The supplier outside the item's award that would charge least for the same orders."""
    orders: dict[str, float] = defaultdict(float)
    for line in lines:
        orders[period_key(line.period or "") or data.periods[0]] += (
            line.quantity if line.paid_quantity is None else line.paid_quantity
        )
    costs: dict[str, list[float]] = defaultdict(list)
    for period, quantity in orders.items():
        own: dict[str, float] = {}
        for key, offer in data.offers(lines[0].key.item, period).items():
            plain = quantity * (data.price(offer) + data.freight(offer))
            cost = line_cost(data, key, offer, max(quantity, offer.number("min_order"))) if model.buys_only else plain
            own[key.supplier] = min(cost, own.get(key.supplier, inf))
        for supplier, cost in own.items():
            costs[supplier].append(cost)
    awarded = {line.key.supplier for line in lines}
    rivals = [(sum(own), name) for name, own in costs.items() if len(own) == len(orders) and name not in awarded]
    return (
        (data.supplier_name(min(rivals)[1]), min(rivals)[0] - sum(line.cost for line in lines))
        if rivals
        else (None, None)
    )


def by_item(data: Dataset, plan: Plan, model: Model, baseline: Baseline | None) -> Listing:
    items, cheapest, rows = defaultdict(list), cheapest_quotes(data), list[list[Value]]()
    for line in plan.lines:
        items[line.item].append(line)
    for item, lines in items.items():
        record, cost = data.items[item.casefold()], sum(line.cost for line in lines)
        before = baseline.by_item.get(item, 0.0) if baseline else None
        who = [
            ", ".join(dict.fromkeys(line.supplier for line in lines)),
            ", ".join(cheapest[item]),
            record.text("current_supplier"),
        ]
        amounts = [sum(line.quantity for line in lines), cost, before, None if before is None else before - cost]
        rows.append([item, record.text("description"), *who, *amounts, *_runner_up(data, lines, model)])
    fields = [
        *map(Field, ("Item", "Description", "Awarded to", "Lowest quote", "Current supplier")),
        _quantity(model),
        # Beyond this size, Excel would take minutes to open the sheet.
        Field("Cost", Style.MONEY, True, _sum_of_lines("Item") * (len(items) * len(plan.lines) < 2e7)),
        Field("Baseline", Style.MONEY, True),
        Field("Saving", Style.MONEY, True, "{Baseline}-{Cost}"),
        Field("Runner-up"),
        Field("Its extra cost", Style.MONEY),
    ]
    note = f"The baseline is {baseline.name}. " if baseline else ""
    note += (
        "The runner-up is the cheapest other supplier for the same orders, apart from capacities, rules and its own "
        f"fixed costs, which is why it can look cheaper. {_not_in_lines(plan)}"
    )
    return Listing("By item", fields, rows, note.strip()).without_empty_fields()


def limits(plan: Plan) -> Iterator[Listing]:
    note = '"At the limit" means within half a per cent of it: such a limit is likely to shape the plan.'
    fields = [Field("Achieved", Style.NUMBER), Field("Result"), Field("Penalty", Style.MONEY, summed=True)]
    rows = [[s.subject, *_outcome(s)] for s in plan.standings if s.place.table == "rules"]
    yield Listing("Rule results", [Field("Rule"), *fields], rows, note).without_empty_fields()
    others = (standing for standing in plan.standings if standing.place.table != "rules")
    rows = [[s.subject, limit_words(s.least, s.most, s.style), *_outcome(s)] for s in others]
    yield Listing("Limits", [Field("What"), Field("Limit"), *fields], rows, note).without_empty_fields()


def _outcome(standing: Standing) -> list[Value]:
    achieved = "nothing bought" if standing.achieved is None else Styled(standing.achieved, standing.style)
    verdict = "Missed" if standing.miss else "At the limit" if standing.binds else "Met, with room"
    return [achieved, verdict, standing.miss * (standing.price or 0) or None]


def remainders(plan: Plan) -> Listing:
    rows: list[list[Value]] = [[r.item, r.period, r.quantity, None, r.reason] for r in plan.uncovered]
    rows += [[r.item, r.period, None, r.quantity, r.reason] for r in plan.surplus]
    fields = [
        Field("Item"),
        Field("Period"),
        Field("Uncovered", Style.NUMBER),
        Field("Surplus", Style.NUMBER),
        Field("Why"),
    ]
    titles = ["uncovered"] * bool(plan.uncovered) + ["surplus"] * bool(plan.surplus)
    return Listing(" and ".join(titles).capitalize(), fields, rows).without_empty_fields()
