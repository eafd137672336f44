"""Solving over a range of one input."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from itertools import pairwise
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.colours import supplier_colours
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import OTHERS, Curve, Curves, Exhibit, Field, Listing, Mark, Style, Value, coloured
from supplier_desk.models.plan import Breakdown, Plan, Status
from supplier_desk.models.registry import MODELS
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import BaseCase, Findings, proof_note, why_no_plan
from supplier_desk.studies.changes import Change
from supplier_desk.tables.costs import cost_label
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Kind
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.project import Project
from supplier_desk.tables.rule_wording import rule_style
from supplier_desk.tables.rules import column_called
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tables.settings import SETTINGS, setting_called

MOST_POINTS = 500
POINTS = "Points"


class Axis(NamedTuple):
    """An input that can be varied."""

    label: str
    style: Style
    changes: Callable[[float], Sequence[Change]]
    now: float | None = 1.0


def _refuse(message: str) -> BadInput:
    return BadInput([error(message)])


def axis_called(data: Dataset, name: str) -> Axis:
    """A setting, `demand`, `column`, `column:supplier`, `rule:N` or `rule:N:min`."""
    head, _, rest = (part.strip() for part in name.partition(":"))
    if head.casefold() == "rule":
        return _rule_axis(data, *rest.partition(":")[::2])
    if head.casefold() == "demand" and not rest:
        return Axis("Demand, as a share of today's", Style.PERCENT, lambda f: [changes.scaled("demand", "quantity", f)])
    if (found := setting_called(head)) and not rest:
        if found.kind not in (*NUMERIC, Kind.FLAG):
            raise _refuse(f"{found.label} is not a number, so it cannot be swept. Compare its choices as scenarios.")
        now, style = data.project.setting(found.name), Style.PERCENT if found.kind is Kind.RATE else Style.NUMBER
        return Axis(
            found.heading,
            style,
            lambda v: [changes.setting(found.name, bool(v) if found.kind is Kind.FLAG else v)],
            None if now is None else data.number(found.name),
        )
    column = column_called(data, "offers", head)
    if not column:
        hint = wording.suggestion(head, ["demand", *SETTINGS, *OFFERS.by_name])
        raise _refuse(f'"{head}" is neither a setting, demand, a rule nor a column of Offers.{hint}')
    if rest and rest.casefold() not in data.suppliers:
        raise _refuse(
            f'There is no supplier "{rest}".{wording.suggestion(rest, map(data.supplier_name, data.suppliers))}'
        )
    label = f"{OFFERS.column(column).label}{f' of {rest}' if rest else ''}, as a share of today's"
    return Axis(label, Style.PERCENT, lambda factor: [changes.scaled("offers", column, factor, supplier=rest)])


def _rule_axis(data: Dataset, number: str, side: str) -> Axis:
    rule = next((record for record in data.records("rules") if str((record.row or 0) + 1) == number), None)
    if not rule or side not in ("", "min", "max"):
        raise _refuse("Name a rule by its number in Rules, as rule:2, rule:2:min or rule:2:max.")
    side = side or ("max" if "max" in rule.cells else "min")
    label = f"{'Maximum' if side == 'max' else 'Minimum'} of rule {number}"
    return Axis(label, rule_style(data, rule), lambda v: [changes.rule_set_to(data, rule, side, v)], rule.get(side))


def steps(start: str | float, end: str | float, step: str | float) -> list[float]:
    """In decimal arithmetic, so that ten steps of 0.1 end on 1."""
    try:
        first, last, size = (Decimal(str(value).strip()) for value in (start, end, step))
        count = int(abs(last - first) // abs(size)) + 1
    except (InvalidOperation, ArithmeticError, ValueError) as failure:
        raise _refuse("A range needs three numbers, FROM:TO:STEP, and a step that is not 0.") from failure
    if count > MOST_POINTS:
        raise _refuse(
            f"That makes {wording.number(count)} points, and at most {MOST_POINTS} are solved. Take a larger step."
        )
    return [float(first + n * abs(size) * (1 if last >= first else -1)) for n in range(count)]


def parse_vary(data: Dataset, text: str) -> tuple[Axis, list[float]]:
    name, _, extent = text.rpartition("=")
    if not name or extent.count(":") != 2:
        raise _refuse(f'"{text}" is not of the form NAME=FROM:TO:STEP, such as demand=0.8:1.2:0.1.')
    return axis_called(data, name), steps(*extent.split(":"))


def sweep_points(base_case: BaseCase, axis: Axis, values: Sequence[float]) -> Iterator[tuple[float, Project, Result]]:
    projects = [changes.changed(base_case.project, axis.changes(value)) for value in values]
    for number, result in base_case.solve(projects):
        yield values[number], projects[number], result


def sweep(base_case: BaseCase, axis: Axis, values: Sequence[float]) -> Iterator[Findings]:
    projects, results = {}, {}
    for value, project, result in sweep_points(base_case, axis, values):
        projects[value], results[value] = project, result
        yield sweep_findings(base_case.data, axis, results, len(values), dict(projects))


def sweep_findings(
    data: Dataset, axis: Axis, results: Mapping[float, Result], total: int, projects: Mapping[float, Project]
) -> Findings:
    results = dict(sorted(results.items()))
    plans = {value: result.plan for value, result in results.items()}
    model = MODELS.get(next(iter(results.values())).model)
    objective = model.objective if model else "Cost"
    switches = dict(_switches({value: plan for value, plan in plans.items() if plan}))
    marks = [Mark(value, text) for value, text in switches.items()]
    marks += [Mark(value, why_no_plan(result), True) for value, result in results.items() if not result.plan]
    rows: list[list[Value]] = [
        [
            axis.style.show(value),
            proof_note(result) if plan else why_no_plan(result),
            *([plan.objective, len({line.supplier for line in plan.lines})] if plan else [None, None]),
            switches.get(value),
        ]
        for (value, result), plan in zip(results.items(), plans.values(), strict=True)
    ]
    fields = [
        Field(axis.label),
        Field("Remark"),
        Field(objective, Style.MONEY),
        Field("Suppliers", Style.NUMBER),
        Field("Change"),
    ]
    exhibits: list[Exhibit] = [Listing(POINTS, fields, rows).without_empty_fields()]
    breakdowns = {value: _breakdowns(data, plan, objective) if plan else [] for value, plan in plans.items()}
    shapes = {b.title: b for own in breakdowns.values() for b in own}
    for title, shape in shapes.items():
        columns = {v: next((b.values for b in own if b.title == title), None) for v, own in breakdowns.items()}
        curves = _curves(data, columns, shape.by_supplier)
        exhibits.append(Curves(title, axis.label, shape.unit, curves, shape.style, axis.style, marks=marks))
        if title == "Costs":
            table: list[list[Value]] = [
                [axis.style.show(v), *(c.ys[at] for c in curves)] for at, v in enumerate(columns)
            ]
            exhibits.append(
                Listing(
                    "Costs at each point", [Field(axis.label), *(Field(c.name, Style.MONEY) for c in curves)], table
                )
            )
    summary = _summary(axis, objective, results, switches)
    return Findings(
        f"Curve over {axis.label[0].lower()}{axis.label[1:]}", summary, exhibits, len(results), total, projects
    )


def _breakdowns(data: Dataset, plan: Plan, objective: str) -> list[Breakdown]:
    units: dict[str, float] = defaultdict(float)
    for line in plan.lines:
        units[line.supplier] += line.quantity if line.paid_quantity is None else line.paid_quantity
    shares = {name: amount / (sum(units.values()) or 1) for name, amount in units.items()}
    return [
        Breakdown(objective, data.money_unit, Style.MONEY, {objective: plan.objective}),
        Breakdown("Suppliers' shares", "Share of the units", Style.PERCENT, shares, by_supplier=True),
        Breakdown("Costs", data.money_unit, Style.MONEY, {cost_label(name): cost for name, cost in plan.costs.items()}),
        *plan.breakdowns,
    ]


def _curves(data: Dataset, columns: Mapping[float, Mapping[str, float] | None], by_supplier: bool) -> list[Curve]:
    sizes: dict[str, float] = defaultdict(float)
    for values in columns.values():
        for name, value in (values or {}).items():
            sizes[name] += abs(value)
    names = sorted(sizes, key=lambda name: -sizes[name])
    colours = (
        supplier_colours(data, names) if by_supplier else {s.name: s.colour for s in coloured(dict.fromkeys(names, ()))}
    )
    groups = {name: [name] for name in names if name in colours}
    if others := [name for name in names if name not in colours]:
        groups[f"{len(others)} others"] = others
    return [
        Curve(
            name,
            list(columns),
            [None if own is None else sum(own.get(m, 0.0) for m in members) for own in columns.values()],
            colours.get(name, OTHERS),
        )
        for name, members in groups.items()
    ]


def _switches(plans: Mapping[float, Plan]) -> Iterator[tuple[float, str]]:
    for (_, before), (value, after) in pairwise(plans.items()):
        old, new = ({(line.item, line.supplier) for line in plan.lines} for plan in (before, after))
        was, now = ({supplier for _, supplier in pairs} for pairs in (old, new))
        moves = [
            f"{wording.listed(sorted(names), 3)} {verb}"
            for names, verb in ((now - was, "in"), (was - now, "out"))
            if names
        ]
        if old != new:
            yield (
                value,
                "; ".join(moves) or f"Other suppliers for {wording.listed(sorted({item for item, _ in old ^ new}), 3)}",
            )


def _summary(axis: Axis, objective: str, results: Mapping[float, Result], switches: Mapping[float, str]) -> str:
    solved = [(value, result.plan.objective) for value, result in results.items() if result.plan]
    sentences = []
    if solved:
        ends = (f"{wording.money(amount)} at {axis.style.show(value)}" for value, amount in (solved[0], solved[-1]))
        sentences.append(f"{objective}: from {' to '.join(ends)}.")
        places = wording.listed(map(axis.style.show, switches))
        sentences.append(
            f"The choice of suppliers changes at {places}." if switches else "The suppliers stay the same."
        )
    for statuses, text in (
        ((Status.INFEASIBLE,), "No plan exists at"),
        ((Status.BAD_INPUT,), "The data is not valid at"),
        ((Status.FEASIBLE, Status.NO_PLAN), "Not proven at"),
    ):
        if places := wording.listed(axis.style.show(value) for value, r in results.items() if r.status in statuses):
            sentences.append(f"{text} {places}.")
    return " ".join(sentences)
