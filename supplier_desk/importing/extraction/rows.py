"""Which rows below the headings hold data."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from supplier_desk.importing.extraction.filling import NamesWrittenOnce, without_dittos
from supplier_desk.importing.extraction.marked_rows import (
    estimate_rows,
    explains_the_columns,
    rows_of_other_figures,
    rows_of_totals_again,
    rows_that_say_total,
    void_rows,
)
from supplier_desk.importing.extraction.values import is_no_bid
from supplier_desk.importing.grid import Grid, is_a_percentage, texts_in
from supplier_desk.importing.layout import COUNTER_ENTRY, FURTHER_QUANTITY, LINE_TOTAL, Layout
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.terms import is_term_label, mentions_a_term
from supplier_desk.importing.meanings.vocabulary import (
    has_legal_form,
    hint_of_total,
    is_a_total,
    is_only_total,
    says,
    with_total,
)
from supplier_desk.importing.recognition.cell_figures import figure, is_number
from supplier_desk.importing.recognition.quotes import is_quantity_label, is_unit_label
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.languages import words
from supplier_desk.tables.cells import FAULTS, Raw, as_text
from supplier_desk.tables.numbers import Money, readings, split_currency
from supplier_desk.tables.schema import TABLES
from supplier_desk.tolerances import A_CENT

TOTAL, NOTE, HEADINGS, NO_PRICE, BY_USER = "a total", "a note", "the headings again", "no bid", "your choice"
TERM, VOID, QUANTITIES = "a term of the quote", "cancelled, expired or a draft", "the quantities"
NO_SUPPLIER, ESTIMATE, OTHER_FIGURES = "a line with no supplier", "an estimate", "other figures than prices"
UNITS, DEDUCTION = "the units", "a deduction"
_MOST_ROWS_OF_A_QUOTE = 3000
_LISTS = ("demand", "offers", "price_breaks", "history", "discounts", "contracts", "items", "suppliers")
_FIGURES = ("quantity", "price", "value", LINE_TOTAL, "demand.quantity", "discount", "received", FURTHER_QUANTITY,
            COUNTER_ENTRY)  # fmt: skip
_NOTE = re.compile(r"[*#(]|(note|notes|nb|source|hinweis|stand|remarque|nota|page|seite)\b|.*[:.!]$|(\S+ ){4}", re.I)
_MAY_BE_DITTOED = ("item", "supplier", "items.description", "demand.quantity", "unit", "order", "order_date")
_NOBODY = frozenset({"", "?", "??", "???", "-", "--", "---", "–", "n/a", "N/A", "tbd", "TBD", "TBC"})
_RULE = re.compile(r"[-=_*+| ]{3,}")


@dataclass
class Body:
    indexes: list[int]
    """The grid's rows that hold data."""
    columns: dict[int, list[Raw]]
    """Their cells, for each column that is read."""
    skipped: dict[int, str] = field(default_factory=dict)
    """Why each of the other rows that are not empty was left out."""
    filled: dict[int, list[int]] = field(default_factory=dict)
    """By column, the rows whose blank name was taken from above."""
    suppliers: list[str] | None = None
    """Each row's supplier, where lines such as "Supplier: Acme" part the rows."""


