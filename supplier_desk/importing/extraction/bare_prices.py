"""Sheets whose prices name no currency, beside others that all name the same one."""

from collections.abc import Sequence

from supplier_desk.importing.layout import HOME_MONEY, Answer
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.currencies import SHARED_SIGNS
from supplier_desk.tables.project import Project


def settle_bare_prices(sheets: Sequence[Sheet], project: Project) -> None:
    """Where there are exchange rates, a bare price is in home money. Otherwise the user is asked."""
    quotes = [sheet for sheet in sheets if any(block.table == "offers" and block.lines for block in sheet.blocks)]
    bare = [sheet for sheet in quotes if _is_bare(sheet)]
    common = _common_currency([sheet for sheet in quotes if not _is_bare(sheet)], sheets, project) if bare else ""
    for sheet in bare:
        currency = sheet.correction.currency or common
        if currency in ("", HOME_MONEY):
            continue
        for block in _priced_blocks(sheet):
            block.default("currency", [currency] * len(block.lines), block.source.positions.get("price", 0))
        if not sheet.correction.currency:
            sheet.layout = sheet.layout.asking(
                f"These prices name no currency, and the other quotes are in {common}. What are they in?",
                sheet.layout.positions("price")[0],
                Answer(f"{common} too", {}, currency=common),
                Answer("Our own currency, which is another", {}, currency=HOME_MONEY),
            )


def _is_bare(sheet: Sheet) -> bool:
    return not sheet.layout.is_standard and _currencies(sheet) == {""}


def _priced_blocks(sheet: Sheet) -> list[Block]:
    return [block for block in sheet.blocks if block.table in ("offers", "suppliers")]


def _currencies(sheet: Sheet) -> set[str]:
    offers = [block for block in sheet.blocks if block.table == "offers"]
    return {str(code) for block in offers for code in set(block.columns.get("currency", [""]))}


def _common_currency(quotes: Sequence[Sheet], sheets: Sequence[Sheet], project: Project) -> str:
    """Of all these quotes and the project's, unless rates or a list of suppliers have a say."""
    blocks = [block for sheet in sheets for block in sheet.blocks if not block.is_beside_offers]
    if project["currencies"].rows or "currency" in project["suppliers"].filled_columns():
        return ""
    if any(block.table in ("currencies", "suppliers") and "currency" in block.columns for block in blocks):
        return ""
    named = {str(row.cells.get("currency", "")) for row in project["offers"].rows}.union(*map(_currencies, quotes))
    named -= {sign for sign, codes in SHARED_SIGNS.items() if not named.isdisjoint(codes)}
    return named.pop() if len(named) == 1 else ""
