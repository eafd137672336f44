"""Who "Bidder 2" is, where a tabulation says so apart from its table."""

from collections.abc import Sequence

from supplier_desk.importing.documents.page import Line
from supplier_desk.importing.documents.phrases import names_in
from supplier_desk.importing.recognition.bidders import is_numbered
from supplier_desk.languages import words


def names_by_number(lines: Sequence[Line]) -> dict[str, str]:
    """The name follows its label, stands beside it, or stands below it."""
    found: dict[str, str] = {}
    for line, below in zip(lines, [*lines[1:], None], strict=False):
        for at, phrase in enumerate(line.phrases):
            label, _, rest = phrase.text.partition(":")
            if not is_numbered(label) or " " not in words(label):
                continue
            under = [one for one in below.phrases if one.overlap(phrase) > 0] if below else []
            texts = (rest.strip(), *(one.text for one in (*line.phrases[at + 1 : at + 2], *under[:1])))
            if name := next((text for text in texts if names_in(text) and not is_numbered(text)), ""):
                found.setdefault(words(label).split()[-1], name)
    return found
