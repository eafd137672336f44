"""What buyers and suppliers call things, from one file for each language. docs/architecture.md describes the files."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "de", "fr", "es", "pt", "it", "nl", "zh")
"""Where a phrase means different things in two of them, the earlier one holds."""


def unaccented(text: str) -> str:
    """In lower case, without accents."""
    text = text.casefold()
    if text.isascii():
        return text
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return plain.translate(_usual_letters())


@cache
def _usual_letters() -> dict[int, int]:
    return str.maketrans("".join(phrases("letters", "other")), "".join(phrases("letters", "usual")))


def words(text: str) -> str:
    """In lower case, without accents and punctuation, one space apart."""
    return " ".join(re.findall(r"[^\W_]+", unaccented(text)))


def is_chinese(text: str) -> bool:
    """Such text has no spaces between its words."""
    return bool(re.search("[\u4e00-\u9fff]", text))


def folded(text: str) -> str:
    """Also without spaces, and with ä and ae alike."""
    return re.sub("(?<=[aou])e", "", words(text.replace("#", " no ")).replace(" ", ""))


@cache
def _file(language: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((Path(__file__).parent / f"{language}.toml").read_text(encoding="utf-8"))


@cache
def lists(section: str) -> list[tuple[str, list[str]]]:
    """Each key of a section with its phrases, language by language."""
    return [
        (key, [phrase.strip() for phrase in text.split(",")])
        for language in LANGUAGES
        for key, text in _file(language).get(section, {}).items()
    ]


def phrases(section: str, *keys: str) -> list[str]:
    return [phrase for key, found in lists(section) if key in keys for phrase in found]


@cache
def any_of(section: str, *keys: str) -> str:
    """A pattern for any of these phrases in `unaccented` text, the longest first, with any punctuation inside."""
    plain = sorted({words(phrase) for phrase in phrases(section, *keys)}, key=lambda text: (-len(text), text))
    return "(?:" + "|".join(text.replace(" ", r"[\W_]+") for text in plain) + ")"


@cache
def finder(section: str, *keys: str) -> re.Pattern[str]:
    """Finds those phrases as whole words. Chinese has no spaces, so only Latin letters count as part of a word."""
    return re.compile(rf"(?<![a-z]){any_of(section, *keys)}(?![a-z])")


@cache
def spellings(section: str, *keys: str) -> frozenset[str]:
    """The phrases as `words`, for texts that must be one of them and nothing more."""
    return frozenset(map(words, phrases(section, *keys)))
