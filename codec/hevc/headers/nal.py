"""The NAL unit header (clause 7.3.1.2) and the classes of NAL unit types."""

from dataclasses import dataclass
from enum import IntEnum

from codec.syntax import SyntaxReader, structure
from codec.tally import Group


class NalType(IntEnum):
    TRAIL_N = 0
    TRAIL_R = 1
    TSA_N = 2
    TSA_R = 3
    STSA_N = 4
    STSA_R = 5
    RADL_N = 6
    RADL_R = 7
    RASL_N = 8
    RASL_R = 9
    BLA_W_LP = 16
    BLA_W_RADL = 17
    BLA_N_LP = 18
    IDR_W_RADL = 19
    IDR_N_LP = 20
    CRA_NUT = 21
    VPS_NUT = 32
    SPS_NUT = 33
    PPS_NUT = 34
    AUD_NUT = 35
    EOS_NUT = 36
    EOB_NUT = 37
    FD_NUT = 38
    PREFIX_SEI_NUT = 39
    SUFFIX_SEI_NUT = 40


# After a picture's last slice, each of these opens the next access unit (clause 7.4.2.4.4).
ACCESS_UNIT_OPENERS = frozenset([*range(32, 36), 39, *range(41, 45), *range(48, 56)])

PARAMETER_SET_NAMES = {32: "VPS", 33: "SPS", 34: "PPS"}
TYPE_NAMES = {
    **{n: f"RSV_VCL_{'NR'[n % 2]}{n}" for n in range(10, 16)},
    **{n: f"RSV_IRAP_VCL{n}" for n in (22, 23)},
    **{n: f"RSV_VCL{n}" for n in range(24, 32)},
    **{n: f"RSV_NVCL{n}" for n in range(41, 48)},
    **{n: f"UNSPEC{n}" for n in range(48, 62)},
    62: "UNSPEC62 (Dolby Vision RPU)",
    63: "UNSPEC63 (Dolby Vision enhancement layer)",
    **{known.value: known.name for known in NalType},
}


@dataclass(frozen=True, slots=True)
class NalHeader:
    type: int
    layer: int
    temporal_id: int

    @property
    def is_slice(self) -> bool:
        return self.type <= NalType.RASL_R or self.is_irap

    @property
    def is_irap(self) -> bool:
        return NalType.BLA_W_LP <= self.type <= NalType.CRA_NUT

    @property
    def is_idr(self) -> bool:
        return self.type in (NalType.IDR_W_RADL, NalType.IDR_N_LP)

    @property
    def is_bla(self) -> bool:
        return NalType.BLA_W_LP <= self.type <= NalType.BLA_N_LP

    @property
    def is_rasl(self) -> bool:
        return self.type in (NalType.RASL_N, NalType.RASL_R)

    @property
    def anchors_poc(self) -> bool:
        """Whether the picture can be the prevTid0Pic of clause 8.3.1."""
        return self.temporal_id == 0 and (
            self.is_irap or self.type in (NalType.TRAIL_R, NalType.TSA_R, NalType.STSA_R)
        )


@structure("nal_unit_header")
def read_nal_header(r: SyntaxReader) -> NalHeader:
    r.group = Group.FRAMING
    r.u(1, "forbidden_zero_bit", high=0)
    nal_unit_type = r.u(6, "nal_unit_type")
    nuh_layer_id = r.u(6, "nuh_layer_id")
    temporal_id = r.u(3, "nuh_temporal_id_plus1", low=1, high=7) - 1
    r.group = Group.HEADER
    return NalHeader(nal_unit_type, nuh_layer_id, temporal_id)
