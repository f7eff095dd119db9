"""Grids of numbers, one below the other, each cell tinted by its value."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView

from analyzer.block_grids import NumberGrid
from analyzer.overlays.drawing import ORANGE, SKY
from analyzer.ui.tables import ALIGNMENT, DISPLAY, LEFT, ROOT, Index, Table
from analyzer.ui.theme import current_theme

BACKGROUND, FOREGROUND = Qt.ItemDataRole.BackgroundRole, Qt.ItemDataRole.ForegroundRole
LEAST_COLUMNS = 8  # so that a title has room
TINT = 150


class GridsModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.grids: Sequence[NumberGrid] = ()
        self.starts = [0]  # the row of each grid's title, and the row count
        self._ranges: list[tuple[int, int]] = []

    def set_grids(self, grids: Sequence[NumberGrid]) -> None:
        self.beginResetModel()
        self.grids = grids
        self.starts = [0, *accumulate(len(grid.values) + 1 for grid in grids)]
        self._ranges = [(int(grid.values.min()), int(grid.values.max())) for grid in grids]
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.starts[-1]

    def columnCount(self, parent: Index = ROOT) -> int:
        return max([LEAST_COLUMNS, *(grid.values.shape[1] for grid in self.grids)]) * bool(
            self.grids
        )

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY or not self.grids:
            return None
        if orientation == Qt.Orientation.Horizontal:
            grid = max(self.grids, key=lambda grid: grid.values.shape[1])
            return str(grid.origin[0] + section) if section < grid.values.shape[1] else ""
        number, line = self._locate(section)
        grid = self.grids[number]
        return str(grid.origin[1] + line * grid.row_step) if line >= 0 else ""

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ALIGNMENT, BACKGROUND, FOREGROUND):
            return None
        (number, line), column = self._locate(index.row()), index.column()
        grid = self.grids[number]
        if line < 0:
            looks = {DISPLAY: grid.title * (not column), ALIGNMENT: LEFT}
            return QColor(current_theme().button) if role == BACKGROUND else looks.get(role)  # type: ignore[call-overload]
        if column >= grid.values.shape[1]:
            return None
        value = int(grid.values[line, column])
        if role == DISPLAY:
            return str(value)
        if role == ALIGNMENT:
            return Qt.AlignmentFlag.AlignCenter
        if role == FOREGROUND:
            return QColor(current_theme().faint).darker(130) if grid.signed and not value else None
        low, high = self._ranges[number]
        if grid.signed:
            weight = (abs(value) / max(-low, high, 1)) ** 0.5
            return QColor(*(ORANGE if value > 0 else SKY), round(TINT * weight))
        return QColor(150, 150, 150, round(TINT * (value - low) / max(high - low, 8)))

    def _locate(self, row: int) -> tuple[int, int]:
        """The grid, and the line in it; -1 for its title."""
        number = bisect_right(self.starts, row, hi=len(self.grids)) - 1
        return number, row - self.starts[number] - 1


class GridsView(Table):
    def __init__(self) -> None:
        self.source = GridsModel()
        super().__init__(self.source)
        self.source.setParent(self)
        self.setAlternatingRowColors(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.horizontalHeader().setStretchLastSection(False)
        self.setStyleSheet("QHeaderView::section { padding: 1px 0; }")
        self.verticalHeader().show()
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCornerButtonEnabled(False)

    def show_grids(self, grids: Sequence[NumberGrid]) -> None:
        model, scrolled = self.source, self.verticalScrollBar().value()
        is_alike = [g.values.shape for g in grids] == [g.values.shape for g in model.grids]
        self.clearSpans()
        model.set_grids(grids)
        for start in model.starts[:-1]:
            self.setSpan(start, 0, 1, model.columnCount())
        extremes = [value for grid in grids for value in (grid.values.min(), grid.values.max())]
        origins = [value + 64 for grid in grids for value in grid.origin]
        digits = max((len(str(value)) for value in (*extremes, *origins)), default=0)
        width = self.fontMetrics().horizontalAdvance("0" * max(digits, 3)) + 7
        self.horizontalHeader().setDefaultSectionSize(width)
        self.verticalHeader().setFixedWidth(width)
        self.verticalScrollBar().setValue(scrolled if is_alike else 0)

    def scroll_to_grid(self, number: int) -> None:
        self.verticalScrollBar().setValue(self.source.starts[number])
