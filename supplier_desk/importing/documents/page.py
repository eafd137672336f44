"""Words with their boxes, gathered into lines and phrases."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from supplier_desk.importing.meanings.measures import price_basis
from supplier_desk.importing.printed import Box, Spot
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.tables.currencies import currency_named

_WIDEST_SPACE = 0.62
"""Of the type's height. Words that are further apart belong to different cells."""
_SAME_LINE = 0.42
"""Of the type's height, between the words' middles."""
_BARS_OF_A_RULE = 4
_DRAWN_LINE = re.compile(r"_{4,}|[-=]{8,}|\.{5,}|…{2,}")
_DATE_OR_CODE = re.compile(r"\d+([./-])\d\d?\1(\d\d|\d{4})|\d{10,}|\d+\.\d\d?\.\d\d?")
LOST_SIGN = re.compile(r"^[■□\ufffd\ue000-\uf8ff] ?(?=\d[\d.,]*$)")
"""What a font prints for a currency sign that it lacks."""
_IN_OTHER_MONEY = re.compile(
    r"(?:[^\W\d]{1,3}(?!-)\.? ?)?(-?\d[\d.,' ]*)(?: ?/[-=]|,-| [A-Z]\d\d| ?/ ?[^\W\d]+| ?[^\W\d]{1,3}\.?)?"
)


class Word(NamedTuple):
    """Or a phrase: several with no more than a space between them."""

    text: str
    left: float
    top: float
    right: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def overlap(self, other: "Word") -> float:
        """Sideways. Negative for the distance between them."""
        return min(self.right, other.right) - max(self.left, other.left)


class Rule(NamedTuple):
    """A ruling line, or the edge of a shaded box."""

    at: float
    start: float
    end: float


def joined(words: Sequence[Word]) -> Word:
    return Word(" ".join(word.text for word in words), *box_around(words))


