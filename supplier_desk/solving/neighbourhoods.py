"""A search for good solutions on a spare core, beside the proof. It finds the closest plans in a conflict.

A few key choices, such as which suppliers to use at all, settle most of the aim. Each setting of them is rated by
a linear program that starts from the one before. The best settings are then made into plans, and those improved,
by solving a few blocks (items) at a time with all other choices fixed.
"""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import product
from math import inf
from typing import NamedTuple

import highspy
import numpy as np

from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.highs import loaded, run, run_highs
from supplier_desk.solving.matrix import Mask, Vector
from supplier_desk.solving.monitor import THREADS, Deadline
from supplier_desk.solving.search import Search
from supplier_desk.tolerances import ROUNDING, SLIVER, SOLVER_SLACK

_HEAD_START, _HEAD_START_WITHOUT_KEYS = 0.15, 4.0
"""Most searches are over by then, and need no help."""
_SWAPS_TRIED = 25
_FREE_CHOICES = 250
_SHAKES, _PATIENCE = 2, 10
_SECONDS_A_STEP = 0.45
_ROUGH_GAP = 3e-4


class ColumnGroups(NamedTuple):
    """Columns of yes-or-no choices."""

    keys: Sequence[int]
    blocks: Sequence[Sequence[int]]


@contextmanager
def improving(search: Search, column_groups: ColumnGroups | None, deadline: Deadline) -> Iterator[None]:
    """While the block runs, better plans are offered to the search."""
    if (
        not column_groups
        or len(column_groups.blocks) < 8
        or THREADS < 2
        or len(search.matrix.objectives) > 1
        or search.matrix.cones
    ):
        yield
        return
    is_over = threading.Event()
    until = Deadline(deadline.at, lambda: is_over.is_set() or deadline.stopped())
    wait = _HEAD_START if column_groups.keys else _HEAD_START_WITHOUT_KEYS

    def improve() -> None:
        with suppress(SolverError):  # the proof does not depend on this search
            if not is_over.wait(wait):
                _Improver(search, column_groups, until).run()

    thread = threading.Thread(target=improve)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


