import os
import random
import re

import pytest

from supplier_desk import engine
from supplier_desk.models.plan import mended
from tests.helpers import award, said
from tests.models.brute_force import UNCAPPED, random_tender

SEEDS = int(os.environ.get("SEEDS", 24))


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("terms", [False, True])
@pytest.mark.parametrize("rules", [False, True])
@pytest.mark.parametrize("model", ["lowest-cost", "goals", "risk"])
def test_the_plan_is_the_best_of_all_plans(model, rules, terms, seed):
    tiny = random_tender(seed, model, rules, terms=terms)
    result, best = engine.solve(tiny.project()), tiny.best(tiny.is_lean)
    if result.status == "bad_input":
        assert re.search("matches nothing|100% or more off", said(result.problems, "error"))
    elif not result.plan:
        assert (result.status, best) == ("infeasible", None)
    else:
        lines = tiny.lines_of(result.plan)
        score = tiny.score(lines)
        assert result.status == "optimal"
        assert score and result.plan.objective == pytest.approx(score[_cost_at(tiny)], abs=1e-5)
        assert all(extra.reason.startswith("For ") for extra in result.plan.surplus)
        # A threshold or a soft minimum may excuse an order that does not pay for itself, which the search never does.
        is_excused = not tiny.is_lean(lines) and any(
            re.search("discount|freight|rule", s.reason) for s in result.plan.surplus
        )
        if not is_excused and all(line.quantity <= UNCAPPED for line in result.plan.lines):
            assert score == pytest.approx(best, abs=1e-5)
        else:
            assert best is None or score <= best


def _cost_at(tiny):
    is_ranked = tiny.settings.get("goal_mode") == "ranked"
    return 1 + tiny.settings["goal_order"].split(",").index("cost") if is_ranked else 1


def infeasible_tender(model, seed):
    for attempt in range(1000):
        tiny = random_tender(f"{seed}.{attempt}", model, rules=seed % 2 == 0, tight=True, terms=seed % 3 == 0)
        if (result := engine.solve(tiny.project())).status == "infeasible":
            return tiny.project(), result
    raise AssertionError("no infeasible tender was drawn")


@pytest.mark.parametrize("seed", range(SEEDS // 2))
@pytest.mark.parametrize("model", ["lowest-cost", "goals", "risk"])
def test_the_proposed_fix_makes_an_infeasible_tender_solvable(model, seed):
    project, result = infeasible_tender(model, seed)
    assert result.conflicts
    after = engine.solve(mended(project, result.conflicts))
    assert after.status == "optimal", (result.conflicts, after.conflicts, said(after.problems, "error"))


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_the_order_of_rows_does_not_matter(seed):
    tiny = random_tender(seed, rules=True)
    for offer in tiny.tables["offers"]:
        offer["price"] = 7  # ties are where the order could show
    first = engine.solve(tiny.project())
    for rows in tiny.tables.values():
        random.Random(seed).shuffle(rows)
    second = engine.solve(tiny.project())
    assert second.status == first.status
    assert not first.plan or award(second) == award(first)
