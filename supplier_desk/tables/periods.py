"""Dates, and the order of periods."""

import re
from collections.abc import Collection, Sequence
from datetime import datetime

from supplier_desk.tables.numbers import read_number

_DAYS = ("%Y-%m-%d", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%Y/%m/%d", "%d.%m.%Y", "%d.%m.%y", "%d-%b-%Y",
         "%d-%b-%y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y")  # fmt: skip
_DAY_FIRST = ("%d/%m/%Y", "%d/%m/%y", "%d-%m-%Y")
_MONTH_FIRST = ("%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y")
_MONTHS = ("%Y-%m", "%Y/%m", "%m/%Y", "%m.%Y", "%b %Y", "%B %Y", "%b-%y", "%b %y", "%b-%Y")


def _read(text: str, formats: Sequence[str]) -> datetime | None:
    for pattern in formats:
        try:
            return datetime.strptime(text, pattern)
        except ValueError:
            continue
    return None


def _possible_dates(texts: Collection[str], formats: Sequence[str]) -> list[dict[str, datetime]]:
    """The dates with the day first and with the month first, or only the way that reads more of them."""
    ways = [
        {text: date for text in texts if (date := _read(text, (*formats, *order)))}
        for order in (_DAY_FIRST, _MONTH_FIRST)
    ]
    return [way for way in ways if len(way) == max(map(len, ways))]


def read_dates(texts: Collection[str]) -> dict[str, str]:
    """ISO dates for those of a column's texts that are dates beyond doubt."""
    first, *others = _possible_dates(texts, _DAYS)
    return {text: date.date().isoformat() for text, date in first.items() if all(o.get(text) == date for o in others)}


def period_key(text: str) -> str:
    """1, 01 and 1.0 are one period."""
    whole = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return whole[1] if whole else text.casefold()


def possible_orders(periods: Sequence[str]) -> list[list[str]]:
    """Periods by date or number, else as given. There are two orders if 01/02/2026 and its like leave it open."""
    ways = _possible_dates(periods, (*_DAYS, *_MONTHS))
    if len(ways[0]) == len(periods):
        orders = [sorted(periods, key=way.__getitem__) for way in ways]
        return orders[:1] if orders[0] == orders[-1] else orders
    numbers = {text: number for text in periods if (number := read_number(text, ".")) is not None}
    return [sorted(periods, key=numbers.__getitem__) if len(numbers) == len(periods) else list(periods)]
