import pytest

from supplier_desk import BadInput, engine
from supplier_desk.exhibits import Curves, Listing
from supplier_desk.models.registry import chosen_model
from supplier_desk.solving.pool import InProcess, Pool, Stopped
from supplier_desk.studies import changes, explanations, negotiation, replay, stress
from supplier_desk.studies.base_case import BaseCase, exactly, solve_briefly
from supplier_desk.studies.catalogue import studies_for
from supplier_desk.studies.sweeps import parse_vary, steps, sweep, sweep_points
from supplier_desk.tables.dataset import Dataset
from tests.helpers import hard_tender, make, sample, simple
from tests.models.brute_force import random_tender
from tests.models.test_targets import UNCERTAIN


def run(study, project, **more):
    *_, last = study(BaseCase(project, InProcess()), **more)
    assert last.done == last.total
    return last


def table(findings, title=None):
    listing = next(e for e in findings.exhibits if isinstance(e, Listing) and title in (None, e.title))
    return [dict(zip((field.label for field in listing.fields), row, strict=True)) for row in listing.rows]


def tender(demand=100, price=2, capacity=80, lead=10, most=0.9, **settings):
    return make(
        {"gap": 0, **settings},
        demand=[{"item": "Bolt", "quantity": demand}],
        offers=[
            {"item": "Bolt", "supplier": "Acme", "price": price, "capacity": capacity},
            {"item": "Bolt", "supplier": "Birch", "price": 3, "capacity": 90},
        ],
        price_breaks=[{"item": "Bolt", "supplier": "Acme", "from_quantity": 70, "price": price * 0.9}],
        suppliers=[{"supplier": "Acme", "lead_time": lead}, {"supplier": "Birch", "lead_time": 1}],
        rules=[
            {"rule": "share", "supplier": "Acme", "max": most},
            {"rule": "average", "property": "lead_time", "max": 9},
        ],
    )


@pytest.mark.parametrize(
    ("vary", "direct"),
    [
        ("demand=0.5:2:0.5", lambda f: tender(demand=100 * f)),
        ("price:acme=1:2:0.25", lambda f: tender(price=2 * f)),
        ("capacity:Acme=0:1:0.25", lambda f: tender(capacity=80 * f)),
        ("lead_time:Acme=1:3:1", lambda f: tender(lead=10 * f)),
        ("rule:1=0:0.8:0.2", lambda v: tender(most=v)),
        ("allow_shortfall=0:1:1", lambda v: tender(allow_shortfall=bool(v))),
    ],
)
def test_each_point_of_a_sweep_equals_a_direct_solve(vary, direct):
    base_case = BaseCase(tender(), InProcess())
    for value, _, result in sweep_points(base_case, *parse_vary(base_case.data, vary)):
        expected = engine.solve(direct(value))
        assert result.status == expected.status
        assert not result.plan or result.plan.objective == pytest.approx(expected.plan.objective)


def test_a_sweep_marks_changes_of_supplier_and_where_no_plan_exists():
    axis, values = parse_vary(Dataset(tender()), "demand=0.5:2:0.5")
    findings = run(sweep, tender(most=1, lead=1), axis=axis, values=values)
    cost = next(exhibit for exhibit in findings.exhibits if isinstance(exhibit, Curves))
    assert cost.series[0].ys == pytest.approx([100, 204, 354, None])
    assert [(mark.x, mark.is_bad) for mark in cost.marks] == [(1, False), (2, True)]
    assert cost.marks[0].text == "Birch in"


def test_ranges():
    assert steps(0, 1, 0.1)[-1] == 1 and steps("3", "1", "1") == [3, 2, 1]
    for vary in ("demand=1:2", "demand=1:2:0", "demand=a:b:c", "demand=0:nan:1", "demand=0:1e9:1", "prise=1:2:1",
                 "price:Nobody=1:2:1", "rule:7=1:2:1", "model=1:2:1", "freight=1:2:1", "gap=1:9:1"):  # fmt: skip
        with pytest.raises(BadInput):
            list(sweep(BaseCase(tender(), InProcess()), *parse_vary(Dataset(tender()), vary)))


@pytest.mark.parametrize("seed", range(14))
def test_just_under_the_price_to_win_wins_and_just_over_does_not(seed):
    projects = (exactly(random_tender(f"{seed}.{n}", rules=seed % 2 == 0).project()) for n in range(100))
    for project in projects:
        plan = engine.solve(project).plan
        for bid in negotiation._losing_bids(Dataset(project), plan, ["A"]) if plan else ():
            ((_, found),) = InProcess().map(negotiation.price_to_win, [(project, bid, plan)])
            if found.factor and found.factor < 0.99:
                under, over = (
                    engine.solve(changes.changed(project, [bid.at(found.factor + by)])) for by in (-1e-4, 3e-4)
                )
                assert bid.lines(under.plan) and not bid.lines(over.plan)
                return
    raise AssertionError("no offer could win")


