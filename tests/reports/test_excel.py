import zipfile

import openpyxl
import pytest

from supplier_desk import FileError, engine, write_report
from supplier_desk.samples import samples
from tests.helpers import award, cells, sample, simple


@pytest.mark.parametrize("name", list(samples()))
def test_a_samples_report_holds_its_figures_charts_and_inputs(tmp_path, name):
    project, path = sample(name), tmp_path / "report.xlsx"
    result = engine.solve(project)
    write_report(project, result, path)
    book = openpyxl.load_workbook(path, data_only=True)
    figures = {row[0]: row[1] for row in book["Summary"].values}
    assert figures["Total cost"] == pytest.approx(result.plan.total_cost)
    headings, *lines = book["Order lines"].values
    total = next(row for row in lines if row[0] == "Total")[headings.index("Line total")]
    assert total == pytest.approx(sum(line.cost for line in result.plan.lines))
    assert book["Order lines"].freeze_panes and book["Order lines"].auto_filter.ref
    assert "xl/charts/chart3.xml" in zipfile.ZipFile(path).namelist()
    again = engine.load(path)
    assert (cells(again), again.remarks) == (cells(project), ())
    assert award(engine.solve(again)) == award(result)


def test_names_stay_text_and_warnings_reach_the_report(tmp_path):
    project = simple(offers="item,supplier,price\nBolt,=1+1,0\nNut,{=2+2},1")
    write_report(project, engine.solve(project), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    named = [
        cell for sheet in book for row in sheet for cell in row if any(s in str(cell.value) for s in ("1+1", "2+2"))
    ]
    assert named and {cell.data_type for cell in named} == {"s"}
    assert "counts as free" in book["Notes"]["C2"].value


def test_a_plan_that_orders_nothing_has_a_report(tmp_path):
    project = simple(items="item,initial_stock\nBolt,100\nNut,50")
    write_report(project, engine.solve(project), tmp_path / "r.xlsx")
    assert "Order nothing" in openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"]["A5"].value


def test_a_target_that_cannot_be_written_says_why(tmp_path):
    with pytest.raises(FileError, match="folder does not exist"):
        write_report(simple(), engine.solve(simple()), tmp_path / "missing" / "r.xlsx")
