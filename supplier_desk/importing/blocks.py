"""Reading a sheet's rows into blocks for the tables."""

from collections.abc import Iterable
from functools import partial
from itertools import repeat

from supplier_desk import wording
from supplier_desk.importing.cross_checks import cross_check
from supplier_desk.importing.guesses import tell_guesses
from supplier_desk.importing.headings import Heading, read_heading
from supplier_desk.importing.layout import DELETED, NOT_READ, OWN, WHOLE_ROW, Group, Layout, Role
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.rows import NO_PRICE
from supplier_desk.importing.sheets import Block, Sheet, own_name
from supplier_desk.importing.values import Evidence, Values, is_no_bid, read_values
from supplier_desk.tables.cells import FAULTS, Raw
from supplier_desk.tables.fields import NUMERIC, Kind
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Source
from supplier_desk.tables.schema import TABLES

_SIDE_KEYS = {"demand": ("item", "period"), "items": ("item",), "suppliers": ("supplier",)}


def read_sheet(sheet: Sheet, evidence: Evidence, watch: Watch) -> None:
    """Fill in the sheet's blocks, and say what was guessed and skipped."""
    if not sheet.body.columns:
        return
    layout, values = sheet.layout, {}
    for position, cells in sheet.body.columns.items():
        watch.check()
        role, say = layout.roles[position], partial(_say_of_cell, sheet, position)
        if layout.table in ("settings", "rules"):  # what their cells hold depends on the row
            values[position] = Values([float(cell) if isinstance(cell, float) else cell for cell in cells])
        else:
            values[position] = read_values(
                cells, sheet.column(position), role, _heading(layout, position), evidence, say
            )
    if layout.table == "history":
        _blank_placeholders(sheet, values)
    own = [at for at in values if "." not in layout.roles[at].column]
    shared = [at for at in own if layout.roles[at].group == WHOLE_ROW]
    groups = dict.fromkeys(
        layout.roles[at].group for at in own if at not in shared and layout.roles[at].column in ("price", "quantity")
    )
    for group in groups or [WHOLE_ROW]:
        members = [at for at in own if at not in shared and _belongs(layout.roles[at], group)]
        sheet.blocks.append(_block(sheet, values, shared + members, Role("", *group)))
    _drop_blanks(sheet)
    sheet.blocks += _blocks_aside(sheet, values)
    cross_check(sheet, values)
    tell_guesses(sheet)


def _belongs(role: Role, group: Group) -> bool:
    """A supplier's lead time goes with each of its price breaks."""
    return all(own in ("", None) or own == other for own, other in zip(role.group, group, strict=True))


def _heading(layout: Layout, position: int) -> Heading:
    return read_heading(layout.headings[position])


def _say_of_cell(sheet: Sheet, position: int, severity: Severity, message: str, cell: Raw) -> None:
    sheet.say(severity, message, sheet.body.indexes[sheet.body.columns[position].index(cell)], position)


def _blank_placeholders(sheet: Sheet, values: dict[int, Values]) -> None:
    """Exports write "not captured" and the like where a date or figure is not known."""
    for position, read in values.items():
        column = sheet.column(position)
        if (column.kind is Kind.DATE or column.kind in NUMERIC) and not sheet.layout.is_standard:
            texts = {cell for cell in set(read.cells) if isinstance(cell, str) and cell and cell not in FAULTS}
            if unknown := {text for text in texts if not any(map(str.isdigit, text))}:
                rows = [row for row, cell in enumerate(read.cells) if cell in unknown]
                read.cells = ["" if cell in unknown else cell for cell in read.cells]
                quoted = wording.listed((f'"{text}"' for text in sorted(unknown)), 4)
                message = f"{column.label} is not known in {wording.counted(len(rows), 'row')}, which say {quoted}."
                sheet.say(Severity.NOTICE, message, sheet.body.indexes[rows[0]], position)


def _source(sheet: Sheet, positions: dict[str, int]) -> Source:
    grid = sheet.grid
    return Source(grid.file, grid.sheet, positions, sheet.layout.heading_row + grid.first_line, grid.checksum)


