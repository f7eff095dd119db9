"""The sequence parameter set (clause 7.3.2.1)."""

from dataclasses import dataclass, field, fields
from functools import cached_property

from codec.avc.headers.scaling_list import DEFAULT_LISTS, ScalingLists, read_scaling_matrix
from codec.avc.headers.vui import Vui, read_vui_parameters
from codec.errors import StreamError, require_range
from codec.picture import CHROMA_SHIFTS, PictureFormat, SequenceInfo
from codec.syntax import SyntaxReader, structure

# Level 6.2's MaxFS, and the longest side that it allows.
MAX_FRAME_SIZE = 139_264
MAX_SIDE = 1055
MAX_REFERENCE_FRAMES = 16
PROFILES = {
    44: "CAVLC 4:4:4 Intra",
    66: "Baseline",
    77: "Main",
    83: "Scalable Baseline",
    86: "Scalable High",
    88: "Extended",
    100: "High",
    110: "High 10",
    118: "Multiview High",
    122: "High 4:2:2",
    128: "Stereo High",
    134: "MFC High",
    135: "MFC Depth High",
    138: "Multiview Depth High",
    139: "Enhanced Multiview Depth High",
    144: "High 4:4:4 (withdrawn)",
    244: "High 4:4:4 Predictive",
}
FIRST_PROFILES = (66, 77, 88)  # which know only 8-bit 4:2:0
# By profile_idc: the constraint flags that make it a narrower profile.
NARROWER_PROFILES: dict[int, dict[tuple[int, ...], str]] = {
    66: {(1,): "Constrained Baseline"},
    100: {(4, 5): "Constrained High", (4,): "Progressive High"},
    110: {(3,): "High 10 Intra", (4,): "Progressive High 10"},
    122: {(3,): "High 4:2:2 Intra"},
    244: {(3,): "High 4:4:4 Intra"},
}


@dataclass(eq=False)
class Sps:
    profile_idc: int
    constraint_set_flags: tuple[int, ...]
    level_idc: int = 0
    seq_parameter_set_id: int = 0
    chroma_format_idc: int = 1
    separate_colour_plane_flag: int = 0
    ChromaArrayType: int = 1
    MbWidthC: int = 8
    MbHeightC: int = 8
    BitDepthY: int = 8
    BitDepthC: int = 8
    qpprime_y_zero_transform_bypass_flag: int = 0
    scaling_lists: ScalingLists | None = None
    frame_num_bits: int = 4
    pic_order_cnt_type: int = 0
    poc_lsb_bits: int = 4
    delta_pic_order_always_zero_flag: int = 0
    offset_for_non_ref_pic: int = 0
    offset_for_top_to_bottom_field: int = 0
    offset_for_ref_frame: tuple[int, ...] = ()
    max_num_ref_frames: int = 0
    gaps_in_frame_num_value_allowed_flag: int = 0
    PicWidthInMbs: int = 1
    PicHeightInMapUnits: int = 1
    FrameHeightInMbs: int = 1
    frame_mbs_only_flag: int = 1
    mb_adaptive_frame_field_flag: int = 0
    direct_8x8_inference_flag: int = 0
    crop: tuple[int, int, int, int] = (0, 0, 0, 0)
    vui: Vui = field(default_factory=Vui)

    def says_the_same_as(self, other: "Sps") -> bool:
        return all(getattr(self, each.name) == getattr(other, each.name) for each in fields(self))

    @property
    def profile(self) -> str:
        for flags, name in NARROWER_PROFILES.get(self.profile_idc, {}).items():
            if all(self.constraint_set_flags[flag] for flag in flags):
                return name
        return PROFILES.get(self.profile_idc, f"profile {self.profile_idc}")

    @property
    def level(self) -> str:
        flagged = self.constraint_set_flags[3] and self.profile_idc in FIRST_PROFILES
        is_1b = self.level_idc == 9 or (self.level_idc == 11 and flagged)
        return "1b" if is_1b else f"{self.level_idc / 10:g}"

    @cached_property
    def sequence(self) -> SequenceInfo:
        depths = (self.BitDepthY, *[self.BitDepthC] * (2 if self.chroma_format_idc else 0))
        if self.separate_colour_plane_flag:
            depths = (self.BitDepthY,) * 3
        size = 16 * self.PicWidthInMbs, 16 * self.FrameHeightInMbs
        picture = PictureFormat(
            *size, self.chroma_format_idc, depths, self.crop, grey_chroma=not self.chroma_format_idc
        )
        vui = self.vui
        rate = vui.tick_rate / 2 if vui.tick_rate else None
        return SequenceInfo(
            self.profile,
            "",
            self.level,
            picture,
            16,
            vui.colour,
            rate,
            False,
            vui.sample_aspect_ratio,
            ""
            if self.frame_mbs_only_flag
            else ("PAFF", "MBAFF")[self.mb_adaptive_frame_field_flag],
        )


