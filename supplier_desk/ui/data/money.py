"""What a table's amounts are in, and how its prices come to be comparable."""

from collections.abc import Mapping
from functools import cached_property

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import derivation
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.records import Record, offer_key

_WITH_A_SUPPLIERS_MONEY = ("offers", "price_breaks", "suppliers", "discounts", "history")


class Money:
    """Looks up no more than a cell needs, as it is made anew after every edit of a table of any size."""

    def __init__(self, data: Dataset, table: str) -> None:
        self._data, self._table = data, table

    @cached_property
    def _named(self) -> set[str]:
        project = self._data.project
        tables = [
            project[name] for name in ("offers", "suppliers", "history") if "currency" in project[name].filled_columns()
        ]
        return {str(row.cells.get("currency", "")).upper() for table in tables for row in table.rows} - {""}

    @cached_property
    def _home(self) -> str:
        if self._data.rates:
            return self._data.home_currency
        return next(iter(self._named)) if len(self._named) == 1 else ""

    @cached_property
    def for_all(self) -> str:
        """The currency for a column's heading, where every row is in the same."""
        return self._home if self._table not in _WITH_A_SUPPLIERS_MONEY or self._named <= {self._home} else ""

    @cached_property
    def _offers(self) -> dict[object, Record]:
        return {offer_key(offer): offer for offer in self._data.as_written("offers")}

    def for_row(self, cells: Mapping[str, Cell]) -> str:
        """The currency for a cell, where its heading has none."""
        if self.for_all or self._table not in _WITH_A_SUPPLIERS_MONEY or not self._named:
            return ""
        record = Record(self._table, None, cells)
        if self._table == "history":
            return record.text("currency") or self._home
        record = self._offers.get(offer_key(record), record) if self._table == "price_breaks" else record
        return self._data.currency(record).upper() or self._home

    def derivation(self, row: int) -> str:
        """Of the price in a row of Offers or Price breaks."""
        data = self._data
        record = next((own for own in data.records(self._table) if own.row == row), None)
        if not record or self._table == "offers":
            return derivation(data, record) if record else ""
        offer = next((own for own in data.records("offers") if offer_key(own) == offer_key(record)), None)
        return derivation(data, offer, record.number("from_quantity") * data.pricing(offer).size) if offer else ""
