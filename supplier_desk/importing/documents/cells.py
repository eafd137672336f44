"""Filling in what a printed table leaves to its reader, so that it reads as a sheet would."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from operator import mul

from supplier_desk.importing.documents.headings import MONEY, NAMES, meaning_of
from supplier_desk.importing.documents.item_groups import spread_items
from supplier_desk.importing.documents.page import LOST_SIGN, amount_in
from supplier_desk.importing.documents.unheaded import multiply_to
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import read_heading, renamed
from supplier_desk.importing.meanings.measures import amount_and_unit, as_plain_money
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.tables.numbers import decimal_marks, plain
from supplier_desk.tables.own_columns import OWN_MARK
from supplier_desk.tables.units import read_unit
from supplier_desk.tolerances import A_CENT, SOLVER_SLACK

_MARKED = re.compile(r"([^\W\d]{1,3})\.? ?(-?\d[\d.,' ]*)|(-?\d[\d.,' ]*?) ?([^\W\d]{1,3})\.?")
_LETTERS_FOR_MONEY = {"r": "ZAR", "kz": "AOA", "n": "NGN", "tk": "BDT", "dh": "MAD", "dhs": "AED", "da": "DZD"}
"""In a sheet, R100 may be a part. Under a printed price heading it is money."""
_LESS = re.compile(r"(?<=\S) [-−–] ?(\d[\d.,]* ?%)$")
_PRICE = r"[^\w\s]?\d[\d.,]*[.,]\d\d(?: ?[^\w\s])?"
_TWO_PRICES = re.compile(rf"({_PRICE}) ({_PRICE})")
_MOST_TRIED = 500
_COUNT_AND_WORDS = re.compile(r"(\d[\d.,]*) ?([^\W\d][^(]*)?(\(.*\))?")


def _is_among(amount: float, sums: Sequence[float]) -> bool:
    return any(abs(amount - other) < A_CENT for other in sums)


def _heads_of_sections(amounts: Sequence[float]) -> set[int]:
    """The places of the amounts that the next few add up to."""
    heads, at = set(), 0
    while at < len(amounts):
        running = enumerate(accumulate(amounts[at + 1 :]), 1)
        length = next((count for count, so_far in running if abs(so_far - amounts[at]) < A_CENT), 0)
        if length and amounts[at]:
            heads.add(at)
        at += length + 1
    return heads


class Cells:
    """The headings and priced rows of one table. New columns go at the end, where they displace no total."""

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.headings, self.rows = list(headings), [list(row) for row in rows]
        self.sum_rows: set[int] = set()
        """Rows that turn out only to add up others."""
        self.has_an_extra = False
        """Whether the last row is one that no printed sum takes in, such as an option."""
        self.strange_sign = ""
        """What stood beside the prices, and is no currency that we know."""

    def complete(self, sums: Sequence[float]) -> None:
        """`sums` are the amounts in the rows of totals."""
        self._drop_lost_signs()
        self._take_counts_from_beside()
        self._part_discounts_from_prices()
        self._drop_struck_prices()
        self._bare_money()
        self._bare_counts()
        self._bare_rates()
        self._name_the_price()
        self._find_line_totals(sums)
        self.sum_rows = spread_items(self.headings, self.rows, self._mark)
        self._name_the_items()
        self._take_net_lines_up()
        self._set_sums_aside(sums)
        self._set_bare_figures_aside()
        self._set_last_sum_aside()
        self._complete_figures(sums)
        self._number_repeats()

    @property
    def sum_of_amounts(self) -> float:
        totals = self._of("value")
        return sum(self._figures(totals[0])) if len(totals) == 1 else 0.0

    def _of(self, *meanings: str) -> list[int]:
        return [at for meaning in meanings for at, text in enumerate(self.headings) if meaning_of(text) == meaning]

    def _add(self, heading: str, cell_of: Callable[[list[str]], str]) -> int:
        for row in self.rows:
            row.append(cell_of(row))
        self.headings.append(heading)
        return len(self.headings) - 1

    def _drop_lost_signs(self) -> None:
        for row, at in ((row, at) for at in range(len(self.headings)) for row in self.rows):
            if lost := LOST_SIGN.match(row[at]):
                row[at], self.strange_sign = row[at][lost.end() :], lost[0].strip()

    def _take_counts_from_beside(self) -> None:
        """A heading that is set to the left may miss its figures, which are set to the right."""
        if not self._of("quantity"):
            self._name_counts_under_a_long_heading()
        for at in self._of("quantity"):
            is_beside = self.headings[at + 1 : at + 2] == [""] and all(figure(row[at + 1]) for row in self.rows)
            if is_beside and not any(row[at] for row in self.rows):
                for row in self.rows:
                    row[at], row[at + 1] = row[at + 1], ""

    def _name_counts_under_a_long_heading(self) -> None:
        """Two headings may run together, as "Unit sold Qty sold" over a unit and a count."""
        for at, (heading, following) in enumerate(pairwise(self.headings)):
            is_over_both = not following and "quantity" in weigh(heading).concepts
            if is_over_both and all(figure(row[at + 1]) and figure(row[at]) is None for row in self.rows):
                are_units = all(read_unit(row[at]).is_known for row in self.rows)
                self.headings[at : at + 2] = ["Unit" if are_units else heading + OWN_MARK, "Quantity"]
                return

    def _part_discounts_from_prices(self) -> None:
        """Their column may have no heading."""
        prices = self._of("price")
        if len(prices) == 1 and not self._of("discount") and any(_LESS.search(row[prices[0]]) for row in self.rows):
            self._add("Discount", lambda row: "".join(_LESS.findall(row[prices[0]])))
            for row in self.rows:
                row[prices[0]] = _LESS.sub("", row[prices[0]])

    def _drop_struck_prices(self) -> None:
        """The text does not show a stroke. Of an old price and a new one, the amount tells which holds."""
        places = [self._of(meaning) for meaning in ("quantity", "price", "value")]
        if any(len(own) != 1 for own in places):
            return
        (count,), (price,), (amount,) = places
        for row in self.rows:
            both = _TWO_PRICES.fullmatch(row[price])
            holding = [own for own in (both.groups() if both else ()) if multiply_to(row[count], own, row[amount])]
            if holding:
                row[price] = holding[-1]

    def _bare_money(self) -> None:
        for row, at in ((row, at) for at in self._of(*MONEY) for row in self.rows):
            row[at] = as_plain_money(re.sub(r"^[-–−] (?=\S*\d)", "-", row[at]))
            row[at] = re.sub(r"(?<=\d[.,]) (?=\d\d\b)", "", row[at]).rstrip(",")
            row[at] = re.sub(r"(?<=,\d\d) e$", " €", row[at])  # how LaTeX's euro sign reads
            row[at] = re.sub(r"(?<=\d) [x×] \d.*", "", row[at])  # "120 x 2 nights"
            if figure(row[at]) is None and "/" in row[at] and figure(row[at].partition("/")[0].strip()) is not None:
                row[at] = row[at].partition("/")[0].strip()  # for one of something that is no unit of ours
            if figure(row[at]) is None and (found := _MARKED.fullmatch(row[at])):
                sign, number = found[1] or found[4], (found[2] or found[3]).strip()
                currency = _LETTERS_FOR_MONEY.get(sign.lower(), "")
                row[at] = f"{currency} {number}".strip()
                self.strange_sign = self.strange_sign if currency else sign

    def _bare_counts(self) -> None:
        """Such as "3 licences" and "1 week (7 days)"."""
        units = self._of("unit")
        for row, at in ((row, at) for at in self._of("quantity") for row in self.rows):
            if not row[at] and units and (parts := amount_and_unit(row[units[0]]))[1]:
                row[at], row[units[0]] = parts  # they were set too close to be parted
            row[at] = re.sub(r"^\((\d+)\)", r"\1", row[at])  # a lump sum, and no negative number
            if figure(row[at]) is None and (found := _COUNT_AND_WORDS.fullmatch(row[at])):
                with_unit = f"{found[1]} {found[2] or ''}".strip()
                row[at] = found[1] if figure(with_unit) is None else with_unit

    def _bare_rates(self) -> None:
        """A percentage may have what it comes to printed below it."""
        for row, at in ((row, at) for at in self._of("discount", "tax") for row in self.rows):
            row[at] = re.sub(r"^([\d.,]+ ?%) \D{0,5}\d[^%]*$", r"\1", row[at])

    def _name_the_price(self) -> None:
        """On a supplier's paper, the only column of money is the price, though it be called an estimate."""
        money = self._of(*MONEY)
        if len(money) == 1 and read_heading(self.headings[money[0]]).meaning not in ("price", "value"):
            text = self.headings[money[0]]
            self.headings[money[0]] = renamed("Amount" if meaning_of(text) == "value" else "Price", text)

    def _find_line_totals(self, sums: Sequence[float]) -> None:
        """Under "Price" stands each line's amount, if the printed total adds those up as they are."""
        prices, counts = self._of("price"), self._of("quantity")
        if not prices or len(counts) != 1 or self._of("value"):
            return
        for amounts in map(self._figures, prices):
            if not _is_among(sum(amounts), sums) or _is_among(sum(map(mul, amounts, self._figures(counts[0]))), sums):
                return
        for at in prices:
            bidder, _, heading = self.headings[at].rpartition(": ")
            amount = f"Amount {read_heading(heading).currency}".strip()
            self.headings[at] = f"{bidder}: {amount}" if bidder else amount

    def _name_the_items(self) -> None:
        others = self._of(*MONEY, "quantity", "tax", "discount", "line", "supplier")
        others += [at for at in self._of("unit") if any(read_unit(row[at]).is_known for row in self.rows)]
        free = [at for at in range(len(self.headings)) if at not in others and any(row[at] for row in self.rows)]
        names = self._of("description", "item", *NAMES)
        if not names and self._has_a_row_for_each_bidder:
            return
        wordiest = max(free, key=lambda at: sum(sum(map(str.isalpha, row[at])) for row in self.rows), default=0)
        texts = [row[wordiest] for row in self.rows if row[wordiest]]
        if not names and free and 2 * len(set(texts)) > len(texts) + 1 and all(" " in text for text in texts[:3]):
            self._add("Description", lambda row: row[wordiest])
        elif not names and free:
            self._add("Description", lambda row: ", ".join(self._with_heading(at, row[at]) for at in free if row[at]))
            self.headings = [
                "Size" if at in free and at in self._of("unit") else t for at, t in enumerate(self.headings)
            ]
        if not names or self._of("supplier"):
            return
        for row in self.rows:
            if not any(row[at] for at in names):  # its cell is merged with the one before
                row[names[0]] = max((row[at] for at in free), key=len, default="")

    @property
    def _has_a_row_for_each_bidder(self) -> bool:
        """Its item is then the job as a whole, or stands in the headings."""
        bidders = [{row[at] for row in self.rows} for at in self._of("supplier", "name")]
        return bool(bidders) and len(bidders[0]) == len(self.rows) > 1 and not self._of("quantity")

    def _with_heading(self, position: int, cell: str) -> str:
        is_a_measure = re.fullmatch(r"[1-9]\d{0,3}([.,]\d+)?|0[.,]\d+", cell)
        return f"{self.headings[position]} {cell}".strip() if is_a_measure else cell

    @property
    def _mark(self) -> str:
        return min(decimal_marks(row[at] for at in self._of(*MONEY) for row in self.rows), default=".")

    def _figures(self, position: int) -> list[float]:
        mark = self._mark
        return [0.0 if at in self.sum_rows else figure(row[position], mark) or 0.0 for at, row in enumerate(self.rows)]

    def _take_net_lines_up(self) -> None:
        """Below a line and its discounts, "Net value" says what it comes to."""
        counts, prices, totals = (self._of(meaning) for meaning in ("quantity", "price", "value"))
        if not len(counts) == len(prices) == len(totals) == 1:
            return
        for at, (above, row) in enumerate(pairwise(self.rows), 1):
            label = weigh(" ".join(row[name] for name in self._of(*NAMES)))
            is_net = "net" in label.concepts <= {"net", "total", "price", "item"} and not label.strange_words
            if is_net and not row[counts[0]] and multiply_to(above[counts[0]], row[prices[0]], row[totals[0]]):
                above[prices[0]], above[totals[0]] = row[prices[0]], row[totals[0]]
                self.sum_rows.add(at)

    def _set_sums_aside(self, sums: Sequence[float]) -> None:
        """A section's sum may stand above its lines or below them, under any name. The printed total gives it away."""
        totals = self._of("value") or self._of("price")
        if not totals or len(self._of("price")) > 1 or self._of("supplier") or len(self.rows) > _MOST_TRIED:
            return
        amounts = self._figures(totals[0])
        if _is_among(sum(amounts), sums):
            return
        last = len(amounts) - 1
        for rows in (_heads_of_sections(amounts), {last - at for at in _heads_of_sections(amounts[::-1])}):
            if rows and _is_among(sum(amounts) - sum(amounts[at] for at in rows), sums):
                self.sum_rows = rows
                return
        is_left_out = last > 1 and _is_among(sum(amounts[:last]), sums) and not _is_among(amounts[last], sums)
        if is_left_out and not self._of("quantity"):
            self.sum_rows, self.has_an_extra = {last}, True

    def _set_bare_figures_aside(self) -> None:
        """A row with no name, whose figures do not multiply, is of a table of taxes below the lines."""
        self.sum_rows |= {at for at, row in enumerate(self.rows) if sum(map(bool, row)) == 1 and self._is_bare(row)}
        names, figures = self._of(*NAMES), [self._of(meaning)[:1] for meaning in ("quantity", "price", "value")]
        if not all(figures) or self._of("supplier"):
            return
        for at, row in enumerate(self.rows):
            if not any(row[name] for name in names) and not multiply_to(*(row[own[0]] for own in figures)):
                self.sum_rows.add(at)

    def _set_last_sum_aside(self) -> None:
        """Whatever it is called, a last row with no quantity that adds up the others is their total."""
        counts, totals = self._of("quantity"), self._of("value")
        if counts and totals and len(self.rows) > 2 and not self.rows[-1][counts[0]]:
            above = sum(self._figures(totals[0])[:-1])
            if above and _is_among(above, [figure(self.rows[-1][at], self._mark) or 0.0 for at in self._of(*MONEY)]):
                self.sum_rows.add(len(self.rows) - 1)

    def _is_bare(self, row: Sequence[str]) -> bool:
        return not self._of("supplier") and any(row[at] for at in self._of(*MONEY))

    def _complete_figures(self, sums: Sequence[float]) -> None:
        """A line with only an amount is one of something."""
        prices, totals, counts, mark = self._of("price"), self._of("value"), self._of("quantity"), self._mark
        if not counts and any(_is_among(sum(self._figures(at)), sums) for at in prices or totals):
            self._add("Quantity", lambda _: "1")
        if len(counts) != 1 or len(prices) != 1 or not totals:
            return
        for row in self.rows:
            count, price, total = (figure(row[at], mark) for at in (counts[0], prices[0], totals[0]))
            if total and count is None and price is None:
                row[counts[0]], row[prices[0]] = "1", row[totals[0]]
            elif (
                total
                and count is None
                and price
                and total * price > 0
                and abs(total / price - round(total / price)) < SOLVER_SLACK
            ):
                row[counts[0]] = plain(round(total / price))
            elif total and total == price and count != 1 and row[counts[0]][-1:].isalpha():
                row[counts[0]] = "1"  # "250 g" is the size of the one pack
            elif total and price is None and count == 1:
                row[prices[0]] = row[totals[0]]
            elif total and price and count and self._of("unit") and abs(count * price - total) < A_CENT:
                row[prices[0]] = row[prices[0]].partition("/")[0].strip()  # it is for one, whatever else it says

    def _number_repeats(self) -> None:
        """A line that a bill prints twice counts twice. In another unit, it is another item."""
        names = self._of("item", "description")
        if not names or not self._of("quantity", "value") or self._of("supplier"):
            return
        seen: Counter[tuple[str, ...]] = Counter()
        firsts: dict[tuple[str, ...], list[str]] = {}
        for row in self.rows:
            seen[key := tuple(row[at] for at in names)] += 1
            first = firsts.setdefault(key, row)
            is_another = (
                row == first or not self._of("quantity") or any(row[at] != first[at] for at in self._of("unit"))
            )
            if row is not first and is_another and amount_in(row[names[0]]) is None:
                row[names[0]] += f" ({seen[key]})"
