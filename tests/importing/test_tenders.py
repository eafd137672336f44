"""Each small file in data/tenders.txt and data/papers.txt gives its known figure, and asks only where it says so."""

import re
from contextlib import suppress
from pathlib import Path

import pytest

from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.importing.reading import interpret, load_files, load_text, read_files
from supplier_desk.importing.recognition.memory import Memory
from supplier_desk.tables.dataset import Dataset
from tests.importing.papers import Paper
from tests.importing.sheets import cost, questions, workbook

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


def loaded(text, folder):
    if not text.startswith("#"):
        return load_text(text.strip("\n").replace("|", "\t"))
    parts = (part.strip("\n").partition("\n") for part in re.split("^#", text, flags=re.M)[1:])
    sheets = {name: [list(map(typed, row.split("|"))) for row in rows.splitlines()] for name, _, rows in parts}
    return load_files([workbook(folder / "Book1.xlsx", **sheets)])


def read(text, folder):
    return interpret(loaded(text, folder))


def outcome(found, kind):
    assert not found.errors
    figure = cost(found) if kind == "cost" else sum(card.spend for card in scorecards(Dataset(found.project))[0])
    return round(figure, 2), any(remark.is_question for remark in found.project.remarks)


@pytest.mark.parametrize(("kind", "amount", "asks", "text"), entries("tenders.txt"))
def test_a_sheet_gives_its_known_figure(tmp_path, kind, amount, asks, text):
    assert outcome(read(text, tmp_path), kind) == (amount, asks)


ASKING = [entry for entry in entries("tenders.txt") if entry.values[2]]


@pytest.mark.parametrize(("kind", "amount", "asks", "text"), ASKING)
def test_each_answer_closes_its_question_and_the_first_changes_nothing(tmp_path, kind, amount, asks, text):
    files = loaded(text, tmp_path)
    found = interpret(files)
    assert outcome(found, kind) == (amount, asks)
    for sheet in found.sheets:
        for question in sheet.layout.questions:
            for answer in question.answers:
                correction = answer.applied_to(sheet.correction, sheet.layout.table)
                answered = interpret(files, {sheet.grid: correction})
                own = next(other for other in answered.sheets if other.grid is sheet.grid)
                assert question not in own.layout.questions, answer.label
                if answer is question.answers[0] and len(questions(found)) == 1:
                    assert outcome(answered, kind)[0] == amount


@pytest.mark.parametrize(
    ("name", "label", "amount"),
    [
        ("revisions of an order", "They add up", 190),
        ("debits and credits of an expense account", "The credits; debits are payments", 20),
        ("a mark for debit or credit", "The credits; debits are payments", 20),
        ("an approval that was refused", "No, leave them out", 20),
        ("a blocked vendor in the list of vendors", "No, count them all", 48),
        ("tiers with no quantities", "Tier 3", 44),
        ("a supplier with no stock", "No, it is the most that each can deliver", 50),
        ("quantity times sets", "No", 48),
    ],
)
def test_another_answer_gives_its_figure_and_is_remembered(tmp_path, name, label, amount):
    kind, _, _, text = next(entry.values for entry in ASKING if entry.id == name)
    files = loaded(text, tmp_path)
    sheet = next(sheet for sheet in interpret(files).sheets if sheet.layout.questions)
    answer = next(answer for answer in sheet.layout.questions[0].answers if answer.label == label)
    answered = interpret(files, {sheet.grid: answer.applied_to(sheet.correction, sheet.layout.table)})
    assert outcome(answered, kind) == (amount, False)
    memory = Memory()
    memory.learn(next(own for own in answered.sheets if own.grid is sheet.grid))
    recalled = Memory(memory.to_text()).recall(sheet.grid)
    assert outcome(interpret(files, {sheet.grid: recalled}), kind) == (amount, False)


@pytest.mark.parametrize(("kind", "amount", "asks", "text"), entries("papers.txt"))
def test_a_document_gives_its_known_figure(tmp_path, kind, amount, asks, text):
    paper = Paper().lines("Acme Supplies Ltd", size=14).lines("1 Mill Lane, Leeds").typeset(text)
    assert outcome(read_files([paper.save(tmp_path / "quote.pdf")]), kind) == (amount, asks)
