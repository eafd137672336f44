import pytest

from supplier_desk.importing.meanings.terms import read_terms
from supplier_desk.tables.cells import as_text
from tests.importing.sheets import cost, files, offers, pasted, remarks, rows


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Freight 250 per order", {"order_cost": "250"}),
        ("Shipping:|$45.50", {"order_cost": "45.5 $"}),
        ("Carriage £12.50, free on orders over £1,000", {"order_cost": "12.5 GBP", "free_freight_from": "1000 GBP"}),
        ("Delivery charge 30 for orders under 400", {"order_cost": "30", "free_freight_from": "400"}),
        ("Free delivery on orders above 500 EUR", {"free_freight_from": "500 EUR"}),
        ("Freight: 80 per order (free from 2,500)", {"order_cost": "80", "free_freight_from": "2500"}),
        ("Fracht 25,00 € pro Auftrag; frei Haus ab 1.000 €", {"order_cost": "25 EUR", "free_freight_from": "1000 EUR"}),
        ("Frais de port : 18 €. Franco de port à partir de 1 500 €",
         {"order_cost": "18 EUR", "free_freight_from": "1500 EUR"}),
        ("Portes: 35 por pedido", {"order_cost": "35"}),
        ("Frete: R$ 120,00 por pedido", {"order_cost": "120 BRL"}),
        ("Spese di trasporto 40 € per ordine", {"order_cost": "40 EUR"}),
        ("Verzendkosten € 15 per bestelling", {"order_cost": "15 EUR"}),
        ("运费：200元", {"order_cost": "200 CNY"}),
        ("Minimum order value: 750", {"min_order_value": "750"}),
        ("Mindestbestellwert 300 EUR", {"min_order_value": "300 EUR"}),
        ("Minimum order 500 pcs", {}),
        ("Payment: Net 30", {"payment_days": "30"}),
        ("Terms: 2% 10, net 45", {"payment_days": "45"}),
        ("Zahlungsziel: 14 Tage 2% Skonto, 60 Tage netto", {"payment_days": "60"}),
        ("Paiement à 45 jours", {"payment_days": "45"}),
        ("Payment terms (days)|60", {"payment_days": "60"}),
        ("Payment in advance", {"payment_days": "0"}),
        ("Valid until 31 January 2027", {"valid_until": "2027-01-31"}),
        ("This offer is valid until March 5, 2027.", {"valid_until": "2027-03-05"}),
        ("Angebot gültig bis 15.02.2027", {"valid_until": "2027-02-15"}),
        ("Oferta válida hasta el 28/02/2027", {"valid_until": "2027-02-28"}),
        ("有效期至2027年1月31日", {"valid_until": "2027-01-31"}),
        ("Prices valid from 2027-01-01", {}),
        ("Date:|2026-11-02|Validity:|30 days", {"date": "2026-11-02", "valid_days": "30"}),
        ("Prices include 19% VAT", {"tax_rate": "0.19", "tax_included": "0.19"}),
        ("Alle Preise inkl. 7 % MwSt.", {"tax_rate": "0.07", "tax_included": "0.07"}),
        ("Prix TTC (TVA 20 %)", {"tax_rate": "0.2", "tax_included": "0.2"}),
        ("Prezzi IVA 22% inclusa", {"tax_rate": "0.22", "tax_included": "0.22"}),
        ("以上价格含13%税", {"tax_rate": "0.13", "tax_included": "0.13"}),
        ("Prices do not include 20% VAT", {"tax_rate": "0.2"}),
        ("Alle Preise zzgl. 19% MwSt.", {"tax_rate": "0.19"}),
        ("Total incl. 19% VAT|119.00", {}),
        ("All prices in GBP", {"currency": "GBP"}),
        ("Prices are in Australian dollars", {"currency": "AUD"}),
        ("Currency:|CHF", {"currency": "CHF"}),
        ("All prices in EUR, excl. VAT. Net 30. Freight 20",
         {"currency": "EUR", "payment_days": "30", "order_cost": "20"}),
        ("Import duty 4.5% to be paid by the buyer", {"duty_rate": "0.045"}),
        ("Lead time: 2-3 weeks", {"lead_time": "21"}),
        ("Delivery within 10 working days", {"lead_time": "14"}),
        ("Freight included", {}),
        ("Tel. 555 0141, Fax 555 0142", {}),
    ],
)  # fmt: skip
def test_a_line_gives_its_terms(line, expected):
    terms = read_terms(line.split("|"))
    assert {name: as_text(value) for name, value in terms.values.items()} == expected
    assert not terms.unread and not terms.rebates


@pytest.mark.parametrize(
    ("line", "rebate"),
    [
        ("Less 3% discount on the whole order", (0.03, 0, False)),
        ("5% discount on orders over 2,000", (0.05, 2000, False)),
        ("4% discount if all items are ordered", (0.04, 0, True)),
        ("2,5 % Rabatt ab 5.000 € Auftragswert", (0.025, 5000, False)),
    ],
)
def test_a_discount_on_the_quote(line, rebate):
    assert [found[:3] for found in read_terms([line]).rebates] == [rebate]


