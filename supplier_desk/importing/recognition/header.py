"""A sheet's headings, and a look at the values below them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise, takewhile

from supplier_desk.importing.grid import Grid, are_distinct
from supplier_desk.importing.known import Known
from supplier_desk.importing.meanings.headings import Heading, break_start, is_known, period_in, read_heading
from supplier_desk.importing.meanings.vocabulary import is_only_total, says, says_no_bid
from supplier_desk.importing.recognition.cell_figures import LONGEST_FIGURE, figure, is_number
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.tables.cells import FAULTS, Raw, as_text
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.numbers import Money, decimal_marks, split_currency
from supplier_desk.tables.periods import SERIAL_DAYS, is_month_or_date

FOOTER_ROWS = 12
_SAMPLE, _SHORT_TABLE, _SHOWN_DECIMALS = 200, 40, 8
KEYS = ("item", "supplier", "material", "description", "name")


@dataclass
class Header:
    grid: Grid
    row: int
    known: Known = field(default_factory=Known)
    _samples: dict[int, list[Raw]] = field(default_factory=dict)
    _figures: dict[int, list[float | None]] = field(default_factory=dict)
    _keys: dict[tuple[int, ...], bool] = field(default_factory=dict)

    @cached_property
    def lower(self) -> list[str]:
        """In a form, merged cells often leave a heading one column beside its values. It is moved to them."""
        texts = [unspaced(text) for text in self.grid.texts(self.row)]
        rows = (
            []
            if self.grid.separator or self.grid.printed
            else [i for i in self.rows[:40] if len(cells := self.grid.filled(i)) > 2 and any(map(is_number, cells))]
        )
        columns = [[column[index] for index in rows if column[index] != ""] for column in self.grid.columns]
        columns = [
            [cell for cell in cells if not (isinstance(cell, str) and currency_named(cell))] for cells in columns
        ]
        above = self.grid.texts(self.row - 1)
        texts = texts if self.grid.printed else _with_headings_from_further_up(self.grid, self.row, texts)
        for position in [at for at, text in enumerate(texts) if text and 2 * len(columns[at]) < len(rows) / 2]:
            meaning = read_heading(texts[position]).meaning
            is_figure = meaning in ("price", "quantity", "value") or break_start(texts[position]) is not None
            if is_figure or meaning in (*KEYS, "order_date"):
                for other in _unheaded_beside(texts, position):
                    is_numeric = 2 * sum(map(is_number, columns[other])) > len(columns[other])
                    if 2 * len(columns[other]) >= len(rows) / 2 and is_numeric == is_figure and not above[other]:
                        texts[other], texts[position] = texts[position], ""
                        break
        return texts

    @cached_property
    def upper(self) -> list[str]:
        """The row above, unless it is a title or a label with its value."""
        texts = self.grid.texts(self.row - 1)
        has_a_value = any(label.endswith(":") and is_number(value) for label, value in pairwise(texts))
        is_no_heading = labelled(texts) or has_a_value or not any(texts[1:]) or self.grid.printed
        return [""] * len(texts) if is_no_heading else texts

    @cached_property
    def texts(self) -> list[str]:
        """Each column's heading, of one row or two."""
        texts, band = [], ""
        for above, below in zip(self.upper, self.lower, strict=True):
            band = above or band
            is_their_sum = is_only_total(below) and is_known(band) and read_heading(band).meaning == "quantity"
            texts.append(f"{below} {band}" if is_their_sum and not above else joined_heading(above, below))
        return texts

    @cached_property
    def headings(self) -> list[Heading]:
        return list(map(read_heading, self.texts))

    @cached_property
    def titles(self) -> list[str]:
        return [text for index in range(self.row) for text in self.grid.texts(index) if text]

    @cached_property
    def speaks_of_prices(self) -> bool:
        """In a title, or in the name of the sheet or file."""
        return any(says(text, "quote") for text in (*self.titles, self.grid.sheet, self.grid.file))

    @cached_property
    def supplier(self) -> str:
        """Where a label above the table names one, or a document's letterhead."""
        if self.grid.printed:
            return self.grid.printed.sender.name
        return self._labelled_in(range(self.row)) or self._labelled_among_the_lines(self.rows[:1])

    @cached_property
    def signed_by(self) -> str:
        """Where a label at the foot names a supplier."""
        return self._labelled_among_the_lines(
            range(max(self.row + 1, self.grid.height - FOOTER_ROWS), self.grid.height)
        )

    def _labelled_in(self, rows: Iterable[int]) -> str:
        return next(filter(None, (labelled(self.grid.texts(index)).get("supplier") for index in rows)), "")

    def _labelled_among_the_lines(self, rows: Iterable[int]) -> str:
        if any(heading.meaning in ("supplier", "name") for heading in self.headings):
            return ""
        worded = (index for index in rows if not any(map(is_number, self.grid.texts(index))))
        return self._labelled_in(index for index in worded if re.search("[:：]", "".join(self.grid.texts(index))))

    @cached_property
    def rows(self) -> list[int]:
        """The first rows below the headings that hold anything."""
        stop = min(self.grid.height, self.row + 1 + 10 * _SAMPLE)
        filled = (i for i in range(self.row + 1, stop) if any(column[i] != "" for column in self.grid.columns))
        if printed := self.grid.printed:
            filled = (index for index in filled if index not in printed.outside)
        return list(islice(filled, _SAMPLE))

    def cells(self, position: int) -> list[Raw]:
        return [self.grid.columns[position][index] for index in self.rows]

    @cached_property
    def mark(self) -> str:
        texts = {cell for at in range(len(self.texts)) for cell in self.cells(at)[:30] if isinstance(cell, str)}
        return "," if decimal_marks(text for text in texts if len(text) < LONGEST_FIGURE) == {","} else "."

    def figures(self, position: int) -> list[float | None]:
        if position not in self._figures:
            self._figures[position] = [figure(cell, self.mark) for cell in self.cells(position)]
        return self._figures[position]

    def sample(self, position: int) -> list[Raw]:
        """The first filled cells of a column."""
        if position not in self._samples:
            cells = (
                iter(self.cells(position))
                if self.grid.printed
                else islice(self.grid.columns[position], self.row + 1, self._end)
            )
            self._samples[position] = list(islice((cell for cell in cells if cell != ""), _SAMPLE))
        return self._samples[position]

    @cached_property
    def _end(self) -> int | None:
        """Below a short table, the notes and sums after its total could outnumber its lines."""
        if len(self.rows) > _SHORT_TABLE:
            return None
        widths = [len(self.grid.filled(index)) for index in self.rows]
        for at, index in enumerate(self.rows):
            is_total = at > 0 and any(map(is_only_total, filter(None, self.grid.texts(index))))
            if is_total and max(widths[at:]) < 0.7 * max(widths[:at]):
                return index
        return None

    def is_key(self, *positions: int) -> bool:
        """Whether these columns tell all rows apart."""
        if positions not in self._keys:
            self._keys[positions] = are_distinct(*(self.grid.columns[at][self.row + 1 :] for at in positions))
        return self._keys[positions]

    def example(self, position: int) -> str:
        cell = next((cell for cell in self.sample(position) if figure(cell)), "")
        return as_text(round(cell, _SHOWN_DECIMALS) if type(cell) is float else cell)

    def holds_money(self, position: int) -> bool:
        return any(isinstance(c, Money) or (isinstance(c, str) and split_currency(c)[1]) for c in self.sample(position))

    def holds_numbers(self, position: int) -> bool:
        cells = [c for c in self.sample(position) if not (isinstance(c, str) and (says_no_bid(c) or c in FAULTS))]
        return bool(cells) and 2 * sum(figure(cell) is not None for cell in cells) >= len(cells)

    def holds_dates(self, position: int) -> bool:
        cells = self.sample(position)[:30]
        dates = [c for c in cells if is_month_or_date(as_text(c)) or (isinstance(c, float) and int(c) in SERIAL_DAYS)]
        return bool(cells) and 3 * len(dates) >= len(cells)

    def holds_text(self, position: int) -> bool:
        return bool(self.sample(position)) and not self.holds_numbers(position) and not self.holds_dates(position)

    def share(self, position: int, test: Callable[[str], object]) -> float:
        """Of a column's distinct texts, those that pass."""
        texts = {as_text(cell) for cell in self.sample(position)[:60]}
        return sum(map(bool, map(test, texts))) / len(texts) if texts else 0.0

    def counts_lines(self, position: int) -> bool:
        return is_counter([as_text(cell) for cell in self.sample(position)])


