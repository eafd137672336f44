"""Choosing a model. All that it shows of a model comes from the registry."""

from collections.abc import Sequence
from contextlib import suppress

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
    QWizard,
    QWizardPage,
)

from supplier_desk import engine, wording
from supplier_desk.analysis.portfolio import Position, recommendation
from supplier_desk.models.award.targets import confidence_in_items
from supplier_desk.models.interface import COMMON_SETTINGS, Model
from supplier_desk.models.registry import MODELS
from supplier_desk.studies.scenarios import planned, with_planned_settings
from supplier_desk.tables.criteria import criteria_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell, Column, Kind
from supplier_desk.tables.lots import Awarded, categories, how_awarded, looks_like_one_job, with_basis
from supplier_desk.tables.problems import BadInput, Problem, Severity, errors
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.selection import planned_data, with_only
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.tables.validation.cells import value_fault
from supplier_desk.ui.data.entry import editable, pick_list, read_entry
from supplier_desk.ui.parts.problem_list import ProblemList, tally
from supplier_desk.ui.parts.widgets import STRETCH, Banner, Swap, card, column, label, literal, scrolling
from supplier_desk.ui.threads.background import Background


class ModelWizard(QWizard):
    def __init__(self, parent: QWidget, project: Project, selected: Sequence[Position] = ()) -> None:
        """With items `selected` in the portfolio, the plan is for those alone."""
        super().__init__(parent)
        self.setWindowTitle("Choose a model")
        if selected:
            project = with_only(project, [position.item for position in selected])
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
        self.resize(940, 670)
        self._project = self._planned = project
        with suppress(BadInput):
            self._planned = planned(project)  # the settings that count are those of a recommended scenario
        self.place: Place | None = None
        """The cell that the user left the wizard for."""
        self.purchase = _PurchasePage(planned_data(project), selected)
        self.basis = _BasisPage(Dataset(project))
        self.readiness = _ReadinessPage(self)
        self.readiness.place_chosen.connect(self._leave_for)
        self.settings = _SettingsPage(self, self._planned)
        for page in (self.purchase, self.basis, self.readiness, self.settings):
            self.addPage(page)

    @property
    def _is_an_award(self) -> bool:
        return self.purchase.model.buys_only and "rules" in self.purchase.model.reads

    def nextId(self) -> int:
        skips_the_basis = self.currentPage() is self.purchase and not self._is_an_award
        return super().nextId() + (1 if skips_the_basis else 0)

    def project(self, with_settings: bool = True) -> Project:
        """The project with the choices made. A setting that was left as it was gets no row."""
        values: dict[str, Cell | None] = {
            "model": self.purchase.model.name,
            **(self.settings.values() if with_settings else {}),
        }
        project = self._project
        if self._is_an_award:
            project = with_basis(project, self.basis.chosen)
            values["award_by_score"] = self.basis.by_score.isEnabled() and self.basis.by_score.isChecked()
        changed = {name: value for name, value in values.items() if value != self._planned.setting(name)}
        try:
            return with_planned_settings(project, changed)
        except BadInput:  # the last page is still being typed in, and says what is wrong
            return project

    def _leave_for(self, place: Place) -> None:
        self.place = place
        self.accept()

    def done(self, result: int) -> None:
        self.readiness.background.close()
        super().done(result)


