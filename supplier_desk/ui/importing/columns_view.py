"""What each of a sheet's columns is read as."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from supplier_desk.importing.layout import (
    FACTOR,
    FOR_THE_LINE,
    FRACTION,
    NOT_READ,
    OFF_EACH,
    OFF_THE_LINE,
    OFF_THE_LIST,
    OWN,
    PER_PACK,
    PER_UNIT,
    PERCENT,
    SURCHARGE,
    Role,
    possible_roles,
    role_label,
)
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.likely_roles import likely_roles
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import as_text, tidy
from supplier_desk.tables.fields import Kind
from supplier_desk.tables.numbers import plain, read_number
from supplier_desk.tables.problems import column_letters
from supplier_desk.ui.parts.widgets import SearchBox, tooltip
from supplier_desk.wording import decimal_mark

HEADING, EXAMPLES, READ_AS, SUPPLIER, PERIOD, FROM_QUANTITY, SCALE = range(7)
_TITLES = ("Heading", "First values", "Read as", "For supplier", "For period", "From quantity", "The figures are")
_SCALES = {"": "As the file shows", PERCENT: "2 is 2%", FRACTION: "0.02 is 2%"}
_WAYS = {
    "price": {
        "": "As the file shows",
        PER_UNIT: "For one unit",
        PER_PACK: "For a pack",
        FOR_THE_LINE: "For the line",
        OFF_THE_LIST: "A share off the list price",
    },
    SURCHARGE: {
        PER_UNIT: "For one unit",
        FOR_THE_LINE: "Once for the line",
        PERCENT: "A percentage",
        FACTOR: "A multiplier",
    },
    "discount": {**_SCALES, OFF_EACH: "An amount off each", OFF_THE_LINE: "An amount off the line"},
}


class Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the list must not change a mapping on the way


class ColumnsView(QTableWidget):
    corrected = Signal(int, object)
    """A column's position and its new Role."""

    def __init__(self) -> None:
        super().__init__(0, len(_TITLES))
        self.setHorizontalHeaderLabels(_TITLES)
        self.setAccessibleName("Columns")
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.horizontalHeader().setSectionResizeMode(EXAMPLES, QHeaderView.ResizeMode.Stretch)
        letter = self.fontMetrics().horizontalAdvance("n")
        for position, width in {
            HEADING: 24,
            READ_AS: 24,
            SUPPLIER: 18,
            PERIOD: 12,
            FROM_QUANTITY: 13,
            SCALE: 17,
        }.items():
            self.setColumnWidth(position, width * letter)
        self._roles: list[Role] = []
        self.itemChanged.connect(self._take_text)

    def show_sheet(self, sheet: Sheet) -> None:
        layout = sheet.layout
        self._roles = [] if layout.table == NOT_READ else list(layout.roles)
        self._header = Header(sheet.grid, layout.heading_row)
        self.blockSignals(True)
        self.setRowCount(len(self._roles))
        self.setVerticalHeaderLabels([column_letters(position) for position in range(len(self._roles))])
        for position, role in enumerate(self._roles):
            cells = sheet.grid.columns[position][layout.heading_row + 1 : layout.heading_row + 200]
            examples = list(dict.fromkeys(as_text(cell) for cell in cells if cell != ""))[:4]
            start = "" if role.from_quantity is None else plain(role.from_quantity, decimal_mark())
            self._put(position, HEADING, layout.headings[position], False)
            self._put(position, EXAMPLES, "  |  ".join(examples), False)
            self._put(position, SUPPLIER, role.supplier, role.is_read and "." not in role.column)
            self._put(position, PERIOD, role.period, role.column in ("price", "quantity", "demand.quantity"))
            self._put(position, FROM_QUANTITY, start, role.column == "price")
            self._offer_choices(sheet, position, role)
        self.setColumnHidden(SUPPLIER, layout.table != "offers" or bool(layout.positions("supplier")))
        self.setColumnHidden(PERIOD, layout.table not in ("offers", "demand") or bool(layout.positions("period")))
        self.setColumnHidden(FROM_QUANTITY, layout.table != "offers")
        self.setColumnHidden(SCALE, not any(self.cellWidget(at, SCALE) for at in range(len(self._roles))))
        self.blockSignals(False)

    def _put(self, position: int, field: int, text: str, is_editable: bool) -> None:
        item = QTableWidgetItem(" ".join(text.split()))
        item.setToolTip(tooltip(text) if text else ("Type here" if is_editable else ""))
        if not is_editable:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
        self.setItem(position, field, item)

    def _offer_choices(self, sheet: Sheet, position: int, role: Role) -> None:
        table = sheet.layout.table
        likely = likely_roles(sheet, self._header, position)
        others = sorted(set(possible_roles(table)) - set(likely), key=partial(role_label, table))
        box = self._choice(position, READ_AS, [role_label(table, option) for option in (*likely, *others)])
        box.insertSeparator(len(likely))
        box.activated.connect(partial(self._take_role, position, [*likely, role, *others]))
        is_rate = role.column not in (OWN, NOT_READ) and sheet.column(position).kind is Kind.RATE
        if ways := (_WAYS.get(role.column) if table == "offers" else None) or (_SCALES if is_rate else None):
            box = self._choice(position, SCALE, list(ways.values()))
            box.setCurrentText(ways.get(role.written_as, ""))
            box.activated.connect(
                lambda number: self._change(position, self._roles[position]._replace(written_as=list(ways)[number]))
            )
        else:
            self.removeCellWidget(position, SCALE)

    def _choice(self, position: int, field: int, texts: list[str]) -> QComboBox:
        """The box that is there already is kept, and with it the keyboard's focus."""
        box = self.cellWidget(position, field)
        if isinstance(box, QComboBox):
            box.activated.disconnect()
            box.clear()
        else:
            self.setCellWidget(position, field, box := SearchBox() if field == READ_AS else Choice())
        box.setAccessibleName(f"Column {column_letters(position)}: {_TITLES[field]}")
        box.addItems(texts)
        return box

    def _take_role(self, position: int, roles: list[Role], number: int) -> None:
        role, old = roles[number], self._roles[position]
        if role.is_read and "." not in role.column and role.column not in ("item", "supplier"):
            role = role._replace(supplier=old.supplier, repeat=old.repeat)
        # A second column of prices or quantities can only be for the supplier or the period in its heading.
        others = [other for at, other in enumerate(self._roles) if at != position and other.column == role.column]
        heading = item.text() if (item := self.item(position, HEADING)) else ""
        if role.column == "price" and not role.supplier and any(other.supplier for other in others):
            role = role._replace(supplier=heading.split(": ")[0])
        elif role.column == "quantity" and any(other.period for other in others):
            role = role._replace(period=heading)
        self._change(position, old if (role.column, role.is_complement) == (old.column, old.is_complement) else role)

    def _take_text(self, item: QTableWidgetItem) -> None:
        role, text = self._roles[item.row()], tidy(item.text())
        if item.column() == FROM_QUANTITY:
            role = role._replace(from_quantity=read_number(text, decimal_mark()))
        else:
            role = role._replace(supplier=text) if item.column() == SUPPLIER else role._replace(period=text)
        self._change(item.row(), role)

    def _change(self, position: int, role: Role) -> None:
        self._roles[position] = role
        self.corrected.emit(position, role)
