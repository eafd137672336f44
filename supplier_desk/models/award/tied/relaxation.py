"""A lower bound on the cost, by Lagrangian relaxation.

With a price on each need, row and threshold, every quote's best order can be found alone, and from those each
supplier's best gates and discount step. Whatever the prices, no plan costs less than the sum. A supplier's quotes are
copied for each step of its widest discount; any other discount is granted in full.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from supplier_desk.models.award.tied.structure import Ladder, LotArrays, Structure
from supplier_desk.solving.matrix import Vector
from supplier_desk.solving.volume import Ascent, Trial


class Prices(NamedTuple):
    needs: Vector
    """By stock and period."""
    rows: Vector
    steps: Vector


class Worth(NamedTuple):
    """What using each would add to the cost, at some prices."""

    steps: Vector
    """A supplier at one step, with those of its gates that pay."""
    gates: Vector
    """By step and gate below the supplier."""
    copies: Vector
    lots: Vector
    units: Vector


class Relaxation:
    def __init__(self, structure: Structure) -> None:
        self._structure = s = structure
        widest: dict[int, Ladder] = {}
        for ladder in sorted(s.ladders, key=lambda ladder: len(ladder.quotes)):
            widest[ladder.supplier] = ladder
        self.widest = widest
        self._cost, in_scope = s.cost.reshape(3, -1).copy(), np.zeros(len(s.quotes))
        for ladder in s.ladders:
            if widest[ladder.supplier] is ladder:
                in_scope[ladder.quotes] = 1
            else:
                self._cost[1, ladder.quotes] -= max(rate for _, rate in ladder.steps)
        ladders = [widest[at].steps if at in widest else [(0.0, 0.0)] for at in range(s.supplier_count)]
        counts = np.array([len(steps) for steps in ladders])
        self.first_step = np.cumsum(counts) - counts
        self.step_supplier = np.repeat(np.arange(s.supplier_count), counts)
        self._starts, self._rates = np.array([step for steps in ladders for step in steps]).T

        self._copy_quote, self._copy_step = _copied(counts[s.supplier_of], self.first_step[s.supplier_of])
        lot_counts = np.bincount(s.lots.quote)
        first_lots = np.cumsum(lot_counts) - lot_counts
        self._lot_copy, lots = _copied(lot_counts[self._copy_quote], first_lots[self._copy_quote])
        self._lots = LotArrays(s.lots.quote[lots], *(figures[lots] for figures in s.lots[1:]))
        self._lot_step, self._in_scope = self._copy_step[self._lot_copy], in_scope[self._lots.quote]
        self._periods = s.needs.shape[1]
        self._lot_slot = (s.stock_of * self._periods + s.period_of)[self._lots.quote]

        below = s.gate_supplier[s.supplier_count :]
        numbers, self.gate_step = _copied(counts[below], self.first_step[below])
        self.gate_number = numbers + s.supplier_count
        first_copies = np.append(np.cumsum(counts[below]) - counts[below], 0)
        subgate = s.subgate_of[self._copy_quote]
        at = first_copies[np.where(subgate < 0, -1, subgate - s.supplier_count)]
        offset = self._copy_step - self.first_step[s.supplier_of[self._copy_quote]]
        self._copy_holder = np.where(subgate < 0, len(numbers) + self._copy_step, at + offset)
        """Where a copy's worth is summed: at its gate, or after all gates at its step."""

        needs = np.where(s.needs > 0, s.unit_cost[:, None], 0.0)
        self.scales = Prices(needs, 0.3 * s.price_scales, np.where(self._starts > 0, 0.3, 0.0))
        prices = Prices(needs, np.zeros(len(s.rows)), np.zeros(len(self._starts)))
        # A need that cannot be covered must not drive its price up without end.
        highest = Prices(
            100 * s.unit_penalty[:, None] * (needs > 0),
            np.nan_to_num(s.miss_prices, posinf=inf),
            30 * self.scales.steps,
        )
        reach = 0.02 * float((needs * s.needs).sum() + s.gate_cost.max())
        self.ascent = Ascent(self._evaluate, _flat(prices), _flat(self.scales), _flat(highest), reach)

    @property
    def gate_shares(self) -> Vector:
        """How often each was chosen in the latest rounds."""
        return self.ascent.choices[: -len(self._starts)]

    @property
    def step_shares(self) -> Vector:
        return self.ascent.choices[-len(self._starts) :]

    def worth(self, prices: Prices) -> Worth:
        s, lots = self._structure, self._lots
        units, goods, order = (side[lots.quote] for side in self._cost + s.charged(prices.rows).reshape(3, -1))
        goods -= self._in_scope * (self._rates + prices.steps)[self._lot_step]
        each = units + goods * lots.price
        _, values, needs = self._by_value(prices)
        values, needs = values[:, self._lot_slot], needs[:, self._lot_slot]
        bought = np.where(each < 0, lots.most, np.clip((needs * (values > each)).sum(axis=0), lots.least, lots.most))
        costs = order + goods * lots.base + each * bought - (values * _shared_out(bought, needs)).sum(axis=0)
        copies, paying = np.zeros(len(self._copy_quote)), np.flatnonzero(costs < 0)
        np.minimum.at(copies, self._lot_copy[paying], costs[paying])
        sums = np.bincount(self._copy_holder, copies, len(self.gate_step) + len(self._starts))
        gate_costs = s.gate_cost + prices.rows @ s.on_gates
        gates = sums[: len(self.gate_step)] + gate_costs[self.gate_number]
        steps = sums[len(self.gate_step) :] + gate_costs[self.step_supplier] + prices.steps * self._starts
        steps += np.bincount(self.gate_step, np.minimum(gates, 0), len(steps))
        return Worth(steps, gates, copies, costs, bought)

    def _by_value(self, prices: Prices) -> tuple[np.ndarray, Vector, Vector]:
        """For an order of each stock in each period: the needs, their prices and sizes, the dearest first."""
        periods, needs = self._periods, self._structure.needs
        if periods == 1:
            return np.arange(len(needs))[None], prices.needs.T, needs.T
        order = np.argsort(-prices.needs, axis=1)
        slots = (order + periods * np.arange(len(needs))[:, None]).repeat(periods, axis=0).T
        is_later = slots % periods >= np.arange(needs.size) % periods
        return slots, prices.needs.ravel()[slots], needs.ravel()[slots] * is_later

    def _evaluate(self, flat: Vector) -> Trial:
        s, lots = self._structure, self._lots
        need_prices, *others = np.split(flat, [s.needs.size, s.needs.size + len(s.rows)])
        prices = Prices(need_prices.reshape(s.needs.shape), *others)
        worth = self.worth(prices)
        suppliers = np.minimum(np.minimum.reduceat(worth.steps, self.first_step), 0)
        steps = np.zeros(len(worth.steps), dtype=bool)
        steps[_firsts(np.flatnonzero(worth.steps == suppliers[self.step_supplier]), self.step_supplier)] = True
        holders = np.append(steps[self.gate_step] & (worth.gates <= 0), steps)
        is_used = holders[self._copy_holder] & (worth.copies < 0)
        used = np.flatnonzero(is_used[self._lot_copy])
        used = _firsts(used[worth.lots[used] == worth.copies[self._lot_copy[used]]], self._lot_copy)

        units, count = worth.units[used], len(s.quotes)
        goods, measures = lots.base[used] + lots.price[used] * units, np.zeros((3, count))
        measures[:, lots.quote[used]] = units, goods, np.ones(len(used))
        gates = np.zeros(len(s.gate_cost))
        gates[self.step_supplier[steps]] = gates[self.gate_number[holders[: len(self.gate_step)]]] = 1
        slots, _, needs = (figures[:, self._lot_slot[used]] for figures in self._by_value(prices))
        served = np.bincount(slots.ravel(), _shared_out(units, needs).ravel(), s.needs.size)
        reached = np.bincount(self._lot_step[used], goods * self._in_scope[used], len(steps))
        misses = Prices(
            s.needs - served.reshape(s.needs.shape), s.excess(measures.ravel(), gates), steps * self._starts - reached
        )
        bound = suppliers.sum() + (prices.needs * s.needs).sum() - prices.rows @ s.allowances - s.refund
        return Trial(float(bound), _flat(misses), np.append(gates, steps))


def _copied(counts: np.ndarray, firsts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each position as often as it counts, and beside it the numbers from its first on."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts - firsts)[owners]


def _firsts(chosen: np.ndarray, owners: np.ndarray) -> np.ndarray:
    """Of rising numbers, the first for each owner."""
    return np.asarray(chosen[np.diff(owners[chosen], prepend=-1) > 0])


def _shared_out(units: Vector, needs: Vector) -> Vector:
    if len(needs) == 1:
        return np.minimum(units, needs)
    return np.asarray(np.clip(units - (needs.cumsum(axis=0) - needs), 0, needs))


def _flat(prices: Prices) -> Vector:
    return np.concatenate([part.ravel() for part in prices])
