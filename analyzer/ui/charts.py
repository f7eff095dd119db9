"""pyqtgraph plots that follow the theme and leave the keys to the window."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QLabel

from analyzer.captions import short_number
from analyzer.ui.theme import current_theme, small_font

AXIS_WIDTH = 46


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """With `zooms`, the wheel and a drag work along x, and a double click shows all again."""

    clicked = Signal(float, float)  # in the data's units

    def __init__(self, zooms: bool = False) -> None:
        super().__init__(enableMenu=False)
        self._extent: tuple[float, float] | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(80, 40)
        self.setMouseEnabled(zooms, False)
        self.hideButtons()
        self.plotItem.setContentsMargins(0, 6, 8, 0)
        self.getAxis("left").setWidth(AXIS_WIDTH)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickFont=small_font(), tickLength=3, maxTickLevel=1)
        self.scene().sigMouseClicked.connect(self._on_clicked)
        self._recolour()

    def set_tick_words(self, side: str, word: Callable[[float], str] = short_number) -> None:
        self.getAxis(side).tickStrings = lambda values, *_: [word(value) for value in values]

    def show_all(self, left: float, right: float) -> None:
        """Also how far it can be zoomed out, and what a double click goes back to."""
        self._extent = (left, right)
        self.setLimits(xMin=left, xMax=right)
        self.setXRange(left, right, padding=0)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.__dict__.get("plotItem"):
            self._recolour()

    def _recolour(self) -> None:
        theme = current_theme()
        self.setBackground(theme.base)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(theme.border)
            self.getAxis(side).setTextPen(theme.faint)

    def _on_clicked(self, event: Any) -> None:
        if event.double() and self.getViewBox().mouseEnabled()[0]:
            self.show_all(*self._extent) if self._extent else self.enableAutoRange()
        elif event.button() == Qt.MouseButton.LeftButton:
            point = self.getViewBox().mapSceneToView(event.scenePos())
            self.clicked.emit(point.x(), point.y())


class Columns(Plot):
    """Upright bars, each of which may be a stack."""

    def __init__(self, zooms: bool = False) -> None:
        super().__init__(zooms)
        self.layers: list[pg.BarGraphItem] = []

    def show_stacks(
        self, places: NDArray[Any], width: float, layers: Sequence[tuple[NDArray[Any], QColor]]
    ) -> None:
        """`layers` are heights with their colour, from the bottom up."""
        while len(self.layers) < len(layers):
            self.layers.append(pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None)))
            self.addItem(self.layers[-1])
        floor = np.zeros(len(places))
        for bars, (heights, colour) in zip(self.layers, layers, strict=False):
            bars.setOpts(x=places, y0=floor, height=heights, width=width, brush=colour)
            floor = floor + heights
        for place, bars in enumerate(self.layers):
            bars.setVisible(place < len(layers))
        self.setYRange(0, floor.max(initial=0) * 1.04 or 1, padding=0)

    def set_labels(self, labels: Sequence[str] | None) -> None:
        """One for each bar from 0 on, of which as many are shown as fit. None gives numbers."""
        if labels is None:
            self.getAxis("bottom").setTicks(None)
            return
        widest = max(map(self.fontMetrics().horizontalAdvance, labels), default=0) + 6
        step = int(widest * len(labels) / max(self.width() - AXIS_WIDTH, 1)) + 1
        self.getAxis("bottom").setTicks([list(enumerate(labels))[::step]])


class ColourKey(QLabel):
    """Says what a chart's colours stand for. The names are the program's own, never a stream's."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setFont(small_font())

    def show_key(self, entries: Sequence[tuple[str, QColor | str]]) -> None:
        parts = (
            f'<span style="color: {QColor(colour).name()}">■</span>{name.replace(" ", "&nbsp;")}'
            for name, colour in entries
        )
        self.setText("&nbsp; ".join(parts))
