"""Cells that do not fit their column. In other people's files, only those that bear on a price block the import."""

import re
from collections.abc import Mapping

from supplier_desk import wording
from supplier_desk.importing.extraction.values import Values, is_no_bid
from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, unaccented
from supplier_desk.tables.cells import FAULTS, Raw, as_text
from supplier_desk.tables.currencies import find_currency
from supplier_desk.tables.fields import NUMERIC, Column, Kind
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.validation.cells import value_fault

_NEVER_A_FIGURE = ("lead_time", "payment_days", "valid_until", "estimated_price", "current_price")
_SIZES = ("pack_size", "unit_size", "min_order", "capacity")
_MAY_BE_WORDS = (*_NEVER_A_FIGURE, *_SIZES, "discount", "freight", "duty_rate", "tax_included")
"""Words such as "on request" leave these unknown. A figure that cannot be read must be mended."""
_ONLY_TELLING = (
    *_NEVER_A_FIGURE, "description", "category", "name", "supplier_item", "supplier_description", "current_supplier",
    "criticality", "supply_risk", "profit_impact", "lead_time_sd", "defect_sd", "late_sd", "demand_sd", "sale_price",
)  # fmt: skip
_PERFORMANCE = ("defect_rate", "late_rate", "early_rate", "shortfall_rate")
_OF_THE_SPEND = ("supplier", "quantity", "price", "price_per", "discount", "value", "currency", "received")


def blank_misfits(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout = sheet.layout
    for position, read in values.items():
        role, column = layout.roles[position], sheet.column(position)
        if role.column not in layout.known or layout.headings[position] == role.column:
            continue
        unknown = _words_for_figures(sheet, role.column, column, read.cells)
        is_spared = layout.table == "history" and column.name not in _OF_THE_SPEND
        if not layout.is_standard and (is_spared or column.name in (*_ONLY_TELLING, *_PERFORMANCE)):
            unknown |= _faulty(column, read.cells)
        if unknown:
            _blank(sheet, position, read, unknown)


def _blank(sheet: Sheet, position: int, read: Values, unknown: set[Raw]) -> None:
    rows = [row for row, cell in enumerate(read.cells) if cell in unknown]
    read.cells = ["" if cell in unknown else cell for cell in read.cells]
    column, written = sheet.column(position), {as_text(sheet.body.columns[position][row]) for row in rows}
    quoted = wording.listed((f'"{text}"' for text in sorted(written)), 4)
    message = f"{column.label} is not known in {wording.counted(len(rows), 'row')}, which say {quoted}."
    severity = Severity.NOTICE if sheet.layout.table == "history" else Severity.WARNING
    problem = sheet.grid.problem(severity, message, sheet.body.indexes[rows[0]], position)
    # An unknown rate counts as none at all, and a line that is thrown in counts as no bid. Either could turn the award.
    is_thrown_in = column.name == "price" and any(_is_thrown_in(sheet, position, row) for row in rows)
    if column.name in _PERFORMANCE or is_thrown_in:
        sheet.unsettled.append(problem)
    else:
        sheet.problems.append(problem)


def _is_thrown_in(sheet: Sheet, position: int, row: int) -> bool:
    """While another supplier may charge for it."""
    layout, columns = sheet.layout, sheet.body.columns
    has_rivals = layout.positions("supplier") or any(figure(columns[at][row]) for at in layout.positions("price"))
    return bool(has_rivals and finder("terms", "free", "including").match(unaccented(str(columns[position][row]))))


def _words_for_figures(sheet: Sheet, role: str, column: Column, cells: list[Raw]) -> set[Raw]:
    layout, is_history = sheet.layout, sheet.layout.table == "history"
    is_optional = (column.name in _MAY_BE_WORDS or role == "demand.quantity") and layout.table in ("offers", "demand")
    is_foreign = not layout.is_standard and (is_history or role == "price" or column.name in _MAY_BE_WORDS)
    if not (column.kind is Kind.DATE or column.kind in NUMERIC) or not (is_optional or is_foreign):
        return set()
    texts = texts_in(cells) - {""}
    if column.name in _NEVER_A_FIGURE:
        return {text for text in texts if column.kind is not Kind.DATE or not _is_a_date(text)}
    worded = {text for text in texts - FAULTS if _is_worded(text)}
    if role in _SIZES and not layout.is_standard:
        return {*worded, *(text for text in texts - FAULTS if any(map(str.isalpha, text)))}
    if role == "price" and not is_history:
        has_prices = bool(worded) and any(not isinstance(cell, str) for cell in cells)
        return {text for text in worded if has_prices and not is_no_bid(text)}
    return {*worded, *(texts & FAULTS if role == "value" and layout.positions("price") else ())}


def _is_worded(text: str) -> bool:
    """As "on request" and "due in week 12" are. Anything like a sum of money is not."""
    if not any(map(str.isdigit, text)):
        return not text.startswith("#")
    is_a_sentence = bool(re.match(r"[^\W\d]{3,} [^\W\d]+ ", text))
    return is_a_sentence and not re.search(r"\d[.,]\d|%", text) and not find_currency(text)[0]


def _faulty(column: Column, cells: list[Raw]) -> set[Raw]:
    if column.kind in (Kind.NAME, Kind.TEXT):
        return set(FAULTS.intersection(cells))
    distinct = {cell for cell in set(cells) if isinstance(cell, str | float) and cell != ""}
    is_dated = column.kind is Kind.DATE
    return {cell for cell in distinct if not (is_dated and _is_a_date(str(cell))) and value_fault(column, cell)}


def _is_a_date(text: str) -> bool:
    """Also one whose day and month could be either way, which is asked about."""
    return sum(map(str.isdigit, text)) > 4 and not any(map(str.isalpha, text))
