"""The selected block's values, its bits by syntax element, and its syntax in order."""

from typing import Any

import numpy as np
from PySide6.QtCore import QSize, Qt

from analyzer.captions import sentence
from analyzer.inspection import BlockReport, ElementCost
from analyzer.ui.icons import swatch
from analyzer.ui.tables import CutAtEnd, RowsTable, Tree
from analyzer.ui.theme import group_colour
from analyzer.view import Span
from codec.picture import Rows

SHOWN_VALUES = 48
NESTING = ("CTU", "CU", "PU", "TU")
SYNTAX_COLUMNS = ["element", "value", "bits", "block", "position"]
LONGEST_COUNT = "×00000"


class BlockValues(Tree):
    def __init__(self) -> None:
        super().__init__(["Property", "Value"])
        self.setHeaderHidden(True)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.show_block(None, selected=False)

    def show_block(self, block: BlockReport | None, selected: bool) -> None:
        scrolled = self.verticalScrollBar().value()
        self.clear()
        if not block:
            hint = "Click a block, or press C for the costliest."
            self.add_hint("No block was decoded here." if selected else hint)
            return
        for section in sorted(block.sections, key=lambda section: NESTING.index(section.kind)):
            heading = self.add_heading([sentence(section.term or section.kind), section.place])
            for name, value in section.values.items():
                if name not in section.idle:
                    self.add([name, value], heading)
        self.fit_columns()
        self.verticalScrollBar().setValue(scrolled)


class BlockBits(Tree):
    """Costliest first. `chosen` gives an element's name."""

    def __init__(self) -> None:
        super().__init__(["Element", "Bits", "Value"], numbers=(1,))
        self.headerItem().setToolTip(2, "Or how often it was read, and then its values")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(2, self.header().ResizeMode.Stretch)
        self.setIndentation(0)
        self.setItemDelegateForColumn(2, CutAtEnd(self))
        self.setIconSize(QSize(6, 10))

    def show_block(self, block: BlockReport | None) -> None:
        self.clear()
        self.setHeaderHidden(not block)
        if block:
            self._add(f"This {block.sections[0].term or 'CU'}", block.cu_elements)
            if block.ctu_elements:
                has_ctu = block.sections[-1].kind == "CTU"
                self._add("Its CTU, outside any CU" if has_ctu else "Beside it", block.ctu_elements)
            self.fit_columns()
            others = self.columnWidth(1) + self.fontMetrics().horizontalAdvance(LONGEST_COUNT)
            room = self.width() - self.verticalScrollBar().sizeHint().width() - others
            self.setColumnWidth(0, min(self.columnWidth(0), room))

    def mark(self, element: str | None) -> None:
        found = self.findItems(element or "", Qt.MatchFlag.MatchRecursive)
        if not found:
            self.clearSelection()
        elif self.currentItem() not in found:
            self.show_current(found[0])

    def _add(self, title: str, costs: list[ElementCost]) -> None:
        heading = self.add_heading([title, f"{sum(cost.bits for cost in costs):.2f}"])
        for cost in sorted(costs, key=lambda cost: -cost.bits):
            values = " ".join(map(str, cost.values[:SHOWN_VALUES]))
            values += " …" * (len(cost.values) > SHOWN_VALUES)
            count = f"×{len(cost.values)}: " * (len(cost.values) > 1)
            item = self.add([cost.name, f"{cost.bits:.2f}", count + values], heading, cost.name)
            item.setIcon(0, swatch(group_colour(cost.group).name()))
            item.setToolTip(0, f"{cost.name} ({cost.group})")
            item.setForeground(2, self.palette().link())  # Or it reads as part of the bits.


class BlockSyntax(RowsTable):
    widest_text = 172

    def __init__(self) -> None:
        super().__init__()
        self._records: Rows = np.empty(0, [("unit", int)])

    def show_block(self, block: BlockReport | None) -> None:
        if block and block.records is not None:
            self._records = block.records
            self.show_rows(block.records[SYNTAX_COLUMNS])
        else:
            self.show_rows(None)

    def record_of(self, shown: Any) -> Any:
        records = self._records
        same = (records["position"] == shown["position"]) & (records["element"] == shown["element"])
        return records[same][0]

    def mark(self, span: Span | None) -> None:
        rows = self.source.rows
        if span and len(rows) and span.unit in self._records["unit"]:
            self.mark_first((rows["position"] == span.start) & (rows["bits"] == span.bits))
