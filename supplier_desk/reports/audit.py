"""What finance needs to trace a report back to its inputs."""

from importlib.metadata import PackageNotFoundError, version

from supplier_desk import wording
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.models.interface import COMMON_SETTINGS
from supplier_desk.models.registry import MODELS
from supplier_desk.studies.changes import describe, setting
from supplier_desk.studies.scenarios import Scenario
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.numbers import plain
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.version import __version__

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
    for record in data.records("currencies"):
        rows.append(["Exchange rate", record.text("currency"), f"{plain(record.number('rate'))} {data.money_unit}"])
    files = {
        (row.source.file, row.source.checksum): None for t in project.tables.values() for row in t.rows if row.source
    }
    rows += [["Input, SHA-256", file, checksum or "no checksum"] for file, checksum in files]
    for name, table in project.tables.items():
        if own := sum(not row.source or bool(row.typed) for row in table.rows):
            rows.append(
                [
                    "Entered or changed here",
                    TABLES[name].label,
                    f"{wording.number(own)} of {wording.counted(len(table.rows), 'row')}",
                ]
            )
    rows.append(["Input tables", "Fingerprint", fingerprint(project)])
    rows.append(
        ["Program", f"Supplier Desk {__version__}", f"with HiGHS {_version('highspy')} and Pyomo {_version('pyomo')}"]
    )
    notes: list[list[Value]] = [
        [problem.severity.capitalize(), problem.where, problem.message]
        for entry in result.problems
        for problem in (entry, *entry.others[:_MOST_ALIKE])
    ]
    return [
        Listing("Audit trail", [*map(Field, ("Topic", "What", "Detail"))], rows),
        *[Listing("Notes", [*map(Field, ("Kind", "Where", "Note"))], notes)] * bool(notes),
    ]


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "(version unknown)"
