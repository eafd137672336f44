"""A document's tables of items, each in parts where it runs over pages or sections."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from supplier_desk.importing.documents.columns import (
    Columns,
    columns_under,
    named_by_arithmetic,
    with_bidders,
    with_prices_named,
)
from supplier_desk.importing.documents.footers import Feet
from supplier_desk.importing.documents.headings import (
    MONEY,
    NAMES,
    Headings,
    likely_headings,
    meaning_of,
)
from supplier_desk.importing.documents.page import Line, Page, Word, amount_in, spot_of
from supplier_desk.importing.documents.rows import Body
from supplier_desk.importing.documents.text import Row
from supplier_desk.importing.documents.unheaded import (
    headings_by_arithmetic,
    headings_of_a_plain_list,
    headings_over_bidders,
)
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_a_total, says
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.recognition.groups import name_in, quantity_in
from supplier_desk.languages import words

_BAND_LINES = 7
_MOST_MEASURED = 60
_ENOUGH_ESSENTIALS = 3


class Part(NamedTuple):
    columns: Columns
    heading_row: Row
    bands: Sequence[Row]
    """What stands over several columns, such as the bidders' names."""
    rows: Sequence[Row]
    lines: Sequence[Line]
    """All that it took from the page, from the top down."""


@dataclass
class Table:
    parts: list[Part]

    @property
    def meanings(self) -> set[str]:
        return set(map(meaning_of, self.parts[0].columns.headings)) - {""}

    @property
    def is_a_bill(self) -> bool:
        """Whether its headings name items or bidders, and money. Fewer may be words that happen to stand together."""
        return bool(self.meanings & {*NAMES, "supplier"} and self.meanings & set(MONEY))

    @property
    def essentials(self) -> int:
        """How many it has of a name, a quantity, a price and an amount."""
        return len(self.meanings & {"price", "value", "quantity"}) + bool(self.meanings & set(NAMES))

    @property
    def row_count(self) -> int:
        return sum(len(part.rows) for part in self.parts)

    @property
    def completeness(self) -> tuple[bool, int]:
        return bool(self.meanings & set(MONEY)), self.essentials

    @property
    def merit(self) -> tuple[tuple[bool, int], int]:
        return self.completeness, self.row_count


def find_tables(pages: Sequence[Page], feet: Feet, watch: Watch) -> list[Table]:
    headings = {page: likely_headings(page) for page in _watched(pages, watch)}
    if any(block.known > 2 for blocks in headings.values() for block in blocks):
        headings = {page: [block for block in blocks if block.known > 1] for page, blocks in headings.items()}
    tables = _gathered(pages, headings, feet, watch)
    best = max(tables, key=lambda table: table.merit, default=None)
    if not best or best.completeness < (True, _ENOUGH_ESSENTIALS):
        guessed = {page: list(filter(None, [headings_by_arithmetic(page)])) for page in _watched(pages, watch)}
        others = _gathered(pages, guessed, feet, watch)
        if others and (not best or others[0].row_count >= best.row_count):
            tables, best = others, max(others, key=lambda table: table.merit)
    if not best:
        plain = {
            page: list(filter(None, [headings_over_bidders(page) or headings_of_a_plain_list(page)])) for page in pages
        }
        return _gathered(pages, plain, feet, watch)
    if tabulations := [table for table in tables if table.parts[0].bands and table.essentials >= _ENOUGH_ESSENTIALS]:
        return tabulations  # any other table only analyses the bids
    # Tax and payment tables have amounts too, but neither unit prices nor quantities.
    return [table for table in tables if table is best or _is_as_good(table, best)]


def _is_as_good(table: Table, best: Table) -> bool:
    rows = [row for part in table.parts for row in part.rows]
    if len(rows) == 1 and amount_in(rows[0].cells[0]) == best.row_count > 1 and "description" not in table.meanings:
        return False  # it counts the lines and sums them up
    taxes = sum("tax" in weigh(text).concepts for text in table.parts[0].columns.headings)
    if taxes > 1 and not table.meanings & {"quantity", *NAMES}:
        return False
    is_priced = "price" in table.meanings or {"quantity", "value"} <= table.meanings
    is_a_bill = {"price", "value"} <= table.meanings and len(table.parts[0].columns.headings) > 3
    return is_a_bill or (is_priced and table.essentials >= min(_ENOUGH_ESSENTIALS, best.essentials))


def _watched(pages: Sequence[Page], watch: Watch) -> Iterator[Page]:
    for page in pages:
        watch.check()
        yield page


