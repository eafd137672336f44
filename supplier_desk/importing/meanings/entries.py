"""What kind of entry a ledger's line is, going by a word such as Bill, Payment or Cr."""

from enum import Enum
from functools import lru_cache

from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.languages import spellings, words
from supplier_desk.tables.statuses import is_a_return

_MOST_WORDS = 4


class Entry(Enum):
    PURCHASE = "purchase"
    RETURN = "return"
    PAYMENT = "payment"
    SALE = "sale"
    TAX = "tax"
    BALANCE = "balance"
    AGREEMENT = "agreement"
    RELEASE = "release"
    DEBIT = "debit"
    CREDIT = "credit"


_WHOLE_WORDS = {
    Entry.DEBIT: ("words", "debit"),
    Entry.CREDIT: ("words", "credit"),
    Entry.SALE: ("words", "sale_entry"),
    Entry.TAX: ("terms", "tax"),
    Entry.BALANCE: ("words", "balance_entry"),
    Entry.AGREEMENT: ("words", "agreement_entry"),
    Entry.RELEASE: ("words", "release_entry"),
}


@lru_cache(maxsize=2000)
def entry_named(text: str) -> Entry | None:
    plain = words(text)
    if len(plain.split()) > _MOST_WORDS:
        return None
    for entry, (section, key) in _WHOLE_WORDS.items():
        if plain in spellings(section, key):
            return entry
    if is_a_return(text):
        return Entry.RETURN
    if says(text, "payment_entry"):  # "Bill payment" is no bill
        return Entry.PAYMENT
    return Entry.PURCHASE if says(text, "purchase_entry") else None