def box_around(words: Iterable[Word]) -> Box:
    _, lefts, tops, rights, bottoms = zip(*words, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def is_a_basis(text: str) -> bool:
    """Such as "per 100 m", which may stand under its price."""
    return text[:1].isalpha() and price_basis(text)[0] == "" != text


@lru_cache(maxsize=50_000)
def amount_in(text: str) -> float | None:
    """The number in a cell, with any currency or unit. A date or a long code is none."""
    if _DATE_OR_CODE.fullmatch(text) or is_a_basis(text):
        return None
    value = figure(LOST_SIGN.sub("", text))
    if value is None and (bare := _IN_OTHER_MONEY.fullmatch(text)):
        return figure(bare[1].strip())
    return value


@dataclass
class Line:
    page: int
    words: Sequence[Word]
    uprights: Sequence[Rule] = field(default=(), repr=False)

    @cached_property
    def box(self) -> Box:
        return box_around(self.words)

    @cached_property
    def height(self) -> float:
        return sorted(word.height for word in self.words)[len(self.words) // 2]

    @cached_property
    def middle(self) -> float:
        return sorted(word.middle for word in self.words)[len(self.words) // 2]

    @property
    def place(self) -> tuple[int, float]:
        return self.page, self.middle

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def groups(self) -> list[list[Word]]:
        """The words of each phrase."""
        edges = [rule.at for rule in self.uprights if rule.start <= self.middle <= rule.end]
        groups = [[self.words[0]]]
        for word in self.words[1:]:
            last = groups[-1][-1]
            is_ruled_off = any(last.right - 1 <= edge <= word.left + 1 for edge in edges)
            if is_ruled_off or word.left - last.right > _widest_space(last, word):
                groups.append([])
            groups[-1].append(word)
        return groups

    @cached_property
    def phrases(self) -> list[Word]:
        return list(map(joined, self.groups))


def spot_of(lines: Sequence[Line]) -> Spot:
    return Spot(lines[0].page, box_around(word for line in lines for word in line.words))


@dataclass(eq=False)
class Page:
    number: int
    words: Sequence[Word]
    levels: Sequence[Rule] = ()
    uprights: Sequence[Rule] = ()
    turns: int = 0

    @cached_property
    def lines(self) -> list[Line]:
        rows: list[list[Word]] = []
        words, bars = _without_typed_rules(self.words)
        texts, uprights = (word for word in words if not _DRAWN_LINE.fullmatch(word.text)), [*self.uprights, *bars]
        for word in sorted(map(_tidied, texts), key=lambda word: word.middle):
            first = rows[-1][0] if rows else None
            is_beside = first and word.middle - first.middle <= _SAME_LINE * min(word.height, first.height)
            if not is_beside or any(word.overlap(other) > 0.6 * word.height for other in rows[-1][-60:]):
                rows.append([])
            rows[-1].append(word)
        return [Line(self.number, _with_signs(sorted(row, key=lambda word: word.left)), uprights) for row in rows]


def _without_typed_rules(words: Sequence[Word]) -> tuple[list[Word], list[Rule]]:
    """A line printer rules its columns with bars, one below the other."""
    counts = Counter(round(word.left) for word in words if word.text == "|")
    places = {left for left, count in counts.items() if count >= _BARS_OF_A_RULE}
    kept, rules = [], []
    for word in words:
        pitch = (word.right - word.left) / len(word.text)
        if word.text[0] == "|" and round(word.left) in places:
            rules.append(Rule(word.left + pitch / 2, word.top, word.bottom))
            word = word._replace(text=word.text[1:], left=word.left + pitch)
        elif word.text[-1] == "|" and round(word.right - pitch) in places:
            rules.append(Rule(word.right - pitch / 2, word.top, word.bottom))
            word = word._replace(text=word.text[:-1], right=word.right - pitch)
        if word.text:
            kept.append(word)
    return kept, rules


def _widest_space(one: Word, other: Word) -> float:
    """In a typewriter's font, a space is as wide as any letter."""
    pitch, others = ((word.right - word.left) / len(word.text) for word in (one, other))
    is_typed = abs(pitch - others) < 0.01 * pitch and pitch < one.height and f"{one.text}{other.text}".isalpha()
    return max(_WIDEST_SPACE * min(one.height, other.height), 1.1 * pitch if is_typed else 0.0)


def _tidied(word: Word) -> Word:
    """A word processor turns the apostrophe of 5'048.00 into a quotation mark, and Peru's S/ may take a point."""
    if word.text.isascii() and "S/." not in word.text:
        return word
    return word._replace(text=re.sub(r"(?<=\d)[‘’´](?=\d{3})", "'", re.sub(r"^S/\. ?", "S/ ", word.text).strip()))


def _with_signs(words: Sequence[Word]) -> list[Word]:
    """An accountant's $ stands at the left edge of its column, far from its amount."""
    signs = [at for at, word in enumerate(words) if _is_a_sign(word.text)]
    if not signs:
        return list(words)

    def is_amount(at: int) -> bool:
        return 0 <= at < len(words) and bool(re.fullmatch(r"[-(]?[\d.,']*\d[\d.,']*[)–-]?|-", words[at].text))

    def gap(at: int) -> float:
        return words[at + 1].left - words[at].right

    if 0 < signs[0] < signs[-1] == len(words) - 1 and gap(signs[0]) < gap(signs[0] - 1):
        signs.pop()  # its amount has wrapped onto the next line
    is_ahead = all(is_amount(at + 1) for at in signs) and (
        not all(is_amount(at - 1) for at in signs)
        or words[signs[0]].text in ("$", "£", "₹", "R$", "Rp")
        or gap(signs[0]) < gap(signs[0] - 1)
    )
    merged = list(words)
    for at in reversed(signs):
        start = at if is_ahead else at - 1
        if is_amount(at + 1 if is_ahead else at - 1) and (
            not words[at].text.isalpha() or gap(start) < 9 * words[at].height
        ):
            merged[start : start + 2] = [joined(merged[start : start + 2])]
    return merged


def _is_a_sign(text: str) -> bool:
    return (
        len(text) < 4 and (not text.isalpha() or text.isupper() or text in ("Rp", "Rs")) and bool(currency_named(text))
    )
