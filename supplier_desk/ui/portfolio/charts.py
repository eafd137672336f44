"""The Kraljic matrix and the Pareto curve."""

from collections.abc import Collection, Sequence
from math import sqrt
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QCursor, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication, QFrame, QToolTip

from supplier_desk import wording
from supplier_desk.analysis.portfolio import HIGH, Position, Quadrant
from supplier_desk.exhibits import NEUTRAL, OTHERS, PALETTE
from supplier_desk.ui.parts.theme import muted
from supplier_desk.ui.parts.widgets import column, label, tooltip

_CORNERS = {
    Quadrant.LEVERAGE: (0, 1),
    Quadrant.STRATEGIC: (1, 1),
    Quadrant.BOTTLENECK: (1, 0),
    Quadrant.ROUTINE: (0, 0),
}
_CLASS_COLOURS = {"A": PALETTE[0], "B": PALETTE[1], "C": OTHERS}
_SMALLEST, _LARGEST = 8, 40
_MOST_NAMED, _NAME_WIDTH = 60, 130
_MARGIN = 0.12


class _Plot(pg.PlotWidget):  # type: ignore[misc]
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def sizeHint(self) -> QSize:
        return QSize(300, 240)


class _PointChart(QFrame):
    """A point for each item, which tells of itself on hovering and is selected by a click."""

    picked = Signal(list, bool)
    """The numbers of the items under the click, and whether they add to the selection."""

    def __init__(self, title: str, across: str, up: str, positions: Sequence[Position]) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        self._positions = positions
        self._ink = self.palette().color(QPalette.ColorRole.Text)
        self.plot = _Plot(background=None, enableMenu=False)
        self.plot.setStyleSheet("background: transparent")
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMouseEnabled(False, False)
        self.plot.setMinimumHeight(170)
        self.plot.hideButtons()
        for side, text in (("bottom", across), ("left", up)):
            axis = self.plot.getAxis(side)
            axis.setPen(muted())
            axis.setTextPen(self._ink)
            axis.enableAutoSIPrefix(False)
            axis.setLabel(text, color=muted().name())
        self.points, self._rings = pg.ScatterPlotItem(), pg.ScatterPlotItem()
        for layer, scatter in enumerate((self.points, self._rings), 1):
            scatter.setZValue(layer)
            self.plot.addItem(scatter)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._click)
        self.box = column(label(title, bold=True), self.plot, margin=10, spacing=2)
        self.box.setStretch(1, 1)
        self.setLayout(self.box)

    def _write(self, text: str, x: float, y: float, anchor: tuple[float, float], colour: QColor) -> Any:
        item = pg.TextItem(text, colour, anchor=anchor)
        item.setPos(x, y)
        item.setZValue(3)
        self.plot.addItem(item, ignoreBounds=True)
        return item

    def _under(self, position: QPointF) -> list[int]:
        return sorted(
            int(point.index()) for point in self.points.pointsAt(self.plot.getPlotItem().vb.mapSceneToView(position))
        )

    def _hover(self, position: QPointF) -> None:
        items = [self._positions[number] for number in self._under(position)]
        lines = [
            f"{f'{p.item} {p.description}'.strip()}: {wording.money(p.value)} a year, {p.quadrant}, class {p.abc}; "
            f"impact {p.profit_impact:.2f}, risk {p.supply_risk:.2f}"
            for p in items[:5]
        ]
        if len(items) > 5:
            lines.append(f"and {wording.number(len(items) - 5)} more")
        QToolTip.showText(QCursor.pos(), tooltip("\n".join(lines)) if lines else "", self)

    def _click(self, event: Any) -> None:
        adds = bool(QApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier)
        self.picked.emit(self._under(event.scenePos()), adds)

    def show_selection(self, numbers: Collection[int]) -> None:
        chosen = self.points.data[sorted(numbers)]
        self._rings.setData(
            x=chosen["x"], y=chosen["y"], size=chosen["size"] + 4, pen=pg.mkPen(self._ink, width=2), brush=None
        )


