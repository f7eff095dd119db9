"""Which vectors into the current picture an encoder may use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.picture import CU_GRID, ParsedPicture, Rows


def are_usable(parsed: ParsedPicture, blocks: Rows, first_available: Any) -> NDArray[np.bool_]:
    """False for the rows of `inter` that would copy samples which they do not have yet.

    `first_available` has the first CU of each CU's slice and tile.
    """
    tables, motion = parsed.tables, blocks["motion"]
    slices = tables.ctus["slice"][tables.cus["ctu"][blocks["cu"]]]
    usable = np.ones(len(blocks), np.bool_)
    for index, part in enumerate(parsed.slices):
        for x, entries in enumerate(part.reference_lists):
            for ref_idx, entry in enumerate(entries):
                if entry.layer is None and entry.picture == parsed.coded.number:
                    copies = (slices == index) & (motion["ref_idx"][:, x] == ref_idx)
                    usable[copies] &= _is_decoded(parsed, blocks[copies], x, first_available)
    return usable


def _is_decoded(parsed: ParsedPicture, blocks: Rows, x: int, first_available: Any) -> Any:
    sequence, own = parsed.coded.sequence, np.column_stack([blocks["x"], blocks["y"]]).astype(int)
    start = own + (blocks["motion"]["mv"][:, x] >> 2)
    end = start + np.column_stack([blocks["w"], blocks["h"]]) - 1
    size = np.array([sequence.format.width, sequence.format.height])
    decoded = ((start >= 0) & (end < size)).all(axis=1)
    for corner in (start, end):
        columns, rows = (corner.clip(0, size - 1) // CU_GRID).T
        other = parsed.tables.cu_at[rows, columns]
        decoded &= (first_available[blocks["cu"]] <= other) & (other < blocks["cu"])
    # Nor may it lie further right than a wavefront has come.
    return decoded & ((end // sequence.ctu_size - own // sequence.ctu_size).sum(axis=1) <= 0)
