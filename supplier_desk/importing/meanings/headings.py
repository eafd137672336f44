"""What one heading says: the thing it names, and the unit, currency, tax or price basis that comes with it."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from supplier_desk.importing.meanings.concepts import Concepts, weigh
from supplier_desk.importing.meanings.measures import days_in_unit, price_basis
from supplier_desk.importing.meanings.vocabulary import whole_headings
from supplier_desk.languages import any_of, finder, folded, unaccented, words
from supplier_desk.tables.currencies import find_currency
from supplier_desk.tables.periods import LIKELY_YEARS, is_month_or_date
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.units import PIECE, read_unit

BY_ITS_WORDS = 500
"""The rank of a meaning that was weighed, and is on no list of whole headings."""
UNKNOWN_RATE = -1.0
_MONEY = ("price", "break_price", "freight", "current_price", "estimated_price")
_COUNT = r"\d{1,3}(?:[.,' ]\d{3})+|\d+"
_PERCENT = re.compile(r"(?:\b(?:in|en|em) )?(?:%|\b(?:percent(?:age)?|per cent|pct|prozent)\b)", re.I)
_SCALES = {
    re.compile(r"\bd?ppm\b", re.I): 1e-6,
    re.compile(r"\b(?:in )?(?:cents?|ct|pence)\b", re.I): 0.01,
    re.compile(
        r"\( *(?:['’]?000s?|k|miles) *\)|\(?\b(?:en miles|(?:in |en )?(?:thousands|tsd|tausend|milliers))\b\)?", re.I
    ): 1000.0,
    re.compile(r"千(?=元)|(?<=[(（])千(?= *[)）])"): 1000.0,
    re.compile(r"万(?=元)|(?<=[(（])万(?= *[)）])"): 10_000.0,
    re.compile(r"\b(?:in )?(?:lakhs?|lacs)\b", re.I): 100_000.0,
    re.compile(r"\b(?:in |en )(?:millions?|millones|mio)\b|(?<=\() *(?:millions?|mio\.?) *(?=\))", re.I): 1e6,
}
_LAST_WORDS = re.compile(r"[\s(\[]+(?:(?:in|en|em) )?([^\W\d][\w. ]*)[)\]]?\W*$", re.I)
_NESTED = re.compile(
    r"^(?:order lines?|order_line|lignes de la commande|auftragszeilen|l[ií]neas del pedido|seller_ids|"
    r"(?:vendor|supplier|lieferant|fournisseur|proveedor)(?:s|en|es|s? ?(?:price ?list|info)s?))/",
    re.I,
)
_BRACKETS = re.compile(r"\([^)]*\)|\[[^\]]*\]|（[^）]*）")
_CHANGES_MEANING = re.compile(r"total|old|previous|target|budget|estimate|company currency|\b(sd|min|max)\b|dev", re.I)
_BREAK = re.compile(
    r"(?P<label>[^\W\d_][^\d<>≥≤@]*?)??[ (（:]*"
    r"(?P<lead>>=|≥|>|@|\b(?:at|ab|from|d[èe]s|[àa] partir de|desde|d[ae]|von|van|vanaf)\b|"
    r"(?P<above>\b(?:over|above|more than|über|mehr als|plus de|m[áa]s de|mais de|acima de|oltre|boven|meer dan)\b)|"
    r"(?P<below><=|≤|<|\b(?:up to|under|below|less than|bis|unter|moins de|menos de|"
    r"jusqu'[àa]|hasta|at[ée]|fino a|tot)\b))? ?"
    rf"(?P<start>{_COUNT})(?P<k>k\b)? ?(?P<unit>[^\W\d_]+(?<![起上])\.?)?? ?"
    rf"(?P<tail>\+|(?:-|–|~|to|bis|à|a|tot|t/m) ?(?:{_COUNT})|"
    r"(?:and|or|&) (?:more|up|over|above)|(?:et|ou) (?:plus|\+)|[oy] m[áa]s|(?:ou|e) mais|(?:und|oder) mehr|"
    r"[eo] (?:oltre|più)|(?:en|of) meer|以上|起)?"
    r" ?(?P<last>[^\W\d_]+(?<![起上])\.?)?[)）]?",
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
_OUR_NAMES = frozenset(_STANDARD.values())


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
    unit: str = ""
    """The box or tonne that a price is for, or that a quantity counts."""
    tax: float = 0.0
    """The rate that the figures include, or UNKNOWN_RATE."""
    concepts: Concepts = frozenset()
    is_loose: bool = False
    """Whether it has words that are not known, and that may change its meaning."""

    @property
    def is_only_a_unit(self) -> bool:
        return not self.rest and bool(self.currency or self.per or self.unit or self.is_percent)


@cache
def _tax_note() -> re.Pattern[str]:
    tax, rate = any_of("terms", "tax"), r"(?:\W*\d+(?:[.,]\d+)? ?%)?"
    how = f"(?:{any_of('terms', 'excluding')}|{any_of('terms', 'including')})"
    short = any_of("terms", "with_tax", "without_tax")
    return re.compile(
        rf"(?<![a-z])(?:{how}{rate}\W*{tax}{rate}|{tax}{rate}\W*{how}|{short}{rate}|{rate[:-1]}\W*{tax})(?![a-z])"
    )


def _without_tax(text: str) -> tuple[str, float]:
    plain = unaccented(text)
    if not (found := _tax_note().search(plain)):
        return text, 0.0
    rest = (text if len(text) == len(plain) else plain)[: found.start()] + " " + plain[found.end() :].upper()
    if re.search(rf"(?<![a-z]){any_of('terms', 'excluding', 'without_tax')}(?![a-z])", found[0]):
        return rest, 0.0
    is_gross = finder("terms", "gross").search(plain)
    if not (is_gross or finder("terms", "including", "with_tax").search(found[0])):
        return text, 0.0
    rate = re.search(r"\d+(?:[.,]\d+)?", found[0])
    if not rate and (remark := re.search(r"\([^()\d]*(\d+(?:[.,]\d+)?) ?%[^()]*\)", rest)):  # "TTC (TVA 20 %)"
        return rest.replace(remark[0], " "), float(remark[1].replace(",", ".")) / 100
    return rest, float(rate[0].replace(",", ".")) / 100 if rate else UNKNOWN_RATE


def _tidied(text: str) -> str:
    return " ".join(re.sub(r"[(\[（]\W*[)\]）]", " ", text).split())


@lru_cache(maxsize=20_000)
def read_heading(text: str) -> Heading:
    if len(text) > 120:
        return Heading(rest=text, is_loose=True)
    if text in _OUR_NAMES:
        return _meaning(text, text)._replace(rest=text)
    text = re.sub(r"(?i)^sum ?\((.+?)\)", r"\1 ", text).strip().removesuffix("/Curr")
    rest = _NESTED.sub("", text.replace("_", " ") if "/" not in text else text)
    currency, sign = find_currency(rest)
    if not currency and (code := re.search(r"_([a-z]{3})(?:_|$)", text)) and not weigh(code[1]).concepts:
        currency, sign = find_currency(code[1].upper())[0], code[1]
    rest = (
        re.sub(rf"(\b(in|en|em) )?(?<![A-Za-z]{{3}}(?=[a-z])){re.escape(sign)}(?![a-z])", " ", rest)
        if currency
        else rest
    )
    rest, tax = _without_tax(rest)
    rest, percents = _PERCENT.subn(" ", rest)
    if _counts_what_a_package_holds(rest):
        return Heading("unit_size", BY_ITS_WORDS, rest=rest, concepts=frozenset({"pack", "size"}))
    rest, per, unit = _without_basis(rest)
    rest, scale, counted = _without_scale(rest)
    heading = _meaning(text, rest or ("defect" if scale == 1e-6 else ""))
    if percents and heading.meaning in ("rejected", "received"):
        heading = heading._replace(meaning="defect_rate" if heading.meaning == "rejected" else "not shortfall_rate")
    elif percents and words(rest) == "desc":  # descuento, desconto
        heading = heading._replace(meaning="discount", concepts=frozenset({"discount"}))
    elif heading.meaning == "unit" and currency:
        heading = heading._replace(meaning="price", rank=BY_ITS_WORDS)
    elif (
        (per or currency)
        and not heading.is_loose
        and heading.concepts
        and heading.concepts <= {"net", "list", "agreed"}
    ):
        heading = heading._replace(meaning="price")
    elif percents and heading.meaning in ("price", "value", "quantity"):
        heading = heading._replace(meaning="")
    unit = unit or (counted if heading.meaning == "quantity" else "")
    return heading._replace(
        currency=currency, per=per, scale=scale, is_percent=bool(percents), rest=rest, unit=unit, tax=tax
    )


def _counts_what_a_package_holds(text: str) -> bool:
    """Such as "Pieces per carton", in words that no list has whole."""
    rest, _, unit = price_basis(text)
    is_listed = folded(text) in whole_headings()
    return not is_listed and bool(read_unit(unit).package) and read_unit(rest).measures == (PIECE,)


def _without_basis(text: str) -> tuple[str, float, str]:
    """ "Qty/box" is no quantity, so only money and names have a basis."""
    rest, per, unit = price_basis(text)
    if rest == text:
        return text, 0.0, ""
    meaning = _meaning(rest, _tidied(rest)).meaning
    return (rest, per, unit) if meaning in ("", *_MONEY) else (text, 0.0, "")


def _without_scale(text: str) -> tuple[str, float, str]:
    """The rest, the scale, and the unit that closes the heading."""
    for pattern, factor in _SCALES.items():
        if pattern.search(text):
            return _tidied(pattern.sub(" ", text)), factor, ""
    text = _tidied(text)
    for start in (gap.start() for gap in re.finditer(r"[\s(\[]+", text) if gap.start()):
        if not (found := _LAST_WORDS.fullmatch(text, start)):
            continue
        if days := days_in_unit(found[1]):
            return text[:start], days, ""
        if read_unit(found[1]).is_known and not weigh(found[1]).concepts & {"id", "item"} and found[0] != " to":
            is_quantity = _meaning(text[:start], text[:start]).meaning == "quantity"
            if is_quantity and (read_unit(found[1]).measures or found[0].lstrip()[0] in "(["):
                return text[:start], 1.0, "" if _is_any_unit(found[1]) else found[1]
    return text, 1.0, ""


def _is_any_unit(word: str) -> bool:
    return whole_headings().get(folded(word), ("",))[0] == "unit"


def _meaning(text: str, rest: str) -> Heading:
    is_qualified = any(_CHANGES_MEANING.search(part) for part in _BRACKETS.findall(rest))
    bare = rest if is_qualified else _BRACKETS.sub(" ", rest).strip()
    weighed = weigh(bare)
    concepts = weighed.concepts | weigh(rest).concepts
    for attempt in (text, rest, bare, re.sub(r"/(display )?name$", "", bare, flags=re.I)):
        key = folded(attempt)
        if found := whole_headings().get(key) or (key in _STANDARD and (_STANDARD[key], 1)):
            return Heading(found[0], found[1], concepts=concepts)
    rank = BY_ITS_WORDS + 100 * weighed.strange_words
    meaning = weighed.meaning if weighed.strange_words < 3 else ""
    return Heading(meaning, rank, concepts=concepts, is_loose=weighed.strange_words > 0)


def is_known(text: str) -> bool:
    """Whether it is a heading beyond doubt. "Acme price" is not."""
    return any(map(str.isalpha, text)) and bool((heading := read_heading(text)).meaning) and not heading.is_loose


def renamed(name: str, text: str) -> str:
    """A plain heading, which keeps any currency, unit or tax of the printed one."""
    remark = " ".join(re.sub(r"(?i)[()]|\w*(total|estim|budget)\w*", " ", text).split())
    return f"{name} ({remark})" if remark else name


class Step(NamedTuple):
    quantity: float
    is_end: bool = False
    """Whether the step ends below this quantity, and does not start with it."""


def price_step(text: str) -> Step | None:
    """100 for "100+", "ab 100" or "100-499", and for "<100" or "up to 99" as an end."""
    found = _BREAK.fullmatch(read_heading(text).rest.strip())
    if not found or is_month_or_date(text) or read_heading(text).is_percent:
        return None
    if found["label"] and read_heading(found["label"]).meaning not in ("price", "quantity"):
        return None
    if (found["label"] and not is_known(found["label"])) or not all(
        read_unit(unit).is_known for unit in (found["unit"], found["last"]) if unit
    ):
        return None
    quantity = float(re.sub(r"\D", "", found["start"])) * (1000 if found["k"] else 1)
    if below := (found["below"] or "").lower():
        return Step(
            quantity + (below not in ("<", "under", "below", "less than", "unter", "moins de", "menos de")), is_end=True
        )
    is_year = int(quantity) in LIKELY_YEARS
    if found["lead"] or found["tail"] or (not is_year and not found[0].isdigit()):
        return Step(quantity + (found["lead"] == ">" or bool(found["above"])))
    return None


def break_start(text: str) -> float | None:
    step = price_step(text)
    if not step:
        return None
    return 0.0 if step.is_end else step.quantity


def period_in(text: str) -> str:
    """The period that a heading names, as in "Jan 2027", "Q1" or "Qty W12", or ''."""
    first, _, others = text.partition(" ")
    for attempt in (text, others if read_heading(first).meaning == "quantity" else ""):
        if attempt and (is_month_or_date(attempt) or _PERIOD.fullmatch(words(attempt))):
            return attempt
    return ""
