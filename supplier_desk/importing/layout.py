"""How a sheet is to be read. Every layout is a heading row and a role for each column.

A list has one record in a row. In a bid matrix, demand with periods across, or price breaks as columns, some roles
say whom or what their column is for, and a row holds one record for each.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.importing.meanings.headings import Heading, read_heading
from supplier_desk.tables.fields import Column, Kind
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.schema import TABLES

NOT_READ = "not read"
"""In place of a table or of a column."""
OWN = "own"
MAIN_TABLES = ("history", "offers", "demand")
"""In the order in which a sheet is tried as each."""
DELETED, LINE_TOTAL, LINE_NUMBER, SECTION, STATUS, TAX_RATE = (
    "deleted", "line total", "line number", "section", "line status", "tax rate",
)  # fmt: skip
LIST_PRICE, SPARE_PRICE, SURCHARGE, VERDICT = "list price", "spare price", "surcharge", "verdict"
FURTHER_QUANTITY, CANCELLED_QUANTITY, COUNTER_ENTRY, ENTRY_KIND, REVISION = (
    "further quantity", "cancelled quantity", "counter entry", "kind of entry", "revision",
)  # fmt: skip
WORKING_COLUMNS = {
    DELETED: Column(DELETED, "Deletion mark", Kind.FLAG, "Any mark means that the line was deleted."),
    LINE_TOTAL: Column(LINE_TOTAL, "Line total", Kind.MONEY, "It checks the price, and stands in for a blank one."),
    LINE_NUMBER: Column(LINE_NUMBER, "Line number", Kind.ANY, "It tells apart lines with the same code."),
    SECTION: Column(SECTION, "Section", Kind.ANY, "The schedule, lot or alternate."),
    STATUS: Column(STATUS, "Status", Kind.ANY, "A cancelled, expired or draft line is skipped."),
    TAX_RATE: Column(TAX_RATE, "Tax rate", Kind.ANY, "It comes off prices that are said to include tax."),
    LIST_PRICE: Column(LIST_PRICE, "List price", Kind.MONEY, "The bidders' percentages come off it."),
    SPARE_PRICE: Column(SPARE_PRICE, "Earlier price", Kind.MONEY, "It holds where the price is blank."),
    SURCHARGE: Column(SURCHARGE, "Surcharge", Kind.MONEY, "It comes on top of the price."),
    VERDICT: Column(VERDICT, "Acceptable", Kind.ANY, "No leaves the line out of the plan."),
    FURTHER_QUANTITY: Column(FURTHER_QUANTITY, "Further quantity", Kind.NUMBER, "It is added to the quantity."),
    CANCELLED_QUANTITY: Column(CANCELLED_QUANTITY, "Cancelled quantity", Kind.NUMBER, "It comes off the quantity."),
    COUNTER_ENTRY: Column(COUNTER_ENTRY, "Refund", Kind.MONEY, "It comes off the spend."),
    ENTRY_KIND: Column(ENTRY_KIND, "Kind of entry", Kind.ANY, "Payments and sales are skipped, and credits come off."),
    REVISION: Column(REVISION, "Revision", Kind.ANY, "Only the latest of an order line counts."),
}
"""They steer the reading, and no table has them. In a list they are kept as the user's own."""
PERCENT, FRACTION, OFF_EACH, OFF_THE_LINE = "percent", "fraction", "off each", "off the line"
PER_UNIT, PER_PACK, FOR_THE_LINE = "per unit", "per pack", "for the line"
FACTOR = "factor"
"""For a surcharge that the price is multiplied by, or a further quantity that the need is."""
OFF_THE_LIST = "off the list"
"""For a bidder's column that has percentages in place of prices."""
UP_TO = "up to"
"""For a column of price steps that gives the end of each."""
BINDING = "binding"
"""For a column of currencies that overrules the one in the prices' heading."""
PAYMENTS = "payments"
"""For a ledger whose counter entries settle the bills, and so do not come off the spend."""
APPROVAL = "approval"
"""For a status of order lines under which a rejected one was never ordered."""
HOME_MONEY = "home"
_OF_THE_ITEM = ("items.description", "items.category", "items.unit", "items.current_price", "items.estimated_price",
                "items.current_supplier", "items.initial_stock")  # fmt: skip
