"""From what was typed, pasted or read to the cells of a table. What cannot be read stays as text."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from supplier_desk.tables.currencies import may_mean, settled
from supplier_desk.tables.fields import NUMERIC, Cell, Column, Kind, TableSchema, spelling
from supplier_desk.tables.numbers import Money, decimal_marks, plain, read_number, split_currency
from supplier_desk.tables.periods import read_dates
from supplier_desk.tables.settings import column_in_row, setting_called

Raw = Cell | Money

UNCALCULATED = "#FORMULA!"
"""Stands in for a formula whose result the file does not hold."""
SPREADSHEET_ERRORS = frozenset(
    {
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#DIV/0!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#NV",
        "#WERT!",
        "#BEZUG!",
        "#ZAHL!",
        "#VALEUR!",
        "#NOM?",
        "#¡VALOR!",
        "#¡REF!",
        "#¡DIV/0!",
        "#N/D",
    }
)
FAULTS = SPREADSHEET_ERRORS | {UNCALCULATED}
_FLAGS = {
    **dict.fromkeys(
        ("yes", "y", "true", "1", "x", "on", "ja", "wahr", "oui", "vrai", "si", "sí", "sì", "sim", "是"), True
    ),
    **dict.fromkeys(("no", "n", "false", "0", "off", "nein", "falsch", "non", "faux", "não", "nee", "否"), False),
}
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\x00]")
# Digits that a number would lose: leading zeros, an exponent's look, or more than a float holds.
_CODE = re.compile(r"0\d+|\+.*|\d+[eE]\d+|\d{16,}")


def tidy(text: str) -> str:
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\xa0", " ").strip()


def as_text(value: Raw) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Money):
        return f"{plain(value.amount)} {value.currency}"
    return value if isinstance(value, str) else plain(value)


def read_cell(column: Column, raw: Raw, mark: str | None = ".") -> Raw:
    """One value as its column holds it. `mark` is the decimal mark, where that is known."""
    kind = column.kind
    if isinstance(raw, Money):
        return raw if kind is Kind.MONEY else read_cell(column, raw.amount)
    if isinstance(raw, float) and (kind in NUMERIC or kind is Kind.ANY):
        return raw
    text = as_text(raw)
    if kind in NUMERIC:
        amount, currency = split_currency(text) if kind is Kind.MONEY else (text, "")
        value = read_number(amount, mark)
        if value is None:
            return text
        return Money(value, currency) if currency else value
    if kind is Kind.ANY and not _CODE.fullmatch(text):
        value = read_number(text, mark)
        return text if value is None else value
    if kind is Kind.DATE:
        return read_dates([text]).get(text, text)
    if kind is Kind.FLAG:
        return _FLAGS.get(text.casefold(), text)
    if kind is Kind.CHOICE:
        return next((choice for choice in column.choices if spelling(choice) == spelling(text)), text)
    if column.names == "setting" and (setting := setting_called(text)):
        return setting.name
    return text


class RowReader:
    """Reads a block of rows, deciding each column's decimal mark and date order from all of its values."""

    def __init__(
        self, table: TableSchema, rows: Sequence[Mapping[str, Raw]], mark: str | None = None, currency: str = ""
    ) -> None:
        """`mark` serves where the block gives no evidence. `currency` is the one that amounts must be in, if known."""
        self._table = table
        self._currency = currency
        texts: dict[str, set[str]] = {}
        for row in rows:
            for name, raw in row.items():
                if isinstance(raw, str):
                    texts.setdefault(name, set()).add(raw)
        self._columns = {name: table.column(name) for name in texts}
        kinds = {name: column.kind for name, column in self._columns.items()}
        own = {name: decimal_marks(texts[name]) for name, kind in kinds.items() if kind in NUMERIC or kind is Kind.ANY}
        # An own column may hold version numbers or the like, which say nothing about the others.
        overall = set().union(*(marks for name, marks in own.items() if name in table.by_name))
        self.has_evidence = bool(overall)
        self._marks = {name: mark_among(marks or overall, mark) for name, marks in own.items()}
        self._dates = {name: read_dates(texts[name]) for name, kind in kinds.items() if kind is Kind.DATE}
        self._row_matters = table.name in ("settings", "rules")
        self._seen: dict[tuple[str, str], Raw] = {}

    def read(self, row: Mapping[str, Raw], present: Mapping[str, Cell] | None = None) -> dict[str, Cell]:
        """The cells for one row. `present` is what the row holds already."""
        present = present or {}
        return self.without_signs({name: self._read(name, raw, row, present) for name, raw in row.items()}, present)

    def without_signs(self, values: Mapping[str, Raw], present: Mapping[str, Cell]) -> dict[str, Cell]:
        """The cells for a row whose values are read, but may still carry currencies."""
        cells = {name: value for name, value in values.items() if not isinstance(value, Money)}
        for name, value in values.items():
            if isinstance(value, Money):
                cells[name] = self._amount(value, cells, present)
        return cells

    def _read(self, name: str, raw: Raw, row: Mapping[str, Raw], present: Mapping[str, Cell]) -> Raw:
        mark = self._marks.get(name)
        if self._row_matters:
            kind = {
                key: as_text(read_cell(self._table.column(key), row[key])) for key in row.keys() & {"setting", "rule"}
            }
            return read_cell(column_in_row(self._table, name, {**present, **kind}), raw, mark)
        if not isinstance(raw, str):
            return read_cell(self._table.column(name), raw)
        if name in self._dates:
            return self._dates[name].get(raw, raw)
        if (name, raw) not in self._seen:
            self._seen[name, raw] = read_cell(self._columns[name], raw, mark)
        return self._seen[name, raw]

    def _amount(self, money: Money, cells: dict[str, Cell], present: Mapping[str, Cell]) -> Cell:
        """A currency sign names its row's currency. One that contradicts what is known stays visible as text."""
        if self._table.has_own_currency:
            expected = str(cells.get("currency") or present.get("currency") or "")
            if not expected:
                expected = cells["currency"] = settled(money.currency, [self._currency])
        else:
            expected = self._currency = self._currency or settled(money.currency)
        return money.amount if may_mean(money.currency, expected) else as_text(money)


def mark_among(marks: set[str], fallback: str | None) -> str | None:
    """The one decimal mark that cells prove, or the fallback if they prove none."""
    if not marks:
        return fallback
    return next(iter(marks)) if len(marks) == 1 else None
