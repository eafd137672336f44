"""All that one solve came to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from supplier_desk.analysis.negotiated import Revision, total_gain
from supplier_desk.analysis.savings import Baseline
from supplier_desk.models.plan import Conflict, Line, Plan, Status
from supplier_desk.solving.monitor import relative_gap
from supplier_desk.tables.costs import LINE_COSTS
from supplier_desk.tables.numbers import without_noise
from supplier_desk.tables.problems import Problem


@dataclass(frozen=True)
class Result:
    status: Status
    model: str
    plan: Plan | None = None
    bound: float | None = None
    baseline: Baseline | None = None
    problems: Sequence[Problem] = ()
    conflicts: Sequence[Conflict] = ()
    seconds: float = 0.0
    was_stopped: bool = False
    fingerprint: str = ""
    """Of the tables, where the result goes to a caller that could pair it with other ones."""
    matches: Sequence[Mapping[str, Any]] = ()
    provisional: Sequence[str] = ()
    """Why the plan may yet change, whatever its proof."""
    revisions: Sequence[Revision] = ()

    @property
    def gap(self) -> float | None:
        return None if self.plan is None or self.bound is None else relative_gap(self.plan.objective, self.bound)

    def to_json(self) -> dict[str, Any]:
        """What `supplier-desk solve --json` writes."""
        plan, baseline = self.plan, self.baseline
        return {
            "status": self.status.value,
            "model": self.model,
            "objective": plan and without_noise(plan.objective),
            "bound": None if self.bound is None else without_noise(self.bound),
            "total_cost": plan and without_noise(plan.total_cost),
            "costs": {name: without_noise(amount) for name, amount in plan.costs.items()} if plan else {},
            "baseline": baseline
            and {name: getattr(baseline, name) for name in ("name", "cost", "saving", "not_bought")},
            "provisional": bool(self.provisional),
            "provisional_reasons": list(self.provisional),
            "negotiation_gain": total_gain(self.revisions),
            "lines": [_line(line) for line in (plan.lines if plan else ())],
            "matches": list(self.matches),
            "uncovered": [short._asdict() for short in plan.uncovered] if plan else [],
            "surplus": [extra._asdict() for extra in plan.surplus] if plan else [],
            "limits": [
                {
                    "subject": limit_check.subject,
                    "table": limit_check.place.table,
                    "min": limit_check.least,
                    "max": limit_check.most,
                    **{
                        name: getattr(limit_check, name)
                        for name in ("item", "period", "achieved", "miss", "binds", "chance")
                    },
                }
                for limit_check in (plan.limit_checks if plan else ())
            ],
            "problems": [problem.to_json() for problem in self.problems],
            "conflicts": [
                {
                    **{
                        name: getattr(c, name)
                        for name in ("message", "item", "period", "rule", "limit", "needed", "fix")
                    },
                    "table": c.place.table,
                    "row": (c.place.row or 0) + 1,
                    "column": c.place.column,
                    "causes": [cause.message for cause in c.causes],
                    "supply_is_short": c.supply_is_short,
                }
                for c in self.conflicts
            ],
        }


def _line(line: Line) -> dict[str, Any]:
    return {
        **{name: getattr(line, name) for name in ("item", "supplier", "material", "period", "quantity")},
        "unit_price": without_noise(line.unit_price),
        "goods": without_noise(line.goods),
        **{cost.line_field: without_noise(line.charges.get(cost, 0.0)) for cost in LINE_COSTS},
        "supplier_item": line.as_quoted.number or None,
        "supplier_unit": line.as_quoted.unit or None,
        "supplier_quantity": line.suppliers_quantity,
        **line.details,
    }
