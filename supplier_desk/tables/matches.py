"""Tying a supplier's own lines to the buyer's items: by the buyer's codes, by the Matches table, or by proposals."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum
from typing import Any, NamedTuple

from supplier_desk.matching.proposals import MOST_CANDIDATES, Proposal, propose
from supplier_desk.matching.texts import is_code, squash, tokens
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Project, Row
from supplier_desk.tables.records import Record

Tables = Callable[[str], Sequence[Record]]
LineKey = tuple[str, str]
"""The supplier, and what its row has in `item`."""


class Certainty(Enum):
    CONFIRMED = "confirmed"
    BY_CODE = "bears your code"
    SURE = "sure"
    LIKELY = "likely"
    OPEN = "open"


_COUNTING = {
    "sure": (Certainty.BY_CODE, Certainty.SURE),
    "best": (Certainty.BY_CODE, Certainty.SURE, Certainty.LIKELY),
}
"""Which proposals count under each choice of `accept_matches`."""


class Match(NamedTuple):
    offer: Record
    """The line's first row, as written."""
    candidates: tuple[str, ...]
    certainty: Certainty
    item: str | None
    """The one that counts."""

    @property
    def is_open(self) -> bool:
        """Whether a person has yet to say what it is."""
        return self.item is None and self.certainty is not Certainty.CONFIRMED

    def to_json(self) -> dict[str, Any]:
        names = line_names(self.offer)
        return {
            "supplier": self.offer.text("supplier"),
            "supplier_item": names.get("supplier_item"),
            "description": names.get("supplier_description"),
            "item": self.item,
            "candidates": list(self.candidates),
            "confirmed": self.certainty is Certainty.CONFIRMED,
        }


def line_key(record: Record) -> LineKey:
    return record.key("supplier"), record.key("item")


def line_names(offer: Record) -> dict[str, str]:
    """The supplier's number and wording for a line. Its `item` is one of the two, unless both stand beside it."""
    number, wording, item = (offer.text(name) for name in ("supplier_item", "supplier_description", "item"))
    if item not in (number, wording):
        is_number = bool(wording) or (" " not in item and any(map(str.isdigit, item)))
        number, wording = (number or item, wording) if is_number and not number else (number, wording or item)
    return {name: text for name, text in (("supplier_item", number), ("supplier_description", wording)) if text}


def match_identity(supplier: str, names: Mapping[str, Cell]) -> tuple[str, str]:
    """A supplier's number outlasts its wording."""
    return supplier.casefold(), " ".join(
        str(names.get("supplier_item") or names.get("supplier_description")).casefold().split()
    )


def find_matches(tables: Tables, accepted: str) -> list[Match]:
    if not tables("demand"):
        return []
    items = {record.key("item"): record for table in ("demand", "items") for record in tables(table)}
    items.pop("", None)
    if items.keys() >= {str(name).casefold() for name in {cells.get("item", "") for _, _, cells in tables("offers")}}:
        return []
    strangers = [offer for offer in tables("offers") if offer.key("item") not in items and all(line_key(offer))]
    if not strangers:
        return []
    quoted = {line_key(offer) for offer in tables("offers") if offer.key("item") in items}
    codes = _OwnCodes(items, quoted)
    firsts = {line_key(offer): offer for offer in reversed(strangers)}
    lines = [offer for _, offer in sorted(firsts.items()) if not codes.is_one_of_them(offer)]
    rows = _Rows(tables("matches"))
    known: dict[int, Match] = {}
    for at, offer in enumerate(lines):
        row = rows.about(offer)
        if row and row.cells.get("confirmed") is not False and row.key("item") in (*items, ""):
            name = items[row.key("item")].text("item") if "item" in row.cells else None
            known[at] = Match(offer, (name,) if name else (), Certainty.CONFIRMED, name)
        elif item := codes.borne_by(offer):
            name = items[item].text("item")
            certainty = Certainty.OPEN if (offer.key("supplier"), item) in quoted else Certainty.BY_CODE
            known[at] = Match(offer, (name,), certainty, name if certainty in _COUNTING.get(accepted, ()) else None)
        if at in known and (counting := known[at].item):
            quoted.add((offer.key("supplier"), counting.casefold()))
    proposals = _proposals(lines, items, quoted, known.keys())
    names = [items[key].text("item") for key in sorted(items)]
    matches = []
    for at, (offer, proposal) in enumerate(zip(lines, proposals, strict=True)):
        candidates = tuple(names[number] for number in proposal.candidates)
        if at not in known:
            row = rows.about(offer)
            written = items[row.key("item")].text("item") if row and row.key("item") in items else ""
            matches.append(_proposed(offer, candidates, proposal, written, accepted))
        elif known[at].certainty is Certainty.CONFIRMED:
            matches.append(known[at]._replace(candidates=_first_few([*known[at].candidates, *candidates])))
        else:
            matches.append(known[at])
    return sorted(matches, key=lambda match: match.offer.row or 0)


