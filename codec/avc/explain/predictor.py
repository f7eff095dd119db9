"""Runs the decoder's prediction kernels on blocks and modes of the caller's choice."""

from typing import Any

import numpy as np
from cython import address, bint, cast, cfunc, declare, pointer
from cython import int as cint
from cython.cimports.codec.avc.parameters import ListEntry
from cython.cimports.codec.avc.recon.inter import find_entries, predict_inter
from cython.cimports.codec.avc.recon.intra import predict_square
from cython.cimports.codec.avc.recon.intra_neighbours import (
    CORNER,
    Availability,
    Border,
    find_availability,
    load_block_border,
    load_whole_border,
    smooth_border,
)
from cython.cimports.codec.avc.recon.state import Reconstructor, select_macroblock
from cython.cimports.codec.avc.recon.weighting import Weights, find_weights
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.tables import InterBlock
from cython.cimports.libc.stdint import uint8_t

# A bit for each mode that needs the samples on that side.
NEEDS_ABOVE = declare(cint, 0b10_1111_1001)
NEEDS_LEFT = declare(cint, 0b11_0111_0010)


@cfunc
def _allows(border: pointer[Border], mode: cint) -> bint:
    above: bint = NEEDS_ABOVE >> mode & 1
    left: bint = NEEDS_LEFT >> mode & 1
    return (
        (border.has_above or not above)
        and ((border.has_left[0] and border.has_left[1]) or not left)
        and (border.has_corner or not (above and left))
    )


class Predictor:
    def __init__(self, reconstruction: Any) -> None:
        self.reconstruction = reconstruction

    def _load_border(self, row: cint, border: pointer[Border]) -> pointer[Reconstructor]:
        r: pointer[Reconstructor] = address(self.reconstruction.r)
        block, around = r.tables.intra + row, declare(Availability)
        select_macroblock(r, block.x >> 4, block.y >> 4)
        find_availability(r, address(around))
        if block.size == 16:
            load_whole_border(r.block, address(around), border)
        else:
            load_block_border(
                r.block, address(around), block.x & 15, block.y & 15, block.size, border
            )
        return r

    def border(self, row: cint) -> Any:
        """Of a row of `intra`: which sides are available, and the samples before and after
        smoothing, from the bottom left to the top right."""
        border = declare(Border)
        size: cint = self._load_border(row, address(border)).tables.intra[row].size
        places = range(CORNER - size, CORNER + 1 + min(2 * size, 16))
        values = [border.samples[place] for place in places]
        if size == 8:
            smooth_border(address(border))
        has_left = border.has_left[0] and border.has_left[1]
        sides = has_left, border.has_corner, border.has_above, border.has_above_right
        return sides, np.array(values), np.array([border.samples[place] for place in places])

    def intra(self, rows: Any, mode: cint, luma: Any) -> Any:
        """Into each block's box in `luma`. Gives which have the neighbours that the mode needs."""
        border, out = declare(Border), self.reconstruction.r.frame[0]
        out.origin = cast(pointer[uint8_t], address_of(luma))
        allowed = []
        row: cint
        for row in rows.tolist():
            block = self._load_border(row, address(border)).tables.intra + row
            allowed.append(_allows(address(border), mode))
            if block.size == 8:
                smooth_border(address(border))
            predict_square(address(out), block.x, block.y, block.size, address(border), mode)
        return np.array(allowed, np.bool_)

    def first_without_samples(self, count: cint) -> Any:
        """Among `count` rows of `intra`, the first whose mode needs samples that are not available,
        and whether that is its chroma mode; or None."""
        border, around = declare(Border), declare(Availability)
        for row in range(count):
            r = self._load_border(row, address(border))
            block = r.tables.intra + row
            if not _allows(address(border), block.luma_mode):
                return row, False
            if r.sps.MbWidthC == 8 and not (block.x | block.y) & 15:
                find_availability(r, address(around))
                load_whole_border(r.block + 1, address(around), address(border))
                if not _allows(address(border), block.chroma_mode):
                    return row, True
        return None

    def inter(self, blocks: Any) -> None:
        """Rows like those of `inter`, into the reconstruction's planes."""
        r = address(self.reconstruction.r)
        rows = cast(pointer[InterBlock], address_of(blocks))
        for index in range(len(blocks)):
            select_macroblock(r, rows[index].x >> 4, rows[index].y >> 4)
            predict_inter(r, rows + index)

    def weights(self, row: cint) -> Any:
        """By component, for a row of `inter`: the Weights struct, or None for the default ones."""
        r = address(self.reconstruction.r)
        block, weights = r.tables.inter + row, declare(Weights)
        select_macroblock(r, block.x >> 4, block.y >> 4)
        first, second = declare(pointer[ListEntry]), declare(pointer[ListEntry])
        find_entries(r, address(block.motion), address(first), address(second))
        found: list[Any] = []
        for component in range(r.components if r.slice.header.weighting else 0):
            is_weighted = find_weights(r, component, first, second, address(weights))
            found.append(None)
            if is_weighted:
                found[component] = weights
        return found
