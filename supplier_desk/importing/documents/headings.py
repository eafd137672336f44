"""Finding a table's headings among a page's lines. They may take several lines."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from supplier_desk.importing.documents.page import Line, Page, Word, amount_in, joined
from supplier_desk.importing.meanings.headings import BY_ITS_WORDS, break_start, is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company
from supplier_desk.languages import spellings, words
from supplier_desk.tables.own_columns import OWN_MARK

NAMES = ("item", "description", "supplier_item", "supplier_description", "material", "category")
MONEY = ("price", "value", "estimated_price")
_MOST_LINES = 5
_LONGEST_HEADING = 60
_REMARK = re.compile(r" (?:in[ck]l|ex[ck]l|zzgl|[sc]/|with|sin|sem|com?n? ).*", re.I)
_NEXT_LINE = 1.75
"""Of the type's height, between two lines' middles."""


class Headings(NamedTuple):
    lines: Sequence[Line]
    cells: Sequence[Word]
    """One for each column, from left to right."""
    spanning: Sequence[Word] = ()
    """What stands over several of them."""

    @property
    def meanings(self) -> list[str]:
        are_bidders = sum(is_company(cell.text) for cell in self.cells) > 1 and bool(self.spanning)
        return ["price" if are_bidders and is_company(cell.text) else meaning_of(cell.text) for cell in self.cells]

    @property
    def is_priced(self) -> bool:
        return not set(MONEY).isdisjoint(self.meanings)

    @property
    def known(self) -> int:
        return sum(is_known(cell.text) for cell in self.cells)

    @property
    def merit(self) -> float:
        meanings = set(self.meanings) - {""}
        if len(self.cells) < 2 or not (self.is_priced or ("quantity" in meanings and meanings & set(NAMES))):
            return 0.0
        has_only_steps = all(_is_a_step(cell.text) for cell in self.cells if meaning_of(cell.text) in MONEY)
        if has_only_steps and not meanings & set(NAMES):
            return 0.0  # a part number may look like a range of quantities
        return len(meanings) + self.known / 20


def _is_a_step(text: str) -> bool:
    return break_start(text) is not None and not re.fullmatch(r"[\d.,: ]+|\d+-0\d+", text)


@lru_cache(maxsize=20_000)
def meaning_of(text: str) -> str:
    if text.endswith(OWN_MARK):
        return ""
    if _is_a_step(text) or words(text) == "each":
        return "price"
    if words(text) in spellings("words", "whole_bid"):
        return "value"
    bare = read_heading(_REMARK.sub("", text))
    if meaning := bare.meaning if bare.meaning in MONEY else read_heading(text).meaning:
        return meaning
    if {"quantity", "tax"} & bare.concepts:
        return ""
    if "total" in bare.concepts:
        return "" if "other" in bare.concepts else "value"
    is_in_money = (
        bool(bare.currency and bare.rest and re.search(r"\(\D{1,4}\)$", text)) and "discount" not in bare.concepts
    )
    return (
        "price" if "price" in bare.concepts or is_in_money or (bare.concepts == {"list"} and not bare.is_loose) else ""
    )


def may_be_headings(line: Line) -> bool:
    figures = [one.text for one in line.phrases if amount_in(one.text) is not None and not _is_a_step(one.text)]
    has_amount = any(re.search(r"\d[.,]\d\d|^\W*\d+\W*$", text) for text in figures)
    return not has_amount and all(len(one.text) <= _LONGEST_HEADING or len(line.phrases) == 1 for one in line.phrases)


def _cells_of(line: Line) -> list[Word]:
    """Narrow columns leave no more than a space between two headings."""
    return [cell for group in line.groups for cell in _parted(group)]


def _parted(words: Sequence[Word]) -> list[Word]:
    whole = joined(words)
    is_of_the_quote = len(words) == 2 and read_heading(words[0].text).concepts == {"offer"}  # "Quote date"
    if len(words) < 2 or len(words) > 12 or is_known(whole.text) or is_of_the_quote:
        return [whole]
    ways = []
    for cut in range(min(len(words) - 1, 3), 0, -1):
        first, rest = joined(words[:cut]), _parted(words[cut:]) if is_known(joined(words[:cut]).text) else []
        if rest and all(is_known(one.text) for one in rest) and meaning_of(first.text) != meaning_of(rest[0].text):
            ways.append([first, *rest])
    # "Quantity | Product code" is likelier than "Quantity product | Code".
    return min(ways, key=lambda way: sum(read_heading(one.text).rank >= BY_ITS_WORDS for one in way), default=[whole])


def _over_stacks(group: Sequence[Word], stacks: Sequence[Sequence[Word]]) -> list[Word]:
    """In "Annual UOM" over "Qty", only the first word goes with the one below."""
    is_over = [any(joined(stack).overlap(word) > 0 for stack in stacks) for word in group]
    cut = is_over.index(False) if False in is_over else 0
    if cut and not any(is_over[cut:]) and is_known(joined(group[cut:]).text) and not is_known(joined(group).text):
        return [joined(group[:cut]), joined(group[cut:])]
    return _parted(group)


def stacked(lines: Sequence[Line]) -> Headings:
    """From the lowest line up. A phrase over two columns belongs to neither."""
    stacks: list[list[Word]] = []
    spanning = []
    for line in reversed(lines):
        for cell in [cell for group in line.groups for cell in _over_stacks(group, stacks)]:
            under = [stack for stack in stacks if joined(stack).overlap(cell) > 0]
            if len(under) > 1 or (under and _names_a_band(cell, under[0], stacks)):
                spanning.append(cell)
            elif under:
                under[0].insert(0, cell)
            else:
                stacks.append([cell])
    cells = [joined(stack)._replace(text=_unbroken([word.text for word in stack])) for stack in stacks]
    return Headings(lines, sorted(cells, key=lambda cell: cell.left), spanning)


def _names_a_band(cell: Word, under: Sequence[Word], stacks: Sequence[Sequence[Word]]) -> bool:
    """A bidder's name that is set to the left may stand over no more than its first column, such as the make."""
    is_repeated = sum(stack[-1].text == under[-1].text for stack in stacks) > 1
    return is_repeated and has_legal_form(cell.text) and meaning_of(under[-1].text) not in MONEY


