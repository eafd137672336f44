"""Writing reports and the files for suppliers. The renderers load only when needed, as they are slow to."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from supplier_desk.analysis.result import Result
from supplier_desk.files import FileError, write_together
from supplier_desk.models.registry import MODELS
from supplier_desk.reports.options import ReportOptions
from supplier_desk.solving.monitor import Monitor
from supplier_desk.solving.pool import InProcess
from supplier_desk.studies.bench import Bench, Findings
from supplier_desk.studies.explanations import RULE_COSTS, rule_costs
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables.csv_folder import csv_files
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.problems import BadInput
from supplier_desk.tables.project import Project
from supplier_desk.tables.selection import planned_data

SUFFIXES = (".xlsx", ".pdf", ".csv")
_SECONDS_FOR_A_RULE = 10.0


class Export(NamedTuple):
    project: Project
    """The base data, with its scenarios and the report's options."""
    result: Result
    findings: Sequence[Findings] = ()


def check_report_path(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise FileError(f"{path} could not be written: end its name in .xlsx or .pdf, or in .csv for the order lines.")


def _solved(export: Export) -> Project:
    project = planned(export.project)
    if not export.result.plan:
        raise ValueError("A report needs a result with a plan.")
    if export.result.fingerprint not in ("", fingerprint(project)):
        raise ValueError("The plan is out of date: the data has changed since it was solved.")
    return project


def _with_rule_costs(export: Export, solved: Project) -> Export:
    is_wanted = (
        "limits" not in ReportOptions.of(export.project).omitted and "rules" in MODELS[export.result.model].reads
    )
    if not is_wanted or any(found.title == RULE_COSTS for found in export.findings):
        return export
    briefly = solved.with_settings({"time_limit": min(_SECONDS_FOR_A_RULE, Dataset(solved).number("time_limit"))})
    try:
        *_, costs = rule_costs(Bench(briefly, InProcess(), export.result))
    except BadInput:  # no plan in so short a time; the report does without
        return export
    return export._replace(findings=[*export.findings, costs])


def report_files(export: Export, suffixes: Sequence[str]) -> dict[str, bytes]:
    """The report in each of these forms."""
    from supplier_desk.analysis.views import Views
    from supplier_desk.reports.description import describe
    from supplier_desk.reports.excel import excel_bytes
    from supplier_desk.reports.outbound import order_lines_csv

    views, files = Views(_solved(export), export.result), {}
    if ".csv" in suffixes:
        files[".csv"] = order_lines_csv(views.data, views.plan)
    if {".xlsx", ".pdf"} & set(suffixes):
        report = describe(export.project, views, _with_rule_costs(export, views.project).findings)
        if ".xlsx" in suffixes:
            files[".xlsx"] = excel_bytes(report)
        if ".pdf" in suffixes:
            from supplier_desk.reports.pdf import pdf_bytes

            files[".pdf"] = pdf_bytes(report)
    return files


def write_report(project: Project, result: Result, path: str | Path) -> None:
    """Write .xlsx, .pdf, or the order lines as .csv. Raises FileError, and then leaves an older file as it was."""
    check_report_path(Path(path))
    write_together(report_job((Export(project, result), Path(path)), Monitor()))


def report_job(order: tuple[Export, Path], _: Monitor) -> dict[Path, bytes]:
    export, path = order
    return {path: report_files(export, [path.suffix.lower()])[path.suffix.lower()]}


def award_sheets_job(order: tuple[Export, Path], _: Monitor) -> dict[Path, bytes]:
    from supplier_desk.reports.outbound import award_sheets

    (export, folder), data = order, planned_data(_solved(order[0]))
    assert export.result.plan
    return _inside(
        folder, award_sheets(data, export.result.plan, MODELS[export.result.model], ReportOptions.of(export.project))
    )


def requests_job(order: tuple[Project, Path], _: Monitor) -> dict[Path, bytes]:
    from supplier_desk.reports.outbound import requests_for_quote

    project, folder = order
    return _inside(folder, requests_for_quote(planned_data(project), ReportOptions.of(project)))


def workbook_job(order: tuple[Project | None, Path], _: Monitor) -> dict[Path, bytes]:
    """A project's tables, or with none the blank template."""
    from supplier_desk.tables.workbook import template_bytes, workbook_bytes

    project, path = order
    return {path: workbook_bytes(project) if project else template_bytes()}


def csv_folder_job(order: tuple[Project, Path], _: Monitor) -> dict[Path, bytes]:
    return csv_files(*order)


def _inside(folder: Path, files: Mapping[str, bytes]) -> dict[Path, bytes]:
    return {folder / name: content for name, content in files.items()}
