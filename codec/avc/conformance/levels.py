"""Level limits (clause A.3)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from codec.avc.conformance.headers import Headers, offset_of
from codec.avc.conformance.profiles import LIMITS
from codec.avc.headers.sps import FIRST_PROFILES, Sps
from codec.avc.picture import ParsedAvcPicture
from codec.conformance.access_unit import RateLimits, Schedule
from codec.conformance.findings import Finding, Severity, outside


class Level(NamedTuple):
    MaxMBPS: int
    MaxFS: int
    MaxDpbMbs: int
    MaxBR: int
    MaxCPB: int
    MaxVmvR: int
    MinCR: int
    MaxMvsPer2Mb: int = 64


# Table A-1.
LEVELS = {
    "1": Level(1485, 99, 396, 64, 175, 64, 2),
    "1b": Level(1485, 99, 396, 128, 350, 64, 2),
    "1.1": Level(3000, 396, 900, 192, 500, 128, 2),
    "1.2": Level(6000, 396, 2376, 384, 1000, 128, 2),
    "1.3": Level(11_880, 396, 2376, 768, 2000, 128, 2),
    "2": Level(11_880, 396, 2376, 2000, 2000, 128, 2),
    "2.1": Level(19_800, 792, 4752, 4000, 4000, 256, 2),
    "2.2": Level(20_250, 1620, 8100, 4000, 4000, 256, 2),
    "3": Level(40_500, 1620, 8100, 10_000, 10_000, 256, 2, 32),
    "3.1": Level(108_000, 3600, 18_000, 14_000, 14_000, 512, 4, 16),
    "3.2": Level(216_000, 5120, 20_480, 20_000, 20_000, 512, 4, 16),
    "4": Level(245_760, 8192, 32_768, 20_000, 25_000, 512, 4, 16),
    "4.1": Level(245_760, 8192, 32_768, 50_000, 62_500, 512, 2, 16),
    "4.2": Level(522_240, 8704, 34_816, 50_000, 62_500, 512, 2, 16),
    "5": Level(589_824, 22_080, 110_400, 135_000, 135_000, 512, 2, 16),
    "5.1": Level(983_040, 36_864, 184_320, 240_000, 240_000, 512, 2, 16),
    "5.2": Level(2_073_600, 36_864, 184_320, 240_000, 240_000, 512, 2, 16),
    "6": Level(4_177_920, 139_264, 696_320, 240_000, 240_000, 8192, 2, 16),
    "6.1": Level(8_355_840, 139_264, 696_320, 480_000, 480_000, 8192, 2, 16),
    "6.2": Level(16_711_680, 139_264, 696_320, 800_000, 800_000, 8192, 2, 16),
}
WITH_MIN_CR = (*FIRST_PROFILES, 100)
NO_MIN_CR = 1e6  # bytes a sample


def limits(headers: Headers) -> Iterator[Finding]:
    sps, elements = headers.picture.sps, headers.sps
    if not (level := LEVELS.get(sps.level)):
        message = f"level_idc is {sps.level_idc}, but the levels are {', '.join(LEVELS)}"
        yield Finding("level", message, elements.offset, "level_idc", Severity.WARNING)
        return
    why, size, side = f"at level {sps.level}", _frame_size(sps), math.isqrt(8 * level.MaxFS)
    for name, value, most in (
        ("FrameSizeInMbs", size, level.MaxFS),
        ("PicWidthInMbs", sps.PicWidthInMbs, side),
        ("FrameHeightInMbs", sps.FrameHeightInMbs, side),
    ):
        yield from outside("picture-size", name, value, 1, most, elements.offset, why)
    for name in ("max_num_ref_frames", "max_dec_frame_buffering"):
        most = min(level.MaxDpbMbs // size, 16)
        yield from elements.outside("dpb", name, 0, most, f"for this size {why}")
    if not 21 <= sps.level_idc <= 41:
        yield from elements.outside("level", "frame_mbs_only_flag", 1, 1, why)
    has_b_slices = (
        sps.profile_idc != 66 and "Intra" not in sps.profile and "Constrained" not in sps.profile
    )
    if has_b_slices and (sps.level_idc >= 30 or sps.profile_idc == 88):
        yield from elements.outside("level", "direct_8x8_inference_flag", 1, 1, why)


def vectors(headers: Headers, parsed: ParsedAvcPicture) -> Iterator[Finding]:
    sps, blocks, cus = headers.picture.sps, parsed.tables.inter, parsed.tables.cus
    if not (level := LEVELS.get(sps.level)) or not len(blocks):
        return
    why = f"at level {sps.level}"
    moves = blocks["motion"]["mv"].astype(np.int32)
    moves[cus["field"][blocks["cu"]] != 0, :, 1] *= 2
    reaches = 8192 if sps.level_idc >= 60 else 2048, level.MaxVmvR
    for axis, reach in enumerate(reaches):
        beyond = (moves[..., axis] < -4 * reach) | (moves[..., axis] >= 4 * reach)
        for row, side in np.argwhere(beyond)[:1].tolist():
            message = (
                f"a vector at {blocks['x'][row]},{blocks['y'][row]} moves "
                f"{moves[row, side, axis] / 4:g} samples {('across', 'down')[axis]}, but must stay "
                f"within {-reach} to {reach - 0.25} {why}"
            )
            yield Finding("vectors", message, offset_of(parsed, blocks["cu"][row]))
    used = (blocks["motion"]["ref_idx"] >= 0).sum(axis=1)
    is_small = (blocks["w"] < 8) | (blocks["h"] < 8)
    # Direct parts that move alike are one row, so this count is never too high.
    counts = np.bincount(blocks["cu"], used * ~(is_small & (blocks["direct"] != 0)), len(cus))
    for cu in np.flatnonzero(counts[1:] + counts[:-1] > level.MaxMvsPer2Mb)[:1].tolist():
        message = (
            f"the macroblock at {cus['x'][cu]},{cus['y'][cu]} and the next have "
            f"{counts[cu] + counts[cu + 1]:.0f} vectors, but may have {level.MaxMvsPer2Mb} {why}"
        )
        yield Finding("vectors", message, offset_of(parsed, cu), severity=Severity.WARNING)
    for block in blocks[is_small & (used == 2) & (blocks["direct"] == 0)][
        : int(sps.level_idc > 30)
    ]:
        message = (
            f"the block at {block['x']},{block['y']} has two vectors at {block['w']}x{block['h']}, "
            f"but must be at least 8x8 for that {why}"
        )
        yield Finding("vectors", message, offset_of(parsed, block["cu"]), "sub_mb_type")


def macroblock_bits(headers: Headers, parsed: ParsedAvcPicture) -> Iterator[Finding]:
    """Mode bits lie outside macroblock_layer(), and the count of CABAC is off by less than one."""
    cus, most = parsed.tables.cus, 128 + _raw_bits(headers.picture.sps)
    bits = cus["bits"].sum(axis=1) - cus["bits"][:, 1]
    for cu in np.flatnonzero(bits >= most + 1)[:1].tolist():
        message = (
            f"the macroblock at {cus['x'][cu]},{cus['y'][cu]} has {bits[cu]:,.0f} bits, "
            f"but may have {most:,}, which is 128 more than its raw samples"
        )
        yield Finding("ctu-bits", message, offset_of(parsed, cu), severity=Severity.WARNING)


def bin_count(headers: Headers, parsed: ParsedAvcPicture) -> Iterator[Finding]:
    """Clause 7.4.2.10, over both fields of a frame together. x264 does not keep to it."""
    picture = parsed.coded
    bins = sum(total.context_bins + total.bypass_bins for total in parsed.elements)
    size = sum(unit.size for unit in picture.units if picture.notes[unit.offset].lists)
    planes = 1 + len(parsed.chroma_plane_tables)
    most = 32 * size // 3 + planes * _raw_bits(picture.sps) * _frame_size(picture.sps) // 32
    why = f"for its {size:,} bytes; cabac_zero_words are missing"
    yield from outside(
        "bins", "BinCountsInNALunits", bins, 0, most, headers.offset, why, Severity.WARNING
    )


def rate_limits(headers: Headers) -> RateLimits | None:
    sps = headers.picture.sps
    level, profile = LEVELS.get(sps.level), LIMITS.get(sps.profile_idc)
    if not level or not profile:
        return None
    vcl, nal = (
        Schedule("", factor * level.MaxBR, factor * level.MaxCPB, False, is_vcl)
        for factor, is_vcl in ((profile.rate_factor, True), (profile.rate_factor * 6 // 5, False))
    )
    # The shortest interval is that of a field wherever there may be fields.
    interval = 1 / 300 if sps.level_idc >= 60 else 1 / (172 * (2 - sps.frame_mbs_only_flag))
    size = 1.5 / level.MinCR if sps.profile_idc in WITH_MIN_CR else NO_MIN_CR
    return RateLimits(f"level {sps.level}", 256 * level.MaxMBPS, interval, size, vcl, nal)


def _frame_size(sps: Sps) -> int:
    return sps.PicWidthInMbs * sps.FrameHeightInMbs


def _raw_bits(sps: Sps) -> int:
    return 256 * sps.BitDepthY + 2 * sps.MbWidthC * sps.MbHeightC * sps.BitDepthC
