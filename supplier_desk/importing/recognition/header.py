"""Finding a sheet's headings, and a look at the values below them."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice, pairwise, takewhile

from supplier_desk.importing.grid import Grid, Percent, are_distinct
from supplier_desk.importing.known import Known
from supplier_desk.importing.meanings.headings import Heading, break_start, is_known, period_in, read_heading
from supplier_desk.importing.meanings.measures import (
    amount_and_unit,
    as_plain_money,
    price_and_remark,
    price_basis,
    without_tax_on_top,
)
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, is_only_total, says, says_no_bid
from supplier_desk.languages import any_of, spellings, unaccented, words
from supplier_desk.tables.cells import FAULTS, Raw, as_text
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.numbers import Money, decimal_marks, read_number, readings, split_currency
from supplier_desk.tables.periods import SERIAL_DAYS, is_month_or_date
from supplier_desk.tables.schema import table_called

ROWS_ABOVE_HEADINGS, FOOTER_ROWS = 100, 12
_SAMPLE, _SHORT_TABLE = 200, 40
_NO_CENTS = re.compile(r"(?<=\d)[.,][-–—]{1,2}(?!\d)")
_MOST_CANDIDATES = 3
_KEYS = ("item", "supplier", "material", "description", "name")
_LONGEST_FIGURE, _LONGEST_HEADING = 40, 80


def is_number(cell: Raw) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    return len(cell) < _LONGEST_FIGURE and readings(split_currency(cell)[0]) != (None, None)


@lru_cache(maxsize=50_000)
def _figure_in(text: str, mark: str) -> float | None:
    if len(text) > _LONGEST_FIGURE or not any(map(str.isdigit, text)):
        return None
    text = as_plain_money(price_and_remark(text)[0])
    for attempt in (text, price_basis(text)[0], amount_and_unit(text)[0], without_tax_on_top(text)):
        if (value := read_number(split_currency(_NO_CENTS.sub("", attempt.rstrip("*^†x× ")))[0], mark)) is not None:
            return value
    return None


def figure(cell: Raw, mark: str = ".") -> float | None:
    """The number in a cell, whatever sign or unit goes with it."""
    if isinstance(cell, str):
        return _figure_in(cell, mark)
    return None if isinstance(cell, bool) else cell.amount if isinstance(cell, Money) else float(cell)


def rate_in(cell: Raw) -> float:
    """A percentage as a fraction, with or without its sign. 0 where there is none."""
    if isinstance(cell, Percent):
        return float(cell)
    return (figure(cell.rstrip("% ").replace(",", ".") if isinstance(cell, str) else cell) or 0.0) / 100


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
        texts = [_unspaced(text) for text in self.grid.texts(self.row)]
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
            for other in _unheaded_beside(texts, position) if is_figure or meaning in (*_KEYS, "order_date") else ():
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
            texts.append(f"{below} {band}" if is_their_sum and not above else _joined(above, below))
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
    def _mark(self) -> str:
        texts = {cell for at in range(len(self.texts)) for cell in self.cells(at)[:30] if isinstance(cell, str)}
        return "," if decimal_marks(text for text in texts if len(text) < _LONGEST_FIGURE) == {","} else "."

    def figures(self, position: int) -> list[float | None]:
        if position not in self._figures:
            self._figures[position] = [figure(cell, self._mark) for cell in self.cells(position)]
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
        return next((as_text(cell) for cell in self.sample(position) if figure(cell)), "")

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


def _unspaced(text: str) -> str:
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


def _joined(above: str, below: str) -> str:
    if not above or not below or above == below:
        return below or above
    if read_heading(below).is_only_a_unit:
        return f"{above} ({below})"
    if read_heading(above).meaning in _KEYS and read_heading(below).meaning == "currency":
        return above  # the label of a row of currencies
    both = f"{above} {below}"
    is_unit = not is_known(below) and read_heading(both).meaning == read_heading(above).meaning
    is_split_date = re.fullmatch(r"20\d\d", above) and period_in(f"{below} {above}")
    if is_split_date:
        return f"{below} {above}"
    # In "Acme (EUR)" over "Price", the brackets are no part of a heading.
    is_band = read_heading(above).concepts & {"estimate", "past", "supplier"} and read_heading(below).meaning == "price"
    return both if is_known(both) and not is_band and (is_unit or above[0] != "(") else below


def labelled(texts: list[str]) -> dict[str, str]:
    """What a row such as "Supplier: | Acme" says."""
    filled = [text for text in texts if text]
    found: dict[str, str] = {}
    for text, following in zip(filled, [*filled[1:], ""], strict=False):
        label, colon, value = text.replace("：", ":").partition(":")
        value = value.strip() or (following if colon or len(filled) == 2 else "")
        if not value and len(text) < 15:
            continue
        meaning = "supplier" if words(label) in spellings("terms", "sender") else ""
        meaning = meaning or (read_heading(label).meaning if value and is_known(label) else "")
        if not colon and (sent := re.match(rf"(?=\w+ \w+ )(?!company){any_of('terms', 'sender')} ", unaccented(text))):
            meaning, value = ("supplier", text[sent.end() :]) if sent[0].count(" ") > 1 else (meaning, value)
        if (
            not value
            or value.endswith(":")
            or (not colon and is_known(value))
            or words(value) in spellings("terms", "addressee")
        ):
            continue
        if words(label) in spellings("terms", "author") and not has_legal_form(value):
            continue  # a clerk, and as likely the buyer's
        if meaning == "name" and "supplier" not in read_heading(label).concepts and not is_company(value):
            continue  # anybody has a name
        if meaning in ("supplier", "name") and any(map(str.isalnum, value)) and not is_month_or_date(value):
            found["supplier"] = value if meaning == "name" else found.get("supplier", value)
        elif meaning == "currency" and (colon or currency_named(value)):
            found["currency"] = value
    return found


def find_header(grid: Grid) -> Header | None:
    return next(likely_headers(grid), None)


def likely_headers(grid: Grid, known: Known | None = None) -> Iterator[Header]:
    """The rows with the most headings, the best first. Of two rows that hold them together, the second."""
    if (row := row_of_our_headings(grid)) is not None:
        yield Header(grid, row, known or Known())
        return
    scores: dict[int, float] = {}
    for index in range(min(grid.height, ROWS_ABOVE_HEADINGS)):
        scores[index] = _score(grid, index)
        best = max(scores, key=scores.__getitem__)
        if scores[best] >= 4 and index > best + 25:
            break
    ranked = sorted((index for index in scores if scores[index]), key=lambda index: -scores[index])
    rows = (index + _continues_headings(grid, index) for index in ranked[:_MOST_CANDIDATES])
    for row in dict.fromkeys([*rows, *_names_over_figures(grid)]):
        yield Header(grid, row, known or Known())


def row_of_our_headings(grid: Grid) -> int | None:
    """In a sheet that is named for a table. In Settings and Rules, the values would read like headings too."""
    if grid.printed:
        return grid.printed.heading_row
    if not (table := table_called(grid.title)):
        return None
    if {column.name for column in table.required} <= set(grid.texts(0)):
        return 0
    rows = range(min(grid.height, 10) if table.name in ("settings", "rules") else 0)
    return next((row for row in rows if set(table.required) <= set(map(table.recognise, grid.texts(row)))), None)


def _names_over_figures(grid: Grid) -> list[int]:
    """The first row of mere names, with a figure below each of two or more."""
    for index in range(min(grid.height - 1, 20)):
        pairs = [
            (text, column[index + 1]) for text, column in zip(grid.texts(index), grid.columns, strict=True) if text
        ]
        if sum(is_number(below) for _, below in pairs) > 1 and not any(is_number(text) for text, _ in pairs):
            return [index]
    return []


def _score(grid: Grid, index: int) -> float:
    texts = [
        text
        for text in map(_unspaced, grid.texts(index))
        if text and not text.endswith(":") and len(text) < _LONGEST_HEADING
    ]
    meanings = {read_heading(text).meaning for text in texts if is_known(text)}
    if not meanings or (labelled(grid.texts(index)) and len(meanings) < 2):
        return 0
    others = [text for text in texts if not is_known(text)]
    across = sum(bool(period_in(text)) or break_start(text) is not None for text in others)
    loose = {read_heading(text).meaning for text in others} - meanings - {""}
    figures = sum(is_number(text) and not period_in(text) for text in others)
    is_counting = [text for text in others if is_number(text)][:2] == ["1", "2"]
    score = len(meanings) + min(across + len(loose), 2) * 0.4 + min(len(texts), 4) * 0.1
    score += 0.5 if meanings & set(_KEYS) else 0.0
    return score if is_counting or not figures else score / 2


def _is_like_the_next_row(grid: Grid, index: int) -> bool:
    """ "55k" could head a price step, but not over "40k"."""
    rows = ([re.sub(r"\d+", "0", text) for text in grid.texts(at)] for at in (index, index + 1))
    pairs = [(one, other) for one, other in zip(*rows, strict=True) if one.startswith("0")]
    return bool(pairs) and all(one == other != "0" for one, other in pairs)


def _continues_headings(grid: Grid, index: int) -> bool:
    pairs = [(above, below) for above, below in zip(grid.texts(index), grid.texts(index + 1), strict=True)]
    keys = [
        (above, below) for above, below in pairs if read_heading(above).meaning in ("item", "material", "description")
    ]
    keys = keys or [pair for pair in pairs if read_heading(pair[0]).meaning in _KEYS]
    if any(below not in ("", above) and not is_known(_joined(above, below)) for above, below in keys):
        return False
    new = [(above, below) for above, below in pairs if below not in ("", above)]
    if any(read_heading(below).is_only_a_unit for _, below in new) and not any(is_number(below) for _, below in new):
        return True
    if not new or labelled(grid.texts(index + 1)):
        return False
    if any(figure(below) is not None and not period_in(below) and break_start(below) is None for _, below in new):
        return False
    if _is_like_the_next_row(grid, index + 1):
        return False
    if len(new) == 1 and sum(bool(above) for above, _ in pairs) > 2 and not is_known(" ".join(new[0])):
        return False  # the title of the first section
    known = sum(
        is_known(_joined(*pair)) or bool(period_in(pair[1])) or break_start(pair[1]) is not None for pair in new
    )
    bands = [read_heading(above) for above, _ in new]
    is_under_price = any(band.meaning in ("price", "value") or "discount" in band.concepts for band in bands)
    is_repeated = len(new) > 3 and 2 * len({below for _, below in new}) <= len(new) and bool(keys)
    return is_repeated or 2 * known >= len(new) or (is_under_price and len(new) > 1)
