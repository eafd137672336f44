"""Words beside the lines that would change the award and are not used, such as "plus 50 shipping" or "On hold"."""

import re
from collections.abc import Sequence

from supplier_desk import wording
from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import LINE_TOTAL, NOT_READ, OWN, STATUS
from supplier_desk.importing.meanings.measures import price_basis
from supplier_desk.importing.meanings.terms import PERCENTAGE, read_terms
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.cell_figures import rate_in
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import finder, spellings, unaccented, words
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.statuses import is_void
from supplier_desk.tables.units import read_unit

_MOST_ROWS = 1000
_INCOTERM = re.compile(r"(EXW|FCA|FAS|FOB(?! [Dd]est)|CFR|CIF|CPT|CIP|DAP|DPU|DDU|DDP)\b")
_COLLECTED = {"EXW", "FCA", "FAS", "FOB"}
_COSTS = {"order_cost", "min_order_value", "duty_rate", "amount_off"}


def doubt_remarks(sheet: Sheet) -> None:
    """No term is made of them, as nothing says how far each reaches. They keep the plan provisional."""
    layout, indexes = sheet.layout, sheet.body.indexes[:_MOST_ROWS]
    if layout.table != "offers" or layout.is_our_table:
        return
    for position in layout.positions("price"):
        if PERCENTAGE.search(layout.roles[position].supplier):
            message = f'Does the percentage in "{layout.roles[position].supplier}" change its prices? It was not used.'
            sheet.warn(message, layout.heading_row, position, is_open=True)
    priced = {line - sheet.grid.first_line for block in sheet.blocks if block.table == "offers" for line in block.lines}
    for position in layout.positions(OWN, NOT_READ):
        is_about_stock = "stock" in layout.heading(position).concepts and not layout.is_one_quote
        if not (is_about_stock or says(layout.headings[position], "remarks")):
            continue
        cells = sheet.grid.columns[position]
        tells = _is_sold_out if is_about_stock else _bears_on_the_award
        telling = set(filter(tells, texts_in(cells[index] for index in indexes)))
        if rows := [index for index in indexes if cells[index] in telling and index in priced]:
            quoted = wording.listed(dict.fromkeys(f'"{" ".join(str(cells[index]).split())}"' for index in rows), 3)
            message = f"Does {quoted} change the offer in {sheet.lines(rows)}? It was not used."
            sheet.warn(message, rows[0], position, is_open=True)


def doubt_delivery_terms(sheet: Sheet) -> None:
    """A price at the supplier's gate is not like one at the buyer's."""
    layout = sheet.layout
    if layout.table != "offers" or layout.is_our_table or layout.positions("freight", "suppliers.order_cost"):
        return
    if layout.is_one_quote:
        return
    rows = (*sheet.body.indexes[:_MOST_ROWS], *sheet.body.skipped)
    terms = {
        found[1]: (index, position)
        for position in layout.positions(OWN, NOT_READ, "price")
        for index in rows
        if isinstance(cell := sheet.grid.get(index, position), str) and (found := _INCOTERM.match(cell))
    }
    is_charged = any("order_cost" in own.values for own in sheet.terms.values())
    if terms.keys() & _COLLECTED and terms.keys() - _COLLECTED and not is_charged:
        message = (
            f"The delivery terms differ: {wording.listed(sorted(terms))}. The prices were compared as they stand, "
            "so enter Freight where you would pay it."
        )
        sheet.warn(message, *min(terms.values()), is_open=True)


def doubt_allowances(sheet: Sheet) -> None:
    """A percentage for waste beside the quantities."""
    layout = sheet.layout
    has_needs = layout.positions("quantity" if layout.table == "demand" else "demand.quantity")
    if layout.is_our_table or layout.positions(LINE_TOTAL) or not has_needs:
        return
    for position in layout.positions(OWN):
        if says(layout.headings[position], "waste") and any(map(rate_in, sheet.body.columns[position][:_MOST_ROWS])):
            message = f'Does "{layout.headings[position]}" come on top of the quantities? It was not added.'
            sheet.warn(message, layout.heading_row, position, is_open=True)


def doubt_options(book: Sequence[Sheet]) -> None:
    """A supplier's sheets "Option 1" and "Option 2" are seldom both bought."""
    options = [sheet for sheet in book if sheet.layout.is_one_quote and says(sheet.grid.sheet, "alternative")]
    if len({sheet.grid.sheet for sheet in options}) > 1 and len({sheet.layout.supplier for sheet in options}) == 1:
        names = wording.listed(dict.fromkeys(sheet.grid.sheet for sheet in options))
        message = f"Is only one of {names} to be bought? All were counted. Leave the others out when importing."
        options[1].warn(message, is_open=True)


def doubt_needs(sheet: Sheet) -> None:
    """Lines that may have been bought already, and quantities that are for one product only."""
    layout = sheet.layout
    if layout.table != "demand" or layout.is_our_table:
        return
    statuses = sheet.texts(STATUS)
    settled = sorted(status for status in set(statuses) if words(status) in spellings("words", "settled"))
    if settled and set(statuses) - {"", *settled}:
        rows = [index for index, status in zip(sheet.body.indexes, statuses, strict=True) if status in settled]
        quoted = wording.listed((f'"{status}"' for status in settled), last="or")
        message = f"Is what is marked {quoted} still to be bought? It was counted: {sheet.lines(rows)}."
        sheet.warn(message, rows[0], layout.positions(STATUS)[0], is_open=True)
    for position in layout.positions(OWN):
        is_a_level = words(layout.headings[position]) in spellings("words", "bom_level")
        if is_a_level and len(set(sheet.body.columns[position]) - {"", 0, "0"}) > 1:
            message = "Is each quantity for one of the assembly above it? They were taken as they stand."
            sheet.warn(message, layout.heading_row, position, is_open=True)
    for position in layout.positions("quantity"):
        if says(layout.headings[position], "per_product"):
            message = (
                f'"{layout.headings[position]}" was taken for all that you need. If you build more, change Demand.'
            )
            sheet.say(Severity.WARNING, message, layout.heading_row, position)


def _is_sold_out(text: str) -> bool:
    return says(text, "sold_out") or is_void(text)


def _bears_on_the_award(text: str) -> bool:
    if is_void(text):
        return True
    terms = read_terms([text])
    return bool(terms.rebates or terms.unread or terms.values.keys() & _COSTS) or _gives_a_price_basis(text)


def _gives_a_price_basis(text: str) -> bool:
    """ "Price per box of 10" does, and "50 per box" only says how it is packed."""
    rest, per, unit = price_basis(text)
    is_about_the_price = not rest or finder("terms", "prices").search(unaccented(rest))
    return bool(is_about_the_price) and not re.search(r"\d", rest) and (per > 1 or bool(read_unit(unit).package))
