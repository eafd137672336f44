"""One item's figures in the search's terms, and its best order quantities for given shares."""

from collections.abc import Sequence
from math import ceil, erfc, exp, floor, inf, pi, sqrt
from statistics import NormalDist

from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.shares import Split
from supplier_desk.tolerances import ROUNDING

quantile = NormalDist().inv_cdf
_ROUNDS = 5


def loss(k: float) -> float:
    """The expected shortage in a cycle, in standard deviations."""
    return exp(-k * k / 2) / sqrt(2 * pi) - k * erfc(k / sqrt(2)) / 2


def dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))


class Stock:
    def __init__(self, year: Year, split: Split) -> None:
        item, offers, demand = year.items[split.item], [quote.record for quote in split.quotes], split.demand
        self.demand, self.holding = demand, item.number("holding_cost")
        self.waiting, self.budget = item.number("backorder_share", 1), item.number("stock_budget", inf)
        self._sale_price, self._shortage_cost = item.number("sale_price"), item.number("shortage_cost")
        self._level = item.get("service_level")

        def figures(column: str) -> list[float]:
            return [year.offer_figure(offer, column) or 0.0 for offer in offers]

        self.unit_costs = [year.pricing(offer).landed for offer in offers]
        self.order_costs = [year.order_cost(offer) for offer in offers]
        self.variances = [
            item.number("demand_sd") ** 2 * days / 365 + (demand * spread / 365) ** 2
            for days, spread in zip(figures("lead_time"), figures("lead_time_sd"), strict=True)
        ]
        self.packs = [year.pricing(offer).pack or 1.0 for offer in offers]
        self.good = [pack * (1 - rate) for pack, rate in zip(self.packs, figures("defect_rate"), strict=True)]
        """The good units in a pack."""
        self.fewest = [
            max(1, ceil(year.pricing(o).min_order / pack - ROUNDING))
            for o, pack in zip(offers, self.packs, strict=True)
        ]
        self.credit = [demand * days / 365 for days in figures("payment_days")]

    def margin(self, unit_cost: float) -> float:
        return max(0.0, self._sale_price - unit_cost)

    def price_of_shortage(self, margin: float) -> float:
        return self._shortage_cost + margin * (1 - self.waiting)

    def factor(self, orders: float, margin: float) -> float:
        """k, which rises with both."""
        return quantile(self._level or min(0.9999, max(0.5, margin * orders / (margin * orders + self.holding))))

    def safety_cost(self, k: float, orders: float, margin: float) -> float:
        """For one standard deviation of the demand in a lead time."""
        return self.holding * k + (self.holding * (1 - self.waiting) + orders * self.price_of_shortage(margin)) * loss(
            k
        )

    def reserve(self, k: float) -> float:
        """The stock that counts against the budget besides the order, in standard deviations."""
        return k - self.waiting * loss(k)

    def most_packs(self, at: int, reserve: float) -> float:
        if self.budget == inf or not self.unit_costs[at]:
            return inf
        return floor((self.budget / self.unit_costs[at] + self.credit[at] - reserve) / self.good[at] + ROUNDING)

    def best_packs(self, at: int, extra: float, most: float) -> tuple[float, float]:
        """An offer's least cost of holding and ordering for the whole demand, at `extra` more for each order."""
        per_order, good = self.demand * (self.order_costs[at] + extra), self.good[at]
        ideal = sqrt(2 * per_order / self.holding) / good if per_order > 0 else 0
        low = max(self.fewest[at], min(most, floor(ideal)))
        packs = low + 1 if low < most and low * (low + 1) < ideal * ideal else low
        return self.holding * packs * good / 2 + per_order / (packs * good), packs

    def orders(self, shares: Sequence[float], packs: Sequence[float]) -> float:
        return self.demand * sum(
            share / (count * good) for share, count, good in zip(shares, packs, self.good, strict=True) if share
        )

    def cost(self, shares: Sequence[float], packs: Sequence[float]) -> float:
        """Infinite if the orders break a limit."""
        orders, unit_cost, spread = (
            self.orders(shares, packs),
            dot(shares, self.unit_costs),
            sqrt(dot(shares, self.variances)),
        )
        k = self.factor(orders, self.margin(unit_cost))
        total = self.demand * unit_cost + spread * self.safety_cost(k, orders, self.margin(unit_cost))
        for at, share in enumerate(shares):
            if share:
                if packs[at] > self.most_packs(at, spread * self.reserve(k)):
                    return inf
                size = packs[at] * self.good[at]
                total += share * (self.holding * size / 2 + self.order_costs[at] * self.demand / size)
        return total

    def best_orders(self, shares: Sequence[float]) -> list[float]:
        """One more order a year costs the same in safety stock whoever gets it, so one number settles all sizes."""
        margin, spread = self.margin(dot(shares, self.unit_costs)), sqrt(dot(shares, self.variances))
        extra, reserve, packs = 0.0, -inf, [float(count) for count in self.fewest]
        for _ in range(_ROUNDS):
            packs = [
                self.best_packs(at, extra, self.most_packs(at, reserve) if reserve > -inf else inf)[1]
                if share
                else count
                for at, (share, count) in enumerate(zip(shares, packs, strict=True))
            ]
            orders = self.orders(shares, packs)
            now, more = (self.safety_cost(self.factor(n, margin), n, margin) for n in (orders, orders * 1.01))
            extra, reserve = spread * (more - now) / (orders * 0.01), spread * self.reserve(self.factor(orders, margin))
        return packs

    def polished(self, shares: Sequence[float], packs: Sequence[float]) -> tuple[float, list[float]]:
        """The cost and packs at which no single order can be made better."""
        best = list(packs)
        while (cost := self.cost(shares, best)) == inf:
            smaller = [max(least, floor(count * 0.99)) for count, least in zip(best, self.fewest, strict=True)]
            if smaller == best:
                return inf, best
            best = list(map(float, smaller))
        step = 1 + max(best) // 200
        while step:
            trials = [
                [*best[:at], best[at] + change, *best[at + 1 :]]
                for at, share in enumerate(shares)
                for change in (step, -step)
                if share and best[at] + change >= self.fewest[at]
            ]
            found, trial = min(((self.cost(shares, trial), trial) for trial in trials), default=(inf, best))
            if found < cost:
                cost, best = found, trial
            else:
                step //= 4 if step > 3 else 2
        return cost, best
