"""The block inspector."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from analyzer.ui.inspector import BlockBits, BlockValues
from analyzer.ui.layouts import split
from analyzer.ui.panel import Area, Panel
from analyzer.view import View

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow


class BlockPanel(Panel):
    title, area = "Block", Area.RightDockWidgetArea

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.values, self.bits = BlockValues(), BlockBits()
        self.set_content(split(Qt.Orientation.Vertical, (self.values, 1), (self.bits, 1)))

    def refresh(self, view: View) -> None:
        self.values.show_block(view.block, selected=view.selection.position is not None)
        self.bits.show_block(view.block)
