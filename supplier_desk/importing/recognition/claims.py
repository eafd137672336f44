"""The columns that could play each role, by their headings."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from supplier_desk.importing.layout import (
    DELETED,
    LINE_NUMBER,
    LINE_TOTAL,
    SECTION,
    SIDE_COLUMNS,
    STATUS,
    TAX_RATE,
    Role,
    schema_column,
)
from supplier_desk.importing.meanings.concepts import Weighed
from supplier_desk.importing.meanings.headings import BY_ITS_WORDS, period_in
from supplier_desk.importing.meanings.measures import share_paid
from supplier_desk.importing.meanings.vocabulary import has_legal_form
from supplier_desk.importing.recognition.arithmetic import has_decimals
from supplier_desk.importing.recognition.cell_figures import figure, is_number
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import words
from supplier_desk.tables.cells import as_text, read_cell
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.fields import NUMERIC, Kind, TableSchema, spelling
from supplier_desk.tables.own_columns import OWN_MARK
from supplier_desk.tables.schema import OFFERS, table_called
from supplier_desk.tables.units import read_unit

STANDARD, STAND_IN = 0, 1000
_USUAL_BASES = {1, 10, 12, 25, 50, 100, 144, 250, 500, 1000, 10_000}
_OF_A_LINE = {"line": LINE_NUMBER, "section": SECTION, "status": STATUS, "deleted": DELETED}
# What a heading means in a table that has no column of its usual meaning.
_INSTEAD = {
    "offers": {"quantity": "demand.quantity", "from_quantity": "from_quantity", "value": LINE_TOTAL, "tax": TAX_RATE,
               **_OF_A_LINE},
    "price_breaks": {"quantity": "from_quantity", "min_order": "from_quantity", "break_price": "price"},
    "items": {"price": "current_price", "supplier": "current_supplier", "name": "description"},
    "demand": {"supplier": "items.current_supplier", **_OF_A_LINE},
    "contracts": {"min_order": "min_quantity"},
    "suppliers": {"freight": "order_cost"},
    "history": {"deleted": DELETED},
}  # fmt: skip
_DATES = ("order_date", "due_date", "delivery_date")
_ESSENTIAL = ("item", "supplier", "name", "description", "quantity", "price", "value", "order_date", "due_date",
              "delivery_date", "unit", "discount")  # fmt: skip
"""A heading with strange words may still mean one of these. For any other role, that would be too bold."""


class Claim(NamedTuple):
    rank: int
    position: int
    role: Role


class Claims:
    def __init__(self, header: Header, table: TableSchema, only_standard: bool) -> None:
        self.header, self.table = header, table
        self.by_column: dict[str, list[Claim]] = defaultdict(list)
        for position, text in enumerate(header.texts):
            if text and not text.endswith(OWN_MARK) and (claim := self._claim(position, only_standard)):
                self.by_column[claim.role.column].append(claim)

    def positions(self, column: str) -> list[int]:
        """The best first. An empty column, as exports have many, loses to a filled one."""
        return [claim.position for claim in self.ranked(column)]

    def ranked(self, column: str) -> list[Claim]:
        def order(claim: Claim) -> tuple[bool, bool, int, int]:
            is_empty = claim.rank != STANDARD and not self.header.sample(claim.position)
            is_each_bidders = column == "item" and self.header.texts.count(self.header.texts[claim.position]) > 2
            return is_empty, is_each_bidders, claim.rank, claim.position

        return sorted(self.by_column.get(column, ()), key=order)

    def first(self, column: str) -> int | None:
        return next(iter(self.positions(column)), None)

    def unclaimed(self) -> list[int]:
        """Filled columns that play no role."""
        taken = {self.first(column) for column in self.by_column}
        return [at for at in range(len(self.header.texts)) if at not in taken and self.header.sample(at)]

    def headed(self, *meanings: str) -> list[int]:
        found = sorted((heading.rank, at) for at, heading in enumerate(self.header.headings) if self.header.sample(at))
        return [at for meaning in meanings for _, at in found if self.header.headings[at].meaning == meaning]

    def drop(self, position: int) -> None:
        for rivals in self.by_column.values():
            rivals[:] = [rival for rival in rivals if rival.position != position]

    def add(self, position: int, column: str) -> None:
        self.by_column[column].append(Claim(STAND_IN, position, Role(column)))

    def hand_over(self, position: int, column: str, written_as: str = "") -> None:
        """The column plays this role, and no other does."""
        self.drop(position)
        self.by_column[column] = [Claim(STAND_IN, position, Role(column, written_as=written_as))]

    def hand_over_first(self, positions: Iterable[int], column: str) -> None:
        """If there is any."""
        if (position := next(iter(positions), None)) is not None:
            self.hand_over(position, column)

    def _claim(self, position: int, only_standard: bool) -> Claim | None:
        table, text, heading = self.table, self.header.texts[position], self.header.headings[position]
        column = table.recognise(text)
        if not only_standard and table.name == "history" and (dated := self._date_by_its_values(position)):
            return Claim(BY_ITS_WORDS + heading.rank, position, Role(dated))
        if column and is_standard_heading(table, text) and (only_standard or not self._holds_prices(position)):
            is_sure = only_standard or table_called(self.header.grid.title) is table or column.required
            return (
                Claim(STANDARD, position, Role(column.name)) if is_sure or self._fits(position, column.name) else None
            )
        is_essential = heading.meaning in _ESSENTIAL or (
            heading.meaning == "currency" and self._holds_currencies(position)
        )
        if only_standard or (heading.is_loose and (not is_essential or has_legal_form(text))):
            return None
        meaning = heading.meaning.removeprefix("not ")
        if meaning == "price_per" and self._holds_prices(position):
            meaning, column = "price", None
        if meaning == "line" and self._holds_words(position):
            meaning, heading = "item", heading._replace(rank=max(heading.rank, BY_ITS_WORDS))
        if meaning == "supplier_item" and heading.rank >= BY_ITS_WORDS and self._holds_few_names(position):
            meaning = "supplier"  # "Item vendor"
        if meaning == "supplier" and self._is_no_supplier(position):
            return None
        if meaning == "item" and "maker" in heading.concepts and self.header.counts_lines(position):
            return None  # the key of a brand, and no part number
        if meaning == "valid_until" and holds_yes_or_no(self.header, position):
            meaning = "active"
        side = next((name for name in SIDE_COLUMNS.get(table.name, ()) if name.endswith(f".{meaning}")), "")
        if meaning in table.by_name and side != "suppliers.order_cost":
            role = Role(meaning, is_complement=heading.meaning.startswith("not "))
        elif column:
            is_chosen = column.kind in (Kind.CHOICE, Kind.FLAG)
            return (
                None if is_chosen and not self._fits(position, column.name) else Claim(1, position, Role(column.name))
            )
        else:
            role = Role(_INSTEAD.get(table.name, {}).get(meaning) or side)
        if heading.rank >= BY_ITS_WORDS and period_in(text):
            return None
        is_required = any(own.name == role.column for own in table.required) and heading.rank < BY_ITS_WORDS
        return (
            Claim(heading.rank, position, role)
            if role.column and (is_required or self._fits(position, role.column))
            else None
        )

    def _date_by_its_values(self, position: int) -> str:
        """Over dates, "Ordered" and "Geliefert am" need no word for a date."""
        heading = self.header.headings[position]
        may_be_counts = heading.meaning and any(map(is_number, self.header.sample(position)))
        if heading.meaning in _DATES or not heading.concepts or may_be_counts:
            return ""
        meaning = Weighed(heading.concepts - {"time"} | {"date"}, 0).meaning
        return meaning if meaning in _DATES and self.header.holds_dates(position) else ""

    def _holds_currencies(self, position: int) -> bool:
        return self.header.share(position, currency_named) == 1

    def _holds_prices(self, position: int) -> bool:
        """Under "Price per", where no other column has them."""
        header = self.header
        if header.headings[position].meaning != "price_per" or any(h.meaning == "price" for h in header.headings):
            return False
        figures = set(filter(None, header.figures(position)))
        are_no_bases = "price" in header.headings[position].concepts and figures.isdisjoint(_USUAL_BASES)
        return header.holds_money(position) or any(value % 1 for value in figures) or (bool(figures) and are_no_bases)

    def _holds_words(self, position: int) -> bool:
        texts = [as_text(cell) for cell in self.header.sample(position)]
        worded = [text for text in texts if sum(map(str.isalpha, text)) > 4 and not re.fullmatch(r"\D+\d+", text)]
        return 2 * len(worded) > len(texts)

    def _is_no_supplier(self, position: int) -> bool:
        """Under "Bidder A" stand its prices. And a heading that was only guessed at gives way to "Vendor name"."""
        header = self.header
        is_priced = header.holds_numbers(position) and (has_decimals(header, position) or header.holds_money(position))
        is_lettered = header.holds_numbers(position) and re.search(r" (\d\d?|[A-Z])$", header.texts[position])
        is_outdone = header.headings[position].is_loose and any(own.meaning == "name" for own in header.headings)
        return bool(is_priced or is_lettered or is_outdone)

    def _holds_few_names(self, position: int) -> bool:
        texts = [as_text(cell) for cell in self.header.sample(position)]
        is_coded = "id" in self.header.headings[position].concepts or any(map(str.isdigit, "".join(texts)))
        return not is_coded and 0 < len(set(texts)) <= len(texts) / 2

    def _fits(self, position: int, name: str) -> bool:
        """Whether the values are of the column's kind. Days may be written in words."""
        header, column = self.header, schema_column(self.table.name, name)
        if not header.sample(position):
            return not header.headings[position].is_loose
        if name == "discount" and header.headings[position].is_percent and _is_mostly_over_100(header, position):
            return False
        if column.kind in NUMERIC and column.unit != "days" and name not in ("price_per", "pack_size", "unit_size"):
            is_faulty = all(str(cell).startswith("#") for cell in header.sample(position))
            with_digits = sum(any(map(str.isdigit, str(cell))) for cell in header.sample(position))
            is_figured = (
                2 * with_digits > len(header.sample(position)) or figure(header.sample(position)[0]) is not None
            )
            is_figured |= any(share_paid(str(cell)) for cell in header.sample(position))
            is_stepped = name.endswith(("quantity", "discount")) and is_figured
            if header.headings[position].is_loose and name == "price":  # such as a cost centre's code
                return "id" not in header.headings[position].concepts and header.holds_numbers(position)
            return header.holds_numbers(position) or is_faulty or is_stepped
        if column.kind in (Kind.CHOICE, Kind.FLAG) and name != DELETED:
            read = [read_cell(column, cell) for cell in header.sample(position)]
            return 2 * sum(isinstance(cell, bool) or cell in column.choices for cell in read) >= len(read)
        if name == "currency":
            return not header.holds_numbers(position)
        if name == "price_per" and words(header.texts[position]) == "par" and header.holds_numbers(position):
            counts = set(header.figures(position)) - {None}
            return counts <= _USUAL_BASES  # in a kitchen, it is the stock to hold
        if name in ("pack_size", "unit_size"):
            return any(figure(cell) or read_unit(str(cell)).holds for cell in header.sample(position))
        if column.kind is Kind.DATE and header.grid.printed:
            is_a_service_period = any("start" in words(text).split() for text in header.texts)
            return header.holds_dates(position) and not is_a_service_period
        if column.kind is Kind.DATE and name != "valid_until":
            return header.holds_dates(position) or header.headings[position].rank < BY_ITS_WORDS
        if header.headings[position].is_loose or name.endswith("unit"):
            return (
                header.holds_text(position)
                or any(isinstance(c, str) and c[-1].isalpha() for c in header.sample(position))
                or (name in ("item", "supplier") and "id" in header.headings[position].concepts)
            )
        return True


def _is_mostly_over_100(header: Header, position: int) -> bool:
    rates = list(filter(None, header.figures(position)))
    return 2 * sum(abs(rate) > 100 for rate in rates) > len(rates)


def holds_yes_or_no(header: Header, position: int) -> bool:
    cells = header.sample(position)
    return bool(cells) and all(isinstance(read_cell(OFFERS.by_name["active"], cell), bool) for cell in set(cells))


def is_standard_heading(table: TableSchema, text: str) -> bool:
    column = table.recognise(text)
    return bool(column and spelling(text) in map(spelling, (column.name, column.label, column.heading)))
