"""A quote with no table, in which each item is a block of labelled lines: "Product: Pump", "Quantity: 2"."""

import re
from collections.abc import Iterator, Sequence

from supplier_desk.importing.documents.headings import meaning_of
from supplier_desk.importing.documents.page import Line, amount_in
from supplier_desk.importing.documents.unheaded import is_money, multiply_to
from supplier_desk.importing.meanings.concepts import weigh

_MOST_LINES = 12
"""Of one block."""
Labelled = list[tuple[str, str, Line]]


def labelled_lines(lines: Sequence[Line]) -> Iterator[tuple[str, str, str, list[Line]]]:
    """Each block's name, quantity and unit price, with the lines that it takes."""
    fields = [(*parts, line) for line in lines if (parts := _label_and_value(line))]
    starts = [at for at, (label, value, _) in enumerate(fields) if _names_an_item(label, value)]
    kind = fields[starts[0]][0] if starts else ""
    starts = [at for at in starts if fields[at][0] == kind]  # any other is a second name for the same item
    for start, stop in zip(starts, [*starts[1:], len(fields)], strict=False):
        block = fields[start : min(stop, start + _MOST_LINES)]
        counts = [value for label, value, _ in block if _is_a_count(label, value)]
        if prices := _unit_prices(block, counts):
            last = max(at for at, (label, value, _) in enumerate(block) if value in (*prices, *counts[:1]))
            yield block[0][1], "".join(counts[:1]), prices[0], [line for *_, line in block[: last + 1]]


def _label_and_value(line: Line) -> tuple[str, str] | None:
    found = re.fullmatch(r"\W*([^:：]{2,60}?) ?[:：] ?(.+)", line.text)
    return (found[1], found[2]) if found else None


def _names_an_item(label: str, value: str) -> bool:
    return meaning_of(label) in ("item", "description") and amount_in(value) is None


def _is_a_count(label: str, value: str) -> bool:
    """ "Amount" is one where it has a bare whole number."""
    is_bare_amount = weigh(label).concepts == {"total"} and value.isdecimal() and len(value) < 4
    return amount_in(value) is not None and (meaning_of(label) == "quantity" or is_bare_amount)


def _unit_prices(block: Labelled, counts: Sequence[str]) -> list[str]:
    """The lowest first, as of a price before and after a discount, the latter is paid."""
    amounts = [(weigh(label).concepts, value) for label, value, _ in block if is_money(value)]
    each = [value for concepts, value in amounts if "price" in concepts and concepts.isdisjoint({"total", "freight"})]
    factors = (value for _, value in amounts for _, whole in amounts if counts and multiply_to(counts[0], value, whole))
    return sorted(each, key=lambda value: amount_in(value) or 0.0) or list(factors)
