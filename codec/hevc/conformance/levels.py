"""Tier and level limits (clause A.4)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from codec.conformance.access_unit import RateLimits, Schedule
from codec.conformance.findings import Finding, Severity, outside
from codec.hevc.conformance.headers import Headers
from codec.hevc.conformance.profiles import (
    HIGH_THROUGHPUT,
    RANGE_EXTENSIONS,
    SCREEN_CONTENT,
    profile_of,
)


class Level(NamedTuple):
    """The pairs are for the Main and the High tier."""

    MaxLumaPs: int
    MaxLumaSr: int
    MaxSliceSegmentsPerPicture: int
    MaxTileRows: int
    MaxTileCols: int
    MaxCPB: tuple[int, ...]
    MaxBR: tuple[int, ...]
    MinCrBase: tuple[int, ...]


# By general_level_idc.
LEVELS = {
    30: Level(36_864, 552_960, 16, 1, 1, (350,), (128,), (2,)),
    60: Level(122_880, 3_686_400, 16, 1, 1, (1500,), (1500,), (2,)),
    63: Level(245_760, 7_372_800, 20, 1, 1, (3000,), (3000,), (2,)),
    90: Level(552_960, 16_588_800, 30, 2, 2, (6000,), (6000,), (2,)),
    93: Level(983_040, 33_177_600, 40, 3, 3, (10000,), (10000,), (2,)),
    120: Level(2_228_224, 66_846_720, 75, 5, 5, (12000, 30000), (12000, 30000), (4, 4)),
    123: Level(2_228_224, 133_693_440, 75, 5, 5, (20000, 50000), (20000, 50000), (4, 4)),
    150: Level(8_912_896, 267_386_880, 200, 11, 10, (25000, 100000), (25000, 100000), (6, 4)),
    153: Level(8_912_896, 534_773_760, 200, 11, 10, (40000, 160000), (40000, 160000), (8, 4)),
    156: Level(8_912_896, 1_069_547_520, 200, 11, 10, (60000, 240000), (60000, 240000), (8, 4)),
    180: Level(35_651_584, 1_069_547_520, 600, 22, 20, (60000, 240000), (60000, 240000), (8, 4)),
    183: Level(35_651_584, 2_139_095_040, 600, 22, 20, (120000, 480000), (120000, 480000), (8, 4)),
    186: Level(35_651_584, 4_278_190_080, 600, 22, 20, (240000, 800000), (240000, 800000), (6, 4)),
}
UNLIMITED = 255  # level 8.5
LEVEL_5 = 150
MOST_PICTURES_A_SECOND = 300
MOST_CURRENT_REFERENCES = 8
SAMPLES_PER_LUMA_SAMPLE = (1, 1.5, 2, 3)  # by chroma_format_idc


def limits(headers: Headers) -> Iterator[Finding]:
    sps, pps, values = headers.sps, headers.pps, headers.picture.sps
    idc = sps["general_level_idc"]
    if not (level := LEVELS.get(idc)):
        if idc != UNLIMITED:
            known = ", ".join(map(str, LEVELS))
            message = f"general_level_idc is {idc}, but the levels are {known} and {UNLIMITED}"
            yield Finding("level", message, sps.offset, "general_level_idc", Severity.WARNING)
        return
    why = f"at level {headers.picture.sequence.level}"
    yield from sps.outside("level", "general_tier_flag", 0, len(level.MaxBR) - 1, why)
    size = values.format.width * values.format.height
    yield from outside(
        "picture-size", "PicSizeInSamplesY", size, 0, level.MaxLumaPs, sps.offset, why
    )
    for name in ("pic_width_in_luma_samples", "pic_height_in_luma_samples"):
        yield from sps.outside("picture-size", name, 0, math.isqrt(8 * level.MaxLumaPs), why)
    if idc >= LEVEL_5:
        yield from outside("level", "CtbSizeY", 1 << values.CtbLog2SizeY, 32, 64, sps.offset, why)
    most = _max_dpb_size(level, size, 7 if sps["general_profile_idc"] in SCREEN_CONTENT else 6)
    name, value = "sps_max_dec_pic_buffering_minus1", values.ordering.max_dec_pic_buffering_minus1
    yield from outside("dpb", name, value, 0, most - 1, sps.offset, f"for this size {why}")
    yield from pps.outside("tiles", "num_tile_columns_minus1", 0, level.MaxTileCols - 1, why)
    yield from pps.outside("tiles", "num_tile_rows_minus1", 0, level.MaxTileRows - 1, why)
    used = headers.first_header.NumPicTotalCurr
    yield from outside(
        "level", "NumPicTotalCurr", used, 0, MOST_CURRENT_REFERENCES, headers.offset, why
    )
    if (count := len(headers.slices)) > (most := level.MaxSliceSegmentsPerPicture):
        message = f"the picture has {count} slice segments, but may have {most} {why}"
        yield Finding("slices", message, headers.slices[most].offset)


def rate_limits(headers: Headers) -> RateLimits | None:
    level, profile = LEVELS.get(headers.sps["general_level_idc"]), profile_of(headers.sps)
    # The factors of the screen content profiles, and of most high throughput ones, are not known.
    if not level or not profile or profile.idc in SCREEN_CONTENT:
        return None
    if profile.idc in HIGH_THROUGHPUT and not profile.intra:
        return None
    tier = min(headers.sps["general_tier_flag"], len(level.MaxBR) - 1)
    # FormatCapabilityFactor is the size of the samples in bytes, and CpbVclFactor follows it.
    capability = SAMPLES_PER_LUMA_SAMPLE[profile.chroma_format_idc] * profile.depth / 8
    is_main = profile.chroma_format_idc == 1 and profile.depth <= 10
    exact = 1000 if is_main else capability * 2000 / 3
    hbr = 1 if profile.idc < RANGE_EXTENSIONS else 2 - profile.lower_bit_rate
    hbr *= 12 if profile.idc in HIGH_THROUGHPUT else 1
    min_cr = max(1, level.MinCrBase[tier] * (0.5 if profile.chroma_format_idc > 1 else 1) / hbr)
    vcl, nal = (
        Schedule("", factor * hbr * level.MaxBR[tier], factor * level.MaxCPB[tier], False, is_vcl)
        for factor, is_vcl in ((round(exact), True), (round(1.1 * exact), False))
    )
    sequence = headers.picture.sequence
    name = f"level {sequence.level}, {sequence.tier} tier"
    interval = 1 / MOST_PICTURES_A_SECOND
    return RateLimits(name, level.MaxLumaSr, interval, capability / min_cr, vcl, nal)


def _max_dpb_size(level: Level, size: int, pictures: int) -> int:
    for quarters, scaled in ((1, 4 * pictures), (2, 2 * pictures), (3, 4 * pictures // 3)):
        if size <= quarters * level.MaxLumaPs >> 2:
            return min(scaled, 16)
    return pictures
