"""The command that compares the quotes."""

from argparse import Namespace
from typing import Any

from supplier_desk import engine
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.cli.inputs import read_inputs
from supplier_desk.cli.outputs import BAD_INPUT, suffix_of, tell, write_reports
from supplier_desk.reports.export import comparison_files
from supplier_desk.reports.text import comparison_text
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables.problems import errors


def run_compare(options: Namespace) -> int:
    project, problems = read_inputs(options)
    problems = problems or engine.comparison_problems(planned(project))
    comparison = None if errors(problems) else Comparison(planned(project))
    if comparison and options.report:
        files = comparison_files(comparison, [suffix_of(path) for path in options.report])
        problems = [*write_reports(options, project, files), *problems]

    def content() -> dict[str, Any]:
        found = comparison.to_json() if comparison else {"grid": [], "ranking": []}
        return {**found, "problems": [problem.to_json() for problem in problems]}

    failures = tell(options, content, lambda: comparison_text(comparison, problems))
    return BAD_INPUT if failures or errors(problems) else 0
