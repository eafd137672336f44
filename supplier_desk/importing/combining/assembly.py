"""From the blocks of all sheets to one project."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, repeat
from typing import Any

from supplier_desk.importing.combining.demand import demand_rows
from supplier_desk.importing.combining.order_terms import in_the_rows_money
from supplier_desk.importing.combining.places import Findings, key_of
from supplier_desk.importing.combining.repeats import each_offer_once, once_across_sheets
from supplier_desk.importing.combining.steps import split_breaks
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.sheets import COUNTED_IN, Block, Sheet
from supplier_desk.tables.cells import Raw, RowReader
from supplier_desk.tables.currencies import SHARED_SIGNS, may_mean, settled
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Kind
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.project import Project, Row, Source, Table
from supplier_desk.tables.schema import TABLES

_ROWS_IN_A_STEP = 5000
_FIRST = ("currencies", "suppliers", "offers", "demand")
"""Signs in the other tables are judged against the first three, and rows for Items against the demand."""


def assemble(project: Project, sheets: Sequence[Sheet], present: Project, findings: Findings, watch: Watch) -> Project:
    """The project with the sheets' rows. `present` is what they will join later, and only helps to read them."""
    problems = findings.problems
    _settle_shared_signs(sheets, project.joined(present))
    for name in dict.fromkeys((*_FIRST, *TABLES)):
        own = {text.casefold(): text for text in project[name].own_columns}
        rows: list[Row] = []
        beside_offers: list[Row] = []
        # What the buyer's own lists say of an item goes before what a quote says.
        for sheet in sorted(sheets, key=lambda sheet: name == "items" and sheet.layout.table == "offers"):
            found: list[Row] = []
            for block in sheet.blocks:
                if block.table != name:
                    continue
                watch.check()
                read = _rows(project, sheet, block, own)
                is_from_a_quote = name == "items" and sheet.layout.table == "offers"
                if is_from_a_quote:
                    read = _for_needed_items(read, sheet, project, present)
                if block.is_beside_offers:
                    beside_offers += read
                else:
                    found += read
            if name in ("offers", "history") and not project["currencies"].rows:
                found = _in_one_currency(
                    found, any(sheet.layout.headings[at] for at in sheet.layout.positions("currency"))
                )
            if name == "offers" and found:
                found = found if sheet.layout.is_standard else each_offer_once(found, sheet, findings)
                if any("from_quantity" in block.columns for block in sheet.blocks):
                    found, steps = split_breaks(found, problems)
                    project = project.with_table("price_breaks", project["price_breaks"].with_rows(steps))
            if name == "discounts" and sheet.layout.table == "offers":  # each table of a quote has its terms
                found = [row for row in found if all(row.cells != other.cells for other in rows)]
            rows += found
        if name == "offers" and _has_several_quotes_in_a_file(sheets):
            rows = once_across_sheets(rows, findings)
        if name == "demand":
            rows = demand_rows(rows, beside_offers, project["offers"].rows, bool(project[name].rows), findings)
        elif beside_offers:
            rows = _completed(name, [*project[name].rows, *rows], beside_offers, project.joined(present))
            project = project.with_table(name, replace(project[name], rows=()))
        project = project.with_table(name, project[name].joined(Table(tuple(rows), tuple(own.values()))))
    return project


def _has_several_quotes_in_a_file(sheets: Sequence[Sheet]) -> bool:
    files = [sheet.grid.file for sheet in sheets if sheet.layout.table == "offers" and not sheet.layout.is_standard]
    return len(set(files)) < len(files)


def _settle_shared_signs(sheets: Sequence[Sheet], project: Project) -> None:
    """A sign such as $ is its supplier's currency if it can be, or else the likeliest of those that are about."""
    blocks = [block for sheet in sheets for block in sheet.blocks if "currency" in block.columns]
    signed = [block for block in blocks if not SHARED_SIGNS.keys().isdisjoint(block.columns["currency"])]
    if not signed:
        return
    rows = [row.cells for name in ("currencies", "suppliers") for row in project[name].rows]
    for block in blocks:
        if block.table in ("currencies", "suppliers"):
            rows += [
                dict(zip(block.columns, cells, strict=True)) for cells in zip(*block.columns.values(), strict=True)
            ]
    of_suppliers = {
        str(row["supplier"]).casefold(): str(row["currency"])
        for row in reversed(rows)
        if row.get("supplier") and row.get("currency")
    }
    about = [str(row.get("currency")) for row in rows if "rate" in row]
    about = about or [str(code) for block in blocks for code in set(block.columns["currency"])]
    for block in signed:
        pairs = list(zip(block.columns.get("supplier", repeat("")), block.columns["currency"], strict=False))
        codes = {}
        for supplier, sign in set(pairs):
            own = of_suppliers.get(str(supplier).casefold(), "")
            is_own = own not in SHARED_SIGNS and may_mean(str(sign), own)
            codes[supplier, sign] = own if is_own else settled(str(sign), about)
        block.columns["currency"] = [codes[pair] for pair in pairs]


