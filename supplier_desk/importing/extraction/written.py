"""One figure as it is written in a cell, parted from the words around it."""

import re
from math import prod
from typing import NamedTuple

from supplier_desk.importing.meanings.headings import price_step
from supplier_desk.importing.meanings.measures import (
    amount_and_unit,
    as_plain_money,
    basis_in,
    lead_time_in,
    payment_days_in,
    price_basis,
    share_paid,
    without_roughly,
    without_tax_on_top,
)
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.tables.fields import Column, Kind
from supplier_desk.tables.numbers import plain
from supplier_desk.tables.units import PIECE, read_unit

_BASES = {"c": 100.0, "m": 1000.0}
_STEP = re.compile(
    r"(?:[<>]=?|[≥≤]|[^\W\d]\D*)? ?(?P<start>\d[\d.,' ]*?) ?"
    r"(?:\+|(?:[-–~]|t/m|[^\W\d]{1,3}) ?[\d.,' ]+)?(?: ?[^\W\d]\D*)?",
    re.I,
)
SEVERAL_DISCOUNTS = re.compile(r"\d+(?:[.,]\d+)? ?%?(?: ?\+ ?\d+(?:[.,]\d+)? ?%?)+")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，％", "0123456789.,%")


class Written(NamedTuple):
    """A figure without the words around it."""

    number: str
    per: float = 0.0
    unit: str = ""
    is_in_days: bool = False


def bare_number(column: Column, text: str, days_each: float = 1.0) -> Written:
    written = _without_words(column, text.translate(_FULL_WIDTH), days_each)
    number = re.sub(r"(?<=\d)([.,])[-–]{1,2}(?!\d)", r"\g<1>00", written.number)  # 12,- is twelve exactly
    number = re.sub(r"(?<=\d) ?(?:DR|Dr)$", "", number)
    if negative := re.fullmatch(r"\((.*\d.*)\)|([\d.,]+)(?:-| ?CR| ?Cr)", number):
        number = f"-{negative[1] or negative[2]}"
    return written._replace(number=number)


def _without_words(column: Column, text: str, days_each: float) -> Written:
    if column.kind is Kind.MONEY:
        return _money(text)
    if column.unit == "days":
        days = payment_days_in(text) if column.name == "payment_days" else lead_time_in(text, days_each)
        return Written(text) if days is None else Written(f"{days:.1f}", is_in_days=True)
    if column.name == "price_per":
        return _basis(text)
    if column.name == "from_quantity" and (step := _STEP.fullmatch(text)):
        ends = price_step(text)
        return Written("0" if ends and ends.is_end else step["start"])
    if column.name in ("pack_size", "unit_size") and (pack := read_unit(text)).package and pack.holds:
        unit = "" if pack.measures == (PIECE,) else amount_and_unit(re.sub(r"^\D*", "", text))[1]
        return Written(plain(pack.holds), unit=unit)
    if column.name == "quantity" and read_unit(text).package == "lump sum":
        return Written("1")
    if column.unit == "units" or column.name == "unit_size":
        return _count(text)
    return _discount(text) if column.name == "discount" else Written(text)


def _money(text: str) -> Written:
    text = re.sub(r"^[\d.,+*×x() ]+= ?", "", text)  # a sum that is worked out in its cell
    amount, per, unit = price_basis(without_tax_on_top(as_plain_money(without_roughly(text).rstrip("*^† "))))
    return Written(as_plain_money(amount), per, unit)  # now without its "per day"


def _basis(text: str) -> Written:
    bare = re.sub(r"^(?:per|pro|je|par|por|\D{0,3}/) ?", "", text, flags=re.I)
    if bare.lower() in _BASES:
        return Written(f"{_BASES[bare.lower()]:.0f}")
    if not is_number(bare) and (found := basis_in(bare)):
        count, unit = found
        return Written(f"{count or 1:.0f}", unit=unit)
    return Written(bare)


def _count(text: str) -> Written:
    """Such as "12x" and "3 boxes (36 pieces)"."""
    number, unit = amount_and_unit(re.sub(r"(?<=\d) ?[x×]$|(?<=[^\W\d]) ?[(（].*[)）]$", "", without_roughly(text)))
    return Written(number, unit=unit)


def _discount(text: str) -> Written:
    paid = share_paid(text)
    if SEVERAL_DISCOUNTS.fullmatch(text):
        paid = prod(1 - float(part.replace(",", ".")) / 100 for part in re.findall(r"[\d.,]+", text))
    return Written(f"{100 * (1 - paid):.6f}%" if paid else text)