@structure("seq_parameter_set_data")
def read_sps(r: SyntaxReader) -> Sps:
    profile_idc = r.u(8, "profile_idc")
    sps = Sps(profile_idc, tuple(r.flag(f"constraint_set{i}_flag") for i in range(6)))
    r.u(2, "reserved_zero_2bits")
    sps.level_idc = r.u(8, "level_idc")
    r.explain(f"level {sps.level}")
    sps.seq_parameter_set_id = r.ue("seq_parameter_set_id", 31)
    _read_sample_format(r, sps, profile_idc in PROFILES and profile_idc not in FIRST_PROFILES)
    sps.frame_num_bits = r.ue("log2_max_frame_num_minus4", 12) + 4
    _read_order_count(r, sps)
    sps.max_num_ref_frames = r.ue("max_num_ref_frames", MAX_REFERENCE_FRAMES)
    sps.gaps_in_frame_num_value_allowed_flag = r.flag("gaps_in_frame_num_value_allowed_flag")
    _read_size(r, sps)
    if r.flag("vui_parameters_present_flag"):
        try:
            sps.vui = read_vui_parameters(r)
        except StreamError as error:  # Encoders cut it short, and decoding does not need it.
            r.tolerate(error)
            r.pass_over("unparsed", r.bits_left)
    width, height = sps.sequence.format.cropped_size
    r.summarise(f"{sps.profile}, level {sps.level}, {width}×{height}")
    return sps


def _read_sample_format(r: SyntaxReader, sps: Sps, present: bool) -> None:
    chroma = sps.chroma_format_idc = r.ue("chroma_format_idc", 3, when=present, otherwise=1)
    sps.separate_colour_plane_flag = r.flag("separate_colour_plane_flag", when=chroma == 3)
    sps.ChromaArrayType = 0 if sps.separate_colour_plane_flag else chroma
    r.derive("ChromaArrayType", sps.ChromaArrayType)
    sps.MbWidthC, sps.MbHeightC = ((0, 0), (8, 8), (8, 16), (16, 16))[sps.ChromaArrayType]
    sps.BitDepthY = r.ue("bit_depth_luma_minus8", 6, when=present) + 8
    sps.BitDepthC = r.ue("bit_depth_chroma_minus8", 6, when=present) + 8
    sps.qpprime_y_zero_transform_bypass_flag = r.flag(
        "qpprime_y_zero_transform_bypass_flag", when=present
    )
    if r.flag("seq_scaling_matrix_present_flag", when=present):
        sps.scaling_lists = read_scaling_matrix(r, "seq", 12 if chroma == 3 else 8, DEFAULT_LISTS)


def _read_order_count(r: SyntaxReader, sps: Sps) -> None:
    sps.pic_order_cnt_type = r.ue("pic_order_cnt_type", 2)
    if sps.pic_order_cnt_type == 0:
        sps.poc_lsb_bits = r.ue("log2_max_pic_order_cnt_lsb_minus4", 12) + 4
    elif sps.pic_order_cnt_type == 1:
        sps.delta_pic_order_always_zero_flag = r.flag("delta_pic_order_always_zero_flag")
        sps.offset_for_non_ref_pic = r.se("offset_for_non_ref_pic")
        sps.offset_for_top_to_bottom_field = r.se("offset_for_top_to_bottom_field")
        cycle = r.ue("num_ref_frames_in_pic_order_cnt_cycle", 255)
        sps.offset_for_ref_frame = tuple(
            r.se("offset_for_ref_frame", at=(i,)) for i in range(cycle)
        )


def _read_size(r: SyntaxReader, sps: Sps) -> None:
    sps.PicWidthInMbs = r.ue("pic_width_in_mbs_minus1", MAX_SIDE - 1) + 1
    sps.PicHeightInMapUnits = r.ue("pic_height_in_map_units_minus1", MAX_SIDE - 1) + 1
    sps.frame_mbs_only_flag = r.flag("frame_mbs_only_flag")
    interlaced = 1 - sps.frame_mbs_only_flag
    sps.FrameHeightInMbs = sps.PicHeightInMapUnits << interlaced
    r.derive("FrameHeightInMbs", sps.FrameHeightInMbs)
    require_range("FrameSizeInMbs", sps.PicWidthInMbs * sps.FrameHeightInMbs, 1, MAX_FRAME_SIZE)
    sps.mb_adaptive_frame_field_flag = r.flag("mb_adaptive_frame_field_flag", when=interlaced)
    sps.direct_8x8_inference_flag = r.flag("direct_8x8_inference_flag")
    cropped = r.flag("frame_cropping_flag")
    shift_x, shift_y = CHROMA_SHIFTS[sps.ChromaArrayType]
    margins = []
    for sides, room, shift in (
        (("left", "right"), 16 * sps.PicWidthInMbs, shift_x),
        (("top", "bottom"), 16 * sps.FrameHeightInMbs, shift_y + interlaced),
    ):
        for side in sides:
            margin = r.ue(f"frame_crop_{side}_offset", (room - 1) >> shift, when=cropped) << shift
            r.explain(f"{margin} luma samples are cropped")
            margins.append(margin)
            room -= margin
    sps.crop = margins[0], margins[1], margins[2], margins[3]


@structure("seq_parameter_set_extension")
def read_sps_extension(r: SyntaxReader) -> None:
    r.ue("seq_parameter_set_id", 31)
    if r.ue("aux_format_idc", 3):
        bits = r.ue("bit_depth_aux_minus8", 4) + 9
        r.flag("alpha_incr_flag")
        r.u(bits, "alpha_opaque_value")
        r.u(bits, "alpha_transparent_value")
    r.flag("additional_extension_flag")
