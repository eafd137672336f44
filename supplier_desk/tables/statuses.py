"""Which statuses mean that a line does not count."""

from functools import lru_cache

from supplier_desk.languages import finder, spellings, unaccented, words

_NO_MARK = ("", "s", "no", "n", "false", "0", "nein", "non")
"""In SAP's deletion indicator, S only blocks a line."""


def _says(status: str, *keys: str) -> bool:
    text = unaccented(status).replace("_", " ")
    found = finder("words", *keys).search(text)
    # "Draft, not sent" is a draft all the same.
    return bool(found and not finder("words", "negation").search(text[: found.start()])) and not _is_partly(text)


def _is_partly(text: str) -> bool:
    return bool(finder("words", "partly").search(text))


@lru_cache(maxsize=1000)
def is_void(status: str) -> bool:
    """Of a quote or a need."""
    return _says(status, "cancelled", "void") or bool(finder("words", "refused").match(unaccented(status)))


@lru_cache(maxsize=1000)
def is_no_order(status: str) -> bool:
    """Of an order line. One whose goods were rejected was ordered all the same."""
    return _says(status, "cancelled", "void", "not_ordered") or status == "sent"  # Odoo's word for a request


@lru_cache(maxsize=1000)
def is_a_return(status: str) -> bool:
    return words(status) in spellings("words", "returned")


def is_marked(mark: str) -> bool:
    return words(mark) not in _NO_MARK or mark == "*"
