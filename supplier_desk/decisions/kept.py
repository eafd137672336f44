"""Putting a plan into a project, and taking it out again after a fresh check."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from math import fsum
from typing import Any, NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.result import Result
from supplier_desk.decisions.encoding import decoded, encoded
from supplier_desk.models.registry import MODELS
from supplier_desk.studies.base_case import Findings
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.notes import AWARDED, AWARDED_ON, PLAN, JsonText
from supplier_desk.tables.problems import BadInput
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import project_content, project_from
from supplier_desk.tables.selection import planned_data
from supplier_desk.tolerances import money_slack


class Decision(NamedTuple):
    project: Project
    """The base data, with its scenarios and the report's options."""
    result: Result
    findings: Sequence[Findings] = ()

    def solved_tables(self) -> Project:
        """Those that the plan was made from. Raises ValueError if it has none, or is for other data."""
        tables = planned(self.project)
        if not self.result.plan:
            raise ValueError("A report needs a result with a plan.")
        if self.result.fingerprint not in ("", fingerprint(tables)):
            raise ValueError("The plan is out of date: the data has changed since it was solved.")
        return tables


class Unsound(Exception):
    """A kept plan cannot be used. The message says why."""


def _content(decision: Decision) -> dict[str, Any]:
    result = replace(decision.result, fingerprint=fingerprint(decision.solved_tables()))
    return {"result": encoded(result), "studies": [encoded(replace(one, points={})) for one in decision.findings]}


def with_plan(decision: Decision) -> Project:
    return decision.project.with_notes(**{PLAN: JsonText.of(_content(decision))})


def without_plan(project: Project) -> Project:
    return project.with_notes(**{PLAN: None})


def award_note(decision: Decision, day: date) -> JsonText:
    """It holds a copy of the data, which no later edit reaches."""
    data = decision.project.with_notes(**{PLAN: None, AWARDED: None, AWARDED_ON: day.isoformat()})
    return JsonText.of({"project": project_content(data), **_content(decision)})


def saved_plan(project: Project) -> Decision | None:
    """None if there is none, or if it was made for other data. Raises Unsound."""
    if PLAN not in project.notebook:
        return None
    with _reading("saved"):
        decision = _decision(without_plan(project), json.loads(project.notebook[PLAN]))
        if decision.result.fingerprint != fingerprint(planned(project)):
            return None
        if faults := _faults_of(decision):
            raise Unsound(f"The saved plan did not pass its check: {wording.listed(faults, 3)}. Solve again.")
    return decision


def awarded_plan(project: Project) -> Decision | None:
    """It is a record, and so is given as it was signed, whatever a check now says. Raises Unsound."""
    if AWARDED not in project.notebook:
        return None
    with _reading("awarded"):
        content = json.loads(project.notebook[AWARDED])
        return _decision(project_from(content["project"]), content)


def _decision(project: Project, content: dict[str, Any]) -> Decision:
    result, findings = decoded(content["result"]), decoded(content["studies"])
    if not (isinstance(result, Result) and result.plan and all(isinstance(one, Findings) for one in findings)):
        raise ValueError("no plan")
    json.dumps(result.to_json())  # trips over whatever is of a wrong type
    return Decision(project, result, findings)


@contextmanager
def _reading(which: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, BadInput) as error:
        raise Unsound(f"The {which} plan is damaged, and cannot be read. The tables are whole.") from error


def doubt_about(awarded: Decision) -> str:
    faults = _faults_of(awarded)
    return f"The awarded plan is shown as it was kept, but {wording.listed(faults, 3)}." if faults else ""


def _faults_of(decision: Decision) -> list[str]:
    """What the model's own check finds when it prices the plan's lines again from the tables."""
    kept, data = decision.result.plan, planned_data(planned(decision.project))
    assert kept
    try:
        again, faults = MODELS[decision.result.model].recheck(data, kept)
    except LookupError:
        return ["it orders what is not offered"]
    figures = (
        (again.objective, kept.objective),
        (again.total_cost, kept.total_cost),
        (fsum(line.cost for line in again.lines), fsum(line.cost for line in kept.lines)),
    )
    differing = [(now, then) for now, then in figures if abs(now - then) > money_slack(then)]
    return [*faults, *(f"it comes to {wording.money(now)}, not {wording.money(then)}" for now, then in differing[:1])]
