"""CSV and other delimited text."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from supplier_desk.files import FileError
from supplier_desk.importing.grid import Grid, transposed
from supplier_desk.importing.limits import check_size
from supplier_desk.importing.meanings.headings import is_known
from supplier_desk.importing.progress import Watch
from supplier_desk.tables.cells import Raw, tidy
from supplier_desk.tables.csv_folder import unguarded

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp850", "mac_roman", "cp932", "gb18030", "cp949", "big5"]
# Western text has no long runs of accented letters, and no signs in the middle of words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[A-Za-z][‚ƒ„†‡ˆ‰‹›Ÿ³¹£¥][a-z]")
_UNTIDY = re.compile(r"[^ -~\0]|\0[ =']| \0")
_ROWS_AT_ONCE = 2000


def decode(content: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:200].count(0) > len(content[:200]) // 4:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    declared = re.search(rb"""<(?:meta|\?xml)[^>]*(?:charset|encoding)=["']?([\w-]+)""", content[:2000], re.I)
    for attempt in (encoding, *([declared[1].decode()] if declared else [])):
        with suppress(UnicodeError, LookupError):
            if "\0" not in (text := content.decode(attempt)):
                return text, ""
    if encoding == "utf-8" and b"\0" not in content and (guess := _guess_code_page(content)):
        return guess
    raise FileError('This is not a spreadsheet or text that can be read. Save it from Excel as .xlsx or "CSV UTF-8".')


def _guess_code_page(content: bytes) -> tuple[str, str] | None:
    damaged = content.decode(errors="replace")
    if sum(letter > "\x7f" for letter in damaged) > 5 * damaged.count("\ufffd"):
        return damaged, "UTF-8 with a few damaged letters"
    western = None
    with suppress(UnicodeError):
        western = content.decode("cp1252"), "Western European"
    if western and not _NOT_WESTERN.search(western[0]):
        return western
    from charset_normalizer import from_bytes

    best = from_bytes(content, cp_isolation=_CODE_PAGES).best()
    return (str(best), f"code page {best.encoding}") if best else western


def read_delimited(file: str, text: str, watch: Watch) -> Grid:
    text = text.rstrip("\x1a")
    check_size(max(text.count("\n"), text.count("\r")))
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared else _separator(text)
    columns: list[list[Raw]] = []
    height = 0
    # In batches, as one long call would hold up the window's thread.
    for rows in _batches_of_rows(text, separator):
        watch.check()
        batch = [_tidied(column) for column in transposed(rows)]
        check_size(height + len(rows), max(len(columns), len(batch)))
        columns += [[""] * height for _ in batch[len(columns) :]]
        for position, column in enumerate(columns):
            column += batch[position] if position < len(batch) else [""] * len(rows)
        height += len(rows)
    return Grid(file, "", columns, separator)


def _batches_of_rows(text: str, separator: str) -> Iterator[list[list[str]]]:
    if '" ' in text:
        text = re.sub(r'" +(?=[,;\t|](?: *")|\r|\n|$)', '"', text)
    # A quote that is never closed would otherwise swallow the rows below it without a word.
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[list[str]] = []
    count = 0
    try:
        for fields in reader:
            rows.append(fields)
            count += 1
            if len(rows) == _ROWS_AT_ONCE:
                yield rows
                rows = []
    except csv.Error as error:
        raise FileError(
            f"Row {count + 1} has a quotation mark that is not closed properly. Mend or remove it."
        ) from error
    yield rows


def _tidied(column: list[str]) -> list[Raw]:
    distinct = set(column)
    if not _UNTIDY.search("\0".join(["", *distinct, ""])):
        return cast(list[Raw], column)
    clean = {text: _unwrapped(tidy(text)) for text in distinct}
    return list(map(clean.__getitem__, column))


def _unwrapped(text: str) -> str:
    """Exports write ="007" to keep Excel from dropping the zeros."""
    return text[2:-1] if text.startswith('="') and text.endswith('"') else unguarded(text)


def _separator(text: str) -> str:
    """The separator that reveals the most known headings, or else the commonest."""
    lines = list(islice(io.StringIO(text[:200_000], newline=None), 30))
    counts = Counter("".join(lines))

    def headings(separator: str) -> int:
        rows = (line[:5000].split(separator) for line in lines if separator in line)
        return max((sum(is_known(cell.strip('" \n')) for cell in row) for row in rows), default=0)

    present = [separator for separator in ",\t;|" if counts[separator]]
    if len(present) < 2:
        return "".join(present) or ","
    return max(present, key=lambda separator: (headings(separator), separator == "\t", counts[separator]))
