"""What a sheet's prices, discounts and freight are for, where their headings leave that open."""

from collections import defaultdict
from dataclasses import replace
from math import inf, log

from supplier_desk import wording
from supplier_desk.importing.grid import Percent
from supplier_desk.importing.layout import (
    BINDING,
    IGNORED,
    LINE_TOTAL,
    OFF_EACH,
    OFF_THE_LINE,
    OWN,
    PER_PACK,
    PER_UNIT,
    PERCENT,
    Answer,
    Layout,
    Role,
)
from supplier_desk.importing.recognition.arithmetic import (
    discount_kind,
    gives,
    ignores_the_discount,
    is_close,
    multiplies,
)
from supplier_desk.importing.recognition.claims import is_standard_heading
from supplier_desk.importing.recognition.conditions import with_conditions
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.ledgers import with_ledger_columns
from supplier_desk.importing.recognition.surcharges import with_surcharges
from supplier_desk.importing.recognition.totals import with_added_up_prices
from supplier_desk.languages import words
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.currencies import currency_named, may_mean
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.units import read_unit

_CLEARLY_CLOSER = log(1.5)


def with_figures_settled(header: Header, layout: Layout) -> Layout:
    if layout.table == "history" and not layout.is_our_table:
        layout = with_ledger_columns(header, layout)
    if layout.table == "history" and layout.positions("value"):
        layout = _without_surcharges(header, layout)
    for position in layout.positions("discount"):
        if any(header.figures(position)) and (price := _price_beside(layout, position)) is not None:
            layout = _discount(header, layout, position, price)
    layout = _currency(header, layout)
    if layout.table == "history":
        return _without_order_totals(header, layout)
    layout = with_added_up_prices(header, layout)
    for position in layout.positions("freight"):
        if any(header.figures(position)) and (price := _price_beside(layout, position)) is not None:
            layout = _freight(header, layout, position, price)
    for position in layout.positions("pack_size", "unit_size"):
        if (price := _price_beside(layout, position)) is not None:
            layout = _pack(header, layout, position, price)
    return layout if layout.is_our_table else with_surcharges(header, with_conditions(header, layout))


def _without_surcharges(header: Header, layout: Layout) -> Layout:
    """A ledger may book them as negative discounts. Its values say what was spent."""
    for position in layout.positions("discount"):
        cells = header.grid.columns[position][header.row + 1 :]
        if any(cell < 0 if isinstance(cell, float) else str(cell)[:1] == "-" and len(str(cell)) > 1 for cell in cells):
            layout = layout.with_roles({position: Role(OWN)})
    return layout


def _currency(header: Header, layout: Layout) -> Layout:
    """Under "Price (EUR)", a column of other currencies more likely tells what the supplier bills in."""
    position = next(iter(layout.positions("currency")), None)
    amount = None if position is None else layout.beside(position, "price", "value")
    if position is None or amount is None or not (headed := layout.heading(amount).currency):
        return layout
    codes = filter(None, (currency_named(as_text(cell)) for cell in header.sample(position)))
    other = next((code for code in codes if not (may_mean(headed, code) or may_mean(code, headed))), "")
    if not other:
        return layout
    return layout.asking(
        f'Is all of "{layout.headings[amount]}" in {headed}, also where "{layout.headings[position]}" says {other}?',
        position,
        Answer(f"All in {headed}", {position: Role(OWN)}),
        Answer("In each row's currency", {position: layout.roles[position]._replace(written_as=BINDING)}),
    )


def _price_beside(layout: Layout, position: int) -> int | None:
    return next(iter(_prices_beside(layout, position)), None)


def _prices_beside(layout: Layout, position: int) -> list[int]:
    return [at for at in layout.positions("price") if layout.roles[position].group.covers(layout.roles[at].group)]


def _sum_of(layout: Layout, price: int) -> tuple[int, int] | None:
    """The quantity and the total that go with a price."""
    quantity, total = layout.beside(price, "demand.quantity", "quantity"), layout.beside(price, LINE_TOTAL, "value")
    return None if quantity is None or total is None else (quantity, total)


