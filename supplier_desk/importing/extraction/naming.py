"""What each line is called. A code alone may not do: it can be blank, shared, mangled, or only count the lines."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

from supplier_desk import wording
from supplier_desk.importing.extraction.rows import NOTE, TOTAL
from supplier_desk.importing.grid import are_distinct
from supplier_desk.importing.known import Known, Need
from supplier_desk.importing.layout import LINE_NUMBER, LINE_TOTAL, OWN, SECTION
from supplier_desk.importing.meanings.vocabulary import is_unnamed, says, says_no_bid
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import is_counter
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import words
from supplier_desk.tables.cells import FAULTS, as_text
from supplier_desk.tables.problems import Severity

DESCRIPTIONS = ("items.description", "supplier_description")
_MANGLED = re.compile(r"^(?:\d(?:[.,]\d+)?E\+\d\d|\d{6,7}0{6,})$", re.M)
_LONGEST_PART, _LONGEST_SIZE, _MOST_COMPARED = 60, 30, 400


def name_lines(sheet: Sheet) -> None:
    """So that within the sheet, one name is one item."""
    layout = sheet.layout
    if layout.table not in ("offers", "demand") or not (layout.positions("item") and sheet.body.indexes):
        return
    names = codes = sheet.texts("item")
    blanks = {name for name in set(names) if len(name) < 5 and name not in ("NA", "0") and says_no_bid(name)}
    blanks |= FAULTS.intersection(names)
    if blanks and not layout.is_standard:
        others = zip(names, sheet.texts(*DESCRIPTIONS), sheet.texts("supplier_item"), strict=True)
        names = [number or text or name if name in blanks else name for name, text, number in others]
    if "" in names and layout.table == "offers" and not layout.is_standard:
        names = _named_by_other_cells(sheet, names)
    names = _told_apart_if_mangled(sheet, names)
    if not layout.is_our_table:
        names = _spaced_alike(names)
    if not layout.is_standard or layout.bidders:
        sheet.categories = _sections(sheet)
        names = _told_apart(sheet, _under_their_titles(sheet, names))
    if names is not codes:
        _rename(sheet, names)


def _named_by_other_cells(sheet: Sheet, names: list[str]) -> list[str]:
    """A priced line with neither code nor description goes by whatever else it says."""
    layout, names = sheet.layout, list(names)
    others = [sheet.body.columns[at] for at in layout.positions(OWN)]
    renamed = []
    for row in (row for row, name in enumerate(names) if not name):
        texts = [cell for column in others if isinstance(cell := column[row], str) and figure(cell) is None]
        if name := _joined(*[text for text in texts if text][:2]):
            names[row] = name
            renamed.append(sheet.body.indexes[row])
    if renamed:
        message = f"No item is named in {sheet.lines(renamed)}, so the other words there serve as its name."
        sheet.say(Severity.WARNING, message, renamed[0], layout.positions("item")[0])
    return names


def _spaced_alike(names: list[str]) -> list[str]:
    """A doubled space or a line break makes no other item."""
    odd = {name: " ".join(name.split()) for name in set(names) if "  " in name or not name.isprintable()}
    present = {name.casefold() for name in set(names)} if odd else set()
    mended = {name: plain for name, plain in odd.items() if plain != name and plain.casefold() in present}
    return [mended.get(name, name) for name in names] if mended else names


def _under_their_titles(sheet: Sheet, names: list[str]) -> list[str]:
    """In a bill, "20 mm" may stand below "Pipe" and again below "Cable"."""
    layout = sheet.layout
    if not (layout.is_one_quote or layout.bidders) or not layout.positions("demand.quantity") or is_counter(names):
        return names
    if not (shared := _shared(names, [])) or any(sheet.texts(*DESCRIPTIONS)) or sheet.categories:
        return names
    item, title, titles = layout.positions("item")[0], "", {}
    figures = layout.positions("price", "demand.quantity")
    for index in range(layout.heading_row + 1, sheet.grid.height):
        if sheet.body.skipped.get(index) != TOTAL and all(sheet.grid.get(index, at) == "" for at in figures):
            title = as_text(sheet.grid.get(index, item)) or title
        titles[index] = title
    rows = zip(sheet.body.indexes, names, strict=True)
    longer = [_joined(titles[index], name) if name.casefold() in shared else name for index, name in rows]
    return longer if len(_shared(longer, [])) < len(shared) else names


def _rename(sheet: Sheet, names: Sequence[str]) -> None:
    sheet.body.columns[sheet.layout.positions("item")[0]] = list(names)


def _joined(*parts: str) -> str:
    return " ".join(" ".join(part.split())[:_LONGEST_PART].strip() for part in dict.fromkeys(parts) if part)


def _told_apart_if_mangled(sheet: Sheet, names: list[str]) -> list[str]:
    mangled = set(_MANGLED.findall("\n".join(set(names))))
    if not mangled:
        return names
    rows = [row for row, name in enumerate(names) if name in mangled]
    message = (
        f'A spreadsheet seems to have cut long part numbers down to the likes of "{names[rows[0]]}", in '
        f"{sheet.lines(sheet.body.indexes[row] for row in rows)}. Their last digits are lost, so each line was kept "
        "as an item by itself. Export the file again with that column as text."
    )
    sheet.say(Severity.WARNING, message, sheet.body.indexes[rows[0]], sheet.layout.positions("item")[0])
    names, descriptions = list(names), sheet.texts(*DESCRIPTIONS)
    for row in rows:
        line = sheet.body.indexes[row] + sheet.grid.first_line
        names[row] = _joined(names[row], descriptions[row] or f"({sheet.grid.title}, row {line})")
    return names


def _sections(sheet: Sheet) -> list[str] | None:
    """From a column, or from the titles between the rows."""
    grid, body, positions = sheet.grid, sheet.body, sheet.layout.positions(SECTION)
    titles = {i: title for i, why in body.skipped.items() if why in (NOTE, TOTAL) and (title := _title(sheet, i))}
    if not titles and not positions:
        return None
    above = (grid.texts(index) for index in range(max(0, sheet.layout.heading_row - 2), sheet.layout.heading_row))
    current = next((texts[0] for texts in above if says(texts[0], "section")), "")
    sections = {}
    for index in range(sheet.layout.heading_row + 1, grid.height):
        written = str(grid.columns[positions[0]][index]) if positions and body.skipped.get(index) != TOTAL else ""
        current = sections[index] = written.removesuffix(".0") or titles.get(index) or current
    found = [_joined(sections[index]) for index in body.indexes]
    return found if len(set(found)) > 1 else None


def _title(sheet: Sheet, index: int) -> str:
    texts = [text for text in sheet.grid.texts(index) if text and figure(text) is None]
    if not 0 < len(texts) < 3 or says(texts[0], "total"):
        return ""
    following = index + 1 + (sheet.body.skipped.get(index + 1) is not None)
    numbers = [sheet.grid.get(following, at) for at in sheet.layout.positions(LINE_NUMBER, "item")[:1]]
    return " ".join(texts) if says(texts[0], "section") or any(figure(number) == 1 for number in numbers) else ""


def _told_apart(sheet: Sheet, names: list[str]) -> list[str]:
    """Where one supplier prices a name twice, its lines are different items if anything shows that they are."""
    layout = sheet.layout
    others = [
        sheet.texts(name) for name in ("supplier", "material", "period", "from_quantity") if layout.positions(name)
    ]
    if sheet.body.suppliers:
        others.append(sheet.body.suppliers)
    if layout.positions("supplier") and layout.positions(SECTION) and sheet.categories:
        names = _with_sections_where_needs_differ(names, sheet.categories, sheet.texts("demand.quantity"))
    if not _shared(names, others):
        return names
    sections, descriptions = sheet.categories or [""] * len(names), sheet.texts(*DESCRIPTIONS)
    counts_lines = is_counter(names)
    if layout.table == "demand" and not counts_lines:
        _warn_of_other_descriptions(sheet, names, descriptions)
        return names
    codes = names
    for parts in (
        ((sections, codes), (sections, codes, descriptions))
        if counts_lines
        else ((codes, descriptions), (sections, codes, descriptions))
    ):
        shared = _shared(names, others)
        longer = [_joined(*own) for own in zip(*parts, strict=True)]
        variants = Counter(
            name for name, _ in {(a.casefold(), b.casefold()) for a, b in zip(names, longer, strict=True)}
        )
        is_everywhere = counts_lines and parts[0] is sections and len(parts) == 2
        names = [
            long if is_everywhere or (name.casefold() in shared and variants[name.casefold()] > 1) else name
            for name, long in zip(names, longer, strict=True)
        ]
    keys = list(zip(names, *others, strict=True))
    has_other_needs = len(set(zip(keys, sheet.texts("demand.quantity"), strict=True))) > len(set(keys))
    is_summed = layout.bidders or layout.positions(LINE_TOTAL, LINE_NUMBER) or has_other_needs
    is_a_bill = layout.positions("demand.quantity") and is_summed and not layout.positions("from_quantity")
    if not others and (layout.bidders or layout.is_one_quote):
        names = _with_own_column(sheet, names)
    return _numbered(sheet, names, others) if is_a_bill and _shared(names, others) else names


def _with_sections_where_needs_differ(names: list[str], sections: list[str], quantities: list[str]) -> list[str]:
    counts = Counter(name for name, _ in set(zip(names, quantities, strict=True)))
    is_shared = any(count > 1 for count in counts.values())
    return list(map(_joined, sections, names)) if is_shared else names


def _with_own_column(sheet: Sheet, names: list[str]) -> list[str]:
    """A size, a grade or a code, in a column that has no role, may be what tells the lines apart."""
    shared = _shared(names, [])
    if not shared:
        return names
    for position in sheet.layout.positions(OWN):
        cells = sheet.body.columns[position]
        concepts = sheet.layout.heading(position).concepts
        is_size = all(isinstance(cell, str) and len(cell) < _LONGEST_SIZE and figure(cell) is None for cell in cells)
        is_code = position == 0 and len(set(cells)) == len(cells) and all(len(as_text(cell)) > 3 for cell in cells)
        if (is_size or is_code) and "date" not in concepts:
            pairs = zip(names, map(as_text, cells), strict=True)
            longer = [_joined(name, text) if name.casefold() in shared else name for name, text in pairs]
            if not _shared(longer, []):
                return longer
    return names


def _shared(names: list[str], others: list[list[str]]) -> set[str]:
    """In lower case."""
    if are_distinct(map(str.casefold, names), *others):
        return set()
    counts = Counter(zip(map(str.casefold, names), *others, strict=True))
    return {key[0] for key, count in counts.items() if count > 1} - {""}


def _numbered(sheet: Sheet, names: list[str], others: list[list[str]]) -> list[str]:
    """Each bidder's lines for one name are put in the order of their quantities, so that like meets like."""
    lines, quantities = defaultdict(list), [figure(text) or 0.0 for text in sheet.texts("demand.quantity")]
    for row, key in enumerate(zip(map(str.casefold, names), *others, strict=True)):
        lines[key].append(row)
    numbered, again = list(names), []
    for (name, *_), rows in lines.items():
        for number, row in enumerate(sorted(rows, key=lambda row: -quantities[row])[1:] if name else (), 2):
            numbered[row] = f"{names[row]} ({number})"
            again.append(row)
    message = (
        f"The same item stands on several lines, and each was kept as a need of its own: "
        f"{wording.listed(dict.fromkeys(names[row] for row in again), 3)}. Untick any line that only repeats another."
    )
    sheet.say(Severity.WARNING, message, sheet.body.indexes[min(again)], sheet.layout.positions("item")[0])
    return numbered


