"""The marks of a workbook in Excel's old format."""

import io

from supplier_desk.importing.formats.marks import ERROR_CODES, Marks, format_meaning
from supplier_desk.importing.grid import Span
from supplier_desk.importing.progress import Watch

_BUILT_IN_CURRENCY = (5, 6, 7, 8, 42, 44)


def read_marks(content: bytes, watch: Watch) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
    # xlrd fills in dollar formats for built-in ones that the file does not spell out.
    for key in _BUILT_IN_CURRENCY:
        if codes.get(key) == xlrd.formatting.std_format_strings[key]:
            del codes[key]
    formats = [codes.get(style.format_key, "") for style in book.xf_list]
    found = {}
    for sheet in book.sheets():
        marks = found[sheet.name] = Marks()
        marks.spans = [Span(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        marks.hidden_rows = sorted(index for index, row in sheet.rowinfo_map.items() if row.hidden)
        marks.hidden_columns = [position for position, column in sheet.colinfo_map.items() if column.hidden]
        for index in range(sheet.nrows):
            watch.check()
            for position, kind in enumerate(sheet.row_types(index)):
                if kind == xlrd.XL_CELL_ERROR:
                    marks.faults[index, position] = ERROR_CODES.get(sheet.cell_value(index, position), "#VALUE!")
                elif kind == xlrd.XL_CELL_NUMBER and format_meaning(
                    code := formats[sheet.cell_xf_index(index, position)]
                ):
                    marks.formats[code].append((index, position))
    return found
