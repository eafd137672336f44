"""Sheets whose headings are in words that no list has. Their figures show what they are, and the user is asked."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise, permutations

from supplier_desk.importing.layout import LINE_TOTAL, NOT_READ, OWN, Answer, Layout, Role
from supplier_desk.importing.meanings.headings import is_known, renamed
from supplier_desk.importing.meanings.vocabulary import has_legal_form
from supplier_desk.importing.recognition.arithmetic import has_decimals, multiplies
from supplier_desk.importing.recognition.bidder_names import Named, names_above
from supplier_desk.importing.recognition.bidders import bidder_name, may_bid, moves_with, names_a_figure, unit_ending
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.lists import list_layout
from supplier_desk.importing.recognition.matrix import with_bidders
from supplier_desk.importing.recognition.meaning_of_figures import with_figures_settled
from supplier_desk.importing.recognition.sender import with_supplier_named
from supplier_desk.importing.recognition.sense import missing_columns, sense
from supplier_desk.importing.recognition.shapes import Shapes
from supplier_desk.tables.schema import TABLES

_NO_BID = frozenset({"past", "freight", "other", "tax", "discount", "id", "size", "time", "lead", "stock", "quantity"})
_FEWEST_DAYS, _WORDS_OF_A_NAME, _MOST_COUNTS = 3, 4, 8
_TOTAL = "Total"


def by_figures(header: Header, by_headings: Layout, is_sound: bool) -> Layout | None:
    """A better reading than the one that the headings gave, if the figures have one."""
    shapes = Shapes(header)
    is_nobodys = by_headings.is_supplier_guessed or not (by_headings.supplier or by_headings.positions("supplier"))
    is_open = not is_sound or is_nobodys
    bids = (_bids_under_names(shapes) or _bids_side_by_side(shapes)) if is_open else []
    if _are_proven_otherwise(bids, by_headings):
        return _matrix(shapes, bids)
    layout: Layout | None
    if bids and (not is_sound or _are_likelier(shapes, bids, by_headings)):
        layout = _matrix(shapes, bids)
    elif is_open and by_headings.table != "history" and (orders := _orders(shapes)):
        layout = orders
    else:
        layout = None if is_sound else _list(shapes)
    if not layout or missing_columns(layout) or not sense(header, layout).is_sound:
        return None
    position = layout.positions("price", "value", "quantity")[0]
    text = f"Some headings are unusual, so this was read by its figures: {layout.mapping}. Is that right?"
    return replace(layout, is_by_figures=True).asking(
        text, position, Answer("Yes", {}, layout.table), Answer("No, leave it out", {}, NOT_READ)
    )


def _are_likelier(shapes: Shapes, bids: list[Named], layout: Layout) -> bool:
    """They are more, or they are money where the others that were taken for bids are whole numbers."""
    is_all_named = len(layout.bidders) > 1 and all(map(has_legal_form, layout.bidders))
    if _has_steps(layout) or is_all_named:
        return False
    others = set(layout.positions("price")) - {one.position for one in bids}
    are_counts = bool(others) and not any(map(shapes.is_money, others)) and layout.is_supplier_guessed
    are_money = any(shapes.is_money(one.position) for one in bids)
    return len({one.name for one in bids}) > len(layout.bidders) or (are_counts and are_money)


def _are_proven_otherwise(bids: list[Named], layout: Layout) -> bool:
    """Where each bidder's prices multiply to its totals, no heading overrules that, and nothing is left to ask."""
    totals = {one.position for one in bids if one.heading == _TOTAL}
    is_read_so = totals <= set(layout.positions(LINE_TOTAL)) and len(layout.bidders) >= len(totals)
    is_estimated = bool(layout.positions("items.estimated_price"))
    return bool(totals) and not (is_read_so or is_estimated) and layout.table in ("offers", "demand", NOT_READ)


def _has_steps(layout: Layout) -> bool:
    return any(role.from_quantity is not None or role.period or role.item for role in layout.roles)


def _is_a_name(text: str) -> bool:
    name = bidder_name(text)[0]
    is_a_word = sum(map(str.isalpha, name)) > (2 if name.isascii() else 1)  # L and W are a box's length and width
    return is_a_word and figure(name) is None and not name[0].islower() and not is_known(name) and may_bid(name)


