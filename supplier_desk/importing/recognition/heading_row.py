"""Finding the row that holds a sheet's headings."""

import re
from collections.abc import Iterator

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.known import Known
from supplier_desk.importing.meanings.headings import break_start, is_known, period_in, read_heading
from supplier_desk.importing.recognition.cell_figures import figure, is_number
from supplier_desk.importing.recognition.header import KEYS, Header, joined_heading, unspaced
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.tables.schema import table_called

ROWS_ABOVE_HEADINGS = 100
_MOST_CANDIDATES, _LONGEST_HEADING = 3, 80


def find_header(grid: Grid) -> Header | None:
    return next(likely_headers(grid), None)


def likely_headers(grid: Grid, known: Known | None = None) -> Iterator[Header]:
    """The rows with the most headings, the best first. Of two rows that hold them together, the second."""
    if (row := row_of_our_headings(grid)) is not None:
        yield Header(grid, row, known or Known())
        return
    scores: dict[int, float] = {}
    for index in range(min(grid.height, ROWS_ABOVE_HEADINGS)):
        scores[index] = _score(grid, index)
        best = max(scores, key=scores.__getitem__)
        if scores[best] >= 4 and index > best + 25:
            break
    ranked = sorted((index for index in scores if scores[index]), key=lambda index: -scores[index])
    rows = (_last_heading_row(grid, index) for index in ranked[:_MOST_CANDIDATES])
    for row in dict.fromkeys([*rows, *_names_over_figures(grid)]):
        yield Header(grid, row, known or Known())


def row_of_our_headings(grid: Grid) -> int | None:
    """In a sheet that is named for a table. In Settings and Rules, the values would read like headings too."""
    if grid.printed:
        return grid.printed.heading_row
    if not (table := table_called(grid.title)):
        return None
    if {column.name for column in table.required} <= set(grid.texts(0)):
        return 0
    rows = range(min(grid.height, 10) if table.name in ("settings", "rules") else 0)
    return next((row for row in rows if set(table.required) <= set(map(table.recognise, grid.texts(row)))), None)


def _names_over_figures(grid: Grid) -> list[int]:
    """The first row of mere names, with a figure below each of two or more."""
    for index in range(min(grid.height - 1, 20)):
        pairs = [
            (text, column[index + 1]) for text, column in zip(grid.texts(index), grid.columns, strict=True) if text
        ]
        if sum(is_number(below) for _, below in pairs) > 1 and not any(is_number(text) for text, _ in pairs):
            return [index]
    return []


def _score(grid: Grid, index: int) -> float:
    texts = [
        text
        for text in map(unspaced, grid.texts(index))
        if text and not text.endswith(":") and len(text) < _LONGEST_HEADING
    ]
    meanings = {read_heading(text).meaning for text in texts if is_known(text)}
    if not meanings or (labelled(grid.texts(index)) and len(meanings) < 2):
        return 0
    others = [text for text in texts if not is_known(text)]
    across = sum(bool(period_in(text)) or break_start(text) is not None for text in others)
    loose = {read_heading(text).meaning for text in others} - meanings - {""}
    figures = sum(is_number(text) and not period_in(text) for text in others)
    is_counting = [text for text in others if is_number(text)][:2] == ["1", "2"]
    score = len(meanings) + min(across + len(loose), 2) * 0.4 + min(len(texts), 4) * 0.1
    score += 0.5 if meanings & set(KEYS) else 0.0
    return score if is_counting or not figures else score / 2


def _last_heading_row(grid: Grid, index: int) -> int:
    """Bidders may take a row for their numbers and one for their names, above their "Unit price, Total"."""
    between, last = (list(filter(None, grid.texts(index + step))) for step in (1, 2))
    is_repeated = len(last) > 3 and 2 * len(set(last)) <= len(last) and all(map(is_known, last))
    if is_repeated and between and not any(map(is_known, between)) and not any(map(is_number, between)):
        return index + 2
    return index + _continues_headings(grid, index)


def _is_like_the_next_row(grid: Grid, index: int) -> bool:
    """ "55k" could head a price step, but not over "40k"."""
    rows = ([re.sub(r"\d+", "0", text) for text in grid.texts(at)] for at in (index, index + 1))
    pairs = [(one, other) for one, other in zip(*rows, strict=True) if one.startswith("0")]
    return bool(pairs) and all(one == other != "0" for one, other in pairs)


def _continues_headings(grid: Grid, index: int) -> bool:
    pairs = [(above, below) for above, below in zip(grid.texts(index), grid.texts(index + 1), strict=True)]
    keys = [
        (above, below) for above, below in pairs if read_heading(above).meaning in ("item", "material", "description")
    ]
    keys = keys or [pair for pair in pairs if read_heading(pair[0]).meaning in KEYS]
    if any(below not in ("", above) and not is_known(joined_heading(above, below)) for above, below in keys):
        return False
    new = [(above, below) for above, below in pairs if below not in ("", above)]
    if any(read_heading(below).is_only_a_unit for _, below in new) and not any(is_number(below) for _, below in new):
        return True
    if not new or labelled(grid.texts(index + 1)):
        return False
    if any(figure(below) is not None and not period_in(below) and break_start(below) is None for _, below in new):
        return False
    if _is_like_the_next_row(grid, index + 1):
        return False
    if len(new) == 1 and sum(bool(above) for above, _ in pairs) > 2 and not is_known(" ".join(new[0])):
        return False  # the title of the first section
    known = sum(
        is_known(joined_heading(*pair)) or bool(period_in(pair[1])) or break_start(pair[1]) is not None for pair in new
    )
    bands = [read_heading(above) for above, _ in new]
    is_under_price = any(band.meaning in ("price", "value") or "discount" in band.concepts for band in bands)
    is_repeated = len(new) > 3 and 2 * len({below for _, below in new}) <= len(new) and bool(keys)
    return is_repeated or 2 * known >= len(new) or (is_under_price and len(new) > 1)
