"""Why a sheet is not read beside the others of its file: it repeats them, analyses them, or is somebody's workings."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from supplier_desk.importing.extraction.naming import DESCRIPTIONS, suppliers_in
from supplier_desk.importing.layout import FOR_THE_LINE, LINE_TOTAL, MAIN_TABLES, NOT_READ, OWN
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says
from supplier_desk.importing.recognition.beside_bids import analyses_the_bids_of, gives_way_to
from supplier_desk.importing.recognition.beside_orders import (
    adds_no_orders,
    bills_the_orders_of,
    is_named_for_no_purchases,
)
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.sender import name_in_title
from supplier_desk.importing.recognition.sense import sense
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import any_of, folded, spellings, words
from supplier_desk.tables.problems import errors
from supplier_desk.tables.schema import table_called

_LETTERHEAD = 5
"""Rows."""


class Reason(NamedTuple):
    text: str
    """It completes "This was not read, as"."""
    is_harmless: bool = False
    """Whether the other sheets say all that it does."""
    is_open: bool = False
    """Whether it could as well hold the prices, which keeps the plan provisional."""


def reason_to_set_aside(sheet: Sheet, earlier: Sequence[Sheet], later: Sequence[Sheet]) -> Reason | None:
    others = [*earlier, *later]
    if sheet.layout.table == NOT_READ:
        return Reason("no table was recognised in it")
    if table_called(sheet.grid.title) or not others:
        return None
    if text := _repeats(sheet, others, earlier):
        return Reason(text, is_harmless=True)
    if text := _reason_in_the_names(sheet, others):
        return Reason(text)
    if _is_named_as_workings(sheet) and any(_is_a_quote(o) and not _is_named_as_workings(o) for o in others):
        return Reason("its name says that it is a template, or somebody's workings", is_open=True)
    for number, other in enumerate(others):
        if reason := _beside(sheet, other, is_later=number < len(earlier)):
            return reason
    text = _reason_in_the_rows(sheet, others, earlier)
    return Reason(text) if text else None


def _reason_in_the_names(sheet: Sheet, others: Sequence[Sheet]) -> str:
    alike = [other for other in others if other.layout.table == sheet.layout.table]
    if any(other.layout.is_standard for other in alike) and not sheet.layout.supplier:
        return f"another sheet is named for {sheet.layout.description}"
    if _is_outdated(sheet) and not all(map(_is_outdated, alike)):
        return "its name says that it is out of date"
    return "its name says that it holds no purchases" if is_named_for_no_purchases(sheet) else ""


def _is_named_as_workings(sheet: Sheet) -> bool:
    return _is_a_quote(sheet) and words(sheet.grid.sheet) in spellings("words", "workings")


def _is_a_quote(sheet: Sheet) -> bool:
    return sheet.layout.table == "offers"


def _beside(sheet: Sheet, other: Sheet, is_later: bool) -> Reason | None:
    title = other.grid.title
    if bills_the_orders_of(sheet, other, is_later):
        return Reason(f"its orders are those of {title}")
    if analyses_the_bids_of(sheet, other):
        return Reason(f"it only scores or adds up the bids of {title}", is_harmless=True)
    if gives_way_to(sheet, other, is_later) and not _is_outdated(other):
        return Reason(f"{title} has other figures for the same bids, and those count", is_open=True)
    return None


def _reason_in_the_rows(sheet: Sheet, others: Sequence[Sheet], earlier: Sequence[Sheet]) -> str:
    layout = sheet.layout
    if layout.is_by_figures and not _is_needed(sheet, others):
        return "its headings are unusual, and other sheets hold the data"
    if layout.is_supplier_guessed and _is_beside_the_point(sheet, others):
        return "it names no supplier, and another sheet holds the quote"
    if _is_scattered(sheet) and any(o.layout.is_one_quote and not o.layout.is_supplier_guessed for o in others):
        return "it is no plain list, and another sheet holds the quote"
    if layout.table == "demand" and _follows_a_bill(sheet, earlier):
        return "the quote before it has its own quantities"
    if not _is_sound(sheet) and any(_is_sound(o) and o.layout.table in MAIN_TABLES for o in others):
        return f"its rows make no sense as {layout.description}"
    return ""


def _is_sound(sheet: Sheet) -> bool:
    if errors(sheet.problems):
        return False
    found = sense(Header(sheet.grid, sheet.layout.heading_row), sheet.layout)
    return found.is_sound if sheet.layout.table in MAIN_TABLES else found.good > 0 and not found.bad


def _is_outdated(sheet: Sheet) -> bool:
    """ "Quotes (old)" is, and "Old Dominion Supply" is not."""
    name = words(sheet.grid.sheet)
    is_said = re.search(rf"(^| ){any_of('words', 'outdated')}$", name) or (
        says(name, "outdated") and says(name, "quote", "needs") and not is_company(name)
    )
    return bool(is_said) and sheet.layout.table in ("offers", "demand")


def _is_needed(sheet: Sheet, others: Sequence[Sheet]) -> bool:
    """Whether a sheet that was only guessed at gives what no plainly headed one does."""
    plain = [other.layout for other in others if not other.layout.is_by_figures and _is_sound(other)]
    tables = {layout.table for layout in plain} | {"demand" for layout in plain if layout.positions("demand.quantity")}
    return not tables & {sheet.layout.table, "history"}


def _is_beside_the_point(sheet: Sheet, others: Sequence[Sheet]) -> bool:
    """Such as a costing or a room list behind a quote. Another supplier's sheet has a name, and the same items."""
    quotes = [other for other in others if other.layout.table == "offers" and not other.layout.is_supplier_guessed]
    if not any(map(_is_sound, quotes)):
        return False
    has_name = bool(sheet.layout.bidders or name_in_title(sheet.grid.sheet))
    is_related = any(
        set(_wordings(sheet)) & set(_wordings(quote)) or set(sheet.texts("item")) & set(quote.texts("item"))
        for quote in quotes
    )
    return not has_name or not (is_related or is_company(sheet.layout.supplier))


