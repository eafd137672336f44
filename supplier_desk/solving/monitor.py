"""How a long job tells of its progress and learns that it should stop."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

THREADS = min(4, os.cpu_count() or 1)


class OutOfTime(Exception):
    """The deadline passed during work that is of no use unfinished."""


class Progress(NamedTuple):
    activity: str
    fraction: float | None = None
    objective: float | None = None
    bound: float | None = None


def _ignore(_: Any) -> None:
    pass


@dataclass(frozen=True)
class Monitor:
    stopped: Callable[[], bool] = bool
    progress: Callable[[Progress], None] = _ignore
    found: Callable[[Any], None] | None = None
    """Takes each better result, so that one is at hand if the job has to be ended. None if nobody is watching."""
    brief: bool = False
    """Only the plan is wanted: no search for the cause of a conflict, no comparison and no simulation."""
    started: float | None = None
    """When the work began that the time limit is for, if that was before the model was called."""

    def deadline(self, seconds: float) -> "Deadline":
        return Deadline((self.started or time.monotonic()) + seconds, self.stopped)

    def passing(self, finish: Callable[[Any], Any]) -> "Monitor":
        """The monitor for an inner job, whose results go through `finish` on their way out."""
        found = self.found
        return replace(self, found=(lambda result: found(finish(result))) if found else None)


@dataclass(frozen=True)
class Deadline:
    """The end of the time allowed, or the user's Stop, whichever comes first."""

    at: float
    stopped: Callable[[], bool] = bool

    @classmethod
    def after(cls, seconds: float, stopped: Callable[[], bool] = bool) -> "Deadline":
        return cls(time.monotonic() + seconds, stopped)

    @property
    def left(self) -> float:
        return 0.0 if self.stopped() else max(0.0, self.at - time.monotonic())

    def within(self, seconds: float) -> "Deadline":
        return Deadline(min(self.at, time.monotonic() + seconds), self.stopped)


def relative_gap(objective: float, bound: float) -> float:
    """How much better a plan could at most be, as a share of its objective."""
    distance = abs(objective - bound)
    return 0.0 if distance <= SOLVER_SLACK + ROUNDING * abs(objective) else distance / max(abs(objective), distance)
