"""The NAL unit header (clause 7.3.1) and the classes of NAL unit types."""

from enum import IntEnum
from typing import NamedTuple

from codec.syntax import SyntaxReader, structure
from codec.tally import Group


class NalType(IntEnum):
    SLICE = 1
    PARTITION_A = 2
    PARTITION_B = 3
    PARTITION_C = 4
    IDR = 5
    SEI = 6
    SPS = 7
    PPS = 8
    AUD = 9
    END_OF_SEQUENCE = 10
    END_OF_STREAM = 11
    FILLER = 12
    SPS_EXTENSION = 13
    PREFIX = 14
    SUBSET_SPS = 15
    DEPTH_PARAMETER_SET = 16
    AUXILIARY_SLICE = 19
    SLICE_EXTENSION = 20
    DEPTH_SLICE_EXTENSION = 21


TYPE_NAMES = {
    **{value: f"RESERVED_{value}" for value in range(24)},
    **{value: f"UNSPECIFIED_{value}" for value in (0, *range(24, 32))},
    **{member.value: member.name for member in NalType},
}
# After a picture's last slice, each of these opens the next access unit (clause 7.4.1.2.3).
ACCESS_UNIT_OPENERS = frozenset([*range(6, 10), *range(14, 19)])
WITH_SLICE_HEADER = frozenset({1, 2, 5})
OTHER_LAYERS = frozenset({20, 21})


class NalHeader(NamedTuple):
    type: int
    ref_idc: int
    layer: int = 0  # dependency_id * 16 + quality_id in SVC, view_id in MVC
    temporal_id: int = 0
    extension: str = ""  # "SVC", "MVC" or "3D-AVC"

    @property
    def is_slice(self) -> bool:
        """Of the base layer, and with a slice header."""
        return self.type in WITH_SLICE_HEADER

    @property
    def is_idr(self) -> bool:
        return self.type == NalType.IDR

    @property
    def is_partition(self) -> bool:
        return NalType.PARTITION_A <= self.type <= NalType.PARTITION_C


@structure("nal_unit_header")
def read_nal_header(r: SyntaxReader) -> NalHeader:
    r.group = Group.FRAMING
    r.u(1, "forbidden_zero_bit", high=0)
    ref_idc = r.u(2, "nal_ref_idc")
    nal = NalHeader(r.u(5, "nal_unit_type"), ref_idc)
    if nal.type == NalType.PREFIX or nal.type in OTHER_LAYERS:
        is_depth = nal.type == NalType.DEPTH_SLICE_EXTENSION
        if not r.flag("avc_3d_extension_flag" if is_depth else "svc_extension_flag"):
            nal = NalHeader(nal.type, ref_idc, *_read_mvc_extension(r), "MVC")
        elif is_depth:
            nal = NalHeader(nal.type, ref_idc, *_read_3d_extension(r), "3D-AVC")
        else:
            nal = NalHeader(nal.type, ref_idc, *_read_svc_extension(r), "SVC")
    r.group = Group.HEADER
    return nal


def _read_svc_extension(r: SyntaxReader) -> tuple[int, int]:
    r.flag("idr_flag")
    r.u(6, "priority_id")
    r.flag("no_inter_layer_pred_flag")
    layer = 16 * r.u(3, "dependency_id") + r.u(4, "quality_id")
    temporal_id = r.u(3, "temporal_id")
    r.flag("use_ref_base_pic_flag")
    r.flag("discardable_flag")
    r.flag("output_flag")
    r.u(2, "reserved_three_2bits")
    return layer, temporal_id


def _read_mvc_extension(r: SyntaxReader) -> tuple[int, int]:
    r.flag("non_idr_flag")
    r.u(6, "priority_id")
    view_id, temporal_id = r.u(10, "view_id"), _read_view_position(r)
    r.u(1, "reserved_one_bit")
    return view_id, temporal_id


def _read_3d_extension(r: SyntaxReader) -> tuple[int, int]:
    view_idx = r.u(8, "view_idx")
    r.flag("depth_flag")
    r.flag("non_idr_flag")
    return view_idx, _read_view_position(r)


def _read_view_position(r: SyntaxReader) -> int:
    temporal_id = r.u(3, "temporal_id")
    r.flag("anchor_pic_flag")
    r.flag("inter_view_flag")
    return temporal_id
