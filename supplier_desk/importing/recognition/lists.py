"""The roles of columns that each hold one thing."""

from supplier_desk import wording
from supplier_desk.importing.layout import IGNORED, OWN, Layout, Role
from supplier_desk.importing.meanings.headings import BY_ITS_WORDS
from supplier_desk.importing.recognition.claims import STANDARD, Claim, Claims
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.item_column import by_sense
from supplier_desk.importing.recognition.prices import asking_which_price, choose_price
from supplier_desk.importing.recognition.stand_ins import find_stand_ins
from supplier_desk.languages import words
from supplier_desk.tables.fields import TableSchema
from supplier_desk.tables.problems import Problem, Severity, column_letters
from supplier_desk.tables.schema import table_called

_REQUEST_FOR_QUOTE = ("item description", "item unit", "quantity requested")


def is_written_for_us(header: Header, table: TableSchema) -> bool:
    """Whether it has our own column names, such as a script writes. Its columns then mean what the manual says."""
    return table_called(header.grid.title) is table and all(column.name in header.texts for column in table.required)


def list_layout(header: Header, table: TableSchema, only_standard: bool = False) -> Layout:
    """A role for each column. Of two columns for one thing, the lesser is kept as the user's own."""
    claims, rivals = Claims(header, table, only_standard), None
    if not only_standard:
        find_stand_ins(claims)
        if table.name in ("offers", "history") and not (is_written_for_us(header, table) and "price" in header.texts):
            rivals = choose_price(claims)
        if table.name == "offers":
            by_sense(claims)
    roles = [Role(OWN) if text or header.sample(at) else IGNORED for at, text in enumerate(header.texts)]
    doubts: list[Problem] = []
    for column in list(claims.by_column):
        if not (ranked := claims.ranked(column)):
            continue
        best, *others = ranked
        roles[best.position] = best.role
        twins = [other for other in others if _are_twins(header, table, best, other)]
        for twin in twins:
            roles[twin.position] = best.role  # reported as the same column twice
        if column.endswith("quantity") and best.rank != STANDARD and table.name != "history":
            doubts += _other_quantities(header, best, [other for other in others if other not in twins])
    if table.name == "offers" and set(_REQUEST_FOR_QUOTE) <= set(map(words, header.texts)):
        roles = [IGNORED if words(t) in _REQUEST_FOR_QUOTE else r for t, r in zip(header.texts, roles, strict=True)]
    layout = Layout(table.name, header.row, tuple(header.texts), tuple(roles), doubts=tuple(doubts))
    return asking_which_price(header, layout, rivals) if rivals else layout


def _are_twins(header: Header, table: TableSchema, one: Claim, other: Claim) -> bool:
    """The same heading twice leaves a needed column in doubt, unless an empty column parts it from the table."""
    between = range(min(one.position, other.position), max(one.position, other.position))
    is_apart = any(not header.texts[at] and not header.sample(at) for at in between)
    column = table.by_name.get(one.role.column)
    matters = bool(column) and (one.rank == STANDARD or one.role.column in ("price", "quantity"))
    return header.texts[one.position] == header.texts[other.position] and matters and not is_apart


def _other_quantities(header: Header, best: Claim, others: list[Claim]) -> list[Problem]:
    others = [other for other in others if other.rank <= BY_ITS_WORDS and header.sample(other.position)]
    if not others:
        return []
    names = wording.listed(f'"{header.texts[at]}" in column {column_letters(at)}' for _, at, _ in others)
    message = f'"{header.texts[best.position]}" was read, and not {names}. Check that it is the right one.'
    return [header.grid.problem(Severity.WARNING, message, header.row, best.position)]
