"""A listing on pages. No row splits and the type never shrinks: a wide table turns the page, then goes on in parts."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QRectF

from supplier_desk import wording
from supplier_desk.exhibits import Listing, Style, Value
from supplier_desk.reports.pdf.pages import MARGIN, Box, Pages, Text, Type
from supplier_desk.tables.workbook import INK

POINTS = 8
_CELL, _SUM, _HEAD = Type(POINTS), Type(POINTS, is_bold=True), Type(POINTS, is_bold=True, colour="white")
_ACROSS, _DOWN = 4.0, 2.0
"""The space on each side of a cell's text."""
_NARROWEST_TEXT, _LONGEST_WORD, _WIDEST_TEXT = 105.0, 125.0, 420.0
_MOST_LINES = 35
"""A row must fit on a page that lies on its side."""
_MEASURED_ROWS = 400
_STRIPE, _SUM_FILL, _RULE = "#F2F5F9", "#E1E7EF", "#BFC7D2"
_NOTHING = ("", "–")


class _Column(NamedTuple):
    at: int
    least: float
    """Numbers and ordinary words stay whole in this width."""
    wanted: float


class _Cell(NamedTuple):
    left: float
    width: float
    lines: Sequence[str]
    is_right: bool


class _Row(NamedTuple):
    cells: Sequence[_Cell]
    type: Type
    fill: str

    @property
    def height(self) -> float:
        return max(1, *(len(cell.lines) for cell in self.cells)) * self.type.line_height + 2 * _DOWN


