"""The Discounts table: each supplier's steps, by the goods that they concern."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple
from weakref import WeakKeyDictionary

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import Group, ScopeError, groups
from supplier_desk.tolerances import SLIVER, SUM_NOISE

Steps = Sequence[tuple[float, float]]
"""(from spend in home money, discount), in rising order of spend. The last step that is reached applies."""


class Discount(NamedTuple):
    """One supplier's steps for one scope."""

    items: frozenset[str]
    scope: str
    steps: Steps
    bundle_steps: Steps
    """Those that hold only if no other supplier gets any of the items."""

    def rate(self, goods: float, gets_all: bool) -> float:
        ladders = (self.steps, self.bundle_steps) if gets_all else (self.steps,)
        return max(next((rate for start, rate in reversed(steps) if reaches(goods, start)), 0.0) for steps in ladders)

    @property
    def all_steps(self) -> Steps:
        return [*self.steps, *self.bundle_steps]


_known: WeakKeyDictionary[Dataset, dict[str, list[Discount]]] = WeakKeyDictionary()


def reaches(goods: float, threshold: float) -> bool:
    """Within the last digits of a sum, and the solver's tolerance."""
    return goods >= threshold - SLIVER - SUM_NOISE * threshold


def has_scopes(rows: Sequence[Record]) -> bool:
    return any("item" in row.cells or row.cells.get("only_if_all") is True for row in rows)


def discount_rows(data: Dataset) -> dict[str, list[Record]]:
    rows = defaultdict(list)
    for record in data.records("discounts"):
        rows[record.key("supplier")].append(record)
    return rows


def discounts(data: Dataset) -> dict[str, list[Discount]]:
    if data not in _known:
        _known[data] = {supplier: _of_supplier(data, rows) for supplier, rows in discount_rows(data).items()}
    return _known[data]


def _of_supplier(data: Dataset, rows: Sequence[Record]) -> list[Discount]:
    scopes: dict[str, Group] = {}
    ladders: dict[tuple[str, bool], list[tuple[float, float]]] = defaultdict(list)
    for row in rows:
        with suppress(ScopeError):  # validation tells of it
            for group in groups(data, row, "item"):
                scopes.setdefault(name := group.scope.casefold(), group)
                step = row.number("from_spend") * data.rate(row), row.number("discount")
                ladders[name, row.cells.get("only_if_all") is True].append(step)
    # A plain ladder means what it says, even where a step falls. Among scopes and bundles, the best step applies.
    ordered = _rising if has_scopes(rows) else sorted
    return [
        Discount(group.keys, group.scope, ordered(ladders[name, False]), ordered(ladders[name, True]))
        for name, group in sorted(scopes.items())
    ]


def _rising(steps: Steps) -> Steps:
    kept: list[tuple[float, float]] = []
    for start, rate in sorted(steps, key=lambda step: (step[0], -step[1])):
        if not kept or rate > kept[-1][1]:
            kept.append((start, rate))
    return kept


def most_discount(own: Sequence[Discount]) -> float:
    """The most that a supplier's discounts can take off any one item."""
    by_item: dict[str, float] = defaultdict(float)
    for discount in own:
        best = max(rate for _, rate in discount.all_steps)
        for item in discount.items:
            by_item[item] += best
    return max(by_item.values(), default=0.0)