def _warn_of_other_descriptions(sheet: Sheet, names: list[str], descriptions: list[str]) -> None:
    first: dict[str, str] = {}
    for row, (name, description) in enumerate(zip(names, descriptions, strict=True)):
        if description and words(other := first.setdefault(name, description)) != words(description):
            message = (
                f'"{name}" is "{description}" here and "{other}" above, and its lines were added up. '
                "If they are different things, give each its own code."
            )
            sheet.say(Severity.WARNING, message, sheet.body.indexes[row], sheet.layout.positions("item")[0])
            return


def needs_in(sheet: Sheet) -> dict[str, Need]:
    columns = (
        sheet.texts(*DESCRIPTIONS, "description"),
        sheet.texts("quantity", "demand.quantity"),
        sheet.texts("items.unit", "unit"),
    )
    rows = reversed(list(zip(sheet.texts("item"), *columns, strict=True)))
    return {name.casefold(): Need(text, figure(quantity), unit) for name, text, quantity, unit in rows if name}


def suppliers_in(sheet: Sheet) -> set[str]:
    names = {sheet.layout.supplier, *sheet.layout.bidders, *sheet.texts("supplier"), *(sheet.body.suppliers or ())}
    return {name.casefold() for name in names if name}


def part_schedules(book: Sequence[Sheet]) -> None:
    """Where the same bidders price the same names on several sheets, each sheet is a schedule with items of its own."""
    bills = [s for s in book if s.layout.table == "offers" and s.layout.positions("demand.quantity") and s.body.indexes]
    needs = {id(sheet): needs_in(sheet) for sheet in bills} if len(bills) > 1 else {}
    schedules: dict[int, Sheet] = {}
    for one, other in combinations(bills, 2):
        first, second = needs[id(one)], needs[id(other)]
        alike = sum(first[name] == second[name] for name in first.keys() & second.keys())
        is_an_excerpt = alike == min(len(first), len(second)) and one.layout.is_one_quote != other.layout.is_one_quote
        is_another_round = is_an_excerpt or alike >= 0.8 * max(len(first), len(second))
        is_tabulated = bool(one.layout.bidders and other.layout.bidders) and not is_another_round
        if (
            suppliers_in(one) & suppliers_in(other)
            and not is_another_round
            and (is_tabulated or first.keys() & second.keys())
        ):
            schedules |= {id(one): one, id(other): other}
    is_shared = any(needs[one].keys() & needs[other].keys() for one, other in combinations(schedules, 2))
    for sheet in schedules.values():
        if not sheet.layout.is_one_quote or not is_counter(sheet.texts("item")):
            _as_a_schedule(sheet, with_names=is_shared)


