"""A sheet with its layout, its rows of data and what there is to say about it."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from supplier_desk import wording
from supplier_desk.importing.extraction.rows import Body, read_body
from supplier_desk.importing.extraction.values import marks_in, orders_in
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layout import (
    LINE_TOTAL,
    NOT_READ,
    OFF_THE_LIST,
    OWN,
    Correction,
    Layout,
    schema_column,
)
from supplier_desk.importing.meanings.terms import Terms
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.recognition.sense import missing_columns
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.fields import NUMERIC, Column, Kind, own_column
from supplier_desk.tables.numbers import decimal_marks, is_ambiguous, split_currency
from supplier_desk.tables.problems import Problem, Severity, column_letters
from supplier_desk.tables.project import Source
from supplier_desk.tables.schema import TABLES

COUNTED_IN = "counted in"
"""A column of demand's blocks, until its lines are added up: the unit of each quantity."""


@dataclass
class Block:
    """Rows for one table, column by column, with "" for a blank."""

    table: str
    source: Source
    lines: list[int]
    columns: dict[str, list[Raw]]
    is_beside_offers: bool = False
    """Found beside the sheet's own table, as a quantity is beside each offer."""

    def default(self, name: str, cells: Sequence[Raw], position: int) -> None:
        """Fill a column's blanks. `position` is where a problem with it would be shown."""
        given = self.columns.get(name)
        self.columns[name] = (
            [own if own != "" else other for own, other in zip(given, cells, strict=True)] if given else list(cells)
        )
        self.source = replace(self.source, positions={name: position, **self.source.positions})

    def overwrite(self, name: str, rows: Container[int], cell: Raw, position: int) -> None:
        """Put one value in these rows of a column, which is added if it is missing."""
        present = self.columns.pop(name, [""] * len(self.lines))
        self.default(name, [cell if row in rows else own for row, own in enumerate(present)], position)

    def keep(self, rows: Sequence[int]) -> None:
        if len(rows) < len(self.lines):
            self.lines = [self.lines[row] for row in rows]
            self.columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}


@dataclass
class Sheet:
    """A sheet with all that was made of it."""

    grid: Grid
    layout: Layout
    correction: Correction = field(default_factory=Correction)
    problems: list[Problem] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    body: Body = field(default_factory=lambda: Body([], {}))
    categories: list[str] | None = None
    """Each row's schedule, lot or alternate, where there are several."""
    rows_counted_in_pieces: set[int] = field(default_factory=set)
    """Whose price is for a box, while their quantity counts what is in it."""
    uncounted: list[int] = field(default_factory=list)
    """The rows of a quote that its own total leaves out."""
    summing_rows: list[int] = field(default_factory=list)
    """The rows that look like lines, and add up others."""
    line_discounts: list[Raw] = field(default_factory=list)
    """Each row's, where they have no column."""
    terms: dict[str, Terms] = field(default_factory=dict)
    """What the lines around the table say, by supplier. Under '' is what holds for all."""
    proofs: dict[str, bool] = field(default_factory=dict)
    """For a document: how its lines stand against its printed sums, and whether that confirms them."""
    unsettled: list[Problem] = field(default_factory=list)
    """Questions that no other reading answers. Like any, they keep the plan provisional."""

    def say(self, severity: Severity, message: str, index: int | None = None, position: int = 0) -> None:
        self.problems.append(self.grid.problem(severity, message, index, position))

    def warn(self, message: str, index: int | None = None, position: int = 0, is_open: bool = False) -> None:
        """One that `is_open` keeps the plan provisional."""
        problem = self.grid.problem(Severity.WARNING, message, index, position)
        if is_open:
            self.unsettled.append(problem)
        else:
            self.problems.append(problem)

    def warn_of_unused(self, texts: Iterable[str], index: int, is_open: bool) -> None:
        quoted = wording.listed(f'"{text}"' for text in texts)
        message = f"{quoted} may bear on the cost, and was not used. Enter it in Suppliers, Discounts or Offers."
        self.warn(message, index, is_open=is_open)

    def lines(self, indexes: Iterable[int]) -> str:
        names, kind = list(map(self.grid.row_name, indexes)), "column" if self.grid.is_turned else "row"
        return f"{kind}{'s' if len(names) > 1 else ''} {wording.listed(names, 10)}"

    def column(self, position: int) -> Column:
        role = self.layout.roles[position]
        name = "discount" if role.written_as == OFF_THE_LIST else role.column
        return own_column(name) if name == OWN else schema_column(self.layout.table, name)

    def texts(self, *columns: str) -> list[str]:
        """The rows' cells in the first of these columns that the sheet has, or blanks."""
        if self.body.columns:
            for position in self.layout.positions(*columns):
                cells = self.body.columns[position]
                return cast(list[str], cells) if set(map(type, cells)) == {str} else list(map(as_text, cells))
        return [""] * len(self.body.indexes)

    def evidence(self) -> tuple[set[str], set[str]]:
        """The decimal marks and date orders that the sheet proves. Own columns may hold version numbers and such."""
        marks, orders = set(), set()
        for position, cells in self.body.columns.items():
            if (column := self.column(position)).kind in NUMERIC:
                marks |= marks_in(column, cells)
            elif column.kind is Kind.DATE:
                orders |= orders_in(cells)
        if self.grid.printed and not marks:
            marks = decimal_marks(text for index in self.grid.printed.outside for text in self._sums_in(index))
        return marks, orders

    def _sums_in(self, index: int) -> list[str]:
        texts = self.grid.texts(index)
        return texts if any(map(is_a_total, texts)) else [text for text in texts if split_currency(text)[1]]

    def grouping_mark(self) -> str:
        """The mark in those of its prices and totals that could be read either way, if they all have the same."""
        positions = self.layout.positions("price", LINE_TOTAL) if self.body.columns else []
        texts = {split_currency(as_text(cell))[0] for at in positions for cell in self.body.columns[at]}
        marks = {text[-4] for text in texts if is_ambiguous(text)}
        return marks.pop() if len(marks) == 1 else ""


