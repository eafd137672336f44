"""Telling the user what was guessed and skipped."""

from collections import defaultdict

from supplier_desk import wording
from supplier_desk.importing.extraction.rows import DEDUCTION, NO_SUPPLIER, NOTE, OTHER_FIGURES
from supplier_desk.importing.layout import OWN
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.problems import Severity, column_letters


def tell_guesses(sheet: Sheet) -> None:
    layout, body = sheet.layout, sheet.body
    if not layout.is_standard:
        sheet.say(Severity.NOTICE, f"Read as {layout.description}: {layout.mapping}.", layout.heading_row)
    elif above := [index for index in range(layout.heading_row) if any(sheet.grid.texts(index))]:
        sheet.say(
            Severity.NOTICE,
            f"What stands above the headings in {sheet.lines([layout.heading_row])} was skipped.",
            above[0],
        )
    if sheet.grid.is_turned:
        sheet.say(Severity.NOTICE, "The headings run down the side, so each column was read as a row.")
    reasons = defaultdict(list)
    for index, reason in sorted(body.skipped.items()):
        if not (sheet.grid.printed and index in sheet.grid.printed.outside):
            reasons[reason].append(index)
    if layout.table == "offers" and (nobodys := reasons.pop(NO_SUPPLIER, None)):
        message = f"Whose offer is in {sheet.lines(nobodys)}? No supplier is named there, so it was not read."
        position = layout.positions("supplier")[0]
        sheet.warn(message, nobodys[0], position, is_open=True)
    if deductions := reasons.pop(DEDUCTION, None):
        message = (
            f"Do you take the deduction in {sheet.lines(deductions)}? It was left out. If so, enter it in Discounts."
        )
        sheet.warn(message, deductions[0], layout.positions("price")[0], is_open=True)
    for reason, indexes in reasons.items():
        # A line of a demand list that is taken for a note would go unbought.
        is_risky = layout.table == "demand" and any(_names_an_item(sheet, i) for i in indexes) and reason == NOTE
        sheet.say(
            Severity.WARNING if is_risky or reason in (NO_SUPPLIER, OTHER_FIGURES) else Severity.NOTICE,
            f"Skipped as {reason}: {sheet.lines(indexes)}.",
            indexes[0],
        )
    _tell_of_unused_prices(sheet)
    _tell_of_hidden_columns(sheet)
    for position, indexes in body.filled.items():
        message = (
            f"{sheet.column(position).label} is blank in {sheet.lines(indexes)}, and was taken from the row above."
        )
        # A lone blank among offers may be an omission, which would give the price to the wrong supplier.
        is_rare = layout.table == "offers" and 4 * len(indexes) < len(body.indexes) - 1
        sheet.say(Severity.WARNING if is_rare else Severity.NOTICE, message, indexes[0], position)


def _tell_of_hidden_columns(sheet: Sheet) -> None:
    layout = sheet.layout
    read = [
        at
        for at in sorted(sheet.grid.hidden_columns)
        if at < len(layout.roles) and layout.roles[at].column in layout.known
    ]
    if hidden := [at for at in read if any(cell != "" for cell in sheet.body.columns[at])]:
        names = wording.listed(f'"{layout.headings[at]}" in column {column_letters(at)}' for at in hidden)
        message = f'Hidden, and read like the other columns: {names}. Set to "Not read" what should not count.'
        sheet.say(Severity.WARNING, message, layout.heading_row, hidden[0])


def _tell_of_unused_prices(sheet: Sheet) -> None:
    layout = sheet.layout
    if layout.table != "demand" or layout.is_standard or layout.questions or sheet.correction.table:
        return
    for position in layout.positions(OWN):
        text = layout.headings[position]
        if is_known(text) and read_heading(text).meaning == "price" and any(map(figure, sheet.body.columns[position])):
            message = f'"{text}" was not read as offers, as no supplier is named. If this is a quote, say whose.'
            sheet.say(Severity.NOTICE, message, layout.heading_row, position)


def _names_an_item(sheet: Sheet, index: int) -> bool:
    return any(0 < len(sheet.grid.texts(index)[at].split()) < 4 for at in sheet.layout.positions("item"))
