import random

import pytest

from supplier_desk import engine
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.scores import (
    price_weight_range,
    steered_by_scores,
    with_criterion_from_history,
)
from supplier_desk.analysis.comparing.sheet import sums_of
from supplier_desk.analysis.risks import main_risks
from supplier_desk.analysis.views import Views
from supplier_desk.solving.pool import InProcess
from supplier_desk.studies.base_case import BaseCase
from supplier_desk.studies.by_hand import hand_costs
from supplier_desk.studies.why_not import why_not
from supplier_desk.tables.hand_awards import given_to, split_among
from supplier_desk.tables.lots import Awarded, with_basis
from supplier_desk.tables.project import Place
from tests.helpers import award, cells, furniture, make, said, simple


def ranking(project):
    return [
        tuple(row[name] for name in ("supplier", "total_cost", "score"))
        for row in Comparison(project).to_json()["ranking"]
    ]


def test_bidders_are_ranked_by_score_and_the_unqualified_and_incomplete_follow():
    # Alder: 60 * 4120 / 4200 + 25 * 9 / 10 + 15 * 14 / 20
    assert ranking(furniture()) == [
        ("Alder", 4200, pytest.approx(91.857142857)),
        ("Elm", 4450, pytest.approx(90.550561798)),
        ("Birch", 4120, 82),
        ("Cedar", 3100, None),
        ("Dogwood", 1400, None),
    ]
    assert [row[0] for row in ranking(furniture(criteria=[]))] == ["Cedar", "Birch", "Alder", "Elm", "Dogwood"]


def test_a_bid_counts_packs_breaks_freight_duty_and_the_suppliers_terms():
    project = make(
        demand="item,quantity\nBolt,100\nNut,90\nPin,1",
        offers="item,supplier,price,freight,pack_size,duty_rate\nBolt,Acme,2,0.1,60,0.05\nNut,Acme,1,,,",
        price_breaks="item,supplier,from_quantity,price\nNut,Acme,100,0.8",
        suppliers="supplier,fixed_cost,order_cost\nAcme,7,3",
        discounts="supplier,from_spend,discount\nAcme,100,0.1",
    )
    found = Comparison(project).to_json()
    assert [(row["quantity"], row["unit_price"], row["total"]) for row in found["grid"]] == [
        (120, 2.2, 264),
        (100, 0.8, 80),
    ]
    assert found["ranking"][0]["total_cost"] == pytest.approx(264 + 80 + 7 + 3 - 32)
    assert found["ranking"][0]["complete"], "nobody quoted the pin, so it is held against nobody"


@pytest.mark.parametrize("seed", range(12))
def test_the_first_by_cost_is_what_the_solver_finds_for_one_supplier(seed):
    rng = random.Random(seed)
    demand = [{"item": i, "period": p, "quantity": rng.randint(1, 90)} for i in "XYZ" for p in "12"]
    offers = [
        {"item": item, "supplier": name, "price": rng.randint(5, 9), "pack_size": rng.choice([None, 25]),
         "min_order": rng.choice([None, 40]), "freight": rng.choice([None, 0.5]), "fixed_cost": rng.choice([None, 9])}
        for item in "XYZ" for name in "ABCD" if name == "A" or rng.random() < 0.85
    ]  # fmt: skip
    breaks = [{"item": o["item"], "supplier": o["supplier"], "from_quantity": 60, "price": 4} for o in offers[::3]]
    suppliers = [
        {"supplier": name, "order_cost": rng.randint(0, 50), "fixed_cost": rng.randint(0, 90)} for name in "ABCD"
    ]
    project = make({"gap": 0}, demand=demand, offers=offers, price_breaks=breaks, suppliers=suppliers)
    assert engine.solve(with_basis(project, Awarded.WHOLE)).plan.total_cost == pytest.approx(ranking(project)[0][1])


def test_cells_say_why_they_do_not_count_or_are_in_doubt():
    offers = "item,supplier,price,valid_until\nBolt,A,2,\nBolt,B,1,2020-01-01\nBolt,C,ask,\nBolt,D,40,\nBolt,E,3,"
    row = Comparison(simple({"award_date": "2021-01-01"}, offers=offers)).row("bolt")
    assert (row["b"].absence, row["c"].absence, row["a"].marks(True), row["d"].marks(False)) == (
        "expired",
        "unreadable",
        "✓▼",
        "?",
    )
    assert Comparison(simple(offers=offers)).row("bolt")["b"].marks(False) == "▼†"


def test_subtotals_and_an_estimate_that_is_no_bidder():
    sums = {
        one.label: one
        for one in sums_of(Comparison(simple(items="item,category,estimated_price\nBolt,Steel,1\nNut,Brass,1")))
    }
    assert sums["Steel"].bidders == {"acme": 200, "birch": 300}
    assert sums["Total"][1:3] == ({"acme": 275, "birch": 350}, {"estimated_price": 150})
    assert sums["Rank"].references == {}


def test_an_unqualified_supplier_gets_no_award_and_is_listed():
    result = engine.solve(furniture())
    assert award(result) == {("Desk", "Dogwood"): 10, ("Chair", "Birch"): 20}
    assert "Not qualified: its quality is 4, and must be at least 5" in said(result.problems)
    too_dear = furniture(criteria="criterion,weight,must_reach\nprice,1,4150")
    assert [row["qualified"] for row in Comparison(too_dear).to_json()["ranking"]] == [True, True, False, False, True]


