"""A project: the user's tables, exactly as entered, valid or not.

Nothing here changes in place. An edit makes a new project that shares the untouched rows, so undo is a swap and
background work never sees half an edit.
"""

import pickle
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from supplier_desk.tables.fields import Cell
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import SETTINGS, setting_called


@dataclass(frozen=True)
class Source:
    """The sheet that rows were read from."""

    file: str
    sheet: str
    positions: Mapping[str, int]
    """Each column's place in that sheet, from 0."""
    heading_line: int = 1
    checksum: str = ""
    """The SHA-256 of the file as it was read."""
    other_files: tuple[tuple[str, str], ...] = ()
    """The name and checksum of each further file that gave these rows a cell."""
    page_starts: tuple[int, ...] = ()
    """For a document: the first row on each of its pages."""
    is_turned: bool = False
    """Whether its headings run down the side. Lines then count its columns, and positions its rows."""

    @property
    def files(self) -> tuple[tuple[str, str], ...]:
        return ((self.file, self.checksum), *self.other_files)

    def beside(self, other: "Source | None") -> "Source":
        """For a row that also has cells from the other. Rows share the result, as they share this."""
        new = tuple(file for file in (other.files if other else ()) if file not in self.files)
        if new and new not in self._widened:
            self._widened[new] = replace(self, other_files=self.other_files + new)
        return self._widened[new] if new else self

    @cached_property
    def _widened(self) -> dict[tuple[tuple[str, str], ...], "Source"]:
        return {}


class Row(NamedTuple):
    cells: Mapping[str, Cell]
    """The filled cells only."""
    source: Source | None = None
    line: int = 0
    typed: frozenset[str] = frozenset()
    """The columns that were changed since the row was read, and about which its file says something else."""

    def changed(self, changes: Mapping[str, Cell | None]) -> "Row":
        cells = {name: value for name, value in {**self.cells, **changes}.items() if value is not None}
        typed = {name for name in changes if cells.get(name) != self.cells.get(name)}
        if not typed:
            return self
        return Row(cells, self.source, self.line, self.typed | typed) if self.source and cells else Row(cells)

    def crediting(self, other: "Row") -> "Row":
        """For a row that has taken cells from the other, so that the audit trail knows both files."""
        if self.source:
            return self._replace(source=self.source.beside(other.source))
        return Row(self.cells, other.source, other.line, frozenset(self.cells.keys() - other.cells.keys()))

    def is_typed(self, column: str | None) -> bool:
        return not self.source or column in self.typed


class Place(NamedTuple):
    table: str
    row: int | None = None
    column: str | None = None


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...] = ()
    own_columns: tuple[str, ...] = ()

    def filled_columns(self) -> frozenset[str]:
        return self._filled

    @cached_property
    def _filled(self) -> frozenset[str]:
        return frozenset(name for names in {tuple(row.cells) for row in self.rows} for name in names)

    def __reduce__(self) -> tuple[Any, ...]:
        """Only for handing a table to a worker process; no file holds a pickle."""
        return _unpacked, (self._packed, self.own_columns)

    @cached_property
    def _packed(self) -> list[bytes]:
        """Packed once, and in pieces, as one long call would hold up the window's thread."""
        return [pickle.dumps(list(map(tuple, self.rows[at : at + 2000]))) for at in range(0, len(self.rows), 2000)]

    def with_cells(self, changes: Mapping[int, Mapping[str, Cell | None]]) -> "Table":
        """Change cells by row number, adding rows for numbers past the end."""
        rows = list(self.rows)
        rows += [Row({})] * (max(changes, default=-1) + 1 - len(rows))
        for index, cells in changes.items():
            rows[index] = rows[index].changed(cells)
        changed = replace(self, rows=tuple(rows))
        if "_filled" in vars(self) and not any(None in cells.values() for cells in changes.values()):
            vars(changed)["_filled"] = self._filled.union(*changes.values())  # spares an edit a pass over all rows
        return changed

    def with_rows(self, rows: Iterable[Row], at: int | None = None) -> "Table":
        at = len(self.rows) if at is None else at
        return replace(self, rows=(*self.rows[:at], *rows, *self.rows[at:]))

    def without_rows(self, indexes: Iterable[int]) -> "Table":
        gone = set(indexes)
        return replace(self, rows=tuple(row for index, row in enumerate(self.rows) if index not in gone))

    def with_column(self, name: str) -> "Table":
        return replace(self, own_columns=(*self.own_columns, name))

    def without_column(self, name: str) -> "Table":
        rows = tuple(row.changed({name: None}) for row in self.rows)
        return Table(rows, tuple(own for own in self.own_columns if own != name))

    def joined(self, other: "Table") -> "Table":
        return Table(self.rows + other.rows, tuple(dict.fromkeys(self.own_columns + other.own_columns)))