def open_sheet(grid: Grid, layout: Layout, correction: Correction) -> Sheet:
    """Find the sheet's rows of data, unless its headings do not serve."""
    sheet = Sheet(grid, layout, correction)
    if layout.table != NOT_READ:
        sheet.problems += [*grid.remarks, *layout.doubts]
        if _headings_serve(sheet):
            sheet.body = read_body(grid, layout, correction.rows)
            _check_unheaded(sheet)
    return sheet


def _headings_serve(sheet: Sheet) -> bool:
    layout, table, faults = sheet.layout, TABLES[sheet.layout.table], []
    for name in missing_columns(layout):
        found = wording.listed(f'"{text}"' for text in layout.headings if text)
        label = table.by_name[name].label
        faults.append((f'{table.label} needs a column "{label}", and the headings are {found}. Add or rename one.', 0))
    taken: dict[object, int] = {}
    for position, role in enumerate(layout.roles):
        first = taken.setdefault((role.column, role.group), position)
        text = layout.headings[position]
        if first != position and role.column in layout.known:
            other = f'"{layout.headings[first]}" in column {column_letters(first)}'
            faults.append((f'"{text}" and {other} are the same column. Rename or delete one.', position))
        elif role.column == "price" and _is_nobodys(layout, position):
            faults.append((f'No supplier is named for the prices under "{text}". Write one above them.', position))
    for message, position in faults:
        sheet.say(Severity.ERROR, message, layout.heading_row, position)
    return not faults


def _is_nobodys(layout: Layout, price: int) -> bool:
    """Where other prices have a name above them, or a column of names beside them."""
    is_named = layout.roles[price].supplier or layout.supplier or layout.beside(price, "supplier") is not None
    return not is_named and bool(layout.bidders or layout.positions("supplier"))


def _check_unheaded(sheet: Sheet) -> None:
    layout, body = sheet.layout, sheet.body
    last = max((position for position, text in enumerate(layout.headings) if text), default=0)
    unheaded = {}
    for position in layout.positions(OWN):
        rows = (index for index, cell in zip(body.indexes, body.columns[position], strict=True) if cell != "")
        if layout.headings[position] or position in sheet.correction.roles or (index := next(rows, None)) is None:
            continue
        if sheet.grid.separator and position > last:
            message = (
                "This row has more cells than there are headings, so its values may be in the wrong columns. "
                f'Put quotation marks around values that contain "{sheet.grid.separator}", or add the heading.'
            )
            sheet.say(Severity.ERROR, message, index, position)
        else:
            unheaded[position] = index
    if unheaded:
        position, index = next(iter(unheaded.items()))
        names = wording.listed(f'"{own_name(layout, at)}"' for at in unheaded)
        message = f"Kept without a heading, as {names}. Name any such column that matters."
        sheet.say(Severity.NOTICE if sheet.grid.printed else Severity.WARNING, message, index, position)


def own_name(layout: Layout, position: int) -> str:
    text, letters = layout.headings[position], column_letters(position)
    is_taken = text.casefold() in map(str.casefold, layout.headings[:position]) or text in TABLES[layout.table].by_name
    if not text:
        return f"Column {letters}"
    return f"{text} ({letters})" if is_taken else text
