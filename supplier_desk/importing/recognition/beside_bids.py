"""Tables that have a tabulation's bidders and items, and other figures than its prices."""

from supplier_desk.importing.meanings.headings import Heading, read_heading
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet

TERMS_OF_A_BID = ("lead_time", "capacity", "min_order", "pack_size")


def analyses_the_bids_of(sheet: Sheet, tab: Sheet) -> bool:
    """With their ranks, their scores or their line totals."""
    if not has_the_lines_of(sheet, tab) or term_in_the_title(tab) or any(map(_is_about_merit, _titles(tab))):
        return False
    return any(map(_is_about_merit, _titles(sheet))) or _has_the_totals_of(sheet, tab)


def has_the_lines_of(sheet: Sheet, tab: Sheet) -> bool:
    bidders = set(sheet.layout.bidders)
    is_alike = bool(bidders and sheet.body.indexes and tab.body.indexes) and bidders <= set(tab.layout.bidders)
    return is_alike and set(sheet.texts("item")) <= set(tab.texts("item"))


def term_in_the_title(sheet: Sheet) -> Heading | None:
    """Such as "Lead times (weeks)", over bare names."""
    if any(sheet.layout.heading(at).meaning == "price" for at in sheet.layout.positions("price")):
        return None
    headings = (read_heading(text) for title in _titles(sheet) for text in (title, _in_the_singular(title)))
    return next((own for own in headings if own.meaning in TERMS_OF_A_BID and not own.is_loose), None)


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
