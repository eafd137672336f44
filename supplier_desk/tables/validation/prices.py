"""Prices that are allowed, but look like slips."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.discounts import discount_rows, has_scopes
from supplier_desk.tables.problems import Problem, warning
from supplier_desk.tables.records import Record

FAR = 5
"""A slipped decimal mark is a factor of 10. Honest quotes seldom differ by half of that."""


def price_problems(data: Dataset) -> Iterator[Problem]:
    quotes: dict[str, list[tuple[float, Record]]] = defaultdict(list)
    for table in ("offers", "price_breaks"):
        for record in data.records(table):
            if record.cells.get("price") != 0:
                continue
            message = (
                f"{record.text('supplier')}'s price for {record.text('item')} is 0, so it counts as free. "
                "Delete the row if there was no bid."
            )
            yield warning(message, record.place("price"))
    for item, record in zip(data.keys("offers", "item"), data.records("offers"), strict=True):
        if record.number("price") > 0 and record.cells.get("active") is not False and data.is_comparable(record):
            quotes[item].append((data.pricing(record).price, record))
    for prices in quotes.values():
        yield from _far_prices(prices)
    for rows in discount_rows(data).values():
        if has_scopes(rows):
            continue
        for record in rows:
            spend, discount = record.number("from_spend"), record.number("discount", 1)
            if any(other.number("from_spend") < spend and other.number("discount") > discount for other in rows):
                message = "This discount is smaller than one for less spend. Each step is the whole discount: check it."
                yield warning(message, record.place("discount"))


def outliers(quotes: Sequence[tuple[float, Record]]) -> Iterator[tuple[Record, float, float]]:
    """Among one item's net prices above 0: each offer that is far off, its price, and the usual one."""
    prices = sorted(price for price, _ in quotes)
    if not prices or prices[-1] <= FAR * prices[0]:
        return
    middle = median(prices)
    for price, record in quotes:
        # Of two quotes, either may be the slip.
        usual = sum(prices) - price if len(prices) == 2 else middle
        if not usual / FAR <= price <= usual * FAR:
            yield record, price, usual


def _far_prices(quotes: Sequence[tuple[float, Record]]) -> Iterator[Problem]:
    for record, price, usual in outliers(quotes):
        message = (
            f"{record.text('supplier')}'s price for {record.text('item')}, {wording.number(price)} a unit, is far "
            f"{'above' if price > usual else 'below'} the other quotes (around {wording.number(usual)}). "
            "Check its decimal mark, its currency and how many units it is for."
        )
        yield warning(message, record.place("price"))
