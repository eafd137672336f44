"""A document's own number, as in "Quotation no.: Q-1043". It stands after its label or below it."""

import re
from collections.abc import Sequence

from supplier_desk.importing.documents.page import Line
from supplier_desk.importing.documents.phrases import mentions
from supplier_desk.languages import any_of, unaccented

_FIRST_LINES = 60
_NUMBER = re.compile(r"[\W_]*((?=[\w/.-]*\d)\w[\w/.-]*\w)(?: |$)")
_NO_NUMBER = re.compile(r"\d+([./-])\d\d?\1\d+|\d+[.,]\d\d|\d+(st|nd|rd|th)")
"""A date, an amount or a day."""


def quote_number(lines: Sequence[Line]) -> str:
    for line, below in zip(lines[:_FIRST_LINES], [*lines[1:], None], strict=False):
        for at, phrase in enumerate(line.phrases):
            if (rest := _after_the_label(phrase.text)) is None:
                continue
            beside = [one.text for one in line.phrases[at + 1 : at + 2]]
            under = [one.text for one in below.phrases if one.overlap(phrase) > 0] if below else []
            for text in [rest] if rest else [*beside, *under]:
                if (number := _NUMBER.match(text)) and not _NO_NUMBER.fullmatch(number[1]):
                    return number[1]
    return ""


def _after_the_label(text: str) -> str | None:
    paper = any_of("words", "quote", "paper")
    label = re.match(rf"(?:\w+ ){{0,2}}{paper}\w*(?:\W+(?:no?|nr|num\w*|ref\w*|id)\b)?\W*", unaccented(text))
    is_of_something_else = label and re.search(r"\b(your|order|page|list)\b", label[0])
    if not label or is_of_something_else or mentions(text, "date") or mentions(text, "valid"):
        return None
    return text[label.end() :]
