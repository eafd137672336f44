"""The ways to begin."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from supplier_desk.samples import samples
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.files.commands import FileCommands
from supplier_desk.ui.files.exports import Exports
from supplier_desk.ui.parts.widgets import (
    STRETCH,
    Banner,
    Swap,
    button,
    card,
    column,
    holder,
    label,
    literal,
    row,
    scrolling,
    tooltip,
)


class StartPage(QWidget):
    def __init__(self, files: FileCommands, exports: Exports) -> None:
        super().__init__()
        self._files = files
        own = card(
            label("Start with your own data", size=1.15, bold=True),
            label(
                "Bring what you have: a demand list, suppliers' quotes (also as PDF or Word), a bid comparison or an "
                "ERP's order lines, in their own layout. You can also drop the files on this window.",
                muted=True,
            ),
            row(
                button("Import spreadsheets…", files.ask_import, primary=True),
                button("Import copied text…", files.importer.import_clipboard),
                button("Save a blank template…", exports.template),
                button("Type or paste them in", files.new),
                button("Open a project…", files.ask_open),
                STRETCH,
            ),
            spacing=8,
        )
        grid = QGridLayout()
        for number, sample in enumerate(samples().values()):
            opener = button("Open", partial(files.open_sample, sample))
            opener.setAccessibleName(f"Open the sample {sample.title}")
            text = column(label(sample.title, bold=True), label(sample.about, muted=True), STRETCH, spacing=2)
            line = row(text, column(opener, STRETCH))
            line.setStretch(0, 1)
            grid.addWidget(card(line), number // 2, number % 2)
            grid.setColumnStretch(number % 2, 1)
        self._recent, self._leftovers = Swap(), Swap()
        content = column(
            label("Supplier Desk", size=2, bold=True),
            label("Decide who supplies what and how much, and export a report worth signing.", muted=True),
            self._leftovers,
            own,
            self._recent,
            label("Or try a sample", size=1.15, bold=True),
            grid,
            STRETCH,
            margin=24,
            spacing=12,
        )
        self.setLayout(column(scrolling(content)))
        files.recent_changed.connect(self._show_recent)
        self._show_recent()

    def _show_leftovers(self) -> None:
        banners = column()
        self._leftovers.put(holder(banners))
        for leftover in self._files.autosave.leftovers():
            recover = button("Recover", partial(self._files.recover, leftover), primary=True)
            banners.addWidget(banner := Banner(recover, button("Delete", partial(self._files.discard, leftover))))
            when = f"{leftover.when:%Y-%m-%d %H:%M}"
            banner.say(f"Unsaved work on “{leftover.title}” from {when} can be recovered.", Severity.WARNING)
        self._leftovers.setVisible(bool(banners.count()))

    def _show_recent(self) -> None:
        self._show_leftovers()
        buttons = []
        for path in self._files.recent():
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, 150)
            buttons.append(button(literal(name), partial(self._files.open_paths, [path])))
            buttons[-1].setToolTip(tooltip(str(path)))
        self._recent.put(holder(column(label("Recent projects", size=1.15, bold=True), row(*buttons, STRETCH))))
        self._recent.setVisible(bool(buttons))
