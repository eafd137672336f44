"""What every study works with, and what it hands back."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from supplier_desk import engine
from supplier_desk.analysis.headline import no_plan_reason
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import Exhibit
from supplier_desk.models.interface import Model
from supplier_desk.models.plan import Plan, Status
from supplier_desk.models.registry import MODELS
from supplier_desk.solving.monitor import Monitor
from supplier_desk.solving.pool import Jobs
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import BadInput, error, errors
from supplier_desk.tables.project import Project
from supplier_desk.tables.selection import planned_data

NOT_PROVEN = "not proven"
EXACT = 1e-7
"""The gap for solves whose difference is the answer: at the usual gap, a small difference would be mostly noise."""


@dataclass(frozen=True)
class Findings:
    title: str
    summary: str
    exhibits: Sequence[Exhibit]
    done: int = 1
    total: int = 1
    points: Mapping[float, Project] = field(default_factory=dict)
    """The data behind each point of a curve."""
    group: str = ""
    """The kind of study, for the window to show it again."""


def solve_briefly(project: Project, monitor: Monitor) -> Result:
    return engine.solve(project, Monitor(monitor.stopped, brief=True))


def solve_fully(project: Project, monitor: Monitor) -> Result:
    return engine.solve(project, Monitor(monitor.stopped))


def exactly(project: Project) -> Project:
    return project.with_settings({"gap": min(EXACT, Dataset(project).number("gap"))})


def proof_note(*results: Result) -> str:
    return NOT_PROVEN if any(result.status in (Status.FEASIBLE, Status.NO_PLAN) for result in results) else ""


def why_no_plan(result: Result) -> str:
    causes = [problem.message for problem in errors(result.problems)] or [c.message for c in result.conflicts]
    if causes:
        return causes[0]
    return "No plan meets the limits." if result.status is Status.INFEASIBLE else no_plan_reason(result)


class BaseCase:
    def __init__(self, project: Project, jobs: Jobs, result: Result | None = None) -> None:
        """`result` is the project's own, if it has been solved already."""
        self.project, self.data, self.jobs = project, planned_data(project), jobs
        self._result = result

    def solve(self, projects: Sequence[Project], briefly: bool = True) -> Iterator[tuple[int, Result]]:
        return self.jobs.map(solve_briefly if briefly else solve_fully, projects)

    def solve_one(self, project: Project) -> Result:
        ((_, result),) = self.solve([project])
        if not result.plan:
            raise BadInput([error(f"This needs a plan to start from. {why_no_plan(result)}")])
        return result

    @cached_property
    def result(self) -> Result:
        return self._result if self._result and self._result.plan else self.solve_one(self.project)

    @cached_property
    def exact_result(self) -> Result:
        is_exact = self._result and self._result.status is Status.OPTIMAL and (self._result.gap or 0) <= EXACT
        return self.result if is_exact else self.solve_one(exactly(self.project))

    @property
    def plan(self) -> Plan:
        assert self.result.plan
        return self.result.plan

    @property
    def model(self) -> Model:
        return MODELS[self.result.model]


Study = Callable[[BaseCase], Iterator[Findings]]
"""Yields all that it knows so far, each time that it learns more."""
