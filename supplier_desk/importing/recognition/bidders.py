"""Whether a heading over figures names a bidder. That takes evidence: a company's name, or prices like the others'."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import log
from statistics import median, pstdev
from typing import NamedTuple

from supplier_desk.importing.layout import IGNORED, Role
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import period_in, read_heading
from supplier_desk.importing.meanings.measures import amount_and_unit, price_basis
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says
from supplier_desk.importing.recognition.arithmetic import has_decimals
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.languages import spellings, words
from supplier_desk.tables.units import PIECE, read_unit

_CONTACT = re.compile(
    r"\s+(?:(?:tel|phone|fax|mr|ms|mrs|sir|attn)\b[.:]?\s.*|[(+]*\d[\d ()./-]{6,}.*|\S+@\S+.*)$", re.I
)
_MONEY_AT_THE_END = r"\s+((?:€|\$|£|EUR|USD|GBP|CHF)(?: each| ?/ ?\w+)?)$"
_SMALLEST_CODE = 10_000_000
_FAR_APART = log(4)
_ENOUGH_ROWS, _ROWS_OF_A_KEY = 3, 40


def bidder_name(text: str) -> tuple[str, str]:
    """The name without a contact's details, and a note such as "(EUR)" that followed it."""
    note = re.search(r"\s*[(\[]([^()\[\]]*)[)\]]$", text) or re.search(_MONEY_AT_THE_END, text)
    remark = ""
    if note and ((heading := read_heading(note[1])).is_only_a_unit or heading.currency or heading.tax):
        text, remark = text[: note.start()], note[1]
    text = re.sub(r"^\(\d\d?\) (?=\D)", "", text)  # its rank
    return _CONTACT.sub("", labelled([text]).get("supplier", text)), remark


def is_numbered(name: str) -> bool:
    """Such as Bidder 2 and Angebot B."""
    kind, _, number = words(name).rpartition(" ")
    if not kind:
        return number.isdecimal() and len(number) > 5
    weighed = weigh(kind)
    is_a_bidder = weighed.concepts - {"id"} in ({"supplier"}, {"offer"}) and not weighed.strange_words
    return is_a_bidder and (number.isdecimal() or len(number) == 1)


def name_by_key(header: Header, name: str) -> str:
    """The company that a key elsewhere in the file gives for Bidder 2."""
    if not is_numbered(name):
        return name
    for texts in _rows_of_a_key(header):
        parts = [part.strip() for text in texts for part in re.split("[:=]| [-–] ", text) if part]
        for label, value in pairwise(filter(None, parts)):
            if words(label) == words(name) and figure(value) is None and may_bid(value) and not is_numbered(value):
                return value if is_company(value) or len(parts) == 2 or name.isdecimal() else name
    return name


def _rows_of_a_key(header: Header) -> Iterator[list[str]]:
    grid = header.grid
    yield from map(grid.texts, (*range(header.row - 1), *header.rows))
    if grid.printed:
        yield from map(grid.texts, sorted(index for index in grid.printed.outside if index > header.row))
    if whole := grid.whole:
        end = grid.first_line - whole.first_line + grid.height
        yield from map(whole.texts, range(end, min(end + _ROWS_OF_A_KEY, whole.height)))
    for other in grid.siblings:
        if other.height <= _ROWS_OF_A_KEY:
            yield from map(other.texts, range(other.height))


def may_bid(name: str) -> bool:
    """Target Corp., Budget Office Supply and Max Müller do; "Budget", "Delta" and "Max price" do not."""
    plain = words(name)
    if is_company(name) or is_numbered(name):
        return True
    is_everyday = all(word.isdecimal() or word in spellings("words", "no_company_alone") for word in plain.split())
    return not (is_everyday or says(name, "estimate", "no_company") or period_in(name))


def is_in_doubt(name: str) -> bool:
    """Benchmark Office may be a company, for all its first word."""
    everyday = spellings("words", "no_company", "no_company_alone")
    strange = [
        word for word in words(name).split() if word.isalpha() and word not in everyday and weigh(word).strange_words
    ]
    return (
        bool(strange)
        and says(name, "no_company")
        and not says(name, "estimate")
        and not may_bid(name)
        and "(" not in name
    )


def other_than_a_bid(name: str) -> Role:
    """The role of prices that are nobody's bid."""
    concepts = weigh(name).concepts
    if says(name, "estimate") or "estimate" in concepts:
        return Role("items.estimated_price")
    is_current = "past" in concepts and concepts <= {"past", "price", "unit", "net"}
    return Role("items.current_price") if is_current else IGNORED


