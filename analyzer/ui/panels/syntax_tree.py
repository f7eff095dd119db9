"""A NAL unit's header tree."""

from collections import deque
from itertools import islice

from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidgetItem

from analyzer.text import printable
from analyzer.ui.tables import DISPLAY, RIGHT, CutAtEnd, Index, Tree
from analyzer.ui.theme import ERROR_COLOUR, current_theme
from codec.header_tree import HeaderTree, Node, Origin

OPEN_ROWS = 250  # branches start open until there are so many rows
MOST_CHILDREN = 2000
MOST_TEXT = 4000
MEANING = 2  # the column
# In characters: the columns of a wide tree, and the least that makes a column of meanings worth it.
WIDTHS, LEAST_MEANING = (36, 6, 0, 6, 5), 20
GAP = 12  # pixels between a name and a meaning that share a cell


class _NameWithMeaning(QStyledItemDelegate):
    """Without a column of their own, meanings stand beside the name where they fit whole."""

    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        self._tree = tree

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        meaning = index.sibling(index.row(), MEANING).data(DISPLAY)
        if meaning and self._tree.isColumnHidden(MEANING):
            room = option.rect.adjusted(0, 0, -2, 0)
            if option.fontMetrics.horizontalAdvance(index.data() + meaning) + GAP <= room.width():
                painter.setPen(QColor(current_theme().faint))
                painter.drawText(room, RIGHT, meaning)


class SyntaxTree(Tree):
    """A branch gets its rows when it is opened. `chosen` gives a Node."""

    def __init__(self) -> None:
        super().__init__(["Element", "Value", "Meaning", "Bit", "Bits"], numbers=(1, 3, 4))
        self.setRootIsDecorated(True)
        self.setIndentation(9)
        self.header().setStretchLastSection(False)
        self.setItemDelegateForColumn(0, _NameWithMeaning(self))
        self.setItemDelegateForColumn(MEANING, CutAtEnd(self))
        self._tree: HeaderTree | None = None
        self._items: dict[Node, QTreeWidgetItem] = {}
        self._is_flat = False
        self.itemExpanded.connect(self._fill)

    def show_tree(self, tree: HeaderTree | None, search: str) -> None:
        """With words to search for, it lists the nodes that have them all."""
        is_alike = bool(tree and self._tree and tree.root.name == self._tree.root.name)
        scrolled = self.verticalScrollBar().value() if is_alike and not search else 0
        self.clear()
        self._tree, self._items, words = tree, {}, search.lower().split()
        self._is_flat = bool(words)
        if tree and words:
            found = (node for _, node in tree.rows() if _has_words(node, words))
            for node in islice(found, MOST_CHILDREN):
                self._add_node(node, None)
            if not self._items:
                self.add_hint("Not in this NAL unit.")
        elif tree:
            waiting = deque(self._add_children(tree.root, None))
            while waiting:
                item = waiting.popleft()
                if len(self._items) + len(self.payload(item).children) <= OPEN_ROWS:
                    waiting += self._add_children(self.payload(item), item)
                    item.setExpanded(True)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A narrow tree has names and values only, and nothing to scroll sideways for."""
        super().resizeEvent(event)
        character, room = self.fontMetrics().horizontalAdvance("0"), self.viewport().width()
        widths = [character * count for count in WIDTHS]
        is_wide = room - sum(widths) >= character * LEAST_MEANING
        widths = widths if is_wide else [0, widths[1]]
        widths[widths.index(0)] = room - sum(widths)
        for place in range(self.columnCount()):
            self.setColumnHidden(place, place >= len(widths))
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width)

    def mark(self, node: Node | None) -> None:
        if node and self._tree and not self._is_flat:
            for branch in next((path for path, each in self._tree.rows() if each is node), ()):
                if item := self._items.get(branch):
                    item.setExpanded(True)
        if node and (item := self._items.get(node)):
            if item is not self.currentItem():
                self.show_current(item)
        else:
            self.clearSelection()

    def _fill(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            self._add_children(self.payload(item), item)

    def _add_children(self, node: Node, item: QTreeWidgetItem | None) -> list[QTreeWidgetItem]:
        """Gives those that are branches."""
        added = [(child, self._add_node(child, item)) for child in node.children[:MOST_CHILDREN]]
        if (more := len(node.children) - MOST_CHILDREN) > 0:
            self.add([f"and {more:,} more; search finds them"], item)
        return [each for child, each in added if child.children]

    def _add_node(self, node: Node, parent: QTreeWidgetItem | None) -> QTreeWidgetItem:
        is_read = node.origin in (Origin.READ, Origin.STRUCTURE)
        words = (node.fault, node.meaning[:MOST_TEXT], "" if is_read else f"({node.origin})")
        texts = [node.label, "" if node.value is None else str(node.value)]
        texts.append(printable(" ".join(filter(None, words))))
        texts += [str(node.position), str(node.bits)] if is_read else []
        item = self._items[node] = self.add(texts, parent, node)
        item.setToolTip(0, "\n".join(filter(None, (texts[0], texts[MEANING]))))
        theme = current_theme()
        if node.children:
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        if node.fault or not is_read:
            font = self.font()
            font.setItalic(not is_read)
            colour = theme.accent if node.origin == Origin.DERIVED else theme.faint
            for place in range(3):
                item.setFont(place, font)
                item.setForeground(place, QColor(ERROR_COLOUR if node.fault else colour))
        return item


def _has_words(node: Node, words: list[str]) -> bool:
    text = f"{node.label} {node.meaning}".lower()
    return all(word in text for word in words)
