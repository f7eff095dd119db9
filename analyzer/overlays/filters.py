"""Overlays that show what the in-loop filters did. They need the picture's stages."""

import numpy as np

from analyzer.colour import component_names
from analyzer.overlays.drawing import (
    EVERYWHERE,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Area,
    Coordinates,
    Drawing,
    Fill,
    Grid,
    LegendEntry,
    columns,
)
from analyzer.overlays.outlines import LEAST_SPACING
from analyzer.scene import Scene
from codec.recordings import EDGE_FILTERS

STRENGTH_COLOURS = {1: SKY, 2: ORANGE, 3: VERMILION, 4: PURPLE}
EDGE_LENGTH = 4
EDGE_LEVEL = 7
NOT_FILTERED, STRONG = EDGE_FILTERS.index("none"), EDGE_FILTERS.index("strong")


class DoubleGrid(Grid):
    """Three pixels wide, as three thin lines, which are far faster to paint than a wide one."""

    def placed(self, zoom: float, area: Area = EVERYWHERE) -> Coordinates:
        middle = super().placed(zoom, area)
        across = np.where((middle[:, 0] == middle[:, 2])[:, None], (1, 0, 1, 0), (0, 1, 0, 1))
        sides = (-1, 0, 1) if zoom >= 1 else (-1, 0)
        return np.concatenate([middle + side * across / zoom for side in sides])


def deblocking(scene: Scene) -> Drawing:
    """The colour is the boundary strength, and the line's weight is the luma filter."""
    edges, drawing = scene.stages.edges, Drawing(greys=True)
    x, y, upright = edges["x"], edges["y"], edges["vertical"] != 0
    sides = columns(x, y, x + EDGE_LENGTH * ~upright, y + EDGE_LENGTH * upright)
    kinds = edges["strength"].astype(int) * len(EDGE_FILTERS) + edges["filter"]
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        strength, used = divmod(kind, len(EDGE_FILTERS))
        if not strength:
            continue
        red, green, blue = colour = STRENGTH_COLOURS[strength]
        if (entry := LegendEntry(f"strength {strength}", (colour,))) not in drawing.legend:
            drawing.legend.append(entry)
        if used == NOT_FILTERED:
            colour = (red // 2, green // 2, blue // 2)
        shape = DoubleGrid if used == STRONG else Grid
        segments = sides.compress(kinds == kind, axis=0)
        drawing.lines.append(shape(colour, segments, EDGE_LEVEL, least_pixels=LEAST_SPACING))
    words = "thick: strong filter; thin: normal; dark: not filtered"
    drawing.legend.append(LegendEntry(words if drawing.lines else "no edge is deblocked"))
    return drawing


def sao_changes(scene: Scene) -> Drawing:
    """In the component that is shown alone, or else in luma."""
    stages, sequence = scene.stages, scene.parsed.coded.sequence
    if stages.before_sao is None:
        return Drawing([LegendEntry(f"{scene.standard.name} has no SAO")])
    component = scene.component or 0
    before, after = stages.before_sao[component], stages.final[component]
    choice = (after != before).view(np.int8) + (after < before).view(np.int8) - np.int8(1)
    shift_x, shift_y = sequence.format.subsampling(component)
    if shift_x > shift_y:  # A fill's cells are square.
        choice = choice.repeat(2, axis=1)
    share = np.count_nonzero(choice >= 0) / choice.size
    return Drawing(
        [
            LegendEntry(f"SAO changed {share:.1%} of {component_names(sequence)[component]}:"),
            LegendEntry("raised", (ORANGE,)),
            LegendEntry("lowered", (SKY,)),
        ],
        fill=Fill.of(1 << shift_y, (ORANGE, SKY), choice),
    )
