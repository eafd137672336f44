"""The marks of an OpenDocument spreadsheet."""

import re
from xml.etree import ElementTree
from zipfile import ZipFile

from supplier_desk.files import FileError
from supplier_desk.importing.formats.marks import Marks
from supplier_desk.importing.grid import Span
from supplier_desk.importing.limits import check_size
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.cells import SPREADSHEET_ERRORS, UNCALCULATED

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MOST_COLUMNS = 16_384


def read_marks(archive: ZipFile, watch: Watch) -> dict[str, Marks]:
    found, marks, index, width, position = {}, Marks(), 0, 0, 0
    with archive.open("content.xml") as content:
        for _, node in ElementTree.iterparse(content):
            if node.tag == f"{_TABLE}table-row":
                watch.check()
                rows = range(index, index + int(node.get(f"{_TABLE}number-rows-repeated", 1)))
                width = _mark_row(marks, node, rows, width)
                index = rows.stop
                node.clear()
            elif node.tag == f"{_TABLE}table-column":
                count = int(node.get(f"{_TABLE}number-columns-repeated", 1))
                if node.get(f"{_TABLE}visibility") == "collapse":
                    marks.hidden_columns += range(position, position + min(count, _MOST_COLUMNS))
                position += count
            elif node.tag == f"{_TABLE}table":
                found[node.get(f"{_TABLE}name", "")] = marks
                marks, index, width, position = Marks(), 0, 0, 0
    return found


def refuse_if_locked(archive: ZipFile, message: str) -> None:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
        raise FileError(message)


def _mark_row(marks: Marks, row: ElementTree.Element, rows: range, width: int) -> int:
    """Returns the width of the sheet so far."""
    position, is_filled = 0, False
    for cell in row:
        across = range(position, position + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        position = across.stop
        kind, has_formula = cell.get(f"{_OFFICE}value-type"), f"{_TABLE}formula" in cell.attrib
        if not (kind or has_formula):
            continue
        is_filled, width = True, max(width, position)
        check_size(rows.stop, width)
        text, places = "".join(cell.itertext()).strip(), [(index, at) for index in rows for at in across]
        if cell.get(f"{_CALC}value-type") == "error" or text in SPREADSHEET_ERRORS:
            marks.faults |= dict.fromkeys(places, text if text in SPREADSHEET_ERRORS else "#VALUE!")
        elif not kind and not len(cell):
            marks.faults |= dict.fromkeys(places, UNCALCULATED)
        elif kind == "percentage":
            marks.formats["0%"] += places
        elif kind == "float" and re.fullmatch(r"0\d+", text):
            marks.formats["0" * len(text)] += places
        elif kind in ("currency", "float") and _has_a_sign(text):
            marks.formats[cell.get(f"{_OFFICE}currency") or re.sub(r"[\d.,]", "", text)] += places
        if (down := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            marks.spans.append(Span(rows.start, across.start, rows.start + down - 1, across.start))
    if is_filled and row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        marks.hidden_rows += rows
    return width


def _has_a_sign(text: str) -> bool:
    """Before or after its digits."""
    return not (text[:1].isdigit() and text[-1:].isdigit())
