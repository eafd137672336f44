"""From a column's cells to values. Marks, date order and scale are decided for the column as a whole."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Any, NamedTuple, cast

from supplier_desk import wording
from supplier_desk.importing.extraction.dates import dates_of, wrongly_converted
from supplier_desk.importing.extraction.doubtful_marks import (
    example_of_mixed_grouping,
    mark_by_size,
    mark_of_round_sums,
    usual_size,
)
from supplier_desk.importing.extraction.written import SEVERAL_DISCOUNTS, Written, bare_number
from supplier_desk.importing.grid import Percent, texts_in
from supplier_desk.importing.layout import FRACTION, OFF_EACH, OFF_THE_LINE, PERCENT, Role
from supplier_desk.importing.meanings.headings import Heading
from supplier_desk.importing.meanings.vocabulary import says_no_bid
from supplier_desk.importing.recognition.cell_figures import is_number
from supplier_desk.tables.cells import FAULTS, Raw, as_text, mark_among, read_cell
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.fields import NUMERIC, Column, Kind
from supplier_desk.tables.numbers import (
    Money,
    are_plain,
    decimal_marks,
    is_ambiguous,
    marks_of_plain,
    read_number,
    split_currency,
)
from supplier_desk.tables.periods import date_orders
from supplier_desk.tables.problems import Severity

_SMALL_RATES = ("defect_rate", "defect_sd", "max_defect_rate")
_TERMS_IN_PER_CENT = ("discount", "tax_included", "duty_rate")
_HIGHEST_LIKELY_RATE = 0.3
"""Under "Defect %", 0.5 is half a per cent, as nobody buys goods of which half are faulty."""


class Evidence(NamedTuple):
    """How the rest of a sheet, or of the import, writes numbers and dates."""

    mark: str | None = None
    mark_doubt: str = ""
    """Why the mark is only likely, if it is."""
    order: str = ""
    is_unusual: bool = False
    """Whether even a decimal point is to be doubted, as one before three digits in every sum of money."""


@dataclass
class Values:
    cells: list[Raw]
    per: list[Raw] | None = None
    """The number of units that each price is for, where its cell says so."""
    units: list[str] | None = None
    """The unit that each cell is written with."""

    def fill_from(self, other: "Values") -> None:
        """Each blank cell gets the other's, with its basis and unit."""
        gaps, blanks = [cell == "" for cell in self.cells], [""] * len(self.cells)

        def filled(own: Sequence[Any] | None, theirs: Sequence[Any] | None) -> list[Any]:
            rows = zip(gaps, own or blanks, theirs or blanks, strict=True)
            return [second if is_gap else first for is_gap, first, second in rows]

        self.cells = filled(self.cells, other.cells)
        self.per = filled(self.per, other.per) if self.per or other.per else None
        self.units = filled(self.units, other.units) if self.units or other.units else None


Say = Callable[[Severity, str, Raw], None]
"""Takes a remark, and the cell that it is about."""


def marks_in(column: Column, cells: Iterable[Raw]) -> set[str]:
    texts = [text for text in texts_in(cells) if "." in text or "," in text]
    if are_plain(texts):
        return marks_of_plain(texts)
    return decimal_marks(
        text if text[-1].isdigit() and "/" not in text and " " not in text else bare_number(column, text).number
        for text in texts
        if column.unit != "days" or is_number(text)
    )


def orders_in(cells: Iterable[Raw]) -> set[str]:
    return date_orders([cell for cell in set(cells) if isinstance(cell, str)])


def is_no_bid(cell: Raw) -> bool:
    """ "####" is a number that did not fit its column, and no refusal."""
    return (
        isinstance(cell, str)
        and cell not in FAULTS
        and cell != "0"
        and says_no_bid(cell)
        and not {"#", "?"} & set(cell)
    )


