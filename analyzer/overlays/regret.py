"""The overlay of how far each block's choice lies behind its best alternative."""

import numpy as np

from analyzer.explain.what_if import lambda_rule, regrets, yardstick_of
from analyzer.overlays.drawing import Drawing, Fill, Labels, LegendEntry, boxes_of, worded
from analyzer.overlays.heat import shades
from analyzer.scene import Scene

CELL = 4  # the side of the smallest prediction block
SCALE = ((70, 40, 110), (190, 55, 110), (245, 130, 50), (255, 240, 130))
# Fixed, so that pictures can be compared: cost per luma sample, as powers of two.
LOG2_LEAST, LOG2_MOST = -5, 2


def regret(scene: Scene) -> Drawing:
    """Blocks that chose the best stay clear. The colour is per sample, the label per block."""
    tables, size = scene.parsed.tables, scene.parsed.coded.sequence.format
    boxes = np.concatenate([boxes_of(tables.intra), boxes_of(tables.inter)])
    behind = np.concatenate([regrets(scene, "intra"), regrets(scene, "inter")])
    ranked = np.count_nonzero(~np.isnan(behind))
    boxes, behind = boxes[behind > 0], behind[behind > 0]
    density = np.log2(behind / (boxes[:, 2] * boxes[:, 3]))
    fractions = (density - LOG2_LEAST) / (LOG2_MOST - LOG2_LEAST)
    owners = np.full((size.height // CELL, size.width // CELL), -1, np.int32)
    for index, (x, y, width, height) in enumerate((boxes // CELL).astype(int).tolist()):
        owners[y : y + height, x : x + width] = index
    legend = [
        LegendEntry(f"Regret 1/{2**-LOG2_LEAST} to {2**LOG2_MOST} a sample", SCALE),
        LegendEntry(f"clear: the best ({ranked - len(behind)} of {ranked})"),
        LegendEntry(f"estimated against the {yardstick_of(scene).against}, {lambda_rule(scene)}"),
    ]
    texts = worded(np.ceil(behind), lambda cost: f"+{cost:.0f}")
    fill = Fill.of(CELL, shades(SCALE, fractions), owners)
    return Drawing(legend, fill, labels=[Labels(boxes, texts)])
