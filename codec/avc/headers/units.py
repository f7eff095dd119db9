"""Reads any NAL unit that holds no slice data of the base layer."""

from codec.avc.headers.nal import OTHER_LAYERS, NalHeader, NalType
from codec.avc.headers.pps import Pps, read_pps
from codec.avc.headers.sei import MESSAGES, SeiContext
from codec.avc.headers.sps import Sps, read_sps, read_sps_extension
from codec.errors import StreamError
from codec.sei.messages import read_sei_messages
from codec.syntax import SyntaxReader
from codec.units import read_filler_data


def read_other_unit(r: SyntaxReader, nal: NalHeader, context: SeiContext) -> Sps | Pps | None:
    """Reads to the unit's end, but leaves reserved types unread. Gives a base layer's set."""
    content: Sps | Pps | None = None
    if nal.type == NalType.SPS:
        content = read_sps(r)
    elif nal.type == NalType.PPS:
        content = read_pps(r, context.known)
    elif nal.type == NalType.SEI:
        read_sei_messages(r, MESSAGES, context)
    elif nal.type == NalType.AUD:
        r.u(3, "primary_pic_type")
    elif nal.type == NalType.FILLER:
        read_filler_data(r)
    elif nal.type == NalType.SPS_EXTENSION:
        read_sps_extension(r)
    elif nal.type == NalType.SUBSET_SPS:
        read_sps(r)
        r.extension_data("subset_sps_extension_data")
    else:
        if nal.type in OTHER_LAYERS or nal.type == NalType.AUXILIARY_SLICE:
            r.ue("first_mb_in_slice")
            r.ue("slice_type", 9)
            r.ue("pic_parameter_set_id", 255)
        return None
    if not (r.faults and not r.bits_left):
        try:
            r.rbsp_trailing_bits()
        except StreamError as error:  # What was read is still of use.
            r.tolerate(error)
    return content
