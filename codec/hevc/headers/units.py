"""Reads any NAL unit that is not a slice segment."""

from collections.abc import Mapping

from codec.hashes import PictureHash
from codec.hevc.headers.hrd import Hrd
from codec.hevc.headers.nal import PARAMETER_SET_NAMES, NalHeader, NalType
from codec.hevc.headers.pps import Pps, read_pps
from codec.hevc.headers.sps import Sps, read_sps
from codec.hevc.headers.vps import read_vps
from codec.hevc.layers.layer import Vps
from codec.hevc.sei.catalogue import MESSAGES
from codec.hevc.sei.context import Context
from codec.sei.messages import read_sei_messages
from codec.syntax import SyntaxReader
from codec.units import read_filler_data

UNIT_NAMES = {**PARAMETER_SET_NAMES, 35: "delimiter", 38: "filler", 39: "SEI", 40: "SEI"}


def read_parameter_set(
    r: SyntaxReader, nal: NalHeader, known: Mapping[int, Vps]
) -> Vps | Sps | Pps:
    """A set that is of use in spite of a fault leaves that in `r.faults`."""
    if nal.type == NalType.VPS_NUT:
        return read_vps(r)
    return read_sps(r, nal.layer, known) if nal.type == NalType.SPS_NUT else read_pps(r)


def read_other_unit(
    r: SyntaxReader, nal: NalHeader, sps: Sps | None, known: Mapping[int, Vps], offset: int
) -> list[PictureHash]:
    """Reads to the unit's end, under the active `sps`. Reserved types are left unread."""
    hashes: list[PictureHash] = []
    if nal.type in PARAMETER_SET_NAMES:
        read_parameter_set(r, nal, known)
        return hashes
    if nal.type in MESSAGES:
        vps = known.get(sps.sps_video_parameter_set_id) if sps else None
        hrd = (sps and sps.vui.hrd) or (vps and vps.hrd_of_layer_set.get(0)) or Hrd()
        context = Context(MESSAGES[nal.type], sps, vps, hrd, offset, hashes) if sps else None
        read_sei_messages(r, MESSAGES[nal.type], context)
    elif nal.type == NalType.AUD_NUT:
        r.u(3, "pic_type")
    elif nal.type == NalType.FD_NUT:
        read_filler_data(r)
    else:
        return hashes
    r.rbsp_trailing_bits()
    return hashes
