"""From a file to its grids. The content says what kind of file it is, as names often do not."""

import hashlib
import re
from pathlib import Path

from supplier_desk.files import FileError
from supplier_desk.importing.formats.text import decode, read_delimited
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.limits import check_bytes
from supplier_desk.importing.progress import UNWATCHED, Watch
from supplier_desk.tables.problems import Severity

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
PAGE_SUFFIXES = (".html", ".htm", ".mhtml", ".mht", ".xml")
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", bytes.fromhex("d0cf11e0")
_MARKUP = re.compile(r"\s*(<(!doctype|!--|\?xml|html|head|meta|body|table|div|style|h\d|p>)|MIME-Version:)", re.I)


def read_grids(path: Path, watch: Watch = UNWATCHED) -> list[Grid]:
    check_bytes(path.stat().st_size)
    return grids_in(path.name, path.read_bytes(), watch)


def grids_in(file: str, content: bytes, watch: Watch = UNWATCHED) -> list[Grid]:
    # The readers of workbooks and pages load only when needed, so that a folder of CSV files starts quickly.
    if content.startswith((_ZIP, _COMPOUND_FILE)):
        from supplier_desk.importing.formats.workbooks import read_workbook

        grids = read_workbook(file, content, content.startswith(_ZIP), watch)
    elif content.startswith(b"%PDF"):
        raise FileError("This is a PDF, which cannot be read. Ask for a spreadsheet, or copy its table and paste it.")
    else:
        text, guessed = decode(content)
        if _MARKUP.match(text):
            from supplier_desk.importing.formats.markup import read_markup

            grids = read_markup(file, text, watch)
        else:
            grids = [read_delimited(file, text, watch)]
        if guessed and grids:
            message = (
                f"The file does not say how its letters are encoded, and they were read as {guessed}. "
                'Do names look wrong? Save it from Excel as "CSV UTF-8" or .xlsx.'
            )
            grids[0].remarks.append(grids[0].problem(Severity.WARNING, message))
    checksum = hashlib.sha256(content).hexdigest()
    for grid in grids:
        grid.checksum = checksum
    return grids