@pytest.mark.parametrize(
    "line", ["Freight 0.40 per kg", "Freight extra", "Shipping 3% of the order", "5% discount if ordered by 1 May 2027"]
)
def test_what_bears_on_the_cost_and_cannot_be_read_is_said(line):
    found = pasted(f"Supplier: Acme\nItem|Qty|Price\nBolt|10|2\n\n{line}")
    assert cost(found) == 20 and f'"{line}" may bear on the cost' in remarks(found, True)


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("Item|Qty|Price\nBolt|10|2\nFreight 5 per order", 25),
        ("Item|Qty|Price|Total\nBolt|10|2|20\nShipping|1|5|5\nTotal|||25", 25),
        ("Item|Qty|Price|Total\nBolt|10|2|20\n||Subtotal|20\n||Freight|5\n||VAT 20%|5\n||Total|30", 25),
        ("Item|Qty|Price|Total\nBolt|10|2|20\n||Discount 10%|-2\n||Total|18", 18),
        ("Item|Qty|Price|Total\nBolt|10|2|20\n||Discount|-4\n||Total|16", 16),
        ("Item|Qty|Price\nShipping box|10|2\nTape|1|3", 23),
        ("Item|Description|Qty|Price\nB-1|Ball bearing|10|2\n\n10% discount on bearings", 20),
        ("Prices include VAT\nItem|Qty|Price|VAT %\nBolt|10|2.4|20\nBook|10|1.07|7", 30),
        ("Item|Qty|Price incl. VAT\nBolt|10|2.38\n\nVAT rate 19%", 20),
        ("Item|Qty|Price|Discount\nBolt|10|200|10+5", 1710),
        ("Item|Qty|Price|Discount|Total\nBolt|10|20|5|195\nNut|4|10|2|38", 233),
        ("Item|Qty|List price|Disc %|Net price\nBolt|10|20|10|18", 180),
        ("Item|Qty|Price|Duty %\nBolt|10|20|4", 208),
        ("Item|Qty|Price|Freight per order\nBolt|10|2|7\nNut|10|1|7", 37),
    ],
)
def test_one_quotes_terms_reach_its_cost(text, total):
    assert cost(pasted(f"Supplier: Acme\n{text}")) == total


def test_each_bidder_of_a_matrix_has_its_own_terms():
    found = pasted("""
        Item|Qty|Acme Ltd|Birch Ltd
        Bolt|10|2|2.5
        Nut|10|1|1.2
        Freight||30|5
        Payment terms||Net 30|60 days
        Lead time (weeks)||1|2
        Discount %|||10
    """)
    assert offers(found, "payment_days", "lead_time")[:2] == [
        ("Bolt", "Acme Ltd", 2, 30, 7),
        ("Bolt", "Birch Ltd", 2.5, 60, 14),
    ]
    assert cost(found) == pytest.approx(37 * 0.9 + 5)


def test_a_note_that_names_a_supplier_holds_for_that_one():
    found = pasted("Item|Qty|Supplier|Price\nBolt|10|Acme|2\nBolt|10|Birch|3\n\nAcme: freight 50 per order")
    assert rows(found, "suppliers", "supplier", "order_cost") == [("Acme", 50)] and cost(found) == 30


def test_days_of_validity_count_from_the_quotes_date():
    found = pasted("Supplier: Acme\nDate: 2026-11-02\nItem|Price\nBolt|2\n\nValid for 30 days")
    assert offers(found, "valid_until")[0][3] == "2026-12-02"


NEEDS = "Item|Qty|Unit\nGlove|600|pcs\nResin|500|kg"


@pytest.mark.parametrize(
    ("quote", "total"),
    [
        ("Item|Price|Unit\nGlove|18|box of 100\nResin|50|25 kg bag", 108 + 1000),
        ("Item|Price\nGlove|18.00 per box of 100\nResin|2000/t", 108 + 1000),
        ("Item|Price|Per\nGlove|18|100 pcs\nResin|0.2|100 g", 108 + 1000),
        ("Item|Unit|Pieces per box|Price\nGlove|box|250|45", 135),
        ("Item|Price per box|Qty/box\nGlove|45|250", 135),
        ("Item|Pack price|Pack size\nGlove|45|250\nResin|60|30 kg", 135 + 1020),
        ("Item|Unit|Price per 100\nGlove|box of 250|18", 135),
        ("Item|Unit|Price per kg\nResin|bag of 30 kg|2", 1020),
        ("Item|Unit|Price|MOQ\nGlove|box of 100|18|1000 pcs", 180),
        ("Item|Qty|Unit|Price|Total\nGlove|600|box of 100|18|108", 108),
        ("Artikel|Preis|Einheit\nGlove|2,16|Dutzend", 108),
    ],
)
def test_boxes_and_units_are_read_where_they_are_written(tmp_path, quote, total):
    assert cost(files(tmp_path, needs=NEEDS, a=f"Supplier: Acme\n{quote}")) == total


def test_a_dollar_sign_is_its_suppliers_dollar(tmp_path):
    found = files(
        tmp_path,
        needs="Item|Qty\nBolt|10",
        currencies="currency|rate\nUSD|1\nAUD|0.5",
        suppliers="Supplier|Currency\nAcme|AUD",
        prices="Item|Supplier|Price\nBolt|Acme|$3\nBolt|Birch|$2",
    )
    assert cost(found) == 15


def test_freight_in_other_money_leaves_a_suppliers_home_money_alone(tmp_path):
    found = files(
        tmp_path,
        needs="Item|Qty\nBolt|10",
        currencies="currency|rate\nEUR|1\nUSD|0.5",
        suppliers="supplier|fixed_cost\nAcme|100",
        a="Supplier: Acme\nItem|Price (USD)\nBolt|2\nFreight 40 per order",
    )
    assert cost(found) == 10 + 100 + 20
