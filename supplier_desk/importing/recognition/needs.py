"""Columns of a list of needs that say how much of a line is really to be bought, or whether at all."""

from supplier_desk.importing.layout import OWN, VERDICT, Answer, Layout, Role
from supplier_desk.importing.meanings.vocabulary import hints_at, verdict_in
from supplier_desk.importing.recognition.arithmetic import are_equal
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import spellings, words
from supplier_desk.tables.cells import as_text


def with_what_to_buy(header: Header, layout: Layout) -> Layout:
    return _asking_if_wanted(header, _asking_which_quantity(header, layout))


def _asking_which_quantity(header: Header, layout: Layout) -> Layout:
    """A shortfall or an approved quantity has allowed for the stock, and for what was asked."""
    stated = layout.positions("quantity")
    netted = [at for at in layout.positions(OWN) if hints_at(header.texts[at], "to_buy") and header.holds_numbers(at)]
    netted = [at for at in netted if not header.headings[at].concepts & {"price", "rate"}]
    if not netted or len(stated) > 1 or any(hints_at(header.texts[at], "to_buy") for at in stated):
        return layout
    net = dict.fromkeys((*stated, *layout.positions("items.initial_stock")), Role(OWN)) | {netted[0]: Role("quantity")}
    if not stated:
        return layout.with_roles(net)
    if are_equal(header, stated[0], netted[0]) and all(header.figures(netted[0])):
        return layout
    answers = [
        Answer(header.texts[netted[0]], net),
        Answer(header.texts[stated[0]], {at: layout.roles[at] for at in net}),
    ]
    has_gaps = len(header.sample(netted[0])) < len(header.sample(stated[0]))
    return layout.asking("Which column says how many to buy?", netted[0], *(answers[::-1] if has_gaps else answers))


def _asking_if_wanted(header: Header, layout: Layout) -> Layout:
    """Yes and no under "Buy?"."""
    for position in layout.positions(OWN):
        if words(header.texts[position]) not in spellings("words", "wanted"):
            continue
        if {verdict_in(as_text(cell)) for cell in header.sample(position)} == {True, False}:
            return layout.asking(
                f'Should "{header.texts[position]}" decide which lines are bought?',
                position,
                Answer("Yes, leave out the others", {position: Role(VERDICT)}),
                Answer("No, buy them all", {position: Role(OWN)}),
            )
    return layout
