"""The curves that buyers ask for most, and the tornado chart."""

from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import Chart, Field, Listing, Style, Value, coloured
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import BaseCase, Findings, proof_note
from supplier_desk.studies.scenarios import summarise
from supplier_desk.studies.sweeps import Axis, axis_called, parse_vary, sweep
from supplier_desk.tables.fields import NUMERIC
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tables.settings import SETTINGS

_SWING = 0.1
_MOST_BARS, _MOST_SUPPLIERS, _MOST_COUNTS = 10, 5, 15


def models_own_curve(base_case: BaseCase) -> Iterator[Findings]:
    assert base_case.model.study
    return sweep(base_case, *parse_vary(base_case.data, base_case.model.study.vary))


def by_supplier_count(base_case: BaseCase) -> Iterator[Findings]:
    """The yearly models plan items apart, so there the count is that of each item."""
    scope = "" if base_case.model.buys_only else "each"
    pairs = {((line.item if scope else ""), line.supplier) for line in base_case.plan.lines}
    used = max((sum(item == other for other, _ in pairs) for item, _ in pairs), default=1)
    counts = sorted({round(1 + n * used / _MOST_COUNTS) for n in range(_MOST_COUNTS + 1)})
    axis = Axis(
        "Most suppliers" + (" for each item" if scope else ""),
        Style.NUMBER,
        lambda count: [changes.added_rule(rule="suppliers", item=scope, max=count)],
    )
    return sweep(base_case, axis, list(map(float, counts)))


def by_quality(base_case: BaseCase) -> Iterator[Findings]:
    data, now = base_case.data, summarise(base_case.project, base_case.result, "").defect_rate
    rates = [data.offer_figure(offer, "defect_rate") for offer in data.standing_offers]
    if now is None or None in rates:
        raise BadInput([error("Cost against quality needs a defect rate for every offer, in Offers or in Suppliers.")])
    best = dict.fromkeys(data.items, 1.0)
    for offer, rate in zip(data.standing_offers, rates, strict=True):
        best[offer.key("item")] = min(best[offer.key("item")], rate or 0.0)
    scope = "" if base_case.model.buys_only else "each"
    lines = base_case.plan.lines
    lowest = sum(best[line.key.item] * line.quantity for line in lines) / sum(line.quantity for line in lines)
    highest = max(rate or 0.0 for rate in rates) if scope else now
    values = sorted({round(lowest + (highest - lowest) * n / 9 + 5e-6, 5) for n in range(10)})
    axis = Axis(
        "Highest average defect rate" + (" of each item" if scope else ""),
        Style.PERCENT,
        lambda rate: [changes.added_rule(rule="average", item=scope, property="defect_rate", max=rate)],
    )
    return sweep(base_case, axis, values)


def by_confidence(base_case: BaseCase) -> Iterator[Findings]:
    """For all items alike, whatever confidence each has of its own."""
    cleared = [changes.set_to("items", column, None) for column in ("quality_confidence", "delivery_confidence")]
    axis = Axis("Confidence", Style.PERCENT, lambda value: [*cleared, changes.setting("confidence", value)])
    return sweep(base_case, axis, [0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99])


def _inputs(base_case: BaseCase) -> dict[str, Axis]:
    data, model = base_case.data, base_case.model
    filled = data.project["offers"].filled_columns() | data.project["suppliers"].filled_columns()
    names = {"Demand": "demand"}
    for column in OFFERS.columns:
        if (
            column.name in filled & model.columns("offers") - {"price_per", "pack_size", "unit_size", "tax_included"}
            and column.kind in NUMERIC
        ):
            names[f"{column.label}, all suppliers"] = column.name
    spend = {line.supplier: 0.0 for line in base_case.plan.lines}
    for line in base_case.plan.lines:
        spend[line.supplier] += line.spend
    if len(spend) > 1:
        for supplier in sorted(spend, key=lambda name: -spend[name])[:_MOST_SUPPLIERS]:
            names[f"Price of {supplier}"] = f"price:{supplier}"
    names |= {
        SETTINGS[n].label: n
        for n in model.settings
        if SETTINGS[n].name in ("delivery_level", "discount_rate", "storage_capacity")
    }
    axes = {label: axis_called(data, name) for label, name in names.items()}
    return {label: axis for label, axis in axes.items() if axis.now}


def tornado(base_case: BaseCase) -> Iterator[Findings]:
    trials, projects = [], []
    for label, axis in _inputs(base_case).items():
        for side, factor in enumerate((1 - _SWING, 1 + _SWING)):
            try:
                projects.append(changes.changed(base_case.project, axis.changes(round((axis.now or 0) * factor, 9))))
                trials.append((label, side))
            except BadInput:
                continue  # such as a delivery level above 100%
    results: dict[str, list[Result | None]] = {}
    for done, (number, result) in enumerate(base_case.solve(projects), 1):
        label, side = trials[number]
        results.setdefault(label, [None, None])[side] = result
        yield _tornado_findings(base_case, results, done, len(projects))


def _tornado_findings(base_case: BaseCase, results: dict[str, list[Result | None]], done: int, total: int) -> Findings:
    effects = {
        label: [result.plan.objective - base_case.plan.objective if result and result.plan else None for result in pair]
        for label, pair in results.items()
    }
    order = sorted(effects, key=lambda label: -max(abs(effect or 0) for effect in effects[label]))
    sides = [f"{wording.percent(_SWING)} lower", f"{wording.percent(_SWING)} higher"]
    rows: list[list[Value]] = []
    for label in order:
        cells = [
            "no plan" if result and effect is None else effect
            for result, effect in zip(results[label], effects[label], strict=True)
        ]
        rows.append([label, *cells, proof_note(base_case.result, *filter(None, results[label]))])
    shown = order[:_MOST_BARS]
    series = coloured({text: [effects[label][side] or 0.0 for label in shown] for side, text in enumerate(sides)})
    what = f"Change in {base_case.model.objective[0].lower()}{base_case.model.objective[1:]}"
    exhibits = [
        Chart("What matters most", f"{what} ({base_case.data.money_unit})", shown, series, stacked=False),
        Listing(
            "Effects", [Field("Input"), *(Field(text, Style.MONEY) for text in sides), Field("Remark")], rows
        ).without_empty_fields(),
    ]
    summary = (
        f"Each input was moved by {wording.percent(_SWING)} either way and the plan made again. "
        f"Most at stake: {wording.listed(order[:3])}."
    )
    return Findings("What matters most", summary, exhibits, done, total)  # type: ignore[arg-type]