class KraljicChart(_PointChart):
    def __init__(self, positions: Sequence[Position]) -> None:
        super().__init__("Kraljic matrix", "Supply risk", "Profit impact", positions)
        largest = max(position.value for position in positions) or 1
        fill = QColor(NEUTRAL)
        fill.setAlpha(150)
        self.points.setData(
            x=[position.supply_risk for position in positions],
            y=[position.profit_impact for position in positions],
            size=[max(_SMALLEST, _LARGEST * sqrt(position.value / largest)) for position in positions],
            brush=fill,
            pen=pg.mkPen(self.palette().color(QPalette.ColorRole.Base)),
        )
        for angle, side in ((0, "left"), (90, "bottom")):
            self.plot.addItem(pg.InfiniteLine(HIGH, angle, pen=pg.mkPen(muted(), style=Qt.PenStyle.DashLine)))
            self.plot.getAxis(side).setTicks([[(0, "0"), (HIGH, "0.5"), (1, "1")], []])
        for quadrant, (x, y) in _CORNERS.items():
            count = sum(position.quadrant is quadrant for position in positions)
            edges = [end + _MARGIN * (1 if end else -1) for end in (x, y)]
            self._write(f"{quadrant.capitalize()} ({wording.number(count)})", edges[0], edges[1], (x, 1 - y), muted())
        self._names: list[Any] = []
        self.plot.getPlotItem().vb.sigResized.connect(self._name_bubbles)
        self.plot.setRange(xRange=(-_MARGIN, 1 + _MARGIN), yRange=(-_MARGIN, 1 + _MARGIN), padding=0)
        self.box.addWidget(
            label("A bubble's area is the item's yearly value. Point at one that has no name.", muted=True)
        )

    def _name_bubbles(self) -> None:
        """The largest first, each at the first place beside its bubble that is still free."""
        view, metrics = self.plot.getPlotItem().vb, self.fontMetrics()
        for name in self._names:
            self.plot.removeItem(name)
        self._names, room = [], view.sceneBoundingRect().adjusted(0, metrics.height(), 0, -metrics.height())
        shown = self._positions[:_MOST_NAMED]
        centres = [view.mapViewToScene(QPointF(one.supply_risk, one.profit_impact)) for one in shown]
        radii = [size / 2 for size in self.points.data["size"][:_MOST_NAMED]]
        taken = [QRectF(c.x() - r, c.y() - r, 2 * r, 2 * r) for c, r in zip(centres, radii, strict=True)]
        for position, centre, radius in zip(shown, centres, radii, strict=True):
            text = metrics.elidedText(position.description or position.item, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
            width, height = metrics.horizontalAdvance(text) + 8, metrics.height() - 2
            lefts = (centre.x() + radius + 1, centre.x() - radius - width - 1, centre.x() + 26, centre.x() - 26 - width)
            places = (QRectF(left, centre.y() - height / 2, width, height) for left in lefts)
            free = (place for place in places if room.contains(place) and not any(map(place.intersects, taken)))
            if place := next(free, None):
                taken.append(place)
                point = view.mapSceneToView(place.center())
                self._names.append(self._write(text, point.x(), point.y(), (0.5, 0.5), self._ink))


class ParetoChart(_PointChart):
    def __init__(self, positions: Sequence[Position]) -> None:
        super().__init__("ABC classes", "Items, the largest first", "Share of yearly value", positions)
        ranks, shares = list(range(1, len(positions) + 1)), [position.cumulative_share for position in positions]
        brushes = {name: pg.mkBrush(colour) for name, colour in _CLASS_COLOURS.items()}
        self.plot.plot([0, *ranks], [0, *shares], pen=pg.mkPen(muted()))
        self.points.setData(
            x=ranks, y=shares, size=[9] * len(ranks), brush=[brushes[p.abc] for p in positions], pen=None
        )
        self.plot.getAxis("left").setTicks([[(share, wording.percent(share)) for share in (0, 0.5, 0.8, 0.95)], []])
        self.plot.getAxis("left").setGrid(45)
        self.plot.getAxis("bottom").setTicks(
            [[(rank, f"{wording.number(rank)}") for rank in range(0, len(ranks) + 1, len(ranks) // 7 + 1)], []]
        )
        self.plot.setRange(xRange=(0, len(ranks) * 1.04), yRange=(0, 1.05), padding=0)
        total, entries = sum(position.value for position in positions) or 1, []
        for name, colour in _CLASS_COLOURS.items():
            values = [position.value for position in positions if position.abc == name]
            text = f"{name}: {wording.counted(len(values), 'item')}, {wording.percent(sum(values) / total, 0)}"
            entries.append(f'<span style="color:{colour}">●</span>&nbsp;{text.replace(" ", "&nbsp;")}')
        legend = label()
        legend.setTextFormat(Qt.TextFormat.RichText)
        legend.setText(" &nbsp; ".join(entries))
        self.box.addWidget(legend)
