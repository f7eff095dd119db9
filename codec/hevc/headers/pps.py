"""The picture parameter set (clause 7.3.2.3)."""

from codec.errors import StreamError, require_range
from codec.hevc.headers.extensions import PpsExtensions, read_pps_extensions
from codec.hevc.headers.formats import MAX_SIDE
from codec.hevc.headers.scaling_list import ScalingLists, read_scaling_list_data
from codec.hevc.headers.screen_content import require_screen_content_fit
from codec.hevc.headers.sps import Sps
from codec.syntax import SyntaxReader

MAX_SIDE_IN_CTBS = MAX_SIDE // 16 + 1


class Pps(PpsExtensions):
    """Elements under the standard's names. Defaults are inferred values."""

    pps_pic_parameter_set_id: int
    pps_seq_parameter_set_id: int
    dependent_slice_segments_enabled_flag: int
    output_flag_present_flag: int
    num_extra_slice_header_bits: int
    sign_data_hiding_enabled_flag: int
    cabac_init_present_flag: int
    num_ref_idx_default_active: tuple[int, int]
    init_qp_minus26: int
    constrained_intra_pred_flag: int
    transform_skip_enabled_flag: int
    cu_qp_delta_enabled_flag: int
    diff_cu_qp_delta_depth = 0
    pps_cb_qp_offset: int
    pps_cr_qp_offset: int
    pps_slice_chroma_qp_offsets_present_flag: int
    weighted_pred_flag: int
    weighted_bipred_flag: int
    transquant_bypass_enabled_flag: int
    tiles_enabled_flag: int
    entropy_coding_sync_enabled_flag: int
    num_tile_columns_minus1 = 0
    num_tile_rows_minus1 = 0
    column_widths: tuple[int, ...] = ()  # all but the last; none when spacing is uniform
    row_heights: tuple[int, ...] = ()
    loop_filter_across_tiles_enabled_flag = 1
    pps_loop_filter_across_slices_enabled_flag: int
    deblocking_filter_override_enabled_flag = 0
    pps_deblocking_filter_disabled_flag = 0
    pps_beta_offset_div2 = 0
    pps_tc_offset_div2 = 0
    scaling_lists: ScalingLists | None = None
    lists_modification_present_flag: int
    Log2ParMrgLevel: int
    slice_segment_header_extension_present_flag: int


def read_pps(r: SyntaxReader) -> Pps:
    """Needs no SPS, which may arrive later; `require_fit` checks what depends on it."""
    pps = Pps()
    pps.pps_pic_parameter_set_id = r.ue("pps_pic_parameter_set_id", 63)
    pps.pps_seq_parameter_set_id = r.ue("pps_seq_parameter_set_id", 15)
    pps.dependent_slice_segments_enabled_flag = r.flag("dependent_slice_segments_enabled_flag")
    pps.output_flag_present_flag = r.flag("output_flag_present_flag")
    pps.num_extra_slice_header_bits = r.u(3, "num_extra_slice_header_bits")
    pps.sign_data_hiding_enabled_flag = r.flag("sign_data_hiding_enabled_flag")
    pps.cabac_init_present_flag = r.flag("cabac_init_present_flag")
    pps.num_ref_idx_default_active = (
        r.ue("num_ref_idx_l0_default_active_minus1", 14) + 1,
        r.ue("num_ref_idx_l1_default_active_minus1", 14) + 1,
    )
    pps.init_qp_minus26 = r.se("init_qp_minus26", -74, 25)
    pps.constrained_intra_pred_flag = r.flag("constrained_intra_pred_flag")
    pps.transform_skip_enabled_flag = r.flag("transform_skip_enabled_flag")
    pps.cu_qp_delta_enabled_flag = r.flag("cu_qp_delta_enabled_flag")
    pps.diff_cu_qp_delta_depth = r.ue(
        "diff_cu_qp_delta_depth", 3, when=pps.cu_qp_delta_enabled_flag
    )
    pps.pps_cb_qp_offset = r.se("pps_cb_qp_offset", -12, 12)
    pps.pps_cr_qp_offset = r.se("pps_cr_qp_offset", -12, 12)
    pps.pps_slice_chroma_qp_offsets_present_flag = r.flag(
        "pps_slice_chroma_qp_offsets_present_flag"
    )
    pps.weighted_pred_flag = r.flag("weighted_pred_flag")
    pps.weighted_bipred_flag = r.flag("weighted_bipred_flag")
    pps.transquant_bypass_enabled_flag = r.flag("transquant_bypass_enabled_flag")
    pps.tiles_enabled_flag = r.flag("tiles_enabled_flag")
    pps.entropy_coding_sync_enabled_flag = r.flag("entropy_coding_sync_enabled_flag")
    _read_tiles(r, pps)
    pps.pps_loop_filter_across_slices_enabled_flag = r.flag(
        "pps_loop_filter_across_slices_enabled_flag"
    )
    _read_deblocking_control(r, pps)
    if r.flag("pps_scaling_list_data_present_flag"):
        pps.scaling_lists = read_scaling_list_data(r)
    pps.lists_modification_present_flag = r.flag("lists_modification_present_flag")
    pps.Log2ParMrgLevel = r.ue("log2_parallel_merge_level_minus2", 4) + 2
    pps.slice_segment_header_extension_present_flag = r.flag(
        "slice_segment_header_extension_present_flag"
    )
    try:
        read_pps_extensions(r, pps, pps.transform_skip_enabled_flag)
        r.rbsp_trailing_bits()
    except StreamError as error:
        r.tolerate(error)
    return pps


