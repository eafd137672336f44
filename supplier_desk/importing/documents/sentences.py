"""A quote with no table, whose lines read "Pump: £210" or "Hose, 20 m x £3 = £60"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from supplier_desk.importing.documents.columns import Columns
from supplier_desk.importing.documents.forms import labelled_lines
from supplier_desk.importing.documents.page import Line, Page, amount_in, spot_of
from supplier_desk.importing.documents.phrases import mentions
from supplier_desk.importing.documents.tables import Part, Table
from supplier_desk.importing.documents.text import Row
from supplier_desk.importing.documents.unheaded import multiply_to
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.measures import price_basis
from supplier_desk.importing.meanings.terms import is_term_label
from supplier_desk.importing.meanings.vocabulary import is_a_total, says
from supplier_desk.tables.numbers import possible_amounts, split_currency
from supplier_desk.tables.units import read_unit
from supplier_desk.tolerances import A_CENT

_SIGN = r"(?:[A-Z]{0,2}[€$£¥₹]|[A-Z]{3}|Rs\.?)"
_MONEY = rf"(?:{_SIGN} ?)?\d(?:[\d.,']*\d)?(?: ?{_SIGN})?"
_BASIS = r"(?: ?(?:/|[^\W\d]+\b)[^=–:]{0,14}?)?"
_PRODUCT = re.compile(
    rf"(?P<name>.*?)(?<![\w.,])(?P<count>\d[\d.,]*) ?(?P<unit>[^\W\d]+\d?\.?)?? ?(?:[x×@à*]|at) ?"
    rf"(?P<price>{_MONEY}){_BASIS}(?: ?[=:–] ?(?P<amount>{_MONEY}))?[.;]?"
)
_PRICE_FIRST = re.compile(
    rf"(?<![\w.,])({_SIGN} ?\d[\d.,']*|\d[\d.,']* ?{_SIGN}) ?[x×*] ?(\d+(?: [^\W\d]+)?)(?: ?= ?| (?={_MONEY}$))"
)
_AMID_WORDS = re.compile(
    rf"(?<![\w.,])(?P<count>\d{{1,6}}) (?:x |of )?(?P<name>[^\W\d][^,;:()]{{2,60}}?) (?:at|for|@|à|a|zu|zu je) "
    rf"(?:a price of )?(?P<price>{_MONEY}) (?:each|apiece|per unit|per piece|pro Stück|l'unité|cada un[oa])\b"
)
_PRICE = re.compile(rf"({_MONEY})({_BASIS})[.;]?")
_SUM = re.compile(rf"{_SIGN} ?\d(?:[\d.,']*\d)?|(?<![\w.,])\d(?:[\d.,']*\d)? ?{_SIGN}")
_SUBJECT = re.compile(r"(?i)(?:re|subject|betreff|betreft|objet|oggetto|asunto|assunto) ?: ?(.{4,})")
_PARTING = re.compile(r" ?: ?| [-–—] | ?\.{3,} ?| ")
_BULLET = re.compile(r"^(?:[^\w\s(\"]|\d\d?[.)]) +")
_FEWEST_LINES, _LINES_TO_ITS_NAME, _TITLE_LINES = 2, 2, 30
_WORDS_OF_GOODS, _MOST_WORDS, _LONGEST_LINE = 3, 20, 200


class _Sentence(NamedTuple):
    name: str
    quantity: str = ""
    price: str = ""
    amount: str = ""


def tables_of_sentences(pages: Sequence[Page]) -> list[Table]:
    """Only in a document that calls itself a quote or adds them up, as terms of business have fees too."""
    lines = [line for page in pages for line in page.lines]
    found = [(_Sentence(name, count, price), taken) for name, count, price, taken in labelled_lines(lines)]
    if len(found) < _FEWEST_LINES and len(others := list(_sentences(lines))) >= _FEWEST_LINES:
        found = others
    is_called_a_quote = any(says(line.text, "quote") for line in lines[:_TITLE_LINES])
    if not found and is_called_a_quote:
        found = _lump_sum(lines)
    if not found or not (is_called_a_quote or _are_added_up([own for own, _ in found], lines)):
        return []
    if any(sentence.quantity for sentence, _ in found):
        headings = ["Description", "Quantity", "Unit price", "Amount"]
        cells = [list(own) if own.quantity else [own.name, "1", own.price, ""] for own, _ in found]
    else:
        headings, cells = ["Description", "Price"], [[own.name, own.price] for own, _ in found]
    rows = [Row(row, spot_of(taken[-1:])) for row, (_, taken) in zip(cells, found, strict=True)]
    columns = Columns.off_the_page(headings)
    taken = [line for _, own in found for line in own]
    return [Table([Part(columns, Row(headings, spot_of(taken[:1])), (), rows, taken)])]


def _lump_sum(lines: Sequence[Line]) -> list[tuple[_Sentence, list[Line]]]:
    """A letter that names one sum, and at most its tax and the sum with that."""
    sums = [(text, line) for line in lines for text in _SUM.findall(line.text) if _is_money(text) and amount_in(text)]
    amounts = sorted({amount_in(text) or 0.0 for text, _ in sums})
    is_with_tax = len(amounts) == 3 and abs(amounts[0] + amounts[1] - amounts[2]) < A_CENT
    if len(amounts) != 1 and not (is_with_tax and any(mentions(line.text, "tax") for line in lines)):
        return []
    text, line = next(own for own in sums if amount_in(own[0]) == amounts[len(amounts) // 2])
    if is_term_label(line.text.replace(text, "")) or mentions(line.text, "freight") or says(line.text, "surcharge"):
        return []
    subjects = (found[1] for one in lines[:_TITLE_LINES] if (found := _SUBJECT.fullmatch(one.text)))
    name = next(subjects, "") or _BULLET.sub("", line.text.partition(text)[0]).strip(" :–-")
    return [(_Sentence(name if _names_goods(name) else "The work as quoted", "1", text), [line])]


def _are_added_up(found: Sequence[_Sentence], lines: Sequence[Line]) -> bool:
    whole = sum((amount_in(own.quantity) or 1) * (amount_in(own.price) or 0) for own in found)
    totals = (amount for line in lines if says(line.text, "total") for amount in possible_amounts(line.text))
    return any(abs(whole - total) < A_CENT for total in totals)


def _sentences(lines: Sequence[Line]) -> Iterator[tuple[_Sentence, list[Line]]]:
    """With the lines that each takes. Its name may stand above its figures."""
    unused: list[Line] = []
    for line in lines:
        sentence = _read(_BULLET.sub("", line.text)) if len(line.text) <= _LONGEST_LINE else None
        if not sentence:
            unused.append(line)
            continue
        above = [] if sentence.name else [one for one in unused[-_LINES_TO_ITS_NAME:] if " " in one.text][-1:]
        name = sentence.name or "".join(_BULLET.sub("", one.text).rstrip(" :") for one in above)
        if _names_goods(name):
            yield sentence._replace(name=name), [*above, line]
        unused = []


def _read(text: str) -> _Sentence | None:
    if _is_money(text):
        return _Sentence("", price=text)
    if found := _PRODUCT.fullmatch(_PRICE_FIRST.sub(r"\2 x \1 = ", text)):
        count, price, amount = found["count"], found["price"], found["amount"] or ""
        if multiply_to(count, price, amount) if amount else _is_money(price):
            name, unit = found["name"].strip(" ,:–-"), found["unit"] or ""
            if len(name.split()) == 1 and (read_unit(name).is_known or name.endswith(".")):
                name, unit = "", name  # "mq 96" and "n. 14"
            return _Sentence(name, f"{count} {unit}" if read_unit(unit).is_known else count, price, amount)
    if len(amid := list(_AMID_WORDS.finditer(text))) == 1 and _is_money(amid[0]["price"]):
        return _Sentence(amid[0]["name"], amid[0]["count"], amid[0]["price"])
    for parting in _PARTING.finditer(text):
        name, rest = text[: parting.start()], text[parting.end() :]
        if _is_a_price(rest, is_set_off=parting[0] != " "):
            return None if any(map(_is_money, re.split("[ /]", name))) else _Sentence(name, price=rest.rstrip(".;"))
    return None


def _is_a_price(text: str, is_set_off: bool) -> bool:
    """It has a currency, or else a dash before it and "/ unit" after it."""
    if not (found := _PRICE.fullmatch(text)):
        return False
    amount, basis = found[1], found[2].strip()
    if is_set_off and re.match(r"/ ?[^\W\d]", basis):
        return amount_in(amount) is not None
    return _is_money(amount) and (not basis or price_basis(text)[0] != text)


def _is_money(text: str) -> bool:
    return bool(re.fullmatch(_MONEY, text) and split_currency(text)[1])


def _names_goods(name: str) -> bool:
    """As against a total, a term, or a label such as "Unit price"."""
    weighed = weigh(name)
    is_about_the_bill = not weighed.concepts.isdisjoint({"tax", "discount", "total", "payment"})
    is_about_the_bill |= bool(re.search(r"\d ?%\)?$", name))  # a deposit or a surcharge
    is_a_label = not weighed.strange_words or (is_about_the_bill and weighed.strange_words < _WORDS_OF_GOODS)
    return len(name.split()) <= _MOST_WORDS and not (is_a_label or is_a_total(name) or is_term_label(name))
