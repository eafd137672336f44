"""The sidebar's and the toolbar's icons: line drawings on a grid of 24, in the colour of the text."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

_PATHS = {
    "Start": "M3 11 12 4 21 11 M5.5 9.5V20H10V14H14V20H18.5V9.5",
    "Data": "M4 5H20V19H4Z M4 9.5H20 M4 14.2H20 M10 5V19",
    "Compare": "M12 4V20 M8 20H16 M5 7H19 M5 7 2 14H8Z M19 7 16 14H22Z",
    "Portfolio": "M4 4H10.5V10.5H4Z M13.5 4H20V10.5H13.5Z M4 13.5H10.5V20H4Z M13.5 13.5H20V20H13.5Z",
    "Plan": "M5 4H19V20H5Z M8.5 12.2 11 14.8 15.8 9.2",
    "Scenarios": "M3 12H8C12 12 11 6 15 6H21 M8 12C12 12 11 18 15 18H21 M18 3 21 6 18 9 M18 15 21 18 18 21",
    "Report": "M6 3H14L19 8V21H6Z M14 3V8H19 M9 13H16 M9 17H16",
    "Import": "M12 3V15 M7.5 10.5 12 15 16.5 10.5 M4 15V20H20V15",
    "Save": "M4 4H17L20 7V20H4Z M8 4V9H15V4 M8 20V14H16V20",
    "Undo": "M9 4 4 9 9 14 M4 9H14.5A5.5 5.5 0 0 1 14.5 20H10",
    "Redo": "M15 4 20 9 15 14 M20 9H9.5A5.5 5.5 0 0 0 9.5 20H14",
    "Choose": "M4 7H20 M4 17H20 M9 4V10 M15 14V20",
    "Solve": "M7 4.5 19 12 7 19.5Z",
    "Stop": "M6 6H18V18H6Z",
}
_PIXELS = 72
"""Sharp up to a scaling of 400%."""


def icon(name: str, is_on_accent: bool = False) -> QIcon:
    ink = QApplication.palette().color(QPalette.ColorRole.WindowText).name()
    made = QIcon()
    made.addPixmap(_drawn(name, "white" if is_on_accent else ink), QIcon.Mode.Normal)
    made.addPixmap(_drawn(name, "white"), QIcon.Mode.Selected)
    made.addPixmap(_drawn(name, "#909090"), QIcon.Mode.Disabled)
    return made


def _drawn(name: str, colour: str) -> QPixmap:
    stroke = f'fill="none" stroke="{colour}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"'
    picture = QPixmap(_PIXELS, _PIXELS)
    picture.fill(Qt.GlobalColor.transparent)
    painter = QPainter(picture)
    QSvgRenderer(QByteArray(f'<svg viewBox="0 0 24 24"><path d="{_PATHS[name]}" {stroke}/></svg>'.encode())).render(
        painter
    )
    painter.end()
    return picture
