"""Asking for the exchange rates that are missing."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFrame, QLineEdit, QWidget

from supplier_desk.tables.currencies import currency_named, settled
from supplier_desk.tables.exchange_rates import WantedRates
from supplier_desk.tables.numbers import read_number
from supplier_desk.ui.parts.widgets import STRETCH, column, holder, label, row
from supplier_desk.wording import decimal_mark


class RatesForm(QFrame):
    changed = Signal()

    def __init__(self, wanted: WantedRates) -> None:
        super().__init__()
        self.setObjectName("card")
        self.wanted = wanted
        self.home = QComboBox(editable=True)
        self.home.setAccessibleName("Your own currency")
        self.home.addItems(wanted.currencies)
        self.fields = {code: QLineEdit(placeholderText="rate") for code in wanted.currencies}
        self._units = [label(wrap=False) for _ in self.fields]
        self._lines = {}
        for (code, field), unit in zip(self.fields.items(), self._units, strict=True):
            field.setAccessibleName(f"Exchange rate of {code}")
            field.setFixedWidth(90)
            field.textEdited.connect(self.changed)
            self._lines[code] = holder(row(label(f"1 {code} =", wrap=False), field, unit))
        own = holder(row(label("You pay in", wrap=False), self.home))
        title = label("Exchange rates are needed to compare these prices.", bold=True, wrap=False)
        lines = [own, *self._lines.values()]
        self.setLayout(
            column(title, *(row(*lines[at : at + 4], STRETCH, spacing=24) for at in range(0, len(lines), 4)), margin=10)
        )
        own.setVisible(wanted.is_home_open)
        self.home.currentTextChanged.connect(self._show_home)
        self.home.currentTextChanged.connect(self.changed)
        self._show_home()

    @property
    def _home(self) -> str:
        return (
            settled(currency_named(self.home.currentText().strip().upper()))
            if self.wanted.is_home_open
            else self.wanted.home
        )

    def _show_home(self) -> None:
        for (code, line), unit in zip(self._lines.items(), self._units, strict=True):
            line.setVisible(code != self._home)
            unit.setText(self._home or "in your money")

    def rates(self) -> dict[str, float]:
        """All of them, or none while one is lacking."""
        found = {self._home: 1.0} if self._home else {}
        for code, field in self.fields.items():
            found.setdefault(code, read_number(field.text().strip(), decimal_mark()) or 0.0)
        is_complete = min(found.values()) > 0 and (self._home or not self.wanted.is_home_open)
        return found if is_complete else {}


class RatesDialog(QDialog):
    def __init__(self, parent: QWidget, wanted: WantedRates) -> None:
        super().__init__(parent)
        self.setWindowTitle("Exchange rates")
        self.form = RatesForm(wanted)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._use = buttons.addButton("Use these rates", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(
            column(self.form, label("They are kept in the table Currencies.", muted=True), buttons, margin=12)
        )
        self.form.changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        self._use.setEnabled(bool(self.form.rates()))
