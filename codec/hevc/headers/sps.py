"""The sequence parameter set (clause 7.3.2.2)."""

from collections.abc import Mapping
from copy import copy

from codec.errors import StreamError
from codec.hevc.headers.extensions import SpsExtensions, read_sps_extensions
from codec.hevc.headers.formats import CodedFormat, describe_format, read_sps_format
from codec.hevc.headers.ordering import Ordering, read_sub_layer_ordering
from codec.hevc.headers.profile import ProfileTierLevel, read_profile_tier_level
from codec.hevc.headers.reference_sets import (
    LongTerm,
    ShortTermSet,
    read_long_term_candidates,
    read_st_ref_pic_set,
)
from codec.hevc.headers.scaling_list import DEFAULT_LISTS, ScalingLists, read_scaling_list_data
from codec.hevc.headers.vps import layered_vps
from codec.hevc.headers.vui import Vui, read_vui_parameters
from codec.hevc.layers.layer import Layer, Vps
from codec.picture import PictureFormat
from codec.syntax import SyntaxReader

NO_VPS: Mapping[int, Vps] = {}


class Sps(SpsExtensions):
    """Elements and derived variables under the standard's names. Defaults are inferred values."""

    nuh_layer_id: int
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
    MultiLayerExtSpsFlag = False
    sps_rep_format_idx: int | None = None
    sps_scaling_list_ref_layer_id: int | None = None
    layer: Layer | None = None  # the one it is active for, in a stream that declares layers

    @property
    def ctu_count(self) -> int:
        return self.PicWidthInCtbsY * self.PicHeightInCtbsY

    def take_format(self, coded: CodedFormat) -> None:
        self.format = coded.picture
        self.chroma_format_idc = coded.picture.chroma_format_idc
        self.separate_colour_plane_flag = coded.separate_colour_plane_flag
        self.ChromaArrayType = 0 if coded.separate_colour_plane_flag else self.chroma_format_idc
        self.pic_width_in_luma_samples = coded.picture.width
        self.pic_height_in_luma_samples = coded.picture.height
        self.BitDepthY, self.BitDepthC = coded.picture.bit_depths[0], coded.BitDepthC

    def fit_blocks(self) -> None:
        """What follows from the format and the block sizes together."""
        min_cb, ctb = 1 << self.MinCbLog2SizeY, 1 << self.CtbLog2SizeY
        for name, side in (("width", self.format.width), ("height", self.format.height)):
            if side % min_cb:
                element = f"pic_{name}_in_luma_samples"
                raise StreamError(
                    f"{element} is {side}, but must be a multiple of {min_cb}", element
                )
        self.PicWidthInCtbsY = -(-self.format.width // ctb)
        self.PicHeightInCtbsY = -(-self.format.height // ctb)


def read_sps(r: SyntaxReader, layer: int = 0, known: Mapping[int, Vps] = NO_VPS) -> Sps:
    """Clause F.7.3.2.2.1: above layer 0, an SPS may leave much to its VPS."""
    sps = Sps()
    sps.nuh_layer_id = layer
    sps.sps_video_parameter_set_id = r.u(4, "sps_video_parameter_set_id")
    if layer:
        max_sub_layers_minus1 = r.u(3, "sps_ext_or_max_sub_layers_minus1")
        sps.MultiLayerExtSpsFlag = max_sub_layers_minus1 == 7
        r.derive("MultiLayerExtSpsFlag", int(sps.MultiLayerExtSpsFlag))
    else:
        max_sub_layers_minus1 = r.u(3, "sps_max_sub_layers_minus1", high=6)
    if sps.MultiLayerExtSpsFlag:
        vps = layered_vps(known, sps.sps_video_parameter_set_id)
        max_sub_layers_minus1 = r.infer("sps_max_sub_layers_minus1", vps.max_sub_layers_minus1)
        sps.sps_seq_parameter_set_id = r.ue("sps_seq_parameter_set_id", 15)
        _read_format_choice(r, sps, vps, layer)
    else:
        r.flag("sps_temporal_id_nesting_flag")
        sps.profile_tier_level = read_profile_tier_level(r, max_sub_layers_minus1)
        sps.sps_seq_parameter_set_id = r.ue("sps_seq_parameter_set_id", 15)
        sps.take_format(read_sps_format(r))
    sps.poc_lsb_bits = r.ue("log2_max_pic_order_cnt_lsb_minus4", 12) + 4
    r.derive("MaxPicOrderCntLsb", 1 << sps.poc_lsb_bits)
    if not sps.MultiLayerExtSpsFlag:
        sps.ordering = read_sub_layer_ordering(r, "sps_", max_sub_layers_minus1)
    _read_block_sizes(r, sps)
    _read_tools(r, sps)
    return _read_vui_and_extensions(r, sps, max_sub_layers_minus1)


def _read_format_choice(r: SyntaxReader, sps: Sps, vps: Vps, layer: int) -> None:
    declared = vps.layers.get(layer) or vps.layers[0]
    sps.profile_tier_level, sps.ordering = declared.profile_tier_level, declared.ordering
    if r.flag("update_rep_format_flag"):
        sps.sps_rep_format_idx = r.u(8, "sps_rep_format_idx", high=len(vps.rep_formats) - 1)
        sps.take_format(vps.rep_formats[sps.sps_rep_format_idx])
    else:
        sps.take_format(declared.rep_format)
    r.derive("rep_format", None, describe_format(sps.format))


def _read_tools(r: SyntaxReader, sps: Sps) -> None:
    if r.flag("scaling_list_enabled_flag"):
        sps.scaling_lists = DEFAULT_LISTS
        if sps.MultiLayerExtSpsFlag and r.flag("sps_infer_scaling_list_flag"):
            sps.sps_scaling_list_ref_layer_id = r.u(6, "sps_scaling_list_ref_layer_id")
        elif r.flag("sps_scaling_list_data_present_flag"):
            sps.scaling_lists = read_scaling_list_data(r)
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


def _read_vui_and_extensions(r: SyntaxReader, sps: Sps, max_sub_layers_minus1: int) -> Sps:
    """Encoders get this part wrong most often, and version 1 pictures can do without it."""
    core, profile_idc = copy(sps), sps.profile_tier_level.general_profile_idc
    try:
        if r.flag("vui_parameters_present_flag"):
            sps.vui = read_vui_parameters(r, max_sub_layers_minus1)
        read_sps_extensions(r, sps, sps.format.bit_depths, profile_idc)
        r.rbsp_trailing_bits()
    except StreamError as error:
        r.tolerate(error)
        # The fault may lie before the place where it shows, so its values are not to be trusted.
        sps.vui = core.vui
        return core if profile_idc < 4 else sps
    return sps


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
    sps.fit_blocks()
    r.derive("MinCbSizeY", 1 << min_cb)
    r.derive("CtbSizeY", 1 << ctb)
    r.derive("PicWidthInCtbsY", sps.PicWidthInCtbsY)
    r.derive("PicHeightInCtbsY", sps.PicHeightInCtbsY)
    r.derive("PicSizeInCtbsY", sps.ctu_count)
    r.derive("MinTbLog2SizeY", min_tb, f"{1 << min_tb} samples")
    r.derive("MaxTbLog2SizeY", sps.MaxTbLog2SizeY, f"{1 << sps.MaxTbLog2SizeY} samples")


def _read_pcm(r: SyntaxReader, sps: Sps) -> None:
    sps.PcmBitDepthY = r.u(4, "pcm_sample_bit_depth_luma_minus1", high=sps.BitDepthY - 1) + 1
    sps.PcmBitDepthC = r.u(4, "pcm_sample_bit_depth_chroma_minus1", high=sps.BitDepthC - 1) + 1
    sps.Log2MinIpcmCbSizeY = r.ue("log2_min_pcm_luma_coding_block_size_minus3", 2) + 3
    sps.Log2MaxIpcmCbSizeY = sps.Log2MinIpcmCbSizeY + r.ue(
        "log2_diff_max_min_pcm_luma_coding_block_size", 5 - sps.Log2MinIpcmCbSizeY
    )
    sps.pcm_loop_filter_disabled_flag = r.flag("pcm_loop_filter_disabled_flag")
