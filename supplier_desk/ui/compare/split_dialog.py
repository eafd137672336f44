"""Setting how much of an item each supplier gets."""

from math import ceil

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QWidget

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.exhibits import Style, item_label
from supplier_desk.tables.formulas import calculated
from supplier_desk.tables.numbers import read_number
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.parts.widgets import STRETCH, Banner, column, label, scrolling
from supplier_desk.wording import decimal_mark

_NOISE = 1e-9


class SplitDialog(QDialog):
    def __init__(self, parent: QWidget, comparison: Comparison, item: str, supplier: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Set a quantity or a split")
        self._comparison, self._item, data = comparison, item, comparison.data
        self._need = comparison.bids.needs[item]
        self._bids = {
            key: bid for key, bid in comparison.bids.of_item(item).items() if key not in comparison.not_qualified
        }
        self.fields = {key: QLineEdit(placeholderText="as is best") for key in self._bids}
        grid = QGridLayout()
        for line, (key, field) in enumerate(self.fields.items()):
            field.setAccessibleName(data.supplier_name(key))
            field.textChanged.connect(self._refresh)
            grid.addWidget(label(data.supplier_name(key)), line, 0)
            grid.addWidget(label(Style.PRICE.show(self._bids[key].unit_price), muted=True), line, 1)
            grid.addWidget(field, line, 2)
        self.verdict = Banner()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        need = f"{wording.number(self._need)} {data.unit(item)}".strip()
        title = label(f"{item_label(data.item_name(item), data.descriptions)}: {need}", bold=True)
        hint = label("Type a quantity, or a share such as 60%. What you leave open is solved.", muted=True)
        self.setLayout(column(title, hint, scrolling(column(grid, STRETCH)), self.verdict, self.buttons, margin=14))
        self.resize(520, min(560, 230 + 32 * len(self.fields)))
        self.fields.get(supplier, self).setFocus()
        self._refresh()

    def _quantities(self) -> dict[str, float]:
        """Raises ValueError for what is no quantity. Shares are rounded so that they still add up."""
        quantities, exact, is_whole = {}, 0.0, self._comparison.data.flag("whole_units")
        for key, field in self.fields.items():
            if text := field.text().strip():
                value = calculated(text, decimal_mark()) if text.startswith("=") else read_number(text, decimal_mark())
                if value is None or value < 0:
                    raise ValueError(f'"{text}" is neither a quantity nor a share.')
                before, exact = exact, exact + (value * self._need if text.endswith("%") else value)
                quantities[key] = float(round(exact) - round(before)) if is_whole else round(exact - before, 9)
        return quantities

    def amounts(self) -> dict[str, tuple[float, float]]:
        """By the supplier's name: its quantity, and the order that this takes in its packs."""
        data, amounts = self._comparison.data, {}
        for key, quantity in self._quantities().items():
            orders = self._bids[key].orders
            pricing = data.pricing(orders[0].offer)
            most = max(quantity, pricing.min_order) if quantity else 0.0
            most = ceil(most / pricing.pack - _NOISE) * pricing.pack if pricing.pack else most
            # Over several periods, each order is rounded up by itself.
            spare = (len(orders) - 1) * max(pricing.pack, pricing.min_order) if quantity else 0.0
            amounts[data.supplier_name(key)] = quantity, most + spare
        return amounts

    def _refresh(self) -> None:
        try:
            quantities = self._quantities()
            rest = self._need - sum(quantities.values())
            fault = f"That is {wording.number(-rest)} more than is needed." if rest < -1 + _NOISE else ""
            if rest > _NOISE and len(quantities) == len(self.fields):
                fault = f"That leaves {wording.number(rest)} with no supplier."
        except ValueError as unreadable:
            quantities, rest, fault = {}, 0.0, str(unreadable)
        left = f"The other {wording.number(rest)} are solved." if quantities and rest > _NOISE else ""
        self.verdict.say(fault or left, Severity.WARNING if fault else Severity.NOTICE)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(quantities) and not fault)
