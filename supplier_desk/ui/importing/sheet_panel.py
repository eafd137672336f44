"""One sheet in the import dialog: what it was taken for, and the means to say otherwise."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QSpinBox, QSplitter, QTabWidget, QWidget

from supplier_desk import wording
from supplier_desk.exhibits import Listing
from supplier_desk.importing.layout import NOT_READ, Correction, Role
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import tidy
from supplier_desk.tables.periods import DAY_FIRST, MONTH_FIRST
from supplier_desk.tables.schema import TABLES
from supplier_desk.ui.importing.columns_view import READ_AS, Choice, ColumnsView
from supplier_desk.ui.importing.page_view import PageView
from supplier_desk.ui.importing.rows_view import RowsView
from supplier_desk.ui.parts.widgets import Swap, button, column, label
from supplier_desk.ui.plan.listing_view import ListingView

_TABLES = {**{name: table.label for name, table in TABLES.items()}, NOT_READ: "Not read"}
_MARKS = {"": "As the file shows", ".": "1,234 is a thousand", ",": "1.234 is a thousand"}
_ORDERS = {"": "As the file shows", DAY_FIRST: "Day first: 31/12", MONTH_FIRST: "Month first: 12/31"}


class SheetPanel(QWidget):
    corrected = Signal(object, object)
    """The sheet's Grid and its whole Correction."""

    _sheet: Sheet

    def __init__(self) -> None:
        super().__init__()
        self._correction = Correction()
        self.table = self._choice(_TABLES, "table")
        self.decimal_mark = self._choice(_MARKS, "decimal_mark")
        self.date_order = self._choice(_ORDERS, "date_order")
        self.heading_line = QSpinBox()
        self.heading_line.setKeyboardTracking(False)
        self.heading_line.valueChanged.connect(
            lambda line: self._correct(heading_row=line - self._sheet.grid.first_line)
        )
        self.supplier = QLineEdit()
        self.supplier.editingFinished.connect(self._take_supplier)
        self._forget = button("Guess again", lambda: self.corrected.emit(self._sheet.grid, Correction()))
        self._forget.setToolTip("Drop the corrections to this sheet, remembered ones too")
        form = QGridLayout()
        form.setVerticalSpacing(2)
        fields = {"Read as": self.table, "Headings in row": self.heading_line, "Supplier": self.supplier,
                  "Numbers in doubt": self.decimal_mark, "Dates in doubt": self.date_order}  # fmt: skip
        for position, (name, field) in enumerate(fields.items()):
            field.setAccessibleName(name)
            form.addWidget(label(name, muted=True, wrap=False), 0, position)
            form.addWidget(field, 1, position)
        form.addWidget(self._forget, 1, len(fields))

        self.columns, self.rows, self.skipped = ColumnsView(), RowsView("Sheet"), RowsView("Skipped rows")
        self.columns.corrected.connect(self._take_role)
        self.tabs = QTabWidget()
        self._result, beside = Swap(), QSplitter(childrenCollapsible=False)
        beside.addWidget(self.rows)
        self.page, self.proof, self._beside = PageView(), label(""), QTabWidget(documentMode=True)
        self._beside.addTab(self.page, "Page")
        self._beside.addTab(self._result, "Offers")
        self.rows.selectionModel().currentRowChanged.connect(lambda now, _: self._show_on_page(now.row()))
        beside.addWidget(self._beside)
        beside.setSizes([520, 460])
        self.tabs.addTab(beside, "Sheet and result")
        self.tabs.addTab(self.columns, "Columns")
        self.tabs.addTab(self.skipped, "Skipped rows")
        for view in (self.rows, self.skipped):
            view.rows.ticked.connect(
                lambda index, is_read: self._correct(rows={**self._correction.rows, index: is_read})
            )
        self.rows.horizontalHeader().sectionClicked.connect(self._edit_role)
        self.setLayout(column(form, self.proof, self.tabs))

    def _choice(self, options: dict[str, str], name: str) -> Choice:
        box = Choice()
        box.addItems(list(options.values()))
        box.activated.connect(lambda number: self._correct(**{name: list(options)[number]}))
        return box

    def show_sheet(self, sheet: Sheet, correction: Correction) -> None:
        self._sheet, self._correction, layout, grid = sheet, correction, sheet.layout, sheet.grid
        self.table.setCurrentText(_TABLES[layout.table])
        self.decimal_mark.setCurrentText(_MARKS.get(correction.decimal_mark, ""))
        self.date_order.setCurrentText(_ORDERS.get(correction.date_order, ""))
        self.heading_line.blockSignals(True)
        self.heading_line.setRange(grid.first_line, grid.first_line + grid.height - 1)
        self.heading_line.setValue(grid.first_line + layout.heading_row)
        self.heading_line.blockSignals(False)
        has_supplier = layout.table != NOT_READ and "supplier" in TABLES[layout.table].by_name
        is_named = bool(layout.positions("supplier") or layout.bidders)
        self.supplier.setEnabled(has_supplier and not is_named)
        prompt = "Whose quote is it?" if has_supplier else ""
        self.supplier.setPlaceholderText("In the columns" if is_named else prompt)
        self.supplier.setText(layout.supplier)
        self._forget.setEnabled(correction != Correction())
        self.columns.show_sheet(sheet)
        above = [index for index in range(layout.heading_row) if any(grid.texts(index))] if sheet.body.columns else []
        self.rows.show_rows(sheet, range(grid.height))
        self.skipped.show_rows(sheet, skipped := above + sorted(sheet.body.skipped))
        self.tabs.setTabText(2, f"Skipped rows ({wording.number(len(skipped))})")
        self.tabs.setTabEnabled(1, layout.table != NOT_READ)
        self.proof.setText("\n".join(f"{'✓' if is_sure else '⚠'} {text}" for text, is_sure in sheet.proofs.items()))
        self.proof.setVisible(bool(sheet.proofs))
        self._beside.setTabVisible(0, self._has_pages)
        self._beside.tabBar().setVisible(self._has_pages)
        self._beside.setCurrentWidget(self.page if self._has_pages else self._result)
        self.heading_line.setEnabled(not grid.printed)
        if grid.printed:
            self.rows.selectRow(first := next(iter(sheet.body.indexes), layout.heading_row))
            self._show_on_page(first)

    @property
    def _has_pages(self) -> bool:
        return bool(self._sheet.grid.printed and self._sheet.grid.printed.pdf)

    def _show_on_page(self, index: int) -> None:
        printed = self._sheet.grid.printed
        if printed and printed.pdf and 0 <= index < len(printed.spots):
            self.page.show_spot(printed, printed.spots[index])
            self._beside.setTabText(0, f"Page {printed.page_of(index)}")

    def show_result(self, listing: Listing | None) -> None:
        if listing and listing.rows:
            view = ListingView(listing)
            view.box.setContentsMargins(0, 0, 0, 0)
            self._result.put(view)
        self._beside.setTabEnabled(1, has_rows := bool(listing and listing.rows))
        self._beside.setVisible(has_rows or self._has_pages)

    def show_column(self, position: int) -> None:
        self.tabs.setCurrentIndex(0)
        self.rows.show_column(position)

    def _edit_role(self, section: int) -> None:
        if box := self.columns.cellWidget(section - 1, READ_AS):
            self.tabs.setCurrentWidget(self.columns)
            self.columns.setCurrentCell(section - 1, READ_AS)
            box.setFocus()

    def _take_role(self, position: int, role: Role) -> None:
        # The table is pinned, as the role means nothing in another.
        self._correct(roles={**self._correction.roles, position: role}, table=self._sheet.layout.table)

    def _take_supplier(self) -> None:
        if (name := tidy(self.supplier.text())) != self._sheet.layout.supplier:
            self._correct(supplier=name)

    def _correct(self, **changes: Any) -> None:
        if "table" in changes and "roles" not in changes and changes["table"] != self._sheet.layout.table:
            changes["roles"] = {}
        self._correction = replace(self._correction, **changes)
        self.corrected.emit(self._sheet.grid, self._correction)
