"""Rows that know their place, and the names that they go by."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from supplier_desk.tables.fields import Cell
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.project import Place


class Record(NamedTuple):
    """A row that knows its place."""

    table: str
    row: int | None
    cells: Mapping[str, Cell]

    def place(self, column: str | None = None) -> Place:
        return Place(self.table, self.row, column)

    def text(self, column: str) -> str:
        return str(self.cells.get(column, ""))

    def key(self, column: str) -> str:
        """The cell as an identifier, in which case does not matter."""
        text = str(self.cells.get(column, ""))
        return period_key(text) if column == "period" and text else text.casefold()

    def get(self, column: str) -> float | None:
        value = self.cells.get(column)
        return value if isinstance(value, float) else None

    def number(self, column: str, default: float = 0.0) -> float:
        value = self.cells.get(column)
        return value if isinstance(value, float) else default


class OfferKey(NamedTuple):
    item: str
    supplier: str
    material: str


def offer_key(record: Record) -> OfferKey:
    get = record.cells.get  # Record.key, spelt out: this runs several times for every offer and break
    return OfferKey(
        str(get("item", "")).casefold(), str(get("supplier", "")).casefold(), str(get("material", "")).casefold()
    )


def keys_of(records: Sequence[Record], column: str) -> list[str]:
    """`Record.key` for a whole table. Names repeat, so each is worked out once."""
    cells = [own.get(column, "") for _, _, own in records]
    keys = {cell: Record("", None, {column: cell}).key(column) for cell in set(cells)}
    return list(map(keys.__getitem__, cells))


def offer_keys(records: Sequence[Record]) -> list[OfferKey]:
    return list(map(OfferKey, *(keys_of(records, column) for column in OfferKey._fields)))
