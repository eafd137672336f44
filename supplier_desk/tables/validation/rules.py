"""Rules that are unfinished, or whose scope matches nothing."""

from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Kind
from supplier_desk.tables.problems import Problem, error, notice, warning
from supplier_desk.tables.records import Record
from supplier_desk.tables.rule_wording import scope_words
from supplier_desk.tables.rules import (
    CURRENT,
    SCOPE_TABLES,
    Case,
    Property,
    ScopeError,
    active_rules,
    cases,
    groups,
    is_name,
    quoted_by_its_supplier,
)
from supplier_desk.tables.schema import OFFERS

_ADVICE = "Correct the rule, or switch it off."


def rule_problems(data: Dataset) -> Iterator[Problem]:
    for record in active_rules(data):
        yield from problems_of_rule(data, record)


def problems_of_rule(data: Dataset, record: Record) -> Iterator[Problem]:
    least, most = record.get("min"), record.get("max")
    if not record.cells.keys() & {"min", "max"}:
        yield error("This rule has no limit. Give it a minimum, a maximum or both.", record.place("max"))
    if least is not None and most is not None and least > most:
        yield error("The minimum is above the maximum. Change one of them.", record.place("min"))
    faults = []
    for column in SCOPE_TABLES:
        try:
            if (column, record.key(column)) != ("supplier", CURRENT):
                groups(data, record, column)
        except ScopeError as fault:
            faults.append(error(f"{fault} {_ADVICE}", record.place(column)))
    yield from faults
    found = [] if faults else cases(data, record)
    if not faults and "by_hand" in record.cells:
        yield from _lapsed_award(data, record)
    elif not faults and not any(any(case.offers(data)) for case in found):
        is_current = record.key("supplier") == CURRENT
        cause = "No current supplier (see Items) has an offer" if is_current else "There is no offer"
        message = f"{cause} in this rule's scope, so it matches nothing."
        if "min" in record.cells:
            yield error(f"{message} {_ADVICE}", record.place("supplier"))
        else:
            yield warning(f"{message} It is met as it stands; check that it is meant so.", record.place("supplier"))
    if record.text("rule") in ("average", "total"):
        yield from _property_problems(data, record, found)
    elif "property" in record.cells:
        yield notice("Only average and total rules have a property, so this one is not used.", record.place("property"))


def _lapsed_award(data: Dataset, record: Record) -> Iterator[Problem]:
    if not is_name(data, "supplier", record.text("supplier")):
        yield error(f"An award by hand needs a supplier's name. {_ADVICE}", record.place("supplier"))
    elif not quoted_by_its_supplier(data, record):
        what = scope_words(data, "item", record.text("item"))
        message = f"{record.text('supplier')} has no offer that can win {what}, so your award by hand has no effect."
        yield warning(f"{message} Take it back under Compare, or mend the offer.", record.place("supplier"))


def _property_problems(data: Dataset, record: Record, found: list[Case]) -> Iterator[Problem]:
    heading = record.text("property")
    measured = Property(data, heading)
    if not (measured.in_offers or measured.in_suppliers) or measured.column.kind not in {*NUMERIC, Kind.ANY}:
        names = [*OFFERS.by_name, *data.project["offers"].own_columns, *data.project["suppliers"].own_columns]
        cause = f'"{heading}" is no such column.{wording.suggestion(heading, names)}' if heading else ""
        message = f"This rule needs a property: a column of numbers in Offers or Suppliers. {cause}"
        yield error(message.strip(), record.place("property"))
        return
    lacking = {offer.row: offer for case in found for offer in case.offers(data) if measured.of(offer) is None}
    for offer in lacking.values():
        message = (
            f"{offer.text('supplier')}'s offer for {offer.text('item')} has no number for {measured.column.label}, "
            f"which rule {(record.row or 0) + 1} needs. Fill it in; a blank is not taken as 0."
        )
        yield error(message, offer.place(measured.in_offers or "supplier"))
