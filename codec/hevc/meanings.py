"""HEVC's header elements in words. codec/meanings.py explains the notation."""

from codec.code_points import (
    CHROMA_FORMAT,
    COLOUR_PRIMARIES,
    MATRIX_COEFFICIENTS,
    RANGE,
    TRANSFER_CHARACTERISTICS,
    VIDEO_FORMAT,
    VUI_MEANINGS,
)
from codec.hevc.headers.nal import TYPE_NAMES
from codec.hevc.headers.profile import level_name, profile_name
from codec.hevc.sei.timing import PICTURE_STRUCTURES
from codec.meanings import Meaning, Meanings, scaled
from codec.sei.common import SEI_MEANINGS


def _each(names: str, meaning: Meaning) -> dict[str, Meaning]:
    return dict.fromkeys(names.split(), meaning)


def _latency(value: int) -> str:
    return (
        f"a picture waits for at most {value - 1} more than the reordering" if value else "no limit"
    )


def _packed_rate(value: int) -> str:
    return f"{(value & 0x3FFF) * 10 ** (2 + (value >> 14))} bit/s"


# The flags that switch a tool on, by what the tool is called.
TOOLS = {
    "amp_enabled_flag": "asymmetric motion partitions",
    "sample_adaptive_offset_enabled_flag": "SAO",
    "pcm_enabled_flag": "PCM",
    "scaling_list_enabled_flag": "scaling lists",
    "sps_temporal_mvp_enabled_flag": "temporal motion vector prediction",
    "slice_temporal_mvp_enabled_flag": "temporal motion vector prediction",
    "strong_intra_smoothing_enabled_flag": "bilinear smoothing for 32×32 intra blocks",
    "long_term_ref_pics_present_flag": "long-term references",
    "transform_skip_rotation_enabled_flag": "rotation of untransformed 4×4 residuals",
    "transform_skip_context_enabled_flag": "a context of their own for untransformed residuals",
    "implicit_rdpcm_enabled_flag": "residual DPCM in intra blocks",
    "explicit_rdpcm_enabled_flag": "residual DPCM in inter blocks",
    "extended_precision_processing_flag": "extended precision",
    "high_precision_offsets_enabled_flag": "weighting offsets at full depth",
    "persistent_rice_adaptation_enabled_flag": "Rice parameters that persist between blocks",
    "cabac_bypass_alignment_enabled_flag": "alignment before bypass bins",
    "dependent_slice_segments_enabled_flag": "dependent slice segments",
    "sign_data_hiding_enabled_flag": "sign hiding",
    "constrained_intra_pred_flag": "intra prediction from intra blocks only",
    "transform_skip_enabled_flag": "transform skip",
    "cu_qp_delta_enabled_flag": "QP changes inside a slice",
    "weighted_pred_flag": "weighted prediction in P slices",
    "weighted_bipred_flag": "weighted prediction in B slices",
    "transquant_bypass_enabled_flag": "lossless CUs",
    "tiles_enabled_flag": "tiles",
    "entropy_coding_sync_enabled_flag": "wavefronts",
    "loop_filter_across_tiles_enabled_flag": "filtering across tiles",
    "pps_loop_filter_across_slices_enabled_flag": "filtering across slices",
    "slice_loop_filter_across_slices_enabled_flag": "filtering across slices",
    "deblocking_filter_override_enabled_flag": "deblocking settings in slices",
    "lists_modification_present_flag": "reordering of reference lists",
    "cross_component_prediction_enabled_flag": "chroma residuals predicted from luma",
    "chroma_qp_offset_list_enabled_flag": "chroma QP offsets by CU",
    "cu_chroma_qp_offset_enabled_flag": "chroma QP offsets by CU",
    "slice_sao_luma_flag": "SAO of luma",
    "slice_sao_chroma_flag": "SAO of chroma",
    "sps_curr_pic_ref_enabled_flag": "intra block copy",
    "pps_curr_pic_ref_enabled_flag": "intra block copy",
    "palette_mode_enabled_flag": "palette mode",
    "residual_adaptive_colour_transform_enabled_flag": "adaptive colour transform",
    "inter_layer_pred_enabled_flag": "prediction from other layers",
    "colour_mapping_enabled_flag": "colour mapping of the reference layer",
}
SEQUENCES: Meanings = {
    "forbidden_zero_bit": "always 0",
    "nal_unit_type": TYPE_NAMES,
    "nuh_layer_id": "layer {}",
    "nuh_temporal_id_plus1": "temporal sub-layer {}",
    "rbsp_stop_one_bit": "ends the unit",
    "alignment_bit_equal_to_one": "ends the header",
    "pic_type": "slices may be {I|P or I|B, P or I}",
    **_each("vps_video_parameter_set_id sps_video_parameter_set_id", "VPS {}"),
    "active_video_parameter_set_id": "VPS {}",
    **_each("sps_seq_parameter_set_id pps_seq_parameter_set_id bp_seq_parameter_set_id", "SPS {}"),
    "active_seq_parameter_set_id": "SPS {}",
    **_each("pps_pic_parameter_set_id slice_pic_parameter_set_id", "PPS {}"),
    **_each("general_profile_idc sub_layer_profile_idc", profile_name),
    **_each("general_profile_space sub_layer_profile_space", "{the only one defined|reserved}"),
    **_each("general_tier_flag sub_layer_tier_flag", "{Main|High} tier"),
    **_each("general_level_idc sub_layer_level_idc", lambda idc: "level " + level_name(idc)),
    "vps_base_layer_internal_flag": "the base layer is {supplied apart|in this stream}",
    "vps_max_layers_minus1": "up to {} layer(s)",
    "vps_max_layer_id": "layer sets reach up to layer {}",
    "vps_num_layer_sets_minus1": "{} layer set(s)",
    **_each(
        "vps_max_sub_layers_minus1 sps_max_sub_layers_minus1 sub_layers_vps_max_minus1",
        "up to {} temporal sub-layer(s)",
    ),
    **_each(
        "vps_temporal_id_nesting_flag sps_temporal_id_nesting_flag",
        "switching up a sub-layer is {not always|always} possible",
    ),
    **_each(
        "vps_max_dec_pic_buffering_minus1 sps_max_dec_pic_buffering_minus1 "
        "max_vps_dec_pic_buffering_minus1",
        "a DPB of {} picture(s)",
    ),
    **_each(
        "vps_max_num_reorder_pics sps_max_num_reorder_pics max_vps_num_reorder_pics",
        "reordering by up to {} picture(s)",
    ),
    **_each(
        "vps_max_latency_increase_plus1 sps_max_latency_increase_plus1 "
        "max_vps_latency_increase_plus1",
        _latency,
    ),
    **_each("vps_num_units_in_tick vui_num_units_in_tick", "units of the time scale in a tick"),
    **_each("chroma_format_idc chroma_format_vps_idc ChromaArrayType", CHROMA_FORMAT),
    "separate_colour_plane_flag": "the colour planes are coded {together|apart}",
    **_each(
        "pic_width_in_luma_samples pic_height_in_luma_samples pic_width_vps_in_luma_samples "
        "pic_height_vps_in_luma_samples MinCbSizeY CtbSizeY",
        "{} luma samples",
    ),
    **_each("PicWidthInCtbsY PicHeightInCtbsY PicSizeInCtbsY", "{} CTU(s)"),
    "conformance_window_flag": "pictures are {not cropped|cropped}",
    **_each(
        "bit_depth_luma_minus8 bit_depth_chroma_minus8 bit_depth_vps_luma_minus8 "
        "bit_depth_vps_chroma_minus8 pcm_sample_bit_depth_luma_minus1 offset_len_minus1 "
        "pcm_sample_bit_depth_chroma_minus1 au_cpb_removal_delay_length_minus1",
        "{} bits",
    ),
    "log2_max_pic_order_cnt_lsb_minus4": "the coded part of the POC wraps at {}",
    "log2_min_luma_coding_block_size_minus3": "the smallest CU is {}×{}",
    "log2_diff_max_min_luma_coding_block_size": "a CTU is {} times as wide",
    "log2_min_luma_transform_block_size_minus2": "the smallest transform is {}×{}",
    "log2_diff_max_min_luma_transform_block_size": "the largest is {} times as wide",
    "log2_min_pcm_luma_coding_block_size_minus3": "the smallest PCM block is {}×{}",
    "log2_diff_max_min_pcm_luma_coding_block_size": "the largest is {} times as wide",
    "max_transform_hierarchy_depth_inter": "up to {} chosen transform split(s) in an inter CU",
    "max_transform_hierarchy_depth_intra": "up to {} chosen transform split(s) in an intra CU",
    "pcm_loop_filter_disabled_flag": "PCM blocks are {filtered|not filtered}",
    "intra_smoothing_disabled_flag": "intra neighbours are {smoothed|not smoothed}",
    "scaling_list_pred_mode_flag": "the list is {copied|coded}",
    "scaling_list_pred_matrix_id_delta": lambda n: f"from {n} lists back" if n else "the default",
    "scaling_list_dc_coef_minus8": "a DC factor of {}",
    "scaling_list_delta_coef": "the step from the factor before",
    "num_short_term_ref_pic_sets": "{} set(s) for slices to choose from",
    "num_long_term_ref_pics_sps": "{} long-term picture(s) for slices to choose from",
    "field_seq_flag": "each picture is a {frame|field}",
    "min_spatial_segmentation_idc": lambda n: (
        "limits a slice's or tile's size" if n else "no limit"
    ),
    "max_bits_per_min_cu_denom": VUI_MEANINGS["max_bytes_per_pic_denom"],
    "elemental_duration_in_tc_minus1": "a picture takes {} clock tick(s)",
    "palette_max_size": "up to {} colour(s)",
    "motion_vector_resolution_control_idc": "vectors in {quarter samples|whole samples|either}",
}
PICTURES: Meanings = {
    "num_extra_slice_header_bits": "{} more flag(s) in each slice header",
    **_each(
        "num_ref_idx_l0_default_active_minus1 num_ref_idx_l1_default_active_minus1 "
        "num_ref_idx_l0_active_minus1 num_ref_idx_l1_active_minus1",
        "a list of {}",
    ),
    "init_qp_minus26": "slices start from QP {}",
    **_each(
        "diff_cu_qp_delta_depth diff_cu_chroma_qp_offset_depth",
        "a change for each {CTU|quarter of a CTU|16th of a CTU|64th of a CTU}",
    ),
    **_each("pps_cb_qp_offset slice_cb_qp_offset cb_qp_offset_list", "added to the QP of Cb"),
    **_each("pps_cr_qp_offset slice_cr_qp_offset cr_qp_offset_list", "added to the QP of Cr"),
    "num_tile_columns_minus1": "{} column(s)",
    "num_tile_rows_minus1": "{} row(s)",
    **_each("column_width_minus1 row_height_minus1", "{} CTU(s)"),
    "uniform_spacing_flag": "tile sizes are {listed|even}",
    **_each(
        "pps_deblocking_filter_disabled_flag slice_deblocking_filter_disabled_flag",
        "deblocking: {on|off}",
    ),
    **_each("pps_beta_offset_div2 slice_beta_offset_div2", "{} is added to the QP that gives β"),
    **_each("pps_tc_offset_div2 slice_tc_offset_div2", "{} is added to the QP that gives tC"),
    "log2_parallel_merge_level_minus2": "no merging from inside the same {}×{} region",
    "log2_max_transform_skip_block_size_minus2": "up to {}×{}",
    **_each("log2_sao_offset_scale_luma log2_sao_offset_scale_chroma", "offsets in steps of {}"),
    "first_slice_segment_in_pic_flag": "it {continues|starts} a picture",
    "no_output_of_prior_pics_flag": "pictures that still wait are {output|discarded}",
    "dependent_slice_segment_flag": "it {starts|continues} a slice",
    "slice_type": "{B|P|I}",
    "pic_output_flag": "the picture is {not output|output}",
    "colour_plane_id": "{Y|Cb|Cr}",
    **_each("slice_pic_order_cnt_lsb poc_lsb_lt lt_ref_pic_poc_lsb_sps", "the low bits of the POC"),
    "short_term_ref_pic_set_sps_flag": "the set is {coded here|one of the SPS's}",
    "inter_ref_pic_set_prediction_flag": "the set is {listed|predicted from another}",
    "delta_rps_sign": "{positive|negative}",
    "num_negative_pics": "{} earlier in output order",
    "num_positive_pics": "{} later in output order",
    "delta_poc_s0_minus1": "{} further back",
    "delta_poc_s1_minus1": "{} further ahead",
    **_each(
        "used_by_curr_pic_s0_flag used_by_curr_pic_s1_flag used_by_curr_pic_flag "
        "used_by_curr_pic_lt_flag used_by_curr_pic_lt_sps_flag",
        "{not used|used} by this picture",
    ),
    "use_delta_flag": "{left out of|in} the set",
    "NumPicTotalCurr": "{} picture(s) to predict from",
    "num_ref_idx_active_override_flag": "list sizes are {the PPS's|given here}",
    **_each("list_entry_l0 list_entry_l1", "entry {} of the initial list"),
    "mvd_l1_zero_flag": "bi-predicted blocks have {a|no} vector difference for list 1",
    "cabac_init_flag": "the initial contexts of P and B are {as usual|swapped}",
    "collocated_from_l0_flag": "the collocated picture is in list {1|0}",
    "collocated_ref_idx": "entry {} of that list",
    "luma_log2_weight_denom": "weights count in 1/{}",
    "five_minus_max_num_merge_cand": "merge lists of {5|4|3|2|1}",
    "use_integer_mv_flag": "vectors in {quarter|whole} samples",
    "slice_qp_delta": "added to the PPS's initial QP",
    "num_entry_point_offsets": "{} more tile(s) or wavefront row(s)",
    "entry_point_offset_minus1": "{} byte(s), emulation prevention included",
    "slice_segment_header_extension_length": "{} byte(s)",
}
LAYERS: Meanings = {
    "sps_ext_or_max_sub_layers_minus1": lambda n: (
        "see the VPS" if n == 7 else f"{n + 1} sub-layers"
    ),
    **_each(
        "layer_id_in_nuh ref_loc_offset_layer_id cm_ref_layer_id nesting_layer_id RefPicLayerId "
        "sps_scaling_list_ref_layer_id pps_scaling_list_ref_layer_id",
        "layer {}",
    ),
    "splitting_flag": "the dimensions are {listed|bit fields of nuh_layer_id}",
    "direct_dependency_flag": "the first is {not predicted|predicted} from the second",
    **_each(
        "direct_dependency_type direct_dependency_all_layers_type",
        "{samples|motion|samples and motion}",
    ),
    "max_tid_il_ref_pics_plus1": lambda n: (
        f"up to sub-layer {n - 1}" if n else "IRAP pictures only"
    ),
    "default_ref_layers_active_flag": "reference layers are {chosen by slices|always used}",
    "default_output_layer_idc": "{all layers are output|the highest is output|listed}",
    "alt_output_layer_flag": "a lower layer {does not stand|stands} in for a missing picture",
    "discardable_flag": "other pictures {may|do not} depend on it",
    "cross_layer_bla_flag": "higher layers {go on|start anew}",
    "poc_reset_idc": "{no reset|resets the POC's high bits|resets the POC|catches up with a reset}",
    "poc_msb_cycle_val": "the high bits of the POC",
    "video_vps_format": VIDEO_FORMAT,
    "video_full_range_vps_flag": RANGE,
    **_each("colour_primaries_vps colour_remap_primaries", COLOUR_PRIMARIES),
    **_each(
        "transfer_characteristics_vps colour_remap_transfer_function", TRANSFER_CHARACTERISTICS
    ),
    **_each("matrix_coeffs_vps colour_remap_matrix_coefficients", MATRIX_COEFFICIENTS),
    **_each("avg_bit_rate max_bit_rate", _packed_rate),
    "avg_pic_rate": scaled(256, "pictures a second"),
    **_each("phase_hor_luma phase_ver_luma", "{}/16 sample"),
    **_each("phase_hor_chroma_plus8 phase_ver_chroma_plus8", "{}/16 sample"),
    "cm_y_part_num_log2": "{} luma part(s) in an octant",
}
MESSAGES: Meanings = {
    "hash_type": "{MD5|CRC|checksum}",
    **_each("pic_struct ffinfo_pic_struct", PICTURE_STRUCTURES),
    **_each("source_scan_type ffinfo_source_scan_type", "{interlaced|progressive|unknown}"),
    **{
        f"{kind}_initial_{alt}cpb_removal_{part}": scaled(90_000, "s")
        for kind in ("nal", "vcl")
        for alt in ("", "alt_")
        for part in ("delay", "offset")
    },
    "au_cpb_removal_delay_minus1": "{} clock tick(s) after the buffering period's start",
    "pic_dpb_output_delay": "{} clock tick(s) from decoding to output",
    "sop_vcl_nut": TYPE_NAMES,
    "alpha_channel_use_idc": "{straight alpha|premultiplied alpha|unspecified}",
    "depth_representation_type": "{1/Z|disparity|Z|non-uniform disparity}",
    "tone_map_model_id": "{linear|sigmoid|table|piecewise linear|luminance range}",
}
MEANINGS: Meanings = {
    **VUI_MEANINGS,
    **SEI_MEANINGS,
    **{name: tool + ": {off|on}" for name, tool in TOOLS.items()},
    **SEQUENCES,
    **PICTURES,
    **LAYERS,
    **MESSAGES,
}
