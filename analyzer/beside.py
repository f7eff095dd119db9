"""What can be shown beside a picture: another layer, a reference from one, or a whole grid."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analyzer.colour import to_rgb
from analyzer.compare.counterpart import Counterpart
from analyzer.containers.facts import Grid
from analyzer.decoder import Decoded
from analyzer.grids import assemble, tile_pictures
from analyzer.inspection import Box
from analyzer.layers import decode_any_layer, picture_beside
from analyzer.open_file import OpenFile
from analyzer.overlays import quick_ones
from analyzer.overlays.drawing import YELLOW, Drawing, Labels, Lines, columns, rectangles
from analyzer.scene import FINAL, Scene
from analyzer.view import View, picture_view, pixels_of
from codec.errors import InputError
from codec.picture import PictureFormat, Planes

Cancelled = Callable[[], bool]


def other_layer(layer: int, view: View, cancelled: Cancelled) -> Counterpart:
    """That layer's picture of the same access unit, with the same stage and overlays."""
    assert view.scene
    own, file = view.decoded.parsed.coded, view.scene.file
    if not (coded := picture_beside(own, layer)):
        raise InputError("it has no picture in this access unit")
    scene = Scene(file, decode_any_layer(file, coded, cancelled), view.scene.options, cancelled)
    quick = quick_ones(view.selection.overlays)
    shown = picture_view(scene, replace(view.selection, overlays=quick), None)
    facts = [f"{coded.slice_type}, QP {coded.qp}, {coded.bits:,} bits", *scene.decoded.caveats]
    facts += [problem.message for problem in scene.decoded.problems[:1]]
    return Counterpart(
        shown.rgb,
        coded.sequence.format,
        shown.drawing,
        shown.planes,
        facts,
        scene.parsed,
        file.standard,
    )


def resampled_reference(layer: int, view: View, cancelled: Cancelled) -> Counterpart:
    """That layer's picture as this one is predicted from it: resampled, and mapped in colour."""
    assert view.scene
    scene, coded = replace(view.scene, cancelled=cancelled), view.decoded.parsed.coded
    if layer not in (lower.layer for lower in coded.needs_layers):
        raise InputError("this picture is not predicted from it")
    planes = scene.standard.inter_layer_planes(coded, scene.earlier())[layer]
    rgb = pixels_of(scene, planes, FINAL, grey=False)
    return Counterpart(
        rgb, coded.sequence.format, Drawing(), planes, [], scene.parsed, scene.standard
    )


@dataclass(frozen=True, slots=True)
class WholeGrid:
    rgb: NDArray[np.uint8]
    format: PictureFormat
    drawing: Drawing
    planes: Planes
    tiles: list[tuple[Box, int]]  # each with its picture


def assembled_grid(
    file: OpenFile, grid: Grid, progress: Callable[[int, int], None] = lambda done, total: None
) -> WholeGrid:
    places = tile_pictures(file, grid)
    numbers = sorted({number for number in places if number is not None})

    def decoded_tiles() -> Iterator[Decoded]:
        for done, number in enumerate(numbers):
            progress(done, len(numbers))
            yield file.decode(number)

    planes, sequence = assemble(file, grid, decoded_tiles())
    width, height = sequence.format.width // grid.columns, sequence.format.height // grid.rows
    row, column = np.divmod(np.arange(len(places)), grid.columns)
    boxes = columns(column * width, row * height, width, height)
    texts = np.array(["missing" if number is None else str(number) for number in places], str)
    drawing = Drawing(lines=[Lines(YELLOW, rectangles(boxes), 0)], labels=[Labels(boxes, texts)])
    found = zip(boxes.astype(int).tolist(), places, strict=True)
    tiles = [(tuple(box), number) for box, number in found if number is not None]
    return WholeGrid(to_rgb(planes, sequence), sequence.format, drawing, planes, tiles)
