"""Colours and the style sheet, for light and dark desktops."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from supplier_desk.tables.problems import Severity

ACCENT = "#0B62A4"
_TINTS = {Severity.ERROR: (214, 48, 39), Severity.WARNING: (230, 159, 0), Severity.NOTICE: (0, 114, 178)}


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def muted() -> QColor:
    return QColor("#B0B6BE" if is_dark() else "#565D66")


def tint(severity: Severity) -> QColor:
    """A see-through background, under which text stays readable in light and dark."""
    return QColor(*_TINTS[severity], 60 if severity is not Severity.NOTICE else 35)


def style_sheet() -> str:
    line = "rgba(128, 128, 128, 80)"
    banners = "".join(
        f"#banner[severity={severity}] {{ background: rgba{tint(severity).getRgb()}; border-radius: 5px; }}"
        for severity in Severity
    )
    return f"""
        QToolBar {{ spacing: 4px; padding: 5px; border: none; border-bottom: 1px solid {line}; }}
        QToolBar QToolButton {{ padding: 5px 10px; }}
        QTableView QHeaderView::section:horizontal {{ padding: 3px 6px; }}
        QPushButton {{ padding: 5px 12px; }}
        #primary {{ background: {ACCENT}; color: white; border: 1px solid {ACCENT}; border-radius: 4px;
                    padding: 5px 18px; font-weight: 600; }}
        #primary:hover, #primary:focus {{ background: #084B7E; border-color: palette(text); }}
        #primary:disabled {{ background: {line}; border-color: transparent; color: {muted().name()}; }}
        #sidebar {{ border: none; border-right: 1px solid {line}; background: palette(window); padding-top: 6px; }}
        #sidebar::item {{ padding: 11px 14px; }}
        #sidebar::item:selected {{ background: {ACCENT}; color: white; }}
        #card {{ background: palette(base); border: 1px solid {line}; border-radius: 6px; }}
        #muted {{ color: {muted().name()}; }}
        #sums {{ background: palette(window); }}
        #desk {{ background: #70757C; }}
        {banners}
    """
