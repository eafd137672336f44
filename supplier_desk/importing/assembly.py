"""From the blocks of all sheets to one project, in which nothing counts twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

from supplier_desk import wording
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw, RowReader, as_text
from supplier_desk.tables.currencies import settled
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import Problem, Severity, column_letters
from supplier_desk.tables.project import Project, Row, Source, Table
from supplier_desk.tables.schema import TABLES

_BREAK_COLUMNS = ("item", "supplier", "material", "from_quantity", "price")


def assemble(project: Project, sheets: Sequence[Sheet], watch: Watch) -> tuple[Project, list[Problem]]:
    """The project with the sheets' rows, and what there is to say about how they fit together."""
    problems: list[Problem] = []
    has_rates = bool(project["currencies"].rows) or any(sheet.layout.table == "currencies" for sheet in sheets)
    # Currency signs in the other tables are judged against the first two.
    for name in dict.fromkeys(("offers", "currencies", *TABLES)):
        own = {text.casefold(): text for text in project[name].own_columns}
        rows: list[Row] = []
        aside: list[Row] = []
        for sheet in sheets:
            found: list[Row] = []
            for block in (block for block in sheet.blocks if block.table == name):
                watch.check()
                (aside if block.is_aside else found).extend(_rows(project, sheet, block, own))
            if name == "offers" and found:
                found = found if has_rates else _in_one_currency(found)
                if any("from_quantity" in block.columns for block in sheet.blocks):
                    found, steps = _split_breaks(found, problems)
                    project = project.with_table("price_breaks", project["price_breaks"].with_rows(steps))
            rows += found
        if name == "demand":
            rows = _demand(rows, aside, bool(project[name].rows), problems)
        elif aside:
            rows = _completed(name, [*project[name].rows, *rows], aside)
            project = project.with_table(name, replace(project[name], rows=()))
        project = project.with_table(name, project[name].joined(Table(tuple(rows), tuple(own.values()))))
    return project, problems


def _rows(project: Project, sheet: Sheet, block: Block, own: dict[str, str]) -> list[Row]:
    table = TABLES[block.table]
    names = {
        name: name if name in table.by_name or name == "from_quantity" else own.setdefault(name.casefold(), name)
        for name in block.columns
    }
    source = replace(block.source, positions={names.get(n, n): at for n, at in block.source.positions.items()})
    columns: dict[str, list[Any]] = {names[name]: cells for name, cells in block.columns.items()}
    has_signs = _settle_prices(columns) if "currency" in table.by_name else _has_signs(columns.values())
    records: list[Any] = list(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))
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
    elif has_signs:
        reader = RowReader(table, [], None, Dataset(project).sign_allowed_in(block.table))
        records = [reader.without_signs(record, {}) for record in records]
    return list(map(Row._make, zip(records, repeat(source), block.lines, repeat(frozenset()))))


def _has_signs(columns: Iterable[list[Raw]]) -> bool:
    return any(Money in set(map(type, cells)) for cells in columns)


def _settle_prices(columns: dict[str, list[Any]]) -> bool:
    """Whether signs are left that need a look at each row. The usual case, signs on prices alone, needs none."""
    signed = [name for name, cells in columns.items() if _has_signs([cells])]
    if signed != ["price"] or "currency" in columns:
        return bool(signed)
    prices = columns["price"]
    columns["currency"] = [settled(cell.currency) if type(cell) is Money else "" for cell in prices]
    columns["price"] = [cell.amount if type(cell) is Money else cell for cell in prices]
    return False


def _in_one_currency(rows: list[Row]) -> list[Row]:
    """Where some of a sheet's prices carry a sign and no other is about, the bare ones are in the same money."""
    if any(row.source and row.source.positions["currency"] != row.source.positions["price"] for row in rows[:1]):
        return rows
    currencies = {row.cells.get("currency") for row in rows}
    if len(currencies) != 2 or None not in currencies:
        return rows
    (currency,) = filter(None, currencies)
    return [row._replace(cells={**row.cells, "currency": currency}) for row in rows]


