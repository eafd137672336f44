"""Branch and bound over boxes of shares and ranges of the number of orders a year.

Within a box the cost of safety stock is bounded below by a plane, so that each offer has a constant cost and the
cheapest mix is a bound. The mix that attains it is then priced in full, as a plan.
"""

import heapq
from collections.abc import Sequence
from math import inf, sqrt
from typing import NamedTuple

from supplier_desk.models.reorder.check import Order
from supplier_desk.models.reorder.mixes import PlainMixes, mixes_for
from supplier_desk.models.reorder.policy import Stock, dot, quantile
from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.shares import Split
from supplier_desk.models.yearly.solve import Found
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import ROUNDING, SUM_NOISE, TINY

# The cost is not convex, and some proofs would take very long. These limits keep a plan's time and result steady.
_MOST_BOXES = 4000
_BOXES_FOR_ALL_ITEMS = 60_000
_SOLVER_BOX_COSTS = 20
_NEAR_THE_EDGE = 1e-3


class _Box(NamedTuple):
    bound: float
    low: Sequence[float]
    high: Sequence[float]
    fewest_orders: float
    most_orders: float
    shares: Sequence[float]
    """Where the bound was attained."""


def _extremes(values: Sequence[float], low: Sequence[float], high: Sequence[float]) -> tuple[float, float]:
    """The least and greatest mean of the values, over all shares in the box."""
    order, ends = sorted(range(len(values)), key=values.__getitem__), []
    for way in (order, reversed(order)):
        left, total = 1 - sum(low), dot(values, low)
        for at in way:
            more = min(left, high[at] - low[at])
            total, left = total + more * values[at], left - more
        ends.append(total)
    return max(0.0, ends[0]), max(0.0, *ends)


