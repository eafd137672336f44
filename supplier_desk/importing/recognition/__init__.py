"""Recognising a sheet's layout from what it holds."""

from dataclasses import replace

from supplier_desk import wording
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.headings import read_heading
from supplier_desk.importing.layout import IGNORED, NOT_READ, OWN, Correction, Layout, Role
from supplier_desk.importing.recognition.across import (
    bare_breaks,
    bidders_across,
    breaks_across,
    is_bidder,
    numbered_sets,
    periods_across,
)
from supplier_desk.importing.recognition.header import Header, find_header, is_number
from supplier_desk.importing.recognition.lists import is_standard_heading, list_roles
from supplier_desk.importing.vocabulary import SPEAKS_OF_PRICES, TITLES, UNNAMED
from supplier_desk.tables.cells import FAULTS
from supplier_desk.tables.fields import TableSchema
from supplier_desk.tables.names import LEGAL_FORM, folded, words
from supplier_desk.tables.numbers import Money, split_currency
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import TABLES, table_called


def table_by_title(grid: Grid) -> TableSchema | None:
    return table_called(grid.title) or TABLES.get(TITLES.get(folded(grid.title), ""))


def recognise(grid: Grid, correction: Correction, is_our_own: bool = False) -> Layout:
    """`is_our_own` says that this program wrote the sheet, so that any other heading is a column of the user's."""
    titled = table_by_title(grid)
    header = find_header(grid) if correction.heading_row is None else Header(grid, correction.heading_row)
    if not header and (table_called(grid.title) or correction.table):
        header = Header(grid, next((index for index in range(grid.height) if any(grid.texts(index))), 0))
    if not header:
        return Layout(NOT_READ)
    if correction.table == NOT_READ:
        return Layout(NOT_READ, header.row, tuple(header.texts))
    if correction.table:
        layout = _layout(header, TABLES[correction.table], is_our_own, is_titled=True)
    else:
        layout = _best_layout(header, titled, is_our_own)
    if layout.table == NOT_READ or correction == Correction():
        return layout
    roles = tuple(correction.roles.get(position, role) for position, role in enumerate(layout.roles))
    # A doubt about a column that the user has since decided on is settled.
    settled = {grid.problem(Severity.NOTICE, "", header.row, position).cell for position in correction.roles}
    doubts = tuple(d for d in layout.doubts if d.cell not in settled and (d.cell or not correction.supplier))
    supplier = correction.supplier or layout.supplier
    return replace(layout, roles=roles, supplier=supplier, doubts=doubts, is_standard=False)


def missing_columns(layout: Layout) -> list[str]:
    present = {role.column for role in layout.roles}
    if layout.supplier or layout.bidders:
        present.add("supplier")
    if any(role.from_quantity is not None for role in layout.roles):
        present.add("from_quantity")
    return [column.name for column in TABLES[layout.table].required if column.name not in present]


def _best_layout(header: Header, titled: TableSchema | None, is_our_own: bool) -> Layout:
    by_title = _layout(header, titled, is_our_own, is_titled=True) if titled else None
    if by_title and not missing_columns(by_title) and (by_title.is_standard or not _holds_more(header, by_title)):
        return by_title
    found = {name: _layout(header, table, False, is_titled=False) for name, table in TABLES.items()}
    fitting = {name: layout for name, layout in found.items() if _fits(header, layout)}
    if by_title and table_called(header.grid.title) and missing_columns(by_title):
        # Its name says what it is meant to be, so what it lacks is worth telling.
        return by_title
    for name in ("history", "offers", "demand"):
        if name in fitting:
            return fitting[name]
    if missing_columns(quotes := found["offers"]) == ["price"] and any(
        map(header.holds_numbers, quotes.positions(OWN))
    ):
        return quotes  # the prices are likely under a heading that we do not know, which is worth an error
    others = sorted(fitting.values(), key=lambda layout: -len(_known(layout)))
    return others[0] if others else Layout(NOT_READ, header.row, tuple(header.texts))


def _holds_more(header: Header, layout: Layout) -> bool:
    """A sheet called "Items" or "Vendors" may well be the demand or the quotes."""
    meanings = {read_heading(text).meaning for text in header.texts}
    return layout.table in ("items", "suppliers") and ("quantity" in meanings or {"item", "price"} <= meanings)


def _known(layout: Layout) -> set[str]:
    return {role.column for role in layout.roles} - {OWN, NOT_READ}


def _fits(header: Header, layout: Layout) -> bool:
    known = _known(layout)
    if missing_columns(layout) or len(known) < 2:
        return False
    if layout.table == "history":
        return _is_history(header, layout)
    if layout.table == "price_breaks":
        return False  # without that title, the lowest step is the offer
    if layout.table == "offers":
        prices = [cell for position in layout.positions("price") for cell in header.sample(position)]
        is_priced = any(cell != 0 and (cell in FAULTS or any(map(str.isdigit, str(cell)))) for cell in prices)
        has_supplier = "supplier" in known
        return is_priced or (has_supplier and "demand.quantity" not in known) or _is_request(layout)
    if layout.table == "rules":
        return bool(known & {"min", "max"})
    return layout.table != "suppliers" or "item" not in {read_heading(text).meaning for text in header.texts}


def _is_request(layout: Layout) -> bool:
    return "supplier" in _known(layout) and "quantity requested" in map(words, layout.headings)


