"""Where one import holds several rounds of a supplier's quote, their order."""

import re
from collections import defaultdict
from collections.abc import Sequence

from supplier_desk.importing.combining.places import key_of
from supplier_desk.importing.extraction.quote_terms import stated
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import any_of, unaccented
from supplier_desk.tables.project import Project

Line = tuple[str, str]


def in_rounds(sheets: Sequence[Sheet], saved: Project) -> list[list[Sheet]]:
    """All that is no revision comes first. Two quotes that nothing puts in order stay together, and clash."""
    quotes = [sheet for sheet in sheets if sheet.layout.table == "offers" and sheet.blocks]
    if len(quotes) < 2 and not saved["offers"].rows:
        return [list(sheets)]
    latest: dict[Line, tuple[int, object]] = {}
    for row in saved["offers"].rows:
        supplier, item = key_of(row, ("supplier", "item"))
        latest[supplier, item] = 0, None
    numbers: dict[int, int] = defaultdict(int)
    for age, sheet in sorted(((_age(sheet), sheet) for sheet in quotes), key=lambda entry: entry[0]):
        lines = _lines(sheet)
        earlier = {latest[line] for line in lines & latest.keys()}
        number = numbers[id(sheet)] = max((own + (other != age) for own, other in earlier), default=0)
        latest |= dict.fromkeys(lines, (number, age))
    return [
        [sheet for sheet in sheets if numbers[id(sheet)] == number]
        for number in range(max(numbers.values(), default=0) + 1)
    ]


def _lines(sheet: Sheet) -> set[Line]:
    blocks = [block for block in sheet.blocks if block.table == "offers" and "period" not in block.columns]
    pairs = {pair for block in blocks for pair in zip(block.columns["supplier"], block.columns["item"], strict=True)}
    return {(str(supplier).casefold(), str(item).casefold()) for supplier, item in pairs}


def _age(sheet: Sheet) -> tuple[int, str, str]:
    """Its revision number, its date and its last day, as far as it tells them."""
    grid = sheet.grid
    titles = (text for index in range(sheet.layout.heading_row) for text in grid.texts(index))
    names = unaccented(" ".join([grid.file, grid.sheet, *titles]))
    marks = re.findall(rf"(?<![a-z]){any_of('terms', 'revision')}[ ._-]?(\d\d?|[a-f])?(?![a-z\d])", names)
    number = max((int(mark, 36) if mark else 1 for mark in marks), default=0)
    last_days = {str(day) for block in sheet.blocks for day in set(block.columns.get("valid_until", ()))}
    return number, str(stated(sheet, "date")), max(last_days, default="")