def _bids_under_names(shapes: Shapes) -> list[Named]:
    """The same headings come again under each name."""
    header = shapes.header
    starts = [at for at, text in enumerate(header.upper) if text != header.lower[at] and _is_a_name(text)]
    starts = [at for at in starts if header.lower[at] and header.lower[at] == header.lower[starts[0]]]
    widths = {second - first for first, second in pairwise(starts)}
    if len(widths) != 1 or (width := widths.pop()) < 2 or len({header.upper[at] for at in starts}) < len(starts):
        return []
    own = [at for at in range(starts[0], starts[0] + width) if at in shapes.figures]
    if not own:
        return []
    money = list(filter(shapes.is_money, own)) or own
    likeliest = next((at for at in money if not header.headings[at].concepts & _NO_BID), money[-1])
    counts = [at for at in shapes.figures if at < starts[0]]
    _, price, total, per = next(shapes.products(counts, own), (None, likeliest, None, 1))
    headings = {price: renamed("Unit price", header.lower[price]) if per == 1 else f"Price per {per}", total: _TOTAL}
    found, names = [], {one.position: one.name for one in names_above(header)}  # their towns may stand in between
    for start in starts:
        name = names.get(start) or header.upper[start]
        for first, at in zip(range(starts[0], starts[0] + width), range(start, len(header.lower)), strict=False):
            text = header.lower[first]
            is_a_term = is_known(text) and header.headings[first].meaning not in (
                "price",
                "value",
                "item",
                "current_price",
            )
            found.append(Named(at, name, headings.get(first) or (text if is_a_term else "Note")))
    return found


def _bids_side_by_side(shapes: Shapes) -> list[Named]:
    """Neighbouring columns under names, whose figures rise and fall together."""
    header, runs = shapes.header, list[list[int]]([[]])
    for position in shapes.figures:
        is_named = _is_a_name(header.lower[position]) and not names_a_figure(header, position)
        if runs[-1] and not (is_named and moves_with(header, runs[-1][0], position)):
            runs.append([])
        if is_named:
            runs[-1].append(position)
    runs = [run for run in runs if header.speaks_of_prices or any(map(shapes.is_money, run))]
    run = max(runs, key=lambda own: (any(map(shapes.is_money, own)), len(own)), default=[])
    run = [at for at in run if not shapes.follows_from(at, [other for other in run if other < at])]
    if len(run) < 2 or len({header.lower[at] for at in run}) < len(run):
        return []
    return [Named(at, header.lower[at], "") for at in run]


def _matrix(shapes: Shapes, bids: list[Named]) -> Layout:
    header, theirs = shapes.header, {one.position for one in bids}
    listed = list_layout(header, TABLES["offers"])
    others = [*theirs, *listed.positions("supplier", "price", LINE_TOTAL, "price_per")]
    layout = _with_an_item(shapes, listed.with_roles(dict.fromkeys(others, Role(OWN))), theirs)
    counts = [at for at in shapes.figures if at not in theirs]
    own = [one.position for one in bids if one.name == bids[0].name]
    needs = [count for count, *_ in shapes.products(counts, own)] or shapes.likely_needs(counts)
    stated = layout.positions("demand.quantity")
    if needs and not (stated and is_known(header.texts[stated[0]]) and needs[0] <= stated[0]):
        layout = layout.with_roles(dict.fromkeys(stated, Role(OWN)) | {needs[0]: Role("demand.quantity")})
    return with_figures_settled(header, with_bidders(header, layout, bids))


def _with_an_item(shapes: Shapes, layout: Layout, taken: set[int]) -> Layout:
    """The one that its heading names, unless that is the same in most rows."""
    texts = [at for at in shapes.texts if at not in taken]
    named = [at for at in layout.positions("item") if at not in taken and shapes.header.sample(at)]
    if not texts or (named and shapes.variety(named[0]) >= max(map(shapes.variety, texts))):
        return layout
    return layout.with_roles(dict.fromkeys(named, Role(OWN)) | {max(texts, key=shapes.variety): Role("item")})


def _orders(shapes: Shapes) -> Layout | None:
    """Lines on many days, with a few names that come again and again."""
    header = shapes.header
    layout = list_layout(header, TABLES["history"])
    days = [at for at in shapes.dates if "valid" not in header.headings[at].concepts]
    if not days or len(set(header.sample(days[0]))) < _FEWEST_DAYS:
        return None
    product = next(shapes.products(shapes.figures, list(filter(shapes.is_money, shapes.figures))), None)
    names = layout.positions("supplier") or [at for at in shapes.texts if _are_few_names(shapes, at, layout)]
    if not names or not (product or layout.positions("value")):
        return None
    roles = {names[0]: Role("supplier")} | ({} if layout.positions("order_date") else {days[0]: Role("order_date")})
    if product:
        roles |= dict.fromkeys(layout.positions("quantity", "price", "value"), Role(OWN))
        roles |= dict(zip(product, map(Role, ("quantity", "price", "value")), strict=False))
    wordy = [at for at in shapes.texts if at != names[0] and header.share(at, lambda text: " " in text) > 1 / 2]
    if wordy and not layout.positions("item"):
        roles[wordy[0]] = Role("item")
    return layout.with_roles(roles)


def _are_few_names(shapes: Shapes, position: int, layout: Layout) -> bool:
    texts = Counter(map(str, shapes.header.sample(position)))
    names = [text for text in texts if len(text.split()) <= _WORDS_OF_A_NAME and not text[0].islower()]
    names = [text for text in names if not any(map(str.isdigit, text))]
    is_free = layout.roles[position].column == OWN and "other" not in shapes.header.headings[position].concepts
    return is_free and 1 < len(names) <= texts.total() / 2 < sum(texts[name] for name in names)


