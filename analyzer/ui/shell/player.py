"""Playback, in output order."""

import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from analyzer.ui.session import Session
from analyzer.view import View

DEFAULT_RATE = 25
RATE_LIMITS = (1, 120)


class Player(QObject):
    """It shows every picture, and so plays slower than the stream's rate when it must."""

    changed = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.is_playing = False
        self._session = session
        self._stepped_at = 0.0
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._advance)
        session.viewed.connect(self._on_viewed)
        for signal in (session.opened, session.closed, session.failed):
            signal.connect(self.stop)

    def set_playing(self, playing: bool) -> None:
        if playing == self.is_playing:
            return
        self.is_playing = playing
        self._timer.stop()
        self.changed.emit(playing)
        if playing and self._is_at_end() and len(self._session.series) > 1:
            self._session.select_picture(int(self._session.series.output_order[0]))
        elif playing:
            self._advance()

    def stop(self, *_: object) -> None:
        self.set_playing(False)

    def _is_at_end(self) -> bool:
        series, picture = self._session.series, self._session.selection.picture
        return series.step(picture, 1, True) == picture

    def _on_viewed(self, view: View) -> None:
        if self.is_playing and self._session.is_settled:
            rate = float(view.decoded.parsed.coded.sequence.frame_rate or DEFAULT_RATE)
            due = self._stepped_at + 1 / min(max(rate, RATE_LIMITS[0]), RATE_LIMITS[1])
            self._timer.start(max(round(1000 * (due - time.monotonic())), 0))

    def _advance(self) -> None:
        self._stepped_at = time.monotonic()
        if not self._is_at_end():
            self._session.step(1, in_output_order=True)
        elif self._session.series.complete:
            self.stop()
        else:
            self._timer.start(100)  # The index is still to get there.