def read_values(cells: list[Raw], column: Column, role: Role, heading: Heading, evidence: Evidence, say: Say) -> Values:
    kinds = set(map(type, cells))
    if bool in kinds:
        cells = [as_text(cell) if isinstance(cell, bool) else cell for cell in cells]
    if role.written_as in (OFF_EACH, OFF_THE_LINE):
        column = replace(column, kind=Kind.MONEY)
    if column.kind in NUMERIC:
        return _numbers(cells, kinds, column, role, heading, evidence, say)
    if (
        kinds == {str}
        and column.kind in (Kind.NAME, Kind.TEXT, Kind.PERIOD)
        and column.names in ("item", "supplier", "")
    ):
        return Values(cells)
    distinct = set(cells)
    read: dict[Raw, Raw]
    if column.kind is Kind.DATE:
        read = dates_of(distinct, evidence.order)
        read |= dict.fromkeys(wrongly_converted(cells, distinct, say), "")
    else:
        marks = marks_in(column, distinct) if column.kind is Kind.ANY else set()
        mark = mark_among(marks, evidence.mark)
        read = {cell: read_cell(column, float(cell) if isinstance(cell, Percent) else cell, mark) for cell in distinct}
        if column.names == "currency":
            read = {cell: _currency(as_text(value)) for cell, value in read.items()}
        elif column.kind is Kind.PERIOD and evidence.order:
            read |= dates_of({cell for cell in distinct if isinstance(cell, str) and "/" in cell}, evidence.order)
    return Values(list(map(read.__getitem__, cells)))


def _currency(text: str) -> str:
    return currency_named(text) or (text.upper() if currency_named(text.upper()) else text)


def _numbers(
    cells: list[Raw], kinds: set[type], column: Column, role: Role, heading: Heading, evidence: Evidence, say: Say
) -> Values:
    is_rate = column.kind is Kind.RATE
    scale = (
        heading.scale
        if column.kind is not Kind.COUNT and (heading.scale >= 1000 or heading.scale < 1 or column.unit == "days")
        else 1.0
    )
    if kinds == {float} and scale == 1 and not is_rate:
        return Values(cells)
    distinct = set(cells)
    marks = marks_in(column, distinct)
    mark = mark_among(marks, evidence.mark)
    if not (mark or marks) and column.kind is Kind.MONEY and (mark := mark_of_round_sums(distinct)):
        evidence = evidence._replace(mark_doubt="as money seldom has three decimals")
    if len(marks) > 1 and column.kind is Kind.MONEY and (example := example_of_mixed_grouping(distinct)):
        say(Severity.WARNING, "These prices part their thousands with points and with commas. Check them.", example)
        whole = [re.sub(r"(?<=\d)[.,](?=\d)", "", cell) if isinstance(cell, str) else cell for cell in cells]
        return _numbers(whole, kinds, column, role, heading, evidence, lambda *_: None)
    is_as_written = mark == "." and scale == 1 and not (is_rate or evidence.is_unusual)
    if kinds == {str} and is_as_written and are_plain(cast(set[str], distinct)):
        return Values([cell and float(cast(str, cell)) for cell in cells])
    usual = usual_size(distinct) if len(marks) > 1 and column.kind is Kind.MONEY else 0.0
    if usual and (example := next((c for c in cells if isinstance(c, str) and mark_by_size(c, usual)), "")):
        message = f'These prices have decimal points and decimal commas. "{example}" and its like were read by size.'
        say(Severity.WARNING, f"{message} Check them.", example)
    read: dict[Raw, Raw] = {}
    written: dict[Raw, Written] = {}
    doubtful = []
    for cell in distinct:
        value, factor = cell, scale
        if isinstance(cell, str) and cell:
            text = cell
            if not (cell[-1].isdigit() and cell.replace(".", "").isdigit()):
                own = written[cell] = bare_number(column, cell, scale)
                text, factor = own.number, 1.0 if own.is_in_days else scale
            value = read_cell(column, text, mark or mark_by_size(text, usual))
            if isinstance(value, str):
                written.pop(cell, None)  # "n/c" is no price per hundred
                value = "" if not column.required and is_no_bid(cell) else cell
            elif not marks and _is_bold_reading(amount := split_currency(text)[0], mark, evidence):
                doubtful.append((cell, read_number(amount, mark) or 0.0))
        elif not isinstance(cell, str):
            value = read_cell(column, float(cell) if isinstance(cell, Percent) else cell)
        read[cell] = times(value, factor)
    if doubtful:
        cell, number = min(doubtful, key=lambda entry: cells.index(entry[0]) if len(doubtful) < 50 else 0)
        message = f'"{cell}" was read as {wording.number(number).replace(",", "")}, {evidence.mark_doubt}. Check that.'
        say(Severity.WARNING, message, cell)
    values = _rates(cells, read, column, role, heading, say) if is_rate else list(map(read.__getitem__, cells))
    bases: dict[Raw, Raw] = {cell: own.per for cell, own in written.items() if own.per}
    units = {cell: own.unit for cell, own in written.items() if own.unit}
    return Values(
        values,
        [bases.get(cell, "") for cell in cells] if bases else None,
        [units.get(cell, "") for cell in cells] if units else None,
    )