def test_the_negotiation_list_is_sorted_by_the_money_at_stake():
    rows = table(run(negotiation.negotiation_list, simple()))
    assert [(row["Supplier"], row["Item"]) for row in rows] == [("Birch", "Bolt"), ("Acme", "Nut")]
    assert [row["Price to win"] for row in rows] == pytest.approx([2, 1], abs=1e-3)
    assert [row["Money at stake"] for row in rows] == pytest.approx([200, 50], abs=0.1)


@pytest.mark.parametrize(
    ("tables", "cost", "words"),
    [
        ({"offers": "item,supplier,price,freight\nBolt,Acme,2,1.5\nBolt,Birch,3,"}, 50, "150.00 in freight"),
        ({"rules": "rule,supplier,max\nshare,Acme,0.2"}, "not possible", "Acme gets at most 20%"),
        (
            {"offers": "item,supplier,price,capacity\nBolt,Acme,2,60\nBolt,Birch,3,"},
            None,
            "all that its capacity allows",
        ),
    ],
)
def test_why_not_the_cheapest_quote(tables, cost, words):
    (row,) = table(run(explanations.why_these_suppliers, simple(demand="item,quantity\nBolt,100", **tables)))
    assert (row["Lowest quote"], row.get("Forcing it costs")) == ("Acme", cost)
    assert words in row["Why"]


def test_what_each_rule_costs():
    project = simple(rules="rule,supplier,max\nspend,,9999\nquantity,Acme,40", items="item,min_suppliers\nNut,2")
    assert [row["Dropping it saves"] for row in table(run(explanations.rule_costs, project))] == pytest.approx(
        [61, 1.5, 0]
    )


def test_losing_a_supplier_does_not_count_uncovered_demand_as_saved():
    offers = "item,supplier,price,capacity\nBolt,Acme,2,\nBolt,Birch,3,70\nNut,Acme,1.5,\nNut,Birch,1,"
    rows = table(run(stress.lose_each_supplier, simple(offers=offers)))
    assert [(row["Without"], row["Extra cost"], row["Units uncovered"]) for row in rows] == [
        ("Acme", 70, 30),
        ("Birch", 25, None),
    ]


def test_the_replay_agrees_with_the_stated_chances_and_is_seeded():
    project = make({"model": "risk"}, **UNCERTAIN)
    findings = run(replay.replay, project)
    missed = sorted(row["Chance of a miss"] for row in table(findings, "Chance of missing each target"))
    assert missed == pytest.approx(sorted(1 - s.chance for s in engine.solve(project).plan.limit_checks), abs=0.015)
    assert findings == run(replay.replay, project)


def test_the_least_regret():
    project = make(
        {"model": "contracts", "over_ordering": "yes"},
        demand="item,quantity\nBoard,100",
        items="item,sale_price\nBoard,30",
        offers="item,supplier,price,shortfall_rate\nBoard,Acme,10,0.5",
    )
    # Planned for 20%, 166.7 are ordered: 333 of margin are lost at the worst level, and 667 paid in vain at the best.
    findings = run(stress.least_regret, project)
    rows = {row["Planned for"]: row["Largest regret"] for row in table(findings)}
    assert (rows["20%"], rows["0%"], rows["100%"]) == pytest.approx((2000 / 3, 1000, 1000))
    assert f"level of {min(rows, key=rows.get)}" in findings.summary


@pytest.mark.parametrize("name", ["goals-paper", "risk-paper", "joint-lots-paper", "iron-ore-blend"])
def test_every_study_on_offer_runs_or_says_what_it_needs(name):
    project = sample(name)
    for entry in studies_for(chosen_model(project)):
        try:
            assert run(entry.study, project).summary
        except BadInput as bad:
            assert "needs" in str(bad)


def test_the_pool_gives_every_value_and_can_be_stopped():
    stop = []
    pool = Pool(engine.warm_up, lambda: bool(stop))
    try:
        costs = {
            n: r.plan.total_cost
            for n, r in pool.map(solve_briefly, [tender(demand=d, most=1, lead=1) for d in (10, 20, 30)])
        }
        assert costs == {0: 20, 1: 40, 2: 60}
        with pytest.raises(Stopped):
            for _ in pool.map(solve_briefly, [hard_tender(), simple()]):
                stop.append(True)
    finally:
        pool.close()
