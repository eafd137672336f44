"""The plan that is saved with a project, and the one that was awarded."""

import json
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

import supplier_desk as desk
from supplier_desk.cli import main
from supplier_desk.decisions.kept import Decision, award_note, awarded_plan, doubt_about, saved_plan, with_plan
from supplier_desk.samples import samples
from supplier_desk.solving.pool import InProcess
from supplier_desk.studies.base_case import BaseCase
from supplier_desk.studies.stress import lose_each_supplier
from supplier_desk.tables.notes import AWARDED
from supplier_desk.tables.project import Place
from tests.helpers import award, simple

DATA = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize("name", samples())
def test_each_samples_plan_comes_back_as_it_was_and_passes_its_check(name, tmp_path):
    project = desk.with_settings(samples()[name].load(), {"time_limit": 3})
    result = desk.solve(project)
    desk.save(project, tmp_path / "p.sdesk", result)
    again = desk.saved_result(desk.load(tmp_path / "p.sdesk"))
    assert again.to_json() == result.to_json() and again.plan.lines == list(result.plan.lines)


def test_studies_are_kept_with_the_plan(tmp_path):
    project = simple()
    base_case = BaseCase(project, InProcess())
    *_, findings = lose_each_supplier(base_case)
    desk.save(with_plan(Decision(project, base_case.result, [findings])), tmp_path / "p.sdesk")
    (again,) = saved_plan(desk.load(tmp_path / "p.sdesk")).findings
    assert again.summary == findings.summary and again.exhibits[0].title == findings.exhibits[0].title


def test_a_plan_for_other_data_is_neither_saved_nor_given(tmp_path):
    project = simple()
    result = desk.solve(project)
    desk.save(project, tmp_path / "p.sdesk", result)
    edited = desk.load(tmp_path / "p.sdesk").with_cell(Place("demand", 0, "quantity"), 7.0)
    assert desk.saved_result(edited) is None
    with pytest.raises(ValueError, match="out of date"):
        desk.save(edited, tmp_path / "p.sdesk", result)


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("quantity", 1, "is short"),
        ("goods", 1, "it comes to"),
        ("supplier", "Nobody", "not offered"),
        ("goods", [], "damaged"),
    ],
)
def test_a_plan_that_was_changed_in_the_file_is_refused_and_the_tables_still_open(tmp_path, field, value, words):
    project, path = simple(), tmp_path / "p.sdesk"
    desk.save(project, path, desk.solve(project))
    content = json.loads(path.read_text())
    content["notebook"]["plan"]["result"]["Result"]["plan"]["Plan"]["lines"][0]["Line"][field] = value
    path.write_text(json.dumps(content))
    assert desk.load(path).tables == project.tables
    with pytest.raises(desk.BadInput, match=words):
        desk.saved_result(desk.load(path))


def test_an_award_outlives_edits_and_its_report_has_its_day_and_figures(tmp_path):
    project = simple()
    result = BaseCase(project, InProcess()).result
    awarded = project.with_notes(**{AWARDED: award_note(Decision(project, result), date(2026, 3, 9))})
    desk.save(awarded.with_cell(Place("demand", 0, "quantity"), 7.0), tmp_path / "p.sdesk")
    outputs = ["--json", str(tmp_path / "r.json"), "--report", str(tmp_path / "r.xlsx")]
    assert main(["report", str(tmp_path / "p.sdesk"), "--awarded", *outputs]) == 0
    assert json.loads((tmp_path / "r.json").read_text()) == result.to_json()
    assert "awarded on 2026-03-09" in str(list(load_workbook(tmp_path / "r.xlsx").worksheets[0].values))
    assert main(["report", str(tmp_path / "p.sdesk")]) == 2


def test_solve_saves_the_plan_that_report_writes_again(tmp_path):
    desk.save(simple(), tmp_path / "in")
    first, second, saved = (str(tmp_path / name) for name in ("first.json", "second.json", "p.sdesk"))
    assert main(["solve", str(tmp_path / "in"), "--save", saved, "--json", first]) == 0
    assert main(["report", saved, "--json", second]) == 0
    assert Path(first).read_text() == Path(second).read_text()


def test_a_project_of_format_2_opens_with_its_plan_its_study_and_its_award():
    project = desk.load(DATA / "format-2-awarded.sdesk")
    saved, awarded = saved_plan(project), awarded_plan(project)
    assert award(saved.result) == award(desk.solve(project)) != award(awarded.result)
    assert award(awarded.result) == award(desk.solve(awarded.project)) and not doubt_about(awarded)
    assert len(saved.findings) == 1
