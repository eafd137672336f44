"""Recognising a sheet's layout: the likely readings are tried, and the one under which it makes most sense holds."""

import re
from dataclasses import replace
from pathlib import Path

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import MAIN_TABLES, NOT_READ, OWN, Correction, Layout
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import is_company, says, titles
from supplier_desk.importing.recognition.across import periods_across, spend_across
from supplier_desk.importing.recognition.by_figures import asking_for_the_quantity, by_figures
from supplier_desk.importing.recognition.conditions import asking_about_barred_suppliers
from supplier_desk.importing.recognition.further_quantities import with_further_quantities
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import likely_headers
from supplier_desk.importing.recognition.ledgers import are_bills
from supplier_desk.importing.recognition.lists import is_written_for_us, list_layout
from supplier_desk.importing.recognition.meaning_of_figures import with_figures_settled
from supplier_desk.importing.recognition.needs import with_what_to_buy
from supplier_desk.importing.recognition.quotes import with_across, with_prices_across
from supplier_desk.importing.recognition.sender import name_in_title, needs_or_quote
from supplier_desk.importing.recognition.sense import has_twins, missing_columns, sense
from supplier_desk.importing.recognition.shapes import row_over_the_lines
from supplier_desk.importing.recognition.unheaded import asking_about_guesses, guessed_header
from supplier_desk.languages import folded, words
from supplier_desk.tables.cells import FAULTS, as_text
from supplier_desk.tables.fields import TableSchema
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import TABLES, table_called

_MOST_NUMBER_RANGES = 3
_EVERYDAY_TITLES = ("criteria", "matches")
"""Without any of its headings, a sheet of such a name is somebody's notes."""


def table_by_title(grid: Grid) -> TableSchema | None:
    return table_called(grid.title) or TABLES.get(titles().get(folded(grid.title), ""))


def recognise(grid: Grid, correction: Correction, known: Known, is_our_own: bool = False) -> Layout:
    """`is_our_own` says that this program wrote the sheet, so that any other heading is a column of the user's."""
    if correction.table in MAIN_TABLES:
        guessed = recognise(grid, Correction(heading_row=correction.heading_row), known, is_our_own)
        if guessed.is_by_figures and guessed.table == correction.table:  # saying yes to it must not change it
            return _corrected(grid, guessed, correction)
    headers = (
        list(likely_headers(grid, known))
        if correction.heading_row is None
        else [Header(grid, correction.heading_row, known)]
    )
    if not headers and (table_called(grid.title) or (correction.table and not guessed_header(grid, known))):
        headers = [Header(grid, next((index for index in range(grid.height) if any(grid.texts(index))), 0), known)]
    if correction.table == NOT_READ:
        return Layout(NOT_READ, headers[0].row, tuple(headers[0].texts)) if headers else Layout(NOT_READ)
    layout, is_sound = _by_headings(headers, correction, is_our_own)
    may_hold_bids = layout.table == "items" and "quantity" in (read_heading(text).meaning for text in layout.headings)
    if not is_our_own and (may_hold_bids or not layout.is_standard):
        guess = _by_figures(grid, layout, is_sound, correction, known)
        layout = guess or (None if is_sound else _without_headings(grid, layout, correction, known)) or layout
    if layout.table == "offers" and not (layout.is_standard or layout.is_by_figures or is_our_own):
        header = next((own for own in headers if own.row == layout.heading_row), None)
        layout = asking_for_the_quantity(header, layout) if header else layout
    return _corrected(grid, layout, correction)


def _by_headings(headers: list[Header], correction: Correction, is_our_own: bool) -> tuple[Layout, bool]:
    """The first reading that is sound, or else the first. Also says which."""
    readings = []
    for header in headers:
        grid = header.grid
        if correction.table:
            layout = _layout(header, TABLES[correction.table], is_our_own, is_titled=True)
        else:
            layout = _best_layout(header, table_by_title(grid), is_our_own)
        is_main = layout.table in MAIN_TABLES or table_by_title(grid) or correction.table
        if layout.is_standard or (is_main and sense(header, replace(layout, supplier=layout.supplier or "?")).is_sound):
            return layout, True
        readings.append(layout)
    return (readings[0] if readings else Layout(NOT_READ)), False


