"""The slice segment header (clause 7.3.6)."""

from collections.abc import Callable
from typing import NamedTuple

from codec.errors import StreamError
from codec.hevc.headers.nal import NalHeader
from codec.hevc.headers.pps import Pps
from codec.hevc.headers.reference_lists import SliceReferences
from codec.hevc.headers.reference_sets import (
    MAX_REFERENCES,
    describe_set,
    read_long_term_set,
    read_st_ref_pic_set,
)
from codec.hevc.headers.sps import Sps
from codec.hevc.headers.weights import WeightTable, read_pred_weight_table
from codec.hevc.layers import three_d
from codec.hevc.layers.layer import Layer
from codec.hevc.layers.slice_extension import (
    PocExtension,
    inter_layer_sets,
    read_poc_extension,
    read_reference_layers,
)
from codec.syntax import SyntaxReader, structure

B_SLICE, P_SLICE, I_SLICE = range(3)
SLICE_TYPE_NAMES = "BPI"
LAYER_FLAGS = ("discardable_flag", "cross_layer_bla_flag")
NO_POC_EXTENSION = PocExtension()

# From a slice_pic_parameter_set_id to the sets it activates.
Activation = Callable[[int], tuple[Sps, Pps]]


class SliceHeader(SliceReferences):
    """What the segments of one slice share. Defaults are inferred values."""

    SliceAddrRs: int
    discardable_flag = 0
    cross_layer_bla_flag = 0
    slice_type: int
    pic_output_flag = 1
    colour_plane_id = 0
    slice_pic_order_cnt_lsb = 0
    slice_temporal_mvp_enabled_flag = 0
    slice_sao_luma_flag = 0
    slice_sao_chroma_flag = 0
    list_sizes: tuple[int, ...] = ()  # one list for a P slice, two for a B slice
    lists: list[list[int]]  # of slots
    mvd_l1_zero_flag = 0
    cabac_init_flag = 0
    collocated_from_l0_flag = 1
    collocated_ref_idx = 0
    weights: WeightTable | None = None
    MaxNumMergeCand = 0
    use_integer_mv_flag = 0
    SliceQpY: int
    slice_cb_qp_offset = 0
    slice_cr_qp_offset = 0
    slice_act_y_qp_offset = 0
    slice_act_cb_qp_offset = 0
    slice_act_cr_qp_offset = 0
    cu_chroma_qp_offset_enabled_flag = 0
    slice_deblocking_filter_disabled_flag: int
    slice_beta_offset_div2: int
    slice_tc_offset_div2: int
    slice_loop_filter_across_slices_enabled_flag: int


class SegmentHeader(NamedTuple):
    sps: Sps
    pps: Pps
    first_slice_segment_in_pic_flag: int
    no_output_of_prior_pics_flag: int
    dependent_slice_segment_flag: int
    slice_segment_address: int
    slice: SliceHeader
    poc_extension: PocExtension


@structure("slice_segment_header")
def read_slice_segment_header(
    r: SyntaxReader, nal: NalHeader, activate: Activation, previous: SliceHeader | None
) -> SegmentHeader:
    """`previous` is the slice that a dependent segment would continue."""
    first = r.flag("first_slice_segment_in_pic_flag")
    no_output = r.flag("no_output_of_prior_pics_flag") if nal.is_irap else 0
    sps, pps = activate(r.ue("slice_pic_parameter_set_id", 63))
    may_depend = pps.dependent_slice_segments_enabled_flag and not first
    dependent = r.flag("dependent_slice_segment_flag", when=may_depend)
    address = r.index("slice_segment_address", 1 if first else sps.ctu_count)
    if r.explains:
        y, x = (place << sps.CtbLog2SizeY for place in divmod(address, sps.PicWidthInCtbsY))
        r.explain(f"the CTU at {x},{y}")
    if not dependent:
        header = _read_slice_header(r, nal, sps, pps)
        header.SliceAddrRs = address
    elif previous:
        header = previous
    else:
        raise StreamError("the slice that it continues is missing", "dependent_slice_segment_flag")
    has_subsets = pps.tiles_enabled_flag or pps.entropy_coding_sync_enabled_flag
    if entry_points := r.ue("num_entry_point_offsets", sps.ctu_count - 1, when=has_subsets):
        with r.structure("entry_points"):
            bits = r.ue("offset_len_minus1", 31) + 1
            for i in range(entry_points):
                r.u(bits, "entry_point_offset_minus1", at=(i,))
    poc = _read_extension(r, nal, sps, pps)
    r.byte_alignment()
    return SegmentHeader(sps, pps, first, no_output, dependent, address, header, poc)