def _for_needed_items(rows: list[Row], sheet: Sheet, project: Project, present: Project) -> list[Row]:
    """A supplier's own lines are no items of the buyer's, and its units are never the buyer's."""
    demand, place = project["demand"].rows, (sheet.grid.file, sheet.grid.sheet)
    if not demand and not present["demand"].rows:
        return [] if sheet.layout.is_one_quote else rows
    sources = {id(row.source): row.source for row in demand}.values()
    places = {source and (source.file, source.sheet) for source in sources}
    if places == {place}:  # but for the titles among its lines, which have neither a price nor a quantity
        named = {key_of(row, ["item"]) for row in (*demand, *project["offers"].rows)}
        return [row for row in rows if key_of(row, ["item"]) in named]
    needed = {key_of(row, ["item"]) for row in (*demand, *present["demand"].rows)}
    gives_units = not demand or place in places
    return [row for row in rows if key_of(row, ["item"]) in needed and (gives_units or "unit" not in row.cells)]


def _rows(project: Project, sheet: Sheet, block: Block, own: dict[str, str]) -> list[Row]:
    table = TABLES[block.table]
    names = {
        name: name if name in (*table.by_name, "from_quantity", COUNTED_IN) else own.setdefault(name.casefold(), name)
        for name in block.columns
    }
    positions = {names.get(name, name): at for name, at in block.source.positions.items()}
    source = replace(block.source, positions=positions)
    columns: dict[str, list[Any]] = {names[name]: cells for name, cells in block.columns.items()}
    records: list[Any] = _in_steps(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))
    for name, cells in columns.items():
        if "" in cells:
            for record, cell in zip(records, cells, strict=True):
                if cell == "":
                    del record[name]
    if block.table in ("settings", "rules"):
        mark = sheet.correction.decimal_mark or ("." if sheet.grid.separator == "," else None)
        records = list(
            map(RowReader(table, records, mark, Dataset(project).sign_allowed_in(block.table)).read, records)
        )
    elif _has_signs(cells for name, cells in columns.items() if table.column(name).kind in (Kind.MONEY, Kind.ANY)):
        reader = RowReader(table, [], None, Dataset(project).sign_allowed_in(block.table))
        records = [reader.without_signs(record, {}) for record in records]
    return list(map(Row._make, zip(records, repeat(source), block.lines, repeat(frozenset()))))


def _in_steps(values: Iterator[Any]) -> list[Any]:
    """One long call would hold up the window's thread."""
    gathered: list[Any] = []
    while step := list(islice(values, _ROWS_IN_A_STEP)):
        gathered += step
    return gathered


def _has_signs(columns: Iterable[list[Raw]]) -> bool:
    return any(Money in set(map(type, cells)) for cells in columns)


def _in_one_currency(rows: list[Row], has_column: bool) -> list[Row]:
    """Where some of a sheet's prices carry a sign and no other is about, the bare ones are in the same money."""
    currencies = {row.cells.get("currency") for row in rows}
    if len(currencies) != 2 or None not in currencies:
        return rows
    signed = next(row for row in rows if "currency" in row.cells)
    positions = signed.source.positions if signed.source else {}
    if has_column and positions.get("currency") not in (positions.get("price"), positions.get("value"), None):
        return rows  # in a column of currencies, a blank is home money
    return [row._replace(cells={**row.cells, "currency": signed.cells["currency"]}) for row in rows]


def _completed(table: str, rows: list[Row], beside_offers: list[Row], project: Project) -> list[Row]:
    """Descriptions and the like fill the blanks of a table's own rows, or get rows of their own."""
    key = TABLES[table].key
    places = {key_of(row, key): at for at, row in enumerate(rows)}
    joined: dict[tuple[str, ...], Source] = {}
    for row in beside_offers:
        at = places.setdefault(key_of(row, key), len(rows))
        if at == len(rows):
            rows.append(row)
        elif row.cells.keys() - rows[at].cells.keys():
            source, other = rows[at].source, row.source
            if source and other and (source.file, source.sheet, rows[at].line) == (other.file, other.sheet, row.line):
                pair = (source.file, source.sheet, *source.positions, *other.positions)
                if pair not in joined:
                    joined[pair] = replace(source, positions={**other.positions, **source.positions})
                source = joined[pair]
            new = in_the_rows_money(row.cells, rows[at].cells, project) if table == "suppliers" else row.cells
            rows[at] = Row({**new, **rows[at].cells}, source, rows[at].line, rows[at].typed).crediting(row)
    return rows
