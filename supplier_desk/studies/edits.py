"""Solving again only the items that an edit touched, where nothing ties them to the others."""

from collections.abc import Callable
from dataclasses import replace
from math import fsum

from supplier_desk.analysis.result import Result
from supplier_desk.models.plan import Plan, Status
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC
from supplier_desk.tables.problems import Problem, located
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.schema import TABLES

_BY_ITEM = ("demand", "offers", "price_breaks", "items")
_TIES = {"capacity", "fixed_cost", "order_cost"}
_MOST_ITEMS = 50
_LINE_COSTS = {"goods": "goods", "freight": "freight", "offer_fixed_costs": "fixed_cost"}


def _edited_items(old: Project, new: Project) -> set[str] | None:
    """None unless the edit only changed numbers in quotes, and no item's plan can depend on another's."""
    data = Dataset(new)
    is_tied = new["rules"].rows or new["discounts"].rows or new["suppliers"].filled_columns() & _TIES
    is_plain = not (
        data.flag("carry_stock") or data.flag("allow_shortfall") or "in_plan" in new["items"].filled_columns()
    )
    if is_tied or not is_plain or old.remarks != new.remarks or new.setting("storage_capacity") is not None:
        return None
    items = set()
    for name, schema in TABLES.items():
        if old[name] is new[name]:
            continue
        if name not in ("offers", "price_breaks") or len(old[name].rows) != len(new[name].rows):
            return None
        for before, after in zip(old[name].rows, new[name].rows, strict=True):
            if before is not after:
                changed = {column for column, _ in before.cells.items() ^ after.cells.items()}
                if before.cells.keys() != after.cells.keys() or any(
                    schema.column(c).kind not in NUMERIC for c in changed
                ):
                    return None
                items.add(str(after.cells.get("item", "")).casefold())
    return items if 0 < len(items) <= _MOST_ITEMS else None


def solve_edited(old: Project, before: Result, new: Project, solve: Callable[[Project], Result]) -> Result | None:
    """The result that solving `new` whole would give, or None if that has to be done."""
    is_settled = before.model == "lowest-cost" and before.status is Status.OPTIMAL and before.gap == 0
    items = _edited_items(old, new) if is_settled else None
    if not items or not before.plan or not before.baseline:
        return None
    rows = {
        name: [at for at, row in enumerate(new[name].rows) if str(row.cells.get("item", "")).casefold() in items]
        for name in _BY_ITEM
    }
    tables = {name: replace(new[name], rows=tuple(new[name].rows[at] for at in own)) for name, own in rows.items()}
    part = Project({**new.tables, **tables})
    # With fewer periods, the part would not see an item's offers in those without demand.
    found = solve(part) if Dataset(part).periods == Dataset(new).periods else None
    if not found or not found.plan or not found.baseline or found.status is not Status.OPTIMAL or found.gap:
        return None

    def in_whole(place: Place) -> Place:
        return (
            place._replace(row=rows[place.table][place.row]) if place.table in rows and place.row is not None else place
        )

    def is_on_a_quote(problem: Problem) -> bool:
        return bool(
            problem.place
            and problem.place.row is not None
            and problem.table in ("offers", "price_breaks")
            and problem.place.column not in ("item", "period")
        )

    plan = _merged(
        before.plan,
        replace(found.plan, standings=[replace(s, place=in_whole(s.place)) for s in found.plan.standings]),
        items,
    )
    if plan.covered != before.plan.covered:
        return None
    kept = [p for p in before.problems if not (is_on_a_quote(p) and p.place and p.place.row in rows[p.place.table])]
    added = [replace(p, place=in_whole(p.place)) for p in found.problems if p.place and is_on_a_quote(p)]
    by_item = {**before.baseline.by_item, **found.baseline.by_item}
    baseline = replace(
        before.baseline, by_item=by_item, cost=fsum(by_item.values()), saving=fsum(by_item.values()) - plan.total_cost
    )
    return replace(found, plan=plan, bound=plan.objective, baseline=baseline, problems=located([*kept, *added], new))


def _merged(whole: Plan, part: Plan, items: set[str]) -> Plan:
    lines = sorted(
        [*(line for line in whole.lines if line.key.item not in items), *part.lines], key=lambda line: line.key.item
    )
    costs = {name: fsum(getattr(line, field) for line in lines) for name, field in _LINE_COSTS.items()}
    surplus = [*(extra for extra in whole.surplus if extra.item.casefold() not in items), *part.surplus]
    standings = [*(s for s in whole.standings if (s.item or "").casefold() not in items), *part.standings]
    return replace(
        whole,
        lines=lines,
        costs={name: amount for name, amount in costs.items() if amount or name == "goods"},
        objective=fsum(costs.values()),
        covered={**whole.covered, **part.covered},
        supplier_costs=dict.fromkeys((line.supplier for line in lines), 0.0),
        surplus=sorted(surplus, key=lambda extra: extra.item.casefold()),
        standings=sorted(standings, key=lambda standing: (standing.item or "").casefold()),
    )
