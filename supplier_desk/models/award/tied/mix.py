"""A linear program that mixes given purchases so that they cover all and meet the rows, at one setting."""

from dataclasses import replace
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from supplier_desk.models.award.tender import COVER
from supplier_desk.models.award.tied.structure import MISSING, Structure
from supplier_desk.solving.highs import loaded, run
from supplier_desk.solving.matrix import Matrix, Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.solving.rounding import Numbers, best_choices
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

_CHOICES = 400
"""How many purchases beside those of the best mix are considered for a whole one."""


class Setting(NamedTuple):
    """The choices about suppliers."""

    gates: tuple[bool, ...]
    steps: tuple[int, ...]
    """By ladder."""


class Candidates(NamedTuple):
    """Purchases, as columns."""

    covers: Any
    measures: Any
    costs: Vector
    most: Vector


class Mixture(NamedTuple):
    cost: float
    weights: Vector
    reduced_costs: Vector
    cover_prices: Vector
    row_prices: Vector
    """For all of the structure's rows."""
    goods: Vector
    """By ladder."""
    threshold_prices: Vector
    is_short: bool
    """Whether it leaves something uncovered, or breaks a row that must hold."""

    def nearest(self, stocks: Numbers) -> Numbers:
        """For each stock that has any, the open purchase with most weight. `stocks` says whose each purchase is."""
        order = np.lexsort((self.reduced_costs, -self.weights))
        order = order[self.reduced_costs[order] < inf]
        return np.asarray(order[np.unique(stocks[order], return_index=True)[1]])


