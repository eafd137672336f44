"""Where a command's results go."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from supplier_desk.files import FileError, is_same_file
from supplier_desk.reports.export import check_report_path, remark_on
from supplier_desk.reports.superseded import AWARD_SHEETS
from supplier_desk.tables.csv_folder import csv_paths
from supplier_desk.tables.problems import Problem, error, warning
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import SUFFIX, project_bytes
from supplier_desk.tables.saving import save, spare_inputs, write_outputs

STANDARD_OUTPUT = "-"
SOLVER_FAILED, BAD_INPUT, INFEASIBLE, NO_PLAN = 1, 2, 3, 4
"""Exit statuses."""


def refuse_harmful_outputs(options: Namespace, project: Project) -> list[Problem]:
    """Before anything is written. JSON that would overwrite another file gives way to the summary."""
    refusals = list(_refusals(options, project))
    if any(options.json in paths for _, paths in refusals):
        options.json = None
    return [error(message) for message, _ in refusals]


def _refusals(options: Namespace, project: Project) -> Iterator[tuple[str, list[str]]]:
    """Each with the paths at which a file would be harmed."""
    outputs = [path for path in (options.json, options.save, *options.report, options.award_sheets) if path]
    for one, other in combinations(outputs, 2):
        if _is_claimed(one, other, options) or _is_claimed(other, one, options):
            taken = [path for path in (one, other) if path != STANDARD_OUTPUT and Path(path).exists()]
            yield f"Two outputs go to the same place: {one} and {other}. Give each a path of its own.", taken
    for path in outputs:
        if path in (STANDARD_OUTPUT, options.award_sheets):
            continue
        try:
            _spare_inputs(path, options, project)
            if path in options.report:
                check_report_path(Path(path))
        except FileError as failure:
            yield str(failure), [path]


def _is_claimed(path: str, by: str, options: Namespace) -> bool:
    if STANDARD_OUTPUT in (path, by):
        return path == by
    target = Path(path)
    if {path, by} == {options.award_sheets, options.save} and not target.suffix:
        return False  # the tables and the award sheets may share a folder
    tables = csv_paths(Path(by)).values() if by == options.save else ()
    is_a_sheet = by == options.award_sheets and target.match(AWARD_SHEETS) and is_same_file(target.parent, Path(by))
    return is_a_sheet or any(is_same_file(target, other) for other in (Path(by), *tables))


def _spare_inputs(path: str, options: Namespace, project: Project) -> None:
    target, given = Path(path), list(map(Path, options.inputs))
    if path == options.save and target.suffix.lower() == SUFFIX:
        return
    is_read_next_time = target.suffix.lower() in (".csv", ".tsv")
    if any(
        is_same_file(own, read) for read in given for own in (target, *([target.parent] if is_read_next_time else []))
    ):
        raise FileError(f"{path} is one of the inputs, and would be overwritten. Choose another name.")
    spare_inputs(project, [target, *csv_paths(target).values()] if path == options.save else [target])


def suffix_of(path: str) -> str:
    return ".xlsx" if path == STANDARD_OUTPUT else Path(path).suffix.lower()


def save_project(project: Project, path: str | None) -> list[Problem]:
    if path == STANDARD_OUTPUT:
        return write(path, project_bytes(project))
    try:
        if path:
            save(project, path)
    except FileError as failure:
        return [error(str(failure))]
    return []


def write(path: str, content: bytes) -> list[Problem]:
    if path != STANDARD_OUTPUT:
        return write_files(Project(), {Path(path): content})
    return _to_standard_output(lambda: sys.stdout.buffer.write(content))


def _to_standard_output(send: Callable[[], object]) -> list[Problem]:
    try:
        if sys.stdout:  # a program without a console has none
            send()
            sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as failure:
        return [error(f"Standard output could not be written: {failure.strerror}.")]
    return []


def write_files(project: Project, files: Mapping[Path, bytes | None], folder: Path | None = None) -> list[Problem]:
    try:
        write_outputs(project, files, folder)
    except FileError as failure:
        return [error(str(failure))]
    return []


def write_reports(options: Namespace, project: Project, files: Mapping[str, bytes]) -> list[Problem]:
    """`files` holds the report by each ending that was asked for."""
    named = {Path(path): files[suffix_of(path)] for path in options.report if path != STANDARD_OUTPUT}
    problems = write_files(project, named)
    if STANDARD_OUTPUT in options.report:
        problems += write(STANDARD_OUTPUT, files[suffix_of(STANDARD_OUTPUT)])
    return [*problems, *map(warning, filter(None, map(remark_on, files.values())))]


def tell(options: Namespace, content: Callable[[], dict[str, Any]], summary: Callable[[], str]) -> list[Problem]:
    """Write the JSON, or else print the summary."""
    if options.json:
        failures = write(options.json, json.dumps(content(), allow_nan=False, indent=1).encode() + b"\n")
    elif STANDARD_OUTPUT in (options.save, *options.report):
        failures = []
        print(summary(), file=sys.stderr)
    else:
        failures = _to_standard_output(lambda: print(summary()))
    complain(failures)
    return failures


def complain(problems: Sequence[Problem]) -> None:
    for problem in problems:
        print(f"Error: {problem}", file=sys.stderr)