def _list(shapes: Shapes) -> Layout | None:
    """Prices, or else needs."""
    header = shapes.header
    layout = list_layout(header, TABLES["offers"])
    free = [at for at in shapes.figures if layout.roles[at].column in (OWN, "demand.quantity", "price", LINE_TOTAL)]
    money = [at for at in free if shapes.is_money(at) and not header.headings[at].concepts & _NO_BID]
    if product := next((own for own in shapes.products(free, money) if own[-1] == 1), None):
        roles = dict(zip(product, map(Role, ("demand.quantity", "price", LINE_TOTAL)), strict=False))
        layout = layout.with_roles(dict.fromkeys(free, Role(OWN)) | roles)
    elif len(money) == 1 and not layout.positions("price"):
        layout = layout.with_roles({money[0]: Role("price")})
    elif not (money or layout.positions("supplier")) and len(needs := shapes.likely_needs(free)) == 1:
        layout = list_layout(header, TABLES["demand"]).with_roles({needs[0]: Role("quantity")})
        return _with_an_item(shapes, layout, set())
    else:
        return None
    layout = _with_an_item(shapes, layout, set(layout.positions("supplier")))
    return layout if layout.positions("supplier") else with_supplier_named(header, layout)


def asking_for_the_quantity(header: Header, layout: Layout) -> Layout:
    """Several suppliers' prices with no needs make no award, so a column of whole numbers is likely those."""
    items = layout.positions("item")
    if header.known.has_list or not items or _has_steps(layout):
        return layout
    if stated := layout.positions("demand.quantity"):
        return _asking_which_year(header, _asking_about_a_product(header, layout, stated[0]), stated[0])
    free = [at for at in layout.positions(OWN, NOT_READ) if layout.headings[at] == header.texts[at]]
    priced_by = {layout.heading(at).unit for at in layout.positions("price")} - {""}
    measured = [at for at in free if unit_ending(header.texts[at]) in priced_by and header.holds_numbers(at)]
    needs = measured or Shapes(header).likely_needs(
        [at for at in free if layout.bidders or _is_one_each(header, items[0], at)]
    )
    if not needs or not (len(layout.bidders) > 1 or (layout.positions("supplier") and not header.is_key(items[0]))):
        return layout
    unused = dict.fromkeys(needs[:2], Role(OWN))
    answers = [Answer(header.texts[at], unused | {at: Role("demand.quantity")}) for at in needs[:2]]
    text = "Which column says how many you need?"
    return layout.asking(text, needs[0], *answers, Answer("None of these", unused))


def _asking_about_a_product(header: Header, layout: Layout, stated: int) -> Layout:
    """Beside machines and weeks, a column of machine weeks is more likely what the rates are for."""
    if len(layout.bidders) < 2 or layout.positions(LINE_TOTAL):
        return layout
    free = [at for at, role in enumerate(layout.roles) if role.column in (OWN, NOT_READ) and header.holds_numbers(at)]
    counts = [at for at in free if layout.headings[at] == header.texts[at] and not has_decimals(header, at)]
    counts = [at for at in counts if not Shapes(header).follows_from(at, layout.positions("price"))]
    for factor, whole in permutations(counts[:_MOST_COUNTS], 2):
        if multiplies(header, stated, factor, whole) and not header.holds_money(whole):
            unused = dict.fromkeys((whole, stated), Role(OWN))
            answers = (Answer(header.texts[at], unused | {at: Role("demand.quantity")}) for at in unused)
            return layout.asking("Which column says how many you need?", whole, *answers)
    return layout


def _asking_which_year(header: Header, layout: Layout, stated: int) -> Layout:
    """Of "2026 usage" and "2027 forecast", the later is more likely the need."""
    free = [stated, *(at for at in layout.positions(OWN, NOT_READ) if layout.headings[at] == header.texts[at])]
    counts = [at for at in free if header.headings[at].meaning == "quantity" and header.holds_numbers(at)]
    years = {at: found[0] for at in counts if (found := re.search(r"20\d\d", header.texts[at]))}
    if len(set(years.values())) != 2 or stated not in years or layout.roles[stated].column != "demand.quantity":
        return layout
    unused = dict.fromkeys(years, Role(OWN))
    latest_first = sorted(years, key=years.__getitem__, reverse=True)
    answers = (Answer(header.texts[at], unused | {at: Role("demand.quantity")}) for at in latest_first)
    return layout.asking("Which column says how many you need?", latest_first[0], *answers)


def _is_one_each(header: Header, item: int, position: int) -> bool:
    """Whether an item has the same figure in all its rows. A name may be written only in the first."""
    pairs = {pair for pair in zip(header.cells(item), header.figures(position), strict=True) if all(pair)}
    return len(pairs) == len({name for name, _ in pairs})
