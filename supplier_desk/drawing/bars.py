"""Bars over named categories."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF

from supplier_desk import wording
from supplier_desk.drawing.frame import ChartFrame, ValueAxis
from supplier_desk.exhibits import Chart, Style

_BAR_WIDTH = 0.72


class BarChart(ChartFrame):
    chart: Chart

    def __init__(self, chart: Chart, on_paper: bool = False) -> None:
        sides = ("bottom", "left") if chart.horizontal else ("left", "bottom")
        values = ValueAxis(sides[0], chart.style)
        super().__init__(chart, {sides[0]: values}, on_paper)
        self.bars: list[tuple[QRectF, str]] = []
        """Each bar in the chart's own coordinates, with what hovering over it says."""
        rows = len(chart.categories) * (1 if chart.stacked else len(chart.series))
        self.plot.setMinimumHeight(max(85 + 30 * min(3, rows), rows * 19 + 60) if chart.horizontal else 250)
        self.label_values(values, chart.unit)
        self._name_categories(self.plot.getAxis(sides[1]))
        self._draw()
        self._set_ranges()
        self.add_legend()

    def _name_categories(self, axis: Any) -> None:
        names = [self.shortened(name) for name in self.chart.categories]
        widest = max(map(self.fontMetrics().horizontalAdvance, names), default=0)
        every = 1 if self.chart.horizontal else len(names) * (widest + 12) // 430 + 1
        axis.setTicks([list(enumerate(names))[::every], []])
        axis.setStyle(tickLength=0, hideOverlappingLabels=False, textFillLimits=[(0, 2.0)])
        if self.chart.horizontal:
            axis.setWidth(widest + 12)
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
                    self._write_value(float(ends[at]), edges[at] + width / 2)

    def _write_value(self, value: float, place: float) -> None:
        is_rough = self.chart.style is Style.MONEY and abs(value) >= 100
        text = pg.TextItem(
            wording.number(value, 0) if is_rough else self.chart.style.show(value), self.ink, anchor=(0, 0.5)
        )
        text.setPos(max(0.0, value), place)
        self.plot.addItem(text, ignoreBounds=True)

    def _set_ranges(self) -> None:
        chart = self.chart
        extents = [(bar.left(), bar.right()) if chart.horizontal else (bar.top(), bar.bottom()) for bar, _ in self.bars]
        low, high = min([0.0, *(low for low, _ in extents)]), max([0.0, *(high for _, high in extents)])
        # Horizontal bars need room for their values.
        room = 0.08 + 0.035 * len(wording.number(max(high, 1000), 0)) if chart.horizontal else 0.05
        values = (low * 1.03, high + ((high - low) or 1) * room)
        spare = 0.1 + (0.3 if len(chart.categories) < 3 else 0.0)  # or a lone bar fills the chart
        categories = (-0.5 - spare, len(chart.categories) - 0.5 + spare)
        x, y = (values, categories) if chart.horizontal else (categories, values)
        self.plot.setRange(xRange=x, yRange=y, padding=0)

    def value_at(self, point: QPointF) -> str:
        return next((text for bar, text in self.bars if bar.contains(point)), "")
