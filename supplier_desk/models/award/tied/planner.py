"""From a draft to a plan that meets every limit, and from that to better ones, a few stocks at a time."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.award.tender import COST, COVER, ranks_before
from supplier_desk.models.award.tied.excerpts import solve_excerpt
from supplier_desk.models.award.tied.pool import Draft, Pool, Purchase
from supplier_desk.models.award.tied.structure import Structure
from supplier_desk.solving.matrix import Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

_FIRST_LOTS = 120
_SECONDS_A_STEP = 0.4
_REPAIRS = 8
_QUOTES_A_NEED = 5
_LEAST_GAIN = 2e-5


class Plan(NamedTuple):
    purchases: Sequence[Purchase]
    aims: dict[str, float]

    @property
    def bought(self) -> dict[Quote, float]:
        return _orders(self.purchases)

    def beats(self, other: "Plan | None", by: float = ROUNDING) -> bool:
        shares = [by if aim == COST else ROUNDING for aim in self.aims]
        return other is None or ranks_before(self.aims.values(), other.aims.values(), shares)


def _orders(purchases: Iterable[Purchase]) -> dict[Quote, float]:
    return {quote: units for purchase in purchases for quote, units in purchase.bought.items()}


class Planner:
    """For one setting."""

    def __init__(self, structure: Structure, pool: Pool, draft: Draft, found: Callable[["Planner"], None]) -> None:
        self._structure, self._pool, self._draft, self._found = structure, pool, draft, found
        self._rng = np.random.default_rng(0)
        self._rested = np.ones(len(structure.stocks))
        self._lots = float(_FIRST_LOTS)
        """How many lots one step takes."""
        self.plan: Plan | None = None

    def settle(self, deadline: Deadline) -> None:
        """Take the draft if it holds, try splitting the mixed stocks, and mend the draft if neither gives a plan."""
        s, draft = self._structure, self._draft
        self._confirm(draft.purchases, deadline)
        if draft.mixed:
            free = {at: self._quotes(draft.nearest[at]) for at in draft.mixed} | self._unsound(draft.nearest)
            self._keep(self._step(draft.nearest, self._filled(free, draft.nearest, 1.0), s.ties, deadline))
        if not self.plan:
            self._mend(draft.purchases, deadline)

    def _broken(self, purchases: Sequence[Purchase]) -> list[Limit]:
        bought = _orders(purchases)
        return [tie for tie in self._structure.ties if not tie.miss and not tie.holds(bought)]

    def _confirm(self, purchases: Sequence[Purchase], deadline: Deadline) -> None:
        if not self._broken(purchases):
            self._keep(self._step(purchases, self._unsound(purchases), self._structure.ties, deadline))

    def _mend(self, purchases: Sequence[Purchase], deadline: Deadline) -> None:
        """On the way the ties may be missed, at a high price."""
        s = self._structure
        prices = {
            row.limit: 100 * scale for row, scale in zip(s.rows[::-1], s.price_scales[::-1], strict=True)
        }  # its first row
        soft = [tie if tie.miss else replace(tie, miss=(COST, prices.get(tie, 1.0))) for tie in s.ties]
        for _ in range(_REPAIRS):
            if self.plan or not deadline.left:
                return
            urgency = np.ones(len(purchases))
            for tie in self._broken(purchases):
                urgency[[p.stock for p in purchases if any(tie.terms.get(quote, 0) > 0 for quote in p.bought)]] = 3
            if plan := self._step(purchases, self._picked(purchases, urgency), soft, deadline):
                self._confirm(purchases := plan.purchases, deadline)

    def polish(self, patience: int, deadline: Deadline) -> None:
        """Until so many steps in a row have gained next to nothing."""
        failures = 0
        while self.plan and failures < patience and deadline.left:
            purchases = self.plan.purchases
            plan = self._step(purchases, self._picked(purchases, 1.0), self._structure.ties, deadline)
            failures = 0 if plan and plan.beats(self.plan, by=_LEAST_GAIN) else failures + 1
            self._keep(plan)

    def _keep(self, plan: Plan | None) -> None:
        if plan and plan.beats(self.plan):
            self.plan = plan
            self._found(self)

    def _unsound(self, purchases: Sequence[Purchase]) -> dict[int, list[Quote]]:
        """Stocks that cannot stand as they are, as they are short or have surplus that others must excuse."""
        s, may_be_short = self._structure, COVER in self._structure.part.tender.aims
        free = {p.stock: self._quotes(p) for p in purchases if not p.is_lean}
        for purchase in purchases:
            is_short = purchase.aims[COVER] > SOLVER_SLACK and not may_be_short
            if is_short or not (purchase.bought or s.stocks[purchase.stock].allows({})):
                free[purchase.stock] = s.stocks[purchase.stock].quotes
        return free

    def _picked(self, purchases: Sequence[Purchase], urgency: Vector | float) -> dict[int, list[Quote]]:
        return self._filled(self._unsound(purchases), purchases, urgency)

    def _filled(
        self, free: dict[int, list[Quote]], purchases: Sequence[Purchase], urgency: Vector | float
    ) -> dict[int, list[Quote]]:
        s = self._structure
        drafted = self._draft.purchases
        has_moved = np.array([purchase is not drafted[purchase.stock] for purchase in purchases])
        odds = (
            self._rng.random(len(purchases))
            * self._rested
            * urgency
            * (0.1 + self._draft.doubts + np.where(has_moved, 0.3, 0.0))
        )
        self._rested = np.minimum(1, self._rested + 0.15)
        lots = sum(len(s.part.lots[quote]) for quotes in free.values() for quote in quotes)
        for at in np.argsort(-odds).tolist():
            if lots >= self._lots and len(free) > 2:
                break
            lots += sum(len(s.part.lots[quote]) for quote in free.setdefault(at, self._quotes(purchases[at])))
            self._rested[at] = 0.2
        return free

    def _quotes(self, purchase: Purchase) -> list[Quote]:
        """Those in use, and the open ones that are cheapest at the draft's rates."""
        s, quotes = self._structure, self._draft.open_quotes[purchase.stock]
        rates = s.rates(self._draft.costs, quotes)

        def mean_price(quote: Quote) -> float:
            return min(rates[quote].of(lot.tier, lot.useful) / lot.useful for lot in s.part.lots[quote]) - quote.holding

        count = _QUOTES_A_NEED * len({quote.period for quote in quotes})
        kept = {
            *purchase.bought,
            *(quotes if s.stocks[purchase.stock].has_targets else sorted(quotes, key=mean_price)[:count]),
        }
        return [quote for quote in s.stocks[purchase.stock].quotes if quote in kept]

    def _step(
        self, purchases: Sequence[Purchase], free: dict[int, list[Quote]], ties: Sequence[Limit], deadline: Deadline
    ) -> Plan | None:
        s = self._structure
        standing = [purchase for purchase in purchases if purchase.stock not in free]
        start = _orders(purchases[at] for at in free)
        seconds, started = _SECONDS_A_STEP + len(purchases) / 4000, time.monotonic()
        stocks = {s.stocks[at]: quotes for at, quotes in free.items()}
        found = solve_excerpt(
            s.part, stocks, ties, _orders(standing), deadline.within(seconds * (1 if self.plan else 3)), start
        )
        if free:
            is_easy = bool(found and found.is_proven) and time.monotonic() - started < 0.6 * seconds
            self._lots = min(len(s.lots.quote), max(20.0, self._lots * (1.25 if is_easy else 0.85)))
        if not found:
            return None
        changed = list(purchases)
        for at, quotes in free.items():
            changed[at] = self._pool.purchase(at, {q: found.bought[q] for q in quotes if q in found.bought})
        aims = {aim: found.aims.get(aim, 0.0) + sum(p.aims[aim] for p in standing) for aim in s.part.tender.aims}
        return Plan(changed, aims)
