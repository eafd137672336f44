"""Where one column ends and the next begins: at the gap between two headings that the lines below leave free."""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from supplier_desk.importing.documents.headings import MONEY, NAMES, meaning_of
from supplier_desk.importing.documents.page import Line, Rule, Word, amount_in, joined
from supplier_desk.importing.documents.unheaded import is_money, multiply_to
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import is_known, renamed
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says_no_bid
from supplier_desk.importing.recognition.bidders import may_bid
from supplier_desk.tables.numbers import split_currency
from supplier_desk.tables.own_columns import OWN_MARK
from supplier_desk.tables.units import read_unit

_FIGURES = (*MONEY, "quantity", "discount", "tax")


class Columns(NamedTuple):
    headings: Sequence[str]
    edges: Sequence[float]
    """Between them."""
    bidders_at: float | None = None
    """Where bidders' names start, if they stand under each item's description. They go to a last column."""

    @classmethod
    def off_the_page(cls, headings: Sequence[str]) -> "Columns":
        """For a table that is not printed as one. A total's figure goes into the last column, its label before it."""
        return cls(headings, [-1.0] * (len(headings) - 1))

    def of_kind(self, *meanings: str) -> list[int]:
        return [at for at, text in enumerate(self.headings) if meaning_of(text) in meanings]

    def cells(self, line: Line) -> list[str]:
        """Words that run on over an edge stay with their phrase, unless the rest is a figure."""
        parts: list[list[str]] = [[] for _ in self.headings]
        for group in line.groups:
            if self.bidders_at is not None and abs(group[0].left - self.bidders_at) < 2:
                parts[-1] += [word.text for word in group]
                continue
            places = [bisect(self.edges, word.centre) for word in group]
            for at in reversed(range(1, len(group))):
                if places[at] != places[at - 1] and not self._parts_at(group, places, at, group is line.groups[-1]):
                    later = places[at]
                    places[at:] = [places[at - 1] if place == later else place for place in places[at:]]
            for word, place in zip(group, places, strict=True):
                parts[place].append(word.text)
        return [" ".join(words) for words in parts]

    def _parts_at(self, group: Sequence[Word], places: Sequence[int], at: int, ends_the_line: bool) -> bool:
        rest = " ".join(word.text for word, place in zip(group, places, strict=True) if place == places[at])
        is_clean = (
            group[at - 1].right <= self.edges[places[at] - 1] + 1 and self.edges[places[at] - 1] - 1 <= group[at].left
        )
        if ends_the_line and meaning_of(self.headings[places[at]]) == "price" and self.of_kind("value"):
            return is_money(rest)  # a model's number may end a long description
        if meaning_of(self.headings[places[at]]) in _FIGURES:
            return amount_in(rest) is not None
        return is_clean and (
            len(group) < 7 or meaning_of(self.headings[places[at]]) in NAMES or read_unit(rest).is_known
        )


def columns_under(cells: Sequence[Word], lines: Sequence[Line], uprights: Sequence[Rule]) -> Columns:
    """`lines` are those that have figures."""
    rules = [rule.at for rule in uprights if lines and rule.start <= lines[0].middle <= rule.end]
    edges = [_edge(left, right, lines, rules) for left, right in pairwise(cells)]
    columns = Columns([cell.text for cell in cells], edges)
    for at in reversed(range(len(cells))):
        columns = _with_unheaded(columns, at, cells[at], lines)
    return columns


def named_by_arithmetic(columns: Columns, lines: Sequence[Line]) -> Columns:
    """Under strange headings, the quantity and the price are the figures that multiply to the amount."""
    totals, prices, counts = (columns.of_kind(meaning) for meaning in ("value", "price", "quantity"))
    if not totals and len(prices) == len(counts) == 1:
        return _with_amounts_named(columns, lines, counts[0], prices[0])
    if not totals or (prices and len(counts) == 1) or len(prices) > 1:
        return columns
    rows = [columns.cells(line) for line in lines]
    strange = [at for at in (*totals, *columns.of_kind("", "unit")) if columns.headings[at]]

    def agreeing(places: tuple[int, int, int]) -> int:
        figures = ([row[at] for at in places] for row in rows if not split_currency(row[places[0]])[1])
        # A make or a unit may follow the quantity too closely to be parted from it.
        return sum(multiply_to(re.sub(r"(?<=\d) [^\W\d].*", "", count), *money) for count, *money in figures)

    pairs = [(count, price) for count in counts or strange for price in prices or strange if count != price]
    pairs.sort(key=lambda pair: (pair[0] > pair[1], abs(pair[0] - pair[1])))
    triples = ((*pair, total) for total in reversed(totals) for pair in pairs if total not in pair)
    best = max(triples, key=agreeing, default=None)
    if not best or 3 * agreeing(best) < max(1, len(rows)):
        return columns
    headings = list(columns.headings)
    for at, name in zip(best[:2], ("Quantity", "Unit price"), strict=True):
        headings[at] = renamed(name, headings[at]) if at in strange else headings[at]
    for at in set(counts) - {best[0]}:  # cartons beside pieces
        headings[at] += OWN_MARK
    return columns._replace(headings=headings)


