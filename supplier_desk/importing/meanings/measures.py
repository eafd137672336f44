"""Figures with words around them: "2.10 per kg", "300 kg", "2-3 weeks", "Net 30"."""

import re
from functools import cache, lru_cache

from supplier_desk.languages import any_of, finder, spellings, unaccented, words
from supplier_desk.tables.currencies import currency_named, may_mean
from supplier_desk.tables.numbers import readings
from supplier_desk.tables.periods import LIKELY_YEARS
from supplier_desk.tables.units import PIECE, read_unit

_DAYS = {"day": 1.0, "week": 7.0, "month": 30.0}
_WORKING_DAY = 1.4
_ROUND_COUNTS = (10, 100, 1000, 10_000)
_COUNT = re.compile(r"(\d{1,3}(?:[.,' ]\d{3})+|\d+) ?(.*)")
_WITH_A_REMARK = re.compile(r"(?s)([^\w\s]{0,2} ?\d+[.,]\d\d(?: ?[€$£])?)\s+(?:[-–] )?(\(.+\)|[^\W\d].{4,})")
_RANGE = re.compile(
    r"([^\w\s]{0,2} ?)(\d[\d.,]*)( ?[^\w\s]??) ?(?:[-–~]|to|bis|à) ?\1?(\d[\d.,]*)( ?[^\w\s]| [A-Z]{3})?"
)
_WIDEST_RANGE = 5
_SIGN_AND_CODE = re.compile(r"([^\w\s]|Rs\.?) ?(\d[\d.,']*) ?([A-Z]{3})")
_WITH_UNIT = re.compile(r"([-+]?[\d.,' ]*\d) ?([^\W\d_].*)")


@cache
def _per() -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z]){any_of('terms', 'per')}(?![a-z])|/|(?<=[\d ])(?=(?:each|ea)\b)", re.I)


def price_basis(text: str) -> tuple[str, float, str]:
    """ "Price per 100 kg" is "Price", 100 and "kg". The count is 0 where none is given."""
    for start in _per().finditer(text):
        phrase = re.match(r"[^()\[\]（）;:]*", text[start.end() :])
        assert phrase
        if found := basis_in(phrase[0].strip(), is_certain=start[0] != "/"):
            return f"{text[: start.start()]} {text[start.end() + phrase.end() :]}".strip(), *found
    return text, 0.0, ""


@lru_cache(maxsize=5000)
def basis_in(phrase: str, is_certain: bool = True) -> tuple[float, str] | None:
    """The count and unit in "100", "100 kg", "each" or "box of 50". After a slash, 555 may be a telephone's."""
    unit = read_unit(phrase)
    if unit.package:
        return 0.0, phrase.rstrip(".")
    count, name = 0.0, phrase
    if counted := _COUNT.fullmatch(phrase):
        count, name = float(re.sub(r"\D", "", counted[1])), counted[2]
    if not name:
        is_year = int(count) in LIKELY_YEARS
        return (count, "") if count in _ROUND_COUNTS or (is_certain and count and not is_year) else None
    measures = read_unit(name).measures
    if not measures or _COUNT.fullmatch(name) or (name.lower() in ("no", "nr", "u") and not is_certain):
        return None
    if len(measures) == 1 and measures[0].isdecimal():  # hundred, dozen
        return (count or 1) * float(measures[0]), ""
    return (count or 1.0, "") if measures[0] == PIECE else (count, name.rstrip("."))


@cache
def _tax_on_top() -> re.Pattern[str]:
    tax = rf"(?:\+|{any_of('terms', 'excluding')}\W) ?(?:\d+ ?% ?)?{any_of('terms', 'tax')}"
    return re.compile(rf" ?(?:{tax}|(?<![a-z]){any_of('terms', 'without_tax')})\.?$", re.I)


def without_tax_on_top(text: str) -> str:
    """ "12.50 + VAT" is "12.50"."""
    return _tax_on_top().sub("", text) if text[-1:].isalpha() or text.endswith(".") else text


@cache
def _roughly() -> re.Pattern[str]:
    return re.compile(rf"^@ ?|^(?:[~≈±x×]|{any_of('terms', 'roughly')}\.?) ?(?=\d)", re.I)


def without_roughly(text: str) -> str:
    """ "approx. 10", "~10" and "x10" are "10". C10 is a code."""
    return text if re.match(r"[A-Z]{1,2}\d", text) else _roughly().sub("", text)


def as_plain_money(text: str) -> str:
    """For the likes of 46p, 1€45, $55k, $120 MXN and Rs. 850/-."""
    if pence := re.fullmatch(r"(\d\d?) ?p", text):
        return f"£0.{pence[1]:0>2}"
    if (twice := _SIGN_AND_CODE.fullmatch(text)) and may_mean(currency_named(twice[1]), twice[3]):
        return f"{twice[2]} {twice[3]}"
    if re.fullmatch(r"R \d[\d ,]*[.,]\d\d", text):
        return f"ZA{text}"
    if thousands := re.fullmatch(r"(\D{0,4}\d+) ?[kK]", text):
        return f"{thousands[1]}000"
    if thousands := re.fullmatch(r"(\D{0,4}\d+)\.(\d\d?) ?[kK]", text):
        return f"{thousands[1]}{thousands[2]:0<3}"
    return re.sub(r"(?<=\d) ?/[-=]$", "", re.sub(r"^(\d+)€(\d\d)$", r"\1,\2 €", text))


