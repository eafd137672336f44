"""The supplier or currency that a label beside a table names."""

import re

from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, is_only_an_addressee_label
from supplier_desk.languages import any_of, spellings, unaccented, words
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.periods import is_month_or_date


def labelled(texts: list[str]) -> dict[str, str]:
    """What a row such as "Supplier: | Acme" says."""
    filled = [text for text in texts if text]
    found: dict[str, str] = {}
    for text, following in zip(filled, [*filled[1:], ""], strict=False):
        label, colon, value = text.replace("：", ":").partition(":")
        value = value.strip() or (following if colon or len(filled) == 2 else "")
        if not value and len(text) < 15:
            continue
        meaning = "supplier" if words(label) in spellings("terms", "sender") else ""
        meaning = meaning or (read_heading(label).meaning if value and is_known(label) else "")
        if not colon and (sent := re.match(rf"(?=\w+ \w+ )(?!company){any_of('terms', 'sender')} ", unaccented(text))):
            meaning, value = ("supplier", text[sent.end() :]) if sent[0].count(" ") > 1 else (meaning, value)
        if not value or value.endswith(":") or (not colon and is_known(value)) or is_only_an_addressee_label(value):
            continue
        if words(label) in spellings("terms", "author") and not has_legal_form(value):
            continue  # a clerk, and as likely the buyer's
        if meaning == "name" and "supplier" not in read_heading(label).concepts and not is_company(value):
            continue  # anybody has a name
        if meaning in ("supplier", "name") and any(map(str.isalnum, value)) and not is_month_or_date(value):
            found["supplier"] = value if meaning == "name" else found.get("supplier", value)
        elif meaning == "currency" and (colon or currency_named(value)):
            found["currency"] = value
    return found
