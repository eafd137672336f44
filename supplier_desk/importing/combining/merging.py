"""The ways in which imported rows can meet the present data."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from supplier_desk.importing.combining.order_terms import in_the_rows_money
from supplier_desk.importing.combining.places import key_of
from supplier_desk.importing.combining.revisions import Revision, find_revisions, replaced_columns
from supplier_desk.importing.known import stood_beside_offers
from supplier_desk.tables.project import Project, Row, Table
from supplier_desk.tables.rounds import is_of, round_in, with_round_kept
from supplier_desk.tables.schema import TABLES

_OFFER = ("item", "supplier", "material")


class Way(Enum):
    UPDATE = "Update matching rows, and add the new ones"
    ADD = "Add these rows to the present ones"
    REPLACE_TABLES = "Replace these tables, and keep the others"
    REPLACE_ALL = "Replace all present data"


class Keeping(NamedTuple):
    """What the user keeps against a revised quote."""

    cells: Collection[tuple[str, int, str]] = ()
    """Typed cells, by table, row and column."""
    dropped_lines: Collection[tuple[str, bool]] = ()
    """By supplier: whether the lines that its new quote lacks stay. Unsaid, they go if that quote is a whole one."""

    def keeps_lines_of(self, revision: Revision) -> bool:
        return dict(self.dropped_lines).get(revision.supplier, not revision.is_whole)


KEEPING_NOTHING = Keeping()


def merged(
    present: Project,
    new: Project,
    way: Way,
    demand_is_beside_offers: bool = False,
    keeping: Keeping = KEEPING_NOTHING,
    revisions: Sequence[Revision] | None = None,
) -> Project:
    """`demand_is_beside_offers`: the new quantities stood there, and so yield to a demand that is there already."""
    if way is Way.REPLACE_ALL:
        return new
    if way is Way.REPLACE_TABLES:
        return present.overlaid(new)
    inputs = new.inputs
    if demand_is_beside_offers and present["demand"].rows:
        new = new.with_table("demand", Table())
    new, before = _without_words_for_the_buyers_items(new, present), present.files()
    if way is Way.UPDATE:
        revisions = find_revisions(present, new) if revisions is None else revisions
        present = _making_way(present, new, revisions, keeping)
    tables = {name: _table(name, present, new[name], way, keeping) for name in TABLES}
    project = replace(present, tables=tables)
    project = _without_dropped_lines(project, revisions or (), keeping) if way is Way.UPDATE else project
    # What was said of a file goes with its last row, and when the file is read again.
    outdated = {*new.files(), *(set(before) - set(project.files()))} if way is Way.UPDATE else set()
    remarks = (*(remark for remark in present.remarks if remark.file not in outdated), *new.remarks)
    project = replace(project, remarks=tuple(dict.fromkeys(remarks)), notebook={**new.notebook, **project.notebook})
    project = replace(project, inputs=present.inputs | inputs)
    return _without_demand_from_quotes(project) if new["demand"].rows and not demand_is_beside_offers else project


def _without_words_for_the_buyers_items(new: Project, present: Project) -> Project:
    """What a quote says of an item only fills the blanks in the buyer's row, and never its unit."""
    own = {key_of(row, ["item"]): row for row in present["items"].rows}
    needed = {key_of(row, ["item"]) for row in (*present["demand"].rows, *new["demand"].rows)}
    rows = []
    for row, is_from_a_quote in zip(new["items"].rows, stood_beside_offers(new, new["items"].rows), strict=True):
        key = key_of(row, ["item"])
        if is_from_a_quote and present["demand"].rows:
            given = {"unit", *(own[key].cells if key in own else ())} - {"item"}
            cells = {name: cell for name, cell in row.cells.items() if name not in given}
            if key in needed and len(cells) > 1:
                rows.append(row._replace(cells=cells))
        else:
            rows.append(row)
    return new.with_table("items", replace(new["items"], rows=tuple(rows)))


def _without_demand_from_quotes(project: Project) -> Project:
    """The buyer's own list takes the place of needs that were only read from beside offers."""
    is_beside_offers = stood_beside_offers(project, project["demand"].rows)
    if all(is_beside_offers) or not any(is_beside_offers):
        return project
    project = project.with_table(
        "demand", project["demand"].without_rows(at for at, flag in enumerate(is_beside_offers) if flag)
    )
    needed, items = {key_of(row, ["item"]) for row in project["demand"].rows}, project["items"]
    flags = enumerate(stood_beside_offers(project, items.rows))
    return project.with_table(
        "items", items.without_rows(at for at, flag in flags if flag and key_of(items.rows[at], ["item"]) not in needed)
    )


