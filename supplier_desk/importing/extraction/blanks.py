"""Cells that hold no value: remarks after a price, void bids, and rows without a bid."""

import re
from collections.abc import Mapping

from supplier_desk import wording
from supplier_desk.importing.extraction.misfits import blank_misfits
from supplier_desk.importing.extraction.rows import NO_PRICE
from supplier_desk.importing.extraction.summing_lines import blank_summing_lines
from supplier_desk.importing.extraction.uncounted import blank_uncounted_lines
from supplier_desk.importing.extraction.values import Values, is_no_bid
from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import LINE_TOTAL, STATUS, WHOLE_ROW
from supplier_desk.importing.meanings.measures import price_and_remark, top_of_a_range
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.statuses import is_void
from supplier_desk.tables.units import read_unit
from supplier_desk.tolerances import A_CENT


def set_remarks_aside(sheet: Sheet) -> None:
    """Those that follow a price in its cell. One with a figure of its own keeps the plan provisional."""
    layout = sheet.layout
    if layout.table != "offers" or layout.is_standard:
        return
    for position in layout.positions("price"):
        cells = sheet.body.columns[position]
        parted: dict[Raw, tuple[str, str]] = {
            text: price_and_remark(text) for text in texts_in(cells) if " " in text or "\n" in text
        }
        for row, cell in ((row, cell) for row, cell in enumerate(cells) if parted and parted.get(cell, ("", ""))[1]):
            price, remark = (" ".join(part.split()) for part in parted[cell])
            message = f'Does "{remark}" change the price of {price}? It was not used.'
            has_a_figure = bool(re.search(r"\d[\d.,]+|%", remark))
            sheet.warn(message, sheet.body.indexes[row], position, is_open=has_a_figure)
            cells[row] = price


def take_the_top_of_ranges(sheet: Sheet) -> None:
    """ "2.00-2.50" promises no more than 2.50."""
    if sheet.layout.table != "offers" or sheet.layout.is_our_table:
        return
    for position in sheet.layout.positions("price"):
        cells = sheet.body.columns[position]
        tops: dict[Raw, str] = {text: top for text in texts_in(cells) if (top := top_of_a_range(text))}
        if tops:
            rows = [row for row, cell in enumerate(cells) if cell in tops]
            indexes = [sheet.body.indexes[row] for row in rows]
            message = f'Which price holds of "{cells[rows[0]]}"? The higher one counts in {sheet.lines(indexes)}.'
            sheet.warn(message, indexes[0], position, is_open=True)
            sheet.body.columns[position] = [tops.get(cell, cell) for cell in cells]


def blank_what_does_not_count(sheet: Sheet, values: Mapping[int, Values]) -> None:
    for blank in (
        blank_misfits,
        _blank_void_bids,
        _blank_optional_quantities,
        blank_summing_lines,
        blank_uncounted_lines,
    ):
        blank(sheet, values)


def count_lump_sums_once(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """Where their quantity is left blank."""
    for position in sheet.layout.positions("demand.quantity"):
        if "" in (cells := values[position].cells):
            rows = zip(cells, sheet.texts("unit", "items.unit"), strict=True)
            values[position].cells = [
                1.0 if cell == "" and read_unit(unit).package == "lump sum" else cell for cell, unit in rows
            ]


def count_bare_totals_once(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """A line with only a total, such as one for fitting, is one of something if the quote's total takes it in."""
    positions = sheet.layout.product_positions()
    if not sheet.layout.is_one_quote or positions is None:
        return
    count_at, _, total_at = positions
    counts, prices, totals = (values[position].cells for position in positions)
    if "" not in counts:
        return
    bare = {row for row, total in enumerate(totals) if counts[row] == prices[row] == "" and amount_of(total) > 0}
    whole, stated = sum(map(amount_of, totals)), (sheet.grid.get(index, total_at) for index in sheet.body.skipped)
    if bare and any(abs((figure(cell) or 0.0) - whole) < A_CENT for cell in stated):
        values[count_at].cells = [1.0 if row in bare else cell for row, cell in enumerate(counts)]


def _blank_void_bids(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """Where each bidder has a column of verdicts beside its prices."""
    layout = sheet.layout
    for position in layout.positions(STATUS):
        if not layout.roles[position].supplier:
            continue
        rows = {row for row, cell in enumerate(values[position].cells) if is_void(as_text(cell))}
        bidder = layout.roles[position].supplier
        for at in layout.positions("price", LINE_TOTAL):
            if layout.roles[at].supplier == bidder:
                values[at].cells = ["" if row in rows else cell for row, cell in enumerate(values[at].cells)]
        if indexes := [sheet.body.indexes[row] for row in sorted(rows)]:
            message = f'Left out, going by "{layout.headings[position]}": the bid in {sheet.lines(indexes)}.'
            sheet.say(Severity.NOTICE, message, indexes[0], position)


def _blank_optional_quantities(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """A bill asks for the rate of some lines, and does not add them up."""
    layout, totals = sheet.layout, sheet.layout.positions(LINE_TOTAL)
    if not totals or layout.is_standard:
        return
    for position in layout.positions("demand.quantity"):
        cells = values[position].cells
        rows = {
            row
            for row, cell in enumerate(values[totals[0]].cells)
            if isinstance(cell, str)
            and cells[row] != ""
            and all(isinstance(values[at].cells[row], str) for at in totals)
            and any(says(text, "optional") for text in sheet.grid.texts(sheet.body.indexes[row]))
        }
        if indexes := [sheet.body.indexes[row] for row in sorted(rows)]:
            values[position].cells = ["" if row in rows else cell for row, cell in enumerate(cells)]
            message = f"Optional, and not added up: {sheet.lines(indexes)}. To buy such a line, add it to Demand."
            sheet.say(Severity.WARNING, message, indexes[0], position)


def drop_rows_without_a_price(sheet: Sheet) -> None:
    """No price is no offer, and no quantity in a period's column is no demand."""
    layout = sheet.layout
    is_across = any(role.group != WHOLE_ROW for role in layout.roles)
    if layout.table != "offers" and not is_across:
        return
    # In a list with a supplier on each line, 0 is a gift. Elsewhere it is how a blank is shown.
    is_zero_blank = is_across or (layout.is_one_quote and not layout.is_standard)
    name, gaps = {"demand": "quantity", "history": "value"}.get(layout.table, "price"), 0
    for block in sheet.blocks:
        cells = block.columns.get(name, [])
        blanks = {
            cell
            for cell in (set(cells) if is_zero_blank else texts_in(cells))
            if is_no_bid(cell) or (is_zero_blank and name != "quantity" and _is_zero(cell))
        }
        if blanks and name == "quantity":
            block.columns[name] = [0.0 if cell in blanks else cell for cell in cells]  # the period still exists
        elif blanks:
            kept = [row for row, cell in enumerate(cells) if cell not in blanks]
            if not is_across:
                gone = (i for i, cell in zip(sheet.body.indexes, cells, strict=True) if cell in blanks)
                sheet.body.skipped |= dict.fromkeys(gone, NO_PRICE)
            gaps += len(cells) - len(kept)
            block.keep(kept)
    if gaps and (layout.bidders or layout.items_across):
        message = f'No offer was read from {wording.counted(gaps, "price cell")} with a blank, 0, "no bid" or the like.'
        sheet.say(Severity.NOTICE, message)


def _is_zero(cell: Raw) -> bool:
    return (cell.amount if isinstance(cell, Money) else cell) == 0