def price_and_remark(text: str) -> tuple[str, str]:
    """ "3.41 (was 4.09)" is "3.41" and "(was 4.09)". A unit or a currency is no remark."""
    found = _WITH_A_REMARK.fullmatch(text)
    if not found or read_unit(found[2]).is_known or currency_named(found[2]) or price_basis(text)[0] != text:
        return text, ""
    return (found[1], found[2]) if without_tax_on_top(text) == text else (text, "")


def top_of_a_range(text: str) -> str:
    """ "$2.50" of "$2.00-2.50", or ''. With no decimals and no currency, "10-20" is as likely a code or a date."""
    found = _RANGE.fullmatch(text)
    if not found or not (found[1] or found[5] or re.search(r"\d[.,]\d", text)):
        return ""
    low, high = (readings(found[part]) for part in (2, 4))
    is_rising = any(one and other and one < other <= _WIDEST_RANGE * one for one, other in zip(low, high, strict=True))
    return f"{found[1]}{found[4]}{found[5] or ''}" if is_rising else ""


def amount_and_unit(text: str) -> tuple[str, str]:
    """ "300 kg" is "300" and "kg". Any other text has no unit."""
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2].rstrip(".")) if found and read_unit(found[2]).is_known else (text, "")


def share_paid(text: str) -> float:
    """A Chinese discount names what is left: 9折 is 0.9, and 85折 is 0.85. Any other text gives 0."""
    found = re.fullmatch(r"(\d)\.?(\d?) ?折", text)
    return float(f"0.{found[1]}{found[2]}") if found else 0.0


def item_and_count(text: str) -> tuple[str, float]:
    """ "10 x Desk", "Desk x10", "Desk (qty 10)" and "Desk (10 pcs)" are "Desk" and 10. Other texts count 0."""
    if before := re.fullmatch(r"(\d{1,6}) ?[x×] ([^\W\d]{2}.*)", text):
        return before[2], float(before[1])
    if times := re.fullmatch(r"(.*[^\W\d]{3}) [x×] ?(\d{1,6})", text):  # "M8 x 40" is a size
        return times[1], float(times[2])
    if said := re.fullmatch(r"(.+?),? [(-]? ?(?i:qty|quantity|menge|qt[eéà]|cant)[.:]* ?(\d{1,6})\)?", text):
        return said[1], float(said[2])
    after = re.fullmatch(r"(.+) \(([x×] ?)?(\d{1,6}) ?(\D*)\)", text)
    is_a_count = after and (read_unit(after[4]).measures == (PIECE,) if after[4] else after[2])
    return (after[1], float(after[3])) if after and is_a_count else (text, 0.0)


def days_in_unit(name: str) -> float:
    if words(name) in spellings("terms", "working_days"):
        return _WORKING_DAY
    return next((days for unit, days in _DAYS.items() if words(name) in spellings("units", unit)), 0.0)


@cache
def _duration() -> re.Pattern[str]:
    unit = f"{any_of('terms', 'working_days')}|{any_of('units', *_DAYS)}"
    return re.compile(rf"(?<![\d.,])(\d+(?:[.,]\d)?)\)? ?[个]?({unit})(?![a-z])")


@lru_cache(maxsize=5000)
def duration_in(text: str) -> float | None:
    """In days. Of a range or of several, the longest counts."""
    spans = [
        float(count.replace(",", ".")) * days_in_unit(unit) for count, unit in _duration().findall(unaccented(text))
    ]
    return round(max(spans), 6) if spans else None


def lead_time_in(text: str, days_each: float = 1.0) -> float | None:
    """`days_each` serves for a range without a unit."""
    if (days := duration_in(text)) is not None:
        return days
    if found := re.fullmatch(r"\d+ ?(?:-|–|~|to|bis|a|à) ?(\d+)", text):
        return float(found[1]) * days_each
    is_stocked = words(text) in spellings("terms", "in_stock") or words(text) in ("in stock", "same day")
    return 0.0 if is_stocked else None


@cache
def _net_days() -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{any_of('terms', 'net')}[ -]?|n/)(\d{{1,3}})(?![\d%]|[.,]\d)")


def net_days_in(text: str) -> float | None:
    found = _net_days().search(unaccented(text))
    return float(found[1]) if found else None


def payment_days_in(text: str) -> float | None:
    for days in (net_days_in(text), duration_in(text)):
        if days is not None:
            return days
    return 0.0 if finder("terms", "at_once").search(unaccented(text)) else None
