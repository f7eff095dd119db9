"""The controls that choose a picture."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSlider, QSpinBox, QWidget

from analyzer.ui.labels import PlainLabel


class Navigator(QWidget):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.number = QSpinBox()
        self.number.setKeyboardTracking(False)
        self.number.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.number.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.number.setFixedWidth(56)
        self.number.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.number.setToolTip("Picture number, in decoding order")
        self.number.editingFinished.connect(self.number.clearFocus)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.extent = PlainLabel()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 0)
        self.slider.setMinimumWidth(24)
        for widget in (self.number, self.extent):
            layout.addWidget(widget)
        layout.addWidget(self.slider, stretch=1)
        self.number.valueChanged.connect(self.chosen)
        self.slider.valueChanged.connect(self.chosen)
        self.slider.setMaximum(0)

    @property
    def last(self) -> int:
        return self.slider.maximum()

    def set_count(self, count: int, complete: bool) -> None:
        with QSignalBlocker(self.number), QSignalBlocker(self.slider):
            self.number.setMaximum(count - 1)
            self.slider.setMaximum(count - 1)
        self.extent.setText(f"of 0–{count - 1}" + ("" if complete else " so far"))

    def set_picture(self, picture: int) -> None:
        with QSignalBlocker(self.number), QSignalBlocker(self.slider):
            self.number.setValue(picture)
            self.slider.setValue(picture)