def _gathered(pages: Sequence[Page], headings: dict[Page, list[Headings]], feet: Feet, watch: Watch) -> list[Table]:
    tables: list[Table] = []
    running: Table | None = None
    first_cells: dict[str, Sequence[Word]] = {}
    for page in _watched(pages, watch):
        blocks = _with_lines_below(page, headings[page])
        top = blocks[0].lines[0].middle if blocks else feet[page]
        if running and (
            part := _continued(page, [line for line in page.lines if line.middle < top], running.parts[-1])
        ):
            running.parts.append(part)
        for number, block in enumerate(blocks):
            end = blocks[number + 1].lines[0].middle if number + 1 < len(blocks) else feet[page]
            cells = first_cells.setdefault(" ".join(line.text for line in block.lines), block.cells)
            is_run_together = len(cells) > len(block.cells)
            if part := _part(page, block._replace(cells=cells) if is_run_together else block, end):
                same = next((table for table in tables if _is_the_same(table.parts[0], part)), None)
                table = same or Table([])
                table.parts.append(part)
                if not same:
                    tables.append(table)
                running = table if not running or table.completeness >= running.completeness else running
    return tables


def _with_lines_below(page: Page, blocks: Sequence[Headings]) -> list[Headings]:
    """Words in a description can look like weak headings, which must not cut the table above them short."""
    kept: list[Headings] = []
    for block in blocks:
        is_a_bill = {"price", "value"} <= set(block.meanings) and len(block.cells) > 3
        if (
            not kept
            or is_a_bill
            or block.merit >= min(3, kept[-1].merit - 0.5)
            or not _part(page, kept[-1], float("inf"))
        ):
            kept.append(block)
    return kept


def _is_the_same(first: Part, other: Part) -> bool:
    kinds = [
        [meaning_of(text) if at else "" for at, text in enumerate(part.columns.headings)] for part in (first, other)
    ]
    bidders = [set(filter(None, part.bands[-1].cells)) if part.bands else set() for part in (first, other)]
    known = {cell for row in first.bands for cell in row.cells if cell}
    companies = {cell for row in other.bands for cell in row.cells if has_legal_form(cell)}
    # A long name may be cut short on one page, and whole on the next.
    are_known = all(name in known or name.rpartition(" ")[0] in known for name in companies)
    are_others = min(map(len, bidders)) > 1 and bidders[0].isdisjoint(bidders[1])
    return kinds[0] == kinds[1] and are_known and not are_others


def _part(page: Page, block: Headings, end: float) -> Part | None:
    last = block.lines[-1]
    lines = [line for line in page.lines if last.middle < line.middle < end]
    wanted = [
        cell
        for cell, meaning in zip(block.cells, block.meanings, strict=True)
        if meaning in (MONEY if block.is_priced else ("quantity",))
    ]
    with_figures = [line for line in lines if _has_a_figure_under(line, wanted)]
    sample = next((with_figures[:at] for at, line in enumerate(with_figures) if at and _is_a_total(line)), with_figures)
    most = max((len(line.phrases) for line in sample[:3]), default=0)
    sample = [line for line in sample if len(line.phrases) >= 0.6 * most][:_MOST_MEASURED]
    columns = named_by_arithmetic(columns_under(block.cells, sample, page.uprights), sample)
    columns = with_bidders(with_prices_named(columns, sample), with_figures)
    found = Body(page, lines, columns, last).rows()
    if not found:
        return None
    title = [line for line in page.lines if line.middle < block.lines[0].middle][-1:]
    lacks_items = columns.of_kind("supplier") and not columns.of_kind(*NAMES)
    if lacks_items and title and (columns.of_kind("quantity") or quantity_in([title[0].text])):
        return _under_its_item(title[0], block, columns, found)
    bands, above = _bands(page, block, columns)
    taken = [*above, *block.lines, *(line for _, own in found for line in own)]
    return Part(columns, Row(columns.headings, spot_of(block.lines)), bands, [row for row, _ in found], taken)


def _under_its_item(title: Line, block: Headings, columns: Columns, found: list[tuple[Row, list[Line]]]) -> Part:
    """Bidders' lines under a title that names their item, and its quantity if no column does."""
    texts = [phrase.text for phrase in title.phrases]
    names = [row.cells[columns.of_kind("supplier")[0]] for row, _ in found]
    # Where a bidder comes again, the item has ended and the totals begin.
    found = found[: next((at for at, name in enumerate(names) if name and name in names[:at]), len(found))]
    if columns.of_kind("quantity"):
        added = {"Description": title.text}
    else:
        added = {"Description": name_in(texts), "Quantity": quantity_in(texts)}
    rows = [row._replace(cells=[*row.cells, *added.values()]) for row, _ in found]
    columns = columns._replace(headings=[*columns.headings, *added])
    taken = [title, *block.lines, *(line for _, own in found for line in own)]
    return Part(columns, Row(columns.headings, spot_of(block.lines)), (), rows, taken)


