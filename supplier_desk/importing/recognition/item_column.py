"""Which column names the items. Where headings leave a choice, it is the one under which the rows make most sense."""

import re
from collections import defaultdict

from supplier_desk.importing.layout import LINE_NUMBER, MAIN_TABLES, SECTION
from supplier_desk.importing.meanings.vocabulary import is_company
from supplier_desk.importing.recognition.claims import STANDARD, Claims, holds_yes_or_no
from supplier_desk.languages import words
from supplier_desk.tables.cells import Raw, as_text

_TIME = re.compile(r"\d:\d\d")
_MAY_HOLD_CODES = ("item", "supplier_item", "supplier_description", "items.description", "material", LINE_NUMBER)


def choose_item(claims: Claims) -> None:
    """In SAP, "Material" is the item, and "Item" only numbers the lines of an order."""
    header, positions = claims.header, claims.positions("item")
    counters = [at for at in positions if header.counts_lines(at) and header.texts[at] != "item"]
    counters = [
        at
        for at in counters
        if not header.headings[at].concepts - {"item", "id"} and "code" not in words(header.texts[at])
    ]
    real = [at for at in positions if at not in counters and (header.sample(at) or header.texts[at] == "item")]
    if counters and real and claims.table.name == "offers" and _are_the_bidders_own(claims, counters[0], real[0]):
        claims.hand_over(counters[0], "item")
        claims.hand_over(real[0], "supplier_item")
        return
    materials = claims.headed("material")
    is_in_tens = bool(counters) and not any((value or 0) % 10 for value in header.figures(counters[0]))
    if not real and materials and (not counters or is_in_tens or "material" not in claims.table.by_name):
        real = materials
    if real:
        for position in counters:
            claims.hand_over(position, "line" if claims.table.name == "history" else LINE_NUMBER)
        if real is materials:
            claims.hand_over(real[0], "item")
        _second_name(claims, real)
    elif not counters and (others := _other_names(claims)):
        # A column of codes that is half empty names the items less well than their descriptions.
        fullest = max(len(header.sample(at)) for at in others)
        claims.hand_over(next(at for at in others if 2 * len(header.sample(at)) > fullest), "item")
        for position in claims.positions("items.description"):
            if header.headings[position].is_loose:
                claims.drop(position)


def _are_the_bidders_own(claims: Claims, lines: int, codes: int) -> bool:
    """Whether each bidder answers a numbered line once, and with a code of its own or none."""
    header, named = claims.header, [*claims.positions("supplier"), *claims.headed("name")]
    if not named or len(set(header.sample(named[0]))) < 2:
        return False
    numbers = header.cells(lines)
    answers, coded = (set(zip(numbers, header.cells(at), strict=True)) for at in (named[0], codes))
    shared = len(set(header.cells(codes)) - {""}) <= len(set(numbers)) and "" not in header.cells(codes)
    return len(answers) == len(numbers) and len(coded) > 1.5 * len(set(numbers)) and not shared


def _other_names(claims: Claims) -> list[int]:
    """Figures under a heading that was only guessed at, such as "Supplied item", name nothing."""
    header, found = claims.header, claims.headed("supplier_item", "description", "supplier_description")
    return [at for at in found if not (header.headings[at].is_loose and header.holds_numbers(at))]


def _second_name(claims: Claims, items: list[int]) -> None:
    """Of "Code" and "Product", the one in words is the description."""
    header, described = claims.header, "description" if claims.table.name == "items" else "items.description"
    worded = [at for at in items if header.share(at, lambda text: " " in text) > 0.5]
    is_open = claims.table.name in ("items", *MAIN_TABLES) and not claims.positions(described)
    if is_open and 0 < len(worded) < len(items):
        claims.hand_over(worded[0], described)


def varied_texts(claims: Claims) -> list[int]:
    """Beside figures, the first column of words names the items if nothing else does, whatever its heading."""
    header = claims.header
    has_figures = claims.positions("price") or header.speaks_of_prices or sum(map(is_company, header.texts)) > 1
    if claims.table.name != "offers" or not has_figures:
        return []
    free = sorted([*claims.unclaimed(), *claims.positions("items.category")])
    texts = [at for at in free if header.holds_text(at) and header.texts[at]]
    figures = [at for at in range(len(header.texts)) if header.holds_numbers(at) and not header.counts_lines(at)]
    names = [at for at in texts if "supplier" not in header.headings[at].concepts and at < min(figures, default=0)]
    if len(claims.positions("supplier")) == 1:  # then each item comes again for each of them
        return [at for at in names if 1 < len(set(header.sample(at))) < len(header.sample(at))][:1]
    return [at for at in names if 2 * len(set(header.sample(at))) > len(header.sample(at))][:1]


def by_buyers_codes(claims: Claims) -> None:
    """A column that holds the buyer's own codes names the item, whatever its heading."""
    header, present = claims.header, claims.first("item")

    def hits(position: int) -> tuple[int, int]:
        texts = set(map(as_text, set(header.grid.columns[position][header.row + 1 :]))) - {""}
        if position != present:  # any column may hold a 1 or a 20
            texts = {text for text in texts if not text.isdecimal() or len(text) > 3}
        return header.known.names_among(texts), min(len(texts), len(header.known.items))

    found, possible = (0, 0) if present is None else hits(present)
    if found and 2 * found >= possible:
        return
    free = [at for at in claims.unclaimed() if not header.holds_money(at) and header.headings[at].meaning != "price"]
    counts = {at: hits(at) for at in (*free, *(at for name in _MAY_HOLD_CODES for at in claims.positions(name)))}
    best = max(counts, key=lambda at: counts[at][0], default=None)
    if best is not None and counts[best][0] > found and 4 * counts[best][0] >= counts[best][1]:
        claims.hand_over(best, "item")
        if present is not None and claims.table.name == "offers" and not header.counts_lines(present):
            is_worded = header.share(present, lambda text: " " in text) > 0.5
            claims.hand_over(present, "supplier_description" if is_worded else "supplier_item")


