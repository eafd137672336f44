"""Small things that the steps of putting an import together share."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import Problem, Severity, cell_in
from supplier_desk.tables.project import Row


@dataclass
class Findings:
    """What there is to say about how the sheets fit together."""

    problems: list[Problem] = field(default_factory=list)
    unsettled: list[Problem] = field(default_factory=list)
    """Like a question, each keeps the plan provisional."""


def problem_at(severity: Severity, message: str, row: Row, column: str) -> Problem:
    assert row.source
    cell = cell_in(row.source, column, row.line)
    return Problem(severity, message, None, row.source.file, row.source.sheet or None, cell)


def key_of(row: Row, columns: Iterable[str]) -> tuple[str, ...]:
    cells = row.cells
    return tuple([(period_key if name == "period" else str.casefold)(str(cells.get(name, ""))) for name in columns])
