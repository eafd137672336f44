"""Getting a project into the window, and saving it."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from supplier_desk.decisions.kept import with_plan
from supplier_desk.files import FileError
from supplier_desk.importing.formats import DOCUMENT_SUFFIXES, PAGE_SUFFIXES, TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from supplier_desk.importing.reading import load_files
from supplier_desk.samples import Sample
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Project
from supplier_desk.tables.saved_file import SUFFIX
from supplier_desk.tables.saving import save
from supplier_desk.ui.document import Document, Saved
from supplier_desk.ui.files.opening import Opened, opened
from supplier_desk.ui.files.safekeeping import Autosave, FileWatch, Leftover
from supplier_desk.ui.importing.importer import Importer
from supplier_desk.ui.parts.questions import Answer, Questions
from supplier_desk.ui.threads.background import Background

_PROJECTS = f"Supplier Desk projects (*{SUFFIX})"
_SUFFIXES = WORKBOOK_SUFFIXES + TEXT_SUFFIXES + DOCUMENT_SUFFIXES + PAGE_SUFFIXES
_IMPORTED = f"Spreadsheets and documents ({' '.join(f'*{s}' for s in _SUFFIXES)});;All files (*)"
_MOST_RECENT = 6


class FileCommands(QObject):
    said = Signal(str, object)
    """A message and its Severity."""
    recent_changed = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._settings, self._questions = QSettings(), Questions(window)
        self.background = Background(self)
        self.background.failed.connect(self._fail)
        self.importer = Importer(window, document, self.background)
        self.importer.said.connect(self.said)
        self.watch, self.autosave = FileWatch(), Autosave(self, document)
        self.autosave.failed.connect(lambda text: self.said.emit(text, Severity.WARNING))

    def close(self) -> None:
        self.importer.reader.stop()
        self.background.close()
        self.autosave.close()
        self.watch.follow(None)

    def _fail(self, message: str) -> None:
        self.said.emit(message, Severity.ERROR)

    def recent(self) -> list[Path]:
        paths = self._settings.value("recent") or []
        # QSettings hands back a list of one as its only element.
        return [path for path in map(Path, [paths] if isinstance(paths, str) else paths) if path.is_file()]

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.recent()]))
        self._settings.setValue("recent", [str(path) for path in paths[:_MOST_RECENT]])
        self.recent_changed.emit()

    def may_discard(self) -> bool:
        """Asks about unsaved changes. False if the user would rather stay, or saving fails."""
        if not self._document.is_modified:
            return True
        question = f"Save the changes to “{self._document.title}”? Otherwise they are lost."
        answer = self._questions.ask(question, Answer.Save | Answer.Discard | Answer.Cancel, Answer.Save)
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def new(self) -> None:
        self._show(Project(), "Untitled")

    def ask_open(self) -> None:
        self.open_paths(self._questions.file("Open project", _PROJECTS))

    def open_sample(self, sample: Sample) -> None:
        if not sample.is_imported:
            self.background.run(sample.load, lambda project: self._show(project, sample.title))
        elif self._show(Project(), sample.title):
            self.importer.start(sample.title, lambda watch: load_files([sample.folder], watch))

    def _show(self, project: Project, title: str, path: Path | None = None, saved: Saved | None = None) -> bool:
        if not self.may_discard():
            return False
        self._document.open(project, title, path, saved)
        self.watch.follow(path)
        return True

    def recover(self, leftover: Leftover) -> None:
        """The saved file stays as it is until the user saves."""

        def done(found: Opened) -> None:
            if self._show(found.project, leftover.title, leftover.path, found.saved):
                self._document.undo_stack.resetClean()
                path = leftover.path
                is_newer = path and path.exists() and path.stat().st_mtime > leftover.when.timestamp()
                self.watch.follow(path, is_current=not is_newer)
                self.autosave.take_over(leftover)
                self.recent_changed.emit()
                self.said.emit("Your unsaved work is back. Save it to keep it.", Severity.NOTICE)

        self.background.run(lambda: opened(leftover.copy), done)

    def discard(self, leftover: Leftover) -> None:
        if self._questions.confirm(f"Delete the unsaved work on “{leftover.title}” for good?"):
            leftover.discard()
            self.recent_changed.emit()

    def open_paths(self, paths: Sequence[Path]) -> None:
        """One saved project is opened. Anything else is imported."""
        if len(paths) == 1 and paths[0].suffix.lower() == SUFFIX:
            self._open(paths[0].resolve())
        elif paths:
            self.importer.start(paths[0].stem, lambda watch: load_files(paths, watch))

    def _open(self, path: Path) -> None:
        def done(found: Opened) -> None:
            is_reopened = path == self._document.path and self._document.is_modified
            if is_reopened and not self.may_discard():
                return
            if is_reopened:  # saving on the way may have rewritten the very file that was read
                found = opened(path)
                self._document.undo_stack.setClean()
            if self._show(found.project, path.stem, path, found.saved):
                self._remember(path)
                self.said.emit(found.warning, Severity.WARNING)
                if self.watch.is_open_elsewhere():
                    self.said.emit(
                        f"{path.name} is open in another window. Saving in one would undo the other's changes.",
                        Severity.WARNING,
                    )

        self.background.run(lambda: opened(path), done)

    def ask_import(self) -> None:
        self.open_paths(self._questions.files("Import spreadsheets or quotes", _IMPORTED))

    def ask_import_folder(self) -> None:
        if folder := self._questions.folder("Import a folder"):
            self.open_paths([folder])

    def save(self) -> bool:
        path = self._document.path
        if not path:
            return self.save_as()
        if (has_changed := self.watch.has_changed()) or self.watch.is_open_elsewhere():
            cause = "has changed on disk since you opened it" if has_changed else "is open in another window"
            question = f"{path.name} {cause}. Save your work under another name? “No” overwrites it."
            answer = self._questions.ask(question, Answer.Yes | Answer.No | Answer.Cancel, Answer.Yes)
            if answer != Answer.No:
                return answer == Answer.Yes and self.save_as()
        return self._save_to(path)

    def save_as(self) -> bool:
        path = self._questions.target("Save project", f"{self._document.title}{SUFFIX}", _PROJECTS)
        return self._save_to(path) if path else False

    def _save_to(self, path: Path) -> bool:
        try:
            decision = self._document.decision
            save(with_plan(decision) if decision else self._document.project, path)
        except FileError as error:
            self._fail(str(error))
            return False
        self._document.mark_saved(path.resolve())
        self.watch.follow(path.resolve())
        self.watch.is_open_elsewhere()
        self._remember(path)
        self.said.emit("", Severity.NOTICE)
        return True
