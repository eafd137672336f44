"""The layouts of offers: bid matrices, one supplier's quote, and price breaks."""

from dataclasses import replace

from supplier_desk import wording
from supplier_desk.importing.headings import read_heading
from supplier_desk.importing.layout import IGNORED, OWN, Layout, Role
from supplier_desk.importing.recognition.across import (
    bare_breaks,
    bidders_across,
    breaks_across,
    is_bidder,
    numbered_sets,
    periods_across,
)
from supplier_desk.importing.recognition.header import Header, is_number
from supplier_desk.importing.vocabulary import SPEAKS_OF_PRICES, TITLES, UNNAMED
from supplier_desk.languages import folded, words
from supplier_desk.tables.names import LEGAL_FORM
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import table_called


def with_roles(layout: Layout, across: dict[int, Role], instead_of: str = "") -> Layout:
    """With these roles. Beside them, a single column for the same thing is their total, as is one called so."""
    if not across:
        return layout
    roles = [
        across.get(at) or (IGNORED if role.column == instead_of or read_heading(text).meaning == "value" else role)
        for at, (text, role) in enumerate(zip(layout.headings, layout.roles, strict=True))
    ]
    return replace(layout, roles=tuple(roles))


def with_prices_across(header: Header, layout: Layout, is_titled: bool) -> Layout:
    if layout.table == "offers" and (sets := numbered_sets(header)):
        layout = with_roles(layout, sets)
        return layout if layout.positions("supplier") else _with_supplier_named(header, layout)
    has_supplier = "supplier" in layout.known
    steps = breaks_across(header) or ({} if layout.positions("price") else bare_breaks(header))
    if not has_supplier and layout.table == "offers":
        is_bare = not steps and not layout.positions("price") and "supplier" not in header.labels
        across, headings = bidders_across(header, list(layout.roles), is_bare)
        if across and (matrix := _as_matrix(header, layout, across, headings, is_titled)):
            return matrix
    if steps and layout.positions("price") and min(role.from_quantity or 0 for role in steps.values()) > 1:
        steps |= {at: Role("price", from_quantity=0) for at in layout.positions("price") if at not in steps}
    layout = with_roles(layout, steps, "price")
    if not layout.positions("price"):
        layout = with_roles(layout, periods_across(header, list(layout.roles), "price") if has_supplier else {})
    if layout.table == "offers":
        layout = _with_breaks_as_rows(header, layout if has_supplier else _with_supplier_named(header, layout))
    elif not has_supplier:
        layout = _with_supplier_named(header, layout)
    return layout


def _as_matrix(
    header: Header, layout: Layout, across: dict[int, Role], headings: dict[int, str], is_titled: bool
) -> Layout | None:
    full = tuple(headings.get(at, text) for at, text in enumerate(layout.headings))
    matrix = replace(with_roles(layout, across), headings=full, doubts=())
    # The first of several equal columns, such as a quantity for each bidder, serves for all.
    shared = [role if role.is_read and not role.supplier and role.column != "price" else None for role in matrix.roles]
    roles = [IGNORED if r and r.column != OWN and r in shared[:at] else matrix.roles[at] for at, r in enumerate(shared)]
    matrix = replace(matrix, roles=tuple(roles))
    doubts = []
    if left_out := [at for at, role in across.items() if not role.is_read and not is_bidder(full[at].split(": ")[0])]:
        names = dict.fromkeys(f'"{name}"' for at in left_out if (name := full[at].split(": ")[0]) != "0")
        if names:
            message = f"Not taken for a bidder: {wording.listed(names, 12)}."
            doubts.append(header.grid.problem(Severity.NOTICE, message, header.row, left_out[0]))
    if all(text == layout.headings[at] for at, text in headings.items()) and not _speaks_of_prices(header, matrix):
        if len(matrix.bidders) < (1 if is_titled else 2):
            return None
        if not is_titled:
            message = f"{wording.listed(matrix.bidders)} were taken for suppliers, and their columns for prices. Check."
            doubts.append(header.grid.problem(Severity.WARNING, message, header.row, matrix.positions("price")[0]))
    elif len(matrix.bidders) == 1 and not (is_titled or left_out or any(": " in text for text in headings.values())):
        return replace(matrix, doubts=()) if LEGAL_FORM.search(words(matrix.bidders[0])) else None
    return replace(matrix, doubts=tuple(doubts))


def _speaks_of_prices(header: Header, matrix: Layout) -> bool:
    return (
        any(SPEAKS_OF_PRICES.search(words(text)) for text in (*header.titles, header.grid.sheet))
        or any(LEGAL_FORM.search(words(name)) for name in matrix.bidders)
        or any(map(header.holds_money, matrix.positions("price")))
    )


def _with_supplier_named(header: Header, layout: Layout) -> Layout:
    """One supplier's quote names it above the table. Failing that, a letterhead or the sheet's name may."""
    grid = header.grid
    if supplier := header.labels.get("supplier"):
        return replace(layout, supplier=supplier) if is_bidder(supplier) else layout
    companies = [text for text in header.titles if LEGAL_FORM.search(words(text)) and ":" not in text]
    names = [(name, "its name") for name in (grid.sheet, grid.file.rpartition(".")[0]) if _may_name_supplier(name)]
    for name, where in [*((text, "the text above its headings") for text in companies[:1]), *names][:1]:
        if "demand.quantity" in layout.known and not companies and not _is_about_a_quote(header):
            break  # a list of needs with the prices paid so far
        message = f'No supplier is named, so this was taken for the quote of "{name}", going by {where}. Check that.'
        return replace(layout, supplier=name, doubts=(*layout.doubts, grid.problem(Severity.WARNING, message)))
    return layout


def _is_about_a_quote(header: Header) -> bool:
    """A sheet with a name of its own counts, as in a workbook with one for each supplier."""
    texts = (*header.titles, header.grid.file, header.grid.sheet)
    return any(SPEAKS_OF_PRICES.search(words(text)) for text in texts) or _may_name_supplier(header.grid.sheet)


def _may_name_supplier(name: str) -> bool:
    plain = words(name)
    is_common = UNNAMED.fullmatch(plain) or table_called(name) or folded(name) in TITLES or read_heading(name).meaning
    return not is_common and is_bidder(name) and not {"item", "items", "list", "form", "summary"} & set(plain.split())


def _with_breaks_as_rows(header: Header, layout: Layout) -> Layout:
    """Where one supplier quotes one item again and again at other quantities, those are price breaks."""
    if layout.positions("from_quantity") or layout.bidders or not layout.positions("item"):
        return layout
    columns, start = header.grid.columns, header.row + 1
    keys = [at for name in ("item", "supplier", "material", "period") for at in layout.positions(name)]
    candidates = [at for name in ("min_order", "demand.quantity") for at in layout.positions(name)]
    if not candidates or header.texts[keys[0]] == "item":
        return layout
    offers = list(zip(*(columns[at][start:] for at in keys), strict=True))
    if len(set(offers)) == len(offers):
        return layout
    for at in range(1, len(offers)):  # the item may be written once
        if "" in offers[at][:2] and any(columns[position][start + at] != "" for position in candidates):
            offers[at] = tuple(own or above for own, above in zip(offers[at], offers[at - 1], strict=True))
    for position in candidates:
        prices = columns[layout.positions("price")[0]][start:] if layout.positions("price") else []
        rows = zip(offers, columns[position][start:], prices, strict=False)
        steps = {(offer, step) for offer, step, price in rows if is_number(step) and is_number(price)}
        if len(steps) > len({offer for offer, _ in steps}):
            return with_roles(layout, {position: Role("from_quantity")})
    return layout
