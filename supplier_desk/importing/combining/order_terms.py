"""Putting a quote's freight and minimum order into a supplier's row, whose other money must keep its meaning."""

from collections.abc import Mapping

from supplier_desk.tables.fields import Cell, Kind
from supplier_desk.tables.numbers import plain
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES

_MONEY = frozenset(column.name for column in TABLES["suppliers"].columns if column.kind is Kind.MONEY)


def in_the_rows_money(new: Mapping[str, Cell], present: Mapping[str, Cell], project: Project) -> dict[str, Cell]:
    """The new cells. Where the present row has amounts in other money, they are converted to that."""
    theirs, ours = str(new.get("currency", "")), str(present.get("currency", ""))
    if theirs.casefold() in ("", ours.casefold()) or not (ours or _MONEY & (present.keys() - new.keys())):
        return dict(new)
    rates = {str(row.cells.get("currency")).casefold(): row.cells.get("rate") for row in project["currencies"].rows}
    source, target = rates.get(theirs.casefold()), rates.get(ours.casefold()) if ours else 1.0
    if not rates and not ours:
        return dict(new)  # there is only one currency
    cells = {name: cell for name, cell in new.items() if name != "currency"}
    for name in _MONEY & cells.keys():
        if isinstance(amount := cells[name], float):
            # Without a rate it stays visible as text, and is reported.
            cells[name] = (
                round(amount * source / target, 6)
                if isinstance(source, float) and isinstance(target, float) and target
                else f"{plain(amount)} {theirs}"
            )
    return cells
