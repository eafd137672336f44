"""Findings about the user's data, each with its place and what to do."""

from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from supplier_desk.tables.project import Place, Project, Source
from supplier_desk.tables.schema import TABLES

PAGE = "page"
"""A document has "page 2" where a sheet has a cell."""


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTICE = "notice"


@dataclass(frozen=True)
class Problem:
    severity: Severity
    message: str
    place: Place | None = None
    file: str | None = None
    sheet: str | None = None
    cell: str | None = None
    others: tuple["Problem", ...] = ()
    """Like warnings, which this one stands for too."""

    @property
    def table(self) -> str | None:
        return self.place.table if self.place else None

    @property
    def where(self) -> str:
        """'Quotes.xlsx, sheet Offers, cell C3', or the place in the project for a row that was typed in."""
        if self.file:
            parts = (self.file, self.sheet and f"sheet {self.sheet}", self.cell and self._cell_or_page)
            return ", ".join(part for part in parts if part)
        return place_name(self.place) if self.place else ""

    @property
    def _cell_or_page(self) -> str:
        return self.cell if self.cell and self.cell.startswith(PAGE) else f"cell {self.cell}"

    def to_json(self) -> dict[str, Any]:
        row, column = (self.place.row, self.place.column) if self.place else (None, None)
        return {
            "severity": self.severity.value,
            "message": self.message,
            "file": self.file,
            "sheet": self.sheet,
            "table": self.table,
            "cell": self.cell,
            "row": None if row is None else row + 1,
            "column": column,
            **({"others": [other.to_json() for other in self.others]} if self.others else {}),
        }

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class BadInput(Exception):
    """The input cannot be used. `problems` says where and why."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def error(message: str, place: Place | None = None) -> Problem:
    return Problem(Severity.ERROR, message, place)


def warning(message: str, place: Place | None = None) -> Problem:
    return Problem(Severity.WARNING, message, place)


def notice(message: str, place: Place | None = None) -> Problem:
    return Problem(Severity.NOTICE, message, place)


def errors(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is Severity.ERROR]


def place_name(place: Place) -> str:
    table = TABLES[place.table]
    row = None if place.row is None else f"row {place.row + 1}"
    return ", ".join(part for part in (table.label, row, place.column and table.column(place.column).label) if part)


def column_letters(position: int) -> str:
    higher, last = divmod(position, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    """1 for A."""
    return 26 * column_number(letters[:-1]) + ord(letters[-1]) - ord("A") + 1 if letters else 0


def cell_name(position: int, line: int, is_turned: bool) -> str:
    return f"{column_letters(line - 1)}{position + 1}" if is_turned else f"{column_letters(position)}{line}"


def cell_in(source: Source, column: str, line: int) -> str:
    if source.page_starts:
        return f"{PAGE} {max(1, bisect(source.page_starts, line))}"
    return cell_name(source.positions.get(column, 0), line, source.is_turned)


def located(problems: Iterable[Problem], project: Project) -> list[Problem]:
    """The problems, worst first, with the file, sheet and cell that each one's row came from."""
    found = []
    for problem in problems:
        place = problem.place
        if place and place.row is not None and not problem.file:
            row = project[place.table].rows[place.row]
            if row.source and not row.is_typed(place.column):
                cell = cell_in(row.source, place.column or "", row.line)
                problem = replace(problem, file=row.source.file, sheet=row.source.sheet or None, cell=cell)
        elif place and place.column and not problem.file:
            sources = (row.source for row in project[place.table].rows if row.source)
            if source := next((source for source in sources if place.column in source.positions), None):
                cell = cell_in(source, place.column, source.heading_line)
                problem = replace(problem, file=source.file, sheet=source.sheet or None, cell=cell)
        found.append(problem)
    return sorted(found, key=lambda problem: list(Severity).index(problem.severity))
