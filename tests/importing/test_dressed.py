"""A known tender in random layouts, with decoy columns and notes, gives the same award or a question."""

import os
import random

import pytest

from supplier_desk import engine
from supplier_desk.importing.reading import read_files
from tests.helpers import said
from tests.importing.sheets import questions, workbook

SEEDS = int(os.environ.get("SEEDS", 60))
GOODS = ["Hex bolt", "Desk lamp", "Copy paper", "Drain pipe", "Toner", "Gasket", "Shipping box", "Total station"]
FIRMS = ["Acme Ltd", "Birch GmbH", "Budget Office Supply", "Kestrel", "Miles Hardware", "Delta Trading", "Orrin"]
WORDS = {
    "item": ["Item", "Part no.", "Product code", "Artikelnummer", "Código do produto", "Item/Part Number", "物料编码"],
    "description": ["Description", "Item description", "Bezeichnung", "Descrizione", "Omschrijving"],
    "quantity": ["Qty", "Quantity required", "Menge", "Quantidade", "Annual order qty", "Aantal", "数量"],
    "supplier": ["Supplier", "Vendor name", "Lieferant", "Fornecedor", "Name of the bidder", "供应商"],
    "price": ["Price", "Unit price", "Einzelpreis", "Preço unitário", "Offered unit cost", "Prezzo", "单价"],
    "total": ["Total", "Amount", "Extended price", "Gesamtpreis", "Importo"],
}
DECOYS = {
    "Weight (kg)": lambda rng: round(rng.uniform(0.1, 30), 2),
    "Warranty (months)": lambda rng: rng.choice([12, 24, 36]),
    "Diameter": lambda rng: rng.randint(4, 40),
    "HS code": lambda rng: rng.randint(390000, 850000),
    "Stock": lambda rng: rng.randint(0, 50),
    "Selling price": lambda rng: round(rng.uniform(1, 90), 2),
    "Zone": lambda rng: rng.randint(1, 9),
    "Remarks": lambda rng: rng.choice(["", "urgent", "see drawing 12"]),
}
NOTES = ["Prepared by: J. Doe", "Prices exclude VAT", "Tel. 555 0141 / 555 0142", "Page 1 of 1", "* subject to stock"]


class Tender:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.words = {name: rng.choice(texts) for name, texts in WORDS.items()}
        self.items = {f"P-{100 + n}": text for n, text in enumerate(rng.sample(GOODS, rng.randint(2, 7)))}
        self.firms = rng.sample(FIRMS, rng.randint(2, 4))
        self.needs = {item: rng.randint(2, 400) for item in self.items}
        usual = {item: 10 ** rng.uniform(-0.5, 2.5) for item in self.items}
        self.prices = {(i, firm): round(usual[i] * rng.uniform(0.8, 1.25), 2) for i in usual for firm in self.firms}
        self.cost = sum(need * min(self.prices[i, firm] for firm in self.firms) for i, need in self.needs.items())

    def table(self, lines, more):
        """A row for each line (item, firm): the item's columns and decoys in any order, and then more."""
        rng, words = self.rng, self.words
        columns = [(words["quantity"], lambda item, _: self.needs[item])]
        for name in rng.sample(list(DECOYS), rng.randint(0, 3)):
            values = {item: DECOYS[name](rng) for item in self.items}
            columns.append((name, lambda item, _, values=values: values[item]))
        rng.shuffle(columns)
        names = [(words["item"], lambda item, _: item), (words["description"], lambda item, _: self.items[item])]
        columns = [*names[: rng.randint(1, 2)], *columns, *more]
        return [[name for name, _ in columns], *([cell(*line) for _, cell in columns] for line in lines)]

    def priced(self, with_total, firm=None):
        columns = [(self.words["price"], lambda item, own: self.prices[item, firm or own])]
        total = (self.words["total"], lambda item, own: round(self.needs[item] * self.prices[item, firm or own], 2))
        return [*columns, total] if with_total else columns

    def sheets(self):
        rng, with_total = self.rng, self.rng.random() < 0.5
        down, kind = [(item, None) for item in self.items], rng.choice(["list", "names", "band", "sheets"])
        if kind == "list":
            lines = rng.sample(list(self.prices), len(self.prices))
            return {"Sheet1": self.table(lines, [(self.words["supplier"], lambda _, f: f), *self.priced(with_total)])}
        if kind == "names":
            return {"Sheet1": self.table(down, [(firm, self.priced(False, firm)[0][1]) for firm in self.firms])}
        if kind == "band":
            rows = self.table(down, [column for firm in self.firms for column in self.priced(with_total, firm)])
            band = [name for firm in self.firms for name in [firm, ""][: 1 + with_total]]
            return {"Sheet1": [[""] * (len(rows[0]) - len(band)) + band, *rows]}
        return {
            f"Sheet{number}": [["Supplier:", firm], *self.table(down, self.priced(with_total, firm))]
            for number, firm in enumerate(self.firms)
        }

    def dressed(self, rows):
        rng = self.rng
        above = [[text] for text in rng.sample(["Tender 2027/14", "Plant North", ""], rng.randint(0, 3))]
        below = [[], *([text] for text in rng.sample(NOTES, rng.randint(0, 3)))]
        margin = [""] * rng.randint(0, 2)
        return [margin + row for row in (*above, *rows, *below)]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_dress_gives_the_same_award_or_a_question(tmp_path, seed):
    tender = Tender(seed)
    sheets = {name: tender.dressed(rows) for name, rows in tender.sheets().items()}
    found = read_files([workbook(tmp_path / "tender.xlsx", **sheets)])
    result = engine.solve(found.project)
    assert not found.errors and result.plan, (sheets, said([*found.errors, *result.problems], "error"))
    is_right = result.plan.total_cost == pytest.approx(tender.cost)
    assert is_right or (questions(found) and result.provisional), sheets
