"""The part of the Pyomo model that all yearly models have: shares, which offers are used, and the user's limits."""

from collections import defaultdict
from typing import Any

import numpy as np

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.yearly.shares import Split
from supplier_desk.solving.builder import Builder, Sum, times
from supplier_desk.solving.highs import Run, run_highs
from supplier_desk.solving.matrix import Matrix, Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import TINY

_MOMENT = 0.5
WHOLE = 1e4
"""The solver counts the demand as this many parts, so that its tolerances mean the same for grams and for tonnes."""


class Shares:
    def __init__(self, model: Builder, split: Split) -> None:
        self._model, self._split = model, split
        self.parts = [model.amount(most * WHOLE) for most in split.most]
        self.used = [model.choice() for _ in split.quotes]
        self.penalties: Sum = []
        self._misses: dict[object, Any] = {}
        self._suppliers: dict[tuple[int, ...], Any] = {}
        model.equal([(1, part) for part in self.parts], WHOLE)
        for part, used, least, most in zip(self.parts, self.used, split.least, split.most, strict=True):
            model.at_most([(1, part), (-most * WHOLE, used)], 0)
            model.at_least([(1, part), (-least * WHOLE, used)], 0)
        for limit in split.limits:
            self._hold(limit)

    def _supplier_used(self, numbers: list[int]) -> Any:
        if len(numbers) == 1:
            return self.used[numbers[0]]
        if tuple(numbers) not in self._suppliers:
            used = self._suppliers[tuple(numbers)] = self._model.choice()
            self._model.at_most([(1, used), *((-1, self.used[at]) for at in numbers)], 0)
            for at in numbers:
                self._model.at_least([(1, used), (-1, self.used[at])], 0)
        return self._suppliers[tuple(numbers)]

    def _hold(self, limit: Limit) -> None:
        split, model = self._split, self._model
        terms = {at: limit.terms[quote] for at, quote in enumerate(split.quotes) if quote in limit.terms}
        by_supplier = defaultdict(list)
        for at in terms:
            by_supplier[split.quotes[at].supplier].append(at)
        if limit.counts_suppliers:
            size, left = 1.0, [(terms[own[0]], self._supplier_used(own)) for own in by_supplier.values()]
        else:
            terms = {at: term * limit.measure.of(split.quotes[at], 1) for at, term in terms.items()}
            largest = max(map(abs, terms.values()), default=0) or 1.0
            size, left = (
                largest * split.demand / WHOLE,
                [(term / largest, self.parts[at]) for at, term in terms.items()],
            )
        allowance = limit.allowance / size
        if limit.is_least_order:
            left, allowance = [*left, *((-allowance, self._supplier_used(own)) for own in by_supplier.values())], 0.0
        if limit.only_with:
            most = WHOLE * max([0.0, *(factor for factor, _ in left)])
            left, allowance = [*left, (most, self.used[split.quotes.index(limit.only_with)])], allowance + most
        if limit.miss:
            key = id(limit.case), limit.is_minimum
            if key not in self._misses:
                self._misses[key] = model.amount(), size
                self.penalties.append((limit.miss[1] * size, self._misses[key][0]))
            miss, unit = self._misses[key]
            left += times(-unit / size, [(1, miss)])
        model.at_most(left, allowance)

    def locate(self) -> None:
        """To be called once the model is compiled."""
        self.part_columns, self.used_columns = self._model.columns(self.parts), self._model.columns(self.used)
        self.penalty_terms = self._model.reader(self.penalties).terms

    def read(self, values: Vector) -> list[float]:
        pairs = zip(self.part_columns, self.used_columns, strict=True)
        return [max(0.0, float(values[part])) / WHOLE if values[used] > 0.5 else 0.0 for part, used in pairs]


def run_to_a_plan(
    matrix: Matrix, objective: tuple[Vector, float], gap: float, deadline: Deadline, has_plan: bool
) -> Run:
    """One run, whose values hold exactly for its choices. Without a plan so far, it gets a moment past the deadline."""
    time_allowed = deadline if has_plan or deadline.left > _MOMENT else Deadline.after(_MOMENT)
    run = run_highs(matrix, objective, matrix.whole, gap, time_allowed, thorough=False)
    if run.values is None or np.abs(run.values - np.round(run.values))[matrix.choices].max(initial=0) < TINY:
        return run
    exact = run_highs(matrix.with_choices(run.values), objective, matrix.likely_whole, 0, Deadline.after(_MOMENT))
    return run._replace(values=exact.values)
