"""The SAO overlay. A CTU's upper half stands for Y, and its lower quarters for Cb and Cr."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.colour import component_names
from analyzer.overlays.drawing import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    SKY,
    WHITE,
    Coordinates,
    Drawing,
    Fill,
    Grid,
    Labels,
    LegendEntry,
    Lines,
    centres_of,
    columns,
    worded,
)
from analyzer.overlays.outlines import LEAST_SPACING, ctu_boxes, ctu_grid, left_sides, upper_sides
from analyzer.overlays.prediction import GLYPH_LEVEL, LEAST_GLYPH_PIXELS
from analyzer.scene import Scene
from codec.picture import SAO_EDGE_ANGLES, SAO_TYPES, ParsedPicture
from codec.standard import Standard
from codec.tally import Group

COLOURS = (BLUE, SKY, GREEN, PURPLE, ORANGE)  # the four edge classes, then band
BAND = 4
COMPONENT_AT = np.array([[0, 0], [1, 2]])
REGIONS = ((0, 0, 2, 1), (0, 1, 1, 1), (1, 1, 1, 1))  # x, y, width and height, in half CTUs
WHOLE = (0, 0, 2, 2)
BORDER_COLOUR = (200, 200, 200)


def exists(parsed: ParsedPicture) -> bool:
    """In the picture's standard."""
    return any(group == Group.SAO for _, group in parsed.element_names)


def sao(parsed: ParsedPicture, _: Standard) -> Drawing:
    return _drawing(parsed, 0 if len(parsed.coded.sequence.format.bit_depths) == 1 else None)


def of_shown_component(scene: Scene) -> Drawing:
    """A component that is shown alone has its CTUs to itself."""
    alone = scene.component
    return sao(scene.parsed, scene.standard) if alone is None else _drawing(scene.parsed, alone)


def _drawing(parsed: ParsedPicture, alone: int | None) -> Drawing:
    ctus, half = parsed.tables.ctus, parsed.coded.sequence.ctu_size // 2
    is_on = (ctus["sao_type"] != SAO_TYPES.index("off")) & (ctus["slice"] >= 0)[:, None]
    if not (is_on if alone is None else is_on[:, alone]).any():
        return Drawing([LegendEntry("SAO is off throughout")])
    is_band = ctus["sao_type"] == SAO_TYPES.index("band")
    classes = ctus["sao_class"].astype(int)
    choice = np.where(is_on, np.where(is_band, BAND, classes), -1)
    layout = COMPONENT_AT if alone is None else np.full((2, 2), alone)
    cells = ctu_grid(parsed, choice)[:, :, layout].swapaxes(1, 2)

    boxes, names = ctu_boxes(parsed), component_names(parsed.coded.sequence)
    borders = np.concatenate([left_sides(boxes), upper_sides(boxes)])
    kinds = [*(f"edge {angle}°" for angle in SAO_EDGE_ANGLES), "band (B: position)"]
    title = "SAO (Y above; Cb, Cr below):" if alone is None else f"SAO of {names[alone]}:"
    drawing = Drawing(
        [LegendEntry(title), *map(LegendEntry, kinds, ((colour,) for colour in COLOURS))],
        fill=Fill.of(half, COLOURS, cells.reshape(2 * len(cells), -1)),
        lines=[Grid(BORDER_COLOUR, borders, 0, dense=True, least_pixels=LEAST_SPACING)],
    )
    for component, region in dict(
        enumerate(REGIONS) if alone is None else [(alone, WHOLE)]
    ).items():
        on = is_on[:, component]
        places = columns(ctus["x"][on], ctus["y"][on], 0, 0) + np.multiply(region, half)
        codes = np.where(is_band[on, component], ~classes[on, component], classes[on, component])
        texts = worded(codes, lambda code: f"B{~code}" if code < 0 else f"{SAO_EDGE_ANGLES[code]}°")
        strips = places * (1, 1, 1, 0.3)
        drawing.labels.append(Labels(strips, np.strings.add(f"{names[component]} ", texts), False))
        drawing.lines.append(_directions(places[codes >= 0], codes[codes >= 0]))
    return drawing


def _directions(places: Coordinates, classes: NDArray[Any]) -> Lines:
    """A stroke through the two neighbours that each sample is compared with."""
    angles, sizes = np.radians(SAO_EDGE_ANGLES)[classes], places[:, 2:].min(axis=1)
    reach = 0.22 * sizes[:, None] * columns(np.cos(angles), -np.sin(angles))
    centres = centres_of(places)
    strokes = np.hstack([centres - reach, centres + reach])
    return Lines(WHITE, strokes, GLYPH_LEVEL, sizes=sizes, least_pixels=LEAST_GLYPH_PIXELS)
