"""The main business risks of a plan, in plain words, the gravest first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import item_label
from supplier_desk.models.contracts.check import LOST
from supplier_desk.models.plan import Line, Plan, Status
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key

_A_RISE = 0.05
_NOT_ENFORCED = "does not enforce"


def main_risks(views: Views) -> Iterator[str]:
    data, plan, result = views.data, views.plan, views.result
    yield from result.provisional[:1]
    if short := list(dict.fromkeys(one.item for one in plan.uncovered if one.reason != LOST)):
        yield f"Not all of {_named(data, short)} is covered. The rest must be bought on top of this total."
    yield from _unsafe_prices(views.comparison, plan)
    yield from [problem.message for problem in result.problems if _NOT_ENFORCED in problem.message][:1]
    if missed := [limit_check.subject for limit_check in plan.limit_checks if limit_check.miss]:
        yield f"Missed: {wording.listed((f'“{subject}”' for subject in missed), 2)}."
    if result.status is not Status.OPTIMAL:
        yield f"A better plan may exist. {proof(result).detail}."
    if sum(line.spend for line in plan.lines) > 0:
        yield from _dependence(data, plan)
        yield from _exchange_rates(data, plan)


def _named(data: Dataset, items: Sequence[str]) -> str:
    return wording.listed((item_label(item, data.descriptions) for item in items), 3)


def _unsafe_prices(comparison: Comparison, plan: Plan) -> Iterator[str]:
    awarded = [(line, comparison.quote(line.key.item, line.key.supplier)) for line in plan.lines]
    if doubtful := list({(line.item, line.supplier): quote.doubt for line, quote in awarded if quote.doubt}.items()):
        (item, supplier), doubt = doubtful[0]
        more = f" The comparison marks {len(doubtful) - 1:,} more such awards." if len(doubtful) > 1 else ""
        price = f"{supplier}'s price for {_named(comparison.data, [item])}"
        yield f"{price} may be a slip. {doubt} Have it confirmed.{more}"
    if ended := {line.supplier: quote.ended_on for line, quote in awarded if quote.ended_on}:
        quotes = wording.listed((f"{supplier} ({day})" for supplier, day in ended.items()), 3)
        yield f"The prices may no longer hold, as the quote has expired: {quotes}. Have it extended before ordering."


def _dependence(data: Dataset, plan: Plan) -> Iterator[str]:
    by_supplier: dict[str, float] = defaultdict(float, plan.supplier_costs)
    for line in plan.lines:
        by_supplier[line.supplier] += line.cost
    largest, whole = max(by_supplier, key=by_supplier.__getitem__), sum(by_supplier.values())
    alone = [line for line in plan.lines if not _has_a_rival(data, line)]
    items = list(dict.fromkeys(line.item for line in alone))
    if whole > 0:
        share = wording.percent(by_supplier[largest] / whole, 0)
        has_fallback = all(line.supplier != largest for line in alone)
        fallback = " Each of its items has another quote to fall back on." if has_fallback else ""
        yield f"Much depends on {largest}, which gets {share} of the award.{fallback}"
    if items:
        share = wording.percent(sum(line.spend for line in alone) / sum(line.spend for line in plan.lines), 0)
        yield f"There is no second quote to fall back on for {_named(data, items)}: {share} of the spend."


def _has_a_rival(data: Dataset, line: Line) -> bool:
    """One that only lost on its score counts."""
    item, supplier = line.key.item, line.key.supplier
    quoting = {key.supplier for period in data.periods for key in data.offers(item, period)}
    outscored = data.project.barred and any((other, item) in data.project.barred for other in data.suppliers)
    return bool(quoting - {supplier} or outscored)


def _exchange_rates(data: Dataset, plan: Plan) -> Iterator[str]:
    by_currency: dict[str, float] = defaultdict(float)
    for line in plan.lines:
        by_currency[data.currency(data.offer(line.key, period_key(line.period or "")))] += line.spend
    if foreign := {code.upper(): spend for code, spend in by_currency.items() if data.rates.get(code, 1) != 1}:
        share = wording.percent(sum(foreign.values()) / sum(by_currency.values()), 0)
        exposure = wording.money(_A_RISE * sum(foreign.values()), data.home_currency)
        yield (
            f"{share} of the spend is in {wording.listed(foreign)}. "
            f"Exchange rates {wording.percent(_A_RISE)} higher would add {exposure}."
        )
