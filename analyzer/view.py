"""What the window shows of a file, computed without Qt and redone only where it changed."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyzer.colour import to_rgb
from analyzer.decoder import Decoded
from analyzer.inspection import BlockReport, inspect_block
from analyzer.open_file import OpenFile
from analyzer.overlays import draw_overlays
from analyzer.overlays.drawing import Drawing


@dataclass(frozen=True, slots=True)
class Selection:
    picture: int = 0
    overlays: frozenset[str] = frozenset()
    position: tuple[int, int] | None = None  # in uncropped luma samples


@dataclass(frozen=True, slots=True)
class View:
    selection: Selection
    decoded: Decoded
    rgb: NDArray[np.uint8]
    drawing: Drawing
    block: BlockReport | None


def build_view(
    file: OpenFile, selection: Selection, previous: View | None, cancelled: Callable[[], bool]
) -> View:
    if previous and previous.selection.picture == selection.picture:
        decoded = previous.decoded
    else:
        decoded, previous = file.decode(selection.picture, cancelled=cancelled), None

    if previous and previous.selection.overlays == selection.overlays:
        drawing = previous.drawing
    else:
        drawing = draw_overlays(selection.overlays, decoded.parsed, file.standard)

    if previous and previous.drawing.wants_grey_picture == drawing.wants_grey_picture:
        rgb = previous.rgb
    else:
        rgb = picture_under(drawing, decoded)

    if previous and previous.selection.position == selection.position:
        block = previous.block
    elif selection.position:
        block = inspect_block(file.standard, decoded.parsed, *selection.position)
    else:
        block = None
    return View(selection, decoded, rgb, drawing, block)


def picture_under(drawing: Drawing, decoded: Decoded) -> NDArray[np.uint8]:
    assert decoded.samples
    return to_rgb(decoded.samples.planes, decoded.parsed.coded.sequence, drawing.wants_grey_picture)
