"""Deblocking around a block, and the sample adaptive offset of its CTU."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from analyzer.explain.block import Explanation
from analyzer.explain.filters import EdgeRun, SaoComponent
from analyzer.explain.wording import edge_paragraphs, edges_text
from analyzer.ui.theme import current_theme
from analyzer.ui.why.figure import BEST, CHOSEN, Figure, around, outline, write
from analyzer.ui.why.page import Page, paragraph

LONGEST_SIDE, BORDER, THICKNESS = 130, 26, 7  # pixels
SAMPLE_BAR = 4


def add_filters(page: Page, explanation: Explanation) -> None:
    page.add_heading("Deblocking")
    if explanation.edges:
        page.add(EdgeMap(explanation))
    page.add_text([edges_text(explanation)], faint=True)
    for title, lines in edge_paragraphs(explanation.edges):
        page.add(paragraph(title, bold=True))
        page.add_text(["\n".join(lines)])
    if sao := explanation.sao:
        page.add_heading("SAO")
        page.add_text([sao.origin])
        for component in sao.components if sao.bits else ():
            page.add(paragraph(component.title, bold=True))
            if component.categories:
                page.add(SaoBars(component))


class EdgeMap(Figure):
    """Each run of an edge in the colour of its luma filter, with its boundary strength."""

    def __init__(self, explanation: Explanation) -> None:
        super().__init__("Deblocked edges")
        self._edges, self._box = explanation.edges, explanation.filtered
        self._scale = LONGEST_SIDE / max(self._box[2:])

    def height_at(self, extent: int) -> float:
        return max(self._box[3] * self._scale + 2 * BORDER, 4 * self.line + BORDER)

    def _point(self, x: float, y: float) -> QPointF:
        return QPointF(x - self._box[0], y - self._box[1]) * self._scale + QPointF(BORDER, BORDER)

    def _strip(self, edge: EdgeRun) -> QRectF:
        half, start = THICKNESS / 2, self._point(edge.x, edge.y)
        if edge.is_upright:
            return QRectF(start, self._point(edge.x, edge.y + edge.length)).adjusted(
                -half, 1, half, -1
            )
        return QRectF(start, self._point(edge.x + edge.length, edge.y)).adjusted(1, -half, -1, half)

    def draw(self, painter: QPainter) -> None:
        theme, (x, y, width, height) = current_theme(), self._box
        block = QRectF(self._point(x, y), self._point(x + width, y + height))
        painter.fillRect(block, QColor(theme.window))
        outline(painter, block, theme.border)
        write(painter, block, f"{width}×{height}", theme.faint)
        colours = {"strong": CHOSEN, "normal": BEST, "none": theme.faint}
        outwards = {"left": (-1, 0), "top": (0, -1), "right": (1, 0), "bottom": (0, 1)}
        for edge in self._edges:
            strip = self._strip(edge)
            painter.fillRect(strip, QColor(colours[edge.filter]))
            label = around(strip.center() + QPointF(*outwards[edge.side]) * 14, 6)
            write(painter, label, str(edge.strength), theme.text)
        left = LONGEST_SIDE + 2 * BORDER + 2
        for row, (name, colour) in enumerate(colours.items()):
            self.write_key(painter, QPointF(left, BORDER + row * self.line), (colour, name))
        words = QRectF(left, BORDER + 3 * self.line, 0, self.line)
        write(painter, words, "digits: bS", theme.faint, Qt.AlignmentFlag.AlignLeft)

    def part_at(self, point: QPointF) -> EdgeRun | None:
        hits = (e for e in self._edges if self._strip(e).adjusted(-2, -2, 2, 2).contains(point))
        return next(hits, None)

    def describe(self, part: EdgeRun) -> str:
        ((title, lines),) = edge_paragraphs([part])
        return "\n".join([title, *lines])


class SaoBars(Figure):
    """Each category with its offset, and its share of the CTU's samples."""

    def __init__(self, component: SaoComponent) -> None:
        super().__init__(f"SAO categories of {component.component}")
        self._component, self._pitch = component, self.line + SAMPLE_BAR + 4

    def height_at(self, extent: int) -> float:
        return len(self._component.categories) * self._pitch

    def draw(self, painter: QPainter) -> None:
        theme, total = current_theme(), self._component.samples
        for row, each in enumerate(self._component.categories):
            words = QRectF(0, row * self._pitch, self.extent - 2, self.line)
            ink = theme.text if each.offset else theme.faint
            write(painter, words, f"{each.offset:+}  {each.name}", ink, Qt.AlignmentFlag.AlignLeft)
            write(painter, words, f"{each.samples} of {total}", ink, Qt.AlignmentFlag.AlignRight)
            bar = QRectF(0, words.bottom(), words.width(), SAMPLE_BAR)
            painter.fillRect(bar, QColor(theme.window))
            bar.setWidth(words.width() * each.samples / total)
            painter.fillRect(bar, QColor(theme.accent if each.offset else theme.faint))