def _by_figures(grid: Grid, layout: Layout, is_sound: bool, correction: Correction, known: Known) -> Layout | None:
    is_another_table = layout.table not in (*MAIN_TABLES, "items", NOT_READ)
    if grid.printed or is_another_table or (table_called(grid.title) and layout.table != "items"):
        return None
    row = row_over_the_lines(grid) if correction.heading_row is None else correction.heading_row
    guess = None if row is None else by_figures(Header(grid, row, known), layout, is_sound and not has_twins(layout))
    return guess if guess and correction.table in ("", guess.table) else None


def _without_headings(grid: Grid, failed: Layout, correction: Correction, known: Known) -> Layout | None:
    """Only for a file's one sheet. Among several, such a list is more likely somebody's workings."""
    is_headed = (
        failed.table != NOT_READ or sum(map(is_known, failed.headings)) > 1 or correction.heading_row is not None
    )
    if (
        is_headed
        or grid.printed
        or (grid.siblings and not correction.table)
        or not (header := guessed_header(grid, known))
    ):
        return None
    table = correction.table or ("offers" if "Unit price" in header.lower else "demand")
    layout = _layout(header, TABLES[table], False, is_titled=True)
    if layout.is_one_quote and not layout.supplier:
        layout = replace(layout, supplier=Path(grid.file).stem, is_supplier_guessed=True)
    return asking_about_guesses(header, layout) if layout.positions("price", "quantity") else None


def _corrected(grid: Grid, layout: Layout, correction: Correction) -> Layout:
    if layout.table == NOT_READ or correction == Correction():
        return layout
    # A doubt about a column that the user has since decided on is settled.
    settled = {grid.problem(Severity.NOTICE, "", layout.heading_row, position).cell for position in correction.roles}
    return replace(
        layout.with_roles(correction.roles),
        supplier=correction.supplier or layout.supplier,
        is_supplier_guessed=layout.is_supplier_guessed and not (correction.supplier or correction.table),
        doubts=tuple(d for d in layout.doubts if d.cell not in settled and (d.cell or not correction.supplier)),
        questions=tuple(question for question in layout.questions if not question.is_answered(correction)),
        is_standard=False,
    )


def _best_layout(header: Header, titled: TableSchema | None, is_our_own: bool) -> Layout:
    by_title = _layout(header, titled, is_our_own, is_titled=True) if titled else None
    if by_title and not missing_columns(by_title) and (by_title.is_standard or not _holds_more(header, by_title)):
        return by_title
    if by_title and by_title.table in _EVERYDAY_TITLES and missing_columns(by_title) and not by_title.known:
        by_title = None
    if by_title and table_called(header.grid.title) and missing_columns(by_title):
        return by_title  # its name says what it is meant to be, so what it lacks is worth telling
    found = {}
    for name in MAIN_TABLES:
        layout = found[name] = _layout(header, TABLES[name], False, is_titled=False)
        if _fits(header, layout):
            return _asking_if_a_quote(header, layout, found["offers"]) if name == "demand" else layout
    quotes = found["offers"]
    if missing_columns(quotes) == ["price"] and any(map(header.holds_numbers, quotes.positions(OWN))):
        return quotes  # the prices are likely under a heading that we do not know, which is worth an error
    others = (_layout(header, table, False, is_titled=False) for name, table in TABLES.items() if name not in found)
    fitting = [layout for layout in others if _fits(header, layout)]
    return max(fitting, key=lambda own: len(own.known), default=Layout(NOT_READ, header.row, tuple(header.texts)))


def _asking_if_a_quote(header: Header, demand: Layout, as_offers: Layout) -> Layout:
    names = (*header.titles, header.grid.sheet, header.grid.file)
    is_priced = any(any(header.figures(at)) for at in as_offers.positions("price"))
    if not is_priced or any(says(text, "needs", "estimate", "no_company") for text in names):
        return demand
    stem = Path(header.grid.file).stem
    return demand.asking(*needs_or_quote(as_offers, name_in_title(stem) or stem, is_quote=False))


def _holds_more(header: Header, layout: Layout) -> bool:
    """A sheet called "Items" or "Vendors" may well be the demand or the quotes."""
    if layout.table == "price_breaks":
        return header.known.are_breaks_the_offers
    meanings = {heading.meaning for heading in header.headings}
    is_a_master = header.known.has_offers and not meanings & {"supplier", "name"}
    is_priced = "price" in meanings and bool(meanings & {"item", "description"}) and not is_a_master
    return layout.table in ("items", "suppliers") and ("quantity" in meanings or is_priced)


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
    if layout.table == "matches":
        return "confirmed" in known or {"item", "supplier_item"} <= known
    return layout.table != "suppliers" or "item" not in {heading.meaning for heading in header.headings}


