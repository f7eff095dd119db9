"""The thread that opens, indexes and decodes one file for the window."""

import threading
import time
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QThread, Signal

from analyzer.open_file import OpenFile
from analyzer.text import unexpected
from analyzer.view import Selection, View, build_view
from codec.errors import InputError

INDEX_SLICE_SECONDS = 0.1


class Loader(QThread):
    """Serves the latest selection only, and indexes the file whenever it has none to serve."""

    # Each signal names its loader first, as one may still be queued when the file is replaced.
    viewed = Signal(object, object)  # a View
    indexed = Signal(object, int, bool)  # the pictures known so far, and whether those are all
    failed = Signal(object, str)

    def __init__(self, path: Path, selection: Selection) -> None:
        super().__init__()
        self.path = path
        self._wanted = selection
        self._stopping = False
        self._wake = threading.Event()
        self._wake.set()

    def request(self, selection: Selection) -> None:
        self._wanted = selection
        self._wake.set()

    def stop(self) -> None:
        """Returns once the thread has ended, which takes at most one pass over one picture."""
        self._stopping = True
        self._wake.set()
        self.wait()

    def run(self) -> None:
        try:
            file = OpenFile(self.path)
        except Exception as error:
            self._report(error)
            return
        with file:
            view, indexing = None, True
            while not self._stopping:
                if self._wake.is_set():
                    self._wake.clear()
                    view = self._serve(file, self._wanted, view)
                elif indexing:
                    indexing = self._index_more(file)
                else:
                    self._wake.wait()

    def _serve(self, file: OpenFile, selection: Selection, previous: View | None) -> View | None:
        asked = selection.picture

        def is_stale() -> bool:
            return self._stopping or self._wanted.picture != asked

        try:
            if not file.index.reach(asked):  # A reloaded file may have become shorter.
                selection = replace(selection, picture=len(file.index.known) - 1)
            view = build_view(file, selection, previous, is_stale)
        except CancelledError:
            return previous
        except Exception as error:
            self._report(error)
            return previous
        self.viewed.emit(self, view)
        return view

    def _index_more(self, file: OpenFile) -> bool:
        index, deadline = file.index, time.monotonic() + INDEX_SLICE_SECONDS
        try:
            while index.reach(len(index.known)) and time.monotonic() < deadline:
                if self._wake.is_set():
                    break
        except Exception as error:
            self._report(error)
            return False
        self.indexed.emit(self, len(index.known), index.complete)
        return not index.complete

    def _report(self, error: Exception) -> None:
        self.failed.emit(self, str(error) if isinstance(error, InputError) else unexpected(error))