def _read_extension(r: SyntaxReader, nal: NalHeader, sps: Sps, pps: Pps) -> PocExtension:
    poc = NO_POC_EXTENSION
    if not pps.slice_segment_header_extension_present_flag:
        return poc
    length = r.ue("slice_segment_header_extension_length", 256)
    if not (length and sps.layer) or 8 * length > r.bits_left:
        r.run("slice_segment_header_extension_data_byte", 8, length)
        return poc
    with r.limited(8 * length):
        try:
            may_reset = pps.multilayer.poc_reset_info_present_flag
            poc = read_poc_extension(r, nal, sps.layer, may_reset, sps.poc_lsb_bits)
        except StreamError as error:
            r.tolerate(error)
        r.run("slice_segment_header_extension_data_bit", 1, r.bits_left)
    return poc


def _read_slice_header(r: SyntaxReader, nal: NalHeader, sps: Sps, pps: Pps) -> SliceHeader:
    header = SliceHeader()
    header.lists = []
    for i in range(pps.num_extra_slice_header_bits):
        if sps.layer and i < len(LAYER_FLAGS):
            setattr(header, LAYER_FLAGS[i], r.flag(LAYER_FLAGS[i]))
        else:
            r.flag("slice_reserved_flag", (i,))
    header.slice_type = r.ue("slice_type", I_SLICE)
    header.pic_output_flag = r.flag("pic_output_flag", (), pps.output_flag_present_flag, 1)
    if sps.separate_colour_plane_flag:
        header.colour_plane_id = r.u(2, "colour_plane_id", high=2)
    layer = sps.layer if nal.layer else None
    has_poc = not nal.is_idr or (layer and not layer.poc_lsb_not_present_flag)
    header.slice_pic_order_cnt_lsb = r.u(sps.poc_lsb_bits, "slice_pic_order_cnt_lsb", when=has_poc)
    if not nal.is_idr:
        _read_reference_picture_set(r, header, sps)
    header.slice_temporal_mvp_enabled_flag = r.flag(
        "slice_temporal_mvp_enabled_flag", when=sps.sps_temporal_mvp_enabled_flag and not nal.is_idr
    )
    layer_3d = layer if sps.extensions.three_d else None
    if layer:
        _read_inter_layer_set(r, header, nal, sps, layer)
    header.refers_to_itself = bool(pps.pps_curr_pic_ref_enabled_flag)
    sao = sps.sample_adaptive_offset_enabled_flag
    header.slice_sao_luma_flag = r.flag("slice_sao_luma_flag", when=sao)
    header.slice_sao_chroma_flag = r.flag("slice_sao_chroma_flag", when=sao and sps.ChromaArrayType)
    header.assign_slots()
    r.derive("NumPicTotalCurr", header.NumPicTotalCurr)
    if header.slice_type != I_SLICE:
        _read_lists(r, header, pps)
        _read_inter_parameters(r, header, sps, pps, layer_3d)
    _read_quantisation(r, header, sps, pps)
    _read_filter_control(r, header, pps)
    for view in layer_3d.views_with_slice_cameras if layer_3d else ():
        three_d.read_camera_parameters(r, "", (view,))
    return header


def _read_reference_picture_set(r: SyntaxReader, header: SliceHeader, sps: Sps) -> None:
    sets = sps.short_term_sets
    if r.u(1, "short_term_ref_pic_set_sps_flag", high=min(len(sets), 1)):
        header.short_term = sets[r.index("short_term_ref_pic_set_idx", len(sets))]
        if r.explains:
            r.explain(describe_set(header.short_term))
    else:
        header.short_term = read_st_ref_pic_set(r, sets, in_slice_header=True)
    if sps.long_term_ref_pics_present_flag:
        room = MAX_REFERENCES - len(header.short_term)
        header.long_term = read_long_term_set(r, sps.long_term_candidates, sps.poc_lsb_bits, room)


def _read_inter_layer_set(
    r: SyntaxReader, header: SliceHeader, nal: NalHeader, sps: Sps, layer: Layer
) -> None:
    is_3d = sps.extensions.three_d
    candidates = [d for d in layer.direct if not is_3d or d.layer.is_depth == layer.is_depth]
    references = read_reference_layers(r, layer, candidates, nal.temporal_id)
    header.inter_layer = inter_layer_sets(layer, references)
    if sps.predicts_across_components[layer.is_depth] and three_d.has_other_components(
        layer, references, nal.temporal_id
    ):
        r.flag("in_comp_pred_flag")


