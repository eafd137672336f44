"""Rules that buyers ask for most, and rules made from an order line."""

from collections.abc import Mapping

from supplier_desk.models.plan import Line
from supplier_desk.studies import scenarios
from supplier_desk.studies.changes import RULE_SCOPE
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.rules import CURRENT, EACH

Rule = dict[str, Cell]
_KINDS = ("max", "penalty", "by_hand")


def with_rules(project: Project, *rules: Rule) -> Project:
    """A rule takes the place of one with the same scope and the same kind of limit, so that a preset can be redone."""

    def shape(cells: Mapping[str, Cell]) -> tuple[object, ...]:
        return (*(str(cells.get(name, "")).casefold() for name in RULE_SCOPE), *(name in cells for name in _KINDS))

    table, shapes = project["rules"], {shape(rule) for rule in rules}
    outdated = [at for at, row in enumerate(table.rows) if shape(row.cells) in shapes]
    return project.with_table("rules", table.without_rows(outdated).with_rows(map(Row, rules)))


def at_most_suppliers(count: int) -> list[Rule]:
    return [{"rule": "suppliers", "max": float(count)}]


def dual_sourcing(data: Dataset) -> list[Rule]:
    return [dict(change.where) for change in scenarios.dual_sourcing(data)]


def keep_current_suppliers() -> list[Rule]:
    return [{"rule": "share", "item": EACH, "supplier": CURRENT, "min": 1.0}]


def exclude_supplier(name: str) -> list[Rule]:
    return [{"rule": "quantity", "supplier": name, "max": 0.0}]


def budget(amount: float) -> list[Rule]:
    return [{"rule": "spend", "max": amount}]


def for_line(line: Line, is_locked: bool) -> Rule:
    scope = {"item": line.item, "supplier": line.supplier, "period": line.period, "material": line.material}
    limits = {"min": line.quantity, "max": line.quantity} if is_locked else {"max": 0.0}
    return {"rule": "quantity", **{name: value for name, value in scope.items() if value}, **limits}
