"""The Python face of the compiled reconstruction."""

from typing import Any

import numpy as np
from cython import address, cast, nogil, p_void, pointer
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import Macroblock
from cython.cimports.codec.avc.parameters import Slice
from cython.cimports.codec.avc.recon.deblocking import deblock
from cython.cimports.codec.avc.recon.macroblock import reconstruct_macroblock
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.tables import Edge, view_tables
from cython.cimports.libc.stdint import int32_t, uint8_t

from codec.tables import ROW_TYPES

NOT_VISITED = 0xFFFF  # in the x of a recorded edge


class Reconstruction:
    """Of one frame, or of one of its colour planes where those are coded separately."""

    def __init__(self, parsed: Any, planes: Any, stores: Any, colour_plane: cint) -> None:
        """`stores` has the planes of every frame store that a list of `parsed` names."""
        r = address(self.r)
        self.held = [parsed]
        r.sps = vars(parsed.coded.sps)
        view_tables(address(r.tables), (parsed.tables, *parsed.chroma_plane_tables)[colour_plane])
        r.macroblocks = cast(pointer[Macroblock], self.hold(parsed.motion[colour_plane]))
        r.slices = cast(pointer[Slice], self.hold(parsed.slice_parameters))
        r.colour_plane, r.components = colour_plane, 3 if r.sps.ChromaArrayType else 1
        store: cint
        for component in range(r.components):
            plane, frame = planes[colour_plane + component], r.frame + component
            frame.origin = cast(pointer[uint8_t], self.hold(plane))
            frame.height, frame.width = plane.shape
            frame.stride, frame.wide = plane.strides[0], plane.itemsize == 2
            frame.bit_depth = r.sps.BitDepthC if component else r.sps.BitDepthY
            r.block[component] = frame[0]
            r.block[component].width = r.sps.MbWidthC if component else 16
            r.block[component].height = r.sps.MbHeightC if component else 16
            for store, stored in stores.items():
                origin = self.hold(stored[colour_plane + component])
                r.references[store][component] = cast(pointer[uint8_t], origin)

    def hold(self, array: Any) -> p_void:
        self.held.append(array)
        return address_of(array)

    def attach_recorder(self, prediction: Any, residual: Any, dequantised: Any) -> Any:
        """The arrays are of 32 bits. Gives the edges, which deblocking fills in."""
        self.r.recorder = recorder = address(self.recorder)
        for component in range(self.r.components):
            recorder.prediction[component] = cast(
                pointer[int32_t], self.hold(prediction[component])
            )
            recorder.residual[component] = cast(pointer[int32_t], self.hold(residual[component]))
        recorder.dequantised = cast(pointer[int32_t], self.hold(dequantised))
        edges: Any = np.zeros(
            32 * self.r.sps.PicWidthInMbs * self.r.sps.FrameHeightInMbs, ROW_TYPES["edges"]
        )
        edges["x"] = NOT_VISITED
        recorder.edges = cast(pointer[Edge], self.hold(edges))
        return edges

    def predict_and_add(self, parity: cint) -> None:
        """Of the frame, or of one of its field pictures."""
        r = address(self.r)
        with nogil:
            for index in range(r.tables.count.cus):
                cu = r.tables.cus + index
                if not parity or cu.field == parity:
                    reconstruct_macroblock(r, cu)

    def deblock(self, parity: cint) -> None:
        if self.r.tables.count.cus:
            with nogil:
                deblock(address(self.r), parity)