class Mix:
    def __init__(self, structure: Structure, rows: Numbers, candidates: Candidates, cover_costs: Vector) -> None:
        """`cover_costs` says what it costs to leave each need or stock uncovered."""
        self._structure, self._rows, self._candidates = structure, rows, candidates
        s, self._covers, self._count = structure, len(cover_costs), len(candidates.costs)
        totals, ladders = s.totals.shape[0], len(s.ladders)
        self._ladder_totals = np.array([ladder.total for ladder in s.ladders], dtype=np.intp)
        of_ladders = (
            sparse.eye_array(totals, format="csr")[self._ladder_totals] if ladders else sparse.csr_array((0, totals))
        )
        blocks = [
            [candidates.covers, sparse.csr_array((self._covers, totals))],
            [s.totals @ candidates.measures, -sparse.diags_array(np.ones(totals), shape=(totals, totals))],
            [s.on_measures[rows] @ candidates.measures, s.on_totals[rows]],
            [sparse.csr_array((ladders, self._count)), -of_ladders],
        ]
        height = self._covers + totals + len(rows) + ladders
        signs = np.repeat([1.0, 0.0, -1.0], [self._covers, totals, len(rows) + ladders])
        slacks = sparse.diags_array(signs, format="csc")[:, np.flatnonzero(signs)]
        entries = sparse.hstack([sparse.block_array(blocks), slacks], format="csr")
        self._misses = misses = np.fmin(s.miss_prices, MISSING * s.price_scales)[rows]
        # Goods that a threshold lacks can be bought as surplus, at what they cost.
        costs = np.concatenate([candidates.costs, np.zeros(totals), cover_costs, misses, np.ones(ladders)])
        is_firm = np.append(np.full(self._covers, COVER not in s.part.tender.aims), np.isinf(s.miss_prices[rows]))
        self._firm = self._count + totals + np.flatnonzero(is_firm)
        equal = np.repeat([1.0, 0.0], [self._covers, totals])
        low, high = np.zeros(len(costs)), np.full(len(costs), inf)
        low[self._count : self._count + totals] = -inf
        self._limits = np.arange(len(equal), height, dtype=np.int32)
        none = np.zeros(len(costs), dtype=bool)
        sides = np.append(equal, np.full(len(self._limits), -inf)), np.append(equal, np.zeros(len(self._limits)))
        self._matrix = Matrix(entries, *sides, low, high, none, none, none, [(costs, 0.0)], [])
        self._columns = entries.tocsc()
        self._loaded = np.arange(self._count, len(costs))
        """The columns that the solver has. A purchase joins them once a setting allows it, as most never are."""
        own = slice(self._count, None)
        first = replace(self._matrix, rows=entries[:, own], low=low[own], high=high[own])
        self._highs = loaded(first, (costs[own], 0.0), none[own])
        high[: self._count] = 0.0
        self._highs.setOptionValue("presolve", "off")
        self._uses = candidates.measures[2 * len(s.quotes) :].T.tocsr()

    def _set(self, setting: Setting) -> float:
        """The costs that the setting itself brings."""
        s, matrix, highs, gates = self._structure, self._matrix, self._highs, np.array(setting.gates)
        most = np.where(self._uses @ (~gates @ s.members) > 0, 0.0, self._candidates.most)
        self._allow(most)
        steps = np.array([ladder.steps[at] for ladder, at in zip(s.ladders, setting.steps, strict=True)]).reshape(-1, 2)
        matrix.objectives[0][0][self._count + self._ladder_totals] = -steps[:, 1]
        highs.changeColsCost(len(steps), self._ladder_totals.astype(np.int32), -steps[:, 1])
        allowed = np.append((s.allowances - s.on_gates @ gates)[self._rows], -steps[:, 0])
        for at in np.flatnonzero(allowed != matrix.row_high[self._limits]):
            highs.changeRowBounds(int(self._limits[at]), -inf, allowed[at])
        matrix.row_high[self._limits] = allowed
        return float(s.gate_cost @ gates)

    def _allow(self, most: Vector) -> None:
        matrix, highs = self._matrix, self._highs
        before = matrix.high[self._loaded]
        matrix.high[: self._count] = most
        changed = np.flatnonzero(before != matrix.high[self._loaded]).astype(np.int32)
        highs.changeColsBounds(len(changed), changed, np.zeros(len(changed)), matrix.high[self._loaded[changed]])
        is_new = matrix.high > 0
        is_new[self._loaded] = False
        if len(new := np.flatnonzero(is_new)):
            added, costs = self._columns[:, new], matrix.objectives[0][0][new]
            entries = added.indptr[:-1].astype(np.int32), added.indices.astype(np.int32), added.data
            highs.addCols(len(new), costs, matrix.low[new], matrix.high[new], added.nnz, *entries)
            self._loaded = np.append(self._loaded, new)

    def solve(self, setting: Setting, deadline: Deadline) -> Mixture | None:
        """None if time runs out."""
        if not deadline.left:
            return None
        charges, highs, s = self._set(setting), self._highs, self._structure
        highs.setOptionValue("time_limit", highs.getRunTime() + deadline.left)
        run(highs)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            highs.clearSolver()
            return None
        solution = highs.getSolution()
        values, duals = np.zeros(len(self._matrix.low)), np.array(solution.row_dual)
        values[self._loaded] = solution.col_value
        prices, row_prices = np.maximum(0, -duals[self._limits]), np.zeros(len(s.rows))
        row_prices[self._rows] = prices[: len(self._rows)]
        reduced = np.where(self._matrix.high > 0, self._matrix.objectives[0][0] - duals @ self._matrix.rows, inf)
        return Mixture(
            cost=highs.getObjectiveValue() + charges,
            weights=values[: self._count],
            reduced_costs=reduced[: self._count],
            cover_prices=duals[: self._covers],
            row_prices=row_prices,
            goods=values[self._count + self._ladder_totals],
            threshold_prices=prices[len(self._rows) :],
            is_short=bool((values[self._firm] > SOLVER_SLACK).any()),
        )

    def whole(self, mixture: Mixture, stocks: Numbers, deadline: Deadline) -> Numbers:
        """Near the latest mix, one purchase for each stock that has any."""
        matrix, count = self._matrix, self._count
        regrets = np.where(mixture.weights > ROUNDING, -inf, mixture.reduced_costs)
        regrets[mixture.nearest(stocks)] = -inf
        kept = np.argsort(regrets)[: (regrets == -inf).sum() + _CHOICES]
        kept = kept[regrets[kept] < inf]
        kept = kept[np.argsort(mixture.weights[kept], kind="stable")]
        names, groups = np.unique(stocks[kept], return_inverse=True)
        chosen = np.zeros(len(names), dtype=np.intp)
        chosen[groups] = np.arange(len(kept))
        totals = slice(count, count + self._structure.totals.shape[0])
        sums, limits = self._structure.totals @ self._candidates.measures[:, kept], matrix.rows[self._limits]
        loads = (limits[:, kept] + limits[:, totals] @ sums).toarray()
        costs = matrix.objectives[0][0][kept] + matrix.objectives[0][0][totals] @ sums
        is_free = np.bincount(groups)[groups] > 1
        room = matrix.row_high[self._limits] - loads[:, ~is_free].sum(axis=1)
        free, (_, own_groups) = np.flatnonzero(is_free), np.unique(groups[is_free], return_inverse=True)
        if not len(free):
            return kept[chosen]
        # A threshold that is nearly reached gives nothing.
        is_hard = np.isinf(self._structure.miss_prices[self._rows])
        highest = np.append(self._misses * np.where(is_hard, 10, 1), np.full(len(mixture.goods), 10 * MISSING))
        prices = np.append(mixture.row_prices[self._rows], mixture.threshold_prices)
        fines = [np.minimum(highest, 1.5 * prices + share * highest) for share in (1e-4, 1e-3, 0.02, 1.0)]
        start = np.searchsorted(free, chosen[is_free[chosen]])
        found = best_choices(own_groups, costs[free], loads[:, free], room, fines, start, deadline)
        return np.append(kept[~is_free], kept[free[found]])
