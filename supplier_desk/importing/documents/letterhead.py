"""Who sent a document. Names are weighed by where they stand and what stands near them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from statistics import median
from typing import NamedTuple

from supplier_desk.importing.documents.page import Line, Word
from supplier_desk.importing.documents.phrases import (
    ADDRESSEE,
    CONTACT,
    PAYEE,
    SENDER,
    host_in,
    is_a_return_address,
    is_in_a_domain,
    kind_of_label,
    mentions,
    name_on_a_receipt,
    names_in,
    starts_with,
)
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company
from supplier_desk.importing.printed import Sender
from supplier_desk.languages import any_of, folded, words

_BLOCK_LINES, _MOST_PHRASES = 6, 1500
_HUGE = 2.5
"""Times the usual height of the type."""
_BY_PLACE_ALONE = {"head", "foot", "first", "address"}
_AS_A_SLOGAN = {*_BY_PLACE_ALONE, "contacts"}
_CLEAR_LEAD, _ENOUGH = 1.0, 2.5
"""Of the weights below. The top line of a page alone is not enough, and with a telephone number under it it is."""
_LABELLED, _SIGNED, _IN_THE_FOOT_TOO, _IN_A_DOMAIN, _LEGAL_FORM, _RETURN_ADDRESS = 8.0, 3.0, 2.0, 2.5, 3.0, 2.0
_FIRST, _LARGE, _OVER_CONTACTS, _TRADE, _OVER_AN_ADDRESS = 2.0, 1.5, 1.5, 1.0, 0.5
_OVER_A_REGISTRY, _PAID, _A_CLERK = 2.5, 4.0, 3.0


class _Phrase(NamedTuple):
    line: Line
    word: Word

    @property
    def text(self) -> str:
        return self.word.text


@dataclass
class _Candidate:
    name: str
    evidence: dict[str, float] = field(default_factory=dict)

    @property
    def weight(self) -> float:
        is_repeated = {"head", "foot"} <= self.evidence.keys()
        return sum(self.evidence.values()) + (_IN_THE_FOOT_TOO if is_repeated else 0.0)


def _doubt(best: _Candidate, rival: _Candidate) -> str:
    is_certain = "form" in best.evidence and has_legal_form(best.name)
    is_certain |= "domain" in best.evidence or best.evidence.get("label") == _LABELLED
    if best.weight - rival.weight < _CLEAR_LEAD or (not is_certain and rival.weight >= _ENOUGH):
        return f'and not of "{rival.name}"'
    return "" if is_certain or "contacts" in best.evidence else "going by where the name stands"


def _is_only_a_name_label(text: str) -> bool:
    label, colon, _ = text.partition(":")
    return bool(colon) and weigh(label) == weigh("name")


def _with_large_names_whole(phrases: list[_Phrase], usual_height: float) -> list[_Phrase]:
    """A name in very large type may take a line for each word."""
    whole: list[_Phrase] = []
    for phrase in phrases:
        word, last = phrase.word, whole[-1].word if whole else None
        is_large = word.height > _HUGE * usual_height and names_in(word.text) and len(word.text.split()) == 1
        if (
            last
            and is_large
            and names_in(last.text)
            and abs(last.left - word.left) + abs(last.bottom - word.top) < usual_height
        ):
            whole[-1] = whole[-1]._replace(word=last._replace(text=f"{last.text} {word.text}", bottom=word.bottom))
        else:
            whole.append(phrase)
    return whole


class Letterhead:
    def __init__(self, lines: Sequence[Line], table_start: tuple[int, float]) -> None:
        pages = {line.page for line in (*lines[:1], *lines[-1:])} | {table_start[0]}
        phrases = [_Phrase(line, word) for line in lines if line.page in pages for word in line.phrases][:_MOST_PHRASES]
        self._table_start = table_start
        self._usual_height = median(phrase.word.height for phrase in phrases) if phrases else 0.0
        self._phrases = _with_large_names_whole(phrases, self._usual_height)

    def sender(self) -> Sender:
        labels = list(self._labels(ADDRESSEE))
        addressed = {id(one) for label in labels for one in (*self._block_of(label), *self._address_above(label))}
        theirs = {folded(name) for one in self._phrases if id(one) in addressed for name in names_in(one.text)[:1]}
        free = [one for one in self._phrases if id(one) not in addressed]
        ranked = sorted(self._candidates(free, theirs), key=lambda candidate: -candidate.weight)
        if len(ranked) > 1 and "domain" in ranked[1].evidence and ranked[0].evidence.keys() <= _AS_A_SLOGAN:
            ranked[:2] = ranked[1::-1]
        best = next(iter(ranked), _Candidate(""))
        rival = next((own for own in ranked if not folded(best.name).startswith(folded(own.name))), _Candidate(""))
        # Between the addressee's label and the table, an e-mail address is more likely the addressee's.
        theirs_from = min((label.line.place for label in labels), default=self._table_start)
        by_trust = sorted(free, key=lambda one: theirs_from < one.line.place < self._table_start)
        host = host_in([one.text for one in by_trust])
        if best.name and host and words(host).split()[0] == words(best.name).split()[0]:
            return Sender(best.name, _doubt(best, rival))
        is_a_person = "label" in best.evidence and best.evidence.keys().isdisjoint(("form", "domain", "contacts"))
        if host and is_a_person:
            return Sender(best.name, f'and not of "{host}"')
        if best.weight >= _ENOUGH and not (host and best.evidence.keys() <= _BY_PLACE_ALONE):
            return Sender(best.name, _doubt(best, rival))
        if host:
            return Sender(host, "going by a web or e-mail address")
        return Sender(best.name, "going by the top of the page") if best.weight >= _LARGE else Sender()

    def _candidates(self, free: Sequence[_Phrase], theirs: set[str]) -> list[_Candidate]:
        """`free` is all outside the addressee's block, and `theirs` the names inside it."""
        found: dict[str, _Candidate] = {}
        for kind, weight in ((PAYEE, _PAID), (SENDER, _LABELLED)):
            labelled = [(label, name) for label in self._labels(kind) for name in self._named_by(label)]
            if labelled:
                label, name = labelled[0]
                is_on_headed_paper = kind == SENDER and any(has_legal_form(one.text) for one in free[:1])
                may_be_a_clerk = (mentions(label.text, "salesperson") or is_on_headed_paper) and not is_company(name)
                found[folded(name)] = _Candidate(name, {"label": _A_CLERK if may_be_a_clerk else weight})
        for name in filter(None, (name_on_a_receipt(one.text) for one in self._phrases)):
            found[folded(name)] = _Candidate(name, {"label": _LABELLED})
        named = [(one, name) for one in free if not self._is_in_a_form(one) for name in names_in(one.text)]
        texts = [one.text for one in free]
        footer = [one.text for one in free if one.line.place > self._table_start]
        for phrase, name in named:
            if (key := folded(name)) in theirs:
                continue
            if has_legal_form(name):  # "Acme Tools Ltd" is the "Acme Tools" of further up
                key = next((short for short in found if len(short) > 5 and key.startswith(short)), key)
            candidate = found.setdefault(key, _Candidate(name))
            if has_legal_form(name) and not has_legal_form(candidate.name):
                candidate.name = name
            candidate.evidence |= dict(self._evidence(phrase, name, is_first=phrase is named[0][0]))
            if is_in_a_domain(name, texts):
                candidate.evidence["domain"] = _IN_A_DOMAIN
            if any(re.match(rf"{re.escape(name)},? \d", text) for text in footer):
                candidate.evidence["foot"] = 0.0
        if any("registered" in candidate.evidence for candidate in found.values()):
            for candidate in found.values():
                if candidate.evidence.keys() <= {*_BY_PLACE_ALONE, "form"}:
                    # A letter starts with its addressee, and ends with its sender.
                    candidate.evidence.pop("first", None)
        return list(found.values())

    def _evidence(self, phrase: _Phrase, name: str, is_first: bool) -> Iterator[tuple[str, float]]:
        is_in_the_head, below = phrase.line.place < self._table_start, [one.text for one in self._below(phrase)]
        yield "head" if is_in_the_head else "foot", 0.0
        # Under a letterhead with no name that we can read, "Name:" is the customer's.
        is_filled_in = is_in_the_head and _is_only_a_name_label(phrase.text) and self._follows_contacts(phrase)
        if (is_company(name) or has_legal_form(name)) and not is_filled_in:
            yield "form", _LEGAL_FORM if has_legal_form(name) else _TRADE
        if not is_in_the_head and has_legal_form(name) and any(mentions(text, "registry") for text in below[:1]):
            yield "registered", _OVER_A_REGISTRY
        if not is_in_the_head and is_company(name) and self._is_signed(phrase):
            yield "signed", _SIGNED
        if is_a_return_address(name, phrase.text):
            yield "return address", _RETURN_ADDRESS
        if is_first and is_in_the_head:
            yield "first", _FIRST
        if is_in_the_head and phrase.word.height > 1.2 * self._usual_height:
            yield "large", _LARGE
        if not self._starts_a_block(phrase):
            return
        if any(map(CONTACT.search, (phrase.text, *below))):
            yield "contacts", _OVER_CONTACTS
        is_registered = not is_in_the_head and any(mentions(text, "registry") for text in (phrase.text, *below[:3]))
        if is_registered or (is_company(name) and any(mentions(text, "bank") for text in (phrase.text, *below))):
            yield "registered", _OVER_A_REGISTRY
        if any(re.search(r"\d", text) for text in below[:2]):
            yield "address", _OVER_AN_ADDRESS

    def _follows_contacts(self, phrase: _Phrase) -> bool:
        return any(CONTACT.search(one.text) for one in self._phrases if one.line.place < phrase.line.place)

    def _is_signed(self, phrase: _Phrase) -> bool:
        closings = (one for one in self._phrases if starts_with(f"{one.text} ", "closing"))
        return starts_with(phrase.text, "on_behalf") or any(phrase in self._below(one) for one in closings)

    def _starts_a_block(self, phrase: _Phrase) -> bool:
        on_its_page = (other for other in self._phrases if other.line.page == phrase.line.page)
        just_above = (other for other in on_its_page if 0 < phrase.word.middle - other.word.middle < 30)
        return not any(names_in(other.text) and phrase in self._below(other)[:1] for other in just_above)

    def _labels(self, kind: str) -> Iterator[_Phrase]:
        for phrase in self._phrases:
            label = re.split("[:：]", phrase.text)[0]
            if phrase.line.place > self._table_start and words(label) in ("for", "to", "from"):
                continue
            is_in_the_head = phrase.line.place < self._table_start
            is_attention = is_in_the_head and starts_with(phrase.text, "attention")
            is_greeting = kind == ADDRESSEE and (is_attention or starts_with(phrase.text, "salutation"))
            if is_greeting or (kind == SENDER and self._is_the_other_party(phrase)) or kind_of_label(label) == kind:
                yield phrase

    def _is_the_other_party(self, phrase: _Phrase) -> bool:
        """As in two blocks headed Company and Customer, or Company details and Customer details."""
        company, details = any_of("terms", "company"), any_of("terms", "details")
        if re.fullmatch(f"{company} {details}", words(phrase.text)):
            others = [one.text for one in self._phrases if re.search(f" {details}$", words(one.text))]
        elif re.fullmatch(company, words(phrase.text)) and ":" not in phrase.text:
            others = [one.text for one in phrase.line.phrases]
        else:
            return False
        return any(kind_of_label(text) == ADDRESSEE for text in others)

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
        at = [word.left for word in phrase.line.phrases].index(phrase.word.left)
        is_label = any(text.startswith(":") for text in texts[at + 1 : at + 2])
        # In a row of labels over their values, most are everyday words.
        everyday = [text for text in texts if text.isalpha() and not names_in(text)]
        is_label |= len(texts) > 3 and 2 * len(everyday) > len(texts) and not is_company(phrase.text)
        return is_label or (at > 0 and texts[at - 1].endswith(":") and not names_in(f"{texts[at - 1]} {phrase.text}"))

    def _address_above(self, label: _Phrase) -> list[_Phrase]:
        """ "Attn:" closes an address as often as it opens one."""
        if not starts_with(f"{label.text} ", "attention"):
            return []
        heads = [one for one in self._phrases if label in self._below(one) and not is_a_return_address("", one.text)]
        is_a_letterhead = any(CONTACT.search(one.text) for one in heads)
        return [] if is_a_letterhead else [one for one in heads if one.word.height < 1.2 * self._usual_height]

    def _beside(self, label: _Phrase) -> list[_Phrase]:
        """The value to a label's right, unless that is the next label."""
        to_the_right = [one for one in self._phrases if one.line is label.line and one.word.left > label.word.right]
        # A colon and a customer's number may stand in between.
        between = list(takewhile(lambda one: re.fullmatch(r"[:：]|[\d-]{3,}", one.text), to_the_right))
        following, last = to_the_right[len(between) :][:1], [label, *between][-1]
        is_value = following and following[0].word.left - last.word.right < 12 * label.word.height
        is_label = following and (":" in following[0].text.lstrip(": ") or kind_of_label(following[0].text))
        return following if is_value and not is_label and not re.search(r"[:：] *\S", label.text) else []

    def _block_of(self, label: _Phrase) -> list[_Phrase]:
        beside = self._beside(label)
        block = [label, *beside, *(one for start in (label, *beside) for one in self._below(start))]
        block += [value for one in block[1:] if one.text.endswith(":") for value in self._beside(one)]
        end = next(
            (one.word.top for one in block[1:] if kind_of_label(one.text.partition(":")[0]) in (SENDER, PAYEE)),
            float("inf"),
        )
        return [one for one in block if one.word.top < end]

    def _named_by(self, label: _Phrase) -> list[str]:
        value = [re.sub(r" \S+：.*", "", text) for text in re.split("[:：]", label.text, maxsplit=1)[1:]]
        texts = [*value, *(one.text for one in (*self._beside(label), *self._below(label)[:1]))]
        return [name for text in texts for name in names_in(text)][:1]
