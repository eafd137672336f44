"""Whose quote a sheet is: by a label, by its letterhead or footer, or by its name. Never the addressee's."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile
from pathlib import Path

from supplier_desk.importing.layout import LINE_TOTAL, Answer, Layout
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import is_known
from supplier_desk.importing.meanings.vocabulary import (
    has_legal_form,
    is_company,
    is_only_an_addressee_label,
    is_unnamed,
    says,
    titles,
)
from supplier_desk.importing.recognition.bidders import bidder_name, may_bid
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.importing.recognition.header import FOOTER_ROWS, Header
from supplier_desk.languages import any_of, finder, folded, spellings, unaccented, words
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import table_called

_ADDRESS_ROWS, _MOST_WORDS, _BESIDE = 4, 8, 2
_CONTACT = re.compile(r"\w@\w|www\.|(?i:t[eé]l|phone|fax|mob)\D{0,15}[\d ()./-]{8}")
_NUMBER_OF_A_QUOTE = re.compile(r"(?<![^\s_])[A-Za-z]{1,3}[-_]?(?:\d\d-)?\d{3,}[\d-]*(?![^\s_])")
_NO_PART_OF_A_NAME = frozenset({"offer", "price", "list", "date", "id"})


def with_supplier_named(header: Header, layout: Layout) -> Layout:
    grid = header.grid
    if grid.printed:
        return _of_a_document(header, layout)
    if (labelled := header.supplier or header.signed_by) and not _is_addressed(header, labelled):
        return replace(layout, supplier=labelled) if may_bid(labelled) else layout
    own_name = next(filter(None, map(name_in_title, (grid.sheet, Path(grid.file).stem))), "")
    letterhead = _letterhead(header, own_name) or _first_line_as_in(header, name_in_title(Path(grid.file).stem))
    # In a workbook with a sheet for each supplier, a company at the top of each is the buyer.
    has_twins = any(
        name_in_title(other.sheet) and other.texts(header.row) == grid.texts(header.row) for other in grid.siblings
    )
    if letterhead and name_in_title(grid.sheet) and has_twins and not _shares_a_word(letterhead, grid.sheet):
        letterhead = ""
    is_a_quote = any(
        says(text, "quote") for text in (*header.titles, Path(grid.file).stem.replace("_", " "), grid.sheet)
    )
    has_needs = "demand.quantity" in layout.known
    if has_needs and not is_a_quote and any(says(text, "needs") for text in (*header.titles, grid.file, grid.sheet)):
        return layout  # a list of needs with the prices paid so far
    first_word, _, rest = letterhead.partition(" ")
    if rest and says(first_word, "paper"):
        message = f'This was taken for the quote of "{rest}", going by its title. Check that this is not the customer.'
        return replace(layout, supplier=rest).doubting(grid.problem(Severity.WARNING, message))
    if letterhead:
        message = f'This was taken for the quote of "{letterhead}", going by its letterhead.'
        return replace(layout, supplier=letterhead).doubting(grid.problem(Severity.NOTICE, message))
    name = (
        own_name
        or (_first_name(header) or _name_in_the_title(header) if is_a_quote else "")
        or ("" if table_called(grid.title) or not Path(grid.file).suffix else Path(grid.file).stem)
    )
    is_sent = any(map(_is_addressee_label, header.titles))
    is_an_estimate = any(says(text, "estimate") for text in (grid.sheet, grid.file)) and not is_sent
    if not name or is_an_estimate or _is_no_bid(grid.sheet):
        return layout
    message = f'No supplier is named, so this was taken for the quote of "{name}", going by its name. Check that.'
    named = replace(layout, supplier=name, is_supplier_guessed=True)
    if not has_needs or is_a_quote or name_in_title(grid.sheet) or (own_name and header.known.has_list):
        return named.doubting(grid.problem(Severity.WARNING, message))
    if header.known.has_offers or not (layout.positions(LINE_TOTAL) and layout.positions("price")):
        return layout
    return named.asking(*needs_or_quote(layout, name, is_quote=True))


def _of_a_document(header: Header, layout: Layout) -> Layout:
    grid, stem = header.grid, Path(header.grid.file).stem
    if grid.printed and header.supplier:
        doubt = grid.printed.sender.doubt
        reason = f"{doubt}. Check that" if doubt else "going by its letterhead or footer"
        message = f'This was taken for the quote of "{header.supplier}", {reason}.'
        severity = Severity.WARNING if doubt else Severity.NOTICE
        return replace(layout, supplier=header.supplier).doubting(grid.problem(severity, message))
    name = name_in_title(stem) or stem
    message = f'No supplier is named, so this was taken for the quote of "{name}", going by its name. Check that.'
    return replace(layout, supplier=name, is_supplier_guessed=True).doubting(grid.problem(Severity.WARNING, message))


def needs_or_quote(layout: Layout, name: str, is_quote: bool) -> tuple[str, int, Answer, Answer]:
    position = layout.positions("price")[0]
    quote, needs = Answer(f"The quote of {name}", {}, "offers", name), Answer("My own list of needs", {}, "demand")
    question = "This has quantities and prices, and no supplier is named. Is it a quote, or your own list?"
    return (question, position, quote, needs) if is_quote else (question, position, needs, quote)


def _is_no_bid(sheet: str) -> bool:
    return bool(sheet) and not is_unnamed(sheet) and says(sheet, "no_company") and not is_company(sheet)


def name_in_title(title: str) -> str:
    """Corvin, from "Corvin quote rev2". '' if nothing but everyday words is left."""
    if re.search(r"(?i)(?=[a-f]*\d)[\da-f]{8}-[\da-f]{4}", title):
        return ""  # a key that a program made up
    if re.fullmatch(r"[A-Za-z]{1,3} \d{3,}", title):
        return ""
    title = _NUMBER_OF_A_QUOTE.sub(" ", title).strip(" _")
    if is_unnamed(title) or table_called(title) or folded(title) in titles() or is_known(title):
        return ""
    revision = rf"(?<![a-z]){any_of('terms', 'revision')}[ .]?\d*(?![a-z\d])|(?<![^\s_])\d[\d.-]{{2,}}(?![^\s_])|\(\d\)"
    parts = [
        part for part in re.split(r"[\s_]+", re.sub(revision, " ", title, flags=re.I)) if words(part) or part == "&"
    ]
    while parts and _is_about_the_paper(parts[0]):
        parts.pop(0)
    while parts and _is_about_the_paper(parts[-1]):
        parts.pop()
    name = " ".join(parts)
    if not weigh(name).strange_words and not is_company(name):
        return title if re.fullmatch(r"\D+[ _](\d\d?|[A-Z])", title) and may_bid(title) else ""
    is_everyday = {"item", "items", "list", "form", "summary", "bom"} & set(words(name).split())
    return name if may_bid(name) and not is_everyday and not is_unnamed(name) else ""


def _is_about_the_paper(word: str) -> bool:
    weighed = weigh(word)
    is_known_word = not weighed.strange_words and weighed.concepts <= _NO_PART_OF_A_NAME | {"break"} and len(word) > 1
    return (says(word, "quote") and "-" not in word) or is_known_word


def _shares_a_word(one: str, other: str) -> bool:
    return any(len(word) > 2 and word in words(other).split() for word in words(one).split()[:2])


def _letterhead(header: Header, own_name: str) -> str:
    top = header.row - (sum(map(is_known, header.upper)) > 1)  # headings may take two rows
    above, below = (list(_lines(header, rows)) for rows in (range(top), _footer(header)))
    echoing = [
        text for text in above if own_name and words(text).startswith(words(own_name)) and not says(text, "quote")
    ]
    echoing = [text for text in echoing if not _NUMBER_OF_A_QUOTE.fullmatch(text)]
    with_form = [text for text in above if has_legal_form(text)]
    in_trade = [
        text for text in above[:2] if is_company(text) and not says(text, "quote") and not re.search(r"\d", text)
    ]
    if in_trade and _first_name(header) == above[0]:  # with a comma, the line below a name is its address
        in_trade = [above[0] if "," in text else text for text in in_trade]
    found = [*(text for text in with_form if _shares_a_word(own_name, text)), *echoing, *with_form, *in_trade]
    return next(iter([*found, *filter(has_legal_form, below)]), "") or _name_over_an_address(header, above)


def _first_name(header: Header) -> str:
    """The sheet's first words, if they could be nothing but a name."""
    titles = list(dropwhile(lambda text: all(map(_is_about_the_paper, text.split())), header.titles))
    first = titles[0] if len(titles) > 1 else ""
    rows = (header.grid.texts(index) for index in range(header.row))
    if any(first in texts and is_number(next(filter(None, texts[texts.index(first) + 1 :]), "")) for texts in rows):
        return ""  # it labels a figure
    weighed = weigh(first)
    is_a_name = 0 < len(words(first).split()) == weighed.strange_words < 4 and not re.search(r"[\d:]", first)
    return first if is_a_name and not (says(first, "quote", "needs", "paper") or _is_addressee_label(first)) else ""


