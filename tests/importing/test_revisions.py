from pathlib import Path

import pytest

from supplier_desk import engine
from supplier_desk.importing.combining.merging import Keeping, Way, merged
from supplier_desk.importing.combining.revisions import find_revisions
from supplier_desk.importing.reading import read_files
from supplier_desk.tables.project import Place
from supplier_desk.tables.saving import save
from tests.helpers import cells, said
from tests.importing.sheets import files, offers, pasted, remarks, text_file

FOLDER = Path(__file__).parents[1] / "data/quotes-three"
FIRST = "Supplier: Acme\nItem|Qty|Price|Discount %\nA|1|10|5\nB|1|20|5\nC|1|30|5\nFreight 9 per order"
SECOND = "Supplier: Acme\nItem|Qty|Price\nA|1|9\nB|1|21\nD|1|5\nFreight 4 per order"


def test_what_a_second_quote_changes_and_what_it_leaves():
    present, new = pasted(FIRST).project, pasted(SECOND).project
    (revision,) = find_revisions(present, new)
    assert revision.summary == "1 price down, 1 price up, 1 line added, 1 line dropped and 1 term changed"
    after = cells(merged(present, new, Way.UPDATE, demand_is_beside_offers=True))
    assert [(o["item"], o["price"], o.get("discount")) for o in after["offers"]] == [
        ("A", 9, None),
        ("B", 21, None),
        ("D", 5, None),
    ]
    assert after["suppliers"] == [{"supplier": "Acme", "order_cost": 4}]
    kept = merged(present, new, Way.UPDATE, True, Keeping(dropped_lines=[("Acme", True)]))
    assert [offer["item"] for offer in cells(kept)["offers"]] == ["A", "B", "C", "D"]


def test_only_a_typed_cell_that_the_quote_contradicts_is_asked_about():
    present = (
        pasted(FIRST).project.with_cell(Place("offers", 0, "price"), 8.0).with_cell(Place("offers", 1, "capacity"), 5.0)
    )
    (revision,) = find_revisions(present, new := pasted(SECOND).project)
    assert [(cell.label, cell.typed, cell.new) for cell in revision.typed] == [("A: Price", "8", "9")]
    first, second, _ = cells(merged(present, new, Way.UPDATE, True, Keeping([revision.typed[0][:3]])))["offers"]
    assert (first["price"], second["price"], second["capacity"]) == (8, 21, 5)


@pytest.mark.parametrize("order", [1, -1])
def test_the_later_round_counts_in_whichever_order_the_files_are_named(tmp_path, order):
    paths = [*sorted(FOLDER.iterdir())[::order], text_file(tmp_path / "rates.csv", "Currency,Rate\nEUR,1\nUSD,0.92")]
    found = read_files(paths)
    content = engine.solve(found.project).to_json()
    assert "a revised quote of Corvin Supply Ltd: 2 prices down, 1 price up" in remarks(found)
    assert content["total_cost"] + content["negotiation_gain"] == pytest.approx(5539.907, abs=0.01)
    assert content["negotiation_gain"] == pytest.approx(328.73, abs=0.01)


def test_a_quote_beside_a_saved_project_revises_it_and_the_round_is_saved(tmp_path):
    save(pasted(FIRST).project, tmp_path / "p.sdesk")
    second = text_file(tmp_path / "b.csv", SECOND.replace("|", ","))
    save(engine.load(tmp_path / "p.sdesk", second), tmp_path / "q.sdesk")
    (earlier,) = engine.load(tmp_path / "q.sdesk").notebook["rounds"]
    assert [offer["price"] for offer in earlier["tables"]["offers"]] == [10, 20, 30]


def test_two_quotes_that_nothing_puts_in_order_clash(tmp_path):
    found = files(tmp_path, a=FIRST, b=SECOND)
    assert len(offers(found)) == 6 and "duplicate" in said(engine.import_problems(found), "error")
