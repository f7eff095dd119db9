"""Background work for a panel or a command, with progress and cancelling."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from analyzer.text import printable, unexpected
from codec.errors import InputError

T = TypeVar("T")


def describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return ": ".join(str(part) for part in (error.filename, error.strerror) if part)
    return str(error) if isinstance(error, InputError) else unexpected(error)


@dataclass(eq=False)
class Task:
    """What running work sees of its worker."""

    title: str  # shown with its progress in the status bar, unless empty
    show: Callable[[Any], None]
    fail: Callable[[str], None]
    _send: Callable[["Task", Any], None]
    started: float
    done: int = 0
    total: int = 0
    is_cancelled: bool = False

    def cancelled(self) -> bool:
        return self.is_cancelled

    def progress(self, done: int, total: int) -> None:
        """Raises CancelledError once nobody waits for the result."""
        self.done, self.total = done, total
        if self.is_cancelled:
            raise CancelledError

    def deliver(self, part: Any) -> None:
        """Shows a result so far, in the same way as the final one."""
        self._send(self, part)


class Worker(QObject):
    """One thread that serves the latest request only. Make it with `Session.worker`."""

    failed = Signal(str)
    stopped = Signal()  # by the user
    abandoned = Signal()  # as the file was replaced or closed
    _delivered = Signal(object, object)
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.task: Task | None = None
        self.future: Future[None] | None = None
        self._pool = ThreadPoolExecutor(1, "window")
        self._delivered.connect(self._on_delivered, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._on_ended, Qt.ConnectionType.QueuedConnection)

    def submit(
        self,
        work: Callable[[Task], T],
        show: Callable[[T], None],
        title: str = "",
        fail: Callable[[str], None] | None = None,
    ) -> None:
        """`work` runs on the thread and must not touch widgets. The others run on the window's.

        Without `fail`, a failure is named in the window's banner.
        """
        self.cancel()
        report = fail or self.failed.emit
        self.task = Task(title, show, report, self._delivered.emit, time.monotonic())
        self.future = self._pool.submit(self._run, self.task, work)

    def cancel(self) -> None:
        if self.task:
            self.task.is_cancelled, self.task = True, None

    def shut_down(self) -> None:
        self.cancel()
        self._pool.shutdown()

    def _run(self, task: Task, work: Callable[[Task], Any]) -> None:
        cause = None
        try:
            if not task.is_cancelled:
                task.deliver(work(task))
        except CancelledError:
            pass
        except Exception as error:
            cause = printable(describe(error))
        self._ended.emit(task, cause)

    def _on_delivered(self, task: Task, result: Any) -> None:
        if task is self.task:
            task.show(result)

    def _on_ended(self, task: Task, cause: str | None) -> None:
        if task is self.task:
            self.task = None
            if cause:
                task.fail(cause)