def _follows_a_bill(sheet: Sheet, earlier: Sequence[Sheet]) -> bool:
    """Behind a supplier's letterhead stand its own workings, and not the buyer's needs."""
    if not earlier or says(sheet.grid.title, "needs"):
        return False
    first = earlier[0].layout
    is_a_bill = first.is_one_quote and bool(first.positions("demand.quantity") and first.positions(LINE_TOTAL))
    return (
        is_a_bill
        and has_legal_form(first.supplier)
        and not first.is_supplier_guessed
        and first.heading_row > _LETTERHEAD
    )


def _is_scattered(sheet: Sheet) -> bool:
    """Whether a would-be list of needs or items is a few rows among workings."""
    if sheet.layout.table not in ("demand", "items"):
        return False
    is_unheaded = any(not sheet.layout.headings[at] for at in sheet.layout.positions(OWN))
    return is_unheaded or sheet.grid.first_line > 1 or len(sheet.body.skipped) > len(sheet.body.indexes)


def _repeats(sheet: Sheet, others: Sequence[Sheet], earlier: Sequence[Sheet]) -> str:
    """Why the sheet only says again what others say, or ''."""
    layout = sheet.layout
    tabs = [other for other in others if other.layout.bidders and other.layout.positions("demand.quantity")]
    if layout.is_one_quote and any(_is_the_estimate_of(tab, sheet) for tab in tabs):
        return "the tabulation has the same prices as its estimate"
    if tabs and (layout.table == "demand" or layout.is_supplier_guessed):
        own, tabulated = set(_wordings(sheet)), {text for tab in tabs for text in _wordings(tab)}
        is_form = any(layout.heading(at).meaning == "price" for at in range(len(layout.headings)))
        has_estimate = bool(layout.positions("items.estimated_price")) and len(tabs) > 1 and own >= tabulated
        if 2 * len(own & tabulated) >= len(own) and not has_estimate:
            if layout.table == "demand" and is_form:
                return "it is a form for the items of the tabulation"
            if layout.table == "offers" and any(_has_the_prices_of(tab, sheet) for tab in tabs):
                return "the tabulation has the same prices"
    if len(layout.items_across) == 1 and any(_sums_up(sheet, tab) for tab in tabs):
        return "it only sums up the bids of the tabulation"
    if layout.table == "history" and adds_no_orders(sheet, others):
        return "another sheet has the order lines"
    for other in earlier:
        if other.layout.table != layout.table or layout.table not in ("offers", "history"):
            continue
        could_be = 1 < len(sheet.body.indexes) <= len(other.body.indexes) and suppliers_in(sheet) <= suppliers_in(other)
        if could_be and not _lines(sheet) - _lines(other):
            return f"its lines are those of {other.grid.title}"
        if could_be and _is_a_translation(sheet, other):
            return f"its quantities and prices are those of {other.grid.title}"
        is_turned = bool(layout.bidders) != bool(other.layout.bidders) and len(suppliers_in(sheet)) > 1
        if is_turned and (bids := _bids(sheet)) and bids == _bids(other):
            return f"its prices are those of {other.grid.title}"
    return ""


def _is_a_translation(sheet: Sheet, other: Sheet) -> bool:
    are_bills = all(one.layout.is_one_quote and one.layout.positions("demand.quantity") for one in (sheet, other))
    has_its_figures = all(sheet.texts(name) == other.texts(name) for name in ("demand.quantity", "price"))
    return are_bills and has_its_figures and sheet.layout.headings != other.layout.headings


def _sums_up(sheet: Sheet, tab: Sheet) -> bool:
    names = suppliers_in(sheet) | {name.casefold() for name in sheet.texts("suppliers.name")}
    is_of_totals = all(sheet.layout.roles[at].written_as == FOR_THE_LINE for at in sheet.layout.positions("price"))
    return is_of_totals and len(names & suppliers_in(tab)) > 1


def _wordings(sheet: Sheet) -> list[str]:
    return [folded(text)[:25] for text in sheet.texts(*DESCRIPTIONS, "item")]


def _lines(sheet: Sheet) -> Counter[tuple[object, ...]]:
    names = ("supplier", "order", "order_date", "item", "period", "quantity", "demand.quantity", "value")
    prices = [sheet.body.columns[at] for at in sheet.layout.positions("price") if sheet.body.columns]
    return Counter(zip(*map(sheet.texts, names), *prices, strict=True))


def _bids(sheet: Sheet) -> Counter[tuple[str, float]]:
    layout, listed = sheet.layout, sheet.texts("supplier")
    return Counter(
        ((layout.roles[at].supplier or name).casefold(), price)
        for at in (layout.positions("price") if sheet.body.columns else ())
        for name, cell in zip(listed, sheet.body.columns[at], strict=True)
        if (price := figure(cell))
    )


def _is_the_estimate_of(tab: Sheet, sheet: Sheet) -> bool:
    prices, estimates = (
        list(map(figure, texts)) for texts in (sheet.texts("price"), tab.texts("items.estimated_price"))
    )
    return any(prices) and prices == estimates and suppliers_in(sheet).isdisjoint(suppliers_in(tab))


def _has_the_prices_of(tab: Sheet, sheet: Sheet) -> bool:
    prices = Counter(filter(None, map(figure, sheet.texts("price"))))
    columns = (Counter(figure(column[index]) or 0.0 for index in tab.body.indexes) for column in tab.grid.columns)
    return any((prices & column).total() >= 0.8 * prices.total() for column in columns)