def test_a_whole_job_goes_by_cost_or_by_score_and_leads_with_the_runner_up():
    whole = with_basis(furniture(), Awarded.WHOLE)
    assert {supplier for _, supplier in award(engine.solve(whole))} == {"Birch"}
    by_score = whole.with_settings({"award_by_score": True})
    views = Views(by_score, engine.solve(by_score))
    assert views.plan.total_cost == 4200 and views.figures[2][:2] == ("Runner-up", "Elm")
    assert views.remarks[0].startswith("Alder ranks first") and "Incomplete: Dogwood" in views.remarks[0]
    shut_out = furniture(rules="rule,supplier,max\nquantity,Alder,0\nsuppliers,,1").with_settings(
        {"award_by_score": True}
    )
    assert engine.solve(shut_out).plan.total_cost == 4450
    assert engine.solve(given_to(by_score, "Birch", [""])).plan.total_cost == 4120


def test_each_lot_has_its_own_ranking_and_winner():
    project = with_basis(furniture(items="item,category\nDesk,Tables\nChair,Seats"), Awarded.BY_LOT)
    project = project.with_settings({"award_by_score": True})
    assert award(engine.solve(project)) == {("Desk", "Dogwood"): 10, ("Chair", "Elm"): 20}


def test_the_winner_changes_just_beyond_the_range_of_prices_weight():
    bids = Comparison(furniture()).bids
    found = price_weight_range(bids.criteria, bids.ranking[:3])

    def winner(share):
        return ranking(furniture().with_cell(Place("criteria", 0, "weight"), 40 * share / (1 - share)))[0][0]

    edges = (found.least - 1e-4, found.least + 1e-4, found.most - 1e-4, found.most + 1e-4)
    assert list(map(winner, edges)) == ["Elm", "Alder", "Alder", "Birch"]
    assert (found.winner_below, found.winner_above) == ("elm", "birch")


def test_scores_become_price_adjustments():
    # Price apart, Elm has 20 + 15 points and Birch 15 + 7.
    rows = cells(steered_by_scores(Comparison(furniture())))["suppliers"]
    adjustments = {row["supplier"]: row.get("price_adjustment") for row in rows}
    assert (adjustments["Elm"], adjustments["Birch"], adjustments["Cedar"]) == (
        0,
        pytest.approx(13 / 60, abs=1e-6),
        None,
    )


def test_history_serves_as_a_criterion():
    history = "supplier,due_date,delivery_date,quantity\nAcme,2026-01-01,2026-01-05,1\nBirch,2026-01-01,2026-01-01,1"
    project = with_criterion_from_history(simple(history=history), "late_rate", 50.0)
    assert ranking(project) == [("Birch", 350, pytest.approx(50 * 275 / 350 + 50)), ("Acme", 275, 50)]
    assert not said(engine.comparison_problems(project), "warning")


@pytest.mark.parametrize(
    ("criteria", "severity", "text"),
    [
        ("criterion,weight\nqualty,1", "error", 'Did you mean "quality"?'),
        ("criterion,weight,out_of\nquality,1,5", "error", "Alder's quality is 9 out of 5"),
        ("criterion,weight\nlead_time,1\nLead time,2", "error", "twice"),
        ("criterion,weight\nlate_rate,1", "warning", "A blank earns no points"),
    ],
)
def test_faults_in_the_criteria(criteria, severity, text):
    assert text in said(engine.comparison_problems(furniture(criteria=criteria)), severity)


def test_a_later_award_by_hand_overrides_an_earlier_one_and_each_has_its_cost():
    project = given_to(given_to(furniture(), "Alder", [""], "Our own fitter"), "Elm", ["Chair"])
    result = engine.solve(project)
    assert award(result) == {("Desk", "Alder"): 10, ("Chair", "Elm"): 20}
    *_, costs = hand_costs(BaseCase(project, InProcess(), result))
    assert "730.00 (21.3%) more than the best plan" in costs.summary
    assert [row[:3] for row in costs.exhibits[0].rows] == [
        ["Everything that it quotes to Alder", "Our own fitter", 600],
        ["Chair to Elm", "", -50],
    ]
    assert len(given_to(project, "Birch", [""])["rules"].rows) == 1


def test_everything_is_what_a_supplier_quotes_and_a_quantity_leaves_the_rest_open():
    assert award(engine.solve(given_to(furniture(), "Dogwood", [""]))) == {
        ("Desk", "Dogwood"): 10,
        ("Chair", "Birch"): 20,
    }
    split = split_among(simple(), "Bolt", {"Acme": (30.0, 30.0)})
    assert award(engine.solve(split)) == {("Bolt", "Acme"): 30, ("Bolt", "Birch"): 70, ("Nut", "Birch"): 50}
    assert "has no effect" in said(engine.solve(given_to(furniture(), "Cedar", ["Desk"])).problems, "warning")


def test_why_not_names_all_that_stands_against_a_supplier():
    project = make(
        demand="item,quantity\nBolt,100",
        offers="item,supplier,price,freight,duty_rate,pack_size\nBolt,Acme,2,,,\nBolt,Birch,1.5,0.5,0.1,60",
        suppliers="supplier,order_cost\nBirch,25",
    )
    *_, answer = why_not(BaseCase(project, InProcess()), "bolt", "birch")
    assert (
        "adds 60.00 in freight, 25.00 in freight and order costs and 18.00 in duty, and saves 20.00 in goods" in answer
    )
    assert "buying 120 for 100" in answer and "costs 83.00 more" in answer


def test_risks_are_those_of_the_award_and_not_remarks_on_the_data():
    project = simple(offers="item,supplier,price,valid_until\nBolt,Acme,2,2020-01-01\nBolt,B,3,\nNut,B,1,\nX-1,B,1,")
    risks = " ".join(main_risks(Views(project, engine.solve(project))))
    assert "has expired: Acme" in risks and "no second quote to fall back on for Nut" in risks and "X-1" not in risks
