"""Bids whose supplier is named in the price's cell, or in the one below. Each gets a pair of columns."""

import re
from itertools import pairwise
from typing import NamedTuple

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import says, says_no_bid
from supplier_desk.importing.recognition.bidders import is_numbered
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.numbers import split_currency

_MOST_SETS = 9
_MONEY, _NAME = r"[^\w\s] ?\d[\d.,]*|\d[\d.,]*(?: ?[^\w\s]| [A-Z]{3})?", r"[^\W\d][^\d()]*?"
_NAME_AND_PRICE = (
    re.compile(rf"(?P<name>{_NAME})(?: [-–@=]|[:,=])?\s+(?P<price>{_MONEY})"),
    re.compile(rf"(?P<name>{_NAME}) \((?P<price>{_MONEY})\)"),
    re.compile(rf"(?P<price>{_MONEY})\s+(?:[-–@] |at |from |\()(?P<name>{_NAME})\)?"),
)
_BETWEEN_ENTRIES = re.compile(r"\s*[;\n]\s*| [/|] ")
_BETWEEN_BIDS = re.compile(rf"{_BETWEEN_ENTRIES.pattern}|(?<=[\d)]), (?=\D)")


class _Bid(NamedTuple):
    name: str
    price: Raw


_Bids = dict[int, list[_Bid]]
"""By row."""


def part_names_from_prices(header: Header, grid: Grid) -> bool:
    """ "Acme $10.00" under "Quote 1" and "Birch $9.00" under "Quote 2", or both in one cell."""
    if any(own.meaning in ("price", "value") and header.holds_numbers(at) for at, own in enumerate(header.headings)):
        return False
    packed = [at for at in range(len(header.texts)) if _holds_bids(header, at)]
    if not packed:
        return False
    bids = {
        index: [
            bid for at in packed for bid in _bids_in(as_text(grid.get(index, at))) or _as_it_stands(grid, index, at)
        ]
        for index in range(header.row + 1, grid.height)
    }
    return _write(header, grid, bids, packed)


def _holds_bids(header: Header, position: int) -> bool:
    """With no currency, only the heading tells "Acme 2.50" from "Cable 2.50"."""
    is_headed_so = says(header.texts[position], "quote")

    def are_bids(text: str) -> bool:
        found = _bids_in(text)
        return bool(found) and (is_headed_so or all(split_currency(str(bid.price))[1] for bid in found))

    return header.share(position, are_bids) > 1 / 2


def _bids_in(text: str) -> list[_Bid]:
    """None, unless the text holds nothing else."""
    bids = []
    for part in _BETWEEN_BIDS.split(text.strip()):
        found = next(filter(None, (pattern.fullmatch(part) for pattern in _NAME_AND_PRICE)), None)
        if not found or not _is_a_name(found["name"]):
            return []
        bids.append(_Bid(found["name"], found["price"]))
    return bids


def _as_it_stands(grid: Grid, index: int, position: int) -> list[_Bid]:
    """So that a cell that could not be parted is reported."""
    cell = grid.get(index, position)
    return [] if cell == "" else [_Bid("", cell)]


def _is_a_name(text: str) -> bool:
    return text[:1].isupper() and not (says_no_bid(text) or is_known(text) or is_number(text))


def part_parallel_lists(header: Header, grid: Grid) -> bool:
    """ "Acme / Birch" under "Suppliers", and "2.00 / 1.80" under "Prices"."""
    names, prices = (
        [at for at, heading in enumerate(header.headings) if heading.meaning in meanings]
        for meanings in (("supplier", "name"), ("price",))
    )
    if len(names) != 1 or len(prices) != 1 or not header.share(prices[0], _BETWEEN_ENTRIES.search):
        return False
    bids: _Bids = {}
    for index in range(header.row + 1, grid.height):
        name, price = grid.get(index, names[0]), grid.get(index, prices[0])
        who, what = (_BETWEEN_ENTRIES.split(as_text(cell)) for cell in (name, price))
        is_a_list = len(who) == len(what) > 1 and any(map(is_number, what))
        bids[index] = list(map(_Bid, who, what)) if is_a_list else [_Bid(as_text(name), price)]
    return _write(header, grid, bids, [*names, *prices])


def lift_names_below_prices(header: Header, grid: Grid) -> bool:
    """Under "Quote 1" and "Quote 2", each item has a row of prices and then a row that says whose they are."""
    quotes = [at for at, text in enumerate(header.texts) if is_numbered(text)]
    if not quotes:
        return False
    rows = [index for index in range(header.row + 1, grid.height) if any(grid.get(index, at) for at in quotes)]
    bids: _Bids = {}
    for above, below in pairwise(rows):
        found = [_Bid(grid.texts(below)[at], grid.get(above, at)) for at in quotes if is_number(grid.get(above, at))]
        labels = [text for at, text in enumerate(grid.texts(below)) if text and at not in quotes]
        if found and all(_is_a_name(bid.name) for bid in found) and all(map(_labels_suppliers, labels)):
            bids |= {above: found, below: []}
    if len(bids) < 4 or len(bids) < len(rows) - 2:  # a total and a note may follow
        return False
    for index in (index for index in bids if not bids[index]):
        for position in range(len(header.texts)):
            grid.put(index, position, "")
    return _write(header, grid, bids, quotes)


def _labels_suppliers(text: str) -> bool:
    return is_known(text) and read_heading(text).meaning in ("supplier", "name")


def _write(header: Header, grid: Grid, bids: _Bids, old: list[int]) -> bool:
    """The prices take the old columns' places as far as those reach, so that problems name the right cells."""
    count = max(map(len, bids.values()), default=0)
    if not 1 < count <= _MOST_SETS:
        return False
    for position in old:
        for index in range(header.row, grid.height):
            grid.put(index, position, "")
    for number in range(count):
        names = len(grid.columns)
        prices = old[number] if number < len(old) else names + 1
        grid.put(header.row, names, f"Supplier {number + 1}")
        grid.put(header.row, prices, f"Price {number + 1}")
        for index, own in bids.items():
            if number < len(own):
                grid.put(index, names, own[number].name)
                grid.put(index, prices, own[number].price)
    return True
