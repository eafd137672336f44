"""From quotes as suppliers send them to the award, by clicks and keys."""

from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from supplier_desk import engine
from supplier_desk.samples import samples
from supplier_desk.tables.project import Place
from supplier_desk.ui.importing.columns_view import READ_AS
from supplier_desk.ui.plan.listing_view import ListingView
from tests.helpers import award, cells, make, simple
from tests.importing.papers import long_quote
from tests.importing.sheets import text_file
from tests.ui.test_importing import finish, pick

DATA = Path(__file__).parents[1] / "data"
FOLDER = DATA / "quotes-three"
NEEDS, ATLAS, BRENNER, CORVIN, REVISED = (
    FOLDER / f"{name}.xlsx" for name in ("Needs", "Atlas quote", "Brenner offer", "Corvin quote", "Corvin quote rev2")
)


def matching(user):
    def answer(dialog):
        dialog.activateWindow()
        user.until(dialog.isActiveWindow)
        for _ in dialog.lines.open_rows():
            user.press("1")
        user.click("Confirm", dialog)

    return answer


def with_the_dollar(user):
    def answer(dialog):
        assert dialog.asking.rates.home.currentText() == "EUR"
        QTest.keyClicks(dialog.asking.rates.fields["USD"], "0.92")
        user.until(lambda: "Ready to import" in user.reads(dialog))
        finish(user, dialog)

    return answer


def importing(user):
    return lambda dialog: finish(user, dialog)


def solve(user):
    user.settle()
    user.click("Solve")
    user.settle()
    return user.reads()


def three_quotes(user):
    names = " ".join(f'"{path}"' for path in (NEEDS, ATLAS, BRENNER, CORVIN))
    with user.answering(user.choosing(names), with_the_dollar(user), matching(user)):
        user.click("Import spreadsheets")


def test_three_quotes_give_the_award_with_nothing_retyped(user):
    three_quotes(user)
    shown = solve(user)
    assert "5,539.91 EUR" in shown and "Proven best" in shown and "Provisional" not in shown

    user.tab("Order lines")
    (lines,) = user.visible(ListingView)
    row = next(at for at, line in enumerate(lines.model.listing.rows) if line[0] == "P-1001")
    QTest.mouseClick(
        lines.table.viewport(), Qt.LeftButton, pos=lines.table.visualRect(lines.model.index(row, 0)).center()
    )
    assert "5.28 EUR a box of 50 = 0.1056 a piece" in user.reads()

    (baseline,) = [box for box in user.visible(QComboBox) if box.accessibleName() == "Baseline"]
    pick(baseline, "Against the best single bidder")
    user.settle()
    assert "against the best single bidder, Corvin Supply Ltd" in user.reads()

    user.window.reveal(Place("offers"))
    assert user.column("price")[0] == "0.139 USD"
    user.cell(0, "price")
    assert "0.139 USD a piece, at an exchange rate of 0.92 = 0.1279 EUR a piece" in user.reads()


def test_the_files_may_come_one_by_one_and_the_needs_last(user):
    for path, *steps in ((CORVIN, importing(user)), (BRENNER, importing(user), user.clicking("Later")),
                         (ATLAS, with_the_dollar(user), user.clicking("Later")),
                         (NEEDS, importing(user), matching(user))):  # fmt: skip
        with user.answering(*steps):
            user.window.files.open_paths([path])
        user.settle()
    assert "5,539.91 EUR" in solve(user)
    assert cells(user.document.project)["items"][0] == {
        "item": "P-1001",
        "description": "Hex bolt M8x40 zinc",
        "unit": "pcs",
    }


def test_a_revised_quote_shows_its_changes_spares_a_typed_cell_and_keeps_the_round(user):
    three_quotes(user)
    user.settle()
    user.window.reveal(Place("offers"))
    user.cell(24 + 9, "price")
    user.type("0.44\n")

    def review(dialog):
        assert "Corvin Supply Ltd: 2 prices down, 1 price up and 1 term changed." in user.reads(dialog)
        assert not dialog.take.isEnabled()
        user.click("Keep what I typed", dialog)
        finish(user, dialog)

    with user.answering(review):
        user.window.files.open_paths([REVISED])
    prices = [offer["price"] for offer in cells(user.document.project)["offers"][24:]]
    assert (prices[6], prices[9], len(prices)) == (2.852, 0.44, 12)
    assert "The revised quote of Corvin Supply Ltd" in solve(user)
    assert user.document.outcome.result.to_json()["negotiation_gain"] > 0


def test_an_unmatched_quote_makes_the_plan_provisional_and_matches_are_offered_in_the_next_project(user):
    with user.answering(importing(user), user.clicking("Later")):
        user.window.files.open_sample(samples()["three-quotes"])
    assert "Provisional. Not matched to an item yet: 2 lines of Moser" in solve(user)
    with user.answering(matching(user)):
        user.click("Match lines")
    assert "Provisional" not in solve(user)

    def look(dialog):
        assert not dialog.lines.open_rows() and dialog.lines.index(0, 0).data() == "As before"
        dialog.reject()

    user.document.undo_stack.setClean()
    with user.answering(importing(user), look):
        user.window.files.open_sample(samples()["three-quotes"])


