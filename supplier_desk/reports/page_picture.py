"""A report's page as the preview shows it. The window takes it without loading the renderer."""

from typing import NamedTuple


class PagePicture(NamedTuple):
    png: bytes
    size: tuple[int, int]
    text: str
