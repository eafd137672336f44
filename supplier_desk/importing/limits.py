"""How much can be imported. docs/importing.md states the same limits."""

from supplier_desk import wording
from supplier_desk.files import FileError

MEGABYTE = 1_000_000
MOST_BYTES = 250 * MEGABYTE
MOST_UNPACKED_BYTES = 1000 * MEGABYTE
MOST_ROWS = 1_048_576
"""As many as an Excel sheet has."""
MOST_CELLS = 40_000_000
MOST_DOCUMENT_BYTES, MOST_PAGES, MOST_LETTERS_ON_A_PAGE = 50 * MEGABYTE, 200, 50_000
_ADVICE = "Split it, or export fewer rows and columns."


def check_bytes(size: int, unpacked: bool = False) -> None:
    most = MOST_UNPACKED_BYTES if unpacked else MOST_BYTES
    if size > most:
        raise FileError(
            f"This file {'unpacks to' if unpacked else 'has'} {size / MEGABYTE:,.0f} MB, "
            f"and the limit is {most / MEGABYTE:,.0f} MB. {_ADVICE}"
        )


def check_document(size: int) -> None:
    if size > MOST_DOCUMENT_BYTES:
        raise FileError(
            f"This document has {size / MEGABYTE:,.0f} MB, and the limit is {MOST_DOCUMENT_BYTES // MEGABYTE} MB. "
            "Print the pages with the prices to a new PDF, or ask for a spreadsheet."
        )


def check_pages(count: int) -> None:
    if count > MOST_PAGES:
        raise FileError(
            f"This document has more than {MOST_PAGES} pages, which is the limit. "
            "Print the pages with the prices to a new PDF, or ask for a spreadsheet."
        )


def check_size(rows: int, columns: int = 1) -> None:
    if rows > MOST_ROWS:
        raise FileError(
            f"This file has {wording.number(rows)} rows in one table, "
            f"and the limit is {wording.number(MOST_ROWS)}. {_ADVICE}"
        )
    if rows * columns > MOST_CELLS:
        raise FileError(
            f"A sheet spans {wording.number(rows)} rows and {wording.number(columns)} columns, "
            f"and the limit is {wording.number(MOST_CELLS)} cells. "
            "Delete stray cells far from the table, or split it."
        )
