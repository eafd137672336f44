"""What each award by hand costs over the best plan."""

from collections.abc import Iterator, Mapping, Sequence

from supplier_desk import wording
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.studies.base_case import BaseCase, Findings, exactly, proof_note, why_no_plan
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.hand_awards import HandAward, hand_awards, without_awards
from supplier_desk.tolerances import HALF_A_CENT

BY_HAND = "Awards by hand"


def hand_listing(data: Dataset, awards: Sequence[HandAward], costs: Mapping[float, tuple[Value, str]]) -> Listing:
    """`costs` has the cost and a remark for each award's number, as far as they are known."""
    rows = [[award.in_words(data), award.reason, *costs.get(award.number, (None, ""))] for award in awards]
    fields = [Field("Award"), Field("Reason"), Field("It costs", Style.MONEY), Field("Remark")]
    return Listing(BY_HAND, fields, rows, "Each cost is what taking back that award alone would save, in total cost.")


def hand_costs(base_case: BaseCase) -> Iterator[Findings]:
    data, awards = base_case.data, hand_awards(base_case.data)
    if not awards:
        return
    base, costs, summary = base_case.exact_result, dict[float, tuple[Value, str]](), ""
    taken_back = [[award.number for award in awards], *([award.number] for award in awards if len(awards) > 1)]
    projects = [without_awards(exactly(base_case.project), numbers) for numbers in taken_back]
    for done, (at, result) in enumerate(base_case.solve(projects), 1):
        extra = base.plan.total_cost - result.plan.total_cost if base.plan and result.plan else None
        if at == 0:
            summary = _summary(data, len(awards), extra, result, proof_note(base, result))
        if len(taken_back[at]) == 1:
            costs[taken_back[at][0]] = extra, proof_note(base, result) if result.plan else why_no_plan(result)
        yield Findings(BY_HAND, summary, [hand_listing(data, awards, costs)], done, len(projects))


def _summary(data: Dataset, count: int, extra: float | None, best: Result, proof: str) -> str:
    subject = "Your award by hand costs" if count == 1 else f"Your {count} awards by hand cost"
    if extra is None or not best.plan:
        return f"There is no plan to compare the awards by hand with. {why_no_plan(best)}"
    plan = f"the best plan{f' found ({proof})' if proof else ''}"
    if abs(extra) < HALF_A_CENT:
        return f"{subject} no more than {plan}."
    share = f" ({wording.percent(abs(extra) / best.plan.total_cost, 1)})" if best.plan.total_cost > 0 else ""
    amount = wording.money(abs(extra), data.home_currency) + share
    return f"{subject} {amount} {'more' if extra > 0 else 'less'} than {plan}."