def _is_bold_reading(text: str, mark: str | None, evidence: Evidence) -> bool:
    """Whether a mark that is only likely makes of the text anything but the number that 1.234 usually is."""
    return bool(evidence.mark_doubt) and (mark == "," or "," in text or evidence.is_unusual) and is_ambiguous(text)


def times(value: Raw, factor: float) -> Raw:
    if factor == 1 or isinstance(value, str):
        return value
    if isinstance(value, Money):
        return Money(round(value.amount * factor, 10), value.currency)
    return round(value * factor, 10)


def _rates(cells: list[Raw], read: dict[Raw, Raw], column: Column, role: Role, heading: Heading, say: Say) -> list[Raw]:
    """Fractions. A cell with a per cent sign speaks for itself; bare numbers are judged together."""
    plain = {cell for cell in cells if type(cell) is not Percent}  # a Percent equals the same bare number
    bare = {abs(value): cell for cell in plain if isinstance(value := read[cell], float) and not _is_marked(cell)}
    top = max(bare, default=0.0)
    is_percent, is_foreign = role.written_as == PERCENT, heading.rest != column.name
    if top and role.written_as not in (PERCENT, FRACTION) and heading.scale == 1:
        if role.is_complement:
            is_percent = top > 1
        elif column.name in _TERMS_IN_PER_CENT and top >= 1 and (heading.is_percent or is_foreign):
            is_percent = True
        elif heading.is_percent:
            is_percent = top >= _HIGHEST_LIKELY_RATE if column.name in _SMALL_RATES else top > 1
            if top <= 1:
                meant, other = (top / 100, top) if is_percent else (top, top / 100)
                message = (
                    f"{wording.number(top)} was read as {wording.percent(meant, 4)}, and the column likewise. "
                    f"If {wording.percent(other, 4)} is meant, write the sign in the cells, or say so when importing."
                )
                say(Severity.WARNING, message, bare[top])
        elif is_foreign and "rate" in heading.concepts and top <= 100 and median(bare) > 1:
            is_percent = True
            say(
                Severity.WARNING,
                f"{wording.number(top)} was read as {wording.number(top)}%, and the column likewise.",
                bare[top],
            )
    rates = {cell: _rate(read[cell], is_percent and not _is_marked(cell), role.is_complement) for cell in plain}
    return [_rate(read[cell], False, role.is_complement) if type(cell) is Percent else rates[cell] for cell in cells]


def _is_marked(cell: Raw) -> bool:
    """As per cent."""
    return isinstance(cell, str) and ("%" in cell or bool(SEVERAL_DISCOUNTS.fullmatch(cell)))


def _rate(value: Raw, is_percent: bool, is_complement: bool) -> Raw:
    if not isinstance(value, float) or not (is_percent or is_complement):
        return value
    fraction = value / 100 if is_percent else value
    return round(1 - fraction if is_complement else fraction, 12)
