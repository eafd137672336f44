"""Offers whose rows are steps of a price: the lowest is the offer, and the others are its price breaks."""

from collections import defaultdict

from supplier_desk import wording
from supplier_desk.importing.combining.places import key_of, problem_at
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Problem, Severity
from supplier_desk.tables.project import Row
from supplier_desk.tables.schema import TABLES

_BREAK_COLUMNS = ("item", "supplier", "material", "from_quantity", "price")


def split_breaks(rows: list[Row], problems: list[Problem]) -> tuple[list[Row], list[Row]]:
    """Each offer's lowest step is the offer, and its quantity the minimum order. The others are price breaks."""
    ladders: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in rows:
        ladders[key_of(row, TABLES["offers"].key)].append(row)
    offers, breaks, minimums = [], [], []
    for ladder in ladders.values():
        ladder.sort(key=lambda row: (isinstance(start := row.cells.get("from_quantity", 0.0), str), start))
        cells = dict(ladder[0].cells)
        start = cells.pop("from_quantity", 0.0)
        if isinstance(start, str):
            problems.append(
                problem_at(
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
                problems.append(problem_at(Severity.ERROR, message, row, "price"))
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
        problems.append(problem_at(Severity.NOTICE, message, minimums[0], "from_quantity"))
    return offers, breaks
