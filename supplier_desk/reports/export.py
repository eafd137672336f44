"""Writing reports and the files for suppliers. The renderers load only when needed, as they are slow to."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from supplier_desk import engine, wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.result import Result
from supplier_desk.decisions.kept import Decision, award_note
from supplier_desk.files import FileError
from supplier_desk.models.registry import MODELS
from supplier_desk.reports.options import ReportOptions
from supplier_desk.reports.page_picture import PagePicture
from supplier_desk.reports.superseded import with_superseded_renamed
from supplier_desk.solving.monitor import Monitor
from supplier_desk.solving.pool import InProcess
from supplier_desk.studies.base_case import BaseCase, Findings
from supplier_desk.studies.by_hand import BY_HAND, hand_costs
from supplier_desk.studies.explanations import RULE_COSTS, rule_costs
from supplier_desk.tables.csv_folder import csv_files
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.notes import AWARDED_ON, JsonText
from supplier_desk.tables.problems import BadInput
from supplier_desk.tables.project import Project
from supplier_desk.tables.saving import write_outputs
from supplier_desk.tables.selection import planned_data

if TYPE_CHECKING:
    from supplier_desk.reports.description import Report

SUFFIXES = (".xlsx", ".pdf", ".csv")
_SECONDS_FOR_A_RULE = 10.0


class Remarked(bytes):
    """A file's content, about which its reader should be warned."""

    remark: str

    def __new__(cls, content: bytes, remark: str = "") -> "Remarked":
        made = super().__new__(cls, content)
        made.remark = remark
        return made


def remark_on(content: bytes | None) -> str:
    return content.remark if isinstance(content, Remarked) else ""


def _missing_letters(letters: str) -> str:
    return (
        f"No font on this computer has {wording.listed(letters, 5)}, so the PDF shows boxes for them. "
        "Install a font for that script, such as Noto Sans, or export to Excel."
    )


def check_report_path(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise FileError(f"{path} could not be written: end its name in .xlsx or .pdf, or in .csv for the order lines.")


def _with_costs_of_choices(decision: Decision, solved: Project) -> list[Findings]:
    """What the rules and the awards by hand cost is worked out for the report, unless it is known."""
    findings, omitted = list(decision.findings), ReportOptions.of(decision.project).omitted
    if "rules" not in MODELS[decision.result.model].reads or AWARDED_ON in decision.project.notebook:
        return findings
    briefly = solved.with_settings({"time_limit": min(_SECONDS_FOR_A_RULE, Dataset(solved).number("time_limit"))})
    base_case = BaseCase(briefly, InProcess(), decision.result)
    for title, section, study in ((RULE_COSTS, "limits", rule_costs), (BY_HAND, "award", hand_costs)):
        if section not in omitted and not any(one.title == title and one.done == one.total for one in findings):
            with suppress(BadInput):  # no plan in so short a time; the report does without
                findings += list(study(base_case))[-1:]
    return findings


def award_job(decision: Decision, _: Monitor) -> JsonText:
    """All that its report would work out is kept too, as a search against the clock may not give the same again."""
    return award_note(
        decision._replace(findings=_with_costs_of_choices(decision, decision.solved_tables())), date.today()
    )


def _rendered(report: "Report", suffixes: Sequence[str]) -> dict[str, bytes]:
    files = {}
    if ".xlsx" in suffixes:
        from supplier_desk.reports.excel import excel_bytes

        files[".xlsx"] = excel_bytes(report)
    if ".pdf" in suffixes:
        from supplier_desk.reports.pdf import as_pdf

        content, letters = as_pdf(report)
        files[".pdf"] = Remarked(content, _missing_letters(letters)) if letters else content
    return files


def report_files(decision: Decision, suffixes: Sequence[str]) -> dict[str, bytes]:
    """The report in each of these forms."""
    from supplier_desk.analysis.views import Views
    from supplier_desk.reports.description import describe
    from supplier_desk.reports.outbound import order_lines_csv

    views, files = Views(decision.solved_tables(), decision.result), {}
    if ".csv" in suffixes:
        files[".csv"] = order_lines_csv(views.data, views.plan)
    if {".xlsx", ".pdf"} & set(suffixes):
        files |= _rendered(describe(decision.project, views, _with_costs_of_choices(decision, views.project)), suffixes)
    return files


def comparison_files(comparison: Comparison, suffixes: Sequence[str]) -> dict[str, bytes]:
    """The quotes side by side, with no plan, in each of these forms."""
    from supplier_desk.reports.description import describe_comparison
    from supplier_desk.reports.outbound import comparison_csv

    files = {".csv": comparison_csv(comparison)} if ".csv" in suffixes else {}
    if {".xlsx", ".pdf"} & set(suffixes):
        files |= _rendered(describe_comparison(comparison, engine.comparison_problems(comparison.project)), suffixes)
    return files


def comparison_job(order: tuple[Project, Path], _: Monitor) -> dict[Path, bytes]:
    project, path = order
    return {path: comparison_files(Comparison(project), [path.suffix.lower()])[path.suffix.lower()]}


def preview_job(order: tuple[Decision, float], _: Monitor) -> list[PagePicture]:
    """The report's pages, so many pixels wide. It solves nothing, and shows only the first rows of each table."""
    from supplier_desk.analysis.views import Views
    from supplier_desk.reports.description import describe
    from supplier_desk.reports.pdf import page_pictures

    decision, width = order
    return page_pictures(
        describe(decision.project, Views(decision.solved_tables(), decision.result), decision.findings), width
    )


def write_report(project: Project, result: Result, path: str | Path) -> None:
    """Write .xlsx, .pdf, or the order lines as .csv. Raises FileError, and then leaves an older file as it was."""
    check_report_path(Path(path))
    files = report_job((Decision(project, result), Path(path)), Monitor())
    write_outputs(project, files)
    if remark := remark_on(files[Path(path)]):
        warnings.warn(remark, stacklevel=2)


def report_job(order: tuple[Decision, Path], _: Monitor) -> dict[Path, bytes]:
    decision, path = order
    return {path: report_files(decision, [path.suffix.lower()])[path.suffix.lower()]}


def award_sheets_job(order: tuple[Decision, Path], _: Monitor) -> dict[Path, bytes | None]:
    from supplier_desk.reports.outbound import award_sheets

    decision, folder = order
    data, result = planned_data(decision.solved_tables()), decision.result
    assert result.plan
    sheets = award_sheets(data, result.plan, MODELS[result.model], ReportOptions.of(decision.project))
    return with_superseded_renamed(_inside(folder, sheets), folder)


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