def _unbroken(texts: Sequence[str]) -> str:
    spaced, closed = " ".join(texts), re.sub(r"-\0|\0", "", "\0".join(texts))
    is_broken_word = len(texts) > 1 and not is_known(spaced) and is_known(closed)
    return closed if is_broken_word else spaced


def _is_ruled_off(page: Page, upper: Line, lower: Line) -> bool:
    left, right = min(upper.box.left, lower.box.left), max(upper.box.right, lower.box.right)
    between = [rule for rule in page.levels if upper.middle + 1 < rule.at < lower.middle - 1]
    return sum(
        min(right, rule.end) - max(left, rule.start) for rule in between if rule.end > left and rule.start < right
    ) > 0.8 * (right - left)


def _may_head_prices(text: str) -> bool:
    return meaning_of(text) in MONEY or is_company(text)


def _block(page: Page, at: int) -> Headings:
    """The best of the runs of lines around this one."""
    lines = page.lines

    def reach(step: int) -> list[int]:
        ends = [at]
        while len(ends) < _MOST_LINES and 0 <= (other := ends[-1] + step) < len(lines):
            upper, lower = sorted((lines[ends[-1]], lines[other]), key=lambda line: line.middle)
            is_near = lower.middle - upper.middle <= _NEXT_LINE * max(upper.height, lower.height)
            stands_alone = step < 0 and any(meaning_of(one.text) in NAMES for one in lower.phrases)
            is_second_row = not stands_alone and sum(_may_head_prices(one.text) for one in lower.phrases) > 1
            if not (is_near and may_be_headings(lines[other])) or (
                _is_ruled_off(page, upper, lower) and not is_second_row
            ):
                break
            ends.append(other)
        return ends

    tops = reach(-1)
    spans = [(top, last) for top in tops for last in reach(1) if last - top < _MOST_LINES]
    blocks = {(top, last): stacked(lines[top : last + 1]) for top, last in spans}
    best = max(blocks.values(), key=_fitness)
    # Centred headings of two and of three lines interleave, and are not cut apart unless that spoils a price's.
    uncut = [
        block
        for (top, _), block in blocks.items()
        if (top == tops[-1] or not _interleave(lines[top - 1], lines[top]))
        and _plain_prices(block) >= _plain_prices(best)
    ]
    return max(uncut, key=_fitness, default=best)


def _plain_prices(block: Headings) -> int:
    return sum(is_known(cell.text) and meaning_of(cell.text) in MONEY for cell in block.cells)


def _interleave(upper: Line, lower: Line) -> bool:
    return lower.middle - upper.middle < 0.7 * min(upper.height, lower.height)


def _fitness(block: Headings) -> float:
    """A further line must not spoil a heading, and counts if it is made of headings' words."""
    phrases = [phrase for line in block.lines for phrase in line.phrases]
    telling = sum(
        bool(read_heading(one.text).concepts or read_heading(one.text).is_only_a_unit or one.text.startswith("("))
        for one in phrases
    )
    priced = sum(meaning in MONEY for meaning in block.meanings)
    if (companies := sum(is_company(cell.text) for cell in block.cells)) > 1:
        telling += companies
    return block.merit + 0.1 * priced + 0.06 * telling - 0.05 * (len(phrases) - telling) - 0.07 * len(block.spanning)


def likely_headings(page: Page) -> list[Headings]:
    """From the top down."""
    blocks = [
        _block(page, at)
        for at, line in enumerate(page.lines)
        if may_be_headings(line)
        and any(
            meaning_of(cell.text) in (*MONEY, "quantity")
            for cell in _cells_of(line)
            if len(cell.text) < _LONGEST_HEADING
        )
    ]
    kept: list[Headings] = []
    taken: set[int] = set()
    for block in sorted((block for block in blocks if block.merit), key=_fitness, reverse=True):
        labels = sum(cell.text.endswith(":") for cell in block.cells)
        is_a_form = len(block.cells) / 3 <= labels < len(block.cells)
        if taken.isdisjoint(map(id, block.lines)) and not is_a_form:
            kept.append(block)
            taken.update(map(id, block.lines))
    return sorted(kept, key=lambda block: block.lines[0].middle)
