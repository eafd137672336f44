"""Planning for some items only. The others are marked in Items, and all their data stays."""

from collections.abc import Collection
from dataclasses import replace

from supplier_desk.tables.barred import barred_by_criteria
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import ScopeError, groups

IN_PLAN = "in_plan"


def left_out(project: Project) -> set[str]:
    """The keys of the items that are not in the plan."""
    return {
        str(row.cells.get("item", "")).casefold() for row in project["items"].rows if row.cells.get(IN_PLAN) is False
    } - {""}


def with_only(project: Project, items: Collection[str] | None) -> Project:
    """The project with just these items in the plan, or with all."""
    data = Dataset(project)
    out = set() if items is None else set(data.demanded_items) - {item.casefold() for item in items} - {""}
    rows = []
    for row in project["items"].rows:
        key = str(row.cells.get("item", "")).casefold()
        cells = {name: value for name, value in row.cells.items() if name != IN_PLAN}
        if key in out:
            rows.append(row._replace(cells={**cells, IN_PLAN: False}))
        elif IN_PLAN not in row.cells or len(cells) > 1 or row.source:  # else the row was only there for its mark
            rows.append(row._replace(cells=cells))
    rows += [Row({"item": data.item_name(key), IN_PLAN: False}) for key in sorted(out) if data.items[key].row is None]
    return project.with_table("items", replace(project["items"], rows=tuple(rows)))


def categories_in_plan(project: Project) -> dict[str, bool]:
    """For each category, whether any of its items is in the plan."""
    found: dict[str, bool] = {}
    for row in project["items"].rows:
        if "category" in row.cells:
            name = str(row.cells["category"])
            found[name] = found.get(name, False) or row.cells.get(IN_PLAN) is not False
    return found


def with_category(project: Project, category: str, is_in_plan: bool) -> Project:
    rows = enumerate(project["items"].rows)
    changes = {
        at: {IN_PLAN: None if is_in_plan else False} for at, row in rows if row.cells.get("category") == category
    }
    return project.with_table("items", project["items"].with_cells(changes))


def as_planned(project: Project) -> Project:
    """What a model is given: the items that are in the plan, and who may not win them."""
    project = with_planned_items(project)
    if not project["criteria"].rows:
        return project
    return replace(project, barred=barred_by_criteria(Dataset(project)))


def with_planned_items(project: Project) -> Project:
    """With no demand or rule for an item that is left out, and nobody barred. Rows keep their numbers."""
    project = replace(project, barred={}) if project.barred else project
    out, items, whole = left_out(project), project["items"], Dataset(project)
    if not any(isinstance(row.cells.get(IN_PLAN), bool) for row in items.rows):
        return project
    for name in ("demand", "rules"):
        rows = (Row({}) if str(row.cells.get("item", "")).casefold() in out else row for row in project[name].rows)
        project = project.with_table(name, replace(project[name], rows=tuple(rows)))
    planned = Dataset(project)
    idle = {
        r.row: dict.fromkeys(r.cells)
        for r in planned.records("rules")
        if _has_items(whole, r) and not _has_items(planned, r)
    }
    project = project.with_table(
        "rules", project["rules"].with_cells({row: c for row, c in idle.items() if row is not None})
    )
    unmarked = (
        row._replace(cells={n: v for n, v in row.cells.items() if n != IN_PLAN or not isinstance(v, bool)})
        for row in items.rows
    )
    return project.with_table("items", replace(items, rows=tuple(unmarked)))


def _has_items(data: Dataset, rule: Record) -> bool:
    """A rule for "category=Seals" has nothing to say once all seals are left out."""
    try:
        return bool(groups(data, rule, "item"))
    except ScopeError:
        return False


def planned_data(project: Project) -> Dataset:
    return Dataset(as_planned(project))
