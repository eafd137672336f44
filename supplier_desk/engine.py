"""From files to a project, and from a project to a result."""

import time
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from supplier_desk import wording
from supplier_desk.analysis.baselines import Baselines
from supplier_desk.analysis.negotiated import revisions
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.savings import baseline_for
from supplier_desk.importing.reading import Import, read_files
from supplier_desk.models.interface import unused_data
from supplier_desk.models.plan import Solution, Status
from supplier_desk.models.registry import MODELS, chosen_model
from supplier_desk.solving.monitor import Monitor, Progress
from supplier_desk.tables.cells import as_text, read_cell, tidy
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import BadInput, Problem, Severity, error, errors, located, warning
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.remarks import as_problem, grouped, open_questions, standing_remarks, without_seen
from supplier_desk.tables.rounds import rounds_of
from supplier_desk.tables.selection import left_out, planned_data, with_planned_items
from supplier_desk.tables.settings import setting_called
from supplier_desk.tables.validation import validate
from supplier_desk.tables.validation.cells import cell_problems, unknown_setting, value_fault
from supplier_desk.tables.validation.matches import unused_quotes
from supplier_desk.tuning import tune_interpreter

if TYPE_CHECKING:
    from pandas import DataFrame

_LEAST_SECONDS = 1.0


def load(*paths: str | Path, **frames: "DataFrame") -> Project:
    """Read files, folders, projects, and DataFrames under their tables' names. Raises BadInput for a faulty one."""
    found = read_files(paths, frames)
    if found.errors:
        raise BadInput(found.errors)
    return found.project


def with_settings(project: Project, settings: Mapping[str, object]) -> Project:
    """The project with these settings, given as values or as text. Raises BadInput for a wrong one."""
    values: dict[str, Cell | None] = {}
    faults = []
    for name, given in settings.items():
        setting = setting_called(name)
        if not setting:
            faults.append(unknown_setting(name))
        elif given is None or given == "":
            values[setting.name] = None
        else:
            read = read_cell(setting, given if isinstance(given, bool) else tidy(str(given)))
            values[setting.name] = value = as_text(read) if isinstance(read, Money) else read
            faults.append(value_fault(setting, value) or "")
    if any(faults):
        raise BadInput(error(fault, Place("settings")) for fault in faults if fault)
    return project.with_settings(values)


def find_problems(project: Project) -> list[Problem]:
    """Everything that there is to say about a project under its model, errors first."""
    return check(project)[1]


def check(project: Project) -> tuple[Dataset, list[Problem]]:
    """`find_problems`, with the data as it was read for them."""
    data = planned_data(project)
    return data, _problems(data, project)


def import_problems(found: Import, checked: list[Problem] | None = None) -> list[Problem]:
    """What to say about an import. It may be part of a project, as when Offers comes before Demand.

    `checked` is what `find_problems` has already said of its project.
    """
    if found.errors:
        # What an unread file should have held is not reported as missing on top of that.
        return located([*found.errors, *cell_problems(Dataset(found.project)), *_remarks(found.project)], found.project)
    empty_tables = (Place("demand"), Place("offers"))
    return [
        replace(problem, severity=Severity.WARNING) if problem.place in empty_tables and errors([problem]) else problem
        for problem in (find_problems(found.project) if checked is None else checked)
    ]


def comparison_problems(project: Project) -> list[Problem]:
    """What there is to say about the tables whatever the model. A criterion that cannot count would spoil a ranking."""
    problems = _for_planned_items([*validate(Dataset(with_planned_items(project))), *_remarks(project)], project)
    problems = [
        replace(problem, severity=Severity.ERROR) if problem.place and problem.place.column == "criterion" else problem
        for problem in problems
    ]
    return grouped(without_seen(located(problems, project), project))


def history_problems(found: Import) -> list[Problem]:
    """What to say about an import of which only History and Currencies are used."""
    data = Dataset(found.project)
    problems = [p for p in validate(data) if p.table in ("history", "currencies")]
    if not found.errors and not found.project["history"].rows:
        message = "There are no order lines. History needs a supplier, and dates, quantities or values."
        problems.append(error(message, Place("history")))
    return located([*found.errors, *problems, *_remarks(found.project)], found.project)


def _remarks(project: Project) -> list[Problem]:
    return list(map(as_problem, standing_remarks(project)))


