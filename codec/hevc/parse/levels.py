"""The levels and signs of a sub-block's coefficients (in clause 7.3.8.11)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2, larger, smaller
from cython.cimports.codec.cabac import (
    Run,
    align_bypass,
    begin_run,
    decode_bypass_unary,
    decode_exp_golomb,
    decode_long_bypass,
    end_run,
    finish,
    peek_bypass,
    read_bypass_flags,
    read_flag,
    read_run_flag,
    take_bypass,
)
from cython.cimports.codec.hevc.parameters import log2_transform_range
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.levels import Scan, SubBlock
from cython.cimports.codec.hevc.parse.state import Parser
from cython.cimports.codec.ledger import checked
from cython.cimports.codec.tables import Residual, ResidualKind
from cython.cimports.libc.stdint import int32_t, uint8_t


def parse_levels(
    p: pointer[Parser],
    block: pointer[Residual],
    sub: pointer[SubBlock],
    scan: pointer[Scan],
    context_set: cint,
) -> bint:
    """Appends the sub-block's coefficients. True if a greater1 flag was set.

    In the masks of flags here, bit 15 is the first coefficient's.
    """
    cabac, count = address(p.cabac), sub.count
    levels = declare(int32_t[16])
    for index in range(16):
        levels[index] = 1
    greater1: cint = 0
    run = declare(Run)
    begin_run(address(run), cabac, Element.coeff_abs_level_greater1_flag)
    for index in range(smaller(count, 8)):
        context: cint = smaller(index + 1, 3) * (greater1 == 0)
        flag = read_run_flag(address(run), 4 * context_set + context)
        levels[index] += flag
        greater1 |= flag << (15 - index)
    end_run(address(run))
    escapes: cint = greater1 | (0xFF & ~(0xFFFF >> count))
    if greater1:
        first = floor_log2(greater1)
        flag = read_flag(cabac, Element.coeff_abs_level_greater2_flag, context_set)
        levels[15 - first] += flag
        escapes ^= (1 - flag) << first

    if p.sps.cabac_bypass_alignment_enabled_flag and escapes:
        align_bypass(cabac, Element.cabac_bypass_alignment)
    hidden: cint = block.hides_signs & (sub.position[0] - sub.position[count - 1] > 3)
    signs = read_bypass_flags(cabac, Element.coeff_sign_flag, count - hidden) << (
        16 - count + hidden
    )
    if escapes:
        _parse_escapes(p, block, escapes, levels)

    out = p.tables.coefficients + p.tables.count.coefficients
    p.tables.count.coefficients += count
    total: cint = 0
    left, top = 4 * sub.x, 4 * sub.y
    for index in range(count):
        position, negative = sub.position[index], signs >> (15 - index) & 1
        total += levels[index]
        out[index].level = (levels[index] ^ -negative) + negative
        out[index].x, out[index].y = left + scan.x[position], top + scan.y[position]
    out[count - 1].level *= 1 - 2 * (hidden & total)
    return greater1 != 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_escapes(
    p: pointer[Parser], block: pointer[Residual], escapes: cint, levels: pointer[int32_t]
) -> void:
    """The range check also bounds the Rice parameter, which grows only with the levels."""
    cabac, element = address(p.cabac), Element.coeff_abs_level_remaining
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
    while escapes:
        place = floor_log2(escapes)
        escapes ^= 1 << place
        level = levels + 15 - place
        remaining = finish(cabac, element, _decode_remaining(p, rice, log2_range))
        limit = (1 << log2_range) - level[0]
        if remaining > limit:
            remaining = checked(address(cabac.ledger), element, remaining, 0, limit)
        if statistic != NULL:
            statistic[0] += remaining >= 3 << rice
            statistic[0] -= 2 * remaining < 1 << rice and statistic[0] > 0
            statistic = NULL
        level[0] += remaining
        rice += (rice < rice_limit) & (level[0] > 3 << rice)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _decode_remaining(p: pointer[Parser], rice: cint, log2_range: cint) -> cint:
    """coeff_abs_level_remaining: a Rice code, whose prefix from 4 on is an Exp-Golomb code."""
    cabac = address(p.cabac)
    bins: cint = peek_bypass(address(cabac.engine), 16)
    prefix = 16 - floor_log2(2 * (bins ^ 0xFFFF) + 1)
    extra = larger(prefix - 3, 0)
    length = prefix + 1 + extra + rice
    if length <= 16 and not cabac.ledger.records_bins:  # nearly always: the code is in sight
        bins >>= 16 - length
        take_bypass(cabac, address(cabac.engine), bins, length)
        return ((smaller(prefix, 3) + (1 << extra) - 1) << rice) + (
            bins & ((1 << (extra + rice)) - 1)
        )
    prefix = decode_bypass_unary(cabac, 4)
    if prefix < 4:
        return (prefix << rice) + decode_long_bypass(cabac, rice)
    if not p.sps.extended_precision_processing_flag:
        return (4 << rice) + decode_exp_golomb(cabac, rice + 1)
    longest = 28 - log2_range
    prefix = decode_bypass_unary(cabac, longest)
    suffix = decode_long_bypass(cabac, log2_range if prefix == longest else prefix + rice + 1)
    return (4 << rice) + (((1 << prefix) - 1) << (rice + 1)) + suffix
