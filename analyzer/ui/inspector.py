"""The selected block's values, and its bits by syntax element."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from analyzer.inspection import BlockReport, ElementCost

SHOWN_VALUES = 48
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Tree(QTreeWidget):
    def __init__(self, columns: Sequence[str]) -> None:
        super().__init__()
        self.setHeaderLabels(columns)
        self.setIndentation(10)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The arrow keys step through pictures.
        self.setStyleSheet("QTreeView::item { padding: 0 4px; }")
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def add_heading(self, texts: Sequence[str]) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self, texts)
        font = self.font()
        font.setBold(True)
        for column in range(len(texts)):
            item.setFont(column, font)
        item.setExpanded(True)
        return item

    def add_hint(self, text: str) -> None:
        QTreeWidgetItem(self, [text]).setFirstColumnSpanned(True)


class BlockValues(_Tree):
    def __init__(self) -> None:
        super().__init__(["Property", "Value"])
        self.setHeaderHidden(True)
        self.show_block(None, selected=False)

    def show_block(self, block: BlockReport | None, selected: bool) -> None:
        self.clear()
        if not block:
            self.add_hint(
                "This picture has no block at the selected position."
                if selected
                else "Click a block in the picture."
            )
            return
        for section in block.sections:
            heading = self.add_heading([section.kind, section.place])
            for name, value in section.values.items():
                QTreeWidgetItem(heading, [name, value])


class BlockBits(_Tree):
    def __init__(self) -> None:
        super().__init__(["Element", "Bits", "Count", "  Values"])
        for column in (1, 2):
            self.headerItem().setTextAlignment(column, RIGHT)

    def show_block(self, block: BlockReport | None) -> None:
        self.clear()
        if block:
            self._add("This CU", block.cu_elements)
            self._add("Its CTU, outside any CU", block.ctu_elements)

    def _add(self, title: str, costs: list[ElementCost]) -> None:
        heading = self.add_heading([title, f"{sum(cost.bits for cost in costs):.2f}"])
        heading.setTextAlignment(1, RIGHT)
        for cost in costs:
            values = " ".join(map(str, cost.values[:SHOWN_VALUES]))
            values += " …" * (len(cost.values) > SHOWN_VALUES)
            texts = [cost.name, f"{cost.bits:.2f}", str(len(cost.values)), values]
            item = QTreeWidgetItem(heading, texts)
            item.setToolTip(3, values)
            for column in (1, 2):
                item.setTextAlignment(column, RIGHT)