def _read_tiles(r: SyntaxReader, pps: Pps) -> None:
    tiled = pps.tiles_enabled_flag
    pps.num_tile_columns_minus1 = r.ue("num_tile_columns_minus1", MAX_SIDE_IN_CTBS, when=tiled)
    pps.num_tile_rows_minus1 = r.ue("num_tile_rows_minus1", MAX_SIDE_IN_CTBS, when=tiled)
    if not r.flag("uniform_spacing_flag", when=tiled, otherwise=1):
        pps.column_widths = tuple(
            r.ue("column_width_minus1", at=(i,)) + 1 for i in range(pps.num_tile_columns_minus1)
        )
        pps.row_heights = tuple(
            r.ue("row_height_minus1", at=(i,)) + 1 for i in range(pps.num_tile_rows_minus1)
        )
    pps.loop_filter_across_tiles_enabled_flag = r.flag(
        "loop_filter_across_tiles_enabled_flag", when=tiled, otherwise=1
    )


def _read_deblocking_control(r: SyntaxReader, pps: Pps) -> None:
    present = r.flag("deblocking_filter_control_present_flag")
    pps.deblocking_filter_override_enabled_flag = r.flag(
        "deblocking_filter_override_enabled_flag", when=present
    )
    pps.pps_deblocking_filter_disabled_flag = r.flag(
        "pps_deblocking_filter_disabled_flag", when=present
    )
    has_offsets = present and not pps.pps_deblocking_filter_disabled_flag
    pps.pps_beta_offset_div2 = r.se("pps_beta_offset_div2", -6, 6, when=has_offsets)
    pps.pps_tc_offset_div2 = r.se("pps_tc_offset_div2", -6, 6, when=has_offsets)


def require_fit(pps: Pps, sps: Sps) -> None:
    """The ranges that depend on the SPS, checked when a slice activates the two."""
    last_column, last_row = sps.PicWidthInCtbsY - 1, sps.PicHeightInCtbsY - 1
    for name, value, high in (
        (
            "diff_cu_qp_delta_depth",
            pps.diff_cu_qp_delta_depth,
            sps.CtbLog2SizeY - sps.MinCbLog2SizeY,
        ),
        (
            "diff_cu_chroma_qp_offset_depth",
            pps.diff_cu_chroma_qp_offset_depth,
            sps.CtbLog2SizeY - sps.MinCbLog2SizeY,
        ),
        ("log2_sao_offset_scale_luma", pps.log2_sao_offset_scale_luma, max(sps.BitDepthY - 10, 0)),
        (
            "log2_sao_offset_scale_chroma",
            pps.log2_sao_offset_scale_chroma,
            max(sps.BitDepthC - 10, 0),
        ),
        ("log2_parallel_merge_level_minus2", pps.Log2ParMrgLevel - 2, sps.CtbLog2SizeY - 2),
        ("num_tile_columns_minus1", pps.num_tile_columns_minus1, last_column),
        ("num_tile_rows_minus1", pps.num_tile_rows_minus1, last_row),
        ("the sum of the signalled tile widths", sum(pps.column_widths), last_column),
        ("the sum of the signalled tile heights", sum(pps.row_heights), last_row),
    ):
        require_range(name, value, 0, high)
    require_screen_content_fit(pps, sps, sps.ChromaArrayType, sps.format.bit_depths)
