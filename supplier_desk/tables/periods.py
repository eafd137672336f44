"""Dates, and the order of periods."""

import re
from collections.abc import Collection, Sequence
from datetime import date

from supplier_desk.languages import lists, words
from supplier_desk.tables.numbers import read_number

_MONTHS = {
    name: number
    for key, months in lists("words")
    if key == "months"
    for number, names in enumerate(months, 1)
    for name in words(names).split()
}
_TIME = re.compile(r"[ T]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AP]M|Z|UTC|[+-]\d\d:?\d\d)?$", re.I)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?|((?:19|20)\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_MONTH = re.compile(r"(?P<year>(?:19|20)\d\d)[-/.](?P<month>\d\d?)|(?P<month2>\d\d?)[-/.](?P<year2>(?:19|20)\d\d)")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b")
DAY_FIRST, MONTH_FIRST = "day first", "month first"
_FIRST_YEAR_OF_THE_1900S = 69
"""Of years with two digits."""
SERIAL_DAYS = range(20_000, 80_000)
"""The numbers that a spreadsheet keeps for the dates from 1954 to 2118."""
LIKELY_YEARS = range(2001, 2100)


def _date(year: str, month: str | int, day: str | int) -> date | None:
    full_year = int(year)
    if len(year) != 4:
        full_year += 2000 if full_year < _FIRST_YEAR_OF_THE_1900S else 1900
    try:
        return date(full_year, int(month), int(day)) if len(year) in (2, 4) else None
    except ValueError:
        return None


def _readings(text: str) -> tuple[date | None, date | None]:
    """The date with the day first, and with the month first."""
    text = _TIME.sub("", text)
    if found := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        day_first, month_first = _date(year, second, first), _date(year, first, second)
        # With points, nobody puts the month first unless the numbers show it.
        return (day_first, day_first) if mark == "." and day_first else (day_first, month_first)
    day = None
    if found := _YEAR_FIRST.fullmatch(text):
        day = _date(*filter(None, found.groups()))
    elif len(parts := [part for part in words(_ORDINAL.sub("", text)).split() if part not in ("de", "of")]) == 3:
        month, number = parts[:2] if parts[0] in _MONTHS else parts[1::-1]
        if month in _MONTHS and number.isdecimal() and parts[2].isdecimal() and len(number) < 3:
            day = _date(parts[2], _MONTHS[month], number)
    return day, day


def _month(text: str) -> date | None:
    if found := _MONTH.fullmatch(text):
        return _date(found["year"] or found["year2"], found["month"] or found["month2"], 1)
    found = re.fullmatch(r"([a-z]+) ?(\d{4}|\d\d)", words(text))
    return _date(found[2], _MONTHS[found[1]], 1) if found and found[1] in _MONTHS else None


def is_month_or_date(text: str) -> bool:
    return words(text) in _MONTHS or bool(_month(text)) or any(_readings(text))


def date_orders(texts: Collection[str]) -> set[str]:
    """The orders of day and month that these texts prove to be in use."""
    pairs = (_readings(text) for text in texts if _YEAR_LAST.match(text))
    return {DAY_FIRST if first else MONTH_FIRST for first, second in pairs if bool(first) != bool(second)}


def read_dates(texts: Collection[str], order: str = "") -> dict[str, str]:
    """ISO dates for those of a column's texts that are dates beyond doubt. `order` serves if the column shows none."""
    orders = date_orders(texts) or {order}
    found = {}
    for text in texts:
        first, second = _readings(text)
        if first and second and first != second:
            first, second = (first if orders == {DAY_FIRST} else None), (second if orders == {MONTH_FIRST} else None)
        if day := first or second:
            found[text] = day.isoformat()
    return found


def _possible_dates(texts: Collection[str]) -> list[dict[str, date]]:
    """The dates with the day first and with the month first, or only the way that reads more of them."""
    ways = [{text: day for text in texts if (day := _readings(text)[way] or _month(text))} for way in (0, 1)]
    return [way for way in ways if len(way) == max(map(len, ways))]


def period_key(text: str) -> str:
    """1, 01 and 1.0 are one period."""
    whole = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return whole[1] if whole else text.casefold()


def possible_orders(periods: Sequence[str]) -> list[list[str]]:
    """Periods by date or number, else as given. There are two orders if 01/02/2026 and its like leave it open."""
    ways = _possible_dates(periods)
    if len(ways[0]) == len(periods):
        orders = [sorted(periods, key=way.__getitem__) for way in ways]
        return orders[:1] if orders[0] == orders[-1] else orders
    numbers = {text: number for text in periods if (number := read_number(text, ".")) is not None}
    return [sorted(periods, key=numbers.__getitem__) if len(numbers) == len(periods) else list(periods)]
