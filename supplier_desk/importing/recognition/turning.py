"""Comparisons whose headings run down the side, with a column for each supplier."""

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.tables.schema import table_called

_MOST_ROWS, _MOST_COLUMNS = 60, 60
_TERMS = {"freight", "order_cost", "free_freight_from", "min_order_value", "payment_days", "lead_time", "discount",
          "valid_until", "currency"}  # fmt: skip
_OF_A_LIST = {"item", "description", "quantity", "price", "value"}


def upright(grid: Grid) -> Grid:
    """Turned, if a row that is labelled as the price has the suppliers' figures."""
    if grid.height > _MOST_ROWS or len(grid.columns) > _MOST_COLUMNS or table_called(grid.title):
        return grid
    side = next((at for at in range(len(grid.columns)) if _price_row(grid, at) is not None), None)
    if side is None or (first := _price_row(grid, side)) is None or _has_headings_across(grid, side, first):
        return grid
    turned = grid.turned()
    if not any(read_heading(text).meaning in ("supplier", "name") for text in turned.texts(side) if is_known(text)):
        names = next((index for index in range(first) if _are_names(grid, index, side, first)), None)
        if names is None:
            return grid
        turned.put(side, names + grid.first_line - 1, "Supplier")
    return turned


def _price_row(grid: Grid, side: int) -> int | None:
    """The one row with a price's heading in this column and figures beside it. Other labels must be headings too."""
    meanings = [read_heading(str(cell)).meaning if is_known(str(cell)) else "" for cell in grid.columns[side]]
    if grid.siblings and (terms := _rows_of_terms(grid, side, meanings)):
        return terms[0]
    rows = [
        index
        for index, meaning in enumerate(meanings)
        if meaning == "price" and not is_a_total(grid.texts(index)[side]) and len(_priced(grid, index, side)) > 1
    ]
    labels = [grid.texts(index)[side] for index in rows]
    return rows[0] if rows and len(set(labels)) == len(labels) and len(set(meanings) - {""}) > 1 else None


def _rows_of_terms(grid: Grid, side: int, meanings: list[str]) -> list[int]:
    """Beside a tabulation, a sheet may have nothing but each bidder's freight, payment terms and the like."""
    rows = [index for index, meaning in enumerate(meanings) if meaning in _TERMS]
    others = [index for index in range(min(rows, default=0), grid.height) if grid.filled(index) and index not in rows]
    return [index for index in rows if len(_priced(grid, index, side)) > 1] if len(rows) > 1 and not others else []


def _priced(grid: Grid, index: int, side: int) -> list[int]:
    return [at for at in range(side + 1, len(grid.columns)) if figure(grid.columns[at][index])]


def _has_headings_across(grid: Grid, side: int, first: int) -> bool:
    """Then "Price" is only the label of a row below a list of items."""
    rows = (grid.texts(index)[side + 1 :] for index in range(first))
    return any(read_heading(text).meaning in _OF_A_LIST for row in rows for text in row if is_known(text))


def _are_names(grid: Grid, index: int, side: int, first: int) -> bool:
    texts = [grid.texts(index)[at] for at in _priced(grid, first, side)]
    return all(text and figure(text) is None for text in texts) and len(set(texts)) == len(texts)
