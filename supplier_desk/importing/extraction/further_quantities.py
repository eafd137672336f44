"""A need that is spread over a column for each site or size, or that has a factor."""

from collections.abc import Mapping
from math import fsum

from supplier_desk.importing.extraction.values import Values, is_no_bid, times
from supplier_desk.importing.layout import FACTOR, FURTHER_QUANTITY
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import Raw


def add_further_quantities(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout = sheet.layout
    needs = layout.positions("quantity", "demand.quantity")
    if not needs:
        return
    need = values[needs[0]]
    for position in layout.positions(FURTHER_QUANTITY):
        combine = _product if layout.roles[position].written_as == FACTOR else _sum
        need.cells = list(map(combine, need.cells, values[position].cells))


def _product(count: Raw, factor: Raw) -> Raw:
    if isinstance(factor, float):
        return times(count, factor)
    return factor or count


def _sum(*cells: Raw) -> Raw:
    """Text stays, and is reported."""
    if unread := [cell for cell in cells if not isinstance(cell, float) and not is_no_bid(cell)]:
        return unread[0]
    counts = [cell for cell in cells if isinstance(cell, float)]
    return fsum(counts) if counts else ""
