"""Paints a picture and its overlay drawing with QPainter."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen

from analyzer.colour import packed_pixels
from analyzer.overlays.drawing import (
    FILL_ALPHA,
    LABEL_PIXELS,
    SHADOW,
    Area,
    Coordinates,
    Drawing,
    Fill,
    Grid,
    Labels,
    Lines,
)

DEFAULT_OPACITY = FILL_ALPHA / 255
SHADOW_OPACITY = 0.6
# With more effort on screen than these, strokes are thin, not smoothed, and without shadows.
MOST_BOLD, MOST_SMOOTHED, MOST_SHADOWED = 800, 8_000, 25_000
BOLD_WIDTH = 1.6
MOST_CACHED_LABELS = 4096


def to_image(pixels: NDArray[np.uint8]) -> QImage:
    """RGB or RGBA pixels in the format that QPainter scales fastest."""
    height, width, channels = pixels.shape
    formats = QImage.Format
    if (packed := packed_pixels(pixels)) is not None and channels == 3:
        # No copy: PySide keeps the buffer for as long as an image uses it.
        return QImage(packed.data, width, height, 4 * width, formats.Format_RGB32)
    source, target = (
        (formats.Format_RGB888, formats.Format_RGB32)
        if channels == 3
        else (formats.Format_RGBA8888, formats.Format_ARGB32_Premultiplied)
    )
    pixels = np.ascontiguousarray(pixels)
    return QImage(pixels.data, width, height, width * channels, source).convertToFormat(target)


@dataclass(frozen=True, slots=True)
class _Glyph:
    advance: float
    rim: QImage
    face: QImage


@cache
def _glyph(character: str, ratio: float) -> _Glyph:
    font = QFont()
    font.setPixelSize(LABEL_PIXELS)
    metrics = QFontMetricsF(font)
    advance = round(metrics.horizontalAdvance(character))
    origin, outline = QPointF(2, round(metrics.ascent())), QPainterPath()
    outline.addText(origin, font, character)
    rim, face = _blank(advance + 4, ratio), _blank(advance + 4, ratio)
    with QPainter(rim) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        pen = QPen(QColor(0, 0, 0, 220), 2.5)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.strokePath(outline, pen)
    with QPainter(face) as painter:
        painter.setFont(font)
        painter.setPen(QColor("white"))
        painter.drawText(origin, character)
    return _Glyph(advance, rim, face)


def _blank(width: float, ratio: float) -> QImage:
    size = round(width * ratio), round((LABEL_PIXELS + 3) * ratio)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    return image


def _effort(segments: Coordinates, zoom: float) -> float:
    """In short segments. A long one counts for several, as far as it can be on screen."""
    pixels = np.abs(segments[:, 2:] - segments[:, :2]).max(axis=1, initial=0) * zoom
    return len(segments) + float(np.minimum(pixels, 1000).sum()) / 16


class DrawingPainter:
    """`visible` is the part of the picture on screen; the painter maps samples to pixels."""

    def __init__(self) -> None:
        self._lines = PrimitiveArray(QLineF, 4)
        self._fill: tuple[Fill, QImage] | None = None
        self._label_images: dict[tuple[str, float], QImage] = {}

    def paint(
        self, painter: QPainter, drawing: Drawing, visible: QRectF, opacity: float = DEFAULT_OPACITY
    ) -> None:
        """`opacity` is the fill's. Strokes and text are solid from the default upwards."""
        area = (visible.left(), visible.top(), visible.right(), visible.bottom())
        if drawing.fill:
            self._paint_fill(painter, drawing.fill, opacity)
        strength = min(opacity / DEFAULT_OPACITY, 1)
        self._paint_lines(painter, drawing.lines, area, strength)
        painter.setOpacity(strength)
        for labels in drawing.labels:
            self._paint_labels(painter, labels, area)
        painter.setOpacity(1)

    def _paint_fill(self, painter: QPainter, fill: Fill, opacity: float) -> None:
        if not self._fill or self._fill[0] is not fill:
            solid = fill.rgba.copy()
            solid[..., 3] = (solid[..., 3] > 0).view(np.uint8) * np.uint8(255)
            self._fill = fill, to_image(solid)
        rows, columns = fill.rgba.shape[:2]
        painter.setOpacity(opacity)
        painter.drawImage(QRectF(0, 0, columns * fill.cell, rows * fill.cell), self._fill[1])
        painter.setOpacity(1)

    def _paint_lines(
        self, painter: QPainter, all_lines: list[Lines], area: Area, strength: float
    ) -> None:
        zoom, ratio = painter.transform().m11(), painter.device().devicePixelRatioF()
        shown = [(lines, lines.placed(zoom, area)) for lines in all_lines]
        efforts = [(isinstance(lines, Grid), _effort(part, zoom * ratio)) for lines, part in shown]
        effort = sum(each for is_grid, each in efforts if not is_grid)
        has_shadows = sum(each for _, each in efforts) <= MOST_SHADOWED
        for is_shadow in (True, False) if has_shadows else (False,):
            for lines, segments in shown:
                colour = QColor(*(SHADOW if is_shadow else lines.colour))
                alpha = lines.opacity(zoom) * strength * (SHADOW_OPACITY if is_shadow else 1)
                colour.setAlphaF(alpha)
                # Only a pen of one device pixel takes Qt's fast path.
                is_slanted = lines.sizes is not None
                width = BOLD_WIDTH if is_slanted and effort <= MOST_BOLD else lines.width
                pen = QPen(colour, width * ratio if width > 1 else 0)
                pen.setCosmetic(True)
                painter.setPen(pen)
                smooth = is_slanted and (width > 1 or not is_shadow) and effort <= MOST_SMOOTHED
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
                self._stroke(painter, segments + 1 / zoom / ratio if is_shadow else segments)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _stroke(self, painter: QPainter, segments: Coordinates) -> None:
        if len(segments):
            self._lines.resize(len(segments))
            self._lines.ndarray()[:] = segments
            painter.drawLines(*self._lines.drawargs())

    def _paint_labels(self, painter: QPainter, labels: Labels, area: Area) -> None:
        to_screen = painter.transform()
        centres, texts = labels.placed(to_screen.m11(), area)
        points = centres * to_screen.m11() + (to_screen.dx(), to_screen.dy() - LABEL_PIXELS / 2 - 1)
        ratio = painter.device().devicePixelRatioF()
        painter.resetTransform()
        for (middle, top), text in zip(points.tolist(), texts.tolist(), strict=True):
            image = self._label_images.get((text, ratio)) or self._label_image(text, ratio)
            painter.drawImage(round(middle - image.width() / ratio / 2), round(top), image)
        painter.setTransform(to_screen)

    def _label_image(self, text: str, ratio: float) -> QImage:
        """White with a black rim, to be legible on any picture. Rims are slow, so it is kept."""
        if len(self._label_images) >= MOST_CACHED_LABELS:
            self._label_images.clear()
        glyphs = [_glyph(character, ratio) for character in text]
        image = _blank(sum(glyph.advance for glyph in glyphs) + 4, ratio)
        with QPainter(image) as painter:
            for is_rim in (True, False):
                left = 0
                for glyph in glyphs:
                    painter.drawImage(left, 0, glyph.rim if is_rim else glyph.face)
                    left += int(glyph.advance)
        self._label_images[text, ratio] = image
        return image
