"""One supplier's quote that runs over several sheets, with its name on a cover or nowhere."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from supplier_desk.importing.layout import LINE_TOTAL, NOT_READ
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, is_only_an_addressee_label
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.importing.recognition.sender import name_in_title
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import words
from supplier_desk.tables.problems import Problem, Severity

_COVER_ROWS, _MOST_ROWS_OF_A_SUMMARY, _MOSTLY = 25, 100, 0.9


def with_the_covers_supplier(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Sheets of rival suppliers have items in common, and chapters have none."""
    quotes = [sheet for sheet in sheets if sheet.layout.table == "offers"]
    covers = [sheet for sheet in sheets if sheet.layout.table == NOT_READ]
    names = {name: cover for cover in covers for name in _suppliers_on(cover)} if quotes else {}
    if len(names) > 1 or not all(map(_may_be_a_chapter, quotes)):
        return list(sheets)
    if not (names or _are_named_for_goods(quotes) or any(_adds_them_up(cover, quotes) for cover in covers)):
        return list(sheets)
    items = [set(sheet.texts("item")) - {""} for sheet in quotes]
    if len(set().union(*items)) < _MOSTLY * sum(map(len, items)):
        return list(sheets)
    grid = quotes[0].grid
    if names:
        name, cover = names.popitem()
        message = f'This was taken for the quote of "{name}", going by the sheet {cover.grid.title}.'
        said = grid.problem(Severity.NOTICE, message)
    else:
        name = name_in_title(Path(grid.file).stem) or Path(grid.file).stem
        message = f'No supplier is named, so all its sheets were taken for the quote of "{name}". Check that.'
        said = Problem(Severity.WARNING, message, file=grid.file)
    return [_quoted_by(sheet, name, said) if any(sheet is own for own in quotes) else sheet for sheet in sheets]


def _are_named_for_goods(quotes: Sequence[Sheet]) -> bool:
    """The items on a sheet "Breakers" are breakers. Those of a maker that sells its own all start with its name."""

    def is_so_named(sheet: Sheet) -> bool:
        stems = {word.removesuffix("s") for word in words(sheet.grid.sheet).split() if len(word) > 2}
        texts = [words(text) for text in (*sheet.texts("item"), *sheet.texts("items.description"))]
        return any(word.removesuffix("s") in stems for text in texts for word in text.split()[1:])

    return len(quotes) > 1 and 2 * sum(map(is_so_named, quotes)) >= len(quotes)


def _adds_them_up(cover: Sheet, quotes: Sequence[Sheet]) -> bool:
    """Nobody adds up rival bids."""
    if len({sheet.grid.sheet for sheet in quotes}) < 2 or cover.grid.height > _MOST_ROWS_OF_A_SUMMARY:
        return False
    whole = sum(figure(text) or 0.0 for sheet in quotes for text in sheet.texts(LINE_TOTAL))
    stated = (figure(cell) for column in cover.grid.columns for cell in column)
    return bool(whole) and any(amount and abs(amount - whole) < 1 for amount in stated)


def _suppliers_on(cover: Sheet) -> set[str]:
    """By a label, or else by the letterhead of a cover that is addressed to somebody."""
    names = {labelled(cover.grid.texts(index)).get("supplier", "") for index in range(_COVER_ROWS)} - {""}
    first, *others = [text for index in range(_COVER_ROWS) for text in cover.grid.texts(index) if text] or [""]
    is_addressed = any(map(is_only_an_addressee_label, others))
    return names or ({first} if has_legal_form(first) and is_addressed else set())


def _may_be_a_chapter(sheet: Sheet) -> bool:
    layout = sheet.layout
    return layout.is_one_quote and layout.is_supplier_guessed and not (layout.questions or is_company(layout.supplier))


def _quoted_by(sheet: Sheet, name: str, said: Problem) -> Sheet:
    problems = [problem for problem in sheet.problems if problem.cell or problem not in sheet.layout.doubts]
    layout = replace(sheet.layout, supplier=name, is_supplier_guessed=False)
    return replace(sheet, layout=layout, problems=[*problems, said])
