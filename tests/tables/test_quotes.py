"""Units, currencies and the comparable price."""

import pytest
from babel import Locale

from supplier_desk import engine
from supplier_desk.tables.currencies import LOCAL_SIGNS, currency_in_format, currency_named, settled
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import derivation
from supplier_desk.tables.left_out import left_out_offers
from supplier_desk.tables.project import Place
from supplier_desk.tables.remarks import with_seen
from supplier_desk.tables.units import conversion
from tests.helpers import award, make, said, simple, solved
from tests.importing.sheets import pasted


@pytest.mark.parametrize(
    ("offered", "needed", "size"),
    [
        ("lb", "kg", 0.45359237),
        ("Tonne", "kgs", 1000),
        ("m²", "sq ft", 10.7639104),
        ("gal", "Liter", 3.78541178),
        ("dozen", "ea", 12),
        ("Stk.", "pcs", 1),
        ("box of 50", "pcs", 50),
        ("Karton à 20 Stück", "pcs", 20),
        ("25 kg bag", "t", 0.025),
        ("box of 100", "box of 50", 2),
        ("days", "h", 24),
    ],
)
def test_units_convert(offered, needed, size):
    assert conversion(offered, needed).size == pytest.approx(size)


def test_units_that_do_not_convert_are_an_error_that_names_both():
    result = solved(items="item,unit\nBolt,kg", offers="item,supplier,price,unit\nBolt,Acme,2,litre\nNut,Acme,1,")
    assert '"litre"' in said(result.problems, "error") and '"kg"' in said(result.problems, "error")


def test_currencies_by_code_sign_and_format():
    assert list(map(currency_named, ("PHP", "R$", "₹", "zł", "XYZ", "Each"))) == ["PHP", "BRL", "INR", "PLN", "", ""]
    assert (settled("$"), settled("$", ["EUR", "CAD"]), currency_in_format("[$$-1009]0.00")) == ("USD", "CAD", "CAD")


@pytest.mark.parametrize(("locale", "code"), [("pl_PL", "PLN"), ("cs_CZ", "CZK"), ("hu_HU", "HUF"), ("en_NG", "NGN")])
def test_local_signs_are_those_of_their_countries(locale, code):
    assert LOCAL_SIGNS[Locale.parse(locale).currency_symbols[code]] == code


def test_a_price_tells_its_derivation():
    data = Dataset(
        make(
            items="item,unit\nBolt,pcs",
            offers="item,supplier,price,currency,unit,discount,duty_rate\nBolt,Acme,5.28,EUR,box of 50,0.05,0.04",
        )
    )
    (offer,) = data.records("offers")
    assert derivation(data, offer) == "5.28 EUR a box of 50, less 5%, plus 4% duty = 0.1043 a piece"


def test_offers_that_are_off_ended_or_too_slow_are_left_out_with_their_reasons():
    project = make(
        {"award_date": "2027-03-01"},
        demand="item,quantity,max_lead_time\nBolt,10,20",
        offers="""
            item,supplier,price,active,valid_until,lead_time
            Bolt,Off,1,no,,
            Bolt,Old,1,,2027-02-28,
            Bolt,Slow,1,,,21
            Bolt,Fit,9,,2027-03-01,20
        """,
    )
    assert award(engine.solve(project)) == {("Bolt", "Fit"): 10}
    assert [out.column for out in left_out_offers(Dataset(project))] == ["active", "valid_until", "lead_time"]


def test_like_warnings_are_one_entry_and_go_together_when_seen():
    free = "item,supplier,price\nNut,Acme,1\n" + "".join(f"Bolt,S{number},0\n" for number in range(5))
    project = simple(offers=free)
    (entry,) = [problem for problem in engine.find_problems(project) if problem.severity == "warning"]
    assert "4 more like this" in entry.message and len(entry.to_json()["others"]) == 4
    assert not said(engine.find_problems(with_seen(project, [entry])), "warning")


def test_a_warning_from_an_import_goes_once_its_cell_is_mended():
    project = pasted("Item|Supplier|Qty|Price|Total\nBolt|Acme|20|5|70").project
    assert "not the price times" in said(engine.find_problems(project))
    assert "not the price times" not in said(engine.find_problems(project.with_cell(Place("offers", 0, "price"), 3.5)))
