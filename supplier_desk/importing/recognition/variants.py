"""A supplier that quotes one item several times, in other makes or as variants, leaves the buyer a choice."""

from collections import defaultdict

from supplier_desk.importing.layout import OWN, Answer, Layout, Role
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import Raw


def asking_about_variants(header: Header, layout: Layout) -> Layout:
    keys = layout.positions("item", "supplier")
    if len(keys) != 2 or layout.positions("material", "period", "from_quantity") or header.is_key(*keys):
        return layout
    named = [at for at in layout.positions(OWN) if says(header.texts[at], "alternative")]
    makes = [at for at in layout.positions(OWN) if header.headings[at].concepts - {"name"} == {"maker"}]
    for position in (*named, *makes):
        kinds: dict[tuple[Raw, ...], list[Raw]] = defaultdict(list)
        for kind, *offer in zip(*map(header.cells, (position, *keys)), strict=True):
            if all(offer):
                kinds[tuple(offer)].append(kind)
        several = {offer: own for offer, own in kinds.items() if len(own) > 1}
        if several and all(len(set(own)) == len(own) for own in several.values()):
            item, supplier = next(iter(several))
            return layout.asking(
                f'{supplier} quotes {item} more than once, with another "{header.texts[position]}". Will any do?',
                position,
                Answer("Any will do", {position: Role("material")}),
                Answer("Count only the dearest", {position: Role(OWN)}),
            )
    return layout
