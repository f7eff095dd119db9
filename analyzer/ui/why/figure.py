"""What the drawn figures share: a height that follows the width, colours, and tool tips."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from analyzer.overlays.heat import shades
from analyzer.ui.labels import plain_tip
from analyzer.ui.painting import to_image
from analyzer.ui.theme import current_theme, small_font

CHOSEN, BEST, SUBSTITUTE = "#f08a24", "#27ab83", "#d8609f"
NEGATIVE, POSITIVE = (47, 134, 208), (224, 98, 26)
WIDEST = 440  # pixels; a figure grows no further
LEAST_CONTRAST = 24  # 8-bit levels from black to white, so that noise does not look like detail
CENTRED = Qt.AlignmentFlag.AlignCenter
Range = tuple[int, int]


def grey_range(arrays: Iterable[NDArray[Any]], bit_depth: int) -> Range:
    """The values that are shown as black and as white."""
    values = np.concatenate([array.ravel() for array in arrays])
    low, high = int(values.min()), int(values.max())
    slack = max((LEAST_CONTRAST << (bit_depth - 8)) - (high - low), 0) // 2
    return low - slack, high + slack


def greys(values: NDArray[Any], span: Range) -> NDArray[np.uint8]:
    return np.asarray(np.interp(values, span, (12, 243)), np.uint8)


def grey_image(values: NDArray[Any], span: Range) -> QImage:
    return to_image(np.dstack([greys(values, span)] * 3))


def signed_image(values: NDArray[Any], peak: int | None = None) -> QImage:
    """Blue below zero and orange above it. The root keeps small values in sight."""
    peak = max(int(np.abs(values).max()) if peak is None else peak, 1)
    fractions = 0.5 + np.sign(values) * np.sqrt(np.abs(values) / peak) / 2
    middle = QColor(current_theme().window)
    scale = (NEGATIVE, (middle.red(), middle.green(), middle.blue()), POSITIVE)
    return to_image(shades(scale, fractions.ravel()).astype(np.uint8).reshape(*values.shape, 3))


def outline(painter: QPainter, box: QRectF, colour: str, width: float = 1) -> None:
    painter.setPen(QPen(QColor(colour), width, j=Qt.PenJoinStyle.MiterJoin))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def write(
    painter: QPainter, box: QRectF, text: str, colour: str, align: Qt.AlignmentFlag = CENTRED
) -> None:
    painter.setPen(QColor(colour))
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, text)


def around(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


class Figure(QWidget):
    """It is drawn from the left, `extent` pixels wide. `picked` gives the part that is clicked."""

    picked = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFont(small_font())
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.line = self.fontMetrics().height()

    @property
    def extent(self) -> int:
        return min(self.width(), WIDEST)

    def height_at(self, extent: int) -> float:
        raise NotImplementedError

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def part_at(self, point: QPointF) -> Any:
        return None

    def describe(self, part: Any) -> str:
        return ""

    def write_key(self, painter: QPainter, corner: QPointF, *entries: tuple[str, str]) -> None:
        """Colours with their meanings, in a row."""
        x, y = corner.x(), corner.y()
        for colour, text in entries:
            painter.fillRect(QRectF(x, y + self.line / 2 - 4, 8, 8), QColor(colour))
            width = self.fontMetrics().horizontalAdvance(text)
            write(painter, QRectF(x + 11, y, width, self.line), text, current_theme().faint)
            x += width + 20

    def heightForWidth(self, width: int) -> int:
        return round(self.height_at(min(width, WIDEST)))

    def sizeHint(self) -> QSize:
        return QSize(240, self.heightForWidth(240))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.draw(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (part := self.part_at(event.position())) is not None:
            self.picked.emit(part)

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        part = self.part_at(QPointF(event.pos()))
        text = "" if part is None else self.describe(part)
        QToolTip.showText(event.globalPos(), plain_tip(text), self)
        return True
