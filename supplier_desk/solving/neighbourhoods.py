"""A search for good plans on a spare core, beside the proof.

A few key choices, such as which suppliers to use at all, settle most of the cost. Each setting of them is rated by
a linear program that starts from the one before. The best settings are then made into plans, and those improved,
by solving a few blocks (items) at a time with all other choices fixed.
"""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import product
from math import inf
from typing import NamedTuple

import highspy
import numpy as np

from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.highs import loaded, run_highs
from supplier_desk.solving.matrix import Mask, Vector
from supplier_desk.solving.monitor import THREADS, Deadline
from supplier_desk.solving.search import Search

_HEAD_START, _HEAD_START_WITHOUT_KEYS = 0.15, 4.0
"""Most searches are over by then, and need no help."""
_SWAPS_TRIED = 40
_FREE_CHOICES = 250
_SECONDS_A_STEP = 0.35


class Layout(NamedTuple):
    """Columns of yes-or-no choices."""

    keys: Sequence[int]
    blocks: Sequence[Sequence[int]]


@contextmanager
def improving(search: Search, layout: Layout | None, deadline: Deadline) -> Iterator[None]:
    """While the block runs, better plans are offered to the search."""
    if not layout or len(layout.blocks) < 8 or THREADS < 2 or len(search.matrix.objectives) > 1 or search.matrix.cones:
        yield
        return
    is_over = threading.Event()
    until = Deadline(deadline.at, lambda: is_over.is_set() or deadline.stopped())
    wait = _HEAD_START if layout.keys else _HEAD_START_WITHOUT_KEYS

    def improve() -> None:
        with suppress(SolverError):  # the proof does not depend on this search
            if not is_over.wait(wait):
                _Improver(search, layout, until).run()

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
        highs.run()
        is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return float(highs.getInfo().objective_function_value) if is_solved else inf

    def relaxed(self, setting: Mask) -> Vector | None:
        return np.array(self._highs.getSolution().col_value) if self._relax(setting, setting) < inf else None

    def dive(self) -> Mask | None:
        """Say yes to the likeliest choices, a few at a time, until none is in doubt."""
        low, high = np.zeros(len(self._keys), dtype=bool), np.ones(len(self._keys), dtype=bool)
        while self._relax(low, high) < inf:
            shares = np.array(self._highs.getSolution().col_value)[self._keys]
            doubtful = np.flatnonzero((shares > 1e-6) & (shares < 1 - 1e-6))
            if not len(doubtful):
                return shares > 0.5
            low[doubtful[np.argsort(-shares[doubtful])[: 1 + len(doubtful) // 6]]] = True
        return None

    def rounded(self, setting: Mask, choices: Mask) -> Vector | None:
        """A plan by the same dive through all other choices. A yes that leaves no solution becomes a no."""
        highs, fixed, values = self._highs, list[int](), self.relaxed(setting)
        while (
            values is not None
            and (doubtful := np.flatnonzero(choices & (np.abs(values - np.round(values)) > 1e-6))).size
        ):
            likeliest = doubtful[np.argsort(-values[doubtful], kind="stable")][: 1 + len(doubtful) // 30].astype(
                np.int32
            )
            fixed += likeliest.tolist()
            for first, rest in ((1, (1, 1)), (1, (0, 1)), (0, (0, 1))):
                low, high = (np.array([first, *[side] * (len(likeliest) - 1)], dtype=float) for side in rest)
                highs.changeColsBounds(len(likeliest), likeliest, low, high)
                if (values := self.relaxed(setting)) is not None:
                    break
        columns = np.unique(fixed).astype(np.int32)
        highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), np.ones(len(columns)))
        return values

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
                if flips[key] < self.rate(setting) - 1e-9 * abs(value):
                    setting = _flipped(setting, key)
            if self.rate(setting) < value:
                continue
            # A supplier that cannot simply be dropped may well be replaceable.
            worst = max((flip for flip in flips.values() if flip < inf), default=value)
            pairs = product(np.flatnonzero(setting).tolist(), np.flatnonzero(~setting).tolist())
            swaps = sorted(pairs, key=lambda pair: sum(min(worst, flips[key]) for key in pair))[:_SWAPS_TRIED]
            trials = (_flipped(setting, *pair) for pair in swaps)
            if (better := next((t for t in trials if self.rate(t) < value - 1e-9 * abs(value)), None)) is None:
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
    def __init__(self, search: Search, layout: Layout, deadline: Deadline) -> None:
        self._search, self._matrix, self._layout, self._deadline = search, search.matrix, layout, deadline
        self._settings = _Settings(search, layout.keys, deadline)
        self._rng = np.random.default_rng(0)
        self._planned: set[bytes] = set()

    def run(self) -> None:
        settings, search = self._settings, self._search
        if (setting := settings.dive()) is None:
            return
        self._first_plan(setting)
        best = settings.descend(setting)
        while self._deadline.left:
            # The best rating is not always the best plan, as tight capacities are harder to fill.
            untried = sorted((rating, key) for key, rating in settings.ratings.items() if key not in self._planned)
            for rating, key in untried[:3]:
                self._planned.add(key)
                if (
                    rating < search.value_so_far
                    and (plan := self._first_plan(np.frombuffer(key, dtype=bool))) is not None
                ):
                    self._polish(plan, patience=2)
            if search.best_so_far is not None:
                self._polish(search.best_so_far, patience=12)
            best = min(best, settings.descend(settings.shaken(best)), key=settings.rate)

    def _first_plan(self, setting: Mask) -> Vector | None:
        values = self._settings.rounded(setting, self._matrix.choices)
        if (
            values is None
            and self._search.best_so_far is None
            and (relaxed := self._settings.relaxed(setting)) is not None
        ):
            values = self._solve(np.round(relaxed), np.ones(len(self._layout.blocks), dtype=bool), None, 0.01, 2.0)
        if values is not None:
            self._search.offer(values, self._deadline.within(1.0))
        return values

    def _polish(self, plan: Vector, patience: int) -> None:
        """Free a few blocks at a time, by preference those that cost more than in the linear program."""
        blocks, failures, costs = self._layout.blocks, 0, self._matrix.objectives[0][0]
        count = min(len(blocks), max(3, _FREE_CHOICES * len(blocks) // max(1, sum(map(len, blocks)))))
        relaxed = self._settings.relaxed(plan[list(self._layout.keys)] > 0.5)
        rested = np.ones(len(blocks))
        while failures < patience and relaxed is not None and self._deadline.left:
            apart = np.abs(plan - relaxed)
            odds = self._rng.random(len(blocks)) * rested * [0.3 + apart[block].sum() for block in blocks]
            free = odds >= np.sort(odds)[-count]
            rested = np.where(free, 0.3, np.minimum(1, rested + 0.25))
            found = self._solve(plan, free, plan, 1e-6, _SECONDS_A_STEP)
            gain = 0.0 if found is None else float(costs @ (plan - found))
            if found is not None and gain > 0:
                plan = found
                self._search.offer(plan, self._deadline.within(1.0))
            # A plan that is far behind the best must gain fast to be worth more time.
            behind = self._search.value(plan, 0) - self._search.value_so_far
            failures = 0 if gain > max(behind / 6, 1e-4 / patience * abs(float(costs @ plan))) else failures + 1

    def _solve(self, fixed_at: Vector, free: Mask, start: Vector | None, gap: float, seconds: float) -> Vector | None:
        matrix, layout = self._matrix, self._layout
        held = [
            *layout.keys,
            *(c for block, is_free in zip(layout.blocks, free, strict=True) if not is_free for c in block),
        ]
        low, high = matrix.low.copy(), matrix.high.copy()
        low[held] = high[held] = np.round(fixed_at[held])
        fixed, whole = replace(matrix, low=low, high=high), matrix.whole & ~matrix.likely_whole
        return run_highs(
            fixed, matrix.objectives[0], whole, gap, self._deadline.within(seconds), start=start, thorough=False
        ).values
