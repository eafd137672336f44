"""The number in a cell, before its column is understood."""

import re
from functools import lru_cache

from supplier_desk.importing.grid import Percent
from supplier_desk.importing.meanings.measures import (
    amount_and_unit,
    as_plain_money,
    price_and_remark,
    price_basis,
    top_of_a_range,
    without_roughly,
    without_tax_on_top,
)
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.numbers import Money, read_number, readings, split_currency

_NO_CENTS = re.compile(r"(?<=\d)[.,][-–—]{1,2}(?!\d)")
LONGEST_FIGURE = 40


def is_number(cell: Raw) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    return len(cell) < LONGEST_FIGURE and readings(split_currency(cell)[0]) != (None, None)


@lru_cache(maxsize=50_000)
def _figure_in(text: str, mark: str) -> float | None:
    if len(text) > LONGEST_FIGURE or not any(map(str.isdigit, text)):
        return None
    text = top_of_a_range(text) or as_plain_money(price_and_remark(without_roughly(text))[0])
    for attempt in (text, price_basis(text)[0], amount_and_unit(text)[0], without_tax_on_top(text)):
        if (value := read_number(split_currency(_NO_CENTS.sub("", attempt.rstrip("*^†x× ")))[0], mark)) is not None:
            return value
    return None


def figure(cell: Raw, mark: str = ".") -> float | None:
    """The number in a cell, whatever sign or unit goes with it."""
    if isinstance(cell, str):
        return _figure_in(cell, mark)
    if isinstance(cell, bool):
        return None
    return cell.amount if isinstance(cell, Money) else float(cell)


def rate_in(cell: Raw) -> float:
    """A percentage as a fraction, with or without its sign. 0 where there is none."""
    if isinstance(cell, Percent):
        return float(cell)
    return (figure(cell.rstrip("% ").replace(",", ".") if isinstance(cell, str) else cell) or 0.0) / 100
