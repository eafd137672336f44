"""Price lists that are printed in several columns on a page, as a menu is."""

from dataclasses import replace
from itertools import pairwise
from statistics import median

from supplier_desk.importing.documents.headings import MONEY, NAMES, Headings, likely_headings
from supplier_desk.importing.documents.page import Line, Page, amount_in
from supplier_desk.importing.meanings.vocabulary import says_no_bid

_FEWEST_LINES, _SHORTEST_NAME, _MARGIN = 3, 4, 3.0


def panels_under_headings(page: Page) -> list[Page]:
    """The page itself, or one for each panel."""
    rows = ([phrase.text for phrase in line.phrases] for line in page.lines)
    has_repeats = any(_is_a_name(texts[0]) and texts[0] in texts[2:] for texts in rows)
    if has_repeats:
        for block in likely_headings(page):
            if starts := _starts_by_headings(block, page):
                return _parted(page, starts, block.lines[0].box.top)
    return [page]


def panels_without_headings(page: Page) -> list[Page]:
    return _parted(page, *_starts_by_lines(page))


def _parted(page: Page, starts: list[float], top: float) -> list[Page]:
    """What stands above the lists stays with the first."""
    if not starts:
        return [page]
    edges = [float("-inf"), *starts, float("inf")]
    above = [word for word in page.words if word.middle < top]
    below = [word for word in page.words if word.middle >= top]
    panels = [[word for word in below if left <= word.left < right] for left, right in pairwise(edges)]
    return [replace(page, words=words) for words in ([*above, *panels[0]], *panels[1:]) if words]


def _starts_by_headings(block: Headings, page: Page) -> list[float]:
    """Where all the headings come again, from the first on. Bidders side by side repeat only their own."""
    texts = [cell.text for cell in block.cells]
    width = texts.index(texts[0], 1) if texts[0] in texts[1:] else 0
    if not width or texts != texts[:width] * (len(texts) // width):
        return []
    meanings = block.meanings[:width]
    if set(MONEY).isdisjoint(meanings) or not set(meanings) & {*NAMES, ""}:
        return []
    lines = [line for line in page.lines if line.middle > block.lines[-1].middle]
    pitch = block.cells[width].left - block.cells[0].left
    if 2 * sum(line.box.left < block.cells[0].left - pitch for line in lines) > len(lines):
        return []  # they only head a part of a wider table, as a rate and an amount for each tax do
    pairs = ((block.cells[at - 1], block.cells[at]) for at in range(width, len(texts), width))
    return [_gutter(lines, last.right, first.left) for last, first in pairs]


def _gutter(lines: list[Line], left: float, right: float) -> float:
    """A heading may be centred, so that the names below it start further left."""
    starts = [one.left for line in lines for one in line.phrases if left < one.left < right and _is_a_name(one.text)]
    return min([*starts, right]) - _MARGIN


def _starts_by_lines(page: Page) -> tuple[list[float], float]:
    """Where a name follows a price on most lines, and has a price of its own."""
    priced = [line for line in page.lines if len(line.phrases) > 1 and amount_in(line.phrases[-1].text) is not None]
    found = [(line, starts) for line in priced if (starts := _later_names(line))]
    if len(found) < max(_FEWEST_LINES, len(priced) / 2):
        return [], 0.0
    count = round(median(len(starts) for _, starts in found))
    columns = zip(*(starts for _, starts in found if len(starts) == count), strict=True)
    return [min(column) - _MARGIN for column in columns], found[0][0].box.top


def _later_names(line: Line) -> list[float]:
    pairs = pairwise(line.phrases[1:])
    later = [name.left for price, name in pairs if amount_in(price.text) is not None and _is_a_name(name.text)]
    return later if _is_a_name(line.phrases[0].text) else []


def _is_a_name(text: str) -> bool:
    return amount_in(text) is None and sum(map(str.isalpha, text)) >= _SHORTEST_NAME and not says_no_bid(text)
