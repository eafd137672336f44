"""A Word document, laid out roughly as on paper, so that it is read as a PDF is. No link is followed."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from itertools import accumulate
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from supplier_desk.files import FileError
from supplier_desk.importing.documents import grids_of
from supplier_desk.importing.documents.page import Page, Rule, Word
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.limits import check_document, check_pages
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.cells import tidy

_WIDTH, _TYPE, _LINE, _INSET = 4000.0, 10.0, 12.0, 12.0
"""A page this wide keeps the narrowest cells apart."""
_MOST_COLUMNS = 63
_LINES_ON_A_PAGE = 100
_NOT_SHOWN = ("del", "moveFrom", "Fallback", "txbxContent")


def read_word(file: str, content: bytes, watch: Watch) -> list[Grid]:
    check_document(len(content))
    layout = _Typesetter(watch)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        for kind in ("header", "document", "footer"):
            parts = [one for one in archive.infolist() if one.filename.startswith(f"word/{kind}")]
            check_document(sum(part.file_size for part in parts))
            for part in sorted(parts, key=lambda part: part.filename):
                watch.step(f"Reading {file}", 0.1)
                layout.add(ElementTree.fromstring(archive.read(part)), 0.0, _WIDTH)
                layout.y += 3 * _LINE
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, ValueError, EOFError, RuntimeError) as error:
        raise FileError("This Word document is damaged. Open it in Word and save it again, or as a PDF.") from error
    if not any(layout.words.values()) and any(name.startswith("word/media/") for name in archive.namelist()):
        raise FileError(
            "This Word document holds only a scan or a picture. Ask for the original, or type its lines in."
        )
    pages = [Page(number, words, layout.levels.get(number, ())) for number, words in layout.words.items()]
    return grids_of(file, pages, watch)


def _name(node: Element) -> str:
    return node.tag.rpartition("}")[2]


def _value(node: Element | None, name: str = "val") -> str:
    return next((value for key, value in (node.attrib if node is not None else {}).items() if key.endswith(name)), "")


def _inside(node: Element, *names: str) -> Iterator[Element]:
    """The nearest descendants of these names, through whatever wraps them, without what is deleted."""
    for child in node:
        if _name(child) in names:
            yield child
        elif _name(child) not in _NOT_SHOWN:
            yield from _inside(child, *names)


class _Typesetter:
    def __init__(self, watch: Watch) -> None:
        self.words: dict[int, list[Word]] = {}
        self.levels: dict[int, list[Rule]] = {}
        self.y, self._page, self._watch = 0.0, 1, watch
        self._depth = 0
        """Of the tables that are open. Within one, a page ends only between rows."""
        self._is_page_full = False

    def add(self, node: Element, left: float, right: float) -> None:
        for child in _inside(node, "p", "tbl"):
            if not self._depth:
                self._turn_page()
            if _name(child) == "p":
                self._paragraph(child, left, right)
            else:
                self._table(child, left, right)

    def _turn_page(self) -> None:
        """Word notes where its pages ended when it last showed them."""
        self._watch.check()
        self._page += self._is_page_full
        self._is_page_full = False
        check_pages(max(self._page, int(self.y / _LINE / _LINES_ON_A_PAGE)))

    def _paragraph(self, paragraph: Element, left: float, right: float) -> None:
        text, size = "", _TYPE
        for run in _inside(paragraph, "r"):
            if run.find("{*}rPr/{*}vanish") is not None:
                continue
            half_points = _value(run.find("{*}rPr/{*}sz"))
            size = max(size, int(half_points) / 2) if half_points.isdecimal() and not self._depth else size
            for part in _inside(run, "t", "tab", "br", "noBreakHyphen", "lastRenderedPageBreak", "txbxContent"):
                self._is_page_full |= _name(part) == "lastRenderedPageBreak" or _value(part, "type") == "page"
                if _name(part) == "txbxContent":
                    self.add(part, left, right)
                    self.y += 2 * _LINE
                text += {"t": part.text or "", "tab": "\t", "br": "\n", "noBreakHyphen": "-"}.get(_name(part), "")
        for line in text.split("\n"):
            cells = [tidy(" ".join(cell.split())) for cell in line.replace("    ", "\t").split("\t")]
            cells = [cell for at, cell in enumerate(cells) if cell or not (at or self._depth)] or [""]
            if self._depth and right - left < _WIDTH / 2:
                cells = [" ".join(cells)]  # only a wide cell can hold columns of its own
            width = (right - left) / len(cells)
            for at, cell in enumerate(cells):
                if cell:
                    box = left + at * width + _INSET, self.y, left + (at + 1) * width - _INSET, self.y + size
                    self.words.setdefault(self._page, []).append(Word(cell, *box))
            self.y += size * _LINE / _TYPE if any(cells) or not self._depth else 0

    def _table(self, table: Element, left: float, right: float) -> None:
        widths = [float(_value(column, "w") or 0) or 1.0 for column in table.findall("{*}tblGrid/{*}gridCol")]
        self._depth += 1
        self.y += _LINE
        for row in _inside(table, "tr"):
            cells = list(_inside(row, "tc"))[:_MOST_COLUMNS]
            spans = [min(_MOST_COLUMNS, int(_value(cell.find("{*}tcPr/{*}gridSpan")) or 1)) for cell in cells]
            starts = list(accumulate(spans, initial=int(_value(row.find("{*}trPr/{*}gridBefore")) or 0)))
            own = widths if len(widths) >= starts[-1] else [1.0] * min(starts[-1], _MOST_COLUMNS**2)
            edges = [left + (right - left) * edge / (sum(own) or 1) for edge in accumulate(own, initial=0.0)]
            top = bottom = self.y
            for cell, start, stop in zip(cells, starts, starts[1:], strict=False):
                self.y = top
                self.add(cell, edges[min(start, len(own))], edges[min(stop, len(own))])
                bottom = max(bottom, self.y)
            self.levels.setdefault(self._page, []).extend(Rule(at, left, right) for at in (top - 2, bottom + 1))
            self.y = bottom + 4
            if self._depth == 1:
                self._turn_page()
        self._depth -= 1
        self.y += _LINE