def _unpacked(pieces: list[bytes], own_columns: tuple[str, ...]) -> Table:
    return Table(tuple(Row(*row) for piece in pieces for row in pickle.loads(piece)), own_columns)


class Remark(NamedTuple):
    """What an import had to say about a file. It stays with the rows, so that it reaches the report."""

    is_warning: bool
    message: str
    file: str | None
    sheet: str | None
    cell: str | None
    is_question: bool = False
    """Whether it names two readings of the file, of which one was taken."""


@dataclass(frozen=True)
class Project:
    tables: Mapping[str, Table] = field(default_factory=dict)
    remarks: tuple[Remark, ...] = ()
    notebook: Mapping[str, Any] = field(default_factory=dict)
    """Plain data that is saved with the tables but is not solved: scenarios, earlier rounds, the report's options."""
    origin: "Project | None" = field(default=None, compare=False, repr=False)
    """For a scenario or a what-if: the data that it was made from, whose baseline it shares."""
    barred: Mapping[tuple[str, str], str] = field(default_factory=dict, compare=False, repr=False)
    """For the part that is planned: why a supplier may not win an item, by their keys. The item '' stands for all."""

    inputs: frozenset[Path] = field(default=frozenset(), compare=False, repr=False)
    """The files that were read for it since the program started, which nothing may overwrite."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "tables", {name: self.tables.get(name, Table()) for name in TABLES})

    def __getitem__(self, name: str) -> Table:
        return self.tables[name]

    @property
    def is_empty(self) -> bool:
        return not any(table.rows or table.own_columns for table in self.tables.values())

    def with_table(self, name: str, table: Table) -> "Project":
        return replace(self, tables={**self.tables, name: table})

    def with_notes(self, **notes: Any) -> "Project":
        """None removes a note."""
        return replace(self, notebook={k: v for k, v in {**self.notebook, **notes}.items() if v is not None})

    def files(self) -> list[str]:
        return list(dict.fromkeys(row.source.file for t in self.tables.values() for row in t.rows if row.source))

    def checksummed_files(self) -> list[tuple[str, str]]:
        """The name and checksum of every file that gave a cell."""
        sources = {id(row.source): row.source for table in self.tables.values() for row in table.rows if row.source}
        return list(dict.fromkeys(file for source in sources.values() for file in source.files))

    def joined(self, other: "Project") -> "Project":
        """With the other's rows below these."""
        tables = {name: self[name].joined(other[name]) for name in TABLES}
        notebook = {**other.notebook, **self.notebook}
        return Project(tables, self.remarks + other.remarks, notebook, inputs=self.inputs | other.inputs)

    def overlaid(self, other: "Project") -> "Project":
        """With the tables that the other has rows for in place of these."""
        kept = replace(self, tables={name: table for name, table in self.tables.items() if not other[name].rows})
        files = kept.files()
        return replace(
            kept,
            remarks=tuple(
                remark for remark in self.remarks if remark.file in files or not (remark.file or other["offers"].rows)
            ),
        ).joined(other)

    def with_cell(self, place: Place, value: Cell | None) -> "Project":
        assert place.row is not None and place.column is not None
        return self.with_table(place.table, self[place.table].with_cells({place.row: {place.column: value}}))

    def columns(self, name: str) -> list[str]:
        """The required, filled and own columns of a table: those worth writing out."""
        filled = self[name].filled_columns()
        known = [column.name for column in TABLES[name].columns if column.required or column.name in filled]
        return [*known, *self[name].own_columns]

    def setting_row(self, name: str) -> int | None:
        rows = enumerate(self["settings"].rows)
        return next((index for index, row in rows if setting_called(row.cells.get("setting")) is SETTINGS[name]), None)

    def setting(self, name: str) -> Cell | None:
        index = self.setting_row(name)
        cells = {} if index is None else self["settings"].rows[index].cells
        return cells.get("value", SETTINGS[name].default)

    def with_settings(self, values: Mapping[str, Cell | None]) -> "Project":
        """Set settings by name. None brings back the default."""
        project = self
        for name, value in values.items():
            table, index = project["settings"], project.setting_row(name)
            if value is None:
                table = table.without_rows([] if index is None else [index])
            else:
                table = table.with_cells(
                    {len(table.rows) if index is None else index: {"setting": name, "value": value}}
                )
            project = project.with_table("settings", table)
        return project
