import numpy as np
import pytest

from supplier_desk import engine
from tests.helpers import award, make, sample

UNCERTAIN = {
    "demand": "item,quantity\nBolt,1000",
    "items": "item,max_defect_rate,max_late_rate,delivery_confidence\nBolt,0.05,0.2,0.8",
    "offers": """
        item,supplier,price,defect_rate,defect_sd,late_rate,late_sd
        Bolt,Acme,10,0.045,0.02,0.17,0.05
        Bolt,Birch,11,0.03,0.015,0.15,0.06
        Bolt,Cedar,14,0.01,0.005,0.05,0.02
    """,
}


def test_goals_reproduce_the_papers_example():
    project = sample("goals-paper")
    assert engine.solve(project).plan.objective == pytest.approx(30820)
    weighted = engine.solve(project.with_settings({"goal_mode": "weighted"})).plan
    assert (weighted.total_cost, weighted.objective) == pytest.approx((29000, 29344))
    goals = weighted.exhibits[0]
    assert ["A", "2", "Defect rate", 0.08, pytest.approx(0.0975), "Missed", 14, pytest.approx(14)] in goals.rows


def test_risk_reproduces_the_papers_table_18():
    result = engine.solve(sample("risk-paper"))
    assert result.plan.objective == pytest.approx(15246)
    assert award(result)["Item 2", "S4"] == 700


@pytest.mark.parametrize("whole_units", ["yes", "no"])
def test_the_stated_chance_is_what_a_simulation_finds(whole_units):
    project = make({"model": "risk", "whole_units": whole_units}, **UNCERTAIN)
    plan = engine.solve(project).plan
    offers = {row.cells["supplier"]: row.cells for row in project["offers"].rows}
    rng = np.random.default_rng(1)
    for limit_check, kind, asked in zip(plan.limit_checks, ("defect", "late"), (0.95, 0.8), strict=True):
        drawn = sum(
            line.quantity
            * rng.normal(offers[line.supplier][f"{kind}_rate"], offers[line.supplier][f"{kind}_sd"], 200_000)
            for line in plan.lines
        )
        met = np.mean(drawn <= limit_check.most * sum(line.quantity for line in plan.lines))
        assert limit_check.chance == pytest.approx(met, abs=0.003)
        assert limit_check.chance >= asked - 1e-5
    assert plan.limit_checks[0].chance == pytest.approx(0.95, abs=0.002)


def test_certainty_is_priced_against_a_plan_made_on_averages():
    careful = engine.solve(make({"model": "risk"}, **UNCERTAIN)).plan
    assert engine.solve(make(**UNCERTAIN)).plan.total_cost == 10_000
    assert f"costs {careful.total_cost - 10_000:,.2f} over a plan made on averages" in careful.remarks[1]


def test_risk_needs_every_spread():
    offers = "item,supplier,price,defect_rate,late_rate\nBolt,Acme,1,0.01,0.1"
    assert engine.solve(make({"model": "risk"}, **{**UNCERTAIN, "offers": offers})).status == "bad_input"
