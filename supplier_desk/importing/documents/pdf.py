"""A PDF's words and ruling lines, through PDFium. This build of it has no script engine, and follows no link."""

import ctypes
import math
import sys
import threading
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.importing.documents import grids_of
from supplier_desk.importing.documents.page import Page, Rule, Word
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.limits import MOST_LETTERS_ON_A_PAGE, check_document, check_pages
from supplier_desk.importing.printed import Box, OurReport
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.problems import Severity

_INSTEAD = "Ask the supplier for the original PDF or a spreadsheet, or type its lines into Offers."
_FEWEST_LETTERS, _FEWEST_ON_A_PICTURE = 15, 120
_MOST_SHAPES, _BOX_SEGMENTS = 60_000, 5
_THIN = 2.5
_GAP_IN_A_WORD = 0.16
"""Of the type's height."""
_LOCK = threading.Lock()
"""PDFium serves one thread at a time."""
_HYPHENS, _SURROGATES = (2, 0xAD, 0xFFFE), range(0xD800, 0xE000)
"""PDFium gives a hyphen at the end of a line as 2 or 0xFFFE."""
_ALL_OF_A_PAGE, _MUCH_OF_A_PAGE = 0.8, 0.4


class Picture(NamedTuple):
    width: int
    height: int
    stride: int
    pixels: bytes
    """Red, green and blue."""


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    try:
        with _LOCK, closing(pypdfium2.PdfDocument(content)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise FileError("This PDF is protected by a password. Save or print a copy without one.") from error
        raise FileError("This PDF is damaged or incomplete. Download it again, or ask for another copy.") from error


def read_pdf(file: str, content: bytes, watch: Watch) -> list[Grid]:
    check_document(len(content))
    pages, scans, recognised = [], [], []
    with _opened(content) as document:
        if document.get_metadata_value("Creator") == "Supplier Desk":
            raise OurReport("This is a report of Supplier Desk. Import its workbook or its project instead.")
        check_pages(count := len(document))
        for number in range(1, count + 1):
            watch.step(f"Reading {file}, page {number} of {count}", 0.5 * (number - 1) / count)
            with closing(document[number - 1]) as sheet:
                page, pictured = _page(sheet, number)
            letters = sum(len(word.text) for word in page.words)
            if pictured and letters < _FEWEST_ON_A_PICTURE:
                scans.append(number)
            elif pictured == "whole" and _is_overlaid(document, number):
                recognised.append(number)
            pages.append(page)
    _refuse_without_text(pages, scans)
    try:
        grids = grids_of(file, pages, watch, content)
    except FileError as error:
        raise FileError(f"{_scan_message(scans)} {error}" if scans else str(error)) from error
    remarks = {_scan_message(scans) + f" {_INSTEAD}": scans, _recognised_message(recognised): recognised}
    for message, numbers in remarks.items():
        if numbers:
            grids[0].remarks.append(grids[0].problem_on_page(Severity.WARNING, message, numbers[0]))
    return grids


def _named(numbers: Sequence[int]) -> str:
    return (
        f"Page {numbers[0]} is a scan" if len(numbers) == 1 else f"Pages {wording.listed(map(str, numbers))} are scans"
    )


def _scan_message(numbers: Sequence[int]) -> str:
    return f"{_named(numbers)} with no text to read, so any lines there are missing."


def _recognised_message(numbers: Sequence[int]) -> str:
    return f"{_named(numbers)}, with text that a machine has guessed at. Check each figure against the page."


def _refuse_without_text(pages: Sequence[Page], scans: Sequence[int]) -> None:
    text = "".join(word.text for page in pages if page.number not in scans for word in page.words)
    if len(text) < _FEWEST_LETTERS:
        raise FileError(f"This PDF is a scan or a picture, with no text to read. {_INSTEAD}")
    unreadable = sum(unicodedata.category(letter) in ("Co", "Cn", "Cc") or letter == "\ufffd" for letter in text)
    if 3 * unreadable > len(text):
        raise FileError(f"This PDF does not say which letters its shapes stand for, so it is as a scan. {_INSTEAD}")


def _is_overlaid(document: Any, number: int) -> bool:
    """Text recognition lays invisible letters over the picture."""
    with closing(document[number - 1]) as sheet:
        texts = list(sheet.get_objects([raw.FPDF_PAGEOBJ_TEXT]))
        hidden = sum(raw.FPDFTextObj_GetTextRenderMode(one.raw) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for one in texts)
        return 2 * hidden > len(texts)


class _Letter(NamedTuple):
    text: str
    bounds: tuple[float, float, float, float]
    """Left, bottom, right and top, as the file has them."""
    turns: int


def _letters(sheet: Any) -> Iterator[_Letter]:
    """Without those at a slant, which are a watermark."""
    with closing(sheet.get_textpage()) as text:
        handle, box, count = text.raw, raw.FS_RECTF(), text.count_chars()
        if count > MOST_LETTERS_ON_A_PAGE:
            raise FileError(f"A page has {count:,} letters, and the limit is {MOST_LETTERS_ON_A_PAGE:,}. {_INSTEAD}")
        for index in range(count):
            letter = _letter(raw.FPDFText_GetUnicode(handle, index))
            if letter.isspace() and not raw.FPDFText_IsGenerated(handle, index):
                yield _Letter(" ", (0, 0, 0, 0), -1)
            elif letter.strip() and raw.FPDFText_GetLooseCharBox(handle, index, box):
                quarters = _slant(handle, index) / (math.pi / 2)
                if abs(quarters - round(quarters)) < 0.1:
                    yield _Letter(letter, (box.left, box.bottom, box.right, box.top), round(quarters) % 4)


def _letter(code: int) -> str:
    if code in _HYPHENS:
        return "-"
    return chr(code) if 0 < code <= sys.maxunicode and code not in _SURROGATES else ""


def _slant(handle: Any, index: int) -> float:
    """Of the baseline, anticlockwise. PDFium's own angle counts italics as slanted."""
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(handle, index, matrix)
    return math.atan2(matrix.b, matrix.a)


def _page(sheet: Any, number: int) -> tuple[Page, str]:
    """With 'whole' or 'part' where a picture covers that much of it."""
    letters = list(_letters(sheet))
    turns = Counter(letter.turns for letter in letters if letter.turns >= 0).most_common(1)
    turn, (left, bottom, right, top) = turns[0][0] if turns else 0, sheet.get_bbox()

    def upright(x0: float, y0: float, x1: float, y1: float) -> Box:
        return (
            Box(x0 - left, top - y1, x1 - left, top - y0),
            Box(y0 - bottom, x0 - left, y1 - bottom, x1 - left),
            Box(right - x1, y0 - bottom, right - x0, y1 - bottom),
            Box(top - y1, right - x1, top - y0, right - x0),
        )[turn]

    placed = [Word(one.text, *upright(*one.bounds)) for one in letters if one.turns in (turn, -1)]
    shapes, covered = [], 0.0
    for kind, bounds in _shapes(sheet):
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            covered += (bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) / ((right - left) * (top - bottom) or 1)
        else:
            shapes.append(upright(*bounds))
    levels = [
        Rule(at, box.left, box.right)
        for box in shapes
        if box.right - box.left > 8
        for at in _edges(box.top, box.bottom)
    ]
    uprights = [
        Rule((box.left + box.right) / 2, box.top, box.bottom)
        for box in shapes
        if box.right - box.left <= _THIN < (box.bottom - box.top) / 2
    ]
    quarter_turns = (turn - sheet.get_rotation() // 90) % 4
    page = Page(number, _words(placed), levels, uprights, quarter_turns)
    if covered > _ALL_OF_A_PAGE:
        return page, "whole"
    return page, "part" if covered > _MUCH_OF_A_PAGE else ""


def _edges(start: float, end: float) -> tuple[float, ...]:
    return ((start + end) / 2,) if end - start <= _THIN else (start, end)


def _shapes(sheet: Any) -> Iterator[tuple[int, tuple[float, float, float, float]]]:
    """The bounds of the page's own pictures and paths."""
    sides = [ctypes.c_float() for _ in range(4)]
    for index in range(min(raw.FPDFPage_CountObjects(sheet.raw), _MOST_SHAPES)):
        shape = raw.FPDFPage_GetObject(sheet.raw, index)
        kind = raw.FPDFPageObj_GetType(shape)
        if kind == raw.FPDF_PAGEOBJ_PATH and _BOX_SEGMENTS < raw.FPDFPath_CountSegments(shape) < _MOST_SHAPES:
            yield from ((kind, bounds) for bounds in _strokes(shape))
        elif kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE) and raw.FPDFPageObj_GetBounds(shape, *sides):
            yield kind, (sides[0].value, sides[1].value, sides[2].value, sides[3].value)


def _strokes(path: Any) -> Iterator[tuple[float, float, float, float]]:
    """The level and upright pieces of a path that may draw a whole grid."""
    matrix, x, y = raw.FS_MATRIX(), ctypes.c_float(), ctypes.c_float()
    raw.FPDFPageObj_GetMatrix(path, matrix)
    last = (0.0, 0.0)
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        point = matrix.a * x.value + matrix.c * y.value + matrix.e, matrix.b * x.value + matrix.d * y.value + matrix.f
        (left, right), (bottom, top) = sorted((last[0], point[0])), sorted((last[1], point[1]))
        if raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_LINETO and min(right - left, top - bottom) < 0.5:
            yield left, bottom, right, top
        last = point


def _words(letters: Sequence[Word]) -> list[Word]:
    runs: list[list[Word]] = [[]]
    for letter in letters:
        last = runs[-1][-1] if runs[-1] else None
        if letter.text == " " or (last and not _follows(last, letter)):
            runs.append([])
        if letter.text != " " and letter.height > 0:
            runs[-1].append(letter)
    words: dict[tuple[str, int, int], Word] = {}
    for run in filter(None, runs):
        text = unicodedata.normalize("NFC", "".join(_unjoined(letter.text) for letter in run))
        word = Word(text, run[0].left, min(one.top for one in run), run[-1].right, max(one.bottom for one in run))
        words.setdefault((text, round(word.left / 2), round(word.top / 2)), word)  # bold may be printed twice
    return list(words.values())


def _unjoined(letter: str) -> str:
    return unicodedata.normalize("NFKC", letter) if "\ufb00" <= letter <= "\ufb06" else letter


def _follows(last: Word, letter: Word) -> bool:
    height = max(last.height, letter.height)
    is_level = abs(letter.middle - last.middle) < 0.4 * height
    return is_level and last.left - 0.1 * height <= letter.left < last.right + _GAP_IN_A_WORD * height


def page_picture(content: bytes, number: int, turns: int, width: int) -> tuple[Picture, float]:
    """With its pixels to a point."""
    with _opened(content) as document, closing(document[number - 1]) as sheet:
        across, down = sheet.get_size()[:: -1 if turns % 2 else 1]
        scale = min(width / across, 4 * width / down)
        with closing(sheet.render(scale, rotation=90 * turns, may_draw_forms=False, rev_byteorder=True)) as bitmap:
            return Picture(bitmap.width, bitmap.height, bitmap.stride, bytes(bitmap.buffer)), scale
