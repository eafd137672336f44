"""What a ledger's further columns do to its lines: credits come off, and payments, sales and old revisions go."""

from collections.abc import Container, Mapping

from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import (
    APPROVAL,
    CANCELLED_QUANTITY,
    COUNTER_ENTRY,
    ENTRY_KIND,
    PAYMENTS,
    REVISION,
    STATUS,
)
from supplier_desk.importing.meanings.entries import Entry, entry_named
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.statuses import is_no_order, is_void

NO_PURCHASE = "no purchase"
_LONGEST_REVISION, _LONGEST_BALANCE = 20, 30


def settle_entries(sheet: Sheet, block: Block, values: Mapping[int, Values]) -> set[int]:
    """Returns the rows that are no purchases."""
    layout, others = sheet.layout, set()
    for position in layout.positions(CANCELLED_QUANTITY):
        _take_off_cancelled(sheet, block, values[position].cells, position)
    for position in layout.positions(STATUS):
        _cancel_by_status(block, values[position].cells, position, layout.roles[position].written_as == APPROVAL)
    for position in layout.positions(REVISION):
        _supersede(block, values[position].cells, position)
    for position in layout.positions(COUNTER_ENTRY):
        others |= _counter_entries(block, values[position].cells, layout.roles[position].written_as == PAYMENTS)
    for position in layout.positions(ENTRY_KIND):
        others |= _kinds_of_entry(block, values[position].cells, layout.roles[position].written_as == PAYMENTS)
    if sheet.grid.siblings and entry_named(sheet.grid.sheet) is Entry.RETURN:
        _count_as_returns(block, range(len(block.lines)))
        sheet.say(Severity.NOTICE, "Going by its name, this sheet's lines come off the spend.")
    return others if layout.is_our_table else others | _balances(sheet, block)


def _balances(sheet: Sheet, block: Block) -> set[int]:
    """A ledger's line with no quantity may only bring the balance forward."""
    texts = [] if "quantity" in block.columns else sheet.texts("items.description", "item")
    balances = {text for text in set(texts) if len(text) < _LONGEST_BALANCE and entry_named(text) is Entry.BALANCE}
    return {row for row, text in enumerate(texts) if text in balances} if balances else set()


def _take_off_cancelled(sheet: Sheet, block: Block, cancelled: list[Raw], position: int) -> None:
    rows = [row for row, cell in enumerate(cancelled) if amount_of(cell) > 0]
    if not rows or "quantity" not in block.columns:
        return
    blanks: list[Raw] = [""] * len(cancelled)
    quantities, amounts, prices = (list(block.columns.get(name, blanks)) for name in ("quantity", "value", "price"))
    gone = set()
    for row in rows:
        whole = amount_of(quantities[row])
        left = whole - amount_of(cancelled[row])
        if left <= 0:
            gone.add(row)
            continue
        at_the_price = [abs(count * amount_of(prices[row]) - amount_of(amounts[row])) for count in (left, whole)]
        is_off_already = at_the_price[0] < at_the_price[1]
        quantities[row], amounts[row] = left, times(amounts[row], 1 if is_off_already else left / whole)
    block.columns["quantity"] = quantities
    if "value" in block.columns:
        block.columns["value"] = amounts
    _set_status(block, gone, "cancelled", position)
    message = f'"{sheet.layout.headings[position]}" was taken off what was ordered.'
    sheet.say(Severity.NOTICE, message, sheet.layout.heading_row, position)


def _cancel_by_status(block: Block, cells: list[Raw], position: int, is_an_approval: bool) -> None:
    marks = {text for text in texts_in(cells) if is_no_order(text) or (is_an_approval and is_void(text))}
    _set_status(block, {row for row, cell in enumerate(cells) if cell in marks}, "cancelled", position)


def _supersede(block: Block, revisions: list[Raw], position: int) -> None:
    if "order" not in block.columns:
        return
    names = ["order", "line" if "line" in block.columns else "item"]
    lines = list(zip(*(block.columns[name] for name in names if name in block.columns), strict=True))
    ranks = [as_text(cell).rjust(_LONGEST_REVISION) for cell in revisions]
    latest: dict[tuple[Raw, ...], str] = {}
    for line, rank in zip(lines, ranks, strict=True):
        latest[line] = max(rank, latest.get(line, rank))
    _set_status(block, {row for row, line in enumerate(lines) if ranks[row] < latest[line]}, "superseded", position)


def _set_status(block: Block, rows: set[int], status: str, position: int) -> None:
    if rows:
        block.overwrite("status", rows, status, position)


def _counter_entries(block: Block, counters: list[Raw], are_payments: bool) -> set[int]:
    amounts = block.columns.get("value")
    if amounts is None:
        return set()
    if are_payments:
        return {row for row, cell in enumerate(counters) if amount_of(cell) and amounts[row] in ("", 0)}
    block.columns["value"] = list(map(_less, amounts, counters))
    return set()


def _less(amount: Raw, refund: Raw) -> Raw:
    """Text stays, and is reported."""
    if not amount_of(refund) or (isinstance(amount, str) and amount):
        return amount
    net = amount_of(amount) - abs(amount_of(refund))
    return Money(net, refund.currency) if isinstance(refund, Money) else net


def _kinds_of_entry(block: Block, cells: list[Raw], are_debits_payments: bool) -> set[int]:
    skipped, returned = {Entry.PAYMENT, Entry.SALE, Entry.TAX, Entry.BALANCE}, {Entry.RETURN}
    if are_debits_payments:
        skipped.add(Entry.DEBIT)
    else:
        returned.add(Entry.CREDIT)
    kinds = [entry_named(as_text(cell)) for cell in cells]
    if Entry.RELEASE in kinds:
        skipped.add(Entry.AGREEMENT)
    _count_as_returns(block, {row for row, kind in enumerate(kinds) if kind in returned})
    return {row for row, kind in enumerate(kinds) if kind in skipped}


def _count_as_returns(block: Block, rows: Container[int]) -> None:
    for name in block.columns.keys() & {"quantity", "value"}:
        cells = enumerate(block.columns[name])
        block.columns[name] = [times(cell, -1) if row in rows and amount_of(cell) > 0 else cell for row, cell in cells]
