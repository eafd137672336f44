"""What a plan stands to lose: a supplier, or the delivery level that it counted on."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.analysis.colours import in_colour, supplier_colours
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import (
    NEUTRAL,
    Chart,
    Curve,
    Curves,
    Exhibit,
    Field,
    Listing,
    Series,
    Style,
    Value,
    coloured,
)
from supplier_desk.models.contracts.check import value_of_orders
from supplier_desk.models.plan import Plan, mended
from supplier_desk.solving.monitor import Monitor
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import BaseCase, Findings, proof_note, solve_fully, why_no_plan
from supplier_desk.studies.sweeps import parse_vary, sweep_points
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Project

LOSSES = "Losing a supplier"
REGRET = "The safest delivery level to plan for"
_FEWEST_UNITS = 1e-4


def solve_or_mend(project: Project, monitor: Monitor) -> Result:
    """If no plan exists, the plan after the smallest fix, with the conflicts that were mended."""
    result = solve_fully(project, monitor)
    return (
        replace(solve_fully(mended(project, result.conflicts), monitor), conflicts=result.conflicts)
        if result.conflicts
        else result
    )


def lose_each_supplier(base_case: BaseCase) -> Iterator[Findings]:
    base, model = base_case.plan, base_case.model
    suppliers = list(dict.fromkeys(line.supplier for line in sorted(base.lines, key=lambda line: -line.spend)))
    shortfall = [changes.setting("allow_shortfall", True)] if "allow_shortfall" in model.settings else []
    projects = [
        changes.changed(base_case.project, [changes.set_to("offers", "capacity", 0.0, supplier=name), *shortfall])
        for name in suppliers
    ]
    found: dict[str, tuple[float | None, float | None, str, str]] = {}
    if not suppliers:
        yield Findings(LOSSES, "The plan orders nothing, so it depends on no supplier.", [])
    for number, result in base_case.jobs.map(solve_or_mend, projects):
        eased = [conflict.fix for conflict in result.conflicts if conflict.place.column != "quantity"]
        fixes = f"Only with a fix: {wording.listed(eased, 2)}" if eased else ""
        remark = f"{proof_note(base_case.result, result)} {fixes}".strip()
        found[suppliers[number]] = (
            (*_loss(base, result.plan, model.maximises), remark)
            if result.plan
            else (None, None, "", why_no_plan(result))
        )
        yield _losses_so_far(base_case, found, suppliers)


def _losses_so_far(
    base_case: BaseCase, found: dict[str, tuple[float | None, float | None, str, str]], suppliers: list[str]
) -> Findings:
    """`found` has each supplier's extra cost, uncovered units, their items and a remark."""
    data, maximises = base_case.data, base_case.model.maximises
    order = sorted(found, key=lambda name: (-(found[name][1] or 0), -(found[name][0] or 0)))
    extra = "Value lost" if maximises else "Extra cost"
    fields = [
        Field("Without"),
        Field(extra, Style.MONEY),
        Field("Units uncovered", Style.ROUGH),
        Field("Of items"),
        Field("Remark"),
    ]
    note = "The extra cost is for the demand that can still be covered: what is uncovered does not count as saved."
    listing = Listing(LOSSES, fields, [[name, *found[name]] for name in order], "" if maximises else note)
    shown = order[:12]
    series = Series(extra, [found[name][0] or 0 for name in shown], NEUTRAL)
    chart = Chart(f"{extra} without each supplier", data.money_unit, shown, [series], suppliers=shown)
    cost, units, items, _ = found[order[0]]
    summary = f"Losing {order[0]} hurts most: {extra.lower()} {wording.money(cost or 0, data.home_currency)}"
    summary += f", and {wording.number(units, 0)} units of {items} uncovered." if units else "."
    exhibits: list[Exhibit] = [listing.without_empty_fields(), in_colour(chart, supplier_colours(data, suppliers))]
    return Findings(LOSSES, summary, exhibits, len(found), len(suppliers))


def _loss(base: Plan, plan: Plan, maximises: bool) -> tuple[float, float | None, str]:
    short: dict[str, float] = defaultdict(float)
    if maximises:
        for sign, own in ((1, plan), (-1, base)):
            for remainder in own.uncovered:
                short[remainder.item] += sign * remainder.quantity
    else:
        short |= {item: covered - plan.covered.get(item, 0.0) for item, covered in base.covered.items()}
    short = {item: units for item, units in short.items() if units > _FEWEST_UNITS}
    not_bought = sum(
        line.cost * short.get(line.item, 0) / base.covered[line.item]
        for line in base.lines
        if base.covered.get(line.item)
    )
    cost = base.objective - plan.objective if maximises else plan.total_cost - base.total_cost + not_bought
    return cost, sum(short.values()) or None, wording.listed(short, 4)


def least_regret(base_case: BaseCase) -> Iterator[Findings]:
    assert base_case.model.study
    axis, levels = parse_vary(base_case.data, base_case.model.study.vary)
    data: dict[float, Dataset] = {}
    results: dict[float, Result] = {}
    values: dict[tuple[float, float], float] = {}
    for level, project, result in sweep_points(base_case, axis, levels):
        if not result.plan:
            continue
        data[level], results[level] = Dataset(project), result
        for planned, met in {pair for other in results for pair in ((level, other), (other, level))}:
            plan = results[planned].plan
            assert plan
            values[planned, met] = plan.objective if planned == met else value_of_orders(data[met], plan.lines)
        yield _regret_findings(base_case, results, values, len(levels))


def _regret_findings(
    base_case: BaseCase, results: dict[float, Result], values: dict[tuple[float, float], float], total: int
) -> Findings:
    levels, show = sorted(results), wording.percent
    best = {met: max(values[planned, met] for planned in levels) for met in levels}
    regret = {planned: max(best[met] - values[planned, met] for met in levels) for planned in levels}
    safest, unit = min(levels, key=regret.__getitem__), base_case.data.money_unit
    rows: list[list[Value]] = [
        [show(planned), regret[planned], *(round(values[planned, met]) for met in levels), proof_note(results[planned])]
        for planned in levels
    ]
    fields = [
        Field("Planned for"),
        Field("Largest regret", Style.MONEY),
        *(Field(f"At {show(met)}", Style.NUMBER) for met in levels),
        Field("Remark"),
    ]
    note = (
        "Net present value of each plan's orders at the level that really comes, selling all that arrives. Regret is "
        "what another plan would have gained there. The orders are not held against the storage capacity again."
    )
    drawn = coloured(
        {
            f"Planned for {show(p)}": [values[p, met] for met in levels]
            for p in dict.fromkeys([safest, levels[0], levels[-1]])
        }
    )
    regrets = [Curve("Largest regret", levels, list(regret.values()), NEUTRAL)]
    exhibits: list[Exhibit] = [
        Curves("Largest regret of each plan", "Delivery level planned for", unit, regrets, x_style=Style.PERCENT),
        Curves(
            "Net present value",
            "Delivery level that comes",
            unit,
            [Curve(s.name, levels, s.values, s.colour) for s in drawn],
            x_style=Style.PERCENT,
        ),
        Listing("Value and regret", fields, rows, note).without_empty_fields(),
    ]
    summary = (
        f"Plan for a delivery level of {show(safest)}: whatever level comes, "
        f"it gives up at most {wording.money(regret[safest], base_case.data.home_currency)}."
    )
    return Findings(REGRET, summary, exhibits, len(levels), total)
