"""The proof: each offer's least cost is concave in its quantity, so secants lie below it and are refined."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import ceil, floor, inf, sqrt

from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.joint_lots.check import Lot, check
from supplier_desk.models.joint_lots.views import present
from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.program import WHOLE, Shares, run_to_a_plan
from supplier_desk.models.yearly.shares import Split, yearly_tender
from supplier_desk.models.yearly.solve import Found, Method
from supplier_desk.solving.builder import Builder, Sum, times
from supplier_desk.solving.monitor import Deadline, relative_gap
from supplier_desk.tables.records import Record
from supplier_desk.tolerances import ROUNDING


def _capacity(year: Year, offer: Record) -> float:
    by_hours = offer.number("capacity_hours", inf) / offer.number("hours_per_unit", 1)
    return min(year.pricing(offer).capacity, offer.number("production_rate", inf), by_hours)


class _Maker:
    """One offer's least yearly cost for a quantity."""

    def __init__(self, year: Year, quote: Quote) -> None:
        offer, item, rate = quote.record, year.items[quote.offer.item], year.rate(quote.record)
        made_for = offer.get("production_cost")
        self._unit = year.pricing(offer).with_duty if made_for is None else made_for * rate
        self._per_lot = item.number("order_cost") + offer.number("setup_cost") * rate
        self._per_delivery = offer.number("delivery_cost") * rate
        self._holding, self._own_holding = item.number("holding_cost"), offer.number("supplier_holding_cost") * rate
        self._rate, self._most_deliveries = offer.number("production_rate", inf), int(year.number("max_deliveries"))

    def best(self, quantity: float) -> tuple[float, Lot]:
        """K·H is (per lot + per delivery·N)(falling/N + level), which is least near one N."""
        load = min(1.0, quantity / self._rate)
        falling, level = self._holding + self._own_holding * (2 * load - 1), self._own_holding * (1 - load)
        gain, loss = self._per_lot * falling, self._per_delivery * level
        ideal = 1 if gain <= 0 else min(self._most_deliveries, max(1, sqrt(gain / loss) if loss else inf))
        product, count = min(
            ((self._per_lot + self._per_delivery * n) * (falling / n + level), n) for n in (floor(ideal), ceil(ideal))
        )
        size = sqrt(2 * quantity * (self._per_lot + self._per_delivery * count) / (falling / count + level))
        return self._unit * quantity + sqrt(2 * quantity * product), Lot(quantity, size, count)


def search(year: Year, split: Split, deadline: Deadline) -> Found[Lot]:
    makers, gap = [_Maker(year, quote) for quote in split.quotes], year.number("gap")
    points = [sorted({least, most}) for least, most in zip(split.least, split.most, strict=True)]
    unit = min(maker.best(split.demand)[0] for maker in makers) / 1e6
    best: Found[Lot] = Found(None, inf, 0.0)
    while True:
        with Builder() as model:
            shares = Shares(model, split)
            costs = [_secants(model, shares, at, makers[at], split.demand, own) for at, own in enumerate(points)]
            model.minimise(times(1 / unit, [*shares.penalties, *(term for cost in costs for term in cost)]))
            matrix = model.compile()
            shares.locate()
        run = run_to_a_plan(matrix, matrix.objectives[0], gap / 4, deadline, has_plan=bool(best.orders))
        best = best._replace(bound=max(best.bound, run.bound * unit))
        if run.values is None:
            return best
        chosen = {at: share for at, share in enumerate(shares.read(run.values)) if share}
        lots = {split.quotes[at].offer: makers[at].best(share * split.demand) for at, share in chosen.items()}
        cost = sum(cost for cost, _ in lots.values()) + split.penalties(shares.read(run.values))
        if cost < best.cost:
            best = Found({key: lot for key, (_, lot) in lots.items()}, cost, best.bound)
        new = {at: share for at, share in chosen.items() if min(abs(share - point) for point in points[at]) > ROUNDING}
        if not new or not deadline.left or relative_gap(best.cost, best.bound) <= gap:
            return best
        for at, share in new.items():
            points[at] = sorted([*points[at], share])


def _secants(model: Builder, shares: Shares, at: int, maker: _Maker, demand: float, points: Sequence[float]) -> Sum:
    """The offer's cost along straight lines between the shares at which it is known."""
    known = [(share * WHOLE, maker.best(share * demand)[0]) for share in points]
    pieces = list(pairwise(known)) or [(known[0], known[0])]
    is_single = len(pieces) == 1
    cost: Sum = []
    parts: Sum = [(-1, shares.parts[at])]
    choices: Sum = [(-1, shares.used[at])]
    for (low, low_cost), (high, high_cost) in pieces:
        part, chosen = (shares.parts[at], shares.used[at]) if is_single else (model.amount(), model.choice())
        slope = (high_cost - low_cost) / (high - low) if high > low else 0.0
        cost += [(slope, part), (low_cost - slope * low, chosen)]
        if not is_single:
            model.at_most([(1, part), (-high, chosen)], 0)
            model.at_least([(1, part), (-low, chosen)], 0)
            parts.append((1, part))
            choices.append((1, chosen))
    if not is_single:
        model.equal(parts, 0)
        model.equal(choices, 0)
    return cost


METHOD = Method(partial(yearly_tender, capacity=_capacity), search, check, present)
