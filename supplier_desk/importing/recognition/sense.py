"""How much sense a sheet's first rows make under a layout."""

from typing import NamedTuple

from supplier_desk.importing.layout import FURTHER_QUANTITY, NOT_READ, Layout, schema_column
from supplier_desk.importing.meanings.vocabulary import says_no_bid
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import FAULTS
from supplier_desk.tables.fields import NUMERIC, Kind
from supplier_desk.tables.schema import TABLES

_FIGURES = ("price", "quantity", "value", "rate", "from_quantity", "discount", "received")


class Sense(NamedTuple):
    good: int = 0
    """Rows that give a record."""
    bad: int = 0
    """Rows that would be errors."""

    @property
    def is_sound(self) -> bool:
        return self.good > self.bad


def missing_columns(layout: Layout) -> list[str]:
    present = {role.column for role in layout.roles}
    if layout.supplier or layout.bidders:
        present.add("supplier")
    if layout.items_across:
        present.add("item")
    if any(role.from_quantity is not None for role in layout.roles):
        present.add("from_quantity")
    return [column.name for column in TABLES[layout.table].required if column.name not in present]


def has_twins(layout: Layout) -> bool:
    """Whether two columns play one role."""
    roles = [(role.column, role.group) for role in layout.roles if role.column in layout.known]
    return len(set(roles)) < len(roles)


def sense(header: Header, layout: Layout) -> Sense:
    if layout.table == NOT_READ or missing_columns(layout):
        return Sense()
    table = TABLES[layout.table]
    kinds = {name: schema_column(layout.table, name).kind for name in layout.known}
    figures = layout.positions(*(name for name in _FIGURES if kinds.get(name) in NUMERIC), FURTHER_QUANTITY)
    dates = layout.positions(*(name for name, kind in kinds.items() if kind is Kind.DATE))
    if layout.table in ("items", "suppliers") or not (figures or dates):
        keys = [row for row in zip(*map(header.cells, layout.positions(*table.key)), strict=True) if any(row)]
        return Sense(len(set(keys)), len(keys) - len(set(keys))) if table.key else Sense(len(header.rows))
    names = layout.positions("item", "supplier", "items.description", "currency")
    good = bad = 0
    for row, index in enumerate(header.rows):
        cells = {at: header.grid.columns[at][index] for at in (*figures, *dates)}
        has_figure = any(header.figures(at)[row] is not None or cells[at] in FAULTS for at in figures)
        has_date = any(sum(map(str.isdigit, str(cells[at]))) > 3 for at in dates)
        is_named = any(header.grid.columns[at][index] != "" for at in names)
        if (has_figure or has_date) and is_named:
            good += 1
        elif is_named and not all(says_no_bid(str(cell)) for cell in cells.values()):
            bad += 1
    return Sense(good, bad)
