"""The small dialogs: where to go, and which keys there are."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QVBoxLayout,
    QWidget,
)

from analyzer.places import EXAMPLES, find_place
from analyzer.ui.labels import PlainLabel
from analyzer.ui.layouts import ok_and_cancel
from analyzer.ui.session import Session
from analyzer.ui.shell.commands import Commands
from analyzer.ui.tables import Tree

GESTURES = (
    ("Picture: zoom at the pointer", "wheel"),
    ("Picture: pan; select a block", "drag; click"),
    ("Timeline: choose a picture", "click, drag"),
    ("Timeline: zoom; pan", "wheel; right drag"),
    ("Timeline: mark a range", "Shift+drag"),
    ("Tables: copy the selection", "Ctrl+C"),
    ("Tables: copy all", "Ctrl+Shift+C"),
)
SHEET_COLUMNS = (("File", "Go", "Compare"), ("View", "Window", "Help"), ("Overlays",))


class GoToDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Go To")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session = session
        self.entry, self.hint = QLineEdit(), PlainLabel(EXAMPLES, wraps=True)
        layout = QVBoxLayout(self)
        for widget in (self.entry, self.hint, ok_and_cancel(self)):
            layout.addWidget(widget)
        self.setMinimumWidth(360)
        self.entry.setFocus()

    def accept(self) -> None:
        session = self._session
        try:
            picture = find_place(self.entry.text(), session.series, session.selection.picture)
        except ValueError as error:
            self.hint.setText(str(error))
            self.entry.selectAll()
            return
        session.select_picture(picture)
        super().accept()


class ShortcutSheet(QDialog):
    def __init__(self, parent: QWidget, commands: Commands) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keys and Mouse")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        layout = QHBoxLayout(self)
        self.trees = [Tree(["Action", "Key"]) for _ in SHEET_COLUMNS]
        for tree, titles in zip(self.trees, SHEET_COLUMNS, strict=True):
            groups = {title: _keys(commands.menus[title]) for title in titles}
            if tree is self.trees[-1]:
                groups["Mouse and tables"] = list(GESTURES)
            for title, entries in groups.items():
                heading = tree.add_heading([title]) if entries else None
                for entry in entries:
                    tree.add(entry, heading)
            tree.setHeaderHidden(True)
            tree.fit_columns()
            layout.addWidget(tree, tree.columnWidth(0) + 110)
        self.resize(1040, 500)


def _keys(menu: QMenu) -> list[tuple[str, str]]:
    entries = []
    for action in menu.actions():
        if isinstance(inner := action.menu(), QMenu):
            entries += _keys(inner)
        elif key := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            entries.append((action.text().replace("&", "").rstrip("…"), key))
    return entries
