"""The studies on offer for a model."""

from collections.abc import Collection, Iterator
from functools import partial
from typing import NamedTuple

from supplier_desk.models.interface import Model
from supplier_desk.studies import curves, explanations, negotiation, stress
from supplier_desk.studies.base_case import BaseCase, Findings, Study

CURVES, EXPLANATIONS, STRESS_TESTS = "Curves", "Explanations", "Stress tests"


class Entry(NamedTuple):
    group: str
    label: str
    study: Study


def _replay(base_case: BaseCase) -> Iterator[Findings]:
    from supplier_desk.studies.replay import replay  # numpy would slow the window's start

    return replay(base_case)


def studies_for(model: Model, items: Collection[str] = ()) -> list[Entry]:
    """`items` narrows the explanations to those items."""
    has_rules, own = "rules" in model.reads, model.study
    offered = (
        (own, CURVES, own.label if own else "", curves.models_own_curve),
        (has_rules, CURVES, "Cost against suppliers", curves.by_supplier_count),
        (has_rules, CURVES, "Cost against quality", curves.by_quality),
        ("confidence" in model.settings, CURVES, "Cost against confidence", curves.by_confidence),
        (True, CURVES, "What matters most", curves.tornado),
        (model.buys_only, EXPLANATIONS, explanations.WHY, partial(explanations.why_these_suppliers, items=items)),
        (has_rules, EXPLANATIONS, explanations.RULE_COSTS, explanations.rule_costs),
        (model.buys_only, EXPLANATIONS, negotiation.NEGOTIATION, partial(negotiation.negotiation_list, items=items)),
        (True, STRESS_TESTS, "Lose each supplier", stress.lose_each_supplier),
        (True, STRESS_TESTS, "Replay the plan under chance", _replay),
        ("delivery_level" in model.settings, STRESS_TESTS, "Least regret", stress.least_regret),
    )
    return [Entry(group, label, study) for is_offered, group, label, study in offered if is_offered]
