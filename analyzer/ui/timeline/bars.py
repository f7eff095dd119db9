"""A bar for each picture, sized by its bits and coloured by its type, under a line of QPs."""

import numpy as np
from numpy.typing import NDArray
from pyqtgraph import arrayToQPath
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from analyzer.captions import short_number
from analyzer.overlays.drawing import columns
from analyzer.series import peaks
from analyzer.ui.theme import ERROR_COLOUR, KIND_COLOURS, current_theme
from analyzer.ui.timeline.strip import LEFT_MARGIN, RIGHT_MARGIN, Strip

WIDEST = 56
DAMAGE_HEIGHT = 3
LEAST_QP_SPAN = 4
QP_RUN = 8  # pixels


class Bars:
    def __init__(self) -> None:
        self._boxes = PrimitiveArray(QRectF, 4)

    def slot_limits(self, strip: Strip) -> tuple[float, float]:
        return 0, WIDEST

    def paint(self, strip: Strip, painter: QPainter) -> None:
        (start, pictures), plot, slot = strip.in_sight(), strip.plot, strip.slot
        table, room = strip.session.series.rows, max(round(len(pictures) * slot), 1)
        bits, qps = table["bits"][pictures], table["qp"][pictures]
        most, low, high = max(bits.max(), 1), int(qps.min()), int(qps.max())
        spare = max(LEAST_QP_SPAN - (high - low), 0)
        low, high = low - spare // 2, high + spare - spare // 2
        self._paint_scales(strip, painter, f"{short_number(most)}b", low, high)
        painter.setClipRect(plot)

        width = max(slot - (slot >= 4) - slot // 12, 1)
        origin = strip.left_of(start) + max(slot - width, 0) / 2
        shown = peaks(bits, room)
        heights = np.maximum(bits[shown] / most * plot.height(), 1)
        lefts = origin + (shown * slot if slot >= 1 else np.arange(len(shown)))
        boxes = columns(lefts, plot.bottom() - heights, width, heights)
        for kind, colour in enumerate(KIND_COLOURS):
            self._fill(painter, boxes[table["kind"][pictures[shown]] == kind], colour)
        damaged = np.flatnonzero(table["damaged"][pictures])
        marks = np.unique((origin + damaged * slot).round())
        self._fill(painter, columns(marks, plot.top(), max(width, 2), DAMAGE_HEIGHT), ERROR_COLOUR)

        # Zoomed out, one line has the highest QP of each run of pictures, and one the lowest.
        ink = QColor(current_theme().text)
        ink.setAlphaF(0.85 if slot >= 8 else 0.6)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, slot >= 2)
        runs = len(qps) if slot >= 3 else max(room // QP_RUN, 1)
        for points in (peaks(qps, runs), peaks(-qps, runs))[: 1 + (runs < len(qps))]:
            xs = strip.left_of(start + 0.5) + points * slot
            ys = plot.bottom() - 2 - (qps[points] - low) / (high - low) * (plot.height() - 4)
            painter.strokePath(arrayToQPath(xs, ys), QPen(ink, 0))

    def _fill(self, painter: QPainter, boxes: NDArray[np.float64], colour: str) -> None:
        if len(boxes):
            self._boxes.resize(len(boxes))
            self._boxes.ndarray()[:] = boxes
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawRects(*self._boxes.drawargs())

    def _paint_scales(
        self, strip: Strip, painter: QPainter, most: str, low: int, high: int
    ) -> None:
        plot, align = strip.plot, Qt.AlignmentFlag
        left = QRectF(0, plot.top() - 2, LEFT_MARGIN - 5, plot.height() + 2)
        right = QRectF(plot.right() + 5, left.top(), RIGHT_MARGIN, left.height())
        painter.setPen(QColor(current_theme().faint))
        painter.drawText(left, align.AlignRight | align.AlignTop, most)
        painter.drawText(left, align.AlignRight | align.AlignBottom, "0")
        painter.drawText(right, align.AlignTop, str(high))
        painter.drawText(right, align.AlignVCenter, "QP")
        painter.drawText(right, align.AlignBottom, str(low))
