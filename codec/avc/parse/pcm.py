"""The samples of I_PCM (clause 7.3.5), which go into the tables as residuals of their own kind."""

from cython import address, cfunc, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2
from cython.cimports.codec.avc.parse.bits import read_bits
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.state import Parser, enter_macroblock
from cython.cimports.codec.cabac import start
from cython.cimports.codec.ledger import COST_SHIFT, enter_component
from cython.cimports.codec.tables import ResidualKind, append_coefficient, append_residual
from cython.cimports.libc.string import memset


def parse_pcm(p: pointer[Parser]) -> void:
    if p.arithmetic:
        read_bits(p, Element.pcm_cabac_flush, 1)
    # Their value is not checked: x264 sets one now and then, and decoders do not look.
    while (p.cabac.ledger.position >> COST_SHIFT) & 7:
        read_bits(p, Element.pcm_alignment_zero_bit, 1)
    _parse_square(p, 0, p.cu.x, p.cu.y, 16)
    width, height = p.sps.MbWidthC, p.sps.MbHeightC
    for component in range(1, 3 if width else 1):
        for square in range(height // width):
            _parse_square(p, component, p.mb_x * width, p.mb_y * height + square * width, width)
    enter_macroblock(p)
    if p.arithmetic:
        start(address(p.cabac), Element.pcm_cabac_start)
    # To its neighbours, every block is full.
    p.cu.pcm = True
    p.mb.coded_block_pattern = 47
    p.context.coded_dc = 7
    memset(p.context.total_coeff, 16, sizeof(p.context.total_coeff))


@cfunc
@nogil
@exceptval(check=False)
def _parse_square(p: pointer[Parser], component: cint, x: cint, y: cint, size: cint) -> void:
    element = Element.pcm_sample_chroma if component else Element.pcm_sample_luma
    bits = p.sps.BitDepthC if component else p.sps.BitDepthY
    block = append_residual(address(p.tables), x, y, floor_log2(size), component)
    block.kind = ResidualKind.RESIDUAL_PCM
    block.coefficient_count = size * size
    block.bits = size * size * bits
    enter_component(address(p.cabac.ledger), component, floor_log2(size))
    for row in range(size):
        for column in range(size):
            append_coefficient(address(p.tables), column, row, read_bits(p, element, bits))
