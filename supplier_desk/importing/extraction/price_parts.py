"""What the columns beside a price do to it: an earlier price fills its blanks, and surcharges come on top."""

from collections.abc import Mapping

from supplier_desk import wording
from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.layout import (
    FOR_THE_LINE,
    LINE_TOTAL,
    OFF_EACH,
    OFF_THE_LINE,
    PERCENT,
    SPARE_PRICE,
    SURCHARGE,
    VERDICT,
    Layout,
)
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.meanings.vocabulary import verdict_in
from supplier_desk.importing.recognition.cell_figures import rate_in
from supplier_desk.importing.recognition.surcharges import with_charges
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity


def fill_in_spare_prices(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout = sheet.layout
    for price in layout.positions("price"):
        if (spare := layout.beside(price, SPARE_PRICE)) is not None:
            values[price].fill_from(values[spare])
            message = f'Where "{layout.headings[price]}" is blank, "{layout.headings[spare]}" counts.'
            sheet.say(Severity.NOTICE, message, layout.heading_row, spare)


def add_surcharges(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> None:
    """Those for the line become the offer's fixed cost."""
    layout = sheet.layout
    charges = {at: _charges(sheet, values, at) for at in _all_beside(layout, price, SURCHARGE)}
    if not charges:
        return
    ways = [layout.roles[at].written_as for at in charges]
    rows = [list(zip(ways, row, strict=True)) for row in zip(*charges.values(), strict=True)]
    block.columns["price"] = list(map(_charged, block.columns["price"], rows))
    if FOR_THE_LINE in ways:
        present = block.columns.pop("fixed_cost", [""] * len(rows))
        once = (sum(charge for way, charge in row if way == FOR_THE_LINE) for row in rows)
        block.default("fixed_cost", list(map(_plus, present, once)), price)
    names = wording.listed(f'"{layout.headings[at]}"' for at in charges)
    sheet.say(Severity.NOTICE, f"Counted on top of the price: {names}.", layout.heading_row, next(iter(charges)))


def settle_discounts(sheet: Sheet, block: Block, price: int) -> None:
    """They may be written with a minus, make a gift of the line, or be followed by a second one."""
    layout, rates = sheet.layout, block.columns.get("discount")
    if not rates or layout.is_our_table or layout.table != "offers":
        return
    first = block.source.positions["discount"]
    if layout.roles[first].written_as in (OFF_EACH, OFF_THE_LINE):
        return
    if not any(amount_of(rate) > 0 for rate in rates):
        rates = block.columns["discount"] = [times(rate, -1) if amount_of(rate) else rate for rate in rates]
    if 1.0 in rates:
        prices = zip(block.columns["price"], rates, strict=True)
        block.columns["price"] = [0.0 if rate == 1 else cell for cell, rate in prices]
        block.columns["discount"] = ["" if rate == 1 else rate for rate in rates]
    if layout.beside(price, LINE_TOTAL) is None:  # otherwise those decide
        _chain_numbered_discounts(sheet, block, price, first)


def _chain_numbered_discounts(sheet: Sheet, block: Block, price: int, first: int) -> None:
    layout = sheet.layout
    for position in layout.unread_beside(price):
        text, cells = layout.headings[position], sheet.grid.columns[position]
        is_further = text[-1:].isdigit() and text[:-1] == layout.headings[first][:-1] and position > first
        if is_further and any(further := [rate_in(cells[index]) for index in sheet.body.indexes]):
            block.columns["discount"] = list(map(_chained, block.columns["discount"], further))
            message = f'"{text}" was taken off what "{layout.headings[first]}" leaves. Check that.'
            sheet.say(Severity.WARNING, message, layout.heading_row, position)


def _chained(first: Raw, second: float) -> Raw:
    return (
        first
        if not second or (isinstance(first, str) and first)
        else round(1 - (1 - amount_of(first)) * (1 - second), 12)
    )


def apply_verdicts(sheet: Sheet, block: Block, price: int) -> None:
    for position in _all_beside(sheet.layout, price, VERDICT):
        failing = sheet.layout.roles[position].is_complement
        verdicts = (verdict_in(as_text(cell)) for cell in sheet.body.columns[position])
        block.default("active", [False if verdict is failing else "" for verdict in verdicts], position)


def _all_beside(layout: Layout, price: int, column: str) -> list[int]:
    return [at for at in layout.positions(column) if layout.roles[at].group.covers(layout.roles[price].group)]


def _charges(sheet: Sheet, values: Mapping[int, Values], position: int) -> list[float]:
    if sheet.layout.roles[position].written_as == PERCENT:
        return list(map(rate_in, sheet.body.columns[position]))
    unread = [row for row, cell in enumerate(values[position].cells) if isinstance(cell, str) and cell]
    if indexes := [sheet.body.indexes[row] for row in unread]:
        message = f'"{sheet.layout.headings[position]}" is no amount in {sheet.lines(indexes)}, so none was counted.'
        sheet.say(Severity.WARNING, message, indexes[0], position)
    return list(map(amount_of, values[position].cells))


def _charged(price: Raw, charges: list[tuple[str, float]]) -> Raw:
    if not amount_of(price):
        return price
    amount = round(with_charges(amount_of(price), charges), 10)
    return Money(amount, price.currency) if isinstance(price, Money) else amount


def _plus(cell: Raw, amount: float) -> Raw:
    """Text stays, and is reported."""
    return cell if not amount or (isinstance(cell, str) and cell) else amount_of(cell) + amount
