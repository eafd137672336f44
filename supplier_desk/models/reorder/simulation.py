"""An item's stock under its policy, with seeded random demand and lead times."""

import heapq
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

import numpy as np

from supplier_desk.models.plan import Line
from supplier_desk.models.yearly.data import Year
from supplier_desk.tolerances import ROUNDING

_CYCLES_DRAWN = 12


class Simulated(NamedTuple):
    service_level: float
    """The share of deliveries that arrived before the stock ran out."""
    cycles: int
    days: list[float]
    stock: list[float]
    """The first cycles. Below 0, demand is waiting."""


def simulate(year: Year, lines: Sequence[Line], cycles: int) -> Simulated:
    """Whenever stock and open orders fall to the reorder point, one supplier is drawn in proportion to its orders."""
    item = lines[0].key.item
    record, demand, rng = year.items[item], year.need(item, ""), np.random.default_rng(crc32(item.encode()))
    offers = [year.offers(item, "")[line.key] for line in lines]
    defects, means, spreads = (
        np.array([year.offer_figure(offer, column) or 0.0 for offer in offers])
        for column in ("defect_rate", "lead_time", "lead_time_sd")
    )
    good = np.array([line.details["order_quantity"] for line in lines], dtype=float) * (1 - defects)
    orders = np.array([line.quantity for line in lines]) / good
    drawn = rng.choice(len(lines), cycles, p=orders / orders.sum())
    lead_times = (np.maximum(0, rng.normal(means[drawn], spreads[drawn])) / 365).tolist()
    sizes, reorder_point = good[drawn].tolist(), float(lines[0].details["reorder_point"] or 0)

    horizon = 1.5 * cycles / orders.sum() + max(lead_times)
    step = max(min(1 / orders.sum(), (means.mean() or 365) / 365) / 6, horizon / (40 * cycles))
    variance, steps = record.number("demand_sd") ** 2, int(horizon / step) + 2
    # Gamma steps have the mean and variance of the model's normal demand, and are never negative.
    used = (
        rng.gamma(demand**2 * step / variance, variance / demand, steps) if variance else np.full(steps, demand * step)
    )
    path = [0.0, *np.cumsum(used).tolist()]

    def time_of(total: float) -> float:
        at = min(max(1, bisect_left(path, total)), steps)
        return step * (at - 1 + (total - path[at - 1]) / ((path[at] - path[at - 1]) or 1))

    def total_at(time: float) -> float:
        at = min(int(time / step), steps - 1)
        return path[at] + (path[at + 1] - path[at]) * (time / step - at)

    waiting_share = record.number("backorder_share", 1)
    stock, on_order, total, now = reorder_point + sizes[0], 0.0, 0.0, 0.0
    arrivals: list[tuple[float, float]] = []
    placed, in_time, days, levels = 0, [], [0.0], [stock]
    while arrivals or placed < cycles:
        due = max(now, time_of(total + stock + on_order - reorder_point)) if placed < cycles else float("inf")
        is_arrival = bool(arrivals) and arrivals[0][0] <= due
        now = arrivals[0][0] if is_arrival else due
        wanted, total = total_at(now) - total, total_at(now)
        short = max(0.0, wanted - max(0.0, stock))
        stock -= wanted - short * (1 - waiting_share)
        before = stock
        if is_arrival:
            in_time.append(short <= ROUNDING * demand and stock >= -ROUNDING * demand)
            size = heapq.heappop(arrivals)[1]
            stock, on_order = stock + size, on_order - size
        else:
            heapq.heappush(arrivals, (now + lead_times[placed], sizes[placed]))
            on_order, placed = on_order + sizes[placed], placed + 1
        if len(in_time) < _CYCLES_DRAWN:
            days += [365 * now] * 2
            levels += [before, stock]
    return Simulated(sum(in_time) / cycles, cycles, days, levels)
