"""The Compare page, by clicks and keys."""

import re

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from supplier_desk.drawing.frame import ChartFrame
from supplier_desk.tables.project import Project
from supplier_desk.ui.plan.listing_view import ListingView
from tests.helpers import award, cells, furniture, make, sample, simple
from tests.ui.test_importing import pick
from tests.ui.test_quotes import three_quotes


def comparing(user, project):
    user.open(project)
    user.page("Compare")


def grid(user):
    return user.window.compare_page.prices.grid


def shown(model):
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def click_price(user, row, bidder, modifier=Qt.NoModifier):
    table, model = grid(user).table, grid(user).model
    index = model.index(row, [heading.label for heading in model.headings].index(bidder))
    table.scrollTo(index)
    table.setFocus()
    QTest.mouseClick(table.viewport(), Qt.LeftButton, modifier, table.visualRect(index).center())


def plan(user):
    user.settle()
    user.settle()  # the costs of awards by hand follow the plan
    return award(user.document.current_views.result)


def test_quotes_land_side_by_side_and_a_cell_leads_to_its_source(user):
    three_quotes(user)
    user.settle()
    assert user.document.outcome is None and "Corvin Supply Ltd ranks first" in user.reads()
    assert shown(grid(user).model)[0][:4] == ["P-1001", "Hex bolt M8x40 zinc", "5,000", "pcs"]
    click_price(user, 0, next(h.label for h in grid(user).model.headings if "Brenner" in h.label))
    assert "5.28 EUR a box of 50 = 0.1056 a piece" in user.reads() and "From Brenner offer.xlsx" in user.reads()
    user.click("Show the quote")
    assert user.view.currentIndex().data() == "5.28 EUR"


def test_marks_sums_sorting_filtering_and_copying(user):
    comparing(user, furniture())
    assert shown(grid(user).model)[1] == ["Chair", "20", "110.00", "▼ 95.00", "80.00", "no bid", "105.00"]
    assert ["Rank", "", "1", "3", "not qualified", "incomplete", "2"] in shown(grid(user).sums)
    prices = user.window.compare_page.prices
    pick(prices.showing, "Distance from the lowest")
    assert shown(grid(user).model)[0][2] == "+42.9%"
    pick(prices.showing, "Line totals")
    grid(user).table.horizontalHeader().sectionClicked.emit(0)
    click_price(user, 0, "Alder")
    click_price(user, 1, "Birch", Qt.ShiftModifier)
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "Alder\tBirch\n2200\t1900\n2000\t2100\n"
    QTest.keyClicks(prices.filter_field, "des")
    assert grid(user).model.items == ["desk"]


def test_an_award_by_hand_is_solved_around_costed_reported_and_undone(user, tmp_path):
    comparing(user, furniture())
    click_price(user, 0, "Alder")
    QTest.keyClicks(user.window.compare_page.prices.reason, "They fit it")
    user.click("Award to Alder")
    assert plan(user) == {("Desk", "Alder"): 10, ("Chair", "Birch"): 20}
    assert "Your award by hand costs 600.00 (17.5%) more than the best plan" in user.reads()
    assert shown(grid(user).model)[0][2] == "✓ 200.00"
    with user.answering(user.choosing(tmp_path / "Award.pdf")):
        user.press("Ctrl+P")
    user.settle()
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "Award.pdf").pages)
    assert re.search(r"Desk\sto\sAlder\s+They\sfit\sit\s+600.00", text)
    user.press("Ctrl+Z")
    assert user.document.project == furniture()


def test_a_selection_a_category_and_a_split_are_awarded(user):
    comparing(user, furniture(items="item,category\nChair,Seats"))
    click_price(user, 0, "Elm")
    click_price(user, 1, "Elm", Qt.ShiftModifier)
    user.click("Award 2 items to Elm")
    assert plan(user) == {("Desk", "Elm"): 10, ("Chair", "Elm"): 20}
    click_price(user, 1, "Alder")
    category, _, split = user.window.compare_page.prices.more.menu().actions()
    category.trigger()
    assert plan(user) == {("Desk", "Elm"): 10, ("Chair", "Alder"): 20}

    def answer(dialog):
        QTest.keyClicks(dialog.fields["alder"], "125%")
        assert "5 more than is needed" in user.reads(dialog) and "cedar" not in dialog.fields
        dialog.fields["alder"].setText("25%")
        user.click("OK", dialog)

    with user.answering(answer):
        split.trigger()
    assert plan(user) == {("Desk", "Elm"): 10, ("Chair", "Alder"): 5, ("Chair", "Birch"): 15}
    user.tab("By hand")
    user.click("Take back")
    assert ("Desk", "Dogwood") in plan(user)


