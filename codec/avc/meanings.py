"""What the values of header elements mean, in words."""

from codec.avc.headers.nal import TYPE_NAMES
from codec.avc.headers.slice_header import SLICE_TYPE_NAMES
from codec.avc.headers.sps import PROFILES
from codec.code_points import VUI_MEANINGS
from codec.meanings import Meanings, scaled
from codec.sei.common import SEI_MEANINGS

SLICE_TYPES = {
    **dict(enumerate(SLICE_TYPE_NAMES)),
    **{5 + n: f"{name}, as all slices of the picture" for n, name in enumerate(SLICE_TYPE_NAMES)},
}
MEANINGS: Meanings = {
    **VUI_MEANINGS,
    **SEI_MEANINGS,
    "nal_unit_type": TYPE_NAMES,
    "nal_ref_idc": lambda value: "needed for reference" if value else "not needed for reference",
    "profile_idc": PROFILES,
    "constraint_set0_flag": "{may break|obeys} the limits of Baseline",
    "constraint_set1_flag": "{may break|obeys} the limits of Main",
    "constraint_set2_flag": "{may break|obeys} the limits of Extended",
    "constraint_set3_flag": "{no claim|level 1b, or an intra profile}",
    "constraint_set4_flag": "{no claim|frames only}",
    "constraint_set5_flag": "{no claim|no B slices}",
    "chroma_format_idc": "{4:0:0|4:2:0|4:2:2|4:4:4}",
    "separate_colour_plane_flag": "the colour planes are coded {together|separately}",
    "bit_depth_luma_minus8": "{} bits",
    "bit_depth_chroma_minus8": "{} bits",
    "qpprime_y_zero_transform_bypass_flag": "QP' 0 is {lossy|lossless}",
    "log2_max_frame_num_minus4": "frame_num wraps at {}",
    "log2_max_pic_order_cnt_lsb_minus4": "pic_order_cnt_lsb wraps at {}",
    "pic_order_cnt_type": "POC {is sent|follows frame_num by a cycle of offsets|follows frame_num}",
    "max_num_ref_frames": "at most {} reference frames",
    "pic_width_in_mbs_minus1": lambda value: f"{16 * (value + 1)} luma samples",
    "pic_height_in_map_units_minus1": "{} macroblocks, or pairs of them if there may be fields",
    "frame_mbs_only_flag": "{there may be fields|frames only}",
    "mb_adaptive_frame_field_flag": "MBAFF is {off|on}",
    "direct_8x8_inference_flag": "direct mode works on {4×4|8×8} blocks",
    "fixed_frame_rate_flag": "the frame rate {may vary|is fixed}",
    "cpb_removal_delay_length_minus1": "{} bits",
    "max_num_reorder_frames": "at most {} frames are decoded before one and shown after it",
    "max_dec_frame_buffering": "the DPB needs {} frames",
    "entropy_coding_mode_flag": "{CAVLC|CABAC}",
    "num_slice_groups_minus1": "{} slice groups",
    "slice_group_map_type": (
        "{interleaved|dispersed|boxes and a background|box-out|raster scan|wipe|explicit}"
    ),
    "weighted_pred_flag": "P slices have {default|explicit} weights",
    "weighted_bipred_idc": "B slices have {default|explicit|implicit} weights",
    "pic_init_qp_minus26": "QP {}",
    "pic_init_qs_minus26": "QS {}",
    "constrained_intra_pred_flag": "intra blocks {may|may not} be predicted from inter ones",
    "transform_8x8_mode_flag": "the 8×8 transform is {off|on}",
    "primary_pic_type": "slices of type {I|I, P|I, P, B|SI|SI, SP|I, SI|I, SI, P, SP|any}",
    "slice_type": SLICE_TYPES,
    "colour_plane_id": "{Y|Cb|Cr}",
    "field_pic_flag": "a {frame|field}",
    "bottom_field_flag": "the {top|bottom} field",
    "redundant_pic_cnt": lambda count: "a redundant picture" if count else "the primary picture",
    "direct_spatial_mv_pred_flag": "{temporal|spatial} direct mode",
    "num_ref_idx_l0_active_minus1": "{} entries",
    "num_ref_idx_l1_active_minus1": "{} entries",
    "modification_of_pic_nums_idc": (
        "{an earlier short-term picture|a later short-term picture|a long-term picture|the end}"
    ),
    "luma_log2_weight_denom": "weights count in 1/{}",
    "chroma_log2_weight_denom": "weights count in 1/{}",
    "adaptive_ref_pic_marking_mode_flag": "{sliding window|by the operations below}",
    "memory_management_control_operation": (
        "{the end|drop a short-term picture|drop a long-term picture|make a picture long-term"
        "|limit the long-term indices|drop all, and restart frame_num and POC"
        "|make this picture long-term}"
    ),
    "disable_deblocking_filter_idc": "deblocking is {on|off|on, but not across slices}",
    "initial_cpb_removal_delay": scaled(90, "ms"),
    "initial_cpb_removal_delay_offset": scaled(90, "ms"),
    "cpb_removal_delay": "{} ticks after the latest buffering period",
    "dpb_output_delay": "{} ticks after its removal",
    "ct_type": "the source is {progressive|interlaced|of unknown scan}",
}
