"""Draws any table of statistics in the way that suits it."""

import math
from functools import cached_property

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QStackedWidget

from analyzer.series import peaks
from analyzer.ui.bits_chart import BitsChart
from analyzer.ui.charts import ColourKey, Columns
from analyzer.ui.layouts import column
from analyzer.ui.theme import current_theme, group_colour
from codec.picture import Rows

MOST_STACKS = 400
MOST_BARS = 400


class StatisticsChart(QStackedWidget):
    chosen = Signal(object)  # a row of the table

    def __init__(self) -> None:
        super().__init__()
        self.list, self.key = BitsChart(), ColourKey()
        self.key.setWordWrap(True)
        self.addWidget(self.list)
        self._cursor = pg.InfiniteLine()
        self._rows: Rows = np.empty(0, [])
        self.list.chosen.connect(lambda place: self.chosen.emit(self._rows[place]))

    # Plots are slow to make, so these two wait until they are needed.
    @cached_property
    def histogram(self) -> Columns:
        histogram = Columns()
        histogram.set_tick_words("left", lambda share: f"{100 * share:.3g}%")
        self.addWidget(histogram)
        return histogram

    @cached_property
    def stacks(self) -> Columns:
        stacks = Columns(zooms=True)
        stacks.set_tick_words("left")
        stacks.addItem(self._cursor, ignoreBounds=True)
        self._cursor.setZValue(1)
        stacks.clicked.connect(self._choose_picture)
        stacks.sigXRangeChanged.connect(self._draw_stacks)
        self.addWidget(column(stacks, self.key, grows=stacks))
        return stacks

    @property
    def _label(self) -> str:
        return (self._rows.dtype.names or ("",))[0] if len(self._rows) else ""

    def show_rows(self, rows: Rows) -> None:
        names = rows.dtype.names or ()
        self._rows = rows
        if not len(rows):
            self.list.show_bars([], [], [])
            self.setCurrentWidget(self.list)
        elif names[0] == "picture":
            self._rows = rows = rows[np.argsort(rows["picture"])]
            self.key.show_key([(name, group_colour(name)) for name in names[2:]])
            self._cursor.setPen(current_theme().text)
            self.setCurrentWidget(self.stacks.parentWidget())
            first, last = rows["picture"][[0, -1]].tolist()
            self.stacks.show_all(first - 0.5, last + 0.5)
            self._draw_stacks()
        elif names[0] == "value":
            self.setCurrentWidget(self.histogram)
            accent = QColor(current_theme().accent)
            self.histogram.show_stacks(np.arange(len(rows)), 0.8, [(rows["share"], accent)])
            self.histogram.setXRange(-0.6, len(rows) - 0.4, padding=0)
            self._label_histogram()
        else:
            self._draw_list(rows[:MOST_BARS])

    def show_cursor(self, picture: int) -> None:
        self._cursor.setPos(picture)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._label == "value":
            self._label_histogram()

    def _label_histogram(self) -> None:
        labels = self._rows["value"].tolist()
        if len(labels) > 8 and labels[0].split()[0].isdecimal():
            labels = [label.split()[0] for label in labels]  # A mode's number, without its name.
        self.histogram.set_labels(labels)

    def _draw_list(self, rows: Rows) -> None:
        names = rows.dtype.names or ()
        labels = rows[names[0]].astype(str).tolist()
        accent = QColor(current_theme().accent)
        colours = [*map(group_colour, rows["group"])] if "group" in names else [accent] * len(rows)
        self.list.show_bars(labels, rows["bits" if "bits" in names else "share"].tolist(), colours)
        self.setCurrentWidget(self.list)

    def _in_sight(self) -> tuple[Rows, float]:
        """Of pictures that share a bar, the largest. Also gives a bar's width."""
        left, right = self.stacks.viewRange()[0]
        start, stop = np.searchsorted(self._rows["picture"], [math.floor(left), right + 1])
        rows = self._rows[start:stop]
        crowding = len(rows) / MOST_STACKS
        return rows[peaks(rows["bits"], MOST_STACKS)], crowding if crowding > 1 else 0.85

    def _draw_stacks(self, *_: object) -> None:
        if self._label == "picture":
            rows, width = self._in_sight()
            layers = [(rows[name], group_colour(name)) for name in (rows.dtype.names or ())[2:]]
            self.stacks.show_stacks(rows["picture"], width, layers)

    def _choose_picture(self, x: float, _: float) -> None:
        if len(rows := self._in_sight()[0]):
            self.chosen.emit(rows[np.abs(rows["picture"] - x).argmin()])
