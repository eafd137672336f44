"""The layouts of offers: bid matrices, one supplier's quote, price breaks, and suppliers down with items across."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from supplier_desk import wording
from supplier_desk.importing.layout import FOR_THE_LINE, IGNORED, LINE_TOTAL, OWN, SECTION, UP_TO, Answer, Layout, Role
from supplier_desk.importing.meanings.headings import BY_ITS_WORDS, break_start, is_known, read_heading
from supplier_desk.importing.meanings.measures import item_and_count
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, is_unnamed, says
from supplier_desk.importing.recognition.across import (
    bare_breaks,
    break_beside_price,
    breaks_across,
    numbered_sets,
    periods_across,
    worded_sets,
)
from supplier_desk.importing.recognition.arithmetic import gives, has_decimals
from supplier_desk.importing.recognition.bidder_names import names_in_a_row
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.matrix import as_matrix, items_in_bands
from supplier_desk.importing.recognition.off_list import bids_off_a_list
from supplier_desk.importing.recognition.quantities import asking_whose_quantity
from supplier_desk.importing.recognition.sender import with_supplier_named
from supplier_desk.importing.recognition.tiers import (
    asking_if_letters_bid,
    asking_which_tier,
    lettered_prices,
    steps_by_a_key,
    tiers_in,
)
from supplier_desk.importing.recognition.variants import asking_about_variants
from supplier_desk.languages import spellings, words
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.schema import table_called

_LETTERS_OF_A_VARIANT = 2


def with_across(layout: Layout, across: dict[int, Role], instead_of: str = "") -> Layout:
    """With these roles. Beside them, a single column for the same thing is their total, as is one called so."""
    if not across:
        return layout
    totals = [
        at for at, role in enumerate(layout.roles) if role.column == instead_of or layout.heading(at).meaning == "value"
    ]
    changed = layout.with_roles(dict.fromkeys(totals, IGNORED) | across)
    return Layout(changed.table, changed.heading_row, changed.headings, changed.roles, doubts=changed.doubts)


def with_prices_across(header: Header, layout: Layout, is_titled: bool) -> Layout:
    is_offers, has_supplier = layout.table == "offers", "supplier" in layout.known
    if is_offers and (special := _in_a_layout_of_its_own(header, layout, is_titled)):
        return special
    steps = breaks_across(header)
    prices = [at for at in layout.positions("price") if at not in steps]
    is_priced = any(is_known(header.texts[at]) for at in prices)
    is_only_a_sum = not layout.positions("item") and all(layout.roles[at].written_as == FOR_THE_LINE for at in prices)
    steps = steps or ({} if prices else bare_breaks(header))
    # Beside a plain "Price", it takes companies' names to make bidders of the other columns.
    is_plainly_priced = any(
        header.headings[at].rank < BY_ITS_WORDS
        or "unit" in header.headings[at].concepts
        or layout.positions(LINE_TOTAL)
        for at in prices
    )
    is_one_senders = header.supplier and not (header.grid.printed and sum(map(is_company, header.texts)) > 1)
    by_name_alone = not (steps or is_one_senders) and (not is_plainly_priced or sum(map(is_company, header.texts)) > 1)
    printed = header.grid.printed
    is_a_bill = printed and not printed.bands and is_priced and layout.positions(LINE_TOTAL)
    if (
        is_offers
        and not (has_supplier or is_a_bill)
        and (matrix := as_matrix(header, layout, is_titled, by_name_alone))
    ):
        return _without_suppliers_stock(header, _asking_if_variants(header, matrix))
    if steps and prices and min(role.from_quantity or 0 for role in steps.values()) > 1:
        steps |= dict.fromkeys(prices, Role("price", from_quantity=0))
    layout = with_across(layout, steps, "price")
    if has_supplier and not is_priced and not steps:
        layout = with_across(layout, periods_across(header, list(layout.roles), "price"))
    if (
        is_offers
        and has_supplier
        and (is_only_a_sum or not is_priced)
        and not any(role.period for role in layout.roles)
    ):
        layout = _with_items_across(header, layout, is_titled)
    if is_offers and has_supplier and not (layout.positions("item") or layout.items_across):
        layout = _for_one_item(header, layout)
    layout = layout if has_supplier else with_supplier_named(header, layout)
    if not is_offers:
        return layout
    layout = asking_about_variants(header, _with_breaks_as_rows(header, layout))
    return _without_suppliers_stock(header, asking_whose_quantity(header, layout))


def _in_a_layout_of_its_own(header: Header, layout: Layout, is_titled: bool) -> Layout | None:
    """Those that their headings give away, and that have no price breaks or periods across besides."""
    has_supplier = "supplier" in layout.known
    if tiers := tiers_in(header):
        return _with_tiers(header, layout, tiers)
    if has_supplier and (matrix := _with_the_winners_named(header, layout, is_titled)):
        return _without_suppliers_stock(header, matrix)
    if sets := numbered_sets(header) or worded_sets(header) or break_beside_price(header, layout.roles):
        layout = with_across(layout, sets)
        return layout if layout.positions("supplier") else with_supplier_named(header, layout)
    if has_supplier:
        has_items = any(is_known(header.texts[at]) for at in layout.positions("item"))
        return None if has_items else items_in_bands(header, layout)
    if matrix := bids_off_a_list(header, layout):
        return _without_suppliers_stock(header, matrix)
    if (letters := lettered_prices(header)) and not any(header.upper) and not any(names_in_a_row(header)):
        is_one_list = header.supplier or any(map(has_legal_form, header.titles))
        return _with_tiers(header, layout, letters) if is_one_list else asking_if_letters_bid(header, layout, letters)
    return None


def _with_tiers(header: Header, layout: Layout, tiers: dict[int, str]) -> Layout:
    steps = steps_by_a_key(header, tiers)
    layout = with_across(layout, steps, "price") if steps else asking_which_tier(header, layout, tiers)
    return layout if layout.positions("supplier") else with_supplier_named(header, layout)


def _asking_if_variants(header: Header, matrix: Layout) -> Layout:
    """Under a letterhead, "Rate (SS)" and "Rate (TT)" are more likely two makes than two bidders."""
    names, prices = matrix.bidders, matrix.positions("price")
    if not header.supplier or len(names) < 2 or max(map(len, names)) > _LETTERS_OF_A_VARIANT:
        return matrix
    unused = dict.fromkeys(prices, Role(OWN))
    return replace(matrix, supplier=header.supplier).asking(
        f"Are {wording.listed(names)} suppliers, or kinds of what {header.supplier} offers?",
        prices[0],
        *(Answer(f"Kinds: compare {matrix.roles[at].supplier}", unused | {at: Role("price")}) for at in prices),
        Answer("Suppliers", {at: matrix.roles[at] for at in prices}),
    )


def _with_the_winners_named(header: Header, layout: Layout, is_titled: bool) -> Layout | None:
    """Beside several bidders' prices, a column of those same names only says who was chosen."""
    positions = layout.positions("supplier")
    above = {text for index in range(max(0, header.row - 3), header.row + 1) for text in header.grid.texts(index)}
    names = {as_text(cell) for cell in header.sample(positions[0])}
    if not names or not all(any(name in text for text in above) for name in names):
        return None
    matrix = as_matrix(header, layout.with_roles(dict.fromkeys(positions, Role(OWN))), is_titled, by_name_alone=True)
    return matrix if matrix and len(matrix.bidders) > 1 else None


