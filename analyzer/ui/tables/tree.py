"""A tree, or a short table, of items."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtWidgets import (
    QApplication,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from analyzer.ui.tables.common import (
    CELL_PADDING,
    RIGHT,
    Index,
    equip,
)

PAYLOAD = Qt.ItemDataRole.UserRole
MEASURED_ROWS = 60
CELL_MARGINS = 6  # pixels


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


class CutAtEnd(QStyledItemDelegate):
    """For a column whose start matters most. Words and numbers stay whole where they can."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = end = Qt.TextElideMode.ElideRight
        room = option.rect.width() - CELL_MARGINS
        cut = option.fontMetrics.elidedText(option.text, end, room)
        if room > 0 and cut != option.text:
            words = cut.rpartition(" ")[0]
            option.text = f"{words} …" if words else option.text.partition(" ")[0].rstrip(":")


class _Wrapping(QStyledItemDelegate):
    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.displayAlignment = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        """A tree asks without giving the width, and so would never make room for a second line."""
        sized = QStyleOptionViewItem(option)
        if index.column():
            sized.rect = QRect(0, 0, self._tree.columnWidth(1), 1)
        return super().sizeHint(sized, index)


class Facts(Tree):
    """Titles, each with a text that takes as many lines as it needs."""

    def __init__(self) -> None:
        super().__init__(["Property", "Value"])
        self.setHeaderHidden(True)
        self.setUniformRowHeights(False)
        self.setWordWrap(True)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Wrapping(self))
        self.header().sectionResized.connect(lambda *_: self.scheduleDelayedItemsLayout())
