"""Residual coding (clause 7.3.8.11): the kind of a transform block, and its significance map."""

from cython import address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.cabac import (
    Cabac,
    Run,
    begin_run,
    end_run,
    read_bypass,
    read_flag,
    read_run_flag,
    read_unary,
)
from cython.cimports.codec.hevc.intra_mode import INTRA_HORIZONTAL, INTRA_VERTICAL
from cython.cimports.codec.hevc.parameters import shift_x_of
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.levels import SubBlock, parse_levels
from cython.cimports.codec.hevc.parse.residual_coding import (
    ONE_CONTEXT,
    SCANS,
    SIG_CONTEXTS,
    WHOLE_BLOCK,
    ScanIdx,
)
from cython.cimports.codec.hevc.parse.state import Parser
from cython.cimports.codec.tables import Rdpcm, Residual, ResidualKind
from cython.cimports.libc.stdint import uint64_t

from codec.hevc.scan import scan_order

CTX_IDX_MAP = (0, 1, 4, 5, 2, 3, 4, 5, 6, 6, 8, 8, 7, 7, 8, 8)


def _fill_tables() -> None:
    for scan_idx in range(3):
        for log2_side in range(4):
            scan = address(SCANS[scan_idx][log2_side])
            for index, (x, y) in enumerate(scan_order(1 << log2_side, scan_idx)):
                scan.x[index], scan.y[index], scan.index_of[y][x] = x, y, index
        for index, (x, y) in enumerate(scan_order(4, scan_idx)):
            # sigCtx before its offsets (clause 9.3.4.2.5)
            by_pattern = ((x + y == 0) + (x + y < 3), max(2 - y, 0), max(2 - x, 0), 2)
            for pattern, context in enumerate((*by_pattern, CTX_IDX_MAP[4 * y + x])):
                SIG_CONTEXTS[scan_idx][pattern][index] = context


_fill_tables()


def parse_residual_coding(
    p: pointer[Parser], block: pointer[Residual], bypass: bint, intra_mode: cint
) -> void:
    """`intra_mode` is -1 in an inter CU."""
    cabac = address(p.cabac)
    is_chroma: bint = block.component > 0
    block.kind = _parse_kind(p, block, bypass, intra_mode >= 0)
    untransformed: bint = block.kind >= ResidualKind.RESIDUAL_TRANSFORM_SKIP
    if untransformed:
        _parse_untransformed_tools(p, block, intra_mode)
    block.hides_signs = p.pps.sign_data_hiding_enabled_flag and not bypass and not block.rdpcm
    scan_idx = _scan_idx(p, block, intra_mode)
    block.scan_idx = scan_idx
    one_context: bint = untransformed and p.sps.transform_skip_context_enabled_flag
    scan, inner_scan = address(SCANS[scan_idx][block.log2_size - 2]), address(SCANS[scan_idx][2])

    x_prefix = _parse_last_prefix(cabac, block, Element.last_sig_coeff_x_prefix)
    y_prefix = _parse_last_prefix(cabac, block, Element.last_sig_coeff_y_prefix)
    last_x = _parse_last_suffix(cabac, x_prefix, Element.last_sig_coeff_x_suffix)
    last_y = _parse_last_suffix(cabac, y_prefix, Element.last_sig_coeff_y_suffix)
    if scan_idx == ScanIdx.SCAN_VERTICAL:
        last_x, last_y = last_y, last_x
    last_sub_block: cint = scan.index_of[last_y >> 2][last_x >> 2]

    sub = declare(SubBlock)
    coded: uint64_t = 0  # coded_sub_block_flag, at bit 8 * y + x
    had_greater1: bint = False
    for index in range(last_sub_block, -1, -1):
        sub.x, sub.y, sub.count = scan.x[index], scan.y[index], 0
        bit: uint64_t = 1
        bit <<= 8 * sub.y + sub.x
        pattern: cint = (sub.x < 7 and coded & (bit << 1) != 0) + 2 * (coded & (bit << 8) != 0)
        first: cint = 15
        flagged: bint = 0 < index < last_sub_block
        if index == last_sub_block:
            sub.position[0] = inner_scan.index_of[last_y & 3][last_x & 3]
            sub.count = 1
            first = sub.position[0] - 1
        elif flagged and not read_flag(
            cabac, Element.coded_sub_block_flag, (pattern != 0) + 2 * is_chroma
        ):
            continue
        coded |= bit
        pattern = ONE_CONTEXT if one_context else WHOLE_BLOCK if block.log2_size == 2 else pattern
        _parse_significance(cabac, block, address(sub), pattern, first, flagged)
        if sub.count:
            context_set: cint = 2 * (index > 0 and not is_chroma) + had_greater1 + 4 * is_chroma
            had_greater1 = parse_levels(p, block, address(sub), inner_scan, context_set)
    block.coefficient_count = p.tables.count.coefficients - block.first_coefficient


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_kind(p: pointer[Parser], block: pointer[Residual], bypass: bint, intra: bint) -> cint:
    if bypass:
        return ResidualKind.RESIDUAL_BYPASS
    if (
        p.pps.transform_skip_enabled_flag
        and block.log2_size <= p.pps.Log2MaxTransformSkipSize
        and read_flag(address(p.cabac), Element.transform_skip_flag, block.component > 0)
    ):
        return ResidualKind.RESIDUAL_TRANSFORM_SKIP
    if intra and block.log2_size == 2 and not block.component:
        return ResidualKind.RESIDUAL_DST
    return ResidualKind.RESIDUAL_DCT


