"""A column's dates, of which a spreadsheet may have converted some wrongly."""

import re
from collections.abc import Callable
from datetime import date, timedelta

from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.periods import SERIAL_DAYS, read_dates
from supplier_desk.tables.problems import Severity

_NO_DATE = re.compile(r"[0./-]+")
_ENOUGH_DATES = 10


def wrongly_converted(cells: list[Raw], distinct: set[Raw], say: Callable[[Severity, str, Raw], None]) -> set[Raw]:
    """Excel converts those dates of a foreign export that fit its own order, wrongly, and leaves the rest as text."""
    converted = {cell: found for cell in distinct if (found := re.match(r"\d\d(\d\d)-\d\d-(\d\d)", str(cell)))}
    slashed = {cell: found for cell in distinct if (found := re.match(r"(\d\d?)/(\d\d?)/\d", str(cell)))}
    if not (converted and slashed):
        return set()
    # The proof: each converted date has a number that could be the month, and no other date would have fitted.
    is_proven = (
        min(len(converted), len(slashed)) >= _ENOUGH_DATES
        and any(all(int(found[part]) <= 12 for found in converted.values()) for part in (1, 2))
        and all(max(map(int, found.groups())) > 12 for found in slashed.values())
    )
    first, left = (next(cell for cell in cells if cell in kind) for kind in (converted, slashed))
    outcome = (
        "A spreadsheet has converted the former with day, month and year mixed up, so they were read as unknown."
        if is_proven
        else "A spreadsheet may have converted the former with day, month and year mixed up. Check them."
    )
    say(Severity.WARNING, f'This column has dates like "{first}" beside others like "{left}". {outcome}', first)
    return set(converted) if is_proven else set()


def dates_of(distinct: set[Raw], order: str) -> dict[Raw, Raw]:
    texts = {cell: as_text(cell) for cell in distinct}
    dates = read_dates(set(texts.values()), order)
    for text in texts.values():
        whole = text.partition(".")[0]
        if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(whole) in SERIAL_DAYS:  # a date that lost its format
            dates[text] = (date(1899, 12, 30) + timedelta(int(whole))).isoformat()
    return {cell: "" if _NO_DATE.fullmatch(text) else dates.get(text, text) for cell, text in texts.items()}