def _without_suppliers_stock(header: Header, layout: Layout) -> Layout:
    """What a quote shows on hand is the supplier's. Only the buyer's own list of needs has the buyer's stock."""
    for position in layout.positions("items.initial_stock"):
        pairs = set(zip(header.cells(next(iter(layout.positions("item")), 0)), header.cells(position), strict=True))
        is_one_each = len(pairs) == len({item for item, _ in pairs})
        suppliers = {cell for at in layout.positions("supplier") for cell in header.sample(at)}
        is_buyers = bool(layout.positions("demand.quantity")) and (bool(layout.bidders) or len(suppliers) > 1)
        if not (is_buyers and is_one_each) or header.known.has_list:
            layout = layout.with_roles({position: Role(OWN)})
    return layout


def _with_items_across(header: Header, layout: Layout, is_titled: bool) -> Layout:
    """Suppliers down. A list of suppliers has figures too, so something must say that these are prices."""
    is_coded = any(not has_decimals(header, at) and not header.counts_lines(at) for at in layout.positions("item"))
    if any(is_known(header.texts[at]) and (is_coded or header.holds_text(at)) for at in layout.positions("item")):
        return layout
    figures = [at for at, text in enumerate(header.texts) if text and header.holds_numbers(at) and not is_known(text)]
    figures = [at for at in figures if at not in layout.positions("supplier")]
    needed = [at for at in figures if header.texts[at].casefold() in header.known.items]
    plain = [
        at
        for at in figures
        if header.headings[at].is_loose
        and not header.headings[at].concepts & {"other", "total", "rate", "time"}
        and not header.headings[at].is_percent
        and not says(header.texts[at], "no_company")
    ]
    is_about_prices = (
        is_titled
        or header.speaks_of_prices
        or any(map(header.holds_money, plain))
        or any(
            _is_the_sum(header, at, plain) for at, heading in enumerate(header.headings) if heading.meaning == "value"
        )
        or any(is_quantity_label(cell) for at in layout.positions("supplier") for cell in header.sample(at))
    )
    labels = header.cells(layout.positions("supplier")[0])
    counted = [
        at for at in figures for row, label in enumerate(labels) if is_quantity_label(label) and header.figures(at)[row]
    ]
    headed = [at for at in figures if item_and_count(header.texts[at])[1]]
    items = sorted({*needed, *plain, *counted, *headed})
    items = items if needed or ((is_about_prices or len(headed) > 1) and len(items) > 1) else []
    own = dict.fromkeys(layout.positions("item", "price") if items else (), Role(OWN))
    return with_across(
        layout.with_roles(own), {at: Role("price", item=item_and_count(header.texts[at])[0]) for at in items}
    )


