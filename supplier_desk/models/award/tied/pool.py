"""Whole purchases for each stock, and their best mix at a setting (column generation)."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from supplier_desk.models.award.quotes import JUST_GOODS, Quantities, Quote, Rates
from supplier_desk.models.award.tender import COST, COVER
from supplier_desk.models.award.tied.excerpts import solve_alone
from supplier_desk.models.award.tied.mix import Candidates, Mix, Mixture, Setting
from supplier_desk.models.award.tied.purchases import cheap_purchases
from supplier_desk.models.award.tied.structure import MISSING, Entries, Structure, stacked
from supplier_desk.solving.matrix import Mask, Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.solving.rounding import Numbers
from supplier_desk.tolerances import SOLVER_SLACK

_MOST_ROUNDS = 12
_SPARING = 0.04
_NEW_EACH_ROUND, _LOOKED_AT = 3, 8
_LEAST_GAIN = 2e-5


class Purchase(NamedTuple):
    stock: int
    bought: Quantities
    aims: dict[str, float]
    is_lean: bool
    """If not, only a threshold or a minimum over several stocks excuses it."""
    measures: Entries


class Draft(NamedTuple):
    """A purchase for each stock. Together they may break ties."""

    purchases: list[Purchase]
    nearest: list[Purchase]
    """Those with most weight in the best mix."""
    mixed: list[int]
    """The stocks that the best mix splits, if the full model is to settle them."""
    costs: Vector
    """By measure, with the prices of all ties."""
    doubts: Vector
    """By stock: how likely another purchase is to be part of a better plan."""
    open_quotes: list[list[Quote]]
    """By stock: those that the setting allows."""


class Pool:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._known: dict[tuple[int, frozenset[tuple[Quote, float]]], Purchase] = {}
        self._is_tie = np.array([row.is_tie for row in structure.rows], dtype=bool)
        self._worth = structure.unit_penalty * np.maximum(1.0, structure.needs.sum(axis=1))

    def purchase(self, stock: int, bought: Quantities) -> Purchase:
        key, s = (stock, frozenset(bought.items())), self._structure
        if key not in self._known:
            numbers, own = [s.number[quote] for quote in bought], s.stocks[stock]
            columns = [number + kind * len(s.quotes) for kind in range(3) for number in numbers]
            figures = [*bought.values(), *(q.amount(JUST_GOODS, x) for q, x in bought.items()), *[1.0] * len(bought)]
            measures = np.array(columns, dtype=np.intp), np.array(figures)
            self._known[key] = Purchase(stock, bought, own.aims(bought), own.is_lean(bought), measures)
        return self._known[key]

    def _open_quotes(self, setting: Setting) -> list[list[Quote]]:
        s = self._structure
        found: list[list[Quote]] = [[] for _ in s.stocks]
        for number in np.flatnonzero(~np.array(setting.gates) @ s.members == 0).tolist():
            found[s.stock_of[number]].append(s.quotes[number])
        return found

    def draft(self, setting: Setting, estimate: Mixture, rounds: int, deadline: Deadline) -> Draft | None:
        quotes = self._open_quotes(setting)
        costs = self._costs(setting, estimate)
        mixture: Mixture | None = None
        draft, raised = None, np.zeros(len(self._structure.rows))
        for done in range(1, _MOST_ROUNDS + 1):
            self._find(quotes, costs + self._structure.charged(raised), deadline)
            purchases = [purchase for purchase in list(self._known.values()) if purchase.is_lean]
            mix, before = self._mix(purchases), mixture
            if not (mixture := mix.solve(setting, deadline)):
                break
            is_stale = bool(before and before.cost - mixture.cost < _LEAST_GAIN * abs(mixture.cost))
            if is_stale or (done >= rounds and not mixture.is_short) or done == _MOST_ROUNDS:
                draft = self._rounded(purchases, mix, mixture, costs, quotes, deadline)
                is_broken = self._broken_rows(draft.purchases, setting)
                can_be_split = draft.mixed and not self._structure.part.tender.carry_stock
                if not is_broken.any() or mixture.is_short or can_be_split:
                    break
                # Whole purchases fit better with some to choose from that spare these rows.
                raised += _SPARING * self._structure.price_scales * is_broken
            # Few purchases give erratic prices.
            costs = (costs + self._costs(setting, mixture)) / 2
        return draft

    def _broken_rows(self, purchases: Sequence[Purchase], setting: Setting) -> Mask:
        s = self._structure
        measures = stacked([purchase.measures for purchase in purchases], len(s.cost)).sum(axis=0)
        is_over = s.excess(measures, np.array(setting.gates, dtype=float)) > SOLVER_SLACK
        return np.asarray(is_over & np.isinf(s.miss_prices) & self._is_tie)

    def _rounded(
        self,
        purchases: list[Purchase],
        mix: Mix,
        mixture: Mixture,
        costs: Vector,
        quotes: list[list[Quote]],
        deadline: Deadline,
    ) -> Draft:
        s, stocks = self._structure, np.array([purchase.stock for purchase in purchases], dtype=np.intp)

        def by_stock(taken: Numbers) -> list[Purchase]:
            chosen = {purchases[at].stock: purchases[at] for at in taken}
            return [chosen.get(at) or self.purchase(at, {}) for at in range(len(s.stocks))]

        is_mixed = (mixture.weights > SOLVER_SLACK) & (mixture.weights < 1 - SOLVER_SLACK)
        regrets = np.full(len(s.stocks), np.inf)
        np.minimum.at(regrets, stocks, np.where(mixture.weights < 1 - SOLVER_SLACK, mixture.reduced_costs, np.inf))
        # Splitting an order makes best use of a capacity, and the full model can do that.
        is_tight = any(price and row.limit.is_capacity for row, price in zip(s.rows, mixture.row_prices, strict=True))
        return Draft(
            purchases=by_stock(mix.whole(mixture, stocks, deadline)),
            nearest=by_stock(mixture.nearest(stocks)),
            mixed=np.unique(stocks[is_mixed]).tolist() if is_tight else [],
            costs=costs,
            doubts=1 / (1 + np.argsort(np.argsort(regrets)) / 10),
            open_quotes=quotes,
        )

    def _costs(self, setting: Setting, mixture: Mixture) -> Vector:
        s = self._structure
        costs = s.cost + s.charged(mixture.row_prices * self._is_tie)
        for ladder, step, price in zip(s.ladders, setting.steps, mixture.threshold_prices, strict=True):
            costs[len(s.quotes) + ladder.quotes] -= ladder.steps[step][1] + price
        return np.asarray(costs)

    def _find(self, quotes: Sequence[Sequence[Quote]], costs: Vector, deadline: Deadline) -> None:
        s = self._structure
        for at in range(len(s.stocks)):
            if deadline.left:
                self._find_for(at, s.rates(costs, quotes[at]), deadline)

    def _find_for(self, at: int, rates: dict[Quote, Rates], deadline: Deadline) -> None:
        """The full model is asked where none is found, or where a target calls for a mix of suppliers."""
        stock = self._structure.stocks[at]
        ways = list(islice(cheap_purchases(stock, rates), _LOOKED_AT))
        allowed = (bought for bought in ways if stock.allows(bought) and self.purchase(at, bought).is_lean)
        found = list(islice(allowed, _NEW_EACH_ROUND))
        limits = [limit for limit in stock.limits if limit.miss or limit.divisor or limit.adds_rates]
        if not found or not all(limit.holds(ways[0]) for limit in limits):
            charges = {
                quote: Rates(
                    own.goods - quote.cost.goods,
                    own.unit - quote.cost.unit - quote.holding,
                    own.order - quote.cost.order,
                )
                for quote, own in rates.items()
            }
            if alone := solve_alone(self._structure.part, stock, charges, deadline.within(0.5)):
                self.purchase(at, alone.bought)

    def _mix(self, purchases: Sequence[Purchase]) -> Mix:
        s = self._structure
        covers = stacked([(np.array([p.stock]), np.ones(1)) for p in purchases], len(s.stocks)).T
        measures = stacked([purchase.measures for purchase in purchases], len(s.cost)).T.tocsr()
        costs = np.array([self._cost(purchase) for purchase in purchases])
        return Mix(
            s, np.flatnonzero(self._is_tie), Candidates(covers, measures, costs, np.full(len(costs), 2.0)), self._worth
        )

    def _cost(self, purchase: Purchase) -> float:
        """A unit missed of an aim that ranks above cost counts as many units bought."""
        aims = self._structure.part.tender.aims
        earlier = {COVER, *aims[: aims.index(COST)]}
        missed = sum(amount for aim, amount in purchase.aims.items() if aim in earlier)
        return purchase.aims[COST] + (MISSING - 1) * float(self._structure.unit_cost[purchase.stock]) * missed
