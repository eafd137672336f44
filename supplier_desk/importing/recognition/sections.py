"""Sheets that hold several tables, side by side or one below the other."""

from collections.abc import Sequence
from itertools import combinations, groupby, pairwise

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import is_company
from supplier_desk.importing.recognition.arithmetic import multiplies
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.groups import ungrouped
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import find_header, row_of_our_headings
from supplier_desk.importing.recognition.off_the_bill import with_a_column_for_each_bid
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.importing.recognition.turning import upright
from supplier_desk.importing.recognition.unheaded import starts_of_lists
from supplier_desk.importing.recognition.untangling import untangled
from supplier_desk.tables.cells import Raw

_MOST_ROWS = 20_000
"""A longer sheet is an export, in which headings repeat only at page breaks."""
_MOST_TITLE_ROWS = 8


def sections(grid: Grid) -> list[Grid]:
    if row_of_our_headings(grid) == 0 and "" not in grid.texts(0) and "" not in grid.columns[0]:
        return [grid]
    return [
        ungrouped(untangled(upright(part)))
        for side in _sides(with_a_column_for_each_bid(grid))
        for part in _one_below_the_other(side)
    ]


def _sides(grid: Grid) -> list[Grid]:
    """Tables stand side by side where each names its own items or currencies."""
    header = find_header(grid) if grid.height <= _MOST_ROWS else None
    if not header:
        return _cut(grid, starts_of_lists(grid) if grid.height <= _MOST_ROWS else [])
    runs = [
        list(run)
        for is_filled, run in groupby(range(len(header.texts)), lambda at: bool(header.texts[at] or header.sample(at)))
        if is_filled
    ]
    tables = [panel for run in runs for panel in _panels(header, run) if _is_a_table(header, panel)]
    tables = tables[:1] + [right for left, right in pairwise(tables) if not _goes_on(header, left, right)]
    sides = _cut(grid, [run[0] for run in tables])
    for side, run in zip(sides[1:], tables[1:], strict=True):
        is_a_panel = [header.texts[at] for at in run] == [header.texts[at] for at in tables[0]]
        if is_a_panel and not any(side.filled(index) for index in range(header.row)):
            _repeat_titles(sides[0], side, header.row, run[0])
    return sides


def _goes_on(header: Header, left: list[int], right: list[int]) -> bool:
    """An empty column is only a gap in one table if the quantities on its left give the totals on its right."""
    if any(header.headings[at].meaning == "quantity" for at in right):
        return False
    counts, amounts = (list(filter(header.holds_numbers, run)) for run in (left, right))
    return any(multiplies(header, count, *pair) for count in counts for pair in combinations(amounts, 2))


def _panels(header: Header, run: list[int]) -> list[list[int]]:
    """A long price list may go on to the right with no gap. Bidders would have names above them, or like items."""
    headed = [at for at in run if header.texts[at]]
    starts = [at for at in headed if header.texts[at] == header.texts[headed[0]]]
    panels = [list(range(start, stop)) for start, stop in pairwise([*starts, run[-1] + 1])]
    kinds = {tuple(header.texts[at] for at in panel if header.texts[at]) for panel in panels}
    if len(panels) < 2 or len(kinds) > 1 or any(header.upper[starts[1] : run[-1] + 1]):
        return [run]
    meanings = {header.headings[at].meaning for at in panels[0]}
    is_a_list = "price" in meanings and meanings.isdisjoint(("supplier", "name"))
    has_other_items = set(header.sample(starts[0])).isdisjoint(header.sample(starts[1]))
    return panels if is_a_list and has_other_items else [run]


def _repeat_titles(first: Grid, panel: Grid, rows: int, start: int) -> None:
    """A list that goes on in a second panel has its letterhead over the first."""
    panel.columns = [list(column) for column in panel.columns]
    for index in range(rows):
        for position, cell in enumerate(first.filled(index)[: len(panel.columns) - start], start):
            panel.put(index, position, cell)


