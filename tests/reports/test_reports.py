import csv
import io
import re
import shutil
import subprocess
import zipfile
from functools import cache
from hashlib import sha256
from itertools import dropwhile
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from supplier_desk import FileError, engine, save, solve, write_report
from supplier_desk.analysis.bridge import bridge_steps
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.decisions.kept import Decision
from supplier_desk.importing.combining.merging import Way, merged
from supplier_desk.importing.reading import read_files
from supplier_desk.models.registry import MODELS
from supplier_desk.reports.export import award_sheets_job, comparison_files, report_files, requests_job
from supplier_desk.reports.options import SECTIONS, ReportOptions
from supplier_desk.reports.outbound import award_sheets, order_lines_csv
from supplier_desk.samples import samples
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Place
from tests.helpers import award, cells, furniture, make, sample, simple, write_folder

pytestmark = pytest.mark.usefixtures("qapp")


@cache
def reported(name):
    project = sample(name)
    if name in ("food-maker", "cardboard"):
        project = ReportOptions(omitted=["limits"]).saved_in(project)
    result = engine.solve(project)
    return project, result, report_files(Decision(project, result), [".xlsx", ".pdf"])


def files_for(project, *suffixes):
    return report_files(Decision(project, engine.solve(project)), suffixes)


def values(content):
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


def pages(content):
    return [page.extract_text().replace("\t", " ") for page in PdfReader(io.BytesIO(content)).pages]


@pytest.mark.parametrize("name", list(samples()))
def test_a_samples_reports_hold_its_figures_and_inputs(tmp_path, name):
    project, result, files = reported(name)
    total, sheets = result.plan.total_cost, values(files[".xlsx"])
    assert {row[0]: row[1] for row in sheets["Summary"]}["Total cost"] == pytest.approx(total)
    bridge = dropwhile(lambda row: row[0] != "Bridge", sheets["Details"])
    assert list(sheets)[:7] == ["Summary", "Comparison", "Charts", "Order lines", "Details", "Audit trail", "Demand"]
    assert next(row[1] for row in bridge if row[0] == "Total") == pytest.approx(round(total, 2), abs=1e-3)
    assert "xl/charts/chart3.xml" in zipfile.ZipFile(io.BytesIO(files[".xlsx"])).namelist()
    assert sha256((samples()[name].folder / project["offers"].rows[0].source.file).read_bytes()).hexdigest() in [
        row[2] for row in sheets["Audit trail"]
    ]
    first, *others = pages(files[".pdf"])
    assert f"{total:,.2f}" in first and "Approved by finance" in first and f"Page 1 of {len(others) + 1}" in first
    assert all(f"{line.cost:,.2f}" in "".join(others) for line in result.plan.lines)
    (tmp_path / "report.xlsx").write_bytes(files[".xlsx"])
    again = engine.load(tmp_path / "report.xlsx")
    assert (cells(again), again.remarks) == (cells(project), ())
    assert award(engine.solve(again)) == award(result)


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_recalculates_each_sample_to_the_stored_values(tmp_path):
    for name in samples():
        # Saved by openpyxl, the formulas lose their stored values, so whatever comes back was calculated.
        openpyxl.load_workbook(io.BytesIO(reported(name)[2][".xlsx"])).save(tmp_path / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True)
    for name in samples():
        content = reported(name)[2][".xlsx"]
        book, stored = openpyxl.load_workbook(io.BytesIO(content)), values(content)
        calculated = values((tmp_path / "out" / f"{name}.xlsx").read_bytes())
        formulas = [(s.title, c.row - 1, c.column - 1) for s in book for row in s for c in row if c.data_type == "f"]
        assert ("Summary", [row[0] for row in stored["Summary"]].index("Total cost"), 1) in formulas
        for sheet, row, column in formulas:
            assert calculated[sheet][row][column] == pytest.approx(stored[sheet][row][column], rel=1e-9, abs=1e-6)


