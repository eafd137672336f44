"""Problems that a cell, a row or two rows of one table show by themselves."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import NoneType

from supplier_desk import wording
from supplier_desk.tables.cells import SPREADSHEET_ERRORS, UNCALCULATED, as_text
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Cell, Column, Kind, TableSchema
from supplier_desk.tables.numbers import is_ambiguous, plain, readings, split_currency
from supplier_desk.tables.own_columns import adoptable_as
from supplier_desk.tables.periods import read_dates
from supplier_desk.tables.problems import Problem, error, notice, warning
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import Record, keys_of
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import GOALS, SETTINGS, column_in_row, goal_order, setting_called

LARGEST = 1e13
"""Beyond this, the solver can no longer tell one unit or cent from the next."""


def cell_problems(data: Dataset) -> Iterator[Problem]:
    for table in TABLES.values():
        yield from _misspelt_columns(data, table)
        yield from _faulty_cells(data, table)
        yield from _duplicates(data, table)
    for record in data.records("settings"):
        if "setting" in record.cells and not setting_called(record.text("setting")):
            yield error(unknown_setting(record.text("setting")), record.place("setting"))


def _faulty_cells(data: Dataset, table: TableSchema) -> Iterator[Problem]:
    records, row_matters = data.as_written(table.name), table.name in ("settings", "rules")
    names = data.project[table.name].filled_columns() | {column.name for column in table.required}
    doubtful = {name for name in names if row_matters or not _is_sound(table.column(name), records)}
    faults = lru_cache(maxsize=None, typed=True)(lambda name, value: value_fault(table.column(name), value))
    if not doubtful:
        return
    for record in records:
        for column in table.required:
            if column.name not in record.cells:
                yield error(f"{column.label} is empty. Fill it in, or delete the row.", record.place(column.name))
        for name, value in (cell for cell in record.cells.items() if cell[0] in doubtful):
            fault = value_fault(column_in_row(table, name, record.cells), value) if row_matters else faults(name, value)
            if fault:
                yield (error if name in table.by_name else warning)(fault, record.place(name))


def _is_sound(column: Column, records: Sequence[Record]) -> bool:
    """Of a column of numbers, only the least and the greatest can be out of range."""
    name = column.name
    cells = [record.cells.get(name) for record in records]
    kinds, values = set(map(type, cells)) - {NoneType}, {cell for cell in set(cells) if cell is not None}
    if (column.required and None in cells) or kinds >= {bool, float}:  # in a set, yes and 1 are one value
        return False
    if kinds == {float} and column.kind in NUMERIC - {Kind.COUNT}:
        values = {min(values), max(values)}
    return not any(value_fault(column, value) for value in values)


def unknown_setting(name: str) -> str:
    hint = wording.suggestion(name, SETTINGS) or f" Use one of {wording.listed(SETTINGS, len(SETTINGS), 'or')}."
    return f'There is no setting "{name}".{hint}'


def value_fault(column: Column, value: Cell) -> str | None:
    """What is wrong with a value, and how to mend it."""
    if value == UNCALCULATED:
        return (
            f"{column.label} is a formula whose result is not stored in the file. "
            "Open the file in Excel, save it and import it again, or type the value."
        )
    if value in SPREADSHEET_ERRORS:
        return f"{column.label} holds the spreadsheet error {value}. Mend the formula, or type the value."
    if column.kind in NUMERIC:
        return _range_fault(column, value) if isinstance(value, float) else _not_a_number(column, as_text(value))
    if column.kind is Kind.FLAG and not isinstance(value, bool):
        return f'{column.label} is "{as_text(value)}". Write yes or no.'
    if column.kind is Kind.CHOICE and value not in column.choices:
        return f'{column.label} is "{as_text(value)}". Write {wording.listed(column.choices, 10, "or")}.'
    if column.kind is Kind.DATE and not (re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)) and read_dates([str(value)])):
        return f'{column.label} "{as_text(value)}" is not clearly a date. Write it as year-month-day: 2026-03-31.'
    if column.name == "goal_order" and column is SETTINGS["goal_order"]:
        goals = goal_order(as_text(value))
        if not goals or len(set(goals)) < len(goals) or not set(goals) <= set(GOALS):
            return f'{column.label} is "{as_text(value)}". List quality, delivery and cost once each, with commas.'
    return None


def _not_a_number(column: Column, text: str) -> str:
    amount, currency = split_currency(text)
    if is_ambiguous(amount):
        small, large = sorted((value for value in readings(amount) if value is not None), key=abs)
        return (
            f'{column.label} "{text}" could be a decimal or a thousands number. '
            f"Write {small:.4f} or {plain(large)}, whichever is meant."
        )
    if currency and readings(amount) != (None, None):
        return (
            f'{column.label} "{text}" is marked as {currency}, which is not known to be the currency of this cell. '
            "Convert it if need be, and write the number alone."
        )
    return f'{column.label} "{text}" is not a number. Write a number{"" if column.required else ", or leave it empty"}.'


def allowed_range(column: Column) -> str:
    """'0 or more', 'at least 50% and below 100%', or '' for any number."""
    show = wording.percent if column.kind is Kind.RATE else wording.number
    limits = []
    if column.least is not None:
        limits.append(f"{'above' if column.above_least else 'at least'} {show(column.least)}")
    if column.most is not None:
        limits.append(f"{'below' if column.below_most else 'at most'} {show(column.most)}")
    return " and ".join(limits)


def _range_fault(column: Column, value: float) -> str | None:
    low = column.least is not None and (value <= column.least if column.above_least else value < column.least)
    high = column.most is not None and (value >= column.most if column.below_most else value > column.most)
    if low or high:
        is_rate = column.kind is Kind.RATE
        shown = wording.percent(value, 6) if is_rate else wording.number(value, 8)
        hint = f" For {plain(value)}%, write {plain(value)}% or {plain(value, shift=-2)}."
        fault = f"{column.label} is {shown}. Make it {allowed_range(column)}."
        return fault + hint if is_rate and 1 < value <= 100 else fault
    if abs(value) > LARGEST:
        return f"{column.label} is too large to calculate with. Use a larger unit, or leave a limit empty for none."
    if column.kind is Kind.COUNT and value != int(value):
        return f"{column.label} is {wording.number(value)}. Make it a whole number."
    return None


def _duplicates(data: Dataset, table: TableSchema) -> Iterator[Problem]:
    if not table.key:
        return
    needed = [name for name in table.key if table.by_name[name].required]
    first: dict[tuple[str, ...], Record] = {}
    filled = data.project[table.name].filled_columns()
    key = [name for name in table.key if name in filled]
    records = data.as_written(table.name)
    keys = list(zip(*(keys_of(records, name) for name in key), strict=True))
    if len(set(keys)) >= len(keys):
        return
    for own, record in zip(keys, records, strict=False):
        if record.cells.get("active") is False:
            continue  # an old quote may stay beside the new one
        earlier = first.setdefault(own, record)
        if earlier is not record and all(name in record.cells for name in needed):
            assert earlier.row is not None
            row = data.project[table.name].rows[earlier.row]
            where = f"row {row.line} of {row.source.file}" if row.source else f"row {earlier.row + 1}"
            names = wording.listed(
                f'{table.by_name[name].label.lower()} "{as_text(record.cells[name])}"'
                for name in table.key
                if name in record.cells
            )
            message = f"This is a duplicate: {where} already has {names}. Merge the two rows, or delete one."
            yield error(message, record.place(table.key[0]))


def _misspelt_columns(data: Dataset, table: TableSchema) -> Iterator[Problem]:
    content = data.project[table.name]
    if content.own_columns:
        filled = content.filled_columns()
        unused = [text for column in table.columns if column.name not in filled for text in (column.name, column.label)]
        for name in content.own_columns:
            if name in filled and (column := adoptable_as(table, content, name)):
                message = (
                    f'"{name}" is a column of your own, and has no effect. Data offers to use it as {column.label}.'
                )
                yield notice(message, Place(table.name, None, name))
            elif name in filled and name in unused:
                yield notice(f'"{name}" is a column of your own, and has no effect.', Place(table.name, None, name))
            elif name in filled and (hint := wording.suggestion(name.split("(")[0].strip(" %"), unused)):
                message = f'"{name}" is not a standard column, so it is only kept as one of your own.{hint}'
                yield warning(message, Place(table.name, None, name))