def _proposals(
    lines: Sequence[Record], items: Mapping[str, Record], quoted: Iterable[LineKey], settled: Iterable[int]
) -> list[Proposal]:
    numbers = {key: at for at, key in enumerate(sorted(items))}
    return propose(
        [(offer.key("supplier"), _wording(*line_names(offer).values())) for offer in lines],
        [_wording(items[key].text("item"), items[key].text("description")) for key in numbers],
        {(supplier, numbers[item]) for supplier, item in quoted},
        set(settled),
    )


def _wording(name: str, description: str = "") -> str:
    """Beside a description, a number from the writer's own list would only be noise."""
    return f"{name} {description}".strip() if " " in name or not description else description


def _proposed(offer: Record, candidates: tuple[str, ...], proposal: Proposal, written: str, accepted: str) -> Match:
    """`written` is the item in a row of Matches that is not confirmed."""
    if proposal.is_sure:
        certainty = Certainty.SURE
    elif proposal.is_likely:
        certainty = Certainty.LIKELY
    else:
        certainty = Certainty.OPEN
    if written and (candidates[:1], certainty) != ((written,), Certainty.SURE):
        candidates, certainty = _first_few([written, *candidates]), Certainty.LIKELY
    return Match(offer, candidates, certainty, candidates[0] if certainty in _COUNTING.get(accepted, ()) else None)


def _first_few(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))[:MOST_CANDIDATES]


class _Rows:
    """The Matches table. A row may know its line by the number or by the wording alone."""

    def __init__(self, records: Iterable[Record]) -> None:
        self._rows = {match_identity(record.text("supplier"), record.cells): record for record in records}

    def about(self, offer: Record) -> Record | None:
        names = line_names(offer).items() if self._rows else ()
        found = (self._rows.get(match_identity(offer.text("supplier"), {name: text})) for name, text in names)
        return next(filter(None, found), None)


class _OwnCodes:
    def __init__(self, items: Mapping[str, Record], quoted: Iterable[LineKey]) -> None:
        spelt = defaultdict(list)
        for key in items:
            if is_code(squashed := squash(key)):
                spelt[squashed].append(key)
        self._items = {squashed: keys[0] for squashed, keys in spelt.items() if len(keys) == 1}
        self._described = {key for key, record in items.items() if "description" in record.cells}
        self._shapes = {(supplier, _shape(item)) for supplier, item in quoted}

    def is_one_of_them(self, offer: Record) -> bool:
        """P-1099 among a supplier's P-1001 and P-1002 is the buyer's code too, for an item that is not needed."""
        item = offer.key("item")
        is_suppliers = item in (offer.key("supplier_item"), offer.key("supplier_description"))
        is_numbered = " " not in item and any(map(str.isdigit, item))
        return is_numbered and not is_suppliers and (offer.key("supplier"), _shape(item)) in self._shapes

    def borne_by(self, offer: Record) -> str:
        """The item whose code the line has as its number, however it is punctuated, or names in its wording."""
        for column in ("item", "supplier_item"):
            if item := self._items.get(squash(offer.text(column))):
                return item
        said = tokens(line_names(offer).get("supplier_description", ""))
        named = {self._items[token] for token in said if token in self._items} & self._described
        return named.pop() if len(named) == 1 else ""


def _shape(code: str) -> str:
    return re.sub(r"\d+", "0", code)


def under_buyers_items(tables: Tables, matches: Iterable[Match]) -> dict[str, list[Record]]:
    """Offers and price breaks with the matches that count applied. A second line for an item is a material of it."""
    changes: dict[LineKey, dict[str, Cell]] = {}
    counting = [match for match in matches if match.item]
    taken = {line_key(offer) for offer in tables("offers")} if counting else set()
    for match in counting:
        place = match.offer.key("supplier"), (match.item or "").casefold()
        material = {"material": match.offer.text("item")} if place in taken else {}
        changes[line_key(match.offer)] = {"item": match.item or "", **material}
        taken.add(place)

    def matched(record: Record) -> Record:
        if not (change := changes.get(line_key(record))):
            return record
        names = line_names(record) if record.table == "offers" else {}
        return record._replace(cells={**names, **change, **record.cells, "item": change["item"]})

    return {name: list(map(matched, tables(name)) if changes else tables(name)) for name in ("offers", "price_breaks")}


def with_confirmed(project: Project, answers: Iterable[tuple[Record, str | None]]) -> Project:
    """The project with these lines confirmed as these items. None says that no item fits."""
    new = {}
    for offer, item in answers:
        cells: dict[str, Cell] = {"supplier": offer.text("supplier"), **line_names(offer), "confirmed": True}
        new[match_identity(offer.text("supplier"), cells)] = Row(cells | ({"item": item} if item else {}))
    table = project["matches"]
    rows = [new.pop(match_identity(str(row.cells.get("supplier")), row.cells), row) for row in table.rows]
    return project.with_table("matches", replace(table, rows=(*rows, *new.values())))
