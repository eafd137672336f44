"""Trial solves with limits loosened, tightened or dropped."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import ceil, floor, inf, log10
from typing import NamedTuple

from supplier_desk.exhibits import Style
from supplier_desk.models.award.allocation import Allocation
from supplier_desk.models.award.first_plan import greedy_quantities
from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.lots import lots_for
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.quotes import Quantities, Quote, Rates, Tier
from supplier_desk.models.award.tender import COVER, Need, Tender
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Kind
from supplier_desk.tables.project import Place
from supplier_desk.tables.rule_wording import rule_style
from supplier_desk.tables.schema import TABLES
from supplier_desk.tolerances import NO_CHANGE, ROUNDING, SOLVER_SLACK

_MEND = "mend"
# For all steps on a large tender; for each step on a small one, which needs a fraction and is explained exactly.
_SECONDS_WHEN_LARGE, _SECONDS_WHEN_SMALL = 2.3, 5.0
_SMALL = 150
OFFER_LIMITS = ("capacity", "min_order", "pack_size")


class Mend(NamedTuple):
    limit: Limit
    """Of the limits that one cell sets, the one that is missed most."""
    needed: float
    is_least_change: bool
    """Whether it is proven that a smaller change of this cell would not do."""
    tender: Tender
    against: Sequence[Sequence[Limit]]
    """The other limits that stand in its way, grouped by column or rule."""
    offer_columns: Sequence[str]
    """The columns of Offers that do."""


def limit_style(data: Dataset, limit: Limit) -> Style:
    if limit.case:
        return rule_style(data, limit.case.record)
    kind = TABLES[limit.place.table].column(limit.place.column or "").kind
    return {Kind.RATE: Style.PERCENT, Kind.MONEY: Style.MONEY}.get(kind, Style.NUMBER)


def bare(tender: Tender) -> Tender:
    """The tender without all that only changes the cost."""
    limits = [limit for limit in tender.limits if not limit.miss]
    priced = {quote for limit in limits for quote in limit.terms if limit.measure.rates(quote)}
    # The fixed cost is in no aim here. It only leads the greedy plan to few, large orders.
    quotes = {q: q if q in priced else replace(q, tiers=[Tier(0, 0)]) for q in tender.quotes}
    quotes = {old: replace(new, cost=Rates(order=1)) for old, new in quotes.items()}
    needs = {slot: Need(need.quantity) for slot, need in tender.needs.items()}
    may_be_short = COVER in tender.aims
    return replace(
        _with_quotes(replace(tender, limits=limits), quotes),
        needs={} if may_be_short else needs,
        terms={},
        aims=[COVER, _MEND] if may_be_short else [_MEND],
    )


def _with_quotes(tender: Tender, new: Mapping[Quote, Quote]) -> Tender:
    def moved(figures: Mapping[Quote, float]) -> dict[Quote, float]:
        return {new[quote]: figure for quote, figure in figures.items()}

    limits = [
        replace(
            limit,
            weights=moved(limit.weights),
            divisor=moved(limit.divisor),
            spreads=moved(limit.spreads),
            only_with=new[limit.only_with] if limit.only_with else None,
        )
        for limit in tender.limits
    ]
    return replace(tender, quotes=[new[quote] for quote in tender.quotes], limits=limits)


def _with_values(tender: Tender, values: Mapping[Place, float]) -> Tender:
    limits = [replace(limit, value=values[limit.place]) if limit.place in values else limit for limit in tender.limits]
    return replace(tender, limits=limits)


def sets_offer_limit(tender: Tender, column: str) -> bool:
    """In the yearly models, minimum orders and packs are for one order and do not limit the year's quantity."""
    if column == "pack_size" and not tender.no_surplus:
        return any(quote.pack != tender.whole_units for quote in tender.quotes)  # a box is a pack too
    return (column == "capacity" or not tender.no_surplus) and any(column in q.record.cells for q in tender.quotes)


