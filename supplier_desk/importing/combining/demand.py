"""One demand from lists of needs and from the quantities beside offers, in which nothing counts twice."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from supplier_desk import wording
from supplier_desk.importing.combining.places import Findings, key_of, problem_at
from supplier_desk.importing.sheets import COUNTED_IN
from supplier_desk.matching.proposals import propose
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Problem, Severity, column_letters
from supplier_desk.tables.project import Row, Source
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.units import conversion

_SLOT = ("item", "period")


def demand_rows(
    listed: list[Row], beside_offers: list[Row], offers: Sequence[Row], is_given: bool, found: Findings
) -> list[Row]:
    """Lines of one list add up. A quantity that is only repeated, on other sheets or beside offers, counts once."""
    units: dict[tuple[str, ...], str] = {}
    rows = _across_sheets(_summed([_in_one_unit(row, units, found.problems) for row in listed], found.problems), found)
    beside_offers = [_in_one_unit(row, units, []) for row in beside_offers]
    if rows:
        _compare(rows, beside_offers, found.problems)
    return rows if rows or is_given else _beside_offers(_without_other_wordings(beside_offers, offers), found)


def _in_one_unit(row: Row, units: dict[tuple[str, ...], str], problems: list[Problem]) -> Row:
    """An item counts in the unit that it is first met with."""
    if COUNTED_IN not in row.cells:
        return row
    cells = dict(row.cells)
    unit = str(cells.pop(COUNTED_IN))
    first, quantity = units.setdefault(key_of(row, ["item"]), unit), cells.get("quantity")
    if first != unit and isinstance(quantity, float):
        if found := conversion(unit, first):
            cells["quantity"] = round(quantity * found.size, 9)
        else:
            message = (
                f'"{cells.get("item")}" is counted in {unit} here, and in {first} above. They do not convert: use one.'
            )
            problems.append(problem_at(Severity.ERROR, message, row, "quantity"))
    return row._replace(cells=cells)


def _sheet_of(source: Source | None) -> tuple[str, str, int]:
    assert source
    return source.file, source.sheet, source.heading_line


def _without_other_wordings(beside_offers: list[Row], offers: Sequence[Row]) -> list[Row]:
    """With no list of needs, the first quote gives them. Another supplier's words for the same things add none."""
    sheets: dict[tuple[str, str, int], list[Row]] = defaultdict(list)
    for row in beside_offers:
        sheets[_sheet_of(row.source)].append(row)
    if len(sheets) < 2:
        return beside_offers
    suppliers: dict[tuple[str, ...], set[str]] = defaultdict(set)
    wordings = {}
    for offer in offers:
        suppliers[key := key_of(offer, ["item"])].add(str(offer.cells.get("supplier")))
        wordings[key] = str(offer.cells.get("supplier_description") or offer.cells.get("item"))
    kept: list[Row] = []
    for rows in sheets.values():
        kept += _new_needs(rows, kept, suppliers, wordings)
    return kept


def _new_needs(
    rows: list[Row],
    earlier: list[Row],
    suppliers: Mapping[tuple[str, ...], set[str]],
    wordings: Mapping[tuple[str, ...], str],
) -> list[Row]:
    needed = {key_of(row, ["item"]): row for row in earlier}
    new = [key for key in dict.fromkeys(key_of(row, ["item"]) for row in rows) if key not in needed and key in wordings]
    quoting = set().union(*(suppliers[key] for key in new))
    open_items = [key for key in needed if key in wordings and not suppliers[key] & quoting]
    if not new or not open_items:
        return rows
    proposals = propose([("", wordings[key]) for key in new], [wordings[key] for key in open_items], set(), set())
    quantities = {key_of(row, ["item"]): row.cells["quantity"] for row in rows}
    repeated = {
        key
        for key, proposal in zip(new, proposals, strict=True)
        if proposal.is_likely
        or any(needed[open_items[at]].cells["quantity"] == quantities[key] for at in proposal.candidates)
    }
    return [row for row in rows if key_of(row, ["item"]) not in repeated]


def _beside_offers(beside_offers: list[Row], found: Findings) -> list[Row]:
    """Of an item's quantities, the first counts."""
    firsts: dict[tuple[str, ...], Row] = {}
    within, between = [], []
    for row in beside_offers:
        first = firsts.setdefault(key_of(row, _SLOT), row)
        if first.cells["quantity"] == row.cells["quantity"]:
            continue
        if _sheet_of(first.source) == _sheet_of(row.source):
            within.append((first, row))
        else:
            between.append((first, row))
    # Each supplier may have rounded the need to its own packs, but one sheet should agree with itself.
    found.unsettled += _disagreement(within)
    found.problems += _disagreement(between)
    return list(firsts.values())


