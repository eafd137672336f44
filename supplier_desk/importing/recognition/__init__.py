"""Recognising a sheet's layout from what it holds."""

from dataclasses import replace

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.headings import read_heading
from supplier_desk.importing.layout import NOT_READ, OWN, Correction, Layout
from supplier_desk.importing.recognition.across import periods_across
from supplier_desk.importing.recognition.header import Header, find_header
from supplier_desk.importing.recognition.lists import is_standard_heading, list_roles
from supplier_desk.importing.recognition.quotes import with_prices_across, with_roles
from supplier_desk.importing.vocabulary import TITLES
from supplier_desk.languages import folded, words
from supplier_desk.tables.cells import FAULTS
from supplier_desk.tables.fields import TableSchema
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
    others = sorted(fitting.values(), key=lambda layout: -len(layout.known))
    return others[0] if others else Layout(NOT_READ, header.row, tuple(header.texts))


def _holds_more(header: Header, layout: Layout) -> bool:
    """A sheet called "Items" or "Vendors" may well be the demand or the quotes."""
    meanings = {read_heading(text).meaning for text in header.texts}
    return layout.table in ("items", "suppliers") and ("quantity" in meanings or {"item", "price"} <= meanings)


def _fits(header: Header, layout: Layout) -> bool:
    known = layout.known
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
    return "supplier" in layout.known and "quantity requested" in map(words, layout.headings)


def _is_history(header: Header, layout: Layout) -> bool:
    known = layout.known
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
    if table.name == "demand" and "period" not in layout.known and not (is_exact and header.texts[0] == "item"):
        layout = with_roles(layout, periods_across(header, roles, "quantity"), "quantity")
    elif table.name in ("offers", "price_breaks") and not is_our_own:
        layout = with_prices_across(header, layout, is_titled)
    if "currency" in table.by_name and table.name != "currencies":
        layout = replace(layout, currency=header.labels.get("currency", ""), per=header.price_basis)
    if table.name == "history" and "supplier" not in layout.known:
        layout = replace(layout, supplier=header.labels.get("supplier", ""))
    return replace(layout, is_standard=is_standard and list(layout.roles) == roles)
