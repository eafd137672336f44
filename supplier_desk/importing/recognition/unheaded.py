"""Lists without headings. Their values suggest some, and the user is asked."""

from collections import Counter
from dataclasses import replace

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.known import Known
from supplier_desk.importing.layout import NOT_READ, Answer, Layout
from supplier_desk.importing.meanings.vocabulary import is_company, says
from supplier_desk.importing.recognition.arithmetic import has_decimals, products
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import column_letters
from supplier_desk.tables.units import read_unit

_LOOKED_AT, _FEWEST_LINES = 120, 3


def _lines(grid: Grid, known: Known) -> Header | None:
    """Starts at the first row of the commonest shape that has both words and figures."""
    shapes = {}
    for index in range(min(grid.height, _LOOKED_AT)):
        cells = [column[index] for column in grid.columns]
        figures = tuple(at for at, cell in enumerate(cells) if cell != "" and figure(cell) is not None)
        if figures and any(isinstance(cell, str) and cell and figure(cell) is None for cell in cells[: figures[-1]]):
            shapes[index] = figures
    for shape, count in Counter(shapes.values()).most_common(1):
        first = next(index for index, own in shapes.items() if own == shape)
        header = Header(grid, first - 1, known)
        if count >= _FEWEST_LINES and 2 * count >= sum(index < _LOOKED_AT for index in header.rows):
            return header
    return None


def _kinds(header: Header) -> tuple[list[int], list[int]]:
    """The well-filled columns of words, and those of figures."""
    filled = [
        at for at in range(len(header.grid.columns)) if 2 * sum(c != "" for c in header.cells(at)) > len(header.rows)
    ]
    figures = [
        at
        for at in filled
        if header.holds_numbers(at) and (len(filled) < 3 or not header.counts_lines(at) or at != filled[0])
    ]
    return [at for at in filled if header.holds_text(at)], figures


def starts_of_lists(grid: Grid) -> list[int]:
    """Where names and prices take turns across the sheet, each name starts a list."""
    if not (header := _lines(grid, Known())):
        return []
    texts, figures = _kinds(header)
    starts = [at - 1 for at in figures if at - 1 in texts and 2 * len(set(header.sample(at - 1))) > len(header.rows)]
    return starts if len(starts) == len(figures) and all(map(header.holds_money, figures)) else []


def guessed_header(grid: Grid, known: Known) -> Header | None:
    if not (header := _lines(grid, known)):
        return None
    texts, figures = _kinds(header)
    headings = _of_words(header, texts)
    if "Item" not in headings.values() or not (
        of_figures := _of_figures(header, figures, "Supplier" in headings.values())
    ):
        return None
    guessed = Header(grid, header.row, known)
    guessed.lower = [(headings | of_figures).get(at, "") for at in range(len(grid.columns))]
    guessed.upper = [""] * len(grid.columns)
    return guessed


def _of_words(header: Header, positions: list[int]) -> dict[int, str]:
    texts = {at: [as_text(cell) for cell in header.sample(at)] for at in positions}
    units = [at for at in positions if all(read_unit(text).is_known for text in texts[at])]
    names = [at for at in positions if at not in units and len(set(texts[at])) > 1]
    companies = [at for at in names if 2 * sum(map(is_company, set(texts[at]))) > len(set(texts[at]))]
    item = next((at for at in names if at not in companies), None)
    if item is None:
        return {}
    others = [at for at in names if at != item]
    if not companies and len(set(texts[item])) < len(texts[item]):
        # Where items come again, a column that tells their rows apart names the suppliers.
        pairs = {at: list(zip(header.cells(item), header.cells(at), strict=True)) for at in others}
        companies = [at for at in others if len(set(pairs[at])) == len(pairs[at]) > len(set(texts[at]))]
    is_code = not any(" " in text for text in texts[item])
    described = [at for at in others if at not in companies and is_code]
    found = {"Item": [item], "Supplier": companies, "Description": described, "Unit": units}
    return {own[0]: heading for heading, own in found.items() if own}


def _of_figures(header: Header, positions: list[int], has_supplier: bool) -> dict[int, str]:
    if whole := products(header, positions, positions):
        return dict(zip(whole[0], ("Quantity", "Unit price", "Total"), strict=True))
    prices = [at for at in positions if header.holds_money(at)] or [at for at in positions if has_decimals(header, at)]
    if len(positions) == 1:
        titles = [text for index in range(header.row + 1) for text in header.grid.texts(index)]
        is_a_quote = any(says(text, "quote") for text in (*titles, header.grid.file, header.grid.sheet))
        return {positions[0]: "Unit price" if prices or has_supplier or is_a_quote else "Quantity"}
    if len(positions) == 2 and len(prices) == 1:
        return {at: "Unit price" if at in prices else "Quantity" for at in positions}
    return {}


def asking_about_guesses(header: Header, layout: Layout) -> Layout:
    guesses = ", ".join(f"{column_letters(at)} {text.lower()}" for at, text in enumerate(header.lower) if text)
    position = layout.positions("price", "quantity")[0]
    text = f"This list has no headings. Are its columns these: {guesses}?"
    answers = Answer("Yes", {}, layout.table), Answer("No, leave it out", {}, NOT_READ)
    return replace(layout, questions=()).asking(text, position, *answers)
