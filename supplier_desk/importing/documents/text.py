"""The text around a table, as rows of a grid."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from supplier_desk.importing.documents.columns import Columns
from supplier_desk.importing.documents.page import Line, Word, amount_in, spot_of
from supplier_desk.importing.meanings.terms import is_term_label
from supplier_desk.importing.printed import Spot
from supplier_desk.languages import finder, unaccented

_LONGEST_LABEL = 30


class Row(NamedTuple):
    cells: Sequence[str]
    spot: Spot
    is_text: bool = False
    """As against a line of the table."""


def rows_of_text(lines: Sequence[Line], columns: Columns | None) -> Iterator[Row]:
    """Below the headings, a figure stays in its column, so that a total is known to be its bidder's."""
    for line, below in zip(lines, [*lines[1:], None], strict=False):
        texts = [_with_value_below(phrase, line, below) for phrase in line.phrases]
        if not columns:
            yield Row(texts, spot_of([line]), True)
            continue
        cells = [""] * len(columns.headings)
        places = [
            bisect(columns.edges, one.centre if amount_in(one.text) is not None else one.left) for one in line.phrases
        ]
        # A label keeps a cell of its own, to the left of its figure.
        for at in reversed(range(len(places) - 1)):
            places[at] = max(0, min(places[at], places[at + 1] - 1))
        for text, place in zip(texts, places, strict=True):
            cells[place] = f"{cells[place]} {text}".strip()
        yield Row(cells, spot_of([line]), True)


def _with_value_below(label: Word, line: Line, below: Line | None) -> str:
    """Forms print "Valid until" over its date."""
    is_bare = len(label.text) < _LONGEST_LABEL and not re.search(r"\d|: *\S", label.text)
    if not (below and is_bare and below.page == line.page and below.middle - line.middle < 3 * line.height):
        return label.text
    is_label = is_term_label(label.text) or finder("terms", "date", "valid").search(unaccented(label.text))
    following = next((one.text for one in line.phrases if one.left > label.right), "")
    values = [one.text for one in below.phrases if one.overlap(label) > 0 and ":" not in one.text]
    is_a_value = len(values) == 1 and re.match(r"\W*(\w+ )?\d", values[0]) and len(values[0]) < _LONGEST_LABEL
    return (
        f"{label.text.rstrip(': ')}: {values[0]}"
        if is_label and is_a_value and not re.search(r"\d", following)
        else label.text
    )
