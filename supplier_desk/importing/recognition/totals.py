"""Prices that are really line totals. A sum of unit prices means nothing, so a total under them gives them away."""

from supplier_desk.importing.layout import FOR_THE_LINE, LINE_TOTAL, Answer, Layout
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.meanings.vocabulary import with_total
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import spellings, words


def asking_if_totals(header: Header, layout: Layout, prices: list[int]) -> Layout:
    if not _counts_several(header, layout):
        return layout
    said = [read_heading(text).concepts for text in header.titles if text not in header.upper] if layout.bidders else []
    is_said = any("total" in concepts and "unit" not in concepts for concepts in said)
    if not (is_said or _are_added_up(header, layout, prices)):
        return layout
    is_each = any({"unit", "price"} <= read_heading(text).concepts for text in header.upper)  # as over a pivot table
    return _asking(header, layout, prices, is_each or any("unit" in own for own in said))


def _counts_several(header: Header, layout: Layout) -> bool:
    quantities = layout.positions("demand.quantity")
    return bool(quantities) and any(count not in (None, 1) for count in header.figures(quantities[0]))


def _asking(header: Header, layout: Layout, prices: list[int], is_each: bool) -> Layout:
    totals = Answer("Totals for the line", {at: layout.roles[at]._replace(written_as=FOR_THE_LINE) for at in prices})
    each = Answer("Prices of one unit", {at: layout.roles[at] for at in prices})
    question = f"Is {header.example(prices[0])} the price of one unit, or the total for the line's quantity?"
    return layout.asking(question, prices[0], *((each, totals) if is_each else (totals, each)))


def with_added_up_prices(header: Header, layout: Layout) -> Layout:
    """For prices under a heading that leaves it open, with no line totals beside them."""
    prices = layout.positions("price")
    is_open = all(
        not layout.roles[at].written_as
        and layout.roles[at].from_quantity is None
        and not (layout.heading(at).concepts & {"unit", "rate"} or layout.heading(at).per or layout.heading(at).unit)
        for at in prices
    )
    is_asked = any(question.position in prices for question in layout.questions)
    if not prices or not is_open or is_asked or layout.positions(LINE_TOTAL):
        return layout
    if _are_added_up(header, layout, prices):
        return asking_if_totals(header, layout, prices)
    is_unsaid = all(words(layout.heading(at).rest) in spellings("words", "net") for at in prices)
    return _asking(header, layout, prices, is_each=True) if is_unsaid and _counts_several(header, layout) else layout


def _are_added_up(header: Header, layout: Layout, prices: list[int]) -> bool:
    labels = (
        words(" ".join(text for text in header.grid.texts(index) if not is_number(text))) for index in header.rows
    )
    last = next((row for row, label in enumerate(labels) if with_total().search(label)), 0)
    counts = (header.figures(at)[last:] for at in layout.positions("demand.quantity")[:1] if not layout.bidders)
    if any(count not in (None, 1) for column in counts for count in column[1:]):
        return False  # it is only a subtotal
    sums = [(sum(filter(None, header.figures(at)[:last])), header.figures(at)[last] or 0) for at in prices if last > 1]
    return any(stated for _, stated in sums) and all(is_close(*pair) for pair in sums)
