"""Targets that must hold with a stated confidence, though rates vary (Razmi and Keramati, section 4)."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.exhibits import Exhibit, Field, Listing, Style, Value
from supplier_desk.models.award.check import recheck
from supplier_desk.models.award.lowest_cost import AWARD_COLUMNS, AWARD_SETTINGS, award_lacks, solve_with
from supplier_desk.models.award.target_views import no_targets, target_charts, target_checks
from supplier_desk.models.award.targets import Treatment, missing_figures, targets_set
from supplier_desk.models.interface import Fit, Model
from supplier_desk.models.plan import Plan, Solution, Status
from supplier_desk.solving.monitor import Monitor, Progress
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem
from supplier_desk.tolerances import HALF_A_CENT

_SPREADS = ("defect_sd", "late_sd")
_CONFIDENCES = ("quality_confidence", "delivery_confidence")


def _fit(data: Dataset) -> Fit:
    if not any(target.spread for _, _, target, _ in targets_set(data)):
        return Fit(0, "It needs a defect or late target in Items, and the spread of each supplier's rate.")
    if any(missing_figures(data, with_spreads=True)):
        return Fit(0.5, "It needs the spread of each supplier's defect and late rates.")
    return Fit(2, "You have targets, and know how much each supplier's rates vary, so the plan can allow for that.")


def _lacks(data: Dataset) -> Iterator[Problem]:
    yield from award_lacks(data, with_spreads=True)
    yield from no_targets(data)


def _solve(data: Dataset, monitor: Monitor) -> Solution:
    def with_chances(solution: Solution, averages: Solution | None = None) -> Solution:
        return replace(solution, plan=_with_chances(data, solution, averages)) if solution.plan else solution

    started, treatment = time.monotonic(), Treatment(data.text("risk_basis"))
    solution = solve_with(data, treatment, monitor.passing(with_chances))
    time_left = data.number("time_limit") - (time.monotonic() - started)
    if not solution.plan or not target_checks(solution.plan) or monitor.brief or monitor.stopped() or time_left <= 0:
        return with_chances(solution)
    if monitor.found:
        monitor.found(with_chances(solution))
    monitor.progress(Progress("Comparing with a plan made on averages", None, solution.plan.objective, solution.bound))
    return with_chances(
        solution, solve_with(_on_averages(data, time_left), treatment, Monitor(monitor.stopped, brief=True))
    )


def _on_averages(data: Dataset, time_limit: float) -> Dataset:
    """At a confidence of one half, only the means count."""
    items = data.project["items"]
    items = items.with_cells({row: dict.fromkeys(_CONFIDENCES) for row in range(len(items.rows))})
    return Dataset(data.project.with_table("items", items).with_settings({"confidence": 0.5, "time_limit": time_limit}))


def _line_costs(plan: Plan) -> dict[tuple[str | None, str | None], float]:
    costs: dict[tuple[str | None, str | None], float] = defaultdict(float)
    for line in plan.lines:
        costs[line.item, line.period] += line.cost
    return costs


def _with_chances(data: Dataset, solution: Solution, averages: Solution | None) -> Plan:
    plan, other = solution.plan, averages.plan if averages else None
    assert plan
    targets = target_checks(plan)
    if not targets:
        return plan
    other_chances = (
        {limit_check.subject: limit_check.chance for _, limit_check in target_checks(other)} if other else {}
    )
    costs, other_costs = _line_costs(plan), _line_costs(other) if other else {}
    rows: list[list[Value]] = []
    for target, s in targets:
        # An item's targets share its orders, so their cost stands once.
        cost = costs.pop((s.item, s.period), None)
        extra = cost - other_costs.get((s.item, s.period), 0) if other and cost is not None else None
        wanted = target.confidence_for(data, (s.item or "").casefold()) if target.spread else None
        rows.append(
            [s.item, s.period, target.noun.capitalize(), s.most, wanted, s.chance, other_chances.get(s.subject), extra]
        )
    percentages = ("Target", "Confidence asked", "Chance of meeting it", "Chance if planned on averages")
    listing = Listing(
        "Chances",
        [
            *map(Field, ("Item", "Period", "Target for")),
            *(Field(label, Style.PERCENT) for label in percentages),
            Field("Extra cost of the item's orders", Style.MONEY, summed=True),
        ],
        rows,
        "Rates are taken as independent and normal. The extra cost is against the plan made on averages, "
        "stands once for each item and period, and leaves out suppliers' fixed costs, discounts and holding.",
    )
    exhibits: list[Exhibit] = [listing.without_empty_fields(), *target_charts(targets, "At the confidence asked")]
    lowest = min(limit_check.chance or 0 for _, limit_check in targets)
    remarks = [f"Each target is met with a chance of at least {wording.percent(lowest, 1)}."]
    if averages and other:
        is_proven = solution.status is averages.status is Status.OPTIMAL
        extra_cost = wording.money(plan.total_cost - other.total_cost, data.home_currency)
        worst = min((chance or 0 for chance in other_chances.values()), default=1)
        costs_more = abs(plan.total_cost - other.total_cost) >= HALF_A_CENT
        remarks.append(
            f"That certainty costs {extra_cost if costs_more else 'nothing'}{'' if is_proven else ' (not proven)'} "
            f"over a plan made on averages, whose lowest chance is {wording.percent(worst, 1)}."
        )
    return replace(plan, exhibits=exhibits, remarks=remarks)


RISK = Model(
    name="risk",
    label="Risk",
    situation="Suppliers' quality and punctuality vary, and I need to be sure of my targets.",
    summary="Finds the cheapest award that meets each target with the confidence you ask, and prices that certainty.",
    assumptions="Prices, capacities and demand are certain. Surplus has no value unless stock is carried. Defect"
    " and late rates are normal and independent.",
    reads={
        **AWARD_COLUMNS,
        "offers": (*AWARD_COLUMNS["offers"], *_SPREADS),
        "suppliers": (*AWARD_COLUMNS["suppliers"], *_SPREADS),
        "items": (*AWARD_COLUMNS["items"], *_CONFIDENCES),
    },
    settings=("confidence", "risk_basis", *AWARD_SETTINGS),
    fit=_fit,
    lacks=_lacks,
    solve=_solve,
    recheck=recheck,
)
