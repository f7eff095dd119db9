"""The middle of the window: the picture, with its caption, controls, warnings and legend."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QSplitter, QVBoxLayout, QWidget

from analyzer import captions
from analyzer.overlays.drawing import LegendEntry
from analyzer.ui.canvas import Canvas
from analyzer.ui.labels import Banner, ElidedLabel
from analyzer.ui.layouts import row
from analyzer.ui.legend import Legend
from analyzer.view import View


class PictureArea(QWidget):
    companion_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.canvas, self.legend = Canvas(), Legend()
        self.caption, self.warning = ElidedLabel(), Banner("#ffe9a8")
        self.companion: QWidget | None = None
        self._notes: list[LegendEntry] = []
        self._strip = row(self.caption, grows=self.caption)
        self._sides = QSplitter(Qt.Orientation.Horizontal)
        self._sides.setHandleWidth(3)
        self._sides.setChildrenCollapsible(False)
        self._sides.addWidget(self.canvas)
        layout = self._layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self._strip, self.warning, self._sides, self.legend):
            layout.addWidget(widget, stretch=widget is self._sides)
        self.canvas.zoomed.connect(self._show_legend)

    def add_control(self, control: QWidget) -> None:
        """In the strip above the picture."""
        layout = self._strip.layout()
        assert isinstance(layout, QBoxLayout)
        layout.addWidget(control)

    def add_strip(self, strip: QWidget) -> None:
        self._layout.insertWidget(1, strip)

    def show_companion(self, widget: QWidget | None, alone: bool = False) -> None:
        """A second view beside the canvas, or `alone` in its place. It replaces any before it."""
        if self.companion and self.companion is not widget:
            self.companion.hide()
        self.companion = widget
        self.canvas.setVisible(not (widget and alone))
        if widget:
            self._sides.addWidget(widget)
            widget.show()
            self._sides.setSizes([self.width()] * self._sides.count())
        self.companion_changed.emit()

    def show_view(self, view: View) -> None:
        self.canvas.show_view(view)
        self.caption.set_texts(*captions.picture_captions(view.decoded))
        self.warning.say(captions.warnings_caption(view.decoded))
        notes = captions.view_notes(view.decoded, view.selection.stage, view.selection.component)
        self._notes = list(map(LegendEntry, notes))
        self._show_legend()

    def _show_legend(self, *_: object) -> None:
        drawing = self.canvas.drawing
        is_thinned = any(lines.is_thinned(self.canvas.zoom) for lines in drawing.lines)
        hint = [LegendEntry("(zoom in for smaller blocks)")] * is_thinned
        self.legend.show_entries([*self._notes, *drawing.legend, *hint])
