"""A NAL unit's header tree."""

from collections import deque
from itertools import islice

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTreeWidgetItem

from analyzer.text import printable
from analyzer.ui.tables import Tree
from analyzer.ui.theme import ERROR_COLOUR, current_theme
from codec.header_tree import HeaderTree, Node, Origin

OPEN_ROWS = 250  # branches start open until there are so many rows
MOST_CHILDREN = 2000
MOST_TEXT = 4000
NAME_SHARE = 0.66


class SyntaxTree(Tree):
    """A branch gets its rows when it is opened. `chosen` gives a Node."""

    def __init__(self) -> None:
        super().__init__(["Element", "Value", "Meaning", "Bit", "Bits"], numbers=(1, 3, 4))
        self.setRootIsDecorated(True)
        self.setIndentation(9)
        self.header().setStretchLastSection(False)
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
        self.setColumnWidth(0, round(NAME_SHARE * self.width()))
        for place, digits in enumerate((5, 36, 6, 5), 1):
            self.setColumnWidth(place, self.fontMetrics().horizontalAdvance("0" * digits) + 10)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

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
        item.setToolTip(0, "\n".join(filter(None, (texts[0], texts[2]))))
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
