"""The reorder model's parts put together, and the one conflict that only it can have."""

from collections.abc import Iterator
from math import ceil, inf

from supplier_desk import wording
from supplier_desk.models.plan import Cause, Conflict
from supplier_desk.models.reorder.check import check
from supplier_desk.models.reorder.policy import Stock
from supplier_desk.models.reorder.search import Search, search
from supplier_desk.models.reorder.views import present
from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.shares import Split, splits, yearly_tender
from supplier_desk.models.yearly.solve import Method
from supplier_desk.solving.monitor import Deadline

_SECONDS_A_TRIAL = 0.2
_CLOSE_ENOUGH = 1e-4


def _has_plan(year: Year, split: Split, budget: float, deadline: Deadline) -> bool:
    stock = Stock(year, split)
    stock.budget = budget
    trial = Search(stock, split)
    trial.run(inf, 0, deadline.within(_SECONDS_A_TRIAL))
    return trial.cost < inf


def _stock_budgets(year: Year, deadline: Deadline) -> Iterator[Conflict]:
    for split in splits(yearly_tender(year)):
        record = year.items[split.item]
        given = fails = record.number("stock_budget", inf)
        if not split.quotes or _has_plan(year, split, given, deadline) or not _has_plan(year, split, inf, deadline):
            continue
        works = max(1.0, 2 * given)
        while not _has_plan(year, split, works, deadline):
            fails, works = works, 2 * works
        while works - fails > max(0.01, _CLOSE_ENOUGH * works) and deadline.left:
            middle = (fails + works) / 2
            fails, works = (fails, middle) if _has_plan(year, split, middle, deadline) else (middle, works)
        needed, name, place = ceil(works * 100) / 100, year.item_name(split.item), record.place("stock_budget")
        causes = [Cause("The service level", record.place("service_level"))] if "service_level" in record.cells else []
        offers = [quote.record for quote in split.quotes if "min_order" in quote.record.cells]
        causes += [Cause("The offers' minimum orders", offer.place("min_order")) for offer in offers[:1]]
        yield Conflict(
            f"Item {name}: safety stock and the smallest orders tie up {wording.money(needed)} in the closest plan "
            f"found, and the stock budget is {wording.money(given)}.",
            place,
            given,
            needed,
            f"Raise “Stock budget” for {name} from {wording.money(given)} to {wording.money(needed)}.",
            {place: needed},
            name,
            causes=causes,
        )


METHOD = Method(yearly_tender, search, check, present, lambda year, deadline: list(_stock_budgets(year, deadline)))
