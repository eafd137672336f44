"""Named alternatives, their results as saved in the project, and their comparison."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from supplier_desk import engine
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import NEUTRAL, Chart, Exhibit, Field, Listing, Series, Style, Styled, Value
from supplier_desk.models.plan import Line, Status
from supplier_desk.models.registry import MODELS
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import NOT_PROVEN, BaseCase, why_no_plan
from supplier_desk.studies.changes import Change
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.project import Project
from supplier_desk.tables.rules import CURRENT, EACH
from supplier_desk.tables.settings import setting_called
from supplier_desk.tolerances import SOLVER_SLACK

BASE = "Base data"


@dataclass(frozen=True)
class Summary:
    """What is kept of a scenario's result. Saved in projects, so fields may be added but never renamed."""

    fingerprint: str
    """Of the base data that it was solved on."""
    status: str
    note: str = ""
    model: str = ""
    objective: float | None = None
    total_cost: float | None = None
    saving: float | None = None
    defect_rate: float | None = None
    late_rate: float | None = None
    moved: float | None = None
    uncovered: float | None = None
    lines: Sequence[Sequence[Any]] = ()
    """item, period, supplier, material, quantity"""
    baseline: float | None = None
    """What the saving is against. A saving without it was measured against one that moved with the plan."""

    @property
    def fixed_saving(self) -> float | None:
        return None if self.baseline is None else self.saving


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: Sequence[Change] = ()
    summary: Summary | None = None

    def to_json(self) -> dict[str, Any]:
        summary = self.summary and {**asdict(self.summary), "lines": [list(line) for line in self.summary.lines]}
        return {"name": self.name, "changes": [change.to_json() for change in self.changes], "summary": summary}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Scenario":
        summary = Summary(**data["summary"]) if data.get("summary") else None
        return cls(data["name"], [Change(**change) for change in data["changes"]], summary)


def scenarios_of(project: Project) -> list[Scenario]:
    """The base data comes first, as a scenario with no changes."""
    try:
        saved = [Scenario.from_json(entry) for entry in project.notebook.get("scenarios", ())]
    except (LookupError, TypeError, AttributeError) as fault:
        raise BadInput([error("The project's scenarios are damaged. Open a backup of it.")]) from fault
    return saved if saved and saved[0].name == BASE else [Scenario(BASE), *saved]


def with_scenarios(project: Project, scenarios: Sequence[Scenario]) -> Project:
    project = project.with_notes(scenarios=[scenario.to_json() for scenario in scenarios])
    return project if recommended(project) else project.with_notes(recommended=None)


def recommended(project: Project) -> Scenario | None:
    """The scenario that stands in for the base data as the plan, if one does."""
    name = project.notebook.get("recommended")
    return next((s for s in scenarios_of(project)[1:] if s.name == name), None) if name else None


def planned(project: Project) -> Project:
    """The tables that the plan is made from. Raises BadInput if the recommended scenario no longer fits them."""
    scenario = recommended(project)
    if not scenario:
        return project
    try:
        return changes.changed(project, scenario.changes)
    except BadInput as bad:
        hint = f" It is part of the recommended scenario “{scenario.name}”: edit that, or recommend another."
        raise BadInput(replace(problem, message=problem.message + hint) for problem in bad.problems) from bad


def with_planned_settings(project: Project, settings: Mapping[str, object]) -> Project:
    """Settings that are to hold for the plan: the recommended scenario's own changes of them are dropped."""
    project, scenario = engine.with_settings(project, settings), recommended(project)
    names = {setting.name for name in settings if (setting := setting_called(name))}
    if not scenario or not any(change.kind == "setting" and change.column in names for change in scenario.changes):
        return project
    kept = [change for change in scenario.changes if change.kind != "setting" or change.column not in names]
    return with_scenarios(
        project, [Scenario(s.name, kept) if s.name == scenario.name else s for s in scenarios_of(project)]
    )


