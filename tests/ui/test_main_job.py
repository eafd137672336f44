import os
import signal

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from supplier_desk import engine, save
from supplier_desk.drawing.frame import ChartFrame
from supplier_desk.models import registry
from supplier_desk.models.interface import Fit
from supplier_desk.ui.plan.listing_view import ListingView
from tests.helpers import award, cells, hard_tender, simple, write_folder


def test_from_a_workbook_to_a_report(user, tmp_path):
    save(simple(items="item,current_price\nBolt,2.5\nNut,1.2"), tmp_path / "Tender.xlsx")
    with user.answering(user.choosing(tmp_path / "Tender.xlsx")):
        user.click("Import spreadsheets")
    user.settle()

    user.page("Data")
    user.tab("Offers")
    user.cell(0, "capacity")
    user.type("60\n")
    assert user.window.isWindowModified()

    def through_the_wizard(wizard):
        assert "Recommended for your data" in user.reads(wizard)
        user.click("Next", wizard)
        user.click("Next", wizard)
        user.until(lambda: "Yes" in user.reads(wizard))
        user.click("Next", wizard)
        wizard.settings.fields["time_limit"].selectAll()
        QTest.keyClicks(wizard.settings.fields["time_limit"], "30")
        user.click("Solve", wizard)

    with user.answering(through_the_wizard):
        user.click("Choose model")
    user.settle()

    # 60 bolts at 2, 40 at 3 and 50 nuts at 1, against 250 + 60 today.
    assert user.document.project.setting("time_limit") == 30
    assert all(text in user.reads() for text in ("290.00", "20.00", "6.5% against current prices", "Proven best"))
    by_supplier, by_item = user.visible(ChartFrame)
    assert [text for _, text in by_supplier.bars] == ["Birch: 170.00", "Acme: 120.00"]
    assert by_item.value_at(by_item.bars[0][0].center()) == "Bolt, Birch: 120.00"
    user.tab("Order lines")
    assert [row[:3] for row in user.visible(ListingView)[0].model.listing.rows] == [
        ["Bolt", "Acme", 60], ["Bolt", "Birch", 40], ["Nut", "Birch", 50],
    ]  # fmt: skip

    user.page("Report")
    assert "saves 20.00" in user.window.report_page.pages[0].text
    with user.answering(user.choosing(tmp_path / "Award.xlsx")):
        user.click("Export to Excel")
    user.settle()
    book = openpyxl.load_workbook(tmp_path / "Award.xlsx", data_only=True)
    assert ("Total cost", 290) in [row[:2] for row in book["Summary"].values]
    assert engine.solve(engine.load(tmp_path / "Award.xlsx")).plan.total_cost == 290


def test_a_new_model_appears_in_the_wizard_by_itself(user, monkeypatch):
    from dataclasses import replace

    extra = replace(registry.MODELS["goals"], name="extra", situation="Something new", fit=lambda _: Fit(9, "It fits."))
    monkeypatch.setitem(registry.MODELS, "extra", extra)
    user.open(simple())

    def look(wizard):
        assert wizard.purchase.model is extra
        assert "Recommended for your data. It fits." in user.reads(wizard)
        wizard.reject()

    with user.answering(look):
        user.click("Choose model")
    assert not user.window.isWindowModified()


def test_an_edit_makes_the_plan_out_of_date_and_undo_makes_it_current(user):
    user.open(simple(), "offers")
    user.press("F5")
    user.settle()
    user.page("Data")
    user.cell(0, "price")
    user.type("9\n")
    user.page("Plan")
    assert "Out of date" in user.reads()
    user.press("Ctrl+E")
    assert "Solve first" in user.reads()
    user.press("Ctrl+Z")
    assert "Out of date" not in user.reads()


def test_solving_bad_data_leads_to_the_cell(user):
    user.open(simple(offers="item,supplier,price\nBolt,Acme,2\nNut,Acme,ask"))
    user.press("F5")
    user.settle()
    assert user.view.currentIndex().data() == "ask"
    assert user.view.currentIndex().data(Qt.BackgroundRole)