def by_bare_number(claims: Claims) -> None:
    """In Business Central, "No." after "Type" is the item's."""
    texts = list(map(words, claims.header.texts))
    for position in claims.unclaimed():
        if texts[position - 1 : position + 1] != ["type", "no"]:
            continue
        named = claims.first("item")
        claims.hand_over(position, "item")
        if named is not None:
            claims.hand_over(named, "items.description")


def by_sense(claims: Claims) -> None:
    """For offers with a supplier in each row."""
    header, item, supplier = claims.header, claims.first("item"), claims.first("supplier")
    if item is None or supplier is None:
        return
    if header.texts[item] != "item" and holds_yes_or_no(header, item):
        claims.drop(item)
        return
    if header.texts[item] == "item" or header.known.names_among(map(as_text, header.sample(item))):
        return
    if (fuller := _fuller_name(claims, item)) is not None:
        claims.hand_over(fuller, "item")
    elif not _contested_share(claims, item):
        _by_contest(claims, item)
    _section_by_quantities(claims)


def _fuller_name(claims: Claims, item: int) -> int | None:
    """A "Code" that is the same in nearly every row is of something else."""
    header = claims.header
    kinds = len(set(header.sample(item)))
    is_repeated = not header.is_key(item, *claims.positions("supplier")[:1])
    is_ours = claims.ranked("item")[0].rank == STANDARD
    if is_ours or kinds > 2 or not is_repeated:
        return None
    others = [*claims.positions("item")[1:], *claims.positions("material"), *claims.positions("items.description")]
    return next((at for at in others if len(set(header.sample(at))) > 2 * kinds), None)


def _rows_by_name(claims: Claims, position: int) -> list[list[int]]:
    rows: dict[Raw, list[int]] = defaultdict(list)
    for row, name in enumerate(claims.header.cells(position)):
        rows[name].append(row)
    return [own for name, own in rows.items() if name != ""]


def _contested_share(claims: Claims, position: int) -> float:
    """Of the rows, those in which a supplier meets another under one name."""
    suppliers, groups = claims.header.cells(claims.positions("supplier")[0]), _rows_by_name(claims, position)
    contested = [rows for rows in groups if len({suppliers[row] for row in rows}) > 1]
    return sum(map(len, contested)) / max(1, sum(map(len, groups)))


def _by_contest(claims: Claims, item: int) -> None:
    """Where no two suppliers share a code, the codes are their own. The item is then what they do share."""
    header = claims.header
    is_a_quote_number = header.headings[item].concepts == {"offer", "id"}
    requests = [at for at in claims.unclaimed() if header.headings[at].concepts == {"offer", "id"}]
    suppliers = header.cells(claims.positions("supplier")[0])
    counts = [header.figures(at) for at in claims.positions("demand.quantity")[:1]]
    for position in (*claims.positions("item")[1:], *claims.positions("items.description"), *requests):
        groups = _rows_by_name(claims, position)
        once_each = sum(len({suppliers[row] for row in rows}) for rows in groups) >= 0.9 * sum(map(len, groups))
        same_need = all(len({column[row] for row in rows}) == 1 for column in counts for rows in groups)
        is_the_buyers = header.headings[position].meaning == "item" and not counts
        is_proven = is_a_quote_number or is_the_buyers or (counts and same_need)
        if _contested_share(claims, position) > 0.5 and once_each and is_proven:
            claims.hand_over(position, "item")
            if not is_a_quote_number and not claims.positions("supplier_item"):
                claims.hand_over(item, "supplier_item")
            return
    if is_a_quote_number and len(set(suppliers)) == len(suppliers):
        claims.drop(item)  # all quote for one thing


def _section_by_quantities(claims: Claims) -> None:
    """Where one item has several quantities, a column that tells them apart names the project or the lot."""
    header, named = claims.header, [claims.first(name) for name in ("item", "demand.quantity", "supplier")]
    item, quantity, supplier = named
    if item is None or quantity is None or supplier is None:
        return

    def kinds(*positions: int) -> int:
        return len(set(zip(*(header.grid.columns[at][header.row + 1 :] for at in positions), strict=True)))

    if not (clashes := kinds(item, quantity) - kinds(item)):
        return
    left: dict[int, int] = {}
    for position in (*claims.positions(SECTION), *claims.unclaimed()):
        is_a_group = 1 < kinds(position) < kinds(position, supplier) and not header.holds_money(position)
        if is_a_group and 3 * kinds(position, item) <= 2 * kinds(position, item, supplier):
            left[position] = kinds(position, item, quantity) - kinds(position, item)
    telling = [at for at in left if 2 * left[at] < clashes]
    headed = [at for at in telling if at in claims.positions(SECTION)]
    if telling:  # a time stamp may part the lots as well as their number does, but makes a poor name
        best = min(headed or telling, key=lambda at: (left[at], header.share(at, _TIME.search)))
        claims.hand_over(best, SECTION)
