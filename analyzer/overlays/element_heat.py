"""The heat map of one syntax element's bits, or of one group's."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.overlays import heat
from analyzer.overlays.drawing import Drawing, Fill, Labels, LegendEntry, boxes_of
from analyzer.overlays.outlines import ctu_boxes, ctu_grid
from analyzer.scene import Scene
from codec.picture import CU_GRID
from codec.tally import Group

OCTAVES = 7  # of the scale, below the picture's densest block
SHADES = 256
GROUPS = {group.label: group for group in Group}


def costs_of(scene: Scene, subject: str) -> tuple[NDArray[Any], NDArray[Any]]:
    """Its bits in each CU, and in each CTU outside any CU."""
    tables, sequence = scene.parsed.tables, scene.parsed.coded.sequence
    group, by_ctu = GROUPS.get(subject), np.zeros(len(tables.ctus))
    if group is not None and group < tables.cus["bits"].shape[1]:
        return tables.cus["bits"][:, group].astype(float), by_ctu
    trace = scene.trace
    is_wanted = np.array([subject in (name, own.label) for name, own in trace.names])
    rows = trace.elements[is_wanted[trace.elements["element"]]]
    inside, outside = rows[rows["cu"] >= 0], rows[rows["cu"] < 0]
    size = sequence.ctu_size
    np.add.at(
        ctu_grid(scene.parsed, by_ctu),
        (outside["y"] // size, outside["x"] // size),
        outside["bits"],
    )
    return np.bincount(inside["cu"], inside["bits"], len(tables.cus)), by_ctu


def bits(scene: Scene) -> Drawing:
    """The scale ends at the picture's own peak, as most elements would be lost on a fixed one."""
    parsed, subject = scene.parsed, scene.option("element")
    if not subject:
        return heat.bits(parsed, scene.standard)
    by_cu, by_ctu = costs_of(scene, subject)
    total = by_cu.sum() + by_ctu.sum()
    if not total:
        return Drawing([LegendEntry(f"{subject}: no bits in this picture's blocks")])
    cu_boxes, outer_boxes, cu_at = (
        boxes_of(parsed.tables.cus),
        ctu_boxes(parsed),
        parsed.tables.cu_at,
    )
    cells = parsed.coded.sequence.ctu_size // CU_GRID
    outer = (
        ctu_grid(parsed, by_ctu / outer_boxes[:, 2:].prod(axis=1)).repeat(cells, 0).repeat(cells, 1)
    )
    density = np.append(by_cu / cu_boxes[:, 2:].prod(axis=1), 0)[cu_at]
    density += outer[: cu_at.shape[0], : cu_at.shape[1]]
    peak = density.max()
    fractions = 1 + np.log2(np.maximum(density / peak, 2.0**-OCTAVES)) / OCTAVES
    choice = np.where(density > 0, (fractions * (SHADES - 1)).astype(int), -1)
    scale = heat.BITS_SCALE[1:]  # Its darkest colour would pass for no bits at all.
    span = f"{peak / 2**OCTAVES:.2g} to {peak:.2g} bits a luma sample, logarithmic"
    return Drawing(
        [LegendEntry(f"{subject}, {total:,.0f} bits:"), LegendEntry(span, scale)],
        fill=Fill.of(CU_GRID, heat.shades(scale, np.linspace(0, 1, SHADES)), choice),
        labels=[
            Labels(boxes[costs > 0], heat.bit_texts(costs[costs > 0]))
            for boxes, costs in ((cu_boxes, by_cu), (outer_boxes, by_ctu))
            if costs.any()
        ],
    )
