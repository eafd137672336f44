"""What finance needs to trace a report back to its inputs."""

from collections.abc import Iterator, Sequence
from importlib.metadata import PackageNotFoundError, version

from supplier_desk import wording
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.models.interface import COMMON_SETTINGS
from supplier_desk.models.registry import MODELS
from supplier_desk.studies.changes import describe, setting
from supplier_desk.studies.scenarios import Scenario
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.numbers import plain
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.project import Project
from supplier_desk.tables.rounds import rounds_of
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.version import __version__

AUDIT_TRAIL = "Audit trail"
_MOST_ALIKE = 5


def audit_trail(views: Views, scenario: Scenario | None) -> list[Listing]:
    result, data, project = views.result, views.data, views.project
    model, verdict = MODELS[result.model], proof(result)
    rows: list[list[Value]] = [
        ["Model", model.label, model.summary],
        ["Model", "Assumptions", model.assumptions],
        ["Solver", "Status", f"{result.status.value}: {verdict.value.lower()}. {verdict.detail}."],
        ["Solver", model.objective, Style.MONEY.show(views.plan.objective)],
        ["Solver", "Proven limit on it", Style.MONEY.show(result.bound) or "none"],
        ["Solver", "Gap", "unknown" if result.gap is None else wording.percent(result.gap, 5)],
        [
            "Solver",
            "Check",
            "Code that is apart from the solver priced the plan again and held it against every limit.",
        ],
    ]
    if scenario:
        rows += [["Scenario", scenario.name, describe(data, change)] for change in scenario.changes]
    for name in (*model.settings, "accept_matches", "baseline", *COMMON_SETTINGS):
        value = describe(data, setting(name, project.setting(name))).split(": ", 1)[1]
        rows.append(["Setting", SETTINGS[name].heading, value])
    if result.baseline:
        rows.append(["Setting", "Savings are measured against", result.baseline.name])
    rows += _rates(data)
    rows += _inputs(project)
    rows.append(
        ["Program", f"Supplier Desk {__version__}", f"with HiGHS {_version('highspy')} and Pyomo {_version('pyomo')}"]
    )
    return _listings(rows, result.problems)


def comparison_trail(data: Dataset, project: Project, problems: Sequence[Problem]) -> list[Listing]:
    return _listings([*_rates(data), *_inputs(project), ["Program", f"Supplier Desk {__version__}", None]], problems)


def _rates(data: Dataset) -> Iterator[list[Value]]:
    for record in data.records("currencies"):
        yield ["Exchange rate", record.text("currency"), f"{plain(record.number('rate'))} {data.home_currency}".strip()]


def _inputs(project: Project) -> Iterator[list[Value]]:
    for file, checksum in project.checksummed_files():
        yield ["Input, SHA-256", file, checksum or "no checksum"]
    for earlier in rounds_of(project):
        yield ["Earlier round", earlier.file or "entered here", f"The quote of {earlier.supplier} before its revision"]
    for name, table in project.tables.items():
        if own := sum(not row.source or bool(row.typed) for row in table.rows):
            share = f"{wording.number(own)} of {wording.counted(len(table.rows), 'row')}"
            yield ["Entered or changed here", TABLES[name].label, share]
    yield ["Input tables", "Fingerprint", fingerprint(project)]


def _listings(rows: Sequence[Sequence[Value]], problems: Sequence[Problem]) -> list[Listing]:
    notes: list[list[Value]] = [
        [problem.severity.capitalize(), problem.where, problem.message]
        for entry in problems
        for problem in (entry, *entry.others[:_MOST_ALIKE])
    ]
    return [
        Listing(AUDIT_TRAIL, [*map(Field, ("Topic", "What", "Detail"))], rows),
        *([Listing("Notes", [*map(Field, ("Kind", "Where", "Note"))], notes)] if notes else []),
    ]


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "(version unknown)"
