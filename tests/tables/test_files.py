import json
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest

from supplier_desk import BadInput, FileError, engine, save
from supplier_desk.tables.own_columns import adoptable, adopted
from supplier_desk.tables.project import Row
from supplier_desk.tables.reference import reference_page
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.workbook import template_bytes
from tests.helpers import award, cells, make, sample, simple

ROOT = Path(__file__).parents[2]
AWKWARD = {
    "demand": [
        {"item": name, "quantity": 1.125} for name in ("000120", "120", "NA", "=1+1", "'@x", 'A "b", c', "螺栓")
    ],
    "offers": [{"item": "000120", "supplier": "<b>", "price": 1 / 8, "late_rate": 0.07, "=co2": 1.5, "code": "007"}],
    "contracts": [{"supplier": "<b>", "contract": "-x", "discount": -0.05, "renewal_only": "yes"}],
    "history": [{"supplier": "<b>", "order_date": "2026-03-01"}],
    "rules": [{"rule": "share", "supplier": "each", "max": 0.5, "active": "no"}],
}


@pytest.mark.parametrize("name", ["project.sdesk", "tables.xlsx", "folder"])
def test_every_form_reads_back_the_same(tmp_path, name):
    for project in (sample(), make({"carry_stock": "yes", "gap": 0.001, "goal_order": "cost,quality"}, **AWKWARD)):
        save(project, tmp_path / name)
        assert cells(engine.load(tmp_path / name)) == cells(project)


def test_text_is_never_written_as_a_formula(tmp_path):
    save(make(**AWKWARD), tmp_path / "tables.xlsx")
    save(make(**AWKWARD), tmp_path / "folder")
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert "\n'=1+1," in (tmp_path / "folder/demand.csv").read_text(encoding="utf-8")


def test_a_project_keeps_unfinished_rows_empty_columns_and_origins(tmp_path):
    project = sample()
    offers = project["offers"].with_rows([Row({}), Row({"item": "New", "price": "ask"})]).with_column("score")
    project = project.with_table("offers", offers)
    save(project, tmp_path / "p.sdesk")
    assert engine.load(tmp_path / "p.sdesk") == project


def test_a_project_of_format_1_opens_whole():
    project = engine.load(ROOT / "tests/data/format-1.sdesk")
    saved = json.loads((ROOT / "tests/data/format-1.sdesk").read_text())
    assert cells(project) == {name: table["rows"] for name, table in saved["tables"].items()}
    assert set(cells(project)) == set(TABLES) - {"matches", "criteria"}
    assert project.remarks and project["offers"].rows[0].source.file == "offers.csv"
    assert award(engine.solve(project)) == {("Bolt", "Acme"): 100, ("Nut", "Birch"): 50}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "damaged"),
        (b"\x80\x04pickle", "damaged"),
        (b"[1]", "damaged"),
        (b'{"format":"supplier-desk-project","version":1,"tables":{"offers":{"rows":[1]}}}', "damaged"),
        (b'{"format":"supplier-desk-project","version":99}', "newer"),
    ],
)
def test_a_project_that_cannot_be_opened_says_why(tmp_path, content, words):
    (tmp_path / "p.sdesk").write_bytes(content)
    with pytest.raises(BadInput, match=words):
        engine.load(tmp_path / "p.sdesk")


@contextmanager
def no_room(_):
    """The system itself refuses the write part of the way through, as on a full disk."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, before[1]))
    try:
        yield "Choose another place"
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@contextmanager
def read_only(folder):
    if os.name != "posix":
        pytest.skip("a folder's mode does not forbid writing here")
    user = os.geteuid()
    folder.chmod(0o555)
    try:
        os.seteuid(user or 65534)  # root may write anywhere
    except OSError:
        pytest.skip("this container has no user but root")
    try:
        yield "read-only"
    finally:
        os.seteuid(user)
        folder.chmod(0o755)


@pytest.mark.parametrize("trouble", [no_room, read_only])
def test_a_failed_save_leaves_the_old_file_whole(trouble):
    with tempfile.TemporaryDirectory() as folder:
        path, other = Path(folder, "p.sdesk"), sample()
        save(simple(), path)
        with trouble(path.parent) as advice, pytest.raises(FileError, match=advice):
            save(other, path)
        assert engine.load(path) == simple()
        assert list(path.parent.iterdir()) == [path]


def test_the_template_has_every_column_and_imports_once_filled(tmp_path):
    path = tmp_path / "template.xlsx"
    path.write_bytes(template_bytes())
    book = openpyxl.load_workbook(path)
    for table in TABLES.values():
        assert [
            table.recognise(cell.value) for cell in book[table.label.replace("History", "Order history")][1]
        ] == list(table.columns)
    book["Demand"].append(["Bolt", None, 5])
    book["Offers"].append(["Bolt", "Acme", 2])
    book.save(path)
    result = engine.solve(engine.load(path))
    assert (result.plan.total_cost, result.problems) == (10, [])


def test_the_column_reference_is_up_to_date():
    assert (ROOT / "docs/columns.md").read_text(encoding="utf-8") == reference_page()


def test_own_columns_of_format_1_keep_their_meaning_until_they_are_adopted():
    project = engine.load(ROOT / "tests/data/format-1-own-columns.sdesk")
    assert cells(project)["offers"][1] == {
        "item": "Bolt",
        "supplier": "Birch",
        "price": 3,
        "discount (own)": 0.5,
        "active (own)": "yes",
    }
    assert award(engine.solve(project)) == {("Bolt", "Acme"): 100}
    for place, column in list(adoptable(project)):
        project = adopted(project, place, column)
    assert engine.solve(project).plan.total_cost == pytest.approx(100 * 3 * 0.5 * 0.8)


def test_own_columns_stay_own_through_an_export(tmp_path):
    project = engine.load(ROOT / "tests/data/format-1-own-columns.sdesk")
    for name in ("tables.xlsx", "tables"):
        save(project, tmp_path / name)
        assert award(engine.solve(engine.load(tmp_path / name))) == {("Bolt", "Acme"): 100}


def test_a_project_of_format_2_opens_whole():
    project = engine.load(ROOT / "tests/data/format-2.sdesk")
    saved = json.loads((ROOT / "tests/data/format-2.sdesk").read_text(encoding="utf-8"))
    assert cells(project) == {name: table["rows"] for name, table in saved["tables"].items() if table["rows"]}
    assert project.notebook == saved["notebook"] and project["offers"].rows[0].typed == {"capacity"}
    content = engine.solve(project).to_json()
    assert (round(content["total_cost"], 2), round(content["negotiation_gain"], 2)) == (5211.18, 328.73)
