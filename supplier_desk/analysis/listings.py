"""The tables that present any model's plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import fsum, inf

from supplier_desk import wording
from supplier_desk.analysis.savings import Baseline
from supplier_desk.exhibits import Field, Listing, Style, Styled, Value
from supplier_desk.models.interface import Model
from supplier_desk.models.plan import LimitCheck, Line, Plan, line_costs
from supplier_desk.tables.costs import GOODS, LINE_COSTS, cost_label
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import derivation
from supplier_desk.tables.hand_awards import hand_awards
from supplier_desk.tables.left_out import left_out_offers
from supplier_desk.tables.matches import line_names
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.rule_wording import limit_words
from supplier_desk.tolerances import HALF_A_CENT

ORDER_LINES, COSTS = "Order lines", "Cost breakdown"
_MOST_CELLS_SUMMED = 20_000_000
"""Beyond it, a formula for each item would make Excel crawl."""


def _sum_of_lines(key: str) -> str:
    # SUMIF would read a name such as "<5" or "A*" as a condition.
    return f"SUMPRODUCT(--EXACT({{{ORDER_LINES}:{key}}},{{{key}}}),{{{ORDER_LINES}:Line total}})"


def _quantity(model: Model) -> Field:
    return Field("Quantity", Style.NUMBER if model.buys_only else Style.ROUGH)


def _not_in_lines(plan: Plan) -> str:
    return _not_in(plan, fsum(line.cost for line in plan.lines))


def _not_in(plan: Plan, listed: float) -> str:
    rest = plan.total_cost - listed
    return (
        f"The total cost differs by {Style.MONEY.show(rest)}: see the cost breakdown."
        if abs(rest) >= HALF_A_CENT
        else ""
    )


def cost_breakdown(plan: Plan) -> Listing:
    rows: list[list[Value]] = []
    goods = fsum(line.goods for line in plan.lines)
    in_lines = {GOODS: goods, "purchase": goods, **line_costs(plan.lines)}
    columns = {cost.name: cost.label for cost in LINE_COSTS}
    for name, amount in plan.costs.items():
        is_in_lines = name in in_lines and abs(in_lines[name] - amount) < 1e-4
        formula = f"SUM({{{ORDER_LINES}:{columns.get(name, 'Goods')}}})" if is_in_lines else ""
        rows.append([cost_label(name), Styled(amount, Style.MONEY, formula)])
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
        *(Field(cost.label, Style.MONEY, summed=True) for cost in LINE_COSTS),
        Field("Line total", Style.MONEY, True, "+".join(["{Goods}", *(f"{{{cost.label}}}" for cost in LINE_COSTS)])),
        Field("Supplier's number"),
        Field("In its unit"),
    ]
    rows: list[list[Value]] = []
    for line in plan.lines:
        item, offer = data.items[line.key.item], data.offer(line.key, period_key(line.period or ""))
        what = [line.item, item.text("description"), line.supplier, line.material, line.period]
        price = Styled(
            line.unit_price, Style.PRICE, detail=derivation(data, offer, line.quantity if model.buys_only else 0)
        )
        amounts = [price, line.goods, *(line.charges.get(cost) or None for cost in LINE_COSTS), line.cost]
        unit, quoted = data.unit(line.key.item), line.as_quoted
        in_its_unit = f"{wording.number(line.suppliers_quantity)} × {quoted.unit}" if quoted.size != 1 else None
        rows.append([*what, line.quantity, unit, *map(line.details.get, details), *amounts, quoted.number, in_its_unit])
    note = f"Amounts are in {data.money_unit}, at the net prices that apply to these orders. {_not_in_lines(plan)}"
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
    note = _not_in(plan, everything)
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
            pricing = data.pricing(offer)
            if model.buys_only:
                cost = min(map(pricing.cost, pricing.orders_for(quantity, data.flag("whole_units"))))
            else:
                cost = quantity * pricing.landed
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


def by_item(
    data: Dataset, plan: Plan, model: Model, baseline: Baseline | None, cheapest: Mapping[str, list[str]]
) -> Listing:
    items, rows = defaultdict(list), list[list[Value]]()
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
        Field(
            "Cost",
            Style.MONEY,
            True,
            (_sum_of_lines("Item") if len(items) * len(plan.lines) < _MOST_CELLS_SUMMED else ""),
        ),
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


def limits(data: Dataset, plan: Plan) -> Iterator[Listing]:
    note = '"At the limit" means within half a per cent of it: such a limit is likely to shape the plan.'
    fields = [Field("Achieved", Style.NUMBER), Field("Result"), Field("Penalty", Style.MONEY, summed=True)]
    by_hand = {rule.row for award in hand_awards(data) for rule in award.rules}
    rows = [
        [s.subject, *_outcome(s)] for s in plan.limit_checks if s.place.table == "rules" and s.place.row not in by_hand
    ]
    yield Listing("Rule results", [Field("Rule"), *fields], rows, note).without_empty_fields()
    others = (limit_check for limit_check in plan.limit_checks if limit_check.place.table != "rules")
    rows = [[s.subject, limit_words(s.least, s.most, s.style), *_outcome(s)] for s in others]
    yield Listing("Limits", [Field("What"), Field("Limit"), *fields], rows, note).without_empty_fields()


def _outcome(limit_check: LimitCheck) -> list[Value]:
    achieved = "nothing bought" if limit_check.achieved is None else Styled(limit_check.achieved, limit_check.style)
    if limit_check.miss:
        verdict = "Missed"
    elif limit_check.binds:
        verdict = "At the limit"
    else:
        verdict = "Met, with room"
    return [achieved, verdict, limit_check.miss * (limit_check.price or 0) or None]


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
    titles = (["uncovered"] if plan.uncovered else []) + (["surplus"] if plan.surplus else [])
    return Listing(" and ".join(titles).capitalize(), fields, rows).without_empty_fields()


def derivations(data: Dataset, plan: Plan, model: Model) -> Listing:
    """For each awarded offer whose comparable price is not the quoted one."""
    rows: dict[tuple[str, str, str], None] = {}
    for line in plan.lines:
        offer = data.offer(line.key, period_key(line.period or ""))
        pricing = data.pricing(offer)
        # Plain freight needs no explaining.
        if pricing.with_duty != offer.number("price"):
            rows[line.item, line.supplier, derivation(data, offer, line.quantity if model.buys_only else 0)] = None
    return Listing(
        "Like for like", [*map(Field, ("Item", "Supplier", "From the quote to the comparable price"))], list(rows)
    )


def offers_left_out(data: Dataset) -> Listing:
    rows: list[list[Value]] = []
    barred = defaultdict(list)
    for out in left_out_offers(data):
        if out.column == "supplier":
            barred[out.offer.text("supplier"), out.reason].append(out.offer.text("item"))
        else:
            rows.append([out.offer.text("supplier"), out.offer.text("item"), out.offer.text("period"), out.reason])
    rows += [[name, wording.listed(dict.fromkeys(items), 4), None, reason] for (name, reason), items in barred.items()]
    for match in data.matches:
        if not match.item:
            reason = "It is not matched to an item yet" if match.is_open else "No item fits, as you confirmed"
            rows.append([match.offer.text("supplier"), " ".join(line_names(match.offer).values()), None, reason])
    return Listing("Offers left out", [*map(Field, ("Supplier", "Item", "Period", "Why"))], rows).without_empty_fields()
