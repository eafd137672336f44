"""From a PDF or a Word document to grids, by where its words stand. The grids are then recognised like any sheet."""

from collections.abc import Sequence

from supplier_desk.files import FileError
from supplier_desk.importing.documents.letterhead import Letterhead, quote_number
from supplier_desk.importing.documents.page import Line, Page
from supplier_desk.importing.documents.tables import Part, Table, find_tables
from supplier_desk.importing.documents.text import Row, rows_of_text
from supplier_desk.importing.grid import Grid, transposed
from supplier_desk.importing.printed import Printed
from supplier_desk.importing.progress import Watch

_NO_TABLE = (
    "No table of items with prices or quantities was found in this document. "
    "Ask for a spreadsheet, or type its lines into Offers."
)


def grids_of(file: str, pages: Sequence[Page], watch: Watch, pdf: bytes = b"") -> list[Grid]:
    """One for each table with headings of its own. Each has all the text around the tables, for the terms."""
    tables = find_tables(pages, watch)
    if not tables:
        raise FileError(_NO_TABLE)
    in_tables = {id(line) for table in tables for part in table.parts for line in part.lines}
    text = [line for page in pages for line in page.lines if id(line) not in in_tables]
    start = tables[0].parts[0].lines[0].place
    sender, number = Letterhead(text, start).sender(), quote_number(text)
    grids, first_line = [], 1
    for table in tables:
        above, body = _rows(table, text)
        rows = [*above, *body]
        outside = frozenset(at for at, row in enumerate(rows) if row.is_text and at >= len(above))
        turns = {page.number: page.turns for page in pages}
        printed = Printed(len(above) - 1, [row.spot for row in rows], outside, sender, number, pdf, turns)
        grids.append(Grid(file, "", transposed([row.cells for row in rows]), first_line=first_line, printed=printed))
        first_line += len(rows)
    return grids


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
    return next(part for part in reversed(table.parts) if part.lines[0].place <= line.place)