def _discount(header: Header, layout: Layout, position: int, price: int) -> Layout:
    role, heading, text = layout.roles[position], layout.heading(position), layout.headings[position]
    unused = IGNORED if role.supplier else Role(OWN)
    found = _sum_of(layout, price)
    if found and (kind := discount_kind(header, found[0], price, position, [found[1]])):
        return layout.with_roles({position: role._replace(written_as=kind)})
    is_off_already = found and ignores_the_discount(header, found[0], price, position, found[1])
    cells, top = header.sample(position), max(abs(value or 0) for value in header.figures(position))
    is_rate = heading.is_percent or any(isinstance(cell, Percent) or "%" in str(cell) for cell in cells)
    is_amount = (
        header.holds_money(position)
        or bool(heading.currency)
        or bool({"total", "unit"} & heading.concepts)
        or top > 100
    )
    if is_amount and not is_rate:
        is_large = any(
            (off or 0) >= (each or inf)
            for off, each in zip(header.figures(position), header.figures(price), strict=True)
        )
        role = role._replace(
            written_as=OFF_THE_LINE if is_large or (found and "unit" not in heading.concepts) else OFF_EACH
        )
    elif not is_rate and top >= 1:
        role = role._replace(written_as=PERCENT)
    is_net = "net" in layout.heading(price).concepts
    if is_off_already and is_net:
        return layout.with_roles({position: unused})
    if is_off_already or is_net:
        question = f'Is "{text}" already taken off "{layout.headings[price]}"?'
        return layout.asking(
            question,
            position,
            Answer("Already taken off", {position: unused}),
            Answer("Still to come off", {position: role}),
        )
    if role.written_as == PERCENT and not any((value or 0) < top for value in header.figures(price) if value):
        return layout.asking(
            f'Is {header.example(position)} under "{text}" a percentage, or an amount off the price?',
            position,
            Answer("A percentage", {position: role}),
            Answer("An amount", {position: role._replace(written_as=OFF_EACH)}),
        )
    return layout.with_roles({position: role})


def _freight(header: Header, layout: Layout, position: int, price: int) -> Layout:
    role, heading, text = layout.roles[position], layout.heading(position), layout.headings[position]
    if heading.per or heading.unit or "unit" in heading.concepts:
        return layout
    each = Answer("For each unit", {position: role})
    line = Answer("For the line", {position: role._replace(column="fixed_cost")})
    order = Answer("For the whole order", {position: role._replace(column="suppliers.order_cost")})
    if found := _sum_of(layout, price):
        if gives(header, found[1], lambda count, one, more: count * (one + more), found[0], price, position):
            return layout
        if gives(header, found[1], lambda count, one, more: count * one + more, found[0], price, position):
            return layout.with_roles(line.roles)
    rows = [(a, b) for a, b in zip(header.figures(position), header.figures(price), strict=True) if a and b]
    is_large = any(freight > cost for freight, cost in rows)
    if not is_large and layout.is_standard and is_standard_heading(TABLES["offers"], text):
        return layout
    supplier = layout.beside(price, "supplier")
    names = [""] * len(header.rows) if supplier is None else header.cells(supplier)
    pairs = {(name, value) for name, value in zip(names, header.figures(position), strict=True) if value}
    is_one_each = len(pairs) == len({name for name, _ in pairs})
    if not is_large:
        answers = [each, line, order]
    elif is_one_each:
        answers = [order, line, each]
    else:
        answers = [line, order, each]
    question = (
        f'Is {header.example(position)} under "{text}" the freight for each unit, for the line, or for the order?'
    )
    return layout.asking(question, position, *answers)


