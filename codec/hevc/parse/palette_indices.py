"""The index map of a palette CU (in clause 7.3.8.13): runs that repeat an index or copy a line."""

from cython import address, bint, cfunc, declare, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2, smaller
from cython.cimports.codec.cabac import (
    Cabac,
    decode_bypass,
    decode_bypass_unary,
    decode_decision,
    decode_exp_golomb,
    finish,
    read_flag,
)
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.palette_indices import IndexMap, scanned_place
from cython.cimports.codec.hevc.parse.quantisation import parse_chroma_qp_offset, parse_delta_qp
from cython.cimports.codec.hevc.parse.state import Parser
from cython.cimports.codec.ledger import checked, enter_block
from cython.cimports.codec.tables import Cu
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.libc.string import memset


def parse_index_map(p: pointer[Parser], cu: pointer[Cu], indices: pointer[IndexMap]) -> void:
    cabac = address(p.cabac)
    listed = declare(uint8_t[32 * 32])  # palette_idx_idc
    count: cint = 0
    final_copies: bint = False
    indices.transposed = False
    if indices.MaxPaletteIndex:
        count = _parse_listed(cabac, indices, listed)
        final_copies = read_flag(cabac, Element.copy_above_indices_for_final_run_flag, 0)
        indices.transposed = read_flag(cabac, Element.palette_transpose_flag, 0)
    if indices.has_escapes:
        parse_delta_qp(p)
        if not cu.bypass:
            parse_chroma_qp_offset(p)
        enter_block(address(cabac.ledger), cu.x, cu.y, indices.log2_size)
    memset(indices.at, 0, sizeof(indices.at))
    if indices.MaxPaletteIndex:
        _parse_runs(cabac, indices, listed, count, final_copies)


@cfunc
@nogil
@exceptval(check=False)
def _read_truncated_binary(cabac: pointer[Cabac], element: cint, highest: cint) -> cint:
    """Absent where only 0 is possible."""
    if not highest:
        return 0
    bits = floor_log2(highest + 1)
    short_codes = (2 << bits) - highest - 1
    value = decode_bypass(cabac, bits)
    if value >= short_codes:
        value = 2 * value + decode_bypass(cabac, 1) - short_codes
    return finish(cabac, element, value)


@cfunc
@nogil
@exceptval(check=False)
def _parse_listed(
    cabac: pointer[Cabac], indices: pointer[IndexMap], listed: pointer[uint8_t]
) -> cint:
    element, rice = Element.num_palette_indices_minus1, 3 + ((indices.MaxPaletteIndex + 1) >> 3)
    prefix = decode_bypass_unary(cabac, 4)
    suffix = decode_bypass(cabac, rice) if prefix < 4 else decode_exp_golomb(cabac, rice + 1)
    last = finish(cabac, element, (prefix << rice) + suffix)
    last = checked(address(cabac.ledger), element, last, 0, (1 << 2 * indices.log2_size) - 1)
    for index in range(last + 1):
        # After the first, one index is ruled out: the one that would continue the run before.
        highest: cint = indices.MaxPaletteIndex - (index > 0)
        listed[index] = _read_truncated_binary(cabac, Element.palette_idx_idc, highest)
    return last + 1


@cfunc
@nogil
@exceptval(check=False)
def _parse_runs(
    cabac: pointer[Cabac],
    indices: pointer[IndexMap],
    listed: pointer[uint8_t],
    remaining: cint,
    final_copies: bint,
) -> void:
    size: cint = 1 << indices.log2_size
    total, above = size * size, 1 if indices.transposed else size
    position: cint = 0
    index: cint = 0
    copies: bint = False
    while position < total:
        copied_before = copies
        if position < size or copied_before:
            copies = False
        elif remaining and position < total - 1:
            copies = read_flag(cabac, Element.copy_above_palette_indices_flag, 0)
        else:
            copies = not remaining
        idc: cint = 0
        if not copies:
            if not remaining:
                checked(
                    address(cabac.ledger), Element.copy_above_indices_for_final_run_flag, 0, 1, 1
                )
                return
            idc = listed[0]
            listed += 1
            remaining -= 1
            ruled_out = (
                indices.at[scanned_place(indices, position) - above] if copied_before else index
            )
            index = idc + (position > 0 and idc >= ruled_out)
        run = total - position - 1
        if remaining or copies != final_copies:
            run = _parse_run(cabac, copies, idc, run - remaining - final_copies)
        for _ in range(run + 1):
            place = scanned_place(indices, position)
            indices.at[place] = indices.at[place - above] if copies else index
            position += 1


@cfunc
@nogil
@exceptval(check=False)
def _parse_run(cabac: pointer[Cabac], copies: bint, idc: cint, longest: cint) -> cint:
    """PaletteRunMinus1."""
    if longest <= 0:
        return 0
    limit = floor_log2(longest) + 1
    prefix: cint = 0
    while prefix < smaller(limit, 5):
        increment: cint = (5 if copies else 2) + ((prefix + 1) >> 1)
        if not (copies or prefix):
            increment = (idc >= 1) + (idc >= 3)
        if not decode_decision(cabac, Element.palette_run_prefix, increment):
            break
        prefix += 1
    if prefix == 5:
        prefix += decode_bypass_unary(cabac, limit - 5)
    if finish(cabac, Element.palette_run_prefix, prefix) < 2:
        return prefix
    first = 1 << (prefix - 1)
    return first + _read_truncated_binary(
        cabac, Element.palette_run_suffix, smaller(first - 1, longest - first)
    )
