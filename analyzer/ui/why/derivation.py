"""A derivation: where it looked, what each place offered, and the steps to the result."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QGridLayout, QWidget

from analyzer.explain.marks import short_name
from analyzer.ui.labels import PlainLabel
from analyzer.ui.theme import current_theme, small_font
from analyzer.ui.why.figure import BEST, CHOSEN, Figure, outline, write
from analyzer.ui.why.page import Page, paragraph
from codec.explanations import Box, Candidate, Derivation

BADGE = 17
LONGEST_BESIDE_NOTES = 9  # characters of a source; after longer ones, notes go underneath
SQUARE, LONGEST_SIDE, SHORTEST_SIDE = 22, 66, 44  # pixels


def add_derivation(page: Page, derivation: Derivation, box: Box | None = None) -> None:
    """With the block's `box`, the neighbours are drawn around it."""
    page.add_heading(derivation.title)
    if box and any(candidate.position for candidate in derivation.candidates):
        page.add(NeighbourMap(derivation, box))
    if derivation.candidates:
        page.add(_candidate_list(derivation))
    page.add_text(derivation.steps)


def _colour(candidate: Candidate, derivation: Derivation) -> str:
    if candidate.index is not None and candidate.index == derivation.chosen:
        return CHOSEN
    return "" if candidate.dropped else BEST


def _candidate_list(derivation: Derivation) -> QWidget:
    rows = QWidget()
    grid = QGridLayout(rows)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setHorizontalSpacing(6)
    grid.setVerticalSpacing(1)
    grid.setColumnStretch(2, 1)
    wide = any(len(each.source) > LONGEST_BESIDE_NOTES for each in derivation.candidates)
    top = Qt.AlignmentFlag.AlignTop
    for place, each in enumerate(derivation.candidates):
        source = paragraph(each.source, faint=each.dropped, bold=True)
        source.setWordWrap(False)
        source.setMinimumWidth(source.sizeHint().width())
        grid.addWidget(_badge(each, derivation), 2 * place, 0, top)
        grid.addWidget(source, 2 * place, 1, top)
        grid.addWidget(paragraph(each.value or each.note, each.dropped), 2 * place, 2)
        if each.value and each.note:
            grid.addWidget(paragraph(each.note, faint=True), 2 * place + 1, 2 - wide, 1, 1 + wide)
        grid.setRowMinimumHeight(2 * place + 1, 3)
    return rows


def _badge(candidate: Candidate, derivation: Derivation) -> QWidget:
    """The place in the list, or a cross."""
    is_listed = candidate.index is not None
    badge = PlainLabel(str(candidate.index) if is_listed else "×" * candidate.dropped)
    badge.setFont(small_font())
    badge.setFixedSize(BADGE, BADGE - 2)
    badge.setAlignment(Qt.AlignmentFlag.AlignCenter)
    if is_listed:
        colour = _colour(candidate, derivation)
        badge.setStyleSheet(f"background: {colour}; color: black; border-radius: 4px;")
    return badge


class NeighbourMap(Figure):
    """Not to scale: the neighbours keep a size that has room for their names."""

    def __init__(self, derivation: Derivation, box: Box) -> None:
        super().__init__(f"Neighbours for {derivation.title}")
        self._derivation, self._box = derivation, box
        width, height = (max(LONGEST_SIDE * side / max(box[2:]), SHORTEST_SIDE) for side in box[2:])
        self._block = QRectF(SQUARE + 2, SQUARE + 2, width, height)
        used_last = sorted(derivation.candidates, key=lambda each: not each.dropped)
        self._placed = [(each, self._square(each.position)) for each in used_last if each.position]

    def height_at(self, extent: int) -> float:
        return max(self._block.bottom(), *(square.bottom() for _, square in self._placed)) + 3

    def _square(self, position: tuple[int, int]) -> QRectF:
        def along(axis: int, start: float, length: float) -> float:
            offset, last = position[axis] - self._box[axis], self._box[axis + 2] - 1
            if not 0 <= offset <= last:
                return start - SQUARE if offset < 0 else start + length
            return start + (length - SQUARE) * offset / last

        block = self._block
        x, y = along(0, block.x(), block.width()), along(1, block.y(), block.height())
        return QRectF(x, y, SQUARE, SQUARE).adjusted(1, 1, -1, -1)

    def draw(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.fillRect(self._block, QColor(theme.selection))
        outline(painter, self._block, theme.accent)
        for candidate, square in self._placed:
            colour = _colour(candidate, self._derivation)
            painter.setPen(QPen(QColor(colour or theme.faint), 1))
            painter.setBrush(QColor(colour or theme.base))
            painter.drawRoundedRect(square, 3, 3)
            write(painter, square, short_name(candidate), "black" if colour else theme.faint)
        used = {_colour(candidate, self._derivation) for candidate, _ in self._placed}
        key = ((CHOSEN, "chosen"), (BEST, "used"), ("", "dropped"))
        for row, (colour, text) in enumerate(entry for entry in key if entry[0] in used):
            corner = QPointF(LONGEST_SIDE + 2 * SQUARE + 22, SQUARE + row * self.line)
            self.write_key(painter, corner, (colour or theme.faint, text))

    def part_at(self, point: QPointF) -> Candidate | None:
        hits = (each for each, square in reversed(self._placed) if square.contains(point))
        return next(hits, None)

    def describe(self, part: Candidate) -> str:
        place = "{} at {}, {}".format(part.source, *part.position or ())
        return "\n".join(filter(None, (place, part.value, part.note)))
