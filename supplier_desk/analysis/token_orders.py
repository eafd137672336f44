"""Orders so small that a buyer would rather not place them, and how to do without them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import ceil
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.result import Result
from supplier_desk.models.award.check import awards_of, check
from supplier_desk.models.award.targets import treatment_of
from supplier_desk.models.plan import Line, Plan
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.project import Project, Row
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

LEAST_SHARE = 0.05
_AWARD_MODELS = ("lowest-cost", "goals", "risk")


class TokenOrders(NamedTuple):
    lines: Sequence[Line]
    """The cheapest first."""
    extra_cost: float | None
    """Of adding them to their items' main orders. None if that would break a limit."""
    suppliers_left: Mapping[str, int]
    """By item: the most that it has in a period without them."""

    @property
    def sentence(self) -> str:
        line, is_one = self.lines[0], len(self.lines) == 1
        example = f"{wording.number(line.quantity)} of {line.item} from {line.supplier} for {wording.money(line.goods)}"
        found = f"One token order: {example}." if is_one else f"{len(self.lines):,} token orders, such as {example}."
        adding = "Adding it to the main order" if is_one else "Adding them to the main orders"
        if self.extra_cost is None:
            return f"{found} {adding} would break a limit, so doing without takes a new plan."
        return f"{found} {adding} would cost {wording.money(max(0.0, self.extra_cost))} more."


def _by_need(lines: Iterable[Line]) -> dict[tuple[str, str], list[Line]]:
    found = defaultdict(list)
    for line in lines:
        found[line.key.item, period_key(line.period or "")].append(line)
    return found


def token_moves(data: Dataset, lines: Iterable[Line]) -> list[tuple[Line, Line]]:
    """Each token order, with its item's main one.

    It is a second supplier's, and under a twentieth of the need. A minimum share of your own stands.
    """
    moves = []
    for (item, period), own in _by_need(lines).items():
        if len(own) > 1 and data.item_figure(item, period, "min_share") is None:
            main, least = max(own, key=lambda line: line.quantity), LEAST_SHARE * data.need(item, period)
            for line in own:
                if line.supplier == main.supplier:
                    continue
                if sum(other.quantity for other in own if other.supplier == line.supplier) < least:
                    moves.append((line, main))
    return moves


def token_orders(data: Dataset, result: Result) -> TokenOrders | None:
    if not result.plan or result.model not in _AWARD_MODELS:
        return None
    moves = token_moves(data, result.plan.lines)
    tokens = sorted((line for line, _ in moves), key=lambda line: line.goods)
    if not tokens:
        return None
    left: dict[str, int] = defaultdict(int)
    gone = {(line.key, line.period) for line in tokens}
    for (item, _), lines in _by_need(result.plan.lines).items():
        left[item] = max(left[item], len({line.supplier for line in lines if (line.key, line.period) not in gone}))
    return TokenOrders(tokens, _cost_of_moving(data, result.plan, moves), left)


def _cost_of_moving(data: Dataset, plan: Plan, moves: Sequence[tuple[Line, Line]]) -> float | None:
    awards = awards_of(plan)
    for token, main in moves:
        period = period_key(main.period or "")
        pack = data.pricing(data.offer(main.key, period)).pack or float(data.flag("whole_units"))
        units = awards.pop((token.key, period))
        awards[main.key, period] += ceil(units / pack - ROUNDING) * pack if pack else units
    moved, faults = check(data, treatment_of(data), awards)
    misses_more = any(
        new.miss > old.miss + SOLVER_SLACK for new, old in zip(moved.limit_checks, plan.limit_checks, strict=False)
    )
    return None if faults or misses_more else moved.total_cost - plan.total_cost


def without_token_orders(project: Project, tokens: TokenOrders) -> Project:
    """With a minimum share for their items and, if the limits allow, no more suppliers than are left."""
    names = {line.key.item: line.item for line in tokens.lines}
    rows = {record.key("item"): record.row for record in Dataset(project).records("items")}
    may_go = tokens.extra_cost is not None
    cells = {
        item: {"min_share": LEAST_SHARE} | ({"max_suppliers": float(tokens.suppliers_left[item])} if may_go else {})
        for item in names
    }
    listed = {row: cells[item] for item in names if (row := rows.get(item)) is not None}
    added = [Row({"item": name, **cells[item]}) for item, name in names.items() if item not in rows]
    return project.with_table("items", project["items"].with_cells(listed).with_rows(added))