def _cut(grid: Grid, starts: list[int]) -> list[Grid]:
    edges = [0, *starts[1:], len(grid.columns)]
    return [grid.side(start, stop) for start, stop in pairwise(edges)] if len(starts) > 1 else [grid]


def _is_a_table(header: Header, positions: list[int]) -> bool:
    for index in range(max(0, header.row - 3), header.row + 4):
        texts = header.grid.texts(index)
        meanings = [read_heading(texts[at]).meaning for at in positions if is_known(texts[at])]
        is_keyed = bool({"item", "description"} & set(meanings)) or {"currency", "rate"} <= set(meanings)
        if is_keyed and len(set(meanings)) > 1:
            return True
    return False


def _one_below_the_other(grid: Grid) -> list[Grid]:
    """The sheet, cut where other headings, other bidders or another supplier's quote begin."""
    header = find_header(grid) if grid.height <= _MOST_ROWS else None
    if not header:
        return [grid]
    header, starts = _first_header(header), [0]
    for index in _heading_rows(grid, header):
        if index <= header.row + 1:
            continue
        start = index
        while start > max(header.row + 2, index - _MOST_TITLE_ROWS) and _is_title(grid, start - 1):
            start -= 1
        part = find_header(grid.part(start, min(index + 3, grid.height)))
        if part and _differs(header, part):
            starts.append(start)
            header = Header(grid, start + part.row)
            header.supplier = part.supplier
    if len(starts) == 1:
        return [grid]
    return [grid.part(start, stop) for start, stop in zip(starts, [*starts[1:], grid.height], strict=True)]


def _first_header(best: Header) -> Header:
    """A table further down may have more headings than the first."""
    above = find_header(best.grid.part(0, best.row - 1)) if best.row > 2 else None
    if not above or best.row not in _heading_rows(best.grid, first := Header(best.grid, above.row)):
        return best
    is_a_table = _is_a_table(above, list(range(len(above.texts)))) and sum(map(is_known, above.texts)) > 2
    return _first_header(first) if is_a_table and any(map(above.holds_numbers, range(len(above.texts)))) else best


def _heading_rows(grid: Grid, header: Header) -> list[int]:
    """The rows below the headings that start as headings do."""
    filled = [position for position, text in enumerate(header.texts) if text]
    column = grid.columns[filled[0]]
    above = [
        index
        for index in range(header.row + 2, grid.height - 1)
        if isinstance(cell := column[index], str)
        and cell
        and (cell == column[header.row] or _follows_a_gap(grid, column, index))
    ]
    first_heading = grid.texts(header.row)[filled[0]]
    return [index for index in above if _are_headings(grid.texts(index), filled[0], first_heading)]


def _are_headings(texts: list[str], first: int, first_heading: str) -> bool:
    """Two signs of three must agree."""
    if any(map(is_number, texts)) or labelled(texts):
        return False
    signs = (is_known(texts[first]), texts[first] == first_heading, sum(map(is_known, texts)) > 1)
    return sum(signs) > 1


def _follows_a_gap(grid: Grid, column: Sequence[Raw], index: int) -> bool:
    """With or without a title in between."""
    return column[index - 1] == "" or (column[index - 2] == "" and len(grid.filled(index - 1)) == 1)


def _is_title(grid: Grid, index: int) -> bool:
    texts = grid.texts(index)
    return bool(labelled(texts)) or not any(map(is_number, texts))


def _differs(header: Header, other: Header) -> bool:
    above = [(text, heading) for text, heading in zip(other.upper, other.headings, strict=True) if text]
    is_a_title = len(above) == 1 and above[0][1].meaning not in ("price", "value") and not is_company(above[0][0])
    has_band = any(other.upper) and other.upper != header.upper and not is_a_title
    # Headings that come again with another word over the items, as price lists have for each range, are the same.
    changed = sum(one != two for one, two in zip(header.texts, other.texts, strict=True))
    is_same = not changed or (changed == 1 and sum(map(bool, header.texts)) > 4)
    return not is_same or has_band or other.supplier not in ("", header.supplier)
