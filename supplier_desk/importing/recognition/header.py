"""Finding a sheet's headings, and what is written above them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.headings import PER, break_start, count_in, is_known, period_in, read_heading
from supplier_desk.importing.vocabulary import NO_BID, SPEAKS_OF_PRICES
from supplier_desk.languages import words
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.currencies import find_currency
from supplier_desk.tables.numbers import Money, readings, split_currency

ROWS_ABOVE_HEADINGS = 100
_SAMPLE = 200
_SUPPLIER_LABELS = re.compile(r"company( name)?|firma|societe|empresa|from|(quote|quotation|offer|bid) (from|by)")
_QUOTE_FROM = re.compile(r"(?:quote|quotation|offer|bid|price list|angebot) (?:from|by|von) (.+)", re.I)
_KEYS = ("item", "supplier", "material", "description", "name")


def is_number(cell: Raw) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    return len(cell) < 40 and readings(split_currency(cell)[0]) != (None, None)


@dataclass
class Header:
    grid: Grid
    row: int
    _samples: dict[int, list[Raw]] = field(default_factory=dict)

    @cached_property
    def lower(self) -> list[str]:
        return self.grid.texts(self.row)

    @cached_property
    def upper(self) -> list[str]:
        """The row above, unless it is a title or a label with its value."""
        texts = self.grid.texts(self.row - 1)
        return [""] * len(texts) if labelled(texts) or not any(texts[1:]) else texts

    @cached_property
    def texts(self) -> list[str]:
        """Each column's heading, of one row or two."""
        return [_joined(above, below) for above, below in zip(self.upper, self.lower, strict=True)]

    @cached_property
    def titles(self) -> list[str]:
        return [text for index in range(self.row) for text in self.grid.texts(index) if text]

    @cached_property
    def labels(self) -> dict[str, str]:
        """The supplier and the currency, where they are named above the table."""
        found: dict[str, str] = {}
        for index in range(self.row):
            found = labelled(self.grid.texts(index)) | found
        signs = {find_currency(title)[0] for title in self.titles} - {""}
        return ({"currency": signs.pop()} if len(signs) == 1 else {}) | found

    @cached_property
    def price_basis(self) -> float:
        """From a title such as "All prices per 100 pieces"."""
        found = (re.search(PER, text, re.I) for text in self.titles if SPEAKS_OF_PRICES.search(words(text)))
        counts = {count_in(basis[1]) for basis in found if basis and basis[1] and basis[0][0] != "/"}
        return counts.pop() if len(counts) == 1 and counts <= {10, 100, 1000} else 0.0

    def sample(self, position: int) -> list[Raw]:
        """The first filled cells of a column."""
        if position not in self._samples:
            cells = islice(self.grid.columns[position], self.row + 1, None)
            self._samples[position] = list(islice((cell for cell in cells if cell != ""), _SAMPLE))
        return self._samples[position]

    def holds_money(self, position: int) -> bool:
        return any(isinstance(c, Money) or (isinstance(c, str) and split_currency(c)[1]) for c in self.sample(position))

    def holds_numbers(self, position: int) -> bool:
        cells = [c for c in self.sample(position) if not (isinstance(c, str) and NO_BID.fullmatch(words(c)))]
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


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
    return both if is_known(both) and (is_unit or above[0] != "(") else below


def labelled(texts: list[str]) -> dict[str, str]:
    """What a row such as "Supplier: | Acme" says."""
    filled, found = [text for text in texts if text], {}
    for text, following in zip(filled, [*filled[1:], ""], strict=False):
        label, colon, value = text.partition(":")
        value = value.strip() or (following if colon or len(filled) == 2 else "")
        meaning = "supplier" if _SUPPLIER_LABELS.fullmatch(words(label)) else read_heading(label).meaning
        if named := _QUOTE_FROM.fullmatch(text):
            meaning, value = "supplier", named[1]
        if any(map(str.isalnum, value)) or meaning == "currency":
            if not value or value.endswith(":") or (not colon and is_known(value)):
                continue
            if meaning in ("supplier", "name") and (meaning == "name" or "supplier" not in found):
                found["supplier"] = value
            elif meaning == "currency":
                found["currency"] = find_currency(value)[0]
    return found


def find_header(grid: Grid) -> Header | None:
    """The row with the most headings, or the second of two rows that hold them together."""
    best, most = 0, 0.0
    for index in range(min(grid.height, ROWS_ABOVE_HEADINGS)):
        score = _score(grid, index)
        if score > most:
            best, most = index, score
        if most >= 3 and index > best + 12:
            break
    if not most:
        return None
    return Header(grid, best + _continues_headings(grid, best))


def _score(grid: Grid, index: int) -> float:
    texts = [text for text in grid.texts(index) if text and not text.endswith(":")]
    meanings = {read_heading(text).meaning for text in texts if is_known(text)}
    if not meanings or (labelled(grid.texts(index)) and len(meanings) < 2):
        return 0
    others = [text for text in texts if not is_known(text)]
    across = sum(bool(period_in(text)) or break_start(text) is not None for text in others)
    figures = sum(is_number(text) and not period_in(text) for text in others)
    is_counting = [text for text in others if is_number(text)][:2] == ["1", "2"]
    score = len(meanings) + min(across, 2) * 0.4 + min(len(texts), 4) * 0.1 + 0.5 * bool(meanings & set(_KEYS))
    return score if is_counting or not figures else score / 2


def _continues_headings(grid: Grid, index: int) -> bool:
    pairs = [(above, below) for above, below in zip(grid.texts(index), grid.texts(index + 1), strict=True)]
    keys = [(above, below) for above, below in pairs if read_heading(above).meaning in _KEYS[:1] + _KEYS[2:4]]
    keys = keys or [pair for pair in pairs if read_heading(pair[0]).meaning in _KEYS]
    if any(below not in ("", above) and not is_known(_joined(above, below)) for above, below in keys):
        return False
    new = [(above, below) for above, below in pairs if below not in ("", above)]
    if any(read_heading(below).is_only_a_unit for _, below in new) and not any(is_number(below) for _, below in new):
        return True
    if not new or labelled(grid.texts(index + 1)):
        return False
    if any(is_number(below) and not period_in(below) for _, below in new):
        return False
    known = sum(
        is_known(_joined(*pair)) or bool(period_in(pair[1])) or break_start(pair[1]) is not None for pair in new
    )
    is_under_price = any(read_heading(above).meaning == "price" for above, _ in new)
    return 2 * known >= len(new) or (is_under_price and len(new) > 1)
