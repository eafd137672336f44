"""What a table's columns look like, whatever their headings say."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, permutations
from statistics import mean, median

from supplier_desk.importing.grid import Grid, is_a_percentage
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.recognition.arithmetic import gives, has_decimals, is_close
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.periods import is_month_or_date

_LOOKED_AT, _MOST_COLUMNS, _MOST_ROWS_BETWEEN = 120, 60, 3
_LIKE_A_LINE, _LIKE_HEADINGS = 0.7, 0.5
"""Shares of the figures, and of the filled cells, that a usual line has."""
_NO_NEED = frozenset({"other", "stock", "past", "time", "rate", "min", "max", "pack", "size", "tax", "price", "date"})
_OF_A_NEED = frozenset({"quantity", "due", "order", "unit", "year"})


def row_over_the_lines(grid: Grid) -> int | None:
    """The last well-filled row before those that have the usual number of figures."""
    if len(grid.columns) > _MOST_COLUMNS:
        return None
    rows = {index: grid.filled(index) for index in range(min(grid.height, _LOOKED_AT))}
    counts = {index: sum(figure(cell) is not None for cell in cells) for index, cells in rows.items()}
    lines = {index: count for index, count in counts.items() if 0 < count < len(rows[index])}
    if len(lines) < 2:
        return None
    usual = max(Counter(lines.values()).items(), key=lambda entry: (entry[1], entry[0]))[0]
    first = next(index for index, count in lines.items() if count >= _LIKE_A_LINE * usual)
    above = range(first - 1, max(-1, first - 1 - _MOST_ROWS_BETWEEN), -1)
    worded = (index for index in above if counts[index] <= _LIKE_HEADINGS * usual)
    return next((index for index in worded if len(rows[index]) >= max(2, _LIKE_HEADINGS * len(rows[first]))), None)


class Shapes:
    def __init__(self, header: Header) -> None:
        self.header = header
        self._filled = [at for at in range(len(header.texts)) if 2 * len(header.sample(at)) >= len(header.rows) > 0]

    @cached_property
    def dates(self) -> list[int]:
        return [at for at in self._filled if self.header.share(at, _is_a_day) > 1 / 2]

    @cached_property
    def figures(self) -> list[int]:
        """Without those that number the lines, and without percentages."""
        header = self.header
        found = (at for at in self._filled if at not in self.dates and header.holds_numbers(at))
        return [
            at for at in found if not (at == self._filled[0] and header.counts_lines(at)) and not self._is_a_rate(at)
        ]

    @cached_property
    def texts(self) -> list[int]:
        return [at for at in self._filled if at not in self.dates and not self.header.holds_numbers(at)]

    def _is_a_rate(self, position: int) -> bool:
        return self.header.headings[position].is_percent or any(map(is_a_percentage, self.header.sample(position)))

    def is_money(self, position: int) -> bool:
        header = self.header
        return (
            has_decimals(header, position) or header.holds_money(position) or bool(header.headings[position].currency)
        )

    def variety(self, position: int) -> float:
        """The share of its cells that are distinct."""
        cells = self.header.sample(position)
        return len(set(cells)) / len(cells)

    def follows_from(self, position: int, others: list[int]) -> bool:
        """Whether it is the lowest, the highest or the middle of the others in every row."""
        rows = zip(self.header.figures(position), *map(self.header.figures, others), strict=True)
        pairs = [(own, bids) for own, *figures in rows if own and (bids := list(filter(None, figures)))]
        ways = (min, max, mean, median)
        return len(others) > 1 < len(pairs) and any(
            all(is_close(way(bids), own) for own, bids in pairs) for way in ways
        )

    def products(self, counts: list[int], prices: list[int]) -> Iterator[tuple[int, int, int, int]]:
        """Each quantity, price and total that multiply, with the number of units that the price is for."""
        for count in counts:
            if not (set(self.header.figures(count)) - {None, 1}):
                continue
            for price, total in permutations((at for at in prices if at != count), 2):
                for per in (1, 100, 1000):
                    if gives(self.header, total, lambda one, other, per=per: one * other / per, count, price):
                        yield count, price, total, per

    def likely_needs(self, positions: list[int]) -> list[int]:
        """Columns of whole numbers that may be the quantity, the likeliest first."""
        header = self.header
        whole = [at for at in positions if at in self.figures and not self.is_money(at)]
        found = [at for at in whole if header.texts[at] and not header.headings[at].concepts & _NO_NEED]
        found = [at for at in found if not self._is_a_code(at)]

        def likeliness(position: int) -> tuple[bool, bool, bool, int]:
            concepts = weigh(header.texts[position]).concepts
            is_worked_out = self._is_worked_out(position, [at for at in whole if at < position])
            return is_worked_out, bool(concepts & _OF_A_NEED), "agreed" in concepts, -position

        return sorted(found, key=likeliness, reverse=True)

    def _is_a_code(self, position: int) -> bool:
        lengths = {len(as_text(cell)) for cell in self.header.sample(position)}
        is_round = all(not (value or 0) % 5 for value in self.header.figures(position))
        return len(lengths) == 1 and min(lengths) > 3 and self.variety(position) == 1 and not is_round

    def _is_worked_out(self, position: int, earlier: list[int]) -> bool:
        """As the sum over sizes or sites is, machines times weeks, or the stock wanted less the stock held."""
        header = self.header
        if len(earlier) > 1 and gives(header, position, lambda *parts: sum(parts), *earlier):
            return True
        ways = (lambda one, other: one * other, lambda one, other: one - other)
        return any(gives(header, position, way, *pair) for pair in combinations(earlier[-3:], 2) for way in ways)


def _is_a_day(text: str) -> bool:
    return is_month_or_date(text) and sum(map(str.isdigit, text)) > 3
