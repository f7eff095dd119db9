"""The slice segment header (clause 7.3.6)."""

from collections.abc import Callable
from dataclasses import dataclass

from codec.errors import StreamError
from codec.hevc.headers.nal import NalHeader
from codec.hevc.headers.pps import Pps
from codec.hevc.headers.reference_sets import (
    MAX_REFERENCES,
    LongTerm,
    ShortTermSet,
    read_long_term_set,
    read_st_ref_pic_set,
)
from codec.hevc.headers.sps import Sps
from codec.hevc.headers.weights import WeightTable, read_pred_weight_table
from codec.syntax import SyntaxReader

B_SLICE, P_SLICE, I_SLICE = range(3)
SLICE_TYPE_NAMES = "BPI"

# From a slice_pic_parameter_set_id to the sets it activates.
Activation = Callable[[int], tuple[Sps, Pps]]


class SliceHeader:
    """What the segments of one slice share. Defaults are inferred values."""

    SliceAddrRs: int
    slice_type: int
    pic_output_flag = 1
    colour_plane_id = 0
    slice_pic_order_cnt_lsb = 0
    short_term: ShortTermSet = ()
    long_term: tuple[LongTerm, ...] = ()
    slice_temporal_mvp_enabled_flag = 0
    slice_sao_luma_flag = 0
    slice_sao_chroma_flag = 0
    list_sizes: tuple[int, ...] = ()  # one list for a P slice, two for a B slice
    list_entries: tuple[tuple[int, ...] | None, ...] = (None, None)
    mvd_l1_zero_flag = 0
    cabac_init_flag = 0
    collocated_from_l0_flag = 1
    collocated_ref_idx = 0
    weights: WeightTable | None = None
    MaxNumMergeCand = 0
    SliceQpY: int
    slice_cb_qp_offset = 0
    slice_cr_qp_offset = 0
    cu_chroma_qp_offset_enabled_flag = 0
    slice_deblocking_filter_disabled_flag: int
    slice_beta_offset_div2: int
    slice_tc_offset_div2: int
    slice_loop_filter_across_slices_enabled_flag: int


@dataclass(frozen=True, slots=True)
class SegmentHeader:
    sps: Sps
    pps: Pps
    first_slice_segment_in_pic_flag: int
    no_output_of_prior_pics_flag: int
    dependent_slice_segment_flag: int
    slice_segment_address: int
    slice: SliceHeader


def read_slice_segment_header(
    r: SyntaxReader, nal: NalHeader, activate: Activation, previous: SliceHeader | None
) -> SegmentHeader:
    """`previous` is the slice that a dependent segment would continue."""
    first = r.flag("first_slice_segment_in_pic_flag")
    no_output = r.flag("no_output_of_prior_pics_flag") if nal.is_irap else 0
    sps, pps = activate(r.ue("slice_pic_parameter_set_id", 63))
    dependent = address = 0
    if not first:
        if pps.dependent_slice_segments_enabled_flag:
            dependent = r.flag("dependent_slice_segment_flag")
        address = r.index("slice_segment_address", sps.ctu_count)
    if not dependent:
        header = _read_slice_header(r, nal, sps, pps)
        header.SliceAddrRs = address
    elif previous:
        header = previous
    else:
        raise StreamError("the slice that it continues is missing", "dependent_slice_segment_flag")
    if (pps.tiles_enabled_flag or pps.entropy_coding_sync_enabled_flag) and (
        entry_points := r.ue("num_entry_point_offsets", sps.ctu_count - 1)
    ):
        bits = r.ue("offset_len_minus1", 31) + 1
        for i in range(entry_points):
            r.u(bits, "entry_point_offset_minus1", at=(i,))
    if pps.slice_segment_header_extension_present_flag:
        length = r.ue("slice_segment_header_extension_length", 256)
        r.run("slice_segment_header_extension_data_byte", 8, length)
    r.byte_alignment()
    return SegmentHeader(sps, pps, first, no_output, dependent, address, header)


def _read_slice_header(r: SyntaxReader, nal: NalHeader, sps: Sps, pps: Pps) -> SliceHeader:
    header = SliceHeader()
    for i in range(pps.num_extra_slice_header_bits):
        r.flag("slice_reserved_flag", (i,))
    header.slice_type = r.ue("slice_type", I_SLICE)
    if pps.output_flag_present_flag:
        header.pic_output_flag = r.flag("pic_output_flag")
    if sps.separate_colour_plane_flag:
        header.colour_plane_id = r.u(2, "colour_plane_id", high=2)
    if not nal.is_idr:
        header.slice_pic_order_cnt_lsb = r.u(sps.poc_lsb_bits, "slice_pic_order_cnt_lsb")
        _read_reference_picture_set(r, header, sps)
        if sps.sps_temporal_mvp_enabled_flag:
            header.slice_temporal_mvp_enabled_flag = r.flag("slice_temporal_mvp_enabled_flag")
    if sps.sample_adaptive_offset_enabled_flag:
        header.slice_sao_luma_flag = r.flag("slice_sao_luma_flag")
        if sps.ChromaArrayType:
            header.slice_sao_chroma_flag = r.flag("slice_sao_chroma_flag")
    if header.slice_type != I_SLICE:
        _read_inter_parameters(r, header, sps, pps)
    _read_quantisation(r, header, sps, pps)
    _read_filter_control(r, header, pps)
    return header


