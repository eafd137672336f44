"""What the schema is made of: columns and tables."""

import re
from dataclasses import dataclass
from enum import Enum
from functools import cache, cached_property

Cell = str | float | bool
"""A filled cell. Text in a column of numbers is kept as typed, and is a problem until it is mended."""


class Kind(Enum):
    NAME = "name"
    TEXT = "text"
    PERIOD = "period"
    NUMBER = "number"
    COUNT = "whole number"
    MONEY = "money"
    RATE = "percentage"
    FLAG = "yes or no"
    CHOICE = "choice"
    DATE = "date"
    ANY = "number or text"


NUMERIC = frozenset({Kind.NUMBER, Kind.COUNT, Kind.MONEY, Kind.RATE})


@dataclass(frozen=True)
class Column:
    """A column of a table, or a setting."""

    name: str
    label: str
    kind: Kind
    help: str
    unit: str = ""
    required: bool = False
    default: Cell | None = None
    least: float | None = 0
    most: float | None = None
    above_least: bool = False
    below_most: bool = False
    choices: tuple[str, ...] = ()
    names: str = ""
    """What a pick-list for this column offers: item, supplier, period, material or currency."""
    aliases: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@cache
def own_column(name: str) -> Column:
    return Column(name, name, Kind.ANY, "A column of your own. It is kept with the project.", least=None)


def spelling(text: str) -> str:
    """What is left of a heading once case, spaces and punctuation no longer matter."""
    return re.sub(r"[^\w%]+|_", "", text.casefold())


def by_spelling(columns: tuple[Column, ...]) -> dict[str, Column]:
    return {
        spelling(text): column
        for column in columns
        for text in (*column.aliases, column.heading, column.label, column.name)
    }


@dataclass(frozen=True)
class TableSchema:
    name: str
    label: str
    help: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """No two rows may agree in all of these columns."""
    aliases: tuple[str, ...] = ()

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def required(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if column.required)

    @cached_property
    def _spellings(self) -> dict[str, Column]:
        return by_spelling(self.columns)

    @property
    def has_own_currency(self) -> bool:
        """Whether each row says in what money its amounts are."""
        return "currency" in self.by_name

    def column(self, name: str) -> Column:
        return self.by_name.get(name) or own_column(name)

    def recognise(self, heading: str) -> Column | None:
        return self._spellings.get(spelling(heading))
