import io
import zipfile

from pypdf import PdfReader
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from supplier_desk import engine
from supplier_desk.decisions.kept import Decision, without_plan
from supplier_desk.drawing.frame import ChartFrame
from supplier_desk.reports.export import report_files
from supplier_desk.studies.scenarios import scenarios_of
from tests.helpers import cells, hard_tender, make, simple


def test_a_scenario_is_made_run_recommended_and_reported(user, tmp_path):
    def dearer(editor):
        editor.name.setText("Acme +25%")
        QTest.keyClicks(editor.supplier, "Acme")
        QTest.keyClicks(editor.percent, "25")
        user.click("OK", editor)

    user.open(simple())
    user.page("Scenarios")
    with user.answering(dearer):
        user.click("New")
    user.settle()
    assert [s.summary.total_cost for s in scenarios_of(user.document.project)] == [250, 300]
    user.window.scenarios_page.compare.table.table.selectRow(1)
    user.click("Recommend")
    user.settle()
    assert "300.00" in user.reads() and "Acme +25%" in user.reads()
    assert cells(user.document.project) == cells(simple())

    user.page("Report")
    QTest.keyClicks(user.window.report_page.reasons, "Prices will rise.")
    user.until(lambda: any("Prices will rise." in page.text for page in user.window.report_page.pages))
    assert not user.document.is_out_of_date
    with user.answering(user.choosing(tmp_path / "Award.pdf")):
        user.click("Export to PDF")
    user.settle()
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO((tmp_path / "Award.pdf").read_bytes())).pages)
    assert all(words in text.replace("\t", " ") for words in ("300.00", "Prices will rise.", "Alternatives considered"))
    with user.answering(user.choosing(tmp_path / "Mine.sdesk")):
        user.press("Ctrl+S")
    assert without_plan(engine.load(tmp_path / "Mine.sdesk")) == user.document.project


def test_a_curve_is_drawn_and_a_point_opens_its_plan(user):
    user.open(simple())
    user.page("Scenarios")
    user.tab("Curves")
    user.click("Draw")
    user.settle()
    chart = user.visible(ChartFrame)[0]
    assert (chart.chart.series[0].xs[-1], chart.chart.series[0].ys[-1]) == (1.2, 300)
    assert [found.done for found in user.document.current_findings] == [9]
    chart.actions()[0].trigger()
    assert QApplication.clipboard().image().width() > 1000
    point = chart.plot.mapFromScene(chart.plot.getPlotItem().vb.mapViewToScene(QPointF(0.8, 220)))
    QTest.mouseClick(chart.plot.viewport(), Qt.LeftButton, pos=point)
    user.until(lambda: user.visible(QDialog))
    assert "200.00" in user.reads(user.visible(QDialog)[0])
    user.visible(QDialog)[0].close()


def test_one_click_runs_the_eleven_delivery_levels(user):
    offers = "item,supplier,price,shortfall_rate\nBoard,Acme,10,0.5"
    user.open(
        make(
            {"model": "contracts"}, demand="item,quantity\nBoard,100", items="item,sale_price\nBoard,30", offers=offers
        )
    )
    user.press("F5")
    user.settle()
    user.click("Run all eleven")
    user.settle()
    charts = {view.chart.title: view.chart for view in user.visible(ChartFrame)}
    assert [round(value) for value in charts["Net present value"].series[0].ys] == list(range(1000, 2001, 100))
    assert "The mix of contracts" in charts


def test_a_study_can_be_stopped(user):
    user.open(hard_tender())
    user.page("Scenarios")
    user.click("Add the usual set")
    user.click("Stop", user.window.scenarios_page)
    user.settle()
    assert not any(scenario.summary for scenario in scenarios_of(user.document.project))


def test_a_logo_reaches_both_reports_and_a_chart_is_saved_as_a_picture(user, tmp_path):
    user.open(simple())
    user.press("F5")
    user.settle()
    with user.answering(user.choosing(tmp_path / "Chart")):
        user.visible(ChartFrame)[0].actions()[1].trigger()
    user.page("Report")
    with user.answering(user.choosing(tmp_path / "Chart.png")):
        user.click("Logo")
    files = report_files(Decision(user.document.project, user.document.outcome.result), [".pdf", ".xlsx"])
    assert len(PdfReader(io.BytesIO(files[".pdf"])).pages[0]["/Resources"]["/XObject"]) == 1
    assert "xl/media/image1.png" in zipfile.ZipFile(io.BytesIO(files[".xlsx"])).namelist()
