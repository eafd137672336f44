"""What every kind of file is read into."""

from dataclasses import dataclass, field

from supplier_desk.tables.cells import Raw
from supplier_desk.tables.problems import Problem, Severity, column_letters


@dataclass
class Grid:
    """One sheet, or one text file, before anything is made of it."""

    file: str
    sheet: str
    rows: dict[int, dict[int, Raw]]
    """The filled cells by row number, from 1, and column position, from 0."""
    separator: str = ""
    """What parts the cells of a text file."""
    remarks: list[Problem] = field(default_factory=list)

    def remark(self, severity: Severity, message: str, line: int | None = None, position: int = 0) -> None:
        cell = None if line is None else f"{column_letters(position)}{line}"
        self.remarks.append(Problem(severity, message, None, self.file, self.sheet or None, cell))
