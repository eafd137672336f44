"""What a document shows beyond its table's cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from supplier_desk.files import FileError


class OurReport(FileError):
    """In a folder of quotes, an earlier report is passed over, and may be written again."""


class Box(NamedTuple):
    """In points from the top left corner of the page as it is read."""

    left: float
    top: float
    right: float
    bottom: float


class Spot(NamedTuple):
    page: int
    """From 1."""
    box: Box


class Sender(NamedTuple):
    name: str = ""
    doubt: str = ""
    """Why it may be somebody else."""


@dataclass(frozen=True)
class Printed:
    heading_row: int
    spots: Sequence[Spot]
    """Where each of the grid's rows stands."""
    outside: frozenset[int]
    """The rows below the headings that are no lines of the table: totals, terms, and the heads and feet of pages."""
    bands: int = 0
    """How many rows right above the headings name bidders."""
    is_only_table: bool = True
    sum_of_other_tables: float = 0.0
    """Of their lines' amounts, which a printed total may take in too."""
    sender: Sender = field(default_factory=Sender)
    number: str = ""
    pdf: bytes = field(default=b"", repr=False)
    """To show its pages. A Word document has none to show."""
    turns: Mapping[int, int] = field(default_factory=dict)
    """By page, the quarter turns clockwise after which its text is upright."""

    def page_of(self, index: int) -> int:
        return self.spots[max(0, min(index, len(self.spots) - 1))].page
