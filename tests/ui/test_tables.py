import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from supplier_desk import wording
from supplier_desk.tables.project import Project
from tests.helpers import cells, simple


@pytest.fixture
def offers(user):
    user.open(simple(), "offers")
    return user


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")


def test_typing_in_the_blank_row_adds_one(user):
    user.open(Project(), "offers")
    user.cell(0, "item")
    user.type("000120\tAcme\t0.123456\n")
    assert cells(user.document.project) == {"offers": [{"item": "000120", "supplier": "Acme", "price": 0.123456}]}
    assert user.view.currentIndex().row() == 1


@pytest.mark.parametrize("text", ["2", "2%", "0.02", "0,02"])
def test_percentages_are_typed_as_in_excel(offers, text):
    offers.cell(0, "defect_rate")
    offers.type(text + "\n")
    assert offers.column("defect_rate")[0] == "2%"
    assert offers.document.project["offers"].rows[0].cells["defect_rate"] == 0.02


def test_a_block_with_decimal_commas_is_one_undo_step(offers):
    offers.cell(3, "item")
    paste(offers, "Nut\tBirch\t1,25\r\nPin\tCedar\t1.200,5\r\nPin\tAcme\t1,125\r\n")
    assert offers.column("price")[3:] == ["1.25", "1,200.50", "1.125"]
    offers.press("Ctrl+Z")
    assert offers.document.project == simple()
    offers.press("Ctrl+Y")
    assert len(offers.column("item")) == 6


def test_a_block_with_headings_finds_its_columns(offers):
    offers.cell(4, "item")
    paste(offers, "Price\tSupplier\tItem\tLead time\n€4.50\tCedar\tBolt\t14\n")
    added = {"item": "Bolt", "supplier": "Cedar", "price": 4.5, "currency": "EUR", "lead_time": 14}
    assert cells(offers.document.project)["offers"][4] == added
    assert offers.column("lead_time")[4] == "14"


def test_a_block_that_does_not_fit_changes_nothing(offers):
    offers.cell(0, offers.view.grid.columns[-1].name)
    paste(offers, "1\t2\n")
    assert offers.document.project == simple()
    assert "Nothing was pasted" in offers.reads()


def test_copying_uses_the_locales_decimal_mark_and_keeps_text_text(user):
    wording.use_decimal_mark(",")
    user.open(simple(offers="item,supplier,price\n007,=1+1,1.125"), "offers")
    user.cell(0, "item")
    user.cell(0, "price", Qt.ShiftModifier)
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "007\t'=1+1\t1,125\n"
    assert "mso-number-format" in QApplication.clipboard().mimeData().html()
    user.cell(1, "item")
    user.press("Ctrl+V")
    first, second = cells(user.document.project)["offers"]
    assert first == second


def test_fill_down_clear_insert_and_delete_are_all_undone(offers):
    offers.cell(0, "price")
    offers.cell(2, "price", Qt.ShiftModifier)
    offers.press("Ctrl+D")
    assert offers.column("price") == ["2.00", "2.00", "2.00", "1.00"]
    offers.press("Del")
    assert offers.column("price") == ["", "", "", "1.00"]
    offers.click("Delete rows")
    offers.cell(0, "item")
    offers.press("Ctrl++")
    assert offers.column("item") == ["", "Nut"]
    for _ in range(4):
        offers.press("Ctrl+Z")
    assert offers.document.project == simple()
    assert not offers.window.isWindowModified()


def test_edits_reach_the_right_rows_when_sorted_and_filtered(offers):
    header = offers.view.horizontalHeader()
    QTest.mouseClick(header.viewport(), Qt.LeftButton, pos=QPoint(header.sectionViewportPosition(2) + 20, 8))
    assert offers.column("price") == ["1.00", "1.50", "2.00", "3.00"]
    QTest.keyClicks(offers.window.data_page.editor.filter_field, "acme")
    offers.cell(0, "price")
    paste(offers, "8\n7\n")
    assert offers.column("price") == ["8.00", "7.00"]
    assert [row["price"] for row in cells(offers.document.project)["offers"]] == [7, 3, 8, 1]


def test_a_column_is_filtered_by_its_values(offers):
    def only_birch(dialog):
        QTest.keyClicks(dialog.search, "bir")
        offers.click("OK", dialog)

    offers.cell(0, "supplier")
    with offers.answering(only_birch):
        offers.press("Ctrl+Shift+L")
    assert offers.column("supplier") == ["Birch", "Birch"]
    offers.click("Show all rows")
    assert len(offers.column("supplier")) == 4


def test_find_goes_from_match_to_match(offers):
    offers.press("Ctrl+F")
    offers.type("birch\n")
    assert (offers.view.currentIndex().row(), offers.view.currentIndex().column()) == (1, 1)
    offers.type("\n")
    assert offers.view.currentIndex().row() == 3
    offers.type("\n")
    assert offers.view.currentIndex().row() == 1


def test_a_supplier_is_picked_from_a_list(offers):
    offers.cell(4, "supplier")
    offers.type("ir")
    offers.press("Down")
    offers.type("\n")
    offers.type("Ac\n")  # a new name stays as typed, though the list offers Acme
    assert offers.column("supplier")[4:] == ["Birch", "Ac"]


def test_a_column_of_ones_own(offers):
    def name_it(dialog):
        dialog.setTextValue("co2")
        dialog.accept()

    with offers.answering(name_it):
        offers.click("Add column")
    offers.cell(0, "co2")
    offers.type("1.5\n")
    assert offers.document.project["offers"].rows[0].cells["co2"] == 1.5
    offers.view.headings.delete_column("co2")
    assert cells(offers.document.project) == cells(simple())


def test_a_problem_leads_to_its_cell(user):
    user.open(simple(suppliers="supplier,capacity\nBirch,5\nAcme,-1"))
    problems = user.window.data_page.problems
    QTest.mouseClick(problems.viewport(), Qt.LeftButton, pos=problems.visualRect(problems.model().index(0, 1)).center())
    assert (user.view.grid.schema.name, user.view.currentIndex().data()) == ("suppliers", "-1")
