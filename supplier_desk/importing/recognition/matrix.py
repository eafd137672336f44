"""Bid matrices: items down, and one or several columns for each bidder."""

import re
from dataclasses import replace
from itertools import pairwise

from supplier_desk import wording
from supplier_desk.importing.layout import (
    FOR_THE_LINE,
    IGNORED,
    LINE_TOTAL,
    ORDER_TERMS,
    OWN,
    STATUS,
    TAX_RATE,
    Answer,
    Layout,
    Role,
)
from supplier_desk.importing.meanings.headings import break_start, is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import (
    has_legal_form,
    hints_at,
    is_company,
    says,
    says_no_bid,
    verdict_in,
)
from supplier_desk.importing.recognition.arithmetic import has_decimals, is_close, multiplies
from supplier_desk.importing.recognition.bidder_names import (
    NOBODY,
    Named,
    is_price,
    names_above,
    names_below,
    names_in_a_row,
    names_in_headings,
)
from supplier_desk.importing.recognition.bidders import (
    bidder_name,
    is_in_doubt,
    is_numbered,
    judge,
    may_bid,
    moves_with,
    name_by_key,
    other_than_a_bid,
)
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.like_columns import names_over_like_columns
from supplier_desk.importing.recognition.prices import preference
from supplier_desk.importing.recognition.totals import asking_if_totals
from supplier_desk.importing.recognition.twins import asking_which_prices, under_one_name
from supplier_desk.languages import finder, unaccented, words
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tables.statuses import is_void

_WORDS_OF_A_VERDICT = 3
_OF_THE_ITEM = ("item", "description", "category", "unit", "quantity", "material", "current_price", "period", "line")


def as_matrix(header: Header, layout: Layout, is_titled: bool, by_name_alone: bool) -> Layout | None:
    for find in (names_above, names_below, names_in_headings, names_over_like_columns, names_in_a_row):
        if found := list(find(header)):
            matrix = with_bidders(header, layout, found)
            is_sure = len(matrix.bidders) != 1 or is_titled or find is names_above or has_legal_form(matrix.bidders[0])
            return matrix if is_sure else None
    return _by_names_alone(header, layout, is_titled) if by_name_alone else None


def items_in_bands(header: Header, layout: Layout) -> Layout | None:
    """Suppliers down, and each item's name over its own price, lead time and the like."""
    found = list(names_above(header)) or list(names_in_headings(header))
    if len({one.name for one in found if is_price(one.heading)}) < 2:
        return None
    roles = dict.fromkeys(layout.positions("item"), Role(OWN))
    for position, name, text, _ in found:
        meaning = read_heading(text).meaning
        is_of_the_offer = meaning in OFFERS.by_name and meaning not in ("item", "supplier")
        roles[position] = Role(meaning, item=name) if is_of_the_offer else IGNORED
    return layout.with_roles({at: role for at, role in roles.items() if layout.roles[at].column != "supplier"})


def with_bidders(header: Header, layout: Layout, found: list[Named]) -> Layout:
    found = under_one_name([one._replace(name=name_by_key(header, one.name)) for one in found])
    headings, across = list(layout.headings), {}
    for position, text, heading, holds_prices in found:
        name, note = bidder_name(text)
        full = f"{name} ({note})" if note else name
        headings[position] = f"{full}: {heading}" if heading and heading != text else full
        if role := _role(header, position, name, "" if holds_prices else heading):
            across[position] = role
    roles: list[Role] = []
    for position, own in enumerate(layout.roles):
        role = across.get(position) or (IGNORED if header.headings[position].meaning == "value" else own)
        role = Role(OWN) if position not in across and role.column == "price" else role
        # The first of several equal columns, such as a quantity for each bidder, serves for all.
        is_repeat = role in roles and role.column not in (OWN, "price")
        roles.append(IGNORED if is_repeat else role)
    roles = _with_one_price_each(header, roles, found)
    priced = {role.supplier for role in roles if role.column == "price"}
    for position, role in enumerate(roles):
        if role.column == LINE_TOTAL and role.supplier and role.supplier not in priced:
            roles[position] = Role("price", role.supplier, written_as=FOR_THE_LINE)
    unnamed = [at for at, heading in enumerate(header.headings) if heading.meaning == "price" and at not in across]
    for position in unnamed:
        is_beyond = position > found[0].position and header.texts[position] in {one.heading for one in found}
        roles[position] = Role("price") if is_beyond and header.holds_numbers(position) else Role(OWN)
    matrix = _without_common_terms(
        header, replace(layout, headings=tuple(headings), roles=tuple(roles), doubts=(), questions=())
    )
    names = {one.position: bidder_name(one.name)[0] for one in found}
    for position, _, heading, _ in found:
        if is_in_doubt(names[position]) and (not heading or is_price(heading)) and header.holds_numbers(position):
            matrix = _asking_if_a_bidder(
                header, matrix, position, names[position], _passes_for_one(header, matrix, position, names[position])
            )
    if left_out := {
        name: at for at, name in names.items() if not (may_bid(name) or is_in_doubt(name) or name == NOBODY)
    }:
        quoted = wording.listed((f'"{name}"' for name in left_out), 12)
        message = f"Not taken for a bidder: {quoted}."
        matrix = matrix.doubting(header.grid.problem(Severity.NOTICE, message, header.row, min(left_out.values())))
    return asking_which_prices(header, _without_void_bids(header, matrix, names))


