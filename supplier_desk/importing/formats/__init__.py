"""From a file to its grids. The content says what kind of file it is, as names often do not."""

import hashlib
import io
import re
import zipfile

from supplier_desk.files import FileError
from supplier_desk.importing.formats.text import decode, read_delimited
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.progress import UNWATCHED, Watch
from supplier_desk.tables.problems import Severity

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
DOCUMENT_SUFFIXES = (".pdf", ".docx", ".eml")
PAGE_SUFFIXES = (".html", ".htm", ".mhtml", ".mht", ".xml")
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", bytes.fromhex("d0cf11e0")
_MARKUP = re.compile(r"\s*(<(!doctype|!--|\?xml|html|head|meta|body|table|div|style|h\d|p>)|MIME-Version:)", re.I)


def _is_word_document(content: bytes) -> bool:
    try:
        return any(name.startswith("word/document") for name in zipfile.ZipFile(io.BytesIO(content)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return b"word/" in content[:100_000]  # cut short, as its reader will say


def _other_office_file(file: str, content: bytes) -> str:
    def holds(name: str) -> bool:
        return name.encode("utf-16-le") in content

    if holds("__substg1.0_"):
        return "This is an Outlook message. Save its attachments, or save it as .eml, and import that."
    if file.lower().endswith(".docx") and holds("EncryptedPackage"):
        return "This Word document is protected by a password. Save a copy without one, and import that."
    if holds("WordDocument") and not holds("Workbook"):
        return "This is an old Word document (.doc). Save it as .docx or as a PDF, and import that."
    return ""


def grids_in(file: str, content: bytes, watch: Watch = UNWATCHED) -> list[Grid]:
    # The readers of workbooks and pages load only when needed, so that a folder of CSV files starts quickly.
    if content.startswith(_ZIP) and _is_word_document(content):
        from supplier_desk.importing.documents.word import read_word

        grids = read_word(file, content, watch)
    elif content.startswith(_COMPOUND_FILE) and (advice := _other_office_file(file, content)):
        raise FileError(advice)
    elif content.startswith((_ZIP, _COMPOUND_FILE)):
        from supplier_desk.importing.formats.workbooks import read_workbook

        grids = read_workbook(file, content, content.startswith(_ZIP), watch)
    elif content.lstrip()[:4] == b"%PDF" or file.lower().endswith(".pdf"):
        from supplier_desk.importing.documents.pdf import read_pdf

        grids = read_pdf(file, content, watch)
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
