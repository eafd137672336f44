"""Who sent a document, and its number. Names are weighed by where they stand and what stands near them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median
from typing import NamedTuple

from babel import Locale

from supplier_desk.importing.documents.page import Line, Word
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says
from supplier_desk.importing.printed import Sender
from supplier_desk.languages import LANGUAGES, any_of, finder, folded, spellings, unaccented, words

_CONTACT = re.compile(
    r"\w@\w|www\.|https?:|\+\d[\d ()./-]{7}|(?i:t[eé]l|phone|ph|fax|mob|cel)\w*\W{0,4}[\d(+][\d ()./-]{6}"
)
_DOMAIN = re.compile(r"(?:@|www\.|//)([\w-]{3,})\.")
_SEPARATOR = re.compile(r" [-–—|·•●/] |[|·•]| {2,}|, (?=\D*\d)")
_TOWN = re.compile(r"[^\d,]+,? [A-Z]{2,3},? \d{4,5}(-\d{4})?")
_MAIL_HOSTS = ("gmail", "googlemail", "hotmail", "outlook", "yahoo", "live", "icloud", "gmx", "web", "aol", "example")
_PARTICLES = (
    "of",
    "and",
    "the",
    "de",
    "del",
    "la",
    "le",
    "du",
    "des",
    "van",
    "der",
    "von",
    "und",
    "et",
    "y",
    "e",
    "en",
)
_MOST_WORDS, _BLOCK_LINES = 9, 6
_CLEAR_LEAD, _ENOUGH = 1.0, 2.5
"""Of the weights below. The top line of a page alone is not enough, and with a telephone number under it it is."""
_LABELLED, _SIGNED, _IN_THE_FOOT_TOO, _IN_A_DOMAIN, _LEGAL_FORM, _RETURN_ADDRESS = 8.0, 3.0, 2.0, 2.5, 3.0, 2.0
_FIRST, _LARGE, _OVER_CONTACTS, _TRADE, _OVER_AN_ADDRESS = 2.0, 1.5, 1.5, 1.0, 0.5
_OVER_A_REGISTRY = 2.5


class _Phrase(NamedTuple):
    line: Line
    word: Word

    @property
    def text(self) -> str:
        return self.word.text


def _kind_of_label(text: str) -> str:
    """'sender', 'addressee' or ''."""
    label = words(text)
    if not label or len(label.split()) > 6:
        return ""
    if re.search(rf"(?:^| ){any_of('terms', 'payee')}$", label):
        return "sender"
    concepts = weigh(text).concepts
    if label in spellings("terms", "addressee") or re.fullmatch(
        rf"(\w+ ){{1,2}}(to|for)|{any_of('terms', 'addressee')} {any_of('terms', 'details')}", label
    ):
        return "addressee"
    is_about_them = re.fullmatch(rf"{any_of('terms', 'details')} {any_of('terms', 'addressee')}", label)
    if is_about_them or ("customer" in concepts and weigh(text).strange_words < 2):
        return "addressee"
    is_supplier = "supplier" in concepts and "id" not in concepts and not weigh(text).strange_words
    is_plain_company = not spellings("terms", "company").isdisjoint(label.split())
    return "sender" if (is_supplier or label in spellings("terms", "sender")) and not is_plain_company else ""


class Letterhead:
    def __init__(self, lines: Sequence[Line], table_start: tuple[int, float]) -> None:
        pages = {line.page for line in (*lines[:1], *lines[-1:])} | {table_start[0]}
        self._phrases = [_Phrase(line, word) for line in lines if line.page in pages for word in line.phrases][:1500]
        self._table_start = table_start
        self._usual_height = median(phrase.word.height for phrase in self._phrases) if self._phrases else 0.0

    def sender(self) -> Sender:
        labels = list(self._labels("addressee"))
        addressed = {id(one) for label in labels for one in (*self._block_of(label), *self._address_above(label))}
        theirs = {folded(name) for one in self._phrases if id(one) in addressed for name in _names_in(one.text)[:1]}
        labelled = [name for label in self._labels("sender") for name in self._named_by(label)]
        free = [one for one in self._phrases if id(one) not in addressed]
        domains = {folded(found) for one in free for found in _DOMAIN.findall(one.text)}
        evidence: dict[str, dict[str, float]] = defaultdict(dict)
        spelt = {folded(name): name for name in labelled}
        for name in labelled[:1]:
            evidence[folded(name)]["label"] = _LABELLED
        contacts, free = free, [one for one in free if not self._is_in_a_form(one)]
        top = next((one for one in free if _names_in(one.text)), None)
        for phrase in free:
            for name in (name for name in _names_in(phrase.text) if folded(name) not in theirs):
                key = next(
                    (key for key in spelt if len(key) > 5 and folded(name).startswith(key) and has_legal_form(name)),
                    folded(name),
                )
                if key not in spelt or (has_legal_form(name) and not has_legal_form(spelt[key])):
                    spelt[key] = name
                evidence[key] |= dict(self._evidence(phrase, name, phrase is top, domains))
        for own in evidence.values():
            own["both"] = _IN_THE_FOOT_TOO if {"head", "foot"} <= own.keys() else 0.0
        weights = sorted(((sum(own.values()), key) for key, own in evidence.items()), key=lambda own: -own[0])
        (weight, key), (next_weight, next_key) = [*weights, (0.0, ""), (0.0, "")][:2]
        name, rival = spelt.get(key, ""), spelt.get(next_key, "")
        host = _host_in([one.text for one in contacts])
        is_only_placed = evidence[key].keys() <= {"head", "foot", "both", "first", "address"}
        if weight >= _ENOUGH and not (host and is_only_placed):
            is_close = weight - next_weight < _CLEAR_LEAD
            is_certified = has_legal_form(name) or not evidence[key].keys().isdisjoint(("label", "domain"))
            if is_close or (not is_certified and next_weight >= _ENOUGH):
                return Sender(name, f'and not of "{rival}"')
            return Sender(name, "" if is_certified or "contacts" in evidence[key] else "going by where the name stands")
        if host:
            return Sender(host, "going by a web or e-mail address")
        return Sender(name, "going by the top of the page") if weight >= _LARGE else Sender()

    def _evidence(self, phrase: _Phrase, name: str, is_first: bool, domains: set[str]) -> Iterator[tuple[str, float]]:
        is_in_the_head, below = phrase.line.place < self._table_start, self._below(phrase)
        yield "head" if is_in_the_head else "foot", 0.0
        if has_legal_form(name):
            yield "form", _LEGAL_FORM
        elif is_company(name):
            yield "form", _TRADE
        if any(
            len(own) > 3
            and (
                own in folded(name) or folded(name.split()[0]) == own or (len(folded(name)) > 5 and folded(name) in own)
            )
            for own in domains
        ):
            yield "domain", _IN_A_DOMAIN
        if not is_in_the_head and re.match(rf"{any_of('terms', 'on_behalf')}\W", unaccented(phrase.text)):
            yield "signed", _SIGNED if is_company(name) else 0.0
        if (
            phrase.text.startswith(name)
            and len(_SEPARATOR.findall(phrase.text)) > 1
            and re.search(r"\d{4}", phrase.text)
        ):
            yield "return address", _RETURN_ADDRESS
        if is_first and is_in_the_head:
            yield "first", _FIRST
        if is_in_the_head and phrase.word.height > 1.2 * self._usual_height:
            yield "large", _LARGE
        starts_block = not any(
            phrase in self._below(other)[:1]
            for other in self._phrases
            if other.line.page == phrase.line.page
            and 0 < phrase.word.middle - other.word.middle < 30
            and _names_in(other.text)
        )
        if starts_block and any(_CONTACT.search(one.text) for one in (phrase, *below)):
            yield "contacts", _OVER_CONTACTS
        is_registered = any(finder("terms", "registry").search(unaccented(one.text)) for one in (phrase, *below[:3]))
        if starts_block and is_registered and not is_in_the_head:
            yield "registered", _OVER_A_REGISTRY
        if starts_block and any(re.search(r"\d", one.text) for one in below[:2]):
            yield "address", _OVER_AN_ADDRESS

    def _labels(self, kind: str) -> Iterator[_Phrase]:
        for phrase in self._phrases:
            label = re.split("[:：]", phrase.text)[0]
            starts_so = kind == "addressee" and re.match(rf"{any_of('terms', 'salutation')}\W", unaccented(phrase.text))
            is_in_the_head = phrase.line.place < self._table_start
            faces_the_addressee = (
                kind == "sender"
                and words(label) in spellings("terms", "company")
                and any(
                    _kind_of_label(other.text) == "addressee" and ":" not in phrase.text
                    for other in phrase.line.phrases
                )
            )
            if (_kind_of_label(label) == kind or starts_so or faces_the_addressee) and (
                is_in_the_head or words(label) not in ("for", "to", "from")
            ):
                yield phrase

    def _below(self, phrase: _Phrase) -> list[_Phrase]:
        """The block that goes on under it."""
        block: list[_Phrase] = []
        last = phrase.word
        for other in self._phrases:
            word = other.word
            if other.line.page != phrase.line.page or word.middle < last.middle + 0.5 * last.height:
                continue
            if (
                word.top - last.bottom > (1.0 if block else 1.9) * min(word.height, last.height)
                or len(block) == _BLOCK_LINES
            ):
                break
            if word.overlap(phrase.word) > 0:
                block.append(other)
                last = word
        return block

    def _is_in_a_form(self, phrase: _Phrase) -> bool:
        """As a label, or as the value of one such as "Salesman:"."""
        texts = [word.text for word in phrase.line.phrases]
        at = phrase.line.phrases.index(phrase.word)
        is_label = any(text.startswith(":") for text in texts[at + 1 : at + 2])
        return is_label or (at > 0 and texts[at - 1].endswith(":") and not _names_in(f"{texts[at - 1]} {phrase.text}"))

    def _address_above(self, label: _Phrase) -> list[_Phrase]:
        """ "Attn:" closes an address as often as it opens one."""
        if words(label.text.partition(":")[0]) not in ("attn", "attention"):
            return []
        heads = [one for one in self._phrases if label in self._below(one)]
        is_a_letterhead = any(_CONTACT.search(one.text) for one in heads)
        return [] if is_a_letterhead else [one for one in heads if one.word.height < 1.2 * self._usual_height]

    def _beside(self, label: _Phrase) -> list[_Phrase]:
        """The value to a label's right, unless that is the next label."""
        following = [one for one in self._phrases if one.line is label.line and one.word.left > label.word.right][:1]
        is_value = following and following[0].word.left - label.word.right < 12 * label.word.height
        is_label = following and (":" in following[0].text.lstrip(": ") or _kind_of_label(following[0].text))
        return following if is_value and not is_label and not re.search(r"[:：] *\S", label.text) else []

    def _block_of(self, label: _Phrase) -> list[_Phrase]:
        beside = self._beside(label)
        block = [label, *beside, *(one for start in (label, *beside) for one in self._below(start))]
        block += [value for one in block[1:] if one.text.endswith(":") for value in self._beside(one)]
        end = next(
            (one.word.top for one in block[1:] if _kind_of_label(one.text.partition(":")[0]) == "sender"), float("inf")
        )
        return [one for one in block if one.word.top < end]

    def _named_by(self, label: _Phrase) -> list[str]:
        value = re.split("[:：]", label.text, maxsplit=1)[1:]
        texts = [*value, *(one.text for one in (*self._beside(label), *self._below(label)[:1]))]
        return [name for text in texts for name in _names_in(text)][:1]