ORDER_TERMS = ("suppliers.order_cost", "suppliers.free_freight_from", "suppliers.min_order_value")
SIDE_COLUMNS = {
    "offers": ("demand.quantity", *_OF_THE_ITEM, "items.max_defect_rate", "items.max_late_rate", "items.max_lead_time",
               "suppliers.name", *ORDER_TERMS),
    "demand": _OF_THE_ITEM,
    "history": ("items.description", "items.category", "items.unit", "suppliers.name"),
}  # fmt: skip
"""What a sheet can hold of other tables."""
_WORKING = {
    "offers": (DELETED, LINE_TOTAL, LINE_NUMBER, SECTION, STATUS, TAX_RATE, LIST_PRICE, SPARE_PRICE, SURCHARGE, VERDICT,
               FURTHER_QUANTITY),
    "demand": (DELETED, LINE_NUMBER, SECTION, STATUS, VERDICT, FURTHER_QUANTITY),
    "history": (DELETED, STATUS, CANCELLED_QUANTITY, COUNTER_ENTRY, ENTRY_KIND, REVISION),
    "suppliers": (VERDICT,),
}  # fmt: skip


class Group(NamedTuple):
    """Whom and what a column is for."""

    supplier: str = ""
    period: str = ""
    from_quantity: float | None = None
    repeat: int | None = None
    item: str = ""

    def covers(self, other: "Group") -> bool:
        """A supplier's lead time goes with each of its price breaks."""
        return all(own in ("", None) or own == theirs for own, theirs in zip(self, other, strict=True))


class Role(NamedTuple):
    column: str
    """A column of the sheet's table, "table.column" for another's, a working column, OWN or NOT_READ."""
    supplier: str = ""
    period: str = ""
    from_quantity: float | None = None
    repeat: int | None = None
    """The 2 of "Supplier 2" and "Price 2", which belong together."""
    is_complement: bool = False
    """An on-time rate is the complement of a late rate."""
    written_as: str = ""
    """What a rate's or a price's figures are, where the heading leaves that open."""
    item: str = ""

    @property
    def is_read(self) -> bool:
        return self.column != NOT_READ

    @property
    def group(self) -> Group:
        return Group(self.supplier, self.period, self.from_quantity, self.repeat, self.item)


IGNORED = Role(NOT_READ)
WHOLE_ROW = Group()


@dataclass(frozen=True)
class Correction:
    """What the user has said about a sheet. All that is left blank is guessed."""

    table: str = ""
    heading_row: int | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)
    supplier: str = ""
    decimal_mark: str = ""
    date_order: str = ""
    rows: Mapping[int, bool] = field(default_factory=dict)
    """Rows to read, or to skip, whatever they look like."""
    currency: str = ""
    """Of prices that name none: a code, or HOME_MONEY."""


class Answer(NamedTuple):
    label: str
    roles: Mapping[int, Role]
    table: str = ""
    supplier: str = ""
    currency: str = ""

    def applied_to(self, correction: Correction, table: str) -> Correction:
        """`table` is what the sheet is read as now. It is pinned, as a role means nothing in another."""
        if self.currency:
            return replace(correction, currency=self.currency)
        kept = correction.roles if self.table in ("", table) else {}
        supplier = self.supplier or correction.supplier
        return replace(correction, table=self.table or table, roles={**kept, **self.roles}, supplier=supplier)


class Question(NamedTuple):
    """Two or three readings that the file leaves open, and that would change the award."""

    text: str
    position: int
    answers: tuple[Answer, ...]
    """The first is the reading that holds until the user answers."""

    @property
    def message(self) -> str:
        taken, *others = (f'"{answer.label}"' for answer in self.answers)
        return f"{self.text} It was read as {taken}, and not as {wording.listed(others, last='or')}."

    def is_answered(self, correction: Correction) -> bool:
        positions = {position for answer in self.answers for position in answer.roles}
        return not positions.isdisjoint(correction.roles) if positions else bool(correction.table)


