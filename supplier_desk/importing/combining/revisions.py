"""A second quote from a supplier: what it changes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import quoted_price
from supplier_desk.tables.fields import Cell, Kind
from supplier_desk.tables.project import Project, Row, Table
from supplier_desk.tables.records import Record, offer_key
from supplier_desk.tables.rounds import SUPPLIER_TERMS
from supplier_desk.tables.schema import TABLES
from supplier_desk.tolerances import ROUNDING

OfferId = tuple[str, ...]
PRICE_TERMS = ("price_per", "unit", "unit_size", "discount", "tax_included", "valid_until")
"""They go with a price. Where a new price comes without them, the old ones no longer hold."""
_TERMS = (
    "currency",
    "valid_until",
    "payment_days",
    "lead_time",
    "duty_rate",
    "min_order",
    "pack_size",
    "capacity",
    "freight",
)


class PriceChange(NamedTuple):
    line: str
    before: str
    after: str
    change: float | None
    """Of the price like for like, as a share of the old one. None for a line that was added or dropped."""


class TypedCell(NamedTuple):
    table: str
    row: int
    column: str
    label: str
    typed: str
    new: str


@dataclass
class Revision:
    supplier: str
    prices: list[PriceChange] = field(default_factory=list)
    added: list[PriceChange] = field(default_factory=list)
    dropped: dict[int, PriceChange] = field(default_factory=dict)
    """By their rows in the present Offers."""
    terms: list[tuple[str, str, str]] = field(default_factory=list)
    """Each with what it was and what it is."""
    typed: list[TypedCell] = field(default_factory=list)
    """The user's own entries that the quote would replace."""
    lines: int = 0
    """How many the earlier quote has."""

    @property
    def is_whole(self) -> bool:
        """Whether it takes the place of the earlier quote. A few lines quoted again leave the others standing."""
        return 2 * len(self.dropped) < self.lines

    @property
    def summary(self) -> str:
        changes = [price.change or 0 for price in self.prices]
        parts = {
            ("price", "down"): sum(change < 0 for change in changes),
            ("price", "up"): sum(change > 0 for change in changes),
            ("price", "written otherwise"): sum(change == 0 for change in changes),
            ("line", "added"): len(self.added),
            ("line", "dropped" if self.is_whole else "not quoted again"): len(self.dropped),
            ("term", "changed"): len(self.terms),
        }
        return wording.listed(f"{wording.counted(count, noun)} {how}" for (noun, how), count in parts.items() if count)


def offer_id(cells: Mapping[str, Cell]) -> OfferId:
    return tuple(map(Record("", None, cells).key, TABLES["offers"].key))


def find_revisions(present: Project, new: Project) -> list[Revision]:
    """One for each supplier who quotes some of its lines again, and not all as they were."""
    if not present["offers"].rows:
        return []
    # Without a demand no line is matched, so that each is compared as the supplier wrote it.
    old_data = Dataset(present.with_table("demand", Table()))
    new_data = Dataset(
        Project(
            {
                **new.tables,
                "demand": Table(),
                "items": present["items"],
                "currencies": present["currencies"].joined(new["currencies"]),
            }
        )
    )
    before, after = _by_supplier(old_data), _by_supplier(new_data)
    found = (
        _revision(old_data, new_data, before[supplier], after[supplier])
        for supplier in after
        if before.get(supplier, {}).keys() & after[supplier].keys()
    )
    return [
        revision
        for revision in found
        if revision.prices or revision.added or revision.terms or (revision.dropped and revision.is_whole)
    ]


def _by_supplier(data: Dataset) -> dict[str, dict[OfferId, Record]]:
    found: dict[str, dict[OfferId, Record]] = defaultdict(dict)
    for record in data.as_written("offers"):
        found[record.key("supplier")][offer_id(record.cells)] = record
    return found


def _name(offer: Record) -> str:
    return " ".join(
        dict.fromkeys(filter(None, map(offer.text, ("item", "supplier_description", "material", "period"))))
    )


