"""From a matrix to its proven best solution: aims in order, quantities made whole, cones cut to size."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from math import inf

import numpy as np

from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.highs import Listener, Run, run_highs
from supplier_desk.solving.matrix import Matrix, Vector
from supplier_desk.solving.monitor import THREADS, Deadline, relative_gap
from supplier_desk.tolerances import NO_CHANGE, ROUNDING, SOLVER_SLACK, SUM_NOISE

_TOLERANCE = 2e-6
_REPAIR_INTERVAL = 0.5
_LARGE = 1500
"""Columns."""
_RELAXATION_SECONDS = 2.0
_QUICK_NODES = 300
"""Branching alone mostly gets there sooner. HiGHS's costly searches for plans start only after so many nodes."""
_NEARLY_WHOLE = 1e-4


class Search:
    """Can be run again after running out of time. Other threads may read `best`, `bounds` and `settled`."""

    def __init__(self, matrix: Matrix, gaps: list[float], improved: Callable[[], None] = lambda: None) -> None:
        """`gaps` says how closely each aim is to be proven. `improved` is called for each better solution."""
        self.matrix = matrix
        self.best: Vector | None = None
        self.bounds = [-inf] * len(gaps)
        self.settled = 0
        """How many aims have been searched to the end. Their bounds say what that proved."""
        self.infeasible = False
        self._gaps = gaps
        self._improved = improved
        # Nothing else looks for plans for a large matrix with several aims or with cones.
        self._is_hard = len(matrix.low) > _LARGE and (len(gaps) > 1 or bool(matrix.cones) or THREADS < 2)
        self._offered: Vector | None = None
        self._reporting = threading.Lock()
        self._last_repair: tuple[object, Vector | None] = None, None

    @property
    def finished(self) -> bool:
        return self.infeasible or self.settled == len(self._gaps)

    def value(self, values: Vector, aim: int) -> float:
        costs, constant = self.matrix.objectives[aim]
        return float(costs @ values) + constant

    @property
    def best_so_far(self) -> Vector | None:
        """Once it is proven, the search's own solution: unlike an offered one, that does not depend on timing."""
        found = [values for values in (self.best, None if self.finished else self._offered) if values is not None]
        return min(found, key=lambda values: self.value(values, 0), default=None)

    @property
    def value_so_far(self) -> float:
        return inf if (best := self.best_so_far) is None else self.value(best, 0)

    def offer(self, values: Vector, deadline: Deadline) -> None:
        """A solution from another thread, for a matrix with one aim and no cones."""
        found = self._cleaned(values)
        found = self._repair(values, deadline) if found is None else found
        if found is not None and self.value(found, 0) < self.value_so_far:
            self._offered = found
            self._report()

    def _report(self) -> None:
        with self._reporting:
            self._improved()

    def start_from(self, choices: Mapping[int, bool], deadline: Deadline) -> None:
        """Begin with the best solution that makes these choices, if there is one."""
        low, high = self.matrix.low.copy(), self.matrix.high.copy()
        low[list(choices)] = high[list(choices)] = list(choices.values())
        fixed, share = replace(self.matrix, low=low, high=high), deadline.within(deadline.left / 3)
        values = run_highs(fixed, fixed.objectives[0], fixed.whole, self._gaps[0], share, thorough=False).values
        if values is not None:
            self.best = self._cleaned(values)

    def start_from_relaxation(self, deadline: Deadline) -> None:
        """For a large, tight model: with the choices that its linear relaxation makes outright, little is left open."""
        matrix, share = self.matrix, deadline.within(min(_RELAXATION_SECONDS, deadline.left / 3))
        if len(matrix.low) <= _LARGE or matrix.cones:
            return
        values, bound, is_solved = run_highs(matrix, matrix.objectives[0], np.zeros_like(matrix.whole), 0, share)
        if values is None or not is_solved:
            return
        self._raise_bound(bound)
        is_made = matrix.choices & (np.abs(values - np.round(values)) < SOLVER_SLACK)
        low, high = (np.where(is_made, np.round(values), side) for side in (matrix.low, matrix.high))
        rest, whole = replace(matrix, low=low, high=high), matrix.whole & ~matrix.likely_whole
        found = run_highs(rest, rest.objectives[0], whole, self._gaps[0] / 3, share, thorough=False).values
        if found is not None:
            self._consider(found, deadline)

    def run(self, deadline: Deadline) -> None:
        while not self.finished and self._settle(deadline):
            if self.best is not None:
                if self.settled + 1 < len(self._gaps):
                    self._keep(self.best)
                self.settled += 1
        if self._offered is not None:
            self._report()

    def _keep(self, best: Vector) -> None:
        """Later aims may not give up what this one has reached."""
        costs, _ = self.matrix.objectives[self.settled]
        reached = float(costs @ best)
        row = {int(column): costs[column] for column in np.flatnonzero(costs)}
        self.matrix = self.matrix.with_rows([row], reached + NO_CHANGE + SUM_NOISE * abs(reached))

    def _is_proven(self) -> bool:
        return self._is_within_gap(self.bounds[self.settled])

    def _is_within_gap(self, bound: float) -> bool:
        if self.best is None:
            return False
        value = self.value(self.best, self.settled)
        return value <= bound or (bound > -inf and relative_gap(value, bound) <= self._gaps[self.settled])

    def _raise_bound(self, bound: float) -> None:
        if bound < inf:
            self.bounds[self.settled] = max(self.bounds[self.settled], bound)

    def _settle(self, deadline: Deadline) -> bool:
        """Prove the present aim, or that there is no solution. False if time runs out."""
        aim, relaxed = self.settled, bool(self.matrix.likely_whole.any())
        while not self._is_proven():
            matrix = self.matrix
            whole = matrix.whole & ~matrix.likely_whole if relaxed else matrix.whole
            # A little of the gap is left for making the quantities whole.
            gap = self._gaps[aim] * (0.9 if relaxed else 0.99)
            run = run_highs(
                matrix,
                matrix.objectives[aim],
                whole,
                gap,
                deadline,
                start=self.best,
                listener=self._listener(deadline),
                thorough=self._is_hard,
                most_nodes=None if self._is_hard else _QUICK_NODES,
            )
            if run.bound == inf:
                if self.best_so_far is not None:
                    raise SolverError("The solver lost a plan that it had found. The figures may differ too widely.")
                self.infeasible = True
                return True
            self._raise_bound(run.bound)
            needs_cuts = run.values is not None and self._cut_off(run.values)
            if run.values is not None:
                self._consider(run.values, deadline if run.finished else Deadline.after(0.3))
            if not run.finished and not self._is_hard and deadline.left:
                self._is_hard = True
                continue
            if not run.finished:
                return self._is_proven()
            if not needs_cuts and not relaxed:
                return self._is_proven() or self._branch(run, deadline)
            relaxed = relaxed and needs_cuts
        return True

    def _branch(self, root: Run, deadline: Deadline) -> bool:
        """HiGHS takes 0.0000005 for a no, which lets one of two million units through. So such a column is fixed
        at the whole numbers on both sides of it, and the proof is the weaker of the two. False if time runs out."""
        aim, closed, waiting = self.settled, inf, [(self.matrix, root)]
        weights = abs(self.matrix.rows).max(axis=0).toarray().ravel()
        while waiting:
            matrix, run = waiting.pop()
            if not run.finished:
                return False
            if run.values is not None and run is not root:
                self._consider(run.values, deadline)
            values = np.zeros(len(weights)) if run.values is None else np.clip(run.values, matrix.low, matrix.high)
            leaks = np.abs(values - np.round(values)) * weights * matrix.whole
            if leaks.max() < ROUNDING or self._is_within_gap(run.bound):
                closed = min(closed, run.bound)
                continue
            column = leaks.argmax()
            low, high = matrix.low.copy(), matrix.high.copy()
            low[column], high[column] = np.ceil(values[column]), np.floor(values[column])
            for side in (replace(matrix, low=low), replace(matrix, high=high)):
                found = run_highs(side, side.objectives[aim], side.whole, 0.99 * self._gaps[aim], deadline)
                waiting.append((side, found))
        if self.best is None and closed < inf:
            raise SolverError("The solver's plan holds only within rounding. The figures may differ too widely.")
        self.infeasible = self.best is None
        self._raise_bound(closed if self.best is None else min(closed, self.value(self.best, aim)))
        return True

    def _listener(self, deadline: Deadline) -> Listener:
        """Repairs take time from the proof, so they are spaced out, and each takes the latest solution."""
        latest: list[Vector] = []
        pause = _REPAIR_INTERVAL * (1 if len(self.matrix.low) > _LARGE else 4)
        due = time.monotonic() + pause

        def solution(values: Vector) -> None:
            latest[:] = [] if self._consider(values, deadline.within(0)) else [values]

        def bound(value: float) -> None:
            nonlocal due
            self._raise_bound(value)
            if latest and time.monotonic() > due:
                self._consider(latest.pop(), deadline.within(2 * _REPAIR_INTERVAL))
                due = time.monotonic() + pause

        return Listener(solution, bound)

    def _consider(self, values: Vector, deadline: Deadline) -> bool:
        """Keep a solution if it is better, after any repair that it needs. False if it could not be repaired."""
        found = self._cleaned(values)
        if found is None:
            found = self._repair(values, deadline)
        aim = self.settled
        if found is not None and (self.best is None or self.value(found, aim) < self.value(self.best, aim) - ROUNDING):
            self.best = found
            self._report()
        return found is not None

    def _cleaned(self, values: Vector) -> Vector | None:
        """The values with whole columns rounded, if they then meet every row and cone."""
        matrix = self.matrix
        rounded = np.where(matrix.whole, np.round(values), values)
        if np.abs(rounded - values).max(initial=0) > _NEARLY_WHOLE or self._tangents(rounded):
            return None
        levels = matrix.rows @ rounded
        slack = _TOLERANCE + 1e-11 * (abs(matrix.rows) @ np.abs(rounded))
        return rounded if np.all((levels <= matrix.row_high + slack) & (levels >= matrix.row_low - slack)) else None

    def _repair(self, values: Vector, deadline: Deadline) -> Vector | None:
        """The best whole solution that makes the same yes-or-no choices."""
        choices = self.matrix.choices
        aim = min(self.settled, len(self._gaps) - 1)  # an offer may come in just as the proof ends
        key, (last_key, repaired) = (aim, (values[choices] > 0.5).tobytes()), self._last_repair
        if key == last_key or not deadline.left:
            return repaired if key == last_key else None
        # Cuts are sought with continuous quantities first, where a run costs next to nothing.
        is_whole = not self.matrix.cones
        while True:
            fixed, share = self.matrix.with_choices(values), deadline.within(max(0.5, deadline.left / 4))
            whole = fixed.whole & ~choices & is_whole
            found, _, is_best = run_highs(fixed, fixed.objectives[aim], whole, self._gaps[aim] / 20, share)
            if found is None:
                return None
            if not self._cut_off(found):
                if is_whole:
                    repaired = self._cleaned(found)
                    self._last_repair = (key, repaired) if is_best else self._last_repair
                    return repaired
                is_whole = True

    def _tangents(self, values: Vector) -> list[dict[int, float]]:
        """Rows, each at most 0, that every point of a cone meets and these values do not."""
        cuts = []
        for room, terms, parts in self.matrix.cones:
            length = float(np.linalg.norm(values[terms]))
            if length - values[room] > _TOLERANCE * (1 + len(terms)):
                for term, part in zip(terms, parts, strict=True):
                    if slope := values[term] / length:
                        cuts.append({term: 2 * slope, room: -slope * slope, part: -1.0})
        return cuts

    def _cut_off(self, values: Vector) -> bool:
        cuts = self._tangents(values)
        if cuts:
            self.matrix = self.matrix.with_rows(cuts)
        return bool(cuts)
