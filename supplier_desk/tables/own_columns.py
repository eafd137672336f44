"""Own columns that bear the name of a standard one: keeping them apart, and adopting them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from supplier_desk.tables.cells import Raw, RowReader
from supplier_desk.tables.fields import Cell, Column, Kind, TableSchema, spelling
from supplier_desk.tables.project import Place, Project, Row, Table
from supplier_desk.tables.rules import EACH, SCOPE_TABLES
from supplier_desk.tables.schema import TABLES

OWN_MARK = " (own)"


def adoptable_as(schema: TableSchema, table: Table, name: str) -> Column | None:
    """The standard column that an own one is named like, if that is still empty."""
    column = schema.recognise(name.removesuffix(OWN_MARK).replace("%", ""))
    return column if column and name.endswith(OWN_MARK) and column.name not in table.filled_columns() else None


def adoptable(project: Project) -> Iterator[tuple[Place, Column]]:
    for name, table in project.tables.items():
        for own in table.own_columns:
            if (column := adoptable_as(TABLES[name], table, own)) and own in table.filled_columns():
                yield Place(name, None, own), column


def adopted(project: Project, place: Place, column: Column) -> Project:
    """With an own column's values in the standard column, read as that column reads them."""
    project = with_column_renamed(project, place.table, place.column or "", column.name)
    table, name = project[place.table], column.name
    values: list[dict[str, Raw]] = [{name: row.cells[name]} if name in row.cells else {} for row in table.rows]
    if column.kind is Kind.RATE and any(isinstance(v := own.get(name), float) and abs(v) >= 1 for own in values):
        values = [{n: round(v / 100, 12) if isinstance(v, float) else v for n, v in own.items()} for own in values]
    reader = RowReader(TABLES[place.table], values, ".")
    rows = (
        row._replace(cells={**row.cells, **reader.read(own, row.cells)})
        for row, own in zip(table.rows, values, strict=True)
    )
    return project.with_table(place.table, Table(tuple(rows), tuple(n for n in table.own_columns if n != name)))


def with_column_renamed(project: Project, table: str, old: str, new: str) -> Project:
    """The rules and the scenarios that name the column follow it."""

    def moved(cells: Mapping[str, Any]) -> dict[str, Any]:
        return {new if name == old else name: value for name, value in cells.items()}

    def in_rule(cells: Mapping[str, Cell]) -> dict[str, Cell]:
        return {name: _in_rule_cell(name, value, table, old, new) for name, value in cells.items()}

    def in_change(change: dict[str, Any]) -> dict[str, Any]:
        if change.get("table") == table:
            column = new if change.get("column") == old else change.get("column")
            return {**change, "column": column, "where": moved(change.get("where", {}))}
        return {**change, "where": in_rule(change.get("where", {}))} if change.get("table") == "rules" else change

    sources = {
        id(r.source): replace(r.source, positions=moved(r.source.positions)) for r in project[table].rows if r.source
    }
    rows = (
        Row(moved(row.cells), sources.get(id(row.source)), row.line, frozenset(moved(dict.fromkeys(row.typed))))
        for row in project[table].rows
    )
    project = project.with_table(table, Table(tuple(rows), tuple(moved(dict.fromkeys(project[table].own_columns)))))
    rules = (row._replace(cells=in_rule(row.cells)) for row in project["rules"].rows)
    scenarios = [{**s, "changes": list(map(in_change, s["changes"]))} for s in project.notebook.get("scenarios", ())]
    project = project.with_table("rules", replace(project["rules"], rows=tuple(rules)))
    return project.with_notes(scenarios=scenarios or None)


def _in_rule_cell(name: str, value: Cell, table: str, old: str, new: str) -> Cell:
    if not isinstance(value, str):
        return value
    if name == "property" and table in ("offers", "suppliers") and spelling(value) == spelling(old):
        return new
    if SCOPE_TABLES.get(name) == table:
        heading, equals, wanted = value.partition("=")
        if equals and spelling(heading) == spelling(old):
            return f"{new}={wanted}"
        if spelling(value) == spelling(f"{EACH} {old}"):
            return f"{EACH} {new}"
    return value
