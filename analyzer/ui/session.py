"""The open file and the one selection that all panels share."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from analyzer.open_file import OpenFile
from analyzer.overlays import quick_ones
from analyzer.series import Series
from analyzer.text import printable
from analyzer.ui.loader import Choices, Loader
from analyzer.ui.worker import Worker
from analyzer.view import Selection, View

DEFAULT_OVERLAYS = frozenset({"cu"})
PREFETCHED = 3
FIRST_PAINT = 50  # ms that a new file's picture gets before indexing starts


class Session(QObject):
    """A newly opened file takes the place of the old one only once it has a picture to show."""

    opened = Signal(object)  # the Path
    closed = Signal()
    indexed = Signal(int, bool)
    selected = Signal(object)  # a Selection, whose View is still to come
    viewed = Signal(object)
    failed = Signal(str)
    found_no_pictures = Signal(object)  # a NoSamplesError, which has the parameter sets
    reordered = Signal(bool)  # `in_output_order`
    ranged = Signal(object)  # `picture_range`

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.selection = Selection(overlays=DEFAULT_OVERLAYS)
        self.view: View | None = None
        self.series = Series()
        self.in_output_order = False
        self.picture_range: range | None = None  # in decoding order
        self.workers: list[Worker] = []
        self._current: Loader | None = None
        self._opening: Loader | None = None
        self._retired: list[Loader] = []
        self._travel = (1, False)  # the last step, and whether that was in output order
        self._waiting: list[Callable[[View], None]] = []  # for the selected picture

    @property
    def path(self) -> Path | None:
        return self._current.path if self._current else None

    @property
    def file(self) -> OpenFile | None:
        """Read it only in a worker: anything but `index.known` may take long."""
        return self._current.file if self._current else None

    @property
    def choices(self) -> Choices:
        return self._current.choices if self._current else Choices()

    @property
    def is_opening(self) -> bool:
        return self._opening is not None

    @property
    def is_settled(self) -> bool:
        """The view is that of the selection."""
        return bool(self.view and self.view.complete and self.view.selection == self.selection)

    def worker(self) -> Worker:
        """Its work is cancelled when the file is replaced, and its thread ends with the window."""
        worker = Worker(self)
        worker.failed.connect(self.failed)
        self.workers.append(worker)
        return worker

    def open(
        self,
        path: Path,
        keeps_place: bool = False,
        choices: Choices | None = None,
        start: Selection | None = None,
    ) -> None:
        self._retire(self._opening)
        selection = Selection(overlays=self.selection.overlays)
        if keeps_place:
            selection = replace(self.selection, span=None)
        first = replace(start or selection, overlays=quick_ones(selection.overlays))
        loader = self._opening = Loader(path, first, choices)
        loader.viewed.connect(self._on_viewed)
        loader.indexed.connect(self._on_indexed)
        loader.failed.connect(self._on_failed)
        loader.start()

    def close_file(self) -> None:
        self._retire(self._opening)
        self._opening = None
        self._replace_current(None)
        self.closed.emit()

    def close(self) -> None:
        """Returns once every thread has ended."""
        self.close_file()
        for worker in self.workers:
            worker.shut_down()
        while self._retired:
            self._retired.pop().stop()

    def cancel(self) -> None:
        """Stops all work that shows progress, and stays with what is on screen."""
        self._retire(self._opening)
        self._opening = None
        if not self._current:
            self.closed.emit()
        for worker in self.workers:
            if worker.task and worker.task.title:
                worker.cancel()
                worker.stopped.emit()
        if self.view and not self.is_settled:
            self._select(self.view.selection)

    def select(self, **changes: Any) -> None:
        """Changes fields of the Selection. A span belongs to its picture, and goes with it."""
        if changes.get("picture", self.selection.picture) != self.selection.picture:
            changes.setdefault("span", None)
        self._select(replace(self.selection, **changes))

    def select_picture(self, picture: int) -> None:
        self.select(picture=picture)

    def select_position(self, position: tuple[int, int] | None) -> None:
        self.select(position=position)

    def step(self, by: int, in_output_order: bool | None = None) -> None:
        order = self.in_output_order if in_output_order is None else in_output_order
        self._travel = (1 if by > 0 else -1, order)
        self.select_picture(self.series.step(self.selection.picture, by, order))

    def with_picture(self, action: Callable[[View], None]) -> None:
        """Now, or once the selected picture is shown; never if another is selected first."""
        if self.view and self.view.selection.picture == self.selection.picture:
            action(self.view)
        else:
            self._waiting.append(action)

    def set_overlay(self, name: str, on: bool) -> None:
        names = self.selection.overlays
        self.select(overlays=names | {name} if on else names - {name})

    def map_element(self, element: str | None) -> None:
        """Turns on the heat map of an element, of a group, or of all bits."""
        self.select(element=element, overlays=self.selection.overlays | {"bits"})

    def set_option(self, name: str, value: Hashable) -> None:
        """For overlays, which read it with `Scene.option`."""
        self.select(options=tuple((dict(self.selection.options) | {name: value}).items()))

    def set_order(self, in_output_order: bool) -> None:
        if in_output_order != self.in_output_order:
            self.in_output_order = in_output_order
            self._travel = (1, in_output_order)
            self.reordered.emit(in_output_order)

    def set_range(self, pictures: range | None) -> None:
        if pictures != self.picture_range:
            self.picture_range = pictures
            self.ranged.emit(pictures)

    def _select(self, selection: Selection) -> None:
        if selection.picture != self.selection.picture:
            self._waiting = []
        if selection != self.selection:
            self.selection = selection
            self._request()
            self.selected.emit(selection)

    def _request(self) -> None:
        if self._current:
            (by, order), picture = self._travel, self.selection.picture
            ahead = [self.series.step(picture, by * n, order) for n in range(1, PREFETCHED + 1)]
            self._current.request(self.selection, [n for n in ahead if n != picture])

    def _replace_current(self, loader: Loader | None) -> None:
        for worker in self.workers:
            if worker.task:
                worker.cancel()
                worker.abandoned.emit()
        if self._current:
            self._current.retire([worker.future for worker in self.workers if worker.future])
            self._retired.append(self._current)
        self._current, self.view, self.series = loader, None, Series()
        self._waiting = []
        self.set_range(None)

    def _retire(self, loader: Loader | None) -> None:
        self._retired = [old for old in self._retired if not old.isFinished()]
        if loader:
            loader.retire()
            self._retired.append(loader)

    def _on_viewed(self, loader: Loader, view: View) -> None:
        if loader is self._opening:
            if not view.complete:
                return
            self._opening = None
            self._replace_current(loader)
            overlays, self.selection = self.selection.overlays, view.selection
            self.opened.emit(loader.path)
            self._select(replace(view.selection, overlays=overlays))
            self.selected.emit(self.selection)
            QTimer.singleShot(FIRST_PAINT, self, loader.allow_indexing)
        if loader is self._current:
            self.view = view
            self.viewed.emit(view)
            waiting, self._waiting = self._waiting, []
            for action in waiting:
                self.with_picture(action)

    def _on_indexed(self, loader: Loader, count: int, complete: bool) -> None:
        if loader is self._current:
            is_first, self.series = not len(self.series), loader.series
            self.indexed.emit(len(self.series), self.series.complete)
            if is_first and self.is_settled:
                self._request()  # Now that there are pictures to prefetch.

    def _on_failed(self, loader: Loader, cause: str) -> None:
        if loader is self._opening:
            self._retire(loader)
            self._opening = None
            if loader.no_samples:
                self.found_no_pictures.emit(loader.no_samples)
        elif loader is self._current and self.view:
            # The controls go back to what is still shown.
            shown, refused = self.view.selection, loader.refused
            if refused and refused.picture == self.selection.picture != shown.picture:
                self._select(replace(shown, overlays=self.selection.overlays))
            elif refused == self.selection:
                self._select(shown)
        else:
            return
        self.failed.emit(printable(f"{loader.path.name or loader.path}: {cause}"))
