"""Which sheets of one file count. A side sheet, a working copy or a blank bid form never blocks the rest."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from supplier_desk.importing.extraction.naming import DESCRIPTIONS, suppliers_in
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import FOR_THE_LINE, LINE_TOTAL, MAIN_TABLES, NOT_READ, OWN, Correction, Layout
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says
from supplier_desk.importing.recognition import recognise
from supplier_desk.importing.recognition.beside_bids import analyses_the_bids_of
from supplier_desk.importing.recognition.beside_orders import adds_no_orders, bills_the_orders_of
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.chapters import with_the_covers_supplier
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.sender import name_in_title
from supplier_desk.importing.recognition.sense import sense
from supplier_desk.importing.sheets import Sheet, open_sheet
from supplier_desk.languages import any_of, folded, words
from supplier_desk.tables.problems import Problem, Severity, errors
from supplier_desk.tables.schema import table_called

_LETTERHEAD = 5
"""Rows."""
_NO_TABLE = (
    "No table was found in this file. It needs headings such as Item, Supplier, Price and Quantity; "
    "the blank template shows them all."
)


class Book:
    def __init__(self, grids: Sequence[Grid], corrections: Mapping[Grid, Correction], is_named: bool) -> None:
        """`is_named`: the user chose this very file, so it must hold a table."""
        self._grids, self._is_named = grids, is_named
        self._corrections = [corrections.get(grid, Correction()) for grid in grids]
        titled = [bool(table_called(grid.title)) for grid in grids]
        self._is_ours = any(titled) and not titled[0] and _first_text(grids[0]).startswith("Supplier Desk")
        # A report's own pages and the template's guide come before the tables.
        self._pages = titled.index(True) if self._is_ours else 0
        self._opened: dict[int, Sheet] = {}
        self.sheets: list[Sheet] = []

    def recognise(self, known: Known) -> None:
        """Again, once more is known. A sheet whose reading cannot depend on that stays as it is."""
        for number, (grid, correction) in enumerate(zip(self._grids, self._corrections, strict=True)):
            before = self._opened.get(number)
            if (
                before
                and before.layout.table in ("demand", "history", "items", "currencies")
                and not before.layout.questions
            ):
                continue
            is_page = number < self._pages and not correction.table
            is_our_table = self._is_ours and bool(table_called(grid.title))
            layout = Layout(NOT_READ) if is_page else recognise(grid, correction, known, is_our_table)
            if not before or before.layout != layout:
                self._opened[number] = open_sheet(grid, layout, correction)
        self.sheets = with_the_covers_supplier([self._as_it_counts(*entry) for entry in self._opened.items()])
        if self._is_named and all(s.layout.table == NOT_READ and not s.correction.table for s in self.sheets):
            for sheet in self.sheets:
                sheet.problems = [Problem(Severity.ERROR, _NO_TABLE, file=sheet.grid.file)]

    def _as_it_counts(self, number: int, sheet: Sheet) -> Sheet:
        if sheet.correction.table or number < self._pages:
            return sheet
        others = [other for other in self._opened.values() if other is not sheet and other.body.indexes]
        earlier = [other for at, other in self._opened.items() if at < number and other.body.indexes]
        severity, reason = Severity.WARNING, ""
        if sheet.layout.table == NOT_READ:
            reason = "no table was recognised in it"
        elif table_called(sheet.grid.title) or not others:
            return sheet
        elif reason := _repeats(sheet, others, earlier):
            severity = Severity.NOTICE
        elif (
            any(o.layout.is_standard and o.layout.table == sheet.layout.table for o in others)
            and not sheet.layout.supplier
        ):
            reason = f"another sheet is named for {sheet.layout.description}"
        elif orders := [o for o in others if bills_the_orders_of(sheet, o, any(o is own for own in earlier))]:
            reason = f"its orders are those of {orders[0].grid.title}"
        elif tab := next((o for o in others if analyses_the_bids_of(sheet, o)), None):
            severity, reason = Severity.NOTICE, f"it only scores or adds up the bids of {tab.grid.title}"
        elif _is_outdated(sheet) and any(o.layout.table == sheet.layout.table and not _is_outdated(o) for o in others):
            reason = "its name says that it is out of date"
        elif sheet.layout.is_by_figures and not _is_needed(sheet, others):
            reason = "its headings are unusual, and other sheets hold the data"
        elif sheet.layout.is_supplier_guessed and _is_beside_the_point(sheet, others):
            reason = "it names no supplier, and another sheet holds the quote"
        elif _is_scattered(sheet) and any(o.layout.is_one_quote and not o.layout.is_supplier_guessed for o in others):
            reason = "it is no plain list, and another sheet holds the quote"
        elif sheet.layout.table == "demand" and _follows_a_bill(sheet, earlier):
            reason = "the quote before it has its own quantities"
        elif not _is_sound(sheet) and any(_is_sound(o) and o.layout.table in MAIN_TABLES for o in others):
            reason = f"its rows make no sense as {sheet.layout.description}"
        else:
            return sheet
        unread = Sheet(sheet.grid, replace(sheet.layout, table=NOT_READ, questions=()), sheet.correction)
        message = f"This was not read, as {reason}. If it matters, say what it is when importing."
        unread.say(severity, message, 0 if sheet.grid.first_line > 1 else None)
        return unread


def _first_text(grid: Grid) -> str:
    return next((text for index in range(min(grid.height, 5)) for text in grid.texts(index) if text), "")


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
        is_turned = bool(layout.bidders) != bool(other.layout.bidders) and len(suppliers_in(sheet)) > 1
        if is_turned and (bids := _bids(sheet)) and bids == _bids(other):
            return f"its prices are those of {other.grid.title}"
    return ""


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
