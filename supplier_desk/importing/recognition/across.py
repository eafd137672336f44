"""Columns that repeat across a sheet: one for each supplier, period or price break."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from supplier_desk.importing.headings import break_start, is_known, period_in, read_heading
from supplier_desk.importing.layout import IGNORED, OWN, Role
from supplier_desk.importing.recognition.header import Header, is_number, labelled
from supplier_desk.importing.vocabulary import NO_BID, NOT_A_BIDDER
from supplier_desk.languages import words
from supplier_desk.tables.names import LEGAL_FORM
from supplier_desk.tables.schema import OFFERS

_BAND_ROWS = 8
_PLACEHOLDER = re.compile(
    r"((name of )?(bidder|supplier|vendor|contractor|company|bieter|anbieter)( s)?( name)?)( \w)?"
)
_NUMBERED = re.compile(r"(bidder|bid|quote|offer) \d")
_OF_THE_ITEM = ("item", "description", "category", "unit", "quantity", "material", "current_price", "period")


def is_bidder(name: str) -> bool:
    plain = words(name)
    if LEGAL_FORM.search(plain) and "estimate" not in plain:  # Target Corp. and Budget Tools Ltd do bid
        return True
    return bool(_NUMBERED.fullmatch(plain)) or (not NOT_A_BIDDER.search(plain) and not period_in(name))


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


def breaks_across(header: Header) -> dict[int, Role]:
    return {
        at: Role("price", from_quantity=start)
        for at, text in enumerate(header.texts)
        if (start := break_start(text)) is not None
    }


def bare_breaks(header: Header) -> dict[int, Role]:
    """1, 100 and 1000 as headings. 1, 2 and 3 would be periods."""
    starts = {at: int(text) for at, text in enumerate(header.texts) if text.isdecimal() and not period_in(text)}
    is_ladder = len(starts) > 1 and all(low + 1 < high for low, high in pairwise(starts.values()))
    return {at: Role("price", from_quantity=float(start)) for at, start in starts.items() if is_ladder}


def numbered_sets(header: Header) -> dict[int, Role]:
    """ "Supplier 1, Price 1, Supplier 2, Price 2", or "Qty 1, Price 1" and so on for price breaks."""
    roles: dict[int, Role] = {}
    for at, text in enumerate(header.texts):
        numbered = re.fullmatch(r"(\D+?) ?#?([1-9])", text)
        meaning = read_heading(numbered[1] if numbered else text).meaning
        column = "from_quantity" if numbered and meaning in ("quantity", "min_order") else meaning
        if numbered and (column in OFFERS.by_name or column == "from_quantity") and column != "item":
            roles[at] = Role(column, repeat=int(numbered[2]))
        elif meaning == "price":
            roles[at] = Role("price", repeat=0)
    sets = {role.repeat for role in roles.values() if role.column == "price"} - {0}
    keyed = {role.repeat for role in roles.values() if role.column in ("supplier", "from_quantity")}
    return roles if sets and sets - {1} <= keyed and keyed else {}


def bidders_across(header: Header, roles: list[Role], by_name_alone: bool) -> tuple[dict[int, Role], dict[int, str]]:
    """The roles of the suppliers' columns and of estimates among them, and those columns' full headings."""
    for find in (_names_above, _names_below, _names_in_headings):
        if found := list(find(header)):
            break
    else:
        found = list(_bare_names(header, roles)) if by_name_alone else []
    headings = {at: name if text == name or not text else f"{name}: {text}" for at, name, text in found}
    across = {at: _role(name, text) for at, name, text in found}
    # A quantity in each supplier's group is the demand again.
    return {at: role for at, role in across.items() if role}, headings


def _role(name: str, text: str) -> Role | None:
    meaning, start = read_heading(text).meaning if text else "price", break_start(text)
    supplier = _supplier_name(name)
    if meaning in _OF_THE_ITEM:
        return None
    if not is_bidder(supplier):
        return IGNORED
    if start is not None:
        return Role("price", supplier, from_quantity=start)
    column = meaning.removeprefix("not ")
    if column in OFFERS.by_name and column != "supplier":
        return Role(column, supplier, is_complement=column != meaning)
    return IGNORED


def _supplier_name(text: str) -> str:
    """Without "(EUR)" and the like, which the full heading keeps."""
    note = re.search(r"\s*[(\[]([^()\[\]]*)[)\]]$", text) or re.search(r"\s+(€|\$|£|EUR|USD|GBP|CHF)$", text)
    if note and ((heading := read_heading(note[1])).currency or heading.per):
        text = text[: note.start()]
    return labelled([text]).get("supplier", text)


def _is_price(text: str) -> bool:
    return read_heading(text).meaning == "price" or break_start(text) is not None


def _names_above(header: Header) -> Iterator[tuple[int, str, str]]:
    """A band of names, each over one or several columns."""
    groups = _groups(header)
    if not groups:
        return
    bands, units = [], [""] * len(groups)
    for index in range(max(0, header.row - _BAND_ROWS), header.row):
        texts = header.grid.texts(index)
        names = [
            next((texts[at] for at in group if texts[at] and texts[at] != header.lower[at]), "") for group in groups
        ]
        if any(read_heading(name).is_only_a_unit for name in names):
            units = names
            continue
        names = ["" if is_number(name) or name.endswith(":") else name for name in names]
        real = {name for name in names if name and not is_known(name) and not _PLACEHOLDER.fullmatch(words(name))}
        if len(groups) == 1 and (labelled(texts) or "supplier" in header.labels or not real):
            continue
        if real or len(set(names) - {""}) > 1:
            companies = sum(bool(LEGAL_FORM.search(words(name))) for name in real)
            bands.append(((len(set(names) - {""}), bool(real), companies, -index), names))
    if not bands:
        return
    names = max(bands)[1]
    # Over a single price, any title might stand. Only a company's name or an estimate's makes it a band.
    if len(groups) == 1 and is_bidder(names[0]) and not LEGAL_FORM.search(words(names[0])):
        is_adjacent = names[0] in header.grid.texts(header.row - 1)
        if not is_adjacent or len(groups[0]) < 2 or any(map(str.isdigit, names[0])):
            return
    for group, bare, unit in zip(groups, names, units, strict=True):
        name = f"{bare} ({unit})" if bare and unit else bare
        has_bids = any(
            is_number(cell) and cell != 0 for at in group for cell in header.sample(at)[:-1] or header.sample(at)
        )
        if name or not has_bids:  # prices without a name stay as they are, and are reported
            yield from ((at, name or "0", header.lower[at]) for at in group)


def _groups(header: Header) -> list[list[int]]:
    """The columns around each price. A new group starts where a heading comes again."""
    lower = [read_heading(text).meaning or words(text) for text in header.lower]
    prices = [at for at, text in enumerate(header.lower) if _is_price(text)]
    if not prices:
        return []
    repeated = {text for text, count in Counter(lower).items() if count > 1 and text}
    first = prices[0]
    while first and lower[first - 1] in repeated and lower[first - 1] not in ("item", "description"):
        first -= 1
    groups: list[list[int]] = [[]]
    for at in range(first, len(lower)):
        starts_band = len(groups) > 1 and len(groups[-1]) >= len(groups[0]) and lower[at] not in repeated
        if lower[at] in {lower[other] for other in groups[-1]} or starts_band:
            groups.append([])
        if lower[at]:
            groups[-1].append(at)
    return [group for group in groups if set(group) & set(prices)]


def _names_below(header: Header) -> Iterator[tuple[int, str, str]]:
    """ "Unit price" over several names, then perhaps "Lead time" over the same."""
    found, above = [], ""
    for at, name in enumerate(header.lower):
        above = header.upper[at] or above
        if name and name != above and is_known(above) and header.texts[at] == name and not is_known(name):
            found.append((at, name, above))
    prices = [name for _, name, above in found if _is_price(above) and break_start(name) is None]
    if len(prices) > 1:
        yield from found


def _names_in_headings(header: Header) -> Iterator[tuple[int, str, str]]:
    """ "Acme price", "Price (Birch)", "Acme - lead time"."""
    found = []
    for at, text in enumerate(header.texts):
        parts = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r" ?[-–:/|] | \(|[ _]", text)]
        splits = [*parts, *((right, left) for left, right in reversed(parts))]
        if is_known(text) and not re.fullmatch(r"[^(]*\([A-Z][^)]*\)", text):
            continue
        for name, rest in splits:
            name = name.removesuffix(")") if "(" not in name else name
            heading = read_heading(name)
            if is_known(rest) and not (is_known(name) or (heading.is_only_a_unit)):
                found.append((at, name, rest))
                break
    names = {name for _, name, rest in found if _is_price(rest)}
    if sum(map(is_bidder, names)) > 1:
        yield from (entry for entry in found if entry[1] in names)


def _bare_names(header: Header, roles: list[Role]) -> Iterator[tuple[int, str, str]]:
    """Any other heading over numbers. Left of the item stand codes, so there it takes more to be a bidder."""
    start = next((at for at, role in enumerate(roles) if role.column == "item"), None)
    if start is None:
        return
    found = [
        at
        for at, text in enumerate(header.texts)
        if text and roles[at].column == OWN and read_heading(text).meaning in ("", "value")
        if header.holds_numbers(at) or all(NO_BID.fullmatch(words(str(cell))) for cell in header.sample(at))
    ]
    has_bidders_right = any(at > start and is_bidder(header.texts[at]) for at in found)
    for at in found:
        if at > start or not has_bidders_right or header.holds_money(at) or LEGAL_FORM.search(words(header.texts[at])):
            yield at, header.texts[at], ""
