import json
import subprocess
import sys

import openpyxl
import pytest

from supplier_desk import engine, save
from supplier_desk.cli import main
from tests.helpers import hard_tender, write_folder


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([*map(str, arguments), "--json", "-"])
        return status, json.loads(capsys.readouterr().out)

    return run


def test_solve_writes_json_a_report_and_a_project(tmp_path, run):
    outputs = ["--report", tmp_path / "r.xlsx", "--save", tmp_path / "p.sdesk"]
    status, found = run("solve", write_folder(tmp_path / "in"), "--set", "gap=0", "--model", "lowest-cost", *outputs)
    assert (status, found["status"], found["objective"], found["bound"], found["costs"]) == (
        0,
        "optimal",
        250,
        250,
        {"goods": 250},
    )
    assert found["lines"][0].items() >= {"item": "Bolt", "supplier": "Acme", "period": None, "quantity": 100}.items()
    assert engine.load(tmp_path / "p.sdesk").setting("gap") == 0
    assert run("solve", tmp_path / "r.xlsx")[1]["lines"] == found["lines"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "gapp=1"], 'Did you mean "gap"'),
        (["--set", "gap"], "NAME=VALUE"),
        (["--set", "time_limit=soon"], "not a number"),
        (["--model", "magic"], "lowest-cost"),
        (["--report", "r.doc"], ".xlsx"),
        (["--report", "-"], "same place"),
    ],
)
def test_bad_options_still_give_json(tmp_path, run, arguments, words):
    status, found = run("solve", write_folder(tmp_path), *arguments)
    assert (status, found["status"]) == (2, "bad_input")
    assert words in found["problems"][0]["message"]


def test_bad_input_writes_nothing(tmp_path, run):
    folder = write_folder(tmp_path / "in", demand="item,quantity\nBolt,many")
    status, found = run("solve", folder, "--save", tmp_path / "p.sdesk", "--report", tmp_path / "r.xlsx")
    assert status == 2
    assert (
        found["problems"][0].items()
        >= {"severity": "error", "file": "demand.csv", "table": "demand", "cell": "B2"}.items()
    )
    assert list(tmp_path.iterdir()) == [folder]


def test_an_input_is_never_overwritten(tmp_path, run):
    book = tmp_path / "in.xlsx"
    save(engine.load(write_folder(tmp_path / "in")), book)
    before = book.read_bytes()
    assert run("solve", book, "--report", book)[0] == main(["solve", str(book), "--json", str(book)]) == 2
    assert book.read_bytes() == before


def test_no_plan_exists(tmp_path, run):
    status, found = run("solve", write_folder(tmp_path, items="item,min_suppliers\nBolt,3"))
    assert (status, found["status"], found["lines"]) == (3, "infeasible", [])
    assert found["conflicts"][0].items() >= {"item": "Bolt", "rule": "min_suppliers", "limit": 3, "needed": 2}.items()


def test_time_runs_out(tmp_path, run):
    project = hard_tender(20)
    save(project.with_table("items", project["items"].with_cells({0: {"item": "P0", "min_suppliers": 4.0}})), tmp_path)
    status, found = run("solve", tmp_path, "--set", "time_limit=0.000001")
    assert (status, found["status"]) == (4, "no_plan")


def test_import_shows_the_tables_as_read(tmp_path, run):
    status, found = run("import", write_folder(tmp_path, demand="Item,Qty\n007,5\nNA,6") / "demand.csv")
    assert (status, found["tables"]) == (0, {"demand": [{"item": "007", "quantity": 5}, {"item": "NA", "quantity": 6}]})


def test_the_summary_is_readable_and_loads_no_qt(tmp_path):
    script = "import sys; from supplier_desk.cli import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    arguments = ["solve", write_folder(tmp_path / "in"), "--report", tmp_path / "r.xlsx"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert done.returncode == 0
    assert "250.00" in done.stdout and "Proven best" in done.stdout


def test_scorecard_gives_figures_or_names_the_bad_cell(tmp_path, run):
    path = tmp_path / "orders.csv"
    path.write_text("Vendor,Due date,Receipt date,Qty,Net value\nAcme,2026-01-05,2026-01-06,10,25\n")
    status, found = run("scorecard", path)
    assert status == 0 and found["suppliers"][0].items() >= {"spend": 25, "late_rate": 1, "defect_rate": None}.items()
    path.write_text("Vendor,Part,Qty,Price\nAcme,Bolt,10,2\nAcme,Bolt,5,3\n")
    assert run("scorecard", path)[1]["suppliers"][0]["spend"] == 35
    path.write_text("Vendor,Due date,Receipt date,Qty\nAcme,01/05/2026,2026-01-06,10\n")
    status, found = run("scorecard", path)
    assert (status, found["suppliers"], found["problems"][0]["cell"]) == (2, [], "B2")


def test_clean_csv_files_load_no_spreadsheet_library(tmp_path):
    heavy = "{'pandas', 'openpyxl', 'python_calamine', 'xlrd'}"
    script = (
        f"import sys; from supplier_desk.cli import main; main(sys.argv[1:]); sys.exit(len({heavy} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script, "solve", write_folder(tmp_path)]).returncode == 0


def test_sweep(tmp_path, run):
    folder = write_folder(tmp_path / "in", suppliers="supplier,capacity\nAcme,100\nBirch,100")
    status, found = run("sweep", folder, "--vary", "demand=0.5:1.5:0.5", "--report", tmp_path / "r.xlsx")
    runs = [(one["value"], one["status"], one["objective"]) for one in found["runs"]]
    assert (status, runs) == (0, [(0.5, "optimal", 125), (1, "optimal", 250), (1.5, "infeasible", None)])
    assert "Points" in openpyxl.load_workbook(tmp_path / "r.xlsx").sheetnames
    status, found = run("sweep", folder, "--vary", "price:Acne=1:2:1")
    assert (status, found["runs"]) == (2, []) and "Acne" in found["problems"][0]["message"]


def test_both_reports_and_the_files_for_suppliers_need_no_console(tmp_path):
    script = (
        "import sys; from supplier_desk.cli import main; sys.stdout = sys.stderr = None; sys.exit(main(sys.argv[1:]))"
    )
    outputs = ["--report", tmp_path / "r.pdf", "--report", tmp_path / "r.xlsx", "--award-sheets", tmp_path / "awards"]
    assert (
        subprocess.run([sys.executable, "-c", script, "solve", write_folder(tmp_path / "in"), *outputs]).returncode == 0
    )
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF") and (tmp_path / "r.xlsx").exists()
    assert sorted(file.name for file in (tmp_path / "awards").iterdir()) == ["Award Acme.xlsx", "Award Birch.xlsx"]
    request = ["rfq", str(tmp_path / "in"), "--to", str(tmp_path / "requests")]
    assert (main(request), main(request), len(list((tmp_path / "requests").iterdir()))) == (0, 2, 2)


def test_compare_ranks_without_solving_and_refuses_bad_input(tmp_path, capsys):
    folder = write_folder(tmp_path / "in")
    assert main(["compare", str(folder), "--json", "-", "--report", str(tmp_path / "c.csv")]) == 0
    assert [(row["supplier"], row["total_cost"]) for row in json.loads(capsys.readouterr().out)["ranking"]] == [
        ("Acme", 275),
        ("Birch", 350),
    ]
    assert "Bolt,Acme,100,2,200,100" in (tmp_path / "c.csv").read_text()
    write_folder(folder, criteria="criterion,weight\nquality,1")
    assert main(["compare", str(folder), "--json", "-"]) == 2
    assert json.loads(capsys.readouterr().out)["ranking"] == []
