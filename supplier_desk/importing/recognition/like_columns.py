"""Bidders whose names stand over one and the same run of headings, none of which plainly says "price"."""

from collections.abc import Iterator
from itertools import pairwise

from supplier_desk.importing.meanings.headings import is_known
from supplier_desk.importing.meanings.vocabulary import is_company
from supplier_desk.importing.recognition.bidder_names import Named
from supplier_desk.importing.recognition.bidders import bidder_name, may_bid, moves_with
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.header import Header

_OF_A_PRICE = {"price", "unit", "offer", "net", "agreed", "year", "list"}


def names_over_like_columns(header: Header) -> Iterator[Named]:
    """ "Acme" over "Year 1, Year 2", then "Birch" over the same."""
    above = header.upper
    starts = [at for at, text in enumerate(above) if text and not is_known(text) and not is_number(text)]
    starts = [at for at in starts if header.lower[at] == header.lower[starts[-1]] != ""]
    widths = {second - first for first, second in pairwise(starts)}
    if len(widths) != 1:
        return
    width = widths.pop()
    runs = {tuple(header.lower[start : start + width]) for start in starts}
    are_names_below = any(map(is_company, header.lower[starts[0] : starts[0] + width]))
    if len(runs) > 1 or are_names_below or not all(may_bid(bidder_name(above[start])[0]) for start in starts):
        return
    prices = _prices_in(header, range(starts[0], starts[0] + width))
    if any(moves_with(header, at, at + width) for at in prices):
        for start in starts:
            for step in range(width):
                yield Named(start + step, above[start], header.lower[start + step], starts[0] + step in prices)


def _prices_in(header: Header, group: range) -> list[int]:
    """Those with a word for a price, or else two or more columns of like figures."""
    figures = [at for at in group if header.holds_numbers(at) and not header.headings[at].is_percent]
    if worded := [at for at in figures if header.headings[at].meaning == "price"]:
        return worded
    plain = [at for at in figures if header.headings[at].concepts <= _OF_A_PRICE]
    alike = [at for at in plain if moves_with(header, plain[0], at)]
    return alike if len(alike) > 1 else []
