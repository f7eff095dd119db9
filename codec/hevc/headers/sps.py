"""The sequence parameter set (clause 7.3.2.2)."""

from codec.errors import StreamError, require_range
from codec.hevc.headers.extensions import ExtensionFlags, SpsRangeExtension, read_sps_extensions
from codec.hevc.headers.ordering import Ordering, read_sub_layer_ordering
from codec.hevc.headers.profile import ProfileTierLevel, read_profile_tier_level
from codec.hevc.headers.reference_sets import (
    LongTerm,
    ShortTermSet,
    read_long_term_candidates,
    read_st_ref_pic_set,
)
from codec.hevc.headers.scaling_list import DEFAULT_LISTS, ScalingLists, read_scaling_list_data
from codec.hevc.headers.vui import Vui, read_vui_parameters
from codec.picture import CHROMA_SHIFTS, PictureFormat
from codec.syntax import SyntaxReader

# Level 6.2's MaxLumaPs, and the longest side that it allows.
MAX_LUMA_SAMPLES = 35_651_584
MAX_SIDE = 16_888


class Sps(SpsRangeExtension):
    """Elements and derived variables under the standard's names. Defaults are inferred values."""

    sps_video_parameter_set_id: int
    sps_seq_parameter_set_id: int
    profile_tier_level: ProfileTierLevel
    chroma_format_idc: int
    separate_colour_plane_flag = 0
    ChromaArrayType: int
    pic_width_in_luma_samples: int
    pic_height_in_luma_samples: int
    BitDepthY: int
    BitDepthC: int
    format: PictureFormat
    poc_lsb_bits: int
    ordering: Ordering
    MinCbLog2SizeY: int
    CtbLog2SizeY: int
    MinTbLog2SizeY: int
    MaxTbLog2SizeY: int
    PicWidthInCtbsY: int
    PicHeightInCtbsY: int
    max_transform_hierarchy_depth_inter: int
    max_transform_hierarchy_depth_intra: int
    scaling_lists: ScalingLists | None = None  # None when they are not enabled
    amp_enabled_flag: int
    sample_adaptive_offset_enabled_flag: int
    pcm_enabled_flag: int
    PcmBitDepthY = 0
    PcmBitDepthC = 0
    Log2MinIpcmCbSizeY = 0
    Log2MaxIpcmCbSizeY = 0
    pcm_loop_filter_disabled_flag = 0
    short_term_sets: list[ShortTermSet]
    long_term_ref_pics_present_flag: int
    long_term_candidates: tuple[LongTerm, ...] = ()
    sps_temporal_mvp_enabled_flag: int
    strong_intra_smoothing_enabled_flag: int
    vui = Vui()
    extensions: ExtensionFlags

    @property
    def ctu_count(self) -> int:
        return self.PicWidthInCtbsY * self.PicHeightInCtbsY


def read_sps(r: SyntaxReader) -> Sps:
    sps = Sps()
    sps.sps_video_parameter_set_id = r.u(4, "sps_video_parameter_set_id")
    max_sub_layers_minus1 = r.u(3, "sps_max_sub_layers_minus1", high=6)
    r.flag("sps_temporal_id_nesting_flag")
    sps.profile_tier_level = read_profile_tier_level(r, max_sub_layers_minus1)
    sps.sps_seq_parameter_set_id = r.ue("sps_seq_parameter_set_id", 15)
    _read_format(r, sps)
    sps.poc_lsb_bits = r.ue("log2_max_pic_order_cnt_lsb_minus4", 12) + 4
    sps.ordering = read_sub_layer_ordering(r, "sps_", max_sub_layers_minus1)
    _read_block_sizes(r, sps)
    if r.flag("scaling_list_enabled_flag"):
        present = r.flag("sps_scaling_list_data_present_flag")
        sps.scaling_lists = read_scaling_list_data(r) if present else DEFAULT_LISTS
    sps.amp_enabled_flag = r.flag("amp_enabled_flag")
    sps.sample_adaptive_offset_enabled_flag = r.flag("sample_adaptive_offset_enabled_flag")
    sps.pcm_enabled_flag = r.flag("pcm_enabled_flag")
    if sps.pcm_enabled_flag:
        _read_pcm(r, sps)
    sps.short_term_sets = []
    for _ in range(r.ue("num_short_term_ref_pic_sets", 64)):
        sps.short_term_sets.append(read_st_ref_pic_set(r, sps.short_term_sets, False))
    sps.long_term_ref_pics_present_flag = r.flag("long_term_ref_pics_present_flag")
    if sps.long_term_ref_pics_present_flag:
        sps.long_term_candidates = read_long_term_candidates(r, sps.poc_lsb_bits)
    sps.sps_temporal_mvp_enabled_flag = r.flag("sps_temporal_mvp_enabled_flag")
    sps.strong_intra_smoothing_enabled_flag = r.flag("strong_intra_smoothing_enabled_flag")
    if r.flag("vui_parameters_present_flag"):
        sps.vui = read_vui_parameters(r, max_sub_layers_minus1)
    sps.extensions = read_sps_extensions(r, sps)
    return sps


