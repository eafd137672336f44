"""The marks of an .xlsx or .xlsm workbook. Searching its XML as bytes is many times quicker than parsing it."""

import io
import posixpath
import re
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree
from zipfile import ZipFile

from supplier_desk.importing.formats.marks import BUILT_IN_FORMATS, Marks, format_meaning
from supplier_desk.importing.formats.strays import Position, is_sparse, strays_among
from supplier_desk.importing.grid import Span
from supplier_desk.importing.limits import check_size
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.cells import SPREADSHEET_ERRORS, UNCALCULATED
from supplier_desk.tables.problems import column_letters

_REFERENCE = re.compile(rb' r="([A-Z]+)(\d+)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_NO_RESULT = re.compile(rb"<f(?: [^>]*)?(?:/>|(?<!/)>[^<]*</f>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_FORMULA_OF_ZERO = re.compile(rb"</f><v>0</v>")
_FORMULA_WITH_RESULT = re.compile(rb"</f><v>(?!0<|<)")
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>.*?</c>', re.S)
_BYTES_OF_A_CELL = 40
_BEYOND_COLUMN_Z = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>]*(?<!/)>')


class Sparse(Exception):
    """A sheet is nearly all empty."""


def read_marks(archive: ZipFile, watch: Watch, may_be_sparse: bool = False) -> dict[str, Marks]:
    book, related = _book(archive)
    styles = next((path for kind, path in related.values() if kind == "styles"), "")
    formats = _formats(archive.read(styles)) if styles in archive.namelist() else {}
    is_stale = any(node.get("fullCalcOnLoad") in ("1", "true") for node in book.iterfind("{*}calcPr"))
    marks = {}
    for name, path in _sheet_paths(book, related).items():
        watch.check()
        xml = _regular(archive.read(path)) if path else b""
        _check_extent(xml, may_be_sparse)
        marks[name] = _sheet_marks(xml, formats, is_stale)
    return marks


def without_strays(archive: ZipFile) -> tuple[bytes, dict[str, list[Position]]]:
    """A copy of the workbook, and what was left out of each sheet."""
    names = {path: name for name, path in _sheet_paths(*_book(archive)).items()}
    strays, copy = {}, io.BytesIO()
    with ZipFile(copy, "w") as target:
        for path in archive.namelist():
            xml = archive.read(path)
            if path in names:
                xml = _regular(xml)
                cells = {(int(one[2]) - 1, _position(one[1])): one.span() for one in _FILLED_CELL.finditer(xml)}
                strays[names[path]] = strays_among(cells)
                for start, end in sorted((cells[stray] for stray in strays[names[path]]), reverse=True):
                    xml = xml[:start] + xml[end:]
            target.writestr(path, xml)
    return copy.getvalue(), strays


def _book(archive: ZipFile) -> tuple[ElementTree.Element, dict[str, tuple[str, str]]]:
    path = next(path for kind, path in relations(archive, "").values() if kind == "officeDocument")
    return ElementTree.fromstring(archive.read(path)), relations(archive, path)


def _sheet_paths(book: ElementTree.Element, related: dict[str, tuple[str, str]]) -> dict[str, str]:
    paths = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        identity = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        paths[sheet.attrib["name"]] = related[identity][1] if identity in related else ""
    return paths


