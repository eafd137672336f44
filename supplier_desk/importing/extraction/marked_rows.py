"""Rows that say of themselves that they are no lines: void ones, estimates, examples, and other figures than prices."""

import re
from collections import Counter
from collections.abc import Callable

from supplier_desk.importing.grid import Grid, texts_in
from supplier_desk.importing.layout import DELETED, OWN, STATUS, VERDICT, Layout
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_only_total, says, verdict_in
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.bidders import is_in_doubt, may_bid
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.languages import any_of, spellings, unaccented, words
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.statuses import is_marked, is_void

_MOST_ROWS = 3000


def _rows_with(cells: list[Raw], marks: set[Raw] | set[str], layout: Layout) -> set[int]:
    rows = range(layout.heading_row + 1, len(cells)) if marks else ()
    return {index for index in rows if cells[index] in marks}


def void_rows(grid: Grid, layout: Layout) -> set[int]:
    """History keeps its cancelled lines, and leaves them out of its figures. Offers keep those that fail a check."""
    tests: dict[str, Callable[[str], bool]] = {} if layout.table == "history" else {STATUS: is_void, DELETED: is_marked}
    if layout.table == "demand":
        tests[VERDICT] = _is_no
    found: set[int] = set()
    for position in layout.positions(*tests):
        role, cells = layout.roles[position], grid.columns[position]
        if not role.supplier:  # which would void one bid, and not the row
            found |= _rows_with(cells, {cell for cell in set(cells) if tests[role.column](as_text(cell))}, layout)
    is_a_short_list = layout.table != "history" and not layout.is_our_table and grid.height < _MOST_ROWS
    for cells in (grid.columns[at] for at in layout.positions("item", "items.description") if is_a_short_list):
        found |= _rows_with(cells, set(filter(_is_struck_out, texts_in(cells))), layout)
    return found


def _is_struck_out(name: str) -> bool:
    """Such as "Sofa (deleted by Addendum 1)". "Label (void)" is a thing to buy."""
    remark = re.search(rf"[(\[]{any_of('words', 'cancelled')}(?:[)\]]| by | per | in )", unaccented(name))
    return bool(remark) and "void" not in name.lower()


def _is_no(text: str) -> bool:
    return verdict_in(text) is False


def estimate_rows(grid: Grid, layout: Layout) -> set[int]:
    """A tabulation with a row for each bidder may have one for the engineer."""
    found: set[int] = set()
    if layout.table == "offers" and not layout.is_standard:
        for position in layout.positions("supplier"):
            if layout.roles[position].repeat is None:
                cells = grid.columns[position]
                found |= _rows_with(cells, set(filter(_is_a_yardstick, texts_in(cells))), layout)
    return found


def _is_a_yardstick(name: str) -> bool:
    """An estimate, the lowest bid or last year's price, where a supplier's name would stand."""
    heading = read_heading(name)
    is_a_price = "price" in heading.concepts and not heading.is_loose and heading.meaning != "price"
    is_worked_out = " " in name and not re.search(r" \d\d?$", name) and not may_bid(name) and not is_in_doubt(name)
    is_worked_out |= words(name) in spellings("words", "no_company") and not name.isupper()
    return (says(name, "estimate") or is_a_price or is_worked_out) and not has_legal_form(name)


def rows_of_other_figures(grid: Grid, layout: Layout) -> set[int]:
    """An item may take a row each for its prices, totals and lead times, with a column that says which is which."""
    if not layout.bidders:
        return set()
    outside = grid.printed.outside if grid.printed else frozenset()
    rows = [index for index in range(layout.heading_row + 1, grid.height) if index not in outside]
    for cells in grid.columns[: min(layout.positions("price"))]:
        labels = Counter(cell for index in rows if isinstance(cell := cells[index], str) and cell)
        worded = {label for label in labels if not any(map(str.isdigit, label))}
        prices = {label for label in worded if is_known(label) and read_heading(label).meaning == "price"}
        others = {label for label in worded - prices if labels[label] > 1 or is_known(label)}
        if others and sum(labels[label] for label in prices) > 1:
            return _rows_with(cells, others, layout)
    return set()


def rows_that_say_total(grid: Grid, layout: Layout) -> set[int]:
    """In a column of the user's own, such as one of sites."""
    columns = [grid.columns[at] for at in layout.positions(OWN) if grid.height < _MOST_ROWS]
    return {
        index for cells in columns for index in _rows_with(cells, set(filter(is_only_total, texts_in(cells))), layout)
    }


def rows_of_totals_again(grid: Grid, layout: Layout) -> set[int]:
    """Below a tabulation's prices, its items may come again with each price times the quantity."""
    places = [layout.positions(name) for name in ("item", "demand.quantity")]
    if not layout.bidders or not all(places) or grid.height > _MOST_ROWS:
        return set()
    firsts: dict[Raw, list[float | None]] = {}
    again: dict[int, float] = {}
    for index in range(layout.heading_row + 1, grid.height):
        item, count = grid.get(index, places[0][0]), figure(grid.get(index, places[1][0]))
        bids = [figure(grid.get(index, at)) for at in layout.positions("price")]
        if not (item and count and any(bids)) or (prices := firsts.setdefault(item, bids)) is bids:
            continue
        if not all(is_close(count * (each or 0), whole or 0) for each, whole in zip(prices, bids, strict=True)):
            return set()
        again[index] = count
    return set(again) if set(again.values()) - {1} else set()


def explains_the_columns(row: list[Raw]) -> bool:
    """A form may number its columns, or show an example, in its first row."""
    texts = [as_text(cell) for cell in row if cell != ""]
    numbers = [re.match(r"\(?(\d*)", text) for text in texts]
    is_numbered = len(texts) > 3 and [found and found[1] for found in numbers] == [
        str(n + 1) for n in range(len(texts))
    ]
    return is_numbered or bool(re.match(rf"{any_of('words', 'example')}[.:：]", unaccented(texts[0])))