def read_body(grid: Grid, layout: Layout, choices: Mapping[int, bool]) -> Body:
    rows = _Rows(grid, layout)
    skipped: dict[int, str] = {}
    for index in sorted(rows.unusual() | {index for index in choices if rows.start <= index < grid.height}):
        reason = rows.reason_to_skip(index, skipped)
        if index in choices and reason != "":
            reason = None if choices[index] else BY_USER
        if reason is not None:
            skipped[index] = reason
    indexes = [index for index in range(rows.start, grid.height) if index not in skipped]
    columns = {at: grid.columns[at] for at, role in enumerate(layout.roles) if role.is_read}
    if not layout.is_standard:
        columns |= {at: without_dittos(columns[at]) for at in layout.positions(*_MAY_BE_DITTOED)}
    filled = {}
    if layout.table in _LISTS:
        totals, headings = ({index for index in skipped if skipped[index] == why} for why in (TOTAL, HEADINGS))
        filled = NamesWrittenOnce(grid, layout, totals, headings).fill_down(columns, indexes)
    if layout.table in ("history", "offers") and not layout.is_standard and not layout.supplier:
        names = [columns[at] for at in layout.positions("supplier") if layout.roles[at].repeat is None]
        gaps = (cells for cells in names if not _NOBODY.isdisjoint(cells[rows.start :]))
        nobodys = [i for cells in gaps for i in indexes if cells[i] in _NOBODY and not choices.get(i)]
        prices = [columns[at] for at in layout.positions("price")] if layout.table == "offers" else []
        nobodys = [i for i in nobodys if not prices or any(figure(cells[i]) for cells in prices)]
        skipped |= dict.fromkeys(nobodys, NO_SUPPLIER)
        indexes = [index for index in indexes if index not in skipped] if nobodys else indexes
    columns = {at: [cells[i] for i in indexes] if skipped else cells[rows.start :] for at, cells in columns.items()}
    reasons = {index: reason for index, reason in skipped.items() if reason}
    return Body(indexes, columns, reasons, filled, rows.suppliers_by_label(indexes, reasons))


