"""Blocks of cells on the clipboard, in the forms that Excel writes and reads."""

import csv
import io
from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from supplier_desk.tables.csv_folder import guarded, unguarded

# Spreadsheets prefer the HTML, where these keep 000120 and =1+1 as text: the style for Excel, sdnum for LibreOffice.
_AS_TEXT = r""" style='mso-number-format:"\@"' sdnum="1033;0;@" """


def copy_block(rows: Sequence[Sequence[tuple[str, bool]]]) -> None:
    """Each cell is its text, and whether that is a number."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [cell if is_number else guarded(cell) for cell, is_number in row] for row in rows
    )
    lines = ("".join(f"<td{'' if number else _AS_TEXT}>{escape(cell)}</td>" for cell, number in row) for row in rows)
    content = QMimeData()
    content.setText(text.getvalue())
    content.setHtml(f'<html><meta charset="utf-8"><table><tr>{"</tr><tr>".join(lines)}</tr></table></html>')
    QApplication.clipboard().setMimeData(content)


def pasted_block() -> list[list[str]]:
    text = QApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # a quotation mark that is part of the text, as in "A" grade
        rows = [line.split("\t") for line in text.splitlines()]
    width = max(map(len, rows), default=0) or 1
    return [[*map(unguarded, row), *[""] * (width - len(row))] for row in rows]