@dataclass(frozen=True)
class Layout:
    table: str
    heading_row: int = 0
    headings: tuple[str, ...] = ()
    """With what stands above them, where that belongs to them."""
    roles: tuple[Role, ...] = ()
    supplier: str = ""
    """Whose quote the sheet is, if no column says."""
    is_supplier_guessed: bool = False
    """Whether only the name of the sheet or file speaks for that."""
    is_standard: bool = False
    """Named for its table and headed with our own names, so that there is no guess to tell of."""
    is_our_table: bool = False
    """Standard, and under the table's own name. Any further column is then the user's, and bears on nothing."""
    is_by_figures: bool = False
    """Whether its headings did not serve, so that it is only a guess."""
    doubts: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()

    def positions(self, *columns: str) -> list[int]:
        return [position for name in columns for position, role in enumerate(self.roles) if role.column == name]

    def product_positions(self) -> tuple[int, int, int] | None:
        """Of the quantity, the price and the line total, if there is just one of each."""
        counts, prices, totals = (self.positions(name) for name in ("demand.quantity", "price", LINE_TOTAL))
        return (counts[0], prices[0], totals[0]) if len(counts) == len(prices) == len(totals) == 1 else None

    def beside(self, position: int, *columns: str) -> int | None:
        """The column of this kind that goes with another: its bidder's own, or else the row's."""
        group = self.roles[position].group
        fitting = [at for at in self.positions(*columns) if self.roles[at].group.covers(group)]
        return min(fitting, key=lambda at: self.roles[at].group == WHOLE_ROW, default=None)

    def unread_beside(self, price: int) -> list[int]:
        """The columns without a role that may bear on a price: its bidder's, or else the row's."""
        name, unread = self.roles[price].supplier, sorted(self.positions(OWN, NOT_READ))
        return [at for at in unread if not name or self.headings[at].startswith((f"{name}: ", f"{name} ("))]

    def heading(self, position: int) -> Heading:
        """A name is left out, as Cent & Sons do not quote in cents."""
        role = self.roles[position]
        name = role.supplier or role.item
        return read_heading(
            self.headings[position].replace(name, "", 1).strip(" :") if name else self.headings[position]
        )

    def heading_under(self, bidder: str, position: int) -> str:
        """ "Duty" for "Acme: Duty", whether the column has a role or not."""
        return self.headings[position].removeprefix(bidder).strip(" :")

    def with_roles(self, roles: Mapping[int, Role]) -> "Layout":
        return replace(self, roles=tuple(roles.get(at, role) for at, role in enumerate(self.roles)))

    def asking(self, text: str, position: int, *answers: Answer) -> "Layout":
        """Read as the first answer says, with the question open."""
        return replace(
            self.with_roles(answers[0].roles), questions=(*self.questions, Question(text, position, answers))
        )

    def doubting(self, *doubts: Problem) -> "Layout":
        return replace(self, doubts=(*self.doubts, *doubts))

    @property
    def known(self) -> set[str]:
        return {role.column for role in self.roles} - {OWN, NOT_READ, *WORKING_COLUMNS}

    @property
    def bidders(self) -> list[str]:
        return list(dict.fromkeys(role.supplier for role in self.roles if role.supplier and role.column == "price"))

    @property
    def items_across(self) -> list[str]:
        return list(dict.fromkeys(role.item for role in self.roles if role.item))

    @property
    def is_one_quote(self) -> bool:
        return self.table == "offers" and not self.bidders and not self.positions("supplier")

    @property
    def mapping(self) -> str:
        read = [
            (text, role)
            for text, role in zip(self.headings, self.roles, strict=True)
            if role.column not in (OWN, NOT_READ)
        ]
        parts = [
            f'"{text}" as {role_label(self.table, role)}'
            for text, role in read
            if role.group._replace(repeat=None) == WHOLE_ROW
        ]
        across = {
            "bids of": self.bidders,
            "prices for": self.items_across,
            "periods": [role.period for _, role in read if role.period],
            "prices from": [wording.number(role.from_quantity) for _, role in read if role.from_quantity is not None],
        }
        parts += [f"{what} {wording.listed(dict.fromkeys(names), 15)}" for what, names in across.items() if names]
        return "; ".join(parts)

    @property
    def description(self) -> str:
        if self.table == NOT_READ:
            return "Not read"
        name = TABLES[self.table].label
        if self.bidders:
            return f"{name} of {wording.counted(len(self.bidders), 'supplier')} across"
        if items := self.items_across:
            return f"{name} for {items[0]}" if len(items) == 1 else f"{name}, with {len(items):,} items across"
        if any(role.period for role in self.roles):
            return f"{name}, with periods across"
        return f"{name} of {self.supplier}" if self.supplier else name


def schema_column(table: str, column: str) -> Column:
    other, _, name = column.rpartition(".")
    if column == "from_quantity":
        return TABLES["price_breaks"].column(column)
    return WORKING_COLUMNS.get(column) or TABLES[other or table].column(name)


def role_label(table: str, role: Role) -> str:
    if role.column in (NOT_READ, OWN):
        return "A column of your own" if role.column == OWN else "Not read"
    other, label = role.column.rpartition(".")[0], schema_column(table, role.column).label
    if other:
        return f"{TABLES[other].label}: {label}"
    return f"100% less {label.lower()}" if role.is_complement else label


def possible_roles(table: str) -> list[Role]:
    names = TABLES[table].by_name
    extra = ["from_quantity"] if table == "offers" else []
    return [
        *map(Role, (NOT_READ, OWN, *names, *extra, *_WORKING.get(table, ()))),
        *(Role(rate, is_complement=True) for rate in ("late_rate", "defect_rate", "shortfall_rate") if rate in names),
        *map(Role, SIDE_COLUMNS.get(table, ())),
    ]