def _host_in(texts: Sequence[str]) -> str:
    """Acme, from sales@acme.com or acme@gmail.com."""
    for text in texts:
        for box, host in re.findall(r"(?:([\w.-]+)@|www\.)([\w-]{3,})\.", text):
            name = re.sub(r"(?i)^e?-?mail", "", box) if host.lower() in _MAIL_HOSTS else host
            if name and not says(text, "powered"):
                return name.capitalize()
    return ""


def _names_in(text: str) -> list[str]:
    """The parts of a phrase that could be a company's name, without a label or the document's title."""
    if _TOWN.fullmatch(text):
        return []
    label, _, value = text.replace("：", ":").rpartition(":")
    is_named = (
        not label
        or has_legal_form(value)
        or weigh(label).concepts & {"supplier", "name", "customer"}
        or _kind_of_label(label)
    )
    parts = (_trimmed(part) for part in _SEPARATOR.split(value)[:3]) if is_named else ()
    return [
        part
        for at, part in enumerate(parts)
        if _may_be_a_name(part) and (at == 0 or has_legal_form(part) or says(value, "quote", "paper"))
    ]


def _trimmed(text: str) -> str:
    text = re.sub(rf"(?i)^\W*(©|\(c\)|copyright)[\W\d]*|^{any_of('terms', 'on_behalf')}\W+", "", text.strip())
    if (registry := finder("terms", "registry").search(unaccented(text))) and has_legal_form(text[: registry.start()]):
        text = text[: registry.start()]
    parts = text.split()
    ends = [
        count
        for count in range(2, len(parts))
        if has_legal_form(" ".join(parts[:count])) and not parts[count][0].islower()
    ]
    parts = parts[: ends[-1]] if ends and not has_legal_form(text) else parts
    while parts and _is_about_the_paper(parts[0]):
        parts.pop(0)
    while parts and _is_about_the_paper(parts[-1]):
        parts.pop()
    return " ".join(parts).strip(" ,;-–")