def _without_void_bids(header: Header, matrix: Layout, names: dict[int, str]) -> Layout:
    """ "Withdrawn" or "Disqualified", beside a bidder's name or in a row about the bid as a whole."""
    items = matrix.positions("demand.quantity") or matrix.positions("price")
    lines = {index for at in items for index, value in zip(header.rows, header.figures(at), strict=True) if value}
    rows = [index for index in (*range(header.row + 1), *header.rows) if index not in lines]
    if len(matrix.bidders) < 2:
        return matrix
    for bidder in matrix.bidders:
        own = [at for at, name in names.items() if name == bidder]
        verdicts = [
            (index, at, text) for index in rows for at in own if (text := _verdict(header, index, at, min(names)))
        ]
        if verdicts:
            index, position, text = verdicts[0]
            message = (
                f'The bid of {bidder} is marked "{text}", and was left out. To count it, read its column as Price.'
            )
            matrix = matrix.with_roles(dict.fromkeys((at for at in own if matrix.roles[at].supplier), IGNORED))
            matrix = matrix.doubting(header.grid.problem(Severity.WARNING, message, index, position))
    return matrix


def _verdict(header: Header, index: int, position: int, first_bid: int) -> str:
    """The words that void a bid, or ''. Beside "VAT", "Excluded" does not, and beside "Compliant", "No" does."""
    texts = header.grid.texts(index)
    label, text = " ".join(filter(None, texts[:first_bid])), texts[position]
    if index > header.row and finder("terms", "tax", "freight", "duty").search(unaccented(label)):
        return ""
    if hints_at(label, "passed") and not says(label, "negation") and text.isalpha() and verdict_in(text) is False:
        return f"{label}: {text}"
    return text if _voids_a_bid(text) else ""


def _voids_a_bid(text: str) -> bool:
    remark = re.sub(r".*(\(| [-–] )", "", text).rstrip(")")
    return len(remark.split()) <= _WORDS_OF_A_VERDICT and is_void(remark) and not is_company(remark)


def _with_one_price_each(header: Header, roles: list[Role], found: list[Named]) -> list[Role]:
    """Of a bidder's list price and net price, the net one. Prices that are equally likely all stay."""
    texts = {one.position: one.heading for one in found}

    def order(position: int) -> tuple[bool, ...]:
        heading = read_heading(texts[position] if is_known(texts[position]) else "Price")
        return not any(header.figures(position)), *preference(heading), "unit" not in heading.concepts

    roles = list(roles)
    for role in {role for role in roles if role.column == "price" and role.supplier}:
        best, *others = sorted((at for at, own in enumerate(roles) if own == role), key=order)
        for position in others:
            if order(position) != order(best):
                roles[position] = IGNORED
    return roles


def _passes_for_one(header: Header, matrix: Layout, position: int, name: str) -> bool:
    """It is written as a name, and its figures are like the others' without being picked from them."""
    bids = matrix.positions("price")
    rows = zip(header.figures(position), *map(header.figures, bids), strict=True)
    is_picked = all(own in others for own, *others in rows if own)
    return name.istitle() and not is_picked and any(moves_with(header, position, at) for at in bids)


def _asking_if_a_bidder(header: Header, matrix: Layout, position: int, name: str, is_likely: bool) -> Layout:
    answers = [Answer("A bidder", {position: Role("price", name)}), Answer("Not a bidder", {position: Role(OWN)})]
    question = f'Is "{name}" a bidder, and {header.example(position)} its price?'
    return matrix.asking(question, position, *(answers if is_likely else answers[::-1]))


def _without_common_terms(header: Header, matrix: Layout) -> Layout:
    """A duty or a discount that stands under nobody's name may hold for one bidder and not for another."""
    for position in matrix.positions("duty_rate", "discount", "freight"):
        if not matrix.roles[position].supplier and any(header.figures(position)):
            message = f'"{matrix.headings[position]}" names no bidder, and was not applied. Does it hold for all?'
            warning = header.grid.problem(Severity.WARNING, message, header.row, position)
            matrix = matrix.with_roles({position: Role(OWN)}).doubting(warning)
    return matrix


