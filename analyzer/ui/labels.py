"""Labels that never take their text for markup."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QEnterEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy

from analyzer.text import printable


class PlainLabel(QLabel):
    def __init__(self, text: str = "", wraps: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        if wraps:
            self.setWordWrap(True)
            self.setMinimumWidth(1)  # A long word, such as a file name, must not widen the window.


class Banner(PlainLabel):
    """A message above the picture, hidden while there is none."""

    def __init__(self, background: str) -> None:
        super().__init__(wraps=True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setStyleSheet(f"background: {background}; color: black; padding: 6px;")
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class ElidedLabel(PlainLabel):
    """One line that gives way to its neighbours, and ends in an ellipsis when it must."""

    def __init__(self, text: str = "", faint: bool = False) -> None:
        super().__init__(text)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        if faint:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        with QPainter(self) as painter:
            painter.drawText(room, self.alignment(), text)

    def enterEvent(self, event: QEnterEvent) -> None:
        is_cut = self.fontMetrics().horizontalAdvance(self.text()) > self.contentsRect().width()
        self.setToolTip(plain_tip(self.text()) if is_cut else "")


def plain_tip(text: str) -> str:
    """A tool tip has no plain mode: Qt guesses whether it is markup. So it always is, escaped."""
    return text and f'<div style="white-space: pre-wrap">{html.escape(text)}</div>'


def literal(text: str) -> str:
    """For a menu or a button, where an ampersand would mark a key."""
    return printable(text).replace("&", "&&")