def _is_history(header: Header, layout: Layout) -> bool:
    known = _known(layout)
    if not known & {"quantity", "value", "received", "delivery_date"}:
        return False
    dated = [words(layout.headings[position]) for position in layout.positions("order_date")]
    is_ordered = bool(dated) and dated[0] not in ("date", "datum", "fecha", "created on", "document date")
    if is_ordered or known & {"received", "rejected", "order"} or {"due_date", "delivery_date"} <= known:
        return True
    if not known & {"order_date", "delivery_date", "due_date"}:
        return False
    # Quotes have dates too, but only orders name one item and supplier again and again.
    keys = [header.grid.columns[at][header.row + 1 :] for name in ("item", "supplier") for at in layout.positions(name)]
    pairs = [pair for pair in zip(*keys, strict=True) if "" not in pair]
    return "price" not in known or len(set(pairs)) < len(pairs)


def _layout(header: Header, table: TableSchema, is_our_own: bool, is_titled: bool) -> Layout:
    roles, doubts = list_roles(header, table, is_our_own)
    layout = Layout(table.name, header.row, tuple(header.texts), tuple(roles), doubts=tuple(doubts))
    is_standard = (
        table_called(header.grid.title) is table
        and not missing_columns(layout)
        and all(
            role.column in (OWN, NOT_READ) or table.recognise(text) is table.by_name.get(role.column, False)
            for text, role in zip(header.texts, roles, strict=True)
        )
    )
    is_exact = is_standard and all(
        is_standard_heading(table, header.texts[at])
        for column in table.required
        for at in layout.positions(column.name)
    )
    if table.name == "demand" and "period" not in _known(layout) and not (is_exact and header.texts[0] == "item"):
        layout = _with_roles(layout, periods_across(header, roles, "quantity"), "quantity")
    elif table.name in ("offers", "price_breaks") and not is_our_own:
        layout = _with_prices_across(header, layout, is_titled)
    if "currency" in table.by_name and table.name != "currencies":
        layout = replace(layout, currency=header.labels.get("currency", ""), per=header.price_basis)
    if table.name == "history" and "supplier" not in _known(layout):
        layout = replace(layout, supplier=header.labels.get("supplier", ""))
    return replace(layout, is_standard=is_standard and list(layout.roles) == roles)


def _with_roles(layout: Layout, across: dict[int, Role], instead_of: str = "") -> Layout:
    """With these roles. Beside them, a single column for the same thing is their total, as is one called so."""
    if not across:
        return layout
    roles = [
        across.get(at) or (IGNORED if role.column == instead_of or read_heading(text).meaning == "value" else role)
        for at, (text, role) in enumerate(zip(layout.headings, layout.roles, strict=True))
    ]
    return replace(layout, roles=tuple(roles))


def _with_prices_across(header: Header, layout: Layout, is_titled: bool) -> Layout:
    if layout.table == "offers" and (sets := numbered_sets(header)):
        layout = _with_roles(layout, sets)
        return layout if layout.positions("supplier") else _with_supplier_named(header, layout)
    has_supplier = "supplier" in _known(layout)
    steps = breaks_across(header) or ({} if layout.positions("price") else bare_breaks(header))
    if not has_supplier and layout.table == "offers":
        is_bare = not steps and not layout.positions("price") and "supplier" not in header.labels
        across, headings = bidders_across(header, list(layout.roles), is_bare)
        if across and (matrix := _as_matrix(header, layout, across, headings, is_titled)):
            return matrix
    if steps and layout.positions("price") and min(role.from_quantity or 0 for role in steps.values()) > 1:
        steps |= {at: Role("price", from_quantity=0) for at in layout.positions("price") if at not in steps}
    layout = _with_roles(layout, steps, "price")
    if not layout.positions("price"):
        layout = _with_roles(layout, periods_across(header, list(layout.roles), "price") if has_supplier else {})
    if layout.table == "offers":
        layout = _with_breaks_as_rows(header, layout if has_supplier else _with_supplier_named(header, layout))
    elif not has_supplier:
        layout = _with_supplier_named(header, layout)
    return layout


def _as_matrix(
    header: Header, layout: Layout, across: dict[int, Role], headings: dict[int, str], is_titled: bool
) -> Layout | None:
    full = tuple(headings.get(at, text) for at, text in enumerate(layout.headings))
    matrix = replace(_with_roles(layout, across), headings=full, doubts=())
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
    cells = [cell for position in matrix.positions("price") for cell in header.sample(position)]
    return (
        any(SPEAKS_OF_PRICES.search(words(text)) for text in (*header.titles, header.grid.sheet))
        or any(LEGAL_FORM.search(words(name)) for name in matrix.bidders)
        or any(isinstance(cell, Money) or (isinstance(cell, str) and split_currency(cell)[1]) for cell in cells)
    )


def _with_supplier_named(header: Header, layout: Layout) -> Layout:
    """One supplier's quote names it above the table. Failing that, a letterhead or the sheet's name may."""
    grid = header.grid
    if supplier := header.labels.get("supplier"):
        return replace(layout, supplier=supplier) if is_bidder(supplier) else layout
    companies = [text for text in header.titles if LEGAL_FORM.search(words(text)) and ":" not in text]
    names = [(name, "its name") for name in (grid.sheet, grid.file.rpartition(".")[0]) if _may_name_supplier(name)]
    for name, where in [*((text, "the text above its headings") for text in companies[:1]), *names][:1]:
        if "demand.quantity" in _known(layout) and not companies and not _is_about_a_quote(header):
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
            return _with_roles(layout, {position: Role("from_quantity")})
    return layout
