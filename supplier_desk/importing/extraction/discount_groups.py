"""A price list's discounts by group of goods, from a small table below it or on another sheet."""

from collections.abc import Sequence

from supplier_desk.importing.grid import Grid, is_a_percentage
from supplier_desk.importing.layout import NOT_READ, OWN, SECTION
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.recognition.cell_figures import rate_in
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Severity

_DISCOUNT_GROUP = "a discount group"
_MOST_ROWS = 500


def find_discount_groups(book: Sequence[Sheet]) -> None:
    quotes = [sheet for sheet in book if sheet.layout.is_one_quote and sheet.body.columns]
    unread = [sheet for sheet in book if sheet.layout.table == NOT_READ and not sheet.correction.table]
    for sheet in filter(_has_list_prices, quotes):
        notes = sorted(sheet.body.skipped)[-_MOST_ROWS:]
        rates = _rates_in(sheet.grid, sorted({*notes, *(index - 1 for index in notes)}))
        if _apply(sheet, rates):
            sheet.body.skipped |= dict.fromkeys(rates, _DISCOUNT_GROUP)
            continue
        # Beside several suppliers' lists, nothing says whose discounts they are.
        if len({quote.layout.supplier for quote in quotes}) == 1:
            for other in unread:
                if _apply(sheet, _rates_in(other.grid, range(min(other.grid.height, _MOST_ROWS)))):
                    other.problems = []
                    other.say(Severity.NOTICE, "This was read as the discount for each group of goods.")
                    break


def _has_list_prices(sheet: Sheet) -> bool:
    layout = sheet.layout
    is_net = any(layout.heading(at).concepts & {"net", "agreed"} for at in layout.positions("price"))
    return not (is_net or layout.positions("discount"))


def _rates_in(grid: Grid, indexes: Sequence[int]) -> dict[int, tuple[str, float]]:
    """By row, below a heading for discounts: the group that starts it and the percentage that ends it."""
    headed = (at for at in indexes if any("discount" in read_heading(text).concepts for text in grid.texts(at)))
    start = next(headed, grid.height)
    rows = {index: cells for index in indexes if index > start and len(cells := grid.filled(index)) > 1}
    return {index: (as_text(row[0]), rate_in(row[-1])) for index, row in rows.items() if is_a_percentage(row[-1])}


def _apply(sheet: Sheet, rates: dict[int, tuple[str, float]]) -> bool:
    """Says whether a column names these groups on most lines."""
    by_group = dict(rates.values())
    if 0 < len(by_group) == len(rates):
        for position in sheet.layout.positions(OWN, SECTION, "items.category"):
            groups = [as_text(cell) for cell in sheet.body.columns[position]]
            if 2 * sum(group in by_group for group in groups) > len(groups):
                sheet.line_discounts = [by_group.get(group, "") for group in groups]
                _tell(sheet, position)
                return True
    return False


def _tell(sheet: Sheet, position: int) -> None:
    heading = sheet.layout.headings[position]
    message = f'Each line has the discount that is given for its "{heading}".'
    sheet.say(Severity.NOTICE, message, sheet.layout.heading_row, position)
    if without := [index for index, rate in zip(sheet.body.indexes, sheet.line_discounts, strict=True) if rate == ""]:
        message = f'No discount is given for the "{heading}" of {sheet.lines(without)}, so the list price counts.'
        sheet.say(Severity.WARNING, message, without[0], position)
