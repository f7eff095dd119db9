"""The picture parameter set (clause 7.3.2.2)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codec.avc.headers.scaling_list import (
    DEFAULT_LISTS,
    FLAT_LISTS,
    ScalingLists,
    level_scales,
    read_scaling_matrix,
)
from codec.avc.headers.sps import FIRST_PROFILES, MAX_FRAME_SIZE, Sps
from codec.syntax import SyntaxReader, structure


@dataclass(eq=False)
class Pps:
    pic_parameter_set_id: int
    seq_parameter_set_id: int
    entropy_coding_mode_flag: int = 0
    bottom_field_pic_order_in_frame_present_flag: int = 0
    slice_groups: int = 1
    slice_group_map_type: int = 0
    # By map type: run lengths; top_left and bottom_right in turn; slice_group_id.
    slice_group_values: tuple[int, ...] = ()
    slice_group_change_direction_flag: int = 0
    SliceGroupChangeRate: int = 0
    num_ref_idx_default_active: tuple[int, ...] = (1, 1)
    weighted_pred_flag: int = 0
    weighted_bipred_idc: int = 0
    pic_init_qp: int = 26
    pic_init_qs: int = 26
    chroma_qp_index_offset: int = 0
    second_chroma_qp_index_offset: int = 0
    deblocking_filter_control_present_flag: int = 0
    constrained_intra_pred_flag: int = 0
    redundant_pic_cnt_present_flag: int = 0
    transform_8x8_mode_flag: int = 0
    scaling_lists: ScalingLists = FLAT_LISTS  # those in force, which may be the SPS's

    @cached_property
    def level_scales(self) -> NDArray[np.int32]:
        return level_scales(self.scaling_lists)


@structure("pic_parameter_set")
def read_pps(r: SyntaxReader, known: Mapping[int, Sps]) -> Pps:
    """Without its SPS, it is read as for 4:2:0 at any size and depth."""
    pps = Pps(r.ue("pic_parameter_set_id", 255), r.ue("seq_parameter_set_id", 31))
    sps = known.get(pps.seq_parameter_set_id)
    pps.entropy_coding_mode_flag = r.flag("entropy_coding_mode_flag")
    pps.bottom_field_pic_order_in_frame_present_flag = r.flag(
        "bottom_field_pic_order_in_frame_present_flag"
    )
    pps.slice_groups = r.ue("num_slice_groups_minus1", 7) + 1
    if pps.slice_groups > 1:
        _read_slice_groups(r, pps, sps)
    pps.num_ref_idx_default_active = tuple(
        r.ue(f"num_ref_idx_l{x}_default_active_minus1", 31) + 1 for x in range(2)
    )
    pps.weighted_pred_flag = r.flag("weighted_pred_flag")
    pps.weighted_bipred_idc = r.u(2, "weighted_bipred_idc", 2)
    pps.pic_init_qp += r.se("pic_init_qp_minus26", 22 - 6 * (sps.BitDepthY if sps else 14), 25)
    pps.pic_init_qs += r.se("pic_init_qs_minus26", -26, 25)
    pps.chroma_qp_index_offset = r.se("chroma_qp_index_offset", -12, 12)
    pps.deblocking_filter_control_present_flag = r.flag("deblocking_filter_control_present_flag")
    pps.constrained_intra_pred_flag = r.flag("constrained_intra_pred_flag")
    pps.redundant_pic_cnt_present_flag = r.flag("redundant_pic_cnt_present_flag")
    if sps and sps.profile_idc in FIRST_PROFILES and any(sps.constraint_set_flags[:3]):
        # Decoders of these profiles ignore what follows, and some streams put other data there.
        r.extension_data("pps_extension_data")
    _read_high_profile_part(r, pps, sps)
    return pps


def _read_high_profile_part(r: SyntaxReader, pps: Pps, sps: Sps | None) -> None:
    present = r.more_rbsp_data()
    pps.transform_8x8_mode_flag = r.flag("transform_8x8_mode_flag", when=present)
    inherited = sps.scaling_lists if sps else None
    pps.scaling_lists = inherited or FLAT_LISTS
    if r.flag("pic_scaling_matrix_present_flag", when=present):
        large = pps.transform_8x8_mode_flag * (6 if sps and sps.chroma_format_idc == 3 else 2)
        pps.scaling_lists = read_scaling_matrix(r, "pic", 6 + large, inherited or DEFAULT_LISTS)
    pps.second_chroma_qp_index_offset = r.se(
        "second_chroma_qp_index_offset", -12, 12, when=present, otherwise=pps.chroma_qp_index_offset
    )


def _read_slice_groups(r: SyntaxReader, pps: Pps, sps: Sps | None) -> None:
    last = (sps.PicWidthInMbs * sps.PicHeightInMapUnits if sps else MAX_FRAME_SIZE) - 1
    kind = pps.slice_group_map_type = r.ue("slice_group_map_type", 6)
    values = []
    if kind == 0:
        values = [r.ue("run_length_minus1", last, at=(i,)) + 1 for i in range(pps.slice_groups)]
    elif kind == 2:
        for i in range(pps.slice_groups - 1):
            top_left = r.ue("top_left", last, at=(i,))
            values += top_left, r.ue("bottom_right", last, low=top_left, at=(i,))
    elif kind == 6:
        count = r.ue("pic_size_in_map_units_minus1", last, low=last if sps else 0) + 1
        values = [r.index("slice_group_id", pps.slice_groups, (i,)) for i in range(count)]
    elif kind != 1:
        pps.slice_group_change_direction_flag = r.flag("slice_group_change_direction_flag")
        pps.SliceGroupChangeRate = r.ue("slice_group_change_rate_minus1", last) + 1
    pps.slice_group_values = tuple(values)
