"""Reads any base layer NAL unit that is not a slice segment."""

from codec.hashes import PictureHash
from codec.hevc.headers.nal import NalHeader, NalType
from codec.hevc.headers.pps import read_pps
from codec.hevc.headers.sei import read_sei
from codec.hevc.headers.sps import read_sps
from codec.hevc.headers.vps import read_vps
from codec.syntax import SyntaxReader
from codec.tally import Group

PARAMETER_SET_READERS = {
    NalType.VPS_NUT.value: read_vps,
    NalType.SPS_NUT.value: read_sps,
    NalType.PPS_NUT.value: read_pps,
}
UNIT_NAMES = {32: "VPS", 33: "SPS", 34: "PPS", 35: "delimiter", 38: "filler", 39: "SEI", 40: "SEI"}


def read_other_unit(
    r: SyntaxReader, nal: NalHeader, components: int, offset: int
) -> PictureHash | None:
    """Reads to the unit's end. Reserved types are left unread."""
    picture_hash = None
    if nal.type in PARAMETER_SET_READERS:
        PARAMETER_SET_READERS[nal.type](r)
    elif nal.type in (NalType.PREFIX_SEI_NUT, NalType.SUFFIX_SEI_NUT):
        picture_hash = read_sei(r, nal.type == NalType.SUFFIX_SEI_NUT, components, offset)
    elif nal.type == NalType.AUD_NUT:
        r.u(3, "pic_type")
    elif nal.type == NalType.FD_NUT:
        r.group = Group.FRAMING
        payload = r.data[r.position // 8 :]
        r.run("filler_ff_byte", 8, len(payload) - len(payload.lstrip(b"\xff")))
    else:
        return None
    r.rbsp_trailing_bits()
    return picture_hash
