"""A scrolling page of headings, sentences and figures."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from analyzer.ui.labels import PlainLabel
from analyzer.ui.theme import small_font

MARGIN = 8


def paragraph(text: str, faint: bool = False, bold: bool = False) -> PlainLabel:
    label, font = PlainLabel(text, wraps=True), small_font()
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    label.setFont(font)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    if faint:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


class Page(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A bar that comes and goes would change the figures' width, and so their height.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._column = QVBoxLayout()
        self.clear()

    def clear(self) -> None:
        if old := self.takeWidget():
            old.deleteLater()  # One of its buttons may be what is being handled.
        sheet = QWidget()
        sheet.setBackgroundRole(QPalette.ColorRole.Base)
        outer, self._column = QVBoxLayout(sheet), QVBoxLayout()
        outer.setContentsMargins(MARGIN, MARGIN, MARGIN // 2, MARGIN)
        outer.addLayout(self._column)
        outer.addStretch(1)
        self._column.setSpacing(6)
        self.setWidget(sheet)

    def add(self, widget: QWidget) -> None:
        self._column.addWidget(widget)

    def add_heading(self, text: str) -> None:
        if self._column.count():
            self._column.addSpacing(8)
        label = PlainLabel(text, wraps=True)
        font = label.font()
        font.setBold(True)
        label.setFont(font)
        label.setForegroundRole(QPalette.ColorRole.Link)
        self.add(label)

    def add_text(self, sentences: Iterable[str], faint: bool = False) -> None:
        for sentence in sentences:
            self.add(paragraph(sentence, faint))

    def scroll_to(self, offset: int) -> None:
        """Once what was added has been laid out."""
        QTimer.singleShot(0, self, lambda: self.verticalScrollBar().setValue(offset))
