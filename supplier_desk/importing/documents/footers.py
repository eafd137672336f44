"""The lines that come again at the foot of every page, and are no part of a table."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from math import inf

from supplier_desk.importing.documents.page import Line, Page
from supplier_desk.importing.documents.unheaded import is_money

_MOST_LINES = 12
Feet = dict[Page, float]
"""How far down each page's footer begins. For a page without one, that is infinitely far."""


def starts_of_footers(pages: Sequence[Page]) -> Feet:
    counts = Counter(key for page in pages for key in set(map(_key, page.lines[-_MOST_LINES:])))

    def comes_again(line: Line) -> bool:
        is_priced = any(is_money(phrase.text) for phrase in line.phrases)
        return not is_priced and counts[_key(line)] >= max(2, len(pages) - 1)

    return {
        page: min((line.middle for line in takewhile(comes_again, page.lines[: -_MOST_LINES - 1 : -1])), default=inf)
        for page in pages
    }


def _key(line: Line) -> tuple[int, str]:
    """Its place on the page and its words, without a page's number."""
    return round(line.middle), re.sub(r"(?<![\d.,])\d{1,3}(?= ?(/|of|von|de|sur|di|van) ?\d|$)", "", line.text)
