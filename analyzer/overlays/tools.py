"""Overlays for coding tools that only some streams have."""

import numpy as np

from analyzer.overlays.drawing import (
    ORANGE,
    PURPLE,
    SKY,
    Arrows,
    Drawing,
    Fill,
    Labels,
    LegendEntry,
    alignment,
    boxes_of,
    centres_of,
    worded,
)
from analyzer.overlays.heat import QP_SCALE, shades
from analyzer.overlays.prediction import GLYPH_LEVEL, LEAST_VECTOR_SPACING
from analyzer.references import is_own_picture, references_of
from analyzer.text import counted
from codec.picture import CU_GRID, FIELD_PARITIES, ParsedPicture
from codec.standard import Standard

FIELD_COLOURS = (ORANGE, SKY)
FINEST_BLOCK = 4
COPY_COLOUR = (235, 30, 200)  # Screen content is often white.


def has_fields(parsed: ParsedPicture) -> bool:
    return bool(parsed.tables.cus["field"].any())


def fields(parsed: ParsedPicture, _: Standard) -> Drawing:
    cus = parsed.tables.cus
    if not has_fields(parsed):
        return Drawing([LegendEntry("no field macroblocks")])
    choice = np.append(cus["field"].astype(int) - 1, -1)[parsed.tables.cu_at]
    legend = [
        LegendEntry(f"{name} field", (colour,))
        for name, colour in zip(FIELD_PARITIES[1:], FIELD_COLOURS, strict=True)
    ]
    return Drawing(
        [*legend, LegendEntry("(a pair's lines are interleaved)")],
        fill=Fill.of(CU_GRID, FIELD_COLOURS, choice),
        labels=[Labels(boxes_of(cus), np.array(FIELD_PARITIES)[cus["field"]])],
    )


def has_lower_layers(parsed: ParsedPicture) -> bool:
    return bool(parsed.coded.needs_layers)


def across_layers(parsed: ParsedPicture, _: Standard) -> Drawing:
    """The blocks with a reference picture in another layer."""
    if not has_lower_layers(parsed):
        return Drawing([LegendEntry("no prediction across layers")])
    blocks, picture_format = parsed.tables.inter, parsed.coded.sequence.format
    across, within = np.zeros(len(blocks), bool), np.zeros(len(blocks), bool)
    for x in range(2):
        references, places = references_of(parsed, x)
        across |= np.array([r.layer is not None for r in references] + [False])[places]
        within |= np.array([r.layer is None for r in references] + [False])[places]
    shape = (picture_format.height // FINEST_BLOCK, picture_format.width // FINEST_BLOCK)
    choice = np.full(shape, -1, np.int8)
    cells = (boxes_of(blocks[across]) // FINEST_BLOCK).astype(int).tolist()
    for (x, y, width, height), is_mixed in zip(cells, within[across].tolist(), strict=True):
        choice[y : y + height, x : x + width] = is_mixed
    colours = (PURPLE, ORANGE)
    names = ("from another layer", "from another layer and this one")
    shares = [np.count_nonzero(choice == place) / choice.size for place in range(2)]
    return Drawing(
        [
            LegendEntry(f"{name} ({share:.0%})", (colour,))
            for name, share, colour in zip(names, shares, colours, strict=True)
        ],
        fill=Fill.of(FINEST_BLOCK, colours, choice),
    )


def has_palettes(parsed: ParsedPicture) -> bool:
    return bool(parsed.tables.cus["palette"].any())


def palettes(parsed: ParsedPicture, _: Standard) -> Drawing:
    cus = parsed.tables.cus
    own = cus[cus["palette"] != 0]
    if not len(own):
        return Drawing([LegendEntry("no palette blocks")])
    most = max(int(own["palette_size"].max()), 1)
    choice = np.append(np.where(cus["palette"], cus["palette_size"].astype(int), -1), -1)
    colours = shades(QP_SCALE, np.linspace(0, 1, most + 1))
    return Drawing(
        [LegendEntry(f"palettes of 0 to {most} entries", QP_SCALE)],
        fill=Fill.of(CU_GRID, colours, choice[parsed.tables.cu_at]),
        labels=[Labels(boxes_of(own), worded(own["palette_size"], "P{}".format))],
    )


def has_block_copies(parsed: ParsedPicture) -> bool:
    return any(is_own_picture(entry, parsed.coded) for entry in parsed.coded.references)


def block_vectors(parsed: ParsedPicture, _: Standard) -> Drawing:
    """To scale, from the centre of each block to that of the one it is copied from."""
    shafts, sizes = [], []
    for x in range(2):
        references, places = references_of(parsed, x)
        is_copy = np.array([is_own_picture(entry, parsed.coded) for entry in references] + [False])
        blocks = parsed.tables.inter[is_copy[places]]
        centres = centres_of(boxes_of(blocks))
        shafts.append(np.hstack([centres, centres + blocks["motion"]["mv"][:, x] / 4]))
        sizes.append(alignment(blocks["x"] | blocks["y"]))
    segments, spacing = np.concatenate(shafts), LEAST_VECTOR_SPACING
    lines = Arrows(COPY_COLOUR, segments, GLYPH_LEVEL, 1, False, np.concatenate(sizes), spacing)
    return Drawing(
        [LegendEntry(counted(len(segments), "block vector"), (COPY_COLOUR,))], lines=[lines]
    )
