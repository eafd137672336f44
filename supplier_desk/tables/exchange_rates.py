"""The exchange rates that a project lacks, and filling them in."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.validation.references import missing_rates


class WantedRates(NamedTuple):
    currencies: list[str]
    """Those that more suppliers quote in come first."""
    home: str
    """What Currencies counts in. Blank if that is yet to be chosen, or is not named."""
    is_home_open: bool


def wanted_rates(project: Project) -> WantedRates | None:
    data = Dataset(project)
    if not (missing := missing_rates(data)):
        return None
    quoting = {(offer.key("supplier"), data.currency(offer).upper()) for offer in data.as_written("offers")}
    counts = Counter(currency for _, currency in quoting)
    return WantedRates(sorted(missing, key=lambda code: (-counts[code], code)), data.home_currency, not data.rates)


def with_rates(project: Project, rates: Mapping[str, float]) -> Project:
    """Rates that the project has already stay as they are."""
    table = project["currencies"]
    present = {str(row.cells.get("currency", "")).upper() for row in table.rows}
    rows = [Row({"currency": code, "rate": rate}) for code, rate in rates.items() if code.upper() not in present]
    return project.with_table("currencies", replace(table, rows=(*table.rows, *rows))) if rows else project