def _about(severity: Severity, message: str, row: Row, column: str) -> Problem:
    assert row.source
    cell = f"{column_letters(row.source.positions.get(column, 0))}{row.line}"
    return Problem(severity, message, None, row.source.file, row.source.sheet or None, cell)


def _key(row: Row, columns: Iterable[str]) -> tuple[str, ...]:
    texts = ((name, str(row.cells.get(name, ""))) for name in columns)
    return tuple(period_key(text) if name == "period" else text.casefold() for name, text in texts)


def _split_breaks(rows: list[Row], problems: list[Problem]) -> tuple[list[Row], list[Row]]:
    """Each offer's lowest step is the offer, and its quantity the minimum order. The others are price breaks."""
    ladders: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in rows:
        ladders[_key(row, TABLES["offers"].key)].append(row)
    offers, breaks, minimums = [], [], []
    for ladder in ladders.values():
        ladder.sort(key=lambda row: (isinstance(start := row.cells.get("from_quantity", 0.0), str), start))
        cells = dict(ladder[0].cells)
        start = cells.pop("from_quantity", 0.0)
        if isinstance(start, str):
            problems.append(
                _about(
                    Severity.ERROR,
                    f'"{start}" is not clearly a quantity. Write the number alone.',
                    ladder[0],
                    "from_quantity",
                )
            )
        elif start > 1 and not (isinstance(least := cells.get("min_order", 0.0), str) or least >= start):
            cells["min_order"] = start
            minimums.append(ladder[0])
        offers.append(ladder[0]._replace(cells=cells))
        for row in ladder[1:]:
            step = {name: row.cells[name] for name in _BREAK_COLUMNS if name in row.cells}
            if row.cells.get("from_quantity", 0.0) == start:
                offers.append(row._replace(cells={n: v for n, v in row.cells.items() if n != "from_quantity"}))
                continue  # a duplicate, which validation reports
            if "period" in cells or row.cells.get("currency", cells.get("currency")) != cells.get("currency"):
                message = "A price break must be in its offer's currency, and hold for all periods. Mend or delete it."
                problems.append(_about(Severity.ERROR, message, row, "price"))
            price, basis = step["price"], cells.get("price_per", 1.0)
            own_basis = row.cells.get("price_per", basis)
            if (
                own_basis != basis
                and isinstance(price, float)
                and isinstance(basis, float)
                and isinstance(own_basis, float)
            ):
                step["price"] = price * basis / own_basis if own_basis else as_text(price) + " per 0"
            breaks.append(row._replace(cells=step))
    if minimums:
        count = wording.counted(len(minimums), "offer")
        message = f"The lowest quantity with a price was taken as the minimum order, for {count}."
        problems.append(_about(Severity.NOTICE, message, minimums[0], "from_quantity"))
    return offers, breaks


def _demand(listed: list[Row], aside: list[Row], is_given: bool, problems: list[Problem]) -> list[Row]:
    """Lines of one list add up. A quantity that is only repeated, on other sheets or beside offers, counts once."""
    rows = _across_sheets(_summed(listed, problems), problems)
    beside: dict[tuple[str, ...], Row] = {}
    for row in aside:
        first = beside.setdefault(_key(row, ("item", "period")), row)
        if first.cells["quantity"] != row.cells["quantity"] and not (rows or is_given):
            assert first.source
            message = (
                f'The quantity of "{row.cells["item"]}" is {as_text(row.cells["quantity"])} here, and '
                f"{as_text(first.cells['quantity'])} in row {first.line} of {first.source.sheet or first.source.file}. "
                "Make them agree, or give the demand in a list of its own."
            )
            problems.append(_about(Severity.ERROR, message, row, "quantity"))
    if not (rows or is_given):
        return list(beside.values())
    totals: dict[tuple[str, ...], float] = defaultdict(float)
    for row in rows:
        for key in {_key(row, ("item", "period")), (*_key(row, ["item"]), "")}:
            totals[key] += quantity if isinstance(quantity := row.cells.get("quantity"), float) else 0.0
    differing = [
        row for row in aside if rows and row.cells["quantity"] != round(totals[_key(row, ("item", "period"))], 9)
    ]
    if differing:
        items = wording.listed(dict.fromkeys(f'"{row.cells["item"]}"' for row in differing))
        message = f"The quantities beside the offers differ from the demand list for {items}. The list counts."
        problems.append(_about(Severity.WARNING, message, differing[0], "quantity"))
    return rows


