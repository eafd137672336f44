"""What a sheet says beyond its values: error cells, number formats, merged cells and hidden rows."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from supplier_desk import wording
from supplier_desk.importing.grid import Grid, Percent, Span
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.currencies import currency_in_format
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity

ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
"""The built-in currency formats show the reader's own currency, and so say nothing about the file's."""


@dataclass
class Marks:
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    formats: dict[str, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    """The cells that have each number format that matters."""
    spans: list[Span] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)

    def apply(self, grid: Grid) -> None:
        columns, width, height = grid.columns, len(grid.columns), grid.height
        for shown_as, cells in self.formats.items():
            if meaning := format_meaning(shown_as):
                for index, position in cells:
                    if index < height and position < width and type(value := columns[position][index]) is float:
                        columns[position][index] = meaning(value)
        for (index, position), fault in self.faults.items():
            grid.put(index, position, fault)
        grid.fill_merged_down(self.spans)
        grid.hidden_columns = frozenset(self.hidden_columns)
        if hidden := [index for index in self.hidden_rows if any(grid.get(index, at) != "" for at in range(width))]:
            lines = wording.listed(str(index + 1) for index in hidden)
            message = f"Hidden rows were read like the others: {lines}. Delete those that should not count."
            grid.remarks.append(grid.problem(Severity.NOTICE, message, hidden[0]))


@cache
def format_meaning(shown_as: str) -> Callable[[float], Raw] | None:
    """What a number format adds to a number, if anything."""
    if re.fullmatch("00+", shown_as):
        return lambda value: str(int(value)).zfill(len(shown_as)) if value.is_integer() else value
    if "%" in re.sub(r'"[^"]*"|\\.', "", shown_as):
        return Percent
    if "%" in shown_as:  # the sign is only printed after the number
        return lambda value: Percent(round(value / 100, 14))
    if currency := currency_in_format(shown_as):
        return lambda value: Money(value, currency)
    return None
