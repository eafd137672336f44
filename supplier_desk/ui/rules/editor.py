"""Building a rule as a sentence from pick-lists."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from supplier_desk.exhibits import Style
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import NUMERIC, Cell, Column, Kind
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.records import Record
from supplier_desk.tables.rule_wording import miss_unit, rule_sentence, rule_style, scope_words
from supplier_desk.tables.rules import CURRENT, EACH, SCOPE_TABLES, ScopeError, by_value
from supplier_desk.tables.schema import RULES, TABLES
from supplier_desk.tables.settings import column_in_row
from supplier_desk.tables.validation.cells import value_fault
from supplier_desk.tables.validation.rules import problems_of_rule
from supplier_desk.ui.data.entry import editable, pick_list, read_entry
from supplier_desk.ui.parts.widgets import STRETCH, Banner, card, column, label, row

_KINDS = {
    "share": "Share of the demand",
    "spend_share": "Share of the spend",
    "suppliers": "Number of suppliers used",
    "quantity": "Quantity",
    "spend": "Spend on goods and freight",
    "average": "Average of a property",
    "total": "Total of a property",
}
_MOST_GROUPS = 30


def _scopes(data: Dataset, name: str) -> list[str]:
    table = SCOPE_TABLES[name]
    has_current = name == "supplier" and "current_supplier" in data.project["items"].filled_columns()
    scopes = ["", EACH, *([CURRENT] if has_current else [])]
    headings = [*(["category"] if name == "item" else []), *data.project[table].own_columns]
    for heading in headings:
        with suppress(ScopeError):
            groups = by_value(data, name, heading)
            scopes += [f"{EACH} {heading}", *(g.scope for g in groups.values() if len(groups) <= _MOST_GROUPS)]
    return scopes + pick_list(data, RULES.by_name[name])


def _properties(data: Dataset) -> dict[str, str]:
    found = {}
    for table in ("offers", "suppliers"):
        for name in data.project.columns(table):
            field = TABLES[table].column(name)
            if field.kind in {*NUMERIC, Kind.ANY} and any(r.get(name) is not None for r in data.records(table)):
                found[name] = field.label
    return found


class RuleEditor(QDialog):
    def __init__(self, parent: QWidget, data: Dataset, cells: Mapping[str, Cell]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Edit rule" if cells else "Add rule")
        self.setMinimumWidth(620)
        self._data, self._given = data, cells
        options = {
            name: {s: _capital(scope_words(data, name, s)) for s in _scopes(data, name)} for name in SCOPE_TABLES
        }
        options["supplier"].update({name: name for name in pick_list(data, RULES.by_name["supplier"])})
        self.lists = {
            name: self._list(name, choices)
            for name, choices in {"rule": _KINDS, "property": _properties(data), **options}.items()
        }
        self.fields = {name: QLineEdit() for name in ("min", "max", "penalty")}
        for name, field in self.fields.items():
            field.setText(editable(self._column(name, cells), cells.get(name)))
            field.setAccessibleName(RULES.by_name[name].label)
            field.textChanged.connect(self._refresh)

        self._form = form = QFormLayout()
        form.addRow("&Limit the", self.lists["rule"])
        form.addRow("Proper&ty", self.lists["property"])
        form.addRow("&For", self.lists["supplier"])
        form.addRow("O&n", self.lists["item"])
        form.addRow("&In", self.lists["period"])
        form.setRowVisible(self.lists["period"], len(data.periods) > 1 or "period" in cells)
        form.addRow("To at least", row(self.fields["min"], label("and at most", wrap=False), self.fields["max"]))
        form.addRow("&Price of a miss", self.fields["penalty"])
        self._penalty_help = label(muted=True)
        form.addRow("", self._penalty_help)
        self.sentence = label(size=1.15, bold=True)
        self.fault = Banner()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.sentence.setMinimumHeight(2 * self.sentence.fontMetrics().lineSpacing())
        self.setLayout(column(card(self.sentence), form, self.fault, STRETCH, self.buttons, margin=14, spacing=12))
        self.resize(640, 440)
        self._refresh()

    def _list(self, name: str, choices: Mapping[str, str]) -> QComboBox:
        box, given = QComboBox(), str(self._given.get(name, ""))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setAccessibleName(RULES.by_name[name].label)
        for value, text in {**({given: given} if given and given not in choices else {}), **choices}.items():
            box.addItem(text, value)
        box.setCurrentIndex(max(0, box.findData(given)))
        box.currentIndexChanged.connect(self._refresh)
        return box

    def _column(self, name: str, cells: Mapping[str, Cell]) -> Column:
        field = column_in_row(RULES, name, cells)
        is_rate = name != "penalty" and rule_style(self._data, Record("rules", None, cells)) is Style.PERCENT
        return replace(field, kind=Kind.RATE) if is_rate else field

    def rule(self) -> dict[str, Cell]:
        cells: dict[str, Cell | None] = {
            **self._given,
            **{n: box.currentData() or None for n, box in self.lists.items()},
        }
        if cells["rule"] not in ("average", "total"):
            cells["property"] = None
        scope = {name: value for name, value in cells.items() if value is not None}
        cells |= {name: read_entry(self._column(name, scope), field.text()) for name, field in self.fields.items()}
        return {name: value for name, value in cells.items() if value is not None}

    def _refresh(self) -> None:
        rule = self.rule()
        kind = str(rule["rule"])
        self._form.setRowVisible(self.lists["property"], kind in ("average", "total"))
        for name in ("min", "max"):
            self.fields[name].setPlaceholderText("%" if self._column(name, rule).kind is Kind.RATE else "no limit")
        self._penalty_help.setText(f"For each {miss_unit(kind)} missed. Leave it empty if the rule must hold.")
        self.sentence.setText(rule_sentence(self._data, rule))
        faults = [value_fault(column_in_row(RULES, name, rule), rule[name]) for name in self.fields if name in rule]
        found = errors(problems_of_rule(self._data, Record("rules", None, rule)))
        # A figure that is missing in Offers is mended there, so it does not hold the rule back.
        blocking = [*filter(None, faults), *(problem.message for problem in found if problem.table == "rules")]
        is_begun = any(field.text() for field in self.fields.values())
        self.fault.say(next(iter([*blocking, *(p.message for p in found)]), "") if is_begun else "", Severity.WARNING)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not blocking)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
