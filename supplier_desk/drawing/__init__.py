"""Charts drawn with pyqtgraph, for the window and for the PDF report."""

from PySide6.QtGui import QImage

from supplier_desk.drawing.bars import BarChart
from supplier_desk.drawing.lines import LineChart
from supplier_desk.exhibits import Chart, Graph


def draw(graph: Graph, on_paper: bool = False) -> BarChart | LineChart:
    return BarChart(graph, on_paper) if isinstance(graph, Chart) else LineChart(graph, on_paper)


def picture(graph: Graph, width: int = 640) -> QImage:
    """Dark on white, whatever the desktop's colours."""
    chart = draw(graph, on_paper=True)
    image = chart.picture(width)
    chart.deleteLater()
    return image
