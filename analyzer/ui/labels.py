"""Labels that never take their text for markup."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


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
