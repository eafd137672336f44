"""Which sheets of one file count. A side sheet, a working copy or a blank bid form never blocks the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import NOT_READ, Correction, Layout
from supplier_desk.importing.recognition import recognise
from supplier_desk.importing.recognition.beside_orders import bills_the_orders_of
from supplier_desk.importing.recognition.chapters import with_the_covers_supplier
from supplier_desk.importing.recognition.side_sheets import Reason, reason_to_set_aside
from supplier_desk.importing.sheets import Sheet, open_sheet
from supplier_desk.tables.problems import Problem, Severity
from supplier_desk.tables.schema import table_called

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
        filled = {at: other for at, other in self._opened.items() if other.body.indexes}
        earlier = [other for at, other in filled.items() if at < number]
        later = [other for at, other in filled.items() if at > number]
        reason = reason_to_set_aside(sheet, earlier, later)
        return _unread(sheet, reason) if reason else sheet


def count_orders_once(books: Sequence[Book]) -> None:
    """Invoices and receipts may come in files of their own, beside the orders that they are for."""
    histories = [(book, at) for book in books for at, own in enumerate(book.sheets) if own.layout.table == "history"]
    for (number, (book, at)), (rank, (rival, place)) in permutations(enumerate(histories), 2):
        sheet, other = book.sheets[at], rival.sheets[place]
        if book is not rival and not sheet.correction.table and bills_the_orders_of(sheet, other, number > rank):
            book.sheets[at] = _unread(sheet, Reason(f"its orders are those of {other.grid.name}"))


def _unread(sheet: Sheet, reason: Reason) -> Sheet:
    unread = Sheet(sheet.grid, replace(sheet.layout, table=NOT_READ, questions=()), sheet.correction)
    message = f"This was not read, as {reason.text}. If it matters, say what it is when importing."
    index = 0 if sheet.grid.first_line > 1 else None
    if reason.is_harmless:
        unread.say(Severity.NOTICE, message, index)
    else:
        unread.warn(message, index, is_open=reason.is_open)
    return unread


def _first_text(grid: Grid) -> str:
    return next((text for index in range(min(grid.height, 5)) for text in grid.texts(index) if text), "")
