"""Why a tender has no plan, and the smallest change that gives it one.

The narrowest causes are looked for first: items whose supply is short, then limits that one item cannot meet, then
limits that the items cannot meet together. Each step works on the tables as the steps before have mended them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from supplier_desk.models.award.conflicts.messages import limit_conflict, supply_conflict
from supplier_desk.models.award.conflicts.trials import Trials, bare, is_plainly_feasible
from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote, Slot
from supplier_desk.models.award.tender import COVER, Need, Tender
from supplier_desk.models.plan import Conflict, mended
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tolerances import SOLVER_SLACK

_EXPLAINED_IN_FULL = 10
"""Beyond so many conflicts nobody reads the causes of each, and finding them takes most of the time."""


def explain(data: Dataset, read: Callable[[Dataset], Tender], deadline: Deadline) -> list[Conflict]:
    trials = Trials(data, deadline)
    conflicts: list[Conflict] = []
    tender = bare(read(data))
    for step in (_short_supply, _items_alone, _items_together):
        known = len(conflicts)
        for conflict in step(data, tender, trials):
            conflicts.append(conflict)
            trials.find_causes = len(conflicts) < _EXPLAINED_IN_FULL
        if len(conflicts) > known and step is not _items_together:
            tender = bare(read(type(data)(mended(data.project, conflicts))))
    return conflicts


def _short_supply(data: Dataset, tender: Tender, trials: Trials) -> Iterator[Conflict]:
    if COVER in tender.aims:
        return
    for alone in _alone(tender):
        supply = replace(alone, limits=[limit for limit in alone.limits if limit.is_capacity])
        if is_plainly_feasible(supply) or (bought := trials.most_cover(supply)) is None:
            continue
        stock, since = 0.0, 0
        for (item, period), need in sorted(supply.needs.items()):
            stock += sum(amount for quote, amount in bought.items() if since <= quote.period <= period)
            if need.quantity - stock > SOLVER_SLACK:
                yield supply_conflict(data, supply, (item, period), need.quantity - stock)
            stock, since = max(0.0, stock - need.quantity), period + 1


def _items_alone(data: Dataset, tender: Tender, trials: Trials) -> Iterator[Conflict]:
    for alone in _alone(tender):
        # The supply is known to be there, so capacities need not give way.
        if not is_plainly_feasible(alone):
            yield from (limit_conflict(data, mend) for mend in trials.mends(alone, keep_capacities=True))


def _items_together(data: Dataset, tender: Tender, trials: Trials) -> Iterator[Conflict]:
    if any(len(_stocks(tender, limit)) != 1 for limit in tender.limits):
        yield from (limit_conflict(data, mend) for mend in trials.mends(tender, keep_capacities=False))


def _stocks(tender: Tender, limit: Limit) -> set[Slot]:
    return {tender.stock_of(quote.slot) for quote in limit.terms}


def _alone(tender: Tender) -> Iterator[Tender]:
    """Each item in each period (or over all periods, with carried stock), as if nothing else were bought."""
    quotes: dict[Slot, list[Quote]] = defaultdict(list)
    needs: dict[Slot, dict[Slot, Need]] = defaultdict(dict)
    limits: dict[Slot, list[Limit]] = defaultdict(list)
    for quote in tender.quotes:
        quotes[tender.stock_of(quote.slot)].append(quote)
    for slot, need in tender.needs.items():
        needs[tender.stock_of(slot)][slot] = need
    for limit in tender.limits:
        stocks = _stocks(tender, limit)
        if limit.is_capacity:
            for stock in stocks:
                own = {quote: 1.0 for quote in quotes[stock] if quote in limit.weights}
                limits[stock].append(replace(limit, weights=own))
        if len(stocks) == 1 and not limit.is_capacity:
            limits[stocks.pop()].append(limit)
    for stock, own_quotes in quotes.items():
        yield replace(tender, quotes=own_quotes, needs=needs[stock], limits=limits[stock])