def dual_sourcing(data: Dataset) -> list[Change]:
    """Two suppliers alone would be met by ordering a single unit from the second."""
    period = EACH if len(data.periods) > 1 else ""
    return [
        changes.added_rule(rule="suppliers", item=EACH, period=period, min=2.0),
        changes.added_rule(rule="share", item=EACH, period=period, supplier=EACH, max=0.8),
    ]


def usual_scenarios(data: Dataset, most_suppliers: int) -> list[Scenario]:
    # The price of a miss is so high that only what the current suppliers cannot deliver goes elsewhere.
    dearest = max((data.pricing(offer).landed for offer in data.records("offers")), default=1)
    today = changes.added_rule(
        rule="share", item=EACH, supplier=CURRENT, min=1.0, penalty=float(round(3 * dearest + 1))
    )
    has_current = "current_supplier" in data.project["items"].filled_columns()
    return [
        *([Scenario("Today's suppliers", [changes.NO_RULES, today])] if has_current else []),
        Scenario("Cheapest, no rules", [changes.NO_RULES]),
        Scenario("Best single supplier", [changes.NO_RULES, changes.added_rule(rule="suppliers", max=1.0)]),
        Scenario(
            f"At most {most_suppliers} suppliers", [changes.added_rule(rule="suppliers", max=float(most_suppliers))]
        ),
        Scenario("Dual sourcing", dual_sourcing(data)),
    ]


def summarise(project: Project, result: Result, base: str) -> Summary:
    plan, data = result.plan, Dataset(project)
    if not plan:
        return Summary(base, result.status.value, why_no_plan(result), result.model)

    if unheeded := _unheeded_rule(project, result):
        return Summary(base, Status.BAD_INPUT.value, f"It needs a model that takes its rule. {unheeded}", result.model)

    def mean_rate(column: str) -> float | None:
        rates = [_rate(data, line, column) for line in plan.lines]
        units = sum(line.quantity for line in plan.lines)
        known = [rate * line.quantity for rate, line in zip(rates, plan.lines, strict=True) if rate is not None]
        return sum(known) / units if units and len(known) == len(rates) else None

    held = [(line, data.items[line.key.item].key("current_supplier")) for line in plan.lines]
    known_spend = sum(line.spend for line, current in held if current)
    moved = sum(line.spend for line, current in held if current and current != line.key.supplier)
    notes = [problem.message for problem in result.problems if "does not enforce that" in problem.message]
    return Summary(
        base,
        result.status.value,
        notes[0] if notes else "",
        result.model,
        plan.objective,
        plan.total_cost,
        result.baseline.saving if result.baseline else None,
        mean_rate("defect_rate"),
        mean_rate("late_rate"),
        moved / known_spend if known_spend else None,
        sum(short.quantity for short in plan.uncovered),
        [[line.item, line.period, line.supplier, line.material, line.quantity] for line in plan.lines],
        result.baseline.cost if result.baseline else None,
    )


def _unheeded_rule(project: Project, result: Result) -> str:
    """What the model says of a rule that the scenario adds or changes, and that it does not enforce."""
    before, rules = (project.origin or project)["rules"].rows, project["rules"].rows
    own = {at for at, row in enumerate(rules) if at >= len(before) or row != before[at]}
    for problem in (one for group in result.problems for one in (group, *group.others)):
        place = problem.place
        if place and place.table == "rules" and place.row in own and "does not enforce" in problem.message:
            return problem.message
    return ""


def _rate(data: Dataset, line: Line, column: str) -> float | None:
    return data.offer_figure(data.offer(line.key, period_key(line.period or "")), column)


def solve_scenarios(base_case: BaseCase, scenarios: Sequence[Scenario]) -> Iterator[Scenario]:
    """Each scenario whose result is missing or out of date, with a new one. `base_case` holds the base data."""
    base, waiting = fingerprint(base_case.project), []
    for scenario in scenarios:
        known = scenario.summary
        if not known or known.fingerprint != base or known.fixed_saving != known.saving:
            try:
                waiting.append((scenario, changes.changed(base_case.project, scenario.changes)))
            except BadInput as bad:
                yield replace(scenario, summary=Summary(base, Status.BAD_INPUT.value, bad.problems[0].message))
    for number, result in base_case.solve([project for _, project in waiting], briefly=False):
        scenario, project = waiting[number]
        yield replace(scenario, summary=summarise(project, result, base))