def start_a_long_solve(user):
    user.open(hard_tender())
    user.click("Solve")
    user.until(lambda: "gap" in user.window.plan_page.status.text())


def test_stop_keeps_the_best_plan(user):
    start_a_long_solve(user)
    user.click("Stop and keep")
    user.settle()
    assert user.document.outcome.result.status == "feasible"
    assert "Not proven best" in user.reads() and "Stopped" in user.reads()


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs a way to freeze a process")
def test_stop_ends_a_solver_that_does_not_answer(user):
    start_a_long_solve(user)
    os.kill(user.window.runner.worker.pid, signal.SIGSTOP)
    user.click("Stop and keep")
    user.settle()
    assert user.document.outcome.result.status == "feasible"


def test_closing_during_a_solve_leaves_nothing_running(user):
    start_a_long_solve(user)
    assert user.window.close()
    assert user.window.runner.worker.pid is None and not user.window.runner.isRunning()


def test_a_crash_of_the_solver_loses_nothing(user):
    start_a_long_solve(user)
    project = user.document.project
    os.kill(user.window.runner.worker.pid, signal.SIGTERM)
    user.settle()
    assert "The solver failed" in user.reads()
    assert user.document.project is project
    user.open(simple())
    user.press("F5")
    user.settle()
    assert award(user.document.outcome.result) == {("Bolt", "Acme"): 100, ("Nut", "Birch"): 50}


def test_the_result_of_another_project_cannot_land(user):
    start_a_long_solve(user)
    user.open(simple())
    user.qtbot.wait(50)
    assert user.document.outcome is None


def test_a_bad_import_changes_nothing_unless_asked(user, tmp_path):
    user.open(simple())
    path = write_folder(tmp_path / "in", demand="item,quantity\nBolt,many") / "demand.csv"

    def decline(dialog):
        user.until(lambda: "1 error" in user.reads(dialog))
        user.click("Cancel", dialog)

    def insist(dialog):
        user.until(dialog.take.isEnabled)
        user.click("Import and mend here", dialog)

    with user.answering(decline):
        user.window.files.open_paths([path])
    assert user.document.project == simple()
    with user.answering(insist):
        user.window.files.open_paths([path])
    assert cells(user.document.project) == {
        **cells(simple()),
        "demand": [{"item": "Bolt", "quantity": "many"}, {"item": "Nut", "quantity": 50}],
    }
    user.press("Ctrl+Z")
    assert user.document.project == simple()


def test_closing_asks_before_work_is_lost(user, tmp_path):
    user.open(simple(), "demand")
    user.cell(0, "quantity")
    user.type("7")  # still being typed
    with user.answering(user.clicking("Cancel")):
        assert not user.window.close()
    with user.answering(user.choosing(tmp_path / "Mine")):
        user.press("Ctrl+S")
    assert not user.window.isWindowModified()
    assert cells(engine.load(tmp_path / "Mine.sdesk"))["demand"][0] == {"item": "Bolt", "quantity": 7}
    assert user.window.files.recent() == [(tmp_path / "Mine.sdesk").resolve()]


def test_names_are_never_taken_for_markup(user):
    user.open(simple(offers="item,supplier,price\nBolt,<b>x,1\nNut,<i>y,0"))
    user.press("F5")
    user.settle()
    assert "&lt;b&gt;x" in user.reads(user.visible(ChartFrame)[1])
    user.page("Report")
    assert "<b>x" in user.window.report_page.pages[0].text


def test_the_template_and_the_tables_are_exported(user, tmp_path):
    with user.answering(user.choosing(tmp_path / "Blank")):
        user.click("Save a blank template")
    user.settle()
    assert "Offers" in openpyxl.load_workbook(tmp_path / "Blank.xlsx").sheetnames
    user.open(simple())
    with user.answering(user.choosing(tmp_path / "Tables.xlsx")):
        user.window.exports.tables_as_workbook()
    user.settle()
    assert cells(engine.load(tmp_path / "Tables.xlsx")) == cells(simple())
