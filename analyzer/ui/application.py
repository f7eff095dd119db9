"""Starts Qt and shows the main window."""

import ctypes
import gc
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from analyzer.memory import keep_freed_memory
from analyzer.ui.loader import Choices
from analyzer.ui.main_window import MainWindow
from analyzer.ui.resources import ICON
from analyzer.ui.settings import Settings
from analyzer.ui.shell.collector import Collector


def require_platform_libraries() -> None:
    """Qt aborts the process when its X11 plug-in lacks a library; this names the library."""
    chosen = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms/libqxcb.so")
    if chosen == "xcb" and plugin.exists():
        try:
            ctypes.CDLL(str(plugin))
        except OSError as error:
            raise ImportError(error) from error


def _connected(give_up: Callable[[str], object]) -> QApplication:
    """Qt aborts the process if it reaches no display; `give_up` gets the cause before that."""
    warnings: list[str] = []

    def on_message(kind: QtMsgType, _: QMessageLogContext, text: str) -> None:
        warnings.append(text.strip())
        if kind == QtMsgType.QtFatalMsg:
            give_up(warnings[0])

    qInstallMessageHandler(on_message)
    application = QApplication(["bitloupe"])
    qInstallMessageHandler(None)
    sys.stderr.writelines(f"{warning}\n" for warning in warnings)
    return application


def run_application(
    path: Path | None,
    track: int | None = None,
    layer: int = 0,
    give_up: Callable[[str], object] = print,
) -> int:
    # Python's handlers never run while Qt's loop is idle, and the window holds nothing unsaved.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    application = _connected(give_up)
    window = start_window(application, Settings.of_user(), path, Choices(track, layer))
    status = application.exec()
    window.close()
    return status


def start_window(
    application: QApplication, settings: Settings, path: Path | None, choices: Choices | None = None
) -> MainWindow:
    # Indexing is Python, and would otherwise keep the window waiting 5 ms at every call into Qt.
    sys.setswitchinterval(0.0002)
    keep_freed_memory()
    application.setApplicationName("Bitloupe")
    application.setWindowIcon(QIcon(str(ICON)))
    gc.disable()  # From here on the Collector does it.
    window = MainWindow(settings, path, choices)
    Collector(window.session)
    window.show()
    window.activateWindow()
    return window
