"""The highest price at which a losing offer or supplier enters the best plan."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from supplier_desk.models.award.check import Awards, awards_of, check
from supplier_desk.models.award.targets import Treatment, targets_set, treatment_of
from supplier_desk.models.plan import Line, Plan, Status
from supplier_desk.solving.monitor import Monitor
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import solve_briefly
from supplier_desk.studies.changes import Change
from supplier_desk.tables.charges import charges_of
from supplier_desk.tables.costs import DISCOUNTS, Basis
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.project import Project
from supplier_desk.tables.records import OfferKey
from supplier_desk.tables.selection import planned_data

DEEPEST_CUT = 0.5
PRECISION = 2e-4
"""Of the quoted price."""
_WIDEST_GAP = 3e-6


class Bid(NamedTuple):
    """One offer, or with no item all of a supplier's."""

    supplier: str
    item: str = ""
    material: str = ""

    def at(self, factor: float) -> Change:
        where = {"supplier": self.supplier, **({"item": self.item, "material": self.material} if self.item else {})}
        return Change("scale", "offers", "price", where, factor)

    def covers(self, key: OfferKey) -> bool:
        own = OfferKey(self.item.casefold(), self.supplier.casefold(), self.material.casefold())
        return key == own if self.item else key.supplier == own.supplier

    def lines(self, plan: Plan | None) -> list[Line]:
        return [line for line in (plan.lines if plan else ()) if self.covers(line.key)]


class Threshold(NamedTuple):
    factor: float | None
    """It wins at this share of its price, and not at PRECISION more. None if not even at the deepest cut."""
    spend: float
    is_proven: bool


class _Win(NamedTuple):
    factor: float
    plan: Plan


def price_to_win(question: tuple[Project, Bid, Plan], monitor: Monitor) -> Threshold:
    """Any plan with the bid shows a price at which it wins. A solve just above finds a better plan, or is the proof."""
    search = _Search(*question)
    bid, loses, is_proven = question[1], 1.0, True
    win = search.by_swapping()
    factor = win.factor + PRECISION if win else 1 - DEEPEST_CUT
    while not monitor.stopped() and not (win and loses - win.factor <= PRECISION * 1.001):
        result = solve_briefly(search.project_at(factor).with_settings({"gap": search.gap(win)}), monitor)
        is_proven &= result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        guesses = []
        if result.plan and bid.lines(result.plan):
            tie = search.tie(result.plan, factor)
            win = _Win(factor, result.plan)
            if factor < tie - PRECISION / 2 < loses:
                win = search.checked(awards_of(result.plan), tie - PRECISION / 2) or win
            guesses = [tie + PRECISION / 2, tie - PRECISION / 2]
        else:
            loses = factor
        if not win:
            break
        inside = (guess for guess in guesses if win.factor + PRECISION / 4 < guess < loses - PRECISION / 4)
        factor = next(inside, (win.factor + loses) / 2)
    return Threshold(win and win.factor, sum(line.spend for line in bid.lines(win and win.plan)), is_proven)


class _Search:
    def __init__(self, project: Project, bid: Bid, best: Plan) -> None:
        self._project, self._bid, self._best = project, bid, best
        self._data = planned_data(project)
        self._treatment = treatment_of(self._data)
        self._cost_decides = self._treatment is not Treatment.RANKED and not self._data.flag("allow_shortfall")

    def project_at(self, factor: float) -> Project:
        return changes.changed(self._project, [self._bid.at(factor)])

    def gap(self, win: _Win | None) -> float:
        """The larger the stake, the less the last cents matter to its price. They take most of the time."""
        stake = sum(line.goods for line in self._bid.lines(win and win.plan)) / (abs(self._best.objective) or 1)
        return max(self._data.number("gap"), min(_WIDEST_GAP, stake * PRECISION / 4))

    def tie(self, plan: Plan, factor: float) -> float:
        """The factor at which this plan would cost as much as the best, as its cost is linear in the price."""
        slope = _counted_goods(self._data, plan, self._bid.lines(plan)) / factor
        return factor + (self._best.objective - plan.objective) / slope if slope else 0.0

    def checked(self, awards: Awards, factor: float) -> _Win | None:
        """A win, if these orders beat the best plan at this price."""
        if not self._cost_decides:
            return None
        plan, faults = check(planned_data(self.project_at(factor)), self._treatment, awards)
        # New surplus may be what holds a share or a rate, which no plan may do.
        has_ratios = bool(self._project["rules"].rows) or any(targets_set(self._data))
        is_lean = not has_ratios or set(plan.surplus) <= set(self._best.surplus)
        return _Win(factor, plan) if is_lean and not faults and plan.objective < self._best.objective else None

    def by_swapping(self) -> _Win | None:
        ties = []
        for awards in self._swaps():
            plan, faults = check(self._data, self._treatment, awards)
            if not faults:
                ties.append((min(1.0, self.tie(plan, 1.0)) - PRECISION / 2, awards))
        likely = sorted((tie for tie in ties if tie[0] > 1 - DEEPEST_CUT), key=lambda tie: -tie[0])
        return next(filter(None, (self.checked(awards, factor) for factor, awards in likely[:3])), None)

    def _swaps(self) -> Iterator[Awards]:
        """The best plan with the bid taking over one need, two, four and so on, those first where it comes closest."""
        data, costs = self._data, defaultdict[tuple[str, str], float](float)
        for line in self._best.lines:
            costs[line.key.item, period_key(line.period or "")] += line.cost
        orders = {}
        for (item, period), cost in costs.items():
            for key, offer in data.offers(item, period).items():
                if self._bid.covers(key) and cost and (need := data.need(item, period)):
                    pricing = data.pricing(offer)
                    quantity = min(pricing.orders_for(need, data.flag("whole_units")), key=pricing.cost)
                    if quantity <= pricing.capacity:
                        orders[item, period] = pricing.cost(quantity) / cost, key, quantity
        closest, before = sorted(orders, key=orders.__getitem__), awards_of(self._best)
        for count in sorted({min(len(closest), 2**power) for power in range(len(closest).bit_length() + 1)} - {0}):
            taken = set(closest[:count])
            kept = {(key, period): units for (key, period), units in before.items() if (key.item, period) not in taken}
            yield kept | {(orders[slot][1], slot[1]): orders[slot][2] for slot in taken}


def _counted_goods(data: Dataset, plan: Plan, lines: list[Line]) -> float:
    """These lines' goods as the objective counts them, at the supplier's average discount."""
    goods: dict[tuple[str, str], float] = defaultdict(float)
    for line in Bid(lines[0].supplier).lines(plan):
        goods[line.key.item, period_key(line.period or "")] += line.goods
    others = {line.key.item for line in plan.lines if line.supplier != lines[0].supplier}
    given = charges_of(data, lines[0].key.supplier, goods, others)[DISCOUNTS] / (sum(goods.values()) or 1)
    pricings = ((line, data.pricing(data.offer(line.key, period_key(line.period or "")))) for line in lines)
    return sum(line.goods * (1 + given + pricing.steering + pricing.total(Basis.GOODS)) for line, pricing in pricings)