class Search:
    def __init__(self, stock: Stock, split: Split) -> None:
        self._stock, self._split, self._mixes = stock, split, mixes_for(split)
        self._priced: set[tuple[float, ...]] = set()
        self.cost, self.shares, self.packs = inf, list[float](), list[float]()

    def _within_budget(self, box: _Box) -> _Box | None:
        """A stock budget keeps orders small and so makes them many, which calls for more safety stock in turn."""
        stock = self._stock
        for _ in range(3 if stock.budget < inf else 0):
            limits = self._most_packs(box)
            high = [
                top if most >= least else 0.0 for top, most, least in zip(box.high, limits, stock.fewest, strict=True)
            ]
            if sum(high) < 1 - ROUNDING or any(map(float.__gt__, box.low, high)):
                return None
            each = [stock.demand / (max(1.0, most) * good) for most, good in zip(limits, stock.good, strict=True)]
            fewest = max(box.fewest_orders, _extremes(each, box.low, high)[0] * (1 - TINY))
            box = box._replace(high=high, fewest_orders=fewest)
        return box if box.fewest_orders <= box.most_orders else None

    def _most_packs(self, box: _Box) -> list[float]:
        stock = self._stock
        if stock.budget == inf:
            return [inf] * len(box.low)
        margin = stock.margin(_extremes(stock.unit_costs, box.low, box.high)[1])
        reserve = stock.reserve(stock.factor(box.fewest_orders, margin))
        least = min(reserve * sqrt(variance) for variance in _extremes(stock.variances, box.low, box.high))
        return [stock.most_packs(at, least) for at in range(len(box.low))]

    def _linear_costs(self, box: _Box) -> tuple[list[float], list[float], float]:
        """Each offer's cost and packs, and a constant."""
        stock, (_, low, high, fewest, most, near) = self._stock, box
        spread_low, spread_high = map(sqrt, _extremes(stock.variances, low, high))
        margin_high, margin_low = map(stock.margin, _extremes(stock.unit_costs, low, high))
        k_low, k_high = stock.factor(fewest, margin_low), stock.factor(most, margin_high)

        def least_safety_cost(orders: float) -> float:
            """Concave in the orders, as the least of straight lines."""
            k = k_low
            if k_high > k_low:
                price = stock.holding * (1 - stock.waiting) + orders * stock.price_of_shortage(margin_low)
                ideal = quantile(min(1 - stock.holding / price, 1 - TINY)) if price > 2 * stock.holding else 0.0
                k = min(k_high, max(k_low, ideal))
            return stock.safety_cost(k, orders, margin_low)

        start = least_safety_cost(fewest)
        slope = (least_safety_cost(most) - start) / (most - fewest) if most > fewest else 0.0
        # safety cost ≥ spread·start + spread_low·slope·(orders − fewest), with the spread's root bounded by a line
        across = spread_low + spread_high
        per_variance = start / across if across else 0.0
        constant = per_variance * (spread_low * spread_high if start >= 0 else across * across / 4)
        limits = self._most_packs(box)
        natural = extra = spread_low * slope
        for _ in range(3):
            found = [stock.best_packs(at, extra, limit) for at, limit in enumerate(limits)]
            orders = stock.orders(near, [packs for _, packs in found])
            if extra < natural:
                edge = fewest
            elif extra > natural:
                edge = most
            else:
                edge = min(most, max(fewest, orders))
            priced_at = extra
            if abs(orders - edge) <= _NEAR_THE_EDGE * edge or not edge:
                break
            # A price on orders steers them into the range. Any price gives a valid bound.
            usual = dot(near, stock.order_costs)
            extra = max(usual + extra, ROUNDING * stock.holding) * (orders / edge) ** 2 - usual
        constant -= natural * fewest + (priced_at - natural) * (most if priced_at > natural else fewest)
        costs = [
            stock.demand * unit_cost + per_variance * variance + cycle_cost
            for unit_cost, variance, (cycle_cost, _) in zip(stock.unit_costs, stock.variances, found, strict=True)
        ]
        return costs, [packs for _, packs in found], constant

    def _bounded(self, whole: _Box) -> _Box | None:
        if (box := self._within_budget(whole)) is None:
            return None
        costs, packs, constant = self._linear_costs(box)
        mix = self._mixes.cheapest(costs, box.low, box.high)
        if mix is None:
            return None
        bound, shares = max(box.bound, mix[0] + constant), mix[1]
        if bound < self.cost:
            self._price(shares, packs)
        low, high = list(box.low), list(box.high)
        if self.cost < inf:
            # A share that alone would use up the room between the plainest bound and the best plan is ruled out.
            plainest, left, marginal = constant + dot(costs, low), 1 - sum(low), 0.0
            for at in sorted(range(len(costs)), key=costs.__getitem__):
                if left > 0 and (more := min(left, high[at] - low[at])) > 0:
                    plainest, left, marginal = plainest + more * costs[at], left - more, costs[at]
            for at, cost in enumerate(costs):
                reach = max(0.0, self.cost - plainest) / abs(cost - marginal) + ROUNDING if cost != marginal else 1.0
                if cost > marginal:
                    high[at] = min(high[at], low[at] + reach)
                elif high[at] - reach > max(low[at], ROUNDING):
                    low[at] = high[at] - reach
        return box._replace(bound=bound, low=low, high=high, shares=shares)

    def _price(self, shares: list[float], packs: list[float]) -> None:
        stock, trials = self._stock, [packs]
        if tuple(shares) not in self._priced:
            self._priced.add(tuple(shares))
            trials.append(stock.best_orders(shares))
        penalties = self._split.penalties(shares)
        for trial in trials:
            cost = stock.cost(shares, trial)
            if cost + penalties < self.cost or (cost == inf and trial is not packs):
                cost, polished = stock.polished(shares, trial)
                if cost + penalties < self.cost:
                    self.cost, self.shares, self.packs = cost + penalties, shares, polished

    def _halves(self, box: _Box) -> list[_Box]:
        """Cut whichever leaves more of the gap: the box of shares, or the range of orders."""
        stock, shares = self._stock, box.shares
        point = self._within_budget(box._replace(low=shares, high=shares))
        at_point = wanted = inf
        if point:
            costs, packs, constant = self._linear_costs(point)
            at_point = dot(costs, shares) + constant + self._split.penalties(list(shares))
            wanted = min(self.cost, max(at_point, stock.cost(shares, packs)))
        variance, unit_cost = dot(shares, stock.variances), dot(shares, stock.unit_costs)
        effects = [
            (top - bottom) * (abs(v - variance) / (variance or 1) + abs(c - unit_cost) / (unit_cost or 1) + 1e-3)
            for bottom, top, v, c in zip(box.low, box.high, stock.variances, stock.unit_costs, strict=True)
        ]
        fewest, most = box.fewest_orders, box.most_orders
        is_narrower = most < fewest * (1 + max(effects) / 4)
        if max(effects) > SUM_NOISE and (not point or is_narrower or at_point - box.bound > wanted - at_point):
            at = effects.index(max(effects))
            middle = (box.low[at] + box.high[at]) / 2
            return [
                box._replace(high=[*box.high[:at], middle, *box.high[at + 1 :]]),
                box._replace(low=[*box.low[:at], middle, *box.low[at + 1 :]]),
            ]
        usual = stock.orders(shares, stock.best_orders(shares))
        cuts = (n for n in (usual / 1.12, usual * 1.12, usual) if fewest * 1.05 < n < most / 1.05)
        middle = next(
            cuts, min(sqrt(fewest * most), 2 * fewest) if fewest > usual else max(sqrt(fewest * most), most / 2)
        )
        return [box._replace(most_orders=middle), box._replace(fewest_orders=middle)]

    def run(self, gap: float, most_boxes: int, deadline: Deadline) -> float:
        """Returns the bound."""
        stock, count = self._stock, len(self._split.quotes)
        most_orders = stock.demand / min(packs * good for packs, good in zip(stock.fewest, stock.good, strict=True))
        boxes: list[_Box] = []
        fresh = [_Box(-inf, [0.0] * count, self._split.most, 0.0, most_orders, [1 / count] * count)]
        effort = 1 if isinstance(self._mixes, PlainMixes) else _SOLVER_BOX_COSTS
        for tried in range(0, 50 * _MOST_BOXES, 2 * effort):
            for box in filter(None, map(self._bounded, fresh)):
                if box.bound < self.cost:
                    heapq.heappush(boxes, box)
            is_enough = not deadline.left or (tried >= most_boxes and self.cost < inf)
            if not boxes or is_enough or self.cost - boxes[0].bound <= gap * abs(boxes[0].bound):
                break
            fresh = self._halves(boxes[0])
            if tried + 2 * effort < 50 * _MOST_BOXES:
                heapq.heappop(boxes)
        return min(self.cost, boxes[0].bound if boxes else inf)


def search(year: Year, split: Split, deadline: Deadline) -> Found[Order]:
    stock = Stock(year, split)
    found = Search(stock, split)
    most_boxes = min(_MOST_BOXES, max(100, _BOXES_FOR_ALL_ITEMS // len(year.demanded_items)))
    bound = found.run(max(0.9 * year.number("gap"), ROUNDING), most_boxes, deadline)
    orders = {
        quote.offer: Order(share, float(count * pack))
        for quote, share, count, pack in zip(split.quotes, found.shares, found.packs, stock.packs, strict=False)
        if share
    }
    return Found(orders or None, found.cost, bound)
