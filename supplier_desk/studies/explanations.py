"""Why a supplier was chosen, and what each rule costs. For the award models."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from math import inf
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.headline import cheapest_quotes
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import NEUTRAL, Chart, Exhibit, Field, Listing, Series, Style, Value
from supplier_desk.models.award.check import awards_of, check
from supplier_desk.models.award.targets import TARGETS, treatment_of
from supplier_desk.models.plan import Line, Plan
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import BaseCase, Findings, exactly, proof_note, why_no_plan
from supplier_desk.studies.changes import Change
from supplier_desk.studies.why_not import differences, limits_broken
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.project import Project
from supplier_desk.tables.records import OfferKey
from supplier_desk.tables.rule_wording import rule_sentence
from supplier_desk.tables.rules import active_rules
from supplier_desk.tables.schema import DEMAND
from supplier_desk.tolerances import HALF_A_CENT, SOLVER_SLACK

MOST_ITEMS = 15
RULE_COSTS = "What each rule costs"
WHY = "Why these suppliers"


class _Question(NamedTuple):
    item: str
    lines: list[Line]
    cheapest: str
    forced: dict[tuple[OfferKey, str], float]
    """What the cheapest quote could supply in each period. Empty if it gets all that already."""


def lines_by_item(plan: Plan, items: Collection[str] = ()) -> dict[str, list[Line]]:
    """The largest first."""
    found = defaultdict(list)
    for line in plan.lines:
        if not items or line.item in items:
            found[line.item].append(line)
    return dict(sorted(found.items(), key=lambda entry: -sum(line.cost for line in entry[1])))


def _question(data: Dataset, item: str, lines: list[Line], cheapest: list[str]) -> _Question:
    supplier = next((name for name in cheapest if any(line.supplier == name for line in lines)), cheapest[0])
    forced, is_short_of_it = {}, False
    for period in data.periods:
        own = {
            key: offer
            for key, offer in data.offers(item.casefold(), period).items()
            if key.supplier == supplier.casefold()
        }
        if own and (need := data.need(item.casefold(), period)):
            key = min(own, key=lambda key: data.pricing(own[key]).price)
            pricing = data.pricing(own[key])
            pack = pricing.pack or float(data.flag("whole_units"))
            most = min(pricing.capacity, data.suppliers[key.supplier].number("capacity", inf))
            forced[key, period] = min(need, most // pack * pack if pack and most < inf else most)
            bought = sum(n.quantity for n in lines if n.supplier == supplier and period_key(n.period or "") == period)
            is_short_of_it |= bought < forced[key, period] - SOLVER_SLACK
    has_it_all = all(line.supplier == supplier for line in lines)
    return _Question(
        item, lines, supplier, {k: v for k, v in forced.items() if v} if is_short_of_it and not has_it_all else {}
    )


def _in_the_way(data: Dataset, plan: Plan, question: _Question) -> list[str]:
    """The limits that break if the cheapest quote is simply put in, and nothing else is changed."""
    awards = awards_of(plan)
    for (key, period), amount in question.forced.items():
        left = data.need(key.item, period) - amount
        for other in [slot for slot in awards if slot[0].item == key.item and slot[1] == period and slot[0] != key]:
            awards[other] = min(awards[other], max(0.0, left))
            left -= awards[other]
        awards[key, period] = max(amount, data.pricing(data.offers(key.item, period)[key]).min_order)
    swapped = check(data, treatment_of(data), {slot: amount for slot, amount in awards.items() if amount}).plan
    return limits_broken(plan, swapped)


def _reason(data: Dataset, plan: Plan, question: _Question, forced: Result | None) -> str:
    if not question.forced:
        if all(line.supplier == question.cheapest for line in question.lines):
            return "It has the lowest quote."
        return f"{question.cheapest} gets all that its capacity allows."
    if limits := _in_the_way(data, plan, question):
        return f"In the way: {wording.listed(limits, 3)}."
    if not forced or not forced.plan:
        return why_no_plan(forced) if forced else ""
    added, _ = differences(plan, forced.plan)
    return f"{question.cheapest} would add {wording.listed(added, len(added))}." if added else "Either costs the same."


def _with_the_lowest_quote_forced(base_case: BaseCase, question: _Question) -> Project:
    periods = base_case.data.period_names
    rules = [
        changes.added_rule(
            rule="quantity", item=question.item, supplier=question.cheapest, period=periods[period], min=amount
        )
        for (_, period), amount in question.forced.items()
    ]
    return changes.changed(exactly(base_case.project), rules)


def why_these_suppliers(base_case: BaseCase, items: Collection[str] = ()) -> Iterator[Findings]:
    data, base, cheapest = base_case.data, base_case.exact_result, cheapest_quotes(base_case.data)
    assert base.plan
    # The question is about the plan that the user sees. Its cost is measured against the exact optimum.
    asked = [
        _question(data, item, lines, cheapest[item]) for item, lines in lines_by_item(base_case.plan, items).items()
    ]
    open_ones = [question for question in asked if question.forced][:MOST_ITEMS]
    shown = [q for q in asked if q in open_ones or (not q.forced and len(asked) <= 100)]
    projects = [_with_the_lowest_quote_forced(base_case, question) for question in open_ones]
    rows: dict[str, list[Value]] = {}

    def note(question: _Question, forced: Result | None) -> None:
        assert base.plan
        extra: Value = None
        if forced:
            extra = forced.plan.total_cost - base.plan.total_cost if forced.plan else "not possible"
        suppliers = ", ".join(dict.fromkeys(line.supplier for line in question.lines))
        reason = _reason(data, base_case.plan, question, forced)
        rows[question.item] = [
            question.item,
            suppliers,
            question.cheapest,
            extra,
            proof_note(base, forced) if forced else None,
            reason,
        ]

    def findings(done: int) -> Findings:
        fields = [
            *map(Field, ("Item", "Awarded to", "Lowest quote")),
            Field("Forcing it costs", Style.MONEY),
            Field("Remark"),
            Field("Why"),
        ]
        summary = (
            f"For {wording.counted(len(open_ones), 'item')}, "
            "the plan was made again with the lowest quote getting all that it can."
        )
        if len(open_ones) == MOST_ITEMS:
            summary += f" These are the {MOST_ITEMS} largest; choose an item to ask about another."
        listing = Listing(WHY, fields, [rows[q.item] for q in shown if q.item in rows]).without_empty_fields()
        return Findings(WHY, summary, [listing], done, len(projects))

    for question in shown:
        if not question.forced:
            note(question, None)
    yield findings(0)
    for done, (number, result) in enumerate(base_case.solve(projects), 1):
        note(open_ones[number], result)
        yield findings(done)


def droppable_limits(
    data: Dataset, columns: Collection[str], with_hand_awards: bool = True
) -> list[tuple[str, list[Change]]]:
    """Each rule, and each kind of limit in Items and Demand among these columns, with the changes that drop it."""
    found = [
        (rule_sentence(data, rule.cells), [changes.rule_set_to(data, rule, "active", False)])
        for rule in active_rules(data)
        if with_hand_awards or "by_hand" not in rule.cells
    ]
    filled = data.project["items"].filled_columns() | data.project["demand"].filled_columns()
    for column in (
        "min_suppliers",
        "max_suppliers",
        "min_share",
        "budget",
        "max_lead_time",
        *(target.column for target in TARGETS),
    ):
        if column in filled and column in columns:
            drops = [
                changes.set_to(table, column, None)
                for table in ("items", "demand")
                if (table, column) != ("items", "budget")
            ]
            found.append((f"{DEMAND.by_name[column].label}, for all items", drops))
    return found


def rule_costs(base_case: BaseCase) -> Iterator[Findings]:
    columns = base_case.model.columns("items") | base_case.model.columns("demand")
    limits = droppable_limits(base_case.data, columns, with_hand_awards=False)
    if not limits:
        yield Findings(RULE_COSTS, "There are no rules or targets, so none costs anything.", [])
        return
    base, savings = base_case.exact_result, {}
    assert base.plan
    projects = [changes.changed(exactly(base_case.project), drops) for _, drops in limits]
    for number, result in base_case.solve(projects):
        saving = base.plan.total_cost - result.plan.total_cost if result.plan else None
        savings[number] = saving, proof_note(base, result) if result.plan else why_no_plan(result)
        order = sorted(savings, key=lambda at: (-(savings[at][0] or 0), at))
        rows: list[list[Value]] = [[limits[at][0], *savings[at]] for at in order]
        fields = [Field("Rule or limit"), Field("Dropping it saves", Style.MONEY), Field("Remark")]
        note = "Each is dropped by itself, so the savings do not add up. They are in total cost, without penalties."
        exhibits: list[Exhibit] = [Listing(RULE_COSTS, fields, rows, note).without_empty_fields()]
        costly = [at for at in order if (savings[at][0] or 0) >= HALF_A_CENT][:12]
        if len(costly) > 1:
            names = [limits[at][0] for at in costly]
            exhibits.append(
                Chart(
                    RULE_COSTS,
                    base_case.data.money_unit,
                    names,
                    [Series("Saving", [savings[at][0] or 0 for at in costly], NEUTRAL)],
                )
            )
        summary = (
            f"The dearest is “{limits[order[0]][0]}”, at {wording.money(savings[order[0]][0] or 0)}."
            if costly
            else "None adds to the cost."
        )
        yield Findings(RULE_COSTS, summary, exhibits, len(savings), len(limits))