class Table:
    def __init__(self, listing: Listing, most_rows: int | None) -> None:
        self._listing = listing
        self._texts = [self._shown(row) for row in listing.rows[:most_rows]]
        self._sums = [self._shown(row) for row in listing.footer or filter(None, [listing.totals()])]
        left_out = len(listing.rows) - len(self._texts)
        more = f"{wording.counted(left_out, 'more row')} will be in the report. " if left_out else ""
        self.note = more + listing.note
        self._columns = [self._measured(at) for at in range(len(listing.fields))]

    def _shown(self, row: Sequence[Value]) -> list[str]:
        return [field.show(value) for field, value in zip(self._listing.fields, row, strict=True)]

    def _measured(self, at: int) -> _Column:
        field = self._listing.fields[at]
        texts = sorted({row[at] for row in self._texts}, key=len)[-_MEASURED_ROWS:]
        heading = max(map(_HEAD.width_of, field.heading.split()), default=0.0)
        two_lines = 0.65 * _HEAD.width_of(field.heading)
        widest = max(map(_CELL.width_of, texts), default=0.0)
        if field.style is not Style.TEXT:
            words = (word for text in texts for word in ([text] if len(text) < 20 else text.split()))
            least = max(heading, *map(_CELL.width_of, words), *(_SUM.width_of(row[at]) for row in self._sums), 0.0)
            return _Column(at, least + 2 * _ACROSS, max(least, min(widest, _NARROWEST_TEXT), two_lines) + 2 * _ACROSS)
        word = max((_CELL.width_of(word) for text in texts for word in text.split()), default=0.0)
        least = max(heading, min(word, _LONGEST_WORD), min(widest, max(_NARROWEST_TEXT, min(widest / 4, 170))))
        return _Column(at, least + 2 * _ACROSS, max(least, min(widest, _WIDEST_TEXT)) + 2 * _ACROSS)

    def place(self, pages: Pages, headings: Sequence[tuple[str, Type]]) -> None:
        fields = self._listing.fields
        is_wide = sum(column.least for column in self._columns) > pages.room(is_landscape=False).width()
        is_landscape = is_wide or any(field.group for field in fields)
        # A short table may use up a page that lies on its side already.
        is_landscape |= pages.is_landscape and pages.height_left > 130 + 18 * len(self._texts)
        parts = list(self._parts(pages.room(is_landscape).width()))
        for number, columns in enumerate(parts, 1):
            if number > 1:
                headings = [(f"{self._listing.title}, part {number} of {len(parts)}", _SUM._replace(colour=INK))]
            self._place_part(pages, headings, columns, is_landscape, is_whole=len(parts) == 1)

    def _parts(self, width: float) -> Iterator[list[_Column]]:
        """Each with the key columns. Those under one heading stay together."""
        fields, count = self._listing.fields, self._listing.key_columns
        keys, part = self._columns[:count], self._columns[:count]
        for _, group in groupby(self._columns[count:], lambda column: fields[column.at].group or column.at):
            columns = list(group)
            if len(part) > count and sum(column.least for column in (*part, *columns)) > width:
                yield part
                part = keys
            part = [*part, *columns]
        yield part

    def _widths(self, columns: Sequence[_Column], room: float) -> list[float]:
        least, wanted = sum(column.least for column in columns), sum(column.wanted for column in columns)
        if wanted <= room:
            stretch = min(room, max(0.7 * room, 1.5 * wanted)) / wanted
            return [column.wanted * stretch for column in columns]
        share = max(0.0, room - least) / (wanted - least) if wanted > least else 0.0
        return [(column.least + (column.wanted - column.least) * share) * min(1, room / least) for column in columns]

    def _place_part(
        self,
        pages: Pages,
        headings: Sequence[tuple[str, Type]],
        columns: Sequence[_Column],
        turned: bool,
        is_whole: bool,
    ) -> None:
        widths = self._widths(columns, pages.room(turned).width())
        figures = [column.at for column in columns[self._listing.key_columns :]]
        texts = [row for row in self._texts if is_whole or any(row[at] not in _NOTHING for at in figures)]
        head = self._head(columns, widths)
        body = [self._row(row, columns, widths, _CELL, _STRIPE if at % 2 else "") for at, row in enumerate(texts)]
        sums = [self._row(row, columns, widths, _SUM, _SUM_FILL) for row in self._sums]
        rows, page = [*body, *sums], pages.room(turned).height()
        whole = sum(row.height for row in (*head, *rows))
        stays_whole = whole < (page / 4 if is_whole else page - 60)
        pages.begin(headings, whole if stays_whole else sum(row.height for row in (*head, *rows[:2])), turned)
        rules = [cell.left for cell in head[0].cells[1:]] if len(head) > 1 else []
        # The sums stay together, and with the last row.
        ending = rows[max(0, len(body) - 1) :]
        for number, row in enumerate(rows):
            needed = min(page / 2, sum(one.height for one in ending)) if row is ending[0] else 0.0
            if is_new_page := number > 0 and max(needed, row.height) > pages.height_left:
                pages.new_page(turned)
            for one in (*head, row) if is_new_page or number == 0 else (row,):
                _put(pages, one, sum(widths), rules)
        pages.y += 4

    def _head(self, columns: Sequence[_Column], widths: Sequence[float]) -> list[_Row]:
        fields = self._listing.fields
        labels = self._row([field.heading for field in fields], columns, widths, _HEAD, INK)
        if not any(field.group for field in fields):
            return [labels]
        cells = []
        for name, group in groupby(zip(columns, labels.cells, strict=True), lambda pair: fields[pair[0].at].group):
            own = [cell for _, cell in group]
            width = sum(cell.width for cell in own)
            cells.append(_Cell(own[0].left, width, _HEAD.lines(name, width - 2 * _ACROSS), True))
        return [_Row(cells, _HEAD, INK), labels]

    def _row(
        self, texts: Sequence[str], columns: Sequence[_Column], widths: Sequence[float], look: Type, fill: str
    ) -> _Row:
        cells, left = [], MARGIN
        for number, (column, width) in enumerate(zip(columns, widths, strict=True)):
            room = width
            if look is _SUM and number == 0:  # a sum's label runs on into the blank cells beside it
                blank = next((at for at, other in enumerate(columns) if at and texts[other.at]), len(columns))
                room = sum(widths[: min(blank, max(self._listing.key_columns, 1))])
            lines = look.lines(texts[column.at], room - 2 * _ACROSS + 0.01) if texts[column.at] else []
            if len(lines) > _MOST_LINES:
                lines = [*lines[: _MOST_LINES - 1], "… (in full in the workbook)"]
            cells.append(_Cell(left, width, lines, self._listing.fields[column.at].style is not Style.TEXT))
            left += width
        return _Row(cells, look, fill)


def _put(pages: Pages, row: _Row, width: float, rules: Sequence[float]) -> None:
    height = row.height
    if row.fill:
        pages.put(Box(QRectF(MARGIN, pages.y, width, height + 0.3), row.fill))
    for left in rules:
        pages.put(Box(QRectF(left, pages.y, 0.6, height + 0.3), _RULE))
    for cell in row.cells:
        for number, line in enumerate(cell.lines):
            left = cell.left + (cell.width - _ACROSS - row.type.width_of(line) if cell.is_right else _ACROSS)
            pages.put(Text(left, pages.y + _DOWN + number * row.type.line_height, line, row.type))
    pages.y += height
