"""Price breaks that are written into one cell, as "2.50, from 100: 2.30"."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from supplier_desk.importing.extraction.values import times
from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.meanings.headings import Step, price_step
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.currencies import find_currency
from supplier_desk.tables.units import read_unit

_SIGN = r"[€$£¥₹]|[A-Z]{3}\b"
# Three decimals could be the thousands of a quantity.
_PRICE = re.compile(
    rf"(?:(?:{_SIGN}) ?)?(?<![\d.,])(?P<amount>0[.,]\d{{2,5}}|\d+[.,]\d\d(?:\d\d)?)(?![.,]?\d)(?: ?(?:{_SIGN})(?!\d))?"
)
_PUNCTUATION = " \n\t:;,/|=()–-"
_LONGEST_CELL = 200


class Ladder(NamedTuple):
    first_price: str
    steps: list[tuple[float, float]]
    """The quantity from which each price holds, and its ratio to the first."""


def ladder_in(text: str) -> Ladder | None:
    """Every word must be accounted for, and the quantities must rise."""
    prices = list(_PRICE.finditer(text)) if len(text) <= _LONGEST_CELL else []
    amounts = [float(price["amount"].replace(",", ".")) for price in prices]
    if len(prices) < 2 or not all(amounts) or len({find_currency(price[0])[0] for price in prices} - {""}) > 1:
        return None
    gaps = [_without_each(gap) for gap in _PRICE.split(text)[::2]]
    if gaps[0] and gaps[-1]:
        return None
    phrases = gaps[1:] if gaps[-1] else gaps[:-1]
    steps = [_step(phrase) if phrase or at else Step(0.0) for at, phrase in enumerate(phrases)]
    if not (known := [step for step in steps if step]) or len(known) < len(steps):
        return None
    ends = [0.0, *(step.quantity for step in known)]
    starts = [ends[at] if step.is_end else step.quantity for at, step in enumerate(known)]
    if any(later <= earlier for earlier, later in pairwise(starts)):
        return None
    return Ladder(prices[0][0], [(start, amount / amounts[0]) for start, amount in zip(starts, amounts, strict=True)])


def _without_each(gap: str) -> str:
    gap = " ".join(gap.split()).strip(_PUNCTUATION)
    return re.sub(r"(?i)^(each|ea)\b\.?", "", gap).strip(_PUNCTUATION)


def _step(phrase: str) -> Step | None:
    phrase = re.sub(r"(?i)^for | ?(@|at)$", "", phrase)
    last_word = re.search(r"[^\W\d]+(?=\.?$)", phrase)
    if last_word and read_unit(last_word[0]).package:
        return None  # the price may be for each piece in it
    if phrase.isdecimal():
        return Step(float(phrase))
    return price_step(phrase) if phrase else None


def take_ladders(sheet: Sheet) -> dict[tuple[int, int], Ladder]:
    """By line and column. Each of their cells keeps only its first price."""
    layout, ladders = sheet.layout, {}
    has_steps = layout.positions("from_quantity") or any(role.from_quantity is not None for role in layout.roles)
    if layout.table == "offers" and not has_steps:
        for position in layout.positions("price"):
            cells = sheet.body.columns[position]
            texts = (text for text in texts_in(cells) if " " in text or "\n" in text)
            found: dict[Raw, Ladder] = {text: ladder for text in texts if (ladder := ladder_in(text))}
            if found:
                for row, cell in enumerate(cells):
                    if cell in found:
                        ladders[sheet.body.indexes[row] + sheet.grid.first_line, position] = found[cell]
                        cells[row] = found[cell].first_price
    return ladders


def step_blocks(sheet: Sheet, ladders: dict[tuple[int, int], Ladder]) -> Iterator[Block]:
    """The further prices. As ratios, they follow the first in its unit, currency and tax."""
    if not ladders:
        return
    for block in list(sheet.blocks):
        position = block.source.positions["price"]
        own = {row: ladder for row, line in enumerate(block.lines) if (ladder := ladders.get((line, position)))}
        if not own:
            continue
        starts: list[Raw] = [own[row].steps[0][0] if row in own else "" for row in range(len(block.lines))]
        block.default("from_quantity", starts, position)
        steps = [(row, *step) for row, ladder in own.items() for step in ladder.steps[1:]]
        columns = {name: [cells[row] for row, _, _ in steps] for name, cells in block.columns.items()}
        columns["from_quantity"] = [start for _, start, _ in steps]
        columns["price"] = [times(block.columns["price"][row], ratio) for row, _, ratio in steps]
        yield Block(block.table, block.source, [block.lines[row] for row, _, _ in steps], columns)
