"""How a sheet is to be read. Every layout is a heading row and a role for each column.

A list has one record in a row. In a bid matrix, demand with periods across, or price breaks as columns, some roles
say whom or what their column is for, and a row holds one record for each.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.tables.fields import Column
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.schema import TABLES

NOT_READ = "not read"
"""In place of a table or of a column."""
OWN = "own"
DELETED = "deleted"
"""A column of History in which any mark means that the line was deleted."""
PERCENT, FRACTION = "percent", "fraction"
SIDE_COLUMNS = {
    "offers": ("demand.quantity", "items.description", "items.category", "items.unit", "items.current_price",
               "items.current_supplier", "items.initial_stock", "items.max_defect_rate", "items.max_late_rate",
               "suppliers.name"),
    "demand": ("items.description", "items.category", "items.unit", "items.current_price", "items.current_supplier",
               "items.initial_stock"),
    "history": ("items.description", "items.category", "items.unit", "suppliers.name"),
}  # fmt: skip
"""What a sheet can hold of other tables."""


Group = tuple[str, str, float | None, int | None]


class Role(NamedTuple):
    column: str
    """A column of the sheet's table, "table.column" for another's, OWN, DELETED or NOT_READ."""
    supplier: str = ""
    period: str = ""
    from_quantity: float | None = None
    repeat: int | None = None
    """The 2 of "Supplier 2" and "Price 2", which belong together."""
    is_complement: bool = False
    """An on-time rate is the complement of a late rate."""
    written_as: str = ""
    """PERCENT or FRACTION, where the user has said so."""

    @property
    def is_read(self) -> bool:
        return self.column != NOT_READ

    @property
    def group(self) -> Group:
        return self.supplier, self.period, self.from_quantity, self.repeat


IGNORED = Role(NOT_READ)
WHOLE_ROW = IGNORED.group
"""The group of a column that is for no supplier, period or price break in particular."""


@dataclass(frozen=True)
class Layout:
    table: str
    heading_row: int = 0
    headings: tuple[str, ...] = ()
    """With what stands above them, where that belongs to them."""
    roles: tuple[Role, ...] = ()
    supplier: str = ""
    """Whose quote the sheet is, if no column says."""
    currency: str = ""
    per: float = 0.0
    """How many units the prices are for, if a title says so."""
    is_standard: bool = False
    """Named for its table and headed with our own names, so that there is no guess to tell of."""
    doubts: tuple[Problem, ...] = ()

    def positions(self, column: str) -> list[int]:
        return [position for position, role in enumerate(self.roles) if role.column == column]

    @property
    def known(self) -> set[str]:
        return {role.column for role in self.roles} - {OWN, NOT_READ}

    @property
    def bidders(self) -> list[str]:
        return list(dict.fromkeys(role.supplier for role in self.roles if role.supplier and role.column == "price"))

    @property
    def description(self) -> str:
        if self.table == NOT_READ:
            return "Not read"
        name = TABLES[self.table].label
        if self.bidders:
            return f"{name} of {wording.counted(len(self.bidders), 'supplier')} across"
        if any(role.period for role in self.roles):
            return f"{name}, with periods across"
        return f"{name} of {self.supplier}" if self.supplier else name


@dataclass(frozen=True)
class Correction:
    """What the user has said about a sheet. All that is left blank is guessed."""

    table: str = ""
    heading_row: int | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)
    supplier: str = ""
    decimal_mark: str = ""
    date_order: str = ""
    rows: Mapping[int, bool] = field(default_factory=dict)
    """Rows to read, or to skip, whatever they look like."""


def schema_column(table: str, column: str) -> Column:
    other, _, name = column.rpartition(".")
    if column == "from_quantity":
        return TABLES["price_breaks"].column(column)
    return TABLES[other or table].column(name)


def role_label(table: str, role: Role) -> str:
    special = {NOT_READ: "Not read", OWN: "A column of your own", DELETED: "Deletion mark"}
    other = role.column.rpartition(".")[0]
    label = special.get(role.column) or schema_column(table, role.column).label
    return f"{TABLES[other].label}: {label}" if other else f"100% less {label.lower()}" if role.is_complement else label


def possible_roles(table: str) -> list[Role]:
    names = TABLES[table].by_name
    extra = {"offers": ["from_quantity"], "history": [DELETED]}.get(table, [])
    return [
        *map(Role, (NOT_READ, OWN, *names, *extra)),
        *(Role(rate, is_complement=True) for rate in ("late_rate", "defect_rate", "shortfall_rate") if rate in names),
        *map(Role, SIDE_COLUMNS.get(table, ())),
    ]
