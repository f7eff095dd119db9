"""Paints a picture and its overlay drawing with QPainter."""

import numpy as np
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen

from analyzer.overlays.drawing import LABEL_PIXELS, SHADOW, Coordinates, Drawing, Labels, Rgb

MAX_CACHED_LABELS = 4096


def to_image(pixels: NDArray[np.uint8]) -> QImage:
    """Copies RGB or RGBA pixels into the format that QPainter scales fastest."""
    height, width, channels = pixels.shape
    formats = QImage.Format
    source, target = (
        (formats.Format_RGB888, formats.Format_RGB32)
        if channels == 3
        else (formats.Format_RGBA8888, formats.Format_ARGB32_Premultiplied)
    )
    pixels = np.ascontiguousarray(pixels)
    return QImage(pixels.data, width, height, width * channels, source).convertToFormat(target)


def _touches(segments: Coordinates, area: QRectF) -> NDArray[np.bool_]:
    x0, y0, x1, y1 = segments.T
    across = (np.maximum(x0, x1) >= area.left()) & (np.minimum(x0, x1) <= area.right())
    down = (np.maximum(y0, y1) >= area.top()) & (np.minimum(y0, y1) <= area.bottom())
    return np.asarray(across & down)


class DrawingPainter:
    """`visible` is the part of the picture on screen; the painter maps samples to pixels."""

    def __init__(self) -> None:
        self._lines = PrimitiveArray(QLineF, 4)
        self._label_images: dict[tuple[str, float], QImage] = {}

    def paint(self, painter: QPainter, drawing: Drawing, visible: QRectF) -> None:
        if fill := drawing.fill:
            rows, columns = fill.rgba.shape[:2]
            target = QRectF(0, 0, columns * fill.cell, rows * fill.cell)
            painter.drawImage(target, to_image(fill.rgba))
        shown = [
            (lines, lines.segments[_touches(lines.segments, visible)]) for lines in drawing.lines
        ]
        zoom = painter.transform().m11()
        for offset, shadow in ((1 / zoom, SHADOW), (0, None)):
            for lines, segments in shown:
                painter.setOpacity(lines.opacity(zoom))
                self._paint_lines(painter, segments + offset, shadow or lines.colour, lines.width)
        painter.setOpacity(1)
        for labels in drawing.labels:
            self._paint_labels(painter, labels, visible)

    def _paint_lines(
        self, painter: QPainter, segments: Coordinates, colour: Rgb, width: int
    ) -> None:
        if not len(segments):
            return
        self._lines.resize(len(segments))
        self._lines.ndarray()[:] = segments
        pen = QPen(QColor(*colour), width)
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.drawLines(*self._lines.drawargs())

    def _paint_labels(self, painter: QPainter, labels: Labels, visible: QRectF) -> None:
        to_screen = painter.transform()
        centres, texts = labels.placed(to_screen.m11())
        shown = _touches(np.hstack([centres, centres]), visible)
        points = centres[shown] * to_screen.m11() + (to_screen.dx(), to_screen.dy())
        ratio = painter.device().devicePixelRatioF()
        painter.resetTransform()
        for (left, top), text in zip(points.tolist(), texts[shown].tolist(), strict=True):
            image = self._label_image(text, ratio)
            left -= image.width() / ratio / 2
            top -= image.height() / ratio / 2
            painter.drawImage(round(left), round(top), image)
        painter.setTransform(to_screen)

    def _label_image(self, text: str, ratio: float) -> QImage:
        """White with a black rim, to be legible on any picture. Rims are slow, so it is kept."""
        if image := self._label_images.get((text, ratio)):
            return image
        if len(self._label_images) >= MAX_CACHED_LABELS:
            self._label_images.clear()
        font = QFont()
        font.setPixelSize(LABEL_PIXELS)
        metrics = QFontMetricsF(font)
        size = QSizeF(metrics.horizontalAdvance(text) + 4, metrics.height() + 2) * ratio
        image = QImage(size.toSize(), QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(ratio)
        image.fill(Qt.GlobalColor.transparent)
        origin, rim = QPointF(2, round(1 + metrics.ascent())), QPainterPath()
        rim.addText(origin, font, text)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            pen = QPen(QColor("black"), 2.5)
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            painter.strokePath(rim, pen)
            painter.setFont(font)
            painter.setPen(QColor("white"))
            painter.drawText(origin, text)
        self._label_images[text, ratio] = image
        return image
