"""The .sdesk project file: versioned JSON, described in docs/files.md."""

import json
import math
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from supplier_desk.files import FileError
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.migration import from_format_1
from supplier_desk.tables.notes import AWARDED, PLAN, JsonText, json_pieces
from supplier_desk.tables.project import Project, Remark, Row, Source, Table
from supplier_desk.tables.rounds import check_rounds
from supplier_desk.tables.schema import TABLES

SUFFIX = ".sdesk"
FORMAT = "supplier-desk-project"
VERSION = 2
MOST_BYTES = 250_000_000
"""Opening takes about ten times as much memory."""
_ROWS_IN_A_STEP = 1000


def project_content(project: Project, pause: Callable[[], None] = lambda: None) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "tables": {name: _table_data(table, pause) for name, table in project.tables.items() if table != Table()},
        "remarks": [r._asdict() for r in project.remarks],
        "notebook": project.notebook,
    }


def project_bytes(project: Project, pause: Callable[[], None] = lambda: None) -> bytes:
    """`pause` is called again and again on the way."""
    pieces = []
    for piece in json_pieces(project_content(project, pause)):
        pieces.append(piece)
        pause()
    content = b"".join([*pieces, b"\n"])
    _check_size(len(content), "Remove rows, or export the tables as CSV files.")
    return content


def _check_size(size: int, advice: str) -> None:
    if size > MOST_BYTES:
        raise FileError(f"This project has {size / 1e6:,.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB. {advice}")


def _table_data(table: Table, pause: Callable[[], None]) -> dict[str, Any]:
    sources: dict[int, Source] = {}
    rows, origins = [], []
    for start in range(0, len(table.rows), _ROWS_IN_A_STEP):
        step = table.rows[start : start + _ROWS_IN_A_STEP]
        sources |= {id(row.source): row.source for row in step if row.source}
        numbers = {identity: number for number, identity in enumerate(sources)}
        rows += [row.cells for row in step]
        origins += [[numbers[id(row.source)], row.line, *sorted(row.typed)] if row.source else None for row in step]
        pause()
    return {
        "own_columns": table.own_columns,
        "rows": rows,
        "sources": [asdict(source) for source in sources.values()],
        "origins": origins,
    }


def open_project(path: Path) -> Project:
    _check_size(path.stat().st_size, "Open a backup of it, or import its spreadsheets again.")
    try:
        return project_from(json.loads(path.read_bytes()))
    except MemoryError as error:
        raise FileError("There is not enough memory to open this project. Close other programs.") from error
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise FileError("This is not a Supplier Desk project, or it is damaged. Open a backup of it.") from error


def project_from(content: dict[str, Any]) -> Project:
    if content["format"] != FORMAT or content["version"] < 1:
        raise ValueError("another format")
    if content["version"] > VERSION:
        raise FileError("This project was saved by a newer Supplier Desk. Update the program to open it.")
    tables = {name: _table(name, table) for name, table in content["tables"].items()}
    remarks = tuple(Remark(**remark) for remark in content["remarks"])
    notebook = dict(content.get("notebook", {}))
    notebook |= {name: JsonText.of(notebook[name]) for name in (PLAN, AWARDED) if name in notebook}
    project = Project(tables, remarks, notebook)
    check_rounds(project)
    return from_format_1(project) if content["version"] == 1 else project


def _table(name: str, data: dict[str, Any]) -> Table:
    own = tuple(map(str, data["own_columns"]))
    sources = [
        Source(
            str(s["file"]),
            str(s["sheet"]),
            {column: abs(int(at)) for column, at in s["positions"].items()},
            int(s["heading_line"]),
            str(s.get("checksum", "")),
            tuple((str(file), str(checksum)) for file, checksum in s.get("other_files", ())),
            tuple(map(int, s.get("page_starts", ()))),
            bool(s.get("is_turned")),
        )
        for s in data["sources"]
    ]
    rows = []
    for cells, origin in zip(data["rows"], data["origins"], strict=True):
        values = {column: _cell(value) for column, value in cells.items()}
        if origin:
            rows.append(Row(values, sources[origin[0]], int(origin[1]), frozenset(map(str, origin[2:]))))
        else:
            rows.append(Row(values))
    table = Table(tuple(rows), own)
    if table.filled_columns() - TABLES[name].by_name.keys() - set(own):
        raise ValueError("a cell in no column")
    return table


def _cell(value: Any) -> Cell:
    if isinstance(value, str | bool):
        return value
    if not math.isfinite(value):
        raise ValueError("not a number")
    return float(value)