def _for_one_item(header: Header, layout: Layout) -> Layout:
    """Each supplier has one line, and what they all quote for stands above them, or in the name of the sheet."""
    grid, prices = header.grid, layout.positions("price")
    names = [name for at in layout.positions("supplier")[:1] for name in header.sample(at)]
    is_a_summary = bool(grid.siblings) and any(layout.roles[at].written_as == FOR_THE_LINE for at in prices)
    if len(prices) != 1 or not 1 < len(set(names)) == len(names) or table_called(grid.title) or is_a_summary:
        return layout
    above = [text for index in range(header.row) for text in grid.texts(index) if text]
    if grid.is_turned:  # its title stands before the first heading
        above += [text for at, text in enumerate(header.texts) if text and not header.sample(at)]
    labelled = (text.partition(":") for text in above)
    items = [name.strip() for label, _, name in labelled if _labels_the_item(label)]
    stem = Path(grid.file).stem
    item = next(filter(None, [*items, *(text for text in above if ":" not in text and text[0].isalnum())]), "")
    item = item or (stem if is_unnamed(grid.sheet) else grid.sheet)
    return layout.with_roles({at: layout.roles[at]._replace(item=item) for at in prices})


def _labels_the_item(label: str) -> bool:
    return read_heading(label).meaning in ("item", "description") or words(label) in spellings("words", "project")


def _is_the_sum(header: Header, total: int, parts: list[int]) -> bool:
    """Points are added up too, but seldom have decimals."""
    return any(has_decimals(header, at) for at in parts) and gives(header, total, lambda *own: sum(own), *parts)


