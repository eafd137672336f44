"""The public functions that need more than the engine. docs/python.md is their manual."""

from dataclasses import replace

from supplier_desk import engine
from supplier_desk.analysis.result import Result
from supplier_desk.models.plan import Status
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.problems import BadInput
from supplier_desk.tables.project import Project


def solve(project: Project) -> Result:
    """Solve a project, with its recommended scenario if it has one. Bad input is a result too, not an exception."""
    try:
        tables = planned(project)
    except BadInput as bad:
        return Result(Status.BAD_INPUT, str(project.setting("model")), problems=bad.problems)
    return replace(engine.solve(tables), fingerprint=fingerprint(tables))
