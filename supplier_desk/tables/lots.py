"""How a tender is awarded: line by line, by lots, or whole. The last two are rules that allow one supplier."""

from collections import defaultdict
from enum import Enum

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import active_rules
from supplier_desk.tables.units import read_unit

_LOTS = "each category"
_NARROWING = {"supplier", "period", "material", "penalty"}


class Awarded(Enum):
    BY_LINE = "Line by line"
    BY_LOT = "Each lot or category to one supplier"
    WHOLE = "The whole job to one bidder"


def _basis_in(rule: Record) -> Awarded | None:
    if rule.text("rule") != "suppliers" or rule.get("max") != 1 or not _NARROWING.isdisjoint(rule.cells):
        return None
    return {"": Awarded.WHOLE, _LOTS: Awarded.BY_LOT}.get(rule.key("item"))


def how_awarded(data: Dataset) -> Awarded:
    found = set(map(_basis_in, active_rules(data)))
    return next((basis for basis in (Awarded.WHOLE, Awarded.BY_LOT) if basis in found), Awarded.BY_LINE)


def looks_like_one_job(data: Dataset) -> bool:
    """Lump sums, such as one for setting up a site, are priced for a job that one contractor does."""
    return any(read_unit(record.text("unit")).package == "lump sum" for record in data.records("items"))


def with_basis(project: Project, basis: Awarded) -> Project:
    data = Dataset(project)
    if how_awarded(data) is basis:
        return project
    rules = project["rules"].without_rows(rule.row or 0 for rule in active_rules(data) if _basis_in(rule))
    if basis is not Awarded.BY_LINE:
        scope: dict[str, Cell] = {"item": _LOTS} if basis is Awarded.BY_LOT else {}
        rules = rules.with_rows([Row({"rule": "suppliers", **scope, "max": 1.0})])
    return project.with_table("rules", rules)


def categories(data: Dataset) -> dict[str, list[str]]:
    """The items in Demand under each category's name, in the order of Demand."""
    names: dict[str, str] = {}
    members = defaultdict(list)
    for item in filter(None, dict.fromkeys(data.keys("demand", "item"))):
        if name := data.items[item].text("category"):
            members[names.setdefault(name.casefold(), name)].append(item)
    return dict(members)


def lots_of(data: Dataset) -> dict[str, list[str]]:
    """The items that go to one supplier together, by the lot's name. The whole job's is ''."""
    basis = how_awarded(data)
    if basis is Awarded.WHOLE:
        return {"": list(data.demanded_items)}
    return categories(data) if basis is Awarded.BY_LOT else {}
