"""Files for the importer's tests, written from rows."""

import csv
from textwrap import dedent

import xlsxwriter

from supplier_desk import engine
from supplier_desk.importing.reading import interpret, load_text, read_files
from tests.helpers import cells, said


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


def files(folder, **texts):
    """CSV files from tables typed with |, each named by its keyword."""
    for name, text in texts.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(line.split("|") for line in dedent(text).strip("\n").splitlines())
    return read_files([folder / f"{name}.csv" for name in texts])


def cost(found):
    """Of the best plan."""
    assert not found.errors
    result = engine.solve(found.project)
    assert result.plan, said(result.problems, "error")
    return round(result.plan.total_cost, 2)


def questions(found):
    return [question for sheet in found.sheets for question in sheet.layout.questions]