def _pack(header: Header, layout: Layout, position: int, price: int) -> Layout:
    """Is the price for one unit, or for the pack? Where the rows name their units, those tell."""
    heading, prices = layout.heading(price), _prices_beside(layout, position)
    each, pack = (
        {at: layout.roles[at]._replace(written_as=kind) for at in prices if not layout.roles[at].written_as}
        for kind in (PER_UNIT, PER_PACK)
    )
    sizes = [
        value or read_unit(as_text(cell)).holds
        for value, cell in zip(header.figures(position), header.cells(position), strict=True)
    ]
    if _are_packs_counted(header, layout, price, sizes):
        return layout.with_roles({position: IGNORED if layout.roles[position].supplier else Role(OWN)})
    if "pack" in heading.concepts or read_unit(heading.unit).package:
        return layout.with_roles(pack)
    unit = layout.beside(price, "unit")
    units = [read_unit(as_text(cell)) for cell in header.sample(unit)] if unit is not None else []
    if (
        not each
        or heading.per
        or heading.unit
        or layout.positions("price_per")
        or not any((size or 1) != 1 for size in sizes)
    ):
        return layout.with_roles(each if heading.per or heading.unit else {})
    if units or words(layout.headings[position]) == "unit size":
        return layout
    if found := _sum_of(layout, price):
        if gives(header, found[1], lambda count, one, size: count * one / size, found[0], price, position):
            return layout.with_roles(pack)
        if multiplies(header, found[0], price, found[1]):
            return layout.with_roles(each)
    apart_each, apart_pack = (_spread(header, layout, price, divisors) for divisors in ([1.0] * len(sizes), sizes))
    is_ours = layout.is_standard and layout.roles[position].column == "pack_size"
    is_by_pack = apart_pack + _CLEARLY_CLOSER < apart_each
    if not is_by_pack and (is_ours or "unit" in heading.concepts or apart_each + _CLEARLY_CLOSER < apart_pack):
        return layout.with_roles(each)
    row = next(at for at, size in enumerate(sizes) if (size or 1) != 1)
    item, size = layout.beside(price, "items.description", "item"), wording.number(sizes[row] or 0)
    what = "one" if item is None else f'one "{as_text(header.cells(item)[row])}"'
    answers = [Answer("The price of one", each), Answer(f"The price of a pack of {size}", pack)]
    question = f"Is {as_text(header.cells(price)[row])} the price of {what}, or of a pack of {size}?"
    return layout.asking(question, price, *(answers[::-1] if is_by_pack else answers))


def _are_packs_counted(header: Header, layout: Layout, price: int, sizes: list[float | None]) -> bool:
    """A bill for 12 at a pack size of 960 is for twelve packs. The size then only describes them."""
    found = _sum_of(layout, price)
    if not found or header.known.has_list or not multiplies(header, found[0], price, found[1]):
        return False
    pairs = [(count, size) for count, size in zip(header.figures(found[0]), sizes, strict=True) if count and size]
    return 2 * sum(count < size for count, size in pairs) > len(pairs)


def _spread(header: Header, layout: Layout, price: int, sizes: list[float | None] | list[float]) -> float:
    """How far the prices for one item lie apart, on average, once divided by these sizes."""
    item, by_item = layout.beside(price, "item"), defaultdict(list)
    for name, value, size in zip(header.cells(item or 0), header.figures(price), sizes, strict=True):
        if value and value > 0:
            by_item[name].append(log(value / abs(size or 1)))
    spreads = [max(values) - min(values) for values in by_item.values() if len(values) > 1]
    return sum(spreads) / len(spreads) if spreads else 0.0


def _without_order_totals(header: Header, layout: Layout) -> Layout:
    """A value that each line of an order repeats is the order's. Beside prices, it is not needed."""
    positions = [layout.positions(name)[:1] for name in ("order", "value", "quantity", "price")]
    if not all(positions):
        return layout
    (order,), (value,), (quantity,), (price,) = positions
    lines, current = defaultdict(list), next(iter(header.cells(order)), "")
    for name, total, count, each in zip(
        header.cells(order), *map(header.figures, (value, quantity, price)), strict=True
    ):
        current = name or current
        if count and each:
            lines[current].append((total, count * each))
    several = [own for own in lines.values() if len({amount for _, amount in own}) > 1]
    stated = [({total for total, _ in own} - {None}, own) for own in several]
    repeating = [own for totals, own in stated if len(totals) == 1 and not is_close(own[0][1], own[0][0] or 0.0)]
    if not several or len(repeating) < 0.9 * len(several):
        return layout
    message = f'"{layout.headings[value]}" repeats the total of each order, so the lines count by quantity and price.'
    notice = header.grid.problem(Severity.NOTICE, message, header.row, value)
    return replace(layout.with_roles({value: Role(OWN)}), doubts=(*layout.doubts, notice))
