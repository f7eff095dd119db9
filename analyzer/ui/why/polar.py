"""How well each intra direction fits, drawn in that direction."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from analyzer.explain.what_if import Alternative, Ranking
from analyzer.ui.theme import current_theme
from analyzer.ui.why.figure import BEST, CHOSEN, Figure, around, write

RIM = 18  # pixels for the labels
# No direction points down and right, so the modes that have none are drawn there.
SPARE_ANGLE, SPARE_STEP = math.radians(45), math.radians(32)
RINGS = (1, 1 / 2, 1 / 4)
LEAST_LABEL_GAP = math.radians(9)


def figures_of(each: Alternative) -> str:
    return f"SATD {each.satd}, {each.bits:.1f} bits, cost {each.cost:.1f}; SAD {each.sad}"


def tip_of(each: Alternative) -> str:
    return f"{each.option.name}: rank {each.rank}\n{figures_of(each)}"


def colour_of(each: Alternative) -> str:
    return CHOSEN if each.chosen else BEST if each.rank == 1 else ""


class PolarPlot(Figure):
    """A ray's length is the best cost over its own. `picked` gives a place in the ranking."""

    def __init__(self, ranking: Ranking) -> None:
        super().__init__("Polar plot of the modes")
        self._alternatives, self.selected = ranking.alternatives, 0
        flat = sorted(each.number for each in ranking.alternatives if not each.direction)
        self._angles = [
            math.atan2(each.direction[1], each.direction[0])
            if each.direction
            else SPARE_ANGLE + SPARE_STEP * (flat.index(each.number) - (len(flat) - 1) / 2)
            for each in ranking.alternatives
        ]
        best = ranking.alternatives[0].cost
        self._lengths = [best / each.cost if each.cost else 1 for each in ranking.alternatives]

    def select(self, place: int) -> None:
        self.selected = place
        self.update()

    def height_at(self, extent: int) -> float:
        return 0.86 * extent + self.line

    def tip(self, place: int, length: float | None = None) -> QPointF:
        length = self._lengths[place] if length is None else length
        angle = self._angles[place]
        return self._centre + QPointF(math.cos(angle), math.sin(angle)) * (length * self._radius)

    @property
    def _centre(self) -> QPointF:
        return QPointF(self.extent / 2, 0.43 * self.extent)

    @property
    def _radius(self) -> float:
        return max(0.43 * self.extent - RIM, 1)

    def draw(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.setPen(QPen(QColor(theme.border), 1))
        for ring in RINGS:
            painter.drawEllipse(around(self._centre, ring * self._radius))
        self._draw_fan(painter)
        for place in reversed(range(len(self._alternatives))):
            self._draw_ray(painter, place)
        self._draw_labels(painter)
        corner = QPointF(0, self.height_at(self.extent) - self.line)
        is_best = self._alternatives[0].chosen
        key = [(CHOSEN, "chosen, and best")] if is_best else [(CHOSEN, "chosen"), (BEST, "best")]
        self.write_key(painter, corner, *key)
        box = QRectF(corner.x(), corner.y(), self.extent - 2, self.line)
        write(painter, box, "longer is cheaper", theme.faint, Qt.AlignmentFlag.AlignRight)

    def _draw_fan(self, painter: QPainter) -> None:
        directed = [place for place, each in enumerate(self._alternatives) if each.direction]
        directed.sort(key=lambda place: (self._angles[place] - SPARE_ANGLE) % math.tau)
        fill = QColor(current_theme().accent)
        painter.setPen(QPen(fill, 1))
        fill.setAlpha(48)
        painter.setBrush(fill)
        painter.drawPolygon(QPolygonF([self._centre, *map(self.tip, directed)]))

    def _draw_ray(self, painter: QPainter, place: int) -> None:
        theme, each = current_theme(), self._alternatives[place]
        stands_out = bool(colour_of(each)) or place == self.selected
        colour = QColor(colour_of(each) or (theme.text if stands_out else theme.accent))
        ray = QColor(colour)
        ray.setAlpha(255 if stands_out else 110)
        pen = QPen(ray, 2.4 if stands_out else 1)
        pen.setStyle(Qt.PenStyle.SolidLine if each.direction else Qt.PenStyle.DotLine)
        painter.setPen(pen)
        painter.drawLine(QLineF(self._centre, self.tip(place)))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawEllipse(around(self.tip(place), 4 if stands_out else 2))

    def _draw_labels(self, painter: QPainter) -> None:
        """Those that stand out, and then the axes and diagonals where there is room."""
        theme, places = current_theme(), range(len(self._alternatives))
        marked = [p for p in places if self._alternatives[p].chosen] + [0, self.selected]
        plain = [
            place
            for place, each in enumerate(self._alternatives)
            if not each.direction or len(places) < 12 or set(map(abs, each.direction)) <= {0, 1}
        ]
        taken: list[float] = []
        for place in marked + plain:
            each, angle = self._alternatives[place], self._angles[place]
            if all(_between(angle, other) > LEAST_LABEL_GAP for other in taken):
                taken.append(angle)
                text = str(each.number) if each.direction else each.mode_name
                reach = 11 + (0 if each.direction else 2.5 * len(text) * math.cos(angle))
                colour = colour_of(each) or (theme.text if place in marked else theme.faint)
                write(painter, around(self.tip(place, 1 + reach / self._radius), 8), text, colour)

    def part_at(self, point: QPointF) -> int | None:
        offset = point - self._centre
        if math.hypot(offset.x(), offset.y()) > self._radius + RIM:
            return None
        angle = math.atan2(offset.y(), offset.x())
        return min(range(len(self._angles)), key=lambda place: _between(angle, self._angles[place]))

    def describe(self, part: int) -> str:
        return tip_of(self._alternatives[part])


def _between(first: float, second: float) -> float:
    return abs(math.remainder(first - second, math.tau))
