"""The order lines of History that count, with their dates and money worked out."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from supplier_desk.languages import words
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import Record

_CANCELLED = re.compile(
    r"\b(cancel\w*|deleted|void\w*|storn\w*|geloscht|abgebrochen|annul\w*|supprim\w*|anulad\w*|borrad\w*|eliminad\w*)\b"
)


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


@lru_cache(maxsize=1000)
def is_cancelled(status: str) -> bool:
    return bool(_CANCELLED.search(words(status)))


def order_lines(data: Dataset) -> list[OrderLine]:
    lines = []
    for record in data.records("history"):
        if "supplier" not in record.cells or is_cancelled(record.text("status")):
            continue
        quantity = record.get("quantity") if "quantity" in record.cells else record.get("received")
        value, price = record.get("value"), record.get("price")
        if value is None and price is not None and quantity is not None:
            value = quantity * price / (record.get("price_per") or 1)
        ordered, due, delivered = (_day(record.text(name)) for name in ("order_date", "due_date", "delivery_date"))
        supplier, item, currency = record.key("supplier"), record.key("item"), record.key("currency")
        lines.append(OrderLine(record, supplier, item, ordered, due, delivered, quantity, value, currency))
    return lines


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
