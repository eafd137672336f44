"""Exchange rates that a sheet of offers states: as "1 USD = 0.92 EUR", or in a column beside each price."""

import re
from collections.abc import Sequence

from supplier_desk import wording
from supplier_desk.importing.extraction.side_tables import source_of
from supplier_desk.importing.layout import OWN
from supplier_desk.importing.recognition.arithmetic import gives
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.currencies import currency_named, settled
from supplier_desk.tables.numbers import readings
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Project

_SIGN = r"[A-Z]{3}|[A-Z]{0,2}[^\w\s=:(),.-]"
_AMOUNT = rf"(?:({_SIGN}) ?(\d[\d.,]*)|(\d[\d.,]*) ?({_SIGN}))"
_EQUATION = re.compile(rf"{_AMOUNT} ?= ?{_AMOUNT}")
_MOST_LINES = 100


def take_stated_rates(sheets: Sequence[Sheet], project: Project) -> None:
    """Only where they are needed, and nothing else gives any."""
    blocks = [block for sheet in sheets for block in sheet.blocks]
    if project["currencies"].rows or project["offers"].rows or any(block.table == "currencies" for block in blocks):
        return
    named = {
        str(code) for block in blocks if block.table == "offers" for code in set(block.columns.get("currency", [""]))
    }
    named = {settled(code, named) for code in named}
    if len(named) < 2:
        return
    for sheet in sheets:
        if sheet.layout.table != "offers":
            continue
        if sheet.body.columns and (_take_equations(sheet, named) or _take_column(sheet)):
            return


def _take_equations(sheet: Sheet, named: set[str]) -> bool:
    indexes = [*range(sheet.layout.heading_row), *sorted(sheet.body.skipped)[:_MOST_LINES]]
    found = [
        (index, own) for index in indexes for own in _EQUATION.finditer(" ".join(filter(None, sheet.grid.texts(index))))
    ]
    equations = [(index, amounts) for index, own in found if len(amounts := _amounts_in(own, named)) == 2]
    if not equations:
        return False
    # Home money stands in every equation. Bare prices are in it, so with those it is one that no price names.
    homes = [code for code in reversed(equations[0][1]) if all(code in amounts for _, amounts in equations)]
    homes = [code for code in homes if "" not in named or code not in named]
    if not homes:
        return False
    rates = {code: amounts[homes[0]] / amount for _, amounts in equations for code, amount in amounts.items()}
    sheet.say(Severity.NOTICE, f"Exchange rates were read here: {_in_words(rates)}.", equations[0][0])
    _add_rates(sheet, rates, equations[0][0], 0)
    return True


def _amounts_in(equation: re.Match[str], named: set[str]) -> dict[str, float]:
    amounts = {}
    for before, first, second, after in (equation.groups()[:4], equation.groups()[4:]):
        values = [value for value in readings((first or second).rstrip(".,")) if value]
        if values and (currency := currency_named(before or after)):
            amounts[settled(currency, named)] = min(values)  # a rate often has three decimals
    return amounts


def _take_column(sheet: Sheet) -> bool:
    """Unless converted prices show which way round the rates are meant, the plan stays provisional."""
    layout = sheet.layout
    columns = [at for at in layout.positions(OWN) if "exchange" in layout.heading(at).concepts]
    if not columns or not layout.positions("currency"):
        return False
    header, position = Header(sheet.grid, layout.heading_row), columns[0]
    rows = zip(sheet.texts("currency"), sheet.body.columns[position], strict=True)
    pairs = {(settled(currency_named(code)), rate) for code, cell in set(rows) if (rate := figure(cell, header.mark))}
    rates = dict(sorted(pairs))
    if len(rates) < len(pairs) or not rates or "" in rates:
        return False
    price, others = layout.positions("price")[0], layout.positions(OWN)
    is_inverse = any(gives(header, at, lambda amount, rate: amount / rate, price, position) for at in others)
    is_direct = any(gives(header, at, lambda amount, rate: amount * rate, price, position) for at in others)
    rates = {code: 1 / rate if is_inverse and not is_direct else rate for code, rate in rates.items()}
    message = f'Exchange rates were read from "{layout.headings[position]}": {_in_words(rates)}.'
    if is_direct != is_inverse:
        sheet.say(Severity.NOTICE, message, layout.heading_row, position)
    else:
        message += " Are they meant that way round? If not, correct them in Currencies."
        sheet.warn(message, layout.heading_row, position, is_open=True)
    _add_rates(sheet, rates, layout.heading_row, position)
    return True


def _in_words(rates: dict[str, float]) -> str:
    home = next((code for code, rate in rates.items() if rate == 1), "in your money")
    return wording.listed(f"1 {code} is {rate:.6g} {home}" for code, rate in rates.items() if code != home)


def _add_rates(sheet: Sheet, rates: dict[str, float], index: int, position: int) -> None:
    source = source_of(sheet, {"currency": position, "rate": position})
    lines = [index + sheet.grid.first_line] * len(rates)
    values = [round(rate, 10) for rate in rates.values()]
    sheet.blocks.append(Block("currencies", source, lines, {"currency": list(rates), "rate": list(values)}))
