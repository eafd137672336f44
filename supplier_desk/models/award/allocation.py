"""Solving all parts of a tender within one time limit."""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cached_property
from typing import TYPE_CHECKING

from supplier_desk.models.award.first_plan import greedy_quantities, plain_bound
from supplier_desk.models.award.parts import Part, split
from supplier_desk.models.award.small_items import solve_small
from supplier_desk.models.award.tender import COST, Quote, Tender
from supplier_desk.solving.monitor import THREADS, Deadline

if TYPE_CHECKING:
    from supplier_desk.solving.neighbourhoods import Layout
    from supplier_desk.solving.search import Search

_LEAST_TURN = 2.0
"""Seconds that a part gets at a time, however many are waiting."""
_TICK = 0.1
_PATIENCE = 1.0
"""Seconds before small parts show progress: a stand-in plan for thousands of them would only hold them up."""


class PartSearch:
    def __init__(self, part: Part, gap: float) -> None:
        self.part = part
        self.found: tuple[dict[Quote, float] | None, float] = None, 0.0
        """The best quantities and their cost, as one value, since other threads replace them."""
        self._layout: Layout | None = None
        self._search: Search | None = None
        self._is_exact = False
        self._gap = gap
        self._main = part.tender.main_aim
        self._aims: list[str] = []

    @property
    def quantities(self) -> dict[Quote, float] | None:
        return self.found[0]

    @cached_property
    def stand_in(self) -> dict[Quote, float]:
        return greedy_quantities(self.part)

    @cached_property
    def _plain_bound(self) -> float:
        return plain_bound(self.part)

    @property
    def bound(self) -> float:
        if self._is_exact:
            return self.found[1]
        solved = self._search.bounds[self._aims.index(self._main)] if self._search else 0.0
        return solved if self.is_finished else max(solved, self._plain_bound)

    @property
    def is_finished(self) -> bool:
        return self._is_exact or bool(self._search and self._search.finished)

    @property
    def is_infeasible(self) -> bool:
        return self.is_finished and self.quantities is None

    @property
    def only_cost_is_open(self) -> bool:
        """Whether every aim but cost is proven, so that the gap says all there is to say."""
        return set(self._aims[self._search.settled :] if self._search else self.part.tender.aims) <= {COST}

    def try_without_solver(self) -> bool:
        if exact := solve_small(self.part):
            self.found, self._is_exact = exact, True
        return self._is_exact

    def run(self, deadline: Deadline, improved: Callable[[], None], has_spare_core: bool) -> None:
        # Loading the solver takes longer than solving thousands of small parts without it.
        from supplier_desk.models.award.program import Program
        from supplier_desk.solving.neighbourhoods import improving
        from supplier_desk.solving.search import Search

        if not self._search:
            program = Program(self.part)

            def take_best() -> None:
                best = search.best_so_far
                assert best is not None
                self.found = program.quantities(best), search.value(best, program.aims.index(self._main))
                improved()

            self._aims, self._layout = program.aims, program.layout
            gaps = [self._gap * (aim == self._main) for aim in self._aims]
            self._search = search = Search(program.matrix, gaps, take_best)
        with improving(self._search, self._layout if has_spare_core else None, deadline):
            self._search.run(deadline)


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
        with ThreadPoolExecutor(THREADS, "solve") as pool:
            threads = [pool.submit(self._work, waiting, deadline) for _ in range(THREADS)]
            try:
                while wait(threads, timeout=_TICK).not_done:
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
                # The largest part comes last, and soon has the other cores to itself.
                part.run(deadline.within(turn), self._count_improvement, has_spare_core=part is self.parts[-1])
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
