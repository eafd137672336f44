"""What one heading says: the thing it names, and the unit, currency or price basis that comes with it."""

import re
from functools import lru_cache
from typing import NamedTuple

from supplier_desk.importing.vocabulary import MEANINGS, PATTERNS
from supplier_desk.languages import folded, words
from supplier_desk.tables.currencies import find_currency
from supplier_desk.tables.periods import is_month_or_date
from supplier_desk.tables.schema import TABLES

BY_PATTERN = 500
"""The rank of a meaning that was found by some of a heading's words."""
PIECES = r"ea|each|pcs?|pieces?|units?|st|stk|st[üu]ck|pi[eè]ces?|unit[ée]s?|uds?|unidad(?:es)?|u"
DAYS_IN = {
    r"d|days?|tagen?|tag|jours?|j|d[ií]as?": 1.0,
    r"w|wks?|weeks?|wochen?|semaines?|semanas?": 7.0,
    r"months?|monaten?|mois|mes(?:es)?": 30.0,
    r"(?:working|business|work) ?days?|(?:arbeits|werk)tagen?|jours ouvr[ée]s|d[ií]as h[áa]biles": 1.4,
}
_COUNT = r"\d{1,3}(?:[.,' ]\d{3})+|\d+"
PER = (
    r"(?:\b(?:per|pro|je|par|pour|les|por)\b|/) ?"
    rf"(?:({_COUNT}|hundred|thousand) ?(?:{PIECES}|kg|m|l)?|{PIECES})\.?(?!\w)"
)
_MEASURES = "kg|g|lb|t|mt|tonne|ton|cwt|m|c|l|ft|litre|meter|metre|box|case|pack|carton|pallet|roll|dozen|karton|caja"
_CENTS = re.compile(r"\b(?:in )?(?:cents?|ct|pence)\b", re.I)
_PER = re.compile(rf"{PER}|(?:\b(?:per|pro|je|par|por) |/ ?)({_MEASURES})\b", re.I)
_PERCENT = re.compile(r"(?:\b(?:in|en) )?(?:%|\b(?:percent(?:age)?|per cent|pct|prozent)\b)", re.I)
_PPM = re.compile(r"\bd?ppm\b", re.I)
_THOUSANDS = re.compile(r"\(['’]?000s?\)|\(?\b(?:in |en )?(?:thousands|tsd|tausend|milliers|miles)\b\)?|\(k\)", re.I)
_TIME = {re.compile(rf"(?<=\W)(?:in |en )?(?:{unit})\W*$", re.I): days for unit, days in reversed(DAYS_IN.items())}
_NOISE = re.compile(rf"\b(?:ht|netto|excl?\.? (?:vat|tax)|sin iva|(?:in )?(?:{PIECES}|kg))\W*$", re.I)
_ODOO = re.compile(r"^(?:order lines?|order_line|lignes de la commande|auftragszeilen|l[ií]neas del pedido)/", re.I)
_BRACKETS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_CHANGES_MEANING = re.compile(r"total|old|previous|target|budget|estimate|company currency|\b(sd|min|max)\b|dev", re.I)
_BREAK = re.compile(
    rf"(?:(?:unit )?(?:price|preis|prix|precio|qty|quantity) ?[(:]? ?)?"
    rf"(?P<lead>>=|≥|>|@|at|ab|from|d[èe]s|[àa] partir de|desde)? ?(?P<start>{_COUNT})(?P<k>k\b)? ?(?:{PIECES})?\.? ?"
    rf"(?P<tail>\+|(?:-|–|to|bis|à|a) ?(?:{_COUNT})|(?:and|or|&) (?:more|up|over|above))? ?(?:{PIECES})?\.?\)?",
    re.I,
)
_PERIOD = re.compile(
    r"(?:(?:q|t|h|quarter|w|wk|week|cw|kw|woche|semaine|semana|p|period|periode|periodo|m|month|monat|mois|mes|fy)"
    r" ?\d{1,4}(?: (?:20)?\d\d)?|20\d\d(?: ?(?:q|w|kw|cw|p|m) ?\d\d?)?)"
)
_STANDARD = {
    folded(text): column.name
    for table in TABLES.values()
    for column in table.columns
    for text in (column.name, column.label)
}


