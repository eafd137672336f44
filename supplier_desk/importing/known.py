"""What is known beyond one sheet: the buyer's items, and whether anybody has quoted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from supplier_desk.tables.project import Project, Row


class Need(NamedTuple):
    description: str = ""
    quantity: float | None = None
    unit: str = ""


@dataclass(frozen=True)
class Known:
    items: Mapping[str, Need] = field(default_factory=dict)
    """By their names in lower case."""
    has_list: bool = False
    """Whether a list of the buyer's own gives the demand, and not only the quantities beside offers."""
    has_offers: bool = False
    are_breaks_the_offers: bool = False
    """Where there are no others, the lowest step of each is its offer."""

    def names_among(self, texts: Iterable[str]) -> int:
        return len(self.items.keys() & set(map(str.casefold, texts)))


def stood_beside_offers(project: Project, rows: Iterable[Row]) -> list[bool]:
    """For each row of another table, whether it was read from a sheet of offers and has not been typed in since."""
    sources = {id(row.source): row.source for row in project["offers"].rows}.values()
    sheets = {(source.file, source.sheet, source.heading_line) for source in sources if source}
    return [
        row.source is not None
        and not row.typed
        and (row.source.file, row.source.sheet, row.source.heading_line) in sheets
        for row in rows
    ]


def known_from(project: Project) -> Known:
    demand = project["demand"].rows
    described = {str(row.cells.get("item", "")).casefold(): row.cells for row in project["items"].rows}
    items = {}
    for row in demand:
        key, quantity = str(row.cells.get("item", "")).casefold(), row.cells.get("quantity")
        description, unit = (str(described.get(key, {}).get(name, "")) for name in ("description", "unit"))
        items[key] = Need(description, quantity if isinstance(quantity, float) else None, unit)
    items.pop("", None)
    return Known(items, not all(stood_beside_offers(project, demand)), bool(project["offers"].rows))
