"""Sheets that keep two things in one cell, or one thing in two. They are made into plain columns first."""

import re
from collections import Counter
from dataclasses import replace

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.measures import item_and_count
from supplier_desk.importing.recognition.arithmetic import has_decimals, is_close
from supplier_desk.importing.recognition.cell_figures import figure, is_number
from supplier_desk.importing.recognition.fields_as_rows import spread_fields
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import find_header
from supplier_desk.importing.recognition.named_prices import (
    lift_names_below_prices,
    part_names_from_prices,
    part_parallel_lists,
)
from supplier_desk.languages import spellings, words
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.schema import table_called

_MOST_ROWS = 2000
_MONEY = r"[^\w\s]? ?\d[\d.,]*"
_TWO_FIGURES = re.compile(rf"({_MONEY}) ([x×@/]) ((?=.*[.,]\d\d){_MONEY})")


def untangled(grid: Grid) -> Grid:
    header = find_header(grid) if grid.height <= _MOST_ROWS and not table_called(grid.title) else None
    if not header:
        return grid
    copy = replace(grid, columns=[list(column) for column in grid.columns])
    mends = (
        _join_signs,
        _join_cents,
        _part_prices_from_sums,
        part_names_from_prices,
        part_parallel_lists,
        lift_names_below_prices,
        spread_fields,
        _part_counts_from_items,
        _name_price_rows,
    )
    for mend in mends:
        if mend(header, copy):
            return copy
    return grid


def _join_signs(header: Header, grid: Grid) -> bool:
    """A currency sign under the heading, and its amount in the next column."""
    signed = [
        at
        for at in range(len(header.texts) - 1)
        if header.texts[at] and header.headings[at].meaning != "currency" and not header.texts[at + 1]
        if header.share(at, currency_named) == 1 and header.holds_numbers(at + 1)
    ]
    for position in signed:
        for index in range(header.row + 1, grid.height):
            sign, amount = grid.get(index, position), grid.get(index, position + 1)
            if isinstance(amount, float) and (currency := currency_named(as_text(sign))):
                amount = Money(amount, currency)
            elif is_number(amount):
                amount = f"{sign} {as_text(amount)}".strip()
            grid.put(index, position, amount)
            grid.put(index, position + 1, "")
    return bool(signed)


def _part_counts_from_items(header: Header, grid: Grid) -> bool:
    """ "10 x Desk", where no column has quantities."""
    meanings = [heading.meaning for heading in header.headings]
    named = [at for at, meaning in enumerate(meanings) if meaning in ("item", "description")]
    counted = [at for at in named if header.share(at, _has_a_count) > 1 / 2]
    if "quantity" in meanings or not counted:
        return False
    counts = len(grid.columns)
    grid.put(header.row, counts, "Quantity")
    for index in range(header.row + 1, grid.height):
        if _has_a_count(text := as_text(grid.get(index, counted[0]))):
            item, count = item_and_count(text)
            grid.put(index, counted[0], item)
            grid.put(index, counts, count)
    return True


def _has_a_count(text: str) -> bool:
    """ "Screws (100 pcs)" more likely says what a box holds."""
    return item_and_count(text)[1] > 0 and not re.search(r"\(\d+ ?\D+\)$", text)


def _join_cents(header: Header, grid: Grid) -> bool:
    """A form may have a column for the dollars and another for the cents."""
    minor = [
        at
        for at in range(1, len(header.texts))
        if words(header.lower[at]) in spellings("words", "cents") and _are_whole(header, at - 1)
        if header.share(at, re.compile(r"\d\d?|-+").fullmatch) == 1
    ]
    for position in minor:
        for index in range(header.row + 1, grid.height):
            whole, cents = (figure(grid.get(index, at)) for at in (position - 1, position))
            if whole is not None or cents is not None:
                grid.put(index, position - 1, round((whole or 0) + (cents or 0) / 100, 2))
            grid.put(index, position, "")
        grid.put(header.row, position, "")
        if not header.upper[position - 1] and not header.headings[position - 1].meaning:
            grid.put(header.row, position - 1, f"Price ({header.lower[position - 1]})")
    return bool(minor)


def _are_whole(header: Header, position: int) -> bool:
    is_named_so = header.headings[position].currency or words(header.lower[position]) in ("dollars", "rs", "pounds")
    return bool(is_named_so) and header.holds_numbers(position) and not has_decimals(header, position)


def _part_prices_from_sums(header: Header, grid: Grid) -> bool:
    """ "10 x 1.80" and "1.80 / 18.00", where the quantity is 10."""
    counts = next((at for at, heading in enumerate(header.headings) if heading.meaning == "quantity"), None)
    if counts is None:
        return False
    is_changed = False
    for position in range(len(header.texts)):
        if header.share(position, _TWO_FIGURES.fullmatch) <= 1 / 2 or header.headings[position].concepts & {"other"}:
            continue
        for index in range(header.row + 1, grid.height):
            count = figure(grid.get(index, counts), header.mark)
            if count and (price := _price_in(as_text(grid.get(index, position)), count, header.mark)):
                grid.put(index, position, price)
                is_changed = True
    return is_changed


def _price_in(text: str, count: float, mark: str) -> str:
    if not (found := _TWO_FIGURES.fullmatch(text)):
        return ""
    first, second = (figure(found[part], mark) or 0.0 for part in (1, 3))
    if found[2] == "/":
        return found[1] if is_close(first * count, second) else ""
    return found[3] if first == count else ""


def _name_price_rows(header: Header, grid: Grid) -> bool:
    """An item may take a row each for its make, price and lead time. Its name goes from the first to the price's."""
    for position in range(1, len(header.texts)):
        labels = Counter(cell for cell in header.sample(position) if isinstance(cell, str))
        prices = [label for label, count in labels.items() if count > 1 and _is_a_price_label(label)]
        if len(prices) != 1 or (first := header.sample(position)[0]) == prices[0] or labels[str(first)] < 2:
            continue
        names: list[Raw] = []
        for index in range(header.row + 1, grid.height):
            if grid.get(index, position) == first:
                names = [grid.get(index, at) for at in range(position)]
            for at, name in enumerate(names if grid.get(index, position) == prices[0] else ()):
                grid.put(index, at, grid.get(index, at) or name)
        return True
    return False


def _is_a_price_label(text: str) -> bool:
    return is_known(text) and read_heading(text).meaning == "price"
