"""Files for the importer's tests, written from rows."""

from textwrap import dedent

import xlsxwriter

from supplier_desk.importing.reading import interpret, load_text
from tests.helpers import cells


def workbook(path, decorate=None, **sheets):
    """A cell is a value, or a value and its number format."""
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.replace("_", " "))
            for line, row in enumerate(rows):
                for position, cell in enumerate(row):
                    value, shown_as = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(line, position, value, shown_as and book.add_format({"num_format": shown_as}))
            if decorate:
                decorate(sheet)
    return path


def text_file(path, text, encoding="utf-8"):
    path.write_bytes((dedent(text).strip("\n") + "\n").encode(encoding))
    return path


def pasted(text):
    """A table typed with | between its cells."""
    return interpret(load_text(dedent(text).strip("\n").replace("|", "\t")))


def rows(found, table, *columns):
    assert not found.errors
    return [tuple(row.get(column) for column in columns) for row in cells(found.project).get(table, [])]


def offers(found, *more):
    return sorted(rows(found, "offers", "item", "supplier", "price", *more), key=lambda row: row[:2])


def demand(found):
    return rows(found, "demand", "item", "quantity")


def remarks(found, warnings_only=False):
    return "\n".join(f"{r.cell}: {r.message}" for r in found.project.remarks if r.is_warning or not warnings_only)
