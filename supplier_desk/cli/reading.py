"""The commands that only read."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from supplier_desk import engine
from supplier_desk.analysis.scorecards import scorecard_listing, scorecards
from supplier_desk.cli.outputs import (
    BAD_INPUT,
    STANDARD_OUTPUT,
    complain,
    refuse_harmful_outputs,
    save_project,
    tell,
    write,
    write_files,
)
from supplier_desk.importing.reading import read_files, read_order_lines
from supplier_desk.reports.export import requests_job
from supplier_desk.reports.text import import_text, listing_text
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import error, errors, located


def run_import(options: Namespace) -> int:
    found = read_files(options.inputs)
    project = found.project
    problems = located([*refuse_harmful_outputs(options, found.project), *engine.import_problems(found)], project)
    if not errors(problems):
        problems = [*save_project(project, options.save), *problems]

    def content() -> dict[str, Any]:
        tables = {
            name: [{column: row.cells.get(column) for column in columns} for row in table.rows]
            for name, table in project.tables.items()
            if table.rows and (columns := project.columns(name))
        }
        matches = [match.to_json() for match in Dataset(project).matches]
        return {"tables": tables, "matches": matches, "problems": [problem.to_json() for problem in problems]}

    failures = tell(options, content, lambda: import_text(project, problems))
    return BAD_INPUT if failures or errors(problems) else 0


def run_scorecard(options: Namespace) -> int:
    found = read_order_lines(options.inputs)
    problems = [*refuse_harmful_outputs(options, found.project), *engine.history_problems(found)]
    cards, left_out = ([], []) if errors(problems) else scorecards(Dataset(found.project))
    problems = located([*problems, *left_out], found.project)

    def content() -> dict[str, Any]:
        return {"suppliers": [card.to_json() for card in cards], "problems": [p.to_json() for p in problems]}

    failures = tell(options, content, lambda: listing_text(scorecard_listing(cards), problems))
    return BAD_INPUT if failures or errors(problems) else 0


def run_template(options: Namespace) -> int:
    from supplier_desk.tables.workbook import template_bytes

    if options.path != STANDARD_OUTPUT and (Path(options.path).exists() or not options.path.lower().endswith(".xlsx")):
        failures = [error(f"{options.path} was not written: give a new name that ends in .xlsx.")]
    else:
        failures = write(options.path, template_bytes())
    complain(failures)
    return BAD_INPUT if failures else 0


def run_rfq(options: Namespace) -> int:
    found, folder = read_files(options.inputs), Path(options.to)
    failures = errors(engine.import_problems(found))
    files = {} if failures else requests_job((found.project, folder), Monitor())
    if not failures and not (files and found.project["demand"].rows):
        failures = [error("Requests for quote need rows in Demand, and names in Suppliers or Offers.")]
    failures += [
        error(f"{path} exists, and may hold an answer. Choose another folder.") for path in files if path.exists()
    ]
    failures = failures or write_files(found.project, files, folder)
    complain(failures)
    return BAD_INPUT if failures else 0
