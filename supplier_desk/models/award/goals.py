"""Quality and delivery targets as goals that may be missed (Razmi and Keramati, section 3)."""

from collections.abc import Iterator
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.exhibits import Field, Listing, Style
from supplier_desk.models.award.check import recheck
from supplier_desk.models.award.lowest_cost import AWARD_COLUMNS, AWARD_SETTINGS, award_lacks, solve_with
from supplier_desk.models.award.target_views import no_targets, target_charts, target_checks
from supplier_desk.models.award.targets import TARGETS, Treatment, targets_set
from supplier_desk.models.interface import Fit, Model
from supplier_desk.models.plan import Plan, Solution
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem


def _fit(data: Dataset) -> Fit:
    for item, period, target, most in targets_set(data):
        offers = [offer for key, offer in data.offers(item, period).items() if key.supplier]
        rates = [rate for offer in offers if (rate := data.offer_figure(offer, target.rate)) is not None]
        if rates and min(rates) > most:
            where = data.item_in_period(item, period)
            return Fit(3, f"{where}: no offer meets the target for the {target.noun}, so it has to be a goal.")
    if any(targets_set(data)):
        return Fit(0.9, "It comes as close as it can to targets that cannot all be met.")
    return Fit(0, "It needs a defect, late or early target in Items.")


def _lacks(data: Dataset) -> Iterator[Problem]:
    yield from award_lacks(data)
    yield from no_targets(data)


def _solve(data: Dataset, monitor: Monitor) -> Solution:
    def with_goals(solution: Solution) -> Solution:
        return replace(solution, plan=_with_goals(solution.plan)) if solution.plan else solution

    return with_goals(solve_with(data, Treatment(data.text("goal_mode")), monitor.passing(with_goals)))


def _with_goals(plan: Plan) -> Plan:
    goals = target_checks(plan)
    if not goals:
        return plan
    listing = Listing(
        "Goals",
        [
            Field("Item"),
            Field("Period"),
            Field("Goal"),
            Field("Target", Style.PERCENT),
            Field("Achieved", Style.PERCENT),
            Field("Result"),
            Field("Units beyond the target", Style.NUMBER, summed=True),
            Field("Price of the miss", Style.MONEY, summed=True),
        ],
        [
            [s.item, s.period, target.noun.capitalize(), s.most, s.achieved, "Missed" if s.miss else "Met",
             round(s.miss, 2), s.miss * s.price if s.price else None]
            for target, s in goals
        ],
    )  # fmt: skip
    met = sum(not limit_check.miss for _, limit_check in goals)
    remark = f"{met} of {wording.counted(len(goals), 'quality and delivery goal')} {'is' if met == 1 else 'are'} met."
    return replace(plan, exhibits=[listing.without_empty_fields(), *target_charts(goals, "Achieved")], remarks=[remark])


GOALS = Model(
    name="goals",
    label="Goals",
    situation="Quality and delivery matter as well as cost, and my targets may not all be within reach.",
    summary="Gets as close to your defect, late and early targets as it can, in your order or at your price.",
    assumptions="Prices, capacities and demand are certain. Surplus has no value unless stock is carried. "
    "Targets may be missed; all other limits hold.",
    reads=AWARD_COLUMNS,
    settings=("goal_mode", "goal_order", *(target.weight for target in TARGETS), *AWARD_SETTINGS),
    fit=_fit,
    lacks=_lacks,
    solve=_solve,
    recheck=recheck,
)