def _is_about_the_paper(word: str) -> bool:
    return words(word) in spellings("words", "quote", "paper") or not words(word)


@cache
def _countries() -> frozenset[str]:
    return frozenset(folded(name) for code in LANGUAGES for name in Locale(code).territories.values())


def _may_be_a_name(text: str) -> bool:
    parts = text.split()
    if not 0 < len(parts) <= _MOST_WORDS or _CONTACT.search(text) or sum(map(str.isalpha, text)) < 3:
        return False
    if has_legal_form(text):
        return not text[0].isdigit() or not parts[0].isdecimal()
    if len(parts) == 1 and (text.islower() or _kind_of_label(text)):
        return False
    if folded(text) in _countries() or words(text) in spellings("terms", "registry"):
        return False
    small_words = sum(part.islower() and part not in _PARTICLES for part in parts)
    is_a_sentence = small_words > max(1, len(parts) / 2) or text.endswith(("!", "?"))
    is_everyday = not weigh(text).strange_words or bool(finder("terms", "valid", "payment").search(unaccented(text)))
    return not (
        is_a_sentence
        or is_everyday
        or sum(map(str.isdigit, text)) > 2
        or any(part.isdecimal() for part in (parts[0], parts[-1]))
        or says(text, "quote", "paper")
    )


def quote_number(lines: Sequence[Line]) -> str:
    """From "Quotation no.: Q-1043", with the number after its label or below it."""
    label = re.compile(
        rf"(?:\w+ ){{0,2}}{any_of('words', 'quote', 'paper')}\w*(?:\W+(?:no?|nr|num\w*|ref\w*|id)\b)?\W*"
    )
    for line, below in zip(lines[:60], [*lines[1:], None], strict=False):
        for at, phrase in enumerate(line.phrases):
            if not (found := label.match(unaccented(phrase.text))) or finder("terms", "date", "valid").search(
                unaccented(phrase.text)
            ):
                continue
            if re.search(r"\b(your|order|page|list)\b", found[0]):
                continue
            beside = [one.text for one in line.phrases[at + 1 : at + 2]]
            under = [one.text for one in below.phrases if one.overlap(phrase) > 0] if below else []
            rest = phrase.text[found.end() :]
            for text in [rest] if rest else [*beside, *under]:
                number = re.match(r"[\W_]*((?=[\w/.-]*\d)\w[\w/.-]*\w)(?: |$)", text)
                if number and not re.fullmatch(r"\d+([./-])\d\d?\1\d+", number[1]):
                    return number[1]
    return ""
