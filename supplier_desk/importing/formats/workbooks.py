"""Workbooks. python-calamine reads the values; it shows errors as blanks and hides formats, so those are looked up."""

import io
import math
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from functools import partial
from itertools import islice
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from supplier_desk.files import FileError
from supplier_desk.importing.formats import ods, xls, xlsb, xlsx
from supplier_desk.importing.formats.marks import Marks
from supplier_desk.importing.formats.second_reader import SheetValues, by_openpyxl
from supplier_desk.importing.formats.strays import Position, about_strays, is_sparse, strays_among
from supplier_desk.importing.grid import Grid, transposed
from supplier_desk.importing.limits import check_bytes, check_size
from supplier_desk.importing.progress import Stopped, Watch
from supplier_desk.tables.cells import Raw, tidy
from supplier_desk.tables.problems import Severity

_SAVE_AGAIN = 'Open it in Excel and save it as "Excel Workbook (.xlsx)".'
_NO_FORMATS = (
    "Only the values could be read, and not how the cells are shown. Check currencies, percentages and leading zeros."
)
_SAMPLED_ROWS, _SAMPLED_SHARE = 2000, 50
_PASSWORD = "The workbook is protected by a password. Save a copy without one, and import that."
_MOST_EXACT = 1e15
"""Excel keeps fifteen digits."""


def read_workbook(file: str, content: bytes, is_zip: bool, watch: Watch) -> list[Grid]:
    if not is_zip and "EncryptedPackage".encode("utf-16-le") in content:
        raise FileError(_PASSWORD)
    try:
        grids = list(_grids(file, content, is_zip, watch))
    except (FileError, Stopped, KeyboardInterrupt):
        raise
    except BaseException as error:  # damage can surface anywhere in the readers, even as a Rust panic
        if isinstance(error, PasswordError) or "encrypted" in str(error):
            raise FileError(_PASSWORD) from error
        raise FileError(f"This is not a workbook that can be read, or it is damaged. {_SAVE_AGAIN}") from error
    if not grids:
        raise FileError(f"No sheet could be read from this workbook. {_SAVE_AGAIN}")
    return grids


def _grids(file: str, content: bytes, is_zip: bool, watch: Watch) -> Iterator[Grid]:
    # The marks come first, as reading them also finds a sheet that is too large to load.
    strays: dict[str, list[Position]] = {}
    try:
        marks = _marks(content, is_zip, watch)
    except xlsx.Sparse:
        content, strays = xlsx.without_strays(zipfile.ZipFile(io.BytesIO(content)))
        marks = _marks(content, is_zip, watch, may_be_sparse=True)
    try:
        sheets = list(_by_calamine(content, strays, watch))
    except (PasswordError, FileError, Stopped, KeyboardInterrupt):
        raise
    except BaseException:
        if not is_zip:
            raise
        sheets = list(by_openpyxl(content, watch))
    for name, is_visible, rows in sheets:
        grid = Grid(file, name, [raw_column(column) for column in transposed(rows)])
        watch.check()
        if strays.get(name):
            grid.remarks.append(grid.problem(Severity.WARNING, about_strays(strays[name]), *strays[name][0]))
        if name in marks:
            marks[name].apply(grid)
        else:
            grid.remarks.append(grid.problem(Severity.WARNING, _NO_FORMATS))
        if not is_visible:
            message = "This sheet is hidden, and was read like the others. Delete it if it should not count."
            grid.remarks.append(grid.problem(Severity.WARNING, message))
        yield grid


def _marks(content: bytes, is_zip: bool, watch: Watch, may_be_sparse: bool = False) -> dict[str, Marks]:
    """None, where their look-up fails. The values may be sound all the same."""
    read_marks = partial(xls.read_marks, content)
    if is_zip:
        archive = zipfile.ZipFile(io.BytesIO(content))
        check_bytes(sum(entry.file_size for entry in archive.infolist()), unpacked=True)
        ods.refuse_if_locked(archive, _PASSWORD)
        names = archive.namelist()
        read_marks = partial(xlsx.read_marks, archive, may_be_sparse=may_be_sparse)
        if "content.xml" in names or "xl/workbook.bin" in names:
            read_marks = partial((ods if "content.xml" in names else xlsb).read_marks, archive)
    try:
        return read_marks(watch)
    except (FileError, Stopped, xlsx.Sparse):
        raise
    except Exception as error:
        if "encrypted" in str(error):
            raise
        return {}


def _by_calamine(content: bytes, strays: dict[str, list[Position]], watch: Watch) -> Iterator[SheetValues]:
    """Adds to `strays`."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for sheet in book.sheets_metadata:
        watch.check()
        if sheet.typ == SheetTypeEnum.WorkSheet:
            rows, far = _rows(book.get_sheet_by_name(sheet.name), watch)
            strays.setdefault(sheet.name, []).extend(far)
            yield SheetValues(sheet.name, sheet.visible == SheetVisibleEnum.Visible, rows)


def _rows(sheet: CalamineSheet, watch: Watch) -> tuple[list[list[Any]], list[Position]]:
    """A large sheet whose first rows are nearly empty is gone through for its filled cells alone."""
    height, width = sheet.total_height + 1, sheet.total_width + 1
    is_large = is_sparse(height, width, 0)
    first = list(islice(sheet.iter_rows(), _SAMPLED_ROWS)) if is_large else []
    if not is_large or sum(len(row) - row.count("") for row in first) * _SAMPLED_SHARE > len(first) * width:
        return sheet.to_python(skip_empty_area=False), []
    cells: dict[Position, Any] = {}
    left = sheet.start[1] if sheet.start else 0
    for index, row in enumerate(sheet.iter_rows()):
        if row.count("") < len(row):
            watch.check()
            cells |= {(index, at): value for at, value in enumerate(row, left) if value != ""}
    strays = strays_among(cells)
    height, width = (max((place[side] for place in cells.keys() - strays), default=-1) + 1 for side in (0, 1))
    check_size(height, width)
    return [[cells.get((index, at), "") for at in range(width)] for index in range(height)], strays


def raw_column(values: list[Any]) -> list[Raw]:
    kinds = set(map(type, values[1:]))
    if bool in kinds or type(values[0]) is bool:  # True and 1 are one key
        return list(map(_value, values))
    if (
        kinds == {float} and math.hypot(*values[1:]) < _MOST_EXACT
    ):  # figures under a heading, none huge and none missing
        return [_value(values[0]), *values[1:]]
    changed = {
        value: clean
        for value in set(values)
        if not (type(value) is float and abs(value) < _MOST_EXACT) and (clean := _value(value)) is not value
    }
    return list(map(changed.get, values, values)) if changed else values


def _value(value: Any) -> Raw:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        if not math.isfinite(value):
            return "#NUM!"
        return str(int(value)) if abs(value) >= _MOST_EXACT else float(value)
    return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)
