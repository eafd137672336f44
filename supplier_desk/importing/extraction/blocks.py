"""Reading a sheet's rows into blocks for the tables."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from math import inf

from supplier_desk.importing.extraction.blanks import (
    blank_what_does_not_count,
    count_bare_totals_once,
    count_lump_sums_once,
    drop_rows_without_a_price,
    set_remarks_aside,
    take_the_top_of_ranges,
)
from supplier_desk.importing.extraction.cell_steps import step_blocks, take_ladders
from supplier_desk.importing.extraction.further_quantities import add_further_quantities
from supplier_desk.importing.extraction.guesses import tell_guesses
from supplier_desk.importing.extraction.line_discounts import find_line_discounts
from supplier_desk.importing.extraction.line_totals import use_line_totals
from supplier_desk.importing.extraction.list_prices import take_bids_off_the_list
from supplier_desk.importing.extraction.order_lines import settle_order_lines
from supplier_desk.importing.extraction.price_basis import settle_basis, settle_currency
from supplier_desk.importing.extraction.price_parts import (
    add_surcharges,
    apply_verdicts,
    fill_in_spare_prices,
    settle_discounts,
)
from supplier_desk.importing.extraction.proof import prove
from supplier_desk.importing.extraction.quote_terms import apply_terms, find_terms, order_blocks, tell_terms
from supplier_desk.importing.extraction.remarks import (
    doubt_allowances,
    doubt_delivery_terms,
    doubt_needs,
    doubt_remarks,
)
from supplier_desk.importing.extraction.side_tables import side_table_blocks, source_of, with_heading_applied
from supplier_desk.importing.extraction.values import Evidence, Values, read_values
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import (
    DELETED,
    FURTHER_QUANTITY,
    OWN,
    UP_TO,
    WHOLE_ROW,
    WORKING_COLUMNS,
    Group,
    Layout,
)
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.sheets import COUNTED_IN, Block, Sheet, own_name
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.fields import Kind
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity

QUOTE_NUMBER = "Quote no."
"""An own column of Offers."""


def read_sheet(sheet: Sheet, evidence: Evidence, known: Known, watch: Watch) -> None:
    """Fill in the sheet's blocks, and say what was guessed and skipped."""
    if not sheet.body.columns:
        return
    ladders = take_ladders(sheet)
    set_remarks_aside(sheet)
    take_the_top_of_ranges(sheet)
    layout, values = sheet.layout, _values(sheet, evidence, watch)
    take_bids_off_the_list(sheet, values)
    fill_in_spare_prices(sheet, values)
    add_further_quantities(sheet, values)
    count_lump_sums_once(sheet, values)
    count_bare_totals_once(sheet, values)
    blank_what_does_not_count(sheet, values)
    find_line_discounts(sheet, values)
    if layout.table in ("offers", "history"):
        find_terms(sheet, evidence.order)
    sheet.blocks += [_settled_block(sheet, values, group, known) for group in _groups(sheet.layout)]
    drop_rows_without_a_price(sheet)
    if sheet.grid.printed:
        prove(sheet, values)
    sheet.blocks += [
        *step_blocks(sheet, ladders),
        *side_table_blocks(sheet, values, known),
        *(order_blocks(sheet, values) if layout.table == "offers" else ()),
    ]
    tell_guesses(sheet)
    for doubt in (doubt_remarks, doubt_delivery_terms, doubt_allowances, doubt_needs):
        doubt(sheet)
    tell_terms(sheet)


def _groups(layout: Layout) -> list[Group]:
    """One for each bidder, period or price step that has a column."""
    mains = (role.group for role in layout.roles if role.column in ("price", "quantity", "value"))
    return [group for group in dict.fromkeys(mains) if group != WHOLE_ROW] or [WHOLE_ROW]


def _settled_block(sheet: Sheet, values: Mapping[int, Values], group: Group, known: Known) -> Block:
    layout = sheet.layout
    own = (at for at in values if "." not in layout.roles[at].column and layout.roles[at].group.covers(group))
    members = sorted(own, key=lambda at: layout.roles[at].group != WHOLE_ROW)
    block = _block(sheet, values, members, group)
    is_priced = any(layout.roles[at].column == "price" for at in members)
    if is_priced and layout.table != "price_breaks":
        _settle_prices(sheet, block, values, known)
    elif is_priced:
        _check_break_basis(sheet, block, values)
    elif layout.table == "demand":
        _note_units(sheet, block, values)
    if layout.table == "history":
        settle_order_lines(sheet, block, values)
    return block


def _values(sheet: Sheet, evidence: Evidence, watch: Watch) -> dict[int, Values]:
    layout, values = sheet.layout, {}
    for position, cells in sheet.body.columns.items():
        watch.check()
        if layout.table in ("settings", "rules"):  # what their cells hold depends on the row
            values[position] = Values([float(cell) if isinstance(cell, float) else cell for cell in cells])
        else:
            role, say = layout.roles[position], partial(_say_of_cell, sheet, position)
            values[position] = read_values(cells, sheet.column(position), role, layout.heading(position), evidence, say)
    return values


