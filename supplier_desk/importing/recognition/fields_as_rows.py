"""Exports with a row for each field of a record: "Bolt, Acme, Price, 2.00" and "Bolt, Acme, Lead time, 5"."""

from collections import Counter

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.recognition.header import KEYS, Header
from supplier_desk.tables.cells import Raw, as_text


def spread_fields(header: Header, grid: Grid) -> bool:
    """Each field gets a column, and each record keeps the first of its rows."""
    filled = [at for at in range(len(header.texts)) if header.sample(at)]
    if len(filled) < 3:
        return False
    *keys, field, value = filled
    if not any(header.headings[at].meaning in KEYS for at in keys) or not _names_fields(header, field):
        return False
    rows = [index for index in range(header.row + 1, grid.height) if grid.get(index, field) != ""]
    records = {index: tuple(grid.get(index, at) for at in keys) for index in rows}
    if len({(records[index], grid.get(index, field)) for index in rows}) < len(rows):
        return False
    firsts: dict[tuple[Raw, ...], int] = {}
    places: dict[Raw, int] = {}
    for index in rows:
        name, cell = grid.get(index, field), grid.get(index, value)
        first, position = firsts.setdefault(records[index], index), places.setdefault(name, len(grid.columns))
        for at in (field, value) if first == index else filled:
            grid.put(index, at, "")
        grid.put(header.row, position, name)
        grid.put(first, position, cell)
    for position in (field, value):
        grid.put(header.row, position, "")
    return True


def _names_fields(header: Header, position: int) -> bool:
    labels = Counter(map(as_text, header.sample(position)))
    meanings = {read_heading(label).meaning for label, count in labels.items() if count > 1 and is_known(label)}
    return "price" in meanings and len(meanings) > 1