class _Settings:
    """Local search over the key choices."""

    def __init__(self, search: Search, keys: Sequence[int], deadline: Deadline) -> None:
        matrix, self._deadline = search.matrix, deadline
        self._keys = np.array(keys, dtype=np.int32)
        self._highs = loaded(matrix, matrix.objectives[0], np.zeros_like(matrix.whole))
        self._rng = np.random.default_rng(0)
        self.ratings: dict[bytes, float] = {}

    def _relax(self, low: Mask, high: Mask) -> float:
        highs = self._highs
        highs.changeColsBounds(len(self._keys), self._keys, low.astype(float), high.astype(float))
        highs.setOptionValue("time_limit", highs.getRunTime() + self._deadline.left)
        run(highs)
        is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return float(highs.getInfo().objective_function_value) if is_solved else inf

    def relaxed(self, setting: Mask) -> Vector | None:
        return np.array(self._highs.getSolution().col_value) if self._relax(setting, setting) < inf else None

    def dive(self) -> Mask | None:
        """Say yes to the likeliest choices, a few at a time, until none is in doubt."""
        low, high = np.zeros(len(self._keys), dtype=bool), np.ones(len(self._keys), dtype=bool)
        while self._relax(low, high) < inf:
            shares = np.array(self._highs.getSolution().col_value)[self._keys]
            doubtful = np.flatnonzero((shares > SOLVER_SLACK) & (shares < 1 - SOLVER_SLACK))
            if not len(doubtful):
                return shares > 0.5
            low[doubtful[np.argsort(-shares[doubtful])[: 1 + len(doubtful) // 6]]] = True
        return None

    def rate(self, setting: Mask) -> float:
        key = setting.tobytes()
        if key not in self.ratings and self._deadline.left:
            self.ratings[key] = self._relax(setting, setting)
        return self.ratings.get(key, inf)

    def descend(self, setting: Mask) -> Mask:
        """Change one choice, or else swap two, for as long as that helps."""
        while self._deadline.left:
            value, flips = self.rate(setting), {}
            for key in self._rng.permutation(len(setting)):
                flips[key] = self.rate(_flipped(setting, key))
                if flips[key] < self.rate(setting) - ROUNDING * abs(value):
                    setting = _flipped(setting, key)
            if self.rate(setting) < value:
                continue
            # A supplier that cannot simply be dropped may well be replaceable.
            worst = max((flip for flip in flips.values() if flip < inf), default=value)
            pairs = product(np.flatnonzero(setting).tolist(), np.flatnonzero(~setting).tolist())
            swaps = sorted(pairs, key=lambda pair: sum(min(worst, flips[key]) for key in pair))[:_SWAPS_TRIED]
            trials = (_flipped(setting, *pair) for pair in swaps)
            if (better := next((t for t in trials if self.rate(t) < value - ROUNDING * abs(value)), None)) is None:
                break
            setting = better
        return setting

    def shaken(self, setting: Mask) -> Mask:
        shaken, closed, used = setting.copy(), np.flatnonzero(~setting), np.flatnonzero(setting)
        shaken[self._rng.permutation(closed)[:3]] = True
        for key in self._rng.permutation(used)[:3]:
            shaken = trial if self.rate(trial := _flipped(shaken, key)) < inf else shaken
        return shaken


def _flipped(setting: Mask, *keys: int) -> Mask:
    flipped = setting.copy()
    flipped[list(keys)] ^= True
    return flipped


class _Improver:
    def __init__(self, search: Search, column_groups: ColumnGroups, deadline: Deadline) -> None:
        self._search, self._matrix, self._column_groups, self._deadline = search, search.matrix, column_groups, deadline
        self._settings = _Settings(search, column_groups.keys, deadline)
        self._rng = np.random.default_rng(0)
        blocks = column_groups.blocks
        self._count = min(len(blocks), max(3, _FREE_CHOICES * len(blocks) // max(1, sum(map(len, blocks)))))
        """How many blocks one step takes."""
        self._planned: set[bytes] = set()

    def run(self) -> None:
        settings, search = self._settings, self._search
        if (setting := settings.dive()) is None:
            return
        best = settings.descend(setting)
        self._plan_the_best(1)
        while self._deadline.left:
            for _ in range(_SHAKES):
                best = min(best, settings.descend(settings.shaken(best)), key=settings.rate)
            self._plan_the_best(1)
            if search.best_so_far is not None:
                self._polish(search.best_so_far)

    def _plan_the_best(self, count: int) -> None:
        """The best rating is not always the best plan, as tight capacities are harder to fill."""
        untried = sorted((rating, key) for key, rating in self._settings.ratings.items() if key not in self._planned)
        for rating, key in untried[:count]:
            self._planned.add(key)
            if rating < self._search.value_so_far:
                self._first_plan(np.frombuffer(key, dtype=bool))

    def _first_plan(self, setting: Mask) -> None:
        if (relaxed := self._settings.relaxed(setting)) is None:
            return
        for keeps_the_rest in (True, False):
            if (values := self._settled(relaxed, keeps_the_rest)) is not None:
                self._search.offer(values, self._deadline.within(1.0))
                return

    def _settled(self, relaxed: Vector, keeps_the_rest: bool) -> Vector | None:
        """Make the doubtful blocks whole, the costliest few at a time, while the others may still be fractions."""
        blocks, costs = self._column_groups.blocks, self._matrix.objectives[0][0]
        values: Vector | None = relaxed
        held = list(self._column_groups.keys)
        while values is not None:
            doubt = np.abs(values - np.round(values)) > SOLVER_SLACK
            doubtful = sorted((block for block in blocks if doubt[block].any()), key=lambda block: -costs[block].mean())
            if not doubtful:
                break
            if keeps_the_rest and values is relaxed:
                held += [column for block in blocks if not doubt[block].any() for column in block]
            settling = [column for block in doubtful[: self._count * 4 // 5] for column in block]
            whole = np.isin(np.arange(len(costs)), settling)
            values = self._solve(values, held, whole, None, _ROUGH_GAP)
            held += settling
        return values

    def _polish(self, plan: Vector) -> None:
        """Free a few blocks at a time, by preference those that cost more than in the linear program."""
        blocks, failures, costs = self._column_groups.blocks, 0, self._matrix.objectives[0][0]
        relaxed = self._settings.relaxed(plan[list(self._column_groups.keys)] > 0.5)
        rested, count = np.ones(len(blocks)), float(self._count)
        while failures < _PATIENCE and relaxed is not None and self._deadline.left:
            apart = np.abs(plan - relaxed)
            odds = self._rng.random(len(blocks)) * rested * [0.3 + apart[block].sum() for block in blocks]
            free = odds >= np.sort(odds)[-round(count)]
            rested = np.where(free, 0.3, np.minimum(1, rested + 0.25))
            held = [
                *self._column_groups.keys,
                *(c for b, is_free in zip(blocks, free, strict=True) if not is_free for c in b),
            ]
            started = time.monotonic()
            found = self._solve(plan, held, self._matrix.whole & ~self._matrix.likely_whole, plan, SOLVER_SLACK)
            is_easy = time.monotonic() - started < _SECONDS_A_STEP * 0.7
            count = min(len(blocks), max(3, count * (1.25 if is_easy else 0.9)))
            gain = 0.0 if found is None else float(costs @ (plan - found))
            if found is not None and gain > 0:
                plan = found
                self._search.offer(plan, self._deadline.within(1.0))
            failures = 0 if gain > SLIVER * abs(self._search.value_so_far) else failures + 1

    def _solve(self, values: Vector, held: list[int], whole: Mask, start: Vector | None, gap: float) -> Vector | None:
        matrix, turn = self._matrix, self._deadline.within(_SECONDS_A_STEP * (2 if start is None else 1))
        low, high = matrix.low.copy(), matrix.high.copy()
        low[held] = high[held] = np.round(values[held])
        fixed = replace(matrix, low=low, high=high)
        return run_highs(fixed, matrix.objectives[0], whole, gap, turn, start=start, thorough=False).values