def _say_of_cell(sheet: Sheet, position: int, severity: Severity, message: str, cell: Raw) -> None:
    sheet.say(severity, message, sheet.body.indexes[sheet.body.columns[position].index(cell)], position)


def _block(sheet: Sheet, values: Mapping[int, Values], members: list[int], group: Group) -> Block:
    layout, count = sheet.layout, len(sheet.body.indexes)
    columns, positions = {}, {}
    for position in members:
        role, cells = layout.roles[position], values[position].cells
        name = role.column
        if name == OWN or (name in WORKING_COLUMNS and (name, layout.table) != (DELETED, "history")):
            if role.supplier or name == FURTHER_QUANTITY:
                continue
            if name != OWN and WORKING_COLUMNS[name].kind is Kind.MONEY and Money in set(map(type, cells)):
                cells = [cell.amount if isinstance(cell, Money) else cell for cell in cells]
            name = own_name(layout, position)
        elif name not in ("price", "value") or layout.table == "price_breaks":
            cells = with_heading_applied(sheet, position, cells)
        columns[name], positions[name] = cells, position
    lines = [index + sheet.grid.first_line for index in sheet.body.indexes]
    block, main = (
        Block(layout.table, source_of(sheet, positions), lines, columns),
        positions.get("price", positions.get("quantity", 0)),
    )
    if sheet.body.suppliers:
        block.default("supplier", sheet.body.suppliers, main)
    given = {**group._asdict(), "supplier": group.supplier or layout.supplier, "repeat": None}
    for name, value in given.items():
        if value not in ("", None):
            block.default(name, [value] * count, main)
    return block


def _settle_prices(sheet: Sheet, block: Block, values: Mapping[int, Values], known: Known) -> None:
    price = block.source.positions["price"]
    if any(role.written_as == UP_TO for role in sheet.layout.roles):
        block.columns["from_quantity"] = _starts_of_steps(block)
    settle_basis(sheet, block, values, price, known)
    if sheet.line_discounts:
        block.default("discount", sheet.line_discounts, price)
    settle_discounts(sheet, block, price)
    add_surcharges(sheet, block, values, price)
    use_line_totals(sheet, block, values, price)
    settle_currency(sheet, block, price)
    if sheet.layout.table == "offers":
        apply_terms(sheet, block, values, price)
        apply_verdicts(sheet, block, price)
        _keep_suppliers_wording(sheet, block, values, known)
        if sheet.grid.printed and sheet.grid.printed.number and sheet.layout.is_one_quote:
            block.default(QUOTE_NUMBER, [sheet.grid.printed.number] * len(block.lines), price)


def _starts_of_steps(block: Block) -> list[Raw]:
    """Each starts where the one below it ends. The last may have no end."""
    rows = list(zip(block.columns["item"], block.columns["supplier"], block.columns["from_quantity"], strict=True))
    ends = defaultdict(list)
    for item, supplier, end in rows:
        ends[item, supplier].append(amount_of(end) or inf)
    below = ([own for own in ends[item, supplier] if own < (amount_of(end) or inf)] for item, supplier, end in rows)
    return [max(lower, default=0.0) + 1 for lower in below]


def _keep_suppliers_wording(sheet: Sheet, block: Block, values: Mapping[int, Values], known: Known) -> None:
    """The wording is the supplier's in its own quote, and in any line that names none of the buyer's items."""
    layout, items = sheet.layout, block.columns["item"]
    for position in layout.positions("items.description"):
        is_theirs = layout.is_one_quote or (layout.positions("supplier") and len(set(sheet.texts("supplier"))) == 1)
        strangers = {item for item in set(items) if known.items and str(item).casefold() not in known.items}
        if is_theirs or strangers:
            texts = zip(items, values[position].cells, strict=True)
            block.default(
                "supplier_description",
                [text if is_theirs or item in strangers else "" for item, text in texts],
                position,
            )


def _check_break_basis(sheet: Sheet, block: Block, values: Mapping[int, Values]) -> None:
    price = block.source.positions["price"]
    if values[price].per or sheet.layout.heading(price).per > 1:
        message = "A price break is for as many units as its offer's price, whatever this says. Check that they agree."
        sheet.say(Severity.WARNING, message, sheet.layout.heading_row, price)


def _note_units(sheet: Sheet, block: Block, values: Mapping[int, Values]) -> None:
    position = block.source.positions["quantity"]
    for units in (
        values[position].units,
        sheet.texts("items.unit"),
        [sheet.layout.heading(position).unit] * len(block.lines),
    ):
        if units and any(units):
            block.default(COUNTED_IN, units, position)
