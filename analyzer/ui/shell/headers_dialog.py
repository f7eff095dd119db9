"""The parameter sets of a file that has no pictures, such as an init segment."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QVBoxLayout, QWidget

from analyzer.ui.labels import literal
from analyzer.ui.panels.syntax_tree import SyntaxTree
from codec.header_tree import HeaderTree

MOST_TREES = 16


class HeadersDialog(QDialog):
    def __init__(self, parent: QWidget, trees: Sequence[HeaderTree]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Parameter Sets")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.tabs = QTabWidget()
        for tree in trees[:MOST_TREES]:
            view = SyntaxTree()
            view.show_tree(tree, "")
            self.tabs.addTab(view, literal(tree.root.name))
        QVBoxLayout(self).addWidget(self.tabs)
        self.resize(820, 560)
