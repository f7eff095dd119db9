"""What the window shows while no file is open."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from analyzer.text import printable
from analyzer.ui.labels import PlainLabel
from analyzer.ui.resources import ICON
from analyzer.ui.tables import Tree

SHOWN_FILES = 6
WIDTH = 460


class StartScreen(QWidget):
    chosen = Signal(object)  # a recent file's Path

    def __init__(self) -> None:
        super().__init__()
        logo, name = QLabel(), PlainLabel("Bitloupe")
        logo.setPixmap(QIcon(str(ICON)).pixmap(88, 88))
        font = name.font()
        font.setPointSizeF(font.pointSizeF() * 2.4)
        name.setFont(font)
        hint = PlainLabel("Drop a video stream or a container here.")
        hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.open, self.sample = QPushButton("Open…"), QPushButton("Open the Sample")
        buttons = QHBoxLayout()
        buttons.addStretch()
        for each in (self.open, self.sample):
            each.setMinimumSize(150, 32)
            buttons.addWidget(each)
        buttons.addStretch()
        self.recent = Tree(["Recent file", "Folder"])
        self.recent.setFixedWidth(WIDTH)
        self.recent.setCursor(Qt.CursorShape.PointingHandCursor)
        self.recent.itemClicked.connect(lambda item: self.chosen.emit(self.recent.payload(item)))
        layout = QVBoxLayout(self)
        layout.setSpacing(14)
        layout.addStretch(2)
        for widget in (logo, name, hint):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addLayout(buttons)
        layout.addWidget(self.recent, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)

    def show_recent(self, paths: Sequence[Path]) -> None:
        tree, paths = self.recent, paths[:SHOWN_FILES]
        tree.clear()
        for path in paths:
            tree.add([printable(path.name), printable(path.parent)], payload=path)
        tree.setColumnWidth(0, WIDTH // 2)
        tree.setFixedHeight(tree.header().sizeHint().height() + tree.sizeHintForRow(0) * len(paths))
        tree.setVisible(bool(paths))
