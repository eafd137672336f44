"""All that one solve came to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from supplier_desk.analysis.savings import Baseline
from supplier_desk.models.plan import Conflict, Plan, Status
from supplier_desk.solving.monitor import relative_gap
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

    @property
    def gap(self) -> float | None:
        return None if self.plan is None or self.bound is None else relative_gap(self.plan.objective, self.bound)

    def to_json(self) -> dict[str, Any]:
        """What `supplier-desk solve --json` writes."""
        plan, baseline = self.plan, self.baseline
        return {
            "status": self.status.value,
            "model": self.model,
            "objective": plan and _rounded(plan.objective),
            "bound": None if self.bound is None else _rounded(self.bound),
            "total_cost": plan and _rounded(plan.total_cost),
            "costs": {name: _rounded(amount) for name, amount in plan.costs.items()} if plan else {},
            "baseline": baseline
            and {"name": baseline.name, "cost": _rounded(baseline.cost), "saving": _rounded(baseline.saving)},
            "lines": [
                {
                    "item": line.item,
                    "supplier": line.supplier,
                    "material": line.material,
                    "period": line.period,
                    "quantity": line.quantity,
                    **{
                        name: _rounded(getattr(line, name)) for name in ("unit_price", "goods", "freight", "fixed_cost")
                    },
                    **line.details,
                }
                for line in (plan.lines if plan else ())
            ],
            "uncovered": [short._asdict() for short in plan.uncovered] if plan else [],
            "surplus": [extra._asdict() for extra in plan.surplus] if plan else [],
            "limits": [
                {
                    "subject": standing.subject,
                    "table": standing.place.table,
                    "min": standing.least,
                    "max": standing.most,
                    **{
                        name: getattr(standing, name)
                        for name in ("item", "period", "achieved", "miss", "binds", "chance")
                    },
                }
                for standing in (plan.standings if plan else ())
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


def _rounded(amount: float) -> float:
    """Without the noise in a sum's last digits."""
    return float(f"{amount:.14g}")
