"""What a sheet holds of other tables than its own: quantities beside offers, descriptions, names."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping

from supplier_desk.importing.extraction.rows import QUANTITIES, TOTAL, UNITS
from supplier_desk.importing.extraction.values import Values
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import FOR_THE_LINE, LINE_TOTAL, ORDER_TERMS
from supplier_desk.importing.meanings.measures import amount_and_unit, item_and_count
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import COUNTED_IN, Block, Sheet
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.fields import Kind
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Source

_NEARLY_WHOLE = 0.005
_KEYS = {"demand": ("item", "period"), "items": ("item",), "suppliers": ("supplier",)}


def source_of(sheet: Sheet, positions: dict[str, int]) -> Source:
    grid = sheet.grid
    pages = [spot.page for spot in grid.printed.spots] if grid.printed else []
    starts = tuple(bisect_left(pages, page) + grid.first_line for page in range(1, max(pages, default=0) + 1))
    line = sheet.layout.heading_row + grid.first_line
    return Source(grid.file, grid.sheet, positions, line, grid.checksum, page_starts=starts, is_turned=grid.is_turned)


def with_heading_applied(sheet: Sheet, position: int, cells: list[Raw]) -> list[Raw]:
    """The currency in a heading goes with each amount, and "per 100" divides any but a price."""
    column, heading = sheet.column(position), sheet.layout.heading(position)
    if column.kind is not Kind.MONEY:
        return cells
    if column.name != "price" and heading.per > 1:
        cells = [_divided(cell, heading.per) for cell in cells]
    return (
        [Money(cell, heading.currency) if isinstance(cell, float) else cell for cell in cells]
        if heading.currency
        else cells
    )


def _divided(cell: Raw, count: float) -> Raw:
    if isinstance(cell, Money):
        return Money(cell.amount / count, cell.currency)
    return cell / count if isinstance(cell, float) else cell


def side_table_blocks(sheet: Sheet, values: Mapping[int, Values], known: Known) -> Iterator[Block]:
    layout, units = sheet.layout, _units(sheet, values)
    for position, read in values.items():
        role = layout.roles[position]
        table, _, name = role.column.rpartition(".")
        if table and role.column not in (*ORDER_TERMS, "items.unit"):
            more: dict[str, list[Raw]] = {"period": [role.period] * len(read.cells)} if role.period else {}
            if table == "demand" and any(units):
                more[COUNTED_IN] = units
            yield from _block(
                sheet, values, table, {name: with_heading_applied(sheet, position, read.cells), **more}, position
            )
    if any(units):
        position = next(iter(layout.positions("items.unit", "unit", "quantity", "demand.quantity")))
        yield from _block(sheet, values, "items", {"unit": units}, position)
    if sheet.categories and not layout.positions("items.category"):
        yield from _block(sheet, values, "items", {"category": list(sheet.categories)}, 0)
    yield from _of_items_across(sheet)
    yield from _counts_in_headings(sheet)
    yield from _one_of_a_whole(sheet)
    yield from _counts_from_totals(sheet, values)
    if not known.has_list:
        yield from _one_of_each(sheet, values)


def _counts_in_headings(sheet: Sheet) -> Iterator[Block]:
    """As in "Desk (10 pcs)"."""
    layout = sheet.layout
    if not layout.items_across:
        return
    for position in layout.positions("price"):
        item, count = item_and_count(layout.headings[position])
        if count and item == layout.roles[position].item:
            source = source_of(sheet, {"item": position, "quantity": position})
            cells: dict[str, list[Raw]] = {"item": [item], "quantity": [count]}
            yield Block("demand", source, [source.heading_line], cells, is_beside_offers=True)


def _one_of_a_whole(sheet: Sheet) -> Iterator[Block]:
    """Bids for one job as a whole need no quantity."""
    layout, prices = sheet.layout, sheet.layout.positions("price")
    is_whole = len(prices) == 1 and layout.roles[prices[0]].written_as == FOR_THE_LINE
    if is_whole and layout.items_across and not layout.positions("demand.quantity"):
        source = source_of(sheet, dict.fromkeys(("item", "quantity"), prices[0]))
        cells: dict[str, list[Raw]] = {"item": [*layout.items_across], "quantity": [1.0]}
        yield Block("demand", source, [source.heading_line], cells, is_beside_offers=True)


def _one_of_each(sheet: Sheet, values: Mapping[int, Values]) -> Iterator[Block]:
    """Bids with no quantities are for each line as a whole, where the sheet adds them up."""
    layout, prices = sheet.layout, sheet.layout.positions("price")
    if len(prices) != len(layout.bidders) or len(prices) < 2 or layout.positions("demand.quantity", LINE_TOTAL):
        return
    columns = [list(map(amount_of, values[at].cells)) for at in prices]
    for index in (*sheet.summing_rows, *(index for index, reason in sheet.body.skipped.items() if reason == TOTAL)):
        stated = (figure(sheet.grid.get(index, at)) or 0.0 for at in prices)
        if all(map(is_close, map(sum, columns), stated)):
            message = "No column gives the quantities, and the bids are added up, so one of each is bought."
            sheet.say(Severity.WARNING, message, index, prices[0])
            ones: list[Raw] = [1.0 if any(bids) else "" for bids in zip(*columns, strict=True)]
            yield from _block(sheet, values, "demand", {"quantity": ones}, prices[0])
            return


def _counts_from_totals(sheet: Sheet, values: Mapping[int, Values]) -> Iterator[Block]:
    """With no column of quantities, each total that is a whole multiple of its price gives one."""
    layout = sheet.layout
    price = next(iter(layout.positions("price")), None)
    total = None if price is None else layout.beside(price, LINE_TOTAL)
    if price is None or total is None or layout.positions("demand.quantity", "min_order", "pack_size", "unit_size"):
        return
    pairs = zip(map(amount_of, values[price].cells), map(amount_of, values[total].cells), strict=True)
    ratios = [whole / each if each else 0.0 for each, whole in pairs]
    if sum(ratio > 1 for ratio in ratios) > 1 and all(abs(ratio - round(ratio)) < _NEARLY_WHOLE for ratio in ratios):
        message = f'No column gives the quantities, so they were worked out from "{layout.headings[total]}".'
        sheet.say(Severity.NOTICE, message, layout.heading_row, total)
        yield from _block(sheet, values, "demand", {"quantity": [float(round(own)) or "" for own in ratios]}, total)


def _of_items_across(sheet: Sheet) -> Iterator[Block]:
    """From the rows that give their quantities and units."""
    layout = sheet.layout
    if not layout.items_across:
        return
    for index, reason in (sheet.body.skipped | _quantities_above(sheet)).items():
        if reason in (QUANTITIES, UNITS):
            for position in layout.positions("price"):
                cell = sheet.grid.get(index, position)
                table, name, value = (
                    ("demand", "quantity", figure(cell)) if reason == QUANTITIES else ("items", "unit", cell)
                )
                if value:
                    cells: dict[str, list[Raw]] = {"item": [layout.roles[position].item], name: [value]}
                    source = source_of(sheet, dict.fromkeys(cells, position))
                    yield Block(table, source, [index + sheet.grid.first_line], cells, is_beside_offers=True)


def _quantities_above(sheet: Sheet) -> dict[int, str]:
    """A row such as "4,000 tons", between the items' names and their headings."""
    index = sheet.layout.heading_row - 1
    texts = [sheet.grid.texts(index)[at] for at in sheet.layout.positions("price")]
    return {index: QUANTITIES} if len(texts) > 1 and all(amount_and_unit(text)[1] for text in texts) else {}


