"""The File, Go, Window and Help menus, and the tool bar."""

from functools import partial
from importlib.metadata import PackageNotFoundError, version
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QInputDialog, QMenu, QMessageBox

from analyzer.memory import DEFAULT_MEMORY, LEAST_MEMORY, MEBIBYTE
from analyzer.places import costliest_block
from analyzer.ui.labels import literal
from analyzer.ui.resources import SAMPLE
from analyzer.ui.shell.commands import Commands
from analyzer.ui.shell.dialogs import GoToDialog, ShortcutSheet
from analyzer.ui.shell.overlay_controls import OverlayControls
from analyzer.ui.shell.saving import Saving
from analyzer.ui.shell.view_controls import ViewControls
from analyzer.ui.theme import THEMES
from analyzer.view import View

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

MOST_MEMORY = 1 << 20  # MiB


def install_actions(window: "MainWindow") -> Commands:
    """Builds the menus and tool bars. Gives the actions by name; an overlay's is its own."""
    commands = window.commands = Commands(window)
    _file_menu(window, commands)
    _go_menu(window, commands)
    bar = window.tool_bar = window.addToolBar("Tools")
    bar.setObjectName("Tools")
    bar.setMovable(False)
    bar.setIconSize(QSize(16, 16))
    bar.toggleViewAction().setVisible(False)
    for name in ("open", "first", "previous", "play", "next", "last"):
        commands.set_icon(name, name)
        bar.addAction(commands[name])
        if name == "open":
            bar.addSeparator()
    bar.addWidget(window.navigator)
    ViewControls(window)
    OverlayControls(window)
    _window_menu(window, commands)
    sheet = partial(ShortcutSheet, window, commands)
    commands.add("Help", "keys", "&Keys and Mouse", "F1 ?", lambda: sheet().show(), False)
    commands.add("Help", "about", "&About Bitloupe", "", partial(_about, window), False)
    return commands


def _file_menu(window: "MainWindow", commands: Commands) -> None:
    add = partial(commands.add, "File")
    add("open", "&Open…", "Ctrl+O", window.choose_file, needs_file=False)
    recent = window.recent_menu = commands.menus["File"].addMenu("Open R&ecent")
    recent.aboutToShow.connect(partial(_list_recent, window, recent))
    add("sample", "Open the &Sample", "", partial(window.open_file, SAMPLE), needs_file=False)
    add("reload", "&Reload", "F5", window.reload)
    add("close", "&Close", "Ctrl+W", window.session.close_file)
    commands.separate("File")
    saving = Saving(window)
    add("save_view", "Save the &View as PNG…", "Ctrl+S", saving.save_view)
    add("save_picture", "Save the Whole &Picture as PNG…", "Ctrl+Shift+S", saving.save_picture)
    add("export", "E&xport a Table…", "Ctrl+E", saving.export)
    commands.separate("File")
    add("memory", "&Memory Budget…", "", partial(_ask_memory, window), needs_file=False)
    add("quit", "&Quit", "Ctrl+Q", window.close, needs_file=False)


def _list_recent(window: "MainWindow", menu: QMenu) -> None:
    menu.clear()
    for path in window.settings.recent_files:
        menu.addAction(literal(str(path)), partial(window.open_file, path))
    if menu.isEmpty():
        menu.addAction("No recent files").setEnabled(False)
    else:
        menu.addSeparator()
        menu.addAction("Clear the List", partial(window.settings.set, "recent_files", []))


def _go_menu(window: "MainWindow", commands: Commands) -> None:
    session, add = window.session, partial(commands.add, "Go")

    def step(by: int) -> None:
        window.player.stop()
        session.step(by)

    def show_playing(playing: bool) -> None:
        commands["play"].setChecked(playing)
        commands.set_icon("play", "pause" if playing else "play")

    def costliest(is_next: bool, view: View) -> None:
        after = session.selection.position if is_next else None
        if box := costliest_block(view.decoded.parsed, after):
            session.select_position(box[:2])
            window.canvas.reveal(box)

    add("first", "&First Picture", "Home", lambda: step(-len(session.series)))
    add("previous", "&Previous Picture", "Left", partial(step, -1))
    commands.add_switch("Go", "play", "Pla&y", "Space", window.player.set_playing)
    add("next", "&Next Picture", "Right", partial(step, 1))
    add("last", "&Last Picture", "End", lambda: step(len(session.series)))
    add("go_to", "&Go to a Picture or POC…", "Ctrl+G", lambda: GoToDialog(window, session).open())
    commands.separate("Go")
    add("largest", "L&argest Picture", "L", lambda: window.go_to(session.series.largest()))
    first, further = (partial(session.with_picture, partial(costliest, n)) for n in (False, True))
    add("costliest", "&Costliest Block", "C", first)
    add("next_costliest", "Next Costliest &Block", "Shift+C", further)
    commands.separate("Go")
    order = commands.add_switch("Go", "order", "In &Output Order", "O", session.set_order)
    session.reordered.connect(order.setChecked)
    window.player.changed.connect(show_playing)


def _window_menu(window: "MainWindow", commands: Commands) -> None:
    workspace = window.workspace

    def reset() -> None:
        commands["picture_only"].setChecked(False)
        workspace.reset()

    def hide_panels(hidden: bool) -> None:
        workspace.set_shown(not hidden and window.session.path is not None)

    commands.add_switch("Window", "picture_only", "&Picture Only", "F11", hide_panels)
    commands.add("Window", "reset_layout", "&Reset the Layout", "", reset)
    commands.separate("Window")
    themes = QActionGroup(window)
    for name in THEMES:
        choose = partial(window.set_theme, name)
        action = commands.add("Window", name, f"&{name.title()} Theme", "", choose, False)
        action.setCheckable(True)
        action.setChecked(name == window.theme)
        themes.addAction(action)
    commands.separate("Window")


def _ask_memory(window: "MainWindow") -> None:
    mebibytes, accepted = QInputDialog.getInt(
        window,
        "Memory Budget",
        "Memory for the window and its decoded pictures, in MiB:",
        window.settings.get("memory", DEFAULT_MEMORY // MEBIBYTE),
        LEAST_MEMORY // MEBIBYTE,
        MOST_MEMORY,
        256,
    )
    if accepted:
        window.settings.set("memory", mebibytes)
        window.reload()


def _about(window: "MainWindow") -> None:
    try:
        release = version("bitloupe")
    except PackageNotFoundError:
        release = "(not installed)"
    box = QMessageBox(
        window, text=f"Bitloupe {release}\nA bitstream analyzer with its own decoder."
    )
    box.setWindowTitle("About Bitloupe")
    box.setIconPixmap(window.windowIcon().pixmap(64, 64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
