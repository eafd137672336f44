"""Solving all parts of a tender within one time limit."""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from math import inf

from supplier_desk.models.award.part_search import PartSearch
from supplier_desk.models.award.parts import split
from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.award.tender import Tender
from supplier_desk.solving.monitor import THREADS, Deadline

_LEAST_TURN = 2.0
"""Seconds that a part gets at a time, however many are waiting."""
_TICK = 0.1
_GRACE = 0.25
"""Seconds that the searches have to end. HiGHS can be deaf for a minute, and is then left to end by itself."""
_PATIENCE = 1.0
"""Seconds before small parts show progress: a stand-in plan for thousands of them would only hold them up."""


class Allocation:
    """Parts are solved side by side, as HiGHS lets other threads run."""

    def __init__(self, tender: Tender, gap: float) -> None:
        self._fixed_cost = tender.fixed_cost
        # No part costs less than nothing, so parts within the gap make a whole within the gap.
        self.parts = [PartSearch(part, gap) for part in split(tender)]
        self.improvements = 0
        self.is_infeasible = False
        self._halt = threading.Event()

    @property
    def fraction_done(self) -> float:
        return sum(part.is_finished for part in self.parts) / len(self.parts) if self.parts else 1.0

    @property
    def bound(self) -> float:
        return self._fixed_cost + sum(part.bound for part in self.parts)

    def snapshot(self) -> tuple[dict[Quote, float], float | None]:
        """The best quantities so far, with their cost if all come from the solver. Otherwise they may break limits."""
        quantities: dict[Quote, float] = {}
        cost: float | None = self._fixed_cost
        for part in self.parts:
            solved, own_cost = part.found
            quantities |= part.stand_in if solved is None else solved
            cost = None if solved is None or cost is None else cost + own_cost
        return quantities, cost

    def run(self, deadline: Deadline, tick: Callable[[], None] = lambda: None) -> None:
        """`tick` is called on this thread ten times a second."""
        waiting, next_tick = deque[PartSearch](), time.monotonic() + _PATIENCE
        for part in self.parts:
            if not deadline.left:
                return
            if not part.try_without_solver():
                waiting.append(part)
            elif part.is_infeasible:
                self.is_infeasible = True
                return
            self.improvements += 1
            if time.monotonic() > next_tick:
                tick()
                next_tick = time.monotonic() + _TICK
        if waiting:
            self._run_solver(waiting, Deadline(deadline.at, lambda: self._halt.is_set() or deadline.stopped()), tick)

    def _run_solver(self, waiting: deque[PartSearch], deadline: Deadline, tick: Callable[[], None]) -> None:
        pool = ThreadPoolExecutor(THREADS, "solve")
        threads, give_up_at = [pool.submit(self._work, waiting, deadline) for _ in range(THREADS)], inf
        try:
            while wait(threads, timeout=_TICK).not_done and time.monotonic() < give_up_at:
                tick()
                give_up_at = give_up_at if deadline.left else min(give_up_at, time.monotonic() + _GRACE)
        finally:
            self._halt.set()
            pool.shutdown(wait=False)
            for part in self.parts:
                part.close()
        for thread in threads:
            if thread.done():
                thread.result()

    def _work(self, waiting: deque[PartSearch], deadline: Deadline) -> None:
        while deadline.left:
            try:
                part = waiting.popleft()
            except IndexError:
                return
            turn = max(_LEAST_TURN, deadline.left * THREADS / (len(waiting) + THREADS) if waiting else deadline.left)
            try:
                part.run(deadline.within(turn), self._count_improvement)
            except Exception:
                self._halt.set()
                raise
            if part.is_infeasible:
                self.is_infeasible = True
                self._halt.set()
            elif not part.is_finished:
                waiting.append(part)

    def _count_improvement(self) -> None:
        self.improvements += 1
