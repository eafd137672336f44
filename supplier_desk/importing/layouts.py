"""Recognising what a grid holds.

A layout turns a grid into blocks: rows of raw values under the schema's column names. The one layout here is the
plain list, with a heading over each column.
"""

from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from supplier_desk import wording
from supplier_desk.importing.grid import Grid
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.fields import TableSchema
from supplier_desk.tables.problems import Severity, column_letters
from supplier_desk.tables.project import Source
from supplier_desk.tables.schema import TABLES, table_called

_ROWS_ABOVE_HEADINGS = 20


@dataclass
class Block:
    table: TableSchema
    grid: Grid
    source: Source
    rows: dict[int, dict[str, Raw]]
    """By row number in the grid."""


def table_by_title(grid: Grid) -> TableSchema | None:
    return table_called(grid.sheet or Path(grid.file).stem)


def table_by_headings(grid: Grid) -> TableSchema | None:
    """The table whose required columns are all there and which explains the most headings, if only one does."""
    scores = {}
    for table in TABLES.values():
        _, known = _headings(grid, table)
        if len(known) > 1 and all(column.name in known for column in table.required):
            scores[table.name] = (len(known), len(table.required))
    best = [name for name, score in scores.items() if score == max(scores.values())]
    return TABLES[best[0]] if len(best) == 1 else None


def _headings(grid: Grid, table: TableSchema) -> tuple[int, set[str]]:
    """The row that holds the most of the table's headings, and which those are."""
    found = [
        (line, {column.name for text in cells.values() if (column := table.recognise(as_text(text)))})
        for line, cells in islice(grid.rows.items(), _ROWS_ABOVE_HEADINGS)
    ]
    return max(found, key=lambda entry: len(entry[1]), default=(1, set()))


def read_list(grid: Grid, table: TableSchema) -> Block | None:
    """The rows under the headings. None, with the reason among the grid's remarks, if the headings do not serve."""
    top, known = _headings(grid, table)
    headings = {position: as_text(text) for position, text in grid.rows[top].items()}
    missing = [column for column in table.required if column.name not in known]
    for column in missing:
        found = wording.listed(f'"{text}"' for text in headings.values())
        message = f'{table.label} needs a column "{column.label}", and the headings are {found}. Add or rename one.'
        grid.remark(Severity.ERROR, message, top)
    if (first := next(iter(grid.rows))) < top:
        grid.remark(Severity.NOTICE, f"What stands above the headings in row {top} was skipped.", first)
    body = {line: cells for line, cells in grid.rows.items() if line > top}
    names = _column_names(grid, table, top, headings | _missing_headings(grid, headings, body))
    if missing or names is None:
        return None
    rows = {line: {names[position]: value for position, value in cells.items()} for line, cells in body.items()}
    return Block(
        table, grid, Source(grid.file, grid.sheet, {name: at for at, name in sorted(names.items())}, top), rows
    )


def _missing_headings(grid: Grid, headings: dict[int, str], body: dict[int, dict[int, Raw]]) -> dict[int, str]:
    added: dict[int, str] = {}
    for line, cells in body.items():
        for position in sorted(cells.keys() - headings.keys() - added.keys()):
            added[position] = f"Column {column_letters(position)}"
            if grid.separator and position > max(headings):
                message = (
                    "This row has more cells than there are headings, so its values may be in the wrong columns. "
                    f'Put quotation marks around values that contain "{grid.separator}", or add the heading.'
                )
                grid.remark(Severity.ERROR, message, line, position)
            else:
                message = f'This column has no heading, and was kept as "{added[position]}". Name it if it matters.'
                grid.remark(Severity.WARNING, message, line, position)
    return added


def _column_names(grid: Grid, table: TableSchema, top: int, headings: dict[int, str]) -> dict[int, str] | None:
    names: dict[int, str] = {}
    taken: dict[str, int] = {}
    exact = {text.casefold() for text in headings.values()}
    for position, text in headings.items():
        column = table.recognise(text)
        # Beside "item", a column "product" is the user's own and no second "item".
        is_spare = column and text.casefold() in column.aliases and exact & {column.name, column.label.casefold()}
        names[position] = column.name if column and not is_spare else text
        first = taken.setdefault(names[position].casefold(), position)
        if first != position:
            message = f'"{text}" and "{headings[first]}" in column {column_letters(first)} are the same column.'
            grid.remark(Severity.ERROR, f"{message} Rename or delete one.", top, position)
    return names if len(taken) == len(names) else None
