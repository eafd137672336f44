"""The search for one part's best plan, by the means that suit its size."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from supplier_desk.models.award.first_plan import greedy_quantities, plain_bound
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.award.small_items import solve_small
from supplier_desk.models.award.tender import COST, ranks_before
from supplier_desk.solving.monitor import Deadline, OutOfTime, relative_gap
from supplier_desk.tolerances import NO_CHANGE

if TYPE_CHECKING:
    from supplier_desk.models.award.tied.search import TiedSearch
    from supplier_desk.solving.neighbourhoods import ColumnGroups
    from supplier_desk.solving.search import Search

_FEWEST_STOCKS = 8
_FEW_LOTS = 700
"""The full model of so small a part is mostly proven at once, so it goes first."""
_MANY_LOTS = 3500
"""Beyond so many, the full model is slow even to start."""
_HEAD_START, _LONG_HEAD_START = 0.5, 4.0
_CLOSER_THAN_BY_ITEM = 6e-5
"""The search by item seldom helps to reach a smaller gap, and takes a core from other solves."""
_FIRST_PLAN_WITHIN = 0.7
_NEGLIGIBLE = 1e-4
_WEIGHT_OF_LEANNESS = 6
"""So many times as hard is a lot that must be kept from diluting a share."""
_LOTS_A_SECOND = 600
"""The full model of a large part is tried only with this much time. Until then it adds nothing, and is slow to stop."""


class _LastWord(NamedTuple):
    bound: float
    only_cost_is_open: bool


class PartSearch:
    """The full model gives the proof. Beside it, a part of many items is searched item by item."""

    def __init__(self, part: Part, gap: float) -> None:
        self.part = part
        self.found: tuple[dict[Quote, float] | None, float] = None, 0.0
        """The best quantities and their cost, as one value, since other threads replace them."""
        self._reached: list[float] = []
        self._search: Search | None = None
        self._column_groups: ColumnGroups | None = None
        self._tied: TiedSearch | None = None
        self._is_exact = self._is_running = False
        self._gap = gap
        self._main = part.tender.main_aim
        self._aims: list[str] = []
        self._take_best: Callable[[], None] = lambda: None
        self._taking = threading.Lock()
        self._last_word: _LastWord | None = None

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
        if self._last_word:
            return self._last_word.bound
        if self._is_exact:
            return self.found[1]
        solved = self._search.bounds[self._aims.index(self._main)] if self._search else 0.0
        if self._search and self._search.finished:
            return solved
        relaxed = self._tied.bound if self._tied else -inf
        return max(solved, self._plain_bound if relaxed <= 0 else relaxed)

    @property
    def is_finished(self) -> bool:
        if self._last_word:
            return False  # it may have ended without handing in its plan
        if self._is_exact or (self._search and self._search.finished):
            return True
        is_relaxed = self._tied and self.quantities is not None and self.only_cost_is_open
        return bool(is_relaxed) and relative_gap(self.found[1], self.bound) <= 0.99 * self._gap

    @property
    def is_infeasible(self) -> bool:
        return self.is_finished and self.quantities is None

    @property
    def only_cost_is_open(self) -> bool:
        """Whether every aim but cost is proven, so that the gap says all there is to say."""
        if self._last_word or self._is_exact:
            return self._last_word.only_cost_is_open if self._last_word else True
        bounds = dict(zip(self._aims, self._search.bounds, strict=True)) if self._search else {}
        reached = dict(zip(self.part.tender.aims, self._reached, strict=False))
        # No aim can be below 0, so one that is 0 needs no further proof.
        return all(
            aim == COST or reached.get(aim, inf) <= max(0.0, bounds.get(aim, 0.0)) * (1 + NO_CHANGE) + _NEGLIGIBLE
            for aim in self.part.tender.aims
        )

    def close(self) -> None:
        """What a search that is still running finds from now on no longer counts."""
        with self._taking:
            if self._is_running:
                self._last_word = _LastWord(self.bound, self.only_cost_is_open)

    def try_without_solver(self) -> bool:
        if exact := solve_small(self.part):
            self.found, self._is_exact = exact, True
        return self._is_exact

    def run(self, deadline: Deadline, improved: Callable[[], None]) -> None:
        self._is_running = True
        with suppress(OutOfTime):
            self._run(deadline, improved)
        self._is_running = False

    def _run(self, deadline: Deadline, improved: Callable[[], None]) -> None:
        tender, lots = self.part
        stocks = {tender.stock_of(slot) for slot in tender.needs}
        if len(stocks) < _FEWEST_STOCKS or COST not in tender.aims or tender.no_surplus or not tender.quotes:
            self._prove(deadline, improved)
            return
        is_over, has_started = threading.Event(), threading.Event()
        until = Deadline(deadline.at, lambda: is_over.is_set() or deadline.stopped() or self.is_finished)
        size = sum(len(lots[quote]) for quote in tender.quotes)
        head_start = 0.0 if self._tied else self._head_start(size)

        def search_by_item() -> None:
            try:
                if not is_over.wait(min(head_start, deadline.left / 3)):
                    self._search_by_item(until, improved, has_started)
            finally:
                has_started.set()

        with ThreadPoolExecutor(1, "items") as pool:
            by_item = pool.submit(search_by_item)
            try:
                # With no plan in sight, the full model must not wait long: it may show at once that there is none.
                hardness = _WEIGHT_OF_LEANNESS if tender.diluting else 1
                patience = None if size > _MANY_LOTS else _FIRST_PLAN_WITHIN * hardness
                if not head_start and has_started.wait(patience) and self._tied and self.quantities is not None:
                    self._tied.raise_bound(until)
                if head_start or self._is_worth_proving(until):
                    self._prove(until, improved)
                elif self._tied:
                    self._tied.keep_polishing(Deadline(until.at, lambda: until.stopped() or by_item.done()))
            finally:
                is_over.set()
        by_item.result()
        if self._search and self._search.finished:
            self._take_best()

    def _is_worth_proving(self, deadline: Deadline) -> bool:
        """Without a plan it is tried sooner, as only the full model can show that there is none."""
        tender, lots = self.part
        diluting = tender.diluting
        size = sum(len(lots[quote]) * (_WEIGHT_OF_LEANNESS if quote in diluting else 1) for quote in tender.quotes)
        return size <= max(_MANY_LOTS, _LOTS_A_SECOND * deadline.left) * (4 if self.quantities is None else 1)

    @property
    def _has_ties(self) -> bool:
        """Other than charges for orders."""
        tender = self.part.tender
        is_limited = any(not limit.slot and not limit.is_least_order for limit in tender.limits)
        return is_limited or any(terms.discounts for terms in tender.terms.values())

    def _head_start(self, size: int) -> float:
        """For the full model. It is also quick where only charges for orders tie the items."""
        if self._has_ties or size > _MANY_LOTS:
            is_exact = self._gap < _CLOSER_THAN_BY_ITEM
            if size > _FEW_LOTS:
                return 0.0
            return _LONG_HEAD_START if is_exact else _HEAD_START
        return _LONG_HEAD_START

    def _search_by_item(self, deadline: Deadline, improved: Callable[[], None], has_started: threading.Event) -> None:
        from supplier_desk.models.award.tied.search import TiedSearch

        def take_best() -> None:
            assert self._tied and self._tied.best
            self._take(self._tied.best.bought, self._tied.best.aims, improved)

        if not self._tied:
            self._tied = TiedSearch(self.part, take_best)
            self._tied.start(deadline, without_hope=has_started.set)
        has_started.set()
        self._tied.run(deadline)

    def _prove(self, deadline: Deadline, improved: Callable[[], None]) -> None:
        # Loading the solver takes longer than solving thousands of small parts without it.
        from supplier_desk.models.award.program import Program
        from supplier_desk.solving.neighbourhoods import improving
        from supplier_desk.solving.search import Search

        if not self._search and deadline.left:
            program = Program(self.part, deadline=deadline)

            def take_best() -> None:
                if (best := search.best_so_far) is not None:
                    aims = {aim: search.value(best, at) for at, aim in enumerate(program.aims)}
                    self._take(program.quantities(best), aims, improved, is_final=search.finished)

            self._aims, self._take_best = program.aims, take_best
            # The search by item steers by cost, so other aims need other help.
            self._column_groups = None if COST in self.part.tender.aims else program.column_groups
            gaps = [(self._gap if aim == self._main else 0.0) for aim in self._aims]
            self._search = search = Search(program.matrix, gaps, take_best)
            if self.part.tender.carry_stock and not self._has_ties and len(self._aims) == 1:
                search.start_from_relaxation(deadline)
        if self._search:
            with improving(self._search, self._column_groups, deadline):
                self._search.run(deadline)

    def _take(
        self, bought: dict[Quote, float], aims: dict[str, float], improved: Callable[[], None], is_final: bool = False
    ) -> None:
        """The proof's own plan is final even beside one that is a little cheaper: it does not depend on timing."""
        reached = [aims.get(aim, 0.0) for aim in self.part.tender.aims]
        with self._taking:
            is_better = not self._reached or not ranks_before(self._reached, reached)
            if not self._last_word and (is_final or is_better or not self._tied):
                self.found, self._reached = (bought, aims[self._main]), reached
                improved()
