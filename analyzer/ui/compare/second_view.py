"""Keeps the second picture in step with the first."""

import time
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from analyzer.compare.counterpart import PICTURE, Counterpart, counterpart_of
from analyzer.text import printable
from analyzer.ui.compare.pane import Cover, Pane
from analyzer.ui.compare.videos import OTHER, Videos
from analyzer.view import Selection

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

HIDDEN, SIDE_BY_SIDE, WIPE, ALONE = LAYOUTS = ("Hidden", "Side by side", "Wipe", "Alone")
PATIENCE = 0.5  # seconds that a frame gets before a newer one takes its place


class SecondView(QObject):
    changed = Signal()

    def __init__(self, window: "MainWindow", videos: Videos) -> None:
        super().__init__(window)
        self.role, self.content, self.layout = OTHER, PICTURE, HIDDEN
        self.beside, self.cover = Pane(window.canvas), Cover(window.canvas)
        self._area, self._session, self._videos = window.picture_area, window.session, videos
        self._worker = window.session.worker()
        self._asked: Selection | None = None
        self.beside.setParent(self._area)
        self.beside.hide()
        self.beside.link(window.canvas)
        self.beside.chosen.connect(window.session.select_position)
        self._area.companion_changed.connect(self._on_companion_changed)
        window.opacity.valueChanged.connect(lambda value: self.pane.set_opacity(value / 100))
        window.session.viewed.connect(self._refresh)
        videos.changed.connect(self._on_videos_changed)
        videos.loaded.connect(self._on_loaded)

    @property
    def pane(self) -> Pane:
        return self.beside if self.layout == SIDE_BY_SIDE else self.cover.pane

    def choose(self, role: str = "", content: str = "", layout: str = "") -> None:
        """To choose a video or a content also brings a hidden pane back."""
        self.role, self.content = role or self.role, content or self.content
        self.layout = layout or (SIDE_BY_SIDE if self.layout == HIDDEN else self.layout)
        if self.role not in self._videos.by_role:
            self.role = next(iter(self._videos.by_role), OTHER)
        if not self._videos.by_role:
            self.layout = HIDDEN
        if (self.layout == SIDE_BY_SIDE) != (self._area.companion is self.beside):
            self._area.show_companion(self.beside if self.layout == SIDE_BY_SIDE else None)
        self.cover.show(self.layout in (WIPE, ALONE), self.layout == WIPE)
        self._worker.cancel()
        self._asked = None
        for pane in (self.beside, self.cover.pane):
            pane.show_cause(self.role, "…")
        self._refresh()
        self.changed.emit()

    def _on_companion_changed(self) -> None:
        if self.layout == SIDE_BY_SIDE and self._area.companion is not self.beside:
            self.choose(layout=HIDDEN)  # A layer or a grid has taken its place.

    def _on_videos_changed(self) -> None:
        self.choose(layout=self.layout)

    def _on_loaded(self, role: str) -> None:
        self.choose(role)

    def _refresh(self, *_: object) -> None:
        view, video = self._session.view, self._videos.by_role.get(self.role)
        if self.layout == HIDDEN or not (view and view.complete and video):
            return
        pane, content, running = self.pane, self.content, self._worker.task
        wanted = replace(view.selection, position=None, span=None)
        if wanted == self._asked:
            if pane.counterpart and not running:
                pane.show_selection(pane.counterpart.selected_boxes(view))
            return
        if running and time.monotonic() - running.started < PATIENCE:
            return  # While pictures fly by, to cancel each would be to show none.
        self._asked, title = wanted, printable(f"{self.role}: {video.path.name}")

        def show(result: Counterpart | str) -> None:
            self._worker.cancel()
            if isinstance(result, str):
                pane.show_cause(title, result)
            else:
                pane.show_counterpart(title, result)
                pane.show_selection(result.selected_boxes(view))
            self._refresh()

        self._worker.submit(
            lambda task: counterpart_of(view, video, content, task.cancelled), show, fail=show
        )
