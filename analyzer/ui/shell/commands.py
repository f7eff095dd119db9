"""The one registry of actions behind menus, buttons, keys and the shortcut sheet."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from analyzer.ui.icons import icon

MENUS = ("&File", "&Go", "&View", "&Overlays", "&Compare", "&Window", "&Help")


class Commands(dict[str, QAction]):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__()
        self.menus = {title[1:]: window.menuBar().addMenu(title) for title in MENUS}
        self._window = window
        self._need_file: list[QAction] = []
        self._icons: dict[QAction, str] = {}

    def add(
        self,
        menu: str | QMenu,
        name: str,
        text: str,
        keys: str,
        run: Callable[[], object] | None,
        needs_file: bool = True,
    ) -> QAction:
        """`menu` is a title such as "View". `keys` are separated by spaces."""
        holder = self.menus[menu] if isinstance(menu, str) else menu
        action = self[name] = holder.addAction(text)
        self._window.addAction(action)  # So that its keys work from a floating dock too.
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(action.iconText() + f" ({key})" * bool(key))
        if run:
            action.triggered.connect(lambda: run())
        if needs_file:
            self._need_file.append(action)
        return action

    def add_switch(
        self, menu: str | QMenu, name: str, text: str, keys: str, run: Callable[[bool], object]
    ) -> QAction:
        action = self.add(menu, name, text, keys, None)
        action.setCheckable(True)
        action.toggled.connect(lambda on: run(on))
        return action

    def separate(self, menu: str) -> None:
        self.menus[menu].addSeparator()

    def set_icon(self, name: str, picture: str) -> None:
        self._icons[self[name]] = picture
        self[name].setIcon(icon(picture))
        self[name].setIconVisibleInMenu(False)

    def recolour_icons(self) -> None:
        for action, picture in self._icons.items():
            action.setIcon(icon(picture))

    def enable(self, has_file: bool) -> None:
        for action in self._need_file:
            action.setEnabled(has_file)
        for menu in self.menus.values():
            menu.menuAction().setVisible(not menu.isEmpty())
