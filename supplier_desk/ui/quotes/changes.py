"""What a revised quote changes, shown before it is taken."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from supplier_desk import wording
from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.importing.combining.merging import Keeping
from supplier_desk.importing.combining.revisions import Revision, TypedCell
from supplier_desk.ui.parts.widgets import Swap, column, holder, label, literal
from supplier_desk.ui.plan.listing_view import ListingView

_MOST_BOXES = 8


class Changes(Swap):
    kept = Signal(object)
    """With the new Keeping."""

    def show_revisions(self, revisions: Sequence[Revision], keeping: Keeping) -> None:
        parts: list[QWidget] = [
            label(f"{revision.supplier}: {revision.summary}.", bold=True) for revision in revisions[:5]
        ]
        parts += [self._dropped_box(revision, keeping) for revision in revisions if revision.dropped][:_MOST_BOXES]
        typed = [cell for revision in revisions for cell in revision.typed]
        if len(typed) <= _MOST_BOXES:
            parts += [self._typed_box(cell, keeping) for cell in typed]
        self.listing = ListingView(_listing(revisions, keeping))
        self.listing.box.setContentsMargins(0, 0, 0, 0)
        layout = column(*parts, self.listing, margin=8, spacing=4)
        layout.setStretchFactor(self.listing, 1)
        self.put(holder(layout))

    def _dropped_box(self, revision: Revision, keeping: Keeping) -> QCheckBox:
        lines = wording.counted(len(revision.dropped), "line")
        box = QCheckBox(literal(f"Keep the {lines} that {revision.supplier} has not quoted again"))
        box.setChecked(keeping.keeps_lines_of(revision))
        others = [entry for entry in keeping.dropped_lines if entry[0] != revision.supplier]
        box.clicked.connect(
            lambda is_on: self.kept.emit(keeping._replace(dropped_lines=[*others, (revision.supplier, is_on)]))
        )
        return box

    def _typed_box(self, cell: TypedCell, keeping: Keeping) -> QCheckBox:
        box = QCheckBox(literal(f"Keep what you typed for {cell.label}, {cell.typed}, and not {cell.new}"))
        box.setChecked(cell[:3] in keeping.cells)
        box.clicked.connect(lambda: self.kept.emit(keeping._replace(cells={*keeping.cells} ^ {cell[:3]})))
        return box


def _listing(revisions: Sequence[Revision], keeping: Keeping) -> Listing:
    rows: list[list[Value]] = []
    for revision in revisions:
        name, gone = revision.supplier, "Kept" if keeping.keeps_lines_of(revision) else "Dropped"
        for price in sorted(revision.prices, key=lambda price: -abs(price.change or 0)):
            if (price.change or 0) < 0:
                way = "Price down"
            elif price.change:
                way = "Price up"
            else:
                way = "Same price"
            rows.append([way, price.line, price.before, price.after, price.change, name])
        rows += [["Added", price.line, None, price.after, None, name] for price in revision.added]
        rows += [[gone, price.line, price.before, None, None, name] for price in revision.dropped.values()]
        rows += [["Term", term, before, after, None, name] for term, before, after in revision.terms]
    fields = [*map(Field, ("Change", "Of", "Before", "Now")), Field("Like for like", Style.PERCENT), Field("Supplier")]
    return Listing("What changed", fields, rows).without_empty_fields()
