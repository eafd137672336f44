"""Suppliers that a list marks as blocked. Their offers, on any sheet, are kept and switched off."""

from collections.abc import Sequence
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.importing.layout import VERDICT
from supplier_desk.importing.recognition.conditions import bars_a_supplier
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Severity


def switch_off_barred_suppliers(sheets: Sequence[Sheet]) -> None:
    offers = [block for sheet in sheets for block in sheet.blocks if block.table == "offers"]
    for sheet in sheets:
        if sheet.layout.table != "suppliers" or not sheet.body.columns:
            continue
        barred = _barred_in(sheet)
        if names := sorted({name for block in offers for name in _switch_off(block, barred)}):
            message = f'The offers of {wording.listed(names)} are switched off. To count one, set "Active" in Offers.'
            sheet.say(Severity.NOTICE, message, sheet.layout.heading_row, sheet.layout.positions(VERDICT)[0])
        elif barred and sheet.layout.questions:
            sheet.layout = replace(sheet.layout, questions=())  # none of them has an offer here


def _barred_in(sheet: Sheet) -> set[str]:
    barred = set()
    for position in sheet.layout.positions(VERDICT):
        is_yes_a_bar = sheet.layout.roles[position].is_complement
        for cell, *names in zip(sheet.body.columns[position], *map(sheet.texts, ("supplier", "name")), strict=True):
            if bars_a_supplier(as_text(cell), is_yes_a_bar):
                barred |= {name.casefold() for name in names if name}
    return barred


def _switch_off(block: Block, barred: set[str]) -> set[str]:
    """Returns the names that it met."""
    suppliers = block.columns.get("supplier", [])
    names = {as_text(cell) for cell in set(suppliers) if as_text(cell).casefold() in barred} if barred else set()
    if names:
        rows = {row for row, name in enumerate(suppliers) if as_text(name) in names}
        block.overwrite("active", rows, False, block.source.positions["supplier"])
    return names
