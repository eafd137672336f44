"""A saved e-mail: its attachments, or else the tables in its text. Nothing that it links to is fetched."""

import email
import email.policy
import re
from pathlib import PurePath
from typing import NamedTuple

_HEADER = re.compile(rb"^(from|to|subject|date|received|message-id|return-path):", re.I | re.M)


class Attachment(NamedTuple):
    name: str
    content: bytes


def is_mail(file: str, content: bytes) -> bool:
    """A web archive has headers too, but was sent to nobody."""
    head = re.split(rb"\r?\n\r?\n", content[:100_000], maxsplit=1)[0]
    names = {name.lower() for name in _HEADER.findall(head)}
    return b"from" in names and (file.lower().endswith(".eml") or ({b"to", b"subject"} <= names and b"@" in head))


def attachments_of(content: bytes, suffixes: tuple[str, ...]) -> tuple[list[Attachment], list[str]]:
    """Those with one of these endings, also of forwarded messages, and the names of the other attachments."""
    found, others, pages = [], [], []
    for part in email.message_from_bytes(content, policy=email.policy.default).walk():
        name, payload = PurePath((part.get_filename() or "").replace("\\", "/")).name, part.get_payload(decode=True)
        if not isinstance(payload, bytes):
            continue
        if name.lower().endswith(suffixes) or payload.startswith(b"%PDF"):
            found.append(Attachment(name or "attachment.pdf", payload))
        elif name and part.get_content_disposition() == "attachment":
            others.append(name)
        elif part.get_content_type() == "text/html" and b"<table" in payload.lower():
            pages.append(Attachment("text.html", b"<html>" + _as_utf8(payload, part.get_content_charset())))
    return found or pages, others


def _as_utf8(payload: bytes, charset: str | None) -> bytes:
    try:
        return payload.decode(charset or "utf-8", "replace").encode()
    except LookupError:
        return payload
