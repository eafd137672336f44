"""What speaks for and against one line being one item."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from math import log
from operator import eq
from typing import NamedTuple

from supplier_desk.languages import spellings
from supplier_desk.matching.texts import Text

_LONG_CODE = 5


class Evidence(NamedTuple):
    """Each from 0 to 1."""

    likeness: float
    item_covered: float
    """How much of what the item's description says the line says too. Rare words count most."""
    line_covered: float
    shares_code: float
    codes_alike: float
    """Two codes start alike, as those of one product in two colours or markets do."""
    codes_differ: float
    numbers_differ: float
    """Each has a number that the other lacks, as M8x40 and M8x50 have, or the sizes stand in another order."""
    words_differ: float
    """Each has a word that the other lacks."""
    variant_differs: float
    """Those words name a colour or material, or one stands in the other's place, as pan and countersunk do."""


class Corpus:
    """All lines and items, against which a word or a code is rare or common."""

    def __init__(self, lines: Sequence[Text], items: Sequence[Text]) -> None:
        counts = Counter(piece for text in (*lines, *items) for piece in {*text.words, *text.numbers})
        self._rarity = {piece: log((1 + len(lines) + len(items)) / count) for piece, count in counts.items()}
        codes = Counter(code for text in items for code in text.codes)
        self._common_codes = {code for code, count in codes.items() if count > 1}

    def weigh(self, line: Text, item: Text, likeness: float) -> Evidence:
        shared = {c for c in item.codes if _bears(line, c)} | {c for c in line.codes if _bears(item, c)}
        shares_code = bool(shared - self._common_codes)
        line_codes, item_codes = line.codes - shared, item.codes - shared
        alike = max((_common_start(one, other) for one in line_codes for other in item_codes), default=0.0)
        line_words, item_words = _own_words(line, item), _own_words(item, line)
        line_numbers, item_numbers = set(line.numbers) - set(item.numbers), set(item.numbers) - set(line.numbers)
        return Evidence(
            likeness,
            self._covered(item, item_words | item_numbers),
            self._covered(line, line_words | line_numbers),
            shares_code,
            0.0 if shares_code else alike,
            bool(line_codes and item_codes) and (not shares_code or alike < 1),
            # A shared code outweighs stray numbers, but not another size in the same place.
            _stand_alike(line, item, line_numbers, item_numbers) if shares_code else _numbers_differ(line, item),
            bool(line_words and item_words),
            _is_other_variant(line, item, line_words, item_words),
        )

    def _covered(self, text: Text, lacking: set[str]) -> float:
        whole = sum(map(self._rarity.__getitem__, sorted({*text.words, *text.numbers})))
        return 1 - sum(map(self._rarity.__getitem__, sorted(lacking))) / whole if whole else 0.0


def _bears(text: Text, code: str) -> bool:
    if code in text.codes or len(code) < _LONG_CODE or code not in text.squashed:
        return code in text.codes
    # CLI80 is not borne by CLI800, nor by CLI80XL.
    return not any(code in longer for longer in text.codes)


def _common_start(one: str, other: str) -> float:
    length = sum(1 for _ in takewhile(bool, map(eq, one, other)))
    return length / min(len(one), len(other)) if any(map(str.isdigit, one[:length])) and length > 3 else 0.0


def _numbers_differ(line: Text, item: Text) -> bool:
    if line.numbers == item.numbers or not (line.numbers and item.numbers):
        return False
    if sorted(line.numbers) == sorted(item.numbers):
        return bool(line.sizes and item.sizes) and line.sizes != item.sizes
    in_line, in_item = Counter(line.numbers), Counter(item.numbers)
    return bool(in_line - in_item and in_item - in_line)


def _own_words(text: Text, other: Text) -> set[str]:
    """Those that the other text lacks, even shortened or run together."""
    return {
        word
        for word in text.words - other.words
        if len(word) > 1 and not (len(word) > 2 and word in other.squashed)
        if not any(rival[0] == word[0] and _are_alike(word, rival) for rival in other.words - text.words)
    }


def _is_other_variant(line: Text, item: Text, line_words: set[str], item_words: set[str]) -> bool:
    if not (line_words and item_words):
        return False
    variants = spellings("words", "variant")
    if line_words & variants and item_words & variants:
        return True
    return _stand_alike(line, item, line_words, item_words)


def _stand_alike(line: Text, item: Text, line_pieces: set[str], item_pieces: set[str]) -> bool:
    if line.sizes and item.sizes and line.sizes.isdisjoint(item.sizes):
        return True
    return bool(_surroundings(line, line_pieces) & _surroundings(item, item_pieces))


def _surroundings(text: Text, pieces: set[str]) -> set[tuple[str, str]]:
    padded = ("", *text.sequence, "")
    return {(padded[at - 1], padded[at + 1]) for at, piece in enumerate(padded) if piece in pieces}


@lru_cache(maxsize=100_000)
def _are_alike(one: str, other: str) -> bool:
    """Hex and hexagon, ZN and zinc: the shorter one's letters stand in the longer, in their order."""
    short, long = sorted((one, other), key=len)
    return len(short) > 1 and bool(re.match(".*".join(map(re.escape, short)), long))
