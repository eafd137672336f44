import pytest

from supplier_desk import engine, write_report
from supplier_desk.analysis.portfolio import portfolio, recommendation
from supplier_desk.models.interface import Fit
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.selection import with_only
from tests.helpers import award, cells, make, said, simple

FOUR = {
    "demand": "item,quantity\nSteel,500\nChip,400\nSeal,60\nTape,40",
    "offers": "item,supplier,price\nSteel,A,1\nSteel,B,1\nChip,A,1\nSeal,B,1\nTape,A,1\nTape,B,1",
}


def test_the_classes_by_hand():
    positions = portfolio(Dataset(make(**FOUR, items="item,criticality\nSeal,vital")))
    assert [(p.item, p.quadrant, p.abc, p.ved) for p in positions] == [
        ("Steel", "leverage", "A", ""), ("Chip", "strategic", "A", ""),
        ("Seal", "bottleneck", "B", "vital"), ("Tape", "routine", "C", ""),
    ]  # fmt: skip
    assert (positions[0].profit_impact, positions[0].supply_risk) == pytest.approx((500 / 750, 0.25))


def test_supply_risk_weighs_all_that_is_known_unless_the_user_rates_it():
    offers = "item,supplier,price,capacity,lead_time,late_rate\nBolt,A,1,100,45,0.05\nBolt,B,1,100,45,0.05\nNut,A,1,,,"
    bolt, nut = portfolio(Dataset(simple(offers=offers, items="item,supply_risk,profit_impact\nNut,0.1,0.9")))
    assert bolt.supply_risk == pytest.approx(0.5 * 0.25 + 0.2 * 0.5 + 0.15 * 0.5 + 0.15 * 0.2)
    assert nut.quadrant == "leverage"


def test_history_alone_gives_value_and_speed():
    lines = [
        {"supplier": "A", "item": item, "order_date": f"2025-{month:02}-01", "quantity": 1, "price": 2}
        for item, months in (("Often", 12), ("Some", 4), ("Rare", 3))
        for month in range(1, months + 1)
    ]
    positions = portfolio(Dataset(make(history=lines)))
    assert [(p.value, p.fns) for p in positions] == [(24, "fast"), (8, "normal"), (6, "slow")]


def test_a_class_recommends_among_the_models_that_exist():
    _, _, seal, tape = portfolio(Dataset(make(**FOUR)))
    fits = {"lowest-cost": Fit(1, ""), "risk": Fit(0, "")}
    assert [recommendation([position], fits)[0] for position in (seal, tape)] == ["risk", "lowest-cost"]
    assert recommendation([tape], {**fits, "reorder": Fit(2, "")})[0] == "reorder"
    assert recommendation([seal], {}) is None


def test_planning_for_some_items_keeps_all_data(tmp_path):
    rules = "rule,item,min\nsuppliers,Nut,2\nsuppliers,category=Small,2"
    project = simple(items="item,category\nNut,Small\nBolt,Large", rules=rules)
    some = with_only(project, ["bolt"])
    result = engine.solve(some)
    assert award(result) == {("Bolt", "Acme"): 100}
    assert said(result.problems).startswith("Left out of the plan: Nut.") and len(result.problems) == 1
    write_report(some, result, tmp_path / "report.xlsx")
    assert award(engine.solve(engine.load(tmp_path / "report.xlsx"))) == award(result)
    assert cells(with_only(some, None)) == cells(project)
    assert cells(with_only(with_only(simple(), ["Nut"]), None)) == cells(simple())
