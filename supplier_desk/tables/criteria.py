"""The Criteria table: what the bidders are scored on, and who is not qualified."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.exhibits import Style
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Kind, spelling
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import column_called
from supplier_desk.tables.schema import SUPPLIERS

PRICE = "price"
Points = Mapping[str, float]
"""From 0 to 1, by the criterion's column."""


class Criterion(NamedTuple):
    record: Record
    column: str
    """Of Suppliers, or PRICE."""

    @property
    def is_price(self) -> bool:
        return self.column == PRICE

    @property
    def label(self) -> str:
        label = SUPPLIERS.column(self.column).label.replace("_", " ")
        return label[:1].upper() + label[1:]

    @property
    def weight(self) -> float:
        return max(0.0, self.record.number("weight"))

    @property
    def lower_is_better(self) -> bool:
        return self.is_price or self.record.text("better") == "lower"

    @property
    def style(self) -> Style:
        kind = Kind.MONEY if self.is_price else SUPPLIERS.column(self.column).kind
        return {Kind.RATE: Style.PERCENT, Kind.MONEY: Style.MONEY}.get(kind, Style.NUMBER)

    def figure(self, data: Dataset, supplier: str, cost: float) -> float | None:
        """`cost` is that of the supplier's bid."""
        if self.is_price:
            return cost
        if self.style is Style.MONEY:
            return data.supplier_money(supplier, self.column)
        return data.suppliers[supplier].get(self.column)

    def failure(self, figure: float | None) -> str:
        """'quality is 4, and must be at least 5', or ''. A blank is not taken as 0."""
        mark = self.record.get("must_reach")
        if mark is None or figure is None or (figure <= mark if self.lower_is_better else figure >= mark):
            return ""
        side = "at most" if self.lower_is_better else "at least"
        return f"{self.label.lower()} is {self.style.show(figure)}, and must be {side} {self.style.show(mark)}"

    def points(self, figure: float | None, everyones: Sequence[float]) -> float:
        if figure is None:
            return 0.0
        if self.lower_is_better:
            share = min(everyones) / figure if figure > 0 else 1.0
        else:
            full_marks = self.record.get("out_of") or max(everyones)
            share = figure / full_marks if full_marks > 0 else 0.0
        return max(0.0, min(1.0, share))


def column_for(data: Dataset, name: str) -> str | None:
    """The column that a criterion names, if it is one that can hold numbers."""
    if spelling(name) == PRICE:
        return PRICE
    column = column_called(data, "suppliers", name)
    return column if column and SUPPLIERS.column(column).kind in {*NUMERIC, Kind.ANY} else None


def number_columns(data: Dataset) -> list[str]:
    """Those of Suppliers that have a figure, and so could be criteria."""
    records = data.as_written("suppliers")
    return [name for name in data.project.columns("suppliers") if any(r.get(name) is not None for r in records)]


def criteria_of(data: Dataset) -> list[Criterion]:
    """Without those that name nothing, which validation reports."""
    named = ((record, column_for(data, record.text("criterion"))) for record in data.records("criteria"))
    return list({column: Criterion(record, column) for record, column in named if column}.values())


def why_not_qualified(data: Dataset, criteria: Sequence[Criterion], supplier: str, cost: float) -> str:
    failures = [text for one in criteria if (text := one.failure(one.figure(data, supplier, cost)))]
    return f"Not qualified: its {'; its '.join(failures)}" if failures else ""


def points_of(data: Dataset, criteria: Sequence[Criterion], costs: Mapping[str, float]) -> dict[str, Points]:
    """For each of these bidders, among them all. `costs` are those of their bids."""
    points: dict[str, dict[str, float]] = {supplier: {} for supplier in costs}
    for criterion in criteria:
        figures = {supplier: criterion.figure(data, supplier, cost) for supplier, cost in costs.items()}
        known = [figure for figure in figures.values() if figure is not None]
        for supplier, figure in figures.items():
            points[supplier][criterion.column] = criterion.points(figure, known)
    return dict(points)


def weighted(criteria: Sequence[Criterion], points: Points) -> float:
    return fsum(criterion.weight * points[criterion.column] for criterion in criteria)


def score_of(criteria: Sequence[Criterion], points: Points) -> float | None:
    weights = fsum(criterion.weight for criterion in criteria)
    return 100 * weighted(criteria, points) / weights if weights else None


def weights_in_words(criteria: Sequence[Criterion]) -> str:
    """'price 60%, quality 25% and lead time 15%'."""
    weights = fsum(criterion.weight for criterion in criteria) or 1
    return wording.listed((f"{one.label.lower()} {wording.percent(one.weight / weights, 1)}" for one in criteria), 12)