def _read_reference_picture_set(r: SyntaxReader, header: SliceHeader, sps: Sps) -> None:
    sets = sps.short_term_sets
    if r.u(1, "short_term_ref_pic_set_sps_flag", high=min(len(sets), 1)):
        header.short_term = sets[r.index("short_term_ref_pic_set_idx", len(sets))]
    else:
        header.short_term = read_st_ref_pic_set(r, sets, in_slice_header=True)
    if sps.long_term_ref_pics_present_flag:
        room = MAX_REFERENCES - len(header.short_term)
        header.long_term = read_long_term_set(r, sps.long_term_candidates, sps.poc_lsb_bits, room)


def _read_inter_parameters(r: SyntaxReader, header: SliceHeader, sps: Sps, pps: Pps) -> None:
    is_b = header.slice_type == B_SLICE
    usable = sum(e.used for e in header.short_term) + sum(e.used for e in header.long_term)
    if not usable:
        name = SLICE_TYPE_NAMES[header.slice_type]
        raise StreamError(f"a {name} slice has no reference picture to use", "slice_type")
    lists = range(2 if is_b else 1)
    if r.flag("num_ref_idx_active_override_flag"):
        header.list_sizes = tuple(r.ue(f"num_ref_idx_l{x}_active_minus1", 14) + 1 for x in lists)
    else:
        header.list_sizes = pps.num_ref_idx_default_active[: len(lists)]
    if pps.lists_modification_present_flag and usable > 1:
        header.list_entries = tuple(
            tuple(r.index(f"list_entry_l{x}", usable, (i,)) for i in range(size))
            if r.flag(f"ref_pic_list_modification_flag_l{x}")
            else None
            for x, size in enumerate(header.list_sizes)
        )
    if is_b:
        header.mvd_l1_zero_flag = r.flag("mvd_l1_zero_flag")
    if pps.cabac_init_present_flag:
        header.cabac_init_flag = r.flag("cabac_init_flag")
    if header.slice_temporal_mvp_enabled_flag:
        if is_b:
            header.collocated_from_l0_flag = r.flag("collocated_from_l0_flag")
        if (size := header.list_sizes[1 - header.collocated_from_l0_flag]) > 1:
            header.collocated_ref_idx = r.ue("collocated_ref_idx", size - 1)
    if pps.weighted_bipred_flag if is_b else pps.weighted_pred_flag:
        header.weights = read_pred_weight_table(r, sps, header.list_sizes)
    header.MaxNumMergeCand = 5 - r.ue("five_minus_max_num_merge_cand", 4)


def _read_quantisation(r: SyntaxReader, header: SliceHeader, sps: Sps, pps: Pps) -> None:
    base, lowest = 26 + pps.init_qp_minus26, -6 * (sps.BitDepthY - 8)
    header.SliceQpY = base + r.se("slice_qp_delta", lowest - base, 51 - base)
    if pps.pps_slice_chroma_qp_offsets_present_flag:
        header.slice_cb_qp_offset = r.se("slice_cb_qp_offset", -12, 12)
        header.slice_cr_qp_offset = r.se("slice_cr_qp_offset", -12, 12)
    if pps.chroma_qp_offset_list_enabled_flag:
        header.cu_chroma_qp_offset_enabled_flag = r.flag("cu_chroma_qp_offset_enabled_flag")


def _read_filter_control(r: SyntaxReader, header: SliceHeader, pps: Pps) -> None:
    disabled = pps.pps_deblocking_filter_disabled_flag
    header.slice_beta_offset_div2 = pps.pps_beta_offset_div2
    header.slice_tc_offset_div2 = pps.pps_tc_offset_div2
    if pps.deblocking_filter_override_enabled_flag and r.flag("deblocking_filter_override_flag"):
        disabled = r.flag("slice_deblocking_filter_disabled_flag")
        if not disabled:
            header.slice_beta_offset_div2 = r.se("slice_beta_offset_div2", -6, 6)
            header.slice_tc_offset_div2 = r.se("slice_tc_offset_div2", -6, 6)
    header.slice_deblocking_filter_disabled_flag = disabled
    across = pps.pps_loop_filter_across_slices_enabled_flag
    if across and (header.slice_sao_luma_flag or header.slice_sao_chroma_flag or not disabled):
        across = r.flag("slice_loop_filter_across_slices_enabled_flag")
    header.slice_loop_filter_across_slices_enabled_flag = across