def _plus(first: Row, other: Row) -> Row | None:
    """Two lines as one, unless they cannot be added or contradict each other."""
    cells = {**other.cells, **first.cells}
    for name in TABLES["demand"].by_name.keys() - {"item", "period"}:
        one, two = first.cells.get(name), other.cells.get(name)
        if name in ("quantity", "budget") and isinstance(one, float) and isinstance(two, float) and min(one, two) >= 0:
            cells[name] = round(one + two, 9)
        elif name == "quantity" or (one != two and (name == "budget" or None not in (one, two))):
            return None
    return first._replace(cells=cells) if "item" in cells else None


def _summed(rows: list[Row], problems: list[Problem]) -> list[Row]:
    kept: dict[object, Row] = {}
    added: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for number, row in enumerate(rows):
        assert row.source
        sheet = (row.source.file + row.source.checksum, row.source.sheet)
        key = (sheet, _key(row, ("item", "period")))
        if key in kept and (both := _plus(kept[key], row)):
            kept[key] = both
            added[sheet].append(row)
        else:
            kept[number if key in kept else key] = row
    for lines in added.values():
        items = wording.listed(dict.fromkeys(f'"{row.cells["item"]}"' for row in lines))
        problems.append(
            _about(Severity.NOTICE, f"Several lines for one item were added up: {items}.", lines[0], "quantity")
        )
    return list(kept.values())


def _across_sheets(rows: list[Row], problems: list[Problem]) -> list[Row]:
    kept: dict[object, Row] = {}
    repeated, added = [], []
    for number, row in enumerate(rows):
        first = kept.setdefault(key := _key(row, ("item", "period")), row)
        if first is row:
            continue
        assert first.source and row.source
        is_elsewhere = (first.source.file, first.source.sheet, first.source.checksum) != (
            row.source.file,
            row.source.sheet,
            row.source.checksum,
        )
        if is_elsewhere and first.cells.get("quantity") == row.cells.get("quantity"):
            kept[key] = first._replace(cells={**row.cells, **first.cells})
            repeated.append(row)
        elif is_elsewhere and (both := _plus(first, row)):
            kept[key] = both
            added.append(row)
        else:
            kept[number] = row
    for lines, text in (
        (repeated, "The same quantity stands on several sheets, and counts once, for"),
        (added, "Different quantities stand on several sheets, and were added up. Check that this is meant, for"),
    ):
        if lines:
            items = wording.listed(dict.fromkeys(f'"{row.cells.get("item", "")}"' for row in lines))
            severity = Severity.WARNING if added else Severity.NOTICE
            problems.append(_about(severity, f"{text} {items}.", lines[0], "quantity"))
    return list(kept.values())


def _completed(table: str, rows: list[Row], aside: list[Row]) -> list[Row]:
    """Descriptions and the like fill the blanks of a table's own rows, or get rows of their own."""
    key = TABLES[table].key
    places = {_key(row, key): at for at, row in enumerate(rows)}
    joined: dict[tuple[str, ...], Source] = {}
    for row in aside:
        at = places.setdefault(_key(row, key), len(rows))
        if at == len(rows):
            rows.append(row)
        elif row.cells.keys() - rows[at].cells.keys():
            source, other = rows[at].source, row.source
            if source and other and (source.file, source.sheet, rows[at].line) == (other.file, other.sheet, row.line):
                pair = (source.file, source.sheet, *source.positions, *other.positions)
                source = joined.setdefault(pair, replace(source, positions={**other.positions, **source.positions}))
            rows[at] = Row({**row.cells, **rows[at].cells}, source, rows[at].line)
    return rows