def _name_in_the_title(header: Header) -> str:
    """Dulce Victoria, from "Price list Dulce Victoria". Goods would be written small, or in everyday words."""
    title = header.titles[0] if header.titles and says(header.titles[0], "quote") else ""
    name = name_in_title(title)
    is_a_name = name.istitle() and name != title and len(name.split()) == weigh(name).strange_words < 4
    return name if is_a_name and not title.istitle() else ""


def _first_line_as_in(header: Header, file: str) -> str:
    first = _first_name(header)
    return first if _shares_a_word(first, file) else ""


def _name_over_an_address(header: Header, lines: list[str]) -> str:
    """A form's first line is its sender if a telephone number or an e-mail address follows."""
    is_a_form = any(_CONTACT.search(text) for text in header.titles) and any(
        says(text, "quote") for text in (*header.titles, header.grid.file)
    )
    unlabelled = next((text for text in header.titles if not re.search("[:：]", text)), "")
    first = lines[0] if lines and unlabelled.startswith(lines[0]) else ""
    is_a_name = weigh(first).strange_words and not says(first, "quote", "needs") and not any(map(str.isdigit, first))
    return first if is_a_form and is_a_name and may_bid(first) else ""


def _footer(header: Header) -> list[int]:
    grid = header.grid
    rows = range(max(header.row + 1, grid.height - FOOTER_ROWS), grid.height)
    return [index for index in rows if not any(map(is_number, grid.texts(index)))]


