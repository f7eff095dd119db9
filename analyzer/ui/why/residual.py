"""A transform block as levels, as dequantised coefficients and as residual samples."""

from typing import Any

from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from analyzer.explain.residual import CodedResidual
from analyzer.ui.theme import current_theme
from analyzer.ui.why.figure import BEST, SUBSTITUTE, Figure, outline, signed_image, write
from analyzer.ui.why.page import Page
from analyzer.ui.why.tiles import Tile, Tiles

STAGES = ("levels", "dequantised", "residual")
LARGEST_CELL, LEAST_FONT = 40, 7  # pixels
SUB_BLOCK = 4


def add_residual(page: Page, residual: CodedResidual) -> None:
    grid = ValueGrid(residual)
    tiles = [
        Tile(signed_image(values), name, f"From {values.min()} to {values.max()}")
        for name, values in zip(STAGES, grid.stages, strict=True)
    ]
    chooser = Tiles("Stages of the residual", tiles, len(tiles))
    chooser.picked.connect(chooser.select)
    chooser.picked.connect(grid.show_stage)
    chooser.select(0)
    page.add_heading(f"Residual {residual.title}")
    page.add(chooser)
    page.add(grid)
    page.add_text(residual.steps)


class ValueGrid(Figure):
    """Coefficients are cut to the sub-blocks that the scan reaches, so that their numbers fit."""

    def __init__(self, residual: CodedResidual) -> None:
        super().__init__("Values of the residual")
        self.stages = (residual.levels, residual.dequantised, residual.samples)
        self.stage, self._residual = 0, residual
        self._scanned = residual.coding.order[: residual.last + 1]
        self._reach = (int(self._scanned.max()) // SUB_BLOCK + 1) * SUB_BLOCK

    @property
    def values(self) -> NDArray[Any]:
        values = self.stages[self.stage]
        return values if STAGES[self.stage] == "residual" else values[: self._reach, : self._reach]

    def show_stage(self, stage: int) -> None:
        self.stage = stage
        self.updateGeometry()
        self.update()

    def _side(self, extent: int) -> float:
        return min(max(extent - 2, 1) / self.values.shape[1], LARGEST_CELL)

    def height_at(self, extent: int) -> float:
        return self._side(extent) * len(self.values) + self.line + 6

    def _cell(self, x: int, y: int) -> QRectF:
        side = self._side(self.extent)
        return QRectF(1 + x * side, 1 + y * side, side, side)

    def draw(self, painter: QPainter) -> None:
        theme, values = current_theme(), self.values
        whole = self._cell(0, 0).united(self._cell(values.shape[1] - 1, len(values) - 1))
        painter.drawImage(whole, signed_image(values))
        outline(painter, whole, theme.border)
        corner = QPointF(1, whole.bottom() + 4)
        if STAGES[self.stage] == "residual":
            span = f"from {values.min()} to {values.max()}"
            self.write_key(painter, corner, (theme.border, span))
        else:
            self._draw_scan(painter)
            key = [(theme.faint, "scan"), (BEST, "last")]
            key += [(SUBSTITUTE, "hidden sign")] * bool(self._residual.coding.hidden_signs)
            self.write_key(painter, corner, *key)
        self._draw_numbers(painter)

    def _draw_scan(self, painter: QPainter) -> None:
        ink = QColor(current_theme().faint)
        ink.setAlpha(110)
        painter.setPen(QPen(ink, 1))
        painter.drawPolyline(QPolygonF([self._cell(*at).center() for at in self._scanned.tolist()]))
        for at in self._residual.coding.hidden_signs:
            outline(painter, self._cell(*at).adjusted(1, 1, -1, -1), SUBSTITUTE, 2)
        outline(painter, self._cell(*self._residual.last_position).adjusted(1, 1, -1, -1), BEST, 2)

    def _draw_numbers(self, painter: QPainter) -> None:
        values, font = self.values, self.font()
        digits = max(len(str(values.min())), len(str(values.max())), 2)
        size = min(int(1.6 * self._side(self.extent) / digits), self.fontInfo().pixelSize())
        if size >= LEAST_FONT:
            font.setPixelSize(size)
            painter.setFont(font)
            for y, x in zip(*values.nonzero(), strict=True):
                write(painter, self._cell(int(x), int(y)), str(values[y, x]), current_theme().text)

    def part_at(self, point: QPointF) -> tuple[int, int] | None:
        side, (rows, columns) = self._side(self.extent), self.values.shape
        x, y = int((point.x() - 1) // side), int((point.y() - 1) // side)
        return (x, y) if 0 <= x < columns and 0 <= y < rows else None

    def describe(self, part: tuple[int, int]) -> str:
        x, y = part
        if STAGES[self.stage] == "residual":
            return f"{x}, {y}: {self.values[y, x]}"
        place = self._residual.coding.order.tolist().index([x, y])
        level, scaled = self._residual.levels[y, x], self._residual.dequantised[y, x]
        return f"{x}, {y}, place {place} of the scan\nlevel {level}, dequantised {scaled}"
