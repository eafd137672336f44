"""Awards made by hand. Each is one or more rows of Rules under one number, so the rest is solved around it."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import active_rules, cases, is_name


class HandAward(NamedTuple):
    number: float
    rules: Sequence[Record]

    @property
    def reason(self) -> str:
        return self.rules[0].text("reason")

    def items(self, data: Dataset) -> list[str]:
        """Those that it still decides."""
        return list(
            dict.fromkeys(item for rule in self.rules for case in cases(data, rule) for item in case.items.keys)
        )

    def in_words(self, data: Dataset) -> str:
        """'Bolt and Nut to Acme', 'Bolt: 60 to Acme and 40 to Birch'."""
        first = self.rules[0]
        scope, supplier = first.text("item"), first.text("supplier")
        if first.text("rule") == "quantity":
            parts = (f"{wording.number(rule.number('min'))} to {rule.text('supplier')}" for rule in self.rules)
            return f"{scope}: {wording.listed(parts)}"
        share = "" if first.get("min") == 1 else f", at least {wording.percent(first.number('min'))} of each"
        if not scope:
            return f"Everything that it quotes to {supplier}{share}"
        if not is_name(data, "item", scope):
            return f"{scope.rpartition('=')[2]} to {supplier}{share}"
        return f"{wording.listed(rule.text('item') for rule in self.rules)} to {supplier}{share}"


def hand_awards(data: Dataset) -> list[HandAward]:
    """In the order in which they were made."""
    rules = defaultdict(list)
    for rule in active_rules(data):
        if (number := rule.get("by_hand")) is not None:
            rules[number].append(rule)
    return [HandAward(number, own) for number, own in sorted(rules.items())]


def given_to(project: Project, supplier: str, scopes: Collection[str], reason: str = "") -> Project:
    """Each scope is an item's name, 'category=Seals', or '' for everything."""
    rules = [{"rule": "share", "item": scope, "supplier": supplier, "min": 1.0} for scope in scopes]
    return _with_award(project, rules, reason)


def split_among(project: Project, item: str, amounts: Mapping[str, tuple[float, float]], reason: str = "") -> Project:
    """For each supplier, the quantity that it is to get, and the order that this takes in its packs."""
    rules = [
        {"rule": "quantity", "item": item, "supplier": supplier, "min": least, "max": most}
        for supplier, (least, most) in amounts.items()
    ]
    return _with_award(project, rules, reason)


def _with_award(project: Project, rules: Sequence[Mapping[str, object]], reason: str) -> Project:
    numbers = (record.number("by_hand") for record in Dataset(project).records("rules"))
    mark = {"by_hand": max(numbers, default=0.0) + 1, "reason": reason}
    rows = []
    for rule in rules:
        cells: dict[str, Cell] = {n: v for n, v in {**rule, **mark}.items() if isinstance(v, str | float) and v != ""}
        rows.append(Row(cells))
    earlier = Dataset(project)
    project = project.with_table("rules", project["rules"].with_rows(rows))
    # An earlier award goes once the new one has taken all its items.
    later = Dataset(project)
    by_hand = (rule for award in hand_awards(earlier) for rule in award.rules)
    overtaken = [rule.row or 0 for rule in by_hand if cases(earlier, rule) and not cases(later, rule)]
    return project.with_table("rules", project["rules"].without_rows(overtaken))


def without_awards(project: Project, numbers: Collection[float]) -> Project:
    rows = [at for at, row in enumerate(project["rules"].rows) if row.cells.get("by_hand") in numbers]
    return project.with_table("rules", project["rules"].without_rows(rows))


def with_reason(project: Project, award: HandAward, reason: str) -> Project:
    changes = {rule.row or 0: {"reason": reason or None} for rule in award.rules}
    return project.with_table("rules", project["rules"].with_cells(changes))
