"""The slice header (clause 7.3.3), and the headers of data partitions (clause 7.3.2.9)."""

from collections.abc import Callable
from dataclasses import dataclass

from codec.avc.headers.nal import NalHeader
from codec.avc.headers.pps import Pps
from codec.avc.headers.reference_commands import (
    Marking,
    Modifications,
    read_marking,
    read_modifications,
)
from codec.avc.headers.sps import Sps
from codec.avc.headers.weights import WeightTable, read_pred_weight_table
from codec.errors import StreamError, require_range
from codec.syntax import SyntaxReader, structure
from codec.tally import Group

SLICE_TYPE_NAMES = ("P", "B", "I", "SP", "SI")
P, B, I, SP, SI = range(5)  # noqa: E741
LIST_COUNTS = (1, 2, 0, 1, 0)
FRAME, TOP, BOTTOM = range(3)
NO_MARKING = Marking()


@dataclass(eq=False)
class SliceHeader:
    nal: NalHeader
    first_mb_in_slice: int
    type: int  # slice_type % 5
    sps: Sps
    pps: Pps
    slice_type: int
    colour_plane_id: int = 0
    frame_num: int = 0
    parity: int = FRAME
    MbaffFrameFlag: int = 0
    idr_pic_id: int = 0
    pic_order_cnt_lsb: int = 0
    # delta_pic_order_cnt; with POC type 0, the second is delta_pic_order_cnt_bottom.
    order_deltas: tuple[int, int] = (0, 0)
    redundant_pic_cnt: int = 0
    direct_spatial_mv_pred_flag: int = 0
    num_ref_idx_active: tuple[int, ...] = (0, 0)
    modifications: tuple[Modifications, ...] = ()  # for each list that it has
    weighting: int = 0  # as weighted_bipred_idc counts
    weights: WeightTable | None = None
    marking: Marking = NO_MARKING
    cabac_init_idc: int = 0
    SliceQPY: int = 0
    sp_for_switch_flag: int = 0
    QSY: int = 0
    disable_deblocking_filter_idc: int = 0
    FilterOffsetA: int = 0
    FilterOffsetB: int = 0
    slice_group_change_cycle: int = 0
    slice_id: int = 0

    @property
    def identity(self) -> tuple[object, ...]:
        """What all slices of a coded picture have in common (clause 7.4.1.2.4)."""
        order = self.frame_num, self.parity, self.pic_order_cnt_lsb, self.order_deltas
        return self.sps, self.nal.is_idr, self.idr_pic_id, self.nal.ref_idc > 0, *order


