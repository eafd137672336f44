"""A page of a PDF, with a frame round the line that is selected in its table."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from supplier_desk.importing.printed import Box, Printed, Spot
from supplier_desk.ui.threads.background import Background

_PIXELS_ACROSS = 1400
_MARK, _MARGIN = QColor("#c2410c"), 2.0


def _drawn(printed: Printed, page: int) -> tuple[QImage, float]:
    """With its width in points."""
    from supplier_desk.importing.documents.pdf import page_picture

    picture, scale = page_picture(printed.pdf, page, printed.turns.get(page, 0), _PIXELS_ACROSS)
    image = QImage(picture.pixels, picture.width, picture.height, picture.stride, QImage.Format.Format_RGB888)
    return image.copy(), picture.width / scale


class _Paper(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image, self.points_across = QImage(), 1.0
        self.marked: Box | None = None

    def frame(self) -> QRectF:
        if not self.marked:
            return QRectF()
        scale, (left, top, right, bottom) = self.width() / self.points_across, self.marked
        exact = QRectF(scale * left, scale * top, scale * (right - left), scale * (bottom - top))
        return exact.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawImage(self.rect(), self.image)
            painter.setPen(QPen(_MARK, 2))
            painter.setBrush(QColor(_MARK.red(), _MARK.green(), _MARK.blue(), 30))
            painter.drawRect(self.frame())


class PageView(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.paper, self._background = _Paper(), Background(self)
        self._wanted: tuple[Printed, Spot] | None = None
        self._shown: tuple[bytes, int] | None = None
        self._image, self._zoom = QImage(), 1
        self.setWidget(self.paper)
        self.setAccessibleName("The document's page")
        self.setToolTip("Click to zoom in or out")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    @property
    def page(self) -> int | None:
        return self._shown[1] if self._shown else None

    def show_spot(self, printed: Printed, spot: Spot) -> None:
        self._wanted = printed, spot
        if self._shown == (printed.pdf, spot.page):
            self._mark()
        else:
            self._background.run(lambda: _drawn(printed, spot.page), lambda drawn: self._take(printed, spot, *drawn))

    def _take(self, printed: Printed, spot: Spot, image: QImage, points_across: float) -> None:
        if self._wanted and (self._wanted[0].pdf, self._wanted[1].page) == (printed.pdf, spot.page):
            self._shown = printed.pdf, spot.page
            self._image, self.paper.points_across = image, points_across
            self._mark()

    def _mark(self) -> None:
        if self._image.isNull():
            return
        width = self._zoom * self.viewport().width()
        pixels = round(width * self.devicePixelRatioF())
        self.paper.image = self._image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        self.paper.resize(width, width * self._image.height() // self._image.width())
        if self._wanted and self._shown == (self._wanted[0].pdf, self._wanted[1].page):
            self.paper.marked = self._wanted[1].box
            middle = round(self.paper.frame().center().y())
            self.ensureVisible(self.horizontalScrollBar().value(), middle, 0, self.viewport().height() // 4)
        self.paper.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._zoom = 2 if self._zoom == 1 else 1
        self._mark()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._mark()

    def stop(self) -> None:
        self._background.close()
