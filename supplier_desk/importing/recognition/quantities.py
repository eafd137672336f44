"""A quantity beside each offer is the need only if the suppliers of one item agree on it."""

from collections import defaultdict

from supplier_desk.importing.layout import LINE_NUMBER, OWN, SECTION, Answer, Layout, Role
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import Raw

_FAR_APART = 1.5
"""As a factor. Closer quantities may be one need, rounded up to each supplier's packs."""


def asking_whose_quantity(header: Header, layout: Layout) -> Layout:
    positions = [layout.positions(name) for name in ("demand.quantity", "supplier", "item")]
    if layout.is_standard or header.known.has_list or header.grid.printed or any(len(own) != 1 for own in positions):
        return layout
    (quantity,), (supplier,), _ = positions
    keys = layout.positions("item", "items.description", "period", "material", "unit", SECTION, LINE_NUMBER)
    by_item: dict[tuple[Raw, ...], dict[Raw, list[float]]] = defaultdict(lambda: defaultdict(list))
    for count, name, *item in zip(header.figures(quantity), *map(header.cells, (supplier, *keys)), strict=True):
        if count and count > 0 and any(item):
            by_item[tuple(item)][name].append(count)
    contested = [[max(counts) for counts in own.values()] for own in by_item.values() if len(own) > 1]
    differing = [counts for counts in contested if max(counts) > _FAR_APART * min(counts)]
    if len(differing) < 2 or 2 * len(differing) <= len(contested):
        return layout
    return layout.asking(
        f'Suppliers of the same item differ under "{layout.headings[quantity]}". What does it say?',
        quantity,
        Answer("Nothing that limits the order", {quantity: Role(OWN)}),
        Answer("The most that each can deliver", {quantity: Role("capacity")}),
        Answer("The least that each will sell", {quantity: Role("min_order")}),
    )
