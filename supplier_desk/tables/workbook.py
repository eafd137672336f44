"""The tables as sheets of an Excel workbook: an export, the blank template, or the inputs of a report."""

import io
from typing import Any

import xlsxwriter

from supplier_desk.tables.cells import as_text
from supplier_desk.tables.fields import NUMERIC, Column, Kind, TableSchema
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import SETTINGS, column_in_row
from supplier_desk.tables.validation.cells import allowed_range

GUIDE = "Read me"
INK = "#1F3A5F"
_TEMPLATE_ROWS = 5000
_FORMATS = {Kind.RATE: "0.0###%", Kind.MONEY: "#,##0.00####", Kind.NAME: "@", Kind.TEXT: "@"}
_LONGEST_CHOICES = 255
"""Excel's limit for the text of a drop-down list."""


class Book:
    """A workbook in memory, in which text is never taken for a formula, a number or a link."""

    def __init__(self, paper: str = "A4") -> None:
        self._paper = 1 if paper == "Letter" else 9
        self._buffer = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.excel = xlsxwriter.Workbook(self._buffer, options)
        self._styles: dict[tuple[tuple[str, Any], ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.excel.add_format(properties)
        return self._styles[key]

    def heading_style(self, numeric: bool = False, colour: str = INK, indent: bool = False) -> Any:
        place = {"align": "right"} if numeric else {"align": "left", "indent": int(indent)}
        return self.style(bold=True, font_color="white", bg_color=colour, text_wrap=True, valign="top", **place)

    def sheet(self, title: str) -> Any:
        sheet = self.excel.add_worksheet(title)
        sheet.set_landscape()
        sheet.set_paper(self._paper)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def finish(self) -> bytes:
        self.excel.close()
        return self._buffer.getvalue()


def workbook_bytes(project: Project) -> bytes:
    book = Book()
    add_tables(book, project)
    return book.finish()


def add_tables(book: Book, project: Project) -> None:
    for name, schema in TABLES.items():
        table = project[name]
        if not (table.rows or table.own_columns or name in ("demand", "offers")):
            continue
        columns = [schema.column(column) for column in project.columns(name)]
        widths = [
            max((len(as_text(row.cells.get(c.name, ""))) for row in table.rows[:500]), default=0) for c in columns
        ]
        sheet = _headed_sheet(book, schema, columns, widths)
        for line, row in enumerate(table.rows, 1):
            for position, column in enumerate(columns):
                value = row.cells.get(column.name)
                if isinstance(value, float):
                    kind = column_in_row(schema, column.name, row.cells).kind
                    sheet.write_number(line, position, value, book.style(num_format=_FORMATS.get(kind, "General")))
                elif value is not None:
                    sheet.write_string(line, position, as_text(value))
        sheet.autofilter(0, 0, len(table.rows), len(columns) - 1)


def _sheet_name(table: TableSchema) -> str:
    """Excel keeps the name History for itself."""
    return table.aliases[0] if table.label == "History" else table.label


def _headed_sheet(book: Book, table: TableSchema, columns: list[Column], widths: list[int]) -> Any:
    sheet = book.sheet(_sheet_name(table))
    for position, (column, width) in enumerate(zip(columns, widths, strict=True)):
        style = book.style(num_format=_FORMATS.get(column.kind, "General"))
        sheet.set_column(position, position, min(50, max(12, width + 2, len(column.heading) + 4)), style)
        heading = book.heading_style(colour=INK if column.required else "#5B7394")
        sheet.write_string(0, position, column.heading, heading)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    return sheet


def template_bytes() -> bytes:
    """Every table and column, with help on each heading and checks on what is typed."""
    book = Book()
    guide = book.sheet(GUIDE)
    guide.set_column(0, 0, 16)
    guide.set_column(1, 1, 100)
    guide.write_string(0, 0, "Supplier Desk template", book.style(bold=True, font_size=16, font_color=INK))
    guide.write_string(1, 0, "Only Demand and Offers are needed, and in them only the columns with dark headings.")
    guide.write_string(2, 0, "Select a heading to see what it means. You may delete other columns, and add your own.")
    for line, table in enumerate(TABLES.values(), 4):
        guide.write_string(line, 0, _sheet_name(table), book.style(bold=True))
        guide.write_string(line, 1, table.help)
        sheet = _headed_sheet(book, table, list(table.columns), [0] * len(table.columns))
        for position, column in enumerate(table.columns):
            tip = {"validate": "any", "input_title": column.label, "input_message": column.help}
            sheet.data_validation(0, position, 0, position, tip)
            if check := _entry_check(column):
                sheet.data_validation(1, position, _TEMPLATE_ROWS, position, check)
    return book.finish()


def _entry_check(column: Column) -> dict[str, Any] | None:
    if column.names == "setting":
        # Excel's limit for a list written into the check is 255 characters.
        names = list(SETTINGS)
        return {"validate": "list", "source": names} if len(",".join(names)) <= _LONGEST_CHOICES else None
    if column.kind in (Kind.CHOICE, Kind.FLAG):
        return {"validate": "list", "source": list(column.choices or ("yes", "no"))}
    if column.kind not in NUMERIC or column.least is None:
        return None
    check = {
        "validate": "integer" if column.kind is Kind.COUNT else "decimal",
        "error_message": f"{column.label} must be a number, {allowed_range(column)}.",
    }
    if column.most is None:
        return {**check, "criteria": ">" if column.above_least else ">=", "value": column.least}
    return {**check, "criteria": "between", "minimum": column.least, "maximum": column.most}
