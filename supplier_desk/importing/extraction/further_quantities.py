"""A need that is spread over a column for each site or size."""

from collections.abc import Mapping
from math import fsum

from supplier_desk.importing.extraction.values import Values, is_no_bid
from supplier_desk.importing.layout import FURTHER_QUANTITY
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import Raw


def add_further_quantities(sheet: Sheet, values: Mapping[int, Values]) -> None:
    further = [values[at].cells for at in sheet.layout.positions(FURTHER_QUANTITY)]
    needs = sheet.layout.positions("quantity", "demand.quantity")
    if further and needs:
        values[needs[0]].cells = list(map(_sum, zip(values[needs[0]].cells, *further, strict=True)))


def _sum(cells: tuple[Raw, ...]) -> Raw:
    """Text stays, and is reported."""
    if unread := [cell for cell in cells if not isinstance(cell, float) and not is_no_bid(cell)]:
        return unread[0]
    counts = [cell for cell in cells if isinstance(cell, float)]
    return fsum(counts) if counts else ""
