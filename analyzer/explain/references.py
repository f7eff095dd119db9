"""Where an inter block's prediction comes from, with the samples around that place."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.explain.block import Explanation
from analyzer.scene import Scene
from codec.explanations import Box, ReferenceBlock
from codec.picture import Planes, Reference

LEAST_MARGIN = 12  # samples around the block


@dataclass(frozen=True, slots=True)
class ReferencePlace:
    block: ReferenceBlock
    area: tuple[float, float, float, float]  # x, y, width, height in the reference frame
    unmoved: Box  # the same with a zero vector
    surroundings: Box
    luma: NDArray[Any] | None  # of `surroundings`; None if the stream does not hold the picture
    picture: int | None  # its number, if it is one of this layer


def reference_places(scene: Scene, explanation: Explanation) -> list[ReferencePlace]:
    """Those of the motion that the block has."""
    blocks = explanation.ranking.chosen.option.references if explanation.ranking else ()
    x, y, width, height = explanation.box
    lines = 1
    if scene.parsed.tables.cus["field"][explanation.cu_row]:
        # A field macroblock has every other line of its pair, and its vectors count those.
        size, lines = explanation.cu[3], 2
        y = y // (2 * size) * (2 * size) + 2 * (y % size)
    return [_place(scene, block, (x, y, width, lines * height), lines) for block in blocks]


def _place(scene: Scene, block: ReferenceBlock, unmoved: Box, lines: int) -> ReferencePlace:
    x, y, width, height = unmoved
    area = (x + block.vector[0] / 4, y + lines * block.vector[1] / 4, width, height)
    tall = max(width, height) + 2 * max(width // 4, height // 4, LEAST_MARGIN)
    left, top = math.floor(area[0] + width / 2) - tall, math.floor(area[1] + (height - tall) / 2)
    luma = None
    if planes := _planes_of(scene, block.reference):
        # Beyond its borders, a reference picture repeats its outermost samples.
        rows = planes[0].take(np.arange(top, top + tall), axis=0, mode="clip")
        luma = rows.take(np.arange(left, left + 2 * tall), axis=1, mode="clip")
    picture = block.reference.picture if block.reference.layer is None else None
    return ReferencePlace(block, area, unmoved, (left, top, 2 * tall, tall), luma, picture)


def _planes_of(scene: Scene, reference: Reference) -> Planes | None:
    if reference.picture is None:
        return None
    if reference.layer is None:
        is_own = reference.picture == scene.parsed.coded.number
        return scene.planes if is_own else scene.earlier().get(reference.picture)
    return scene.standard.inter_layer_planes(scene.parsed.coded, scene.earlier()).get(
        reference.layer
    )