def test_each_step_of_the_bridge():
    project = simple(
        demand="item,quantity\nBolt,100",
        offers="item,supplier,price,freight,pack_size\nBolt,Acme,2,0.1,60",
        price_breaks="item,supplier,from_quantity,price\nBolt,Acme,100,1.5",
        items="item,current_price\nBolt,2.5",
        suppliers="supplier,fixed_cost\nAcme,7",
        discounts="supplier,from_spend,discount\nAcme,100,0.1",
    )
    result = engine.solve(project)
    assert bridge_steps(Dataset(project), result.plan, result.baseline) == {
        "Quoted prices": -50, "Surplus": 40, "Price breaks": -60, "Freight": 12, "Supplier fixed costs": 7,
        "Spend discounts": -18,
    }  # fmt: skip


def test_the_runner_up_and_the_cost_of_each_rule():
    project = ReportOptions(all_sheets=True).saved_in(simple(rules="rule,item,supplier,max\nquantity,Bolt,Acme,90"))
    sheets = values(files_for(project, ".xlsx")[".xlsx"])
    assert sheets["By item"][2][-2:] == ("Acme", 25)
    assert sheets["What each rule costs"][1][1] == pytest.approx(10)


def test_names_stay_text_and_warnings_reach_the_report():
    project = simple(offers="item,supplier,price\nBolt,=1+1,0\nNut,<b>x,1")
    files = files_for(project, ".xlsx", ".pdf", ".csv")
    book = openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))
    named = [cell for sheet in book for row in sheet for cell in row if "1+1" in str(cell.value)]
    assert named and {cell.data_type for cell in named} == {"s"}
    assert all(text in pages(files[".pdf"])[0] for text in ("=1+1", "<b>x", "counts as free"))
    assert [row["supplier"] for row in csv.DictReader(io.StringIO(files[".csv"].decode("utf-8-sig")))] == [
        "'=1+1",
        "<b>x",
    ]


def test_a_long_table_repeats_its_headings_and_loses_no_row():
    names = [f"Part{n:03}" for n in range(200)]
    project = make(
        demand=[{"item": n, "quantity": 1} for n in names],
        offers=[{"item": n, "supplier": "A", "price": 1} for n in names],
    )
    with_lines = [page for page in pages(files_for(project, ".pdf")[".pdf"]) if "Line total" in page]
    assert len(with_lines) > 2 and all(name in "".join(with_lines) for name in names)


def test_a_wide_comparison_turns_the_page_and_goes_on_in_parts_with_whole_rows():
    words = "a long description that runs over several lines of its cell, " * 2
    project = make(
        demand=[{"item": f"Part{n:02}", "quantity": 1} for n in range(30)],
        items=[{"item": f"Part{n:02}", "description": f"{words}End{n:02}"} for n in range(30)],
        offers=[
            {"item": f"Part{n:02}", "supplier": f"Firm{s:02}", "price": 1000 + s} for n in range(30) for s in range(12)
        ],
    )
    titled = ReportOptions(title="Pumps", reference="R-7").saved_in(project)
    content = comparison_files(Comparison(titled), [".pdf"])[".pdf"]
    sizes, turned = set(), []
    for page in PdfReader(io.BytesIO(content)).pages:
        text = page.extract_text(
            visitor_text=lambda t, cm, tm, _, size: t.strip() and sizes.add(size * abs(cm[0] * tm[0]))
        )
        assert "R-7" in text and re.findall(r"Part(\d\d)", text) == re.findall(r"End(\d\d)", text)
        turned += [text] if page.mediabox.width > page.mediabox.height else []
    assert all("".join(turned).count(f"{1000 + s:,}.00") == 60 for s in range(12)) and min(sizes) > 7.4


def test_the_comparison_in_excel_calculates():
    book = openpyxl.load_workbook(io.BytesIO(comparison_files(Comparison(furniture()), [".xlsx"])[".xlsx"]))
    sheet = book["Comparison"]
    assert [sheet[cell].value for cell in ("F1", "F3", "G3", "G5", "P3")] == [
        "Alder",
        200,
        "=$D3*F3",
        "=SUM(G3:G4)",
        "=MIN(G3,I3,K3,O3)",
    ]
    assert (sheet.print_title_rows, sheet.print_title_cols, sheet.freeze_panes) == ("$1:$2", "$A:$E", "F3")