@structure("slice_header")
def read_slice_header(
    r: SyntaxReader, nal: NalHeader, activate: Callable[[int], tuple[Sps, Pps]]
) -> SliceHeader:
    """Leaves the reader at the first macroblock."""
    first_mb, slice_type = r.ue("first_mb_in_slice"), r.ue("slice_type", 9)
    sps, pps = activate(r.ue("pic_parameter_set_id", 255))
    header = SliceHeader(nal, first_mb, slice_type % 5, sps, pps, slice_type)
    _require_usable_type(header)
    if sps.separate_colour_plane_flag:
        header.colour_plane_id = r.u(2, "colour_plane_id", 2)
    _read_identity(r, header)
    header.redundant_pic_cnt = r.ue(
        "redundant_pic_cnt", 127, when=pps.redundant_pic_cnt_present_flag
    )
    if LIST_COUNTS[header.type]:
        _read_prediction(r, header)
    if nal.ref_idc:
        header.marking = read_marking(r, nal.is_idr)
    if pps.entropy_coding_mode_flag and LIST_COUNTS[header.type]:
        header.cabac_init_idc = r.ue("cabac_init_idc", 2)
    _read_quantisation(r, header)
    _read_deblocking(r, header)
    if rate := pps.SliceGroupChangeRate:
        cycles = -(-sps.PicWidthInMbs * sps.PicHeightInMapUnits // rate)
        header.slice_group_change_cycle = r.index("slice_group_change_cycle", cycles + 1)
    if nal.is_partition:
        header.slice_id = r.ue("slice_id")
    if pps.entropy_coding_mode_flag:
        r.group = Group.FRAMING
        if (padding := -r.position % 8) and r.peek(padding) + 1 < 1 << padding:
            raise StreamError(
                "cabac_alignment_one_bit is 0, but must be 1", "cabac_alignment_one_bit"
            )
        r.run("cabac_alignment_one_bit", 1, padding)
    return header


def read_partition_header(r: SyntaxReader, sps: Sps, pps: Pps) -> tuple[int, int, int]:
    """Of partition B or C. Gives the slice_id, colour_plane_id and redundant_pic_cnt of its A."""
    return (
        r.ue("slice_id"),
        r.u(2, "colour_plane_id", 2, when=sps.separate_colour_plane_flag),
        r.ue("redundant_pic_cnt", 127, when=pps.redundant_pic_cnt_present_flag),
    )


def _require_usable_type(header: SliceHeader) -> None:
    sps, name = header.sps, SLICE_TYPE_NAMES[header.type]
    if header.nal.is_idr and LIST_COUNTS[header.type]:
        raise StreamError(
            f"slice_type is {name}, but must be I or SI in an IDR picture", "slice_type"
        )
    if header.type >= SP and (sps.ChromaArrayType, sps.BitDepthY, sps.BitDepthC) != (1, 8, 8):
        raise StreamError(f"slice_type is {name}, which needs 8-bit 4:2:0", "slice_type")
    if header.nal.is_partition and header.pps.entropy_coding_mode_flag:
        raise StreamError("no profile has data partitions with CABAC", "entropy_coding_mode_flag")


def _read_identity(r: SyntaxReader, header: SliceHeader) -> None:
    sps = header.sps
    header.frame_num = r.u(sps.frame_num_bits, "frame_num")
    if r.flag("field_pic_flag", when=not sps.frame_mbs_only_flag):
        header.parity = TOP + r.flag("bottom_field_flag")
    else:
        header.MbaffFrameFlag = sps.mb_adaptive_frame_field_flag
    r.derive("MbaffFrameFlag", header.MbaffFrameFlag)
    count = sps.PicWidthInMbs * sps.FrameHeightInMbs >> bool(header.parity or header.MbaffFrameFlag)
    require_range("first_mb_in_slice", header.first_mb_in_slice, 0, count - 1)
    if header.nal.is_idr:
        header.idr_pic_id = r.ue("idr_pic_id", 65535)
    has_bottom = header.pps.bottom_field_pic_order_in_frame_present_flag and not header.parity
    if sps.pic_order_cnt_type == 0:
        header.pic_order_cnt_lsb = r.u(sps.poc_lsb_bits, "pic_order_cnt_lsb")
        header.order_deltas = 0, r.se("delta_pic_order_cnt_bottom", when=has_bottom)
    elif sps.pic_order_cnt_type == 1 and not sps.delta_pic_order_always_zero_flag:
        first = r.se("delta_pic_order_cnt", at=(0,))
        header.order_deltas = first, r.se("delta_pic_order_cnt", at=(1,), when=has_bottom)


def _read_prediction(r: SyntaxReader, header: SliceHeader) -> None:
    sps, pps, is_field = header.sps, header.pps, header.parity != FRAME
    if header.type == B:
        header.direct_spatial_mv_pred_flag = r.flag("direct_spatial_mv_pred_flag")
    overrides, last = r.flag("num_ref_idx_active_override_flag"), 31 if is_field else 15
    sizes = []
    for x, default in enumerate(pps.num_ref_idx_default_active[: LIST_COUNTS[header.type]]):
        name = f"num_ref_idx_l{x}_active_minus1"
        value = r.ue(name, last, when=overrides, otherwise=default - 1)
        sizes.append(require_range(name, value, 0, last) + 1)
    header.num_ref_idx_active = (*sizes, 0)[:2]
    header.modifications = read_modifications(r, tuple(sizes), 1 << (sps.frame_num_bits + is_field))
    header.weighting = pps.weighted_bipred_idc if header.type == B else pps.weighted_pred_flag
    if header.weighting == 1:
        header.weights = read_pred_weight_table(r, sps.ChromaArrayType, sizes)


def _read_quantisation(r: SyntaxReader, header: SliceHeader) -> None:
    qp, qs = header.pps.pic_init_qp, header.pps.pic_init_qs
    header.SliceQPY = qp + r.se("slice_qp_delta", 48 - 6 * header.sps.BitDepthY - qp, 51 - qp)
    r.derive("SliceQPY", header.SliceQPY)
    if header.type == SP:
        header.sp_for_switch_flag = r.flag("sp_for_switch_flag")
    if header.type >= SP:
        header.QSY = qs + r.se("slice_qs_delta", -qs, 51 - qs)
        r.derive("QSY", header.QSY)


def _read_deblocking(r: SyntaxReader, header: SliceHeader) -> None:
    present = header.pps.deblocking_filter_control_present_flag
    header.disable_deblocking_filter_idc = r.ue("disable_deblocking_filter_idc", 2, when=present)
    if header.disable_deblocking_filter_idc != 1:
        header.FilterOffsetA = 2 * r.se("slice_alpha_c0_offset_div2", -6, 6, when=present)
        header.FilterOffsetB = 2 * r.se("slice_beta_offset_div2", -6, 6, when=present)
