"""Sheets that hold several tables, one below the other."""

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.headings import is_known
from supplier_desk.importing.recognition.header import Header, find_header, is_number, labelled

_MOST_ROWS = 20_000
"""A longer sheet is an export, in which headings repeat only at page breaks."""
_MOST_TITLE_ROWS = 8


def sections(grid: Grid) -> list[Grid]:
    """The sheet, cut where other headings, other bidders or another supplier's quote begin."""
    header = find_header(grid) if grid.height <= _MOST_ROWS else None
    if not header:
        return [grid]
    starts = [0]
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
            header.labels = part.labels
    if len(starts) == 1:
        return [grid]
    return [grid.part(start, stop) for start, stop in zip(starts, [*starts[1:], grid.height], strict=True)]


def _heading_rows(grid: Grid, header: Header) -> list[int]:
    """The rows below the headings that start as headings do."""
    filled = [position for position, text in enumerate(header.texts) if text]
    column = grid.columns[filled[0]]
    above = [
        index
        for index in range(header.row + 2, grid.height - 1)
        if isinstance(cell := column[index], str) and cell and (cell == column[header.row] or column[index - 1] == "")
    ]
    return [
        index
        for index in above
        if is_known(str(column[index]))
        and not any(map(is_number, texts := grid.texts(index)))
        and not labelled(texts)
        and (column[index] == column[header.row] or sum(map(is_known, texts)) > 1)
    ]


def _is_title(grid: Grid, index: int) -> bool:
    texts = grid.texts(index)
    return bool(labelled(texts)) or not any(map(is_number, texts))


def _differs(header: Header, other: Header) -> bool:
    has_band = any(other.upper) and other.upper != header.upper
    supplier = other.labels.get("supplier")
    return other.texts != header.texts or has_band or supplier not in (None, header.labels.get("supplier"))
