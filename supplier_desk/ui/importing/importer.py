"""An import in the window: reading, the dialog, and taking its outcome."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QWidget

from supplier_desk.decisions.kept import without_plan
from supplier_desk.importing.combining.merging import Way
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.reading import Loaded, load_text
from supplier_desk.importing.recognition.memory import Memory
from supplier_desk.tables.notes import AWARDED
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.project import Project
from supplier_desk.ui.document import Document
from supplier_desk.ui.importing.dialog import ImportDialog
from supplier_desk.ui.importing.preview import Choices, Preview, preview, what_was_read
from supplier_desk.ui.importing.reader import Reader
from supplier_desk.ui.threads.background import Background


class _Unanswered(NamedTuple):
    title: str
    before: Project
    shown: Preview
    after: Project


class Importer(QObject):
    said = Signal(str, object)
    """A message and its Severity."""
    matching_wanted = Signal()
    imported = Signal(bool, bool)
    """Whether the import replaced all data, and whether it brought quotes or needs that are free of errors."""
    answerable = Signal(bool)
    """Whether the last import's questions can still be answered."""

    def __init__(self, window: QWidget, document: Document, background: Background) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.reader = Reader(self, background)
        self._unanswered: _Unanswered | None = None
        document.changed.connect(self._forget_if_edited)

    def import_clipboard(self) -> None:
        self.import_text(QApplication.clipboard().text())

    def import_text(self, text: str) -> None:
        if text.strip():
            self.start("Untitled", lambda watch: load_text(text, watch))
        else:
            self.said.emit("Copy a table with its headings first, from a spreadsheet or an email.", Severity.WARNING)

    def _memory(self) -> Memory:
        return Memory(str(QSettings().value("corrections") or ""))

    def start(self, title: str, load: Callable[[Watch], Loaded]) -> None:
        present, memory = self._document.project, self._memory()

        def work(watch: Watch) -> Preview:
            loaded = load(watch)
            known = {grid: correction for book in loaded.books for grid in book if (correction := memory.recall(grid))}
            return preview(loaded, present, Choices(known), watch)

        def done(first: Preview) -> None:
            if self._document.project is present:
                self._take(title, present, first)
            else:  # edits made during the reading must not be lost
                self.start(title, lambda _: first.loaded)

        self.said.emit("", Severity.NOTICE)
        self.reader.start(work, done)

    def answer_questions(self) -> None:
        """The last import's dialog again. Its outcome takes the place of that import."""
        if asked := self._unanswered:
            self._take(asked.title, asked.before, asked.shown)

    def _forget_if_edited(self) -> None:
        """Taking the import again would undo the edit."""
        if self._unanswered and self._document.project is not self._unanswered.after:
            self._keep_unanswered(None)

    def _keep_unanswered(self, asked: _Unanswered | None) -> None:
        self._unanswered = asked
        self.answerable.emit(asked is not None)

    def _take(self, title: str, present: Project, shown: Preview) -> None:
        document = self._document
        is_guessed = shown.found.sheets and shown.found.project.remarks
        if errors(shown.problems) or is_guessed or shown.similar or not present.is_empty:
            dialog = ImportDialog(self._window, present, shown)
            is_accepted, shown = dialog.exec(), dialog.preview
            dialog.deleteLater()
            if not is_accepted:
                return
            memory = self._memory()
            for sheet in shown.found.sheets:
                if sheet.grid in shown.choices.corrections:
                    memory.learn(sheet)
            QSettings().setValue("corrections", memory.to_text())
        if shown.way is Way.REPLACE_ALL and not document.path:
            document.title = title
        # Scenarios belong to the data, but the company's name and logo do not, nor does an award that was made.
        before, notes = document.project.notebook, shown.project.notebook
        notes = {"report": before.get("report"), **notes, AWARDED: before.get(AWARDED) or notes.get(AWARDED)}
        project = without_plan(shown.project.with_notes(**notes))
        document.edit("Import", project)
        self._keep_unanswered(_Unanswered(title, present, shown, document.project) if shown.questions else None)
        if shown.checked is not None and document.project is project:
            document.take_problems(shown.checked)
        has_quotes = any(shown.found.project[table].rows for table in ("offers", "demand"))
        has_quotes &= bool(shown.project["offers"].rows) and not errors(shown.problems)
        self.imported.emit(shown.way is Way.REPLACE_ALL, has_quotes)
        if shown.may_match:
            self.matching_wanted.emit()
        revised = "".join(f" {revision.supplier}: {revision.summary}." for revision in shown.revisions[:3])
        advice = " Solve to see what that does to the plan." if revised else ""
        self.said.emit(f"Imported {what_was_read(shown.found.project)}.{revised}{advice}", Severity.NOTICE)
