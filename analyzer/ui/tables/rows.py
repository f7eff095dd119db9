"""Tables over a model, and the model of a numpy structured array."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QTableView,
)

from analyzer.text import printable
from analyzer.ui.tables.common import (
    ALIGNMENT,
    CELL_PADDING,
    DISPLAY,
    EXACT,
    LEFT,
    RIGHT,
    ROOT,
    Index,
    equip,
)
from codec.picture import Rows

NO_PICTURE = -1  # in a column named `picture`, where it is left blank


class Table(QTableView):
    """For a model of any length: its rows have one height, so none is measured."""

    def __init__(self, model: QAbstractTableModel) -> None:
        super().__init__()
        equip(self)
        self.setModel(model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.hide()
        columns.setFixedHeight(self.fontMetrics().height() + 6)
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 2)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (rows, columns):
            header.setFont(self.font())
            header.setHighlightSections(False)
        columns.setMinimumSectionSize(16)
        columns.setStretchLastSection(True)

    def scrollTo(
        self,
        index: Index,
        hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible,
    ) -> None:
        """Where whole rows are chosen, a click on a cut-off cell does not move the table aside."""
        across = self.horizontalScrollBar().value()
        super().scrollTo(index, hint)
        if self.selectionBehavior() == QAbstractItemView.SelectionBehavior.SelectRows:
            self.horizontalScrollBar().setValue(across)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A selected row that was in sight stays so."""
        super().resizeEvent(event)
        current = self.currentIndex()
        was_seen = 0 <= self.rowViewportPosition(current.row()) < event.oldSize().height()
        if was_seen and self.selectionModel().hasSelection():
            self.scrollTo(current)

    def widen(self, place: int, text: str) -> None:
        """Unless the column has room for that text already."""
        needed = self.fontMetrics().horizontalAdvance(text) + CELL_PADDING
        self.setColumnWidth(place, max(needed, self.columnWidth(place)))

    def set_widths(self, samples: Sequence[str]) -> None:
        """Each column gets the room that its sample text needs."""
        for place, text in enumerate(samples):
            self.horizontalHeader().resizeSection(place, 1)
            self.widen(place, text)


class RowsModel(QAbstractTableModel):
    """A numpy structured array. A column named `share` is shown in per cent."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: Rows = np.empty(0, [])
        self.names: tuple[str, ...] = ()
        self.inks: dict[str, str] = {}  # text colours for values of the first column
        self._given = self.rows
        self._decimals: dict[int, int] = {}
        self._sorting: tuple[str, Qt.SortOrder] | None = None

    def set_rows(self, rows: Rows) -> None:
        self.beginResetModel()
        self.rows = self._given = rows
        self.names = rows.dtype.names or ()
        if self._sorting and self._sorting[0] in self.names:
            name, order = self._sorting
            places = np.argsort(_sort_keys(rows[name]), kind="stable")
            self.rows = rows[places[::-1] if order == Qt.SortOrder.DescendingOrder else places]
        self._decimals = {
            place: 2 if rows[name].max(initial=0) < 1000 or name == "position" else 1
            for place, name in enumerate(self.names)
            if rows[name].dtype.kind == "f"
        }
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (self.names[column], order) if 0 <= column < len(self.names) else None
        self.set_rows(self._given)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.names)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.names):
            if role == DISPLAY:
                return self.names[section].replace("_", " ")
            if role == ALIGNMENT:
                return self._alignment(section)
        return None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.ForegroundRole and self.inks and not index.column():
            ink = self.inks.get(self.text(index.row(), 0))
            return QColor(ink) if ink else None
        if role == EXACT:
            return self.text(index.row(), index.column()) and str(
                self.rows[index.row()][index.column()]
            )
        return self._alignment(index.column()) if role == ALIGNMENT else None

    def text(self, number: int, column: int) -> str:
        return self.format(self.rows[number][column].item(), column)

    def format(self, value: object, column: int) -> str:
        if value == NO_PICTURE and self.names[column] == "picture":
            return ""
        if isinstance(value, float):
            is_share = self.names[column] == "share"
            return f"{value:.1%}" if is_share else f"{value:,.{self._decimals[column]}f}"
        return f"{value:,}" if isinstance(value, int) else printable(value)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        is_number = self.rows.dtype[column].kind in "iuf" or self.names[column] == "picture"
        return RIGHT if is_number else LEFT


def _sort_keys(values: Any) -> Any:
    """Labels that are all numbers, such as sizes, sort as numbers."""
    try:
        return values.astype(float)
    except ValueError:
        return values


class RowsTable(Table):
    """A sortable view of a numpy structured array. `chosen` gives the row that is clicked."""

    chosen = Signal(object)
    widest_text = 185  # pixels for a column, so that the figures beside it stay in sight

    def __init__(self) -> None:
        self.source = RowsModel()
        super().__init__(self.source)
        self.source.setParent(self)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.clicked.connect(self._on_picked)
        self.selectionModel().currentRowChanged.connect(self._on_moved)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)

    def show_rows(self, rows: Rows | None) -> None:
        rows = np.empty(0, []) if rows is None else rows
        model, scrolled = self.source, self.verticalScrollBar().value()
        if rows.dtype.names != model.names:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
            scrolled = 0
        model.set_rows(rows)
        self.horizontalHeader().setStretchLastSection(False)
        self.verticalScrollBar().setValue(scrolled)
        advance = self.fontMetrics().horizontalAdvance
        for place, name in enumerate(model.names):
            values = rows[name]
            is_text = values.dtype.kind == "U"
            longest = [values.argmin(), values.argmax()] if len(rows) and not is_text else []
            if is_text:
                longest = list(np.argsort(np.strings.str_len(values))[-3:])
            texts = [
                f"{name}  ",
                *(model.format(values[number].item(), place) for number in longest),
            ]
            width = max(map(advance, texts)) + CELL_PADDING
            self.setColumnWidth(place, min(width, self.widest_text) if is_text else width)

    def mark_first(self, is_wanted: NDArray[np.bool_]) -> None:
        """Selects the first of those rows, unless one of them is the current one."""
        current = self.currentIndex().row()
        if not is_wanted.any():
            self.clearSelection()
        elif current < 0 or not is_wanted[current] or not self.selectionModel().hasSelection():
            with QSignalBlocker(self):
                self.selectRow(int(is_wanted.argmax()))

    def _on_moved(self, index: QModelIndex, _: QModelIndex) -> None:
        if index.isValid() and self.hasFocus() and not QApplication.mouseButtons():
            self._on_picked(index)

    def _on_picked(self, index: QModelIndex) -> None:
        self.chosen.emit(self.source.rows[index.row()])
