"""The cost of each of a few alternatives, as distortion plus rate."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from analyzer.explain.what_if import Ranking
from analyzer.ui.theme import current_theme
from analyzer.ui.why.figure import Figure, write
from analyzer.ui.why.polar import colour_of, tip_of

BAR = 9
RATE = "#9b7bd0"
LEFT, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight


class CostBars(Figure):
    """`picked` gives a place in the ranking."""

    def __init__(self, ranking: Ranking) -> None:
        super().__init__("Costs of the alternatives")
        self._alternatives, self.selected = ranking.alternatives, 0
        self._pitch = self.line + BAR + 8

    def select(self, place: int) -> None:
        self.selected = place
        self.update()

    def height_at(self, extent: int) -> float:
        return len(self._alternatives) * self._pitch + self.line + 2

    def draw(self, painter: QPainter) -> None:
        theme, width = current_theme(), self.extent - 8
        scale = width / (self._alternatives[-1].cost or 1)
        for place, each in enumerate(self._alternatives):
            top = place * self._pitch
            if place == self.selected:
                painter.fillRect(QRectF(0, top, self.extent, self._pitch - 2), QColor(theme.window))
            words = QRectF(4, top + 1, width, self.line)
            role = " (chosen)" if each.chosen else " (best)" if each.rank == 1 else ""
            write(painter, words, each.option.name + role, colour_of(each) or theme.text, LEFT)
            write(painter, words, f"{each.cost:.1f}", theme.text, RIGHT)
            bar = QRectF(4, words.bottom() + 1, each.cost * scale, BAR)
            painter.fillRect(bar, QColor(RATE))
            bar.setWidth(each.satd * scale)
            painter.fillRect(bar, QColor(theme.accent))
        corner = QPointF(4, len(self._alternatives) * self._pitch)
        self.write_key(painter, corner, (theme.accent, "SATD"), (RATE, "√λ × bits"))

    def part_at(self, point: QPointF) -> int | None:
        place = int(point.y() // self._pitch)
        return place if 0 <= place < len(self._alternatives) else None

    def describe(self, part: int) -> str:
        return tip_of(self._alternatives[part])
