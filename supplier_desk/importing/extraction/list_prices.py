"""Bids that are a share off a list price."""

from collections.abc import Mapping

from supplier_desk.importing.extraction.side_tables import with_heading_applied
from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.layout import LIST_PRICE, OFF_THE_LIST
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.problems import Severity


def take_bids_off_the_list(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """Their percentages become prices."""
    layout = sheet.layout
    for position in layout.positions("price"):
        if layout.roles[position].written_as != OFF_THE_LIST:
            continue
        if (listed := layout.beside(position, LIST_PRICE)) is None:
            message = 'These figures come off a list price. Read the column that has it as "List price".'
            sheet.say(Severity.ERROR, message, layout.heading_row, position)
            continue
        prices, bases = with_heading_applied(sheet, listed, values[listed].cells), values[listed].per
        if per := layout.heading(listed).per:  # which the heading has divided by
            prices, bases = [times(price, per) for price in prices], [per] * len(prices)
        pairs = list(zip(prices, values[position].cells, strict=True))
        for index, (price, off) in zip(sheet.body.indexes, pairs, strict=True):
            if price == "" and isinstance(off, float):
                message = (
                    f"{layout.roles[position].supplier}'s discount has no list price to come off, so it is no bid."
                )
                sheet.say(Severity.WARNING, message, index, listed)
        values[position].cells = [times(price, 1 - off) if isinstance(off, float) else off for price, off in pairs]
        values[position].per = bases
