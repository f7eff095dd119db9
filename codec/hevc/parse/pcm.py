"""PCM samples (clause 7.3.8.7), which go into the tables as residuals of their own kind."""

from cython import address, bint, cfunc, exceptval, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.cabac import read_alignment, read_raw, read_terminate, start
from cython.cimports.codec.hevc.parameters import component_count, shift_x_of, shift_y_of
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.state import Parser, PartMode
from cython.cimports.codec.ledger import enter_block, enter_component
from cython.cimports.codec.tables import Cu, ResidualKind, append_coefficient, append_residual


def parse_pcm(p: pointer[Parser], cu: pointer[Cu], log2_size: cint) -> bint:
    """Reads pcm_flag where it is present, and the samples if it is set."""
    cabac = address(p.cabac)
    cu.pcm = (
        p.sps.pcm_enabled_flag
        and cu.part_mode == PartMode.PART_2Nx2N
        and p.sps.Log2MinIpcmCbSizeY <= log2_size <= p.sps.Log2MaxIpcmCbSizeY
        and read_terminate(cabac, Element.pcm_flag) == 1
    )
    if cu.pcm:
        read_alignment(cabac, Element.pcm_cabac_flush, Element.pcm_alignment_zero_bit)
        sps = address(p.sps)
        for component in range(component_count(sps)):
            shift_x, shift_y = shift_x_of(sps, component), shift_y_of(sps, component)
            x, y, log2_side = cu.x >> shift_x, cu.y >> shift_y, log2_size - shift_x
            enter_component(address(cabac.ledger), component, log2_side)
            for square in range(1 + shift_x - shift_y):
                _parse_samples(p, x, y + (square << log2_side), log2_side, component)
        enter_block(address(cabac.ledger), cu.x, cu.y, log2_size)
        start(cabac, Element.pcm_cabac_start)
    return cu.pcm


@cfunc
@nogil
@exceptval(check=False)
def _parse_samples(p: pointer[Parser], x: cint, y: cint, log2_size: cint, component: cint) -> void:
    element = Element.pcm_sample_chroma if component else Element.pcm_sample_luma
    bits = p.sps.PcmBitDepthC if component else p.sps.PcmBitDepthY
    block = append_residual(address(p.tables), x, y, log2_size, component)
    block.kind = ResidualKind.RESIDUAL_PCM
    block.coefficient_count = 1 << (2 * log2_size)
    block.bits = bits * block.coefficient_count
    for row in range(1 << log2_size):
        for column in range(1 << log2_size):
            sample = read_raw(address(p.cabac), element, bits)
            append_coefficient(address(p.tables), column, row, sample)