class _PurchasePage(QWizardPage):
    def __init__(self, data: Dataset, selected: Sequence[Position]) -> None:
        super().__init__()
        self.setTitle("What is this purchase about?")
        fits = {name: model.fit(data) for name, model in MODELS.items()}
        best = max(fits, key=lambda name: fits[name].score)
        chosen = data.text("model") if data.project.setting_row("model") is not None else best
        if selected and (advice := recommendation(selected, fits)):
            chosen = best = advice[0]
            fits[best] = fits[best]._replace(reason=f"{advice[1]} {fits[best].reason}")
        self._group = QButtonGroup(self)
        cards = []
        for number, (name, model) in enumerate(MODELS.items()):
            choice = QRadioButton(literal(model.situation))
            choice.setChecked(name == (chosen if chosen in MODELS else best))
            self._group.addButton(choice, number)
            verdict = f"Recommended for your data. {fits[name].reason}" if name == best else fits[name].reason
            notes = [
                label(f"{model.label}: {model.summary}", muted=True),
                label(verdict, bold=name == best, muted=name != best),
            ]
            for note in notes:
                note.setIndent(22)
            cards.append(card(choice, *notes, spacing=2))
        names = wording.listed((position.item for position in selected), 4)
        scope = [label(f"For {names}. Any other items keep their data, and stay out of this plan.")] if selected else []
        self._area = scrolling(column(*cards, STRETCH, spacing=5))
        self.setLayout(column(*scope, self._area))

    def showEvent(self, event: QShowEvent) -> None:
        if chosen := self._group.checkedButton():
            self._area.ensureWidgetVisible(chosen, 0, 70)

    @property
    def model(self) -> Model:
        return list(MODELS.values())[self._group.checkedId()]


class _BasisPage(QWizardPage):
    def __init__(self, data: Dataset) -> None:
        super().__init__()
        self.setTitle("How is it awarded?")
        lots = categories(data)
        notes = {
            Awarded.BY_LINE: "Each item goes to whoever is best for it, and may be split. Usual for parts.",
            Awarded.BY_LOT: f"The lots are {wording.listed(lots)}." if lots else "This needs a category for each item.",
            Awarded.WHOLE: "One contract, as for construction work. A bidder who left lines out cannot win.",
        }
        present = how_awarded(data)
        if present is Awarded.BY_LINE and looks_like_one_job(data):
            notes[Awarded.WHOLE] += " Your items hold lump sums, which suggests this."
        self._group, cards = QButtonGroup(self), []
        for number, (basis, note) in enumerate(notes.items()):
            choice, explanation = QRadioButton(basis.value), label(note, muted=True)
            choice.setChecked(basis is present)
            choice.setEnabled(basis is not Awarded.BY_LOT or bool(lots))
            explanation.setIndent(22)
            self._group.addButton(choice, number)
            cards.append(card(choice, explanation, spacing=2))
        self.by_score = QCheckBox("The highest score wins, and not the lowest cost")
        self._has_criteria = bool(criteria_of(data))
        self.by_score.setChecked(data.flag("award_by_score") or (self._has_criteria and present is Awarded.BY_LINE))
        hint = label("" if self._has_criteria else "To award by score, first add criteria under Compare.", muted=True)
        self.setLayout(column(*cards, self.by_score, hint, STRETCH))
        self._group.idToggled.connect(self._enable)
        self._enable()

    @property
    def chosen(self) -> Awarded:
        return list(Awarded)[self._group.checkedId()]

    def _enable(self) -> None:
        self.by_score.setEnabled(self._has_criteria and self.chosen is not Awarded.BY_LINE)


