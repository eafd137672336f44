"""What a model tells the rest of the program about itself. Nothing here loads the solver."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.exhibits import Field
from supplier_desk.models.plan import Plan, Solution
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.costs import ON_THE_GOODS, columns_of
from supplier_desk.tables.criteria import criteria_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, notice
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import SCOPE_TABLES, active_rules, column_called
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import setting_called

COMMON_SETTINGS = ("award_date", "gap", "time_limit")
_DESCRIPTIVE = {
    "items": ("description", "category", "unit", "current_supplier", "current_price", "estimated_price"),
    "offers": ("supplier_item", "supplier_description"),
    "suppliers": ("name",),
}
_NET_PRICE = ("currency", "discount", "tax_included", "valid_until", *columns_of(ON_THE_GOODS))
_BEFORE_THE_MODELS = {
    "offers": ("price_per", "unit", "unit_size", "active", *_NET_PRICE),
    "suppliers": _NET_PRICE,
    "items": ("max_lead_time",),
    "demand": ("max_lead_time",),
}
"""What goes into the comparable price and into the choice of offers that may win, for every model alike."""
_SETTINGS_BEFORE_THE_MODELS = ("model", "accept_matches", "baseline", "award_by_score")


class Fit(NamedTuple):
    """How well a model suits the data at hand. The highest score is recommended."""

    score: float
    reason: str


class Study(NamedTuple):
    """A sweep that belongs to a model, and is offered with its plan."""

    label: str
    vary: str
    """As for `supplier-desk sweep --vary`."""


@dataclass(frozen=True)
class Model:
    name: str
    label: str
    situation: str
    """The buyer's answer to "What is this purchase about?" that leads to this model."""
    summary: str
    assumptions: str
    """For the report's audit trail."""
    reads: Mapping[str, tuple[str, ...]]
    """The tables that it uses, each with its optional columns."""
    settings: tuple[str, ...]
    fit: Callable[[Dataset], Fit]
    lacks: Callable[[Dataset], Iterable[Problem]]
    """What it has to say about the data beyond general validation, such as figures that it still needs."""
    solve: Callable[[Dataset, Monitor], Solution]
    recheck: Callable[[Dataset, Plan], tuple[Plan, Sequence[str]]]
    """A saved plan priced again from its lines, with the limits that it breaks."""
    line_fields: Mapping[str, Field] = field(default_factory=dict)
    buys_only: bool = True
    """False if its cost holds more than buying, such as keeping stock or lost sales, which no price compares with."""
    objective: str = "Total cost, with penalties"
    maximises: bool = False
    study: Study | None = None

    def columns(self, table: str) -> set[str]:
        required = (column.name for column in TABLES[table].required)
        return {*required, *self.reads.get(table, ()), *_DESCRIPTIVE.get(table, ()), *_BEFORE_THE_MODELS.get(table, ())}


def unused_data(model: Model, data: Dataset) -> Iterator[Problem]:
    """Notices for all that is filled in and has no effect under this model."""
    in_rules = _columns_in_rules(data) if "rules" in model.reads else set()
    if any("max_lead_time" in data.project[table].filled_columns() for table in ("items", "demand")):
        in_rules |= {("offers", "lead_time"), ("suppliers", "lead_time")}
    if "discounts" in model.reads:
        in_rules |= {("items", _scope_column(data, record, "item")) for record in data.records("discounts")}
    in_rules |= {("suppliers", criterion.column) for criterion in criteria_of(data)}
    for name, table in TABLES.items():
        filled = data.project[name].filled_columns() if name not in ("matches", "criteria") else frozenset()
        if filled and name not in (*model.reads, "settings"):
            yield notice(f"{model.label} does not use the {table.label} table.", Place(name))
            continue
        unused = filled - model.columns(name) - {column for table, column in in_rules if table == name}
        columns = [column for column in data.project.columns(name) if column in unused] if unused else []
        if columns:
            names = wording.listed((_both_names(name, column) for column in columns), len(columns))
            yield notice(
                f"{model.label} does not use {names}.", Place(name, None, columns[0] if len(columns) == 1 else None)
            )
    for record in data.records("settings"):
        setting = setting_called(record.text("setting"))
        if setting and setting.name not in (*_SETTINGS_BEFORE_THE_MODELS, *COMMON_SETTINGS, *model.settings):
            message = f"{model.label} does not use the setting {setting.label} ({setting.name})."
            yield notice(message, record.place("setting"))


def _both_names(table: str, name: str) -> str:
    label = TABLES[table].column(name).label
    return f'"{label}"' if label.casefold() == name.casefold() else f'"{label}" ({name})'


def _columns_in_rules(data: Dataset) -> set[tuple[str, str | None]]:
    used = set()
    for record in active_rules(data):
        for table in ("offers", "suppliers"):
            used.add((table, column_called(data, table, record.text("property"))))
        for column, table in SCOPE_TABLES.items():
            used.add((table, _scope_column(data, record, column)))
    return used


def _scope_column(data: Dataset, record: Record, column: str) -> str | None:
    return column_called(data, SCOPE_TABLES[column], record.key(column).removeprefix("each ").split("=")[0])
