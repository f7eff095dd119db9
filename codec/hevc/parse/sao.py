"""Sample adaptive offset syntax (clause 7.3.8.3)."""

from cython import NULL, address, cfunc, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.cabac import read_bypass, read_flag, read_truncated_unary
from cython.cimports.codec.hevc.parameters import bit_depth_of
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.state import Parser, available_cu
from cython.cimports.codec.ledger import BOTH_CHROMA, bits_since, enter_component
from cython.cimports.codec.tables import Ctu, SaoMerge, SaoType
from cython.cimports.libc.string import memcpy, memset


def parse_sao(p: pointer[Parser], ctu: pointer[Ctu]) -> void:
    cabac, header = address(p.cabac), address(p.slice.header)
    ctu.sao_merge = SaoMerge.SAO_NOT_MERGED
    memset(ctu.sao_type, SaoType.SAO_OFF, sizeof(ctu.sao_type))
    memset(ctu.sao_bits, 0, sizeof(ctu.sao_bits))
    position = cabac.ledger.position
    if header.slice_sao_luma_flag or header.slice_sao_chroma_flag:
        if available_cu(p, ctu.x - 1, ctu.y) != NULL and read_flag(
            cabac, Element.sao_merge_left_flag, 0
        ):
            _merge(ctu, ctu - 1, SaoMerge.SAO_MERGE_LEFT)
        elif available_cu(p, ctu.x, ctu.y - 1) != NULL and read_flag(
            cabac, Element.sao_merge_up_flag, 0
        ):
            _merge(ctu, ctu - p.sps.PicWidthInCtbsY, SaoMerge.SAO_MERGE_UP)
        else:
            for component in range(3):
                if header.slice_sao_chroma_flag if component else header.slice_sao_luma_flag:
                    _parse_component(p, ctu, component)
                ctu.sao_bits[component] = bits_since(address(cabac.ledger), position)
                position = cabac.ledger.position
        ctu.sao_bits[0] += bits_since(address(cabac.ledger), position)


@cfunc
@nogil
@exceptval(check=False)
def _merge(ctu: pointer[Ctu], source: pointer[Ctu], direction: SaoMerge) -> void:
    ctu.sao_merge = direction
    memcpy(ctu.sao_type, source.sao_type, sizeof(ctu.sao_type))
    memcpy(ctu.sao_class, source.sao_class, sizeof(ctu.sao_class))
    memcpy(ctu.sao_offsets, source.sao_offsets, sizeof(ctu.sao_offsets))


@cfunc
@nogil
@exceptval(check=False)
def _parse_component(p: pointer[Parser], ctu: pointer[Ctu], component: cint) -> void:
    cabac, ledger = address(p.cabac), address(p.cabac.ledger)
    if component == 2:
        ctu.sao_type[2] = ctu.sao_type[1]
    else:
        enter_component(ledger, BOTH_CHROMA if component else 0, ledger.log2_size)
        element = Element.sao_type_idx_chroma if component else Element.sao_type_idx_luma
        ctu.sao_type[component] = read_truncated_unary(cabac, element, 2, 1)
    if ctu.sao_type[component] == SaoType.SAO_OFF:
        return

    enter_component(ledger, component, ledger.log2_size)
    limit = (1 << (smaller(bit_depth_of(address(p.sps), component), 10) - 5)) - 1
    scale = p.pps.log2_sao_offset_scale_chroma if component else p.pps.log2_sao_offset_scale_luma
    offsets = address(ctu.sao_offsets[component][0])
    for i in range(4):
        offsets[i] = read_truncated_unary(cabac, Element.sao_offset_abs, limit, 0) << scale
    if ctu.sao_type[component] == SaoType.SAO_BAND:
        for i in range(4):
            if offsets[i] and read_bypass(cabac, Element.sao_offset_sign, 1):
                offsets[i] = -offsets[i]
        ctu.sao_class[component] = read_bypass(cabac, Element.sao_band_position, 5)
        return
    offsets[2], offsets[3] = -offsets[2], -offsets[3]
    if component == 2:
        ctu.sao_class[2] = ctu.sao_class[1]
    else:
        enter_component(ledger, BOTH_CHROMA if component else 0, ledger.log2_size)
        element = Element.sao_eo_class_chroma if component else Element.sao_eo_class_luma
        ctu.sao_class[component] = read_bypass(cabac, element, 2)
