"""Rows, columns and the small controls that go into them."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QKeyEvent, QStandardItemModel
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QSplitter,
    QToolButton,
    QWidget,
)


def column(*widgets: QWidget, grows: QWidget | None = None) -> QWidget:
    return _box(QBoxLayout.Direction.TopToBottom, widgets, grows, (0, 0, 0, 0), 0)


def row(*widgets: QWidget, grows: QWidget | None = None, tight: bool = False) -> QWidget:
    """A strip of controls. Without one that grows, they keep to the left."""
    margins, spacing = ((0, 0, 0, 0), 0) if tight else ((4, 2, 4, 2), 4)
    return _box(QBoxLayout.Direction.LeftToRight, widgets, grows, margins, spacing)


def _box(
    direction: QBoxLayout.Direction,
    widgets: Iterable[QWidget],
    grows: QWidget | None,
    margins: tuple[int, int, int, int],
    spacing: int,
) -> QWidget:
    box = QWidget()
    layout = QBoxLayout(direction, box)
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget, stretch=widget is grows)
    if not grows:
        layout.addStretch()
    return box


def split(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each widget with its share of the room."""
    splitter = QSplitter(orientation)
    splitter.setHandleWidth(3)
    for place, (widget, share) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(place, share)
    splitter.setSizes([1000 * share for _, share in parts])
    return splitter


def button(action: QAction) -> QToolButton:
    result = QToolButton()
    result.setDefaultAction(action)
    result.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return result


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


class Chooser(QComboBox):
    """It leaves the keys to the window, and calls `chosen` for the user's choices only."""

    def __init__(self, tip: str, names: Iterable[str], chosen: Callable[[int], object]) -> None:
        super().__init__()
        self.setToolTip(tip)
        self.setAccessibleName(tip)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaxVisibleItems(30)
        self.addItems(list(names))
        self.currentIndexChanged.connect(lambda place: chosen(place))

    def show_choice(self, place: int) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(place)

    def enable(self, place: int, enabled: bool) -> None:
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        model.item(place).setEnabled(enabled)

    def set_names(self, names: Iterable[str]) -> None:
        """The choice stays if it is among them."""
        names, current = list(names), self.currentText()
        if names != [self.itemText(place) for place in range(self.count())]:
            with QSignalBlocker(self):
                self.clear()
                self.addItems(names)
                self.setCurrentText(current)


class SearchBox(QLineEdit):
    """Esc or its cross empties it, and gives the keys back to the window."""

    def __init__(self, hint: str) -> None:
        super().__init__()
        self.setPlaceholderText(hint)
        self.setAccessibleName(hint)
        self.setClearButtonEnabled(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.returnPressed.connect(self.clearFocus)
        for clear_button in self.findChildren(QToolButton):
            clear_button.clicked.connect(self.clearFocus)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            if event.type() == QEvent.Type.KeyPress:
                self.clear()
                self.clearFocus()
            event.accept()
            return True
        return super().event(event)
