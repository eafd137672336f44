"""What an import asks of the user: one question at a time, and any exchange rates."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from supplier_desk import wording
from supplier_desk.importing.layout import Answer
from supplier_desk.importing.sheets import Sheet
from supplier_desk.ui.importing.preview import Choices, Preview
from supplier_desk.ui.parts.widgets import STRETCH, Swap, button, card, column, label, literal, row
from supplier_desk.ui.quotes.rates import RatesForm


class Asking(QWidget):
    def __init__(self, choose: Callable[[Callable[[Choices], Choices]], None]) -> None:
        """`choose` takes a change to the latest choices."""
        super().__init__()
        self._choose = choose
        self._question, self._rates = Swap(), Swap()
        self.rates: RatesForm | None = None
        self.setLayout(column(self._question, self._rates))

    def show_preview(self, shown: Preview) -> None:
        is_undecided = bool(shown.typed) and not shown.choices.is_typed_decided
        if shown.questions:
            sheet, question = shown.questions[0]
            answers = {answer.label: partial(self._answer, sheet, answer) for answer in question.answers}
            more = f" One of {len(shown.questions)} questions." if len(shown.questions) > 1 else ""
            self._ask(
                question.text,
                f"{sheet.grid.name}. Until you answer, the first holds and the plan is provisional.{more}",
                answers,
            )
        elif is_undecided:
            cells = wording.listed((f"{cell.label} ({cell.typed}, now {cell.new})" for cell in shown.typed), 3)
            mine = {cell[:3] for cell in shown.typed}
            answers = {
                "Keep what I typed": partial(self._keep, mine),
                "Take the new figures": partial(self._keep, set()),
            }
            self._ask(
                f"This would replace {wording.counted(len(shown.typed), 'cell')} that you typed.", f"{cells}.", answers
            )
        self._question.setVisible(bool(shown.questions) or is_undecided)
        if shown.wanted_rates and not (self.rates and self.rates.wanted == shown.wanted_rates):
            self.rates = form = RatesForm(shown.wanted_rates)
            form.changed.connect(lambda: self._choose(lambda choices: replace(choices, rates=form.rates())))
            self._rates.put(form)
        self._rates.setVisible(bool(shown.wanted_rates))
        self.setVisible(bool(shown.questions or is_undecided or shown.wanted_rates))

    def _ask(self, text: str, detail: str, answers: dict[str, partial[None]]) -> None:
        buttons = [button(literal(name), answer) for name, answer in answers.items()]
        self._question.put(card(label(text, bold=True), label(detail, muted=True), row(*buttons, STRETCH)))

    def _answer(self, sheet: Sheet, answer: Answer) -> None:
        correction = answer.applied_to(sheet.correction, sheet.layout.table)
        self._choose(lambda choices: replace(choices, corrections={**choices.corrections, sheet.grid: correction}))

    def _keep(self, cells: set[tuple[str, int, str]]) -> None:
        self._choose(
            lambda choices: replace(choices, keeping=choices.keeping._replace(cells=cells), is_typed_decided=True)
        )
