"""The main risks of a plan, the gravest first."""

from collections import defaultdict
from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.result import Result
from supplier_desk.models.plan import Status
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import Severity


def main_risks(data: Dataset, result: Result) -> Iterator[str]:
    plan = result.plan
    assert plan
    yield from result.provisional[:1]
    if warnings := [problem.message for problem in result.problems if problem.severity is Severity.WARNING]:
        yield warnings[0] + f" The notes hold {wording.counted(len(warnings) - 1, 'more warning')}." * (
            len(warnings) > 1
        )
    if missed := [standing.subject for standing in plan.standings if standing.miss]:
        yield f"Missed: {wording.listed((f'“{subject}”' for subject in missed), 2)}."
    if result.status is not Status.OPTIMAL:
        yield f"The plan is not proven best. {proof(result).detail}."
    by_supplier: dict[str, float] = defaultdict(float)
    by_currency: dict[str, float] = defaultdict(float)
    sources = defaultdict(set)
    for line in plan.lines:
        by_supplier[line.supplier] += line.cost
        by_currency[data.currency(data.offer(line.key, period_key(line.period or "")))] += line.spend
        sources[line.item].add(line.supplier)
    if not (total := sum(by_currency.values())):
        return
    for supplier, charges in plan.supplier_costs.items():
        by_supplier[supplier] += charges
    largest = max(by_supplier, key=by_supplier.__getitem__)
    yield f"{largest} gets {wording.percent(by_supplier[largest] / sum(by_supplier.values()), 0)} of the award."
    if alone := [line for line in plan.lines if len(sources[line.item]) == 1]:
        count, share = len({line.item for line in alone}), sum(line.spend for line in alone) / total
        yield (
            f"A single supplier stands behind {wording.number(count)} of {wording.counted(len(sources), 'item')}, "
            f"with {wording.percent(share, 0)} of the spend."
        )
    if foreign := {code.upper(): spend for code, spend in by_currency.items() if data.rates.get(code, 1) != 1}:
        exposure = wording.money(0.05 * sum(foreign.values()), data.home_currency)
        yield (
            f"{wording.percent(sum(foreign.values()) / total, 0)} of the spend is in {wording.listed(foreign)}. "
            f"Rates 5% higher would add {exposure}."
        )
