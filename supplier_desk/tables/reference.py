"""Writes the column reference from the schema: python -m supplier_desk.tables.reference docs/columns.md"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from supplier_desk import wording
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.fields import NUMERIC, Column
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.tables.validation.cells import allowed_range

_INTRODUCTION = """\
<!-- Written by `python -m supplier_desk.tables.reference docs/columns.md`. Edit the schema, not this page. -->
# Tables, columns and settings

Only Demand and Offers are needed. A heading may be a column's name or its label.

- `*` marks a required column. A blank means "none" or "no limit", unless a default is given.
- Rates and shares are fractions (0.02) or percentages (2%). Times are days, and a year has 365.
- Names are text: `000120` is not `120`, and `NA` is a name. Case and outer spaces do not matter.
- Any further column (country, co2, score) is kept, can be edited, and can be used in [rules](rules.md).
- Periods are ordered as numbers or dates where all of them are such, and otherwise as they first appear in Demand.
- A filled column that the chosen model does not use is named in a notice.
"""


def reference_page() -> str:
    lines = [_INTRODUCTION]
    for table in TABLES.values():
        key = f" No two rows may agree in {wording.listed(f'`{name}`' for name in table.key)}." if table.key else ""
        lines += [f"## {table.label} (`{table.name}`)", "", table.help + key, "", *_rows("Column", table.columns), ""]
    return "\n".join([*lines, *_rows("Setting", SETTINGS.values()), ""])


def _rows(what: str, columns: Iterable[Column]) -> Iterator[str]:
    yield f"| {what} | Label | Holds | Default | Meaning |"
    yield "|---|---|---|---|---|"
    for column in columns:
        limits = allowed_range(column) if column.kind in NUMERIC else ""
        holds = ", ".join(f"`{c}`" for c in column.choices) or ", ".join(filter(None, (column.kind.value, limits)))
        default = "" if column.default is None else f"`{as_text(column.default)}`"
        star = "*" if column.required else ""
        yield f"| `{column.name}`{star} | {column.heading} | {holds} | {default} | {column.help} |"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference_page(), encoding="utf-8", newline="\n")
