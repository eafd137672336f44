"""Cells as the user sees, types and pastes them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import permutations

from supplier_desk import wording
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.cells import RowReader, as_text, tidy
from supplier_desk.tables.criteria import PRICE, number_columns
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Cell, Column, Kind, TableSchema
from supplier_desk.tables.formulas import calculated
from supplier_desk.tables.numbers import plain, read_number
from supplier_desk.tables.settings import GOALS, SETTINGS, column_in_row, setting_called
from supplier_desk.wording import decimal_mark


def editable(column: Column, value: Cell | None) -> str:
    """Text that reads back as the same value."""
    if isinstance(value, float):
        return f"{plain(value, decimal_mark(), 2)}%" if column.kind is Kind.RATE else plain(value, decimal_mark())
    if column.names == "setting" and (setting := setting_called(value)):
        return setting.heading
    if column.kind is Kind.CHOICE and value in column.choices:
        return str(value).replace("_", " ")
    return "" if value is None else as_text(value)


def shown(column: Column, value: Cell | None) -> str:
    if column.names == "criterion" and isinstance(value, str):
        return value.replace("_", " ")
    if not isinstance(value, float) or column.kind is Kind.ANY:
        return editable(column, value)
    if column.kind is Kind.RATE:
        text = wording.percent(value, 6)
    else:
        is_cents = column.kind is Kind.MONEY and round(value, 2) == round(value, 8)
        text = wording.money(value) if is_cents else wording.number(value, 8)
    return text


def pick_list(data: Dataset, column: Column) -> list[str]:
    if column.kind is Kind.FLAG:
        return ["yes", "no"]
    if column.names in ("item", "supplier"):
        records = data.items if column.names == "item" else data.suppliers
        return [records[key].text(column.names) for key in sorted(records)]
    if column.names in ("currency", "material"):
        tables = ("offers", "currencies")
        return sorted({record.text(column.names) for table in tables for record in data.records(table)} - {""})
    if column.names == "period":
        return [name for name in data.period_names.values() if name]
    lists = {
        "setting": [setting.heading for setting in SETTINGS.values()],
        "model": list(MODELS),
        "criterion": [PRICE, *number_columns(data)] if column.names == "criterion" else [],
        "goal_order": [",".join(order) for order in permutations(GOALS)],
    }
    return lists.get(column.names) or [editable(column, choice) for choice in column.choices]


def read_entries(
    table: TableSchema, entries: Sequence[Mapping[str, str]], present: Sequence[Mapping[str, Cell]], currency: str = ""
) -> list[dict[str, Cell | None]]:
    """The changes that typed or pasted texts make to rows. An empty text clears its cell."""
    texts = [{name: text for name, raw in entry.items() if (text := tidy(raw))} for entry in entries]
    _work_out_formulas(table, texts, present)
    _mark_percentages(table, texts, present)
    reader = RowReader(table, texts, decimal_mark(), currency)
    return [
        {**dict.fromkeys(entry), **reader.read(row, cells)}
        for entry, row, cells in zip(entries, texts, present, strict=True)
    ]


def _work_out_formulas(table: TableSchema, texts: list[dict[str, str]], present: Sequence[Mapping[str, Cell]]) -> None:
    """In columns of numbers. One that cannot be worked out stays as text, and is marked as a problem."""
    for row, cells in zip(texts, present, strict=True):
        for name, text in row.items():
            if not text.startswith("="):
                continue
            column = column_in_row(table, name, {**cells, **row})
            is_typed_alone = column.kind is Kind.ANY and len(texts) == len(row) == 1
            if (column.kind in NUMERIC or is_typed_alone) and (value := calculated(text, decimal_mark())) is not None:
                is_share = column.kind is Kind.RATE and ("%" in text or abs(value) < 1)
                row[name] = editable(column, value) if is_share else plain(value, decimal_mark())


def _mark_percentages(table: TableSchema, texts: list[dict[str, str]], present: Sequence[Mapping[str, Cell]]) -> None:
    """As in Excel, 2 and 0.02 both mean 2%. In a block, one number above 1 makes its whole column per cent."""
    bare: dict[str, list[tuple[dict[str, str], str, float]]] = defaultdict(list)
    for row, cells in zip(texts, present, strict=True):
        for name, text in row.items():
            column = column_in_row(table, name, {**cells, **row} if table.name in ("rules", "settings") else cells)
            if column.kind is Kind.RATE and "%" not in text and (value := read_number(text, decimal_mark())):
                bare[column.name].append((row, name, abs(value)))
    for found in bare.values():
        if any(value > 1 or (value == 1 and len(texts) == 1) for _, _, value in found):
            for row, name, _ in found:
                row[name] += "%"


def read_entry(column: Column, text: str) -> Cell | None:
    """One typed value, for a field outside any table."""
    return read_entries(TableSchema("form", "", "", (column,)), [{column.name: text}], [{}])[0][column.name]
