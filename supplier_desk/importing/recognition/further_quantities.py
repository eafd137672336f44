"""Needs with a column for each site or size, or with a factor, and no column for their total."""

import re
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.importing.layout import FACTOR, FURTHER_QUANTITY, LINE_TOTAL, NOT_READ, OWN, Answer, Layout, Role
from supplier_desk.importing.meanings.headings import period_in
from supplier_desk.importing.meanings.vocabulary import is_company, says
from supplier_desk.importing.recognition.arithmetic import has_decimals, is_close
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import any_of, unaccented, words

_SIZE = re.compile(r"(?i)(size )?(x{0,3}[sl]|m|[2-6]xl)")
_FEWEST_SIZES = 3
_NO_NEED = {"price", "total", "stock", "id", "min", "max", "time", "rate"}
_OF_A_PART = {"quantity", "order", "due", "place", "year"}


def with_further_quantities(header: Header, layout: Layout) -> Layout:
    need = "quantity" if layout.table == "demand" else "demand.quantity"
    stated = layout.positions(need)
    if any(role.period for role in layout.roles) or len(stated) > 1:
        return layout
    if stated and not layout.positions(LINE_TOTAL) and (factor := _factor(header, layout, stated[0])) is not None:
        asked = tuple(question for question in layout.questions if question.position != factor)
        return replace(layout, questions=asked).asking(
            f'Is the need "{header.texts[stated[0]]}" times "{header.texts[factor]}"?',
            factor,
            Answer("Yes, multiply them", {factor: Role(FURTHER_QUANTITY, written_as=FACTOR)}),
            Answer("No", {factor: Role(OWN)}),
        )
    parts = _parts(header, layout, stated)
    if len(parts) < 2 or not set(stated) <= set(parts):
        return layout
    first, *others = parts
    added = {first: Role(need), **dict.fromkeys(others, Role(FURTHER_QUANTITY))}
    if layout.positions(LINE_TOTAL):
        return layout.with_roles(added) if _give_the_totals(header, layout, parts) else layout
    names = wording.listed(f'"{header.texts[at]}"' for at in parts)
    alone = {at: layout.roles[at] for at in parts}
    return layout.asking(
        f"Do {names} add up to what you need?",
        first,
        Answer("Yes, add them up", added),
        Answer(f"No, only {header.texts[stated[0]]} counts" if stated else "No", alone),
    )


def _factor(header: Header, layout: Layout, stated: int) -> int | None:
    """The "Rooms" beside "Qty per room"."""
    each = re.search(rf"(?:\b{any_of('terms', 'per')} |/ ?)([^\W\d]{{3,}})$", unaccented(header.texts[stated]))
    if not each:
        return None
    free = (at for at in layout.positions(OWN, NOT_READ) if header.holds_numbers(at) and not header.holds_money(at))
    counted = rf"(?:(?:no|nr|number|anzahl)(?: of)? )?{each[1]}(?:e?s|e?n|e)?"
    return next((at for at in free if re.fullmatch(counted, words(header.texts[at]))), None)


def _parts(header: Header, layout: Layout, stated: list[int]) -> list[int]:
    """Columns of counts that are headed by sizes, by sites, or by a quantity with a name."""
    free = [at for at in layout.positions(OWN, NOT_READ) if layout.headings[at] == header.texts[at]]
    counts = [
        at
        for at in sorted([*stated, *free])
        if header.holds_numbers(at) and not (header.holds_money(at) or period_in(header.texts[at]))
    ]
    sizes = [at for at in counts if _SIZE.fullmatch(header.texts[at]) and not has_decimals(header, at)]
    if len(sizes) >= _FEWEST_SIZES:
        return sizes
    named = [at for at in counts if _names_a_part(header, at)]
    are_neighbours = bool(named) and named[-1] - named[0] < len(named)
    return named if are_neighbours else []


def _names_a_part(header: Header, position: int) -> bool:
    """Such as "Qty Leeds" and "Plant 2". "Qty Acme Ltd" is what a bidder offers."""
    heading, text = header.headings[position], header.texts[position]
    if is_company(text) or re.search(r"20\d\d", text) or heading.unit:
        return False
    if says(text, "site"):
        return heading.concepts.isdisjoint(_NO_NEED) and " " in text
    return heading.is_loose and "quantity" in heading.concepts and heading.concepts <= _OF_A_PART


def _give_the_totals(header: Header, layout: Layout, parts: list[int]) -> bool:
    price = next(iter(layout.positions("price")), None)
    if price is None or (total := layout.beside(price, LINE_TOTAL)) is None:
        return False
    rows = zip(*map(header.figures, (price, total, *parts)), strict=True)
    fits = [is_close(each * sum(filter(None, counts)), whole) for each, whole, *counts in rows if each and whole]
    return 2 * sum(fits) > len(fits)
