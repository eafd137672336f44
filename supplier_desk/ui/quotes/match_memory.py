"""Confirmed matches, kept on this computer to be offered in other projects."""

import json
from collections.abc import Iterable
from contextlib import suppress

from PySide6.QtCore import QSettings

from supplier_desk.tables.matches import Match, line_names, match_identity
from supplier_desk.tables.records import Record

_MOST = 20_000


class MatchMemory:
    def __init__(self) -> None:
        self._items: dict[str, str] = {}
        with suppress(ValueError, TypeError):
            self._items = dict(json.loads(str(QSettings().value("matches") or "{}")))

    def recall(self, matches: Iterable[Match]) -> dict[int, str]:
        """By the line's row in Offers."""
        return {m.offer.row or 0: str(item) for m in matches if (item := self._items.get(_key(m.offer)))}

    def learn(self, answers: Iterable[tuple[Record, str | None]]) -> None:
        for offer, item in answers:
            self._items.pop(_key(offer), None)
            if item:
                self._items[_key(offer)] = item
        QSettings().setValue("matches", json.dumps(dict(list(self._items.items())[-_MOST:])))


def _key(offer: Record) -> str:
    return "\t".join(match_identity(offer.text("supplier"), line_names(offer)))
