"""Currency codes and signs. Babel knows them, and is loaded only once a text looks as if it held one."""

import locale
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from supplier_desk.languages import words

SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP", "UYU", "DOP", "JMD", "TTD"),
    "¥": ("JPY", "CNY"),
    "kr": ("SEK", "NOK", "DKK", "ISK"),
    "Rs": ("INR", "PKR", "LKR", "NPR", "MUR"),
    "FCFA": ("XOF", "XAF"),
}
"""Signs that stand for several currencies, the likeliest first. Such a sign is kept until the rest is known."""
LOCAL_SIGNS = {
    "zł": "PLN", "Kč": "CZK", "Ft": "HUF", "₽": "RUB", "₴": "UAH", "₺": "TRY", "฿": "THB", "RM": "MYR", "Rp": "IDR",
    "S/": "PEN", "₦": "NGN", "Ksh": "KES", "৳": "BDT", "₸": "KZT", "₡": "CRC",
}  # fmt: skip
"""Each is used only in its own country. Finding them in Babel would mean loading every locale, which takes seconds."""
_SPELLINGS = {
    "US$": "USD", "U$S": "USD", "C$": "CAD", "AU$": "AUD", "S$": "SGD", "RMB": "CNY", "元": "CNY", "人民币": "CNY",
    "美元": "USD", "美金": "USD", "円": "JPY", "￥": "¥", "Fr": "CHF", "SFr": "CHF", "lei": "RON", "TL": "TRY",
    "руб": "RUB", "Php": "PHP", "KSH": "KES", "KSh": "KES", "KShs": "KES", "Kshs": "KES", "RS": "Rs", "Kr": "kr",
    "CFA": "FCFA", "Fcfa": "FCFA",
}  # fmt: skip
_IN_ANY_CASE = {"eur": "EUR", "euro": "EUR", "euros": "EUR", "usd": "USD", "gbp": "GBP", "chf": "CHF"}
_ALSO_WORDS = frozenset(
    {"ALL", "AMD", "BAM", "BOB", "COP", "CUP", "DOP", "GEL", "MAD", "MOP", "PEN", "RUB", "SOS", "TOP", "TRY", "RON",
     "Ft", "Fr", "RM", "TL", "lei"}
)  # fmt: skip
_CANDIDATE = re.compile(r"(?<![A-Za-z])(?:U\$S|[A-Z]{1,2}[$¥]|S/|[^\W\d_]{1,5}(?![A-Za-z]))|[^\w\s]")
_OLDEST_YEAR = 2015
"""A currency that was given up since then may still stand in an order history."""


@cache
def _in_use() -> dict[str, list[str]]:
    """Each country's currencies, the latest last."""
    from babel.core import get_global

    return {
        country: [code for code, _, end, is_tender in entries if is_tender and (not end or end[0] >= _OLDEST_YEAR)]
        for country, entries in get_global("territory_currencies").items()
    }


@cache
def _international_signs() -> dict[str, str]:
    from babel import Locale

    return {sign: code for code, sign in Locale("en").currency_symbols.items() if code != "XXX"}


@lru_cache(maxsize=5000)
def currency_named(text: str) -> str:
    """The ISO code for a code or a sign, the sign itself if several currencies share it, or else ''."""
    text = text.removesuffix(".")
    text = _SPELLINGS.get(text) or LOCAL_SIGNS.get(text) or _IN_ANY_CASE.get(text.lower()) or text
    if text in SHARED_SIGNS or text in _IN_ANY_CASE.values():
        return text
    if re.fullmatch("[A-Z]{3}", text):
        return text if any(text in codes for codes in _in_use().values()) else ""
    is_sign = any(unicodedata.category(letter) == "Sc" for letter in text)
    return _international_signs().get(text, "") if is_sign else ""


def settled(currency: str, likely: Iterable[str] = ()) -> str:
    """The code for what `currency_named` gave. A shared sign is the likeliest currency of those that are about."""
    if currency not in SHARED_SIGNS:
        return currency
    about = {code.upper() for code in likely}
    return next((code for code in SHARED_SIGNS[currency] if code in about), SHARED_SIGNS[currency][0])


def may_mean(currency: str, code: str) -> bool:
    return code.upper() in (currency.upper(), *SHARED_SIGNS.get(currency, ()))


def find_currency(text: str) -> tuple[str, str]:
    """The currency that a heading or sentence names, and the text that names it. A code beats a shared sign."""
    found = []
    for candidate in _CANDIDATE.finditer(text):
        is_marked = re.search(r"(\(|\b(in|en|em) |: ?)$", text[: candidate.start()])
        if (is_marked or candidate[0] not in _ALSO_WORDS) and (currency := currency_named(candidate[0])):
            found.append((currency, candidate[0]))
    return min(found, key=lambda entry: entry[0] in SHARED_SIGNS, default=("", ""))


@cache
def _names() -> dict[str, str]:
    """In the singular and the plural, as `words`."""
    from babel.numbers import get_currency_name

    codes = sorted({codes[-1] for codes in _in_use().values() if codes})
    languages = ("en", "de", "fr", "es")
    found = {words(get_currency_name(c, count, own)): c for own in languages for c in codes for count in (1, 2)}
    return {name: code for name, code in found.items() if " " in name} | {"sterling": "GBP", "yen": "JPY"}


def currency_spelt_out(text: str) -> str:
    """The code for "Australian dollars" or "pounds sterling" in a sentence, or ''."""
    plain = f" {words(text)} "
    found = {code for name, code in _names().items() if f" {name} " in plain}
    return found.pop() if len(found) == 1 else ""


def currency_in_format(number_format: str) -> str:
    """The currency that an Excel number format shows, or ''."""
    # In [$€-407] the dollar is syntax. The currency follows it, and then the country whose sign that is.
    if tagged := re.search(r"\[\$([^\]-]+)-?([^\]]*)\]", number_format):
        currency = currency_named(tagged[1].strip())
        local = [code for code in _currencies_of(tagged[2]) if may_mean(currency, code)] if currency else []
        # Excel writes the United States' tag for any plain dollar sign.
        return local[-1] if local and local != ["USD"] else currency
    return find_currency(re.sub(r"\[[^\]]*\]|\\", "", number_format))[0]


def _currencies_of(tag: str) -> list[str]:
    """Of the country in a tag such as 1009 or en-CA."""
    name = locale.windows_locale.get(int(tag[-4:], 16), "") if re.fullmatch("[0-9A-Fa-f]+", tag) else tag
    return _in_use().get(name[-2:].upper(), [])
