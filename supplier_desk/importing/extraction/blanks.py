"""Cells that hold no value: words in place of a date or a price, and rows without a bid."""

import re
from collections.abc import Mapping

from supplier_desk import wording
from supplier_desk.importing.extraction.rows import NO_PRICE
from supplier_desk.importing.extraction.values import Values, is_no_bid
from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import LINE_TOTAL, STATUS, WHOLE_ROW
from supplier_desk.importing.meanings.measures import price_and_remark
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import FAULTS, Raw, as_text
from supplier_desk.tables.fields import NUMERIC, Kind
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.statuses import is_void

_NEVER_A_FIGURE = ("lead_time", "payment_days", "valid_until", "items.estimated_price", "items.current_price")
_NOT_NEEDED = (
    *_NEVER_A_FIGURE,
    "discount",
    "pack_size",
    "unit_size",
    "min_order",
    "capacity",
    "freight",
    "duty_rate",
    "tax_included",
    "demand.quantity",
)
"""In other people's files, words in these columns never keep the prices from being compared."""


def set_remarks_aside(sheet: Sheet) -> None:
    """Those that follow a price in its cell. One with a figure of its own keeps the plan provisional."""
    layout = sheet.layout
    for position in layout.positions("price") if layout.table == "offers" and not layout.is_standard else ():
        cells = sheet.body.columns[position]
        parted: dict[Raw, tuple[str, str]] = {
            text: price_and_remark(text) for text in texts_in(cells) if " " in text or "\n" in text
        }
        for row, cell in ((row, cell) for row, cell in enumerate(cells) if parted and parted.get(cell, ("", ""))[1]):
            price, remark = (" ".join(part.split()) for part in parted[cell])
            message = f'Does "{remark}" change the price of {price}? It was not used.'
            problem = sheet.grid.problem(Severity.WARNING, message, sheet.body.indexes[row], position)
            (sheet.unsettled if re.search(r"\d[\d.,]+|%", remark) else sheet.problems).append(problem)
            cells[row] = price


def blank_what_does_not_count(sheet: Sheet, values: Mapping[int, Values]) -> None:
    for blank in (
        _blank_words_for_figures,
        _blank_faults_in_descriptions,
        _blank_void_bids,
        _blank_optional_quantities,
    ):
        blank(sheet, values)


def _blank_words_for_figures(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout = sheet.layout
    for position, read in values.items():
        name, column = layout.roles[position].column, sheet.column(position)
        is_history = layout.table == "history" and name != LINE_TOTAL
        if not (column.kind is Kind.DATE or column.kind in NUMERIC) or layout.headings[position] == name:
            continue
        if not (name in _NOT_NEEDED and layout.table in ("offers", "demand")) and not (
            (is_history or name == "price") and not layout.is_standard
        ):
            continue
        texts = texts_in(read.cells) - {""}
        if name in _NEVER_A_FIGURE:
            unknown = {text for text in texts if column.kind is not Kind.DATE or not _is_a_date(text)}
        else:
            unknown = {text for text in texts - FAULTS if not any(map(str.isdigit, text)) and not text.startswith("#")}
        if name in ("pack_size", "unit_size", "min_order", "capacity") and not layout.is_standard:
            unknown |= {text for text in texts - FAULTS if text[-1].isalpha()}
        if name == "price" and not is_history:
            unknown = (
                {text for text in unknown if not is_no_bid(text)}
                if any(not isinstance(c, str) for c in read.cells)
                else set()
            )
        if name == "value" and layout.positions("price"):
            unknown |= texts & FAULTS
        if unknown:
            rows = [row for row, cell in enumerate(read.cells) if cell in unknown]
            read.cells = ["" if cell in unknown else cell for cell in read.cells]
            quoted = wording.listed((f'"{text}"' for text in sorted(unknown)), 4)
            message = f"{column.label} is not known in {wording.counted(len(rows), 'row')}, which say {quoted}."
            sheet.say(
                Severity.NOTICE if is_history else Severity.WARNING, message, sheet.body.indexes[rows[0]], position
            )


def _is_a_date(text: str) -> bool:
    """Also one whose day and month could be either way, which is asked about."""
    return sum(map(str.isdigit, text)) > 3 and not any(map(str.isalpha, text))


def _blank_faults_in_descriptions(sheet: Sheet, values: Mapping[int, Values]) -> None:
    for position in sheet.layout.positions("items.description", "items.category", "supplier_description"):
        if not sheet.layout.is_standard and not FAULTS.isdisjoint(values[position].cells):
            values[position].cells = ["" if cell in FAULTS else cell for cell in values[position].cells]


def _blank_void_bids(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """Where each bidder has a column of verdicts beside its prices."""
    layout = sheet.layout
    for position in (at for at in layout.positions(STATUS) if layout.roles[at].supplier):
        rows = {row for row, cell in enumerate(values[position].cells) if is_void(as_text(cell))}
        bidder = layout.roles[position].supplier
        for at in (at for at in layout.positions("price", LINE_TOTAL) if layout.roles[at].supplier == bidder):
            values[at].cells = ["" if row in rows else cell for row, cell in enumerate(values[at].cells)]
        if indexes := [sheet.body.indexes[row] for row in sorted(rows)]:
            message = f'Left out, going by "{layout.headings[position]}": the bid in {sheet.lines(indexes)}.'
            sheet.say(Severity.NOTICE, message, indexes[0], position)


def _blank_optional_quantities(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """A bill asks for the rate of some lines, and does not add them up."""
    layout, totals = sheet.layout, sheet.layout.positions(LINE_TOTAL)
    for position in layout.positions("demand.quantity") if totals and not layout.is_standard else ():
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
    name, gaps = "quantity" if layout.table == "demand" else "price", 0
    for block in sheet.blocks:
        cells = block.columns.get(name, [])
        blanks = {
            cell
            for cell in (set(cells) if is_zero_blank else texts_in(cells))
            if is_no_bid(cell) or (is_zero_blank and name == "price" and _is_zero(cell))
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
