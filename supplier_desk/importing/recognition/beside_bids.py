"""Tables that have a tabulation's bidders and items, and other figures than its prices."""

import re

from supplier_desk.importing.extraction.naming import needs_in
from supplier_desk.importing.meanings.headings import Heading, read_heading
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, unaccented

_TERMS_OF_A_BID = ("lead_time", "capacity", "min_order", "pack_size", "discount", "freight")


def analyses_the_bids_of(sheet: Sheet, tab: Sheet) -> bool:
    """With their ranks, their scores or their line totals."""
    if not has_the_lines_of(sheet, tab) or term_in_the_title(tab) or any(map(_is_about_merit, _titles(tab))):
        return False
    return any(map(_is_about_merit, _titles(sheet))) or _has_the_totals_of(sheet, tab)


def gives_way_to(sheet: Sheet, tab: Sheet, is_later: bool) -> bool:
    """Whether both have figures for the same bids, and the other's are more likely the prices that hold."""
    if not has_the_lines_of(sheet, tab) or term_in_the_title(sheet) or term_in_the_title(tab):
        return False
    titles = unaccented(" ".join((*_titles(sheet), *_titles(tab))))
    if finder("terms", "revision").search(titles) or says(titles, "section") or _are_other_needs(sheet, tab):
        return False
    if _bids(sheet).items() <= _bids(tab).items() or analyses_the_bids_of(tab, sheet):
        return False
    if not has_the_lines_of(tab, sheet):
        return True
    return (*_likeliness(sheet), not is_later) < (*_likeliness(tab), is_later)


def _are_other_needs(sheet: Sheet, tab: Sheet) -> bool:
    """Schedules may share their bidders and their line numbers."""
    theirs = needs_in(tab)
    return any(
        (own.quantity and own.quantity != theirs[name].quantity)
        or (own.description and own.description != theirs[name].description)
        for name, own in needs_in(sheet).items()
    )


def _likeliness(sheet: Sheet) -> tuple[bool, bool, bool, bool, str]:
    titles = _titles(sheet)
    headings = [read_heading(title) for title in titles]
    return (
        bool(sheet.correction.table),
        bool(sheet.layout.positions("demand.quantity")),
        not any(heading.tax for heading in headings),
        any(says(title, "negotiated") for title in titles),
        max((year for title in titles for year in re.findall(r"20\d\d", title)), default=""),
    )


def has_the_lines_of(sheet: Sheet, tab: Sheet) -> bool:
    bidders = set(sheet.layout.bidders)
    is_alike = bool(bidders and sheet.body.indexes and tab.body.indexes) and bidders <= set(tab.layout.bidders)
    return is_alike and set(sheet.texts("item")) <= set(tab.texts("item"))


def term_in_the_title(sheet: Sheet) -> Heading | None:
    """Such as "Lead times (weeks)", over bare names."""
    if any(sheet.layout.heading(at).meaning == "price" for at in sheet.layout.positions("price")):
        return None
    headings = (read_heading(text) for title in _titles(sheet) for text in (title, _in_the_singular(title)))
    terms = (own for own in headings if own.meaning in _TERMS_OF_A_BID and not own.is_loose)
    return next((own for own in terms if own.meaning != "freight" or "unit" in own.concepts or own.per), None)


def _in_the_singular(title: str) -> str:
    name, bracket, unit = title.partition(" (")
    return (name[:-3] + "y" if name.endswith("ies") else name.removesuffix("s")) + bracket + unit


def _titles(sheet: Sheet) -> list[str]:
    above = (text for index in range(sheet.layout.heading_row) for text in sheet.grid.texts(index) if text)
    return [*above, *([sheet.grid.title] if sheet.grid.first_line == 1 else [])]


def _is_about_merit(title: str) -> bool:
    return says(title, "merit") and not says(title, "quote")


def _has_the_totals_of(sheet: Sheet, tab: Sheet) -> bool:
    counts = dict(zip(tab.texts("item"), map(figure, tab.texts("demand.quantity")), strict=True))
    prices = _bids(tab)
    pairs = [(counts[item] or 0.0, prices.get((item, name), 0.0), own) for (item, name), own in _bids(sheet).items()]
    return any(count != 1 for count, _, _ in pairs) and all(is_close(count * each, own) for count, each, own in pairs)


def _bids(sheet: Sheet) -> dict[tuple[str, str], float]:
    return {
        (item, sheet.layout.roles[at].supplier): amount
        for at in sheet.layout.positions("price")
        for item, cell in zip(sheet.texts("item"), sheet.body.columns[at], strict=True)
        if (amount := figure(cell))
    }
