"""Results and studies as JSON. The classes' and fields' names are part of the file format."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache
from numbers import Integral, Real
from typing import Any

from supplier_desk import exhibits
from supplier_desk.analysis.baselines import Basket
from supplier_desk.analysis.negotiated import Revision
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.savings import Baseline
from supplier_desk.models import plan
from supplier_desk.studies.base_case import Findings
from supplier_desk.tables.costs import LINE_COSTS, Cost
from supplier_desk.tables.problems import Problem, Severity
from supplier_desk.tables.project import Place

_KINDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(Result, Baseline, Basket, Revision, Findings, Problem, Severity, Place),
        *(plan.Status, plan.Plan, plan.Line, plan.AsQuoted, plan.Remainder, plan.LimitCheck, plan.Breakdown),
        *(exhibits.Listing, exhibits.Field, exhibits.Styled, exhibits.Style, exhibits.Figure),
        *(exhibits.Chart, exhibits.Series, exhibits.Curves, exhibits.Curve, exhibits.Mark),
    )
}
"""A file can name no other."""
_COSTS = {cost.name: cost for cost in LINE_COSTS}


def encoded(value: Any) -> Any:
    """An object becomes {its kind: its content}."""
    if isinstance(value, Enum):
        return {_name_of(value): value.name}
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Real):
        number = int(value) if isinstance(value, Integral) else float(value)
        return number if math.isfinite(number) else {"float": str(number)}
    if isinstance(value, Mapping):
        if any(isinstance(key, Cost) for key in value):
            return {"costs": {cost.name: encoded(amount) for cost, amount in value.items()}}
        return {"map": {key: encoded(inner) for key, inner in value.items()}}
    if is_dataclass(value) or hasattr(value, "_fields"):
        own = ((name, getattr(value, name), usual) for name, usual in _defaults(_name_of(value)).items())
        return {_name_of(value): {name: encoded(inner) for name, inner, usual in own if inner != usual}}
    return list(map(encoded, value))


def _name_of(value: object) -> str:
    if (name := type(value).__name__) not in _KINDS:
        raise TypeError(f"A {name} cannot be saved.")
    return name


@cache
def _defaults(name: str) -> dict[str, Any]:
    kind = _KINDS[name]
    if is_dataclass(kind):
        return {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in fields(kind)}
    return {field: kind._field_defaults.get(field, MISSING) for field in kind._fields}


def decoded(data: Any) -> Any:
    if isinstance(data, list):
        return list(map(decoded, data))
    if not isinstance(data, dict):
        return data
    ((name, content),) = data.items()
    if name == "float":
        return float(content)
    if isinstance(content, str):
        return _KINDS[name][content]
    inner = {key: decoded(value) for key, value in content.items()}
    if name == "costs":
        return {_COSTS[cost]: amount for cost, amount in inner.items()}
    if name == "Problem":
        inner["others"] = tuple(inner.get("others", ()))
    return inner if name == "map" else _KINDS[name](**inner)
