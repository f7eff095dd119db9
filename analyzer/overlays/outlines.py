"""Overlays that show how the picture is divided."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.overlays.drawing import (
    GREEN,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    WHITE,
    YELLOW,
    Coordinates,
    Drawing,
    Grid,
    LegendEntry,
    Lines,
    Rgb,
    boxes_of,
    columns,
)
from analyzer.text import counted
from codec.picture import ParsedPicture
from codec.standard import Standard

CTU_LEVEL = 4
LEAST_SPACING = 4  # pixels between the lines of a grid


def term(standard: Standard, unit: str) -> str:
    """The standard's own word for a CTU, CU, PU, TU or tile."""
    if unit == "tile" and standard.mb_types:
        return "slice group"
    return standard.terms.get(unit, unit)


def ctu_boxes(parsed: ParsedPicture) -> Coordinates:
    """Cut off at the picture's right and lower border."""
    sequence, table = parsed.coded.sequence, parsed.tables.ctus
    width = np.minimum(sequence.ctu_size, sequence.format.width - table["x"])
    height = np.minimum(sequence.ctu_size, sequence.format.height - table["y"])
    return columns(table["x"], table["y"], width, height)


def ctu_grid(parsed: ParsedPicture, values: NDArray[Any]) -> NDArray[Any]:
    """A value for each CTU, laid out as the CTUs are."""
    rows = np.count_nonzero(parsed.tables.ctus["x"] == 0)
    return values.reshape(rows, -1, *values.shape[1:])


def left_sides(boxes: Coordinates) -> Coordinates:
    x, y, _, height = boxes.T
    return columns(x, y, x, y + height)


def upper_sides(boxes: Coordinates) -> Coordinates:
    x, y, width, _ = boxes.T
    return columns(x, y, x + width, y)


def _drawing(title: str, lines: Lines) -> Drawing:
    return Drawing([LegendEntry(title, (lines.colour,))], lines=[lines])


def _outlines(
    title: str, colour: Rgb, boxes: Coordinates, level: int, more: Sequence[Coordinates] = ()
) -> Drawing:
    """A block's other two sides are its neighbours', or else among `more`."""
    sides = np.concatenate([left_sides(boxes), upper_sides(boxes), *more])
    return _drawing(title, Grid(colour, sides, level, dense=True, least_pixels=LEAST_SPACING))


def _closing_sides(boxes: Coordinates) -> list[Coordinates]:
    x, y, width, height = boxes.T
    return [
        columns(x + width, y, x + width, y + height),
        columns(x, y + height, x + width, y + height),
    ]


def ctus(parsed: ParsedPicture, standard: Standard) -> Drawing:
    return _outlines(term(standard, "CTU"), YELLOW, ctu_boxes(parsed), CTU_LEVEL)


def cus(parsed: ParsedPicture, standard: Standard) -> Drawing:
    return _outlines(term(standard, "CU"), WHITE, boxes_of(parsed.tables.cus), level=3)


def pus(parsed: ParsedPicture, standard: Standard) -> Drawing:
    tables = parsed.tables
    blocks = (tables.intra, tables.inter, tables.cus[tables.cus["block_count"] == 0])
    return _outlines(
        term(standard, "PU"), SKY, np.concatenate([boxes_of(table) for table in blocks]), level=2
    )


def tus(parsed: ParsedPicture, standard: Standard) -> Drawing:
    table = parsed.tables.cus
    boxes, trees = boxes_of(parsed.tables.tus), boxes_of(table[table["tu_count"] > 0])
    return _outlines(term(standard, "TU"), GREEN, boxes, level=1, more=_closing_sides(trees))


def slices(parsed: ParsedPicture, _: Standard) -> Drawing:
    addresses = np.array([part.address for part in parsed.slices] + [-1])
    return _borders(
        "slice", ORANGE, parsed, addresses[parsed.tables.ctus["slice"]], level=6, width=2
    )


def tiles(parsed: ParsedPicture, standard: Standard) -> Drawing:
    return _borders(
        term(standard, "tile"), PURPLE, parsed, parsed.tables.ctus["tile"], level=5, width=4
    )


def _borders(
    title: str, colour: Rgb, parsed: ParsedPicture, region: NDArray[Any], level: int, width: int
) -> Drawing:
    grid, boxes = ctu_grid(parsed, region), ctu_grid(parsed, ctu_boxes(parsed))
    # An undecoded CTU has no region, so no border beside it is known.
    known = ctu_grid(parsed, parsed.tables.ctus["slice"] >= 0)
    sides = [
        left_sides(boxes[:, 1:][(grid[:, 1:] != grid[:, :-1]) & known[:, 1:] & known[:, :-1]]),
        upper_sides(boxes[1:][(grid[1:] != grid[:-1]) & known[1:] & known[:-1]]),
    ]
    count = len(np.unique(grid[known]))
    return _drawing(
        f"borders of {counted(count, title)}", Lines(colour, np.concatenate(sides), level, width)
    )


def undecoded(parsed: ParsedPicture) -> Drawing:
    x, y, width, height = ctu_boxes(parsed)[parsed.tables.ctus["slice"] < 0].T
    if not len(x):
        return Drawing()
    cross = [columns(x, y, x + width, y + height), columns(x + width, y, x, y + height)]
    return _drawing("not decoded", Lines(VERMILION, np.concatenate(cross), level=0))