class _ReadinessPage(QWizardPage):
    place_chosen = Signal(object)

    def __init__(self, wizard: ModelWizard) -> None:
        super().__init__()
        self._wizard = wizard
        self.background = Background(self)
        self.verdict = Banner()
        self.background.failed.connect(lambda text: self.verdict.say(text, Severity.ERROR))
        self._tables = label()
        self._problems = ProblemList()
        self._problems.activated.disconnect()
        self._problems.clicked.disconnect()
        self._problems.activated.connect(self._choose)
        self._found: list[Problem] = []
        self.is_ready = False
        layout = column(self.verdict, self._tables, self._problems, self._problems.detail, STRETCH)
        layout.setStretchFactor(self._problems, 100)
        self.setLayout(layout)

    def initializePage(self) -> None:
        model, project = self._wizard.purchase.model, self._wizard.project(with_settings=False)
        self.setTitle(f"Is the data ready for {model.label}?")
        have = [
            f"{TABLES[n].label} ({wording.counted(len(project[n].rows), 'row')})"
            for n in model.reads
            if project[n].rows
        ]
        optional = [
            TABLES[name].label for name in model.reads if not project[name].rows and name not in ("demand", "offers")
        ]
        lines = [f"It will use {wording.listed(have, 12)}."] if have else []
        if optional:
            lines.append(f"It can also use {wording.listed(optional, 12)}, which you may leave empty.")
        self._tables.setText("\n".join(lines))
        self.verdict.say("Checking…")
        self.background.close()
        self.background.run(lambda: engine.find_problems(project), self._show)

    def _show(self, problems: list[Problem]) -> None:
        # The wizard's last page has the say on settings.
        self._found = [p for p in problems if p.table != "settings" or p.severity is not Severity.NOTICE]
        self.is_ready = not errors(self._found)
        self._problems.show_problems(self._found)
        self._problems.setVisible(bool(self._found))
        if self.is_ready:
            self.verdict.say(
                "Yes: it has all that it needs." + (f" Below: {tally(self._found)}." if self._found else "")
            )
        else:
            self.verdict.say(f"Not yet: {tally(self._found)}. Double-click one to go to its cell.", Severity.ERROR)
        self._wizard.setButtonText(QWizard.WizardButton.FinishButton, "Solve" if self.is_ready else "Finish")
        self.completeChanged.emit()
        self._wizard.button(QWizard.WizardButton.NextButton).setFocus()  # it lost the focus while it was disabled

    def isComplete(self) -> bool:
        return not self.background.is_busy

    def _choose(self) -> None:
        if place := self._found[self._problems.currentIndex().row()].place:
            self.place_chosen.emit(place)


class _SettingsPage(QWizardPage):
    def __init__(self, wizard: ModelWizard, project: Project) -> None:
        super().__init__()
        self.setTitle("A few settings")
        self._wizard, self._project = wizard, project
        self.fields: dict[str, QCheckBox | QComboBox | QLineEdit] = {}
        self._body = Swap()
        self.fault = Banner()
        self.setLayout(column(self._body, self.fault))

    def initializePage(self) -> None:
        grid = QGridLayout()
        grid.setColumnStretch(2, 1)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(10)
        self.fields = {
            name: self._field(SETTINGS[name]) for name in (*self._wizard.purchase.model.settings, *COMMON_SETTINGS)
        }
        for line, (name, field) in enumerate(self.fields.items()):
            field.setAccessibleName(SETTINGS[name].label)
            field.setFixedWidth(190)
            grid.addWidget(label(SETTINGS[name].heading, wrap=False), line, 0)
            grid.addWidget(field, line, 1)
            own = confidence_in_items(Dataset(self._project)) if name == "confidence" else ""
            grid.addWidget(label(own, bold=True) if own else label(SETTINGS[name].help, muted=True), line, 2)
        self._body.put(scrolling(column(grid, STRETCH)))

    def _field(self, setting: Column) -> QCheckBox | QComboBox | QLineEdit:
        value = self._project.setting(setting.name)
        if setting.kind is Kind.FLAG:
            switch = QCheckBox()
            switch.setChecked(value is True)
            return switch
        if choices := pick_list(Dataset(self._project), setting):
            box = QComboBox()
            box.addItems(list(dict.fromkeys([*choices, editable(setting, value)])))
            box.setCurrentText(editable(setting, value))
            box.currentTextChanged.connect(self.completeChanged)
            return box
        field = QLineEdit(editable(setting, value), placeholderText=editable(setting, setting.default) or "none")
        field.textChanged.connect(self.completeChanged)
        return field

    def values(self) -> dict[str, Cell | None]:
        return {
            name: field.isChecked()
            if isinstance(field, QCheckBox)
            else read_entry(SETTINGS[name], field.currentText() if isinstance(field, QComboBox) else field.text())
            for name, field in self.fields.items()
        }

    def isComplete(self) -> bool:
        faults = (value_fault(SETTINGS[name], value) for name, value in self.values().items() if value is not None)
        self.fault.say(fault := next(filter(None, faults), ""), Severity.ERROR)
        return not fault
