"""The roles of columns that each hold one thing."""

from collections import defaultdict

from supplier_desk import wording
from supplier_desk.importing.headings import read_heading
from supplier_desk.importing.layout import DELETED, IGNORED, OWN, SIDE_COLUMNS, Role
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import words
from supplier_desk.tables.fields import TableSchema, spelling
from supplier_desk.tables.problems import Problem, Severity, column_letters

_STANDARD, _STAND_IN = 0, 1000
# What a heading means in a table that has no column of its usual meaning.
_INSTEAD = {
    "offers": {"quantity": "demand.quantity", "from_quantity": "from_quantity"},
    "price_breaks": {"quantity": "from_quantity", "min_order": "from_quantity"},
    "items": {"price": "current_price", "supplier": "current_supplier", "name": "description"},
    "demand": {"supplier": "items.current_supplier"},
    "contracts": {"min_order": "min_quantity"},
    "history": {"deleted": DELETED},
}
_REQUEST_FOR_QUOTE = ("item description", "item unit", "quantity requested")
_MONEY_AT_STAKE = ("price", "quantity", "demand.quantity")


def is_standard_heading(table: TableSchema, text: str) -> bool:
    column = table.recognise(text)
    return bool(column and spelling(text) in map(spelling, (column.name, column.label, column.heading)))


def list_roles(header: Header, table: TableSchema, only_standard: bool = False) -> tuple[list[Role], list[Problem]]:
    """A role for each column, and the doubts about them. Of two columns for one thing, the lesser is kept as own."""
    roles = [Role(OWN) if text or header.sample(at) else IGNORED for at, text in enumerate(header.texts)]
    claims: dict[str, list[tuple[int, int, Role]]] = defaultdict(list)
    for position, text in enumerate(header.texts):
        if claim := text and _claim(table, text, only_standard):
            claims[claim[1].column].append((claim[0], position, claim[1]))
    if not only_standard:
        _find_stand_ins(header, table, claims)
    doubts = []
    for column, rivals in claims.items():
        # An empty column, as exports have many, loses to a filled one.
        rivals.sort(key=lambda rival: (rival[0] != _STANDARD and not header.sample(rival[1]), rival[0], rival[1]))
        for rank, position, role in rivals[:1]:
            roles[position] = role
            others = [at for other, at, _ in rivals[1:] if other != rank or header.texts[at] != header.texts[position]]
            for _, twin, _ in (rival for rival in rivals[1:] if rival[1] not in others and column in table.by_name):
                roles[twin] = role  # reported as the same column twice
            if others and column in _MONEY_AT_STAKE and rank != _STANDARD and table.name != "history":
                names = wording.listed(f'"{header.texts[at]}" in column {column_letters(at)}' for at in others)
                message = f'"{header.texts[position]}" was read, and not {names}. Check that it is the right one.'
                doubts.append(header.grid.problem(Severity.WARNING, message, header.row, position))
    if table.name == "offers" and set(_REQUEST_FOR_QUOTE) <= set(map(words, header.texts)):
        roles = [IGNORED if words(t) in _REQUEST_FOR_QUOTE else r for t, r in zip(header.texts, roles, strict=True)]
    return roles, doubts


def _claim(table: TableSchema, text: str, only_standard: bool) -> tuple[int, Role] | None:
    column = table.recognise(text)
    if column and is_standard_heading(table, text):
        return _STANDARD, Role(column.name)
    if only_standard:
        return None
    heading = read_heading(text)
    meaning = heading.meaning.removeprefix("not ")
    if meaning in table.by_name:
        return heading.rank, Role(meaning, is_complement=meaning != heading.meaning)
    if column:
        return 1, Role(column.name)
    side = next((name for name in SIDE_COLUMNS.get(table.name, ()) if name.endswith(f".{meaning}")), "")
    instead = _INSTEAD.get(table.name, {}).get(meaning) or side
    return (heading.rank, Role(instead)) if instead else None


def _find_stand_ins(header: Header, table: TableSchema, claims: dict[str, list[tuple[int, int, Role]]]) -> None:
    """Without a column of their own, items and suppliers go by their descriptions and names."""

    def headed(*meanings: str) -> list[int]:
        found = [(read_heading(text).meaning, at) for at, text in enumerate(header.texts) if header.sample(at)]
        return [at for meaning in meanings for other, at in found if other == meaning]

    def hand_over(position: int, column: str) -> None:
        for rivals in claims.values():
            rivals[:] = [rival for rival in rivals if rival[1] != position]
        claims[column] = [(_STAND_IN, position, Role(column))]

    if "item" in table.by_name and table.name != "rules":
        # In SAP, "Material" is the item, and "Item" only numbers the lines of an order.
        real = [claim for claim in claims["item"] if not _numbers_lines(header, claim[1])]
        if real:
            claims["item"] = real
        elif materials := headed("material"):
            if not (claims["item"] and "material" in table.by_name and _is_plain_count(header, claims["item"][0][1])):
                hand_over(materials[0], "item")
        elif not claims["item"] and (described := headed("description")):
            hand_over(described[0], "item")
    if "supplier" in table.by_name and not claims["supplier"] and (named := headed("name")):
        hand_over(named[0], "supplier")
    if table.name == "offers" and "delivery lead time" in map(words, header.texts):
        # In Odoo's vendor pricelist, "Quantity" is where the price starts.
        for position in (at for at, text in enumerate(header.texts) if words(text) == "quantity"):
            hand_over(position, "from_quantity")
    if table.name == "history":
        _sort_out_delivery_dates(header, claims)


def _whole_numbers(header: Header, position: int) -> list[int]:
    texts = [f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in header.sample(position)]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 6]
    return numbers if len(numbers) >= 0.8 * len(texts) else []


def _is_plain_count(header: Header, position: int) -> bool:
    return any(number % 10 for number in _whole_numbers(header, position))


def _numbers_lines(header: Header, position: int) -> bool:
    if words(header.texts[position]) not in ("item", "item no", "item number") or header.texts[position] == "item":
        return False
    numbers = list(dict.fromkeys(_whole_numbers(header, position)))
    is_in_tens = min(numbers, default=0) == 10 and not any(number % 10 for number in numbers)
    return is_in_tens or (bool(numbers) and numbers == list(range(1, len(numbers) + 1)))


def _sort_out_delivery_dates(header: Header, claims: dict[str, list[tuple[int, int, Role]]]) -> None:
    """Beside a receipt date, a "delivery date" is the one that was promised."""
    dates = claims["delivery_date"]
    vague = [claim for claim in dates if words(header.texts[claim[1]]) in _VAGUE_DELIVERY]
    if vague and len(vague) < len(dates) and not claims["due_date"]:
        dates.remove(vague[0])
        claims["due_date"] = [(_STAND_IN, vague[0][1], Role("due_date"))]
    elif vague and len(vague) < len(dates):
        dates.remove(vague[0])


_VAGUE_DELIVERY = ("delivery date", "lieferdatum", "date de livraison", "fecha de entrega", "fecha entrega")
