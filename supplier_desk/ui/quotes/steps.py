"""Leading the user through what quotes still lack before they can be compared."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.exchange_rates import wanted_rates, with_rates
from supplier_desk.tables.matches import Certainty, with_confirmed
from supplier_desk.ui.document import Document
from supplier_desk.ui.quotes.match_dialog import MatchDialog
from supplier_desk.ui.quotes.match_memory import MatchMemory
from supplier_desk.ui.quotes.rates import RatesDialog
from supplier_desk.ui.threads.background import Background


class QuoteSteps(QObject):
    said = Signal(str)

    def __init__(self, window: QWidget, document: Document, background: Background) -> None:
        super().__init__(window)
        self._window, self._document, self._background = window, document, background

    def ask_for_rates(self) -> bool:
        """Whether rates were missing, and are now there."""
        document = self._document
        if not (wanted := wanted_rates(document.project)):
            return False
        dialog = RatesDialog(self._window, wanted)
        if is_given := bool(dialog.exec()):
            document.edit("Add exchange rates", with_rates(document.project, dialog.form.rates()))
        dialog.deleteLater()
        return is_given

    def match_lines(self, only_new: bool = False) -> None:
        """With `only_new`, nothing opens unless a line waits for a person."""
        data = Dataset(self._document.project)
        self._background.run(lambda: data.matches, lambda _: self._show_matches(data, only_new))

    def _show_matches(self, data: Dataset, only_new: bool) -> None:
        document, memory = self._document, MatchMemory()
        if data.project is not document.project:
            return
        waiting = [match for match in data.matches if match.certainty not in (Certainty.CONFIRMED, Certainty.BY_CODE)]
        needed = set(data.demanded_items) if waiting else set()
        quoted = (
            {offer.key("supplier") for offer in data.records("offers") if offer.key("item") in needed}
            if waiting
            else set()
        )
        if only_new and not any(match.candidates or match.offer.key("supplier") not in quoted for match in waiting):
            return
        if not data.matches:
            self.said.emit("Every line of the quotes names one of your items, so there is nothing to match.")
            return
        dialog = MatchDialog(self._window, data, memory)
        if dialog.exec():
            answers = dialog.lines.confirmed()
            memory.learn(answers)
            document.edit(f"Match {wording.counted(len(answers), 'line')}", with_confirmed(document.project, answers))
        dialog.deleteLater()
