"""Several suppliers' quotes that were bound into one file."""

from collections.abc import Sequence
from itertools import pairwise

from supplier_desk.importing.documents.letterhead import Letterhead
from supplier_desk.importing.documents.page import Line, Page
from supplier_desk.importing.documents.tables import Table
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.languages import folded

_LEAST_LINES_OF_A_HEAD = 2


def pages_by_sender(pages: Sequence[Page], tables: Sequence[Table], text: Sequence[Line]) -> list[Sequence[Page]]:
    """A quote starts after another's total, on a page with a table and a letterhead whose name is new."""
    parts = [part for table in tables for part in table.parts]
    if any(part.bands or part.columns.of_kind("supplier") for part in parts):
        return [pages]
    tops: dict[int, Line] = {}
    for line in sorted((part.lines[0] for part in parts), key=lambda line: line.place):
        tops.setdefault(line.page, line)
    starts = [pages[0].number]
    for before, number in pairwise(tops):
        earlier = [line for line in text if starts[-1] <= line.page < number]
        has_ended = any(is_a_total(one.text) for line in earlier if line.page >= before for one in line.phrases)
        if has_ended and _has_a_new_sender([line for line in text if line.page == number], tops[number], earlier):
            starts.append(number)
    ends = pairwise([*starts, pages[-1].number + 1])
    return [[page for page in pages if start <= page.number < end] for start, end in ends]


def _has_a_new_sender(lines: Sequence[Line], top: Line, earlier: Sequence[Line]) -> bool:
    if sum(line.place < top.place for line in lines) < _LEAST_LINES_OF_A_HEAD:
        return False
    name, doubt = Letterhead(lines, top.place).sender()
    return bool(name) and not doubt and not any(folded(name) in folded(line.text) for line in earlier)
