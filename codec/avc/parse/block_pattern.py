"""coded_block_pattern and transform_size_8x8_flag (clauses 9.1.2, 9.3.3.1.1.4 and 9.3.3.1.1.10)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import is_intra, quadrant_of
from cython.cimports.codec.avc.parse.bits import peek_exp_golomb, read_either_flag, take_bits
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.state import Parser, block_at, in_range
from cython.cimports.codec.cabac import decode_decision, finish
from cython.cimports.libc.stdint import uint8_t

from codec.avc.parse.cavlc_codes import CODED_BLOCK_PATTERNS

PATTERNS = declare(uint8_t[4 * 48])


def _fill_patterns() -> None:
    for table, patterns in enumerate(CODED_BLOCK_PATTERNS):
        for code, pattern in enumerate(patterns):
            PATTERNS[48 * table + code] = pattern


_fill_patterns()


def read_transform_size(p: pointer[Parser]) -> void:
    left, above = p.neighbours.left[0], p.neighbours.above
    context: cint = 399 + (left != NULL and left.transform_8x8 != 0)
    context += above != NULL and above.transform_8x8 != 0
    p.mb.transform_8x8 = read_either_flag(p, Element.transform_size_8x8_flag, context)


def read_coded_block_pattern(p: pointer[Parser]) -> void:
    element: cint = Element.coded_block_pattern
    has_chroma: bint = p.sps.MbWidthC == 8
    if p.arithmetic:
        _decode_luma_pattern(p)
        if has_chroma:
            p.mb.coded_block_pattern += 16 * _decode_chroma_pattern(p)
        finish(address(p.cabac), element, p.mb.coded_block_pattern)
        return
    bits = declare(cint)
    code = in_range(p, element, peek_exp_golomb(p, address(bits)), 0, 47 if has_chroma else 15)
    table: cint = (0 if has_chroma else 2) + (not is_intra(p.mb))
    p.mb.coded_block_pattern = take_bits(p, element, PATTERNS[48 * table + code], bits)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_empty(p: pointer[Parser], x: cint, y: cint) -> cint:
    block = declare(cint)
    mb = block_at(p, x, y, address(block))
    return mb != NULL and not mb.coded_block_pattern >> quadrant_of(block) & 1


@cfunc
@nogil
@exceptval(check=False)
def _decode_luma_pattern(p: pointer[Parser]) -> void:
    for quadrant in range(4):
        x, y = 8 * (quadrant & 1), 4 * (quadrant & 2)
        context = 73 + _is_empty(p, x - 1, y) + 2 * _is_empty(p, x, y - 1)
        coded = decode_decision(address(p.cabac), Element.coded_block_pattern, context)
        p.mb.coded_block_pattern |= coded << quadrant


@cfunc
@nogil
@exceptval(check=False)
def _decode_chroma_pattern(p: pointer[Parser]) -> cint:
    left, above = p.neighbours.left[0], p.neighbours.above
    a: cint = left.coded_block_pattern >> 4 if left != NULL else 0
    b: cint = above.coded_block_pattern >> 4 if above != NULL else 0
    for value in range(2):
        context: cint = 77 + 4 * value + (a > value) + 2 * (b > value)
        if not decode_decision(address(p.cabac), Element.coded_block_pattern, context):
            return value
    return 2
