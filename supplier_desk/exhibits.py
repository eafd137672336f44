"""Tables and charts as plain descriptions, which the window and the reports each draw in their own way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import cycle
from typing import NamedTuple

from supplier_desk import wording

DESCRIPTION = "Description"


class Style(Enum):
    TEXT = "text"
    NUMBER = "number"
    ROUGH = "a computed number, of which one decimal is enough"
    MONEY = "money"
    PRICE = "price"
    PERCENT = "percent"

    def show(self, value: str | float | None) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if self is Style.PERCENT:
            return wording.percent(value)
        if self is Style.MONEY or (self is Style.PRICE and round(value, 4) == round(value, 2)):
            return wording.money(value)
        return wording.number(value, 1 if self is Style.ROUGH and abs(value) >= 1 else 4)


class Styled(NamedTuple):
    """A number whose style differs from row to row."""

    value: float
    style: Style
    formula: str = ""
    """As in Field."""
    detail: str = ""
    """How it came about, for the window to show on request."""
    mark: str = ""
    """Signs that stand before it on a page, which the listing's note explains."""


Value = str | float | Styled | None


class Field(NamedTuple):
    label: str
    style: Style = Style.TEXT
    summed: bool = False
    formula: str = ""
    """For Excel. {Label} is a cell of the same row, {@2} of the same column, {Title:Label} a listing's column."""
    currency: str | None = None
    """None for home money, which `in_currency` fills in; '' where each row names its own."""
    group: str = ""
    """A heading over it and its neighbours, such as a bidder's name."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.currency})" if self.currency else self.label

    def styled(self, value: Value) -> tuple[str | float | None, Style]:
        return (value.value, value.style) if isinstance(value, Styled) else (value, self.style)

    def show(self, value: Value) -> str:
        plain, style = self.styled(value)
        return f"{value.mark} {style.show(plain)}" if isinstance(value, Styled) and value.mark else style.show(plain)


@dataclass(frozen=True)
class Listing:
    title: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Value]]
    note: str = ""
    footer: Sequence[Sequence[Value]] = ()
    """Rows that sum up, in place of the totals."""
    keys: int = 0
    """How many columns tell the rows apart, if more than the first and its description."""

    @property
    def key_columns(self) -> int:
        """These stay in view, and are repeated where a table is too wide for a page."""
        is_described = len(self.fields) > 2 and self.fields[1].label == DESCRIPTION
        return self.keys or (2 if is_described else 1)

    def totals(self) -> list[Value] | None:
        if not self.rows or not any(field.summed for field in self.fields):
            return None
        sums: list[Value] = [
            sum(value for row in self.rows if isinstance(value := field.styled(row[at])[0], int | float))
            if field.summed
            else None
            for at, field in enumerate(self.fields)
        ]
        return ["Total", *sums[1:]]

    def without_empty_fields(self) -> "Listing":
        kept = [at for at in range(len(self.fields)) if at == 0 or any(row[at] not in (None, "") for row in self.rows)]
        return replace(self, fields=[self.fields[at] for at in kept], rows=[[r[at] for at in kept] for r in self.rows])


class Series(NamedTuple):
    name: str
    values: Sequence[float]
    colour: str


@dataclass(frozen=True)
class Chart:
    """Bars over named categories."""

    title: str
    unit: str
    categories: Sequence[str]
    series: Sequence[Series]
    style: Style = Style.MONEY
    horizontal: bool = True
    stacked: bool = True
    colours: Sequence[str] = ()
    """A colour for each category, where a single series has no colour of its own."""
    suppliers: Sequence[str] = ()
    """The supplier whose colour each category takes, for a model, which does not know the colours."""

    @property
    def has_legend(self) -> bool:
        return any(series.colour != NEUTRAL for series in self.series)


class Curve(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float | None]
    """None leaves a gap."""
    colour: str
    dashed: bool = False


class Mark(NamedTuple):
    """A place on the horizontal axis at which something happens."""

    x: float
    text: str
    is_bad: bool = False


@dataclass(frozen=True)
class Curves:
    title: str
    x_label: str
    unit: str
    series: Sequence[Curve]
    style: Style = Style.MONEY
    x_style: Style = Style.NUMBER
    with_points: bool = True
    marks: Sequence[Mark] = ()

    @property
    def has_legend(self) -> bool:
        return len(self.series) > 1


class Figure(NamedTuple):
    label: str
    value: str
    detail: str


Graph = Chart | Curves
Exhibit = Listing | Graph

# Okabe and Ito's colours, then Paul Tol's "muted" ones: both were chosen for colour-blind readers.
# Tol's indigo is lightened, or it would vanish on a dark desktop.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#6B5BCB", "#999933",
           "#882255", "#44AA99", "#117733")  # fmt: skip
NEUTRAL = "#5B7394"
OTHERS = "#A6A6A6"
_TOPICS = ("#4477AA", "#EE6677", "#228833", "#CCBB44", "#66CCEE", "#AA3377", "#BBBBBB")  # Tol's "bright"


def in_currency(listing: Listing, home: str) -> Listing:
    """With home money named on each column that holds nothing else."""

    def is_in_home_money(at: int, field: Field) -> bool:
        styles = {field.style, *(cell.style for row in listing.rows[:50] if isinstance(cell := row[at], Styled))}
        return field.currency is None and styles <= {Style.MONEY, Style.PRICE}

    fields = [f._replace(currency=home) if is_in_home_money(at, f) else f for at, f in enumerate(listing.fields)]
    return replace(listing, fields=fields)


def item_label(item: str, descriptions: Mapping[str, str]) -> str:
    """'P-17 Hex bolt'. `descriptions` are by the item's key."""
    return f"{item} {descriptions.get(item.casefold(), '')}".strip()


def described(exhibit: Exhibit, descriptions: Mapping[str, str]) -> Exhibit:
    """With a description wherever an item's code would stand alone."""
    if isinstance(exhibit, Chart):
        return replace(exhibit, categories=[item_label(name, descriptions) for name in exhibit.categories])
    return with_descriptions(exhibit, descriptions) if isinstance(exhibit, Listing) else exhibit


def with_descriptions(listing: Listing, descriptions: Mapping[str, str]) -> Listing:
    labels = [field.label for field in listing.fields]
    if "Item" not in labels or DESCRIPTION in labels:
        return listing
    after = labels.index("Item") + 1
    texts = [descriptions.get(str(row[after - 1]).casefold()) for row in listing.rows]
    if not any(texts):
        return listing
    return replace(
        listing,
        fields=[*listing.fields[:after], Field(DESCRIPTION), *listing.fields[after:]],
        rows=[[*row[:after], text, *row[after:]] for row, text in zip(listing.rows, texts, strict=True)],
    )


def coloured(values: Mapping[str, Sequence[float]]) -> list[Series]:
    """Series for things other than suppliers, which have colours of their own."""
    return [Series(name, row, colour) for (name, row), colour in zip(values.items(), cycle(_TOPICS))]
