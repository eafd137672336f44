"""Reading a project's file for the window, with its plan. This runs on a thread."""

from pathlib import Path
from typing import NamedTuple

from supplier_desk import engine
from supplier_desk.analysis.views import Views
from supplier_desk.decisions.kept import Unsound, saved_plan, without_plan
from supplier_desk.files import FileError
from supplier_desk.studies.scenarios import planned, scenarios_of
from supplier_desk.tables.problems import BadInput
from supplier_desk.tables.project import Project
from supplier_desk.ui.document import Saved


class Opened(NamedTuple):
    project: Project
    saved: Saved | None = None
    warning: str = ""


def opened(path: Path) -> Opened:
    try:
        whole = engine.load(path)
        scenarios_of(whole)
    except BadInput as bad:
        raise FileError(str(bad.problems[0])) from bad
    project = without_plan(whole)
    try:
        decision = saved_plan(whole)
    except Unsound as unsound:
        return Opened(project, warning=str(unsound))
    if not decision:
        return Opened(project)
    return Opened(project, Saved(Views(planned(project), decision.result).prepared(), decision.findings))
