"""Collects Python's garbage on the window's thread, and in small portions."""

import gc

from PySide6.QtCore import QObject, QTimer

from analyzer.ui.session import Session

INTERVAL = 500  # ms


class Collector(QObject):
    """Left to itself, Python would delete Qt's objects on any thread, which crashes, and would go
    through the whole index each time, which holds the window for a long stream."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        gc.freeze()
        timer = QTimer(self, interval=INTERVAL)
        timer.timeout.connect(gc.collect)
        timer.start()
        session.indexed.connect(self._set_aside)
        session.opened.connect(self._take_back)
        session.closed.connect(self._take_back)

    def _set_aside(self, *_: object) -> None:
        gc.collect()
        gc.freeze()

    def _take_back(self, *_: object) -> None:
        """The index that was set aside is garbage by the time that this looks at it."""
        QTimer.singleShot(INTERVAL, self, self._sweep)

    def _sweep(self) -> None:
        gc.unfreeze()
        self._set_aside()
