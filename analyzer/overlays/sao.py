"""The SAO overlay. A CTU's upper half stands for Y, and its lower quarters for Cb and Cr."""

import numpy as np

from analyzer.overlays.drawing import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    SKY,
    Drawing,
    Fill,
    Labels,
    LegendEntry,
    Lines,
    columns,
)
from analyzer.overlays.outlines import ctu_boxes, ctu_grid, left_sides, upper_sides
from analyzer.samples import COMPONENT_NAMES
from codec.picture import SAO_EDGE_ANGLES, SAO_TYPES, ParsedPicture
from codec.standard import Standard

COLOURS = (BLUE, SKY, GREEN, PURPLE, ORANGE)  # the four edge classes, then band
BAND = 4
COMPONENT_AT = np.array([[0, 0], [1, 2]])
REGIONS = ((0, 0, 2, 1), (0, 1, 1, 1), (1, 1, 1, 1))  # x, y, width and height, in half CTUs
BORDER_COLOUR = (200, 200, 200)


def sao(parsed: ParsedPicture, _: Standard) -> Drawing:
    ctus, half = parsed.tables.ctus, parsed.coded.sequence.ctu_size // 2
    is_on = (ctus["sao_type"] != SAO_TYPES.index("off")) & (ctus["slice"] >= 0)[:, None]
    is_band = ctus["sao_type"] == SAO_TYPES.index("band")
    choice = np.where(is_on, np.where(is_band, BAND, ctus["sao_class"].astype(int)), -1)
    cells = ctu_grid(parsed, choice)[:, :, COMPONENT_AT].swapaxes(1, 2)

    labels = []
    for component, (left, top, width, height) in enumerate(REGIONS):
        on = is_on[:, component]
        classes = zip(is_band[on, component], ctus["sao_class"][on, component], strict=True)
        texts = [
            f"{COMPONENT_NAMES[component]} "
            + (f"B{value}" if band else f"{SAO_EDGE_ANGLES[value]}°")
            for band, value in classes
        ]
        x, y = ctus["x"][on] + left * half, ctus["y"][on] + top * half
        labels.append(
            Labels(columns(x, y, width * half, height * half), np.array(texts, str), stacks=False)
        )

    boxes = ctu_boxes(parsed)
    names = [*(f"edge {angle}°" for angle in SAO_EDGE_ANGLES), "band (B: position)"]
    return Drawing(
        [
            LegendEntry("SAO (Y above; Cb, Cr below):"),
            *(LegendEntry(name, (colour,)) for name, colour in zip(names, COLOURS, strict=True)),
        ],
        fill=Fill.of(half, COLOURS, cells.reshape(2 * len(cells), -1)),
        lines=[Lines(BORDER_COLOUR, np.concatenate([left_sides(boxes), upper_sides(boxes)]), 0)],
        labels=labels,
    )
