"""What every model answers with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.exhibits import Exhibit, Figure, Style
from supplier_desk.tables.costs import LINE_COSTS, Cost
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tables.units import read_unit
from supplier_desk.tolerances import ROUNDING


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    NO_PLAN = "no_plan"
    BAD_INPUT = "bad_input"


class AsQuoted(NamedTuple):
    """How the supplier knows an order line."""

    number: str = ""
    description: str = ""
    unit: str = ""
    size: float = 1.0
    """How many of the item's units one of its own holds."""

    @classmethod
    def of(cls, data: Dataset, offer: Record) -> "AsQuoted":
        unit, size = offer.text("unit"), data.pricing(offer).size
        if "unit_size" in offer.cells and read_unit(unit).holds != size:
            unit = f"{unit or 'pack'} of {wording.number(size)}"
        return cls(offer.text("supplier_item"), offer.text("supplier_description"), unit, size)


@dataclass(frozen=True)
class Line:
    """One order line. Money is home money."""

    item: str
    supplier: str
    material: str | None
    period: str | None
    quantity: float
    goods: float
    charges: Mapping[Cost, float] = field(default_factory=dict)
    """What it costs beside its goods."""
    details: Mapping[str, float | str | None] = field(default_factory=dict)
    """What only this line's model knows, under the names in `Model.line_fields`."""
    paid_quantity: float | None = None
    """Where only part of the order arrives and is paid for."""
    as_quoted: AsQuoted = field(default_factory=AsQuoted)

    def figure(self, name: str) -> float:
        """One of its details."""
        return float(self.details[name] or 0.0)

    @property
    def suppliers_quantity(self) -> float:
        return round(self.quantity / self.as_quoted.size, 9)

    @property
    def key(self) -> OfferKey:
        return OfferKey(self.item.casefold(), self.supplier.casefold(), (self.material or "").casefold())

    @property
    def unit_price(self) -> float:
        paid = self.quantity if self.paid_quantity is None else self.paid_quantity
        return self.goods / paid if paid else 0.0

    @property
    def spend(self) -> float:
        return self.goods + sum(amount for cost, amount in self.charges.items() if cost.is_spend)

    @property
    def cost(self) -> float:
        return self.goods + sum(self.charges.values())


def line_costs(lines: Sequence[Line]) -> dict[str, float]:
    """The sum of each cost that order lines can have beside their goods."""
    return {cost.name: fsum(line.charges.get(cost, 0.0) for line in lines) for cost in LINE_COSTS}


class Remainder(NamedTuple):
    """A quantity that is short, or left over."""

    item: str
    period: str | None
    quantity: float
    reason: str


@dataclass(frozen=True)
class LimitCheck:
    """How a plan stands against one of the user's limits."""

    subject: str
    place: Place
    style: Style
    achieved: float | None
    """None for an average or share of nothing."""
    least: float | None = None
    most: float | None = None
    miss: float = 0.0
    """By how much it is missed, before any division."""
    price: float | None = None
    """The price of each unit of the miss. None if no miss is allowed."""
    item: str | None = None
    period: str | None = None
    chance: float | None = None
    """The chance of meeting a target, where rates are uncertain."""

    @property
    def binds(self) -> bool:
        """At the limit, give or take the half per cent that whole units and packs can leave."""
        limits = [limit for limit in (self.least, self.most) if limit is not None]
        return self.achieved is not None and any(abs(self.achieved - at) <= 0.005 * abs(at) + ROUNDING for at in limits)


class Breakdown(NamedTuple):
    """Figures that a sweep draws as one curve each."""

    title: str
    unit: str
    style: Style
    values: Mapping[str, float]
    by_supplier: bool = False


@dataclass(frozen=True)
class Plan:
    lines: Sequence[Line]
    costs: Mapping[str, float]
    objective: float
    covered: Mapping[str, float]
    """How much of each item's need the lines meet."""
    supplier_costs: Mapping[str, float] = field(default_factory=dict)
    """What belongs to a supplier but to none of its lines: fixed and order costs, less discounts."""
    uncovered: Sequence[Remainder] = ()
    surplus: Sequence[Remainder] = ()
    limit_checks: Sequence[LimitCheck] = ()
    exhibits: Sequence[Exhibit] = ()
    remarks: Sequence[str] = ()
    """Sentences for the headline."""
    figures: Sequence[Figure] = ()
    """Headline figures that come before the total cost."""
    breakdowns: Sequence[Breakdown] = ()
    steering: float = 0.0
    """What price adjustments and payment terms add to the objective. It is not paid."""

    @property
    def total_cost(self) -> float:
        return fsum(self.costs.values())


class Cause(NamedTuple):
    """One of the limits that together leave no plan."""

    message: str
    place: Place


@dataclass(frozen=True)
class Conflict:
    """A limit that cannot be met, and the value at which it can."""

    message: str
    place: Place
    limit: float
    needed: float
    fix: str
    changes: Mapping[Place, Cell | None]
    """The cells that the fix sets."""
    item: str | None = None
    period: str | None = None
    causes: Sequence[Cause] = ()
    supply_is_short: bool = False
    name: str = ""
    """Of a setting."""

    @property
    def rule(self) -> str:
        """The column that holds the limit, or for a row of Rules its number from 1."""
        return (
            f"rule {(self.place.row or 0) + 1}" if self.place.table == "rules" else self.name or self.place.column or ""
        )


def mended(project: Project, conflicts: Sequence[Conflict]) -> Project:
    """The project with every fix applied. Where several change one cell, the largest change holds."""
    for conflict in sorted(conflicts, key=lambda conflict: abs(conflict.needed - conflict.limit)):
        for place, value in conflict.changes.items():
            project = project.with_cell(place, value)
    return project


@dataclass(frozen=True)
class Solution:
    status: Status
    plan: Plan | None = None
    bound: float | None = None
    conflicts: Sequence[Conflict] = ()
    problems: Sequence[Problem] = ()
