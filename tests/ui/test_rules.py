import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from supplier_desk.drawing.frame import ChartFrame
from supplier_desk.ui.plan.listing_view import ListingView
from tests.helpers import award, cells, make, sample, simple


def solve(user):
    user.press("F5")
    user.settle()
    return user.document.outcome.result


def test_a_rule_is_built_as_a_sentence_shown_in_the_plan_and_switched_off(user):
    user.open(simple(suppliers="supplier,country\nAcme,CN\nBirch,DE"), "rules")
    sentence = "Suppliers with country = CN get at most 20% of spend on all items"

    def build(editor):
        QTest.keyClicks(editor.lists["rule"], "Share of the s")
        QTest.keyClicks(editor.lists["supplier"], "Suppliers with country = C")
        QTest.keyClicks(editor.fields["max"], "20")
        assert editor.sentence.text() == sentence
        user.click("OK", editor)

    with user.answering(build):
        user.click("Add rule")
    assert cells(user.document.project)["rules"] == [{"rule": "spend_share", "supplier": "country=CN", "max": 0.2}]
    assert award(solve(user))["Bolt", "Acme"] == 31
    user.tab("Rule results")
    listing = user.visible(ListingView)[0].model.listing
    assert (listing.rows[0][0], listing.fields[1].show(listing.rows[0][1])) == (sentence, "19.44%")

    user.page("Data")
    rules = user.window.data_page.rules.list
    rules.setFocus()
    rules.setCurrentRow(0)
    user.press("Space")
    assert solve(user).plan.total_cost == 250


@pytest.mark.parametrize(
    ("preset", "answer", "cost"),
    [
        ("Dual sourcing", None, 275),
        ("Keep current suppliers", None, 350),
        ("At most N", lambda dialog: dialog.setIntValue(1), 275),
        ("Exclude", lambda dialog: dialog.setTextValue("Acme"), 350),
        ("Budget", lambda dialog: dialog.setDoubleValue(249), None),
    ],
)
def test_presets(user, preset, answer, cost):
    user.open(simple(items="item,current_supplier\nBolt,Birch"), "rules")
    with user.answering(*[lambda dialog: (answer(dialog), dialog.accept())] * bool(answer)):
        user.click(preset)
    plan = solve(user).plan
    assert (plan and plan.total_cost) == cost


def test_a_line_is_forbidden_and_then_locked(user):
    def rule_first_line(command):
        table = user.visible(ListingView)[0].table
        QTest.mouseClick(table.viewport(), Qt.LeftButton, pos=table.visualRect(table.model().index(0, 0)).center())
        user.click(command)
        user.settle()

    user.open(simple())
    solve(user)
    user.tab("Order lines")
    rule_first_line("Forbid")
    assert award(user.document.outcome.result)["Bolt", "Birch"] == 100
    rule_first_line("Lock")
    locked = {"rule": "quantity", "item": "Bolt", "supplier": "Birch", "min": 100, "max": 100}
    assert cells(user.document.project)["rules"][1] == locked


@pytest.mark.parametrize("command", ["Apply the fix", "Allow a shortfall"])
def test_one_undoable_click_mends_a_conflict(user, command):
    project = simple(offers="item,supplier,price,capacity\nBolt,Acme,2,90\nNut,Acme,1,")
    user.open(project)
    solve(user)
    assert "Demand for Bolt is 100, and its suppliers can deliver 90." in user.reads()
    user.click("Show")
    assert user.view.currentIndex().data() == "90"
    user.page("Plan")
    user.click(command)
    user.settle()
    assert user.document.outcome.result.plan.total_cost == 230
    user.press("Ctrl+Z")
    assert user.document.project == project


def test_a_token_order_is_pointed_out_and_one_undoable_click_does_without_it(user):
    project = make(
        demand="item,quantity\nWasher,1020",
        offers="item,supplier,price,pack_size\nWasher,Acme,0.03,100\nWasher,Birch,0.033,",
    )
    user.open(project)
    solve(user)
    assert "20 of Washer from Birch for 0.66. Adding it to the main order would cost 2.34 more." in user.reads()
    user.click("Do without token orders")
    user.settle()
    assert [line.quantity for line in user.document.outcome.result.plan.lines] == [1100]
    assert "token order" not in user.reads()
    user.press("Ctrl+Z")
    assert user.document.project == project


@pytest.mark.parametrize(("name", "tab"), [("goals-paper", "Goals"), ("risk-paper", "Chances")])
def test_targets_show_as_a_chart_and_a_table(user, name, tab):
    user.open(sample(name))
    solve(user)
    assert "Late rate against its target" in [view.chart.title for view in user.visible(ChartFrame)]
    user.tab(tab)
    assert user.visible(ListingView)[0].model.listing.rows
