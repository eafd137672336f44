"""What every chart has: a title, axes, a legend, hover values, and a picture of itself."""

from html import escape
from typing import Any

from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt
from PySide6.QtGui import QColor, QCursor, QImage, QPainter, QPalette, QWheelEvent
from PySide6.QtWidgets import QFrame, QLabel, QToolTip, QVBoxLayout

# isort: split
import pyqtgraph as pg  # after PySide6, so that it takes that binding

from supplier_desk import wording
from supplier_desk.exhibits import Graph, Style


class ValueAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, style: Style) -> None:
        super().__init__(side, maxTickLength=0)
        self._shown_as = style

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._shown_as is Style.PERCENT:
            return [wording.percent(value, 4) for value in values]
        size, unit = next(((s, u) for s, u in ((1e9, "B"), (1e6, "M")) if spacing >= s / 2), (1, ""))
        return [wording.number(value / size) + unit if value else "" for value in values]


class _Plot(pg.PlotWidget):  # type: ignore[misc]
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the wheel scrolls the page

    def sizeHint(self) -> QSize:
        return QSize(300, self.minimumHeight())


class ChartFrame(QFrame):
    def __init__(self, chart: Graph, axes: dict[str, ValueAxis], on_paper: bool) -> None:
        super().__init__()
        self.chart = chart
        self.setObjectName("" if on_paper else "card")
        self.setAccessibleName(chart.title)
        if on_paper:
            self.setPalette(QPalette(QColor("white"), QColor("white")))
        self.ink = self.palette().color(QPalette.ColorRole.Text)
        self.faint = QColor("#B0B6BE" if self.ink.lightness() > 128 else "#565D66")
        self.plot = _Plot(axisItems=axes, background=None, enableMenu=False)
        self.plot.setStyleSheet("background: transparent")
        self.plot.setAntialiasing(True)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.getPlotItem().setContentsMargins(0, 8, 26, 2)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(self.faint)
            axis.setTextPen(self.ink)
            axis.enableAutoSIPrefix(False)
        self._layout = QVBoxLayout(self)
        self._layout.setSpacing(2)
        self._add_text(f"<b>{escape(chart.title)}</b>")
        self._layout.addWidget(self.plot, 1)

    def _add_text(self, html: str) -> None:
        label = QLabel()
        label.setTextFormat(Qt.TextFormat.RichText)
        label.setText(html)
        label.setWordWrap(True)
        label.setPalette(self.palette())
        self._layout.addWidget(label)

    def add_legend(self, *notes: str) -> None:
        names = ((s.colour, escape(self.shortened(s.name)).replace(" ", "&nbsp;")) for s in self.chart.series)
        entries = [f'<span style="color:{colour}">■</span>&nbsp;{name}' for colour, name in names]
        if shown := [*(entries if self.chart.has_legend else []), *map(escape, notes)]:
            self._add_text(" &nbsp; ".join(shown))

    def shortened(self, name: str) -> str:
        return self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, 210)

    def label_values(self, axis: Any, unit: str) -> None:
        axis.setLabel(escape(unit), color=self.faint.name())
        axis.setStyle(maxTickLevel=0)
        axis.setTickDensity(1.0 if axis.orientation == "bottom" else 1.5)
        axis.setGrid(45)
        axis.setZValue(-1000)

    def value_at(self, point: QPointF) -> str:
        """What hovering says at a point in the chart's own coordinates."""
        raise NotImplementedError

    def in_chart(self, position: QPointF) -> QPointF:
        return QPointF(self.plot.getPlotItem().vb.mapSceneToView(position))

    def _hover(self, position: QPointF) -> None:
        text = escape(self.value_at(self.in_chart(position))).replace("\n", "<br>")
        QToolTip.showText(QCursor.pos(), f"<qt>{text}</qt>" if text else "", self)

    def leaveEvent(self, event: QEvent) -> None:
        QToolTip.hideText()

    def picture(self, width: int, sharpness: float = 2.5) -> QImage:
        """For a chart that is not on screen."""
        self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.resize(width, self._layout.totalHeightForWidth(width))
        self.show()
        image = QImage(self.size() * sharpness, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(sharpness)
        for _ in range(3):  # the axes learn how wide their labels are only by drawing them
            self.plot.getPlotItem().layout.activate()
            image.fill(QColor("white"))
            painter = QPainter(image)
            self.render(painter, QPoint())
            painter.end()
        self.hide()
        return image
