"""A priced bill, and below it the one percentage that each bidder takes off all of it."""

from dataclasses import replace
from itertools import takewhile

from supplier_desk.importing.grid import Grid, Percent
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import is_only_total
from supplier_desk.importing.recognition.cell_figures import rate_in
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import find_header
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.problems import Severity

_MOST_ROWS = 3000


def with_a_column_for_each_bid(grid: Grid) -> Grid:
    """The percentages are moved up beside each line, where they are read like any bids off a list."""
    header = find_header(grid) if grid.height <= _MOST_ROWS else None
    meanings = [heading.meaning for heading in header.headings] if header else []
    is_a_bill = meanings.count("price") == 1 and "quantity" in meanings and {"supplier", "name"}.isdisjoint(meanings)
    if not header or not is_a_bill or header.supplier or "discount" in meanings:
        return grid
    for index in range(header.row + 2, grid.height - 2):
        if bids := _bids_below(grid, index):
            return _moved_up(header, meanings.index("price"), index, bids)
    return grid


def _bids_below(grid: Grid, index: int) -> dict[str, float]:
    places = {read_heading(text).meaning: at for at, text in enumerate(grid.texts(index)) if is_known(text)}
    name = places.get("supplier", places.get("name"))
    if name is None or "discount" not in places or not places.keys().isdisjoint(("item", "category", "quantity")):
        return {}
    rates = grid.columns[places["discount"]]
    rows = list(takewhile(lambda row: _is_a_bid(grid.texts(row)[name], rates[row]), range(index + 1, grid.height)))
    bids = {grid.texts(row)[name]: rate_in(rates[row]) for row in rows}
    are_bids = len(bids) == len(rows) > 1
    return bids if are_bids and 0.01 <= max(bids.values()) < 1 else {}


def _is_a_bid(name: str, rate: Raw) -> bool:
    return bool(name) and not is_only_total(name) and any(map(str.isdigit, str(rate)))


def _moved_up(header: Header, price: int, start: int, bids: dict[str, float]) -> Grid:
    grid = header.grid
    moved = range(start, start + len(bids) + 1)
    columns = [["" if index in moved else cell for index, cell in enumerate(column)] for column in grid.columns]
    for name, rate in bids.items():
        column: list[Raw] = ["" if cell == "" else Percent(rate) for cell in columns[price]]
        column[: header.row + 1] = [*[""] * header.row, f"{name} discount"]
        columns.append(column)
    message = f"Each bidder's percentage in row {grid.row_name(start)} and below was taken off every line."
    return replace(grid, columns=columns, remarks=[*grid.remarks, grid.problem(Severity.NOTICE, message, start)])
