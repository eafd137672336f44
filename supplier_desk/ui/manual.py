"""The manual, from the pages that ship with the program."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from supplier_desk.samples import MANUAL
from supplier_desk.ui.parts.widgets import STRETCH, button, column, row

_WIDEST_PICTURE = 820


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Supplier Desk manual")
        self.resize(920, min(760, parent.height()))
        self.browser = QTextBrowser()
        self.browser.setAccessibleName("Manual")
        self.browser.document().setDocumentMargin(18)
        self.browser.sourceChanged.connect(self._lay_out)
        back = button("Back", self.browser.backward)
        back.setEnabled(False)
        self.browser.backwardAvailable.connect(back.setEnabled)
        self.setLayout(
            column(row(back, button("Contents", lambda: self.open_page("README.md")), STRETCH), self.browser, margin=8)
        )

    def open_page(self, name: str) -> None:
        self.browser.setSource(QUrl.fromLocalFile(str(MANUAL / name)), QTextDocument.ResourceType.MarkdownResource)
        self.show()
        self.raise_()

    def _lay_out(self) -> None:
        """Markdown gives pictures no width and headings no air."""
        block = self.browser.document().begin()
        while block.isValid():
            cursor, look = QTextCursor(block), block.blockFormat()
            if look.headingLevel():
                look.setTopMargin(14)
                look.setBottomMargin(6)
                cursor.setBlockFormat(look)
            cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
            if cursor.charFormat().isImageFormat():
                picture = cursor.charFormat().toImageFormat()
                picture.setWidth(self._scale(picture.name()))
                cursor.setCharFormat(picture)
            block = block.next()

    def _scale(self, name: str) -> int:
        """Scales a picture to fit, as the browser does that too roughly to read, and returns its width."""
        image, density = QImage(str(MANUAL / name)), self.devicePixelRatio()
        width = min(image.width(), _WIDEST_PICTURE)
        image = image.scaledToWidth(round(width * density), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(density)
        self.browser.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        return width
