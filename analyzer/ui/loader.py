"""The thread that opens, indexes and decodes one file for the window."""

import threading
import time
from collections.abc import Collection, Sequence
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QThread, Signal

from analyzer.cache import StepCache
from analyzer.containers.facts import NoSamplesError
from analyzer.memory import DEFAULT_MEMORY, cache_budget
from analyzer.open_file import OpenFile
from analyzer.overlays import OVERLAYS, quick_ones
from analyzer.series import Series
from analyzer.ui.worker import describe
from analyzer.view import Selection, View, build_view

INDEX_SLICE_SECONDS = 0.1
LATER_SLICES = 5  # times as long, since each report costs a repaint of the timeline
MOST_AT_ONCE = 20_000  # pictures in one report; numpy holds the GIL while it takes them
VIEWS_AHEAD = 1  # of the pictures that are prefetched, so many are also drawn
POLL_SECONDS = 0.01  # while indexing is not yet allowed


@dataclass(frozen=True, slots=True)
class Choices:
    """How a file is opened."""

    track: int | None = None
    layer: int = 0
    memory: int = DEFAULT_MEMORY


class Loader(QThread):
    """Serves the latest selection only. With none to serve it prefetches, and then indexes."""

    # Each signal names its loader first, as one may still be queued when the file is replaced.
    viewed = Signal(object, object)  # a View
    indexed = Signal(object, int, bool)  # the pictures known so far, and whether those are all
    failed = Signal(object, str)

    def __init__(self, path: Path, selection: Selection, choices: Choices | None = None) -> None:
        super().__init__()
        self.path, self.choices = path, choices or Choices()
        self.file: OpenFile | None = None
        self.series = Series()
        self.no_samples: NoSamplesError | None = None
        self.refused: Selection | None = None  # the last that failed
        self._wanted = selection
        self._ahead: Sequence[int] = ()
        self._views: dict[int, View] = {}  # the last shown, and those drawn ahead
        self._stopping = False
        self._other_users: Collection[Future[Any]] = ()
        self._wake = threading.Event()
        self._wake.set()
        self._may_index = False

    def allow_indexing(self) -> None:
        """It holds the GIL, and so would slow a window that is still being built."""
        self._may_index = True

    def request(self, selection: Selection, ahead: Sequence[int] = ()) -> None:
        """`ahead` are the pictures that are likely to be asked for next."""
        self._wanted, self._ahead = selection, ahead
        self._wake.set()

    def retire(self, other_users: Collection[Future[Any]] = ()) -> None:
        """Returns at once. The file is closed when its other users are done with it."""
        self._other_users, self._stopping = other_users, True
        self._wake.set()

    def stop(self) -> None:
        """Returns once the thread has ended, which takes at most one pass over one picture."""
        self.retire(self._other_users)
        self.wait()

    def run(self) -> None:
        choices = self.choices
        try:
            file = OpenFile(self.path, cache_budget(choices.memory), choices.track, choices.layer)
        except Exception as error:
            self.no_samples = error if isinstance(error, NoSamplesError) else None
            self._report(error)
            return
        with file:
            self.file, indexing = file, True
            while not self._stopping:
                if self._wake.is_set():
                    self._wake.clear()
                    if self._serve(file, self._wanted):
                        self._prefetch(file, self._wanted)
                elif not self._may_index:
                    self._wake.wait(POLL_SECONDS)
                elif indexing:
                    indexing = self._index_more(file)
                else:
                    self._wake.wait()
            wait(self._other_users)
        self.file, self._views = None, {}
        file.cache = StepCache(0)  # The file is in a cycle, and may not be collected for long.

    def _serve(self, file: OpenFile, selection: Selection) -> bool:
        asked = selection

        def is_stale() -> bool:
            wanted = self._wanted
            dropped = any(OVERLAYS[name].slow for name in asked.overlays - wanted.overlays)
            return self._stopping or dropped or wanted.picture != asked.picture

        def show(view: View) -> None:
            self.viewed.emit(self, view)

        try:
            if not file.index.reach(asked.picture):  # A reloaded file may have become shorter.
                selection = replace(selection, picture=len(file.index.known) - 1)
            view = build_view(file, selection, self._views.get(selection.picture), is_stale, show)
        except CancelledError:
            return False
        except Exception as error:
            self.refused = asked
            self._report(error)
            return False
        self._views = {n: kept for n, kept in self._views.items() if n in self._ahead[:VIEWS_AHEAD]}
        self._views[selection.picture] = view
        show(view)
        return True

    def _prefetch(self, file: OpenFile, selection: Selection) -> None:
        """Drawing holds the GIL, so it comes last, when the window has painted its own view."""
        quick, numbers = quick_ones(selection.overlays), self._ahead

        def is_stale(number: int) -> bool:
            return self._stopping or (self._wake.is_set() and self._wanted.picture != number)

        def decode(number: int) -> None:
            file.decode(number, cancelled=partial(is_stale, number))

        def draw(number: int) -> None:
            ahead = replace(selection, picture=number, overlays=quick, position=None)
            previous = self._views.get(number)
            self._views[number] = build_view(file, ahead, previous, partial(is_stale, number))

        for work, pictures in ((decode, numbers), (draw, numbers[:VIEWS_AHEAD])):
            for number in pictures:
                if self._wake.is_set():
                    return
                with suppress(Exception):  # A picture that fails is reported when it is asked for.
                    work(number)

    def _index_more(self, file: OpenFile) -> bool:
        seconds = INDEX_SLICE_SECONDS * (LATER_SLICES if len(self.series) else 1)
        index, deadline, failed = file.index, time.monotonic() + seconds, False
        try:
            while index.reach(len(index.known)) and time.monotonic() < deadline:
                if self._wake.is_set():
                    break
        except Exception as error:
            self._report(error)
            failed = True
        complete = index.complete or failed  # Read first: another thread may index too.
        known = index.known[: len(self.series) + MOST_AT_ONCE]
        complete = complete and (failed or len(known) == len(index.known))
        self.series = self.series.extended(known, complete)
        self.indexed.emit(self, len(self.series), complete)
        return not complete

    def _report(self, error: Exception) -> None:
        self.failed.emit(self, describe(error))
