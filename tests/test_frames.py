"""DataFrames in and out."""

import pandas as pd
import pytest

import supplier_desk as desk

OFFERS = pd.DataFrame(
    {
        "item": ["007", "007", "Nut"],
        "supplier": pd.Categorical(["Acme", "Birch", "Acme"]),
        "price": [2.0, 3.0, 1.0],
        "capacity": pd.array([6, None, None], dtype="Int64"),
        "valid_until": pd.to_datetime(["2099-01-31", None, None]),
    }
)
DEMAND = pd.DataFrame({"quantity": [10, 5]}, index=pd.Index(["007", "Nut"], name="item"))


def test_frames_are_tables_and_a_result_gives_frames():
    result = desk.solve(desk.load(demand=DEMAND, offers=OFFERS))
    lines = result.lines_frame()[["item", "supplier", "quantity", "goods"]]
    assert lines.values.tolist() == [["007", "Acme", 6, 12], ["007", "Birch", 4, 12], ["Nut", "Acme", 5, 5]]
    bids = result.comparison_frame().set_index(["item", "supplier"])
    assert bids.loc[("007", "Birch"), ["unit_price", "total", "awarded"]].tolist() == [3, 30, 4]


def test_a_result_without_a_plan_gives_empty_frames():
    result = desk.solve(desk.load(demand=DEMAND))
    assert result.lines_frame().empty and "awarded" in result.comparison_frame()


@pytest.mark.parametrize(("frames", "words"), [({"ofers": OFFERS}, "no table"), ({"offers": [1]}, "is a list")])
def test_a_wrong_name_or_type_is_bad_input(frames, words):
    with pytest.raises(desk.BadInput, match=words):
        desk.load(**frames)
