"""The timeline with its controls."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QScrollBar

from analyzer.captions import coded_caption
from analyzer.ui.charts import ColourKey
from analyzer.ui.layouts import Chooser, button, column, row
from analyzer.ui.panel import Area, Panel
from analyzer.ui.theme import KIND_COLOURS, small_font
from analyzer.ui.timeline.bars import Bars
from analyzer.ui.timeline.hierarchy import Hierarchy
from analyzer.ui.timeline.strip import Face, Strip
from analyzer.ui.timeline.thumbnails import Thumbnails

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

KIND_NAMES = ("RAP", "I", "P", "B")
TALL = 130  # pixels, for thumbnails and the hierarchy


class TimelinePanel(Panel):
    title, area = "Timeline", Area.TopDockWidgetArea

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        session, commands = self.session, window.commands
        self.thumbnails = Thumbnails(session)
        faces: dict[str, tuple[str, str, Face]] = {
            "bars": ("Timeline of Bits", "F2", Bars()),
            "thumbnails": ("Timeline of Thumbnails", "F3", self.thumbnails),
            "hierarchy": ("Timeline of References", "F4", Hierarchy()),
        }
        self.strip = Strip(session, faces["bars"][2])
        group = QActionGroup(self)
        commands.separate("View")
        for name, (text, key, face) in faces.items():
            action = group.addAction(
                commands.add("View", name, text, key, partial(self._use, face))
            )
            action.setCheckable(True)
            action.setChecked(face is self.strip.face)
            commands.set_icon(name, name)
        self.order = Chooser(
            "The order of the timeline and of the arrow keys (O)",
            ["Decoding order", "Output order"],
            lambda place: session.set_order(bool(place)),
        )
        self.order.setFont(small_font())
        legend = ColourKey()
        legend.show_key(list(zip(KIND_NAMES, KIND_COLOURS, strict=True)))
        legend.setToolTip("Random access point; other pictures by their first slice's type")
        self.scroller = QScrollBar(Qt.Orientation.Horizontal)
        self.scroller.valueChanged.connect(self.strip.scroll_to)
        controls = column(row(*map(button, group.actions())), row(self.order), row(legend))
        surface = column(self.strip, self.scroller, grows=self.strip)
        content = row(controls, surface, grows=surface, tight=True)
        self.set_content(content)

        self.strip.moved.connect(self._show_extent)
        self.strip.pointed.connect(self._describe)
        session.selected.connect(self._on_selected)
        session.reordered.connect(self._on_reordered)
        session.ranged.connect(lambda _: self.strip.update())
        session.indexed.connect(self._on_indexed)
        self._followed, self._low_height = -1, 0

    def reset(self) -> None:
        self.thumbnails.reset()
        self._followed = -1
        self.strip.fit()

    def concealed(self) -> None:
        self.thumbnails.rest()

    def _use(self, face: Face) -> None:
        self.thumbnails.rest()
        self.strip.face = face
        if isinstance(face, Hierarchy):
            self.session.set_order(True)  # In which it is a tree.
        self.workbench.workspace.reveal(self)
        self._make_room(not isinstance(face, Bars))
        self.strip.fit()

    def _make_room(self, needs_more: bool) -> None:
        """The height that the bars had comes back with them."""
        dock = self.workbench.workspace.docks[self]
        if needs_more and dock.height() < TALL:
            self._low_height, height = dock.height(), TALL
        elif not needs_more and self._low_height:
            self._low_height, height = 0, self._low_height
        else:
            return
        self.workbench.resizeDocks([dock], [height], Qt.Orientation.Vertical)

    def _on_selected(self, _: object) -> None:
        if self._followed != self.session.selection.picture:
            self._followed = self.session.selection.picture
            self.strip.follow()

    def _on_indexed(self, *_: object) -> None:
        self.strip.scroll_to(self.strip.first)

    def _on_reordered(self, in_output_order: bool) -> None:
        self.order.show_choice(in_output_order)
        self.strip.follow()

    def _show_extent(self) -> None:
        hidden = round(len(self.session.series) - self.strip.span + 0.49)
        with QSignalBlocker(self.scroller):
            self.scroller.setRange(0, max(hidden, 0))
            self.scroller.setPageStep(int(self.strip.span))
            self.scroller.setValue(round(self.strip.first))
        # It keeps its room, as the thumbnails' width follows from the strip's height.
        self.scroller.setEnabled(hidden > 0)

    def _describe(self, picture: int | None) -> None:
        file, text = self.session.file, ""
        if file and picture is not None:
            text = coded_caption(file.index.known[picture])
        self.workbench.pointer.setText(text)