def is_counter(texts: list[str]) -> bool:
    """Whether these number the lines, 1, 2, 3 or 10, 20, 30, with gaps and new starts or without."""
    numbers = sorted({int(text.rstrip(".")) for text in texts if text.rstrip(".").isdecimal() and len(text) < 6})
    if not numbers or 2 * sum(text[:1].isdecimal() for text in texts) < len(texts):
        return False
    step = 10 if not any(number % 10 for number in numbers) else 1
    return numbers[0] == step and numbers[-1] <= 2 * step * len(numbers)


def unspaced(text: str) -> str:
    """P R I C E is Price."""
    if not re.fullmatch(r"(\S ){3,}\S", text):
        return text
    return re.sub(r"(?<=\D)(?=\d)|(?<=\d)(?=\D)", " ", text.replace(" ", ""))


def _with_headings_from_further_up(grid: Grid, row: int, texts: list[str]) -> list[str]:
    """The items' headings may stand level with the bidders' names, with their addresses in between."""
    blank = [at for at, pair in enumerate(zip(texts, grid.texts(row - 1), strict=True)) if not any(pair)]
    for above in map(grid.texts, (row - 2, row - 3)):
        if len(found := {at: above[at] for at in blank if is_known(above[at])}) > 2:
            return [found.get(at, text) for at, text in enumerate(texts)]
    return texts


def _unheaded_beside(texts: list[str], position: int) -> list[int]:
    """The nearest first."""
    right = takewhile(lambda at: not texts[at], range(position + 1, len(texts)))
    left = takewhile(lambda at: not texts[at], range(position - 1, -1, -1))
    return sorted([*right, *left], key=lambda at: abs(at - position))


def joined_heading(above: str, below: str) -> str:
    below = "" if above and not below.strip("-–— ") else below  # a row of units has a dash where there is none
    if not above or not below or above == below:
        return below or above
    if read_heading(below).is_only_a_unit:
        return f"{above} ({below})"
    if read_heading(above).meaning in KEYS and read_heading(below).meaning == "currency":
        return above  # the label of a row of currencies
    both = f"{above} {below}"
    is_unit = not is_known(below) and read_heading(both).meaning == read_heading(above).meaning
    is_split_date = re.fullmatch(r"20\d\d", above) and period_in(f"{below} {above}")
    if is_split_date:
        return f"{below} {above}"
    # In "Acme (EUR)" over "Price", the brackets are no part of a heading.
    is_band = read_heading(above).concepts & {"estimate", "past", "supplier"} and read_heading(below).meaning == "price"
    return both if is_known(both) and not is_band and (is_unit or above[0] != "(") else below
