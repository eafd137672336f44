"""Tables whose headings are strange or missing, found by their figures."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from typing import NamedTuple

from supplier_desk.importing.documents.headings import NAMES, Headings, may_be_headings, meaning_of, stacked
from supplier_desk.importing.documents.page import Line, Page, Word, amount_in
from supplier_desk.importing.meanings.measures import amount_and_unit
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.tables.numbers import readings, split_currency
from supplier_desk.tables.own_columns import OWN_MARK

_LAST_FIGURES, _MOST_COMPARED, _FEWEST_PLAIN_LINES = 6, 200, 3


class _Product(NamedTuple):
    quantity: Word
    price: Word
    amount: Word

    def stands_as(self, other: "_Product") -> bool:
        return all(one.overlap(two) > 0 for one, two in zip(self, other, strict=True))


def _values_of(text: str) -> set[float]:
    bare = re.sub(r"^[^\d]+|[^\d]+$", "", text)
    return {value for value in readings(bare) if value} if amount_in(text) is not None else set()


def multiply_to(quantity: str, price: str, amount: str) -> bool:
    """Under either decimal mark."""
    return any(is_close(a * b, c) for a, b, c in product(*map(_values_of, (quantity, price, amount))))


def _plainness(figure: Word) -> tuple[bool, int, float]:
    """Of two factors, the quantity has a unit, or else fewer digits, or else comes first."""
    has_unit = bool(re.fullmatch(r"[\d.,]+ [^\W\d]+", figure.text)) and not split_currency(figure.text)[1]
    return not has_unit, sum(map(str.isdigit, re.sub(r"[.,]0+$", "", figure.text))), figure.left


def _products(line: Line) -> Iterator[_Product]:
    figures = [phrase for phrase in line.phrases if _values_of(phrase.text)][-_LAST_FIGURES:]
    for *factors, amount in combinations(figures, 3):
        for quantity, price in permutations(factors):
            is_a_count = _plainness(quantity) < _plainness(price) and not split_currency(quantity.text)[1]
            if is_a_count and multiply_to(quantity.text, price.text, amount.text):
                yield _Product(quantity, price, amount)


def is_a_product(line: Line) -> bool:
    return any(map(str.isalpha, line.text)) and any(_products(line))


def headings_by_arithmetic(page: Page) -> Headings | None:
    """A line on which two figures multiply to a third shows the columns."""
    found = [(line, own) for line in page.lines for own in _products(line)][:_MOST_COMPARED]
    if not found:
        return None
    products = [own for _, own in found]
    best = max(products, key=lambda own: (sum(map(own.stands_as, products)), own.quantity.left))
    line = next(line for line, own in found if own.stands_as(best))
    before = [one for one in page.lines[: page.lines.index(line)] if len(one.phrases) > 2 and may_be_headings(one)]
    above = before[-1:] if before and line.middle - before[-1].middle < 8 * line.height else []
    cells = list(stacked(above).cells if above else (phrase._replace(text="") for phrase in line.phrases))
    names = dict(zip(best, ("Quantity", "Unit price", "Total"), strict=True))
    worded = [phrase for phrase in line.phrases if amount_in(phrase.text) is None]
    if worded and not set(NAMES) & {meaning_of(cell.text) for cell in cells}:
        names[max(worded, key=lambda phrase: len(phrase.text))] = "Description"
    for phrase, name in names.items():
        at = max(range(len(cells)), key=lambda at: cells[at].overlap(phrase))
        cells[at] = cells[at]._replace(text=name)
    return Headings(above, cells) if above else _placed_over(line, cells)


def headings_over_bidders(page: Page) -> Headings | None:
    """ "Vendor" and then the items, over a row of prices for each vendor."""
    for at, line in enumerate(page.lines):
        first, *items = line.phrases
        if len(items) < 2 or meaning_of(first.text) not in ("supplier", "name") or not may_be_headings(line):
            continue
        below = page.lines[at + 1 : at + 2 + _FEWEST_PLAIN_LINES]
        if sum(len(one.phrases) == len(line.phrases) and _is_plain(one) for one in below) > 1:
            return Headings([line], [first, *(one._replace(text=f"{one.text}: Unit price") for one in items)])
    return None


def headings_of_a_plain_list(page: Page) -> Headings | None:
    """Lines of nothing but a name and its prices, of which the first counts."""
    priced = [line for line in page.lines if len(line.phrases) > 1 and is_money(line.phrases[-1].text)]
    plain = [line for line in priced if _is_plain(line)]
    if len(plain) < max(_FEWEST_PLAIN_LINES, 0.8 * len(priced)):
        return _headings_of_counted_lines(priced)
    name, price, *others = max(plain, key=lambda line: len(line.phrases)).phrases
    cells = [name._replace(text="Description"), price._replace(text="Price")]
    cells += [other._replace(text=f"Price {number}{OWN_MARK}") for number, other in enumerate(others, 2)]
    return _placed_over(plain[0], cells)


def _headings_of_counted_lines(priced: Sequence[Line]) -> Headings | None:
    """A name, a quantity with its unit, and a price, with no amounts to multiply to."""
    triples = [line for line in priced if len(line.phrases) == 3 and amount_in(line.phrases[0].text) is None]
    counted = [line for line in triples if amount_and_unit(line.phrases[1].text)[1]]
    if len(counted) < max(_FEWEST_PLAIN_LINES, len(priced) / 2):
        return None
    names = ("Description", "Quantity", "Unit price")
    return _placed_over(
        triples[0], [one._replace(text=name) for one, name in zip(counted[0].phrases, names, strict=True)]
    )


def _is_plain(line: Line) -> bool:
    name, *others = (phrase.text for phrase in line.phrases)
    return amount_in(name) is None and not is_a_total(name) and all(map(is_money, others))


def is_money(text: str) -> bool:
    return amount_in(text) is not None and bool(split_currency(text)[1] or re.search(r"\d[.,]\d\d$", text))


def _placed_over(line: Line, cells: Sequence[Word]) -> Headings:
    top = line.box.top - line.height
    return Headings([Line(line.page, [cell._replace(top=top, bottom=line.box.top) for cell in cells])], cells)
