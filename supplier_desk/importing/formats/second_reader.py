"""openpyxl, for the .xlsx files that calamine refuses. It is slower, and forgives more."""

import io
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from supplier_desk.importing.limits import check_size
from supplier_desk.importing.progress import Watch


class SheetValues(NamedTuple):
    name: str
    is_visible: bool
    rows: list[list[Any]]


def by_openpyxl(content: bytes, watch: Watch) -> Iterator[SheetValues]:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        # Not read-only: that way of reading trusts the rows' numbers, which some exports get wrong.
        book = load_workbook(io.BytesIO(content), data_only=True)
    for sheet in book.worksheets:
        watch.check()
        check_size(sheet.max_row, sheet.max_column)
        rows = [["" if value is None else value for value in row] for row in sheet.iter_rows(values_only=True)]
        yield SheetValues(sheet.title, sheet.sheet_state == "visible", rows)
