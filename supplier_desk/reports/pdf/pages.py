"""Pages that fill from the top, upright or on their side. All is placed first and drawn later, to count the pages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter
from PySide6.QtWidgets import QApplication

DPI = 96
MARGIN = 56.0
_TOP, _BOTTOM = 50.0, 62.0
_ZOOM = 10
"""Fonts are sized in whole pixels, so text is measured and drawn larger, and scaled down."""


class Type(NamedTuple):
    points: float
    is_bold: bool = False
    colour: str = "black"

    @property
    def line_height(self) -> float:
        return self.points * DPI / 72 * 1.22

    def width_of(self, text: str) -> float:
        return _advance(self.points, self.is_bold, text)

    def lines(self, text: str, width: float) -> list[str]:
        """Broken between words, and within a word that is wider than a line."""
        if "\n" not in text and self.width_of(text) <= width:
            return [text]
        lines = []
        for paragraph in text.splitlines():
            line = ""
            for word in paragraph.split(" "):
                if line and self.width_of(f"{line} {word}") > width:
                    lines.append(line.rstrip())
                    line = ""
                line = f"{line} {word}" if line else word
                while len(line) > 1 and self.width_of(line) > width:
                    fitting = next(n for n in range(1, len(line) + 1) if self.width_of(line[: n + 1]) > width)
                    lines.append(line[:fitting])
                    line = line[fitting:]
            lines.append(line)
        return lines


def letters_without_a_font(text: str) -> str:
    """Qt looks through all the computer's fonts for each, and draws a box if none has it."""
    metrics = QFontMetricsF(_font(9, False))
    letters = (letter for letter in dict.fromkeys(text) if letter.isprintable() and not letter.isascii())
    return "".join(letter for letter in letters if not metrics.inFontUcs4(ord(letter)))


@cache
def _font(points: float, is_bold: bool) -> QFont:
    font = QFont(QApplication.font().family())
    font.setPixelSize(round(points * DPI / 72 * _ZOOM))
    font.setBold(is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Any spacing keeps letters from joining, and a search for "finance" must find it.
    font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 1 / 64)
    return font


@cache
def _metrics(points: float, is_bold: bool) -> QFontMetricsF:
    return QFontMetricsF(_font(points, is_bold))


@lru_cache(maxsize=100_000)
def _advance(points: float, is_bold: bool, text: str) -> float:
    return _metrics(points, is_bold).horizontalAdvance(text) / _ZOOM


class Text(NamedTuple):
    left: float
    top: float
    text: str
    type: Type


class Box(NamedTuple):
    place: QRectF
    colour: str


class Picture(NamedTuple):
    place: QRectF
    image: QImage


@dataclass
class Page:
    size: QSizeF
    parts: list[Text | Box | Picture] = field(default_factory=list)

    @property
    def is_landscape(self) -> bool:
        return self.size.width() > self.size.height()

    @property
    def text(self) -> str:
        return " ".join(part.text for part in self.parts if isinstance(part, Text))

    def draw(self, painter: QPainter) -> None:
        for part in self.parts:
            if isinstance(part, Box):
                painter.fillRect(part.place, QColor(part.colour))
            elif isinstance(part, Picture):
                painter.drawImage(part.place, part.image)
        painter.save()
        painter.scale(1 / _ZOOM, 1 / _ZOOM)
        in_use = None
        for part in self.parts:
            if not isinstance(part, Text):
                continue
            if part.type != in_use:
                in_use = part.type
                painter.setFont(_font(in_use.points, in_use.is_bold))
                painter.setPen(QColor(in_use.colour))
            baseline = part.top + part.type.line_height * 0.78
            painter.drawText(QPointF(part.left * _ZOOM, baseline * _ZOOM), part.text)
        painter.restore()


class Pages:
    def __init__(self, upright: QSizeF) -> None:
        self._upright = upright
        self._pages = [Page(upright)]
        self.y = _TOP

    @property
    def is_landscape(self) -> bool:
        return self._pages[-1].is_landscape

    @property
    def width(self) -> float:
        return self.room(self.is_landscape).width()

    @property
    def height_left(self) -> float:
        return self._pages[-1].size.height() - _BOTTOM - self.y

    def room(self, is_landscape: bool) -> QSizeF:
        size = self._upright.transposed() if is_landscape else self._upright
        return size - QSizeF(2 * MARGIN, _TOP + _BOTTOM)

    def put(self, part: Text | Box | Picture) -> None:
        self._pages[-1].parts.append(part)

    def new_page(self, is_landscape: bool) -> None:
        if not self._pages[-1].parts:
            self._pages.pop()
        self._pages.append(Page(self._upright.transposed() if is_landscape else self._upright))
        self.y = _TOP

    def end_page(self) -> None:
        self.new_page(is_landscape=False)

    def begin(self, headings: Sequence[tuple[str, Type]], height: float, is_landscape: bool | None = None) -> None:
        """Writes headings where they have this much room below them, so that none ends a page."""
        is_landscape = self.is_landscape if is_landscape is None else is_landscape
        width, headings = self.room(is_landscape).width(), [heading for heading in headings if heading[0]]
        needed = sum(
            _space_above(look) + look.line_height * len(look.lines(text, width)) + 3 for text, look in headings
        )
        if is_landscape != self.is_landscape or needed + height > self.height_left:
            self.new_page(is_landscape)
        for text, look in headings:
            self.y += _space_above(look) if self.y > _TOP else 0
            self.write(text, look)

    def write(self, text: str, look: Type, narrower_by: float = 0.0) -> None:
        if not text:
            return
        for line in look.lines(text, self.width - narrower_by):
            if look.line_height > self.height_left:
                self.new_page(self.is_landscape)
            self.put(Text(MARGIN, self.y, line, look))
            self.y += look.line_height
        self.y += 3

    def finished(self, footer: str, look: Type) -> list[Page]:
        pages = [page for page in self._pages if page.parts]
        for number, page in enumerate(pages, 1):
            count, top = f"Page {number} of {len(pages)}", page.size.height() - _BOTTOM + 16
            right = page.size.width() - MARGIN - look.width_of(count)
            room = (right - MARGIN - 20) * _ZOOM
            shortened = _metrics(look.points, look.is_bold).elidedText(footer, Qt.TextElideMode.ElideMiddle, room)
            page.parts += [Text(MARGIN, top, shortened, look), Text(right, top, count, look)]
        return pages


def _space_above(look: Type) -> float:
    return look.points * 1.05 if look.is_bold else 0.0