def _units(sheet: Sheet, values: Mapping[int, Values]) -> list[Raw]:
    """What each row's quantity counts in. Without a quantity, the unit of an offer says nothing about the item's."""
    layout = sheet.layout
    quantities = layout.positions("demand.quantity", "quantity")
    if layout.table not in ("offers", "demand", "history") or not (quantities or layout.positions("items.unit")):
        return []
    units = (
        sheet.texts("items.unit", "unit")
        if not any(role.supplier for role in layout.roles if role.column == "unit")
        else sheet.texts("items.unit")
    )
    if quantities:
        written, headed = values[quantities[0]].units or [""] * len(units), layout.heading(quantities[0]).unit
        units = [own or headed or unit for own, unit in zip(written, units, strict=True)]
    return ["pcs" if row in sheet.rows_counted_in_pieces else unit for row, unit in enumerate(units)]


def _block(
    sheet: Sheet, values: Mapping[int, Values], table: str, own: dict[str, list[Raw]], position: int
) -> Iterator[Block]:
    """Each distinct row once, where it first stands."""
    keys = {key: at for key in _KEYS[table] for at in sheet.layout.positions(key)}
    lines = [index + sheet.grid.first_line for index in sheet.body.indexes]
    columns = {key: values[at].cells for key, at in keys.items()} | own
    if "item" in _KEYS[table] and len(sheet.layout.items_across) == 1:
        keys = {"item": position} | keys
        columns = {"item": [*sheet.layout.items_across] * len(lines), **columns}
    if _KEYS[table][0] not in keys:
        return
    block = Block(table, source_of(sheet, keys | dict.fromkeys(own, position)), lines, columns, is_beside_offers=True)
    rows = list(zip(*columns.values(), strict=True))
    first = dict(zip(reversed(rows), range(len(rows) - 1, -1, -1), strict=True))
    block.keep(sorted(at for cells, at in first.items() if cells[0] != "" and cells[len(keys)] != ""))
    yield block
