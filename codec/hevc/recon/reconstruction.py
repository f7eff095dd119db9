"""The Python face of the compiled reconstruction: one set of tables into its planes."""

from typing import Any

import numpy as np
from cython import address, cast, nogil, p_void, pointer
from cython import int as cint
from cython.cimports.codec.hevc.parameters import Slice, component_count, load_parameter_sets
from cython.cimports.codec.hevc.recon.blocks import reconstruct_cus
from cython.cimports.codec.hevc.recon.deblocking import deblock
from cython.cimports.codec.hevc.recon.sao import apply_sao
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import view_planes
from cython.cimports.codec.tables import Edge, view_tables
from cython.cimports.libc.stdint import int32_t, uint8_t

from codec.hevc.headers.scaling_list import scaling_factors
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

    def predict_and_add(self) -> None:
        with nogil:
            reconstruct_cus(address(self.r))

    def deblock(self) -> int:
        r = address(self.r)
        units = 4 * r.tables.grid_width * r.tables.grid_height
        r.has_luma_residual = cast(pointer[uint8_t], self.hold(np.zeros(3 * units, np.uint8)))
        r.strengths[0], r.strengths[1] = (
            r.has_luma_residual + units,
            r.has_luma_residual + 2 * units,
        )
        with nogil:
            deblock(r)
        return self.recorder.edge_count

    def apply_sao(self) -> None:
        r = address(self.r)
        scratch = self.hold(np.empty(r.planes[0].width * r.planes[0].height, np.uint16))
        with nogil:
            for component in range(component_count(address(r.sps))):
                apply_sao(r, component, scratch)
