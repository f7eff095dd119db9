"""The light and the dark look, and the colours that charts share."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

from codec.tally import Group

GROUP_COLOURS = {
    Group.PARTITION: "#e3d329",
    Group.MODE: "#009e73",
    Group.INTRA: "#d55e00",
    Group.MOTION: "#2f86d0",
    Group.TRANSFORM: "#cc79a7",
    Group.QP: "#8c6bb1",
    Group.RESIDUAL: "#6cc5f0",
    Group.SAO: "#e69f00",
    Group.TERMINATION: "#666b75",
    Group.HEADER: "#b9bec7",
    Group.SEI: "#a08c62",
    Group.UNPARSED: "#e5484d",
}
OUTSIDE_BLOCKS_COLOUR = "#999999"
KIND_COLOURS = ("#e0621a", "#e6a817", "#3d8fd6", "#27ab83")  # as analyzer.series.PICTURE_KINDS
ERROR_COLOUR, WARNING_COLOUR = "#e5484d", "#c98a0b"


@dataclass(frozen=True, slots=True)
class Theme:
    window: str
    base: str
    stripe: str
    button: str
    border: str
    text: str
    faint: str
    accent: str
    selection: str


THEMES = {
    "dark": Theme(
        "#26292f", "#1c1e23", "#212329", "#33373f", "#3b3f48", "#e1e4e9", "#9299a5", "#5aa9f5",
        "#2b527d",
    ),
    "light": Theme(
        "#eef0f3", "#ffffff", "#f6f7f9", "#fafbfc", "#cdd1d8", "#1d2127", "#646c79", "#1a6fc9",
        "#c6def7",
    ),
}  # fmt: skip
STYLE_SHEET = """
QMainWindow::separator {{ background: {t.border}; width: 3px; height: 3px; }}
QMainWindow::separator:hover, QSplitter::handle:hover {{ background: {t.accent}; }}
QSplitter::handle {{ background: {t.border}; }}
QToolBar {{ border: none; border-bottom: 1px solid {t.border}; padding: 2px 4px; spacing: 1px; }}
QToolBar::separator {{ background: {t.border}; width: 1px; margin: 4px 5px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 2px 1px; }}
QToolButton:hover {{ border-color: {t.border}; background: {t.button}; }}
QToolButton:checked {{ border-color: {t.accent}; background: {t.selection}; }}
QToolButton[popupMode="1"] {{ padding-right: 12px; }}
QToolButton::menu-button {{ border: none; width: 12px; }}
QCheckBox::indicator {{ border: 1px solid {t.faint}; border-radius: 2px; width: 9px; height: 9px; }}
QCheckBox::indicator:checked {{ background: {t.accent}; }}
QTabWidget::pane {{ border: none; }}
QTabBar {{ qproperty-drawBase: 0; }}
QTabBar::tab {{ color: {t.faint}; padding: 4px 8px; border-bottom: 2px solid transparent; }}
QTabBar::tab:hover {{ color: {t.text}; }}
QTabBar::tab:selected {{ color: {t.text}; border-bottom-color: {t.accent}; }}
QHeaderView {{ background: {t.window}; }}
QHeaderView::section {{ background: {t.window}; color: {t.faint}; border: none;
    border-right: 1px solid {t.border}; padding: 2px 4px; }}
QScrollBar {{ background: {t.base}; }}
QScrollBar:vertical {{ width: 10px; }}
QScrollBar:horizontal {{ height: 10px; }}
QScrollBar::handle {{ background: {t.border}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 24px; }}
QScrollBar::handle:horizontal {{ min-width: 24px; }}
QScrollBar::handle:hover {{ background: {t.faint}; }}
QScrollBar::handle:disabled {{ background: none; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QStatusBar {{ border-top: 1px solid {t.border}; }}
QStatusBar::item {{ border: none; }}
"""
_applied: list[Theme] = []


def current_theme() -> Theme:
    return _applied[-1] if _applied else THEMES["dark"]


def system_theme() -> str:
    is_light = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Light
    return "light" if is_light else "dark"


def apply_theme(name: str) -> None:
    theme, application = THEMES[name], QApplication.instance()
    assert isinstance(application, QApplication)
    if theme in _applied:
        return
    if not _applied:
        application.setStyle("Fusion")  # The one style that follows a palette on every platform.
    _applied[:] = [theme]
    role, palette = QPalette.ColorRole, QPalette(QColor(theme.button), QColor(theme.window))
    for colour, roles in (
        (theme.base, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (theme.text, (role.HighlightedText,)),
        (theme.faint, (role.PlaceholderText,)),
        (theme.border, (role.Mid,)),
        (theme.selection, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint).darker(120))
    application.setPalette(palette)


def style_sheet() -> str:
    """Set it once a window is built: under a style sheet, every change of parent is slow."""
    return STYLE_SHEET.format(t=current_theme())


def group_colour(label: str) -> QColor:
    return QColor(GROUP_COLOURS.get(Group[label.upper()], OUTSIDE_BLOCKS_COLOUR))


def small_font(fixed: bool = False) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont) if fixed else QFont()
    font.setPointSizeF(QFont().pointSizeF() * 0.9)
    return font
