"""Changes on top of the base data. They name what they change, not its row, so they follow later edits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from supplier_desk import engine, wording
from supplier_desk.models.registry import model_called
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell, Column, Kind
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.records import Record
from supplier_desk.tables.rule_wording import rule_sentence
from supplier_desk.tables.schema import SUPPLIER_DEFAULTS, TABLES
from supplier_desk.tables.settings import SETTINGS

RULE_SCOPE = ("rule", "item", "supplier", "period", "material", "property")


@dataclass(frozen=True)
class Change:
    """Saved in projects, so kinds and fields may be added but never renamed."""

    kind: str
    """setting, scale, set or add_rule."""
    table: str = ""
    column: str = ""
    where: Mapping[str, Cell] = field(default_factory=dict)
    """The rows to change have these cells; '' for a blank. For add_rule, the rule."""
    value: Cell | None = None
    """The new value, or the factor."""

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "where": dict(self.where)}


def setting(name: str, value: Cell | None) -> Change:
    return Change("setting", "settings", name, value=value)


def scaled(table: str, column: str, factor: float, **where: Cell) -> Change:
    return Change("scale", table, column, {name: cell for name, cell in where.items() if cell}, factor)


def set_to(table: str, column: str, value: Cell | None, **where: Cell) -> Change:
    return Change("set", table, column, where, value)


def added_rule(**cells: Cell) -> Change:
    return Change("add_rule", "rules", where={name: cell for name, cell in cells.items() if cell != ""})


def rule_set_to(data: Dataset, rule: Record, column: str, value: Cell | None) -> Change:
    """The rule is known by its scope, and by its limits only where another has the same scope."""
    scope: dict[str, Cell] = {name: rule.text(name) for name in RULE_SCOPE}
    if sum(_matches(other, scope) for other in data.records("rules")) > 1:
        scope |= {name: rule.cells.get(name, "") for name in ("min", "max", "penalty")}
    return Change("set", "rules", column, scope, value)


NO_RULES = set_to("rules", "active", False)


def changed(project: Project, changes: Iterable[Change]) -> Project:
    """Raises BadInput if a change no longer finds what it is about."""
    for change in changes:
        project = replace(project, origin=project.origin or project)
        if change.kind == "setting":
            project = engine.with_settings(project, {change.column: change.value})
        elif change.kind == "add_rule":
            project = project.with_table("rules", project["rules"].with_rows([Row(dict(change.where))]))
        else:
            project = _with_cells(project, change)
    return project


def _matches(record: Record, where: Mapping[str, Cell]) -> bool:
    wanted = Record(record.table, None, where)
    return all(record.key(name) == wanted.key(name) for name in where)


def _with_cells(project: Project, change: Change) -> Project:
    data, column = Dataset(project), change.column

    def rows(table: str) -> list[Record]:
        found = (record for record in data.records(table) if _matches(record, change.where))
        return [record for record in found if change.kind == "set" or record.get(column) is not None]

    targets = {change.table: rows(change.table)}
    if change.kind == "scale" and change.table == "offers":
        if column == "price":
            targets["price_breaks"] = rows("price_breaks")
        elif column in (*SUPPLIER_DEFAULTS, "order_cost") or not targets["offers"]:
            targets["suppliers"] = rows("suppliers")
    if not any(targets.values()) and (change.where or change.kind == "scale"):
        raise BadInput([error(f"The data has nothing for this change: {describe(data, change)}.")])
    for table, records in targets.items():
        content = project[table]
        if change.kind == "set":
            cells = {record.row or 0: {column: change.value} for record in records}
        else:
            cells = {r.row or 0: {column: round(r.number(column) * float(change.value or 0), 9)} for r in records}
        if records:
            is_known = column in TABLES[table].by_name or column in content.own_columns
            project = project.with_table(
                table, (content if is_known else content.with_column(column)).with_cells(cells)
            )
    return project


def _shown(column: Column, value: Cell | None) -> str:
    if isinstance(value, float):
        return wording.percent(value, 4) if column.kind is Kind.RATE else wording.number(value)
    return "none" if value is None else as_text(value).replace("_", " " if column.choices else "_")


def describe(data: Dataset, change: Change) -> str:
    if change.kind == "add_rule":
        return rule_sentence(data, change.where)
    if change.kind == "setting":
        model = model_called(str(change.value)) if change.column == "model" else None
        return (
            f"{SETTINGS[change.column].label}: "
            f"{model.label if model else _shown(SETTINGS[change.column], change.value)}"
        )
    column = TABLES[change.table].column(change.column)
    if change.table == "rules":
        cells = {name: cell for name, cell in change.where.items() if cell != ""}
        if change.column != "active":
            return f"Changed rule: {rule_sentence(data, {**cells, change.column: change.value or 0.0})}"
        now = next((record.cells for record in data.records("rules") if _matches(record, change.where)), cells)
        return (
            f"Switched {'off' if change.value is False else 'on'}: {rule_sentence(data, now) if cells else 'all rules'}"
        )
    words = {"item": "of", "supplier": "from", "material": "in", "period": "in period"}
    what = "Demand" if (change.table, change.column) == ("demand", "quantity") else column.label
    what += "".join(f" {word} {as_text(change.where[name])}" for name, word in words.items() if change.where.get(name))
    if change.kind == "set":
        return f"{what}: {_shown(column, change.value)}"
    rise = float(change.value or 0) - 1
    return f"{what} {'+' if rise >= 0 else '−'}{wording.percent(abs(rise))}"
