"""The proof: branch and bound over the order size Q, with a mixed-integer program for each range of it.

A mix costs least at one Q. For every mix whose Q lies in [a, b], ordering priced at the mean of a and b and
holding at their harmonic mean cost no more than the truth, and are linear in the shares but for one convex term.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import inf, sqrt

import numpy as np

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.blend.check import Order, check, comes_in_turn
from supplier_desk.models.blend.views import present
from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.program import WHOLE, Shares, run_to_a_plan
from supplier_desk.models.yearly.shares import Split, yearly_tender
from supplier_desk.models.yearly.solve import Found, Method
from supplier_desk.solving.builder import Builder
from supplier_desk.solving.highs import run_highs
from supplier_desk.solving.matrix import Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import NO_CHANGE, SOLVER_SLACK

_FIRST_TANGENTS = (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)
_POLISHING_ROUNDS = 40


def _phases(year: Year, quotes: Sequence[Quote], rules: Sequence[Limit]) -> Iterator[Limit]:
    """In the mixed pattern a grade must also hold while one in-turn offer fills the whole in-turn share."""
    turns = [quote for quote in quotes if comes_in_turn(year, quote.record)]
    grades = [limit for limit in rules if limit.case and limit.case.kind == "average"]
    if year.text("blend_pattern") != "mixed":
        return
    for limit in grades:
        steady = {quote: grade for quote, grade in limit.weights.items() if quote not in turns}
        for quote in turns:
            weights = steady | (dict.fromkeys(turns, limit.weights[quote]) if quote in limit.weights else {})
            yield replace(limit, weights=weights, divisor=dict.fromkeys(weights, 1.0), only_with=quote)


class _Blend:
    def __init__(self, year: Year, split: Split) -> None:
        self.split = split
        offers = [quote.record for quote in split.quotes]
        self._unit = np.array([year.pricing(o).landed * (1 + o.number("moisture")) for o in offers])
        rate = year.items[split.item].number("holding_rate")
        self._holding = rate * self._unit * [1 - offer.number("usage_ratio") for offer in offers]
        self._ordering = np.array([year.order_cost(offer) for offer in offers])
        self._in_turn = np.array([comes_in_turn(year, offer) for offer in offers], dtype=bool)
        self._money = split.demand * self._unit.min() / 1e6
        with Builder() as model:
            self.shares = shares = Shares(model, split)
            turns = np.flatnonzero(self._in_turn)
            # square ≥ share² / in-turn share, by its tangents
            in_turn, squares = model.amount(), [model.amount() for _ in turns]
            model.equal([(-1, in_turn), *((1, shares.parts[at]) for at in turns)], 0)
            for at, square in zip(turns, squares, strict=True):
                for slope in _FIRST_TANGENTS:
                    model.at_most([(2 * slope, shares.parts[at]), (-slope * slope, in_turn), (-1, square)], 0)
            model.minimise(shares.penalties)
            self.matrix = model.compile()
            shares.locate()
            self._in_turn_column, *self._square_columns = model.columns([in_turn, *squares])
        self.best: Found[Order] = Found(None, inf, 0.0)

    def sizes(self) -> tuple[float, float]:
        """The range in which every mix's best Q lies."""
        least_holding = self._holding.min() / max(1, self._in_turn.sum())
        double = 2 * self.split.demand
        return sqrt(double * self._ordering.min() / self._holding.max()), sqrt(
            double * self._ordering.sum() / least_holding
        )

    def objective(self, low: float, high: float) -> tuple[Vector, float]:
        mean, harmonic, demand = (low + high) / 2, 2 * low * high / (low + high), self.split.demand
        costs, holding = self.matrix.objectives[0][0].copy(), harmonic / 2 * self._holding / WHOLE
        costs[self.shares.part_columns] += demand * self._unit / WHOLE + holding * ~self._in_turn
        costs[self._square_columns] += holding[self._in_turn]
        costs[self.shares.used_columns] += demand * self._ordering / mean
        return costs / self._money, 0.0

    def in_money(self, value: float) -> float:
        return float(value * self._money)

    def weigh(self, values: Vector) -> float:
        """Keeps the mix if it is the best so far, and returns its best Q."""
        shares, demand = np.array(self.shares.read(values)), self.split.demand
        turns = shares * self._in_turn
        holding = self._holding @ (shares - turns) + (self._holding @ turns**2 / turns.sum() if turns.any() else 0)
        ordering = self._ordering @ (shares > 0)
        cost = demand * self._unit @ shares + sqrt(2 * demand * ordering * holding) + self.split.penalties(list(shares))
        size = sqrt(2 * demand * ordering / holding)
        if cost < self.best.cost:
            pairs = zip(self.split.quotes, shares.tolist(), strict=True)
            self.best = Found({q.offer: Order(x * demand, x * size) for q, x in pairs if x}, float(cost), 0.0)
        return size

    def add_tangents(self, values: Vector) -> bool:
        """Wherever the squares are priced too low."""
        total, cuts = values[self._in_turn_column], []
        parts = np.array(self.shares.part_columns)[self._in_turn]
        for part, square in zip(parts, self._square_columns, strict=True):
            if total > SOLVER_SLACK and values[part] ** 2 / total > values[square] + SOLVER_SLACK:
                slope = values[part] / total
                cuts.append({int(part): 2 * slope, self._in_turn_column: -slope * slope, square: -1.0})
        self.matrix = self.matrix.with_rows(cuts)
        return bool(cuts)

    def polish(self, values: Vector, deadline: Deadline) -> float:
        """The best shares for the same offers. Returns their Q."""
        size = self.weigh(values)
        for _ in range(_POLISHING_ROUNDS):
            fixed = self.matrix.with_choices(values)
            found = run_highs(fixed, self.objective(size, size), fixed.likely_whole, 0, deadline).values
            if found is None:
                break
            before, size = size, self.weigh(found)
            if not self.add_tangents(found) and abs(size / before - 1) < NO_CHANGE:
                break
        return size


def search(year: Year, split: Split, deadline: Deadline) -> Found[Order]:
    blend, gap = _Blend(year, split), max(year.number("gap"), 2e-9)
    ranges, closed = [(0.0, *blend.sizes())], inf
    while ranges and ranges[0][0] < blend.best.cost * (1 - gap):
        bound, low, high = ranges[0]
        run = run_to_a_plan(blend.matrix, blend.objective(low, high), gap / 3, deadline, bool(blend.best.orders))
        if run.bound == inf:
            return Found(None, inf, inf)
        bound = max(bound, blend.in_money(run.bound))
        heapq.heapreplace(ranges, (bound, low, high))
        if run.values is None or not deadline.left:
            if run.values is not None:
                blend.weigh(run.values)
            break
        own_size, was_too_cheap = blend.weigh(run.values), blend.add_tangents(run.values)
        if bound < blend.best.cost * (1 - gap):
            ranges.remove((bound, low, high))
            size = blend.polish(run.values, deadline)
            # A cut at a mix's own Q makes the bound exact for that mix.
            cut = next((q for q in (size, own_size) if low * 1.000001 < q < high / 1.000001), sqrt(low * high))
            if high / low > 1 + SOLVER_SLACK:
                ranges += [(bound, low, cut), (bound, cut, high)]
            elif was_too_cheap:
                ranges.append((bound, low, high))
            else:
                closed = min(closed, bound)
            heapq.heapify(ranges)
    return blend.best._replace(bound=min(closed, blend.best.cost, *(bound for bound, _, _ in ranges)))


METHOD = Method(partial(yearly_tender, more_limits=_phases), search, check, present)