def _lines(header: Header, rows: range | list[int]) -> Iterator[str]:
    """The texts that could be a name, each up to its first line break or comma after a legal form."""
    for index in rows:
        for position, column in enumerate(header.grid.columns):
            if not isinstance(cell := column[index], str) or not cell or _is_under_addressee(header, index, position):
                continue
            parts = re.split(r"\n| {4,}| [-–|·•] |(?<=[^\d]), (?=\d)|(?<=公司)(?=报价)", cell)
            text = bidder_name(" ".join(parts[0].split()))[0]
            if not re.search("[:：]", text) and 0 < len(text.split()) <= _MOST_WORDS:
                yield text


def _is_addressee_label(text: str) -> bool:
    label = re.split("[:：\n]", text)[0]
    starts_so = re.match(rf"{any_of('terms', 'addressee')} ", unaccented(text)) and has_legal_form(text)
    is_for_attention = label != text and finder("terms", "attention").search(unaccented(label))
    return is_only_an_addressee_label(label) or bool(starts_so or is_for_attention)


def _is_under_addressee(header: Header, index: int, position: int) -> bool:
    """Beside a label such as "Bill to", or in the block below it."""
    grid = header.grid
    for row in range(index, max(-1, index - _ADDRESS_ROWS - 1), -1):
        texts = grid.texts(row)
        left = [text for text in texts[: position + (row < index)] if text]
        if row < index and texts[position]:
            nearest = texts[position]
        elif left:
            nearest = left[-1]
        else:
            nearest = ""
        at = max((at for at in range(position) if texts[at]), default=position)
        heads_a_block = position - at > _BESIDE and grid.get(row + 1, at) != "" and ":" not in grid.texts(row + 1)[at]
        if _is_addressee_label(texts[position]) or (
            left and not heads_a_block and _is_addressee_label(left[-1] if row == index else nearest)
        ):
            return True
        if not any(texts):
            return False
    return False


def _is_addressed(header: Header, name: str) -> bool:
    """ "Company:" may stand in the customer's block."""
    for index in range(header.row):
        for position, text in enumerate(header.grid.texts(index)):
            label = text.partition(":")[0]
            may_be_either = not spellings("terms", "company").isdisjoint(words(label).split())
            is_plain_label = "supplier" in weigh(label).concepts and not may_be_either
            if is_plain_label or words(text).startswith("from"):
                return False
            if name in text:
                return _is_under_addressee(header, index, position) or _is_under_addressee(
                    header, index, max(0, position - 1)
                )
    return False
