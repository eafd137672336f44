"""The volume algorithm (Barahona and Anbil, 2000): the prices that make a Lagrangian bound highest."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from supplier_desk.solving.matrix import Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import TINY

_MOST_WEIGHT = 0.15
_PATIENCE = 4
_SLOWEST = 1e-5


class Trial(NamedTuple):
    """The relaxed problem's answer at some prices."""

    bound: float
    misses: Vector
    """By how much it breaks each priced row."""
    choices: Vector


class Ascent:
    """Each step follows the mean of the latest misses. Other threads may read `bound` and `choices`."""

    def __init__(
        self, evaluate: Callable[[Vector], Trial], prices: Vector, scales: Vector, highest: Vector, reach: float
    ) -> None:
        """`scales` says about how large each price is, and `reach` how much a first step may hope to gain."""
        self._evaluate, self._prices, self._scales, self._highest = evaluate, prices, scales, highest
        self.bound, self._misses, self.choices = evaluate(prices)
        self._sizes, self._reach, self._pace, self._failures = self._misses**2, reach, 0.5, 0

    def climb(self, rounds: int, deadline: Deadline) -> None:
        for _ in range(rounds):
            if deadline.left and self._pace > _SLOWEST:
                self._step()

    def _movable(self, misses: Vector) -> Vector:
        return np.where(np.where(misses < 0, self._prices > 0, self._prices < self._highest), misses, 0.0)

    def _step(self) -> None:
        # Rows differ in their units, so each price moves in proportion to its scale, not to its row's figures.
        metric = np.maximum(self._scales, self._prices / 2) / (np.sqrt(self._sizes) + TINY)
        mean = self._movable(self._misses)
        length = self._pace * self._reach / (float(mean @ (metric * mean)) + TINY)
        prices = np.clip(self._prices + min(length, 1e3) * metric * mean, 0, self._highest)
        trial = self._evaluate(prices)
        misses = self._movable(trial.misses)
        change = misses - mean
        weight = -float(mean @ (metric * change)) / (float(change @ (metric * change)) + TINY)
        weight = min(_MOST_WEIGHT, max(_MOST_WEIGHT / 10, weight))
        self._sizes = 0.98 * self._sizes + 0.02 * misses**2
        self._misses = (1 - weight) * self._misses + weight * trial.misses
        self.choices = (1 - weight) * self.choices + weight * trial.choices
        if trial.bound > self.bound:
            self._pace = min(2.0, 1.3 * self._pace) if mean @ (metric * misses) >= 0 else self._pace
            self._prices, self.bound, self._failures = prices, trial.bound, 0
        else:
            self._failures += 1
            self._pace *= 0.66 if self._failures % _PATIENCE == 0 else 1.0