def _is_request(layout: Layout) -> bool:
    return "supplier" in layout.known and "quantity requested" in map(words, layout.headings)


def _is_history(header: Header, layout: Layout) -> bool:
    known = layout.known
    if header.grid.printed or not known & {"quantity", "value", "received", "delivery_date"}:
        return False
    if any(role.period for role in layout.roles):
        return True
    is_ordered = any(
        "order" in header.headings[at].concepts or header.texts[at] == "BEDAT" for at in layout.positions("order_date")
    )
    if not known & {"order_date", "delivery_date", "due_date", "received", "rejected"}:
        if "quantity" not in known and any(words(header.texts[at]) == "name" for at in layout.positions("supplier")):
            return False
        # In German, one word serves for an order's number and for a catalogue's. Only the former all look alike.
        numbers = [as_text(cell) for at in layout.positions("order") for cell in header.sample(at)]
        return 0 < len({re.sub(r"\d+", "0", number) for number in numbers}) <= _MOST_NUMBER_RANGES
    if (
        is_ordered
        or are_bills(header, layout)
        or known & {"received", "rejected", "order"}
        or {"due_date", "delivery_date"} <= known
    ):
        return True
    # Quotes have dates too, but only orders name one item and supplier again and again, on other days.
    columns, start = header.grid.columns, header.row + 1
    keys = [columns[at][start:] for at in layout.positions("item", "supplier")]
    days = columns[layout.positions("order_date", "delivery_date", "due_date")[0]][start:]
    rows = {row for row in zip(*keys, days, strict=True) if "" not in row}
    is_quoted = any({"offer", "valid"} & heading.concepts for heading in header.headings)
    is_repeated = len({row[:-1] for row in rows}) < len(rows)
    is_spread = len({row[-1] for row in rows}) > 2 * len({row[-2] for row in rows}) and "quantity" in known
    return not is_quoted and ("price" not in known or is_repeated or is_spread)


def _layout(header: Header, table: TableSchema, is_our_own: bool, is_titled: bool) -> Layout:
    listed = list_layout(header, table, is_our_own)
    is_standard = (
        table_called(header.grid.title) is table
        and not missing_columns(listed)
        and all(
            role.column not in listed.known or table.recognise(text) is table.by_name.get(role.column, False)
            for text, role in zip(header.texts, listed.roles, strict=True)
        )
    )
    layout, is_ours = listed, is_our_own or (is_standard and is_written_for_us(header, table))
    if table.name == "demand" and "period" not in layout.known and not is_ours:
        layout = with_across(layout, periods_across(header, list(layout.roles), "quantity"), "quantity")
    elif table.name in ("offers", "price_breaks") and not is_our_own:
        layout = with_prices_across(header, layout, is_titled)
    elif table.name == "history" and not is_ours:
        layout = with_across(layout, spend_across(header, list(layout.roles)), "value")
    if table.name == "history" and "supplier" not in layout.known:
        layout = replace(layout, supplier=header.supplier or _supplier_of_the_tab(header, layout))
    layout = replace(layout, is_standard=is_standard and layout.roles == listed.roles)
    has_our_name = folded(header.grid.title) in (folded(table.name), folded(table.label))
    layout = replace(layout, is_our_table=is_ours or (layout.is_standard and has_our_name))
    if table.name in ("offers", "demand") and not layout.is_our_table:
        layout = with_further_quantities(header, layout)
    if table.name == "suppliers" and not is_ours:
        layout = asking_about_barred_suppliers(header, layout)
    if table.name in ("offers", "history") and not is_ours:
        layout = with_figures_settled(header, layout)
    return with_what_to_buy(header, layout) if table.name == "demand" and not layout.is_our_table else layout


def _supplier_of_the_tab(header: Header, layout: Layout) -> str:
    """Orders may be kept on a sheet for each supplier."""
    is_ordered = layout.positions("order") and layout.positions("order_date")
    return header.grid.sheet if is_ordered and is_company(header.grid.sheet) else ""
