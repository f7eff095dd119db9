"""The Compare menu, and the dialogs that open videos."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog

from analyzer.compare.counterpart import CONTENTS
from analyzer.compare.raw_format import RawFormat
from analyzer.compare.raw_video import is_y4m
from analyzer.compare.stream_video import is_uncompressed
from analyzer.text import printable
from analyzer.ui.compare.format_dialog import FormatDialog
from analyzer.ui.compare.rate_dialog import RateDialog
from analyzer.ui.compare.second_view import ALONE, HIDDEN, SIDE_BY_SIDE, WIPE, SecondView
from analyzer.ui.compare.videos import OTHER, SOURCE, Request, Videos
from codec.errors import InputError

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

QUESTIONS = {
    SOURCE: ("Open the source", "Uncompressed video (*.y4m *.yuv);;All files (*)"),
    OTHER: ("Open a stream or a reconstruction as B", "All files (*)"),
}
LAYOUT_KEYS = {SIDE_BY_SIDE: "F6", WIPE: "F7", ALONE: "F8"}


class CompareMenu(QObject):
    def __init__(
        self,
        window: "MainWindow",
        videos: Videos,
        second: SecondView,
        measure: Callable[[], None],
        go_to_first: Callable[[], None],
    ) -> None:
        super().__init__(window)
        self.rate_dialog: RateDialog | None = None
        self._window, self._videos, self._second = window, videos, second
        commands = window.commands
        add = partial(commands.add, "Compare")
        source = add("open_source", "Open the &Source…", "", partial(self._choose, SOURCE))
        other = add("open_other", "Open a Second Video as &B…", "", partial(self._choose, OTHER))
        source.setIconText("Open source…")
        other.setIconText("Open B…")
        # These need a video, and so the window's own rule for actions leaves them alone.
        add_later = partial(add, needs_file=False)
        self._need_video = [add_later("close_videos", "&Close Both", "", videos.unload)]
        commands.separate("Compare")
        self._layouts = {
            layout: add_later(f"compare {layout}", layout, key, partial(self._toggle, layout))
            for layout, key in LAYOUT_KEYS.items()
        }
        for action in self._layouts.values():
            action.setCheckable(True)
        self._need_video += [
            *self._layouts.values(),
            add_later("next_content", "&Next Kind of View", "E", partial(self._step, 1)),
            add_later(
                "previous_content", "&Previous Kind of View", "Shift+E", partial(self._step, -1)
            ),
        ]
        commands.separate("Compare")
        self._first = add_later(
            "first_difference", "Go to the First &Difference", "Ctrl+D", go_to_first
        )
        self._need_video.append(add_later("measure", "&Measure Again", "", measure))
        add("rate_curves", "&Rate-Distortion Curves…", "", self._show_curves, needs_file=False)
        videos.refused.connect(self._on_refused)
        second.changed.connect(self._update)
        self._update()

    def open(self, role: str, path: Path) -> None:
        """Raw planes have no header, so their format is shown first."""
        request = Request(role, path)
        self._window.error.say("")
        if _is_raw(request):
            self._ask_format(request, printable(path.name))
        else:
            self._videos.load(request)

    def _choose(self, role: str) -> None:
        path, (title, kinds) = self._window.session.path, QUESTIONS[role]
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(path and path.parent), kinds)
        if name:
            self.open(role, Path(name))

    def _ask_format(self, request: Request, text: str) -> None:
        if view := self._window.session.view:
            like = view.decoded.parsed.coded.sequence.format
            dialog = FormatDialog(self._window, like, request.given or RawFormat(), text)
            dialog.accepted.connect(lambda: self._videos.load(replace(request, given=dialog.given)))
            dialog.open()

    def _on_refused(self, request: Request, cause: str) -> None:
        if _is_raw(request):
            self._ask_format(request, cause)
        else:
            self._window.error.say(cause)

    def _toggle(self, layout: str) -> None:
        self._second.choose(layout=HIDDEN if self._second.layout == layout else layout)

    def _step(self, by: int) -> None:
        place = CONTENTS.index(self._second.content) + by
        self._second.choose(content=CONTENTS[place % len(CONTENTS)])

    def _update(self) -> None:
        for action in self._need_video:
            action.setEnabled(bool(self._videos.by_role))
        self._first.setEnabled(OTHER in self._videos.by_role)
        for layout, action in self._layouts.items():
            action.setChecked(layout == self._second.layout)

    def _show_curves(self) -> None:
        self.rate_dialog = self.rate_dialog or RateDialog(self._window)
        if request := self._videos.requests.get(SOURCE):
            self.rate_dialog.propose_source(request.path, request.given)
        self.rate_dialog.show()
        self.rate_dialog.raise_()


def _is_raw(request: Request) -> bool:
    try:
        return not is_y4m(request.path) and (
            request.role == SOURCE or is_uncompressed(request.path)
        )
    except InputError:  # Loading it names the cause.
        return False
