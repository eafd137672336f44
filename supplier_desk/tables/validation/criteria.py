"""Criteria that name nothing, and suppliers that lack their figures."""

from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.criteria import Criterion, column_for, criteria_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, error, warning
from supplier_desk.tables.project import Place


def criteria_problems(data: Dataset) -> Iterator[Problem]:
    named = set()
    for record in data.records("criteria"):
        if "criterion" not in record.cells:
            continue
        name = record.text("criterion")
        column = column_for(data, name)
        if not column:
            hint = wording.suggestion(name, ["price", *data.project.columns("suppliers")])
            message = f'"{name}" is neither price nor a column of numbers in Suppliers.{hint}'
            # A workbook may describe its criteria in a sheet of that name, which must not keep it from being solved.
            report = error if "must_reach" in record.cells or data.flag("award_by_score") else warning
            yield report(f"{message} It cannot count: correct it, or add that column.", record.place("criterion"))
        elif column in named:
            yield error(f'"{name}" is a criterion twice. Delete one of the rows.', record.place("criterion"))
        named.add(column)
    criteria = criteria_of(data)
    if criteria and not any(criterion.weight for criterion in criteria):
        yield warning("All weights are 0, so the bidders are ranked by cost. Give a weight.", Place("criteria"))
    for criterion in criteria:
        if not criterion.is_price:
            yield from _figures(data, criterion)


def _figures(data: Dataset, criterion: Criterion) -> Iterator[Problem]:
    label, show, lacking = criterion.label.lower(), criterion.style.show, []
    out_of = None if criterion.lower_is_better else criterion.record.get("out_of")
    for supplier in filter(None, dict.fromkeys(data.keys("offers", "supplier"))):
        record, figure = data.suppliers[supplier], criterion.figure(data, supplier, 0.0)
        whose, place = f"{record.text('supplier')}'s {label}", record.place(criterion.column)
        if figure is None and criterion.column in record.cells:
            written = as_text(record.cells[criterion.column])
            yield error(f'{whose} is "{written}". A criterion needs a number.', place)
        elif figure is None:
            lacking.append(record)
        elif figure < 0:
            yield error(f"{whose} is {show(figure)}. A criterion needs 0 or more.", place)
        elif out_of and figure > out_of:
            yield error(f"{whose} is {show(figure)} out of {show(out_of)}. Correct one of the two.", place)
    if lacking:
        names = wording.listed(record.text("supplier") for record in lacking)
        unchecked = (
            ", and is not held to the figure that it must reach" if "must_reach" in criterion.record.cells else ""
        )
        message = f"There is no {label} for {names}. A blank earns no points{unchecked}. Fill it in under Suppliers."
        yield warning(message, lacking[0].place(criterion.column))