def _as_a_schedule(sheet: Sheet, with_names: bool = True) -> None:
    grid, title = sheet.grid, sheet.grid.title
    above = [text for index in range(sheet.layout.heading_row) for text in grid.texts(index) if says(text, "section")]
    if grid.first_line > 1 or (above and not says(title, "section")):
        title = above[-1] if above else f"{title}, from row {grid.first_line}"
    elif is_unnamed(title) and not grid.siblings:
        title = Path(grid.file).stem
    sheet.categories = [_joined(title, own) for own in sheet.categories or [""] * len(sheet.body.indexes)]
    if with_names:
        _rename(sheet, [name and f"{_joined(title)} {name}" for name in sheet.texts("item")])


def check_line_numbers(sheet: Sheet, known: Known) -> None:
    """Line 3 of one file is line 3 of another only if their wording and quantities do not speak against it."""
    names, descriptions = sheet.texts("item"), sheet.texts(*DESCRIPTIONS)
    if not (known.items and any(descriptions) and is_counter(names)) or sheet.layout.is_standard:
        return
    quantities = map(figure, sheet.texts("quantity", "demand.quantity"))
    wordings = {name: _words_of(need.description) for name, need in known.items.items()}
    agrees = [
        _is_the_same_line(name.casefold(), Need(text, quantity), known, wordings)
        for name, text, quantity in zip(names, descriptions, quantities, strict=True)
    ]
    is_unrelated = 2 * sum(agrees) < sum(name.casefold() in known.items for name in names) or not any(agrees)
    if sheet.layout.is_one_quote or (sheet.layout.table == "offers" and known.has_list and is_unrelated):
        kept = [
            name if is_same and not is_unrelated else text or name
            for name, text, is_same in zip(names, descriptions, agrees, strict=True)
        ]
        _rename(sheet, kept)
        _rename(sheet, _told_apart(sheet, kept))
    elif is_unrelated and known.names_among(names):
        _as_a_schedule(sheet)


def _words_of(text: str) -> frozenset[str]:
    return frozenset(words(text).split())


def _is_the_same_line(name: str, line: Need, known: Known, wordings: dict[str, frozenset[str]]) -> bool:
    if name not in known.items or not wordings[name]:
        return name in known.items
    own = _words_of(line.description)

    def likeness(other: frozenset[str]) -> float:
        return len(own & other) / len(own | other) if other else 0.0

    score = likeness(wordings[name])
    if score < 1 and len(wordings) <= _MOST_COMPARED and any(likeness(other) > score for other in wordings.values()):
        return False
    quantities = line.quantity, known.items[name].quantity
    return score >= 0.5 or None in quantities or quantities[0] == quantities[1]