class Heading(NamedTuple):
    meaning: str = ""
    """A column's name, or another key of the vocabulary."""
    rank: int = 0
    currency: str = ""
    per: float = 0.0
    scale: float = 1.0
    """From the heading's unit to ours: 7 for weeks, 1,000 for thousands."""
    is_percent: bool = False
    rest: str = ""
    """The text without all of that."""
    basis: str = ""
    """The box or tonne that a price is for."""

    @property
    def is_only_a_unit(self) -> bool:
        return not self.rest and bool(self.currency or self.per or self.basis or self.is_percent)


def count_in(text: str) -> float:
    return {"hundred": 100.0, "thousand": 1000.0}.get(text.lower()) or float(re.sub(r"\D", "", text))


@lru_cache(maxsize=20_000)
def read_heading(text: str) -> Heading:
    if len(text) > 120:
        return Heading(rest=text)
    rest = _ODOO.sub("", text.replace("_", " ") if "/" not in text else text)
    currency, per, scale, basis = "", 0.0, 1.0, ""
    currency, sign = find_currency(rest)
    rest = re.sub(rf"(\b(in|en) )?{re.escape(sign)}", " ", rest) if sign else rest
    if found := _PER.search(rest):
        basis = found[2] or ""
        per, rest = count_in(found[1]) if found[1] else 0.0, rest.replace(found[0], " ")
    rest, percents = _PERCENT.subn(" ", rest)
    for pattern, factor in {_PPM: 1e-6, _CENTS: 0.01, _THOUSANDS: 1000.0, **_TIME}.items():
        if pattern.search(rest):
            rest, scale = pattern.sub(" ", rest), factor
            break
    rest = " ".join(re.sub(r"\(\W*\)|\[\W*\]", " ", rest).split())
    meaning, rank = _meaning(text, rest or ("defect" if scale == 1e-6 else ""))
    if percents and meaning in ("rejected", "received"):
        meaning = "defect_rate" if meaning == "rejected" else "not shortfall_rate"
    return Heading(meaning, rank, currency, per, scale, bool(percents), rest, basis)


def _meaning(text: str, rest: str) -> tuple[str, int]:
    is_qualified = any(_CHANGES_MEANING.search(part) for part in _BRACKETS.findall(rest))
    bare = rest if is_qualified else _BRACKETS.sub(" ", rest).strip()
    for attempt in (text, rest, bare, _NOISE.sub("", bare), re.sub(r"/(display )?name$", "", bare, flags=re.I)):
        if found := MEANINGS.get(key := folded(attempt)):
            return found
        if key in _STANDARD:
            return _STANDARD[key], 1
    return next(((name, BY_PATTERN) for name, pattern in PATTERNS.items() if pattern.match(words(rest))), ("", 0))


def is_known(text: str) -> bool:
    return any(map(str.isalpha, text)) and bool(read_heading(text).meaning)


def break_start(text: str) -> float | None:
    """100 for "100+", "ab 100" or "100-499"."""
    found = _BREAK.fullmatch(read_heading(text).rest.strip())
    if not found or is_month_or_date(text):
        return None
    start = count_in(found["start"]) * (1000 if found["k"] else 1)
    is_year = 2000 < start < 2100
    if found["lead"] or found["tail"] or (not is_year and not found[0].isdigit()):
        return start + (found["lead"] == ">")
    return None


def period_in(text: str) -> str:
    """The period that a heading names, as in "Jan 2027", "Q1" or "Qty W12", or ''."""
    first, _, others = text.partition(" ")
    for attempt in (text, others if read_heading(first).meaning == "quantity" else ""):
        if attempt and (is_month_or_date(attempt) or _PERIOD.fullmatch(words(attempt))):
            return attempt
    return ""
