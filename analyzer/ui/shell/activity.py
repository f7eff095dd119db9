"""The status bar's account of what is going on behind, and the button that cancels it."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from analyzer.ui.labels import PlainLabel
from analyzer.ui.session import Session

POLL_INTERVAL = 100  # ms
PATIENCE = 0.3  # seconds that work may take before it gets a bar
STEPS = 1000


class Activity(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._asked_at = 0.0
        self.label, self.bar, self.cancel = PlainLabel(), QProgressBar(), QToolButton()
        self.bar.setFixedSize(110, 10)
        self.bar.setTextVisible(False)
        self.cancel.setText("Cancel")
        self.cancel.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 2)
        self.cancel.clicked.connect(session.cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self.bar, self.cancel):
            layout.addWidget(widget)
        timer = QTimer(self, interval=POLL_INTERVAL)
        timer.timeout.connect(self.poll)
        timer.start()
        session.selected.connect(self.restart)
        session.viewed.connect(self.poll)
        self.poll()

    def restart(self, *_: object) -> None:
        self._asked_at = time.monotonic()
        self.poll()

    def poll(self, *_: object) -> None:
        session, view = self._session, self._session.view
        tasks = [worker.task for worker in session.workers if worker.task and worker.task.title]
        text, since, done, total, can_cancel = "", self._asked_at, 0, 0, True
        if session.is_opening:
            text = "Opening…"
        elif view and view.selection.picture != session.selection.picture:
            text = f"Decoding picture {session.selection.picture}…"
        elif view and not session.is_settled:
            text = "Drawing…" * (time.monotonic() - since > PATIENCE)
        elif tasks:
            task = tasks[0]
            since, done, total = task.started, task.done, task.total
            text = f"{task.title}…" + f" and {len(tasks) - 1} more" * (len(tasks) > 1)
        elif (file := session.file) and len(session.series) and not session.series.complete:
            text, can_cancel = "Indexing…", False  # All else waits for it, and it yields to all.
            done, total = int(session.series.rows["bits"].sum()) // 8, file.source.size
        is_long = bool(text) and time.monotonic() - since > PATIENCE
        self.label.setText(text)
        self.bar.setVisible(is_long)  # First: a bar in sight repaints the window at each change.
        self.bar.setRange(0, STEPS if total or not is_long else 0)
        self.bar.setValue(min(STEPS * done // total, STEPS) if total else 0)
        self.cancel.setVisible(is_long and can_cancel)
