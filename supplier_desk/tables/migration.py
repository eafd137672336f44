"""Bringing a project of an earlier format up to date, so that it gives the plan that it gave."""

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.own_columns import OWN_MARK, with_column_renamed
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES

_QUOTE_TERMS = ("discount", "tax_included", "duty_rate", "valid_until", "price_adjustment")
_NEW_IN_FORMAT_2 = {
    "offers": (*_QUOTE_TERMS, "supplier_item", "supplier_description", "unit", "unit_size", "active"),
    "suppliers": (*_QUOTE_TERMS, "currency", "payment_days", "min_order_value", "free_freight_from"),
    "items": ("max_lead_time", "estimated_price"),
    "demand": ("max_lead_time",),
    "discounts": ("item", "only_if_all"),
    "history": ("discount", "line"),
    "rules": ("by_hand", "reason"),
}


def from_format_1(project: Project) -> Project:
    """Own columns that have since become standard ones stay the user's own, and no line is matched unasked."""
    before = fingerprint(project)
    for table, new in _NEW_IN_FORMAT_2.items():
        for name in project[table].own_columns:
            if (column := TABLES[table].recognise(name.replace("%", ""))) and column.name in new:
                kept = name + OWN_MARK
                while kept in project[table].own_columns:
                    kept += OWN_MARK
                project = with_column_renamed(project, table, name, kept)
    if any(match.item for match in Dataset(project).matches):
        project = project.with_settings({"accept_matches": "none"})
    # The scenarios' results were current for the tables as they were, and so they still are.
    scenarios = [
        {**scenario, "summary": {**summary, "fingerprint": fingerprint(project)}}
        if (summary := scenario.get("summary")) and summary.get("fingerprint") == before
        else scenario
        for scenario in project.notebook.get("scenarios", ())
    ]
    return project.with_notes(scenarios=scenarios or None)
