"""Offers that one sheet gives several times. They never keep its other offers from being used."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import chain

from supplier_desk import wording
from supplier_desk.importing.combining.places import Findings, key_of, problem_at
from supplier_desk.importing.grid import are_distinct
from supplier_desk.importing.layout import OWN
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.sheets import Sheet, own_name
from supplier_desk.languages import finder, words
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.periods import read_dates
from supplier_desk.tables.problems import Problem, Severity
from supplier_desk.tables.project import Row
from supplier_desk.tables.schema import OFFERS

_LONGEST_ROUND = 20
_TERMS = OFFERS.by_name.keys() - {*OFFERS.key, "supplier_description"}


def each_offer_once(rows: list[Row], sheet: Sheet, found: Findings) -> list[Row]:
    blocks = [block.columns for block in sheet.blocks if block.table == "offers"]
    if are_distinct(*(chain(*(own.get(name, ()) for own in blocks)) for name in ("item", "supplier"))):
        return rows
    rows = _without_copies(rows, found.problems)
    has_a_row_for_each_step = any(
        sheet.layout.roles[at].repeat is None for at in sheet.layout.positions("from_quantity")
    )
    return rows if has_a_row_for_each_step else _with_one_active(rows, _recency(rows, sheet), found)


def once_across_sheets(rows: list[Row], found: Findings) -> list[Row]:
    """A summary repeats the prices of the sheets behind it. Each counts once, with all that is said of it."""
    kept: dict[object, Row] = {}
    again = []
    for number, row in enumerate(rows):
        assert row.source
        key = (row.source.file, *key_of(row, OFFERS.key), row.cells.get("price"))
        first = kept.setdefault(key, row)
        agrees = all(first.cells.get(name, value) == value for name, value in row.cells.items() if name in _TERMS)
        if first is not row and first.source and first.source.sheet != row.source.sheet and agrees:
            kept[key] = first._replace(cells={**row.cells, **first.cells})
            again.append(row)
        elif first is not row:
            kept[number] = row
    if again:
        message = f"Offers that another sheet has too count once: {wording.counted(len(again), 'row')}."
        found.problems.append(problem_at(Severity.NOTICE, message, again[0], "item"))
    return _with_one_active(list(kept.values()), {}, found)


def _without_copies(rows: list[Row], problems: list[Problem]) -> list[Row]:
    """A price list may show an item under several headings."""
    known = (*OFFERS.by_name, "from_quantity")
    firsts: dict[tuple[object, ...], Row] = {}
    again = [row for row in rows if firsts.setdefault(tuple(map(row.cells.get, known)), row) is not row]
    if again:
        message = f"Rows that only repeat an offer count once: {wording.counted(len(again), 'row')}."
        problems.append(problem_at(Severity.NOTICE, message, again[0], "item"))
    return list(firsts.values())


def _recency(rows: list[Row], sheet: Sheet) -> dict[int, tuple[str, str]]:
    """For each line, its round and its date, as texts that sort. Empty if no column gives either."""
    layout = sheet.layout
    own = {own_name(layout, at): layout.heading(at) for at in layout.positions(OWN)}
    dated_in = next((name for name, heading in own.items() if "date" in heading.concepts), "")
    round_in = next((name for name in own if name != dated_in and _names_a_round(name)), "")
    days = read_dates({str(row.cells.get(dated_in, "")) for row in rows}) if dated_in else {}
    if not (days or round_in):
        return {}
    return {
        row.line: (
            as_text(row.cells.get(round_in, "")).rjust(_LONGEST_ROUND),
            days.get(str(row.cells.get(dated_in)), ""),
        )
        for row in rows
    }


def _names_a_round(heading: str) -> bool:
    """ "Rev" alone is more likely a drawing's."""
    is_of_the_quote = "offer" in read_heading(heading).concepts and finder("terms", "revision").search(words(heading))
    return bool(is_of_the_quote) or says(heading, "round")


def _with_one_active(rows: list[Row], recency: Mapping[int, tuple[str, str]], found: Findings) -> list[Row]:
    """The latest, or else the dearest, so that nobody wins at a price that may no longer hold. The others are kept."""
    prices: dict[tuple[str, ...], dict[object, tuple[bool, tuple[str, str], float]]] = defaultdict(dict)
    offers = [(row.source.file if row.source else "", *key_of(row, OFFERS.key)) for row in rows]
    places = [(row.source and row.source.sheet, row.line) for row in rows]
    for row, offer, place in zip(rows, offers, places, strict=True):
        if "item" in row.cells and "supplier" in row.cells:
            day, price = recency.get(row.line, ("", "")), amount_of(row.cells.get("price", ""))
            prices[offer].setdefault(place, (row.cells.get("active") is not False, day, price))
    counting = {offer: max(lines, key=lines.__getitem__) for offer, lines in prices.items() if len(lines) > 1}
    others = [at for at, offer in enumerate(offers) if counting.get(offer, places[at]) != places[at]]
    is_across_sheets = len({sheet for sheet, _ in places}) > 1
    if doubtful := [rows[at] for at in others if rows[at].cells.get("active") is not False]:
        items = wording.listed(dict.fromkeys(f'"{row.cells["item"]}"' for row in doubtful), 3)
        message = (
            f"One supplier has several prices for {items}. The {'latest' if recency else 'highest'} counts, "
            "and the others are switched off. "
            'Where one of those holds, set "Active" in Offers.'
        )
        problem = problem_at(Severity.WARNING, message, doubtful[0], "price")
        if recency:
            found.problems.append(problem)
        else:
            found.unsettled.append(problem)
    rows = list(rows)
    for at in others:
        sheet, line = places[at]
        parts = (rows[at].cells.get("material"), sheet if is_across_sheets else "", f"row {line}")
        material = " ".join(str(part) for part in parts if part)
        rows[at] = rows[at]._replace(cells={**rows[at].cells, "material": material, "active": False})
    return rows