def names_a_figure(header: Header, position: int) -> bool:
    """ "Diameter (mm)" and "Duty %" say what their figures are."""
    text = header.texts[position]
    name, heading = bidder_name(text)[0], header.headings[position]
    weighed = weigh(name)
    if is_company(name) or is_numbered(name):
        return False
    has_unit = heading.is_percent or heading.scale != 1 or bool(re.search(r"\([a-zµ°²³/ ]{1,8}\)$", name))
    has_unit |= len(name) > 2 and bool(read_unit(name.rpartition("/")[2]).measures)  # "Miles", "Loads/yr"
    has_unit |= bool(unit_ending(name)) and not heading.currency
    has_unit |= not header.holds_money(position) and header.share(position, _is_a_measure) > 0.5
    telling = weighed.concepts & {
        "other",
        "sale",
        "duty",
        "tax",
        "stock",
        "id",
        "quantity",
        "time",
        "date",
        "size",
        "rate",
    }
    is_all_known = bool(weighed.concepts) and not weighed.strange_words and len(name) > 3
    is_mostly_known = weighed.strange_words < 2 and (telling - {"other", "id"} or (telling and not name.istitle()))
    is_a_phrase = bool(weighed.concepts) and name[0].isupper() and sum(map(str.islower, name.split())) > 1
    has_unit |= words(name) in spellings("words", "money")
    return has_unit or is_all_known or bool(is_mostly_known) or is_a_phrase or _are_codes(header, position)


def _are_codes(header: Header, position: int) -> bool:
    """Such as telephone numbers, and dates with no separators. Prices of that size are round."""
    figures = list(filter(None, header.figures(position)))
    codes = [value for value in figures if value >= _SMALLEST_CODE and value % 10 and not value % 1]
    return len(figures) > _ENOUGH_ROWS and 2 * len(codes) > len(figures) and not header.holds_money(position)


def unit_ending(heading: str) -> str:
    """The m² of "Area m²" and the kg of "Weight (kg)"."""
    first, _, last = heading.rstrip(")]").replace("(", " ").replace("[", " ").rpartition(" ")
    measures = read_unit(last).measures if first and last.islower() else ()
    return last if measures and measures != (PIECE,) else ""


def _is_a_measure(text: str) -> bool:
    """ "31.90 kg" is one, and "31.90 ea" a price."""
    return bool(amount_and_unit(text)[1]) and price_basis(text)[0] == text


def moves_with(header: Header, one: int, other: int) -> bool:
    """Whether two columns could be prices for the same things: alike in size, and rising and falling together."""
    rows = zip(header.figures(one), header.figures(other), strict=True)
    pairs = [(log(first), log(second)) for first, second in rows if first and second and min(first, second) > 0]
    if not pairs:
        return False
    gaps = [first - second for first, second in pairs]
    spreads = [pstdev(column) for column in zip(*pairs, strict=True)]
    is_in_step = len(pairs) < _ENOUGH_ROWS or pstdev(gaps) <= max(0.25, 0.9 * max(spreads))
    # In other money, prices differ by a constant factor.
    is_in_other_money = len(pairs) >= _ENOUGH_ROWS and min(spreads) > 0.5 and pstdev(gaps) < 0.25 * min(spreads)
    return is_in_step and (abs(median(gaps)) < _FAR_APART or is_in_other_money)


class Verdict(NamedTuple):
    is_bidder: bool
    is_sure: bool = True


def judge(header: Header, positions: list[int]) -> dict[int, Verdict]:
    """For columns of figures that are headed by a name alone."""
    names = {at: bidder_name(header.texts[at])[0] for at in positions}
    possible = [at for at in positions if may_bid(names[at]) and not names_a_figure(header, at)]
    named = [at for at in possible if is_company(names[at]) or is_numbered(names[at])]
    sure = [at for at in possible if at in named or header.holds_money(at) or header.headings[at].currency]
    company = sure or max(
        ([b for b in possible if a == b or moves_with(header, a, b)] for a in possible), key=len, default=[]
    )
    verdicts = dict.fromkeys(positions, Verdict(False))
    for at in possible:
        others = [other for other in company if other != at]
        count = sum(map(bool, header.figures(at)))
        if at in sure:
            verdicts[at] = Verdict(True)
        elif not count:
            verdicts[at] = Verdict(bool(others and header.sample(at)))  # it declined every line
        elif others and not any(moves_with(header, at, other) for other in others):
            is_among = min(others) < at < max(others) or not any(_share_rows(header, at, other) for other in others)
            verdicts[at] = Verdict(is_among, is_sure=not is_among and count >= _ENOUGH_ROWS)
        else:
            is_inside = bool(others) and min(others) < at < max(others)
            is_unlike = bool(others) and not has_decimals(header, at) and all(has_decimals(header, o) for o in others)
            lacks_form = len(others) > 1 and all(has_legal_form(names[other]) for other in others)
            if is_unlike and not is_inside and sure:
                verdicts[at] = Verdict(False, is_sure=False)
            else:
                verdicts[at] = Verdict(True, is_sure=is_inside or not (lacks_form and count < 2 * _ENOUGH_ROWS))
    return verdicts


def _share_rows(header: Header, one: int, other: int) -> bool:
    return any(first and second for first, second in zip(header.figures(one), header.figures(other), strict=True))
