"""A sheet of lead times or capacities that is laid out like the tabulation beside it."""

from collections.abc import Sequence
from dataclasses import replace

from supplier_desk.importing.extraction.values import Evidence, read_values
from supplier_desk.importing.meanings.headings import Heading
from supplier_desk.importing.recognition.beside_bids import has_the_lines_of, term_in_the_title
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import OFFERS


def move_terms_to_their_bids(sheets: Sequence[Sheet]) -> None:
    """Such a sheet has been read as prices. Its figures go to the tabulation's offers instead."""
    tabs = [sheet for sheet in sheets if sheet.layout.bidders]
    terms = [term_in_the_title(sheet) for sheet in tabs]
    priced = [sheet for sheet, term in zip(tabs, terms, strict=True) if not term]
    for sheet, term in zip(tabs, terms, strict=True):
        if term and (tab := next((own for own in priced if has_the_lines_of(sheet, own)), None)):
            _move(sheet, term, tab)


def _move(sheet: Sheet, term: Heading, tab: Sheet) -> None:
    figures = _figures_in(sheet, term)
    for block in tab.blocks:
        if block.table == "offers":
            bids = zip(map(as_text, block.columns["item"]), block.columns["supplier"], strict=True)
            block.default(term.meaning, [figures.get(bid, "") for bid in bids], block.source.positions["price"])
    sheet.blocks, sheet.problems, sheet.unsettled = [], [], []
    sheet.layout = replace(sheet.layout, questions=())
    label = OFFERS.by_name[term.meaning].label
    sheet.say(Severity.NOTICE, f'Going by its title, this gives "{label}" for the bids of {tab.grid.title}.')


def _figures_in(sheet: Sheet, term: Heading) -> dict[tuple[str, Raw], Raw]:
    """From its cells, as a 0 or "2 weeks" is no price."""
    figures: dict[tuple[str, Raw], Raw] = {}
    for position in sheet.layout.positions("price"):
        role, column = sheet.layout.roles[position], OFFERS.by_name[term.meaning]
        read = read_values(sheet.body.columns[position], column, role, term, Evidence(), lambda *_: None)
        figures |= {(item, role.supplier): cell for item, cell in zip(sheet.texts("item"), read.cells, strict=True)}
    return figures
