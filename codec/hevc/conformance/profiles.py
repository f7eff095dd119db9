"""What each profile allows (clause A.3)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from codec.conformance.elements import Elements
from codec.conformance.findings import Finding, Severity, outside
from codec.hevc.conformance.headers import Headers
from codec.hevc.picture import ParsedHevcPicture
from codec.hevc.tiles import tile_scan

MAIN, MAIN_10, STILL, RANGE_EXTENSIONS = 1, 2, 3, 4
HIGH_THROUGHPUT, SCREEN_CONTENT = (5, 11), (9, 11)
SMALLEST_TILE = {"ColumnWidthInLumaSamples": 256, "RowHeightInLumaSamples": 64}
TOOLS_OF_444 = (
    "transform_skip_rotation_enabled_flag",
    "transform_skip_context_enabled_flag",
    "implicit_rdpcm_enabled_flag",
    "explicit_rdpcm_enabled_flag",
    "intra_smoothing_disabled_flag",
    "persistent_rice_adaptation_enabled_flag",
    "log2_max_transform_skip_block_size_minus2",
)


@dataclass(frozen=True, slots=True)
class Profile:
    idc: int
    depth: int  # at most
    chroma_format_idc: int  # at most, but in version 1's profiles, which have 4:2:0 only
    intra: bool = False
    one_picture: bool = False
    lower_bit_rate: bool = True

    @property
    def forbidden_tools(self) -> list[str]:
        tools = ["separate_colour_plane_flag"] * (self.chroma_format_idc < 3)
        tools += ["high_precision_offsets_enabled_flag"] * (self.idc < RANGE_EXTENSIONS)
        tools += TOOLS_OF_444 * (self.chroma_format_idc < 3 and self.depth < 16)
        tools += ["chroma_qp_offset_list_enabled_flag"] * (self.chroma_format_idc < 2)
        if self.idc in SCREEN_CONTENT:
            return []
        tools += ["extended_precision_processing_flag"] * (self.depth < 16)
        tools += ["cabac_bypass_alignment_enabled_flag"] * (self.idc not in HIGH_THROUGHPUT)
        return [*tools, "sps_scc_extension_flag", "pps_scc_extension_flag"]


def profile_of(sps: Elements) -> Profile | None:
    idc = sps["general_profile_idc"]
    one_picture = bool(sps["general_one_picture_only_constraint_flag"])
    if idc in (MAIN, MAIN_10, STILL):
        return Profile(idc, 10 if idc == MAIN_10 else 8, 1, one_picture=one_picture or idc == STILL)
    if idc not in (RANGE_EXTENSIONS, *HIGH_THROUGHPUT, *SCREEN_CONTENT):
        return None

    def says(constraint: str) -> bool:
        return bool(sps[f"general_{constraint}_constraint_flag"])

    formats = ("monochrome", "420chroma", "422chroma")
    return Profile(
        idc,
        next((depth for depth in (8, 10, 12, 14) if says(f"max_{depth}bit")), 16),
        next((number for number, name in enumerate(formats) if says(f"max_{name}")), 3),
        says("intra"),
        one_picture,
        says("lower_bit_rate"),
    )


def constraints(headers: Headers) -> Iterator[Finding]:
    sps, pps, picture = headers.sps, headers.pps, headers.picture
    if not (profile := profile_of(sps)):
        message = (
            f"general_profile_idc is {sps['general_profile_idc']}, but a base layer's known "
            "profiles are 1 to 5, 9 and 11; the profile's constraints are not checked"
        )
        yield Finding("profile", message, sps.offset, "general_profile_idc", Severity.WARNING)
        return
    why = f"in the {picture.sequence.profile} profile"
    lowest_format = int(profile.idc < RANGE_EXTENSIONS)
    yield from sps.outside(
        "profile", "chroma_format_idc", lowest_format, profile.chroma_format_idc, why
    )
    for plane in ("luma", "chroma")[: len(picture.sps.format.bit_depths)]:
        yield from sps.outside("profile", f"bit_depth_{plane}_minus8", 0, profile.depth - 8, why)
    for tool in profile.forbidden_tools:
        yield from sps.outside("profile", tool, 0, 0, why)
        yield from pps.outside("profile", tool, 0, 0, why)
    if pps["tiles_enabled_flag"]:
        yield from _tiles(headers, profile, why)
    if (profile.intra or profile.one_picture) and not picture.random_access:
        message = f"the picture is {picture.nal_unit_name}, but must be IDR, CRA or BLA {why}"
        yield Finding("profile", message, headers.offset, "nal_unit_type")


def ctu_bits(headers: Headers, parsed: ParsedHevcPicture) -> Iterator[Finding]:
    sps, ctus = headers.picture.sps, parsed.tables.ctus
    samples = 1 << 2 * sps.CtbLog2SizeY
    raw = sum(
        depth * samples >> sum(sps.format.subsampling(component))
        for component, depth in enumerate(sps.format.bit_depths)
    )
    largest = ctus[np.argmax(ctus["bits"] * (ctus["slice"] >= 0))]
    if (bits := int(largest["bits"])) > 5 * raw // 3 and largest["slice"] >= 0:
        message = (
            f"the CTU at {largest['x']},{largest['y']} has {bits:,} bits, "
            f"but may have {5 * raw // 3:,}, which is 5/3 of RawCtuBits"
        )
        yield Finding("ctu-bits", message, parsed.slices[largest["slice"]].offset)


def _tiles(headers: Headers, profile: Profile, why: str) -> Iterator[Finding]:
    sps, pps = headers.picture.sps, headers.pps
    if profile.idc not in (*HIGH_THROUGHPUT, *SCREEN_CONTENT):
        yield from pps.outside(
            "profile", "entropy_coding_sync_enabled_flag", 0, 0, f"with tiles {why}"
        )
    tiles = np.reshape(tile_scan(sps, headers.picture.pps).tile_of, (-1, sps.PicWidthInCtbsY))
    for (name, least), line in zip(SMALLEST_TILE.items(), (tiles[0], tiles[:, 0]), strict=True):
        size = int(np.unique(line, return_counts=True)[1].min()) << sps.CtbLog2SizeY
        yield from outside("profile", name, size, least, float("inf"), pps.offset, why)
