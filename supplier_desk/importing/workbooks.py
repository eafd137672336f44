"""Excel workbooks (.xlsx and .xlsm)."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from functools import cache
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from supplier_desk.files import FileError
from supplier_desk.importing.grid import Grid
from supplier_desk.tables.cells import UNCALCULATED, Raw, tidy
from supplier_desk.tables.numbers import Money, currency_in_format
from supplier_desk.tables.problems import Severity

_COMPOUND_FILE = bytes.fromhex("d0cf11e0")
_SAVE_AGAIN = 'Open it in Excel and save it as "Excel Workbook (.xlsx)".'
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*hidden="(?:1|true)"')


def read_workbook(path: Path) -> list[Grid]:
    content = path.read_bytes()
    if content.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise FileError("The workbook is protected by a password. Save a copy without one, and import that.")
        raise FileError(f"This is a workbook in Excel's old format. {_SAVE_AGAIN}")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that hold no data
            grids = list(_grids(path.name, content))
    except Exception as error:  # a damaged workbook can fail anywhere in the zip, XML and Excel readers
        raise FileError(f"This is not an Excel workbook that can be read, or it is damaged. {_SAVE_AGAIN}") from error
    if not grids:
        raise FileError(f"No sheet could be read from this workbook. {_SAVE_AGAIN}")
    return grids


def _grids(file: str, content: bytes) -> Iterator[Grid]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    values = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formulas = None
    sheet: Any
    for sheet in values.worksheets:
        # The read-only mode does not tell of merged cells, hidden rows or formulas; the sheet's XML does.
        xml = archive.read(sheet._worksheet_path)
        grid = Grid(file, sheet.title, {})
        empty = set()
        for cell in _cells(sheet):
            if (value := _value(cell)) is not None:
                grid.rows.setdefault(cell.row, {})[cell.column - 1] = value
            elif cell.value is None and cell.data_type != "str":  # "str" is a formula whose result is ""
                empty.add((cell.row, cell.column))
        if empty and _FORMULA.search(xml):
            formulas = formulas or openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            for cell in _cells(formulas[sheet.title]):
                if cell.data_type == "f" and (cell.row, cell.column) in empty:
                    grid.rows.setdefault(cell.row, {})[cell.column - 1] = UNCALCULATED
        _fill_merged_down(grid, xml)
        grid.rows = dict(sorted(grid.rows.items()))
        if sheet.sheet_state != "visible" or _HIDDEN_ROW.search(xml):
            grid.remark(Severity.NOTICE, "Hidden rows were read like the others. Delete those that should not count.")
        yield grid


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a file declares may be wrong
    return (cell for row in sheet.iter_rows() for cell in row if hasattr(cell, "row"))


def _fill_merged_down(grid: Grid, xml: bytes) -> None:
    """A cell merged over several rows holds for each of them."""
    for reference in _MERGED.findall(xml):
        left, top, _, bottom = (int(edge or 0) for edge in range_boundaries(reference.decode()))
        if (value := grid.rows.get(top, {}).get(left - 1)) is not None:
            for line in range(top + 1, bottom + 1):
                if line in grid.rows:
                    grid.rows[line][left - 1] = value


_currency = cache(currency_in_format)


def _value(cell: Any) -> Raw | None:
    value = cell.value
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        shown_as = cell.number_format or ""
        if not math.isfinite(value):
            return "#NUM!"
        if value == int(value) and (abs(value) >= 1e15 or re.fullmatch("00+", shown_as)):
            return str(int(value)).zfill(len(shown_as) if shown_as.isdigit() else 0)
        currency = _currency(shown_as)
        return Money(float(value), currency) if currency else float(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return tidy(str(value)) or None
