"""Overlays for coding tools that only some streams have."""

import numpy as np

from analyzer.overlays.drawing import (
    ORANGE,
    PURPLE,
    SKY,
    Drawing,
    Fill,
    Labels,
    LegendEntry,
    boxes_of,
)
from analyzer.references import references_of
from codec.picture import CU_GRID, FIELD_PARITIES, ParsedPicture
from codec.standard import Standard

FIELD_COLOURS = (ORANGE, SKY)
FINEST_BLOCK = 4


def has_fields(parsed: ParsedPicture) -> bool:
    return bool(parsed.tables.cus["field"].any())


def fields(parsed: ParsedPicture, _: Standard) -> Drawing:
    cus = parsed.tables.cus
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
