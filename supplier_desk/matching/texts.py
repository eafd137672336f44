"""What a description is made of: words, numbers and codes."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from supplier_desk.languages import unaccented

_TIMES = re.compile(r"(?<=\d)\s*(?:mm|cm)?\s*[x×*]\s*(?=\d)")
_THOUSANDS = re.compile(r"(?<=[1-9])[.,](?=000\b)")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_PIECE = re.compile(r"\d+(?:\.\d+)?|[a-z]+|[^\W\d_a-z]+")
_TOKEN = re.compile(r"[^\W_]+(?:[-/.][^\W_]+)*")
_SIZE = re.compile(r"[a-z]{0,2}\d{1,4}(x\d+)+[a-z]{0,3}|\d+[a-z]*|[a-z]{1,2}\d{1,2}")
_STANDARD = re.compile(r"(din|iso|en|astm|dn|pn|aisi|ral|nbr|ip)\d.*")
_SHORTEST_CODE = 4


class Text(NamedTuple):
    sequence: tuple[str, ...]
    words: frozenset[str]
    numbers: tuple[str, ...]
    """In their order, without the zeros that change nothing."""
    sizes: frozenset[str]
    """Such as 20x30, in which the order counts."""
    codes: frozenset[str]
    """Tokens such as CLI-8M that name one product, without their punctuation. A size such as M8x40 is none."""
    squashed: str
    """All letters and digits, in which a code is found however it is parted."""
    grams: frozenset[str]
    pieces: frozenset[str]
    """The words and numbers, and each number with the piece before it: M8 is more than an M and an 8."""


def squash(text: str) -> str:
    return re.sub(r"[\W_]+", "", unaccented(text))


def is_code(squashed: str) -> bool:
    if squashed.isdigit():
        return len(squashed) > _SHORTEST_CODE
    has_digit = any(map(str.isdigit, squashed))
    is_common = _SIZE.fullmatch(squashed) or _STANDARD.fullmatch(squashed)
    return has_digit and len(squashed) >= _SHORTEST_CODE and not is_common


def tokens(text: str) -> list[str]:
    return [squash(token) for token in _TOKEN.findall(text)]


def read_text(text: str) -> Text:
    plain = _TIMES.sub("x", _DECIMAL_COMMA.sub(".", _THOUSANDS.sub("", unaccented(text))))
    pieces = [_number(piece) if piece[0].isdigit() else piece for piece in _PIECE.findall(plain)]
    squashed = tokens(plain)
    return Text(
        tuple(pieces),
        frozenset(piece for piece in pieces if not piece[0].isdigit() and piece != "x"),
        tuple(piece for piece in pieces if piece[0].isdigit()),
        frozenset(re.findall(r"\d+(?:x\d+)+", plain)),
        frozenset(filter(is_code, squashed)),
        "".join(squashed),
        frozenset().union(*map(_grams, squashed)),
        frozenset([*pieces, *(f"{one} {other}" for one, other in pairwise(pieces) if other[0].isdigit())]),
    )


def _number(digits: str) -> str:
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits).lstrip("0") or "0"


@lru_cache(maxsize=50_000)
def _grams(token: str) -> frozenset[str]:
    padded = f" {token} "
    sizes = (3, 4) if token.isascii() else (2, 3)
    return frozenset(padded[at : at + size] for size in sizes for at in range(len(padded) - size + 1))
