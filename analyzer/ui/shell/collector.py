"""Collects Python's garbage on the window's thread, and in small portions."""

import gc

from PySide6.QtCore import QObject, QTimer

from analyzer.ui.session import Session

INTERVAL = 500  # ms
SWEEP_AFTER = 8000  # pictures in the indexes of closed files; or else eight files


class Collector(QObject):
    """Left to itself, Python would delete Qt's objects on any thread, which crashes, and would go
    through the whole index each time, which holds the window for a long stream."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        gc.freeze()
        timer = QTimer(self, interval=INTERVAL)
        timer.timeout.connect(gc.collect)
        timer.start()
        self._pictures = self._dead_weight = 0
        session.indexed.connect(self._on_indexed)
        session.opened.connect(self._on_replaced)
        session.closed.connect(self._on_replaced)

    def _on_indexed(self, count: int, _: bool) -> None:
        self._pictures = count
        gc.collect()
        gc.freeze()

    def _on_replaced(self, *_: object) -> None:
        """To look at all that is set aside takes a while, so it waits until that is worth it."""
        self._dead_weight += self._pictures and max(self._pictures, SWEEP_AFTER // 8)
        self._pictures = 0
        if self._dead_weight >= SWEEP_AFTER:
            self._dead_weight = 0
            QTimer.singleShot(INTERVAL, self, self._sweep)

    def _sweep(self) -> None:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