def is_quantity_label(cell: Raw) -> bool:
    return isinstance(cell, str) and is_known(cell) and read_heading(cell).meaning == "quantity"


def is_unit_label(cell: Raw) -> bool:
    return isinstance(cell, str) and is_known(cell) and read_heading(cell).meaning == "unit"


def _with_breaks_as_rows(header: Header, layout: Layout) -> Layout:
    """Where one supplier quotes one item again and again at other quantities, those are price breaks."""
    if layout.bidders or not layout.positions("item") or not layout.positions("price"):
        return layout
    headings = header.headings
    unknown = [
        at
        for at in layout.positions(OWN)
        if headings[at].concepts & {"break", "min", "quantity"} and "max" not in headings[at].concepts
    ]
    ends = [
        at for at in layout.positions("capacity", OWN) if "max" in headings[at].concepts <= {"max", "quantity", "order"}
    ]
    ends += [at for at in layout.positions(OWN) if headings[at].meaning == "to_quantity"]
    candidates = (
        [] if layout.positions("from_quantity") else [*layout.positions("min_order", "demand.quantity"), *unknown]
    )
    ranges = [at for at in candidates if any(map(_is_a_range, header.sample(at)))]
    if header.texts[layout.positions("item")[0]] != "item":
        ranges = ranges or [at for at in candidates if _are_steps(header, layout, at)]
    layout = layout.with_roles(dict.fromkeys(ranges[:1], Role("from_quantity")))
    if layout.positions("from_quantity"):  # "Max qty" then only ends each step
        return layout.with_roles(dict.fromkeys(ends, Role(OWN)))
    if ends and header.texts[layout.positions("item")[0]] != "item" and _are_steps(header, layout, ends[0]):
        return layout.with_roles({ends[0]: Role("from_quantity", written_as=UP_TO)})
    return layout


def _is_a_range(cell: Raw) -> bool:
    """ "12 kg" is a quantity, and "12 kg and up" a step."""
    return isinstance(cell, str) and figure(cell) is None and break_start(cell) is not None


def _are_steps(header: Header, layout: Layout, position: int) -> bool:
    """A bill may name one item on several lines too, but there the price does not fall as the quantity rises."""
    columns, start = header.grid.columns, header.row + 1
    keys = layout.positions("item", "supplier", "material", "period", SECTION)
    if header.is_key(*keys):
        return False
    offers = list(zip(*(columns[at][start:] for at in keys), strict=True))
    described = [columns[at][start:] for at in layout.positions("items.description")[:1]] or [[""] * len(offers)]
    ladders: dict[tuple[Raw, ...], set[tuple[float, float]]] = defaultdict(set)
    last: tuple[Raw, ...] = ()
    is_a_bill = bool(layout.positions(LINE_TOTAL))
    rows = zip(
        offers, described[0], columns[position][start:], columns[layout.positions("price")[0]][start:], strict=True
    )
    titles = 0  # steps follow each other, so a title in between starts another item
    for offer, description, step, price in rows:
        if is_a_bill and price == "" and (offer[0] or description):
            titles += 1
        key = (*offer, titles, description)
        if last and offer[0] in ("", last[0]) and description in ("", last[-1]):  # the item may be written once
            key = tuple(own or above for own, above in zip(key, last, strict=True))
        if (quantity := figure(step)) is not None and (amount := figure(price)) is not None:
            ladders[last := key].add((quantity, amount))
    several = [sorted(steps) for steps in ladders.values() if len({quantity for quantity, _ in steps}) > 1]
    falling = [
        steps for steps in several if steps[-1][1] < steps[0][1] and all(a[1] >= b[1] for a, b in pairwise(steps))
    ]
    if layout.roles[position].column == "min_order":
        return bool(several)
    return bool(falling) and 2 * len(falling) > len(several) and (not is_a_bill or 2 * len(falling) >= len(ladders))
