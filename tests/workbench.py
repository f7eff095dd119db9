"""The window for tests. A test module names this one in its `pytest_plugins`.

PYTEST_DONT_REWRITE, as its helpers are imported before it is a plug-in.
"""

import gc
import threading
from unittest.mock import patch

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtWidgets import QApplication

from analyzer.ui.loader import Loader
from analyzer.ui.main_window import MainWindow

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE = 30_000


def wait_until_idle(qtbot, window):
    """Until the view is that of the selection, and the panels have caught up with it."""
    session = window.session

    def is_idle():
        if not (session.is_settled and session.series.complete) or session.is_opening:
            return False
        panels = window.workspace.docks
        return not any(p.is_behind for p in panels) and not any(w.task for w in session.workers)

    qtbot.waitUntil(is_idle, timeout=PATIENCE)


@pytest.fixture
def empty_window(qtbot):
    """No thread may outlive it."""
    loaders = []

    def new_loader(*arguments):
        loaders.append(Loader(*arguments))
        return loaders[-1]

    gc.disable()  # As in the application: Qt's objects must not be collected on a worker's thread.
    with patch("analyzer.ui.session.Loader", new_loader):
        window = MainWindow()
        window.resize(1440, 900)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        yield window
        window.close()
    assert not any(loader.isRunning() for loader in loaders)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("window")]
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(0)
    gc.enable()


@pytest.fixture
def window(qtbot, empty_window):
    """Shows the sample."""
    qtbot.mouseClick(empty_window.start_screen.sample, LEFT)
    wait_until_idle(qtbot, empty_window)
    return empty_window


@pytest.fixture
def settle(qtbot, empty_window):
    return lambda: wait_until_idle(qtbot, empty_window)


def on_screen(window, x, y):
    return window.canvas.to_screen().map(QPointF(x, y))


def tree_rows(tree):
    """The second column, by heading and first column. A heading's own is under ""."""
    headings = [tree.topLevelItem(row) for row in range(tree.topLevelItemCount())]
    return {
        heading.text(0): {
            "": heading.text(1),
            **{
                heading.child(i).text(0): heading.child(i).text(1)
                for i in range(heading.childCount())
            },
        }
        for heading in headings
    }


def click_item(qtbot, tree, item):
    tree.scrollToItem(item)
    place = tree.visualItemRect(item)
    place.setWidth(min(place.width(), tree.viewport().width() - place.left()))
    qtbot.mouseClick(tree.viewport(), LEFT, pos=place.center())


def click_cell(qtbot, table, row, column=0):
    index = table.model().index(row, column)
    table.scrollTo(index)
    qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())
