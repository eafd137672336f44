"""Planning item after item, and putting the checked results together."""

from collections.abc import Callable, Mapping, Sequence
from math import fsum, inf
from typing import Generic, NamedTuple, TypeVar

from supplier_desk import wording
from supplier_desk.models.award.conflicts import explain
from supplier_desk.models.award.tender import Tender
from supplier_desk.models.plan import Conflict, Plan, Solution, Status, mended
from supplier_desk.models.yearly.check import Checked
from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.shares import Split, splits
from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.monitor import Deadline, Monitor, Progress, relative_gap
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import OfferKey
from supplier_desk.tolerances import PRODUCT_NOISE, money_slack

Order = TypeVar("Order")


class Found(NamedTuple, Generic[Order]):
    """What the search for one item came to."""

    orders: Mapping[OfferKey, Order] | None
    cost: float
    bound: float
    """Infinite if no plan exists."""


class Method(NamedTuple, Generic[Order]):
    tender: Callable[[Year], Tender]
    search: Callable[[Year, Split, Deadline], Found[Order]]
    check: Callable[[Year, Mapping[OfferKey, Order]], Checked]
    present: Callable[[Year, Plan], Plan]
    own_conflicts: Callable[[Year, Deadline], Sequence[Conflict]] = lambda year, deadline: ()
    """Conflicts with limits that only this model has, once the shared ones are mended."""


def solve_yearly(data: Dataset, method: Method[Order], monitor: Monitor) -> Solution:
    year, deadline = Year(data.project), monitor.deadline(data.number("time_limit"))
    items = splits(method.tender(year))
    found: list[Found[Order]] = []
    for done, split in enumerate(items):
        if done % max(1, len(items) // 100) == 0:
            monitor.progress(Progress("Solving", done / len(items) if len(items) > 1 else None))
        # Every search gets to a first plan, so that Stop and the time limit still leave one for the whole.
        turn = deadline.within(max(1.0, 3 * deadline.left / (len(items) - done)))
        found.append(method.search(year, split, turn) if split.quotes else Found(None, inf, inf))
        if found[-1].bound == inf:
            return Solution(Status.INFEASIBLE) if monitor.brief else _without_plan(year, method, monitor)
    if any(one.orders is None for one in found):
        return Solution(Status.NO_PLAN)
    plan, faults, warnings = method.check(
        year, {key: order for one in found for key, order in (one.orders or {}).items()}
    )
    cost, bound = fsum(one.cost for one in found), fsum(one.bound for one in found)
    if abs(plan.objective - cost) > money_slack(cost):
        faults = [*faults, f"it costs {wording.money(plan.objective)}, not {wording.money(cost)}"]
    if bound > cost + money_slack(cost):
        faults = [*faults, "it costs less than its bound"]
    if faults:
        raise SolverError(f"The solver's plan failed the independent check: {wording.listed(faults, 3)}.")
    bound = plan.objective if plan.objective - bound <= PRODUCT_NOISE * abs(bound) else max(0.0, bound)
    status = Status.OPTIMAL if relative_gap(plan.objective, bound) <= data.number("gap") else Status.FEASIBLE
    if monitor.found:
        monitor.found(Solution(status, plan, bound, problems=warnings))
    return Solution(status, plan if monitor.brief else method.present(year, plan), bound, problems=warnings)


def _without_plan(year: Year, method: Method[Order], monitor: Monitor) -> Solution:
    if monitor.found:
        monitor.found(Solution(Status.INFEASIBLE))
    monitor.progress(Progress("No plan meets every limit. Looking for the cause"))
    deadline = Deadline.after(max(10.0, year.number("time_limit")), monitor.stopped)
    conflicts = explain(year, lambda data: method.tender(Year(data.project)), deadline)
    conflicts += method.own_conflicts(Year(mended(year.project, conflicts)), deadline)
    return Solution(Status.INFEASIBLE, conflicts=conflicts)
