"""Curves over a range, with marks where something happens."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal

from supplier_desk.drawing.frame import ChartFrame, ValueAxis
from supplier_desk.exhibits import Curves

_BAD = "#D63027"


class LineChart(ChartFrame):
    chart: Curves
    point_chosen = Signal(float)

    def __init__(self, chart: Curves, on_paper: bool = False) -> None:
        axes = {"left": ValueAxis("left", chart.style), "bottom": ValueAxis("bottom", chart.x_style)}
        super().__init__(chart, axes, on_paper)
        self.plot.setMinimumHeight(250)
        self.label_values(axes["left"], chart.unit)
        self.label_values(axes["bottom"], chart.x_label)
        for curve in chart.series:
            pen = pg.mkPen(
                curve.colour,
                width=4.5 if on_paper else 2,
                style=Qt.PenStyle.DashLine if curve.dashed else Qt.PenStyle.SolidLine,
            )
            ys = np.array(curve.ys, dtype=float)
            if np.isfinite(ys).any():
                self.plot.plot(np.array(curve.xs), ys, pen=pen, connect="finite", antialias=True)
                known = np.isfinite(ys) & chart.with_points
                self.plot.addItem(
                    pg.ScatterPlotItem(np.array(curve.xs)[known], ys[known], size=7, brush=curve.colour, pen=None)
                )
        for mark in chart.marks:
            pen = pg.mkPen(
                _BAD if mark.is_bad else self.faint, width=2.5 if on_paper else 1, style=Qt.PenStyle.DashLine
            )
            self.plot.addItem(pg.InfiniteLine(mark.x, pen=pen))
        self._xs = sorted({x for curve in chart.series for x in curve.xs})
        self._set_ranges()
        kinds = {mark.is_bad for mark in chart.marks}
        self.add_legend(
            *(["Grey dashes: the suppliers change."] if False in kinds else []),
            *(["Red dashes: no plan."] if True in kinds else []),
        )
        self.plot.scene().sigMouseClicked.connect(self._click)

    def _set_ranges(self) -> None:
        ys = [y for curve in self.chart.series for y in curve.ys if y is not None] or [0.0]
        # A flat curve must not have the noise in its last digits blown up.
        margin = max(0.06 * (max(ys) - min(ys)), 1e-3 * max(map(abs, ys))) or 1
        self.plot.setYRange(min(ys) - margin, max(ys) + margin, padding=0)
        if self._xs:
            self.plot.setXRange(self._xs[0], self._xs[-1], padding=0.03)

    def _nearest(self, point: QPointF) -> float | None:
        return min(self._xs, key=lambda x: abs(x - point.x()), default=None)

    def value_at(self, point: QPointF) -> str:
        chart, x = self.chart, self._nearest(point)
        lines = [f"{chart.x_label}: {chart.x_style.show(x)}"]
        for curve in chart.series:
            if values := [y for at, y in zip(curve.xs, curve.ys, strict=True) if at == x and y is not None]:
                lines.append(f"{curve.name}: {chart.style.show(values[-1])}")
        return "" if x is None else "\n".join([*lines, *(mark.text for mark in chart.marks if mark.x == x)])

    def _click(self, event: Any) -> None:
        x = self._nearest(self.in_chart(event.scenePos()))
        if x is not None and event.button() == Qt.MouseButton.LeftButton:
            self.point_chosen.emit(x)