def _making_way(present: Project, new: Project, revisions: Sequence[Revision], keeping: Keeping) -> Project:
    """A new quote comes with its own breaks and discounts, and the old ones would undercut it."""
    for revision in revisions:
        present = with_round_kept(present, round_in(present, revision.supplier))
    quoted = {key_of(row, _OFFER) for row in new["offers"].rows if "price" in row.cells}
    stale = (at for at, row in enumerate(present["price_breaks"].rows) if key_of(row, _OFFER) in quoted)
    present = present.with_table("price_breaks", present["price_breaks"].without_rows(stale))
    rows = present["discounts"].rows
    replaced = [
        revision.supplier for revision in revisions if not keeping.keeps_lines_of(revision) or not revision.dropped
    ]
    flags = enumerate(stood_beside_offers(present, rows))
    stale = (at for at, flag in flags if flag and any(is_of(rows[at], supplier) for supplier in replaced))
    return present.with_table("discounts", present["discounts"].without_rows(stale))


def _without_dropped_lines(project: Project, revisions: Sequence[Revision], keeping: Keeping) -> Project:
    gone = {row for revision in revisions if not keeping.keeps_lines_of(revision) for row in revision.dropped}
    if not gone:
        return project
    offers = project["offers"].without_rows(gone)
    lost = {key_of(project["offers"].rows[row], _OFFER) for row in gone} - {key_of(row, _OFFER) for row in offers.rows}
    stale = (at for at, row in enumerate(project["price_breaks"].rows) if key_of(row, _OFFER) in lost)
    return project.with_table("offers", offers).with_table("price_breaks", project["price_breaks"].without_rows(stale))


def _table(name: str, project: Project, new: Table, way: Way, keeping: Keeping) -> Table:
    present, key = project[name], TABLES[name].key
    if not new.rows:
        return present
    if not key:
        return present.joined(new if way is Way.ADD else _unseen(present, new))
    rows, places = list(present.rows), {key_of(row, key): at for at, row in enumerate(present.rows)}
    kept = set(keeping.cells)
    for row in new.rows:
        at = places.pop(key_of(row, key), None)
        if at is not None and name == "suppliers":
            row = row._replace(cells=in_the_rows_money(row.cells, rows[at].cells, project))
        if at is None:
            rows.append(row)
        elif way is Way.UPDATE:
            rows[at] = _updated(
                name, rows[at], row, {column for column in rows[at].cells if (name, at, column) in kept}
            )
        elif all(rows[at].cells.get(column, cell) == cell for column, cell in row.cells.items() if column not in key):
            rows[at] = rows[at]._replace(cells={**row.cells, **rows[at].cells}).crediting(row)
        else:
            rows.append(row)  # it contradicts a present row, which validation reports
    return replace(present.joined(replace(new, rows=())), rows=tuple(rows))


def _updated(name: str, old: Row, new: Row, kept: set[str]) -> Row:
    """What the user typed and the new row leaves alone stays, and is still known as typed."""
    gone = set(replaced_columns(name, old, new.cells)) - kept
    lasting = {column: cell for column, cell in old.cells.items() if column not in gone}
    typed = frozenset(
        column for column in lasting if column in kept or (old.is_typed(column) and column not in new.cells)
    )
    cells = {**lasting, **{column: cell for column, cell in new.cells.items() if column not in kept}}
    if name == "items" and old.source and not new.cells.keys() & {"description", "unit"}:
        return old._replace(cells=cells).crediting(new)
    updated = new._replace(cells=cells, typed=typed if new.source else frozenset())
    return updated.crediting(old) if new.source and lasting.keys() - new.cells.keys() - typed else updated


def _unseen(present: Table, new: Table) -> Table:
    """Without the rows that are there already, as when two exports of History overlap."""
    seen, rows = Counter(frozenset(row.cells.items()) for row in present.rows), []
    for row in new.rows:
        seen[key := frozenset(row.cells.items())] -= 1
        if seen[key] < 0:
            rows.append(row)
    return replace(new, rows=tuple(rows))
