"""Where the names in a bid matrix stand: above its headings, below them, or inside them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import BY_ITS_WORDS, break_start, is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, is_only_an_addressee_label, says
from supplier_desk.importing.recognition.bidders import (
    bidder_name,
    is_numbered,
    may_bid,
    other_than_a_bid,
)
from supplier_desk.importing.recognition.cell_figures import figure, is_number
from supplier_desk.importing.recognition.header import FOOTER_ROWS, Header
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.languages import is_chinese, spellings, words

_BAND_ROWS = 8
_PLACEHOLDER = re.compile(
    r"((name of )?(bidder|supplier|vendor|contractor|company|bieter|anbieter)( s)?( name)?)( \w)?"
)
_NAME_IN_BRACKETS = re.compile(r"[^(\[]*[(\[][A-Z][^)\]]*[)\]]")
NOBODY = "0"
"""Stands for the name over columns that have neither a name nor bids."""


class Named(NamedTuple):
    position: int
    name: str
    heading: str
    """What the column holds of that bidder. Blank for a name alone."""
    holds_prices: bool = False
    """Whether its figures show that, where its heading does not."""


def is_price(text: str) -> bool:
    return (is_known(text) and read_heading(text).meaning == "price") or break_start(text) is not None


def _is_money(text: str) -> bool:
    return is_price(text) or (is_known(text) and read_heading(text).meaning == "value")


def names_above(header: Header) -> Iterator[Named]:
    """A band of names, each over one or several columns."""
    if header.grid.printed and not header.grid.printed.bands:
        return
    groups = _groups(header)
    names, units = _band(header, groups) if groups else ([], [])
    if not names:
        return
    # Over a single price, any title might stand. Only a company's name or an estimate's makes it a band.
    if len(groups) == 1:
        is_adjacent = names[0] in header.grid.texts(header.row - 1)
        is_estimate = other_than_a_bid(names[0]).column == "items.estimated_price"
        if words(names[0]) in spellings("words", "paper") and not is_adjacent:
            is_estimate = not any(map(has_legal_form, header.titles))  # a contractor calls its quote so
        is_plain_name = may_bid(names[0]) and len(groups[0]) > 1 and not any(map(str.isdigit, names[0]))
        is_plain_name &= "price" not in weigh(names[0]).concepts
        titles = " ".join(header.titles)
        is_sent = says(titles, "quote") or any(map(is_only_an_addressee_label, header.titles))
        is_letterhead = is_sent and not is_adjacent and not says(titles, "estimate")
        if not (is_estimate or (has_legal_form(names[0]) and not is_letterhead) or (is_adjacent and is_plain_name)):
            return
    for group, bare, unit in zip(groups, names, units, strict=True):
        name = f"{bare} ({unit})" if bare and unit else bare
        has_bids = any(
            is_number(cell) and cell != 0 for at in group for cell in header.sample(at)[:-1] or header.sample(at)
        )
        if name or not has_bids:  # prices without a name stay as they are, and are reported
            yield from (Named(at, name or NOBODY, header.lower[at]) for at in group)


def _band(header: Header, groups: list[list[int]]) -> tuple[list[str], list[str]]:
    """Of the rows above the headings, the one that best names the groups, and any row of their currencies."""
    bands, units = [], [""] * len(groups)
    reach = header.grid.printed.bands if header.grid.printed else _BAND_ROWS
    for index in range(max(0, header.row - reach), header.row):
        texts = header.grid.texts(index)
        names = [next((texts[at] for at in own if texts[at] and texts[at] != header.lower[at]), "") for own in groups]
        if any(read_heading(name).is_only_a_unit for name in names):
            units = names
            continue
        names = ["" if figure(name) is not None or name.endswith((":", "-")) else name for name in names]
        real = {name for name in names if name and not is_known(name) and not _PLACEHOLDER.fullmatch(words(name))}
        real |= {name for name in names if says(name, "estimate")}
        if len(groups) == 1 and (labelled(texts) or header.supplier or not real):
            continue
        if real or len(set(names) - {""}) > 1:
            companies = sum(is_company(bidder_name(name)[0]) for name in real)
            bands.append(((companies > 1, len(set(names) - {""}), bool(real), companies, -index), names))
    best = max(bands)[1] if bands else []
    for _, names in bands:
        best = [other if _is_no_bid(other, own) else own for own, other in zip(best, names, strict=True)]
    return best, units


def _is_no_bid(above: str, name: str) -> bool:
    """Whether another row says that a group is an estimate or an average, which has no company to name."""
    return (says(above, "estimate") and not is_company(name)) or bool(above and not name and not may_bid(above))


def _groups(header: Header) -> list[list[int]]:
    """The columns around each price. A new group starts where a heading comes again."""
    lower = [(read_heading(text).meaning if is_known(text) else "") or words(text) for text in header.lower]
    lower = [
        f"{own} {words(text)}" if own == "price" and header.lower.count(text) > 1 else own
        for own, text in zip(lower, header.lower, strict=True)
    ]
    repeated = {text for text, count in Counter(lower).items() if count > 1 and text}
    money = [
        at for at, text in enumerate(header.lower) if is_price(text) or (_is_money(text) and lower[at] in repeated)
    ]
    if not money:
        return []
    if by_names := _groups_by_names(header, lower, money):
        return by_names
    first = money[0]
    while first and lower[first - 1] in repeated and lower[first - 1] not in ("item", "description"):
        first -= 1
    groups: list[list[int]] = [[]]
    named = {
        at for at, text in enumerate(header.grid.texts(header.row - 1)) if text and may_bid(text) and not is_known(text)
    }
    for at in range(first, len(lower)):
        starts_band = len(groups) > 1 and len(groups[-1]) >= len(groups[0]) and lower[at] not in repeated
        has_new_name = at in named and not named.isdisjoint(groups[-1]) and not set(money).isdisjoint(groups[-1])
        if lower[at] in {lower[other] for other in groups[-1]} or starts_band or has_new_name:
            groups.append([])
        if lower[at]:
            groups[-1].append(at)
    return [group for group in groups if set(group) & set(money)]


def _groups_by_names(header: Header, lower: list[str], money: list[int]) -> list[list[int]]:
    """Where every name stands over the same heading, each starts a group."""
    above = header.grid.texts(header.row - 1)
    starts = [at for at, text in enumerate(above) if text and lower[at] and not is_known(text) and not is_number(text)]
    starts = [at for at in starts if lower[at] == lower[starts[-1]]]
    if len(starts) < 3 or len({second - first for first, second in pairwise(starts)}) > 1:
        return []
    groups = [[at for at in range(start, start + starts[1] - starts[0]) if at < len(lower)] for start in starts]
    is_all = max(money) <= groups[-1][-1] and all(_is_money(header.lower[at]) for at in money if at < starts[0])
    return groups if is_all and all(set(group) & set(money) for group in groups) else []


def names_below(header: Header) -> Iterator[Named]:
    """ "Unit price" over several names, then perhaps "Lead time" over the same."""
    found, above = [], ""
    for at, name in enumerate(header.lower):
        above = header.upper[at] or above
        if name and name != above and is_known(above) and header.texts[at] == name and not is_known(name):
            found.append(Named(at, name, above))
    if sum(_is_money(one.heading) and break_start(one.name) is None for one in found) > 1:
        yield from found


def names_in_headings(header: Header) -> Iterator[Named]:
    """ "Acme price", "Price (Birch)", "Acme - lead time"."""
    found = []
    for at, text in enumerate(header.texts):
        parts = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r" ?[-–:/|] | [(\[]|[ _]", text)]
        if is_chinese(text):  # it has no spaces
            parts += [(text[:end], text[end:]) for end in range(2, len(text) - 1) if is_company(text[:end])]
        splits = [*parts, *((right, left) for left, right in reversed(parts))]
        if (
            is_known(text)
            and not _NAME_IN_BRACKETS.fullmatch(text)
            and not re.search(r"\b[A-Z]\b", text.replace("_", " "))
        ):
            continue
        fitting = []
        for name, rest in splits:
            name, rest = (part if "(" in part else part.removesuffix(")").removesuffix("]") for part in (name, rest))
            name = _without_preposition(name)
            is_in_a_phrase = name.islower() and text[0].isupper() and not weigh(rest.rpartition(" ")[2]).concepts
            is_a_step = rest.endswith("+") and break_start(rest) is not None
            if (is_known(rest) or is_a_step) and _is_a_name(name, text) and not is_in_a_phrase:
                fitting.append(Named(at, name, rest))
        # "Acme Services price" is not the service price of Acme, so a heading from the lists goes first.
        found += sorted(fitting, key=lambda one: read_heading(one.heading).rank >= BY_ITS_WORDS)[:1]
    names = {one.name for one in found if is_price(one.heading)} or {
        one.name for one in found if _is_money(one.heading)
    }
    quoting = {one.name for one in found if one.name in names and not header.holds_text(one.position)}
    names = names if any(header.holds_numbers(one.position) for one in found if one.name in quoting) else set()
    if (
        sum(name in quoting and may_bid(name) and (read_heading(name).is_loose or name[-2:-1] == " ") for name in names)
        > 1
    ):
        yield from (
            entry for entry in found if entry.name in names or (_is_money(entry.heading) and is_company(entry.name))
        )


def names_in_a_row(header: Header) -> Iterator[Named]:
    """A row below the prices that is labelled "Supplier", with a name under each column."""
    for index in header.rows[-FOOTER_ROWS:]:
        cells = [(at, text) for at, text in enumerate(header.grid.texts(index)) if text]
        label, names = cells[0][1] if cells else "", cells[1:]
        if len(names) > 1 and is_known(label) and read_heading(label).meaning in ("supplier", "name"):
            if all(header.holds_numbers(at) and figure(name) is None and may_bid(name) for at, name in names):
                yield from (Named(at, name, "") for at, name in names)
            return


def _without_preposition(name: str) -> str:
    first, _, rest = name.partition(" ")
    return rest if rest and first in spellings("terms", "at") else name


def _is_a_name(part: str, heading: str) -> bool:
    """In "Price with card", the words after the first are small, as no name would be."""
    is_small = part.islower() and heading[0].isupper() and " " in part
    bare = part if is_numbered(part) else part.rstrip("0123456789 ")
    is_a_heading = is_known(part) and not re.search(r" [A-Z]$", part)
    is_a_heading |= bare != part and bool(bare) and not weigh(bare).strange_words  # "List 2"
    return bool(read_heading(part).rest) and not (is_small or is_a_heading) and break_start(heading) is None
