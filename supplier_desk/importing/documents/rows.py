"""Which of the lines under a table's headings are priced, and which wrapped lines belong to each."""

import re
from collections.abc import Sequence
from itertools import pairwise, product
from math import inf

from supplier_desk.importing.documents.columns import Columns
from supplier_desk.importing.documents.headings import MONEY, NAMES
from supplier_desk.importing.documents.page import Line, Page, amount_in, is_a_basis, spot_of
from supplier_desk.importing.documents.text import Row
from supplier_desk.importing.documents.unheaded import is_money
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.terms import is_term_label
from supplier_desk.importing.meanings.vocabulary import is_a_total, is_only_total, says, says_no_bid
from supplier_desk.languages import any_of, unaccented
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.numbers import split_currency
from supplier_desk.tolerances import A_CENT

_A_NEW_PARAGRAPH = 1.2
"""Times the usual distance of wrapped lines."""
_FAR = 5.0
"""Times the type's height. Beyond it, a line must prove that it belongs to the table."""
_FAR_OFF = 5000.0
"""A price may be for a thousand."""
_RULED = 2.5
"""What a ruling line adds to a gap."""
_ATTACHED, _NEXT_LINE, _EVEN = 0.9, 1.4, 0.05
"""Gaps, in heights of the type."""


class Body:
    def __init__(self, page: Page, lines: Sequence[Line], columns: Columns, above: Line | None) -> None:
        """`above` is the last line of the headings, unless the table runs on from the page before without any."""
        self._page, self._lines, self._columns, self._above = page, lines, columns, above
        self._cells = [columns.cells(line) for line in lines]
        self._counts, self._money = columns.of_kind("quantity"), columns.of_kind(*MONEY)
        self._bidders = columns.of_kind("supplier")
        self._figures = self._money or self._counts
        self._join_wrapped_amounts()
        others = (*self._money, *self._counts, *columns.of_kind("tax", "discount", "unit", "line"))
        self._texts = [at for at in range(len(columns.headings)) if at not in others]
        self.priced = self._find_priced()

    def _join_wrapped_amounts(self) -> None:
        """A narrow column may leave only the currency on the priced line, or push the amount above it."""
        for number, at in product(range(len(self._cells) - 1), self._money):
            upper, lower = self._cells[number : number + 2]
            is_bare = amount_in(lower[at]) is not None and not split_currency(lower[at])[1]
            if upper[at] and currency_named(upper[at]) and is_bare:
                upper[at], lower[at] = f"{upper[at]} {lower[at]}", ""
            elif not lower[at] and self._is_pushed_up(number, at):
                upper[at], lower[at] = "", upper[at]

    def _is_pushed_up(self, number: int, position: int) -> bool:
        figures = [*self._counts, *self._money]
        is_alone = len(self._amounts(number, figures)) == len(self._amounts(number, [position])) == 1
        has_the_rest = len(self._amounts(number + 1, figures)) == len(figures) - 1 > 1
        return is_alone and has_the_rest and self._gap_above(number + 1) < _ATTACHED

    def _amounts(self, number: int, positions: Sequence[int]) -> list[float]:
        amounts = (amount_in(self._cells[number][at]) for at in positions)
        return [amount for amount in amounts if amount is not None]

    def _label(self, number: int) -> str:
        return " ".join(cell for cell in self._cells[number] if cell and amount_in(cell) is None)

    def _is_full(self, number: int) -> bool:
        """Whether it has all the figures that a line of this table can have, and no words among them."""
        cells, money = self._cells[number], self._amounts(number, self._money)
        is_worded = any(cells[at] and amount_in(cells[at]) is None and not says_no_bid(cells[at]) for at in self._money)
        has_count = bool(self._amounts(number, self._counts)) or not self._counts
        return has_count and len(money) >= min(2 if self._counts else 1, len(self._money)) and not is_worded

    def _is_summary(self, number: int) -> bool:
        labels = [cell for cell in self._cells[number] if cell and amount_in(cell) is None]
        if self._counts and self._is_full(number) and len(self._money) > 1:
            if self._multiplies(number):
                return False  # "Total km, 1000, 0.38, 380.00"
            is_called_so = any(is_a_total(label) and len(label.split()) < 3 for label in labels)
            return is_called_so and (len(labels) == 1 or len(set(self._amounts(number, self._money))) > 2)
        return any(map(is_a_total, labels))

    def _multiplies(self, number: int) -> bool:
        """Its quantity times its price is its amount, and not because either is 1."""
        count, (price, *_, amount) = self._amounts(number, self._counts)[0], self._amounts(number, self._money)
        is_plain = 1 not in (count, price) and amount > 0 and len(self._amounts(number, self._money)) == 2
        return is_plain and abs(count * price - amount) < A_CENT and not is_only_total(self._label(number))

    def _find_priced(self) -> list[int]:
        """After a total or a long way on, only a full line resumes the table."""
        found: list[int] = []
        last, has_ended = self._above, self._above is None
        for number, line in enumerate(self._lines):
            has_ended |= bool(last and line.middle - last.middle > (_FAR if found else 3 * _FAR) * line.height)
            last = line
            if found and _heads_the_taxes(line):
                break
            if not self._amounts(number, self._figures):
                has_ended |= bool(found) and is_a_total(self._label(number)) and len(line.words) < 8
                if not has_ended and self._amounts(number, self._counts) and self._is_declined(number):
                    found.append(number)
                continue
            if self._is_summary(number):
                has_ended = True
            elif self._resumes(number, found) if has_ended else not self._is_a_charge(number):
                found.append(number)
                has_ended = False
        return self._without_strays(found)

    def _is_declined(self, number: int) -> bool:
        """A line with a quantity, and "on request" or nothing for its price."""
        return any(self._cells[number][at] for at in self._texts) and any(self._cells[number][at] for at in self._money)

    def _is_a_charge(self, number: int) -> bool:
        """Or a remark on the line above, which has a figure but neither a quantity nor an amount."""
        is_part_of_the_last = re.match(rf"{any_of('terms', 'including')}\W", unaccented(self._label(number)))
        if is_part_of_the_last and not self._is_full(number):
            return True
        if self._amounts(number, self._counts):
            return False
        totals = self._columns.of_kind("value")
        is_a_remark = self._counts and totals and not self._amounts(number, totals) and ":" in self._label(number)
        return bool(is_a_remark) or is_term_label(self._label(number))

    def _resumes(self, number: int, found: Sequence[int]) -> bool:
        cells = self._cells[number]
        is_a_label = self._label(number).endswith(":") and not (self._counts and self._is_full(number))
        is_beside_other_text = not self._counts and any(map(is_term_label, cells))
        if is_term_label(self._label(number)) or is_a_label or is_beside_other_text:
            return False
        if any(cells[at] for at in self._bidders) or (self._bidders and not self._label(number)):
            return True
        if not self._is_full(number):
            money = self._amounts(number, self._money)
            return len(money) == len(self._money) == 2 and money[0] == money[1] and self._is_named(number)
        if self._counts and self._money and not self._may_multiply(number):
            return False
        if self._counts and self._money:
            is_worded = any(map(str.isalpha, self._lines[number].text))
            return is_worded or any(
                self._may_wrap(near) for near in (number - 1, number + 1) if self._is_close(near, number)
            )
        if not found:
            return any(cells[at] for at in self._texts) and len(self._lines[number].phrases) >= 0.6 * len(cells)
        like = [bool(cell) for cell in self._cells[found[-1]]]
        return [bool(cell) for cell in cells] == like and (len(cells) > 2 or not self._columns.of_kind("value"))

    def _may_multiply(self, number: int) -> bool:
        """An account or a telephone number under the headings is far from any product."""
        count, money = self._amounts(number, self._counts)[0], self._amounts(number, self._money)
        return (
            len(money) < 2 or not (count and all(money)) or _FAR_OFF**-1 < abs(count * money[0] / money[-1]) < _FAR_OFF
        )

    def _is_close(self, other: int, number: int) -> bool:
        return 0 <= other < len(self._lines) and self._gap_above(max(other, number)) < 1.0

    def _without_strays(self, found: list[int]) -> list[int]:
        """Where lines have quantities, what follows the last of those is tax or a deposit, unless it is numbered."""
        counted = [number for number in found if self._amounts(number, self._counts)]
        if not counted or self._bidders or self._are_summed_below(found):
            return found
        is_numbered = all(len(self._cells[number][0]) in range(1, 5) for number in counted)
        return [
            number
            for number in found
            if number <= counted[-1]
            or sum(self._cells[number][at][-1:].isdigit() or is_money(self._cells[number][at]) for at in self._money)
            > 1
            or (is_numbered and len(self._cells[number][0]) in range(1, 5) and self._cells[number][0][0].isdigit())
        ]

    def _are_summed_below(self, found: Sequence[int]) -> bool:
        """Whether the next line with a figure gives their sum."""
        last = self._money[-1:]
        below = (own for number in range(found[-1] + 1, len(self._lines)) if (own := self._amounts(number, last)))
        whole = sum(amount for number in found for amount in self._amounts(number, last))
        return abs(next(below, [inf])[0] - whole) < A_CENT

    def rows(self) -> list[tuple[Row, list[Line]]]:
        """Each with the lines that it was made of."""
        groups = {number: [number] for number in self.priced}
        for before, after in pairwise([-1, *self.priced, len(self._lines)]):
            below, above = self._share_out(before, after)
            groups.get(before, []).extend(below)
            groups.get(after, [])[:0] = above
        return [(self._row(numbers, priced), [self._lines[n] for n in numbers]) for priced, numbers in groups.items()]

    def _row(self, numbers: Sequence[int], priced: int) -> Row:
        cells = []
        for at, own in enumerate(self._cells[priced]):
            texts = [text for number in numbers if (text := self._cells[number][at])]
            is_figure = at not in self._texts and amount_in(own) is not None
            if is_figure and (bases := list(filter(is_a_basis, texts))):
                cells.append(f"{own} {bases[0]}")
                continue
            cells.append(
                own if is_figure and not re.fullmatch(r"[\d,.]*[,.]\d?", own) else _run_together(texts, is_figure)
            )
        return Row(cells, spot_of([self._lines[number] for number in numbers]))

    def _line(self, number: int) -> Line | None:
        if number < 0:
            return self._above
        return self._lines[number] if number < len(self._lines) else None

    def _gap_above(self, number: int) -> float:
        """In heights of the type. A ruling line counts as a wide gap."""
        upper, lower = self._line(number - 1), self._line(number)
        if not upper or not lower:
            return _FAR
        edges = self._columns.edges
        across = (edges[0] + edges[-1]) / 2
        is_ruled = any(
            upper.middle < r.at < lower.middle and r.start <= across <= r.end and r.end - r.start > 15
            for r in self._page.levels
        )
        distance = (lower.middle - upper.middle) / min(upper.height, lower.height)
        return distance + (_RULED if is_ruled else 0.0)

    def _may_wrap(self, number: int) -> bool:
        cells, label = self._cells[number], self._label(number)
        return (
            not self._amounts(number, self._figures)
            and not (is_a_total(label) and len(label.split()) < 5)
            and not any("%" in cells[at] and "discount" in weigh(cells[at]).concepts for at in self._money)
            and any(cells)
        )

    def _share_out(self, before: int, after: int) -> tuple[list[int], list[int]]:
        """Of the lines between two priced ones: those that go with the upper, and those with the lower."""
        between = list(range(before + 1, after))
        if not between:
            return [], []
        breaks = self._breaks(before, between, after)
        if not breaks:
            breaks = [after if self._is_named(after) else self._cut_for_the_unnamed(before, between)]
        first, last = min(breaks), max(breaks)
        if self._bidders and not self._is_named(after):  # an item's title may stand well above its bidders
            last = max((number for number in between if self._starts_a_line(number, after)), default=last)
        lacks_its_words = before >= 0 and not self._is_named(before) and first == before + 1 < last
        if lacks_its_words and self._may_wrap(first) and self._gap_above(first) < _RULED:
            first = min(number for number in breaks if number > first)
        return [number for number in between if number < first], [number for number in between if number >= last]

    def _breaks(self, before: int, between: Sequence[int], after: int) -> list[int]:
        """The lines that do not go on from the one above."""
        gaps = {number: self._gap_above(number) for number in (*between, after)}
        usual = max(1.0, min(1.5, *gaps.values()))
        is_described_below = before >= 0 and not self._columns.of_kind(*NAMES) and len(self._money) > 2
        widest = _RULED if is_described_below else max(_A_NEW_PARAGRAPH * usual, 1.45)
        breaks = [number for number, gap in gaps.items() if gap > widest]
        breaks += [edge for number in between if not self._may_wrap(number) for edge in (number, number + 1)]
        breaks += [number for number in between if self._starts_a_line(number, after)]
        if before < 0:
            breaks += [0, after] if self._is_a_title(between, after) else [0]
        return [*breaks, after] if after == len(self._lines) else breaks

    def _is_a_title(self, between: Sequence[int], priced: int) -> bool:
        """Whether what stands between the headings and the first priced line is no part of that."""
        is_complete = self._above is None or self._is_named(priced)
        is_attached = self._gap_above(priced) < _ATTACHED or self._is_centred(between, priced)
        return is_complete and not is_attached and not self._starts_a_line(between[-1], priced)

    def _is_centred(self, between: Sequence[int], priced: int) -> bool:
        """Whether the first priced line has its figures half-way down its words."""
        following = priced + 1 < len(self._lines) and priced + 1 not in self.priced
        is_even = following and abs(self._gap_above(priced) - self._gap_above(priced + 1)) < _EVEN
        return is_even and self._gap_above(priced) < _NEXT_LINE and not says(self._label(between[-1]), "section")

    def _is_named(self, number: int) -> bool:
        names = self._columns.of_kind("description")[:1] or self._columns.of_kind(*NAMES) or self._texts
        return number < len(self._lines) and any(self._cells[number][at] for at in names)

    def _starts_a_line(self, number: int, priced: int) -> bool:
        """By a number in the first column, where the figures come some lines further down."""
        first = self._cells[number][0]
        is_number = bool(re.fullmatch(r"\S*\d\S*", first)) and any(self._cells[number][1:])
        return is_number and priced < len(self._lines) and not self._cells[priced][0]

    def _cut_for_the_unnamed(self, before: int, between: Sequence[int]) -> int:
        """The lower line has only figures, so its words stand above it."""
        return between[0] if self._is_named(before) and len(between) == 1 else between[len(between) // 2]


def _heads_the_taxes(line: Line) -> bool:
    """The summary below the lines has figures in every column too."""
    if len(line.phrases) < 3 or any(amount_in(one.text) is not None for one in line.phrases):
        return False
    concepts = [weigh(one.text).concepts for one in line.phrases]
    return "tax" in concepts[0] and all(own & {"tax", "total", "net", "list"} for own in concepts)


def _run_together(texts: Sequence[str], is_figure: bool) -> str:
    if is_figure:  # a narrow column breaks a long amount
        whole = "".join(texts)
        return whole if amount_in(whole) is not None else texts[0]
    return re.sub(r"(?<=\w[-/_])\0", "", "\0".join(texts)).replace("\0", " ")
