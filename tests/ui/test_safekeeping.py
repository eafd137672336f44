import errno
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QLineEdit, QListView

from supplier_desk import FileError, engine, save
from supplier_desk.samples import MANUAL
from supplier_desk.tables.project import Place
from supplier_desk.ui import application
from supplier_desk.ui.files.safekeeping import FileWatch
from supplier_desk.ui.manual import Manual
from tests.helpers import hard_tender, sample, simple

EDITED = Place("demand", 0, "quantity")
DOOMED = """
import os, sys
from pathlib import Path
from PySide6.QtTest import QTest
from supplier_desk.tables.project import Place
from supplier_desk.ui import application
from supplier_desk.ui.files import safekeeping

folder, moment = Path(sys.argv[1]), sys.argv[2]
safekeeping.data_folder = lambda: folder / "data"
app = application.start_application()
app.setOrganizationName("Supplier Desk tests")
window = application.MainWindow()
document = window.document

def wait(condition):
    while not condition():
        QTest.qWait(20)

def hang(*_):
    print(window.runner.worker.pid, flush=True)
    sys.stdin.read()

window.files.open_paths([folder / "p.sdesk"])
wait(lambda: document.path)
document.edit("Edit", document.project.with_cell(Place("demand", 0, "quantity"), 777.0))
wait(lambda: any((folder / "data").rglob("*.sdesk")))
if moment == "save":
    os.fsync = hang
    window.files.save()
if moment == "solve":
    window.solve()
    wait(lambda: "gap" in window.plan_page.status.text())
hang()
"""


@pytest.mark.parametrize("moment", ["edit", "save", "solve"])
def test_after_a_kill_the_saved_project_is_whole_and_the_edit_is_recovered(user, tmp_path, moment):
    project = hard_tender()
    save(project, tmp_path / "p.sdesk")
    environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path / "settings")}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", DOOMED, tmp_path, moment], env=environment, **pipes) as doomed:
        assert doomed.stdout.readline()
        assert not user.window.files.autosave.leftovers()  # that window is still alive
        doomed.kill()
        doomed.stdout.read()  # ends once the worker, which shares the pipe, is gone too
    assert engine.load(tmp_path / "p.sdesk") == project
    user.window.files.recent_changed.emit()
    user.qtbot.wait(5)
    user.click("Recover")
    user.settle()
    assert user.document.project == project.with_cell(EDITED, 777.0) and user.window.isWindowModified()
    user.press("Ctrl+S")
    assert engine.load(tmp_path / "p.sdesk") == user.document.project
    assert not user.window.files.autosave.leftovers()


@pytest.fixture
def edited(user, tmp_path):
    save(simple(), tmp_path / "p.sdesk")
    user.window.files.open_paths([tmp_path / "p.sdesk"])
    user.settle()
    user.document.edit("Edit", simple().with_cell(EDITED, 7.0))
    return user


@pytest.mark.parametrize(("code", "words"), [(errno.ENOSPC, "space"), (errno.EACCES, "read-only")])
def test_a_save_that_fails_says_why_and_loses_nothing(edited, tmp_path, monkeypatch, code, words):
    def fail(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fail)
    edited.press("Ctrl+S")
    assert words in edited.reads() and edited.window.isWindowModified()
    assert engine.load(tmp_path / "p.sdesk") == simple()


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(edited, tmp_path):
    save(sample(), tmp_path / "p.sdesk")

    def decline(question):
        assert "changed on disk" in question.text()
        edited.click("Cancel", question)

    with edited.answering(decline):
        edited.press("Ctrl+S")
    assert engine.load(tmp_path / "p.sdesk") == sample()


def test_a_project_that_is_open_elsewhere_gets_a_warning(user, tmp_path):
    save(simple(), tmp_path / "p.sdesk")
    other = FileWatch()
    other.follow((tmp_path / "p.sdesk").resolve())
    assert not other.is_open_elsewhere()
    user.window.files.open_paths([tmp_path / "p.sdesk"])
    user.settle()
    assert "open in another window" in user.reads()


def test_a_newer_project_is_neither_opened_nor_overwritten(edited, tmp_path):
    newer, project = tmp_path / "newer.sdesk", edited.document.project
    newer.write_text('{"format": "supplier-desk-project", "version": 99}')
    edited.window.files.open_paths([newer])
    edited.settle()
    assert "newer Supplier Desk" in edited.reads() and edited.document.project is project
    with pytest.raises(FileError, match="not overwritten"):
        save(project, newer)


def test_an_unexpected_error_is_shown_briefly_and_logged(edited, tmp_path, monkeypatch):
    monkeypatch.setattr(application, "data_folder", lambda: tmp_path)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(application.logging.getLogger("supplier_desk"), "handlers", [])
    application.report_errors_in(edited.window)
    sys.excepthook(KeyError, KeyError("detail"), None)
    assert "your data is as it was" in edited.reads() and "KeyError" not in edited.reads()
    assert "KeyError: 'detail'" in (tmp_path / "supplier-desk.log").read_text()


def test_f1_opens_the_manual_at_the_present_page(user):
    user.open(simple())
    user.press("F1")
    (manual,) = user.visible(Manual)
    assert manual.browser.toPlainText().startswith("Editing the tables")
    manual.open_page("walkthrough.md")
    assert manual.browser.toHtml().count('width="820"') >= 5
    manual.close()


def test_every_link_in_the_manual_leads_somewhere():
    for page in [*MANUAL.rglob("*.md"), Path(__file__).parents[2] / "README.md"]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_every_control_has_a_name_for_screen_readers(user):
    user.open(sample("risk-paper"))
    user.press("F5")
    user.settle()
    for name in user.window.pages:
        user.page(name)
    nameless = [
        f"{type(widget).__name__} in {type(widget.parent()).__name__}"
        for kind in (QLineEdit, QComboBox, QAbstractItemView, QAbstractButton)
        for widget in user.window.findChildren(kind)
        if not (widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()))
        # Parts of Qt's own widgets
        and not (
            isinstance(widget, QHeaderView)
            or type(widget) in (QListView, QAbstractButton)
            or widget.inherits("QToolButton")
        )
    ]
    assert not nameless
