"""Every action of the window, defined once for its menu, its button and its key."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QStyle, QToolBar

from analyzer.overlays import OVERLAYS
from analyzer.ui.canvas import ZOOM_STEP
from analyzer.ui.resources import SAMPLE

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

Icon = QStyle.StandardPixmap


def install_actions(window: "MainWindow") -> dict[str, QAction]:
    """Builds the menus and tool bars. Gives the actions by name; an overlay's is its own."""
    actions: dict[str, QAction] = {}
    session, canvas = window.session, window.canvas

    def add(
        menu: QMenu,
        name: str,
        text: str,
        keys: str,
        run: Callable[[], object],
        icon: Icon | None = None,
    ) -> QAction:
        action = actions[name] = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        action.setToolTip(f"{action.iconText()} ({action.shortcut().toString()})")
        action.triggered.connect(lambda: run())
        if icon:
            action.setIcon(window.style().standardIcon(icon))
        return action

    def step(by: int) -> None:
        window.go_to(session.selection.picture + by)

    def last() -> None:
        window.go_to(window.navigator.last)

    def zoom(steps: int) -> None:
        canvas.zoom_to(canvas.zoom * ZOOM_STEP**steps)

    menu = window.menuBar().addMenu("&File")
    add(menu, "open", "&Open…", "Ctrl+O", window.choose_file, Icon.SP_DialogOpenButton)
    add(menu, "sample", "Open the &Sample", "", partial(window.open_file, SAMPLE))
    add(menu, "reload", "&Reload", "F5", window.reload)
    menu.addSeparator()
    add(menu, "quit", "&Quit", "Ctrl+Q", window.close)

    menu = window.menuBar().addMenu("&Go")
    add(menu, "first", "&First", "Home", partial(window.go_to, 0), Icon.SP_MediaSkipBackward)
    add(menu, "previous", "&Previous", "Left", partial(step, -1), Icon.SP_MediaSeekBackward)
    add(menu, "next", "&Next", "Right", partial(step, 1), Icon.SP_MediaSeekForward)
    add(menu, "last", "&Last", "End", last, Icon.SP_MediaSkipForward)

    menu = window.menuBar().addMenu("&View")
    add(menu, "zoom_in", "Zoom &In", "+ = Ctrl++ Ctrl+=", partial(zoom, 1))
    add(menu, "zoom_out", "Zoom &Out", "- Ctrl+-", partial(zoom, -1))
    add(menu, "actual_size", "&Actual Size", "Ctrl+0", partial(canvas.zoom_to, 1))
    actions["actual_size"].setIconText("1:1")
    add(menu, "fit", "&Fit to Window", "Ctrl+9", canvas.fit).setIconText("Fit")
    add(menu, "deselect", "&Deselect Block", "Esc", partial(session.select_position, None))
    menu.addSeparator()
    menu.addActions([dock.toggleViewAction() for dock in window.docks])

    menu = window.menuBar().addMenu("&Overlays")
    for name, overlay in OVERLAYS.items():
        action = actions[name] = menu.addAction(overlay.description)
        action.setIconText(overlay.title)
        action.setShortcut(overlay.key)
        action.setToolTip(f"{overlay.description} ({overlay.key})")
        action.setCheckable(True)
        action.setChecked(name in session.selection.overlays)
        action.toggled.connect(partial(session.set_overlay, name))

    bar = _tool_bar(
        window, "Navigation", [["open"], ["first", "previous", "next", "last"]], actions
    )
    bar.addWidget(window.navigator)
    window.addToolBarBreak()
    bar = _tool_bar(window, "Overlays", [list(OVERLAYS), ["fit", "actual_size"]], actions)
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
    return actions


def _tool_bar(
    window: "MainWindow", title: str, groups: list[list[str]], actions: dict[str, QAction]
) -> QToolBar:
    bar = window.addToolBar(title)
    bar.setMovable(False)
    bar.toggleViewAction().setVisible(False)
    for number, names in enumerate(groups):
        if number:
            bar.addSeparator()
        bar.addActions([actions[name] for name in names])
    return bar
