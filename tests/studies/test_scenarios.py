import pytest

from supplier_desk import BadInput, engine, save
from supplier_desk.solving.pool import InProcess
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import BaseCase
from supplier_desk.studies.scenarios import (
    Scenario,
    comparison,
    planned,
    scenarios_of,
    solve_scenarios,
    usual_scenarios,
    with_scenarios,
)
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Place
from tests.helpers import sample, simple


def run(project):
    done = {s.name: s for s in solve_scenarios(BaseCase(project, InProcess()), scenarios_of(project))}
    return with_scenarios(project, [done.get(s.name, s) for s in scenarios_of(project)])


def side_by_side(project, label):
    listing = comparison(project)[0]
    return [row[[field.label for field in listing.fields].index(label)] for row in listing.rows]


def test_the_usual_set():
    project = simple(items="item,current_supplier\nBolt,Birch\nNut,Birch", rules="rule,supplier,max\nquantity,Acme,90")
    project = run(with_scenarios(project, usual_scenarios(Dataset(project), 2)))
    assert side_by_side(project, "Total cost") == [260, 350, 250, 275, 260, 275]
    assert side_by_side(project, "Spend moved")[:3] == pytest.approx([180 / 260, 0, 0.8])
    assert ("Bolt", "Acme") in [tuple(row[:2]) for row in comparison(project)[-1].rows]


def test_a_rule_that_the_model_cannot_enforce_gives_no_figure():
    project = sample("food-maker")
    single = [scenario for scenario in usual_scenarios(Dataset(project), 2) if "single" in scenario.name]
    project = run(with_scenarios(project, single))
    assert side_by_side(project, "Result") == ["Proven best", "Cannot be run"]
    assert side_by_side(project, "Total cost")[1] is None
    assert "does not enforce" in scenarios_of(project)[1].summary.note


def test_scenarios_are_saved_with_their_results_and_follow_the_base(tmp_path):
    dearer = Scenario("Dearer", [changes.scaled("offers", "price", 1.25, supplier="Acme")])
    save(run(with_scenarios(simple(), [dearer])), tmp_path / "p.sdesk")
    project = engine.load(tmp_path / "p.sdesk")
    assert (side_by_side(project, "Total cost"), side_by_side(project, "Result")) == ([250, 300], ["Proven best"] * 2)
    project = project.with_cell(Place("demand", 0, "quantity"), 200.0)
    assert side_by_side(project, "Result") == ["Out of date"] * 2
    assert side_by_side(run(project), "Total cost") == [450, 550]


def test_a_recommended_scenario_is_the_plan_until_it_no_longer_fits():
    half = Scenario("Half", [changes.scaled("demand", "quantity", 0.5, item="Nut")])
    project = with_scenarios(simple(), [half]).with_notes(recommended="Half")
    assert engine.solve(planned(project)).plan.total_cost == 225
    project = project.with_table("demand", project["demand"].without_rows([1]))
    with pytest.raises(BadInput, match="Half"):
        planned(project)
    assert side_by_side(run(project), "Result")[1] == "Cannot be run"


@pytest.mark.parametrize(
    ("name", "objectives"),
    [
        ("goals-paper", {1: 29344, 2: 28744}),
        ("risk-paper", {1: 14806, 2: 16764}),
        ("iron-ore-blend", {2: 286_714_501_549, 4: 300_928_974_091}),
    ],
)
def test_the_papers_sensitivity_studies_ship_as_scenarios(name, objectives):
    found = scenarios_of(run(sample(name)))
    assert {at: found[at].summary.objective for at in objectives} == pytest.approx(objectives)
