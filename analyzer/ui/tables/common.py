"""The look, the tool tips and the copying that all tables and trees share."""

from collections.abc import Sequence

from PySide6.QtCore import (
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QAction, QHelpEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QFrame,
    QToolTip,
    QTreeView,
)

from analyzer.text import spreadsheet_cell
from analyzer.ui.labels import plain_tip
from analyzer.ui.theme import small_font

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
DISPLAY, ALIGNMENT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole
EXACT = Qt.ItemDataRole.UserRole + 1  # what is copied, where that is not what is shown
TIP_LENGTH = 600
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
