"""Corrections, kept for the next file with the same headings."""

import hashlib
import json
from contextlib import suppress
from typing import Any

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layout import NOT_READ, Correction, Role, possible_roles
from supplier_desk.importing.recognition.heading_row import ROWS_ABOVE_HEADINGS
from supplier_desk.importing.sheets import Sheet

_MOST = 200


class Memory:
    """What belongs to one file alone is not kept: its supplier, its skipped rows, and that it was left out."""

    def __init__(self, text: str = "") -> None:
        self._entries: dict[str, Any] = {}
        with suppress(ValueError, TypeError):
            self._entries = dict(json.loads(text))

    def to_text(self) -> str:
        return json.dumps(dict(list(self._entries.items())[-_MOST:]))

    def learn(self, sheet: Sheet) -> None:
        correction, layout = sheet.correction, sheet.layout
        if layout.table == NOT_READ or not any(sheet.grid.texts(layout.heading_row)):
            return
        is_banded = bool(layout.bidders) and any(sheet.grid.texts(layout.heading_row - 1))
        keys = [_signature(sheet.grid, layout.heading_row, banded) for banded in (is_banded, True)]
        for key in keys:
            self._entries.pop(key, None)
        is_general = correction.table or correction.roles or correction.decimal_mark or correction.date_order
        if is_general or correction.heading_row is not None:
            self._entries[keys[0]] = {
                "table": layout.table,
                "roles": {position: list(role) for position, role in correction.roles.items()},
                "decimal_mark": correction.decimal_mark,
                "date_order": correction.date_order,
            }

    def recall(self, grid: Grid) -> Correction | None:
        for index in range(min(grid.height, ROWS_ABOVE_HEADINGS) if self._entries else 0):
            for is_banded in (True, False):
                # Settings that another version wrote may not fit.
                with suppress(LookupError, TypeError, ValueError, AttributeError):
                    entry = self._entries[_signature(grid, index, is_banded)]
                    roles = {int(position): Role(*role) for position, role in entry["roles"].items()}
                    known = {role.column for role in possible_roles(entry["table"])}
                    if all(role.column in known for role in roles.values()):
                        return Correction(entry["table"], index, roles, "", entry["decimal_mark"], entry["date_order"])
        return None


def _signature(grid: Grid, index: int, is_banded: bool) -> str:
    """Where bidders' names stand above the headings, a correction holds only for the same bidders."""
    rows = range(0 if is_banded else index, index + 1)
    cells = [
        (at, text.casefold())
        for row in rows
        for at, text in enumerate(grid.texts(row))
        if text and (at or row == index)
    ]
    return hashlib.sha256(json.dumps([is_banded, cells]).encode()).hexdigest()[:32]
