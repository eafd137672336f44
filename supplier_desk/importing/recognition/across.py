"""Columns that repeat across a sheet: one for each period or price break, or numbered sets of them."""

import re
from collections import defaultdict
from itertools import pairwise
from operator import lt

from supplier_desk.importing.layout import OWN, Role
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import Step, is_known, period_in, price_step, read_heading
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import words
from supplier_desk.tables.schema import OFFERS

_NUMBERED = re.compile(r"(?P<before>\D*?)[ _]?#?(?P<number>[1-9])(?:st|nd|rd|th)?(?P<after>(?:[ _:.)-]\D*)?)")

_OF_A_SET = ("supplier", "price", "lead_time", "min_order")


def periods_across(header: Header, roles: list[Role], column: str) -> dict[int, Role]:
    periods = {at: period for at, text in enumerate(header.texts) if (period := period_in(text))}
    counted = [at for at, text in enumerate(header.texts) if text.isdecimal() and len(text) < 3]
    if not periods and len(counted) > 1 and int(header.texts[counted[1]]) == int(header.texts[counted[0]]) + 1:
        periods = {at: header.texts[at] for at in counted}
    year = ""
    for at in periods:  # a year above its months is written once
        year = header.upper[at] if re.fullmatch(r"20\d\d", header.upper[at]) else year
        if year and not re.search(r"\d{4}", periods[at]):
            periods[at] += f" {year}"
    # Beside months or quarters, a year is their total, and so is a quarter beside months.
    for total in (r"(fy ?)?(20)?\d\d", r"[qth] ?\d( \d+)?|\d{4} ?q\d"):
        if not counted and (finer := {at: p for at, p in periods.items() if not re.fullmatch(total, words(p))}):
            periods = finer
    if len(periods) < 2 and any(role.column == column and at not in periods for at, role in enumerate(roles)):
        return {}
    return {at: Role(column, period=period) for at, period in periods.items()}


def spend_across(header: Header, roles: list[Role]) -> dict[int, Role]:
    """Suppliers down and months across, under a title that speaks of spend."""
    is_said = any(says(text, "spend") for text in (*header.titles, header.grid.title))
    is_listed = any(role.column in ("item", "quantity", "price", "order") for role in roles)
    periods = periods_across(header, roles, "value") if is_said and not is_listed else {}
    return periods if len(periods) > 1 else {}


def breaks_across(header: Header) -> dict[int, Role]:
    return roles_of_steps({at: step for at, text in enumerate(header.texts) if (step := price_step(text))})


def roles_of_steps(steps: dict[int, Step]) -> dict[int, Role]:
    """A step that names only its end, such as "up to 499", starts where the one before it ends."""
    roles, start = {}, 0.0
    for position, step in steps.items():
        roles[position] = Role("price", from_quantity=start if step.is_end else step.quantity)
        start = step.quantity
    return roles


def break_beside_price(header: Header, roles: tuple[Role, ...]) -> dict[int, Role]:
    """ "Price, Break qty, Break price": the first price holds from the start."""
    concepts = [heading.concepts for heading in header.headings]
    starts = [
        at
        for at, heading in enumerate(header.headings)
        if heading.meaning == "from_quantity"
        or heading.concepts == {"discount", "quantity"}
        or ("break" in heading.concepts <= {"break", "quantity", "min"} and header.holds_numbers(at))
    ]
    prices = [
        at
        for at, own in enumerate(concepts)
        if "price" in own and own & {"break", "quantity", "discount"} and at not in starts and header.holds_numbers(at)
    ]
    if not prices or len(prices) != len(starts):
        return {}
    found = {
        at: Role("price", repeat=0) for at, role in enumerate(roles) if role.column == "price" and at not in prices
    }
    for number, (price, start) in enumerate(zip(prices, starts, strict=True), 1):
        found |= {price: Role("price", repeat=number), start: Role("from_quantity", repeat=number)}
    return found


