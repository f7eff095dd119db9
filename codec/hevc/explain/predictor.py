"""Runs the decoder's prediction kernels with modes and motion that the stream did not choose."""

from typing import Any

import numpy as np
from cython import NULL, address, cast, declare, nogil, pointer
from cython import int as cint
from cython.cimports.codec.hevc.parameters import component_count
from cython.cimports.codec.hevc.recon.inter import predict_inter
from cython.cimports.codec.hevc.recon.intra import filters_edges_of, predict_from_line
from cython.cimports.codec.hevc.recon.intra_neighbours import (
    Smoothing,
    gather_neighbours,
    smooth_neighbours,
)
from cython.cimports.codec.hevc.recon.state import slice_of
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import Plane, store_block, view_planes
from cython.cimports.codec.tables import InterBlock, Tu
from cython.cimports.libc.stdint import int32_t, uint8_t, uint16_t

SMOOTHING_CASES: dict[int, str] = {
    Smoothing.UNSMOOTHED_DISABLED: "disabled",
    Smoothing.UNSMOOTHED_DC: "DC",
    Smoothing.UNSMOOTHED_4X4: "4x4",
    Smoothing.UNSMOOTHED_NEAR_AXIS: "near an axis",
    Smoothing.SMOOTHED_121: "1-2-1",
    Smoothing.SMOOTHED_STRONG: "strong",
}


class Predictor:
    """Intra prediction reads the planes of the Reconstruction, and inter prediction writes them."""

    def __init__(self, decoder: Any, picture_format: Any) -> None:
        self.decoder = decoder
        self.picture_format = picture_format

    def intra(self, tus: Any, first_available: Any, mode: cint, luma: Any) -> None:
        """Into `luma`. `first_available` has the first CU of the slice and tile of each TU."""
        r = address(self.decoder.r)
        out = declare(Plane)
        view_planes(address(out), [luma], self.picture_format)
        rows = cast(pointer[Tu], address_of(tus))
        firsts = cast(pointer[int32_t], address_of(first_available))
        count: cint = len(tus)
        line = declare(uint16_t[4 * 32 + 1])
        smoothed = declare(uint16_t[4 * 32 + 1])
        block = declare(uint16_t[32 * 32])
        with nogil:
            for index in range(count):
                tu = rows + index
                r.first_available_cu = firsts[index]
                gather_neighbours(r, tu.cu, r.planes, tu.x, tu.y, tu.size, line, NULL)
                used: pointer[uint16_t] = line
                if smooth_neighbours(r, 0, mode, tu.size, line, smoothed) >= Smoothing.SMOOTHED_121:
                    used = smoothed
                filters_edges = filters_edges_of(r, tu.cu, 0, tu.size, mode)
                predict_from_line(used, tu.size, mode, filters_edges, out.bit_depth, block)
                store_block(address(out), tu.x, tu.y, tu.size, block)

    def reference_line(self, tu_row: cint, first_available: cint, mode: cint) -> Any:
        """Availability, values, values after smoothing, the case of smoothing, the edge filter."""
        r = address(self.decoder.r)
        tu = r.tables.tus + tu_row
        r.first_available_cu = first_available
        available = np.zeros(4 * tu.size + 1, np.bool_)
        values = np.zeros(len(available), np.uint16)
        line = cast(pointer[uint16_t], address_of(values))
        flags = cast(pointer[uint8_t], address_of(available))
        gather_neighbours(r, tu.cu, r.planes, tu.x, tu.y, tu.size, line, flags)
        used = values.copy()
        case = smooth_neighbours(
            r, 0, mode, tu.size, line, cast(pointer[uint16_t], address_of(used))
        )
        filters_edges = filters_edges_of(r, tu.cu, 0, tu.size, mode)
        return available, values, used, SMOOTHING_CASES[case], filters_edges

    def inter(self, blocks: Any) -> None:
        """`blocks` are rows of `inter` with any motion that their slices could have given them."""
        r = address(self.decoder.r)
        rows = cast(pointer[InterBlock], address_of(blocks))
        count: cint = len(blocks)
        with nogil:
            for index in range(count):
                predict_inter(r, slice_of(r, r.tables.cus + rows[index].cu), rows + index)

    def weights(self, slice_index: cint, x: cint, ref_idx: cint) -> Any:
        """Weight, denominator and offset by component, or nothing if the slice has no weights."""
        current = self.decoder.r.slices + slice_index
        entry = address(current.lists[x][ref_idx])
        weights = []
        for component in range(component_count(address(self.decoder.r.sps)) * current.weighted):
            denominator = 1 << current.log2_weight_denominator[component]
            weights.append((entry.weight[component], denominator, entry.offset[component]))
        return weights
