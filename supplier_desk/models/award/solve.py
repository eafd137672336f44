"""From the tables to a checked award."""

import time
from dataclasses import replace
from functools import partial

from supplier_desk import wording
from supplier_desk.models.award.allocation import Allocation
from supplier_desk.models.award.check import check
from supplier_desk.models.award.conflicts import explain
from supplier_desk.models.award.from_tables import read_tender
from supplier_desk.models.award.plan_warnings import plan_warnings
from supplier_desk.models.award.targets import Treatment
from supplier_desk.models.award.tender import COST
from supplier_desk.models.plan import Plan, Solution, Status
from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.monitor import Deadline, Monitor, Progress, relative_gap
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tolerances import PRODUCT_NOISE, SLIVER, money_slack


def solve_award(data: Dataset, treatment: Treatment, monitor: Monitor) -> Solution:
    deadline = monitor.deadline(data.number("time_limit"))
    monitor.progress(Progress("Preparing"))
    watch = _Watch(data, treatment, monitor)
    # The last check of a large plan takes time too, in proportion to the preparation.
    deadline = deadline.within(max(0.8 * deadline.left, 1.15 * deadline.left - 0.15 * data.number("time_limit")))
    watch.allocation.run(deadline, watch.tick if monitor.found else lambda: None)
    if watch.allocation.is_infeasible and monitor.brief:
        return Solution(Status.INFEASIBLE)
    if watch.allocation.is_infeasible:
        if monitor.found:
            monitor.found(Solution(Status.INFEASIBLE))
        monitor.progress(Progress("No plan meets every limit. Looking for the cause"))
        # The user needs the cause even if the time went on proving that there is one.
        time_left = Deadline.after(max(deadline.left, 10), monitor.stopped)
        return Solution(
            Status.INFEASIBLE, conflicts=explain(data, partial(read_tender, treatment=treatment), time_left)
        )
    watch.update()
    solution = watch.solution()
    return replace(solution, problems=list(plan_warnings(data, solution.plan))) if solution.plan else solution


class _Watch:
    """Checks each better plan that the search finds, and keeps the best one that passes."""

    def __init__(self, data: Dataset, treatment: Treatment, monitor: Monitor) -> None:
        self._data, self._treatment, self._monitor = data, treatment, monitor
        tender = read_tender(data, treatment)
        self._cost_is_all = list(tender.aims) == [COST]
        self.allocation = Allocation(tender, data.number("gap"))
        self._plan: Plan | None = None
        self._seen = -1
        self._next_update = 0.0

    def tick(self) -> None:
        started = time.monotonic()
        if (started >= self._next_update or self._monitor.stopped()) and self.update():
            if self._plan and self._monitor.found:
                self._monitor.found(replace(self.solution(), problems=list(plan_warnings(self._data, self._plan))))
            # Checking takes time from solving, so it gets a fifth at most.
            self._next_update = time.monotonic() + 4 * (time.monotonic() - started)
        fraction = self.allocation.fraction_done if len(self.allocation.parts) > 1 else None
        objective = self._plan.objective if self._plan else None
        self._monitor.progress(Progress("Solving", fraction, objective, self.allocation.bound))

    def update(self) -> bool:
        """False if the search has nothing new."""
        if self._seen == self.allocation.improvements:
            return False
        self._seen = self.allocation.improvements
        quantities, cost = self.allocation.snapshot()
        awards = {(quote.offer, self._data.periods[quote.period]): amount for quote, amount in quantities.items()}
        plan, faults = check(self._data, self._treatment, awards)
        is_settled = self._seen == self.allocation.improvements
        if cost is not None and is_settled and plan.objective > cost + money_slack(cost):
            faults.append(f"it costs {wording.money(plan.objective)}, not {wording.money(cost)}")
        if faults and cost is not None:
            raise SolverError(f"The solver's plan failed the independent check: {wording.listed(faults, 3)}.")
        is_final = self.allocation.fraction_done == 1 and is_settled
        is_cheaper = not self._plan or plan.objective <= self._plan.objective
        if not faults and (is_final or is_cheaper or not self._cost_is_all):
            self._plan = plan
        return True

    def solution(self) -> Solution:
        plan, bound = self._plan, self.allocation.bound
        if not plan:
            return Solution(Status.NO_PLAN)
        only_cost_is_open = all(part.only_cost_is_open for part in self.allocation.parts)
        is_current = self._seen == self.allocation.improvements
        if only_cost_is_open and is_current and plan.objective < bound - money_slack(bound):
            raise SolverError("The solver's proof failed the independent check: a plan costs less than its bound.")
        # The two sums differ in their last digits, which must not read as a gap.
        bound = plan.objective if plan.objective - bound <= SLIVER + PRODUCT_NOISE * abs(bound) else bound
        is_proven = only_cost_is_open and is_current and relative_gap(plan.objective, bound) <= self._data.number("gap")
        return Solution(Status.OPTIMAL if is_proven else Status.FEASIBLE, plan, bound)
