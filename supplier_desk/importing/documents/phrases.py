"""What a phrase around a table is: a label, a company's name, or a way to reach it."""

import re
from collections.abc import Sequence
from functools import cache

from babel import Locale

from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_unnamed, says
from supplier_desk.importing.recognition.header import unspaced
from supplier_desk.languages import LANGUAGES, any_of, finder, folded, spellings, unaccented, words
from supplier_desk.tables.names import LEGAL_FORM

CONTACT = re.compile(
    r"\w@\w|www\.|https?:|\+\d[\d ()./-]{7}|(?i:t[eé]l|phone|ph|fax|mob|cel)\w*\W{0,4}[\d(+][\d ()./-]{6}"
    r"|^\(?\d{3}\)?[ .-]\d{3}[.-]\d{4}$"
)
_DOMAIN = re.compile(r"(?:(?<=@)|(?<=www\.)|(?<=//))[\w-]{3,}(?=\.)|[\w-]{4,}(?=@)")
_SEPARATOR = re.compile(r" [-–—|·•●/] |[|·•]| {2,}|, (?=\D*\d)")
_TOWN = re.compile(r"[^\d,]+,? [A-Z]{2,3},? \d{4,5}(-\d{4})?")
_PLACE_AND_DATE = re.compile(r"[^\d]{3,40}, (\w{1,3} )?\d\d?\.?( \w+){1,3} 20\d\d\.?")
_NUMBER_OR_DAY = re.compile(r"\w+ (No|Nr)\.|\d\d?(st|nd|rd|th) [A-Z][a-z]{2,8}")
_MAIL_HOSTS = ("gmail", "googlemail", "hotmail", "outlook", "yahoo", "live", "icloud", "gmx", "web", "aol", "example")
_NOBODYS_HOSTS = ("facebook", "instagram", "twitter", "linkedin", "youtube", "paypal", "github", "google", "nfe")
_PARTICLES = ("of", "and", "the", "de", "del", "la", "le", "du", "des", "van", "der", "von", "und", "et", "y", "e",
              "en")  # fmt: skip
_MOST_WORDS, _MOST_WORDS_OF_A_LABEL = 9, 6
SENDER, PAYEE, ADDRESSEE = "sender", "payee", "addressee"


def kind_of_label(text: str) -> str:
    """SENDER, PAYEE, ADDRESSEE or ''."""
    if len(kinds := {kind_of_label(part) for part in text.split("/") if part != text}) == 1 and "" not in kinds:
        return kinds.pop()  # "Exporter / Seller"
    if "/" in text and words(text.partition("/")[0]) in spellings("terms", "addressee"):
        return ADDRESSEE  # "Destinatário / Remetente"
    if (explained := re.fullmatch(r"(.+) \((.+)\)", text)) and (kind := kind_of_label(explained[1])):
        return kind  # "Supplier (Bill from)"
    label, weighed = words(text), weigh(text)
    if not 0 < len(label.split()) <= _MOST_WORDS_OF_A_LABEL:
        return ""
    if re.search(rf"(?:^| ){any_of('terms', 'payee')}$", label):
        return PAYEE
    if label in spellings("terms", "on_behalf") and " " in label:
        return SENDER
    them, details = any_of("terms", "addressee"), any_of("terms", "details")
    towards = any_of("terms", "towards")
    is_the_customer = "customer" in weighed.concepts and weighed.strange_words < 2
    if is_the_customer or re.fullmatch(rf"{them}|(\w+ ){{1,2}}{towards}|{them} {details}|{details} {them}", label):
        return ADDRESSEE
    is_the_supplier = "supplier" in weighed.concepts and "id" not in weighed.concepts and not weighed.strange_words
    may_be_either = not spellings("terms", "company").isdisjoint(label.split())
    return (
        SENDER
        if (is_the_supplier or label in spellings("terms", "sender", "salesperson")) and not may_be_either
        else ""
    )


def is_in_a_domain(name: str, texts: Sequence[str]) -> bool:
    whole, first_word = folded(name), folded(name.split()[0])
    domains = (folded(found) for text in texts for found in _DOMAIN.findall(text))
    return any(
        own in whole or own == first_word or (len(whole) > 5 and whole in own) for own in domains if len(own) > 3
    )


def is_a_return_address(name: str, text: str) -> bool:
    """The small line over the window of an envelope."""
    return text.startswith(name) and len(_SEPARATOR.findall(text)) > 1 and bool(re.search(r"\d{4}", text))


def mentions(text: str, kind: str) -> bool:
    return bool(finder("terms", kind).search(unaccented(text)))


def starts_with(text: str, kind: str) -> bool:
    return bool(re.match(rf"{any_of('terms', kind)}\W", unaccented(text)))


