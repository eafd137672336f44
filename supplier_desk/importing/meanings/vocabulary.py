"""What the language files say, in the forms that the importer looks it up in."""

import re
from functools import cache, lru_cache

from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.languages import any_of, finder, folded, lists, phrases, spellings, unaccented, words
from supplier_desk.tables.cells import read_cell
from supplier_desk.tables.names import LEGAL_FORM
from supplier_desk.tables.schema import OFFERS

_FORM_IN_FRONT = re.compile(r"(SARL|SASU?|EURL|EIRL|PT\.?|CV\.|M/[sS]\.?) (?!AU |CAPITAL)[A-Z][^\W\d]")
_SHORT_WORD = 6


@cache
def whole_headings() -> dict[str, tuple[str, int]]:
    """By `folded` text: its meaning, and its place in its language's list for that."""
    found: dict[str, tuple[str, int]] = {}
    for meaning, texts in lists("headings"):
        for rank, text in enumerate(texts, 1):
            found.setdefault(folded(text), (meaning, rank))
    return found


@cache
def titles() -> dict[str, str]:
    return {folded(text): table for table, texts in lists("titles") for text in texts}


def says(text: str, *keys: str) -> bool:
    """Whether the text holds one of these kinds of [words]."""
    return bool(finder("words", *keys).search(unaccented(text)))


@lru_cache(maxsize=20_000)
def says_no_bid(text: str) -> bool:
    return words(text) in ("", "0", *spellings("words", "no_bid"))


def is_only_total(text: str) -> bool:
    return words(text) in spellings("words", "total")


@cache
def with_total() -> re.Pattern[str]:
    """For `words` that start or end with a word for total."""
    total = any_of("words", "total")
    return re.compile(rf"^{total}(?![a-z])|(?<![a-z]){total}$")


def is_a_total(label: str) -> bool:
    """For a label in a document, which may have more words: "Net total before VAT (20%)", "Amount due"."""
    plain = words(re.sub(r"\(.*?\)|[\d.,]+", " ", label))
    if plain in spellings("packages", "lump sum"):
        return False
    return bool(with_total().search(plain)) or (says(label, "total", "amount_due") and len(plain.split()) < 6)


@cache
def hint_of_total() -> re.Pattern[str]:
    """A quick first look at text in lower case, accents and all."""
    stems = {max(re.findall(r"[a-z]+|[^\W\d_a-zà-ÿ]+", text), key=len) for text in phrases("words", "total")}
    return re.compile("|".join(sorted(stem for stem in stems if not any(o != stem and o in stem for o in stems))))


def is_unnamed(name: str) -> bool:
    """Such as Sheet1."""
    return words(name).rstrip("0123456789 ") in ("", *spellings("words", "unnamed"))


def has_legal_form(name: str) -> bool:
    """Meyer KG has one, and "Weight kg" has not."""
    if _FORM_IN_FRONT.match(name):
        return True
    plain = words(re.sub(r"\([^)]*\)$", "", name))
    form = LEGAL_FORM.search(plain)
    if form is None or form[0] in (" and", " und") or (form[0] == " kg" and not re.search(r" K\.? ?G\b", name)):
        return False
    return len(form[0]) > 3 or weigh(plain[: form.start()]).strange_words > 0


def is_company(name: str) -> bool:
    """By its legal form, or by a word such as Supply or Trading beside another."""
    _, _, rest = name.partition(" ")
    is_a_phrase = rest.islower() and name[0].isupper() and not says(rest, "company")  # "Group order unit"
    is_trade = says(name, "company") and (" " in words(name) or not name.isascii()) and not is_a_phrase
    return (has_legal_form(name) or is_trade) and not says(name, "estimate")


def is_only_an_addressee_label(text: str) -> bool:
    return words(text) in spellings("terms", "addressee")


def hints_at(text: str, *keys: str) -> bool:
    """Like `says`, but a long word may be part of a longer one, as in Legierungszuschlag."""
    plain = words(text)
    return says(plain, *keys) or any(len(word) > _SHORT_WORD and word in plain for word in spellings("words", *keys))


def verdict_in(text: str) -> bool | None:
    """Yes or no, in any of the ways that a checklist has."""
    if text.casefold() in ("x", "ok", "pass", "passed", "✓", "✔"):
        return True
    if text.casefold() in ("nok", "fail", "failed", "✗", "✘"):
        return False
    flag = read_cell(OFFERS.by_name["active"], text)
    return flag if isinstance(flag, bool) else None
