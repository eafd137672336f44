"""Exports that keep the heads of orders in one table and their lines in another."""

from dataclasses import replace
from itertools import product

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known
from supplier_desk.importing.recognition.header import Header, find_header
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Severity

_OF_THE_HEAD = ("supplier", "name", "order_date", "due_date", "delivery_date", "currency", "status")
_LEAST_SHARE = 0.9


def joined_orders(grids: list[Grid]) -> dict[Grid, Grid | None]:
    """What replaces a grid: the lines with their orders' columns, and nothing for the heads."""
    headers = [header for grid in grids if not grid.printed and (header := find_header(grid))] if len(grids) > 1 else []
    ordered = [header for header in headers if "order" in _places(header)]
    heads = [header for header in ordered if _are_heads(header)]
    lines = [header for header in ordered if not _places(header).keys() & {"supplier", "name"}]
    changes: dict[Grid, Grid | None] = {}
    for head, own in product(heads, lines):
        if own.grid not in changes and (grid := _joined(head, own)):
            changes |= {head.grid: None, own.grid: grid}
    return changes


def _places(header: Header) -> dict[str, int]:
    known = [at for at, text in enumerate(header.texts) if is_known(text)]
    best_last = sorted(known, key=lambda at: (header.headings[at].rank, at), reverse=True)
    return {header.headings[at].meaning: at for at in best_last}


def _are_heads(header: Header) -> bool:
    places = _places(header)
    is_of_lines = bool(places.keys() & {"item", "quantity", "price"})
    return bool(places.keys() & {"supplier", "name"}) and not is_of_lines and header.is_key(places["order"])


def _joined(head: Header, lines: Header) -> Grid | None:
    theirs, own = _places(head), _places(lines)
    numbers = map(as_text, head.grid.columns[theirs["order"]])
    rows = {number: index for index, number in enumerate(numbers) if index > head.row and number}
    found = [rows.get(as_text(cell)) for cell in lines.grid.columns[own["order"]]]
    if not own.keys() & {"quantity", "value"} or len(found) - found.count(None) < _LEAST_SHARE * (
        len(found) - lines.row - 1
    ):
        return None
    found[lines.row] = head.row
    added = [head.grid.columns[theirs[name]] for name in _OF_THE_HEAD if name in theirs and name not in own]
    columns = [["" if index is None else column[index] for index in found] for column in added]
    message = f"Each line's supplier and the other cells of its order were looked up in {head.grid.name}."
    remarks = [*lines.grid.remarks, *head.grid.remarks, lines.grid.problem(Severity.NOTICE, message)]
    return replace(lines.grid, columns=[*lines.grid.columns, *columns], remarks=remarks)
