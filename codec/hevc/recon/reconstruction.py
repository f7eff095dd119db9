"""The Python face of the compiled reconstruction: one set of tables into its planes."""

from functools import partial
from typing import Any

import numpy as np
from cython import address, cast, nogil, p_void, pointer
from cython import int as cint
from cython.cimports.codec.hevc.parameters import Slice, component_count, load_parameter_sets
from cython.cimports.codec.hevc.recon.blocks import INTER_CUS, OTHER_CUS, reconstruct_cus
from cython.cimports.codec.hevc.recon.deblocking import deblock_band, deblock_seam
from cython.cimports.codec.hevc.recon.sao import apply_sao, save_seam
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import view_planes
from cython.cimports.codec.tables import Edge, view_tables
from cython.cimports.libc.stdint import int32_t, uint8_t

from codec.hevc.headers.scaling_list import scaling_factors
from codec.spreading import ALONE, Spread
from codec.tables import ROW_TYPES


class Reconstruction:
    def __init__(self, parsed: Any, planes: Any, references: Any, colour_plane: cint = 0) -> None:
        """`references` has planes, or None if no slice lists it, for each of the picture's."""
        r, picture = address(self.r), parsed.coded
        picture_format = picture.sequence.format
        self.held = [parsed, planes, references]
        load_parameter_sets(address(r.sps), address(r.pps), picture)
        tables = parsed.chroma_plane_tables[colour_plane - 1] if colour_plane else parsed.tables
        view_tables(address(r.tables), tables)
        r.slices = cast(pointer[Slice], address_of(parsed.slice_parameters))
        own = slice(colour_plane, colour_plane + component_count(address(r.sps)))
        view_planes(r.planes, planes[own], picture_format)
        slot: cint
        for slot, reference in enumerate(references):
            if reference:
                view_planes(r.references[slot], reference[own], picture_format)
        if picture.sps.scaling_lists:
            factors = scaling_factors(picture.pps.scaling_lists or picture.sps.scaling_lists)
            r.scaling_factors = cast(pointer[uint8_t], self.hold(factors))

    def hold(self, array: object) -> p_void:
        self.held.append(array)
        return address_of(array)

    def attach_recorder(self, prediction: Any, residual: Any, dequantised: Any) -> Any:
        """Takes int32 arrays to fill. Gives room for the rows that `deblock` will count."""
        recorder = self.r.recorder = address(self.recorder)
        for component in range(component_count(address(self.r.sps))):
            recorder.prediction[component] = cast(
                pointer[int32_t], self.hold(prediction[component])
            )
            recorder.residual[component] = cast(pointer[int32_t], self.hold(residual[component]))
        recorder.dequantised = cast(pointer[int32_t], self.hold(dequantised))
        edges = np.zeros(
            4 * self.r.tables.grid_width * self.r.tables.grid_height, ROW_TYPES["edges"]
        )
        recorder.edges = cast(pointer[Edge], self.hold(edges))
        return edges

    def predict_and_add(self, spread: Spread = ALONE) -> None:
        r = address(self.r)
        units = 4 * r.tables.grid_width * r.tables.grid_height
        r.has_luma_residual = cast(pointer[uint8_t], self.hold(np.zeros(2 * units, np.uint8)))
        r.strengths[0] = r.has_luma_residual + units
        r.strengths[1] = r.strengths[0] + units // 2
        if spread.parts > 1 and r.tables.count.inter and not r.pps.pps_curr_pic_ref_enabled_flag:
            spread.run(partial(self._reconstruct_cus, INTER_CUS, spread.parts), spread.parts)
            self._reconstruct_cus(OTHER_CUS, 1, 0)
        else:
            self._reconstruct_cus(INTER_CUS | OTHER_CUS, 1, 0)

    def deblock(self, spread: Spread = ALONE) -> int:
        """Gives the number of recorded edges."""
        borders = self._band_borders(spread)
        spread.run(partial(self._deblock_band, borders), len(borders) - 1)
        for ctu_row in borders[1 : len(borders) - 1]:
            deblock_seam(address(self.r), ctu_row)
        return self.recorder.edge_count

    def apply_sao(self, spread: Spread = ALONE) -> None:
        r, borders = address(self.r), self._band_borders(spread)
        for component in range(component_count(address(r.sps))):
            plane = address(r.planes[component])
            size = (plane.width * plane.height) << plane.wide
            r.deblocked[component] = self.hold(np.empty(size, np.uint8))
        for ctu_row in borders[1 : len(borders) - 1]:
            save_seam(r, ctu_row)
        spread.run(partial(self._offset_band, borders), len(borders) - 1)

    def _band_borders(self, spread: Spread) -> list[int]:
        rows = self.r.sps.PicHeightInCtbsY
        return sorted({rows * part // spread.parts for part in range(spread.parts + 1)})

    def _reconstruct_cus(self, kinds: cint, parts: cint, part: cint) -> None:
        count = self.r.tables.count.cus
        with nogil:
            reconstruct_cus(
                address(self.r), kinds, count * part // parts, count * (part + 1) // parts
            )

    def _deblock_band(self, borders: list[int], band: cint) -> None:
        first: cint = borders[band]
        end: cint = borders[band + 1]
        with nogil:
            deblock_band(address(self.r), first, end)

    def _offset_band(self, borders: list[int], band: cint) -> None:
        first: cint = borders[band]
        end: cint = borders[band + 1]
        with nogil:
            apply_sao(address(self.r), first, end)
