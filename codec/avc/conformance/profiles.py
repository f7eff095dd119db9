"""What each profile allows (clause A.2)."""

from collections.abc import Iterator
from typing import NamedTuple

from codec.avc.conformance.headers import Headers
from codec.avc.headers.slice_header import SLICE_TYPE_NAMES, SliceHeader
from codec.avc.headers.sps import PROFILES
from codec.conformance.findings import Finding, Severity, outside


class Profile(NamedTuple):
    slice_types: str
    tools: str  # those of `_tools_of` that it has
    chroma_format_idc: int = 1
    depth: int = 8
    rate_factor: int = 1000  # cpbBrVclFactor; that of the NAL HRD is a fifth more


RESILIENCE = "slice groups, redundant pictures, arbitrary slice order"
MAIN_TOOLS = "fields, weighted prediction, CABAC"
HIGH_TOOLS = MAIN_TOOLS + ", the 8x8 transform"
ALL_HIGH_TOOLS = HIGH_TOOLS + ", lossless coding"
LIMITS = {
    66: Profile("I P", RESILIENCE),
    77: Profile("I P B", MAIN_TOOLS),
    88: Profile("I P B SP SI", RESILIENCE + ", fields, weighted prediction, data partitions"),
    100: Profile("I P B", HIGH_TOOLS, 1, 8, 1250),
    110: Profile("I P B", HIGH_TOOLS, 1, 10, 3000),
    122: Profile("I P B", HIGH_TOOLS, 2, 10, 4000),
    244: Profile("I P B", ALL_HIGH_TOOLS, 3, 14, 4000),
    44: Profile("I", ALL_HIGH_TOOLS.replace("CABAC", ""), 3, 14, 4000),
}
CLAIMED_BY_FLAG = (66, 77, 88)  # by constraint_set0_flag to constraint_set2_flag


def constraints(headers: Headers) -> Iterator[Finding]:
    sps = headers.picture.sps
    if sps.profile_idc not in LIMITS:
        message = f"profile_idc is {sps.profile_idc}, which is no profile of a base layer"
        yield Finding("profile", message, headers.sps.offset, "profile_idc", Severity.WARNING)
        return
    claimed = {
        idc: f"{PROFILES[idc]}, which constraint_set{n}_flag claims"
        for n, idc in enumerate(CLAIMED_BY_FLAG)
        if sps.constraint_set_flags[n]
    }
    for idc, name in {**claimed, sps.profile_idc: sps.profile}.items():
        yield from _against(headers, LIMITS[idc], name)
    if "Intra" in sps.profile:
        why = f"in {sps.profile}"
        yield from outside(
            "profile", "nal_unit_type", headers.first.nal.type, 5, 5, headers.offset, why
        )
    if sps.constraint_set_flags[4] and sps.profile_idc in (77, 88, 100, 110):
        yield from headers.sps.outside(
            "profile", "frame_mbs_only_flag", 1, 1, "by constraint_set4_flag"
        )


def _against(headers: Headers, profile: Profile, name: str) -> Iterator[Finding]:
    why, sps = f"in {name}", headers.picture.sps
    yield from headers.sps.outside(
        "profile", "chroma_format_idc", 0, profile.chroma_format_idc, why
    )
    for element in ("bit_depth_luma_minus8", "bit_depth_chroma_minus8"):
        yield from headers.sps.outside("profile", element, 0, profile.depth - 8, why)
    types = profile.slice_types.split()
    if sps.constraint_set_flags[5] and sps.profile_idc in (77, 88, 100) and "B" in types:
        types.remove("B")
    faults: dict[str, tuple[int, str]] = {}
    latest: dict[int, int] = {}
    for offset, header in headers.slices.items():
        if (kind := SLICE_TYPE_NAMES[header.type]) not in types:
            faults.setdefault(f"{kind} slices", (offset, "slice_type"))
        goes_back = header.first_mb_in_slice < latest.get(header.colour_plane_id, 0)
        latest[header.colour_plane_id] = header.first_mb_in_slice
        for tool, element in _tools_of(header, goes_back):
            if tool not in profile.tools.split(", "):
                faults.setdefault(tool, (offset, element))
    for tool, (offset, element) in faults.items():
        yield Finding("profile", f"it uses {tool}, but must not {why}", offset, element)


def _tools_of(header: SliceHeader, goes_back: bool) -> list[tuple[str, str]]:
    sps, pps = header.sps, header.pps
    tools = (
        (pps.slice_groups > 1, "slice groups", "num_slice_groups_minus1"),
        (
            pps.redundant_pic_cnt_present_flag,
            "redundant pictures",
            "redundant_pic_cnt_present_flag",
        ),
        (goes_back, "arbitrary slice order", "first_mb_in_slice"),
        (not sps.frame_mbs_only_flag, "fields", "frame_mbs_only_flag"),
        (pps.weighted_pred_flag, "weighted prediction", "weighted_pred_flag"),
        (pps.weighted_bipred_idc, "weighted prediction", "weighted_bipred_idc"),
        (pps.entropy_coding_mode_flag, "CABAC", "entropy_coding_mode_flag"),
        (header.nal.is_partition, "data partitions", "nal_unit_type"),
        (pps.transform_8x8_mode_flag, "the 8x8 transform", "transform_8x8_mode_flag"),
        (
            sps.qpprime_y_zero_transform_bypass_flag,
            "lossless coding",
            "qpprime_y_zero_transform_bypass_flag",
        ),
    )
    return [(tool, element) for is_used, tool, element in tools if is_used]