def test_the_audit_trail_keeps_a_file_whose_figures_joined_another_files_rows(tmp_path):
    present = engine.load(write_folder(tmp_path / "a", items="item,description\nBolt,Hex"))
    (tmp_path / "paid.csv").write_text("item,current_price\nBolt,2.5\n")
    project = merged(present, read_files([tmp_path / "paid.csv"]).project, Way.UPDATE)
    save(project.with_cell(Place("items", 0, "description"), "Hex bolt"), tmp_path / "p.sdesk")
    trail = values(files_for(engine.load(tmp_path / "p.sdesk"), ".xlsx")[".xlsx"])["Audit trail"]
    assert {"items.csv", "paid.csv"} <= {row[1] for row in trail}


def test_the_options_shape_the_report():
    options = ReportOptions("Northwind & Co", "Acme has never been late.", paper="Letter", omitted=list(SECTIONS))
    files = files_for(options.saved_in(simple()), ".pdf", ".xlsx")
    (page,) = pages(files[".pdf"])
    assert "Northwind & Co" in page and "never been late" in page
    assert PdfReader(io.BytesIO(files[".pdf"])).pages[0].mediabox.width == 612
    assert list(values(files[".xlsx"])) == ["Summary", "Demand", "Offers"]


def test_a_plan_that_orders_nothing_has_a_report():
    files = files_for(simple(items="item,initial_stock\nBolt,100\nNut,50"), ".xlsx", ".pdf")
    assert "Order nothing" in values(files[".xlsx"])["Summary"][4][0]


def test_an_award_sheet_shows_nothing_of_the_rivals(tmp_path):
    offers = "item,supplier,price,currency\nBolt,Acme/US,2.5,USD\nBolt,Birch,3,EUR\nNut,Acme/US,9,USD\nNut,Birch,1,EUR"
    project = simple(offers=offers, currencies="currency,rate\nEUR,1\nUSD,0.8")
    files = award_sheets_job((Decision(project, engine.solve(project)), tmp_path), None)
    content = files[tmp_path / "Award Acme_US.xlsx"]
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert not [part for part in archive.namelist() for word in (b"Birch", b"Nut") if word in archive.read(part)]
    assert values(content)["Award"][2] == ("Bolt", 100, "USD", 2.5, 250)


def test_requests_for_quote_import_again_once_filled_in(tmp_path):
    for (path, content), prices in zip(
        requests_job((simple(), tmp_path), None).items(), ([2, None], [3, 1]), strict=True
    ):
        book = openpyxl.load_workbook(io.BytesIO(content))
        book.active["F5"], book.active["F6"] = prices
        book.save(path)
    demand = write_folder(tmp_path / "in") / "demand.csv"
    assert award(engine.solve(engine.load(demand, *tmp_path.glob("*.xlsx")))) == {
        ("Bolt", "Acme"): 100,
        ("Nut", "Birch"): 50,
    }


def test_a_plan_that_is_out_of_date_is_not_exported(tmp_path):
    result = solve(simple())
    with pytest.raises(ValueError, match="out of date"):
        write_report(simple().with_cell(Place("demand", 0, "quantity"), 5.0), result, tmp_path / "r.xlsx")


def test_a_target_that_is_open_elsewhere_stays_whole(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError

    (tmp_path / "r.xlsx").write_bytes(b"old")
    monkeypatch.setattr(type(tmp_path), "replace", locked)
    with pytest.raises(FileError, match="open in another program"):
        write_report(simple(), engine.solve(simple()), tmp_path / "r.xlsx")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_suppliers_get_their_own_numbers_units_and_money():
    project = engine.load(Path(__file__).parents[1] / "data/format-2.sdesk")
    data, plan = Dataset(project), engine.solve(project).plan
    first = next(csv.DictReader(io.StringIO(order_lines_csv(data, plan).decode("utf-8-sig"))))
    assert [first[name] for name in ("item", "supplier_item", "supplier_unit", "supplier_quantity")] == [
        "P-1001",
        "BR-55010",
        "box of 50",
        "100",
    ]
    sheets = award_sheets(data, plan, MODELS["lowest-cost"], ReportOptions())
    (rows,) = values(next(content for name, content in sheets.items() if "Brenner" in name)).values()
    assert {"BR-55010", "box of 50", 100, 5.28} <= set(next(row for row in rows if "BR-55010" in row))