def _with_amounts_named(columns: Columns, lines: Sequence[Line], count: int, price: int) -> Columns:
    rows, headings = [columns.cells(line) for line in lines], list(columns.headings)
    for at in columns.of_kind(""):
        if at <= price or not headings[at] or is_company(headings[at]):
            continue
        if 2 * sum(multiply_to(row[count], row[price], row[at]) for row in rows) > len(rows):
            headings[at] = renamed("Amount", headings[at])
            break
    return columns._replace(headings=headings)


def with_prices_named(columns: Columns, lines: Sequence[Line]) -> Columns:
    """With no heading for money, one column of it is the price, and several under names are bids."""
    has_companies = sum(map(is_company, columns.headings)) > 1
    if columns.of_kind("value") or (columns.of_kind(*MONEY) and not has_companies):
        return columns
    rows, headings = [columns.cells(line) for line in lines], list(columns.headings)
    strange = [at for at, text in enumerate(headings) if text and not is_known(text)]
    money = [at for at in strange if _are_prices([row[at] for row in rows])]
    if len(money) == 1 and not weigh(headings[money[0]]).concepts:
        headings[money[0]] = renamed("Price", headings[money[0]])
    names = [at for at in money if _is_a_name(headings[at])]
    if len(names) > 1:
        for at in names:
            is_again = columns.headings[at] in columns.headings[:at]
            headings[at] += ": Total" if is_again else ": Unit price"
    return columns._replace(headings=headings)


def _is_a_name(heading: str) -> bool:
    weighed = weigh(heading)
    return may_bid(heading) and (is_company(heading) or not weighed.concepts or weighed.strange_words > 1)


def _are_prices(cells: Sequence[str]) -> bool:
    bids = [cell for cell in cells if not says_no_bid(cell)]
    return 2 * sum(map(is_money, bids)) > len(bids)


def with_bidders(columns: Columns, lines: Sequence[Line]) -> Columns:
    """For a tabulation with a row for each bidder, and no heading for their names."""
    names = [line.phrases[0] for line in lines if has_legal_form(line.phrases[0].text)]
    if columns.of_kind("supplier") or len({name.text for name in names}) < 2 or 2 * len(names) < len(lines):
        return columns
    return Columns([*columns.headings, "Bidder"], columns.edges, names[0].left)


def _edge(left: Word, right: Word, lines: Sequence[Line], rules: Sequence[float]) -> float:
    between = (left.right + right.left) / 2
    if ruled := [at for at in rules if left.right - 2 <= at <= right.left + 2]:
        return min(ruled, key=lambda at: abs(at - between))
    words = [word for line in lines for word in line.words if word.right > left.left and word.left < right.right]
    phrases = [one for line in lines for one in line.phrases if one.right > left.left and one.left < right.right]
    is_for_figures = meaning_of(right.text) in _FIGURES
    figures = [word for word in words if is_for_figures and amount_in(word.text) is not None]
    stops = sorted({left.left, right.right, *(side for word in words for side in (word.left, word.right))})
    gaps = [(start, end) for start, end in pairwise(stops) if left.left <= start and end <= right.right]

    def fault(gap: tuple[float, float]) -> tuple[float, ...]:
        start, end = gap
        middle = (start + end) / 2
        cut = sum(word.left < middle < word.right for word in words) + sum(
            0.3 for one in phrases if one.left < middle < one.right
        )
        # A heading should not lose the cells that stand right under it.
        stolen = sum(_is_under(one, left, right) for one in phrases if one.left > middle)
        stolen += sum(_is_under(one, right, left) for one in (*phrases, *figures) if one.right < middle)
        return cut + stolen, -(min(end, right.left) - max(start, left.right) > 0), start - end

    start, end = min(gaps, key=fault, default=(between, between))
    # Text grows to the right, so the edge keeps close to the next column.
    end = min(end, right.left) if start < right.left else end
    return max((start + end) / 2, min(end, right.left) - 3)


def _is_under(phrase: Word, heading: Word, other: Word) -> bool:
    return phrase.overlap(heading) > max(0.0, phrase.overlap(other))


def _with_unheaded(columns: Columns, at: int, heading: Word, lines: Sequence[Line]) -> Columns:
    """A line number before the description, or a unit or a tax code beside a figure, may have no heading."""
    own = [[one for one in line.phrases if bisect(columns.edges, one.centre) == at] for line in lines]
    runs: list[list[Word]] = []
    for phrase in sorted((one for row in own for one in row), key=lambda one: one.left):
        if not runs or phrase.left > max(one.right for one in runs[-1]):
            runs.append([])
        runs[-1].append(phrase)
    if len(runs) < 2 or 2 * sum(len(row) > 1 for row in own) < len(own):
        return columns
    spans, is_figure = list(map(joined, runs)), meaning_of(heading.text) in _FIGURES
    fitting = [
        n
        for n, run in enumerate(runs)
        if (2 * sum(amount_in(one.text) is not None for one in run) > len(run)) == is_figure
    ]
    headed = max(fitting or range(len(runs)), key=lambda n: spans[n].overlap(heading))
    is_units = [all(read_unit(one.text).is_known and amount_in(one.text) is None for one in run) for run in runs]
    unit = "" if columns.of_kind("unit") else "Unit"
    names = [unit if is_unit else "" for is_unit in is_units]
    names[headed] = heading.text
    edges = [(one.right + two.left) / 2 for one, two in pairwise(spans)]
    return Columns(
        [*columns.headings[:at], *names, *columns.headings[at + 1 :]],
        [*columns.edges[:at], *edges, *columns.edges[at:]],
    )
