"""Solving all parts of a tender within one time limit."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cached_property

from supplier_desk.models.award.first_plan import greedy_quantities, plain_bound
from supplier_desk.models.award.parts import Part, split
from supplier_desk.models.award.program import Program
from supplier_desk.models.award.tender import COST, Quote, Tender
from supplier_desk.solving.monitor import THREADS, Deadline
from supplier_desk.solving.search import Search

_LEAST_TURN = 2.0
"""Seconds that a part gets at a time, however many are waiting."""


class PartSearch:
    def __init__(self, part: Part, gap: float) -> None:
        self.part = part
        self.quantities: dict[Quote, float] | None = None
        self.cost = 0.0
        self.search: Search | None = None
        self._gap = gap
        self._main = part.tender.main_aim
        self._aims: list[str] = []

    @cached_property
    def stand_in(self) -> dict[Quote, float]:
        return greedy_quantities(self.part)

    @cached_property
    def _plain_bound(self) -> float:
        return plain_bound(self.part)

    @property
    def bound(self) -> float:
        solved = self.search.bounds[self._aims.index(self._main)] if self.search else 0.0
        return solved if self.is_finished else max(solved, self._plain_bound)

    @property
    def is_finished(self) -> bool:
        return bool(self.search and self.search.finished)

    @property
    def only_cost_is_open(self) -> bool:
        """Whether every aim but cost is proven, so that the gap says all there is to say."""
        return set(self._aims[self.search.settled :] if self.search else self.part.tender.aims) <= {COST}

    def run(self, deadline: Deadline, improved: Callable[[], None]) -> None:
        if not self.search:
            program = Program(self.part)

            def take_best() -> None:
                assert search.best is not None
                self.quantities = program.quantities(search.best)
                self.cost = search.value(search.best, program.aims.index(self._main))
                improved()

            self._aims = program.aims
            self.search = search = Search(
                program.matrix, [self._gap * (aim == self._main) for aim in self._aims], take_best
            )
        self.search.run(deadline)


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
            solved = part.quantities
            quantities |= part.stand_in if solved is None else solved
            cost = None if solved is None or cost is None else cost + part.cost
        return quantities, cost

    def run(self, deadline: Deadline, tick: Callable[[], None] = lambda: None) -> None:
        """`tick` is called on this thread ten times a second."""
        deadline_or_halt = Deadline(deadline.at, lambda: self._halt.is_set() or deadline.stopped())
        waiting = deque(self.parts)
        with ThreadPoolExecutor(THREADS, "solve") as pool:
            threads = [pool.submit(self._work, waiting, deadline_or_halt) for _ in range(THREADS)]
            try:
                while wait(threads, timeout=0.1).not_done:
                    tick()
            finally:
                self._halt.set()
        for thread in threads:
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
            if part.search and part.search.infeasible:
                self.is_infeasible = True
                self._halt.set()
            elif not part.is_finished:
                waiting.append(part)

    def _count_improvement(self) -> None:
        self.improvements += 1
