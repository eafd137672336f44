"""Each small file in data/tenders.txt and data/papers.txt gives its known figure, and asks only where it says so."""

import re
from contextlib import suppress
from pathlib import Path

import pytest

from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.importing.reading import read_files
from supplier_desk.tables.dataset import Dataset
from tests.importing.papers import Paper
from tests.importing.sheets import cost, pasted, workbook

ENTRY = re.compile(r"^== (.+): (cost|spend) ([\d.]+)(, asks)?\n((?s:.*?))(?=^== |\Z)", re.M)


def entries(name):
    text = (Path(__file__).parent / "data" / name).read_text(encoding="utf-8")
    found = ENTRY.findall(text)
    assert len(found) == text.count("\n== ")
    return [pytest.param(kind, float(amount), bool(asks), body, id=title) for title, kind, amount, asks, body in found]


def typed(cell):
    with suppress(ValueError):
        return float(cell)
    return cell


def read(text, folder):
    if not text.startswith("#"):
        return pasted(text)
    parts = (part.strip("\n").partition("\n") for part in re.split("^#", text, flags=re.M)[1:])
    sheets = {name: [list(map(typed, row.split("|"))) for row in rows.splitlines()] for name, _, rows in parts}
    return read_files([workbook(folder / "Book1.xlsx", **sheets)])


def outcome(found, kind):
    assert not found.errors
    figure = cost(found) if kind == "cost" else sum(card.spend for card in scorecards(Dataset(found.project))[0])
    return round(figure, 2), any(remark.is_question for remark in found.project.remarks)


@pytest.mark.parametrize(("kind", "amount", "asks", "text"), entries("tenders.txt"))
def test_a_sheet_gives_its_known_figure(tmp_path, kind, amount, asks, text):
    assert outcome(read(text, tmp_path), kind) == (amount, asks)


@pytest.mark.parametrize(("kind", "amount", "asks", "text"), entries("papers.txt"))
def test_a_document_gives_its_known_figure(tmp_path, kind, amount, asks, text):
    paper = Paper().lines("Acme Supplies Ltd", size=14).lines("1 Mill Lane, Leeds").typeset(text)
    assert outcome(read_files([paper.save(tmp_path / "quote.pdf")]), kind) == (amount, asks)
