"""Blocks of samples side by side, each with a caption."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from analyzer.ui.theme import current_theme
from analyzer.ui.why.figure import Figure, outline, write

GAP = 6


@dataclass(frozen=True, slots=True)
class Tile:
    image: QImage
    caption: str
    tip: str = ""
    colour: str = ""  # of its frame and caption, if it stands out


class Tiles(Figure):
    """The tiles have one shape. `picked` gives a tile's place."""

    def __init__(self, name: str, tiles: Sequence[Tile], columns: int) -> None:
        super().__init__(name)
        self.tiles, self.columns = tiles, columns
        self.selected: int | None = None

    def show_tiles(self, tiles: Sequence[Tile]) -> None:
        self.tiles = tiles
        self.update()

    def select(self, place: int) -> None:
        self.selected = place
        self.update()

    def height_at(self, extent: int) -> float:
        rows = math.ceil(len(self.tiles) / self.columns)
        return rows * (self._cell(0, extent).height() + self.line + 3) + 2

    def cell(self, place: int) -> QRectF:
        return self._cell(place, self.extent)

    def _cell(self, place: int, extent: int) -> QRectF:
        image, pitch = self.tiles[0].image, extent // self.columns
        width = max(pitch - GAP, 1)
        height = min(width * image.height() // image.width(), width)
        row, column = divmod(place, self.columns)
        return QRectF(2 + column * pitch, 2 + row * (height + self.line + 3), width, height)

    def draw(self, painter: QPainter) -> None:
        theme = current_theme()
        for place, tile in enumerate(self.tiles):
            cell = self.cell(place)
            size = (
                tile.image.size().toSizeF().scaled(cell.size(), Qt.AspectRatioMode.KeepAspectRatio)
            )
            box = QRectF(QPointF(), size)
            box.moveCenter(cell.center())
            painter.drawImage(box, tile.image)
            colour = tile.colour or (theme.accent if place == self.selected else "")
            outline(painter, box, colour or theme.border, 2.5 if colour else 1)
            caption = QRectF(cell.left(), cell.bottom() + 1, cell.width(), self.line)
            if place == self.selected:
                painter.fillRect(caption, theme.selection)
            text = self.fontMetrics().elidedText(
                tile.caption, Qt.TextElideMode.ElideRight, int(cell.width()) + GAP
            )
            write(painter, caption, text, theme.text if colour else theme.faint)

    def part_at(self, point: QPointF) -> int | None:
        cells = (self.cell(place).adjusted(0, 0, 0, self.line) for place in range(len(self.tiles)))
        return next((place for place, cell in enumerate(cells) if cell.contains(point)), None)

    def describe(self, part: int) -> str:
        return self.tiles[part].tip
