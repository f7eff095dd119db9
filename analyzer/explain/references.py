"""Where an inter block's prediction comes from, with the samples around that place."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.explain.block import Explanation
from analyzer.scene import Scene
from codec.explanations import Box, ReferenceBlock

LEAST_MARGIN = 12  # samples around the block


@dataclass(frozen=True, slots=True)
class ReferencePlace:
    block: ReferenceBlock
    area: tuple[float, float, float, float]  # x, y, width, height in the reference frame
    unmoved: Box  # the same with a zero vector
    surroundings: Box
    luma: NDArray[Any] | None  # of `surroundings`; None unless it is a picture of this layer


def reference_places(scene: Scene, explanation: Explanation) -> list[ReferencePlace]:
    """Those of the motion that the block has."""
    blocks = explanation.ranking.chosen.option.references if explanation.ranking else ()
    x, y, width, height = explanation.box
    lines = 1
    if scene.parsed.tables.cus["field"][explanation.cu_row]:
        # A field macroblock has every other line of its pair, and its vectors count those.
        size, lines = explanation.cu[3], 2
        y = y // (2 * size) * (2 * size) + 2 * (y % size)
    earlier = scene.earlier() if blocks else {}
    places = []
    for block in blocks:
        area = (x + block.vector[0] / 4, y + lines * block.vector[1] / 4, width, lines * height)
        tall = max(width, lines * height)
        tall += 2 * max(tall // 4, LEAST_MARGIN)
        left, top = (
            math.floor(area[0] + width / 2) - tall,
            math.floor(area[1] + (area[3] - tall) / 2),
        )
        luma, reference = None, block.reference
        if reference.layer is None and reference.picture in earlier:
            plane = earlier[reference.picture][0]
            # Beyond its borders, a reference picture repeats its outermost samples.
            rows = plane.take(np.arange(top, top + tall), axis=0, mode="clip")
            luma = rows.take(np.arange(left, left + 2 * tall), axis=1, mode="clip")
        unmoved = (x, y, width, lines * height)
        places.append(ReferencePlace(block, area, unmoved, (left, top, 2 * tall, tall), luma))
    return places
