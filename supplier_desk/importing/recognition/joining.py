"""Exports that keep order lines in one table, and their suppliers with the orders' heads or in a list of items."""

from dataclasses import replace
from itertools import product

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import find_header
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Severity

_WHO = ("supplier", "name")
_OF_THE_HEAD = (*_WHO, "order_date", "due_date", "delivery_date", "currency", "status")
_LEAST_SHARE = 0.9


def joined_orders(grids: list[Grid]) -> dict[Grid, Grid | None]:
    """What replaces a grid: the lines with the columns that were looked up, and nothing for the heads."""
    headers = [header for grid in grids if not grid.printed and (header := find_header(grid))] if len(grids) > 1 else []
    lines = [header for header in headers if _are_lines(header)]
    changes: dict[Grid, Grid | None] = {}
    for own, head in product(lines, headers):
        if own.grid not in changes and _are_heads(head) and (grid := _joined(own, head, "order", _OF_THE_HEAD)):
            message = f"Each line's supplier and the other cells of its order were looked up in {head.grid.name}."
            grid.remarks += [*head.grid.remarks, grid.problem(Severity.NOTICE, message)]
            changes |= {head.grid: None, own.grid: grid}
    placed = [own for own in lines if own.grid not in changes and _were_placed(own)]
    for own, items in product(placed, headers):
        if own.grid not in changes and _names_suppliers(items, "item") and (grid := _joined(own, items, "item", _WHO)):
            message = (
                f"These orders name no supplier, so each was put down to its item's supplier in {items.grid.name}. "
                "Check that no item has changed its supplier."
            )
            grid.remarks.append(grid.problem(Severity.WARNING, message))
            changes[own.grid] = grid
    return changes


def _places(header: Header) -> dict[str, int]:
    known = [at for at, text in enumerate(header.texts) if is_known(text)]
    best_last = sorted(known, key=lambda at: (header.headings[at].rank, at), reverse=True)
    return {header.headings[at].meaning: at for at in best_last}


def _are_lines(header: Header) -> bool:
    meanings = _places(header).keys()
    return "order" in meanings and meanings.isdisjoint(_WHO) and not meanings.isdisjoint(("quantity", "value"))


def _were_placed(lines: Header) -> bool:
    """Requisitions have numbers and dates too, but no cost. What a customer ordered is no purchase."""
    meanings = _places(lines).keys()
    is_sold = any(heading.concepts & {"customer", "sale"} for heading in lines.headings)
    return meanings >= {"item", "order_date"} and not meanings.isdisjoint(("price", "value")) and not is_sold


def _names_suppliers(header: Header, key: str) -> bool:
    """One for each order, or for each item."""
    places = _places(header)
    return key in places and not places.keys().isdisjoint(_WHO) and header.is_key(places[key])


def _are_heads(header: Header) -> bool:
    return _places(header).keys().isdisjoint(("item", "quantity", "price")) and _names_suppliers(header, "order")


def _joined(lines: Header, other: Header, key: str, wanted: tuple[str, ...]) -> Grid | None:
    """None if too few of the lines are found in the other table."""
    theirs, own = _places(other), _places(lines)
    names = map(as_text, other.grid.columns[theirs[key]])
    rows = {name: index for index, name in enumerate(names) if index > other.row and name}
    found = [rows.get(as_text(cell)) for cell in lines.grid.columns[own[key]]]
    if len(found) - found.count(None) < _LEAST_SHARE * (len(found) - lines.row - 1):
        return None
    found[lines.row] = other.row
    added = [other.grid.columns[theirs[name]] for name in wanted if name in theirs and name not in own]
    columns = [["" if index is None else column[index] for index in found] for column in added]
    return replace(lines.grid, columns=[*lines.grid.columns, *columns], remarks=list(lines.grid.remarks))
