"""Tables and trees that look alike, can be copied from, and never show markup."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QColor, QHelpEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QFrame,
    QHeaderView,
    QTableView,
    QToolTip,
    QTreeView,
    QTreeWidget,
    QTreeWidgetItem,
)

from analyzer.text import printable, spreadsheet_cell
from analyzer.ui.labels import plain_tip
from analyzer.ui.theme import small_font
from codec.picture import Rows

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
DISPLAY, ALIGNMENT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole
PAYLOAD = Qt.ItemDataRole.UserRole
EXACT = Qt.ItemDataRole.UserRole + 1  # what is copied, where that is not what is shown
TIP_LENGTH = 600
MEASURED_ROWS = 60
MOST_COPIED = 5000
CELL_PADDING = 10


class _Tips(QObject):
    """A cell's tool tip is its own text, for columns that are too narrow for it."""

    def __init__(self, view: QAbstractItemView) -> None:
        super().__init__(view)
        self._view = view
        view.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return False
        index = self._view.indexAt(event.pos())
        text = index.data(Qt.ItemDataRole.ToolTipRole) or index.data() or ""
        QToolTip.showText(event.globalPos(), plain_tip(str(text)[:TIP_LENGTH]), self._view)
        return True


def equip(view: QAbstractItemView) -> None:
    view.setFont(small_font())
    view.setFrameShape(QFrame.Shape.NoFrame)
    view.setAlternatingRowColors(True)
    view.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    view.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
    view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    view.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    _Tips(view)
    for text, keys, is_all in (("Copy", "Ctrl+C", False), ("Copy All", "Ctrl+Shift+C", True)):
        action = QAction(text, view)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda _=False, is_all=is_all: copy(view, is_all))
        view.addAction(action)


def copy(view: QAbstractItemView, everything: bool) -> None:
    """Tab-separated, so that a spreadsheet takes it. A whole table comes with its headings."""
    model, lines = view.model(), []
    columns = range(model.columnCount(ROOT))
    if everything:
        lines.append([model.headerData(c, Qt.Orientation.Horizontal) for c in columns])
    chosen = view.selectionModel().isSelected

    def add(parent: QModelIndex, rows: Sequence[int]) -> None:
        for number in rows:
            cells = [model.index(number, c, parent) for c in columns]
            if taken := [cell for cell in cells if everything or chosen(cell)]:
                lines.append([c.data() if c.data(EXACT) is None else c.data(EXACT) for c in taken])
            if isinstance(view, QTreeView):
                add(cells[0], range(model.rowCount(cells[0])))

    rows: Sequence[int] = range(model.rowCount(ROOT))
    if not (everything or isinstance(view, QTreeView)):
        selection = view.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        rows = sorted({number for part in parts for number in range(part.top(), part.bottom() + 1)})
    if len(rows) > MOST_COPIED:
        advice = f"At most {MOST_COPIED:,} rows can be copied. File > Export writes whole tables."
        QToolTip.showText(view.mapToGlobal(view.rect().center()), plain_tip(advice), view)
        return
    add(ROOT, rows)
    texts = (["" if cell is None else spreadsheet_cell(str(cell)) for cell in c] for c in lines)
    QApplication.clipboard().setText("".join("\t".join(cells) + "\n" for cells in texts))


class Tree(QTreeWidget):
    """For up to a few thousand rows. `chosen` gives the payload of the row that the user picks."""

    chosen = Signal(object)

    def __init__(self, columns: Sequence[str], numbers: Sequence[int] = ()) -> None:
        """`numbers` are the columns that are aligned to the right."""
        super().__init__()
        equip(self)
        self._numbers = numbers
        self._payloads: list[Any] = []
        self.setHeaderLabels(columns)
        self.setIndentation(10)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.header().setFont(self.font())
        self.header().setMinimumSectionSize(20)
        self.header().setResizeContentsPrecision(MEASURED_ROWS)
        for place in numbers:
            self.headerItem().setTextAlignment(place, RIGHT)
        self.itemClicked.connect(self._on_picked)
        self.currentItemChanged.connect(self._on_moved)

    def add(
        self, texts: Sequence[str], parent: QTreeWidgetItem | None = None, payload: Any = None
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent or self.invisibleRootItem(), list(texts))
        for place in self._numbers:
            item.setTextAlignment(place, RIGHT)
        if payload is not None:  # Kept here, as Qt would turn tuples and dicts into its own.
            item.setData(0, PAYLOAD, len(self._payloads))
            self._payloads.append(payload)
        return item

    def add_heading(self, texts: Sequence[str], payload: Any = None) -> QTreeWidgetItem:
        item, font = self.add(texts, None, payload), self.font()
        font.setBold(True)
        for place in range(len(texts)):
            item.setFont(place, font)
        item.setExpanded(True)
        return item

    def add_hint(self, text: str) -> None:
        item = self.add([text])
        item.setFirstColumnSpanned(True)
        item.setForeground(0, self.palette().placeholderText())

    def payload(self, item: QTreeWidgetItem) -> Any:
        place = item.data(0, PAYLOAD)
        return None if place is None else self._payloads[place]

    def clear(self) -> None:
        self.blockSignals(True)
        super().clear()
        self.blockSignals(False)
        self._payloads = []

    def fit_columns(self, first_share: float = 1) -> None:
        """The first takes no more than that share of the width."""
        for place in range(self.columnCount() - 1):
            heading = "" if self.isHeaderHidden() else self.headerItem().text(place)
            least = self.fontMetrics().horizontalAdvance(heading) + CELL_PADDING
            self.setColumnWidth(place, max(self.sizeHintForColumn(place) + 4, least))
        self.setColumnWidth(
            0, min(self.columnWidth(0), round(first_share * self.viewport().width()))
        )

    def show_current(self, item: QTreeWidgetItem) -> None:
        """Without `chosen`, as the user did not do it."""
        self.blockSignals(True)
        self.setCurrentItem(item)
        self.blockSignals(False)
        self.scrollToItem(item)

    def _on_moved(self, item: QTreeWidgetItem | None) -> None:
        if item and self.hasFocus() and not QApplication.mouseButtons():
            self._on_picked(item)

    def _on_picked(self, item: QTreeWidgetItem) -> None:
        if (payload := self.payload(item)) is not None:
            self.chosen.emit(payload)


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

    def set_widths(self, samples: Sequence[str]) -> None:
        """Each column gets the room that its sample text needs."""
        for place, text in enumerate(samples):
            self.setColumnWidth(place, self.fontMetrics().horizontalAdvance(text) + CELL_PADDING)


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
            return str(self.rows[index.row()][index.column()])
        return self._alignment(index.column()) if role == ALIGNMENT else None

    def text(self, number: int, column: int) -> str:
        return self.format(self.rows[number][column].item(), column)

    def format(self, value: object, column: int) -> str:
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
            across = self.horizontalScrollBar().value()
            with QSignalBlocker(self):
                self.selectRow(int(is_wanted.argmax()))
            self.horizontalScrollBar().setValue(across)

    def _on_moved(self, index: QModelIndex, _: QModelIndex) -> None:
        if index.isValid() and self.hasFocus() and not QApplication.mouseButtons():
            self._on_picked(index)

    def _on_picked(self, index: QModelIndex) -> None:
        self.chosen.emit(self.source.rows[index.row()])
