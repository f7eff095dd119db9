"""Tables and trees that look alike, can be copied from, and never show markup."""

from analyzer.ui.tables.common import ALIGNMENT, DISPLAY, LEFT, RIGHT, ROOT, Index
from analyzer.ui.tables.rows import RowsTable, Table
from analyzer.ui.tables.tree import Tree

__all__ = ["ALIGNMENT", "DISPLAY", "LEFT", "RIGHT", "ROOT", "Index", "RowsTable", "Table", "Tree"]
