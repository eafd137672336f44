"""A result in a few figures and sentences, the same in the window, the report and the terminal."""

from collections.abc import Mapping

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.ranking import lots_in_words, runner_up
from supplier_desk.analysis.negotiated import negotiation_remarks
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.token_orders import TokenOrders
from supplier_desk.exhibits import Figure
from supplier_desk.models.contracts.check import LOST
from supplier_desk.models.plan import Status
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.hand_awards import hand_awards
from supplier_desk.tables.lots import Awarded, how_awarded, looks_like_one_job
from supplier_desk.tolerances import HALF_A_CENT

SAVINGS = ("Saving", "Extra cost")


def no_plan_reason(result: Result) -> str:
    if result.status is Status.BAD_INPUT:
        return "The data has problems to mend first."
    if result.status is Status.INFEASIBLE:
        cause = "" if result.conflicts else " The search for the cause ended early; solve again with more time."
        return f"No plan can meet all of your limits.{cause}"
    if result.was_stopped:
        return "Stopped before any plan was found."
    return "Time ran out before any plan was found. Raise the time limit."


def proof(result: Result) -> Figure:
    gap = result.gap or 0.0
    if result.provisional:
        proven = "Proven best only" if result.status is Status.OPTIMAL else "The best found"
        return Figure("Proof", "Provisional", f"{proven} for the data as it stands")
    if result.status is Status.OPTIMAL:
        detail = f"No plan is better by more than {_small_share(gap)}" if gap else "No better plan exists"
        return Figure("Proof", "Proven best", detail)
    why = "Stopped" if result.was_stopped else "The search ended early"
    room = f"the best plan is within {_small_share(gap)}" if gap else "a plan may meet your goals better"
    return Figure("Proof", "Not proven best", f"{why}: {room}" if result.bound is not None else why)


def _small_share(share: float) -> str:
    """Rounded up, so that the claim stays true."""
    decimals = 1 if share >= 0.01 else 2
    step = 10.0 ** -(decimals + 2)
    return wording.percent(-(-share // step) * step, decimals)


def figures(data: Dataset, result: Result) -> list[Figure]:
    plan, baseline, currency = result.plan, result.baseline, data.home_currency
    assert plan
    items = wording.counted(len({line.item for line in plan.lines}), "item")
    found = [
        Figure(
            "Total cost",
            wording.money(plan.total_cost, currency),
            f"{wording.counted(len(plan.lines), 'order line')} for {items}",
        )
    ]
    if baseline:
        share = "" if baseline.share_saved is None else f"{wording.percent(abs(baseline.share_saved), 1)} "
        label = SAVINGS[baseline.saving < -HALF_A_CENT]
        part = "" if MODELS[result.model].buys_only else "on goods and freight, "
        amount = wording.money(abs(baseline.saving), currency)
        found.append(Figure(label, amount, f"{share}{part}against {baseline.name}"))
    quoting = len(set(data.keys("offers", "supplier")))
    used = len({line.supplier for line in plan.lines})
    suppliers = Figure("Suppliers used", str(used), f"of {quoting} who quoted")
    second = runner_up(Comparison(data.project), plan) if how_awarded(data) is Awarded.WHOLE and used == 1 else None
    return [*plan.figures, *found, second or suppliers, proof(result)]


def remarks(
    data: Dataset, result: Result, cheapest: Mapping[str, list[str]], tokens: TokenOrders | None = None
) -> list[str]:
    plan = result.plan
    assert plan
    is_by_line = how_awarded(data) is Awarded.BY_LINE
    lead = [] if is_by_line else list(lots_in_words(Comparison(data.project), plan))
    found = [*result.provisional, *lead, *negotiation_remarks(result.revisions, data.home_currency), *plan.remarks]
    # Lost sales have a cost, which is in the total.
    if items := list(dict.fromkeys(short.item for short in plan.uncovered if short.reason != LOST)):
        found.insert(0, f"Not fully covered, and so not fully in the total: {wording.listed(items)}.")
    if items := list(dict.fromkeys(short.item for short in plan.uncovered if short.reason == LOST)):
        found.append(f"Some sales are lost, and their cost is in the total: {wording.listed(items)}.")
    if penalties := sum(limit_check.miss * (limit_check.price or 0) for limit_check in plan.limit_checks):
        amount = wording.money(penalties, data.home_currency)
        found.append(f"The misses that you put a price on come to {amount}. That is not part of the total cost.")
    if abs(plan.steering) >= HALF_A_CENT:
        amount = wording.money(abs(plan.steering), data.home_currency)
        found.append(
            f"For choosing, price adjustments and payment terms count this award {amount} "
            f"{'dearer' if plan.steering > 0 else 'cheaper'}. That is not part of the total cost."
        )
    if tokens:
        found.append(tokens.sentence)
    if is_by_line and (count := len({line.supplier for line in plan.lines})) > 1 and looks_like_one_job(data):
        found.append(
            f"This splits the job among {count} bidders, though their lump sums suggest one contract. "
            "If so, award the whole job to one bidder."
        )
    if by_hand := hand_awards(data):
        found.append(f"Awarded by hand: {wording.listed((award.in_words(data) for award in by_hand), 3)}.")
    if not MODELS[result.model].buys_only or not is_by_line:
        return found
    items = list(dict.fromkeys(line.item for line in plan.lines if line.supplier not in cheapest[line.item]))
    if items and len(cheapest) > 1:
        found.append(
            f"For {wording.number(len(items))} of {wording.counted(len(cheapest), 'item')}, "
            "some or all of the order goes to another "
            "supplier than the one with the lowest quoted price, once all costs and limits are counted."
        )
    return found


def cheapest_quotes(data: Dataset) -> dict[str, list[str]]:
    """For each quoted item, who has the lowest net price in any period, before breaks, freight and duty."""
    found: dict[str, list[str]] = {}
    for item in data.demanded_items:
        for period in data.periods:
            prices = [
                (round(data.pricing(offer).price, 9), key.supplier) for key, offer in data.offers(item, period).items()
            ]
            if prices:
                lowest, known = min(prices)[0], found.setdefault(data.item_name(item), [])
                names = (data.supplier_name(supplier) for price, supplier in prices if price == lowest)
                known += [name for name in dict.fromkeys(names) if name not in known]
    return found
