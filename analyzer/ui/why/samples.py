"""Where a prediction's samples come from: the neighbours of an intra block, or another picture."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from analyzer.explain.references import ReferencePlace
from analyzer.explain.what_if import Alternative
from analyzer.overlays.drawing import YELLOW, arrows, columns
from analyzer.ui.theme import current_theme
from analyzer.ui.why.figure import (
    BEST,
    CHOSEN,
    SUBSTITUTE,
    Figure,
    grey_image,
    grey_range,
    greys,
    outline,
    write,
)
from codec.explanations import Box, ReferenceSamples

RAIL, GAP, LEAST_THICKNESS = 3, 2, 10  # pixels
LEAST_NUMBERED = 21


def _arrow(painter: QPainter, tail: QPointF, tip: QPointF, colour: QColor) -> None:
    if QLineF(tail, tip).length() >= 4:
        strokes = arrows(columns(tail.x(), tail.y()), columns(tip.x(), tip.y()), 8)
        for pen in (QPen(QColor(0, 0, 0, 150), 4), QPen(colour, 2)):
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            painter.setPen(pen)
            painter.drawLines([QLineF(*stroke) for stroke in strokes.tolist()])


class ReferenceSamplesFigure(Figure):
    """From the outside in: availability, the samples, those after smoothing, the prediction."""

    def __init__(
        self, samples: ReferenceSamples, chosen: Alternative, box: Box, bit_depth: int
    ) -> None:
        super().__init__("Reference samples")
        x, y, width, height = samples.box
        self._samples, self._direction = samples, chosen.direction
        self._prediction = chosen.prediction[y - box[1] :, x - box[0] :][:height, :width]
        self._span = grey_range([samples.values, self._prediction], bit_depth)
        self._layers = [samples.used] + [samples.values] * (samples.smoothing != "none")
        self._columns, self._rows = map(int, samples.offsets.max(axis=0) + 1)

    def _measures(self, extent: int) -> tuple[float, float, float]:
        """The side of a sample, the thickness of a layer, and where the block starts."""
        count, room = len(self._layers), extent - RAIL - GAP * (len(self._layers) + 1)
        thickness = max(room / (self._columns + count), LEAST_THICKNESS)
        start = RAIL + GAP + count * (thickness + GAP)
        return max(extent - start, 1) / self._columns, thickness, start

    def height_at(self, extent: int) -> float:
        side, _, start = self._measures(extent)
        return start + self._rows * side + self.line + 6

    def _cell(self, index: int, layer: int) -> QRectF:
        """Layers count outwards, and the one after the last is the rail."""
        side, thickness, start = self._measures(self.extent)
        outer = max(start - (layer + 1) * (thickness + GAP), 0)
        depth = thickness if layer < len(self._layers) else RAIL
        (x, width), (y, height) = (
            (outer, depth) if offset < 0 else (start + offset * side, side)
            for offset in self._samples.offsets[index].tolist()
        )
        return QRectF(x, y, width, height)

    def draw(self, painter: QPainter) -> None:
        theme, (side, _, start) = current_theme(), self._measures(self.extent)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for index, is_available in enumerate(self._samples.available.tolist()):
            rail = self._cell(index, len(self._layers))
            painter.fillRect(rail, QColor(BEST if is_available else SUBSTITUTE))
            for layer, values in enumerate(self._layers):
                self._draw_sample(painter, self._cell(index, layer), int(values[index]))
        height, width = self._prediction.shape
        block = QRectF(start, start, width * side, height * side)
        painter.drawImage(block, grey_image(self._prediction, self._span))
        for row in range(height if side >= LEAST_NUMBERED else 0):
            for column, value in enumerate(self._prediction[row].tolist()):
                cell = QRectF(start + column * side, start + row * side, side, side)
                self._draw_sample(painter, cell, value)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        outline(painter, block, CHOSEN, 1.5)
        if self._direction:
            reach = QPointF(*self._direction) * (0.3 * block.width())
            _arrow(painter, block.center() + reach, block.center() - reach, QColor(CHOSEN))
        corner = QPointF(0, start + self._rows * side + 4)
        self.write_key(painter, corner, (BEST, "available"), (SUBSTITUTE, "substituted"))
        if len(self._layers) > 1 and self._rows > height:
            words = QRectF(start + 6, block.bottom() + 8, 0, 2 * self.line)
            text = f"outer: as gathered\ninner: smoothed, {self._samples.smoothing}"
            write(painter, words, text, theme.faint, Qt.AlignmentFlag.AlignLeft)

    def _draw_sample(self, painter: QPainter, cell: QRectF, value: int) -> None:
        grey = int(greys(columns(value), self._span)[0, 0])
        painter.fillRect(cell, QColor(grey, grey, grey))
        if min(cell.width(), cell.height()) > self.fontMetrics().horizontalAdvance(str(value)) + 2:
            write(painter, cell, str(value), "black" if grey > 120 else "white")

    def part_at(self, point: QPointF) -> int | None:
        layers = range(len(self._layers) + 1)
        hits = (
            index
            for index in range(len(self._samples.values))
            if any(self._cell(index, layer).contains(point) for layer in layers)
        )
        return next(hits, None)

    def describe(self, part: int) -> str:
        samples = self._samples
        text = "p[{}][{}] = {}".format(*samples.offsets[part], samples.values[part])
        text += "" if samples.available[part] else ", substituted"
        return text + f", smoothed to {samples.used[part]}" * (samples.smoothing != "none")


class ReferencePatch(Figure):
    """The reference picture around the block that a vector points to."""

    def __init__(self, place: ReferencePlace, bit_depth: int) -> None:
        super().__init__("Reference block")
        assert place.luma is not None
        self._place = place
        self._image = grey_image(place.luma, grey_range([place.luma], bit_depth))

    def height_at(self, extent: int) -> float:
        return extent * self._image.height() / self._image.width()

    def draw(self, painter: QPainter) -> None:
        left, top, width, _ = self._place.surroundings
        whole, scale = QRectF(0, 0, self.extent, self.height_at(self.extent)), self.extent / width
        painter.setClipRect(whole)
        painter.drawImage(whole, self._image)
        unmoved, moved = (
            QRectF((x - left) * scale, (y - top) * scale, w * scale, h * scale)
            for x, y, w, h in (self._place.unmoved, self._place.area)
        )
        outline(painter, unmoved, current_theme().accent)
        outline(painter, moved, "black", 4)
        outline(painter, moved, QColor(*YELLOW).name(), 2)
        _arrow(painter, unmoved.center(), moved.center(), QColor(*YELLOW))

    def part_at(self, point: QPointF) -> ReferencePlace:
        return self._place

    def describe(self, part: ReferencePlace) -> str:
        return "Yellow is the reference block, and blue where this block is."
