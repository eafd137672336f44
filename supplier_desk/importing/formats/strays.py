"""Cells far from everything else. Laying out the empty ones up to them would take gigabytes."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from supplier_desk import wording
from supplier_desk.tables.problems import column_letters

Position = tuple[int, int]
"""Row and column, from 0."""

_ROWS_APART, _COLUMNS_APART = 1000, 50
_MOST_STRAYS = 20
_SMALL_SHEET, _EMPTY_TO_FILLED = 200_000, 50


def is_sparse(rows: int, columns: int, filled: int) -> bool:
    return rows * columns > max(_SMALL_SHEET, _EMPTY_TO_FILLED * filled)


def strays_among(cells: Collection[Position]) -> list[Position]:
    """A few beyond a wide gap. A far row of several cells may be a line of the table, and stays."""
    last_column = _end_of_the_near([column for _, column in cells], _COLUMNS_APART)
    rows = [row for row, column in cells if column <= last_column]
    last_row, widths = _end_of_the_near(rows, _ROWS_APART), Counter(rows)
    return sorted(
        (row, column) for row, column in cells if column > last_column or (row > last_row and widths[row] < 2)
    )


def _end_of_the_near(places: list[int], gap: int) -> int:
    last_few = sorted(places)[-_MOST_STRAYS - 1 :]
    return next((near for near, far in pairwise(last_few) if far - near > gap), max(last_few, default=0))


def about_strays(strays: Collection[Position]) -> str:
    cells = wording.listed(f"{column_letters(column)}{row + 1}" for row, column in strays)
    return f"Not read, as it lies far from everything else: {cells}. If that matters, move it to the table."