def test_solve_asks_for_a_missing_rate(user):
    user.open(
        simple(
            demand="item,quantity\nBolt,10", offers="item,supplier,price,currency\nBolt,Acme,2,EUR\nBolt,Birch,3,USD"
        )
    )

    def answer(dialog):
        QTest.keyClicks(dialog.form.fields["USD"], "0.5")
        user.click("Use these rates", dialog)

    with user.answering(answer):
        user.click("Solve")
    user.until(lambda: user.document.outcome)
    assert award(user.document.outcome.result) == {("Bolt", "Birch"): 10}


def test_a_question_is_answered_in_one_click_or_marked_as_seen_later(user, tmp_path):
    path = text_file(tmp_path / "a.csv", "Item,Qty,Vendor,Price,Pack qty\nGlove,600,Acme,18.00,100")

    def answer(dialog):
        assert 'Is 18.00 the price of one "Glove", or of a pack of 100?' in user.reads(dialog)
        roles = dialog.panel.columns.cellWidget(3, READ_AS)
        assert roles.itemText(0) == "Price" and roles.count() > 40 and roles.isEditable()
        user.click("The price of a pack", dialog)
        user.until(lambda: "Is 18.00" not in user.reads(dialog))
        finish(user, dialog)

    with user.answering(answer):
        user.window.files.open_paths([path])
    assert "108.00" in solve(user)

    user.open(engine.load(path))
    assert "Provisional. A question about a.csv is open" in solve(user)
    user.page("Data")
    problems = user.window.data_page.problems
    problems.setCurrentIndex(problems.model().index(0, 0))
    user.click("Mark as seen")
    assert "Provisional" not in solve(user)


def test_a_pasted_matrix_is_imported(user):
    user.open(make(demand="item,quantity\nBolt,5"), "offers")
    QApplication.clipboard().setText("Item\tAcme Ltd\tBirch Ltd\nBolt\t2\t3\n")
    user.cell(0, "item")
    with user.answering(importing(user)):
        user.press("Ctrl+V")
    assert [offer["supplier"] for offer in cells(user.document.project)["offers"]] == ["Acme Ltd", "Birch Ltd"]


def test_an_alternate_is_left_out_in_one_step(user):
    user.open(simple(items="item,category\nBolt,Base bid\nNut,Alternate 1"))
    user.window.menus.sections.aboutToShow.emit()
    user.window.menus.sections.actions()[1].trigger()
    solve(user)
    assert {item for item, _ in award(user.document.outcome.result)} == {"Bolt"}


def test_own_columns_of_format_1_count_only_once_adopted(user):
    user.window.files.open_paths([DATA / "format-1-own-columns.sdesk"])
    user.until(lambda: "Columns of your own can now count" in user.reads())
    assert "200.00" in solve(user)
    user.page("Data")
    user.click("Use them")
    assert "120.00" in solve(user)


def test_the_dialog_shows_a_pdfs_page_and_marks_the_selected_line(user, tmp_path):
    def look(dialog):
        panel = dialog.panel
        user.until(lambda: panel.page.page == 1)
        assert "80 lines add up to the printed 8,100.00" in user.reads(dialog)
        first = panel.page.paper.marked
        panel.rows.setFocus()
        QTest.keyClick(panel.rows, Qt.Key.Key_Down)
        assert panel.page.paper.marked.top == pytest.approx(first.top + 16, abs=1)
        panel.rows.selectRow(60)
        user.until(lambda: panel.page.page == 2)
        finish(user, dialog)

    with user.answering(user.choosing(str(long_quote(2).save(tmp_path / "acme.pdf"))), look):
        user.click("Import spreadsheets")
    assert len(user.document.project["offers"].rows) == 80


def test_a_question_can_be_answered_after_the_import_until_the_data_is_edited(user, tmp_path):
    path = text_file(tmp_path / "a.csv", "Item,Qty,Vendor,Price,Pack qty\nGlove,600,Acme,18.00,100")

    def answer(dialog):
        user.click("The price of a pack", dialog)
        user.until(lambda: "Is 18.00" not in user.reads(dialog))
        finish(user, dialog)

    with user.answering(importing(user)):
        user.window.files.open_paths([path])
    assert "10,800.00" in solve(user)
    user.page("Data")
    with user.answering(answer):
        user.click("Answer the import's questions…")
    plan = solve(user)
    assert "108.00" in plan and "Provisional" not in plan
    user.page("Data")
    assert not user.window.data_page.answer.isVisible()


def test_an_edit_ends_the_offer_to_answer(user, tmp_path):
    path = text_file(tmp_path / "a.csv", "Item,Qty,Vendor,Price,Pack qty\nGlove,600,Acme,18.00,100")
    with user.answering(importing(user)):
        user.window.files.open_paths([path])
    user.page("Data")
    assert user.window.data_page.answer.isVisible()
    user.document.edit("Edit", user.document.project.with_cell(Place("demand", 0, "quantity"), 700.0))
    assert not user.window.data_page.answer.isVisible()