def _for_planned_items(problems: list[Problem], project: Project) -> list[Problem]:
    """Without what is said of items that are left out, and with a warning that some are."""
    data, out = Dataset(project), left_out(project)
    missing = [data.item_name(item) for item in data.demanded_items if item in out]
    if not missing:
        return problems

    def is_about_them(place: Place | None) -> bool:
        if not place or place.row is None or place.table not in ("offers", "price_breaks", "items"):
            return False
        return str(project[place.table].rows[place.row].cells.get("item", "")).casefold() in out

    message = (
        f"Left out of the plan: {wording.listed(missing)}. Suppliers' capacities, discounts and rules count only the "
        'other items. To plan for all, choose "Plan all items" under Portfolio, or clear "In the plan" in Items.'
    )
    kept = [p for p in problems if p.severity is Severity.ERROR or not is_about_them(p.place)]
    return [warning(message, Place("items")), *kept]


def _problems(data: Dataset, project: Project) -> list[Problem]:
    """`data` is the part of the project that is planned for."""
    problems, model = [*validate(data), *_remarks(project)], chosen_model(project)
    if model:
        problems += [*model.lacks(data), *unused_data(model, data)]
    else:
        message = f'There is no model "{project.setting("model")}". Choose {wording.listed(MODELS, len(MODELS), "or")}.'
        problems.append(error(message, Place("settings", project.setting_row("model"), "value")))
    return grouped(without_seen(located(_for_planned_items(problems, project), project), project))


def solve(project: Project, monitor: Monitor | None = None) -> Result:
    """Solve a project with the model and settings that it names. Bad input is a result too, not an exception."""
    started, data, monitor = time.monotonic(), planned_data(project), monitor or Monitor()
    problems, model = _problems(data, project), chosen_model(project)
    if not model or errors(problems):
        name = model.name if model else str(project.setting("model"))
        return Result(Status.BAD_INPUT, name, problems=problems, matches=[match.to_json() for match in data.matches])

    # Reading the files counts towards the time limit, but leaves at least half of it.
    limit_from = max(monitor.started or started, started - data.number("time_limit") / 2)
    earlier = _EarlierRounds(limit_from + data.number("time_limit"), monitor)
    baselines = Baselines(data, model.buys_only, lambda first: earlier.solve(first).plan)
    matches, provisional = [match.to_json() for match in data.matches], [*open_questions(project), *unused_quotes(data)]

    def result(solution: Solution) -> Result:
        return Result(
            solution.status,
            model.name,
            solution.plan,
            solution.bound,
            baseline_for(baselines.chosen, solution.plan, model.buys_only) if solution.plan else None,
            grouped(without_seen(located([*solution.problems, *problems], project), project)),
            solution.conflicts,
            time.monotonic() - started,
            matches=matches,
            provisional=provisional if solution.plan else (),
        )

    # A result that is handed out on the way is only ever used if the solve is stopped.
    watching = monitor.passing(lambda solution: replace(result(solution), was_stopped=True))
    solution = model.solve(data, replace(watching, started=limit_from))
    found = replace(result(solution), was_stopped=monitor.stopped())
    if solution.plan and rounds_of(project) and not (monitor.brief or monitor.stopped()):
        if monitor.found:
            monitor.found(found)
        monitor.progress(Progress("Comparing with the earlier rounds", None, solution.plan.objective, solution.bound))
        return replace(found, revisions=revisions(project, solution, earlier.solve))
    return found


class _EarlierRounds:
    """Solves them in the time that the plan leaves, and each only once."""

    def __init__(self, deadline: float, monitor: Monitor) -> None:
        self._deadline, self._stopped = deadline, monitor.stopped
        self._solved: dict[str, Solution] = {}

    def solve(self, project: Project) -> Solution:
        if (key := fingerprint(project)) not in self._solved:
            seconds = max(_LEAST_SECONDS, (self._deadline - time.monotonic()) / 2)
            data, model = planned_data(project.with_settings({"time_limit": seconds})), chosen_model(project)
            is_valid = model and not errors([*validate(data), *model.lacks(data)])
            monitor = Monitor(self._stopped, brief=True)
            self._solved[key] = model.solve(data, monitor) if model and is_valid else Solution(Status.BAD_INPUT)
        return self._solved[key]


def warm_up() -> None:
    """Prepare a worker process, and load the solver before the user needs it."""
    tune_interpreter()
    for module in ("award.solve", "award.program"):
        import_module(f"supplier_desk.models.{module}")
