"""What every kind of file is read into."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from supplier_desk.importing.limits import check_size
from supplier_desk.importing.printed import Printed
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.problems import PAGE, Problem, Severity, cell_name, column_letters


class Percent(float):
    """A number that its cell shows as a percentage, so that it is a fraction whatever the heading says."""


def is_a_percentage(cell: Raw) -> bool:
    return type(cell) is Percent or bool(re.fullmatch(r"[\d.,]+ ?%", str(cell)))


class Span(NamedTuple):
    """Merged cells, by the indexes of their first and last row and column."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Grid:
    """One sheet, or one text file, before anything is made of it. Rows and columns are indexed from 0."""

    file: str
    sheet: str
    columns: list[list[Raw]]
    """All equally long, with "" for an empty cell. Whole columns are far quicker to work on than cells."""
    separator: str = ""
    """What parts the cells of a text file."""
    checksum: str = ""
    first_line: int = 1
    """The row number that the user sees for index 0."""
    remarks: list[Problem] = field(default_factory=list)
    hidden_columns: frozenset[int] = frozenset()
    siblings: Sequence["Grid"] = field(default=(), repr=False)
    """Its file's other sheets that have something on them."""
    whole: "Grid | None" = field(default=None, repr=False)
    """The sheet that it was cut from."""
    printed: Printed | None = None
    """For a table from a PDF or a Word document."""
    is_turned: bool = False
    """Whether its rows are the sheet's columns."""

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def title(self) -> str:
        """A document that is called Items or Rules is still somebody's quote."""
        return "" if self.printed else self.sheet or Path(self.file).stem

    @property
    def name(self) -> str:
        return f"{self.file}, sheet {self.sheet}" if self.sheet else self.file

    @property
    def is_empty(self) -> bool:
        return all(cell == "" for column in self.columns for cell in column)

    def texts(self, index: int) -> list[str]:
        """One row as text on one line, and blanks for a row outside the grid."""
        if not 0 <= index < self.height:
            return [""] * len(self.columns)
        return [" ".join(as_text(column[index]).split()) for column in self.columns]

    def part(self, start: int, stop: int) -> "Grid":
        columns = [column[start:stop] for column in self.columns]
        remarks = [] if start else self.remarks
        return replace(self, columns=columns, first_line=self.first_line + start, remarks=remarks, whole=self)

    def side(self, start: int, stop: int) -> "Grid":
        """With only these columns filled, which keep their letters."""
        blank: list[Raw] = [""] * self.height
        return replace(self, columns=[blank] * start + self.columns[start:stop], remarks=[] if start else self.remarks)

    def turned(self) -> "Grid":
        above: list[list[Raw]] = [[""] * len(self.columns)] * (self.first_line - 1)
        columns = [*above, *transposed(self.columns)]
        return replace(self, columns=columns, first_line=1, hidden_columns=frozenset(), is_turned=True)

    def row_name(self, index: int) -> str:
        line = index + self.first_line
        return column_letters(line - 1) if self.is_turned else str(line)

    def column_name(self, position: int) -> str:
        return str(position + 1) if self.is_turned else column_letters(position)

    def filled(self, index: int) -> list[Raw]:
        return [column[index] for column in self.columns if column[index] != ""]

    def problem(self, severity: Severity, message: str, index: int | None = None, position: int = 0) -> Problem:
        if self.printed and index is not None:
            return self.problem_on_page(severity, message, self.printed.page_of(index))
        cell = None if index is None else cell_name(position, max(index, 0) + self.first_line, self.is_turned)
        return Problem(severity, message, None, self.file, self.sheet or None, cell)

    def problem_on_page(self, severity: Severity, message: str, page: int) -> Problem:
        return Problem(severity, message, None, self.file, None, f"{PAGE} {page}")

    def put(self, index: int, position: int, value: Raw) -> None:
        if index >= self.height or position >= len(self.columns):
            height, width = max(index + 1, self.height), max(position + 1, len(self.columns))
            check_size(height, width)
            self.columns += [[] for _ in range(width - len(self.columns))]
            for column in self.columns:
                column += [""] * (height - len(column))
        self.columns[position][index] = value

    def get(self, index: int, position: int) -> Raw:
        return self.columns[position][index] if position < len(self.columns) and index < self.height else ""

    def fill_merged_down(self, spans: Iterable[Span]) -> None:
        """A cell merged over several rows holds for each of them."""
        for top, left, bottom, _ in spans:
            if (value := self.get(top, left)) != "":
                stop = min(bottom + 1, self.height)
                self.columns[left][top:stop] = [value] * (stop - top)


def texts_in(cells: Iterable[Raw]) -> set[str]:
    """The distinct ones. Figures are mostly all different, and slow to put into a set."""
    return {cell for cell in cells if type(cell) is str}


def are_distinct(*columns: Iterable[object]) -> bool:
    """Whether no two rows agree in all these columns. Once in a great while, it says no for yes."""
    hashes = list(map(hash, zip(*columns, strict=True)))
    return len(set(hashes)) == len(hashes)


def transposed(rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    widths = set(map(len, rows))
    check_size(len(rows), max(widths, default=0))
    if len(widths) == 1:
        width, cells = widths.pop(), list(chain.from_iterable(rows))
        return [cells[position::width] for position in range(width)]
    return list(map(list, zip_longest(*rows, fillvalue="")))
