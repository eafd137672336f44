"""Charts on a page, each of which can be copied or saved as a picture."""

from collections.abc import Callable, Sequence
from importlib import import_module

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from supplier_desk.exhibits import Graph
from supplier_desk.files import FileError, write_atomically
from supplier_desk.ui.parts.questions import Answer, Questions
from supplier_desk.ui.parts.widgets import STRETCH, action, column, scrolling

_WIDTH = 760
"""Of a picture, in pixels."""


def load_charts() -> None:
    """pyqtgraph is slow to load, so the window appears first."""
    import_module("supplier_desk.drawing")


def chart_view(graph: Graph, point_chosen: Callable[[float], None] | None = None) -> QWidget:
    from supplier_desk.drawing import draw, picture
    from supplier_desk.drawing.lines import LineChart

    view = draw(graph)
    view.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    view.plot.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
    view.addAction(action(view, "Copy picture", lambda: QApplication.clipboard().setImage(picture(graph, _WIDTH))))
    view.addAction(action(view, "Save picture…", lambda: _save_picture(view, picture(graph, _WIDTH))))
    if point_chosen and isinstance(view, LineChart):
        view.point_chosen.connect(point_chosen)
        view.plot.setCursor(Qt.CursorShape.PointingHandCursor)
    return view


def _save_picture(view: QWidget, image: QImage) -> None:
    questions, content = Questions(view), QBuffer()
    if path := questions.target("Save picture", "Chart.png", "Pictures (*.png)"):
        image.save(content, "PNG")  # type: ignore[call-overload]
        try:
            write_atomically(path, bytes(content.data().data()))
        except FileError as error:
            questions.ask(str(error), Answer.Ok, Answer.Ok)


def chart_grid(graphs: Sequence[Graph], point_chosen: Callable[[float], None] | None = None) -> QWidget:
    grid = QGridLayout()
    for number, graph in enumerate(graphs):
        grid.addWidget(chart_view(graph, point_chosen), number // 2, number % 2)
        grid.setColumnStretch(number % 2, 1)
    return scrolling(column(grid, STRETCH, margin=6))
