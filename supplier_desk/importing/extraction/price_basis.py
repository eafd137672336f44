"""What each price of a block is for: how many of which unit, and in what money."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from supplier_desk.importing.extraction.quote_terms import stated, stated_for_each
from supplier_desk.importing.extraction.values import Values
from supplier_desk.importing.known import Known, Need
from supplier_desk.importing.layout import BINDING, PER_PACK, PER_UNIT
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.currencies import may_mean
from supplier_desk.tables.numbers import Money, plain
from supplier_desk.tables.units import PIECE, conversion, read_unit

_PIECES = "pcs"


class _Line(NamedTuple):
    unit: str
    basis: str
    """The unit that the price is said to be for."""
    per: Raw
    size: Raw
    size_unit: str
    is_needed_in_packages: bool


def settle_basis(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int, known: Known) -> None:
    layout, count, heading = sheet.layout, len(block.lines), sheet.layout.heading(price)
    supplier = layout.roles[price].supplier
    if values[price].per:
        block.default("price_per", values[price].per or (), price)
    if (per := heading.per or stated(sheet, "price_per", supplier)) not in ("", 1):
        block.default("price_per", [per] * count, price)
    if layout.table != "offers":
        return
    written = [values[at].units for at in (price, layout.beside(price, "price_per")) if at is not None]
    general = heading.unit or as_text(stated(sheet, "unit", supplier))
    bases = [basis or general for basis in next(filter(None, written), [""] * count)]
    quantity = layout.beside(price, "demand.quantity")
    if quantity is not None and any(counted := values[quantity].units or [layout.heading(quantity).unit] * count):
        block.default("unit", counted, quantity)
    if heading.per or values[price].per or layout.roles[price].written_as == PER_UNIT:
        units = block.columns.get("unit", [""] * count)
        is_sized = layout.beside(price, "unit_size", "pack_size") is not None
        pairs = zip(bases, map(str, units), strict=True)
        bases = [basis or (_PIECES if _holds_pieces(unit, is_sized) else "") for basis, unit in pairs]
    pack = layout.beside(price, "unit_size", "pack_size")
    is_as_ours = pack is not None and layout.headings[pack] in ("unit_size", "Unit size", "pack_size")
    if any(bases) or (pack is not None and not is_as_ours):
        _settle_units(sheet, block, values, bases, price, None if is_as_ours else pack, known)
    for name in ("min_order", "capacity"):
        if (at := layout.beside(price, name)) is not None and values[at].units and "unit" in block.columns:
            block.columns[name] = list(
                map(_converted, block.columns[name], values[at].units or (), block.columns["unit"])
            )


def _holds_pieces(unit: str, is_sized: bool) -> bool:
    """Where nothing says what a drum holds, a price for each is for each drum."""
    found = read_unit(unit)
    if found.holds is None and not is_sized:
        return False
    return bool(found.package) and found.package not in ("pair", "set", "lump sum") and found.measures in ((), (PIECE,))


def _converted(amount: Raw, written_in: str, unit: Raw) -> Raw:
    found = conversion(written_in, str(unit)) if written_in and unit else None
    return round(amount * found.size, 9) if found and isinstance(amount, float) else amount


def _settle_units(
    sheet: Sheet,
    block: Block,
    values: Mapping[int, Values],
    bases: Sequence[str],
    price: int,
    pack: int | None,
    known: Known,
) -> None:
    columns, blanks = block.columns, [""] * len(block.lines)
    sizes = blanks if pack is None else columns.pop(sheet.layout.roles[pack].column)
    size_units = blanks if pack is None else values[pack].units or blanks
    needs = (known.items.get(str(item).casefold(), Need()) for item in columns["item"])
    in_packages = [not known.has_list or bool(read_unit(need.unit).package) for need in needs]
    lines = map(
        _Line,
        map(str, columns.get("unit", blanks)),
        bases,
        columns.get("price_per", blanks),
        sizes,
        size_units,
        in_packages,
    )
    settled = [_settled(line, sheet.layout.roles[price].written_as) for line in lines]
    for name, cells in zip(("unit", "price_per", "pack_size", "unit_size"), zip(*settled, strict=True), strict=False):
        if name in ("unit", "price_per"):
            columns.pop(name, None)
        if any(cell != "" for cell in cells):
            block.default(name, cells, price if pack is None else pack)


@lru_cache(maxsize=10_000)
def _settled(line: _Line, written_as: str) -> tuple[Raw, Raw, Raw, Raw]:
    """The offer's unit, price per, pack size and unit size."""
    unit, size = line.basis or line.unit, line.size
    if size == "" and line.basis and read_unit(line.unit).holds not in (None, 1):  # priced by the kg, sold by the bag
        return unit, line.per, _converted(1.0, line.unit, unit) if conversion(line.unit, unit) else "", ""
    if read_unit(line.basis).package and read_unit(line.unit).package == read_unit(line.basis).package:
        unit = line.unit if read_unit(line.basis).holds is None else unit
    if not isinstance(size, float):
        return unit, line.per, size, ""
    found, contents = read_unit(unit), f"{plain(size)} {line.size_unit}".strip()
    if found.package and found.holds == size:
        return unit, line.per, "", ""  # the column only repeats what the box holds
    if found.package and found.holds is None and found.package not in ("pair", "set"):
        is_told = line.size_unit or line.is_needed_in_packages
        return (f"{unit} of {contents}", line.per, "", "") if is_told else (unit, line.per, "", size)
    if written_as == PER_PACK and line.size_unit and read_unit(line.size_unit).measures[0] != PIECE:
        return f"pack of {contents}", line.per, "", ""
    size = _converted(size, line.size_unit, unit)
    return unit, line.per or (size if written_as == PER_PACK else ""), size, ""


def settle_currency(sheet: Sheet, block: Block, main: int) -> None:
    """The row's own currency holds, then its amount's sign, its heading's, and the one stated around the table."""
    layout, columns, count = sheet.layout, block.columns, len(block.lines)
    name = layout.roles[main].column
    amounts = columns[name]
    signs = {cell.currency for cell in amounts if type(cell) is Money} if Money in set(map(type, amounts)) else set()
    around = stated_for_each(sheet, "currency", columns.get("supplier", [""] * count))
    headed = layout.heading(main).currency or (next(iter(signs)) if len(signs) == 1 and layout.bidders else "")
    if any(role.written_as == BINDING for role in layout.roles):
        headed = ""
    if not (signs or around or headed):
        return
    rows = list(
        zip(
            columns.get("currency", [""] * count),
            (c.currency if type(c) is Money else "" for c in amounts),
            around or [""] * count,
            strict=True,
        )
    )
    found = {row: _currency(str(row[0]), row[1], headed, str(row[2])) for row in set(rows)}
    columns.pop("currency", None)
    block.default("currency", [found[row] for row in rows], main)
    if signs or headed:
        # An amount that contradicts its row's currency keeps its sign, and is reported.
        clashes = {row for row in found if not may_mean(row[1] or headed or found[row], found[row])}
        columns[name] = [cell.amount if type(cell) is Money else cell for cell in amounts]
        if clashes:
            cells = zip(amounts, columns[name], rows, strict=True)
            columns[name] = [_signed(cell, headed) if row in clashes else bare for cell, bare, row in cells]


def _signed(amount: Raw, currency: str) -> Raw:
    return Money(amount, currency) if type(amount) is float else amount


def _currency(*named: str) -> str:
    """The first that is named. A shared sign such as $ gives way to a later one that it can mean."""
    currency = ""
    for other in filter(None, named):
        currency = other if not currency or may_mean(currency, other) else currency
    return currency
