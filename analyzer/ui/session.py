"""The open file and the one selection that all panels share."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from analyzer.text import printable
from analyzer.ui.loader import Loader
from analyzer.view import Selection, View

DEFAULT_OVERLAYS = frozenset({"cu"})


class Session(QObject):
    """A newly opened file takes the place of the old one only once it has a picture to show."""

    opened = Signal(object)  # the Path
    indexed = Signal(int, bool)
    selected = Signal(object)  # a Selection, whose View is still to come
    viewed = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.selection = Selection(overlays=DEFAULT_OVERLAYS)
        self.view: View | None = None
        self._current: Loader | None = None
        self._opening: Loader | None = None

    @property
    def path(self) -> Path | None:
        return self._current.path if self._current else None

    def open(self, path: Path, keeps_place: bool = False) -> None:
        _dispose(self._opening)
        selection = self.selection if keeps_place else Selection(overlays=self.selection.overlays)
        loader = self._opening = Loader(path, selection)
        loader.viewed.connect(self._on_viewed)
        loader.indexed.connect(self._on_indexed)
        loader.failed.connect(self._on_failed)
        loader.start()

    def close(self) -> None:
        _dispose(self._opening)
        _dispose(self._current)
        self._opening = self._current = None

    def select_picture(self, picture: int) -> None:
        self._select(replace(self.selection, picture=picture))

    def select_position(self, position: tuple[int, int] | None) -> None:
        self._select(replace(self.selection, position=position))

    def set_overlay(self, name: str, on: bool) -> None:
        names = self.selection.overlays
        self._select(replace(self.selection, overlays=names | {name} if on else names - {name}))

    def _select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selected.emit(selection)
            if self._current:
                self._current.request(selection)

    def _on_viewed(self, loader: Loader, view: View) -> None:
        if loader is self._opening:
            _dispose(self._current)
            self._current, self._opening = loader, None
            overlays, self.selection = self.selection.overlays, view.selection
            self.opened.emit(loader.path)
            self._select(replace(view.selection, overlays=overlays))
        if loader is self._current:
            self.view = view
            self.viewed.emit(view)

    def _on_indexed(self, loader: Loader, count: int, complete: bool) -> None:
        if loader is self._current:
            self.indexed.emit(count, complete)

    def _on_failed(self, loader: Loader, cause: str) -> None:
        if loader is self._opening:
            _dispose(loader)
            self._opening = None
        elif loader is self._current and self.view:
            # The controls go back to the picture and block that are still shown.
            self._select(replace(self.view.selection, overlays=self.selection.overlays))
        else:
            return
        self.failed.emit(printable(f"{loader.path.name or loader.path}: {cause}"))


def _dispose(loader: Loader | None) -> None:
    if loader:
        loader.stop()
