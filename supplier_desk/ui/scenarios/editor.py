"""Naming a scenario and listing its changes."""

from collections.abc import Collection

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QListWidget, QWidget

from supplier_desk.exhibits import item_label
from supplier_desk.models.registry import MODELS
from supplier_desk.studies import changes
from supplier_desk.studies.changes import Change
from supplier_desk.studies.scenarios import Scenario
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Kind
from supplier_desk.tables.numbers import read_number
from supplier_desk.tables.problems import BadInput, Severity, error
from supplier_desk.tables.rule_wording import rule_sentence
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.ui.data.entry import editable, pick_list, read_entry
from supplier_desk.ui.parts.widgets import STRETCH, Banner, button, card, column, label, row
from supplier_desk.ui.rules.editor import RuleEditor
from supplier_desk.wording import decimal_mark

_DEMAND, _MODEL, _SETTING, _RULE_OFF, _RULE_ON = "demand", "model", "setting", "rule off", "rule on"


def offer_columns(data: Dataset) -> dict[str, str]:
    """The columns of Offers that hold numbers to scale, with their labels."""
    filled = data.project["offers"].filled_columns() | (
        data.project["suppliers"].filled_columns() & OFFERS.by_name.keys()
    )
    columns = (OFFERS.column(name) for name in (*OFFERS.by_name, *data.project["offers"].own_columns) if name in filled)
    return {c.name: c.label for c in columns if c.kind in (*NUMERIC, Kind.ANY) and c.name != "price_per"}


def choice_box(name: str, choices: dict[str, str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    refill(box, choices)
    return box


def refill(box: QComboBox, choices: dict[str, str]) -> None:
    box.clear()
    for value, text in choices.items():
        box.addItem(text, value)


def names_or_all(data: Dataset, name: str) -> dict[str, str]:
    known = data.descriptions if name == "item" else {}
    return {"": f"All {name}s", **{text: item_label(text, known) for text in pick_list(data, OFFERS.by_name[name])}}


class ScenarioEditor(QDialog):
    def __init__(self, parent: QWidget, data: Dataset, scenario: Scenario, taken: Collection[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Scenario")
        self.resize(680, 560)
        self._data, self._given, self._taken, self._changes = data, scenario, taken, list(scenario.changes)
        self.name = QLineEdit(scenario.name)
        self._list = QListWidget()
        self._list.setAccessibleName("Changes")
        self._list.setWordWrap(True)
        kinds = {**offer_columns(data), _DEMAND: "Demand", _MODEL: "The model", _SETTING: "A setting"}
        if data.project["rules"].rows:
            kinds |= {_RULE_OFF: "Switch a rule off", _RULE_ON: "Switch a rule on"}
        self.what = choice_box("What to change", kinds)
        self.supplier, self.item = (choice_box(name, names_or_all(data, name)) for name in ("supplier", "item"))
        self.which = choice_box("Which", {})
        self.percent = QLineEdit(placeholderText="such as 10 or -5")
        self.value = choice_box("New value", {})
        self.value.setEditable(True)
        self._form = form = QFormLayout()
        for text, widget in (
            ("&Change", self.what), ("&Of", self.supplier), ("&For", self.item), ("&Which", self.which),
            ("&By (%)", self.percent), ("&To", self.value),
        ):  # fmt: skip
            form.addRow(text, widget)
        self.what.currentIndexChanged.connect(self._show_fields)
        self.which.currentIndexChanged.connect(self._offer_values)
        self.fault = Banner()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        commands = row(button("Add this change", self._add), button("Add a rule…", self._add_rule), STRETCH)
        name = QFormLayout()
        name.addRow("&Name", self.name)
        listed = row(
            label("Changes on top of the base data", bold=True, wrap=False), STRETCH, button("Remove", self._remove)
        )
        self.setLayout(
            column(name, card(form, commands, spacing=8), self.fault, listed, self._list, buttons, margin=12)
        )
        self._show_fields()
        self._show_changes()

    def scenario(self) -> Scenario:
        is_same = list(self._given.changes) == self._changes
        return Scenario(self.name.text().strip(), self._changes, self._given.summary if is_same else None)

    def _show_fields(self) -> None:
        kind, data = self.what.currentData(), self._data
        rules = {str(record.row): rule_sentence(data, record.cells) for record in data.records("rules")}
        lists = {
            _MODEL: {name: model.label for name, model in MODELS.items()},
            _SETTING: {name: setting.heading for name, setting in SETTINGS.items() if name != "model"},
            _RULE_OFF: rules,
            _RULE_ON: rules,
        }
        refill(self.which, lists.get(kind, {}))
        for widget, is_shown in (
            (self.supplier, kind not in (*lists, _DEMAND)),
            (self.item, kind not in lists),
            (self.percent, kind not in lists),
            (self.which, kind in lists),
            (self.value, kind == _SETTING),
        ):
            self._form.setRowVisible(widget, is_shown)

    def _offer_values(self) -> None:
        if setting := SETTINGS.get(self.which.currentData()):
            refill(self.value, {text: text for text in pick_list(self._data, setting)})
            self.value.setCurrentText(editable(setting, self._data.project.setting(setting.name)))

    def _entered(self) -> Change:
        kind, which = self.what.currentData(), self.which.currentData()
        if kind == _MODEL:
            return changes.setting("model", which)
        if kind == _SETTING:
            return changes.setting(which, read_entry(SETTINGS[which], self.value.currentText()))
        if kind in (_RULE_OFF, _RULE_ON):
            rule = next(record for record in self._data.records("rules") if str(record.row) == which)
            return changes.rule_set_to(self._data, rule, "active", kind == _RULE_ON)
        rise = read_number(self.percent.text().replace("%", "").strip(), decimal_mark())
        if rise is None or rise < -100:
            raise BadInput([error("Enter the change in per cent: 10 for a tenth more, -5 for a twentieth less.")])
        if kind == _DEMAND:
            return changes.scaled("demand", "quantity", 1 + rise / 100, item=self.item.currentData())
        return changes.scaled(
            "offers", kind, 1 + rise / 100, supplier=self.supplier.currentData(), item=self.item.currentData()
        )

    def _add(self) -> bool:
        try:
            change = self._entered()
            changes.changed(self._data.project, [change])
        except BadInput as bad:
            self.fault.say(bad.problems[0].message, Severity.ERROR)
            return False
        self._changes.append(change)
        self.percent.clear()
        self._show_changes()
        return True

    def _add_rule(self) -> None:
        editor = RuleEditor(self, self._data, {})
        if editor.exec():
            self._changes.append(changes.added_rule(**editor.rule()))
            self._show_changes()
        editor.deleteLater()

    def _remove(self) -> None:
        if self._list.currentRow() >= 0:
            del self._changes[self._list.currentRow()]
            self._show_changes()

    def _show_changes(self) -> None:
        self.fault.say("")
        self._list.clear()
        self._list.addItems([changes.describe(self._data, change) for change in self._changes])

    def _finish(self) -> None:
        """A change that was filled in but not added is meant, too."""
        name = self.name.text().strip()
        if not name or name in self._taken:
            self.fault.say("Give the scenario a name of its own.", Severity.ERROR)
        elif (self._changes and not (self.percent.isVisible() and self.percent.text())) or self._add():
            self.accept()