def _read_lists(r: SyntaxReader, header: SliceHeader, pps: Pps) -> None:
    usable = header.NumPicTotalCurr
    if not usable:
        name = SLICE_TYPE_NAMES[header.slice_type]
        raise StreamError(f"a {name} slice has no reference picture to use", "slice_type")
    defaults = pps.num_ref_idx_default_active[: 2 if header.slice_type == B_SLICE else 1]
    override = r.flag("num_ref_idx_active_override_flag")
    header.list_sizes = tuple(
        r.ue(f"num_ref_idx_l{x}_active_minus1", 14, when=override, otherwise=default - 1) + 1
        for x, default in enumerate(defaults)
    )
    entries: list[list[int] | None] = [None, None]
    if pps.lists_modification_present_flag and usable > 1:
        with r.structure("ref_pic_lists_modification"):
            for x, size in enumerate(header.list_sizes):
                if r.flag(f"ref_pic_list_modification_flag_l{x}"):
                    entries[x] = [r.index(f"list_entry_l{x}", usable, (i,)) for i in range(size)]
    header.lists = header.construct_lists(header.list_sizes, entries)


def _read_inter_parameters(
    r: SyntaxReader, header: SliceHeader, sps: Sps, pps: Pps, layer_3d: Layer | None
) -> None:
    is_b = header.slice_type == B_SLICE
    if is_b:
        header.mvd_l1_zero_flag = r.flag("mvd_l1_zero_flag")
    header.cabac_init_flag = r.flag("cabac_init_flag", when=pps.cabac_init_present_flag)
    if header.slice_temporal_mvp_enabled_flag:
        header.collocated_from_l0_flag = r.flag("collocated_from_l0_flag", when=is_b, otherwise=1)
        last = header.list_sizes[1 - header.collocated_from_l0_flag] - 1
        header.collocated_ref_idx = r.ue("collocated_ref_idx", last, when=last)
    if pps.weighted_bipred_flag if is_b else pps.weighted_pred_flag:
        header.weights = read_pred_weight_table(r, sps, header.lists, header.current_slot)
    elif (
        layer_3d
        and not layer_3d.is_depth
        and any(not dependency.layer.is_depth for dependency in layer_3d.direct)
        and r.flag("slice_ic_enabled_flag")
    ):
        r.flag("slice_ic_disabled_merge_zero_idx_flag")
    header.MaxNumMergeCand = 5 - r.ue("five_minus_max_num_merge_cand", 4)
    if control := sps.motion_vector_resolution_control_idc:
        header.use_integer_mv_flag = r.flag("use_integer_mv_flag", when=control == 2, otherwise=1)


def _read_quantisation(r: SyntaxReader, header: SliceHeader, sps: Sps, pps: Pps) -> None:
    base, lowest = 26 + pps.init_qp_minus26, -6 * (sps.BitDepthY - 8)
    header.SliceQpY = base + r.se("slice_qp_delta", lowest - base, 51 - base)
    r.derive("SliceQpY", header.SliceQpY)
    has_offsets = pps.pps_slice_chroma_qp_offsets_present_flag
    header.slice_cb_qp_offset = r.se("slice_cb_qp_offset", -12, 12, when=has_offsets)
    header.slice_cr_qp_offset = r.se("slice_cr_qp_offset", -12, 12, when=has_offsets)
    if pps.pps_slice_act_qp_offsets_present_flag:
        header.slice_act_y_qp_offset = r.se("slice_act_y_qp_offset", -12, 12)
        header.slice_act_cb_qp_offset = r.se("slice_act_cb_qp_offset", -12, 12)
        header.slice_act_cr_qp_offset = r.se("slice_act_cr_qp_offset", -12, 12)
    if pps.chroma_qp_offset_list_enabled_flag:
        header.cu_chroma_qp_offset_enabled_flag = r.flag("cu_chroma_qp_offset_enabled_flag")


def _read_filter_control(r: SyntaxReader, header: SliceHeader, pps: Pps) -> None:
    override = r.flag(
        "deblocking_filter_override_flag", when=pps.deblocking_filter_override_enabled_flag
    )
    disabled = header.slice_deblocking_filter_disabled_flag = r.flag(
        "slice_deblocking_filter_disabled_flag",
        (),
        override,
        pps.pps_deblocking_filter_disabled_flag,
    )
    own = override and not disabled
    header.slice_beta_offset_div2 = r.se(
        "slice_beta_offset_div2", -6, 6, (), own, pps.pps_beta_offset_div2
    )
    header.slice_tc_offset_div2 = r.se(
        "slice_tc_offset_div2", -6, 6, (), own, pps.pps_tc_offset_div2
    )
    across = pps.pps_loop_filter_across_slices_enabled_flag
    filtered = header.slice_sao_luma_flag or header.slice_sao_chroma_flag or not disabled
    header.slice_loop_filter_across_slices_enabled_flag = r.flag(
        "slice_loop_filter_across_slices_enabled_flag", when=across and filtered, otherwise=across
    )