def _role(header: Header, position: int, name: str, text: str) -> Role | None:
    heading, start = read_heading(text), break_start(text)
    meaning = heading.meaning if text else "price"
    if meaning == "unit" and may_bid(name) and header.lower.count(text) > 1:
        return Role("unit", name)
    if meaning in _OF_THE_ITEM:
        return None
    if not may_bid(name):
        return other_than_a_bid(name) if meaning == "price" and header.holds_numbers(position) else IGNORED
    if start is not None:
        return Role("price", name, from_quantity=start)
    if meaning != "price" and header.holds_text(position) and any(map(_voids_a_bid, map(str, header.sample(position)))):
        return Role(STATUS, name)
    if meaning == "tax":
        return Role(TAX_RATE, name)
    column = meaning.removeprefix("not ")
    if column == "value" or f"suppliers.{column}" in ORDER_TERMS:
        return Role(LINE_TOTAL if column == "value" else f"suppliers.{column}", name)
    if column in OFFERS.by_name and column != "supplier" and (column == "price" or not heading.is_loose):
        return Role(column, name, is_complement=column != meaning)
    return IGNORED


def _by_names_alone(header: Header, layout: Layout, is_titled: bool) -> Layout | None:
    """Any other heading over figures. Left of the item stand codes, so there it takes more to be a bidder."""
    if not (items := layout.positions("item")):
        return None
    first_of = {words(text): at for at, text in reversed(list(enumerate(header.texts)))}
    figures = [
        at
        for at, text in enumerate(header.texts)
        if text and first_of[words(text)] == at and (layout.roles[at].column in (OWN, LINE_TOTAL) or is_company(text))
        if (not is_known(text) or is_numbered(text)) and at not in items
        if header.holds_numbers(at) or all(says_no_bid(str(cell)) for cell in header.sample(at))
    ]
    if any(at > items[0] and may_bid(header.texts[at]) for at in figures):
        figures = [at for at in figures if at > items[0] or header.holds_money(at) or is_company(header.texts[at])]
    layout, figures = _without_line_totals(header, layout, _without_parts_of_the_need(header, layout, figures))
    verdicts = judge(header, figures)
    bids = [at for at in figures if verdicts[at].is_bidder]
    left_out = [at for at in figures if not may_bid(bidder_name(header.texts[at])[0])]
    if not bids:
        return None
    matrix = with_bidders(header, layout, [Named(at, header.texts[at], "") for at in sorted(bids + left_out)])
    is_about_prices = (
        is_titled
        or header.speaks_of_prices
        or any(is_company(name) for name in matrix.bidders)
        or any(map(header.holds_money, bids))
    )
    varied = [at for at in bids if len(set(header.figures(at)) - {None}) >= min(2, len(header.rows))]
    if len(varied) <= 1 and layout.positions("price") and not any(map(is_company, matrix.bidders)):
        return None
    if len(bids) == 1 and not (is_titled or has_legal_form(matrix.bidders[0]) or (is_about_prices and left_out)):
        return None
    for at in figures:
        if not verdicts[at].is_sure and matrix.headings[at].startswith(bidder_name(header.texts[at])[0]):
            matrix = _asking_if_a_bidder(header, matrix, at, bidder_name(header.texts[at])[0], verdicts[at].is_bidder)
    if not is_about_prices and not (len(header.rows) > 3 and any(has_decimals(header, at) for at in bids)):
        matrix = matrix.asking(
            f"Are {wording.listed(matrix.bidders)} suppliers, and their columns prices?",
            bids[0],
            Answer("Suppliers' prices", {}, "offers"),
            Answer("Other figures", {}, "demand" if layout.positions("demand.quantity") else "items"),
        )
    is_guessed = not (is_titled or any(map(is_company, matrix.bidders)) or any(map(header.holds_money, bids)))
    return asking_if_totals(header, replace(matrix, is_supplier_guessed=is_guessed), bids)


def _without_parts_of_the_need(header: Header, layout: Layout, figures: list[int]) -> list[int]:
    """Columns for sites or sizes, which add up to the quantity that follows them."""
    for quantity in layout.positions("demand.quantity"):
        before = [at for at in figures if at < quantity]
        for parts in (before[start:] for start in range(len(before) - 1)):
            rows = zip(header.figures(quantity), *map(header.figures, parts), strict=True)
            sums = [(need, sum(filter(None, counts))) for need, *counts in rows if need]
            if sums and all(is_close(*pair) for pair in sums):
                return [at for at in figures if at not in parts]
    return figures


def _without_line_totals(header: Header, layout: Layout, figures: list[int]) -> tuple[Layout, list[int]]:
    """Where the names come again over quantity times price, that also shows which column is the quantity."""
    names = list(map(words, header.texts))
    pairs = [(at, names.index(names[at], at + 1)) for at in figures if names[at] in names[at + 1 :]]
    repeats = {at: IGNORED for at, name in enumerate(names) if any(name == names[own] and at != own for own in figures)}
    singles = [at for at in figures if names.count(names[at]) == 1]
    counts = [at for at in singles if pairs and all(multiplies(header, at, *pair) for pair in pairs)]
    if counts and not layout.positions("demand.quantity"):
        repeats[counts[0]] = Role("demand.quantity")
    needs = layout.positions("demand.quantity")[:1]
    totals = [at for price, at in pairwise(figures) if any(multiplies(header, need, price, at) for need in needs)]
    others = [at for at in figures if at not in counts + totals]
    return layout.with_roles(repeats | dict.fromkeys(totals, IGNORED)), others
