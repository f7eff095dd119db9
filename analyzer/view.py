"""What the window shows of a file, computed without Qt and redone only where it changed."""

import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analyzer.colour import plane_to_rgb, residual_to_rgb, to_rgb, with_matrix
from analyzer.decoder import Decoded
from analyzer.inspection import BlockReport, inspect_block, outline_block
from analyzer.open_file import OpenFile
from analyzer.overlays import OVERLAYS, draw_scene
from analyzer.overlays.drawing import Drawing
from analyzer.scene import FINAL, RESIDUAL, Scene
from codec.picture import Planes

THREADS = min(os.cpu_count() or 1, 4)  # for a seek; each holds pictures outside the cache


class Span(NamedTuple):
    """Bits of a NAL unit, counted from its header with emulation prevention removed."""

    unit: int  # the unit's byte offset
    start: float = 0
    bits: float = 0
    name: str = ""  # of the header element that is meant, where its place is not known


@dataclass(frozen=True, slots=True)
class Selection:
    picture: int = 0
    overlays: frozenset[str] = frozenset()
    position: tuple[int, int] | None = None  # in uncropped luma samples
    element: str | None = None  # a syntax element or a group, which the bits overlay then maps
    span: Span | None = None
    stage: str = FINAL
    component: int | None = None  # None for all, in colour
    options: tuple[tuple[str, Hashable], ...] = ()  # for `Scene.option`


@dataclass(frozen=True, slots=True)
class View:
    selection: Selection
    decoded: Decoded
    rgb: NDArray[np.uint8]
    drawing: Drawing
    block: BlockReport | None
    scene: Scene | None = None
    planes: Planes = ()  # at the selected stage
    complete: bool = True  # False while the block's elements or a slow overlay are still to come


def build_view(
    file: OpenFile,
    selection: Selection,
    previous: View | None,
    cancelled: Callable[[], bool],
    early: Callable[[View], None] | None = None,
) -> View:
    """`early` gets an incomplete view first, if the rest is likely to take a while."""
    if previous and previous.scene and previous.selection.picture == selection.picture:
        scene = previous.scene
    else:
        scene, previous = (
            Scene(file, file.decode(selection.picture, True, cancelled, THREADS)),
            None,
        )
    chosen = {"element": selection.element, "component": selection.component}
    scene = replace(scene, options=dict(selection.options) | chosen, cancelled=cancelled)

    position, overlays = selection.position, selection.overlays
    knows_block = not position or (previous and previous.selection.position == position)
    slow = {name for name in overlays if OVERLAYS[name].slow and not scene.has(name)}
    if early and (slow or not knows_block):
        quick = replace(selection, overlays=overlays - slow, position=None)
        outline = outline_block(scene.standard, scene.parsed, *position) if position else None
        early_view = replace(picture_view(scene, quick, previous), block=outline, complete=False)
        early(early_view)
        view = picture_view(scene, selection, early_view)
    else:
        view = picture_view(scene, selection, previous)
    if not position:
        return view
    if previous and knows_block:
        return replace(view, block=previous.block)
    scene.checkpoint()
    return replace(view, block=inspect_block(scene.standard, scene.parsed, *position))


def picture_view(scene: Scene, selection: Selection, previous: View | None) -> View:
    """All but the block."""

    def same(*fields: str) -> bool:
        return previous is not None and all(
            getattr(previous.selection, name) == getattr(selection, name) for name in fields
        )

    if previous and same("overlays", "element", "component", "options"):
        drawing = previous.drawing
    else:
        drawing = draw_scene(selection.overlays, scene)
        drawing.prepare()
    planes, grey = scene.planes_at(selection.stage), drawing.wants_grey_picture
    if (
        previous
        and same("stage", "component", "options")
        and previous.drawing.wants_grey_picture == grey
    ):
        rgb = previous.rgb
    else:
        rgb = pixels_of(scene, planes, selection.stage, grey)
    return View(selection, scene.decoded, rgb, drawing, None, scene, planes)


def pixels_of(scene: Scene, planes: Planes, stage: str, grey: bool) -> NDArray[np.uint8]:
    sequence = with_matrix(scene.parsed.coded.sequence, scene.option("matrix"))
    component = scene.component
    if stage == RESIDUAL:
        return residual_to_rgb(planes, 0 if grey and component is None else component, sequence)
    if component is None:
        return to_rgb(planes, sequence, grey)
    return plane_to_rgb(planes, component, sequence)


def picture_under(drawing: Drawing, decoded: Decoded) -> NDArray[np.uint8]:
    assert decoded.samples
    return to_rgb(decoded.samples.planes, decoded.parsed.coded.sequence, drawing.wants_grey_picture)
