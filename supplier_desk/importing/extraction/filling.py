"""What a list's blank cells take from the rows above."""

from collections.abc import Iterable
from itertools import pairwise

from supplier_desk.importing.grid import Grid, texts_in
from supplier_desk.importing.layout import Layout
from supplier_desk.languages import spellings, words
from supplier_desk.tables.cells import Raw

_WITHIN = {
    "item": ("supplier", "period", "from_quantity", "material"),
    "supplier": ("item", "from_quantity", "from_spend", "contract", "order", "order_date", "delivery_date"),
}
"""A name that is written once holds for the rows below it that have one of these."""
_DESCRIPTIONS = ("items.description", "supplier_description")
_LONGEST_DITTO = 9
_OF_THE_ORDER = ("order", "order_date", "due_date", "delivery_date", "status", "currency")


def without_dittos(cells: list[Raw]) -> list[Raw]:
    marks = {text for text in texts_in(cells) if len(text) < _LONGEST_DITTO and _is_a_ditto(text)}
    filled = list(cells) if marks else cells
    for index in range(1, len(cells) if marks else 0):
        filled[index] = filled[index - 1] if cells[index] in marks else cells[index]
    return filled


def _is_a_ditto(text: str) -> bool:
    return text.strip("- ") in ('"', "''", "〃", "„", "”") or (
        not text.isupper() and words(text) in spellings("words", "ditto")
    )


class NamesWrittenOnce:
    def __init__(self, grid: Grid, layout: Layout, totals: set[int], headings: set[int]) -> None:
        """`totals` and `headings` are rows. No name is carried past the former, or taken from the latter."""
        self._grid, self._layout, self._totals, self._headings = grid, layout, totals, headings
        self._start = layout.heading_row + 1

    def _positions(self, names: Iterable[str]) -> list[int]:
        return [at for at in self._layout.positions(*names) if self._layout.roles[at].repeat is None]

    def fill_down(self, columns: dict[int, list[Raw]], indexes: list[int]) -> dict[int, list[int]]:
        """Replaces the columns in which a name is written once for several rows."""
        filled = {}
        for name, within in _WITHIN.items():
            if name == "item" and self._layout.table in ("history", "discounts"):
                continue  # an order line may well have no item, and a discount is then for all
            others = [self._grid.columns[at] for at in self._positions(within)]
            for position in self._positions([name]):
                cells = columns[position]
                if "" not in cells[self._start :]:
                    continue
                blanks = {i for i in indexes if cells[i] == "" and any(other[i] != "" for other in others)}
                if name == "item":
                    blanks -= self._changing(_DESCRIPTIONS, indexes)  # another item, though it has no number
                # Where names are repeated, a blank is an omission.
                written = [cells[index] for index in indexes if cells[index] != ""]
                repeats = len(set(written)) < len(written) and len(blanks) < len(written) / 2
                if repeats and name == "supplier":
                    blanks -= self._changing(["order"], indexes)
                if blanks and (not repeats or self._positions(["order"]) or self._positions(["from_quantity"])):
                    sources = self._sources(cells, blanks)
                    for at in (position, *self._carried_along(name, blanks)):
                        columns[at] = [columns[at][sources.get(i, i)] for i in range(len(cells))]
                    filled[position] = sorted(sources)
        return {position: rows for position, rows in filled.items() if rows}

    def _changing(self, names: Iterable[str], indexes: list[int]) -> set[int]:
        """The rows in which one of these columns says something else than in the row above."""
        columns = [self._grid.columns[at] for at in self._positions(names)]
        return {i for cells in columns for above, i in pairwise(indexes) if cells[i] not in ("", cells[above])}

    def _sources(self, cells: list[Raw], blanks: set[int]) -> dict[int, int]:
        sources, last = {}, None
        for index in range(self._start, len(cells)):
            if index in self._totals:
                last = None
            elif cells[index] != "" and index not in self._headings:
                last = index
            elif index in blanks and last is not None:
                sources[index] = last
        return sources

    def _carried_along(self, name: str, blanks: set[int]) -> list[int]:
        """What is written once together with the supplier, as the head of an order is."""
        names = _OF_THE_ORDER if self._layout.table == "history" else ("currency",)
        positions = self._positions(names) if name == "supplier" else []
        return [at for at in positions if all(self._grid.columns[at][index] == "" for index in blanks)]
