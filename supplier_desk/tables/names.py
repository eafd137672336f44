"""Names that are written differently and may mean the same."""

import re
from collections import defaultdict
from collections.abc import Mapping

from supplier_desk.languages import folded, words
from supplier_desk.tables.project import Project, Table
from supplier_desk.tables.rounds import Round, rounds_of

LEGAL_FORM = re.compile(
    r"( (g ?m ?b ?h|a ?g|k ?g|ohg|se|co|company|corp|corporation|inc|incorporated|l ?l ?c|llp|ltd|limited|plc|pty|pvt|"
    r"s ?a ?r ?l|s ?a ?s|s ?a|s ?l|s ?r ?l|s ?p ?a|b ?v|n ?v|ab|oy|and|und|ltda|lda|eireli|de c ?v|s ?a ?c|a s|aps|"
    r"e k|ug|gbr|snc|eurl|sasu|bvba|sp z o o|s ?r ?o|sdn bhd|pte))+$|公司$"
)
_SUPPLIER_COLUMNS = ("supplier", "current_supplier")


def similar_suppliers(*projects: Project) -> list[list[str]]:
    """Groups of names that differ only in punctuation, accents or legal form, each with the first one met in front."""
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for project in projects:
        for table in ("suppliers", "offers", "history"):
            for name in dict.fromkeys(row.cells.get("supplier") for row in project[table].rows):
                if isinstance(name, str) and (core := folded(LEGAL_FORM.sub("", words(name)))):
                    groups[core].setdefault(name.casefold(), name)
    return [list(names.values()) for names in groups.values() if len(names) > 1]


def with_suppliers_renamed(project: Project, names: Mapping[str, str]) -> Project:
    """Rows keep their origin, as the file still says what their figures are."""
    new = {old.casefold(): name for old, name in names.items()}
    if new:
        for title, table in project.tables.items():
            rows = []
            for row in table.rows:
                changes = {
                    c: new[key] for c in _SUPPLIER_COLUMNS if (key := str(row.cells.get(c, "")).casefold()) in new
                }
                rows.append(row._replace(cells={**row.cells, **changes}) if changes else row)
            project = project.with_table(title, Table(tuple(rows), table.own_columns))
    rounds = [_renamed(earlier, new.get(earlier.supplier.casefold()))._asdict() for earlier in rounds_of(project)]
    return project.with_notes(rounds=rounds) if new and rounds else project


def _renamed(earlier: Round, name: str | None) -> Round:
    if not name:
        return earlier
    tables = {title: [{**cells, "supplier": name} for cells in rows] for title, rows in earlier.tables.items()}
    return Round(name, earlier.file, tables)