def bare_breaks(header: Header) -> dict[int, Role]:
    """1, 100 and 1000 as headings. 1, 2 and 3 would be periods."""
    starts = {at: int(text) for at, text in enumerate(header.texts) if text.isdecimal() and not period_in(text)}
    is_ladder = len(starts) > 1 and all(low + 1 < high for low, high in pairwise(starts.values()))
    return {at: Role("price", from_quantity=float(start)) for at, start in starts.items() if is_ladder}


def numbered_sets(header: Header) -> dict[int, Role]:
    """ "Supplier 1, Price 1, Supplier 2, Price 2", or "Qty 1, Price 1" and so on for price breaks."""
    roles: dict[int, Role] = {}
    plain = []
    for at, text in enumerate(header.texts):
        numbered = _NUMBERED.fullmatch(text)
        meaning = _meaning_in_a_set(numbered["before"], numbered["after"]) if numbered else read_heading(text).meaning
        column = (
            "from_quantity" if numbered and meaning in ("quantity", "min_order") else meaning.removeprefix("break_")
        )
        if numbered and (column in OFFERS.by_name or column == "from_quantity") and column != "item":
            roles[at] = Role(column, repeat=int(numbered["number"]))
        elif meaning == "price" and not header.headings[at].is_loose:
            roles[at] = Role("price", repeat=0)
        elif meaning in ("supplier", "name") and not numbered:
            plain.append(at)
    prices = [at for at, role in roles.items() if role == Role("price", repeat=0)]
    if len(plain) == len(prices) > 1 and all(map(lt, plain, prices)) and all(map(lt, prices, plain[1:])):
        sets_in_turn = enumerate(zip(plain, prices, strict=True), 1)  # the same two headings again and again
        return {
            at: Role(name, repeat=n)
            for n, pair in sets_in_turn
            for at, name in zip(pair, ("supplier", "price"), strict=True)
        }
    sets = {role.repeat for role in roles.values() if role.column == "price"} - {0}
    keyed = {role.repeat for role in roles.values() if role.column in ("supplier", "from_quantity")}
    named = {role.repeat for role in roles.values() if role.column == "supplier"}
    if named and not plain:  # a price with no supplier of its number is the best of them, or an earlier one
        roles = {at: role if role.repeat in named else Role(OWN) for at, role in roles.items()}
    return roles if sets and sets - {1} <= keyed and keyed else {}


def worded_sets(header: Header) -> dict[int, Role]:
    """ "Primary supplier, Primary price, Alternate supplier, Alternate price"."""
    sets: dict[str, dict[str, int]] = defaultdict(dict)
    for position, text in enumerate(header.texts):
        first, _, others = words(text).partition(" ")
        but_last, _, last = words(text).rpartition(" ")
        for word, rest in ((first, others), (last, but_last)):
            is_a_rank = weigh(word).concepts <= {"other", "section"} and not says(word, "no_company")
            if is_a_rank and is_known(rest) and weigh(rest).concepts != {"name"}:
                sets[word].setdefault(_meaning_in_a_set(rest, ""), position)
    whole = [own for own in sets.values() if {"supplier", "price"} <= own.keys() and header.holds_text(own["supplier"])]
    if not whole:
        return {}
    plain = {own.meaning: at for at, own in enumerate(header.headings) if all(at not in s.values() for s in whole)}
    whole = [plain, *whole] if {"supplier", "price"} <= plain.keys() else whole
    return {
        position: Role(column, repeat=number)
        for number, own in enumerate(whole if len(whole) > 1 else (), 1)
        for column, position in own.items()
        if column in _OF_A_SET
    }


def _meaning_in_a_set(before: str, after: str) -> str:
    """In "Vendor 2 price", the words after the number say what the column holds."""
    meanings = (read_heading(text.strip(" _:.-")).meaning for text in (after, f"{before} {after}") if text)
    meaning = next(filter(None, meanings), "")
    return "supplier" if meaning == "name" else meaning
