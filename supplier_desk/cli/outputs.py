"""Where a command's results go."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from supplier_desk.files import FileError, write_together
from supplier_desk.reports.export import check_report_path
from supplier_desk.tables.problems import Problem, error
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import SUFFIX, project_bytes
from supplier_desk.tables.saving import save

STANDARD_OUTPUT = "-"


def output_problems(options: Namespace) -> Iterator[Problem]:
    outputs = [path for path in (options.json, options.save, *options.report) if path]
    targets = [path if path == STANDARD_OUTPUT else Path(path).resolve() for path in outputs]
    if len(set(targets)) < len(targets):
        yield error("Two outputs go to the same place. Give each a path of its own.")
    for path in outputs:
        if _is_input(options, path) and not (path == options.save and path.lower().endswith(SUFFIX)):
            yield error(f"{path} is one of the inputs, and would be overwritten. Choose another name.")
    for path in (path for path in options.report if path != STANDARD_OUTPUT):
        try:
            check_report_path(Path(path))
        except FileError as failure:
            yield error(str(failure))


def _is_input(options: Namespace, path: str) -> bool:
    target, inputs = Path(path).resolve(), {Path(given).resolve() for given in options.inputs}
    is_read_with_folder = target.parent in inputs and target.suffix.lower() in (".csv", ".tsv")
    return path != STANDARD_OUTPUT and (target in inputs or is_read_with_folder)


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
        return write_files({Path(path): content})
    if sys.stdout:  # a program without a console has none
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    return []


def write_files(files: Mapping[Path, bytes], folder: Path | None = None) -> list[Problem]:
    try:
        if folder:
            folder.mkdir(exist_ok=True)
        write_together(dict(files))
    except FileError as failure:
        return [error(str(failure))]
    except OSError as failure:
        return [error(f"The folder {folder} could not be made: {failure.strerror}.")]
    return []


def tell(options: Namespace, content: Callable[[], dict[str, Any]], summary: Callable[[], str]) -> list[Problem]:
    """Write the JSON, or else print the summary."""
    if options.json and not _is_input(options, options.json):
        failures = write(options.json, json.dumps(content(), allow_nan=False, indent=1).encode() + b"\n")
        complain(failures)
        return failures
    print(summary(), file=sys.stderr if STANDARD_OUTPUT in (options.save, *options.report) else sys.stdout)
    return []


def complain(problems: Sequence[Problem]) -> None:
    for problem in problems:
        print(f"Error: {problem}", file=sys.stderr)