def comparison(project: Project, only_current: bool = False) -> list[Exhibit]:
    base, data, chosen = fingerprint(project), Dataset(project), recommended(project)
    shown = [s for s in scenarios_of(project) if not only_current or (s.summary and s.summary.fingerprint == base)]
    first = shown[0].summary if shown and shown[0].name == BASE else None
    rows: list[list[Value]] = []
    for scenario in shown:
        name = scenario.name + (" (recommended)" if scenario.name == (chosen.name if chosen else BASE) else "")
        found = scenario.summary or Summary("", "")
        is_comparable = first and first.objective is not None and found.fingerprint == first.fingerprint
        extra = (
            round(found.total_cost, 2) - round(first.total_cost, 2)
            if is_comparable and first and found.total_cost and first.total_cost
            else None
        )
        value = found.objective if found.model in MODELS and MODELS[found.model].maximises else None
        suppliers = len({line[2] for line in found.lines}) or None
        figures = [
            value,
            found.total_cost,
            extra,
            found.fixed_saving,
            suppliers,
            found.defect_rate,
            found.late_rate,
            found.moved,
        ]
        rows.append([name, _verdict(scenario.summary, base), *figures, found.uncovered or None])
    fields = [
        Field("Scenario"),
        Field("Result"),
        *(Field(text, Style.MONEY) for text in ("Net present value", "Total cost", "Against the base", "Saving")),
        Field("Suppliers", Style.NUMBER),
        *(Field(text, Style.PERCENT) for text in ("Defect rate", "Late rate", "Spend moved")),
        Field("Uncovered", Style.ROUGH),
    ]
    note = "Spend moved is the share that leaves the current suppliers. Rates are weighted by quantity."
    solved = [(s.name, s.summary) for s in shown if s.summary and s.summary.total_cost is not None]
    costs = [Series("Total cost", [summary.total_cost or 0 for _, summary in solved], NEUTRAL)]
    reasons: list[list[Value]] = [
        [s.name, "; ".join(changes.describe(data, change) for change in s.changes), s.summary.note if s.summary else ""]
        for s in shown
        if s.changes
    ]
    return [
        Listing("Scenarios side by side", fields, rows, note).without_empty_fields(),
        *(
            [Chart("Total cost of each scenario", data.money_unit, [name for name, _ in solved], costs)]
            if solved
            else []
        ),
        Listing("What each changes", [*map(Field, ("Scenario", "Changes", "Remark"))], reasons).without_empty_fields(),
        _differences(solved),
    ]


def _verdict(summary: Summary | None, base: str) -> str:
    if not summary or summary.fingerprint != base:
        return "Out of date" if summary else "Not run yet"
    verdicts = {
        Status.OPTIMAL: "Proven best",
        Status.FEASIBLE: NOT_PROVEN.capitalize(),
        Status.BAD_INPUT: "Cannot be run",
    }
    return verdicts.get(Status(summary.status), "No plan")


def _differences(solved: Sequence[tuple[str, Summary]]) -> Listing:
    quantities: dict[tuple[Any, ...], list[float]] = defaultdict(lambda: [0.0] * len(solved))
    for at, (_, summary) in enumerate(solved):
        for *line, quantity in summary.lines:
            quantities[tuple(line)][at] = quantity
    rows: list[list[Value]] = [
        [*line, *(Styled(amount, Style.ROUGH) if amount else "–" for amount in amounts)]
        for line, amounts in sorted(quantities.items(), key=lambda entry: entry[0][0])
        if max(amounts) - min(amounts) > SOLVER_SLACK * max(amounts)
    ]
    fields = [
        *map(Field, ("Item", "Period", "Supplier", "Material")),
        *(Field(name, Style.ROUGH) for name, _ in solved),
    ]
    return Listing("Lines that differ", fields, rows, "Quantities under each scenario.").without_empty_fields()
