"""Overlays that show how blocks are predicted."""

import numpy as np

from analyzer.overlays.drawing import (
    BLUE,
    GREEN,
    VERMILION,
    Arrows,
    Drawing,
    Fill,
    Labels,
    LegendEntry,
    Lines,
    alignment,
    boxes_of,
    centres_of,
    polygons,
    worded,
)
from analyzer.references import is_own_picture, name_of, references_of
from codec.picture import CU_GRID, PRED_MODES, ParsedPicture
from codec.standard import Standard

MODE_COLOURS = (VERMILION, BLUE, GREEN)
# Thin strokes need more light than the fills, to stand out on the picture.
INTRA_COLOUR = (255, 235, 130)
# By list, then by reference picture from the nearest on: list 0 is warm, and list 1 is cool.
REFERENCE_COLOURS = (
    ((255, 150, 30), (255, 90, 220), (255, 70, 70), (255, 205, 205)),
    ((0, 235, 255), (110, 140, 255), (120, 255, 170), (215, 230, 255)),
)
LEAST_GLYPH_PIXELS, LEAST_VECTOR_SPACING = 7, 12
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
    boxes, modes = boxes_of(blocks), blocks["luma_mode"]
    centres, sizes = centres_of(boxes), boxes[:, 2]
    directions, glyphs, glyph_sizes = np.zeros((256, 2)), [np.empty((0, 4))], [np.empty(0)]
    for mode in np.flatnonzero(np.bincount(modes)).tolist():
        if direction := standard.intra_direction(mode):
            directions[mode] = direction / np.hypot(*direction)
        else:
            shape = DIAMOND if standard.intra_mode_name(mode) == "DC" else SQUARE
            same = modes == mode
            glyphs.append(polygons(centres[same], 0.14 * sizes[same], shape))
            glyph_sizes.append(sizes[same].repeat(len(shape)))
    angular = np.hypot(*directions.T)[modes] > 0
    centres, sizes = centres[angular], sizes[angular]
    reach = 0.38 * sizes[:, None] * directions[modes[angular]]
    shapes = (
        (Arrows, np.hstack([centres + reach, centres - reach]), sizes),
        (Lines, np.concatenate(glyphs), np.concatenate(glyph_sizes)),
    )
    return Drawing(
        [LegendEntry("intra: → angular, □ planar, ◇ DC", (INTRA_COLOUR,))],
        lines=[
            kind(INTRA_COLOUR, segments, GLYPH_LEVEL, sizes=sizes, least_pixels=LEAST_GLYPH_PIXELS)
            for kind, segments, sizes in shapes
        ],
        # The upper left quarter, where the number is clear of most arrows.
        labels=[Labels(boxes * (1, 1, 0.25, 0.25), worded(modes, str), stacks=False)],
    )


def vectors(x: int, parsed: ParsedPicture, _: Standard) -> Drawing:
    """The vectors of list `x`, to scale, from each block's centre to its reference's."""
    references, places = references_of(parsed, x)
    is_motion = np.array(
        [not is_own_picture(entry, parsed.coded) for entry in references] + [False]
    )
    blocks, places = parsed.tables.inter[is_motion[places]], places[is_motion[places]]
    boxes, moves = boxes_of(blocks), blocks["motion"]["mv"][:, x] / 4
    moves[parsed.tables.cus["field"][blocks["cu"]] != 0, 1] *= 2  # A field has every other line.
    centres = centres_of(boxes)
    shafts = np.hstack([centres, centres + moves])
    # Zoomed out, the block at the corner of each larger square stands for all in it.
    sizes = alignment(blocks["x"] | blocks["y"])
    names = [name_of(reference) for reference in references]
    used = sorted(
        np.unique(places).tolist(), key=lambda p: abs(references[p].poc - parsed.coded.poc)
    )
    colours, drawing = REFERENCE_COLOURS[x], Drawing()
    for rank, colour in enumerate(colours[: len(used)]):
        group = used[rank : rank + 1 if rank < len(colours) - 1 else None]
        same = np.isin(places, group)
        drawing.lines.append(
            Arrows(colour, shafts[same], GLYPH_LEVEL, 1, False, sizes[same], LEAST_VECTOR_SPACING)
        )
        name = names[group[0]] if len(group) == 1 else f"{len(group)} further"
        drawing.legend.append(LegendEntry(f"L{x} to " * (not rank) + name, (colour,)))
    # List 0 is named along the block's upper edge, and list 1 along its lower one.
    strips = boxes * (1, 1, 1, 0.25)
    strips[:, 1] += x * 3 * strips[:, 3]
    texts = np.array([f"L{x} {name}" for name in names], str)[places]
    drawing.labels = [Labels(strips, texts, stacks=False)]
    drawing.legend = drawing.legend or [LegendEntry(f"no L{x} vectors", colours[:1])]
    return drawing
