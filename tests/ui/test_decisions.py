"""The saved plan and the award, by clicks."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QPushButton

from supplier_desk.tables.project import Place
from tests.helpers import award, simple


def solved(user):
    user.open(simple())
    user.click("Solve")
    user.settle()
    return user.document.outcome.result


def reopened(user, path):
    with user.answering(user.choosing(str(path))):
        user.window.menus.save.trigger()
    user.window.files.new()
    user.window.files.open_paths([path])
    user.until(lambda: user.document.path == path)
    user.settle()


def test_a_reopened_project_shows_its_plan_and_its_study_without_solving(user, tmp_path, monkeypatch):
    result = solved(user)
    user.page("Scenarios")
    user.window.scenarios_page.start("Lose each supplier")
    user.settle()
    (study,) = user.document.current_findings
    monkeypatch.setattr(user.window.runner, "solve", lambda *_: pytest.fail("it solved"))
    reopened(user, tmp_path / "p.sdesk")
    assert award(user.document.outcome.result) == award(result) and "Total cost" in user.reads()
    assert not user.document.is_modified and not user.document.is_out_of_date
    user.page("Scenarios")
    assert study.summary in user.reads()


def test_an_awarded_plan_keeps_its_figures_through_an_edit_and_a_reopening(user, tmp_path):
    cost = f"{solved(user).plan.total_cost:,.2f}"
    user.page("Report")
    user.click("Mark as awarded")
    user.until(lambda: f"for {cost}" in user.reads())
    user.document.edit("Edit", user.document.project.with_cell(Place("demand", 0, "quantity"), 7.0))
    reopened(user, tmp_path / "p.sdesk")
    user.page("Report")
    user.until(lambda: "Awarded on" in user.reads())
    chooser = next(one for one in user.window.report_page.findChildren(QPushButton) if one.text() == "Awarded plan")
    with user.answering(user.choosing(str(tmp_path / "award.pdf"))):
        chooser.menu().actions()[1].trigger()
    user.settle()
    first_page = PdfReader(tmp_path / "award.pdf").pages[0].extract_text()
    assert cost in first_page and "awarded" in first_page
