"""Solving again only the items that an edit touched, where nothing ties them to the others."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from math import fsum
from typing import NamedTuple, TypeVar

from supplier_desk.analysis.result import Result
from supplier_desk.analysis.savings import baseline_for
from supplier_desk.models.award.targets import TARGETS
from supplier_desk.models.plan import LimitCheck, Line, Plan, Remainder, Status, line_costs
from supplier_desk.tables.costs import GOODS, SUPPLIER_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import Problem, located
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.records import Record
from supplier_desk.tables.rounds import rounds_of
from supplier_desk.tables.schema import TABLES

_BY_ITEM = ("demand", "offers", "price_breaks", "items")
_TIES = {"capacity", "min_order_value", *columns_of(SUPPLIER_COSTS)}
_MOST_ITEMS = 50
_OfAnItem = TypeVar("_OfAnItem", bound=Line | Remainder | LimitCheck)


def _is_item_by_item(data: Dataset) -> bool:
    """Whether the plan and the baseline are each a sum over the items."""
    project = data.project
    return not (
        project["rules"].rows
        or project["discounts"].rows
        or project["criteria"].rows
        or project["suppliers"].filled_columns() & _TIES
        or "in_plan" in project["items"].filled_columns()
        or data.flag("carry_stock")
        or data.flag("allow_shortfall")
        or project.setting("storage_capacity") is not None
        or data.text("baseline") in ("first_round", "best_single_bidder")
        or rounds_of(project)
    )


def _is_a_plain_figure(table: str, column: str | None) -> bool:
    """A lead time is none, as it can put an offer out of the plan."""
    return (
        table in ("offers", "price_breaks")
        and TABLES[table].column(column or "").kind in NUMERIC
        and column != "lead_time"
    )


def _edited_items(old: Project, data: Dataset) -> set[str] | None:
    """None unless the edit only changed figures in quotes."""
    new, edited = data.project, set[tuple[str, int | None]]()
    for name in TABLES:
        if old[name] is new[name]:
            continue
        if len(old[name].rows) != len(new[name].rows):
            return None
        for at, (before, after) in enumerate(zip(old[name].rows, new[name].rows, strict=True)):
            if before is not after:
                changed = {column for column, _ in before.cells.items() ^ after.cells.items()}
                if before.cells.keys() != after.cells.keys() or not all(_is_a_plain_figure(name, c) for c in changed):
                    return None
                edited.add((name, at))
    rows = {name: {at for table, at in edited if table == name} for name, _ in edited}
    items = {record.key("item") for name, own in rows.items() for record in data.records(name) if record.row in own}
    return items if 0 < len(items) <= _MOST_ITEMS else None


class Edited(NamedTuple):
    result: Result
    data: Dataset
    part: Dataset
    """The edited items alone."""


def solve_edited(old: Project, before: Result, new: Project, solve: Callable[[Project], Result]) -> Edited | None:
    """With the result that solving `new` whole would give. None if that has to be done."""
    data = Dataset(new)
    is_settled = before.model == "lowest-cost" and before.status is Status.OPTIMAL and before.gap == 0
    is_alike = old.remarks == new.remarks and not (old.origin or new.origin)
    items = _edited_items(old, data) if is_settled and is_alike and _is_item_by_item(data) else None
    if not items or not before.plan or not before.baseline:
        return None
    records = {name: _records_of(data, name, items) for name in _BY_ITEM}
    rows = {name: [record.row or 0 for record in own] for name, own in records.items()}
    tables = {
        name: replace(new[name], rows=tuple(new[name].rows[r.row or 0]._replace(cells=r.cells) for r in own))
        for name, own in records.items()
    }
    part = Dataset(Project({**new.tables, **tables}))
    # With fewer periods, the part would not see an item's offers in those without demand.
    found = solve(part.project) if part.periods == data.periods else None
    if not found or not found.plan or not found.baseline or found.status is not Status.OPTIMAL or found.gap:
        return None
    if any(before.plan.covered[item] != units for item, units in found.plan.covered.items()):
        return None
    plan = _merged(data, before.plan, found.plan, rows)

    def is_on_an_edited_quote(problem: Problem, places: list[int] | None) -> bool:
        place = problem.place or Place("")
        return (
            _is_a_plain_figure(place.table, place.column)
            and place.row is not None
            and (places is None or place.row in places)
        )

    kept = [p for p in before.problems if not is_on_an_edited_quote(p, rows.get(p.table or "", []))]
    added = [
        replace(p, place=_in_the_whole(p.place, rows))
        for p in found.problems
        if p.place and is_on_an_edited_quote(p, None)
    ]
    basket = before.baseline.basket
    baseline = baseline_for(basket._replace(by_item={**basket.by_item, **found.baseline.basket.by_item}), plan, True)
    problems = located([*kept, *added], new)
    result = replace(
        before, plan=plan, bound=plan.objective, baseline=baseline, problems=problems, seconds=found.seconds
    )
    return Edited(result, data, part)


def _records_of(data: Dataset, table: str, items: set[str]) -> list[Record]:
    return list(compress(data.records(table), map(items.__contains__, data.keys(table, "item"))))


def _in_the_whole(place: Place, rows: Mapping[str, Sequence[int]]) -> Place:
    return place._replace(row=rows[place.table][place.row or 0])


def _joined(before: Sequence[_OfAnItem], after: Sequence[_OfAnItem], edited: Container[object]) -> list[_OfAnItem]:
    kept = [one for one in before if one.item not in edited]
    return sorted([*kept, *after], key=lambda one: (one.item or "").casefold())


def _merged(data: Dataset, whole: Plan, part: Plan, rows: Mapping[str, Sequence[int]]) -> Plan:
    """Both have passed the check, and nothing ties their items, so their figures add up."""

    lines = _joined(whole.lines, part.lines, part.covered)
    moved = [replace(limit_check, place=_in_the_whole(limit_check.place, rows)) for limit_check in part.limit_checks]
    limit_checks = _joined(whole.limit_checks, moved, part.covered)
    targets = {target.column for target in TARGETS}
    costs = {GOODS: fsum(line.goods for line in lines)} | {name: own for name, own in line_costs(lines).items() if own}
    steering = fsum(
        line.goods * data.pricing(data.offer(line.key, period_key(line.period or ""))).steering
        for line in (lines if whole.steering or part.steering else ())
    )
    return replace(
        whole,
        lines=lines,
        costs=costs,
        objective=fsum(costs.values()) + steering,
        supplier_costs=dict.fromkeys((line.supplier for line in lines), 0.0),
        surplus=_joined(whole.surplus, part.surplus, part.covered),
        limit_checks=sorted(limit_checks, key=lambda limit_check: limit_check.place.column not in targets),
        steering=steering,
    )
