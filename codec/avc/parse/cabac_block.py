"""residual_block_cabac (clauses 7.3.5.3.3 and 9.3.3.1.3)."""

from cython import address, bint, cfunc, declare, exceptval, inline, nogil, pointer
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.avc.parse.bits import decode_suffix
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.state import Parser, in_range
from cython.cimports.codec.cabac import decode_decision, finish, read_bypass, read_flag
from cython.cimports.codec.tables import append_coefficient
from cython.cimports.libc.stdint import int16_t, uint8_t

from codec.avc.parse.context_values import LAST_8X8, SIGNIFICANT_8X8_FIELD, SIGNIFICANT_8X8_FRAME

# The first ctxIdx by ctxBlockCat (tables 9-34 and 9-40); for frames, then for fields.
# fmt: off
CODED = declare(int16_t[14], [85, 89, 93, 97, 101, 1012, 460, 464, 468, 1016, 472, 476, 480, 1020])
SIGNIFICANT = declare(int16_t[28], [
    105, 120, 134, 149, 152, 402, 484, 499, 513, 660, 528, 543, 557, 718,
    277, 292, 306, 321, 324, 436, 776, 791, 805, 675, 820, 835, 849, 733,
])
LAST = declare(int16_t[28], [
    166, 181, 195, 210, 213, 417, 572, 587, 601, 690, 616, 631, 645, 748,
    338, 353, 367, 382, 385, 451, 864, 879, 893, 699, 908, 923, 937, 757,
])
LEVEL = declare(int16_t[14], [
    227, 237, 247, 257, 266, 426, 952, 962, 972, 708, 982, 992, 1002, 766,
])
# fmt: on
# ctxIdxInc by scan position, 64 apart: of most blocks, of 2x4 chroma DC, and the three of 8x8.
INCREMENTS = declare(uint8_t[5 * 64])
MAX_LEVEL = declare(cint, 1 << 21)


def _fill_increments() -> None:
    chroma_dc = (0, 0, 1, 1, 2, 2, 2)
    rows = (range(15), chroma_dc, SIGNIFICANT_8X8_FRAME, SIGNIFICANT_8X8_FIELD, LAST_8X8)
    for row, increments in enumerate(rows):
        for position, increment in enumerate(increments):
            INCREMENTS[64 * row + position] = increment


_fill_increments()


@cfunc
@inline
@nogil
@exceptval(check=False)
def _read_positions(p: pointer[Parser], category: cint, size: cint, out: pointer[uint8_t]) -> cint:
    cabac = address(p.cabac)
    field: cint = p.mb.field != 0
    significant, last = SIGNIFICANT[14 * field + category], LAST[14 * field + category]
    significant_steps: pointer[uint8_t] = INCREMENTS + (64 if size == 8 else 0)
    last_steps = significant_steps
    if size == 64:
        significant_steps, last_steps = INCREMENTS + 64 * (2 + field), INCREMENTS + 64 * 4
    count: cint = 0
    for index in range(size - 1):
        if read_flag(cabac, Element.significant_coeff_flag, significant + significant_steps[index]):
            out[count] = index
            count += 1
            if read_flag(cabac, Element.last_significant_coeff_flag, last + last_steps[index]):
                return count
    out[count] = size - 1
    return count + 1


def read_cabac_block(
    p: pointer[Parser], category: cint, coded_around: cint, scan: pointer[uint8_t], size: cint
) -> cint:
    """Appends the coefficients, and gives their number. `coded_around` is the flag's ctxIdxInc."""
    cabac = address(p.cabac)
    has_flag: bint = size != 64 or p.sps.ChromaArrayType == 3
    if has_flag and not read_flag(cabac, Element.coded_block_flag, CODED[category] + coded_around):
        return 0
    positions = declare(uint8_t[64])
    count = _read_positions(p, category, size, positions)
    element: cint = Element.coeff_abs_level_minus1
    first_bin: cint = 1
    later_bins: cint = 5
    for index in range(count - 1, -1, -1):
        value = decode_decision(cabac, element, LEVEL[category] + first_bin)
        if value:
            while value < 14 and decode_decision(cabac, element, LEVEL[category] + later_bins):
                value += 1
            if value == 14:
                value = in_range(p, element, value + decode_suffix(cabac, 0), 0, MAX_LEVEL)
            first_bin, later_bins = 0, smaller(later_bins + 1, 8 if category == 3 else 9)
        elif 0 < first_bin < 4:
            first_bin += 1
        level = finish(cabac, element, value) + 1
        negative = read_bypass(cabac, Element.coeff_sign_flag, 1)
        place = scan[positions[index]]
        append_coefficient(
            address(p.tables), place & 15, place >> 4, (level ^ -negative) + negative
        )
    return count
