"""The shares that cost least when each offer has a constant cost: the step that the search repeats."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

import numpy as np

from supplier_desk.models.yearly.program import WHOLE, Shares, run_to_a_plan
from supplier_desk.models.yearly.shares import Split
from supplier_desk.solving.builder import Builder
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import ROUNDING, TINY

Mix = tuple[float, list[float]]
"""A lower bound on the cost with penalties, and the shares that reach it."""

_MOST_PLAIN_OFFERS = 14


class SolverMixes:
    """For any rules."""

    def __init__(self, split: Split) -> None:
        with Builder() as model:
            self._shares = Shares(model, split)
            model.minimise(self._shares.penalties)
            self._matrix = model.compile()
            self._shares.locate()

    def cheapest(self, costs: Sequence[float], low: Sequence[float], high: Sequence[float]) -> Mix | None:
        matrix, columns, unit = self._matrix, self._shares.part_columns, max(ROUNDING, *map(abs, costs)) / 1e6
        objective, lows, highs = matrix.objectives[0][0].copy(), matrix.low.copy(), matrix.high.copy()
        objective[columns] += np.array(costs) / WHOLE
        lows[columns], highs[columns] = np.array(low) * WHOLE, np.array(high) * WHOLE
        run = run_to_a_plan(replace(matrix, low=lows, high=highs), (objective / unit, 0), ROUNDING, Deadline(inf), True)
        return None if run.values is None else (run.bound * unit, self._shares.read(run.values))


class PlainMixes:
    """For supplier counts, a minimum share and capacities only: a hundred times quicker than the solver."""

    def __init__(self, split: Split) -> None:
        limits = {limit.place.column: limit.value for limit in split.limits}
        self._fewest, self._most = limits.get("min_suppliers", 1), limits.get("max_suppliers", inf)
        self._least = [max(least, limits.get("min_share", 0)) for least in split.least]

    def cheapest(self, costs: Sequence[float], low: Sequence[float], high: Sequence[float]) -> Mix | None:
        floors = [max(pair) for pair in zip(low, self._least, strict=True)]
        order = sorted((at for at in range(len(costs)) if floors[at] <= high[at] + TINY), key=costs.__getitem__)
        forced = [at for at in range(len(costs)) if low[at] > 0]
        if not set(forced) <= set(order):
            return None
        best: Mix | None = None
        waiting = [(forced, [at for at in order if not low[at]])]
        while waiting:
            chosen, undecided = waiting.pop()
            if len(chosen) >= self._most:
                undecided = []
            if len(chosen) > self._most or len(chosen) + len(undecided) < self._fewest:
                continue
            # The chosen get their floors, and the rest goes to the cheapest, as if the undecided had no floor.
            shares = [0.0] * len(costs)
            for at in chosen:
                shares[at] = floors[at]
            left = 1 - sum(shares)
            for at in order:
                if left > TINY and (shares[at] or at in undecided):
                    more = max(0.0, min(left, high[at] - shares[at]))
                    shares[at] += more
                    left -= more
            cost = sum(map(float.__mul__, shares, costs))
            if abs(left) > ROUNDING or (best and cost >= best[0]):
                continue
            count = sum(share > 0 for share in shares)
            if self._fewest <= count <= self._most and all(
                not shares[at] or shares[at] >= floors[at] for at in undecided
            ):
                best = cost, shares
            else:
                waiting += [(chosen, undecided[1:]), ([*chosen, undecided[0]], undecided[1:])]
        return best


def mixes_for(split: Split) -> SolverMixes | PlainMixes:
    one_offer_each = len({quote.supplier for quote in split.quotes}) == len(split.quotes) <= _MOST_PLAIN_OFFERS
    return PlainMixes(split) if one_offer_each and not any(limit.case for limit in split.limits) else SolverMixes(split)
