import threading

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from supplier_desk.ui.files import commands as file_commands
from supplier_desk.ui.importing.columns_view import READ_AS
from supplier_desk.ui.plan.listing_view import ListingView
from tests.analysis.test_history import HISTORY
from tests.analysis.test_portfolio import FOUR
from tests.helpers import award, cells, make, simple
from tests.importing.sheets import text_file


def pick(box, text):
    box.setCurrentIndex(box.findText(text))
    assert box.currentText() == text
    box.activated.emit(box.currentIndex())


def finish(user, dialog):
    user.until(dialog.take.isEnabled)
    user.click("Import", dialog)


def test_corrections_are_applied_remembered_and_undone_in_one_step(user, tmp_path):
    user.open(simple())
    path = text_file(tmp_path / "a.csv", "Part;Vendor;Dosh\nBolt;Cedar;1.000\nNut;Cedar;9")

    def correct(dialog):
        assert not dialog.take.isEnabled() and "1 error" in user.reads(dialog)
        pick(dialog.panel.columns.cellWidget(2, READ_AS), "Price")
        pick(dialog.panel.decimal_mark, "1.234 is a thousand")
        user.until(dialog.take.isEnabled)
        dialog.panel.rows.rows.setData(dialog.panel.rows.rows.index(2, 0), Qt.Unchecked, Qt.CheckStateRole)
        user.until(lambda: dialog.panel.tabs.tabText(2) == "Skipped rows (1)")
        finish(user, dialog)

    with user.answering(correct):
        user.window.files.open_paths([path])
    assert cells(user.document.project)["offers"][4:] == [{"item": "Bolt", "supplier": "Cedar", "price": 1000}]
    user.press("Ctrl+Z")
    assert user.document.project == simple()

    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(text_file(tmp_path / "b.csv", "Part;Vendor;Dosh\nNut;Acme;2.000"))])

    def take_the_new_price(dialog):
        assert not dialog.take.isEnabled() and "1 cell that you typed" in user.reads(dialog)
        user.click("Take the new figures", dialog)
        finish(user, dialog)

    with user.answering(take_the_new_price):
        user.window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, content, Qt.LeftButton, Qt.NoModifier))
    assert [offer["price"] for offer in cells(user.document.project)["offers"]] == [2, 3, 2000, 1]


def test_copied_text_and_similar_names(user):
    user.open(simple())
    QApplication.clipboard().setText("Part\tVendor\tPrice\nBolt\tACME Ltd.\t1")

    def merge(dialog):
        assert len(dialog.preview.project["offers"].rows) == 5  # not merged unasked
        pick(dialog.similar.boxes["Acme", "ACME Ltd."], "Merge as Acme")
        user.until(lambda: "that you typed" in user.reads(dialog))
        user.click("Take the new figures", dialog)
        finish(user, dialog)

    with user.answering(merge):
        user.press("Ctrl+Shift+V")
    assert cells(user.document.project)["offers"] == [
        {"item": "Bolt", "supplier": "Acme", "price": 1},
        *cells(simple())["offers"][1:],
    ]


def test_a_stopped_reading_changes_nothing(user, tmp_path, monkeypatch):
    stopped, load = threading.Event(), file_commands.load_files
    monkeypatch.setattr(file_commands, "load_files", lambda *given: stopped.wait(30) and load(*given))
    user.window.files.open_paths([text_file(tmp_path / "demand.csv", "item,quantity\nBolt,1")])
    user.click("Stop reading")
    stopped.set()
    user.settle()
    assert user.document.project.is_empty


def test_from_order_lines_to_scorecards_and_a_tender(user):
    user.open(make(history=HISTORY, offers="item,supplier,price\nBolt,Acme,2"), "history")
    user.tab("Scorecards")
    user.settle()
    assert user.visible(ListingView)[0].model.listing.rows[0][:4] == ["Acme", 2, 1100, 0.75]

    def read(dialog):
        _, _, figure, (value, *_), lines, _ = dialog.findChild(ListingView).model.listing.rows[0]
        assert (figure, value, lines) == ("Late rate", 0.75, 2)
        dialog.reject()

    with user.answering(read):
        user.click("Fill blanks")
    assert cells(user.document.project)["offers"][0]["late_rate"] == 0.75

    def choose(dialog):
        pick(dialog.year, "2025 (4 order lines)")
        user.click("Build", dialog)

    user.tab("History")
    with user.answering(choose):
        user.click("Build demand")
    user.settle()
    assert cells(user.document.project)["demand"] == [{"item": "Bolt", "quantity": 500}]


def test_a_bubble_leads_to_a_plan_for_its_item_alone(user):
    user.open(project := make(**FOUR))
    user.page("Portfolio")
    user.settle()
    plot = user.window.portfolio_page.body.content.charts[0].plot
    user.qtbot.wait(50)
    bubble = plot.mapFromScene(plot.getPlotItem().vb.mapViewToScene(QPointF(0.25, 2 / 3)))
    QTest.mouseMove(plot.viewport(), bubble)
    QTest.mouseClick(plot.viewport(), Qt.LeftButton, pos=bubble)
    assert "1 item selected, 500.00" in user.reads()

    def through(wizard):
        assert "This is a leverage item" in user.reads(wizard)
        user.click("Next", wizard)
        user.click("Next", wizard)
        user.until(lambda: "Yes" in user.reads(wizard))
        user.click("Next", wizard)
        user.click("Solve", wizard)

    with user.answering(through):
        user.click("Choose a model for these")
    user.settle()
    assert {item for item, _ in award(user.document.outcome.result)} == {"Steel"} and not user.document.is_out_of_date
    user.page("Report")
    user.page("Portfolio")
    user.click("Plan all items")
    assert cells(user.document.project) == cells(project)
