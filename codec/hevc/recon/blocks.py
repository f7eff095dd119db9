"""Prediction and residual of each coding unit, in decoding order."""

from cython import address, bint, cast, cfunc, declare, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import cache_aligned
from cython.cimports.codec.hevc.recon.blocks import INTER_CUS, OTHER_CUS
from cython.cimports.codec.hevc.recon.inter import predict_inter
from cython.cimports.codec.hevc.recon.intra import predict_intra
from cython.cimports.codec.hevc.recon.residual import (
    add_residual,
    derive_residual,
    predict_across_components,
    store_pcm,
)
from cython.cimports.codec.hevc.recon.screen_content import invert_colour_transform, paint_palette
from cython.cimports.codec.hevc.recon.state import Reconstructor, slice_of
from cython.cimports.codec.hevc.recon.strength import mark_residual
from cython.cimports.codec.hevc.transform_blocks import blocks_of
from cython.cimports.codec.tables import PredMode, Residual, Tu, intra_block_at
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset


def reconstruct_cus(r: pointer[Reconstructor], kinds: cint, first: cint, end: cint) -> void:
    """Those of the rows `first` to `end` of cus that are of the given kinds."""
    slice_address: cint = -1
    tile: cint = -1
    for index in range(first, end):
        cu = r.tables.cus + index
        current = slice_of(r, cu)
        if current.header.SliceAddrRs != slice_address or r.tables.ctus[cu.ctu].tile != tile:
            slice_address, tile = current.header.SliceAddrRs, r.tables.ctus[cu.ctu].tile
            if kinds & OTHER_CUS:
                r.first_available_cu = index
        if not kinds & (OTHER_CUS if cu.pred_mode == PredMode.MODE_INTRA else INTER_CUS):
            continue
        residual = r.tables.residuals + cu.first_residual
        if cu.pcm:
            for block in range(cu.residual_count):
                store_pcm(r, residual + block)
        elif cu.palette:
            paint_palette(r, cu)
        elif cu.pred_mode != PredMode.MODE_INTRA:
            for block in range(cu.block_count):
                predict_inter(r, current, r.tables.inter + cu.first_block + block)
        for tu in range(cu.first_tu, cu.first_tu + cu.tu_count):
            residual = _reconstruct_tu(r, r.tables.tus + tu, residual)


@cfunc
@nogil
@exceptval(check=False)
def _reconstruct_tu(
    r: pointer[Reconstructor], tu: pointer[Tu], residual: pointer[Residual]
) -> pointer[Residual]:
    """Each intra block is finished before the next is predicted. Gives the next TU's residuals."""
    cu = r.tables.cus + tu.cu
    intra: bint = cu.pred_mode == PredMode.MODE_INTRA
    if tu.cbf[0] and not intra:
        mark_residual(r, tu)
    buffer = declare(int32_t[3 * 32 * 32 + 16])
    luma = cast(pointer[int32_t], cache_aligned(buffer))
    components: cint = 3 if tu.has_chroma else 1
    for component in range(components):
        if not (intra or tu.cbf[component] or tu.res_scale[component] or tu.act):
            continue
        blocks = blocks_of(address(r.sps), tu, component)
        size, samples = 1 << blocks.log2_size, luma + 32 * 32 * component
        for half in range(blocks.count):
            y = blocks.y + half * size
            if intra:
                modes = intra_block_at(address(r.tables), cu, tu.x, tu.y)
                mode = modes.chroma_mode if component else modes.luma_mode
                predict_intra(r, tu.cu, component, blocks.x, y, size, mode)
            if tu.cbf[component] >> half & 1:
                derive_residual(r, residual, intra, samples)
                residual += 1
            elif tu.res_scale[component] or tu.act:
                memset(samples, 0, size * size * sizeof(int32_t))
            else:
                continue
            if tu.res_scale[component]:
                predict_across_components(r, tu.res_scale[component], luma, size * size, samples)
            if not tu.act:
                add_residual(r, component, blocks.x, y, size, samples)
    if tu.act:
        invert_colour_transform(r, cu.bypass, tu.size * tu.size, luma, luma + 1024, luma + 2048)
        for component in range(3):
            add_residual(r, component, tu.x, tu.y, tu.size, luma + 1024 * component)
    return residual
