"""Weighing a heading's words. Each known word stands for a concept, and a set of concepts has a meaning."""

import re
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from supplier_desk.languages import is_chinese, lists, words

Concepts = frozenset[str]
_LONGEST_PHRASE, _SHORTEST_PART, _SHORTEST_GUESS = 4, 3, 5
_CAMEL_HUMP = re.compile(
    r"(?<=[a-zà-ÿ]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[^\W\d_]{3})(?=\d)|(?<=\d)(?=[^\W\d_]{3})"
)
_OF_A_PRICE = "unit uom item net list agreed offer supplier"
_RULES = (
    ("supplier_description", "supplier description", "item"),
    ("supplier_description", "supplier item name", ""),
    ("supplier_item", "supplier item", "id"),
    ("current_supplier", "past supplier", "name id"),
    ("name", "supplier name", ""),
    ("supplier", "supplier", "id offer net"),
    ("line", "line", "id item order"),
    ("line", "order item", ""),
    ("order", "order id", "supplier"),
    ("section", "section", "name description id"),
    ("category", "category", "item name description id"),
    ("description", "description", "item name line order"),
    ("description", "item name", ""),
    ("item", "item", "id maker offer customer net"),
    ("item", "maker id", ""),
    ("unit", "uom", "order item offer"),
    ("break_price", "price break", _OF_A_PRICE),
    ("from_quantity", "quantity break", "price min"),
    ("min_order_value", "min order total", "net"),
    ("min_order", "min quantity", "order offer unit"),
    ("min_order", "min order", "unit"),
    ("capacity", "max quantity", "order unit"),
    ("current_price", "past price", f"{_OF_A_PRICE} order"),
    ("estimated_price", "estimate price", "unit item"),
    ("order_cost", "freight order", "price"),
    ("freight", "freight", "price unit total"),
    ("price", "price", f"{_OF_A_PRICE} pack"),
    ("price", "price unit", f"{_OF_A_PRICE} order received"),
    ("price", "unit total", "net list offer"),
    ("price", "unit rate", "net list offer"),
    ("pack_size", "pack", "size quantity unit item"),
    ("rejected", "reject", "quantity unit total item"),
    ("received", "received quantity", "unit item total"),
    ("quantity", "quantity", "order due estimate total item year offer unit line"),
    ("quantity", "unit order", ""),
    ("quantity", "unit due", ""),
    ("value", "total", "price order line item net list agreed offer invoice supplier uom"),
    ("value", "price order", "net"),
    ("value", "price line", "net"),
    ("value", "net line", ""),
    ("valid_until", "valid", "until date price offer agreed time"),
    ("due_date", "due date", "delivery received order"),
    ("due_date", "due delivery", ""),
    ("delivery_date", "received date", "delivery place item order customer stock"),
    ("delivery_date", "delivery date", "place item order customer"),
    ("delivery_date", "received delivery", ""),
    ("order_date", "order date", "issue"),
    ("order_date", "issue date", ""),
    ("lead_time", "lead", "time delivery offer supplier estimate list"),
    ("lead_time", "delivery time", "offer estimate"),
    ("payment_days", "payment time", "terms"),
    ("payment_days", "payment terms", ""),
    ("discount", "discount", "rate line item supplier offer total unit"),
    ("tax", "tax", "rate total"),
    ("duty_rate", "duty", "rate"),
    ("defect_rate", "reject rate", ""),
    ("rate", "exchange", "rate"),
    ("currency", "currency", "id price order offer supplier invoice"),
    ("status", "status", "order line offer item"),
)
"""A meaning, the concepts that it needs, and those that it may have beside them. The first that fits holds."""


class Weighed(NamedTuple):
    concepts: Concepts
    strange_words: int
    """How many words are not known, or only guessed at."""

    @property
    def meaning(self) -> str:
        """Every concept must be accounted for: the date of a payment received is no delivery date."""
        return next((meaning for meaning, needed, allowed in _rules() if needed <= self.concepts <= allowed), "")


@cache
def _rules() -> list[tuple[str, Concepts, Concepts]]:
    return [(name, frozenset(needed.split()), frozenset(f"{needed} {more}".split())) for name, needed, more in _RULES]


@cache
def _dictionary() -> dict[str, Concepts]:
    found: dict[str, Concepts] = {}
    for key, texts in lists("concepts"):
        for text in texts:
            found.setdefault(words(text), frozenset(key.split()) - {"filler"})
    return found


def without_humps(text: str) -> str:
    """VoidLine is Void Line."""
    return _CAMEL_HUMP.sub(" ", text)


def weigh(text: str) -> Weighed:
    parts = words(without_humps(text.replace("#", " no "))).split()
    concepts: set[str] = set()
    strange = 0
    while parts:
        sizes = (size for size in range(_LONGEST_PHRASE, 1, -1) if " ".join(parts[:size]) in _dictionary())
        size = next(sizes, 1)
        found = _word(" ".join(parts[:size]))
        concepts |= found.concepts
        strange += found.strange_words
        parts = parts[size:]
    return Weighed(frozenset(concepts), strange)


@lru_cache(maxsize=20_000)
def _word(word: str) -> Weighed:
    known = _dictionary()
    if word in known or re.fullmatch(r"(fy)?20\d\d|fob|exw|ddp|dap|fca|cif", word):
        return Weighed(known.get(word, frozenset()), 0)
    if is_chinese(word):
        return _chinese(word)
    if (parts := _compound(word)) is not None:
        return Weighed(parts, 0)
    if not _SHORTEST_GUESS <= len(word) <= 30 or not word.isalpha():
        return Weighed(frozenset(), 1)
    alike = [other for other in known if other[:2] == word[:2] and " " not in other]
    cut_short = [other for other in alike if other.startswith(word)]
    last_part = [word[at:] for at in range(_SHORTEST_PART + 1, len(word) - _SHORTEST_GUESS + 1) if word[at:] in known]
    guesses = [*cut_short, *get_close_matches(word, alike, 1, 0.85), *last_part]
    return Weighed(known[guesses[0]] if guesses else frozenset(), 1)


def _compound(word: str) -> Concepts | None:
    """Of a word such as Nettostückpreis or unitprice."""
    known = _dictionary()
    for end in range(min(len(word) - 2, 20), _SHORTEST_PART - 1, -1):
        if word[:end] in known:
            for rest in (word[end:], word[end:].removeprefix("s")):
                if (others := known[rest] if rest in known and len(rest) > 1 else _compound(rest)) is not None:
                    return known[word[:end]] | others
    return None


def _chinese(word: str) -> Weighed:
    known, concepts, is_strange = _dictionary(), set[str](), False
    while word:
        part = next((word[:size] for size in range(4, 0, -1) if word[:size] in known), "")
        concepts |= known.get(part, frozenset())
        is_strange = is_strange or not part
        word = word[len(part) or 1 :]
    return Weighed(frozenset(concepts), int(is_strange))
