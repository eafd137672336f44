"""Excel's own charts, over figures that stand beside them or on a sheet of their own."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from supplier_desk.exhibits import Chart, Curves, Graph, Style
from supplier_desk.reports.excel.tables import number_format
from supplier_desk.tables.workbook import Book

_ROWS, _ON_A_PAGE = 18, 3
_CHART_COLUMNS = 13
_GRID = {"visible": True, "line": {"color": "#E3E3E3"}}


class _Figures(NamedTuple):
    """Where a chart's figures start."""

    sheet: str
    top: int
    left: int

    def heading(self, column: int) -> list[str | int]:
        return [self.sheet, self.top, self.left + column]

    def values(self, column: int, count: int) -> list[str | int]:
        return [self.sheet, self.top + 1, self.left + column, self.top + count, self.left + column]


def add_charts(book: Book, sheet: Any, graphs: Sequence[Graph], data: Any) -> None:
    sheet.set_portrait()
    sheet.hide_gridlines(2)
    sheet.set_h_pagebreaks(list(range(_ON_A_PAGE * _ROWS, len(graphs) * _ROWS, _ON_A_PAGE * _ROWS)))
    sheet.print_area(0, 0, len(graphs) * _ROWS - 1, _CHART_COLUMNS - 2)
    left = _CHART_COLUMNS if data is sheet else 0
    data.set_column(left, left, 34)
    data.set_column(left + 1, left + 2 * max(len(graph.series) for graph in graphs), 18)
    top = 0
    for number, graph in enumerate(graphs):
        columns = _columns(graph)
        for at, (heading, values, style) in enumerate(columns, left):
            data.write_string(top, at, heading, book.heading_style(numeric=style is not Style.TEXT))
            look = book.style(num_format=number_format(style, values))
            for line, value in enumerate(values, top + 1):
                if value is not None:
                    (data.write_string if isinstance(value, str) else data.write_number)(line, at, value, look)
        figures = _Figures(data.name, top, left)
        native = _bars(book, graph, figures) if isinstance(graph, Chart) else _lines(book, graph, figures)
        # A title that starts with = or holds ! would be read as a reference.
        native.set_title({"name": _plain(graph.title), "name_font": {"size": 12}})
        native.set_legend({"position": "bottom"} if graph.has_legend else {"none": True})
        native.set_size({"width": 760, "height": 20 * _ROWS - 15})
        sheet.insert_chart(number * _ROWS, 0, native, {"description": graph.title})
        top += max(len(values) for _, values, _ in columns) + 2


def _plain(text: str) -> str:
    return text.replace("!", "ǃ")


def _columns(graph: Graph) -> list[tuple[str, Sequence[Any], Style]]:
    if isinstance(graph, Chart):
        return [(graph.title, graph.categories, Style.TEXT), *((s.name, s.values, graph.style) for s in graph.series)]
    return [
        column for s in graph.series for column in ((graph.x_label, s.xs, graph.x_style), (s.name, s.ys, graph.style))
    ]


def _axis(name: str, style: Style, values: Sequence[float | None]) -> dict[str, Any]:
    is_small = max((abs(value or 0) for value in values), default=0) < 10
    as_a_number = "0.0#" if is_small else "#,##0"
    shown_as = "0.0%" if style is Style.PERCENT else as_a_number
    return {"name": _plain(name), "name_font": {"bold": False}, "num_format": shown_as, "major_gridlines": _GRID}


def _bars(book: Book, chart: Chart, figures: _Figures) -> Any:
    kind = {"type": "bar" if chart.horizontal else "column"}
    native = book.excel.add_chart({**kind, "subtype": "stacked"} if chart.stacked and len(chart.series) > 1 else kind)
    for at, series in enumerate(chart.series, 1):
        native.add_series(
            {
                "name": figures.heading(at),
                "categories": figures.values(0, len(chart.categories)),
                "values": figures.values(at, len(chart.categories)),
                "fill": {"color": series.colour},
                "points": [{"fill": {"color": colour}} for colour in chart.colours],
                "gap": 50,
            }
        )
    categories = {"reverse": chart.horizontal, "label_position": "low", "text_axis": True}
    values = _axis(chart.unit, chart.style, [value for series in chart.series for value in series.values])
    native.set_x_axis(values if chart.horizontal else categories)
    # A reversed axis would otherwise move the other one to the top.
    native.set_y_axis({**categories, "crossing": "max"} if chart.horizontal else values)
    return native


def _lines(book: Book, chart: Curves, figures: _Figures) -> Any:
    native = book.excel.add_chart({"type": "scatter", "subtype": "straight"})
    for number, curve in enumerate(chart.series):
        colour = {"color": curve.colour}
        native.add_series(
            {
                "name": figures.heading(2 * number + 1),
                "categories": figures.values(2 * number, len(curve.xs)),
                "values": figures.values(2 * number + 1, len(curve.xs)),
                "line": {**colour, "width": 1.75, "dash_type": "dash" if curve.dashed else "solid"},
                "marker": {
                    "type": "circle" if chart.with_points else "none",
                    "size": 5,
                    "fill": colour,
                    "border": colour,
                },
            }
        )
    xs, ys = ([value for curve in chart.series for value in getattr(curve, name)] for name in ("xs", "ys"))
    native.set_x_axis({**_axis(chart.x_label, chart.x_style, xs), "min": min(xs, default=0), "label_position": "low"})
    native.set_y_axis(_axis(chart.unit, chart.style, ys))
    return native
