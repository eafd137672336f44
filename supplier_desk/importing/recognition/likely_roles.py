"""The few roles that a column most likely plays, to be offered before all the others."""

from supplier_desk.importing.layout import NOT_READ, OWN, Role, possible_roles, schema_column
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.sense import missing_columns
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.fields import NUMERIC, Kind

_COMMON = ("item", "supplier", "price", "quantity", "demand.quantity", "items.description", "unit", "items.unit",
           "discount", "line total", "value", "min_order", "lead_time", "order_date", "due_date", "delivery_date",
           "valid_until", "currency")  # fmt: skip
_MOST = 5


def likely_roles(sheet: Sheet, header: Header, position: int) -> list[Role]:
    """Its present role, what its heading hints at, what the sheet lacks, and what is common for such values."""
    layout, role = sheet.layout, sheet.layout.roles[position]
    possible = {own.column for own in possible_roles(layout.table)}
    hinted = [name for name in sorted(possible) if name.rpartition(".")[2] == layout.heading(position).meaning]
    is_date, is_number = header.holds_dates(position), header.holds_numbers(position)
    if is_date and not is_number:
        kinds = {Kind.DATE}
    elif is_number:
        kinds = set(NUMERIC)
    else:
        kinds = {Kind.NAME, Kind.TEXT}
    usual = [name for name in (*missing_columns(layout), *_COMMON) if name in possible]
    fitting = [name for name in usual if schema_column(layout.table, name).kind in kinds]
    free_first = sorted(
        fitting, key=lambda name: bool(layout.positions(name)) and not (name == "price" and layout.bidders)
    )
    first = [Role(role.column, is_complement=role.is_complement), *map(Role, (*hinted, *free_first))]
    return list(dict.fromkeys([*list(dict.fromkeys(first))[:_MOST], Role(OWN), Role(NOT_READ)]))
