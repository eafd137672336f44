"""A command's inputs, with its settings and its options for the report."""

from argparse import Namespace
from dataclasses import replace

from supplier_desk import engine
from supplier_desk.cli.outputs import refuse_harmful_outputs
from supplier_desk.importing.reading import read_files
from supplier_desk.reports.options import ReportOptions
from supplier_desk.studies.scenarios import planned, with_planned_settings
from supplier_desk.tables.problems import BadInput, Problem, error
from supplier_desk.tables.project import Project


def read_inputs(options: Namespace) -> tuple[Project, list[Problem]]:
    """The project with the command's settings, and all that stands in the way of solving it."""
    found = read_files(options.inputs)
    project, problems = found.project, refuse_harmful_outputs(options, found.project)
    settings = dict(text.split("=", 1) for text in options.set if "=" in text)
    for text in options.set:
        if "=" not in text:
            problems.append(error(f'--set {text} has no value. Write it as NAME=VALUE, such as "gap=0.01".'))
    try:
        project = with_planned_settings(project, settings | ({"model": options.model} if options.model else {}))
        planned(project)
    except BadInput as bad:
        problems += bad.problems
    if given := {name: value for name in ("title", "reference", "all_sheets") if (value := getattr(options, name))}:
        project = replace(ReportOptions.of(project), **given).saved_in(project)
    return project, [*problems, *engine.import_problems(found)] if problems or found.errors else []