def _block(sheet: Sheet, values: dict[int, Values], members: list[int], group: Role) -> Block:
    layout, count = sheet.layout, len(sheet.body.indexes)
    names = {at: own_name(layout, at) if layout.roles[at].column == OWN else layout.roles[at].column for at in members}
    columns = {name: values[at].cells for at, name in names.items()}
    positions = {name: at for at, name in names.items()}
    main = positions.get("price", positions.get("quantity", 0))

    def default(name: str, value: Raw | None, cells: Iterable[Raw] | None = None) -> None:
        if cells or value not in ("", None):
            given = zip(columns.get(name) or [""] * count, cells or repeat(value or 0.0), strict=False)
            columns[name] = [own if own != "" else other for own, other in given]
            positions.setdefault(name, main)

    default("supplier", group.supplier)
    default("supplier", layout.supplier, sheet.body.suppliers)
    default("period", group.period)
    default("from_quantity", group.from_quantity)
    if "price" in positions and "price_per" in TABLES[layout.table].by_name:
        default("price_per", None, values[main].per)
        default("price_per", _heading(layout, main).per or layout.per or None)
    elif "price" in positions and (values[main].per or _heading(layout, main).per):
        message = "A price break is for as many units as its offer's price, whatever this says. Check that they agree."
        sheet.say(Severity.WARNING, message, layout.heading_row, main)
    _apply_headings(sheet, columns, positions)
    if "currency" in TABLES[layout.table].by_name:
        positions.setdefault("currency", main)  # where a sign stands
    if DELETED in columns:
        marks, status = columns.pop(DELETED), columns.get("status") or [""] * count
        # In SAP's deletion indicator, S only blocks a line.
        columns["status"] = [
            old if mark in ("", "S", False) else "deleted" for mark, old in zip(marks, status, strict=True)
        ]
        positions.setdefault("status", positions.pop(DELETED))
    lines = [index + sheet.grid.first_line for index in sheet.body.indexes]
    return Block(layout.table, _source(sheet, positions), lines, columns)


def _apply_headings(sheet: Sheet, columns: dict[str, list[Raw]], positions: dict[str, int]) -> None:
    """The currency in a heading, or above the table, goes with each amount. So does "per 100" beside a price."""
    layout = sheet.layout
    for name in columns.keys() & positions.keys():
        if name == DELETED or layout.roles[positions[name]].column in (OWN, NOT_READ):
            continue
        column, heading = sheet.column(positions[name]), _heading(layout, positions[name])
        if column.kind is not Kind.MONEY or name != column.name:
            continue
        signs = {cell.currency for cell in columns[name] if isinstance(cell, Money)} if layout.bidders else set()
        currency = heading.currency or (signs.pop() if len(signs) == 1 else "")
        if not currency and "currency" not in columns and name in ("price", "value"):
            currency = layout.currency
        if name != "price" and heading.per:
            columns[name] = [_divided(cell, heading.per) for cell in columns[name]]
        if currency:
            columns[name] = [Money(cell, currency) if isinstance(cell, float) else cell for cell in columns[name]]


def _divided(cell: Raw, count: float) -> Raw:
    if isinstance(cell, Money):
        return Money(cell.amount / count, cell.currency)
    return cell / count if isinstance(cell, float) else cell


def _drop_blanks(sheet: Sheet) -> None:
    """No price is no offer, and no quantity in a period's column is no demand."""
    layout = sheet.layout
    is_across = any(role.group != WHOLE_ROW for role in layout.roles)
    if layout.table != "offers" and not is_across:
        return
    name, gaps = "quantity" if layout.table == "demand" else "price", 0
    for block in sheet.blocks:
        cells = block.columns.get(name, [])
        blanks = {cell for cell in set(cells) if is_no_bid(cell) or (is_across and name == "price" and _is_zero(cell))}
        if blanks and name == "quantity":
            block.columns[name] = [0.0 if cell in blanks else cell for cell in cells]  # the period still exists
        elif blanks:
            kept = [row for row, cell in enumerate(cells) if cell not in blanks]
            if not is_across:
                gone = (i for i, cell in zip(sheet.body.indexes, cells, strict=True) if cell in blanks)
                sheet.body.skipped |= dict.fromkeys(gone, NO_PRICE)
            gaps += len(cells) - len(kept)
            block.keep(kept)
    if gaps and layout.bidders:
        message = f'No offer was read from {wording.counted(gaps, "price cell")} with a blank, 0, "no bid" or the like.'
        sheet.say(Severity.NOTICE, message)


def _is_zero(cell: Raw) -> bool:
    return (cell.amount if isinstance(cell, Money) else cell) == 0


def _blocks_aside(sheet: Sheet, values: dict[int, Values]) -> list[Block]:
    layout, blocks = sheet.layout, []
    lines = [index + sheet.grid.first_line for index in sheet.body.indexes]
    for position, read in values.items():
        table, _, name = layout.roles[position].column.rpartition(".")
        keys = {key: at for key in _SIDE_KEYS.get(table, ()) for at in layout.positions(key)}
        if keys:
            columns = {key: values[at].cells for key, at in keys.items()} | {name: read.cells}
            if period := layout.roles[position].period:
                columns["period"] = [period] * len(lines)
            block = Block(table, _source(sheet, keys | {name: position}), lines, columns, is_aside=True)
            _apply_headings(sheet, block.columns, {name: position})
            # Each distinct row once, where it first stands.
            rows = list(zip(*block.columns.values(), strict=True))
            first = dict(zip(reversed(rows), range(len(rows) - 1, -1, -1), strict=True))
            block.keep(sorted(at for cells, at in first.items() if cells[0] != "" and cells[len(keys)] != ""))
            blocks.append(block)
    return blocks
