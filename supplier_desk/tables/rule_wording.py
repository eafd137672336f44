"""A rule as the sentence that the editor, the plan and the report all show."""

from collections.abc import Mapping

from supplier_desk import wording
from supplier_desk.exhibits import Style
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell, Kind
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import CURRENT, EACH, SCOPE_TABLES, Case, Property, is_name
from supplier_desk.tables.schema import TABLES


def rule_style(data: Dataset, record: Record) -> Style:
    kind = record.text("rule")
    is_rate = kind == "average" and Property(data, record.text("property")).column.kind is Kind.RATE
    if is_rate or kind.endswith("share"):
        return Style.PERCENT
    return Style.MONEY if kind == "spend" else Style.NUMBER


def scope_words(data: Dataset, column: str, text: str) -> str:
    """'all items', 'item P-17', 'each item', 'items with category = Metal', 'the items of each category'."""
    table = TABLES[SCOPE_TABLES[column]]

    def label(heading: str) -> str:
        known = table.recognise(heading)
        return known.label.lower() if known else heading.strip()

    if not text:
        return f"all {column}s"
    if not is_name(data, column, text):
        if text.casefold() == EACH:
            return f"each {column}"
        if text.casefold().startswith(f"{EACH} "):
            return f"the {column}s of each {label(text[len(EACH) :])}"
        if text.casefold() == CURRENT and column == "supplier":
            return "current suppliers"
        if "=" in text:
            heading, value = text.split("=", 1)
            return f"{column}s with {label(heading)} = {value.strip()}"
    return text if column == "supplier" else f"{column} {text}"


def limit_words(least: float | None, most: float | None, style: Style) -> str:
    if least is not None and most is not None:
        return f"exactly {style.show(most)}" if least == most else f"between {style.show(least)} and {style.show(most)}"
    if least is None and most is None:
        return "…"
    return f"at most {style.show(most)}" if least is None else f"at least {style.show(least)}"


def case_sentence(data: Dataset, case: Case) -> str:
    scopes = {"item": case.items.scope, "supplier": case.suppliers.scope, "period": case.periods.scope}
    return rule_sentence(data, {**case.record.cells, **scopes})


def rule_sentence(data: Dataset, cells: Mapping[str, Cell]) -> str:
    """Also reads sensibly for a rule that is not finished."""
    record = Record("rules", None, cells)
    kind, scope = record.text("rule"), record.text("supplier")
    limit = limit_words(record.get("min"), record.get("max"), rule_style(data, record))
    who = scope_words(data, "supplier", scope)
    is_one = scope.casefold() == EACH or is_name(data, "supplier", scope)
    what = scope_words(data, "item", record.text("item"))
    if "material" in cells:
        what += f" in material {record.text('material')}"
    if record.text("period"):
        what += f" in {scope_words(data, 'period', record.text('period'))}"
    if "by_hand" in cells and kind == "share" and record.get("min") == 1:
        is_one_item = is_name(data, "item", record.text("item"))
        sentence = f"{who} gets {what}{'' if is_one_item else ' that it quotes'} (by hand)"
    elif "by_hand" in cells and kind == "quantity" and record.get("min"):
        sentence = f"{who} gets {wording.number(record.number('min'))} units of {what} (by hand)"
    elif kind == "suppliers":
        noun = "supplier" if limit.endswith(" 1") else "suppliers"
        sentence = f"use {limit} {noun} for {what}" + (f", counting {who}" if scope else "")
    elif kind in ("average", "total"):
        column = Property(data, record.text("property") or "…").column
        name = column.name if column.kind is Kind.ANY else column.label.lower()
        sentence = f"the {kind} {name} of {what}{f' from {who}' if scope else ''} is {limit}"
    else:
        gets = f"{who}{'' if scope else ' together'} {'gets' if is_one else 'get'}"
        amount = {"quantity": "units of", "spend": "in spend on", "share": "of the demand for"}.get(kind, "of spend on")
        is_none = record.get("max") == 0
        sentence = f"{gets} nothing of {what}" if is_none else f"{gets} {limit} {amount} {what}"
    if "penalty" in cells:
        price = (
            wording.number(record.number("penalty")) if record.get("penalty") is not None else as_text(cells["penalty"])
        )
        sentence += f", or each {miss_unit(kind)} missed costs {price}"
    starts_with_name = is_name(data, "supplier", scope) and sentence.startswith(scope)
    return sentence if starts_with_name else sentence[0].upper() + sentence[1:]


def miss_unit(kind: str) -> str:
    """What a penalty is the price of."""
    units = {
        "suppliers": "supplier",
        "quantity": "unit",
        "share": "unit",
        "average": "point times unit",
        "total": "point",
    }
    return units.get(kind, "1.00 of spend")
