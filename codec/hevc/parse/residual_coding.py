"""Residual coding (clause 7.3.8.11): the coefficient levels of one transform block."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.cabac import (
    Cabac,
    align_bypass,
    decode_bypass_unary,
    decode_decision,
    decode_exp_golomb,
    decode_long_bypass,
    finish,
    read_bypass,
    read_bypass_flags,
    read_flag,
)
from cython.cimports.codec.hevc.intra_mode import INTRA_HORIZONTAL, INTRA_VERTICAL
from cython.cimports.codec.hevc.parameters import log2_transform_range, shift_x_of
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.residual_coding import (
    ONE_CONTEXT,
    SCANS,
    SIG_CONTEXTS,
    WHOLE_BLOCK,
    Scan,
    ScanIdx,
    SubBlock,
)
from cython.cimports.codec.hevc.parse.state import Parser
from cython.cimports.codec.ledger import checked
from cython.cimports.codec.tables import Rdpcm, Residual, ResidualKind, append_coefficient
from cython.cimports.libc.stdint import int32_t, uint8_t, uint64_t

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
            had_greater1 = _parse_levels(p, block, address(sub), inner_scan, context_set)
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
    prefix: cint = 0
    while prefix < 2 * log2_size - 1 and decode_decision(
        cabac, element, offset + (prefix >> shift)
    ):
        prefix += 1
    return finish(cabac, element, prefix)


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
    for position in range(first, 0, -1):
        # Stored either way and kept only if significant, which avoids a branch on the flag.
        sub.position[count] = position
        count += read_flag(cabac, Element.sig_coeff_flag, offset + contexts[position])
    if first >= 0:
        sub.position[count] = 0
        if flagged and count == 0:
            count = 1
        else:
            increment = base if holds_dc else offset + contexts[0]
            count += read_flag(cabac, Element.sig_coeff_flag, increment)
    sub.count = count


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_levels(
    p: pointer[Parser],
    block: pointer[Residual],
    sub: pointer[SubBlock],
    scan: pointer[Scan],
    context_set: cint,
) -> bint:
    """Appends the sub-block's coefficients. True if a greater1 flag was set."""
    cabac, count = address(p.cabac), sub.count
    base_levels = declare(int32_t[8])
    greater1_context: cint = 1
    first_greater1: cint = -1
    for index in range(smaller(count, 8)):
        increment = 4 * context_set + greater1_context
        flag = read_flag(cabac, Element.coeff_abs_level_greater1_flag, increment)
        base_levels[index] = 1 + flag
        first_greater1 = index if flag & (first_greater1 < 0) else first_greater1
        greater1_context = smaller(greater1_context + 1, 3) if first_greater1 < 0 else 0
    if first_greater1 >= 0:
        flag = read_flag(cabac, Element.coeff_abs_level_greater2_flag, context_set)
        base_levels[first_greater1] += flag

    if p.sps.cabac_bypass_alignment_enabled_flag and _has_escapes(base_levels, count):
        align_bypass(cabac, Element.cabac_bypass_alignment)

    hidden: bint = block.hides_signs and sub.position[0] - sub.position[count - 1] > 3
    signs = read_bypass_flags(cabac, Element.coeff_sign_flag, count - hidden) << hidden
    rice: cint = 0
    rice_limit: cint = 4
    statistic: pointer[uint8_t] = NULL  # until the sub-block's first escape has updated it
    if p.sps.persistent_rice_adaptation_enabled_flag:
        sb_type: cint = 2 * (block.component == 0) + (
            block.kind >= ResidualKind.RESIDUAL_TRANSFORM_SKIP
        )
        statistic = p.adapted.StatCoeff + sb_type
        rice, rice_limit = statistic[0] >> 2, 31
    log2_range = log2_transform_range(address(p.sps), block.component)
    total: cint = 0
    for index in range(count):
        level: cint = base_levels[index] if index < 8 else 1
        if index >= 8 or level == 2 + (index == first_greater1):
            remaining = _parse_level_remaining(p, rice, log2_range, level)
            if statistic != NULL:
                statistic[0] += remaining >= 3 << rice
                statistic[0] -= 2 * remaining < 1 << rice and statistic[0] > 0
                statistic = NULL
            level += remaining
            rice += rice < rice_limit and level > 3 << rice
        total += level
        negative: cint = (
            total & 1 if hidden and index == count - 1 else signs >> (count - 1 - index) & 1
        )
        x = 4 * sub.x + scan.x[sub.position[index]]
        y = 4 * sub.y + scan.y[sub.position[index]]
        append_coefficient(address(p.tables), x, y, level - 2 * negative * level)
    return first_greater1 >= 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def _has_escapes(base_levels: pointer[int32_t], count: cint) -> bint:
    """escapeDataPresent."""
    excess: cint = 0
    for index in range(smaller(count, 8)):
        excess += base_levels[index] - 1
    return count > 8 or excess > 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_level_remaining(p: pointer[Parser], rice: cint, log2_range: cint, base: cint) -> cint:
    """Its range check also bounds the Rice parameter, which grows only with the levels."""
    cabac, element = address(p.cabac), Element.coeff_abs_level_remaining
    prefix = decode_bypass_unary(cabac, 4)
    value = prefix << rice
    if prefix < 4:
        value += decode_long_bypass(cabac, rice) if rice else 0
    elif p.sps.extended_precision_processing_flag:
        longest = 28 - log2_range
        prefix = decode_bypass_unary(cabac, longest)
        value += ((1 << prefix) - 1) << (rice + 1)
        value += decode_long_bypass(cabac, log2_range if prefix == longest else prefix + rice + 1)
    else:
        value += decode_exp_golomb(cabac, rice + 1)
    limit = (1 << log2_range) - base
    if finish(cabac, element, value) > limit:
        return checked(address(cabac.ledger), element, value, 0, limit)
    return value
