"""What ERPs save under the name .xls: web pages, web archives and Excel 2003 XML."""

import email
import email.policy
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

from supplier_desk.files import FileError
from supplier_desk.importing.formats.marks import Marks
from supplier_desk.importing.formats.text import decode
from supplier_desk.importing.grid import Grid, Span, transposed
from supplier_desk.importing.limits import check_size
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.cells import UNCALCULATED, Raw, tidy

_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_WIDEST = 16_384


def read_markup(file: str, text: str, watch: Watch) -> list[Grid]:
    if text.lstrip()[:4].upper() == "MIME":
        parts = email.message_from_bytes(text.lstrip().encode(), policy=email.policy.default).walk()
        pages = (part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html")
        text = "".join(decode(page)[0] for page in pages if isinstance(page, bytes))
    if re.search(r"<(\w+:)?Workbook\b", text[:2000]):
        try:
            return [_xml_sheet(file, sheet) for sheet in ElementTree.fromstring(text).iter(f"{_EXCEL}Worksheet")]
        except (ElementTree.ParseError, ValueError) as error:
            raise FileError("This XML workbook is damaged. Open it in Excel and save it as .xlsx.") from error
    page = _Page(watch)
    page.feed(text)
    page.close()
    if not page.tables:
        raise FileError("This is a web page without a table. Open it in Excel and save it as .xlsx.")
    grids = []
    for number, table in enumerate(page.tables, 1):
        grids.append(Grid(file, f"Table {number}" if len(page.tables) > 1 else "", transposed(table.rows)))
    return grids


class _Table:
    def __init__(self) -> None:
        self.rows: list[list[Raw]] = []
        self._hanging: dict[int, tuple[int, Raw]] = {}
        """By column, the last row and the value of a cell that spans rows."""

    def start_row(self) -> None:
        self.rows.append([])
        check_size(len(self.rows))
        self._take_hanging()

    def add(self, value: Raw, across: int, down: int) -> None:
        if not self.rows:
            self.start_row()
        for cell in (value, *[""] * (across - 1)):
            self._hanging[len(self.rows[-1])] = (len(self.rows) + down - 1, cell)
            self.rows[-1].append(cell)
        self._take_hanging()

    def _take_hanging(self) -> None:
        row = self.rows[-1]
        while (above := self._hanging.get(len(row))) and above[0] >= len(self.rows):
            row.append(above[1])


class _Page(HTMLParser):
    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._watch = watch
        self._open: list[_Table] = []
        self._cell: dict[str, str | None] | None = None
        self._words: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()  # end tags are optional
        if tag == "table":
            self._open.append(_Table())
            self.tables.append(self._open[-1])
        elif tag == "tr" and self._open:
            self._watch.check()
            self._open[-1].start_row()
        elif tag in ("td", "th") and self._open:
            self._cell, self._words = dict(attrs), []
        elif tag in ("br", "p", "div"):
            self._words.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._words.append(data)

    def close(self) -> None:
        super().close()
        self._end_cell()

    def _end_cell(self) -> None:
        cell, self._cell = self._cell, None
        if cell is not None:
            exact = cell.get("x:num") or cell.get("sdval") or ""  # the number behind a rounded display
            text = tidy(" ".join("".join(self._words).split()))
            is_number = re.fullmatch(r"-?\d+\.\d+", exact) and re.fullmatch(r"[-\d.,]+", text)
            self._open[-1].add(float(exact) if is_number else text, _span(cell, "colspan"), _span(cell, "rowspan"))


def _span(cell: dict[str, str | None], name: str) -> int:
    text = cell.get(name) or ""
    return min(max(int(text[:6]), 1), _WIDEST) if text.isdecimal() else 1


def _xml_sheet(file: str, sheet: ElementTree.Element) -> Grid:
    grid, marks, index = Grid(file, sheet.get(f"{_EXCEL}Name", ""), []), Marks(), -1
    for row in sheet.iter(f"{_EXCEL}Row"):
        index, position = int(row.get(f"{_EXCEL}Index", index + 2)) - 1, 0
        if row.get(f"{_EXCEL}Hidden") == "1":
            marks.hidden_rows.append(index)
        for cell in row.iter(f"{_EXCEL}Cell"):
            position = int(cell.get(f"{_EXCEL}Index", position + 1)) - 1
            if (data := cell.find(f"{_EXCEL}Data")) is not None:
                text = tidy("".join(data.itertext()))
                is_number = text and data.get(f"{_EXCEL}Type") == "Number"
                grid.put(index, position, float(text) if is_number else text.removesuffix("T00:00:00.000"))
            elif cell.get(f"{_EXCEL}Formula"):
                grid.put(index, position, UNCALCULATED)
            if down := int(cell.get(f"{_EXCEL}MergeDown", 0)):
                marks.spans.append(Span(index, position, index + down, position))
            position += 1 + int(cell.get(f"{_EXCEL}MergeAcross", 0))
    marks.apply(grid)
    return grid
