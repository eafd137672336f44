"""What order lines need beyond their cells: deletion marks, the sign of payments, and heads that repeat their sums."""

from collections import defaultdict
from collections.abc import Mapping
from math import fsum

from supplier_desk.importing.extraction.ledgers import NO_PURCHASE, settle_entries
from supplier_desk.importing.extraction.price_basis import settle_currency
from supplier_desk.importing.extraction.rows import TOTAL
from supplier_desk.importing.extraction.subtotals import subtotals_in
from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.layout import DELETED
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.statuses import is_marked
from supplier_desk.tolerances import A_CENT

_NEARLY_ALL = 0.9


def settle_order_lines(sheet: Sheet, block: Block, values: Mapping[int, Values]) -> None:
    others = settle_entries(sheet, block, values)
    columns, positions = block.columns, block.source.positions
    if "value" in columns:
        settle_currency(sheet, block, positions["value"])
    if DELETED in columns:
        marks = columns.pop(DELETED)
        deleted = {mark for mark in set(marks) if is_marked(as_text(mark))}
        rows = {row for row, mark in enumerate(marks) if mark in deleted}
        block.overwrite("status", rows, "deleted", positions[DELETED])
    _drop(sheet, block, others, NO_PURCHASE)
    if "value" in columns and not sheet.layout.is_standard:
        _turn_payments_round(sheet, block)
        _drop_heads(sheet, block)
        _drop(sheet, block, subtotals_in(sheet, block), TOTAL)


def _turn_payments_round(sheet: Sheet, block: Block) -> None:
    """A bank statement shows what was spent with a minus."""
    values = block.columns["value"]
    if "quantity" in block.columns or sum(amount_of(cell) < 0 for cell in values) < _NEARLY_ALL * len(values):
        return
    block.columns["value"] = [times(cell, -1) for cell in values]
    message = "Nearly all amounts are negative, so they were read as money spent."
    sheet.say(Severity.NOTICE, message, sheet.layout.heading_row, block.source.positions["value"])


def _drop_heads(sheet: Sheet, block: Block) -> None:
    """A row for the order as a whole has no item and no quantity, and the sum of its lines."""
    columns = block.columns
    if not {"order", "item", "quantity"} <= columns.keys() or "" not in columns["quantity"]:
        return
    heads: dict[Raw, int] = {}
    lines: dict[Raw, list[float]] = defaultdict(list)
    for row, order in enumerate(columns["order"]):
        if columns["item"][row] == columns["quantity"][row] == "":
            heads[order] = row
        else:
            lines[order].append(amount_of(columns["value"][row]))
    sums = {order: fsum(amounts) for order, amounts in lines.items() if order != ""}
    gone = {
        row
        for order, row in heads.items()
        if order in sums and abs(amount_of(columns["value"][row]) - sums[order]) < A_CENT
    }
    _drop(sheet, block, gone, TOTAL)


def _drop(sheet: Sheet, block: Block, rows: set[int], reason: str) -> None:
    if rows:
        sheet.body.skipped |= {block.lines[row] - sheet.grid.first_line: reason for row in rows}
        block.keep([row for row in range(len(block.lines)) if row not in rows])
