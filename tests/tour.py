"""Walks through the program by clicks and takes pictures.

python -m tests.tour                       the manual's pictures, into docs/images
python -m tests.tour FOLDER [--dark] [--studies] [SAMPLE or FILE ...]   every page and tab, to look over
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from supplier_desk.samples import samples
from supplier_desk.studies.catalogue import studies_for
from supplier_desk.ui import application
from supplier_desk.ui.plan.exhibit_tabs import ExhibitTabs
from tests.ui.user import User


class Patience:
    """The little of pytest-qt that a User needs."""

    wait = staticmethod(QTest.qWait)

    def waitUntil(self, condition, timeout):
        for _ in range(timeout // 5):
            if condition():
                return
            QTest.qWait(20)
        raise TimeoutError


class Tour(User):
    def __init__(self, folder):
        super().__init__(Patience(), application.MainWindow())
        self.folder = folder
        self.window.showNormal()
        self.window.resize(1366, 730)
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def shoot(self, name, widget=None):
        QTest.qWait(450)
        (widget or self.window).grab().save(str(self.folder / f"{name}.png"))

    def shooting(self, name, then):
        return lambda dialog: (self.shoot(name, dialog), self.click(then, dialog))

    def open_sample(self, sample):
        self.document.undo_stack.setClean()
        self.page("Start")
        opener = next(b for b in self.window.findChildren(QAbstractButton) if b.accessibleName().endswith(sample.title))
        with self.answering(*((self.shooting("import", "Import"), self.matching) if sample.is_imported else ())):
            QTest.mouseClick(opener, Qt.LeftButton)
        self.settle()

    def matching(self, dialog):
        self.shoot("match", dialog)
        for row in dialog.lines.open_rows():
            dialog.lines.choose(row, dialog.lines.candidates[row][0])
        self.click("Confirm", dialog)

    def do(self, text):
        self.click(text)
        self.settle()

    def manual(self):
        self.shoot("start")
        with self.answering(self.shooting("document", "Cancel")):
            self.window.files.open_paths([Path("resources/samples/three-quotes/Verano offer.pdf")])
        self.open_sample(samples()["three-quotes"])
        self.do("Solve")
        self.page("Compare")
        self.window.compare_page.prices.grid.go_to(0, 5)
        self.shoot("compare")
        self.open_sample(samples()["pump-parts"])
        self.tab("Offers")
        self.shoot("data")
        with self.answering(self.shooting("wizard", "Cancel")):
            self.click("Choose model")
        self.do("Solve")
        self.shoot("plan")
        self.page("Scenarios")
        self.do("Add the usual set")
        self.shoot("scenarios")
        self.page("Report")
        self.shoot("report")

    def everything(self, name, with_studies):
        self.shoot(f"{name}-0data")
        self.page("Compare")
        self.shoot(f"{name}-0prices")
        self.tab("Ranking")
        self.shoot(f"{name}-0ranking")
        self.page("Portfolio")
        self.settle()
        self.shoot(f"{name}-1portfolio")
        self.do("Solve")
        for tabs in self.visible(ExhibitTabs):
            for at in range(tabs.count()):
                self.tab(tabs.tabText(at))
                self.shoot(f"{name}-2plan{at}")
        self.page("Scenarios")
        for number, entry in enumerate(studies_for(self.document.model) if with_studies else ()):
            self.tab(entry.group)
            self.do(entry.label)
            self.shoot(f"{name}-3study{number}")
        self.page("Report")
        self.shoot(f"{name}-4report")


def main(arguments):
    os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_DATA_HOME"] = tempfile.mkdtemp()
    app = application.start_application()
    if "--dark" in arguments:
        app.setPalette(QPalette(QColor("#3A3D42"), QColor("#2B2D31")))
    folder, *inputs = [Path(text) for text in arguments if not text.startswith("--")] or [Path("docs/images")]
    tour = Tour(folder)
    if not arguments:
        tour.manual()
    for name in inputs or (samples() if arguments else ()):
        if str(name) in samples():
            tour.open_sample(samples()[str(name)])
        else:
            with tour.answering(tour.shooting("import", "Import")):
                tour.window.files.open_paths([name])
            tour.settle()
        tour.everything(Path(name).stem, "--studies" in arguments)
    tour.document.undo_stack.setClean()
    tour.window.close()


if __name__ == "__main__":
    main(sys.argv[1:])