@cfunc
@nogil
@exceptval(check=False)
def _parse_untransformed_tools(
    p: pointer[Parser], block: pointer[Residual], intra_mode: cint
) -> void:
    """Rotation and residual DPCM."""
    cabac = address(p.cabac)
    is_chroma: bint = block.component > 0
    if intra_mode >= 0:
        block.rotated = p.sps.transform_skip_rotation_enabled_flag and block.log2_size == 2
        if p.sps.implicit_rdpcm_enabled_flag and intra_mode in (INTRA_HORIZONTAL, INTRA_VERTICAL):
            block.rdpcm = Rdpcm.RDPCM_HORIZONTAL + (intra_mode == INTRA_VERTICAL)
    elif p.sps.explicit_rdpcm_enabled_flag and read_flag(
        cabac, Element.explicit_rdpcm_flag, is_chroma
    ):
        vertical = read_flag(cabac, Element.explicit_rdpcm_dir_flag, is_chroma)
        block.rdpcm = Rdpcm.RDPCM_HORIZONTAL + vertical


@cfunc
@inline
@nogil
@exceptval(check=False)
def _scan_idx(p: pointer[Parser], block: pointer[Residual], intra_mode: cint) -> cint:
    if block.log2_size + shift_x_of(address(p.sps), block.component) <= 3:
        if 6 <= intra_mode <= 14:
            return ScanIdx.SCAN_VERTICAL
        if 22 <= intra_mode <= 30:
            return ScanIdx.SCAN_HORIZONTAL
    return ScanIdx.SCAN_DIAGONAL


@cfunc
@nogil
@exceptval(check=False)
def _parse_last_prefix(cabac: pointer[Cabac], block: pointer[Residual], element: cint) -> cint:
    log2_size: cint = block.log2_size
    if block.component == 0:
        offset, shift = 3 * (log2_size - 2) + ((log2_size - 1) >> 2), (log2_size + 1) >> 2
    else:
        offset, shift = 15, log2_size - 2
    return read_unary(cabac, element, 2 * log2_size - 1, offset, shift)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_last_suffix(cabac: pointer[Cabac], prefix: cint, element: cint) -> cint:
    if prefix < 4:
        return prefix
    bits = (prefix >> 1) - 1
    return ((2 + (prefix & 1)) << bits) + read_bypass(cabac, element, bits)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_significance(
    cabac: pointer[Cabac],
    block: pointer[Residual],
    sub: pointer[SubBlock],
    pattern: cint,
    first: cint,
    flagged: bint,
) -> void:
    """sig_coeff_flag from scan position `first` down. `flagged`: the sub-block is not empty."""
    holds_dc: bint = sub.x + sub.y == 0
    base: cint = 27 if block.component else 0
    offset: cint = base
    scan_idx: cint = block.scan_idx
    if pattern >= WHOLE_BLOCK:
        if pattern == ONE_CONTEXT:
            base = offset = 43 if block.component else 42
    elif block.component:
        offset += 9 if block.log2_size == 3 else 12
    else:
        offset = 21 if block.log2_size > 3 else 9 if scan_idx == ScanIdx.SCAN_DIAGONAL else 15
        offset += 0 if holds_dc else 3
    contexts = address(SIG_CONTEXTS[scan_idx][pattern][0])
    count = sub.count
    run = declare(Run)
    begin_run(address(run), cabac, Element.sig_coeff_flag)
    for position in range(first, 0, -1):
        # Stored either way and kept only if significant, which avoids a branch on the flag.
        sub.position[count] = position
        count += read_run_flag(address(run), offset + contexts[position])
    if first >= 0:
        sub.position[count] = 0
        if flagged and count == 0:
            count = 1
        else:
            count += read_run_flag(address(run), base if holds_dc else offset + contexts[0])
    end_run(address(run))
    sub.count = count
