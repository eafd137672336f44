"""CSV and other delimited text."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from supplier_desk.files import FileError
from supplier_desk.importing.grid import Grid
from supplier_desk.tables.cells import Raw, tidy
from supplier_desk.tables.csv_folder import unguarded
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import TABLES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AGAIN = 'Save it from Excel as "CSV UTF-8" or .xlsx.'


def read_text_file(path: Path) -> Grid:
    text, guessed = _decode(path.read_bytes())
    text = text.rstrip("\x1a")
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text)
    if declared:
        text = text[declared.end() :]
    grid = Grid(path.name, "", {}, declared[1] if declared else _separator(text))
    # A quote that is never closed would otherwise swallow the rows below it without a word.
    reader = csv.reader(_lines(text), delimiter=grid.separator, skipinitialspace=True, strict=True)
    line = 0
    try:
        for line, fields in enumerate(reader, 1):
            cells: dict[int, Raw] = {at: unguarded(value) for at, field in enumerate(fields) if (value := tidy(field))}
            if cells:
                grid.rows[line] = cells
    except csv.Error as error:
        raise FileError(
            f"Row {line + 1} has a quotation mark that is not closed properly. Mend or remove it."
        ) from error
    if guessed:
        message = f"The file's letters were read as Western European. Do names look wrong? {_SAVE_AGAIN}"
        grid.remark(Severity.WARNING, message)
    return grid


def _lines(text: str) -> io.StringIO:
    return io.StringIO(re.sub(r'" +(?=[,;\t|](?: *")|\r|\n|$)', '"', text) if '" ' in text else text, newline="")


def _decode(content: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding had to be guessed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:200].count(0) > len(content[:200]) // 4:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    for attempt in (encoding, "cp1252") if encoding == "utf-8" else (encoding,):
        try:
            text = content.decode(attempt)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text, attempt != encoding
    raise FileError(f"This is not a text file that can be read. {_SAVE_AGAIN}")


def _separator(text: str) -> str:
    """The separator that reveals the most known headings, or else the commonest."""
    lines = list(islice(io.StringIO(text, newline=None), 30))
    counts = Counter("".join(lines))

    def headings(separator: str) -> int:
        rows = [line[:5000].split(separator) for line in lines]
        found = (
            sum(bool(table.recognise(f)) for f in row) for row in rows if len(row) > 1 for table in TABLES.values()
        )
        return max(found, default=0)

    return max(",;\t|", key=lambda separator: (headings(separator), counts[separator]))
