"""The order lines of History that count, with their dates and money worked out."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from functools import lru_cache
from math import fsum
from typing import NamedTuple

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import Record
from supplier_desk.tables.statuses import is_a_return, is_no_order

_MOST_RECEIVED = 1.1
"""Of the quantity ordered. Rows that together received more are orders of their own."""


class OrderLine(NamedTuple):
    record: Record
    supplier: str
    item: str
    ordered: date | None
    due: date | None
    delivered: date | None
    quantity: float | None
    value: float | None
    """In the line's own currency."""
    currency: str

    @property
    def day(self) -> date | None:
        return self.ordered or self.delivered or self.due

    @property
    def is_return(self) -> bool:
        return (self.quantity or 0) < 0


@lru_cache(maxsize=20_000)
def _day(text: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(text) if text else None
    return None


def order_lines(data: Dataset) -> list[OrderLine]:
    records = [r for r in data.records("history") if "supplier" in r.cells and not is_no_order(r.text("status"))]
    filled = data.project["history"].filled_columns()
    if "order" in filled and filled & {"received", "line"}:
        records = _with_receipts_joined(records)
    if {"order", "value"} <= filled and "price" not in filled:
        records = _with_order_totals_once(records)
    return list(map(_order_line, records))


def _order_line(record: Record) -> OrderLine:
    quantity = record.get("quantity") if "quantity" in record.cells else record.get("received")
    is_returned = is_a_return(record.text("status"))
    if quantity and is_returned:
        quantity = -abs(quantity)
    value, price = record.get("value"), record.get("price")
    if value is None and price is not None and quantity is not None:
        value = quantity * price * (1 - record.number("discount")) / (record.get("price_per") or 1)
    elif value and (is_returned or (quantity or 0) < 0):
        value = -abs(value)  # a return's value is often written without its sign
    ordered, due, delivered = (_day(record.text(name)) for name in ("order_date", "due_date", "delivery_date"))
    supplier, item, currency = record.key("supplier"), record.key("item"), record.key("currency")
    return OrderLine(record, supplier, item, ordered, due, delivered, quantity, value, currency)


def _with_receipts_joined(records: list[Record]) -> list[Record]:
    """An export repeats an order line on each of its receipts. It counts once, and arrives with the last."""
    lines: dict[object, list[Record]] = defaultdict(list)
    for record in records:
        cells = record.cells
        key = tuple(map(cells.get, ("supplier", "order", "line", "item", "quantity", "price")))
        lines[key if "order" in cells and "quantity" in cells else record.row].append(record)
    return [line for rows in lines.values() for line in (rows if len(rows) == 1 else _joined(rows))]


def _joined(rows: list[Record]) -> list[Record]:
    first, ordered = rows[0], rows[0].number("quantity")
    sums = {name: fsum(row.number(name) for row in rows) for name in ("received", "rejected", "value")}
    is_in_parts = 0 < sums["received"] <= _MOST_RECEIVED * ordered
    if not is_in_parts and "line" not in first.cells:
        return rows
    cells = dict(first.cells)
    if is_in_parts:
        for name in ("received", "rejected"):
            if any(name in row.cells for row in rows):
                cells[name] = sums[name]
    # Each row may give the value of its own receipt, or repeat that of the line.
    whole = ordered * first.number("price") / (first.get("price_per") or 1)
    if len({row.get("value") for row in rows}) > 1 or 0 < sums["value"] <= _MOST_RECEIVED * whole:
        cells["value"] = sums["value"]
    if last := max(row.text("delivery_date") for row in rows):
        cells["delivery_date"] = last
    return [first._replace(cells=cells)]


def _with_order_totals_once(records: list[Record]) -> list[Record]:
    """Where the lines of every order bear one value, whatever their quantities, that is the order's."""
    orders = defaultdict(list)
    for record in records:
        orders[record.key("supplier"), record.key("order")].append(record)
    several = [
        rows
        for (_, order), rows in orders.items()
        if order and len({(row.key("item"), row.get("quantity")) for row in rows}) > 1
    ]
    if not several or any(len({row.get("value") for row in rows}) > 1 for rows in several):
        return records
    shares = {row.row: row.number("value") / len(rows) for rows in several for row in rows if "value" in row.cells}
    return [r._replace(cells={**r.cells, "value": shares[r.row]}) if r.row in shares else r for r in records]


def home_rates(data: Dataset, lines: list[OrderLine]) -> Mapping[str, float]:
    """Home money for one unit of each currency for which that is known."""
    currencies = {line.currency for line in lines} | data.offer_currencies - {""}
    if not data.rates and len(currencies - {""}) == 1 and not {"", *currencies} <= {line.currency for line in lines}:
        return dict.fromkeys(("", *currencies), 1.0)
    return {"": 1.0, **data.rates}


def years(lines: list[OrderLine]) -> dict[int, int]:
    """How many lines with an item and a quantity each year has, the latest first."""
    counts: dict[int, int] = {}
    for line in lines:
        if line.day and line.item and line.quantity:
            counts[line.day.year] = counts.get(line.day.year, 0) + 1
    return dict(sorted(counts.items(), reverse=True))
