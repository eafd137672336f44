"""Sheets that keep two things in one cell, or one thing in two. They are made into plain columns first."""

from collections import Counter
from dataclasses import replace

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.measures import item_and_count
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.fields_as_rows import spread_fields
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import find_header
from supplier_desk.importing.recognition.named_prices import (
    lift_names_below_prices,
    part_names_from_prices,
    part_parallel_lists,
)
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.schema import table_called

_MOST_ROWS = 2000


def untangled(grid: Grid) -> Grid:
    header = find_header(grid) if grid.height <= _MOST_ROWS and not table_called(grid.title) else None
    if not header:
        return grid
    copy = replace(grid, columns=[list(column) for column in grid.columns])
    mends = (_join_signs, part_names_from_prices, part_parallel_lists, lift_names_below_prices, spread_fields,
             _part_counts_from_items, _name_price_rows)  # fmt: skip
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
    counted = [at for at in named if header.share(at, _starts_with_a_count) > 1 / 2]
    if "quantity" in meanings or not counted:
        return False
    counts = len(grid.columns)
    grid.put(header.row, counts, "Quantity")
    for index in range(header.row + 1, grid.height):
        if _starts_with_a_count(text := as_text(grid.get(index, counted[0]))):
            item, count = item_and_count(text)
            grid.put(index, counted[0], item)
            grid.put(index, counts, count)
    return True


def _starts_with_a_count(text: str) -> bool:
    return text[:1].isdigit() and item_and_count(text)[1] > 0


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