def _disagreement(pairs: Sequence[tuple[Row, Row]]) -> list[Problem]:
    """One warning for all. Each pair is the row that counts, and one that differs."""
    if not pairs:
        return []
    need, other = pairs[0]
    assert need.source
    place = f"column {column_letters(need.line - 1)}" if need.source.is_turned else f"row {need.line}"
    items = wording.listed(dict.fromkeys(f'"{row.cells["item"]}"' for row, _ in pairs if row is not need))
    message = (
        f'The quantity of "{other.cells["item"]}" is {as_text(other.cells["quantity"])} here, and '
        f"{as_text(need.cells['quantity'])} in {place} of {need.source.sheet or need.source.file}, which counts. "
        f"{f'Quantities differ for {items} too. ' if items else ''}Check what you need in Demand."
    )
    return [problem_at(Severity.WARNING, message, other, "quantity")]


def _compare(listed: list[Row], beside_offers: list[Row], problems: list[Problem]) -> None:
    totals: dict[tuple[str, ...], float] = defaultdict(float)
    if beside_offers:
        for row in listed:
            for key in {key_of(row, _SLOT), (*key_of(row, ["item"]), "")}:
                totals[key] += quantity if isinstance(quantity := row.cells.get("quantity"), float) else 0.0
    differing = [
        row
        for row in beside_offers
        if key_of(row, _SLOT) in totals and row.cells["quantity"] != round(totals[key_of(row, _SLOT)], 9)
    ]
    if differing:
        items = wording.listed(dict.fromkeys(f'"{row.cells["item"]}"' for row in differing))
        message = f"The quantities beside the offers differ from the demand list for {items}. The list counts."
        problems.append(problem_at(Severity.WARNING, message, differing[0], "quantity"))


def _plus(first: Row, other: Row) -> Row | None:
    """Two lines as one, unless they cannot be added or contradict each other."""
    cells = {**other.cells, **first.cells}
    for name in TABLES["demand"].by_name.keys() - {"item", "period"}:
        one, two = first.cells.get(name), other.cells.get(name)
        if name in ("quantity", "budget") and isinstance(one, float) and isinstance(two, float) and min(one, two) >= 0:
            cells[name] = round(one + two, 9)
        elif name == "quantity" or (one != two and (name == "budget" or None not in (one, two))):
            return None
    return first._replace(cells=cells) if "item" in cells else None


def _summed(rows: list[Row], problems: list[Problem]) -> list[Row]:
    kept: dict[object, Row] = {}
    added: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for number, row in enumerate(rows):
        assert row.source
        sheet = (row.source.file + row.source.checksum, row.source.sheet)
        key = (sheet, key_of(row, _SLOT))
        if key in kept and (both := _plus(kept[key], row)):
            kept[key] = both
            added[sheet].append(row)
        else:
            kept[number if key in kept else key] = row
    for lines in added.values():
        problems.append(_about_items(Severity.NOTICE, "Several lines for one item were added up:", lines))
    return list(kept.values())


def _across_sheets(rows: list[Row], found: Findings) -> list[Row]:
    kept: dict[object, Row] = {}
    repeated, added = [], []
    for number, row in enumerate(rows):
        first = kept.setdefault(key := key_of(row, _SLOT), row)
        if first is row:
            continue
        assert first.source and row.source
        is_elsewhere = (first.source.file, first.source.sheet, first.source.checksum) != (
            row.source.file,
            row.source.sheet,
            row.source.checksum,
        )
        if is_elsewhere and first.cells.get("quantity") == row.cells.get("quantity"):
            kept[key] = first._replace(cells={**row.cells, **first.cells})
            repeated.append(row)
        elif is_elsewhere and (both := _plus(first, row)):
            kept[key] = both
            added.append(row)
        else:
            kept[number] = row
    if repeated:
        text = "The same quantity stands on several sheets, and counts once, for"
        found.problems.append(_about_items(Severity.WARNING if added else Severity.NOTICE, text, repeated))
    if added:
        text = "Different quantities stand on several sheets, and were added up. Check that this is meant, for"
        found.problems.append(_about_items(Severity.WARNING, text, added))
    return list(kept.values())


def _about_items(severity: Severity, text: str, rows: Sequence[Row]) -> Problem:
    items = wording.listed(dict.fromkeys(f'"{row.cells.get("item", "")}"' for row in rows))
    return problem_at(severity, f"{text} {items}.", rows[0], "quantity")
