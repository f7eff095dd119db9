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
        self._shorter: tuple[str, ...] = ()
        if faint:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)

    def set_texts(self, text: str, *shorter: str) -> None:
        """The first that fits is shown."""
        self._shorter = shorter
        self.setText(text)

    @property
    def shown_text(self) -> str:
        metrics, room = self.fontMetrics(), self.contentsRect().width()
        texts = (self.text(), *self._shorter)
        text = next((text for text in texts if metrics.horizontalAdvance(text) < room), texts[-1])
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), self.shown_text)

    def enterEvent(self, event: QEnterEvent) -> None:
        self.setToolTip("" if self.shown_text == self.text() else plain_tip(self.text()))


def plain_tip(text: str) -> str:
    """A tool tip has no plain mode: Qt guesses whether it is markup. So it always is, escaped."""
    return text and f'<div style="white-space: pre-wrap">{html.escape(text)}</div>'


def literal(text: str) -> str:
    """For a menu or a button, where an ampersand would mark a key."""
    return printable(text).replace("&", "&&")
