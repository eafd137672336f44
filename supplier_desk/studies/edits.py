"""Solving again only the items that an edit touched, where nothing ties them to the others."""

from collections.abc import Callable
from dataclasses import replace

from supplier_desk.analysis.result import Result
from supplier_desk.analysis.savings import baseline_for
from supplier_desk.models.award.check import check
from supplier_desk.models.award.targets import Treatment
from supplier_desk.models.plan import Status
from supplier_desk.tables.costs import SUPPLIER_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import Problem, located
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.rounds import rounds_of
from supplier_desk.tables.schema import TABLES

_BY_ITEM = ("demand", "offers", "price_breaks", "items")
_TIES = {"capacity", "min_order_value", *columns_of(SUPPLIER_COSTS)}
_MOST_ITEMS = 50


def _is_item_by_item(data: Dataset) -> bool:
    """Whether the plan and the baseline are each a sum over the items."""
    project = data.project
    return not (
        project["rules"].rows
        or project["discounts"].rows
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
    for name in (name for name in TABLES if old[name] is not new[name]):
        if len(old[name].rows) != len(new[name].rows):
            return None
        for at, (before, after) in enumerate(zip(old[name].rows, new[name].rows, strict=True)):
            if before is not after:
                changed = {column for column, _ in before.cells.items() ^ after.cells.items()}
                if before.cells.keys() != after.cells.keys() or not all(_is_a_plain_figure(name, c) for c in changed):
                    return None
                edited.add((name, at))
    tables = {name for name, _ in edited}
    items = {record.key("item") for name in tables for record in data.records(name) if (name, record.row) in edited}
    return items if 0 < len(items) <= _MOST_ITEMS else None


def solve_edited(old: Project, before: Result, new: Project, solve: Callable[[Project], Result]) -> Result | None:
    """The result that solving `new` whole would give, or None if that has to be done."""
    data = Dataset(new)
    is_settled = before.model == "lowest-cost" and before.status is Status.OPTIMAL and before.gap == 0
    is_alike = old.remarks == new.remarks and not (old.origin or new.origin)
    items = _edited_items(old, data) if is_settled and is_alike and _is_item_by_item(data) else None
    if not items or not before.plan or not before.baseline:
        return None
    records = {name: [record for record in data.records(name) if record.key("item") in items] for name in _BY_ITEM}
    rows = {name: [record.row or 0 for record in own] for name, own in records.items()}
    tables = {
        name: replace(new[name], rows=tuple(new[name].rows[r.row or 0]._replace(cells=r.cells) for r in own))
        for name, own in records.items()
    }
    part = Project({**new.tables, **tables})
    # With fewer periods, the part would not see an item's offers in those without demand.
    found = solve(part) if Dataset(part).periods == data.periods else None
    if not found or not found.plan or not found.baseline or found.status is not Status.OPTIMAL or found.gap:
        return None
    lines = [*(line for line in before.plan.lines if line.key.item not in items), *found.plan.lines]
    plan, faults = check(data, Treatment.HARD, {(n.key, period_key(n.period or "")): n.quantity for n in lines})
    if faults or plan.covered != before.plan.covered:
        return None

    def is_on_an_edited_quote(problem: Problem, places: list[int] | None) -> bool:
        place = problem.place or Place("")
        return (
            _is_a_plain_figure(place.table, place.column)
            and place.row is not None
            and (places is None or place.row in places)
        )

    kept = [p for p in before.problems if not is_on_an_edited_quote(p, rows.get(p.table or "", []))]
    added = [
        replace(p, place=p.place._replace(row=rows[p.place.table][p.place.row or 0]))
        for p in found.problems
        if p.place and is_on_an_edited_quote(p, None)
    ]
    basket = before.baseline.basket
    baseline = baseline_for(basket._replace(by_item={**basket.by_item, **found.baseline.basket.by_item}), plan, True)
    problems = located([*kept, *added], new)
    return replace(before, plan=plan, bound=plan.objective, baseline=baseline, problems=problems, seconds=found.seconds)
