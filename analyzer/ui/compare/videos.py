"""The source and the second video that the open stream is held against."""

from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from analyzer.compare.naming import naming
from analyzer.compare.raw_format import RawFormat
from analyzer.compare.source_video import SourceVideo
from analyzer.compare.stream_video import StreamVideo, Video, is_uncompressed
from analyzer.memory import cache_budget
from analyzer.open_file import OpenFile
from analyzer.ui.session import Session
from analyzer.ui.worker import Task

SOURCE, OTHER = "Source", "B"
OTHERS_CACHE_SHARE = 8  # it keeps an eighth of what the open stream may keep


@dataclass(frozen=True, slots=True)
class Request:
    role: str
    path: Path
    given: RawFormat | None = None


class Videos(QObject):
    """They belong to the open file, and are opened again when that is reloaded."""

    changed = Signal()
    loaded = Signal(str)  # the role
    refused = Signal(object, str)  # the Request, and the cause

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.by_role: dict[str, Video] = {}
        self.requests: dict[str, Request] = {}
        self._session, self._path = session, session.path
        self._workers = {role: session.worker() for role in (SOURCE, OTHER)}
        self._replaced: list[Video] = []
        session.opened.connect(self._on_opened)
        session.closed.connect(self._on_closed)
        session.selected.connect(self._publish_source)

    @property
    def source(self) -> SourceVideo | None:
        video = self.by_role.get(SOURCE)
        return video if isinstance(video, SourceVideo) else None

    def load(self, request: Request) -> None:
        file, memory = self._session.file, self._session.choices.memory
        if not file:
            return

        def show(video: Video) -> None:
            self._set(request.role, video)
            self.requests[request.role] = request
            self.loaded.emit(request.role)

        self._workers[request.role].submit(
            lambda task: _open(request, file, cache_budget(memory) // OTHERS_CACHE_SHARE, task),
            show,
            "Opening the video to compare with",
            lambda cause: self.refused.emit(request, cause),
        )

    def unload(self) -> None:
        for role, worker in self._workers.items():
            worker.cancel()
            self._set(role, None)
        self.requests = {}

    def _set(self, role: str, video: Video | None) -> None:
        old = self.by_role.pop(role, None)
        if video:
            self.by_role[role] = video
        self._publish_source()
        self.changed.emit()
        if isinstance(old, StreamVideo):
            _close(old)
        elif old:  # An overlay may still be reading it.
            self._replaced.append(old)

    def _publish_source(self, *_: object) -> None:
        if dict(self._session.selection.options).get("source") is not self.source:
            self._session.set_option("source", self.source)

    def _on_opened(self, path: Path) -> None:
        again = list(self.requests.values()) if path == self._path else []
        self._on_closed()
        self._path = path
        for request in again:
            self.load(request)

    def _on_closed(self) -> None:
        self.unload()
        while self._replaced:
            _close(self._replaced.pop())


def read_index(file: OpenFile, task: Task) -> None:
    """Output order is known only at the stream's end, and the way there can be cancelled."""
    while file.index.reach(len(file.index.known)):
        task.progress(0, 0)


def _open(request: Request, file: OpenFile, budget: int, task: Task) -> Video:
    read_index(file, task)
    video: Video
    if request.role == SOURCE or is_uncompressed(request.path):
        video = SourceVideo.of(file, request.path, request.given)
    else:
        with naming(request.path):
            other = OpenFile(request.path, budget)
            try:
                read_index(other, task)
                video = StreamVideo(other)
            except BaseException:
                other.close()
                raise
    if task.cancelled():
        _close(video)
        raise CancelledError
    return video


def _close(video: Video) -> None:
    (video.file if isinstance(video, StreamVideo) else video).close()