class _Rows:
    def __init__(self, grid: Grid, layout: Layout) -> None:
        self._grid, self._layout = grid, layout
        self.start = layout.heading_row + 1
        required = [column.name for column in TABLES[layout.table].required]
        self._required = self._positions(required)
        self._names = self._positions(name for name in ("item", "supplier") if name in required or name == "item")
        self._figures = self._positions(_FIGURES)
        self._needs = self._positions(["demand.quantity", FURTHER_QUANTITY] if layout.table == "offers" else [])
        self._labels = self._positions(["items.description", "supplier_description", "item"])
        self._is_list = layout.table in _LISTS
        self._headings = grid.texts(layout.heading_row)
        self._void, self._estimates = void_rows(grid, layout), estimate_rows(grid, layout)
        self._other_figures = rows_of_other_figures(grid, layout) | rows_of_totals_again(grid, layout)

    def _positions(self, names: Iterable[str]) -> list[int]:
        return [
            position for name in names for position in self._layout.positions(name) if not self._is_repeated(position)
        ]

    def _is_repeated(self, position: int) -> bool:
        role = self._layout.roles[position]
        return role.repeat is not None and role.column != "price"

    def unusual(self) -> set[int]:
        """The rows that need a closer look. In a long list, that is very few."""
        found: set[int] = set()
        for position in {*self._names, *self._required[:2], *self._required[-1:], *self._figures[:1]} or {0}:
            cells = self._grid.columns[position][self.start :]
            texts = texts_in(cells)
            odd = texts & {"", self._grid.columns[position][self.start - 1]}
            if position in self._names or position in self._figures:
                together = "\n".join(texts)
                if hint_of_total().search(together.lower()) or "---" in together or "===" in together:
                    odd |= {text for text in texts if hint_of_total().search(text.lower()) or _RULE.fullmatch(text)}
            if odd:
                found.update(index for index, cell in enumerate(cells, self.start) if cell in odd)
        if self._layout.table == "demand" and not self._layout.is_our_table:
            found |= rows_that_say_total(self._grid, self._layout)
        if not self._layout.is_our_table:
            found.update(range(self.start, min(self.start + 2, self._grid.height)))
        if (
            self._layout.table == "offers"
            and not self._layout.is_standard
            and self._grid.height < _MOST_ROWS_OF_A_QUOTE
        ):
            found.update(range(self.start, self._grid.height))  # any of them may hold a charge or a total
        return found | self._void | self._estimates | (self._grid.printed.outside if self._grid.printed else set())

    def reason_to_skip(self, index: int, skipped: Mapping[int, str]) -> str | None:
        """None for a row of data, and "" for an empty one."""
        row = [column[index] for column in self._grid.columns]
        filled = [position for position, cell in enumerate(row) if cell != ""]
        if all(isinstance(cell := row[at], str) and _RULE.fullmatch(cell) for at in filled):
            return ""
        if self._grid.printed and index in self._grid.printed.outside:
            return TOTAL if any(map(is_a_total, self._grid.texts(index))) else NOTE
        if len(filled) > 1 and all(row[at] == self._headings[at] for at in filled[:3]):
            return HEADINGS
        if not self._is_list:
            return None
        if index <= self.start + 1 and not self._layout.is_our_table and explains_the_columns(row):
            return NOTE
        if index in self._void:
            return VOID
        if self._layout.items_across and any(is_quantity_label(row[at]) for at in self._names):
            return QUANTITIES
        if index in self._estimates:
            return ESTIMATE
        if index in self._other_figures:
            return OTHER_FIGURES
        if self._layout.items_across and any(is_unit_label(row[at]) for at in self._names):
            return UNITS
        if self._grid.printed:  # its reader has told its lines from the rest
            if self._layout.bidders and self._lacks_its_quantity(row) and self._adds_up(index, skipped):
                return TOTAL
            return TERM if self._layout.table == "offers" and self._is_term(index, row) else None
        if self._is_total(index, row, filled, skipped) or self._is_under_totals(index, row, skipped):
            return TOTAL
        if self._layout.table == "offers" and not self._layout.is_standard and self._is_term(index, row):
            return TERM
        bids = [bid for at in self._layout.positions("price") if self._layout.bidders and (bid := figure(row[at]))]
        if bids and max(bids) < 0:
            return DEDUCTION
        return NOTE if self._is_note(index, row, filled, skipped) else None

    def _is_term(self, index: int, row: list[Raw]) -> bool:
        """A line for freight or a discount. In a tender, transport with a quantity is an item like any other."""
        label = next((row[at] for at in self._labels if row[at] != ""), "")
        counts = {figure(row[at]) for at in self._needs} - {None}
        if not isinstance(label, str) or not label or counts - (set() if self._layout.bidders else {1.0}):
            return False
        names_the_money = is_known(label) and read_heading(label).meaning in ("currency", "price_per")
        is_a_credit = ("discount" in read_heading(label).concepts or self._layout.is_one_quote) and any(
            (figure(row[at]) or 0) < 0 for at in self._figures
        )
        is_below_the_bids = (
            self._layout.bidders and self._needs and index > self._last_need and _is_about_charges(label)
        )
        is_a_term = (
            any(is_term_label(str(row[at])) for at in self._labels)
            or names_the_money
            or is_a_credit
            or bool(is_below_the_bids)
        )
        return is_a_term and self._last_need >= self.start

    @cached_property
    def _last_need(self) -> int:
        """The last row with a quantity of something that is no charge."""
        rows = range(self._grid.height - 1, self.start - 1, -1)
        columns = self._grid.columns
        counted = (i for i in rows if not self._needs or any(figure(columns[at][i]) for at in self._needs))
        named = (
            i
            for i in counted
            if any(
                columns[at][i] != "" and not is_term_label(str(columns[at][i]))
                for at in self._labels[:1] or self._names
            )
        )
        return next(named, -1)

    def _is_total(self, index: int, row: list[Raw], filled: list[int], skipped: Mapping[int, str]) -> bool:
        names = [at for at in self._names if row[at] != ""]
        is_whole = len(names) == len(self._names)
        for at in filled:
            cell = row[at]
            if not isinstance(cell, str) or not hint_of_total().search(cell.lower()):
                continue
            if with_total().search(words(cell)):
                is_item = self._layout.roles[at].column == "item"
                if is_item and is_only_total(cell):
                    return True
                if names in ([], [at]) and not is_whole and not self._is_a_quote_by(at, row):
                    return True
                is_a_groups = self._layout.table == "history" and len(filled) < self._usual_width
                if (
                    (is_item or not is_whole or is_only_total(cell) or is_a_groups)
                    and not self._is_a_quote_by(at, row)
                    and self._adds_up(index, skipped)
                ):
                    return True
                if (
                    self._needs
                    and all(figure(row[p]) is None for p in self._needs)
                    and at in (*self._labels, filled[0])
                ):
                    return True
        if self._lacks_its_quantity(row) and self._adds_up(index, skipped):
            return True
        # SAP marks its totals with stars, and many a sheet with nothing at all.
        is_bare = not names and all(
            is_number(row[at]) or set(str(row[at])) == {"*"} or at in self._units for at in filled
        )
        if not is_bare or any(row[at] != "" for at in self._positions(("period", "from_quantity"))):
            return False
        if any(row[at] != "" for at in self._labels):
            return False
        lacks_figures = all(row[at] == "" for at in self._required if at in self._figures)
        return lacks_figures or self._adds_up(index, skipped)

    @cached_property
    def _usual_width(self) -> int:
        """How many cells the first line fills."""
        return len(self._grid.filled(self.start))

    def _is_under_totals(self, index: int, row: list[Raw], skipped: Mapping[int, str]) -> bool:
        """A foot may run across the page, with its labels in one row and their figures in the next."""
        labels = self._grid.texts(index - 1) if skipped.get(index - 1) in (NOTE, TOTAL) else []
        has_only_figures = bool(labels) and all(is_number(cell) for cell in row if cell != "")
        return has_only_figures and any(map(is_only_total, labels)) and not any(map(is_number, labels))

    def _lacks_its_quantity(self, row: list[Raw]) -> bool:
        return bool(self._needs) and not self._layout.is_standard and all(row[at] == "" for at in self._needs)

    @property
    def _units(self) -> list[int]:
        return self._positions(("currency", "unit", "items.unit"))

    def _is_a_quote_by(self, position: int, row: list[Raw]) -> bool:
        """Total is also an oil company."""
        is_supplier = self._layout.roles[position].column == "supplier"
        return is_supplier and row[position] in self._quoting

    @cached_property
    def _quoting(self) -> set[Raw]:
        columns = [self._grid.columns[at] for at in self._positions(["supplier"])[:1] + self._positions(["item"])[:1]]
        return {name for name, *item in zip(*columns, strict=True) if item and item != [""]}

    def _adds_up(self, index: int, skipped: Mapping[int, str]) -> bool:
        """Whether a figure is the sum of all rows above, or of those since the last total, maybe extended."""
        columns, prices = self._grid.columns, self._positions(["price"])
        weighed = [(at, columns[need]) for at in prices for need in self._needs]
        for position, counts in (*((at, None) for at in self._figures), *weighed):
            cells = columns[position]
            for way in (0, 1):
                own, running = _amount(cells[index], way), 0.0
                if not own:
                    continue
                for above in range(index - 1, self.start - 1, -1):
                    if above not in skipped:
                        running += _amount(cells[above], way) * (_amount(counts[above], way) if counts else 1)
                    is_boundary = above == self.start or above - 1 in skipped
                    if is_boundary and abs(running - own) < A_CENT:
                        return True
                    if running > own + 1:
                        break
        return False

    def _is_note(self, index: int, row: list[Raw], filled: list[int], skipped: Mapping[int, str]) -> bool:
        if any(is_a_percentage(row[at]) for at in self._needs):  # as for a contingency
            return True
        if self._needs and all(figure(row[at]) is None for at in self._needs) and not self._layout.is_standard:
            prices = [row[at] for at in self._positions(["price"])]
            is_unnamed = all(row[at] == "" for at in (*self._names, *(() if self._layout.bidders else self._labels)))
            is_after_total = index > self._last_need > 0 and TOTAL in (
                skipped.get(i) for i in range(self._last_need, index)
            )
            is_worded = any(cell != "" for cell in prices) and not any(
                figure(c) is not None or c in FAULTS for c in prices
            )
            if is_unnamed or is_after_total or (is_worded and (self._layout.bidders or index > self._last_need)):
                return True  # tax, bid bond and signatures, below the items
        if self._layout.table == "demand" and not self._layout.is_standard and self._is_in_the_foot(index, skipped):
            return True
        if all(row[at] in ("", 0) for at in (*self._names, *self._labels, *self._required, *self._figures)):
            return not self._layout.is_standard or len(filled) <= 3
        figures = [row[at] for at in self._figures if row[at] != ""]
        is_unpriced = self._layout.table == "offers" and all(row[at] == "" for at in self._positions(["price"]))
        if is_unpriced and not self._layout.is_standard and is_a_percentage(row[filled[-1]]):
            return True
        is_all_words = len(figures) > 1 and not any(
            is_no_bid(c) or c in FAULTS or figure(c) is not None for c in figures
        )
        if is_all_words and not self._layout.is_standard:
            return True  # the headings of a further section
        if any(row[at] in FAULTS for at in filled) or len(filled) > 3:
            return False
        if labelled([as_text(row[at]) for at in filled]) and any(":" in str(row[at]) for at in filled):
            return True
        if any(is_number(row[at]) for at in filled if at in self._figures):
            return False
        if not any(row[at] != "" for at in self._names):
            return not any(is_number(row[at]) for at in filled if at in self._required)
        if len(filled) > 1 and not str(row[filled[0]]).endswith(":"):
            return False
        is_apart = skipped.get(index - 1) in ("", TOTAL)
        if self._layout.table in ("items", "suppliers") or (
            self._layout.is_standard and self._layout.table == "demand"
        ):
            return bool(_NOTE.match(as_text(row[filled[0]]))) and (is_apart or self._layout.table == "demand")
        # In a bare list of needs, an item without a quantity is an omission, and must be mended.
        is_bare = self._layout.table == "demand" and sum(map(bool, self._headings)) < 3
        text = as_text(row[filled[0]])
        following = as_text(self._grid.get(index + 1, filled[0]))
        is_title = text.isupper() and not any(map(str.isdigit, text)) and following != following.upper()
        return not is_bare or is_apart or is_title or bool(_NOTE.match(text))

    def _is_in_the_foot(self, index: int, skipped: Mapping[int, str]) -> bool:
        """Below the last quantity, and apart from it."""
        return any(skipped.get(above) in ("", TOTAL) for above in range(self._last_quantity + 1, index))

    @cached_property
    def _last_quantity(self) -> int:
        columns = [self._grid.columns[at] for at in self._positions(["quantity", FURTHER_QUANTITY])]
        rows = range(self._grid.height - 1, self.start - 1, -1)
        return next((i for i in rows if any(figure(cells[i]) is not None for cells in columns)), self._grid.height)

    def suppliers_by_label(self, indexes: list[int], skipped: Mapping[int, str]) -> list[str] | None:
        labels = {i: labelled(self._grid.texts(i)).get("supplier") for i, reason in skipped.items() if reason == NOTE}
        if self._grid.printed:  # a clerk's name may stand under such a label too
            labels = {i: name for i, name in labels.items() if name and i < max(indexes, default=0)}
            labels = labels if any(map(has_legal_form, filter(None, labels.values()))) else {}
        if not any(labels.values()) or any(role.column == "supplier" or role.supplier for role in self._layout.roles):
            return None
        current, names = self._layout.supplier, {}
        for index in range(self.start, self._grid.height):
            current = names[index] = labels.get(index) or current
        return [names[index] for index in indexes]


def _is_about_charges(label: str) -> bool:
    return mentions_a_term(label) or says(label, "surcharge")


def _amount(cell: Raw, way: int) -> float:
    if isinstance(cell, str):
        return readings(split_currency(cell)[0])[way] or figure(cell) or 0.0
    return cell.amount if isinstance(cell, Money) else float(cell)