def _price(data: Dataset, offer: Record) -> str:
    steps = data.breaks.get(offer_key(offer), ())
    parts = [
        quoted_price(data, offer),
        *(f"{wording.number(price)} from {wording.number(start)}" for start, price in steps),
    ]
    discount = data.offer_figure(offer, "discount")
    return ", ".join(parts + ([f"less {wording.percent(discount)}"] if discount else []))


def _revision(
    old: Dataset, new: Dataset, before: Mapping[OfferId, Record], after: Mapping[OfferId, Record]
) -> Revision:
    revision = Revision(next(iter(before.values())).text("supplier"), lines=len(before))
    terms: dict[tuple[str, str, str], None] = {}
    for key, offer in after.items():
        if not (earlier := before.get(key)):
            revision.added.append(PriceChange(_name(offer), "", _price(new, offer), None))
            continue
        if offer.cells != earlier.cells or new.breaks or old.breaks:
            if (was := _price(old, earlier)) != (now := _price(new, offer)):
                revision.prices.append(PriceChange(_name(offer), was, now, _change(old, new, earlier, offer)))
            terms |= dict.fromkeys(_changed("offers", earlier.cells, offer.cells, _TERMS))
            revision.typed += _typed(old.project, earlier, offer.cells, _name(offer))
    for key, offer in before.items():
        if key not in after and offer.row is not None:
            revision.dropped[offer.row] = PriceChange(_name(offer), _price(old, offer), "", None)
    supplier = revision.supplier.casefold()
    terms |= dict.fromkeys(
        _changed(
            "suppliers",
            old.suppliers[supplier].cells,
            new.suppliers[supplier].cells,
            sorted(SUPPLIER_TERMS - {"currency"}),
        )
    )
    revision.typed += _typed(old.project, old.suppliers[supplier], new.suppliers[supplier].cells, revision.supplier)
    was, now = (_discounts(data, supplier) for data in (old, new))
    revision.terms = [*terms, *([("Discounts", was or "none", now)] if now and now != was else [])]
    return revision


def _change(old: Dataset, new: Dataset, earlier: Record, offer: Record) -> float:
    """By the first step whose price has moved."""
    was, now = ([own.price, *(price for _, price in own.breaks)] for own in (old.pricing(earlier), new.pricing(offer)))
    return next(
        (
            second / first - 1
            for first, second in zip(was, now, strict=False)
            if first and abs(second / first - 1) > ROUNDING
        ),
        0.0,
    )


def _discounts(data: Dataset, supplier: str) -> str:
    rows = (row for row in data.records("discounts") if row.key("supplier") == supplier)
    return ", ".join(
        f"{wording.percent(row.number('discount'))} from {wording.number(row.number('from_spend'))}" for row in rows
    )


def _shown(table: str, column: str, cell: Cell | None) -> str:
    if not isinstance(cell, float):
        return "none" if cell is None else str(cell)
    return wording.percent(cell) if TABLES[table].column(column).kind is Kind.RATE else wording.number(cell)


def _changed(
    table: str, before: Mapping[str, Cell], after: Mapping[str, Cell], columns: Iterable[str]
) -> list[tuple[str, str, str]]:
    return [
        (TABLES[table].column(name).heading, _shown(table, name, before.get(name)), _shown(table, name, after[name]))
        for name in columns
        if name in after and after[name] != before.get(name)
    ]


def replaced_columns(table: str, old: Row, new: Mapping[str, Cell]) -> list[str]:
    """The filled cells of a row that an update changes or clears."""
    is_repriced = table == "offers" and "price" in new
    gone = [name for name in PRICE_TERMS if is_repriced and (name == "price_per" or not old.is_typed(name))]
    changed = (name for name, cell in old.cells.items() if new.get(name, None if name in gone else cell) != cell)
    return [name for name in changed if name not in TABLES[table].key]


def _typed(project: Project, record: Record, new: Mapping[str, Cell], line: str) -> list[TypedCell]:
    if record.row is None:
        return []
    table, row = record.table, project[record.table].rows[record.row]
    return [
        TypedCell(
            table,
            record.row,
            name,
            f"{line}: {TABLES[table].column(name).label}",
            _shown(table, name, row.cells[name]),
            _shown(table, name, new.get(name)),
        )
        for name in replaced_columns(table, row, new)
        if row.is_typed(name)
    ]
