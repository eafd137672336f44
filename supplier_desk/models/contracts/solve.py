"""Items are planned apart, and together only if their stock would not fit into the storage."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import ceil, inf

from supplier_desk import wording
from supplier_desk.models.award.check import NO_OFFER
from supplier_desk.models.award.limit_checks import limit_checks, unenforced
from supplier_desk.models.award.plan_warnings import uncovered_warnings
from supplier_desk.models.award.targets import Treatment
from supplier_desk.models.contracts.check import Books, Decisions
from supplier_desk.models.contracts.program import Program
from supplier_desk.models.contracts.views import present
from supplier_desk.models.plan import Cause, Conflict, Solution, Status
from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.monitor import THREADS, Deadline, Monitor, Progress, relative_gap
from supplier_desk.solving.search import Search
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, warning
from supplier_desk.tolerances import PRODUCT_NOISE, ROUNDING, SLIVER, SOLVER_SLACK, money_slack


def _ordering_nothing(data: Dataset, items: Sequence[str]) -> Decisions:
    sales = {(i, period): data.quantity(i, period) - data.need(i, period) for i in items for period in data.periods}
    return Decisions({}, sales)


def solve_contracts(data: Dataset, monitor: Monitor) -> Solution:
    deadline, items, gap = (
        monitor.deadline(data.number("time_limit")),
        data.demanded_items,
        data.number("gap"),
    )
    idle = Books(data, _ordering_nothing(data, items))
    if any(limit_check.miss for limit_check in idle.storage()):
        return Solution(Status.INFEASIBLE, conflicts=[_storage_conflict(data, idle)])

    def plan_item(item: str) -> tuple[Decisions, float, float]:
        # Values may be of either sign, so a gap on each would not make one on their sum.
        return _plan(data, [item], False, 0, deadline.within(max(2.0, 4 * data.number("time_limit") / len(items))))

    found = []
    with ThreadPoolExecutor(THREADS, "solve") as pool:
        for result in pool.map(plan_item, items):
            found.append(result)
            monitor.progress(Progress("Solving", len(found) / len(items)))
    orders = {deal: quantity for one, _, _ in found for deal, quantity in one.orders.items()}
    decisions = Decisions(orders, {slot: sold for one, _, _ in found for slot, sold in one.sales.items()})
    value, bound = sum(value for _, value, _ in found), sum(bound for _, _, bound in found)
    if any(limit_check.miss for limit_check in Books(data, decisions).storage()):
        monitor.progress(Progress("Fitting the stock into the storage"))
        decisions, value, together = _plan(data, items, True, gap, deadline, monitor)
        bound = min(bound, together)
    return _solution(data, decisions, value, bound)


def _plan(
    data: Dataset,
    items: Sequence[str],
    with_storage: bool,
    gap: float,
    deadline: Deadline,
    monitor: Monitor | None = None,
) -> tuple[Decisions, float, float]:
    """The decisions, what the solver takes them to be worth at least, and the most that any could be worth."""
    if not deadline.left:
        return _ordering_nothing(data, items), -inf, inf
    program = Program(data, items, with_storage)

    def result() -> tuple[Decisions, float, float]:
        if search.best is None:
            return _ordering_nothing(data, items), -inf, -search.bounds[0]
        return program.decisions(search.best), -search.value(search.best, 0), -search.bounds[0]

    def improved() -> None:
        if monitor and monitor.found:
            monitor.found(solution := _solution(data, *result()))
            monitor.progress(
                Progress("Solving", None, solution.plan.objective if solution.plan else None, solution.bound)
            )

    search = Search(program.matrix, [gap], improved)
    search.run(deadline)
    return result()


def _solution(data: Dataset, decisions: Decisions, value: float, bound: float) -> Solution:
    books = Books(data, decisions)
    plan = books.plan()
    faults, leeway = [*books.faults, *(s.subject for s in plan.limit_checks if s.miss)], money_slack(plan.total_cost)
    if not value - leeway <= plan.objective <= bound + leeway:
        faults.append(f"it is worth {wording.money(plan.objective)}, not {wording.money(value)}")
    if faults:
        raise SolverError(f"The solver's plan failed the independent check: {wording.listed(faults, 3)}.")
    bound = plan.objective if bound - plan.objective <= SLIVER + PRODUCT_NOISE * plan.total_cost else bound
    is_proven = bound < inf and relative_gap(plan.objective, bound) <= data.number("gap")
    status = Status.OPTIMAL if is_proven else Status.FEASIBLE
    return Solution(
        status, present(data, books, plan), bound if bound < inf else None, problems=list(_warnings(data, books))
    )


def _warnings(data: Dataset, books: Books) -> Iterator[Problem]:
    unquoted = [short for short in books.uncovered if short.reason == NO_OFFER]
    yield from uncovered_warnings(data, replace(books.plan(), uncovered=unquoted))
    yield from unenforced(
        s for s in limit_checks(data, Treatment.HARD, books.purchases) if s.place.column != "max_suppliers"
    )
    for one in books.purchases:
        if (pack := data.pricing(one.offer).pack) and abs(
            one.line.quantity / pack - round(one.line.quantity / pack)
        ) > SOLVER_SLACK:
            message = f"The order of {one.line.item} from {one.line.supplier} is not in whole packs (pack_size)."
            yield warning(f"{message} This model does not enforce that limit.", one.offer.place("pack_size"))


def _storage_conflict(data: Dataset, idle: Books) -> Conflict:
    worst = max(idle.storage(), key=lambda limit_check: limit_check.miss)
    given, needed = data.number("storage_capacity"), float(ceil((worst.achieved or 0) - ROUNDING))
    largest = max(data.demanded_items, key=lambda item: data.items[item].number("initial_stock"))
    return Conflict(
        f"Even with no orders, {wording.number(needed)} units of the opening stock are left at the start of period "
        f"{worst.period}, and the storage capacity is {wording.number(given)}.",
        worst.place,
        given,
        needed,
        f"Raise the storage capacity from {wording.number(given)} to {wording.number(needed)}.",
        {worst.place: needed},
        period=worst.period,
        name="storage_capacity",
        causes=[Cause("The opening stock in Items", data.items[largest].place("initial_stock"))],
    )
