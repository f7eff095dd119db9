"""A plot of a few named curves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from analyzer.overlays.drawing import GREEN, ORANGE, SKY
from analyzer.ui.charts import ColourKey, Plot

COLOURS = (ORANGE, SKY, GREEN)
MOST_MARKED_POINTS = 120


class CurvePlot(Plot):
    def __init__(self, zooms: bool) -> None:
        super().__init__(zooms)
        self.key = ColourKey()
        self.curves = [self.plot(pen=pg.mkPen(colour), connect="finite") for colour in COLOURS]
        self.showGrid(y=True, alpha=0.4)

    def show_curves(self, curves: Mapping[str, NDArray[Any]]) -> None:
        """Each has rows of x and y. A point at infinity leaves a gap, and the key says so."""
        key = []
        for side in ("left", "bottom"):
            self.showAxis(side, bool(curves))
        for item in self.curves:
            item.setData([], [])
        for (name, points), item, colour in zip(curves.items(), self.curves, COLOURS, strict=False):
            x, y = points.T
            is_few = len(x) <= MOST_MARKED_POINTS
            is_marked = is_few or not np.isfinite(y).all()  # A point between gaps has no line.
            if np.isfinite(y).any():
                marks = {"symbolSize": 5, "symbolBrush": colour, "symbolPen": None}
                y = np.where(np.isfinite(y), y, np.nan)
                item.setData(x, y, symbol="o" if is_marked else None, antialias=is_few, **marks)
            gaps = " (no point where equal)" * bool(np.isinf(points).any())
            key.append((name + gaps, QColor(*colour)))
        self.key.show_key(key)
