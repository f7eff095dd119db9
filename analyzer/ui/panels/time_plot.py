"""A curve over a stream's time, with a limit, marks for faults, and the selected picture."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from analyzer.series import peaks
from analyzer.ui.charts import Plot
from analyzer.ui.labels import ElidedLabel
from analyzer.ui.theme import ERROR_COLOUR, current_theme, small_font

Values = NDArray[Any]
MOST_POINTS = 600  # of each kind: highest, lowest and faulty
NOTHING = np.empty(0)


class TimePlot(QWidget):
    chosen = Signal(int)  # a picture

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.plot = ElidedLabel(), Plot(zooms=True)
        self.heading.setFont(small_font())
        self.heading.setContentsMargins(4, 0, 4, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.heading)
        layout.addWidget(self.plot, stretch=1)
        self.plot.set_tick_words("left")
        self.plot.set_tick_words("bottom", lambda seconds: f"{seconds:g} s")
        self.curve, self.limit, self._cursor = (
            pg.PlotCurveItem(),
            pg.PlotCurveItem(),
            pg.InfiniteLine(),
        )
        self.faults = pg.ScatterPlotItem(size=7, pen=None, brush=ERROR_COLOUR)
        for item in (self.limit, self.curve, self.faults, self._cursor):
            self.plot.addItem(item)
        self._points = self._faulty = self._pictures = (NOTHING, NOTHING)
        self.plot.sigXRangeChanged.connect(self._draw)
        self.plot.clicked.connect(self._on_clicked)
        self.recolour()
        self.show_nothing("")

    def recolour(self) -> None:
        theme = current_theme()
        self.curve.setPen(theme.accent)
        self.limit.setPen(pg.mkPen(theme.faint, style=Qt.PenStyle.DashLine))
        self._cursor.setPen(theme.text)

    def show_nothing(self, why: str) -> None:
        self.show_curve(why, NOTHING, NOTHING)

    def show_curve(self, title: str, times: Values, values: Values) -> None:
        self.heading.setText(title)
        self._points, self._faulty, self._pictures = (
            (times, values),
            (NOTHING, NOTHING),
            (NOTHING, NOTHING),
        )
        self.limit.setData([], [])
        self._cursor.hide()
        for side in ("left", "bottom"):
            self.plot.showAxis(side, bool(len(times)))
        if len(times):
            self.plot.show_all(times.min(), max(times.max(), times.min() + 0.01))
            self._fit_height(values)
        self._draw()

    def show_limit(self, times: Values, values: Values) -> None:
        changes = np.flatnonzero(np.diff(values))
        corners = np.unique(np.concatenate([[0, len(values) - 1], changes, changes + 1]))
        xs = np.append(self._points[0].min(), times[corners])
        self.limit.setData(xs, np.append(values[0], values[corners]))
        self._fit_height(np.append(self._points[1], values))

    def show_faults(self, times: Values, values: Values) -> None:
        order = np.argsort(times)
        self._faulty = (times[order], values[order])
        self._draw()

    def set_pictures(self, times: Values, pictures: Values) -> None:
        self._pictures = (times, pictures)

    def show_cursor(self, picture: int) -> None:
        times, pictures = self._pictures
        found = times[pictures == picture]
        self._cursor.setVisible(bool(len(found)))
        if len(found):
            self._cursor.setPos(found[0])

    def _fit_height(self, values: Values) -> None:
        self.plot.setYRange(min(values.min(), 0), values.max(), padding=0.05)

    def _draw(self, *_: object) -> None:
        """However far it is zoomed out, no peak and no trough is lost."""
        for item, (times, values) in ((self.curve, self._points), (self.faults, self._faulty)):
            start, stop = np.searchsorted(times, self.plot.viewRange()[0])
            part = slice(max(start - 1, 0), stop + 1)
            kept = np.union1d(peaks(values[part], MOST_POINTS), peaks(-values[part], MOST_POINTS))
            item.setData(times[part][kept], values[part][kept])

    def _on_clicked(self, seconds: float, _: float) -> None:
        times, pictures = self._pictures
        if len(times):
            self.chosen.emit(int(pictures[np.abs(times - seconds).argmin()]))
