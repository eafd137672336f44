"""A short code for a project's tables, by which a result is known to be current."""

import hashlib
import json

from supplier_desk.tables.project import Project, Table

_ADDED_LATER = ("matches", "criteria")
"""While empty, these leave the code as it is in the scenarios that earlier versions saved."""
_latest: dict[str, tuple[Table, str]] = {}
"""An edit changes one table, so the others need not be read again."""


def fingerprint(project: Project) -> str:
    digests = []
    for name, table in project.tables.items():
        if name in _ADDED_LATER and not table.rows:
            continue
        known = _latest.get(name)
        if not known or known[0] is not table:
            digest = hashlib.sha256()
            for at in range(0, len(table.rows), 2000):
                digest.update(json.dumps([row.cells for row in table.rows[at : at + 2000]], sort_keys=True).encode())
            known = _latest[name] = table, digest.hexdigest()
        digests.append(known[1])
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:24]