def name_on_a_receipt(text: str) -> str:
    """A Brazilian invoice starts with a slip to sign: "Recebemos de Acme Ltda os produtos"."""
    plain = unaccented(text)
    found = re.match(rf"{any_of('terms', 'received_from')}\W+(.+?)(?: {any_of('terms', 'the_goods')}|$)", plain)
    return text[slice(*found.span(1))].strip(" ,") if found and len(plain) == len(text) else ""


def host_in(texts: Sequence[str]) -> str:
    """Acme, from sales@acme.com or acme@gmail.com."""
    for text in texts:
        for box, host in re.findall(r"(?:([\w.-]+)@|www\.)([\w-]{3,})\.", text):
            name = re.sub(r"(?i)^e?-?mail", "", box) if host.lower() in _MAIL_HOSTS else host
            if name and host.lower() not in _NOBODYS_HOSTS and not says(text, "powered"):
                return name.capitalize()
    return ""


def names_in(text: str) -> list[str]:
    """The parts of a phrase that could be a company's name, without a label or the document's title."""
    if _TOWN.fullmatch(text) or text.startswith("#") or _is_a_subject(text) or _PLACE_AND_DATE.fullmatch(text):
        return []
    label, _, value = text.replace("：", ":").rpartition(":")
    is_named = (
        not label
        or has_legal_form(value)
        or weigh(label).concepts & {"supplier", "name", "customer"}
        or kind_of_label(label)
    )
    parts = map(_trimmed, _separated(value)[:3]) if is_named else ()
    return [
        part
        for at, part in enumerate(parts)
        if _may_be_a_name(part) and (at == 0 or has_legal_form(part) or says(value, "quote", "paper"))
    ]


def _separated(text: str) -> list[str]:
    """A comma before a legal form parts nothing."""
    parts: list[str] = []
    for part in _SEPARATOR.split(text):
        if parts and LEGAL_FORM.fullmatch(f" {words(part)}"):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    return parts


def _is_a_subject(text: str) -> bool:
    """Such as "Proposal for a new roof"."""
    first, second, *_ = *text.split(), "", ""
    return _is_about_the_paper(first) and second in ("for", "für", "zur", "zum", "pour", "para", "voor")


def _trimmed(text: str) -> str:
    text = re.sub(rf"(?i)^\W*(©|\(c\)|copyright)[\W\d]*|^{any_of('terms', 'on_behalf')}\W+", "", text.strip())
    if (registry := finder("terms", "registry").search(unaccented(text))) and has_legal_form(text[: registry.start()]):
        text = text[: registry.start()]
    text = re.sub(r"(?i)^t\.n\.v\.? ", "", text)  # Dutch for "in the name of"
    parts = re.sub(r"(?<=\w) #\d+$", "", text).split()  # a branch's number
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
    return " ".join(parts).strip(" ,;-–[]")


def _is_about_the_paper(word: str) -> bool:
    return words(word) in spellings("words", "quote", "paper") or not words(word)


@cache
def _countries() -> frozenset[str]:
    return frozenset(folded(name) for code in LANGUAGES for name in Locale(code).territories.values())


def _may_be_a_name(text: str) -> bool:
    parts = text.split()
    fewest_letters = 3 if text.isascii() else 2
    if not 0 < len(parts) <= _MOST_WORDS or CONTACT.search(text) or sum(map(str.isalpha, text)) < fewest_letters:
        return False
    if _is_about_the_paper(unspaced(text)) or _NUMBER_OR_DAY.fullmatch(text):
        return False
    if LEGAL_FORM.fullmatch(f" {words(text)}") or words(text) in spellings("words", "no_name") or is_unnamed(text):
        return False
    if says(parts[0], "total") and not weigh(LEGAL_FORM.sub("", words(text))).strange_words:
        return False
    small_words = sum(part.islower() and part not in _PARTICLES for part in parts)
    if has_legal_form(text):
        is_a_sentence = small_words > 2 or (parts[0].islower() and small_words > 1)
        return not (parts[0].isdecimal() or is_a_sentence or (mentions(text, "registry") and re.search(r"\d{5}", text)))
    if kind_of_label(text) == ADDRESSEE or (len(parts) == 1 and (text.islower() or kind_of_label(text))):
        return False
    if words(text) in spellings("words", "company") or folded(text) in spellings("words", "paper"):
        return False
    if words(parts[0]) in spellings("words", "street") or "signature" in words(text).split() or mentions(text, "bank"):
        return False
    if folded(text) in _countries() or words(text) in spellings("terms", "registry"):
        return False
    starts_small = len(parts) > 3 and all(part.islower() for part in parts[:2])
    is_a_sentence = small_words > max(1, len(parts) / 2) or starts_small or text.endswith(("!", "?"))
    is_everyday = not weigh(text).strange_words or bool(finder("terms", "valid", "payment").search(unaccented(text)))
    return not (
        is_a_sentence
        or is_everyday
        or sum(map(str.isdigit, text)) > 2
        or any(part.isdecimal() for part in (parts[0], parts[-1]))
        or says(text, "quote", "paper")
    )
