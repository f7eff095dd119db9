"""One macroblock before deblocking: its prediction, with the residual added block by block."""

from cython import address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.parameters import SliceType
from cython.cimports.codec.avc.recon.inter import predict_inter
from cython.cimports.codec.avc.recon.intra import predict_chroma, predict_square
from cython.cimports.codec.avc.recon.intra_neighbours import (
    Availability,
    Border,
    find_availability,
    load_block_border,
    load_whole_border,
    smooth_border,
)
from cython.cimports.codec.avc.recon.residual import (
    accumulate,
    add_residual,
    add_residual_block,
    store_pcm,
)
from cython.cimports.codec.avc.recon.scaling import load_coefficients
from cython.cimports.codec.avc.recon.state import Reconstructor, is_like_luma, select_macroblock
from cython.cimports.codec.avc.recon.switching import add_switching_block, add_switching_chroma
from cython.cimports.codec.planes import Area
from cython.cimports.codec.tables import Cu, IntraBlock, PredMode


def reconstruct_macroblock(r: pointer[Reconstructor], cu: pointer[Cu]) -> void:
    select_macroblock(r, cu.x >> 4, cu.y >> 4)
    if cu.pcm:
        for index in range(cu.residual_count):
            store_pcm(r, r.tables.residuals + cu.first_residual + index)
        return
    intra: bint = cu.pred_mode == PredMode.MODE_INTRA
    switches: bint = r.mb.type == MbType.SI or (
        not intra and r.slice.header.type == SliceType.SP_SLICE
    )
    r.bypass = cu.bypass
    for component in range(3):
        r.coded[component] = r.has_ac[component] = 0
    if cu.residual_count:
        load_coefficients(r, cu, cu.bypass or switches)
    if intra:
        _reconstruct_intra(r, r.tables.intra + cu.first_block, cu.block_count, switches)
        return
    for index in range(cu.block_count):
        predict_inter(r, r.tables.inter + cu.first_block + index)
    if switches:
        for index in range(16):
            add_switching_block(r, 0, index)
        for component in range(1, 3):
            add_switching_chroma(r, component)
    elif cu.residual_count:
        for component in range(r.components):
            add_residual(r, component)


@cfunc
@nogil
@exceptval(check=False)
def _reconstruct_intra(
    r: pointer[Reconstructor], blocks: pointer[IntraBlock], count: cint, switches: bint
) -> void:
    around = declare(Availability)
    find_availability(r, address(around))
    for component in range(r.components):
        if count > 1 and is_like_luma(r, component):
            for index in range(count):
                _reconstruct_block(r, component, address(around), blocks + index, switches)
            continue
        view, border = r.block + component, declare(Border)
        mode = blocks.chroma_mode if component else blocks.luma_mode
        load_whole_border(view, address(around), address(border))
        if view.width == 16:
            predict_square(view, 0, 0, 16, address(border), mode)
        else:
            predict_chroma(view, address(border), mode)
        if r.bypass:
            accumulate(r, component, Area(0, 0, view.width, view.height), mode)
        if switches:
            add_switching_chroma(r, component)
        else:
            add_residual(r, component)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _reconstruct_block(
    r: pointer[Reconstructor],
    component: cint,
    around: pointer[Availability],
    block: pointer[IntraBlock],
    switches: bint,
) -> void:
    view, border = r.block + component, declare(Border)
    x, y = block.x & 15, block.y & 15
    load_block_border(view, around, x, y, block.size, address(border))
    if block.size == 8:
        smooth_border(address(border))
    predict_square(view, x, y, block.size, address(border), block.luma_mode)
    if r.bypass:
        accumulate(r, component, Area(x, y, block.size, block.size), block.luma_mode)
    if switches:
        add_switching_block(r, component, y + (x >> 2))
    else:
        add_residual_block(r, component, y + (x >> 2))
