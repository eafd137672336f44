"""The whole search for a tied part: prices, then settings, then plans, and round again."""

import threading
import time
from collections.abc import Callable
from math import inf

from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.tender import COST, COVER
from supplier_desk.models.award.tied.mix import Setting
from supplier_desk.models.award.tied.planner import Plan, Planner
from supplier_desk.models.award.tied.pool import Pool
from supplier_desk.models.award.tied.relaxation import Relaxation
from supplier_desk.models.award.tied.settings import Settings
from supplier_desk.models.award.tied.structure import Structure
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import SOLVER_SLACK

_FIRST_ROUNDS, _MORE_ROUNDS = 150, 600
_CLOSE = 0.002
"""A setting is worth a plan if its rating is within this share of the best."""
_PATIENCE = 4
_REST = 1.5


class TiedSearch:
    """Can be run again after running out of time. Other threads may read `best` and `bound`."""

    def __init__(self, part: Part, improved: Callable[[], None]) -> None:
        self._structure = Structure(part)
        self._relaxation = Relaxation(self._structure)
        self._settings = Settings(self._structure, self._relaxation)
        self._pool = Pool(self._structure)
        self._improved = improved
        self._planned: set[Setting] = set()
        self._leader: Planner | None = None
        self._offering = threading.Lock()
        self._has_help = False
        self._most_beaten = 0.0
        self.best: Plan | None = None

    @property
    def bound(self) -> float:
        """The relaxation covers all needs. Where some may be left short, it holds once a plan has covered them."""
        may_be_short = COVER in self._structure.part.tender.aims and not (
            self.best and self.best.aims[COVER] < SOLVER_SLACK
        )
        return -inf if may_be_short else self._relaxation.ascent.bound

    def start(self, deadline: Deadline, without_hope: Callable[[], None] = lambda: None) -> None:
        """The first bound, and mostly the first plan. `without_hope` is called if none is in sight."""
        self._relaxation.ascent.climb(_FIRST_ROUNDS, deadline.within(deadline.left / 3))
        setting = self._settings.tuned(self._settings.rounded(), deadline)
        if self._settings.ratings.get(setting, inf) > 1.1 * (self._relaxation.ascent.bound + self._structure.refund):
            without_hope()
            self._relaxation.ascent.climb(_FIRST_ROUNDS, deadline.within(deadline.left / 5))
            setting = min(setting, self._settings.rounded(), key=lambda one: self._settings.rating(one, deadline))
            setting = self._settings.descend(setting, deadline.within(deadline.left / 4))
        self._plan(setting, 1, deadline)

    def raise_bound(self, deadline: Deadline) -> None:
        self._relaxation.ascent.climb(_MORE_ROUNDS, deadline)

    def keep_polishing(self, deadline: Deadline) -> None:
        """Work for a thread that has no proof to seek, beside the one that runs the search."""
        self._has_help = True
        while deadline.left:
            self._polish(_PATIENCE, deadline)
            # Where polishing gains nothing, it would only slow down the search over settings.
            leader, rest = self._leader, deadline.within(_REST)
            while rest.left and self._leader is leader:
                time.sleep(0.02)
        self._has_help = False

    def run(self, deadline: Deadline) -> None:
        settings, ratings = self._settings, self._settings.ratings
        setting = min(ratings, key=ratings.__getitem__, default=settings.rounded())
        while deadline.left:
            turn = deadline.within(max(0.5, deadline.left / 2))
            setting, is_done = settings.descend(setting, turn), bool(turn.left)
            if not ratings:
                return
            ranked = sorted(ratings, key=ratings.__getitem__)
            close = (one for one in ranked if not self.best or ratings[one] < self._worth_a_plan())
            if untried := next((one for one in close if one not in self._planned), None):
                self._planned.add(untried)
                self._plan(untried, 8, deadline)
            if not self._has_help:
                self._polish(_PATIENCE, deadline.within(max(1.0, deadline.left / 4)))
            setting = settings.rounded(near=ranked[0]) if is_done else setting

    def _worth_a_plan(self) -> float:
        """A setting that is rated below this may give a better plan. Plans split orders, and so can beat ratings."""
        assert self.best
        cost = self.best.aims[COST] + self._structure.refund
        return min(
            min(self._settings.ratings.values()) * (1 + _CLOSE), cost * (1 - SOLVER_SLACK) + 1.5 * self._most_beaten
        )

    def _polish(self, patience: int, deadline: Deadline) -> None:
        if self._leader:
            self._leader.polish(patience, deadline)

    def _plan(self, setting: Setting, rounds: int, deadline: Deadline) -> None:
        estimate = self._settings.mixture(setting, deadline)
        draft = estimate and self._pool.draft(setting, estimate, rounds, deadline)
        planner = Planner(self._structure, self._pool, draft, self._offer) if draft else None
        if planner:
            planner.settle(deadline.within(max(2.0, deadline.left / 4)))
            if estimate and planner.plan:
                beaten = estimate.cost - self._structure.refund - planner.plan.aims[COST]
                self._most_beaten = max(self._most_beaten, beaten)
            is_second = planner.plan and self.best and self.best is not planner.plan
            if is_second and self.best and not self.best.beats(planner.plan, by=_CLOSE):
                planner.polish(1, deadline.within(min(1.0, deadline.left / 4)))

    def _offer(self, planner: Planner) -> None:
        with self._offering:
            if planner.plan and planner.plan.beats(self.best):
                self._leader, self.best = planner, planner.plan
                self._improved()
