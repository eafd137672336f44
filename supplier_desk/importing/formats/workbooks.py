"""Workbooks. python-calamine reads the values; it shows errors as blanks and hides formats, so those are looked up."""

import io
import math
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from functools import partial
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from supplier_desk.files import FileError
from supplier_desk.importing.formats import ods, xls, xlsb, xlsx
from supplier_desk.importing.formats.marks import Marks
from supplier_desk.importing.formats.second_reader import SheetValues, by_openpyxl
from supplier_desk.importing.grid import Grid, transposed
from supplier_desk.importing.limits import check_bytes
from supplier_desk.importing.progress import Stopped, Watch
from supplier_desk.tables.cells import Raw, tidy
from supplier_desk.tables.problems import Severity

_SAVE_AGAIN = 'Open it in Excel and save it as "Excel Workbook (.xlsx)".'
_NO_FORMATS = (
    "Only the values could be read, and not how the cells are shown. Check currencies, percentages and leading zeros."
)
_PASSWORD = "The workbook is protected by a password. Save a copy without one, and import that."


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
    marks = _marks(content, is_zip, watch)
    try:
        sheets = list(_by_calamine(content, watch))
    except (PasswordError, FileError, Stopped, KeyboardInterrupt):
        raise
    except BaseException:
        if not is_zip:
            raise
        sheets = list(by_openpyxl(content, watch))
    for name, is_visible, rows in sheets:
        grid = Grid(file, name, [_column(column) for column in transposed(rows)])
        watch.check()
        if name in marks:
            marks[name].apply(grid)
        else:
            grid.remarks.append(grid.problem(Severity.WARNING, _NO_FORMATS))
        if not is_visible:
            message = "This sheet is hidden, and was read like the others. Delete it if it should not count."
            grid.remarks.append(grid.problem(Severity.WARNING, message))
        yield grid


def _marks(content: bytes, is_zip: bool, watch: Watch) -> dict[str, Marks]:
    """None, where their look-up fails. The values may be sound all the same."""
    read_marks = partial(xls.read_marks, content)
    if is_zip:
        archive = zipfile.ZipFile(io.BytesIO(content))
        check_bytes(sum(entry.file_size for entry in archive.infolist()), unpacked=True)
        ods.refuse_if_locked(archive, _PASSWORD)
        names = archive.namelist()
        kind = ods if "content.xml" in names else xlsb if "xl/workbook.bin" in names else xlsx
        read_marks = partial(kind.read_marks, archive)
    try:
        return read_marks(watch)
    except (FileError, Stopped):
        raise
    except Exception as error:
        if "encrypted" in str(error):
            raise
        return {}


def _by_calamine(content: bytes, watch: Watch) -> Iterator[SheetValues]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for sheet in book.sheets_metadata:
        watch.check()
        if sheet.typ == SheetTypeEnum.WorkSheet:
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            yield SheetValues(sheet.name, sheet.visible == SheetVisibleEnum.Visible, rows)


def _column(values: list[Any]) -> list[Raw]:
    kinds = set(map(type, values[1:]))
    if bool in kinds or type(values[0]) is bool:  # True and 1 are one key
        return list(map(_value, values))
    if kinds == {float} and math.hypot(*values[1:]) < 1e15:  # figures under a heading, none huge and none missing
        return [_value(values[0]), *values[1:]]
    changed = {
        value: clean
        for value in set(values)
        if not (type(value) is float and -1e15 < value < 1e15) and (clean := _value(value)) is not value
    }
    return list(map(changed.get, values, values)) if changed else values


def _value(value: Any) -> Raw:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        return "#NUM!" if not math.isfinite(value) else str(int(value)) if abs(value) >= 1e15 else float(value)
    return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)
