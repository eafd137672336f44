"""What revised quotes did to the plan, found by solving the earlier rounds under today's rules."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.models.plan import Plan, Solution, Status
from supplier_desk.tables.project import Project
from supplier_desk.tables.rounds import before_revision, rounds_of

ROUNDS = "Rounds of quotes"


class Revision(NamedTuple):
    supplier: str
    before: float | None
    """The best plan's cost; None where there was none."""
    after: float | None
    moves: Sequence[str]
    is_proven: bool
    is_comparable: bool
    """Whether both plans cover the same demand."""

    @property
    def gain(self) -> float | None:
        if self.before is None or self.after is None or not self.is_comparable:
            return None
        return round(self.before - self.after, 2) + 0.0


def revisions(project: Project, now: Solution, solve: Callable[[Project], Solution]) -> list[Revision]:
    rounds = rounds_of(project)
    solutions = [*(solve(before_revision(project, number)) for number in range(len(rounds))), now]
    return [
        Revision(
            earlier.supplier,
            _cost(before.plan),
            _cost(after.plan),
            _moves(before.plan, after.plan) if before.plan and after.plan else [],
            before.status is after.status is Status.OPTIMAL,
            _covered(before.plan) == _covered(after.plan),
        )
        for earlier, before, after in zip(rounds, solutions, solutions[1:], strict=False)
    ]


def _cost(plan: Plan | None) -> float | None:
    return round(plan.total_cost, 2) if plan else None


def _covered(plan: Plan | None) -> set[str]:
    return {line.item for line in plan.lines if plan.covered.get(line.item)} if plan else set()


def _moves(before: Plan, after: Plan) -> list[str]:
    old, new = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
    for sources, plan in ((old, before), (new, after)):
        for line in plan.lines:
            sources[line.item].add(line.supplier)

    def names(suppliers: set[str]) -> str:
        return wording.listed(sorted(suppliers)) or "nobody"

    return [
        f"{item} from {names(old[item])} to {names(new[item])}"
        for item in sorted({*old, *new})
        if old[item] != new[item]
    ]


def total_gain(found: Sequence[Revision]) -> float | None:
    gains = [revision.gain for revision in found]
    return None if not gains or None in gains else round(sum(filter(None, gains)), 2) + 0.0


def negotiation_remarks(found: Sequence[Revision], currency: str) -> list[str]:
    if not found:
        return []
    last, total = found[-1], total_gain(found)
    if last.gain is None:
        effect = "changed what can be covered, so the costs before and after cannot be compared"
    elif last.gain:
        effect = f"{'lowered' if last.gain > 0 else 'raised'} the cost by {wording.money(abs(last.gain), currency)}"
    else:
        effect = "left the cost as it was"
    moved = f", and moved {wording.counted(len(last.moves), 'item')}" if last.moves else ""
    remarks = [f"The revised quote of {last.supplier} {effect}{moved}."]
    if total is not None and len(found) > 1:
        remarks.append(
            f"In all, negotiation {'gained' if total >= 0 else 'cost'} {wording.money(abs(total), currency)}."
        )
    if not all(revision.is_proven for revision in found):
        remarks.append("Not every plan behind that is proven best.")
    return remarks


def rounds_listing(found: Sequence[Revision]) -> Listing:
    fields = [
        Field("Revised quote of"),
        *(Field(label, Style.MONEY) for label in ("Best plan before", "Best plan after")),
        Field("Gained", Style.MONEY, summed=True),
        Field("Items moved"),
        Field("Remark"),
    ]
    rows: list[list[Value]] = [
        [r.supplier, r.before, r.after, r.gain, wording.listed(r.moves, 8), "" if r.is_proven else "not proven"]
        for r in found
    ]
    note = "Each round is solved with today's demand and rules. An earlier quote counts even if it has ended since."
    return Listing(ROUNDS, fields, rows, note).without_empty_fields()
