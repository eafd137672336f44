"""Earlier rounds of a supplier's quote. They are kept in the project, to show what negotiation gained."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project, Row

QUOTE_TABLES = ("offers", "price_breaks", "discounts", "suppliers")
SUPPLIER_TERMS = frozenset(
    {"currency", "order_cost", "free_freight_from", "min_order_value", "discount", "tax_included", "duty_rate",
     "payment_days", "lead_time"}
)  # fmt: skip
"""The columns of Suppliers that come with a quote. The others are the buyer's knowledge, whatever the round."""


class Round(NamedTuple):
    """A supplier's quote as it stood before a revision. Saved in projects, so fields are never renamed."""

    supplier: str
    file: str
    tables: Mapping[str, Sequence[Mapping[str, Cell]]]


def rounds_of(project: Project) -> list[Round]:
    """The earliest first."""
    return [Round(**entry) for entry in project.notebook.get("rounds", ())]


def check_rounds(project: Project) -> None:
    """Raises as a damaged file's other parts do."""
    for earlier in rounds_of(project):
        cells = (cell for name in QUOTE_TABLES for row in earlier.tables[name] for cell in row.values())
        if not isinstance(earlier.supplier, str) or not all(isinstance(cell, str | float | int) for cell in cells):
            raise ValueError("a damaged round")


def is_of(row: Row, supplier: str) -> bool:
    return str(row.cells.get("supplier", "")).casefold() == supplier.casefold()


def round_in(project: Project, supplier: str) -> Round:
    """The supplier's quote as it stands."""
    rows = {name: [row for row in project[name].rows if is_of(row, supplier)] for name in QUOTE_TABLES}
    file = next((row.source.file for row in rows["offers"] if row.source), "")
    return Round(supplier, file, {name: [dict(row.cells) for row in own] for name, own in rows.items()})


def with_round_kept(project: Project, earlier: Round) -> Project:
    return project.with_notes(rounds=[*project.notebook.get("rounds", ()), earlier._asdict()])


def before_revision(project: Project, number: int) -> Project:
    """With every quote as it stood before this revision, from 0. An earlier quote holds whatever its date."""
    earliest = {earlier.supplier.casefold(): earlier for earlier in reversed(rounds_of(project)[number:])}
    for name in QUOTE_TABLES:
        kept = [row for row in project[name].rows if str(row.cells.get("supplier", "")).casefold() not in earliest]
        for earlier in earliest.values():
            present = [row for row in project[name].rows if is_of(row, earlier.supplier)]
            kept += _supplier_row(earlier, present) if name == "suppliers" else map(_undated, earlier.tables[name])
        project = project.with_table(name, replace(project[name], rows=tuple(kept)))
    return project.with_notes(rounds=None)


def _undated(cells: Mapping[str, Cell]) -> Row:
    return Row({name: cell for name, cell in cells.items() if name != "valid_until"})


def _supplier_row(earlier: Round, present: Collection[Row]) -> list[Row]:
    known = {n: cell for row in present for n, cell in row.cells.items() if n not in (*SUPPLIER_TERMS, "valid_until")}
    terms = {n: cell for cells in earlier.tables["suppliers"] for n, cell in cells.items() if n in SUPPLIER_TERMS}
    return [Row({"supplier": earlier.supplier, **known, **terms})]