def _is_a_total(line: Line) -> bool:
    return any(is_a_total(phrase.text) and len(phrase.text.split()) < 4 for phrase in line.phrases)


def _has_a_figure_under(line: Line, headings: Sequence[Word]) -> bool:
    figures = [one for one in line.phrases if amount_in(one.text) is not None]
    return any(one.overlap(heading) > -4 * heading.height for one in figures for heading in headings)


def _continued(page: Page, lines: Sequence[Line], before: Part) -> Part | None:
    """A page that goes on without repeating the headings."""
    found = Body(page, lines, before.columns, None).rows()
    taken = [line for _, own in found for line in own]
    return before._replace(bands=(), rows=[row for row, _ in found], lines=taken) if found else None


def _bands(page: Page, block: Headings, columns: Columns) -> tuple[list[Row], list[Line]]:
    """Where the prices come again for each bidder, the lines above name them. Returns those lines too."""
    money = columns.of_kind(*MONEY)
    counts = Counter(words(columns.headings[at]) for at in money)
    starts = [at for at in money if words(columns.headings[at]) == next((t for t, n in counts.items() if n > 1), None)]
    if not starts or len(columns.of_kind("description")) > 1 or _is_under_taxes(page, block):
        return [], []
    starts = _with_leading_columns(columns, starts)
    left = columns.edges[starts[0] - 1] if starts[0] else 0.0
    above = [line for line in page.lines if line.middle < block.lines[0].middle][-_BAND_LINES:]
    above = [line for line in above if block.lines[0].middle - line.middle < 2.2 * _BAND_LINES * line.height]
    for at in reversed(range(1, len(above))):
        is_named = any(has_legal_form(phrase.text) for line in above[at:] for phrase in line.phrases)
        is_apart = is_named and above[at].middle - above[at - 1].middle > 1.8 * above[at].height
        if is_apart or re.search(r"(?i)\bpage \d", above[at - 1].text):
            above = above[at:]  # the rest is the page's title
            break
    rows: list[Row] = []
    taken = []
    for phrases, line in (*((line.phrases, line) for line in above), (block.spanning, block.lines[0])):
        cells = [""] * len(columns.headings)
        for phrase in phrases:
            if phrase.centre > left:
                start = starts[max(0, bisect(starts, bisect(columns.edges, phrase.centre)) - 1)]
                cells[start] = f"{cells[start]} {phrase.text}".strip()
        if any(cells):
            rows = _with_names_whole(rows, Row(cells, spot_of([line]), True))
            if line is not block.lines[0]:
                taken.append(line)
    return rows, taken


def _with_leading_columns(columns: Columns, starts: list[int]) -> list[int]:
    """A bidder's make or quantity may stand before its price."""
    while starts[0] > 1 and len(before := {words(columns.headings[at - 1]) for at in starts}) == 1 and "" not in before:
        starts = [at - 1 for at in starts]
    return starts


def _is_under_taxes(page: Page, block: Headings) -> bool:
    """Two taxes side by side each have a rate and an amount."""
    above = [line.phrases for line in page.lines if line.middle < block.lines[0].middle][-1:]
    return any(
        len(phrases) > 1 and all(weigh(one.text).concepts == {"tax"} for one in phrases)
        for phrases in (block.spanning, *above)
    )


def _with_names_whole(rows: list[Row], new: Row) -> list[Row]:
    """A name that is wrapped gets its legal form only from the next line."""
    if not rows:
        return [new]
    upper, lower = list(rows[-1].cells), list(new.cells)
    are_names_below = sum(map(bool, lower)) > sum(map(bool, upper)) and any(map(has_legal_form, lower))
    is_a_row_of_names = any(map(has_legal_form, upper))
    for at, (start, rest) in enumerate(zip(rows[-1].cells, new.cells, strict=True)):
        start = re.sub(r"^\(\d+\) (?=\D+$)", "", start)
        is_the_end = is_a_row_of_names or len(rest.split()) < 3 or start != upper[at]
        is_a_trade = " " not in rest and says(rest, "company")
        is_open = is_a_trade or start.endswith((",", "&")) or (is_the_end and has_legal_form(f"{start} {rest}"))
        if start and rest and is_open and not has_legal_form(start) and not any(map(str.isdigit, start)):
            upper[at], lower[at] = ("", f"{start} {rest}") if are_names_below else (f"{start} {rest}", "")
    return [*rows[:-1], rows[-1]._replace(cells=upper), *([new._replace(cells=lower)] if any(lower) else [])]
