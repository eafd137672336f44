"""No command or function overwrites what it was not asked to, and files change together or not at all."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import supplier_desk as desk
from supplier_desk.cli import main
from supplier_desk.files import write_together
from supplier_desk.samples import samples
from supplier_desk.tables import saved_file
from tests.importing.sheets import text_file, workbook

OFFERS = "item,supplier,price\nBolt,Acme,2\nBolt,Birch,3\nNut,Acme,2\nNut,Müller,1"
only_on_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals, locales or /dev")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("in", "books", "other"):
        Path(name).mkdir()
    text_file(Path("in/offers.csv"), OFFERS)
    text_file(Path("in/demand.csv"), "item,quantity\nBolt,10\nNut,5")
    text_file(Path("other/history.csv"), "supplier,value\nAcme,100")
    workbook("books/bids.xlsx", Bids=[["Item", "Qty", "Supplier", "Price"], ["Bolt", 10, "Acme", 2]])


def names_in(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "solve in/offers.csv in/demand.csv --save in",
        "solve in --save other",
        "solve books --report books/bids.xlsx",
        "solve books --json books/../books/bids.xlsx",
        "import books --save books/bids.xlsx",
        "compare books --report books/bids.xlsx",
        "scorecard other --json other/history.csv",
        "solve in --save out --report out/offers.csv",
        "solve in --award-sheets out --report out/Award_Acme.xlsx",
    ],
)
def test_an_output_that_would_harm_a_file_is_refused(command):
    before = contents()
    assert main([word.replace("_", " ") for word in command.split()]) == 2
    assert contents() == before


def test_python_spares_the_inputs_too_even_of_a_reopened_project():
    project, before = desk.load("books"), Path("books/bids.xlsx").read_bytes()
    desk.save(project, "p.sdesk")
    for own in (project, desk.load("p.sdesk")):
        with pytest.raises(desk.FileError, match="one of the inputs"):
            desk.write_report(own, desk.solve(own), "books/bids.xlsx")
        with pytest.raises(desk.FileError, match="one of the inputs"):
            desk.save(own, "books/bids.xlsx")
    assert Path("books/bids.xlsx").read_bytes() == before


def test_an_earlier_export_or_report_may_be_written_again():
    for _ in range(2):
        assert main(["solve", "books", "--save", "out", "--report", "books/report.pdf"]) == 0


def test_an_export_of_the_first_release_may_be_written_again():
    Path("out").mkdir()
    Path("out/offers.csv").write_bytes("supplier,item,price\r\nAcme,Bolt,9\r\n".encode("utf-8-sig"))
    assert main(["import", "in", "--save", "out"]) == 0 and len(desk.load("out")["offers"].rows) == 4


def test_the_sheet_of_a_supplier_who_no_longer_wins_is_renamed_and_told_of(capsys):
    assert main(["solve", "in", "--award-sheets", "out"]) == 0
    workbook("out/Award notes.xlsx", Notes=[["Mine"]])
    text_file(Path("in/offers.csv"), OFFERS.replace("Müller,1", "Müller,9"))
    assert main(["solve", "in", "--award-sheets", "out"]) == 0
    assert names_in("out") == ["Award Acme.xlsx", "Award notes.xlsx", "Superseded Award Müller.xlsx"]
    assert "No longer part of the award" in capsys.readouterr().out


def test_when_one_file_is_open_elsewhere_none_changes(monkeypatch):
    before, replace = contents(), Path.replace

    def as_on_windows(draft, target):
        if target.name == "demand.csv":
            raise PermissionError
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    files = {"in/offers.csv": b"new", "in/new.csv": b"new", "other/history.csv": None, "in/demand.csv": b"new"}
    with pytest.raises(desk.FileError, match="open in another program"):
        write_together({Path(name): content for name, content in files.items()})
    assert contents() == before


def test_a_project_over_the_limit_is_neither_written_nor_opened(monkeypatch):
    project = desk.load("in")
    desk.save(project, "p.sdesk")
    monkeypatch.setattr(saved_file, "MOST_BYTES", 100)
    with pytest.raises(desk.BadInput, match="the limit is"):
        desk.load("p.sdesk")
    with pytest.raises(desk.FileError, match="the limit is"):
        desk.save(project, "q.sdesk")


def started(*arguments, **options):
    return subprocess.Popen([sys.executable, "-m", "supplier_desk", *arguments], stderr=subprocess.PIPE, **options)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("more", [[], ["--json", "-"]])
def test_a_full_disk_on_standard_output_is_an_error(more):
    with Path("/dev/full").open("w") as full:
        process = started("solve", "in", *more, stdout=full)
    said = process.communicate()[1].decode()
    assert process.returncode == 2 and "No space left" in said and "Traceback" not in said


@only_on_posix
def test_an_ascii_locale_gets_plain_file_names():
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    process = started("solve", "in", "--award-sheets", "out", env=ascii_only, stdout=subprocess.PIPE)
    assert process.communicate()[1] == b"" and process.returncode == 0 and len(names_in("out")) == 2


@only_on_posix
def test_an_interrupted_sweep_keeps_its_finished_points():
    sample, vary = str(samples()["pump-parts"].folder), "price=1:2:0.01"
    process = started("sweep", sample, "--vary", vary, "--json", "-", stdout=subprocess.PIPE, start_new_session=True)
    children = Path(f"/proc/{process.pid}/task")
    while process.poll() is None and children.exists() and len(list(children.iterdir())) < 3:  # the workers' threads
        time.sleep(0.05)
    time.sleep(4)
    os.killpg(process.pid, signal.SIGINT)
    out, said = process.communicate(timeout=60)
    found = json.loads(out)
    assert said == b"" and f"stopped after {len(found['runs'])} point" in found["problems"][0]["message"]


def test_a_letter_that_no_font_has_is_a_warning_about_the_pdf(capsys):
    text_file(Path("in/offers.csv"), OFFERS.replace("Acme", "Acme \U00014400"))  # an Anatolian hieroglyph
    assert main(["solve", "in", "--report", "r.pdf"]) == 0
    assert "No font on this computer has \U00014400," in capsys.readouterr().out