def _read_format(r: SyntaxReader, sps: Sps) -> None:
    sps.chroma_format_idc = r.ue("chroma_format_idc", 3)
    if sps.chroma_format_idc == 3:
        sps.separate_colour_plane_flag = r.flag("separate_colour_plane_flag")
    sps.ChromaArrayType = 0 if sps.separate_colour_plane_flag else sps.chroma_format_idc
    width = sps.pic_width_in_luma_samples = r.ue("pic_width_in_luma_samples", MAX_SIDE, low=8)
    height = sps.pic_height_in_luma_samples = r.ue("pic_height_in_luma_samples", MAX_SIDE, low=8)
    require_range("PicSizeInSamplesY", width * height, 64, MAX_LUMA_SAMPLES)
    left = right = top = bottom = 0
    if r.flag("conformance_window_flag"):
        shift_x, shift_y = CHROMA_SHIFTS[sps.chroma_format_idc]
        left = r.ue("conf_win_left_offset", (width - 1) >> shift_x) << shift_x
        right = r.ue("conf_win_right_offset", (width - 1 - left) >> shift_x) << shift_x
        top = r.ue("conf_win_top_offset", (height - 1) >> shift_y) << shift_y
        bottom = r.ue("conf_win_bottom_offset", (height - 1 - top) >> shift_y) << shift_y
    sps.BitDepthY = r.ue("bit_depth_luma_minus8", 8) + 8
    sps.BitDepthC = r.ue("bit_depth_chroma_minus8", 8) + 8
    depths = (sps.BitDepthY, *[sps.BitDepthC] * (2 if sps.chroma_format_idc else 0))
    crop = (left, right, top, bottom)
    sps.format = PictureFormat(width, height, sps.chroma_format_idc, depths, crop)


def _read_block_sizes(r: SyntaxReader, sps: Sps) -> None:
    min_cb = sps.MinCbLog2SizeY = r.ue("log2_min_luma_coding_block_size_minus3", 3) + 3
    ctb = sps.CtbLog2SizeY = min_cb + r.ue(
        "log2_diff_max_min_luma_coding_block_size", 6 - min_cb, low=max(4 - min_cb, 0)
    )
    min_tb = sps.MinTbLog2SizeY = r.ue("log2_min_luma_transform_block_size_minus2", min_cb - 3) + 2
    sps.MaxTbLog2SizeY = min_tb + r.ue(
        "log2_diff_max_min_luma_transform_block_size", min(ctb, 5) - min_tb
    )
    max_depth = ctb - min_tb
    sps.max_transform_hierarchy_depth_inter = r.ue("max_transform_hierarchy_depth_inter", max_depth)
    sps.max_transform_hierarchy_depth_intra = r.ue("max_transform_hierarchy_depth_intra", max_depth)
    for name, side in (("width", sps.format.width), ("height", sps.format.height)):
        if side % (1 << min_cb):
            element = f"pic_{name}_in_luma_samples"
            message = f"{element} is {side}, but must be a multiple of {1 << min_cb}"
            raise StreamError(message, element)
    sps.PicWidthInCtbsY = (sps.format.width + (1 << ctb) - 1) >> ctb
    sps.PicHeightInCtbsY = (sps.format.height + (1 << ctb) - 1) >> ctb


def _read_pcm(r: SyntaxReader, sps: Sps) -> None:
    sps.PcmBitDepthY = r.u(4, "pcm_sample_bit_depth_luma_minus1", high=sps.BitDepthY - 1) + 1
    sps.PcmBitDepthC = r.u(4, "pcm_sample_bit_depth_chroma_minus1", high=sps.BitDepthC - 1) + 1
    sps.Log2MinIpcmCbSizeY = r.ue("log2_min_pcm_luma_coding_block_size_minus3", 2) + 3
    sps.Log2MaxIpcmCbSizeY = sps.Log2MinIpcmCbSizeY + r.ue(
        "log2_diff_max_min_pcm_luma_coding_block_size", 5 - sps.Log2MinIpcmCbSizeY
    )
    sps.pcm_loop_filter_disabled_flag = r.flag("pcm_loop_filter_disabled_flag")
