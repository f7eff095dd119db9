"""Reconstructs a picture from its tables: prediction and residual, then the loop filters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from cython import NULL, address, cast, cfunc, declare, exceptval, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.hevc.parameters import Slice, load_parameter_sets
from cython.cimports.codec.hevc.recon.deblocking import deblock
from cython.cimports.codec.hevc.recon.inter import predict_inter
from cython.cimports.codec.hevc.recon.intra import predict_intra
from cython.cimports.codec.hevc.recon.residual import add_residual, store_pcm
from cython.cimports.codec.hevc.recon.sao import apply_sao
from cython.cimports.codec.hevc.recon.state import Reconstructor, slice_of
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import view_planes
from cython.cimports.codec.tables import PredMode, intra_block_at, view_tables
from cython.cimports.libc.stdint import uint8_t

from codec.hevc.headers.scaling_list import scaling_factors
from codec.hevc.picture import ParsedHevcPicture
from codec.picture import Planes


def reconstruct(parsed: ParsedHevcPicture, earlier: Mapping[int, Planes]) -> Planes:
    """CTUs that were not decoded, and reference pictures that are missing, are mid-grey."""
    picture = parsed.coded
    picture_format = picture.sequence.format
    r = declare(Reconstructor)
    load_parameter_sets(address(r.sps), address(r.pps), picture)
    view_tables(address(r.tables), parsed.tables)
    r.slices = cast(pointer[Slice], address_of(parsed.slice_parameters))
    planes = picture_format.new_planes(grey=parsed.damaged)
    view_planes(r.planes, planes, picture_format)

    grey: Any = None
    slot: cint
    for slot, reference in enumerate(picture.references):
        if reference.picture is None:
            grey = grey or picture_format.new_planes(grey=True)
            view_planes(r.references[slot], grey, picture_format)
        elif reference.picture in picture.needs_samples_of:
            view_planes(r.references[slot], earlier[reference.picture], picture_format)

    r.scaling_factors = NULL
    if picture.sps.scaling_lists:
        factors = scaling_factors(picture.pps.scaling_lists or picture.sps.scaling_lists)
        r.scaling_factors = cast(pointer[uint8_t], address_of(factors))
    units = 4 * r.tables.grid_width * r.tables.grid_height
    edge_maps = np.zeros(3 * units, np.uint8)
    r.has_luma_residual = cast(pointer[uint8_t], address_of(edge_maps))
    r.strengths[0], r.strengths[1] = r.has_luma_residual + units, r.has_luma_residual + 2 * units
    deblocked = np.empty_like(planes[0])
    scratch = address_of(deblocked)

    with nogil:
        reconstruct_cus(address(r))
        deblock(address(r))
        for component in range(3):
            apply_sao(address(r), component, scratch)
    for plane in planes:
        plane.flags.writeable = False
    return planes


def reconstruct_cus(r: pointer[Reconstructor]) -> void:
    slice_address: cint = -1
    tile: cint = -1
    for index in range(r.tables.count.cus):
        cu = r.tables.cus + index
        current = slice_of(r, cu)
        if current.header.SliceAddrRs != slice_address or r.tables.ctus[cu.ctu].tile != tile:
            slice_address, tile = current.header.SliceAddrRs, r.tables.ctus[cu.ctu].tile
            r.first_available_cu = index
        residuals = r.tables.residuals + cu.first_residual
        if cu.pcm:
            for block in range(cu.residual_count):
                store_pcm(r, residuals + block)
        elif cu.pred_mode == PredMode.MODE_INTRA:
            _reconstruct_intra_cu(r, index)
        else:
            for block in range(cu.block_count):
                predict_inter(r, current, r.tables.inter + cu.first_block + block)
            for block in range(cu.residual_count):
                add_residual(r, residuals + block, False)


@cfunc
@nogil
@exceptval(check=False)
def _reconstruct_intra_cu(r: pointer[Reconstructor], cu_index: cint) -> void:
    """Clause 8.4.4.1: each transform block is finished before the next is predicted."""
    cu = r.tables.cus + cu_index
    residual = r.tables.residuals + cu.first_residual
    for index in range(cu.first_tu, cu.first_tu + cu.tu_count):
        tu = r.tables.tus + index
        modes = intra_block_at(address(r.tables), cu, tu.x, tu.y)
        components: cint = 3 if tu.has_chroma else 1
        for component in range(components):
            if component == 0:
                predict_intra(r, cu_index, 0, tu.x, tu.y, tu.size, modes.luma_mode)
            else:
                x, y, size = (tu.x & ~7) >> 1, (tu.y & ~7) >> 1, 4 if tu.size == 4 else tu.size >> 1
                predict_intra(r, cu_index, component, x, y, size, modes.chroma_mode)
            if tu.cbf[component]:
                add_residual(r, residual, True)
                residual += 1