def test_an_impossible_award_says_why_and_why_not_is_on_the_cell(user):
    comparing(
        user, simple(offers="item,supplier,price,capacity,freight\nBolt,Acme,2,,\nBolt,Birch,1.9,60,0.5\nNut,Acme,1,,")
    )
    click_price(user, 0, "Birch")
    user.click("Why not")
    user.settle()
    assert "50.00 in freight" in user.reads() and "can deliver only 60" in user.reads()
    user.click("Award to Birch")
    user.settle()
    assert "cannot be met" in user.reads()
    user.click("Undo", user.window.compare_page)
    assert not user.document.project["rules"].rows


def test_weights_are_edited_beside_the_ranking_and_the_wizard_awards_by_score(user):
    comparing(user, furniture())
    user.tab("Ranking")
    assert "Alder stays first while price has 47.6% to 93.5%" in user.reads()
    assert user.visible(ChartFrame)[0].bars[0][1] == "Alder, Price: 58.9"
    criteria = user.window.compare_page.scoring.criteria
    criteria.go_to(0, 1)
    criteria.setFocus()
    user.type("20\n")
    user.settle()
    assert user.visible(ListingView)[0].model.listing.rows[0][0] == "Elm"

    def through_the_wizard(wizard):
        user.click("Next", wizard)
        user.click("The whole job", wizard)
        user.click("Next", wizard)
        user.until(lambda: "Yes" in user.reads(wizard))
        user.click("Next", wizard)
        user.click("Solve", wizard)

    with user.answering(through_the_wizard):
        user.click("Choose model")
    assert plan(user) == {("Desk", "Elm"): 10, ("Chair", "Elm"): 20}
    assert "Runner-up\nAlder" in user.reads()


def test_scores_steer_a_split_award(user):
    comparing(user, furniture())
    user.tab("Ranking")
    user.click("Let the scores steer")
    assert plan(user) == {("Desk", "Dogwood"): 10, ("Chair", "Elm"): 20}


def test_the_items_stay_in_view_and_the_sums_follow(user):
    offers = [{"item": "Bolt", "supplier": f"Bidder {n}", "price": n + 9} for n in range(40)]
    comparing(user, make(demand="item,quantity\nBolt,1", offers=offers))
    click_price(user, 0, "Bidder 39")
    table, footer = grid(user).table, grid(user).footer
    assert table.cover.isVisible() and table.cover.indexAt(table.cover.rect().topLeft()).data() == "Bolt"
    assert footer.horizontalScrollBar().value() == table.horizontalScrollBar().value() > 0
    click_price(user, 0, "Bidder 5")
    assert table.visualRect(table.currentIndex()).left() >= table.cover.width()


def test_enter_returns_to_the_first_column_and_a_cell_calculates(user):
    user.open(make(demand="item,quantity\nBolt,1"), "offers")
    user.cell(0, "item")
    user.type("Bolt\tAcme\t=0.132*0.95\nBolt\tBirch\t=1/0\n")
    assert [row["price"] for row in cells(user.document.project)["offers"]] == [0.1254, "=1/0"]


def test_a_blank_project_invites(user):
    user.open(Project())
    assert "Type or paste what you need" in user.reads() and "error" not in user.reads()


def test_the_wizard_shows_the_confidence_that_counts(user):
    user.open(sample("risk-paper"))

    def look(wizard):
        while wizard.currentPage() is not wizard.settings:
            user.until(wizard.currentPage().isComplete)
            user.click("Next", wizard)
        assert "The plan will use the confidence in Items" in user.reads(wizard)
        wizard.reject()

    with user.answering(look):
        user.click("Choose model")


@pytest.mark.parametrize("name", ["risk-paper", "food-maker"])
def test_no_jargon_is_on_the_screen(user, name):
    user.open(sample(name).with_settings({"model": "lowest-cost"}))
    texts = []
    for page in ("Data", "Compare", "Portfolio", "Scenarios"):
        user.page(page)
        user.settle()
        texts.append(user.reads())
        for model in [user.window.data_page.problems.model(), *(view.model() for view in user.visible(QTableView))]:
            texts += [model.headerData(at, Qt.Horizontal) for at in range(model.columnCount())]
            texts += [cell for row in shown(model) for cell in row]
    assert not re.findall(r"home money|lead_time|VED|FNS|Table \d", " ".join(map(str, texts)))