def _without_offer_limit(tender: Tender, column: str) -> Tender:
    changes: dict[str, Callable[[Quote], Quote]] = {
        "capacity": lambda quote: replace(quote, capacity=inf),
        "min_order": lambda quote: replace(quote, least=min(1.0, quote.least)),
        "pack_size": lambda quote: replace(quote, pack=1.0 * tender.whole_units),
    }
    return _with_quotes(tender, {quote: changes[column](quote) for quote in tender.quotes})


def _plain_plan(tender: Tender) -> Quantities | None:
    bought = greedy_quantities(Part(tender, lots_for(tender)))
    left = {slot: need.quantity for slot, need in tender.needs.items()}
    for quote, amount in bought.items():
        left[quote.slot] -= amount
    is_covered = all(short <= ROUNDING and not (tender.no_surplus and short < -ROUNDING) for short in left.values())
    return bought if is_covered and all(limit.holds(bought) for limit in tender.limits) else None


def is_plainly_feasible(tender: Tender) -> bool:
    """True if a plan is found without the solver. False says nothing."""
    return _plain_plan(tender) is not None


class _Trial(NamedTuple):
    quantities: Quantities | None
    is_infeasible: bool


class Trials:
    def __init__(self, data: Dataset, deadline: Deadline) -> None:
        self._data = data
        self._deadline = deadline
        self.find_causes = True

    def _solve(self, tender: Tender, deadline: Deadline, until_found: bool = False) -> _Trial:
        """With `until_found`, the deadline holds only once there is a plan."""
        if not (self._deadline if until_found else deadline).left:
            return _Trial(None, False)
        allocation = Allocation(tender, gap=0)

        def is_complete() -> bool:
            return all(part.quantities is not None for part in allocation.parts)

        def is_enough() -> bool:
            return self._deadline.stopped() or (not deadline.left and is_complete())

        allocation.run(Deadline(self._deadline.at, is_enough) if until_found else deadline)
        return _Trial(allocation.snapshot()[0] if is_complete() else None, allocation.is_infeasible)

    def _any_plan(self, tender: Tender, deadline: Deadline) -> _Trial:
        plain = _plain_plan(tender) if deadline.left else None
        return self._solve(tender, deadline) if plain is None else _Trial(plain, False)

    def most_cover(self, tender: Tender) -> Quantities | None:
        return self._solve(replace(tender, aims=[COVER]), self._deadline).quantities

    def mends(self, tender: Tender, keep_capacities: bool) -> Iterator[Mend]:
        """The limits to loosen: those that a plan misses least, relative to their size, when all may be missed."""
        is_large = len(tender.quotes) > _SMALL
        for_all = self._deadline.within(_SECONDS_WHEN_LARGE)

        def turn() -> Deadline:
            return for_all if is_large else self._deadline.within(_SECONDS_WHEN_SMALL)

        elastic = [
            limit if limit.is_capacity and keep_capacities else replace(limit, miss=(_MEND, _price(limit)))
            for limit in tender.limits
        ]
        bought = self._solve(replace(tender, limits=elastic), turn(), True).quantities
        if bought is None:
            return
        places = dict.fromkeys(limit.place for limit in tender.limits if not limit.holds(bought))
        needed = {place: self._needed(tender, place, bought) for place in places}
        tightening, proven, worst = turn(), set(), {}
        for place in places:
            bought, is_proven = self._tighten(tender, needed, place, bought, tightening)
            needed[place], worst[place] = self._needed(tender, place, bought), _worst(tender, place, bought)
            proven |= {place} if is_proven else set()
        causes = turn()
        for place, limit in worst.items():
            if needed[place] != limit.value:
                others_mended = _with_values(tender, {**needed, place: limit.value})
                against, columns = self._in_the_way(others_mended, place, causes) if self.find_causes else ([], [])
                yield Mend(limit, needed[place], place in proven, tender, against, columns)

    def _step(self, tender: Tender, limit: Limit) -> float:
        """The smallest change that a buyer would write."""
        style = limit_style(self._data, limit)
        if style is not Style.NUMBER:
            return 0.0001 if style is Style.PERCENT else 0.01
        if limit.case and limit.case.kind in ("average", "total"):
            size = abs(limit.value) or max(map(abs, limit.weights.values()), default=0) or 1
            return min(1.0, 10.0 ** (floor(log10(size)) - 3))
        return 1.0 if tender.whole_units or limit.counts_suppliers else 0.001

    def _needed(self, tender: Tender, place: Place, bought: Quantities) -> float:
        """The roundest value of a cell at which this plan holds."""
        limit = _worst(tender, place, bought)
        if limit.holds(bought):
            return limit.value
        achieved, step = limit.achieved(bought) or 0.0, self._step(tender, limit)
        return round(
            (floor(achieved / step + NO_CHANGE) if limit.is_minimum else ceil(achieved / step - NO_CHANGE)) * step, 10
        )

    def _tighten(
        self, tender: Tender, needed: Mapping[Place, float], place: Place, bought: Quantities, deadline: Deadline
    ) -> tuple[Quantities, bool]:
        """The plan that needs the least change of one cell while the others stay mended, and whether that is proven."""
        limit = _worst(tender, place, bought)
        step = self._step(tender, limit) * (-1 if limit.is_minimum else 1)
        # With other cells mended, this one may need no change at all.
        fails, is_first = limit.value - (step if len(needed) > 1 else 0.0), True
        while (steps := ceil(((works := self._needed(tender, place, bought)) - fails) / step - SOLVER_SLACK)) > 1:
            # The first plan is mostly the best already, which one trial then proves.
            value = round(works - step * (1 if is_first else steps // 2), 10)
            value = min(value, limit.value) if limit.is_minimum else max(value, limit.value)
            trial = self._any_plan(_with_values(tender, {**needed, place: value}), deadline)
            if trial.quantities is not None and (self._needed(tender, place, trial.quantities) - works) / step < 0:
                bought = trial.quantities
            elif trial.is_infeasible:
                fails = value
            else:
                return bought, False
            is_first = False
        return bought, True

    def _in_the_way(self, tender: Tender, place: Place, deadline: Deadline) -> tuple[list[list[Limit]], list[str]]:
        """Drop all that the conflict remains without. What there is no time to try stays on the list."""
        groups: dict[tuple[object, ...], list[Limit]] = {}
        for limit in tender.limits:
            if limit.place != place:
                groups.setdefault((limit.place.column, limit.place.row if limit.case else None), []).append(limit)
        against, columns = [], []
        for group in sorted(groups.values(), key=len, reverse=True):
            dropped = set(group)
            without = replace(tender, limits=[limit for limit in tender.limits if limit not in dropped])
            if self._any_plan(without, deadline).is_infeasible:
                tender = without
            else:
                against.append(group)
        for column in OFFER_LIMITS:
            if not sets_offer_limit(tender, column):
                continue
            without = _without_offer_limit(tender, column)
            if self._any_plan(without, deadline).is_infeasible:
                tender = without
            else:
                columns.append(column)
        return against, columns


def _worst(tender: Tender, place: Place, bought: Quantities) -> Limit:
    def excess(limit: Limit) -> float:
        achieved = limit.achieved(bought)
        if achieved is None:
            return -inf
        return -achieved if limit.is_minimum else achieved

    return max((limit for limit in tender.limits if limit.place == place), key=excess)


def _price(limit: Limit) -> float:
    """A price for a unit of a miss, at which missing any limit by its own size costs about the same."""
    sizes: dict[tuple[str, int], float] = {}
    for quote in limit.terms:
        units = max(quote.useful, quote.least)
        sizes[quote.slot] = limit.measure.of(quote, units)
    volume = sum(sizes.values()) if limit.grows_with_volume else 1.0
    typical = max(map(abs, limit.weights.values()), default=1.0)
    size = abs(limit.value) * (volume if limit.divisor else limit.scale) or typical * volume / 10
    # A buyer can change a rule of their own more easily than a supplier's capacity.
    return (3000 if limit.supplier_period else 1000) / (size or 1.0)
