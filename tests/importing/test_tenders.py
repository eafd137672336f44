"""Each small file in data/tenders.txt gives its known cost or spend, and asks only where it says so."""

import re
from contextlib import suppress
from pathlib import Path

import pytest

from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.importing.reading import read_files
from supplier_desk.tables.dataset import Dataset
from tests.importing.sheets import cost, pasted, workbook

TEXT = (Path(__file__).parent / "data" / "tenders.txt").read_text(encoding="utf-8")
TENDERS = re.findall(r"^== (.+): (cost|spend) ([\d.]+)(, asks)?\n((?s:.*?))(?=^== |\Z)", TEXT, re.M)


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


def test_every_tender_in_the_file_is_tried():
    assert len(TENDERS) == TEXT.count("\n== ")


@pytest.mark.parametrize(("name", "kind", "amount", "asks", "text"), TENDERS, ids=[tender[0] for tender in TENDERS])
def test_a_tender_gives_its_known_figure(tmp_path, name, kind, amount, asks, text):
    found = read(text, tmp_path)
    assert not found.errors
    figure = cost(found) if kind == "cost" else sum(card.spend for card in scorecards(Dataset(found.project))[0])
    assert figure == pytest.approx(float(amount))
    assert any(remark.is_question for remark in found.project.remarks) == bool(asks)
