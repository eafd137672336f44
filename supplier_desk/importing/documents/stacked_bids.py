"""A tabulation with no headings: each item's title, and under it a line for each bidder's price and amount."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from supplier_desk.importing.documents.bidder_key import names_by_number
from supplier_desk.importing.documents.columns import Columns
from supplier_desk.importing.documents.footers import Feet
from supplier_desk.importing.documents.page import Line, Page, spot_of
from supplier_desk.importing.documents.tables import Part, Table
from supplier_desk.importing.documents.text import Row
from supplier_desk.importing.documents.unheaded import is_money, multiply_to
from supplier_desk.tables.units import read_unit

_HEADINGS = ("Description", "Quantity", "Unit", "Bidder", "Unit price", "Amount")
_QUANTITY = re.compile(r"(?<![\w.,#])(\d[\d.,]*)(?: ([^\W\d][\w ]{0,11}))?")
_FEWEST_ITEMS = 2


class _Item(NamedTuple):
    title: Line
    bids: list[Line]


def tables_of_stacked_bids(pages: Sequence[Page], feet: Feet) -> list[Table]:
    """The proof is a quantity in the title that turns every bidder's price into its amount."""
    lines = [line for page in pages for line in page.lines if line.middle < feet[page]]
    items = [item for item in _items(lines) if len(item.bids) > 1]
    needs = list(map(_need, items))
    proven = [need for need in needs if need and need[1] != "1"]
    if len(proven) < _FEWEST_ITEMS or None in needs:
        return []
    key, rows = names_by_number(lines), []
    for item, need in zip(items, filter(None, needs), strict=True):
        for place, line in enumerate(item.bids, 1):
            who, price, amount = (phrase.text for phrase in line.phrases)
            # The winner may be marked in place of being numbered.
            is_numbered = item.bids[-1].phrases[0].text.isdecimal()
            number = who if who.isdecimal() else str(place)
            name = key.get(number, f"Bidder {number}") if is_numbered else who
            rows.append(Row([*need, name, price, amount], spot_of([line])))
    taken = [line for item in items for line in (item.title, *item.bids)]
    return [Table([Part(Columns.off_the_page(_HEADINGS), Row(_HEADINGS, spot_of(taken[:1])), (), rows, taken)])]


def _items(lines: Sequence[Line]) -> Iterator[_Item]:
    item = None
    for line in lines:
        texts = [phrase.text for phrase in line.phrases]
        if item and len(texts) == 3 and not is_money(texts[0]) and all(map(is_money, texts[1:])):
            item.bids.append(line)
        else:
            yield from [item] if item else []
            item = _Item(line, [])
    yield from [item] if item else []


def _need(item: _Item) -> tuple[str, str, str] | None:
    """Its name, quantity and unit."""
    title, figures = item.title.text, [[phrase.text for phrase in line.phrases[1:]] for line in item.bids]
    if all(price == amount for price, amount in figures):
        return title, "1", ""
    for found in reversed(list(_QUANTITY.finditer(title))):
        if 2 * sum(multiply_to(found[1], price, amount) for price, amount in figures) > len(figures):
            unit, is_last = found[2] or "", not title[found.end() :].strip(") .")
            name = title[: found.start()].rstrip(" ,(:-–") if is_last else title
            return name, found[1], unit if is_last or read_unit(unit).is_known else ""
    return None
