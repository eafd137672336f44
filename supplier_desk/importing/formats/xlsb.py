"""The marks of a binary workbook (.xlsb). The record numbers are those of Microsoft's [MS-XLSB]."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from supplier_desk.importing.formats.marks import BUILT_IN_FORMATS, ERROR_CODES, Marks, format_meaning
from supplier_desk.importing.formats.xlsx import relations
from supplier_desk.importing.grid import Span
from supplier_desk.importing.limits import check_size
from supplier_desk.importing.progress import Watch

_ROW, _FORMAT, _STYLE, _SHEET, _MERGED, _CELL_STYLES = 0, 44, 47, 156, 176, 617
_ERRORS, _NUMBERS, _FILLED = (3, 11), (2, 5, 9), range(2, 12)
_HIDDEN = 0x10


def read_marks(archive: ZipFile, watch: Watch) -> dict[str, Marks]:
    related = relations(archive, "xl/workbook.bin")
    formats = _formats(archive.read("xl/styles.bin")) if "xl/styles.bin" in archive.namelist() else {}
    marks = {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            identity, end = _text(body, 8)
            marks[_text(body, end)[0]] = _sheet_marks(archive.read(related[identity][1]), formats, watch)
    return marks


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, the lowest first."""
    value = shift = 0
    while data[at] & 0x80:
        value, shift, at = value | (data[at] & 0x7F) << shift, shift + 7, at + 1
    return value | data[at] << shift, at + 1


def _text(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le"), end


def _formats(data: bytes) -> dict[int, str]:
    codes, used = dict(BUILT_IN_FORMATS), []
    for kind, body in _records(data):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _STYLE:
            used.append(codes.get(struct.unpack_from("<H", body, 2)[0], ""))
        elif kind == _CELL_STYLES:
            used.clear()  # those before were named styles
    return {style: code for style, code in enumerate(used) if format_meaning(code)}


def _sheet_marks(data: bytes, formats: dict[int, str], watch: Watch) -> Marks:
    marks, index, height, width = Marks(), 0, 0, 0
    for kind, body in _records(data):
        if kind == _ROW:
            watch.check()
            index = struct.unpack_from("<I", body)[0]
            if body[11] & _HIDDEN:
                marks.hidden_rows.append(index)
        elif kind in _FILLED:
            position, style = struct.unpack_from("<IH", body)
            height, width = index + 1, max(width, position + 1)
            if kind in _ERRORS:
                marks.faults[index, position] = ERROR_CODES.get(body[8], "#VALUE!")
            elif kind in _NUMBERS and style in formats:
                marks.formats[formats[style]].append((index, position))
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            marks.spans.append(Span(top, left, bottom, right))
    check_size(height, width)
    return marks
