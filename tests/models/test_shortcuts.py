"""Each shortcut against the Pyomo model that it stands in for."""

import random

import pytest

from supplier_desk import engine
from supplier_desk.analysis.views import AfterEdit, Views
from supplier_desk.models.award import part_search
from supplier_desk.models.award.from_tables import read_tender
from supplier_desk.models.award.parts import split
from supplier_desk.models.award.program import Program
from supplier_desk.models.award.small_items import solve_small
from supplier_desk.models.award.targets import Treatment
from supplier_desk.solving.monitor import Deadline
from supplier_desk.solving.neighbourhoods import _Improver
from supplier_desk.solving.search import Search
from supplier_desk.studies.edits import solve_edited
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Place
from tests.benchmark import make_tender
from tests.benchmark.timing import tender
from tests.helpers import make


def small(kind, seed, scale, **settings):
    tables = make_tender.make(kind, seed, scale)
    return {"gap": 0, **{row["setting"]: row["value"] for row in tables.pop("settings")}, **settings}, tables


def parts(project):
    return split(read_tender(Dataset(project), Treatment.HARD))


@pytest.mark.parametrize("seed", range(6))
def test_small_items_cost_what_the_solver_finds(seed):
    rng, (settings, tables) = random.Random(seed), small("wide", seed, 0.005, whole_units=seed % 2 == 0)
    for item in tables["items"]:
        item |= {
            "min_suppliers": rng.choice([None, 1, 2]),
            "max_suppliers": rng.choice([None, 2, 3]),
            "min_share": rng.choice([None, 0.3]),
        }
    for offer in tables["offers"]:
        offer |= {
            "break_type": rng.choice(["all_units", "incremental"]),
            "capacity": offer["capacity"] // rng.choice([1, 3]),
        }
    for part in parts(make(settings, **tables)):
        search = Search(Program(part).matrix, [0])
        search.run(Deadline.after(60))
        assert solve_small(part).cost == pytest.approx(search.value(search.best, 0))


@pytest.mark.parametrize("seed", range(4))
def test_orders_without_choices_or_quantities_of_their_own_change_nothing(monkeypatch, seed):
    settings, tables = small("monthly", seed, 0.05)
    tables["demand"] = [row for row in tables["demand"] if row["period"] <= 6]
    plain_settings, plain = small("coupled", seed, 0.04)
    plain["offers"] = [{**offer, "fixed_cost": None, "min_order": None} for offer in plain["offers"]]
    plain["suppliers"] = [{**row, "capacity": 5 * row["capacity"]} for row in plain["suppliers"]]
    projects = [make(settings, **tables), make(plain_settings, **plain)]
    quick = [engine.solve(project).plan.objective for project in projects]
    monkeypatch.setattr(Program, "_is_free", lambda *_: False)
    monkeypatch.setattr(Program, "_is_plain", lambda *_: False)
    monkeypatch.setattr(part_search, "solve_small", lambda _: None)
    assert [engine.solve(project).plan.objective for project in projects] == pytest.approx(quick)


def test_the_search_beside_the_proof_offers_only_sound_plans():
    (part,) = parts(tender("coupled", scale=0.3))
    program, offered = Program(part), []
    search = Search(program.matrix, [0], lambda: offered.append(program.quantities(search.best_so_far)))
    _Improver(search, program.column_groups, Deadline.after(60, lambda: len(offered) >= 2)).run()
    for bought in offered:
        assert all(limit.holds(bought) for limit in part.tender.limits)
        assert all(
            sum(x for q, x in bought.items() if q.slot == slot) >= need.quantity
            for slot, need in part.tender.needs.items()
        )
    assert len(offered) >= 2


@pytest.mark.parametrize("seed", range(8))
def test_solving_only_the_edited_items_gives_the_whole_result(seed):
    rng, (settings, tables) = random.Random(seed), small("wide", seed, 0.005)
    project = make(settings, **tables)
    result = engine.solve(project)
    for factor in (0, 0.8, 1.2, 30):
        row, column = rng.randrange(len(project["offers"].rows)), rng.choice(["price", "price", "capacity"])
        edited = project.with_cell(Place("offers", row, column), project["offers"].rows[row].cells[column] * factor)
        if edited != project:
            again, earlier = solve_edited(project, result, edited, engine.solve), Views(project, result)
            project, result, whole = edited, again.result, engine.solve(edited)
            shown, right = Views(project, result, AfterEdit(earlier, again.data, again.part)), Views(project, whole)
            assert (shown.remarks, shown.by_item, shown.limits) == (right.remarks, right.by_item, right.limits)
            assert result.plan.limit_checks == whole.plan.limit_checks
            quick, expected = ({**r.to_json(), "problems": set(r.problems)} for r in (result, whole))
            assert quick == expected


def test_an_edit_to_a_tied_tender_is_solved_whole():
    settings, tables = small("wide", 1, 0.005)
    project = make(settings, **tables, rules="rule,max\nsuppliers,90")
    edited = project.with_cell(Place("offers", 0, "price"), 1.0)
    assert solve_edited(project, engine.solve(project), edited, engine.solve) is None
