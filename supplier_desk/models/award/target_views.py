"""What goals and risk both show of their targets."""

from collections.abc import Iterator, Sequence

from supplier_desk.exhibits import OTHERS, PALETTE, Chart, Series, Style
from supplier_desk.models.award.targets import TARGETS, Target, targets_set
from supplier_desk.models.plan import LimitCheck, Plan
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, warning
from supplier_desk.tables.project import Place

_MOST_BARS = 12


def no_targets(data: Dataset) -> Iterator[Problem]:
    if not any(targets_set(data)):
        message = "No item has a defect, late or early target, so this model just finds the lowest cost. Enter targets."
        yield warning(message, Place("items", None, "max_defect_rate"))


def target_checks(plan: Plan) -> list[tuple[Target, LimitCheck]]:
    targets = {target.column: target for target in TARGETS}
    return [(targets[s.place.column], s) for s in plan.limit_checks if s.place.column in targets]


def target_charts(found: Sequence[tuple[Target, LimitCheck]], achieved: str) -> Iterator[Chart]:
    for target in TARGETS:
        own = [limit_check for kind, limit_check in found if kind is target]
        title = f"{target.noun.capitalize()} against its target"
        if len(own) > _MOST_BARS:
            own = sorted(own, key=lambda s: (s.most or 0) - (s.achieved or 0))[:_MOST_BARS]
            title += f" (the {_MOST_BARS} with least room)"
        if own:
            yield Chart(
                title,
                "Share of units",
                [f"{s.item}, period {s.period}" if s.period else s.item or "" for s in own],
                [
                    Series("Target", [s.most or 0 for s in own], OTHERS),
                    Series(achieved, [s.achieved or 0 for s in own], PALETTE[0]),
                ],
                Style.PERCENT,
                stacked=False,
            )
