"""Units as suppliers write them, and how many of one make another. Pint is loaded only when two measures differ."""

import re
import threading
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from supplier_desk.languages import any_of, lists, unaccented, words
from supplier_desk.tables.numbers import read_number
from supplier_desk.tables.records import Record

PIECE = "piece"
_TON = "ton"
_POUNDS_AND_OUNCES = ("pound", "ounce", "hundredweight", "short_ton")
_NUMBER = r"\d+(?:[.,' ]\d{3})*(?:[.,]\d+)?"
_NAME = r"[^\W\d_][\w. ]*?"
_LOADING = threading.Lock()


class Unit(NamedTuple):
    """'bag of 25 kg' is the package bag, which holds 25 of kilogram. 'kg' alone is 1 of kilogram."""

    package: str = ""
    holds: float | None = None
    """None for a package that does not say what it holds."""
    measures: tuple[str, ...] = ()
    """All that the word may mean: m is a metre, and in some trades a thousand."""

    @property
    def is_known(self) -> bool:
        return bool(self.package or self.measures)


class Conversion(NamedTuple):
    size: float
    """How many of the item's units one of the offer's holds."""
    is_whole: bool = False
    doubt: str = ""


def _spelling(text: str) -> str:
    return words(text).replace(" ", "")


@cache
def _meanings(section: str) -> dict[str, tuple[str, ...]]:
    found = defaultdict(list)
    for key, texts in lists(section):
        for text in texts:
            found[_spelling(text)].append(key)
    return {text: tuple(dict.fromkeys(keys)) for text, keys in found.items()}


@cache
def _forms() -> list[re.Pattern[str]]:
    package, count, measure = f"(?P<package>{_NAME})", f"(?P<count>{_NUMBER})", f"(?P<measure>{_NAME})?"
    last = f"(?P<package>{any_of('packages', *dict(lists('packages')))})"
    return [
        re.compile(rf"{package} ?(?:{any_of('terms', 'of')}|[/(=@:×-])?[ /]?{count} ?{measure}\)?"),  # box of 50
        re.compile(rf"{count} ?{measure} ?(?:{any_of('terms', 'per')} |[/-] ?| |er[ -])?{last}"),  # 25 kg bag
        re.compile(rf"{count} ?{measure}(?P<package>)"),  # 100 pcs
    ]


@lru_cache(maxsize=5000)
def read_unit(text: str) -> Unit:
    plain = re.sub(rf"^(?:{any_of('terms', 'per')} |/ ?)", "", " ".join(unaccented(text).split()))
    packages, measures = _meanings("packages"), _meanings("units")
    if measure := measures.get(_spelling(plain)):
        return Unit("", 1.0, measure)
    if package := packages.get(_spelling(plain)):
        return Unit(package[0])
    for form in _forms():
        if not (found := form.fullmatch(plain)):
            continue
        package = packages.get(_spelling(found["package"])) if found["package"] else ("",)
        measure = measures.get(_spelling(found["measure"])) if found["measure"] else (PIECE,)
        # Nobody packs 1.000 pieces and means one, but 1.250 kg may well be meant.
        digits = re.sub(r"[.,](?=\d{3}\b)", "", found["count"]) if measure == (PIECE,) else found["count"]
        if package and measure and (count := read_number(digits, "," if ".000" in digits else ".")):
            return Unit(package[0], count, measure)
    return Unit()


def is_same_unit(one: str, other: str) -> bool:
    first, second = read_unit(one), read_unit(other)
    if not (first.is_known and second.is_known):
        return _spelling(one).removesuffix("s") == _spelling(other).removesuffix("s")
    have_a_meaning_in_common = first.measures == second.measures or bool(set(first.measures) & set(second.measures))
    return first[:2] == second[:2] and have_a_meaning_in_common


def counts_pieces(text: str) -> bool:
    return any(map(_pieces, read_unit(text).measures[:1]))


@lru_cache(maxsize=5000)
def conversion(offered: str, needed: str) -> Conversion | None:
    """None if the two cannot be told to measure the same thing."""
    if is_same_unit(offered, needed):
        return Conversion(1.0)
    source, target = read_unit(offered), read_unit(needed)
    if source.package and source.package == target.package and None in (source.holds, target.holds):
        return Conversion(1.0, doubt=f'"{offered}" and "{needed}" were taken to hold the same')
    if source.holds is None or target.holds is None:
        return None
    for one in source.measures:
        for other in target.measures:
            if ratio := _ratio(one, other):
                size = float(f"{ratio * source.holds / target.holds:.12g}")
                return Conversion(size, bool(source.package), _doubt(one, other))
    return None


def implied_units(offers: Iterable[Record]) -> dict[str, str]:
    """For items with no unit of their own: the one that all offers share, or else pieces, or else any of theirs."""
    named = defaultdict(set)
    for offer in offers:
        if "unit_size" not in offer.cells:
            named[offer.key("item")].add(offer.text("unit"))
    return {item: _implied(frozenset(units)) for item, units in named.items()}


@lru_cache(maxsize=5000)
def _implied(units: frozenset[str]) -> str:
    first = min(units - {""}, default="")
    is_one_unit = all(is_same_unit(unit, first) for unit in units)
    return PIECE if any(map(counts_pieces, units)) and (not is_one_unit or read_unit(first).package) else first


def _pieces(measure: str) -> float:
    if measure == PIECE:
        return 1.0
    return float(measure) if measure.isdecimal() else 0.0


def _ratio(one: str, other: str) -> float | None:
    if one == other:
        return 1.0
    if _pieces(one) or _pieces(other):
        return _pieces(one) / _pieces(other) if _pieces(one) and _pieces(other) else None
    ton = "short_ton" if {one, other} & set(_POUNDS_AND_OUNCES) else "metric_ton"
    with _LOADING:
        source, target = (_registry().Quantity(1.0, ton if name == _TON else name) for name in (one, other))
        return float(source.to(target.units).magnitude) if source.is_compatible_with(target) else None


def _doubt(one: str, other: str) -> str:
    if _TON not in (one, other) or one == other:
        return ""
    return f"a ton was taken as {'2,000 lb' if {one, other} & set(_POUNDS_AND_OUNCES) else '1,000 kg'}"


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    registry: Any = UnitRegistry()
    registry.define("jin = 500 * gram")
    return registry
