"""The choice of track and layer, and of what is shown beside the picture.

The strip appears only for a file that has something to choose.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt

from analyzer.beside import WholeGrid, assembled_grid, other_layer, resampled_reference
from analyzer.compare.counterpart import Counterpart, moved
from analyzer.containers.facts import Grid, Track
from analyzer.layers import picture_beside
from analyzer.text import printable
from analyzer.ui.canvas import Canvas
from analyzer.ui.compare.pane import Pane
from analyzer.ui.labels import plain_tip
from analyzer.ui.layouts import Chooser, row
from analyzer.view import Selection, View
from codec.picture import LayerInfo

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

NOTHING = "Nothing beside"
Maker = Callable[[View, Callable[[], bool]], Counterpart]


class Sources(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session, self._area = window, window.session, window.picture_area
        self.track = Chooser("The container's video track", (), self._choose_track)
        self.layer = Chooser("The layer that is analysed", (), self._choose_layer)
        self.beside = Chooser("What is shown beside the picture", (), self._choose_beside)
        self.strip = row(self.track, self.layer, self.beside)
        self._area.add_strip(self.strip)
        self.pane, self.grid = Pane(window.canvas), Canvas()
        for canvas in (self.pane, self.grid):
            canvas.setParent(self._area)
            canvas.hide()
        self.pane.link(window.canvas)
        self._worker = window.session.worker()
        self._layers: tuple[LayerInfo, ...] | None = None
        self._offers: dict[str, Maker | Grid] = {}
        self._assembled: WholeGrid | None = None
        self.pane.chosen.connect(window.session.select_position)
        self.grid.clicked.connect(self._on_grid_clicked)
        self._area.companion_changed.connect(self._on_companion_changed)
        window.opacity.valueChanged.connect(lambda value: self.pane.set_opacity(value / 100))
        window.session.opened.connect(self._forget)
        window.session.closed.connect(self._forget)
        window.session.failed.connect(self._show_choices)
        window.session.viewed.connect(self._on_viewed)

    def _forget(self, *_: object) -> None:
        self._layers = self._assembled = None
        for canvas in (self.pane, self.grid):
            canvas.clear()

    def _on_viewed(self, view: View) -> None:
        layers = view.decoded.parsed.coded.declared_layers
        if layers != self._layers:
            self._layers = layers
            self._offer()
            self._choose_beside()
        elif view.complete:
            self._refresh()

    def _offer(self) -> None:
        file, layers = self._session.file, self._layers or ()
        assert file
        tracks = file.container.tracks if file.container else []
        earlier, self._offers = list(self._offers), {}
        own = next((info.reference_layers for info in layers if info.layer == file.layer), ())
        for info in layers:
            if info.layer != file.layer and not info.refusal:
                self._offers[_layer_name(info)] = partial(other_layer, info.layer)
            if info.layer in own:
                name = f"Layer {info.layer} as a reference"
                self._offers[name] = partial(resampled_reference, info.layer)
        for grid in file.container.track.grids if file.container else ():
            self._offers[f"Assembled grid {grid.item.id}: {grid.size[0]}×{grid.size[1]}"] = grid
        _fill(self.track, [(_track_name(*each), each[1].refusal) for each in enumerate(tracks)])
        _fill(self.layer, [(_layer_name(info), info.refusal) for info in layers])
        _fill(self.beside, [(name, "") for name in (NOTHING, *self._offers)])
        # The whole grid, or both eyes, is what the file is of.
        wholes = [name for name, offer in self._offers.items() if isinstance(offer, Grid)]
        if len(layers) == 2 and _are_views(layers):
            wholes += [name for name in map(_layer_name, layers) if name in self._offers]
        if wholes and earlier != list(self._offers):
            self.beside.show_choice(self.beside.findText(wholes[0]))
        self.strip.setVisible(
            any(not box.isHidden() for box in (self.track, self.layer, self.beside))
        )
        self._show_choices()

    def _show_choices(self, *_: object) -> None:
        if file := self._session.file:
            numbers = [info.layer for info in self._layers or ()]
            self.track.show_choice(file.container.chosen if file.container else -1)
            self.layer.show_choice(numbers.index(file.layer) if file.layer in numbers else -1)

    def _choose_track(self, track: int) -> None:
        if path := self._session.path:
            self._window.open_file(
                path, False, replace(self._session.choices, track=track, layer=0)
            )

    def _choose_layer(self, place: int) -> None:
        """The same access unit stays on screen, where that layer has a picture in it."""
        session, view = self._session, self._session.view
        if not (session.path and view and self._layers):
            return
        layer, own = self._layers[place].layer, view.decoded.parsed.coded
        start = Selection(overlays=session.selection.overlays)
        if other := picture_beside(own, layer):
            position = view.selection.position
            position = position and moved(position, own.sequence.format, other.sequence.format)
            start = replace(view.selection, picture=other.number, position=position, span=None)
        self._window.open_file(session.path, True, replace(session.choices, layer=layer), start)

    def _choose_beside(self, *_: object) -> None:
        offer, file = self._offers.get(self.beside.currentText()), self._session.file
        self._worker.cancel()
        if offer or self._area.companion in (self.pane, self.grid):
            canvas = self.grid if isinstance(offer, Grid) else self.pane
            self._area.show_companion(canvas if offer else None)
        if isinstance(offer, Grid) and file:
            work = partial(assembled_grid, file, offer)
            self._worker.submit(lambda task: work(task.progress), self._show_grid, "Assembling")
        else:
            self._refresh()

    def _on_companion_changed(self) -> None:
        if self._area.companion not in (self.pane, self.grid):
            self.beside.show_choice(0)

    def _refresh(self) -> None:
        title, view = self.beside.currentText(), self._session.view
        offer = self._offers.get(title)
        if not (view and offer):
            return
        if not isinstance(offer, Grid):
            self._worker.submit(
                lambda task: offer(view, task.cancelled),
                partial(self._show_pane, title, view),
                fail=partial(self.pane.show_cause, title),
            )
        elif self._assembled:
            tiles = self._assembled.tiles
            self.grid.show_selection([box for box, n in tiles if n == view.selection.picture])

    def _show_pane(self, title: str, view: View, counterpart: Counterpart) -> None:
        self.pane.show_counterpart(title, counterpart)
        self.pane.show_selection(counterpart.selected_boxes(view))

    def _show_grid(self, whole: WholeGrid) -> None:
        self._assembled = whole
        self.grid.show_picture(whole.rgb, whole.format, whole.drawing, whole.planes)
        self._refresh()

    def _on_grid_clicked(self, x: int, y: int) -> None:
        for (left, top, width, height), picture in self._assembled.tiles if self._assembled else ():
            if 0 <= x - left < width and 0 <= y - top < height:
                self._session.select(picture=picture, position=(x - left, y - top))


def _layer_name(info: LayerInfo) -> str:
    return f"Layer {info.layer}: {info.role}"


def _are_views(layers: tuple[LayerInfo, ...]) -> bool:
    return all(info.role.removeprefix("base, ").startswith("view") for info in layers)


def _track_name(number: int, track: Track) -> str:
    size = track.descriptions[0].size
    return f"Track {number}: {track.codec}" + (", {}×{}".format(*size) if size else "")


def _fill(chooser: Chooser, entries: list[tuple[str, str]]) -> None:
    """Each entry is a name, and why it cannot be chosen, if it cannot."""
    chooser.set_names(printable(name) + " (not decoded)" * bool(why) for name, why in entries)
    chooser.setHidden(len(entries) < 2)
    for place, (_, why) in enumerate(entries):
        chooser.enable(place, not why)
        chooser.setItemData(place, plain_tip(printable(why)), Qt.ItemDataRole.ToolTipRole)
