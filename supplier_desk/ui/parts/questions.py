"""The dialogs that ask for a file, a folder or a yes."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Answer = QMessageBox.StandardButton


class Questions:
    """File dialogs start in the folder that was used last."""

    def __init__(self, window: QWidget) -> None:
        self._window = window

    @property
    def _folder(self) -> str:
        return str(QSettings().value("folder") or Path.home())

    def _chosen(self, text: str) -> Path:
        QSettings().setValue("folder", str(Path(text).parent))
        return Path(text)

    def ask(self, text: str, answers: Answer, default: Answer) -> int:
        box = QMessageBox(QMessageBox.Icon.Question, "Supplier Desk", "", answers, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setDefaultButton(default)
        answer = box.exec()
        box.deleteLater()
        return answer

    def confirm(self, text: str) -> bool:
        return self.ask(text, Answer.Yes | Answer.No, Answer.No) == Answer.Yes

    def file(self, title: str, kinds: str) -> list[Path]:
        """One, or none."""
        text, _ = QFileDialog.getOpenFileName(self._window, title, self._folder, kinds)
        return [self._chosen(text)] if text else []

    def files(self, title: str, kinds: str) -> list[Path]:
        return list(map(self._chosen, QFileDialog.getOpenFileNames(self._window, title, self._folder, kinds)[0]))

    def folder(self, title: str) -> Path | None:
        text = QFileDialog.getExistingDirectory(self._window, title, self._folder)
        return self._chosen(text) if text else None

    def target(self, title: str, name: str, kinds: str) -> Path | None:
        text, _ = QFileDialog.getSaveFileName(self._window, title, str(Path(self._folder, name)), kinds)
        if not text:
            return None
        path, suffix = self._chosen(text), Path(name).suffix
        if path.suffix.lower() == suffix:
            return path
        # The file dialog asked only about the name as it was typed.
        path = path.with_name(path.name + suffix)
        return path if not path.exists() or self.confirm(f"Replace {path.name}?") else None
