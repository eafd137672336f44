"""The rows that a sheet has given, to be shown beside it."""

from itertools import islice

from supplier_desk import wording
from supplier_desk.exhibits import Field, Listing
from supplier_desk.importing.layout import NOT_READ
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.schema import TABLES
from supplier_desk.ui.data.entry import shown

_MOST_ROWS = 300


def rows_from(sheet: Sheet, project: Project) -> Listing | None:
    if sheet.layout.table == NOT_READ:
        return None
    grid, table = sheet.grid, TABLES[sheet.layout.table]
    place = grid.file, grid.sheet, sheet.layout.heading_row + grid.first_line

    def is_from_it(row: Row) -> bool:
        return row.source is not None and (row.source.file, row.source.sheet, row.source.heading_line) == place

    rows = sorted(islice(filter(is_from_it, project[table.name].rows), _MOST_ROWS), key=lambda row: row.line)
    columns = [column for column in table.columns if any(column.name in row.cells for row in rows)]
    # One supplier's name on every row would only push the prices out of sight.
    columns = [column for column in columns if column.name != "supplier" or not sheet.layout.is_one_quote]
    cells = [[shown(column, row.cells.get(column.name)) for column in columns] for row in rows]
    count = f"The first {_MOST_ROWS} rows" if len(rows) == _MOST_ROWS else wording.counted(len(rows), "row")
    return Listing(table.label, [Field(column.heading) for column in columns], cells, f"{count} for {table.label}.")
