"""The awards that were made by hand, each with its reason and what it costs."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from supplier_desk import wording
from supplier_desk.exhibits import Listing
from supplier_desk.studies.by_hand import hand_listing
from supplier_desk.tables.hand_awards import HandAward, hand_awards, with_reason, without_awards
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, Swap, button, column, empty_state, row
from supplier_desk.ui.plan.listing_view import ListingView


class ByHandPanel(QWidget):
    awarded = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.awards: list[HandAward] = []
        self._body = Swap()
        self.setLayout(column(self._body))

    def show_awards(self, with_costs: Listing | None) -> None:
        data = self._document.planned_data
        self.awards = hand_awards(data)
        if not self.awards:
            self._body.put(
                empty_state("Nothing is awarded by hand", "Select a price, and press Award below the table.")
            )
            return
        view = ListingView(with_costs or hand_listing(data, self.awards, {}), data.home_currency)
        view.table.selectRow(0)
        commands = button("Take back", lambda: self._take_back(view)), button("Reason…", lambda: self._ask_reason(view))
        view.box.insertLayout(0, row(*commands, STRETCH))
        self._body.put(view)

    def _take_back(self, view: ListingView) -> None:
        if numbers := [self.awards[at].number for at in view.selected()]:
            text = f"Take back {wording.counted(len(numbers), 'award')}"
            self._document.edit(text, without_awards(self._document.project, numbers))
            self.awarded.emit()

    def _ask_reason(self, view: ListingView) -> None:
        for award in (self.awards[at] for at in view.selected()[:1]):
            text, is_confirmed = QInputDialog.getText(self, "Reason", "Why this award?", text=award.reason)
            if is_confirmed:
                self._document.edit("Edit the reason", with_reason(self._document.project, award, text.strip()))
                self.awarded.emit()