def relations(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to."""
    folder, name = posixpath.split(part)
    return {
        node.attrib["Id"]: (
            node.attrib["Type"].rsplit("/", 1)[-1],
            posixpath.normpath(posixpath.join(folder, node.attrib["Target"])).lstrip("/"),
        )
        for node in ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    }


def _formats(xml: bytes) -> dict[int, str]:
    """The number formats that matter, by style."""
    styles = ElementTree.fromstring(xml)
    own = {int(n.attrib["numFmtId"]): n.get("formatCode", "") for n in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = BUILT_IN_FORMATS | own
    used = (codes.get(int(node.get("numFmtId", 0)), "") for node in styles.iterfind("{*}cellXfs/{*}xf"))
    return {style: code for style, code in enumerate(used) if format_meaning(code)}


def _regular(xml: bytes) -> bytes:
    """As Excel writes it: without a prefix on the tags, and with each cell's reference first."""
    if prefix := re.search(rb"<(\w+:)worksheet", xml[:1000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if not re.search(rb'<c(?:>| (?!r="))', xml[:100_000]):
        return xml
    line = position = 0

    def numbered(tag: re.Match[bytes]) -> bytes:
        nonlocal line, position
        given = re.search(rb""" r=["']([A-Z]*)(\d+)["']""", tag[2])
        rest = (tag[2].replace(given[0], b"") if given else tag[2]).replace(b"'", b'"')
        if tag[1] == b"row":
            line, position = int(given[2]) if given else line + 1, -1
            return b'<row r="%d"%s>' % (line, rest)
        position = _position(given[1]) if given else position + 1
        return b'<c r="%s%d"%s>' % (column_letters(position).encode(), line, rest)

    return re.sub(rb"<(row|c)\b([^>]*)>", numbered, xml)


@cache
def _position(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _sheet_marks(xml: bytes, formats: dict[int, str], is_stale: bool) -> Marks:
    marks = Marks(dict(_faults(xml, is_stale)))
    if formats:
        styles = b"|".join(b"%d" % style for style in formats)
        cells = {b"%d" % style: marks.formats[code] for style, code in formats.items()}
        for letters, line, style in re.findall(rb'<c r="([A-Z]+)(\d+)"(?: t="n")? s="(%s)"' % styles, xml):
            cells[style].append((int(line) - 1, _position(letters)))
    for left, top, right, bottom in _MERGED.findall(xml, max(0, xml.rfind(b"</sheetData>"))):
        marks.spans.append(Span(int(top) - 1, _position(left), int(bottom) - 1, _position(right)))
    for hidden in re.finditer(rb' hidden="[1t]', xml):
        if row := re.match(rb'<row[^>]* r="(\d+)"', xml[xml.rfind(b"<", 0, hidden.start()) : hidden.end() + 200]):
            marks.hidden_rows.append(int(row[1]) - 1)
    for tag in re.findall(rb'<col [^>]*hidden="[1t][^>]*', xml[: xml.find(b"<sheetData")]):
        ends = dict(re.findall(rb' (min|max)="(\d+)"', tag))
        marks.hidden_columns += range(int(ends[b"min"]) - 1, int(ends[b"max"]))
    return marks


def _check_extent(xml: bytes, may_be_sparse: bool) -> None:
    """One stray cell in a far corner would make the reader lay out billions of empty ones."""
    last = max(xml.rfind(b"</v>"), 0)
    last = max(last, xml.rfind(b"</is>", last))
    if reference := _REFERENCE.search(xml, max(0, xml.rfind(b"<c ", 0, last)), last):
        rows = int(reference[2])
        columns = max(map(_position, set(_BEYOND_COLUMN_Z.findall(xml))), default=0) + 1
        if not may_be_sparse and is_sparse(rows, max(columns, 26), len(xml) // _BYTES_OF_A_CELL):
            raise Sparse
        check_size(rows, columns)


def _faults(xml: bytes, is_stale: bool) -> Iterator[tuple[tuple[int, int], str]]:
    def cell_around(offset: int) -> tuple[tuple[int, int], bytes]:
        start = xml.rfind(b"<c ", 0, offset)
        reference = _REFERENCE.search(xml, start)
        assert reference
        return (int(reference[2]) - 1, _position(reference[1])), xml[start : xml.find(b"</c>", offset)]

    for found in re.finditer(rb' t="e"', xml):
        place, cell = cell_around(found.end())
        text = cell.partition(b"<v>")[2].partition(b"<")[0].decode()
        yield place, text if text in SPREADSHEET_ERRORS else "#VALUE!"
    for found in _NO_RESULT.finditer(xml):
        place, cell = cell_around(found.start())
        if b't="str"' not in cell or b"<v" not in cell:  # else its result is ""
            yield place, UNCALCULATED
    # Libraries that cannot calculate store 0 for every formula, and ask Excel to calculate on opening.
    if is_stale and _FORMULA_OF_ZERO.search(xml) and not _FORMULA_WITH_RESULT.search(xml):
        for found in _FORMULA_OF_ZERO.finditer(xml):
            yield cell_around(found.start())[0], UNCALCULATED
