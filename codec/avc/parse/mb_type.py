"""mb_type and sub_mb_type, in both entropy codes (clauses 7.4.5 and 9.3.2.5)."""

from cython import NULL, address, bint, cast, cfunc, declare, exceptval, inline, nogil, pointer
from cython import int as cint
from cython.cimports.codec.avc.mb_types import INTRA_PLANE, MbType
from cython.cimports.codec.avc.parameters import SliceType
from cython.cimports.codec.avc.parse.bits import read_ue
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.state import Parser
from cython.cimports.codec.cabac import decode_decision, decode_terminate, finish
from cython.cimports.libc.stdint import int32_t

PCM_TYPE = declare(cint, 25)
# By slice type: the values of mb_type that come before the intra types.
FIRST_INTRA_TYPE = declare(int32_t[5], [5, 23, 0, 5, 1])


def read_mb_type(p: pointer[Parser]) -> cint:
    """Sets the macroblock's type. Gives the prediction mode of an Intra_16x16 one."""
    mb, slice_type = p.mb, p.slice.header.type
    first_intra = FIRST_INTRA_TYPE[slice_type]
    if p.arithmetic:
        value = finish(address(p.cabac), Element.mb_type, _decode_mb_type(p, slice_type))
    else:
        value = read_ue(p, Element.mb_type, first_intra + PCM_TYPE)
    if value < first_intra:
        if slice_type == SliceType.B_SLICE:
            mb.type = MbType.B_Direct_16x16 + value
        elif slice_type == SliceType.SI_SLICE:
            mb.type = MbType.SI
        else:
            mb.type = MbType.P_L0_16x16 + value
        return 0
    value -= first_intra
    if value == 0 or value == PCM_TYPE:
        mb.type = MbType.I_PCM if value else MbType.I_4x4
        return 0
    mb.type = MbType.I_16x16
    mb.coded_block_pattern = (15 if value > 12 else 0) + 16 * ((value - 1) // 4 % 3)
    mode = (value - 1) & 3
    return mode if mode < 3 else cast(cint, INTRA_PLANE)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _bins(p: pointer[Parser], element: cint, context: cint, count: cint) -> cint:
    value: cint = 0
    for _ in range(count):
        value = 2 * value + decode_decision(address(p.cabac), element, context)
    return value


@cfunc
@inline
@nogil
@exceptval(check=False)
def _bin(p: pointer[Parser], context: cint) -> cint:
    return _bins(p, Element.mb_type, context, 1)


@cfunc
@nogil
@exceptval(check=False)
def _neighbours_other_than(p: pointer[Parser], one: cint, another: cint) -> cint:
    """Clause 9.3.3.1.1.3."""
    left, above = p.neighbours.left[0], p.neighbours.above
    count: cint = left != NULL and left.type != one and left.type != another
    return count + (above != NULL and above.type != one and above.type != another)


@cfunc
@nogil
@exceptval(check=False)
def _decode_mb_type(p: pointer[Parser], slice_type: cint) -> cint:
    if slice_type == SliceType.B_SLICE:
        return _decode_b_type(p)
    if slice_type == SliceType.P_SLICE or slice_type == SliceType.SP_SLICE:
        if _bin(p, 14):
            return 5 + _decode_intra_type(p, 17)
        return 2 - _bin(p, 17) if _bin(p, 15) else 3 * _bin(p, 16)
    if slice_type == SliceType.I_SLICE:
        return _decode_intra_type(p, 3)
    if _bin(p, _neighbours_other_than(p, MbType.SI, MbType.SI)):
        return 1 + _decode_intra_type(p, 3)
    return 0


@cfunc
@nogil
@exceptval(check=False)
def _decode_intra_type(p: pointer[Parser], offset: cint) -> cint:
    """Table 9-36. I slices have more contexts for it than the others."""
    more: cint = offset == 3
    increment = _neighbours_other_than(p, MbType.I_4x4, MbType.I_8x8) if more else 0
    if not _bin(p, offset + increment):
        return 0
    if decode_terminate(address(p.cabac), Element.mb_type):
        return PCM_TYPE
    offset += 2 * more
    value: cint = 1 + 12 * _bin(p, offset + 1)
    if _bin(p, offset + 2):
        value += 4 + 4 * _bin(p, offset + 2 + more)
    value += 2 * _bin(p, offset + 3 + more)
    return value + _bin(p, offset + 3 + 2 * more)


@cfunc
@nogil
@exceptval(check=False)
def _decode_b_type(p: pointer[Parser]) -> cint:
    """Table 9-37."""
    if not _bin(p, 27 + _neighbours_other_than(p, MbType.B_Skip, MbType.B_Direct_16x16)):
        return 0
    if not _bin(p, 30):
        return 1 + _bin(p, 32)
    if not _bin(p, 31):
        return 3 + _bins(p, Element.mb_type, 32, 3)
    rest = _bins(p, Element.mb_type, 32, 3)
    if rest < 5:
        return 12 + 2 * rest + _bin(p, 32)
    if rest == 5:
        return 23 + _decode_intra_type(p, 32)
    return 11 if rest == 6 else 22


def read_sub_mb_type(p: pointer[Parser]) -> cint:
    """Table 9-38."""
    element: cint = Element.sub_mb_type
    is_b: bint = p.slice.header.type == SliceType.B_SLICE
    if not p.arithmetic:
        return read_ue(p, element, 12 if is_b else 3)
    value: cint = 0
    if not is_b:
        if not _bins(p, element, 21, 1):
            value = 3 - _bins(p, element, 23, 1) if _bins(p, element, 22, 1) else 1
    elif _bins(p, element, 36, 1):
        if not _bins(p, element, 37, 1):
            value = 1 + _bins(p, element, 39, 1)
        elif not _bins(p, element, 38, 1):
            value = 3 + _bins(p, element, 39, 2)
        elif not _bins(p, element, 39, 1):
            value = 7 + _bins(p, element, 39, 2)
        else:
            value = 11 + _bins(p, element, 39, 1)
    return finish(address(p.cabac), element, value)
