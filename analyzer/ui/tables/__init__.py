"""Tables and trees that look alike, can be copied from, and never show markup."""

from analyzer.ui.tables.common import ALIGNMENT, DISPLAY, LEFT, RIGHT, ROOT, Index
from analyzer.ui.tables.rows import RowsTable, Table
from analyzer.ui.tables.tree import CutAtEnd, Facts, Tree

__all__ = [
    "ALIGNMENT",
    "DISPLAY",
    "LEFT",
    "RIGHT",
    "ROOT",
    "CutAtEnd",
    "Facts",
    "Index",
    "RowsTable",
    "Table",
    "Tree",
]
