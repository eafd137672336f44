"""Numbers as people write them: 1,234.5 and 1.234,5, 2%, € 4.50."""

import math
import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import NamedTuple

from supplier_desk.tables.currencies import currency_named

_SIGN = r"[^\d\s.,()+−-]{1,5}(?:(?<=[^\W\d_])\.)?"
"""The point of "Rs.54" ends a word, and that of "$.54" does not."""
_WITH_CURRENCY = re.compile(rf"(-?)({_SIGN})(?:\s+|(?<![A-Za-z])|(?!-))([-\d.,].*)|(.*[\d.,])\s*({_SIGN})")
_PATTERNS = {
    mark: re.compile(
        rf"([+-]?)(\d*|[1-9]\d{{0,2}}(?:[{group}\s'’]\d{{3}})+|[1-9]\d?(?:{indian}\d\d)+{indian}\d{{3}})"
        rf"(?:[{mark}](\d*))?(?:[eE]([+-]?\d{{1,3}}))?\s*(%?)"
    )
    for mark, group, indian in ((".", ",", ","), (",", ".", "(?!)"))
}


_WITH_A_POINT = re.compile(r"(?:(?:[0-9]{1,15}(?:\.[0-9]{1,20})?)?\n)*+")
_PROVES_A_POINT = re.compile(r"\.(?![0-9]{3}$)|^0\.|[0-9]{4}\.", re.M)


class Money(NamedTuple):
    amount: float
    currency: str
    """A code, or a sign that several currencies share."""


def split_currency(text: str) -> tuple[str, str]:
    """'€ 4,50' -> ('4,50', 'EUR'). The currency is '' if the text names none."""
    found = _WITH_CURRENCY.fullmatch(text)
    if not found:
        return text, ""
    minus, before, after_sign, before_sign, after = found.groups()
    if not (currency := currency_named(before or after)):
        return text, ""
    return (minus + after_sign if before else before_sign), currency


def _read(text: str, mark: str) -> float | None:
    found = _PATTERNS[mark].fullmatch(text.replace("−", "-"))
    if not found or not (found[2] or found[3]):
        return None
    sign, whole, decimals, exponent, percent = found.groups()
    if percent and not (whole.isdigit() or not whole):
        return None  # 1.234% is never a thousand per cent
    digits = whole if whole.isdigit() else re.sub(r"\D", "", whole)
    value = float(f"{sign}0{digits}.{decimals or 0}e{int(exponent or 0) - 2 * len(percent)}")
    return value if math.isfinite(value) else None


def readings(text: str) -> tuple[float | None, float | None]:
    """The text's value with a decimal point and with a decimal comma. None where it cannot be read so."""
    return _read(text, "."), _read(text, ",")


def read_number(text: str, mark: str | None) -> float | None:
    """The number in the text. `mark` settles one like 1.234, which without it is not read."""
    with_point, with_comma = readings(text)
    if with_point is None or with_comma is None or with_point == with_comma:
        return with_comma if with_point is None else with_point
    if mark is None:
        return None
    return with_point if mark == "." else with_comma


def is_ambiguous(text: str) -> bool:
    with_point, with_comma = readings(text)
    return None not in (with_point, with_comma) and with_point != with_comma


def are_plain(texts: Collection[str]) -> bool:
    """Whether all are blank or such as 12 and 12.50. A long column of those is read in bulk."""
    lines = "\n".join(texts) + "\n"
    return lines.count("\n") == len(texts) and bool(_WITH_A_POINT.fullmatch(lines))


def marks_of_plain(texts: Collection[str]) -> set[str]:
    """`decimal_marks`, for texts that `are_plain`."""
    return {"."} if _PROVES_A_POINT.search("\n".join(texts)) else set()


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these texts prove to be in use."""
    marks = set()
    for text in texts:
        if "." in text or "," in text:
            with_point, with_comma = readings(split_currency(text)[0])
            if (with_point is None) != (with_comma is None):
                marks.add("," if with_point is None else ".")
    return marks


def plain(value: float, mark: str = ".", shift: int = 0) -> str:
    """Every digit of a number and nothing else, so that it reads back the same. A shift of 2 makes per cent."""
    return f"{Decimal(repr(value + 0.0)).scaleb(shift).normalize():f}".replace(".", mark)


def without_noise(amount: float) -> float:
    """Without the noise in a sum's last digits."""
    return float(f"{amount:.14g}")


def possible_amounts(text: str) -> list[float]:
    """Each amount in a text such as "Total: 1.234 EUR", under either decimal mark. A rate is none."""
    text = re.sub(r"(?<=[^\W\d])\.(?=\d)", " ", text)  # Rs.500
    found = re.findall(r"(?<![\d.,])(\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*)(?![\d.,]*\s?%)", text)
    return [value for number in found for value in dict.fromkeys(readings(number)) if value]
