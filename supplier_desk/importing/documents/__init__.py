"""From a PDF or a Word document to grids, by where its words stand. The grids are then recognised like any sheet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.importing.documents.cells import Cells
from supplier_desk.importing.documents.footers import starts_of_footers
from supplier_desk.importing.documents.letterhead import Letterhead
from supplier_desk.importing.documents.page import Line, Page
from supplier_desk.importing.documents.panels import panels_under_headings, panels_without_headings
from supplier_desk.importing.documents.quote_number import quote_number
from supplier_desk.importing.documents.senders import pages_by_sender
from supplier_desk.importing.documents.sentences import tables_of_sentences
from supplier_desk.importing.documents.stacked_bids import tables_of_stacked_bids
from supplier_desk.importing.documents.tables import Part, Table, find_tables
from supplier_desk.importing.documents.text import Row, rows_of_text
from supplier_desk.importing.documents.unheaded import is_a_product
from supplier_desk.importing.grid import Grid, transposed
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.printed import Printed
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.numbers import possible_amounts
from supplier_desk.tables.problems import Problem, Severity

_WORDS_THAT_NAME_A_COPY = 8
_NO_TABLE = (
    "No table of items with prices or quantities was found in this document. "
    "Ask for a spreadsheet, or type its lines into Offers."
)
_FROM_SENTENCES = (
    "This document has no table, so its lines were read from its sentences. "
    "Check that each is something to buy, and that none is missing."
)


def grids_of(file: str, pages: Sequence[Page], watch: Watch, pdf: bytes = b"") -> list[Grid]:
    """One for each table with headings of its own. Each has all the text around the tables, for the terms."""
    pages = [panel for page in _without_copies(pages) for panel in panels_under_headings(page)]
    whole = _read(pages, watch)
    if not whole.tables:
        raise FileError(_NO_TABLE)
    papers = [whole]
    if len(runs := pages_by_sender(whole.pages, whole.tables, whole.text)) > 1:
        papers = [paper for run in runs if (paper := _read(run, watch)).tables]
    grids: list[Grid] = []
    for paper in papers:
        grids += _grids(file, paper, 1 + sum(grid.height for grid in grids), pdf)
    return grids


class _Paper(NamedTuple):
    """What one sender wrote."""

    pages: Sequence[Page]
    tables: list[Table]
    text: list[Line]
    """All outside the tables, in reading order."""
    is_prose: bool


def _read(pages: Sequence[Page], watch: Watch) -> _Paper:
    feet = starts_of_footers(pages)
    if not (tables := tables_of_stacked_bids(pages, feet) or find_tables(pages, feet, watch)):
        panels = [panel for page in pages for panel in panels_without_headings(page)]
        if panels != pages:
            pages, tables = panels, find_tables(panels, starts_of_footers(panels), watch)
    prose = [] if any(table.is_a_bill for table in tables) else tables_of_sentences(pages)
    if is_prose := _count_lines(prose) > _count_lines(tables):
        tables = prose
    in_tables = {id(line) for table in tables for part in table.parts for line in part.lines}
    outside = (line for page in pages for line in page.lines if id(line) not in in_tables)
    return _Paper(pages, tables, sorted(outside, key=lambda line: line.place), is_prose)


def _grids(file: str, paper: _Paper, first_line: int, pdf: bytes) -> list[Grid]:
    first = paper.tables[0].parts[0]
    shared = Printed(
        heading_row=0,
        spots=(),
        outside=frozenset(),
        is_only_table=len(paper.tables) == 1,
        sender=Letterhead(paper.text, first.lines[0].place).sender(),
        number=quote_number(paper.text),
        pdf=pdf,
        turns={page.number: page.turns for page in paper.pages},
    )
    tables = [_completed(table, paper.text) for table in paper.tables]
    whole = sum(table.cells.sum_of_amounts for table in tables)
    grids: list[Grid] = []
    for table in tables:
        own = replace(shared, sum_of_other_tables=whole - table.cells.sum_of_amounts)
        grids.append(_grid(file, table, first_line + sum(grid.height for grid in grids), own))
    if paper.is_prose:
        grids[0].remarks.append(grids[0].problem_on_page(Severity.WARNING, _FROM_SENTENCES, first.lines[0].page))
    if not first.bands:
        grids[0].remarks += _lines_left_out(grids[0], paper.text)
    return grids


class _Completed(NamedTuple):
    above: list[Row]
    """Down to the headings."""
    body: list[Row]
    cells: Cells
    bands: int


def _completed(table: Table, text: Sequence[Line]) -> _Completed:
    above, body = _rows(table, text)
    cells = Cells(above[-1].cells, [row.cells for row in body if not row.is_text])
    cells.complete([amount for row in body if row.is_text for amount in possible_amounts(" | ".join(row.cells))])
    return _Completed(above, body, cells, len(table.parts[0].bands))


def _grid(file: str, table: _Completed, first_line: int, shared: Printed) -> Grid:
    above, body, cells, bands = table
    completed = iter(cells.rows)
    lines = [*(row.cells for row in above[:-1]), cells.headings]
    lines += [row.cells if row.is_text else next(completed) for row in body]
    priced = [at for at, row in enumerate(body, len(above)) if not row.is_text]
    items = {at for number, at in enumerate(priced) if number not in cells.sum_rows}
    printed = replace(
        shared,
        heading_row=len(above) - 1,
        spots=[row.spot for row in (*above, *body)],
        outside=frozenset(range(len(above), len(lines))) - items,
        bands=bands,
    )
    grid = Grid(file, "", transposed(lines), first_line=first_line, printed=printed)
    if cells.has_an_extra:
        message = "The total leaves out the last priced line, so it was not read. If it counts, type it into Offers."
        grid.remarks.append(grid.problem(Severity.WARNING, message, priced[-1]))
    if cells.strange_sign:
        message = f'"{cells.strange_sign}" beside the prices is no currency that is known here. Check "Currency".'
        grid.remarks.append(grid.problem(Severity.WARNING, message, len(above)))
    return grid


def _count_lines(tables: Sequence[Table]) -> int:
    return sum(table.row_count for table in tables)


def _without_copies(pages: Sequence[Page]) -> list[Page]:
    """An original may be followed by its duplicate, which differs in a word or two."""
    firsts: dict[object, Page] = {}
    for page in pages:
        texts = [word.text for word in page.words]
        figures = tuple(text for text in texts if any(map(str.isdigit, text)))
        first = firsts.setdefault(figures, page)
        if len(set(texts) ^ {word.text for word in first.words}) > _WORDS_THAT_NAME_A_COPY or not figures:
            firsts[page.number] = page
    return list(dict.fromkeys(firsts.values()))


def _lines_left_out(grid: Grid, text: Sequence[Line]) -> list[Problem]:
    """Outside the tables, a quantity times a price that gives an amount is likely a line that was missed."""
    missed = [line for line in text if is_a_product(line) and not is_a_total(line.phrases[0].text)]
    if not missed:
        return []
    looks = "looks" if len(missed) == 1 else "look"
    message = (
        f'{wording.counted(len(missed), "line")} outside the table {looks} priced, as "{missed[0].text[:80]}" does. '
        "Type what is missing into Offers."
    )
    return [grid.problem_on_page(Severity.WARNING, message, missed[0].page)]


def _rows(table: Table, text: Sequence[Line]) -> tuple[list[Row], list[Row]]:
    """Those down to the headings, and those below."""
    first = table.parts[0]
    before = [line for line in text if line.place < first.lines[0].place]
    above = [*rows_of_text(before, None), *first.bands, first.heading_row]
    by_part: dict[int, list[Line]] = {id(part): [] for part in table.parts}
    for line in text[len(before) :]:
        by_part[id(_part_above(table, line))].append(line)
    body = [row for part in table.parts for row in (*part.rows, *rows_of_text(by_part[id(part)], part.columns))]
    return above, sorted(body, key=lambda row: (row.spot.page, row.spot.box.top))


def _part_above(table: Table, line: Line) -> Part:
    return next((part for part in reversed(table.parts) if part.lines[0].place <= line.place), table.parts[0])
