"""From the paths that a user gives to a project."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layouts import Block, read_list, table_by_headings, table_by_title
from supplier_desk.importing.text_files import read_text_file
from supplier_desk.tables.cells import RowReader
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC
from supplier_desk.tables.numbers import is_ambiguous
from supplier_desk.tables.problems import Problem, Severity, errors
from supplier_desk.tables.project import Project, Remark, Row, Table
from supplier_desk.tables.saved_file import SUFFIX, open_project
from supplier_desk.tables.schema import TABLES

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods")


@dataclass(frozen=True)
class Import:
    project: Project
    errors: tuple[Problem, ...]
    """What could not be read. With any, the project lacks rows that the files hold."""


def read_files(paths: Iterable[str | Path]) -> Import:
    """Read workbooks, CSV files, folders of them and saved projects. Rows for one table add up over the files."""
    project = Project()
    problems: list[Problem] = []
    blocks: list[Block] = []
    grids: list[Grid] = []
    for given in dict.fromkeys(Path(path) for path in paths):
        for path in _files(given, problems):
            try:
                if path.suffix.lower() == SUFFIX:
                    project = project.joined(open_project(path))
                else:
                    sheets = _grids(path)
                    grids += sheets
                    blocks += _blocks(sheets, must_serve=path == given)
            except FileError as error:
                problems.append(Problem(Severity.ERROR, str(error), file=path.name))
            except OSError as error:
                problems.append(_unreadable(path, error))
    # Currency signs in the other tables are judged against these two.
    for block in sorted(blocks, key=lambda block: block.table.name not in ("offers", "currencies")):
        project = _with_block(project, block)
    problems += [remark for grid in grids for remark in grid.remarks]
    remarks = tuple(
        Remark(p.severity is Severity.WARNING, p.message, p.file, p.sheet, p.cell)
        for p in problems
        if p.severity is not Severity.ERROR
    )
    return Import(replace(project, remarks=project.remarks + remarks), tuple(errors(problems)))


def _unreadable(path: Path, error: OSError) -> Problem:
    advice = "Check the name." if isinstance(error, FileNotFoundError) else "Check that you may open it."
    return Problem(Severity.ERROR, f"It could not be read: {error.strerror}. {advice}", file=str(path))


def _files(path: Path, problems: list[Problem]) -> list[Path]:
    """A folder stands for its CSV files or, if it has none, for its workbooks."""
    try:
        if not path.is_dir():
            return [path]
        inside = sorted(file for file in path.iterdir() if file.is_file() and not file.name.startswith((".", "~$")))
    except OSError as error:
        problems.append(_unreadable(path, error))
        return []
    texts = [file for file in inside if file.suffix.lower() in (".csv", ".tsv")]
    workbooks = [file for file in inside if file.suffix.lower() in WORKBOOK_SUFFIXES + _OTHER_SPREADSHEETS]
    if texts and workbooks:
        names = wording.listed(file.name for file in workbooks)
        message = f"Only the folder's CSV files were read, not {names}. Name a workbook by itself to read it."
        problems.append(Problem(Severity.WARNING, message, file=path.name or str(path)))
    if not texts and not workbooks:
        problems.append(
            Problem(
                Severity.ERROR,
                "This folder has no CSV files or workbooks. Choose another.",
                file=path.name or str(path),
            )
        )
    return texts or workbooks


def _grids(path: Path) -> list[Grid]:
    if path.suffix.lower() in TEXT_SUFFIXES:
        return [read_text_file(path)]
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        from supplier_desk.importing.workbooks import read_workbook  # openpyxl is slow to load

        return read_workbook(path)
    path.stat()
    raise FileError("This kind of file cannot be read. Save it from Excel as .xlsx or .csv.")


def _blocks(sheets: list[Grid], must_serve: bool) -> Iterator[Block]:
    """The tables in one file. Where a sheet is named for a table, no other sheet is taken for that table."""
    titled = {table.name for grid in sheets if (table := table_by_title(grid))}
    is_project = {"demand", "offers"} <= titled
    served = False
    for grid in (grid for grid in sheets if grid.rows):
        table = table_by_title(grid)
        if not table and not is_project and (table := table_by_headings(grid)):
            if table.name in titled:
                table = None
            else:
                grid.remark(Severity.NOTICE, f"This was taken for the {table.label} table, going by its headings.")
        if table:
            served = True
            if block := read_list(grid, table):
                yield block
        elif not _is_written_by_us(grid, sheets):
            message = f"This was not read. To use it, name it after a table: {_table_names()}."
            grid.remarks.clear()
            grid.remark(Severity.WARNING, message)
    if must_serve and not served and not titled:
        for grid in sheets:
            grid.remarks.clear()
        raise FileError(
            f"No table was found in this file. Name its sheets, or the CSV file, {_table_names()}, "
            "with headings such as Item, Supplier, Price and Quantity. The blank template shows them all."
        )


def _table_names() -> str:
    return wording.listed((table.label for table in TABLES.values()), len(TABLES), "or")


def _is_written_by_us(grid: Grid, sheets: list[Grid]) -> bool:
    """The template's guide and a report's own pages, which come before the tables, need no remark."""
    first = next(iter(sheets[0].rows.values()), {}).get(0)
    is_ours = isinstance(first, str) and first.startswith("Supplier Desk")
    position = next(at for at, sheet in enumerate(sheets) if sheet is grid)
    return is_ours and not any(map(table_by_title, sheets[:position]))


def _with_block(project: Project, block: Block) -> Project:
    name, grid = block.table.name, block.grid
    # Excel parts cells with commas only where the decimal mark is a point. Semicolons go with either mark.
    mark = "." if grid.separator == "," else None
    reader = RowReader(block.table, list(block.rows.values()), mark, Dataset(project).sign_allowed_in(name))
    if mark and not reader.has_evidence:
        _remark_on_thousands(block)
    present = {own.casefold(): own for own in project[name].own_columns}
    own = {
        column: present.get(column.casefold(), column)
        for column in block.source.positions
        if column not in block.table.by_name
    }
    source = replace(block.source, positions={own.get(c, c): at for c, at in block.source.positions.items()})
    rows = tuple(
        Row({own.get(column, column): value for column, value in reader.read(raw).items()}, source, line)
        for line, raw in block.rows.items()
    )
    return project.with_table(name, project[name].joined(Table(rows, tuple(own.values()))))


def _remark_on_thousands(block: Block) -> None:
    for line, row in block.rows.items():
        for name, raw in row.items():
            if isinstance(raw, str) and "," in raw and block.table.column(name).kind in NUMERIC and is_ambiguous(raw):
                message = f'"{raw}" was read as {raw.replace(",", "")}. If the comma marks decimals, write a point.'
                block.grid.remark(Severity.WARNING, message, line, block.source.positions[name])
                return
