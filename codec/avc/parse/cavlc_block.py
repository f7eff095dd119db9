"""residual_block_cavlc (clauses 7.3.5.3.2 and 9.2)."""

from cython import cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2, larger, smaller
from cython.cimports.codec.avc.parse.bits import peek_bits, read_bits, take_bits
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.state import Parser, in_range
from cython.cimports.codec.tables import Coefficient
from cython.cimports.libc.stdint import uint8_t, uint16_t

from codec.avc.parse import cavlc_codes

# A code is looked up by its leading zeros, up to 16, and the five bits after its first one.
TABLE_SIZE = declare(cint, 17 * 32)
CODES = declare(uint16_t[38 * 17 * 32])  # 32 * the value + the code's length; 0 if there is none
FIRST_TOTAL_ZEROS = declare(cint, 6)
FIRST_TOTAL_ZEROS_2X2 = declare(cint, 21)
FIRST_TOTAL_ZEROS_2X4 = declare(cint, 24)
FIRST_RUN_BEFORE = declare(cint, 31)
MAX_LEVEL_PREFIX = declare(cint, 25)


def _fill_codes() -> None:
    tables = (
        *cavlc_codes.COEFF_TOKEN,
        *cavlc_codes.TOTAL_ZEROS,
        *cavlc_codes.TOTAL_ZEROS_2X2,
        *cavlc_codes.TOTAL_ZEROS_2X4,
        *cavlc_codes.RUN_BEFORE,
    )
    table: cint
    place: cint
    for table, codes in enumerate(tables):
        for value, code in enumerate(codes.split()):
            if code == "-":
                continue
            zeros, one, rest = code.partition("1")
            first: cint = 32 * len(zeros) + int(rest.ljust(5, "0"), 2)
            end: cint = first + (32 >> len(rest)) if one else TABLE_SIZE
            entry: cint = 32 * value + len(code)
            for place in range(first, end):
                CODES[table * TABLE_SIZE + place] = entry


_fill_codes()


@cfunc
@inline
@nogil
@exceptval(check=False)
def _read_code(p: pointer[Parser], element: cint, table: cint, high: cint) -> cint:
    window = peek_bits(p)
    zeros: cint = 31 - floor_log2(window | 1 << 15)
    entry = CODES[table * TABLE_SIZE + 32 * zeros + (window >> (26 - zeros) & 31)]
    value = take_bits(p, element, entry >> 5 if entry else -1, entry & 31)
    return in_range(p, element, value, 0, high)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _read_levels(p: pointer[Parser], total: cint, ones: cint, levels: pointer[Coefficient]) -> void:
    """Clause 9.2.2."""
    for index in range(ones):
        levels[index].level = 1 - 2 * read_bits(p, Element.trailing_ones_sign_flag, 1)
    suffix_length: cint = total > 10 and ones < 3
    for index in range(ones, total):
        prefix: cint = 31 - floor_log2(peek_bits(p) | 1)
        take_bits(p, Element.level_prefix, prefix, prefix + 1)
        code, suffix_size = prefix << suffix_length, suffix_length
        if prefix >= 15:
            prefix = in_range(p, Element.level_prefix, prefix, 0, MAX_LEVEL_PREFIX)
            suffix_size = prefix - 3
            code = (15 << larger(suffix_length, 1)) + (1 << suffix_size) - 4096
        elif prefix == 14 and not suffix_length:
            suffix_size = 4
        if suffix_size:
            code += read_bits(p, Element.level_suffix, suffix_size)
        if index == ones and ones < 3:
            code += 2
        size = (code >> 1) + 1
        levels[index].level = -size if code & 1 else size
        suffix_length = larger(suffix_length, 1)
        suffix_length += suffix_length < 6 and size > 3 << (suffix_length - 1)


def read_cavlc_block(
    p: pointer[Parser], predicted_total: cint, scan: pointer[uint8_t], size: cint
) -> cint:
    """Appends the coefficients, and gives their number. `predicted_total` is nC."""
    zeros_tables = FIRST_TOTAL_ZEROS
    table: cint = smaller(floor_log2(predicted_total | 1), 3)
    if size == 4:
        table, zeros_tables = 4, FIRST_TOTAL_ZEROS_2X2
    elif size == 8:
        table, zeros_tables = 5, FIRST_TOTAL_ZEROS_2X4
    token = _read_code(p, Element.coeff_token, table, 4 * size + 3)
    total = token >> 2
    if not total:
        return 0
    levels = p.tables.coefficients + p.tables.count.coefficients
    p.tables.count.coefficients += total
    _read_levels(p, total, token & 3, levels)
    zeros: cint = 0
    if total < size:
        zeros = _read_code(p, Element.total_zeros, zeros_tables + total - 1, size - total)
    for index in range(total):
        place = scan[total - 1 - index + zeros]
        levels[index].x, levels[index].y = place & 15, place >> 4
        if zeros and index < total - 1:
            table = FIRST_RUN_BEFORE + smaller(zeros, 7) - 1
            zeros -= _read_code(p, Element.run_before, table, zeros)
    return total
