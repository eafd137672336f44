"""The commands that solve."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from supplier_desk import engine, wording
from supplier_desk.analysis.result import Result
from supplier_desk.cli.inputs import read_inputs
from supplier_desk.cli.outputs import (
    BAD_INPUT,
    INFEASIBLE,
    NO_PLAN,
    SOLVER_FAILED,
    refuse_harmful_outputs,
    save_project,
    suffix_of,
    tell,
    write_files,
    write_reports,
)
from supplier_desk.decisions.kept import Decision, Unsound, awarded_plan, doubt_about, saved_plan, with_plan
from supplier_desk.exhibits import Listing
from supplier_desk.importing.reading import read_files
from supplier_desk.models.plan import Status
from supplier_desk.reports.export import award_sheets_job, report_files
from supplier_desk.reports.superseded import superseded_note
from supplier_desk.reports.text import listing_text, result_text
from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.monitor import Monitor
from supplier_desk.solving.pool import Pool, Stopped
from supplier_desk.solving.worker import WorkerFailed
from supplier_desk.studies.base_case import BaseCase, Findings
from supplier_desk.studies.scenarios import planned
from supplier_desk.studies.sweeps import parse_vary, sweep_findings, sweep_points
from supplier_desk.tables.problems import BadInput, Problem, error, errors, warning
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import SUFFIX

_EXIT = {Status.BAD_INPUT: BAD_INPUT, Status.INFEASIBLE: INFEASIBLE, Status.NO_PLAN: NO_PLAN}


def _write_reports(options: Namespace, decision: Decision) -> list[Problem]:
    files = report_files(decision, [suffix_of(path) for path in options.report]) if options.report else {}
    problems = write_reports(options, decision.project, files)
    if options.award_sheets:
        folder = Path(options.award_sheets)
        sheets = award_sheets_job((decision, folder), Monitor())
        if failures := write_files(decision.project, sheets, folder):
            problems += failures
        elif note := superseded_note(sheets):
            problems.append(warning(note))
    return problems


def _finish(options: Namespace, project: Project, result: Result, problems: list[Problem]) -> int:
    """`problems` are those of the outputs."""
    told = replace(result, problems=[*problems, *result.problems])
    failures = tell(options, told.to_json, lambda: result_text(planned(project) if told.plan else project, told))
    return BAD_INPUT if failures or errors(problems) else _EXIT.get(result.status, 0)


def run_report(options: Namespace) -> int:
    found = read_files(options.inputs)
    problems, decision = [*found.errors, *refuse_harmful_outputs(options, found.project)], None
    try:
        decision = None if problems else (awarded_plan if options.awarded else saved_plan)(found.project)
    except Unsound as unsound:
        problems = [error(str(unsound))]
    if not decision:
        which = "Mark a plan as awarded in the window." if options.awarded else "Use solve with --save."
        problems = problems or [error(f"This project holds no such plan. {which}")]
        return _finish(options, found.project, Result(Status.BAD_INPUT, str(found.project.setting("model"))), problems)
    doubts = [warning(doubt)] if options.awarded and (doubt := doubt_about(decision)) else []
    return _finish(options, decision.project, decision.result, [*doubts, *_write_reports(options, decision)])


def run_solve(options: Namespace) -> int:
    project, problems = read_inputs(options)
    model = str(project.setting("model"))
    if problems:
        result = Result(Status.BAD_INPUT, model, problems=problems)
    else:
        try:
            with _stop_on_interrupt() as stop:
                result = engine.solve(planned(project), Monitor(stop.is_set, started=options.started))
        except SolverError as failure:
            failed = Result(Status.NO_PLAN, model, problems=[error(str(failure))])
            tell(options, failed.to_json, lambda: f"Error: {failed.problems[0]}")
            return SOLVER_FAILED
    if result.status is Status.BAD_INPUT:
        return _finish(options, project, result, [])
    decision = Decision(project, result)
    is_kept = result.plan and options.save and suffix_of(options.save) == SUFFIX
    failures = save_project(with_plan(decision) if is_kept else project, options.save)
    if result.plan:
        failures += _write_reports(options, decision)
    return _finish(options, project, result, failures)


def run_sweep(options: Namespace) -> int:
    project, problems = read_inputs(options)
    results: dict[float, Result] = {}
    findings, status = None, BAD_INPUT
    try:
        problems = problems or engine.find_problems(planned(project))
        if not errors(problems):
            findings = _sweep(planned(project), options.vary, results)
            if is_cut_short := not findings or findings.done < findings.total:
                problems = [
                    warning(f"The sweep was stopped after {wording.counted(len(results), 'point')}."),
                    *problems,
                ]
            statuses = {result.status for result in results.values()}
            status = min((_EXIT.get(one, 0) for one in statuses), default=NO_PLAN)
            if findings and options.report and not is_cut_short:
                failures = _report_sweep(options, project, findings)
                problems, status = [*failures, *problems], BAD_INPUT if errors(failures) else status
    except BadInput as bad:
        problems = [*bad.problems, *problems]
    except (WorkerFailed, SolverError) as failure:
        problems, status = [error(f"The solver failed: {failure}"), *problems], SOLVER_FAILED

    def content() -> dict[str, Any]:
        runs = [{"value": value, **result.to_json()} for value, result in results.items()]
        return {"runs": runs, "problems": [problem.to_json() for problem in problems]}

    return BAD_INPUT if tell(options, content, lambda: _sweep_text(findings, problems)) else status


def _sweep(project: Project, vary: str, results: dict[float, Result]) -> Findings | None:
    """Fills `results`, in the order of the range."""
    arrived = {}
    with _stop_on_interrupt() as stop, closing(Pool(engine.warm_up, stop.is_set)) as pool:
        base_case = BaseCase(project, pool)
        axis, values = parse_vary(base_case.data, vary)
        with suppress(Stopped):
            for value, _, result in sweep_points(base_case, axis, values):
                arrived[value] = result
    results.update({value: arrived[value] for value in values if value in arrived})
    return sweep_findings(base_case.data, axis, results, len(values), {}) if results else None


def _report_sweep(options: Namespace, project: Project, findings: Findings) -> list[Problem]:
    """The report is that of the plan for the data as it is, with the curve in it."""
    result = engine.solve(planned(project))
    if not result.plan:
        return [warning("No report was written, as the data has no plan without the sweep's change.")]
    return _write_reports(options, Decision(project, result, [findings]))


def _sweep_text(findings: Findings | None, problems: Sequence[Problem]) -> str:
    points = findings.exhibits[0] if findings else None
    table = listing_text(points if isinstance(points, Listing) else Listing("", [], []), problems)
    return f"{findings.summary}\n{table}" if findings else table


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
