"""The ways in which imported rows can meet the present data."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from enum import Enum

from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project, Row, Table
from supplier_desk.tables.records import Record
from supplier_desk.tables.schema import TABLES

_OFFER = ("item", "supplier", "material")


class Way(Enum):
    UPDATE = "Update matching rows, and add the new ones"
    ADD = "Add these rows to the present ones"
    REPLACE_TABLES = "Replace these tables, and keep the others"
    REPLACE_ALL = "Replace all present data"


def merged(present: Project, new: Project, way: Way, demand_is_aside: bool = False) -> Project:
    """`demand_is_aside`: the new quantities stood beside offers, and so yield to a demand that is there already."""
    if way is Way.REPLACE_ALL:
        return new
    if way is Way.REPLACE_TABLES:
        return present.overlaid(new)
    if demand_is_aside and present["demand"].rows:
        new = new.with_table("demand", Table())
    if way is Way.UPDATE:
        # A new quote comes with its own breaks, and the old ones would undercut it.
        quoted = {_key(row, _OFFER) for row in new["offers"].rows if "price" in row.cells}
        stale = (at for at, row in enumerate(present["price_breaks"].rows) if _key(row, _OFFER) in quoted)
        present = present.with_table("price_breaks", present["price_breaks"].without_rows(stale))
    tables = {name: _table(name, present[name], new[name], way) for name in TABLES}
    return replace(present, tables=tables, remarks=tuple(dict.fromkeys(present.remarks + new.remarks)))


def _key(row: Row, columns: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(Record("", None, row.cells).key, columns))


def _table(name: str, present: Table, new: Table, way: Way) -> Table:
    if not new.rows:
        return present
    key = TABLES[name].key
    if not key:
        return present.joined(new if way is Way.ADD else _unseen(present, new))
    rows, places = list(present.rows), {_key(row, key): at for at, row in enumerate(present.rows)}
    for row in new.rows:
        at = places.pop(_key(row, key), None)
        if at is None:
            rows.append(row)
        elif way is Way.UPDATE:
            rows[at] = row._replace(cells={**_lasting(name, rows[at].cells, row), **row.cells})
        elif not row.cells.items() <= rows[at].cells.items():
            rows.append(row)  # it contradicts a present row, which validation reports
    return replace(present.joined(replace(new, rows=())), rows=tuple(rows))


def _lasting(name: str, cells: Mapping[str, Cell], new: Row) -> dict[str, Cell]:
    """What an updated row keeps. A new price for one unit is not for the old price's hundred."""
    gone = ("price_per",) if name == "offers" and "price" in new.cells else ()
    return {column: value for column, value in cells.items() if column not in gone}


def _unseen(present: Table, new: Table) -> Table:
    """Without the rows that are there already, as when two exports of History overlap."""
    seen, rows = Counter(frozenset(row.cells.items()) for row in present.rows), []
    for row in new.rows:
        seen[key := frozenset(row.cells.items())] -= 1
        if seen[key] < 0:
            rows.append(row)
    return replace(new, rows=tuple(rows))
