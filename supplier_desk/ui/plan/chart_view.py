"""Drawing a chart's description with pyqtgraph."""

from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QCursor, QPalette, QWheelEvent
from PySide6.QtWidgets import QFrame, QToolTip

from supplier_desk import wording
from supplier_desk.exhibits import Chart, Style
from supplier_desk.ui.theme import muted
from supplier_desk.ui.widgets import column, label, tooltip

_BAR_WIDTH = 0.72
_LONGEST_LABEL = 190


class _ValueAxis(pg.AxisItem):  # type: ignore[misc]
    is_percent = False

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [wording.percent(value) if self.is_percent else wording.number(value) for value in values]


class _Plot(pg.PlotWidget):  # type: ignore[misc]
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the wheel scrolls the page

    def sizeHint(self) -> QSize:
        return QSize(300, self.minimumHeight())


class ChartView(QFrame):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(chart.title)
        self.chart = chart
        self.bars: list[tuple[QRectF, str]] = []
        """Each bar in the chart's own coordinates, with what hovering over it says."""
        self._ink = self.palette().color(QPalette.ColorRole.Text)
        sides = ("bottom", "left") if chart.horizontal else ("left", "bottom")
        values = _ValueAxis(sides[0], maxTickLength=0)
        values.is_percent = chart.style is Style.PERCENT
        self.plot = _Plot(axisItems={sides[0]: values}, background=None, enableMenu=False)
        self.plot.setStyleSheet("background: transparent")
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.getPlotItem().setContentsMargins(0, 6, 22, 0)
        rows = len(chart.categories) * (1 if chart.stacked else len(chart.series) * 0.7)
        self.plot.setMinimumHeight(max(210, round(rows * 19) + 60 if chart.horizontal else 250))
        self._set_up_axes(values, self.plot.getAxis(sides[1]))
        self._draw()
        self.plot.scene().sigMouseMoved.connect(self._hover)

        layout = column(label(chart.title, bold=True), self.plot, margin=10, spacing=2)
        layout.setStretch(1, 1)
        if chart.has_legend:
            legend = label()
            legend.setTextFormat(Qt.TextFormat.RichText)
            entries = (
                f'<span style="color:{s.colour}">■</span>&nbsp;{escape(s.name).replace(" ", "&nbsp;")}'
                for s in chart.series
            )
            legend.setText(" &nbsp; ".join(entries))
            layout.addWidget(legend)
        self.setLayout(layout)

    def _set_up_axes(self, values: Any, categories: Any) -> None:
        chart = self.chart
        for axis in (values, categories):
            axis.setPen(muted())
            axis.setTextPen(self._ink)
            axis.enableAutoSIPrefix(False)
        values.setLabel(escape(chart.unit), color=muted().name())
        values.setStyle(maxTickLevel=0)
        values.setTickDensity(1.0 if chart.horizontal else 1.3)
        values.setGrid(45)
        values.setZValue(-1000)
        names = [
            self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST_LABEL)
            for name in chart.categories
        ]
        widest = max(map(self.fontMetrics().horizontalAdvance, names), default=0)
        every = 1 if chart.horizontal else len(names) * (widest + 12) // 430 + 1
        categories.setTicks([list(enumerate(names))[::every], []])
        categories.setStyle(tickLength=0, hideOverlappingLabels=False, textFillLimits=[(0, 2.0)])
        if chart.horizontal:
            categories.setWidth(widest + 12)
            self.plot.invertY(True)

    def _draw(self) -> None:
        chart = self.chart
        places, ends = np.arange(len(chart.categories)), np.zeros(len(chart.categories))
        width = _BAR_WIDTH / (1 if chart.stacked else len(chart.series))
        for number, series in enumerate(chart.series):
            starts = ends if chart.stacked else np.zeros(len(places))
            ends = starts + series.values
            edges = places - _BAR_WIDTH / 2 + (0 if chart.stacked else number * width)
            across, along = ("y", "x") if chart.horizontal else ("x", "y")
            shape = {f"{across}0": edges, f"{across}1": edges + width, f"{along}0": starts, f"{along}1": ends}
            brushes = list(chart.colours) or [series.colour] * len(places)
            self.plot.addItem(pg.BarGraphItem(**shape, brushes=brushes, pen=pg.mkPen(None)))
            for at, value in enumerate(series.values):
                corners = [QPointF(shape[f"x{end}"][at], shape[f"y{end}"][at]) for end in "01"]
                whose = chart.categories[at] + (f", {series.name}" if len(chart.series) > 1 else "")
                self.bars.append((QRectF(*corners).normalized(), f"{whose}: {chart.style.show(value)}"))
                if chart.horizontal and (not chart.stacked or number == len(chart.series) - 1):
                    self._write_value(ends[at], edges[at] + width / 2)
        self._set_ranges()

    def _write_value(self, value: float, place: float) -> None:
        is_rough = self.chart.style is Style.MONEY and abs(value) >= 100
        text = pg.TextItem(
            wording.number(value, 0) if is_rough else self.chart.style.show(value), self._ink, anchor=(0, 0.5)
        )
        text.setPos(max(0.0, value), place)
        self.plot.addItem(text, ignoreBounds=True)

    def _set_ranges(self) -> None:
        chart = self.chart
        extents = [(bar.left(), bar.right()) if chart.horizontal else (bar.top(), bar.bottom()) for bar, _ in self.bars]
        low, high = min(0.0, *(low for low, _ in extents)), max(0.0, *(high for _, high in extents))
        # Horizontal bars need room for their values.
        values = (low, high + ((high - low) or 1) * (0.24 if chart.horizontal else 0.05))
        categories = (-0.6, len(chart.categories) - 0.4)
        x, y = (values, categories) if chart.horizontal else (categories, values)
        self.plot.setRange(xRange=x, yRange=y, padding=0)

    def value_at(self, point: QPointF) -> str:
        return next((text for bar, text in self.bars if bar.contains(point)), "")

    def _hover(self, position: QPointF) -> None:
        text = self.value_at(self.plot.getPlotItem().vb.mapSceneToView(position))
        QToolTip.showText(QCursor.pos(), tooltip(text) if text else "", self)

    def leaveEvent(self, event: QEvent) -> None:
        QToolTip.hideText()
