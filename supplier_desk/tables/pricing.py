"""The comparable price. A quote is kept as the supplier wrote it, and this is the one place that derives from it."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil, inf
from typing import NamedTuple

from supplier_desk.tables.costs import LINE_COSTS, Basis, Cost
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.records import Record
from supplier_desk.tables.units import Conversion
from supplier_desk.tolerances import ROUNDING

AT_A_BREAK = 1e-7
"""A quantity that was converted from another unit may miss its break by this much."""
_DAYS_IN_A_YEAR = 365
_COST_COLUMNS = frozenset(cost.column for cost in LINE_COSTS)


class Pricing(NamedTuple):
    """An offer in the item's unit and in home money, after its discount and without tax."""

    price: float
    breaks: Sequence[tuple[float, float]]
    """(from quantity, price), in rising order."""
    is_incremental: bool
    costs: Mapping[Cost, float]
    """The amount or rate of each cost that the offer has beside its goods."""
    steering: float
    """The share by which its goods count dearer when choosing. That is never paid."""
    min_order: float
    capacity: float
    pack: float
    """Orders are multiples of this; 0 if the offer does not say."""
    size: float
    """How many of the item's units one of the offer's holds."""
    rate: float
    """Home money for one unit of the offer's."""

    def goods(self, quantity: float) -> float:
        if not self.breaks:
            return self.price * quantity
        steps = [(0.0, self.price), *(step for step in self.breaks if step[0] <= quantity + AT_A_BREAK)]
        if not self.is_incremental:
            return steps[-1][1] * quantity
        ends = [start for start, _ in steps[1:]] + [quantity]
        return sum(price * (end - start) for (start, price), end in zip(steps, ends, strict=True))

    def charges(self, quantity: float, goods: float, among: Iterable[Cost] = LINE_COSTS) -> dict[Cost, float]:
        """What one order costs beside its goods."""
        if not self.costs:
            return {}
        measures = {Basis.UNIT: quantity, Basis.GOODS: goods, Basis.ORDER: 1.0}
        return {cost: self.costs[cost] * measures[cost.basis] for cost in among if cost in self.costs}

    def cost(self, quantity: float) -> float:
        goods = self.goods(quantity)
        return goods + sum(self.charges(quantity, goods).values())

    def total(self, basis: Basis) -> float:
        """The sum of its amounts or rates on this basis."""
        return sum(amount for cost, amount in self.costs.items() if cost.basis is basis) if self.costs else 0.0

    @property
    def with_duty(self) -> float:
        """The price of one unit, with all that is charged as a share of it."""
        return self.price * (1 + self.total(Basis.GOODS))

    @property
    def landed(self) -> float:
        """The price of one unit before any break, with all that goes with each unit."""
        return self.with_duty + self.total(Basis.UNIT)

    def orders_for(self, need: float, whole_units: bool) -> list[float]:
        """The smallest order that covers a need, and those that reach a further break."""
        step, least = self.pack or float(whole_units), max(need, self.min_order)
        sizes = [least, *(start for start, _ in self.breaks if start > least)]
        return [ceil(size / step - ROUNDING) * step if step else size for size in sizes]


def derive_pricing(
    offer: Record,
    defaults: Mapping[str, Cell],
    breaks: Sequence[tuple[float, float]],
    unit: Conversion,
    rate: float,
    cost_of_capital: float,
) -> Pricing:
    """`defaults` are the supplier's. A cell that validation rejects counts as blank, so that this never fails."""
    cells = {**defaults, **offer.cells} if defaults else offer.cells
    figures = {name: value for name, value in cells.items() if type(value) is float}
    if len(figures) == 1 and not breaks and unit.size == 1 and not unit.is_whole and "price" in figures:
        return Pricing(figures["price"] * rate, (), False, {}, 0.0, 0.0, inf, 0.0, 1.0, rate)
    figure, size = figures.get, unit.size
    kept = (1 - figure("discount", 0.0)) / (1 + max(0.0, figure("tax_included", 0.0)))
    net = kept * rate / ((figure("price_per") or 1.0) * size)
    costs = {}
    if not _COST_COLUMNS.isdisjoint(figures):
        in_home_terms = {Basis.UNIT: rate / size, Basis.GOODS: 1.0, Basis.ORDER: rate}
        costs = {cost: figures[cost.column] * in_home_terms[cost.basis] for cost in LINE_COSTS if figure(cost.column)}
    return Pricing(
        figure("price", 0.0) * net,
        [(_converted(start, size), price * net) for start, price in breaks] if breaks else (),
        cells.get("break_type") == "incremental",
        costs,
        figure("price_adjustment", 0.0) - cost_of_capital * figure("payment_days", 0.0) / _DAYS_IN_A_YEAR,
        _converted(figure("min_order", 0.0), size),
        _converted(figure("capacity", inf), size),
        _converted(figure("pack_size", float(unit.is_whole)), size),
        size,
        rate,
    )


def _converted(quantity: float, size: float) -> float:
    """Rounded, so that 0.3 t is 300 kg and not a hair more."""
    return quantity if size == 1 else float(f"{quantity * size:.12g}")
