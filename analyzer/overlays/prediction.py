"""Overlays that show how blocks are predicted."""

import numpy as np

from analyzer.overlays.drawing import (
    BLUE,
    GREEN,
    VERMILION,
    Drawing,
    Fill,
    Labels,
    LegendEntry,
    Lines,
    arrows,
    boxes_of,
    centres_of,
    polygons,
)
from codec.picture import CU_GRID, PRED_MODES, ParsedPicture
from codec.standard import Standard

MODE_COLOURS = (VERMILION, BLUE, GREEN)
# Thin strokes need more light than the fills, to stand out on the picture.
INTRA_COLOUR = (255, 235, 130)
VECTOR_COLOURS = ((255, 90, 220), (0, 235, 255))
SQUARE = ((-1, -1), (1, -1), (1, 1), (-1, 1))
DIAMOND = ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0))
GLYPH_LEVEL = 10


def modes(parsed: ParsedPicture, _: Standard) -> Drawing:
    cus = parsed.tables.cus
    colours = np.array(MODE_COLOURS)[cus["pred_mode"]]
    return Drawing(
        [
            LegendEntry(name, (colour,))
            for name, colour in zip(PRED_MODES, MODE_COLOURS, strict=True)
        ],
        fill=Fill.of(CU_GRID, colours, parsed.tables.cu_at),
        labels=[Labels(boxes_of(cus), np.array(PRED_MODES)[cus["pred_mode"]])],
    )


def intra_directions(parsed: ParsedPicture, standard: Standard) -> Drawing:
    """An arrow runs the way the samples are copied: from the references into the block."""
    blocks = parsed.tables.intra
    strokes = [np.empty((0, 4))]
    for mode in np.unique(blocks["luma_mode"]).tolist():
        boxes = boxes_of(blocks[blocks["luma_mode"] == mode])
        centres, sizes = centres_of(boxes), boxes[:, 2]
        if direction := standard.intra_direction(mode):
            reach = np.outer(0.38 * sizes, direction) / np.hypot(*direction)
            strokes.append(arrows(centres + reach, centres - reach, 0.18 * sizes))
        else:
            shape = SQUARE if standard.intra_mode_name(mode) == "planar" else DIAMOND
            strokes.append(polygons(centres, 0.14 * sizes, shape))
    return Drawing(
        [LegendEntry("intra: → angular, □ planar, ◇ DC", (INTRA_COLOUR,))],
        lines=[Lines(INTRA_COLOUR, np.concatenate(strokes), GLYPH_LEVEL, dense=True)],
    )


def vectors(x: int, parsed: ParsedPicture, _: Standard) -> Drawing:
    """The vectors of list `x`, to scale, from each block's centre to its reference's."""
    blocks = parsed.tables.inter
    blocks = blocks[blocks["motion"]["ref_idx"][:, x] >= 0]
    boxes, moves = boxes_of(blocks), blocks["motion"]["mv"][:, x] / 4
    centres, lengths = centres_of(boxes), np.hypot(*moves.T)
    moving = lengths > 0
    heads = np.minimum(lengths[moving] / 2, 2.5)
    strokes = [
        arrows(centres[moving], centres[moving] + moves[moving], heads),
        # Each list has its own mark, so that a zero vector in one does not hide the other's.
        polygons(centres[~moving], 0.5, DIAMOND if x else SQUARE),
    ]
    return Drawing(
        [LegendEntry(f"L{x} vector", (VECTOR_COLOURS[x],))],
        lines=[Lines(VECTOR_COLOURS[x], np.concatenate(strokes), GLYPH_LEVEL)],
    )
