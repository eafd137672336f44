"""One supplier, one colour."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from supplier_desk.exhibits import OTHERS, PALETTE, Chart, Graph
from supplier_desk.tables.dataset import Dataset


def supplier_colours(data: Dataset, largest: Sequence[str]) -> dict[str, str]:
    """While the palette lasts, a supplier keeps its colour from plan to plan. Otherwise the largest get one."""
    everyone = [data.supplier_name(supplier) for supplier in sorted(data.suppliers)]
    names = everyone if len(everyone) <= len(PALETTE) else largest[: len(PALETTE) - (len(largest) > len(PALETTE))]
    return dict(zip(names, PALETTE, strict=False))


def in_colour(graph: Graph, colours: Mapping[str, str]) -> Graph:
    if isinstance(graph, Chart) and graph.suppliers:
        return replace(graph, colours=[colours.get(name, OTHERS) for name in graph.suppliers])
    return graph
