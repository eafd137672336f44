"""What a sheet's other columns say against the way in which its prices and quantities were read."""

import re
from collections.abc import Mapping

from supplier_desk.importing.headings import PIECES, read_heading
from supplier_desk.importing.layout import NOT_READ, OWN
from supplier_desk.importing.recognition.across import is_bidder
from supplier_desk.importing.sheets import Sheet
from supplier_desk.importing.values import Values
from supplier_desk.languages import words
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.numbers import Money, readings, split_currency
from supplier_desk.tables.problems import Severity

_ROUNDING = 0.02


def cross_check(sheet: Sheet, values: Mapping[int, Values]) -> None:
    if sheet.layout.table in ("demand", "offers"):
        _units(sheet, values)
    if sheet.layout.table == "offers":
        _totals(sheet, values)
        _price_basis(sheet, values)
    if not sheet.layout.is_standard:
        _columns_without_effect(sheet)


def _unit(cell: Raw) -> str:
    text = words(as_text(cell))
    return "piece" if re.fullmatch(f"{PIECES}|stuck|nos?|pce", text) else text.removesuffix("s")


def _units(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout = sheet.layout
    for item, unit in zip(layout.positions("item"), layout.positions("items.unit"), strict=False):
        pairs = list(zip(values[item].cells, values[unit].cells, strict=True))
        first: dict[str, Raw] = {}
        for name, text in dict.fromkeys(pairs):
            if (
                name != ""
                and text != ""
                and _unit(other := first.setdefault(str(name).casefold(), text)) != _unit(text)
            ):
                message = f'"{name}" is counted in {text} here, and in {other} above. Units are not converted: use one.'
                severity = Severity.ERROR if layout.table == "demand" else Severity.WARNING
                sheet.say(severity, message, sheet.body.indexes[pairs.index((name, text))], unit)


def _amounts(cell: Raw) -> list[float]:
    if isinstance(cell, str):
        return [value for value in readings(split_currency(cell)[0]) if value is not None]
    return [cell.amount if isinstance(cell, Money) else float(cell)]


def _totals(sheet: Sheet, values: Mapping[int, Values]) -> None:
    """A line total that is not price times quantity shows a lump sum, a price per hundred, or a slip."""
    layout = sheet.layout
    prices, quantities = layout.positions("price"), layout.positions("demand.quantity")
    if not quantities or layout.positions("price_per") or layout.per:
        return
    for at, following in zip(prices, [*prices[1:], len(layout.roles)], strict=True):
        totals = [
            position
            for position in range(at + 1, following)
            if read_heading(layout.headings[position].rpartition(": ")[2]).meaning == "value"
            and layout.headings[position].rpartition(": ")[0] == layout.headings[at].rpartition(": ")[0]
            and (": " in layout.headings[at] or len(prices) == 1)
        ]
        if not totals or values[at].per or read_heading(layout.headings[at]).per:
            continue
        odd, column = [], sheet.grid.columns[totals[0]]
        for index, price, quantity in zip(
            sheet.body.indexes, values[at].cells, values[quantities[0]].cells, strict=True
        ):
            if isinstance(quantity, float) and any(stated := _amounts(column[index])):
                due = quantity * next(iter(_amounts(price)), 0.0)
                if all(abs(due - total) > _ROUNDING * abs(total) + 0.01 for total in stated):
                    odd.append(index)
        if odd:
            message = (
                f'"{layout.headings[totals[0]]}" is not the price times the quantity in {sheet.lines(odd)}. '
                "Only the unit price counts, and without one there is no offer. Check both."
            )
            sheet.say(Severity.WARNING, message, odd[0], at)


def _price_basis(sheet: Sheet, values: Mapping[int, Values]) -> None:
    layout = sheet.layout
    units = {_unit(cell) for at in layout.positions("items.unit") for cell in set(values[at].cells)} - {""}
    named = {_unit(word) for at in layout.positions("demand.quantity") for word in words(layout.headings[at]).split()}
    for position in layout.positions("price"):
        basis = read_heading(layout.headings[position]).basis
        if basis and units != {_unit(basis)} and _unit(basis) not in named and not layout.positions("price_per"):
            message = f"These prices are per {basis}, so demand must count in the same unit. If not, fill in Price per."
            sheet.say(Severity.WARNING, message, layout.heading_row, position)


def _is_an_estimate(sheet: Sheet, position: int) -> bool:
    above = (sheet.grid.texts(index)[position] for index in range(sheet.layout.heading_row))
    return any(not is_bidder(text) for text in (sheet.grid.sheet, *above) if any(map(str.isalpha, text)))


def _columns_without_effect(sheet: Sheet) -> None:
    layout = sheet.layout
    for position, (text, role) in enumerate(zip(layout.headings, layout.roles, strict=True)):
        if role.column == NOT_READ or position in sheet.correction.roles:
            continue
        meaning, message = read_heading(text).meaning, ""
        if (layout.table, role.column, meaning) == ("offers", OWN, "discount"):
            message = f'"{text}" was not taken off the prices. Give net prices if it applies.'
        elif (layout.table, role.column, meaning) == ("demand", OWN, "price") and not _is_an_estimate(sheet, position):
            message = f'"{text}" was not read as offers, as no supplier is named. If this is a quote, say whose.'
        elif role.column == "freight" and not re.search(rf"\b({PIECES}|per|pro|par|por|stuck)\b", words(text)):
            message = f'"{text}" was read as the freight for one unit. If it is for an order, make it a Fixed cost.'
        if message and any(any(_amounts(cell)) for cell in set(sheet.body.columns[position])):
            sheet.say(Severity.WARNING, message, layout.heading_row, position)
