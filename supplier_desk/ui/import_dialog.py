"""The question before an import changes anything: where the rows go, and whether to take them despite errors."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QButtonGroup, QDialog, QDialogButtonBox, QRadioButton, QWidget

from supplier_desk import engine, wording
from supplier_desk.importing.reading import Import
from supplier_desk.tables.problems import Problem, Severity, errors
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES
from supplier_desk.ui.background import Background
from supplier_desk.ui.problem_list import ProblemList, tally
from supplier_desk.ui.widgets import STRETCH, Banner, column, label


def what_was_read(project: Project) -> str:
    counts = {TABLES[name].label: len(table.rows) for name, table in project.tables.items() if table.rows}
    return (
        wording.listed((f"{name} ({wording.counted(count, 'row')})" for name, count in counts.items()), 12) or "no rows"
    )


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, present: Project, found: Import, problems: list[Problem]) -> None:
        """`problems` are those of the import by itself."""
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.resize(900, 460)
        self._found, self._own_problems = found, problems
        self._background = Background(self)
        new = found.project
        self._ways: dict[str, Callable[[], Project]] = {
            "Replace all present data": lambda: new,
            "Replace only these tables, and keep the others": lambda: present.overlaid(new),
            "Add these rows to the present ones": lambda: present.joined(new),
        }
        self._choice = QButtonGroup(self)
        has_choice = not present.is_empty and not found.errors
        is_whole = not has_choice or bool(new["demand"].rows and new["offers"].rows)
        for number, text in enumerate(self._ways):
            way = QRadioButton(text, self)
            way.setChecked(number == (0 if is_whole else 1))
            way.setVisible(has_choice)
            self._choice.addButton(way, number)
        self._choice.idClicked.connect(self._check)

        self.verdict = Banner()
        self._background.failed.connect(lambda text: self.verdict.say(text, Severity.ERROR))
        self._problems = ProblemList()
        buttons = QDialogButtonBox()
        self._cancel = buttons.addButton(
            QDialogButtonBox.StandardButton.Close if found.errors else QDialogButtonBox.StandardButton.Cancel
        )
        self.take = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.take.setVisible(not found.errors)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        heading = label("Nothing was imported" if found.errors else f"Read: {what_was_read(new)}", bold=True)
        layout = column(
            heading,
            *self._choice.buttons(),
            self.verdict,
            self._problems,
            self._problems.detail,
            STRETCH,
            buttons,
            margin=12,
        )
        layout.setStretchFactor(self._problems, 100)
        self.setLayout(layout)
        self._check()

    @property
    def replaces_all(self) -> bool:
        return self._choice.checkedId() == 0

    def project(self) -> Project:
        return list(self._ways.values())[self._choice.checkedId()]()

    def _check(self) -> None:
        self._background.close()
        if self.replaces_all:
            self._show(self._own_problems)
        else:
            merged = replace(self._found, project=self.project())
            self.take.setEnabled(False)
            self.verdict.say("Checking…")
            self._background.run(lambda: engine.import_problems(merged), self._show)

    def _show(self, problems: list[Problem]) -> None:
        self._problems.show_problems(problems)
        self._problems.setVisible(bool(problems))
        self.take.setEnabled(True)
        self.take.setText("Import and mend here" if errors(problems) else "Import")
        (self._cancel if errors(problems) else self.take).setDefault(True)
        if errors(problems):
            choice = (
                "and import again" if self._found.errors else "and import again, or import as it is and mend it here"
            )
            self.verdict.say(f"{tally(problems)}. Your data is unchanged. Mend the file {choice}.", Severity.ERROR)
        else:
            self.verdict.say(f"Ready to import, with {tally(problems)}." if problems else "Ready to import.")

    def done(self, result: int) -> None:
        self._background.close()
        super().done(result)
