"""The commands that need no window."""

import json
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from supplier_desk import engine
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.scorecards import scorecard_listing, scorecards
from supplier_desk.files import FileError, write_atomically
from supplier_desk.importing.reading import read_files, read_order_lines
from supplier_desk.models.plan import Status
from supplier_desk.reports.export import check_report_path, report_bytes
from supplier_desk.reports.text import import_text, listing_text, result_text
from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import BadInput, Problem, error, errors, located
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import SUFFIX, project_bytes
from supplier_desk.tables.saving import save

STANDARD_OUTPUT = "-"
SOLVER_FAILED, BAD_INPUT = 1, 2
_EXIT = {Status.OPTIMAL: 0, Status.FEASIBLE: 0, Status.BAD_INPUT: BAD_INPUT, Status.INFEASIBLE: 3, Status.NO_PLAN: 4}


def run_solve(options: Namespace) -> int:
    found = read_files(options.inputs)
    project, problems = found.project, list(_output_problems(options, options.report))
    try:
        project = engine.with_settings(project, _settings(options))
    except BadInput as bad:
        problems += bad.problems
    model = str(project.setting("model"))
    if problems or found.errors:
        result = Result(Status.BAD_INPUT, model, problems=[*problems, *engine.import_problems(found)])
    else:
        try:
            with _stop_on_interrupt() as stop:
                result = engine.solve(project, Monitor(stop.is_set))
        except SolverError as failure:
            failed = Result(Status.NO_PLAN, model, problems=[error(str(failure))])
            _tell(options, failed.to_json, lambda: f"Error: {failed.problems[0]}", options.report)
            return SOLVER_FAILED
    failures = [] if result.status is Status.BAD_INPUT else _save(project, options.save)
    if result.plan and options.report:
        content = report_bytes(project, result)
        failures += [failure for path in options.report for failure in _write(path, content)]
    result = replace(result, problems=[*failures, *result.problems])
    failures += _tell(options, result.to_json, lambda: result_text(project, result), options.report)
    return BAD_INPUT if failures else _EXIT[result.status]


def run_import(options: Namespace) -> int:
    found = read_files(options.inputs)
    project = found.project
    problems = located([*_output_problems(options, []), *engine.import_problems(found)], project)
    if not errors(problems):
        problems = [*_save(project, options.save), *problems]

    def content() -> dict[str, Any]:
        tables = {
            name: [{column: row.cells.get(column) for column in columns} for row in table.rows]
            for name, table in project.tables.items()
            if table.rows and (columns := project.columns(name))
        }
        return {"tables": tables, "problems": [problem.to_json() for problem in problems]}

    failures = _tell(options, content, lambda: import_text(project, problems), [])
    return BAD_INPUT if failures or errors(problems) else 0


def run_scorecard(options: Namespace) -> int:
    found = read_order_lines(options.inputs)
    problems = [*_output_problems(options, []), *engine.history_problems(found)]
    cards, left_out = ([], []) if errors(problems) else scorecards(Dataset(found.project))
    problems = located([*problems, *left_out], found.project)

    def content() -> dict[str, Any]:
        return {"suppliers": [card.to_json() for card in cards], "problems": [p.to_json() for p in problems]}

    failures = _tell(options, content, lambda: listing_text(scorecard_listing(cards), problems), [])
    return BAD_INPUT if failures or errors(problems) else 0


def run_template(options: Namespace) -> int:
    from supplier_desk.tables.workbook import template_bytes

    if options.path != STANDARD_OUTPUT and (Path(options.path).exists() or not options.path.lower().endswith(".xlsx")):
        failures = [error(f"{options.path} was not written: give a new name that ends in .xlsx.")]
    else:
        failures = _write(options.path, template_bytes())
    _complain(failures)
    return BAD_INPUT if failures else 0


def _settings(options: Namespace) -> dict[str, str]:
    malformed = [text for text in options.set if "=" not in text]
    if malformed:
        raise BadInput(
            error(f'--set {text} has no value. Write it as NAME=VALUE, such as "gap=0.01".') for text in malformed
        )
    return dict(text.split("=", 1) for text in options.set) | ({"model": options.model} if options.model else {})


def _output_problems(options: Namespace, reports: Sequence[str]) -> Iterator[Problem]:
    outputs = [path for path in (options.json, options.save, *reports) if path]
    targets = [path if path == STANDARD_OUTPUT else Path(path).resolve() for path in outputs]
    if len(set(targets)) < len(targets):
        yield error("Two outputs go to the same place. Give each a path of its own.")
    for path in outputs:
        if _is_input(options, path) and not (path == options.save and path.lower().endswith(SUFFIX)):
            yield error(f"{path} is one of the inputs, and would be overwritten. Choose another name.")
    for path in (path for path in reports if path != STANDARD_OUTPUT):
        try:
            check_report_path(Path(path))
        except FileError as failure:
            yield error(str(failure))


def _is_input(options: Namespace, path: str) -> bool:
    target, inputs = Path(path).resolve(), {Path(given).resolve() for given in options.inputs}
    is_read_with_folder = target.parent in inputs and target.suffix.lower() in (".csv", ".tsv")
    return path != STANDARD_OUTPUT and (target in inputs or is_read_with_folder)


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl+C is Stop, and keeps the best plan. A second one ends the program."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def _save(project: Project, path: str | None) -> list[Problem]:
    if path == STANDARD_OUTPUT:
        return _write(path, project_bytes(project))
    try:
        if path:
            save(project, path)
    except FileError as failure:
        return [error(str(failure))]
    return []


def _write(path: str, content: bytes) -> list[Problem]:
    try:
        if path == STANDARD_OUTPUT:
            sys.stdout.buffer.write(content)
            sys.stdout.buffer.flush()
        else:
            write_atomically(Path(path), content)
    except FileError as failure:
        return [error(str(failure))]
    return []


def _tell(
    options: Namespace, content: Callable[[], dict[str, Any]], summary: Callable[[], str], reports: Sequence[str]
) -> list[Problem]:
    """Write the JSON, or else print the summary."""
    if options.json and not _is_input(options, options.json):
        failures = _write(options.json, json.dumps(content(), allow_nan=False, indent=1).encode() + b"\n")
        _complain(failures)
        return failures
    print(summary(), file=sys.stderr if STANDARD_OUTPUT in (options.save, *reports) else sys.stdout)
    return []


def _complain(problems: Sequence[Problem]) -> None:
    for problem in problems:
        print(f"Error: {problem}", file=sys.stderr)
