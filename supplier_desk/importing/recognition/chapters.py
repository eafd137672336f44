"""One supplier's quote that runs over several sheets, of which only a cover names the supplier."""

from collections.abc import Sequence
from dataclasses import replace

from supplier_desk.importing.layout import NOT_READ
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, is_only_an_addressee_label
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.problems import Severity

_COVER_ROWS, _MOSTLY = 25, 0.9


def with_the_covers_supplier(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Sheets of rival suppliers have items in common, and chapters have none."""
    quotes = [sheet for sheet in sheets if sheet.layout.table == "offers"]
    covers = [sheet for sheet in sheets if sheet.layout.table == NOT_READ]
    names = {name: cover for cover in covers for name in _suppliers_on(cover)} if quotes else {}
    if len(names) != 1 or not all(map(_may_be_a_chapter, quotes)):
        return list(sheets)
    items = [set(sheet.texts("item")) - {""} for sheet in quotes]
    if len(set().union(*items)) < _MOSTLY * sum(map(len, items)):
        return list(sheets)
    name, cover = names.popitem()
    return [_quoted_by(sheet, name, cover) if any(sheet is own for own in quotes) else sheet for sheet in sheets]


def _suppliers_on(cover: Sheet) -> set[str]:
    """By a label, or else by the letterhead of a cover that is addressed to somebody."""
    names = {labelled(cover.grid.texts(index)).get("supplier", "") for index in range(_COVER_ROWS)} - {""}
    first, *others = [text for index in range(_COVER_ROWS) for text in cover.grid.texts(index) if text] or [""]
    is_addressed = any(map(is_only_an_addressee_label, others))
    return names or ({first} if has_legal_form(first) and is_addressed else set())


def _may_be_a_chapter(sheet: Sheet) -> bool:
    layout = sheet.layout
    return layout.is_one_quote and layout.is_supplier_guessed and not (layout.questions or is_company(layout.supplier))


def _quoted_by(sheet: Sheet, name: str, cover: Sheet) -> Sheet:
    message = f'This was taken for the quote of "{name}", going by the sheet {cover.grid.title}.'
    problems = [problem for problem in sheet.problems if problem.cell or problem not in sheet.layout.doubts]
    layout = replace(sheet.layout, supplier=name, is_supplier_guessed=False)
    return replace(sheet, layout=layout, problems=[*problems, sheet.grid.problem(Severity.NOTICE, message)])
